//! Where the table is in a grid, what kind of table it is, and what each column is for.

mod assignment;
mod campaigns;
mod details;
mod header;
mod histories;
mod inspections;
mod kind;
mod lifetimes;
mod looks;
mod profile;
mod register;
mod reshape;
mod roles;
mod table;
mod tags;
mod time;
mod wide;

use std::rc::Rc;

pub(super) use header::known_roles;
pub(super) use looks::{Looks, looks, promise};
use profile::ColumnProfile;
pub(crate) use table::{Column, Layout};

use super::import_log::{ImportLog, Obstacle, ReadResult, Remedy};
use super::options::{Options, Purpose, TableKind};
use crate::error::refusal;

impl Layout {
    /// Gives each column its role. An obstacle leaves them without; lesser questions go to the import log.
    pub(super) fn settle(
        &mut self,
        main: Option<&Self>,
        options: &Options,
        import_log: &mut ImportLog,
    ) -> ReadResult<()> {
        let header_row = options.header_row.filter(|_| self.is_main);
        if let Some(row) = header_row.filter(|&row| row > 0 && self.header.is_none()) {
            return Err(Obstacle::question(
                format!("row {row} is empty, so it is not the header"),
                Remedy::HeaderRow,
            ));
        }
        if header_row.is_none() {
            reshape::join_header_rows(self, import_log)?;
        }
        if self.first_row() == self.grid.len() {
            return Err(refusal!("the table is empty: there is no row below its header").into());
        }
        if self.purpose != Purpose::Register {
            reshape::join_date_columns(self, options, import_log)?;
            self.unfold(options, import_log)?;
        }
        let grid = Rc::clone(&self.grid);
        let profiles = ColumnProfile::all(&grid, self.header);
        match self.purpose {
            Purpose::Register => register::assign(self, &profiles, main, options, import_log),
            _ => roles::assign(self, &profiles, main, options, import_log),
        }
        Ok(())
    }

    fn unfold(&mut self, options: &Options, import_log: &mut ImportLog) -> ReadResult<()> {
        let shape = options.shape.filter(|_| self.is_main);
        let (grid, text) = if let Some(grid) = campaigns::unfold(self, shape, options)? {
            self.kind = TableKind::Inspections;
            (grid, "each row is read as one part, with its looks across")
        } else if let Some(grid) = reshape::stack_unit_columns(self, shape)? {
            (grid, "each column is read as one unit, with its events down")
        } else if let Some(grid) = wide::unfold(self, shape, options)? {
            (grid, "each row is read as one unit, with its events across")
        } else {
            return Ok(());
        };
        import_log.assume(text, Remedy::Shape);
        self.rearrange(grid, self.header.unwrap_or(0));
        self.is_unfolded = true;
        Ok(())
    }
}
