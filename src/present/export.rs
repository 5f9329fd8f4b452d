//! Tables as files.

use super::control::Format;
use super::table::Table;
use crate::error::{Result, refusal};

pub fn write(_table: &Table, _format: Format) -> Result<Vec<u8>> {
    Err(refusal!("no writer"))
}
