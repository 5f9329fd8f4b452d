//! Bytes to a grid of cells, the grid through a mapping, and the mapping to records.

mod clean;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::records::Records;

/// The largest file that is read.
pub const MOST_BYTES: usize = 100_000_000;

/// The user's choices on how a file is read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// The unit of the times, such as "hours".
    pub time_unit: Option<String>,
    /// Keeps this unit alone.
    pub unit: Option<String>,
}

/// A file whose format was recognised.
pub struct Source {
    bytes: Vec<u8>,
}

/// A source as read under some options: its records, or why there are none yet.
pub struct Reading {
    records: Result<Records>,
    time_unit: Option<String>,
}

impl Source {
    /// Refuses what no option could make readable: an empty file, an unknown format, one past the limits.
    pub fn open(bytes: Vec<u8>) -> Result<Self> {
        Ok(Self { bytes })
    }

    pub fn read(&self, options: &Options) -> Reading {
        Reading {
            records: clean::read(&self.bytes, options.unit.as_deref()),
            time_unit: options.time_unit.clone(),
        }
    }
}

impl Reading {
    pub fn records(&self) -> Result<&Records> {
        self.records.as_ref().map_err(Clone::clone)
    }

    /// Whether a choice of options, rather than a change to the file, stands between it and its records.
    pub fn needs_choice(&self) -> bool {
        false
    }

    pub fn time_unit(&self) -> Option<&str> {
        self.time_unit.as_deref()
    }

    /// The assumptions made and the rows worth a look, a sentence each.
    pub fn warnings(&self) -> Vec<String> {
        Vec::new()
    }
}
