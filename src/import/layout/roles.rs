//! The role of each column: the user's choice, or else what its header and its cells say.

use std::cmp::Reverse;

use super::survey::Survey;
use super::{Layout, kind};
use crate::import::account::{Account, Obstacle, Outcome, Remedy, listed, quoted};
use crate::import::cell::heading::Topic;
use crate::import::cell::{number, text, vocabulary};
use crate::import::options::{Kind, Options, Role};
use crate::numeric::sort_by;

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
    options: &Options,
    account: &mut Account,
) -> Outcome<()> {
    let mut casting = Casting { surveys, roles: vec![None; surveys.len()], chosen: Vec::new() };
    let choices = casting.follow(layout, options);
    casting.find_unit(options);
    casting.find(Role::InService, |survey| {
        survey.suggests(Role::InService) && (survey.holds_dates() || survey.mostly(is_day_number))
    });
    casting.find_event();
    casting.find_by_position(layout, account);
    let time = casting.find_time(layout, account);
    casting.find_time_of_day(layout, account);

    let guess = options.kind.map_or_else(|| kind::guess(&casting, options), Ok);
    layout.kind = guess.clone().unwrap_or(Kind::Lifetimes);
    casting.complete(layout.kind);
    for (column, role) in layout.columns.iter_mut().zip(&casting.roles) {
        column.role = role.unwrap_or(Role::Ignore);
    }
    choices.and(time).and(guess.map(drop))?;
    casting.check(layout, options, account)
}

/// A spreadsheet's serial date, or one such as 20200304.
fn is_day_number(cell: &str) -> bool {
    number::integer(cell).is_some_and(|day| day > 1000)
}

impl<'a> Casting<'a> {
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

    fn follow(&mut self, layout: &Layout, options: &Options) -> Outcome<()> {
        let mut outcome = Ok(());
        for (name, &role) in &options.columns {
            match (layout.named(name, Remedy::Column(role)), self.column(role)) {
                (Ok(_), Some(other)) if role.is_single() => {
                    let both = listed([layout.name(other), name]);
                    let text = format!("{both} cannot both be the {} column", role.name());
                    outcome = Err(Obstacle::question(text, Remedy::Column(role)));
                }
                (Ok(column), _) => {
                    self.roles[column] = Some(role);
                    self.chosen.push(column);
                }
                (Err(obstacle), _) => outcome = Err(obstacle),
            }
        }
        outcome
    }

    /// Gives the role, if no column has it, to the best named of those that suit it.
    fn find(&mut self, role: Role, suits: impl Fn(&Survey) -> bool) {
        let suitable = self.free().filter(|(_, survey)| suits(survey));
        let best =
            suitable.min_by_key(|(_, survey)| (survey.filled == 0, survey.rank())).map(|found| found.0);
        if let (Some(column), None) = (best, self.column(role)) {
            self.roles[column] = Some(role);
        }
    }

    fn find_unit(&mut self, options: &Options) {
        if !options.single_unit {
            self.find(Role::Unit, |survey| survey.suggests(Role::Unit) && !is_unit_of_measure(survey));
        }
    }

    fn find_event(&mut self) {
        let has_event_word = |survey: &Survey| survey.any(|cell| vocabulary::event(cell).is_some());
        self.find(Role::Event, |survey| survey.is_called("event"));
        self.find(Role::Event, |survey| survey.topic() == Some(Topic::Event) && has_event_word(survey));
        self.find(Role::Event, |survey| survey.topic() == Some(Topic::Type) && has_event_word(survey));
        self.find(Role::Event, |survey| survey.topic() == Some(Topic::Event));
        self.find(Role::Event, |survey| !survey.suggests(Role::Time) && survey.holds_events());
        self.find(Role::Event, |survey| survey.suggests(Role::Event));
    }

    /// Cells pasted without their header, in the order of the clean table.
    fn find_by_position(&mut self, layout: &Layout, account: &mut Account) {
        if let (None, [unit @ None, time @ None, Some(Role::Event)]) = (layout.header, &mut self.roles[..])
            && (self.surveys[1].holds_numbers() || self.surveys[1].holds_dates())
            && !self.surveys[0].holds_dates()
        {
            (*unit, *time) = (Some(Role::Unit), Some(Role::Time));
            account
                .assume("with no header, the columns are taken to be unit, time and event", Remedy::Columns);
        }
    }

    fn find_time(&mut self, layout: &Layout, account: &mut Account) -> Outcome<()> {
        let is_there = |name| self.surveys.iter().any(|survey| survey.is_called(name));
        let clean_tables = [&["time", "unit", "event"][..], &["hours", "part"], &["time", "status"]];
        if let Some(names) = clean_tables.into_iter().find(|names| names.iter().all(|name| is_there(name))) {
            self.find(Role::Time, |survey| survey.is_called(names[0]) && !survey.holds_times_of_day());
        }
        if self.column(Role::Time).is_some() {
            return Ok(());
        }
        let candidates = self.time_candidates();
        let names = |columns: &[usize]| listed(columns.iter().map(|&column| layout.name(column)));
        let are_dates = candidates.iter().all(|&column| is_date(&self.surveys[column]));
        let standing = |column: usize| (self.surveys[column].filled, self.surveys[column].rank());
        match candidates[..] {
            [] => {
                let all: Vec<usize> = (0..self.surveys.len()).collect();
                let text = format!("none of the columns is recognised as the time: {}", names(&all));
                return Err(Obstacle::question(text, Remedy::Column(Role::Time)));
            }
            [only] if self.surveys[only].suggests(Role::Time) => {}
            [only] => {
                account.assume(format!("times are taken from {}", names(&[only])), Remedy::Column(Role::Time))
            }
            [best, next, ..]
                if are_dates
                    && self.surveys[best].suggests(Role::Time)
                    && standing(best) != standing(next) =>
            {
                let text =
                    format!("dates are taken from {}, not from {}", names(&[best]), names(&candidates[1..]));
                account.assume(text, Remedy::Column(Role::Time));
            }
            _ => {
                let text = format!("{} could each be the time", names(&candidates));
                return Err(Obstacle::question(text, Remedy::Column(Role::Time)));
            }
        }
        self.roles[candidates[0]] = Some(Role::Time);
        Ok(())
    }

    /// The best first: SAP's malfunction start, for one, is empty on preventive orders.
    fn time_candidates(&self) -> Vec<usize> {
        let has_dates = self.free().any(|(_, survey)| is_date(survey));
        let is_candidate = |survey: &Survey| match survey.topic() {
            Some(Topic::Duration) => !has_dates,
            Some(_) if has_dates && survey.holds_times_of_day() => false,
            Some(Topic::Age) if has_dates && survey.filled == 0 => false,
            Some(topic) => topic.role() == Role::Time,
            None => survey.holds_dates(),
        };
        let mut found: Vec<_> = self.free().filter(|(_, survey)| is_candidate(survey)).collect();
        if found.iter().any(|(_, survey)| survey.topic().is_some_and(|topic| topic != Topic::Duration)) {
            found.retain(|(_, survey)| survey.topic() != Some(Topic::Duration));
        }
        if found.is_empty() {
            // Whole numbers beside other columns may be order numbers, so only a lone column is taken on trust.
            let mut filled = self.free().filter(|(_, survey)| survey.filled > 0);
            found.extend(
                filled.next().filter(|(_, survey)| survey.holds_numbers() && filled.next().is_none()),
            );
        }
        let merit = |survey: &Survey| (survey.heading.is_none(), Reverse(survey.filled), survey.rank());
        sort_by(&mut found, |a, b| merit(a.1).cmp(&merit(b.1)));
        found.into_iter().map(|found| found.0).collect()
    }

    fn find_time_of_day(&mut self, layout: &Layout, account: &mut Account) {
        let Some(dates) = self.column(Role::Time).filter(|&column| is_date(&self.surveys[column])) else {
            return;
        };
        let is_its_time = |column: usize, survey: &Survey| {
            let words = text::words(survey.header);
            let has = |phrases| words.iter().any(|word| text::is_among(word, phrases));
            // Not "Repair time", which is a duration.
            let follows = column == dates + 1
                && has("time, heure")
                && has("start, strt, debut, event, failure, panne, finish, fin");
            (follows || survey.is_called("time, heure, hour, time of day")) && survey.holds_times_of_day()
        };
        let found = self.free().filter(|&(column, survey)| is_its_time(column, survey)).map(|found| found.0);
        let nearest = found.min_by_key(|&column| column.abs_diff(dates + 1));
        if let (Some(column), None) = (nearest, self.column(Role::TimeOfDay)) {
            self.roles[column] = Some(Role::TimeOfDay);
            let text = format!(
                "{} gives the time of day of {}",
                quoted(layout.name(column)),
                quoted(layout.name(dates))
            );
            account.assume(text, Remedy::Column(Role::TimeOfDay));
        }
    }

    /// Gives out the roles that depend on the kind of table.
    fn complete(&mut self, kind: Kind) {
        let event = self.column(Role::Event).filter(|_| kind != Kind::Events);
        if let Some(column) = event {
            let is_status =
                self.chosen.contains(&column) || kind == Kind::Lifetimes && kind::tells_fate(self);
            self.roles[column] = (is_status && self.column(Role::Status).is_none()).then_some(Role::Status);
        }
        match kind {
            Kind::Events => {
                if let (Some(status), None) = (self.column(Role::Status), self.column(Role::Event)) {
                    self.roles[status] = Some(Role::Event);
                }
                self.find(Role::Event, kind::is_status);
            }
            Kind::Inspections => self.find(Role::Status, |survey| survey.topic() == Some(Topic::Failed)),
            Kind::Lifetimes => {
                self.find(Role::Status, kind::is_status);
                // Its codes will be asked for. Passing over it would count running parts as failed.
                self.find(Role::Status, |survey| {
                    survey.mostly(|cell| vocabulary::yes_or_no(cell).is_some()) && survey.heading.is_none()
                });
                self.find(Role::Count, |survey| survey.suggests(Role::Count));
            }
        }
        for (role, survey) in self.roles.iter_mut().zip(self.surveys) {
            let default = match kind {
                // A column with no name is most often the row numbers that R and pandas write.
                _ if survey.header.is_empty() || survey.filled == 0 => Role::Ignore,
                Kind::Events if survey.heading.is_none_or(|heading| heading.topic != Topic::InService) => {
                    Role::Attribute
                }
                Kind::Inspections if kind::is_mechanism(survey) => Role::Mechanism,
                _ => Role::Ignore,
            };
            *role = Some(role.filter(|role| kind.roles().contains(role)).unwrap_or(default));
        }
    }

    fn check(&self, layout: &Layout, options: &Options, account: &mut Account) -> Outcome<()> {
        if let Some(survey) = self.surveys.iter().find(|survey| is_unit_of_measure(survey)) {
            let mut units: Vec<_> =
                survey.sample.iter().filter_map(|cell| vocabulary::time_unit(cell)).collect();
            units.dedup();
            if let [one, other, ..] = units[..] {
                let text =
                    format!("{} mixes {one} and {other}: give every time in one unit", quoted(survey.header));
                return Err(crate::error::Refusal(text).into());
            }
            account.time_unit = units.first().map(|&unit| unit.into());
        }
        let spare = |role| {
            let columns = layout.columns_for(role).filter(|column| !self.chosen.contains(column));
            columns.filter(|&column| self.surveys[column].filled > 0).collect::<Vec<_>>()
        };
        let (attributes, ignored) = (spare(Role::Attribute), spare(Role::Ignore));
        let is_alone = attributes.is_empty() && ignored.is_empty();
        let lacks = |role| self.column(role).is_none();
        match layout.kind {
            Kind::Events if lacks(Role::Unit) && !options.single_unit && !is_alone => {
                return Err(Obstacle::question(
                    "no column is recognised as the unit's name",
                    Remedy::UnitColumn,
                ));
            }
            Kind::Events if lacks(Role::Event) && !options.codes.contains_key("") && !is_alone => {
                return Err(Obstacle::question(
                    "no column is recognised as the type of event",
                    Remedy::EventColumn,
                ));
            }
            Kind::Inspections if lacks(Role::Mechanism) => {
                let text = "no column holds the states 0 to 3 of a mechanism";
                return Err(Obstacle::question(text, Remedy::Column(Role::Mechanism)));
            }
            Kind::Events if lacks(Role::Unit) && !options.single_unit => {
                account
                    .assume("with no column of units, every row is taken to be about one unit", Remedy::Kind);
            }
            _ => {}
        }
        if !ignored.is_empty() {
            let names = listed(ignored.iter().map(|&column| layout.name(column)));
            account.assume(format!("no use is made of {names}"), Remedy::Columns);
        }
        Ok(())
    }
}

fn is_date(survey: &Survey) -> bool {
    survey.topic() == Some(Topic::Date) || survey.holds_dates()
}

/// A column "Unit" that says "hours" is not a column of machines. One of letters such as D and H may be.
fn is_unit_of_measure(survey: &Survey) -> bool {
    let is_measure = |cell: &&str| vocabulary::time_unit(cell).is_some();
    survey.is_called("unit, units, unite, uom, time unit")
        && survey.sample.iter().all(is_measure)
        && survey.any(|cell| cell.len() > 1 || cell == "h")
}
