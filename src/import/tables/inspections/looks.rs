//! The rows of each part, by rising age.

use crate::import::cell::{date, number, period};
use crate::import::clean_grades;
use crate::import::grid::Row;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Reason, Remedy, counted, quoted};
use crate::import::options::{Code, DateStyle, Role};
use crate::import::tables::clock::Clock;
use crate::import::tables::names::Names;
use crate::import::tables::{Fate, Line, Table};

#[derive(Clone, Copy)]
pub struct Look {
    /// Of its row in the grid.
    pub index: u32,
    pub part: u32,
    /// Rises with each repair or replacement that the table itself records.
    pub spell: u32,
    pub age: f64,
    /// The moment from which its age counts, in a dated table.
    pub origin: Option<f64>,
    /// By the column of status.
    pub failed: bool,
}

pub struct Looks<'a> {
    /// By part, spell and age.
    pub all: Vec<Look>,
    /// Empty for a row that names no part.
    names: Vec<&'a str>,
    pub lacks_ages: bool,
    /// In a dated table.
    pub seconds_per_unit: Option<f64>,
}

impl Look {
    pub fn is_of_same_spell(&self, other: &Self) -> bool {
        (self.part, self.spell) == (other.part, other.spell)
    }
}

impl<'a> Looks<'a> {
    /// Of the rows that `admits` lets in.
    pub fn read(
        table: &'a Table<'a>,
        import_log: &mut ImportLog,
        mut admits: impl FnMut(&Line, Row<'a>, &mut ImportLog) -> bool,
    ) -> ReadResult<Self> {
        let mut clock = Clock::new(table, import_log)?;
        if clock.until.is_some() {
            import_log.assume(
                "each look has its own time, so no use is made of the end of observation",
                Remedy::Until,
            );
        }
        let mut parts = PartNames::new(table);
        let mut all = Vec::with_capacity(table.lines.len());
        // The faults of rows whose code is still unknown are listed with the others.
        for line in table.lines.iter().filter(|line| matches!(line.fate, Fate::Kept | Fate::Undecided)) {
            let row = table.row(line.index);
            if admits(line, row, import_log) {
                let look = look(table, line, &mut clock, &mut parts, import_log);
                all.extend(import_log.or_fault(look));
            }
        }
        all.sort_by(|a, b| (a.part, a.spell).cmp(&(b.part, b.spell)).then(a.age.total_cmp(&b.age)));
        let names = parts.finish(import_log);
        let mut looks =
            Self { all, names, lacks_ages: false, seconds_per_unit: clock.timeline().seconds_per_unit };
        if clock.has_dates() {
            looks.count_ages(table, &clock, import_log);
        } else {
            looks.lacks_ages = table.layout.name(clock.column).starts_with(clean_grades::SINCE_FIRST_LOOK);
            let unit = import_log.time_unit.as_deref().filter(|_| table.clean_origin().is_some());
            looks.seconds_per_unit = unit.and_then(crate::import::days_in).map(|days| days * date::DAY);
        }
        Ok(looks)
    }

    pub fn name(&self, table: &Table, look: &Look) -> String {
        match self.names[look.part as usize] {
            "" => format!("row {}", table.row(look.index).number()),
            name => name.into(),
        }
    }

    /// Turns moments into ages. A part's rows share its in-service date, until a later row gives a later one.
    fn count_ages(&mut self, table: &Table, clock: &Clock, import_log: &mut ImportLog) {
        let mut renewed = Vec::new();
        for part in self.all.chunk_by_mut(|a, b| a.part == b.part) {
            let (mut origin, mut renewals) = (part.iter().find_map(|look| look.origin).or(clock.since), 0);
            let mut last_moment = f64::INFINITY;
            for look in part {
                if look.origin > origin && look.origin >= Some(last_moment) {
                    (origin, renewals) = (look.origin, renewals + 1);
                    renewed.push(table.row(look.index).place());
                } else if look.origin.is_some() && look.origin != origin {
                    import_log.note(table.row(look.index).place(), Reason::OtherInService);
                }
                (look.origin, look.spell, last_moment) =
                    (origin, look.spell.saturating_add(renewals), look.age);
            }
        }
        if !renewed.is_empty() {
            let rows = counted(renewed.len(), "row gives", "rows give");
            let text = format!(
                "{rows} an in-service date later than the part's last look, which is read as a replacement"
            );
            import_log.correct(text, Remedy::Column(Role::InService)).cite(renewed);
        }
        self.lacks_ages = self.settle_unknown_ages(table, clock, import_log);
        for spell in self.all.chunk_by_mut(Look::is_of_same_spell).filter(|_| self.lacks_ages) {
            let first = spell[0].age;
            spell.iter_mut().for_each(|look| look.origin = Some(first));
        }
        self.all.retain_mut(|look| {
            let (row, origin) = (table.row(look.index), look.origin.unwrap_or(look.age));
            // A look that is dated by its year alone may fall in the year in which the part was new.
            let slack = if period::start(row.cell(clock.column)).is_some() { period::YEAR } else { 0.0 };
            let is_in_service = look.age >= origin || look.age + slack > origin;
            if !is_in_service {
                import_log.fault(table.fault(row, clock.column, "is before the part entered service"));
            }
            look.age = clock.timeline().elapsed(origin, look.age).max(0.0);
            is_in_service
        });
    }

    /// Whether ages count from each part's first look, which only grades can do with.
    fn settle_unknown_ages(&self, table: &Table, clock: &Clock, import_log: &mut ImportLog) -> bool {
        let Some(first) = self.all.iter().find(|look| look.origin.is_none()) else { return false };
        let finding = table.fault(
            table.row(first.index),
            clock.column,
            "is a date, and the part has no in-service date",
        );
        let outcome = "ages are unknown, and time counts from each part's first look";
        if table.column(Role::Grade).is_none() || table.options.from_new {
            import_log.ask(finding.ask(Remedy::Since));
        } else if self.all.iter().any(|look| look.origin.is_some()) {
            import_log.ask(finding.ask(Remedy::Since).proposing(Some(outcome)));
        } else {
            import_log.assume(format!("no part has an in-service date, so {outcome}"), Remedy::Since);
        }
        true
    }

    /// Keeps one of the looks at a part that share an age: the first of those that `badness` puts last.
    pub fn merge_ties<K: Ord>(
        &mut self,
        table: &Table,
        import_log: &mut ImportLog,
        badness: impl Fn(&Look) -> K,
    ) {
        /// With more of the rows at odds, the name is that of a machine or a site rather than of a part.
        const MOST_AT_ODDS: f64 = 0.1;
        const FEWEST_AT_ODDS: usize = 3;
        let (mut kept, mut at_odds) = (Vec::with_capacity(self.all.len()), Vec::new());
        for tied in self.all.chunk_by(|a, b| a.is_of_same_spell(b) && a.age == b.age) {
            let worst = if let [only] = tied {
                only
            } else {
                tied.iter().rev().max_by_key(|look| badness(look)).unwrap_or(&tied[0])
            };
            for look in tied.iter().filter(|look| look.index != worst.index) {
                let (place, row) = (table.row(look.index).place(), table.row(worst.index).number());
                let agrees = badness(look) == badness(worst);
                import_log
                    .note(place, if agrees { Reason::SameLook(row) } else { Reason::WorseAtSameAge(row) });
                at_odds.extend((!agrees).then_some(place));
            }
            kept.push(*worst);
        }
        let is_common =
            at_odds.len() >= FEWEST_AT_ODDS && at_odds.len() as f64 > MOST_AT_ODDS * self.all.len() as f64;
        if let Some(column) = table.column(Role::Unit).filter(|_| is_common) {
            let rows = counted(at_odds.len(), "row", "rows");
            let text = format!(
                "{rows} differ from another of the same part and time, so {} may not name single parts",
                table.title(column)
            );
            let question = Obstacle::question(text, Remedy::Column(Role::Unit)).citing(at_odds);
            import_log.ask(question.proposing(Some("the worst of such rows is kept")));
        }
        self.all = kept;
    }
}

/// Its age is still the moment as the clock gives it.
fn look<'a>(
    table: &Table<'a>,
    line: &Line,
    clock: &mut Clock,
    parts: &mut PartNames<'a>,
    import_log: &mut ImportLog,
) -> ReadResult<Look> {
    let row = table.row(line.index);
    let spell = table.column(Role::Spell).map(|column| {
        let spell = number::integer(row.cell(column)).and_then(|spell| u32::try_from(spell).ok());
        spell.ok_or_else(|| table.fault(row, column, "is not the number of a spell"))
    });
    let origin = match table.clean_origin() {
        Some(column) if !clock.has_dates() => {
            let moment = date::parse(row.cell(column)).and_then(|stamp| {
                Some(stamp.midnight(DateStyle::Ymd)? + stamp.time.map_or(0.0, |time| time.seconds))
            });
            Some(moment.ok_or_else(|| table.fault(row, column, "is not a date"))?)
        }
        _ => clock.in_service(row, import_log)?,
    };
    Ok(Look {
        index: line.index,
        spell: spell.transpose()?.unwrap_or(0),
        age: clock.moment(row, import_log)?,
        origin,
        failed: line.code == Code::Cm,
        part: parts.position(table, line)?,
    })
}

/// Numbers the parts in the order in which they first appear.
struct PartNames<'a> {
    column: Option<usize>,
    named: Names<'a>,
    /// The part that each of the names stands for.
    of_names: Vec<u32>,
    all: Vec<&'a str>,
    header: &'a str,
}

impl<'a> PartNames<'a> {
    fn new(table: &Table<'a>) -> Self {
        let column = table.column(Role::Unit);
        let header = column.map_or("", |column| table.layout.name(column));
        Self {
            column,
            named: Names::new(table.options.exact_names),
            of_names: Vec::new(),
            all: Vec::new(),
            header,
        }
    }

    fn position(&mut self, table: &Table<'a>, line: &Line) -> ReadResult<u32> {
        let name = match self.column {
            Some(column) if table.column(Role::Grade).is_some() => table.unit_name(line, column)?,
            Some(column) => table.row(line.named_at).cell(column),
            None => "",
        };
        let next = self.all.len() as u32;
        if !name.is_empty() {
            if let Some(&known) = self.of_names.get(self.named.position(name) as usize) {
                return Ok(known);
            }
            self.of_names.push(next);
        }
        self.all.push(name);
        Ok(next)
    }

    fn finish(self, import_log: &mut ImportLog) -> Vec<&'a str> {
        if let Some(&(variant, position)) = self.named.variants.first() {
            let text = format!(
                "{} and {} are taken as one part",
                quoted(self.named.spellings[position as usize]),
                quoted(variant)
            );
            import_log.correct(text, Remedy::ExactNames);
        }
        if self.column.is_some() && self.all.len() > self.of_names.len() {
            let text = format!("each row with no {} is taken as another part", quoted(self.header));
            import_log.assume(text, Remedy::FillDown(self.header.into()));
        }
        self.all
    }
}
