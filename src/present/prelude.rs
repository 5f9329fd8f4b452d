//! What the screen of nearly every step is made with.

pub(super) use super::chart::{Axis, Chart, Colour, Mark, Series, Style};
pub(super) use super::control::{Action, Control, Form, Track};
pub(super) use super::screen::{Block, Screen, Text};
pub(super) use super::table::{Cell, Table, cells};
pub(super) use super::words::{self, TimeUnit, number, p_clause, percent, strong};
pub(super) use super::{Step, cautions, doubts, time_unit};
pub(super) use crate::error::Result;
pub(super) use crate::study::{Edit, InUse, Path, Study};
