//! The roles of the columns of a register, which has a row per unit.

use std::collections::HashSet;

use super::Layout;
use super::roles::Casting;
use super::survey::Survey;
use crate::import::account::{Account, Obstacle, Remedy};
use crate::import::cell::hint::Hint;
use crate::import::options::{Options, Role};

pub fn assign(
    layout: &mut Layout,
    surveys: &[Survey],
    main: Option<&Layout>,
    options: &Options,
    account: &mut Account,
) {
    let mut casting = Casting::new(layout, surveys, options, account);
    casting.keep_only(Role::OF_REGISTER);
    casting.find_unit_as_in(main);
    casting.find_unit();
    casting.find_hinted(Role::OutOfService, Hint::OutOfService, |survey| survey.holds_dates);
    casting.find_in_service();
    if casting.column(Role::Unit).is_none() {
        account.ask(Obstacle::question(
            "no column holds the names of the log's units",
            Remedy::Column(Role::Unit),
        ));
    }
    casting.write_to(layout, |survey| if survey.holds_dates { Role::Ignore } else { Role::Attribute });
}

impl Casting<'_> {
    /// The unit is the column that holds the most of the names that the main table has, whatever its header.
    pub fn find_unit_as_in(&mut self, main: Option<&Layout>) {
        let Some((main, column)) = main.and_then(|main| Some((main, main.column(Role::Unit)?))) else {
            return;
        };
        let names: HashSet<&str> =
            main.grid.rows_from(main.first_row()).map(|row| row.cell(column)).collect();
        let merit = |survey: &Survey| {
            let shared: HashSet<_> = survey.sample.iter().filter(|cell| names.contains(*cell)).collect();
            // Row numbers match units that are numbered, so a header that names a unit comes first.
            (!shared.is_empty()).then(|| (survey.suggests(Role::Unit), shared.len()))
        };
        let best = self.free().filter_map(|(column, survey)| Some((merit(survey)?, column))).max();
        if let (Some((_, column)), None) = (best, self.column(Role::Unit)) {
            self.give(column, Role::Unit);
        }
    }
}
