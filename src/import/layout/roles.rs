//! The role of each column: the user's choice, or else what its header and its cells say.

use super::survey::Survey;
use super::{Layout, kind};
use crate::error::Refusal;
use crate::import::account::{Account, Obstacle, Remedy, listed, quoted};
use crate::import::cell::heading::Topic;
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{number, vocabulary};
use crate::import::options::{Code, Options, Purpose, Role, TableKind};

/// The roles so far.
pub struct Casting<'a> {
    pub surveys: &'a [Survey<'a>],
    roles: Vec<Option<Role>>,
    /// The columns whose role the user set.
    chosen: Vec<usize>,
}

pub fn assign(
    layout: &mut Layout,
    surveys: &[Survey],
    main: Option<&Layout>,
    options: &Options,
    account: &mut Account,
) {
    let mut casting = Casting::new(layout, surveys, options, account);
    if !options.single_unit {
        casting.find_unit_as_in(main);
        casting.find_unit();
    }
    casting.find_in_service();
    casting.find_event();
    casting.find_by_position(layout, account);
    let mut passed_over = casting.find_time(layout, account);
    casting.find_time_of_day(Role::TimeOfDay, Role::Time, layout, account);

    let is_log = layout.name.is_some() || layout.purpose != Purpose::Log;
    let given = options.kind.filter(|_| layout.is_main).or(is_log.then_some(TableKind::Events));
    layout.kind =
        given.or_else(|| account.or_ask(kind::guess(&casting, options))).unwrap_or(TableKind::Lifetimes);
    casting.complete(layout, main, account);
    passed_over.retain(|&column| casting.roles[column].is_none());
    if let (Some(time), false) = (casting.column(Role::Time), passed_over.is_empty()) {
        let others = listed(passed_over.iter().map(|&column| layout.name(column)));
        let text = format!("dates are taken from {}, not from {others}", quoted(layout.name(time)));
        account.assume(text, Remedy::Column(Role::Time));
    }
    match layout.kind {
        TableKind::Events => {
            let is_bare = casting.is_bare();
            casting.ask_for_unit(layout, is_bare, options, account);
            layout.implied_code = casting.implied_code(layout, main, is_bare, options, account);
        }
        TableKind::Inspections
            if casting.free().all(|(_, survey)| !survey.is_filled() || !kind::is_mechanism(survey))
                && !casting.is_chosen(Role::Mechanism) =>
        {
            let text = "no column holds the states 0 to 3 of a mechanism";
            account.ask(Obstacle::question(text, Remedy::Column(Role::Mechanism)));
        }
        TableKind::Totals if casting.column(Role::Count).is_none() => {
            account.ask(Obstacle::question(
                "no column holds the number of failures",
                Remedy::Column(Role::Count),
            ));
        }
        _ => {}
    }
    let kind = layout.kind;
    casting.write_to(layout, |survey| match kind {
        TableKind::Events if !survey.suggests(Role::InService) || !survey.holds_dates => Role::Attribute,
        TableKind::Inspections if kind::is_mechanism(survey) => Role::Mechanism,
        _ => Role::Ignore,
    });
    layout.stated_unit = stated_unit(surveys, account);
    let unused = layout
        .columns_for(Role::Ignore)
        .filter(|column| !casting.chosen.contains(column) && surveys[*column].filled > 0);
    let unused: Vec<&str> = unused.map(|column| layout.name(column)).collect();
    if !unused.is_empty() {
        account.assume(format!("no use is made of {}", listed(unused)), Remedy::Columns);
    }
}

/// The unit of time that a column of its own gives.
fn stated_unit(surveys: &[Survey], account: &mut Account) -> Option<&'static str> {
    let survey = surveys.iter().find(|survey| survey.is_unit_of_measure())?;
    let mut units: Vec<_> = survey.sample.iter().filter_map(|cell| vocabulary::time_unit(cell)).collect();
    units.dedup();
    if let [one, other, ..] = units[..] {
        let text = format!("{} mixes {one} and {other}: give every time in one unit", quoted(survey.header));
        account.ask(Refusal(text).into());
    }
    units.first().copied()
}

impl<'a> Casting<'a> {
    /// With the roles that the user chose.
    pub fn new(layout: &Layout, surveys: &'a [Survey<'a>], options: &Options, account: &mut Account) -> Self {
        let mut casting = Self { surveys, roles: vec![None; surveys.len()], chosen: Vec::new() };
        for (name, &role) in &options.columns {
            match (layout.named(name), casting.column(role)) {
                (Some(_), Some(other)) if role.is_single() => {
                    let text = format!(
                        "{} cannot both be the {} column",
                        listed([layout.name(other), name]),
                        role.name()
                    );
                    account.ask(Obstacle::question(text, Remedy::Column(role)));
                }
                (Some(column), _) => {
                    casting.give(column, role);
                    casting.chosen.push(column);
                }
                (None, _) => {}
            }
        }
        casting
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&other| other == Some(role))
    }

    pub fn survey(&self, role: Role) -> Option<&'a Survey<'a>> {
        self.column(role).map(|column| &self.surveys[column])
    }

    pub fn is_chosen(&self, role: Role) -> bool {
        self.chosen.iter().any(|&column| self.roles[column] == Some(role))
    }

    /// The columns with no role yet.
    pub fn free(&self) -> impl Iterator<Item = (usize, &'a Survey<'a>)> + Clone {
        self.surveys.iter().enumerate().filter(|&(column, _)| self.roles[column].is_none())
    }

    pub fn give(&mut self, column: usize, role: Role) {
        self.roles[column] = Some(role);
    }

    pub fn release(&mut self, column: usize) {
        self.roles[column] = None;
    }

    /// Frees the columns that have any other role.
    pub fn keep_only(&mut self, roles: &[Role]) {
        self.roles.iter_mut().for_each(|role| *role = role.filter(|role| roles.contains(role)));
    }

    /// Gives each column its role, and the free ones that of `usual`.
    pub fn write_to(&self, layout: &mut Layout, usual: impl Fn(&Survey) -> Role) {
        for ((column, role), survey) in layout.columns.iter_mut().zip(&self.roles).zip(self.surveys) {
            column.role =
                role.unwrap_or_else(|| if survey.is_filled() { usual(survey) } else { Role::Ignore });
        }
    }

    /// Gives the role, if no column has it, to the best named of those that suit it.
    pub fn find(&mut self, role: Role, suits: impl Fn(&Survey) -> bool) {
        self.find_best(role, &|_, survey| suits(survey).then(|| survey.rank()));
    }

    pub fn find_hinted(&mut self, role: Role, hint: Hint, suits: impl Fn(&Survey) -> bool) {
        self.find_hinted_where(role, hint, |_, survey| suits(survey));
    }

    pub fn find_hinted_where(&mut self, role: Role, hint: Hint, suits: impl Fn(usize, &Survey) -> bool) {
        self.find_best(role, &|column, survey| {
            hint::rank(survey.header, hint).filter(|_| suits(column, survey))
        });
    }

    fn find_best(&mut self, role: Role, rank: &dyn Fn(usize, &Survey) -> Option<usize>) {
        if self.column(role).is_none() {
            let ranked = self
                .free()
                .filter_map(|(column, survey)| Some((survey.filled == 0, rank(column, survey)?, column)));
            ranked.min().inspect(|&(.., column)| self.give(column, role));
        }
    }

    pub fn find_unit(&mut self) {
        self.find(Role::Unit, |survey| survey.suggests(Role::Unit) && !survey.is_unit_of_measure());
    }

    pub fn find_in_service(&mut self) {
        // A year, a spreadsheet's serial date, or a date such as 20200304.
        let is_day_number = |cell: &str| number::integer(cell).is_some_and(|day| day > 1000);
        self.find(Role::InService, |survey| {
            survey.suggests(Role::InService) && (survey.holds_dates || survey.mostly(is_day_number))
        });
    }

    fn find_event(&mut self) {
        let has_event_word = |survey: &Survey| survey.any(|cell| vocabulary::event(cell).is_some());
        self.find(Role::Event, |survey| survey.is_called("event"));
        self.find(Role::Event, |survey| survey.topic() == Some(Topic::Event) && has_event_word(survey));
        self.find(Role::Event, |survey| survey.topic() == Some(Topic::Event) && survey.holds_order_types());
        self.find(Role::Event, |survey| survey.topic() == Some(Topic::Type) && has_event_word(survey));
        self.find(Role::Event, |survey| survey.topic() == Some(Topic::Event));
        self.find(Role::Event, |survey| !survey.suggests(Role::Time) && survey.holds_events());
        if self.surveys.iter().any(|survey| survey.holds_dates)
            && self.survey(Role::Unit).is_some_and(Survey::has_repeats)
        {
            self.find(Role::Event, |survey| survey.holds_order_types());
        }
        self.find(Role::Event, |survey| survey.suggests(Role::Event));
    }

    /// Cells pasted without their header, in the order of the clean table.
    fn find_by_position(&mut self, layout: &Layout, account: &mut Account) {
        if let (None, [unit @ None, time @ None, Some(Role::Event)]) = (layout.header, &mut self.roles[..])
            && (self.surveys[1].holds_numbers() || self.surveys[1].holds_dates)
            && !self.surveys[0].holds_dates
        {
            (*unit, *time) = (Some(Role::Unit), Some(Role::Time));
            account
                .assume("with no header, the columns are taken to be unit, time and event", Remedy::Columns);
        }
    }

    /// Gives out the roles that depend on the kind of table.
    fn complete(&mut self, layout: &Layout, main: Option<&Layout>, account: &mut Account) {
        let kind = layout.kind;
        if let Some(column) = self.column(Role::Event).filter(|_| kind != TableKind::Events) {
            let is_status =
                self.chosen.contains(&column) || kind == TableKind::Lifetimes && kind::tells_fate(self);
            self.roles[column] = (is_status && self.column(Role::Status).is_none()).then_some(Role::Status);
        }
        // Beside ages, the year of installation describes a unit as any other number does.
        let has_dates = self.survey(Role::Time).is_some_and(Survey::is_date);
        if let Some(column) = self.column(Role::InService).filter(|&column| {
            !has_dates && self.surveys[column].holds_years() && !self.chosen.contains(&column)
        }) {
            self.release(column);
        }
        match kind {
            TableKind::Events => {
                if let (Some(status), None) = (self.column(Role::Status), self.column(Role::Event)) {
                    self.give(status, Role::Event);
                }
                if layout.purpose == Purpose::Log {
                    self.find(Role::Event, |survey| kind::is_status(survey) && !survey.names_what_failed());
                }
                self.prefer_machine(layout, account);
                self.find_details(layout, main, account);
            }
            TableKind::Inspections => self.find(Role::Status, |survey| survey.topic() == Some(Topic::Failed)),
            TableKind::Lifetimes => {
                self.find(Role::Status, kind::is_status);
                // Its codes will be asked for. Passing over it would count running parts as failed.
                self.find(Role::Status, |survey| {
                    survey.mostly(|cell| vocabulary::yes_or_no(cell).is_some()) && survey.heading.is_none()
                });
                self.find(Role::Count, |survey| survey.suggests(Role::Count));
            }
            TableKind::Totals => {
                self.find_hinted(Role::Count, Hint::Failures, |survey| survey.holds_counts());
                self.find_hinted(Role::Downtime, Hint::Downtime, |survey| survey.holds_durations());
                self.find_hinted(Role::Cost, Hint::Cost, |survey| {
                    survey.mostly(|cell| number::amount(cell).is_some())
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
                account.idle(text, Remedy::TableKind);
            }
        }
        self.keep_only(kind.roles());
    }

    /// Whether a log has no column that could be its unit or its events under another name.
    fn is_bare(&self) -> bool {
        let is_essential = |role: Role| {
            matches!(role, Role::Unit | Role::Time | Role::TimeOfDay | Role::InService | Role::Event)
        };
        let mut columns = self.roles.iter().zip(self.surveys).enumerate();
        columns.all(|(column, (role, survey))| {
            survey.filled == 0 || self.chosen.contains(&column) || role.is_some_and(is_essential)
        })
    }

    fn ask_for_unit(&mut self, layout: &Layout, is_bare: bool, options: &Options, account: &mut Account) {
        if self.column(Role::Unit).is_some() || options.single_unit {
            return;
        }
        if is_bare && layout.name.is_none() {
            account.assume(
                "with no column of units, every row is taken to be about one unit",
                Remedy::TableKind,
            );
            return;
        }
        let likeliest = self.unit_by_content().inspect(|&column| self.give(column, Role::Unit));
        let proposal = likeliest.map(|column| {
            format!("a unit is named by {}, whose values each recur", quoted(layout.name(column)))
        });
        account.ask(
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
        account: &mut Account,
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
                account.assume(
                    "with no column of events, every row is taken to be a failure",
                    Remedy::EventColumn,
                );
                return Some(Code::Cm);
            }
            _ => {}
        }
        let headers = self.surveys.iter().map(|survey| survey.header);
        let tells_of_failures = headers.chain([layout.label.as_str()]).any(vocabulary::mentions_failure);
        let may_have_codes = self.free().any(|(_, survey)| survey.could_hold_codes());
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
        account.ask(
            Obstacle::question("no column is recognised as the type of event", remedy).proposing(proposal),
        );
        code
    }
}
