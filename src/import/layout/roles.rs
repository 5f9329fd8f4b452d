//! The role of each column: the user's choice, or else what its header and its cells say.

use super::assignment::RoleAssignment;
use super::profile::ColumnProfile;
use super::table::Layout;
use super::{kind, lifetimes};
use crate::error::Refusal;
use crate::import::cell::heading::Topic;
use crate::import::cell::hint::Hint;
use crate::import::cell::{number, vocabulary};
use crate::import::import_log::{ImportLog, Obstacle, Remedy, listed, quoted};
use crate::import::options::{Code, Options, Purpose, Role, TableKind};

pub fn assign(
    layout: &mut Layout,
    profiles: &[ColumnProfile],
    main: Option<&Layout>,
    options: &Options,
    import_log: &mut ImportLog,
) {
    let mut assignment = RoleAssignment::new(layout, profiles, options, import_log);
    if !options.single_unit {
        assignment.find_unit_as_in(main);
        assignment.find_unit();
    }
    assignment.find_in_service();
    assignment.find_event();
    assignment.find_by_position(layout, import_log);
    let is_log = layout.name.is_some() || layout.purpose != Purpose::Log;
    let mut given = options.kind.filter(|_| layout.is_main).or(is_log.then_some(TableKind::Events));
    let is_open = |kind| given.is_none_or(|given| given == kind);
    let has_roles_of_lifetimes = lifetimes::OWN_ROLES.iter().any(|&role| assignment.is_chosen(role));
    if is_open(TableKind::Inspections)
        && !has_roles_of_lifetimes
        && assignment.find_graded_looks(layout, layout.kind == TableKind::Inspections, options)
    {
        given = Some(TableKind::Inspections);
    } else if is_open(TableKind::Lifetimes)
        && assignment.find_lifetime_layout(layout, given.is_some(), options, import_log)
    {
        given = Some(TableKind::Lifetimes);
    }
    let mut passed_over = assignment.find_time(layout, import_log);
    assignment.find_time_of_day(Role::TimeOfDay, Role::Time, layout, import_log);

    layout.kind = given
        .or_else(|| import_log.or_ask(kind::guess(&assignment, options)))
        .unwrap_or(TableKind::Lifetimes);
    assignment.complete(layout, main, import_log);
    passed_over.retain(|&column| assignment.roles[column].is_none());
    if let (Some(time), false) = (assignment.column(Role::Time), passed_over.is_empty()) {
        let others = listed(passed_over.iter().map(|&column| layout.name(column)));
        let text = format!("dates are taken from {}, not from {others}", quoted(layout.name(time)));
        import_log.assume(text, Remedy::Column(Role::Time));
    }
    match layout.kind {
        TableKind::Events => {
            let is_bare = assignment.is_bare();
            assignment.ask_for_unit(layout, is_bare, options, import_log);
            layout.implied_code = assignment.implied_code(layout, main, is_bare, options, import_log);
        }
        TableKind::Inspections => assignment.find_states(layout, options, import_log),
        TableKind::Lifetimes => assignment.ask_for_partners(layout, import_log),
        TableKind::Totals if assignment.column(Role::Count).is_none() => {
            import_log.ask(Obstacle::question(
                "no column holds the number of failures",
                Remedy::Column(Role::Count),
            ));
        }
        _ => {}
    }
    let (kind, has_grades) = (layout.kind, assignment.column(Role::Grade).is_some());
    assignment.write_to(layout, |profile| match kind {
        TableKind::Events if !profile.suggests(Role::InService) || !profile.holds_dates => Role::Attribute,
        TableKind::Inspections if has_grades && !profile.holds_dates => Role::Attribute,
        TableKind::Lifetimes if lifetimes::is_attribute(profile) => Role::Attribute,
        _ => Role::Ignore,
    });
    layout.stated_unit = stated_unit(profiles, import_log);
    let unused = layout
        .columns_for(Role::Ignore)
        .filter(|column| !assignment.chosen.contains(column) && profiles[*column].filled > 0);
    let unused: Vec<&str> = unused.map(|column| layout.name(column)).collect();
    if !unused.is_empty() {
        import_log.assume(format!("no use is made of {}", listed(unused)), Remedy::Columns);
    }
}

/// The unit of time that a column of its own gives.
fn stated_unit(profiles: &[ColumnProfile], import_log: &mut ImportLog) -> Option<&'static str> {
    let profile = profiles.iter().find(|profile| profile.is_unit_of_measure())?;
    let mut units: Vec<_> = profile.sample.iter().filter_map(|cell| vocabulary::time_unit(cell)).collect();
    units.dedup();
    if let [one, other, ..] = units[..] {
        let text = format!("{} mixes {one} and {other}: give every time in one unit", quoted(profile.header));
        import_log.ask(Refusal(text).into());
    }
    units.first().copied()
}

impl RoleAssignment<'_> {
    fn find_event(&mut self) {
        let has_event_word = |profile: &ColumnProfile| profile.any(|cell| vocabulary::event(cell).is_some());
        self.find(Role::Event, |profile| profile.is_called("event"));
        self.find(Role::Event, |profile| profile.topic() == Some(Topic::Event) && has_event_word(profile));
        self.find(Role::Event, |profile| {
            profile.topic() == Some(Topic::Event) && profile.holds_order_types()
        });
        self.find(Role::Event, |profile| profile.topic() == Some(Topic::Type) && has_event_word(profile));
        self.find(Role::Event, |profile| profile.topic() == Some(Topic::Event));
        self.find(Role::Event, |profile| !profile.suggests(Role::Time) && profile.holds_events());
        if self.profiles.iter().any(|profile| profile.holds_dates)
            && self.profile(Role::Unit).is_some_and(ColumnProfile::has_repeats)
        {
            self.find(Role::Event, |profile| profile.holds_order_types());
        }
        self.find(Role::Event, |profile| profile.suggests(Role::Event));
    }

    /// Cells pasted without their header, in the order of the clean table.
    fn find_by_position(&mut self, layout: &Layout, import_log: &mut ImportLog) {
        if let (None, [unit @ None, time @ None, Some(Role::Event)]) = (layout.header, &mut self.roles[..])
            && (self.profiles[1].holds_numbers() || self.profiles[1].holds_dates)
            && !self.profiles[0].holds_dates
        {
            (*unit, *time) = (Some(Role::Unit), Some(Role::Time));
            import_log
                .assume("with no header, the columns are taken to be unit, time and event", Remedy::Columns);
        }
    }

    /// Gives out the roles that depend on the kind of table.
    fn complete(&mut self, layout: &Layout, main: Option<&Layout>, import_log: &mut ImportLog) {
        let kind = layout.kind;
        if let Some(column) = self.column(Role::Event).filter(|_| kind != TableKind::Events) {
            let is_status =
                self.chosen.contains(&column) || kind == TableKind::Lifetimes && kind::tells_fate(self);
            self.roles[column] = (is_status && self.column(Role::Status).is_none()).then_some(Role::Status);
        }
        // Beside ages, the year of installation describes a unit as any other number does.
        let has_dates = self
            .profile(Role::Time)
            .or(self.profile(Role::Upper))
            .is_some_and(|time| time.is_date() || kind != TableKind::Events && time.holds_periods());
        if let Some(column) = self.column(Role::InService).filter(|&column| {
            !has_dates && self.profiles[column].holds_years() && !self.chosen.contains(&column)
        }) {
            self.release(column);
        }
        match kind {
            TableKind::Events => {
                if let (Some(status), None) = (self.column(Role::Status), self.column(Role::Event)) {
                    self.give(status, Role::Event);
                }
                if layout.purpose == Purpose::Log {
                    self.find(Role::Event, |profile| {
                        kind::is_status(profile) && !profile.names_what_failed()
                    });
                }
                self.prefer_machine(layout, import_log);
                self.find_details(layout, main, import_log);
            }
            TableKind::Inspections => {
                self.find(Role::Status, |profile| profile.topic() == Some(Topic::Failed))
            }
            TableKind::Lifetimes => self.complete_lifetimes(layout, import_log),
            TableKind::Totals => {
                self.find_hinted(Role::Count, Hint::Failures, |profile| profile.holds_counts());
                self.find_hinted(Role::Downtime, Hint::Downtime, |profile| profile.holds_durations());
                self.find_hinted(Role::Cost, Hint::Cost, |profile| {
                    profile.mostly(|cell| number::amount(cell).is_some())
                });
            }
        }
        for &column in &self.chosen {
            if let Some(role) = self.roles[column].filter(|role| !kind.roles().contains(role)) {
                let roles = kind.roles().iter().map(|role| role.name()).collect::<Vec<_>>().join(", ");
                let text = format!(
                    "{} cannot be the {} column of a table of {}, whose roles are {roles}",
                    quoted(layout.name(column)),
                    role.name(),
                    kind.name()
                );
                import_log.idle(text, Remedy::TableKind);
            }
        }
        self.keep_only(kind.roles());
    }

    /// Whether a log has no column that could be its unit or its events under another name.
    fn is_bare(&self) -> bool {
        let is_essential = |role: Role| {
            matches!(role, Role::Unit | Role::Time | Role::TimeOfDay | Role::InService | Role::Event)
        };
        let mut columns = self.roles.iter().zip(self.profiles).enumerate();
        columns.all(|(column, (role, profile))| {
            profile.filled == 0 || self.chosen.contains(&column) || role.is_some_and(is_essential)
        })
    }

    fn ask_for_unit(
        &mut self,
        layout: &Layout,
        is_bare: bool,
        options: &Options,
        import_log: &mut ImportLog,
    ) {
        if self.column(Role::Unit).is_some() || options.single_unit {
            return;
        }
        if is_bare && layout.name.is_none() {
            import_log.assume(
                "with no column of units, every row is taken to be about one unit",
                Remedy::TableKind,
            );
            return;
        }
        let likeliest = self.unit_by_content().inspect(|&column| self.give(column, Role::Unit));
        let proposal = likeliest.map(|column| {
            format!("a unit is named by {}, whose values each recur", quoted(layout.name(column)))
        });
        import_log.ask(
            Obstacle::question("no column is recognised as the unit's name", Remedy::UnitColumn)
                .proposing(proposal),
        );
    }

    /// What every row of a log is, if it has no column of events.
    fn implied_code(
        &self,
        layout: &Layout,
        main: Option<&Layout>,
        is_bare: bool,
        options: &Options,
        import_log: &mut ImportLog,
    ) -> Option<Code> {
        let chosen = options.codes.get("").copied().filter(|&code| code != Code::Skip);
        let is_named_pm = main.is_some()
            && vocabulary::mentions_maintenance(&layout.label)
            && !vocabulary::mentions_failure(&layout.label);
        match layout.purpose {
            Purpose::Failures => return Some(Code::Cm),
            Purpose::Pm => return Some(Code::Pm),
            _ if self.column(Role::Event).is_some() => return None,
            _ if chosen.is_some() && !is_named_pm => return chosen,
            _ if is_bare && layout.name.is_none() => {
                import_log.assume(
                    "with no column of events, every row is taken to be a failure",
                    Remedy::EventColumn,
                );
                return Some(Code::Cm);
            }
            _ => {}
        }
        let headers = self.profiles.iter().map(|profile| profile.header);
        let tells_of_failures = headers.chain([layout.label.as_str()]).any(vocabulary::mentions_failure);
        let may_have_codes = self.free().any(|(_, profile)| profile.could_hold_codes());
        let is_like_main = main.is_none_or(|main| {
            layout.columns.iter().all(|column| main.named(&column.name).is_some())
                && main.columns.len() == layout.columns.len()
        });
        let (code, proposal) = if is_named_pm {
            Some((Code::Pm, "every row is a PM, as the table's name suggests"))
        } else {
            (tells_of_failures || is_like_main && !may_have_codes)
                .then_some((Code::Cm, "every row is a failure"))
        }
        .unzip();
        let remedy = if layout.is_main { Remedy::EventColumn } else { Remedy::Tables };
        import_log.ask(
            Obstacle::question("no column is recognised as the type of event", remedy).proposing(proposal),
        );
        code
    }
}
