//! The roles of the columns of a register, which has a row per unit.

use std::collections::HashSet;

use super::assignment::RoleAssignment;
use super::profile::ColumnProfile;
use super::table::Layout;
use crate::import::cell::hint::Hint;
use crate::import::import_log::{ImportLog, Obstacle, Remedy};
use crate::import::options::{Options, Role};

pub fn assign(
    layout: &mut Layout,
    profiles: &[ColumnProfile],
    main: Option<&Layout>,
    options: &Options,
    import_log: &mut ImportLog,
) {
    let mut assignment = RoleAssignment::new(layout, profiles, options, import_log);
    assignment.keep_only(Role::OF_REGISTER);
    assignment.find_unit_as_in(main);
    assignment.find_unit();
    assignment.find_hinted(Role::OutOfService, Hint::OutOfService, |profile| profile.holds_dates);
    assignment.find_in_service();
    if assignment.column(Role::Unit).is_none() {
        import_log.ask(Obstacle::question(
            "no column holds the names of the log's units",
            Remedy::Column(Role::Unit),
        ));
    }
    assignment.write_to(layout, |profile| if profile.holds_dates { Role::Ignore } else { Role::Attribute });
}

impl RoleAssignment<'_> {
    /// The unit is the column that holds the most of the names that the main table has, whatever its header.
    pub fn find_unit_as_in(&mut self, main: Option<&Layout>) {
        let Some((main, column)) = main.and_then(|main| Some((main, main.column(Role::Unit)?))) else {
            return;
        };
        let names: HashSet<&str> =
            main.grid.rows_from(main.first_row()).map(|row| row.cell(column)).collect();
        let merit = |profile: &ColumnProfile| {
            let shared: HashSet<_> = profile.sample.iter().filter(|cell| names.contains(*cell)).collect();
            // Row numbers match units that are numbered, so a header that names a unit comes first.
            (!shared.is_empty()).then(|| (profile.suggests(Role::Unit), shared.len()))
        };
        let best = self.free().filter_map(|(column, profile)| Some((merit(profile)?, column))).max();
        if let (Some((_, column)), None) = (best, self.column(Role::Unit)) {
            self.give(column, Role::Unit);
        }
    }
}
