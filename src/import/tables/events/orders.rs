//! The rows of a log's tables, each read on its own.

use super::meter;
use super::service::Service;
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::{date, text, vocabulary};
use crate::import::grid::{Place, Row};
use crate::import::import_log::{Entry, Extent, ImportLog, Obstacle, ReadResult, Reason, Remedy};
use crate::import::options::{Code, Options, Purpose, Role};
use crate::import::tables::clock::{Clock, Timeline, midnight};
use crate::import::tables::details::{Costs, Downtimes, downtime_clock, noted_if_none};
use crate::import::tables::names::Names;
use crate::import::tables::numbers::Numbers;
use crate::import::tables::{Fate, Line, Table};
use crate::records::{Detail, DowntimeClock};

/// One row. Its time and downtime are in moments, not yet in the unit of the records.
#[derive(Clone, Copy)]
pub struct Order {
    pub place: Place,
    pub unit: u32,
    pub time: f64,
    /// [`Code::Skip`] for a row that is no event, and only shows that its unit was in service.
    pub code: Code,
    pub count: u32,
    /// The end of the last row that was merged into it.
    pub last_end: f64,
    /// It has a date, and no time of day.
    pub is_to_the_day: bool,
    /// It is a PM because its whole table is, and so may be a repair.
    pub is_listed_pm: bool,
    pub detail: Detail,
}

pub struct Orders<'a> {
    pub tables: &'a [Table<'a>],
    pub options: &'a Options,
    pub list: Vec<Order>,
    pub names: Names<'a>,
    /// One for each name.
    pub service: Vec<Service>,
    /// About in-service dates, each with its unit.
    pub doubts: Vec<(u32, Obstacle)>,
    pub components: Names<'a>,
    pub pm_kinds: Vec<String>,
    pub timeline: Timeline,
    pub downtime_clock: DowntimeClock,
    pub since: Option<f64>,
    pub records_from: Option<f64>,
    pub until: Option<f64>,
    /// The times might be since the previous event, and the user has not said.
    pub may_be_gaps: bool,
    /// Each unit's rows come together and yet its times go up and down, as gaps do and ages rarely do.
    pub is_jumbled: bool,
}

/// Reads the rows of one table.
struct Reader<'a> {
    table: &'a Table<'a>,
    clock: Clock<'a>,
    name_column: Option<usize>,
    event_column: Option<usize>,
    end_column: Option<usize>,
    component_column: Option<usize>,
    downtimes: Option<Downtimes<'a>>,
    costs: Option<Costs<'a>>,
    counts: Option<Numbers<'a>>,
}

impl Order {
    pub fn entry(&self) -> Entry {
        Entry { place: self.place, unit: self.unit, time: self.time, code: self.code }
    }

    /// When the unit was running again, as far as this row tells.
    pub fn end(&self, clock: DowntimeClock) -> f64 {
        let downtime = self.detail.downtime.filter(|_| clock == DowntimeClock::Runs);
        self.last_end.max(self.time + downtime.unwrap_or(0.0))
    }

    pub fn is_event(&self) -> bool {
        matches!(self.code, Code::Cm | Code::Pm)
    }

    /// It stays, to show that its unit was in service.
    pub fn leave_out(&mut self, reason: Reason, import_log: &mut ImportLog) {
        self.code = Code::Skip;
        import_log.note(self.place, reason);
    }
}

impl<'a> Orders<'a> {
    /// `None` if the times of some table cannot be read at all.
    pub fn gather(tables: &'a [Table<'a>], import_log: &mut ImportLog) -> Option<Self> {
        let options = tables[0].options;
        let mut orders = Self {
            tables,
            options,
            list: Vec::with_capacity(tables.iter().map(|table| table.lines.len()).sum()),
            names: Names::new(options.exact_names),
            service: Vec::new(),
            doubts: Vec::new(),
            components: Names::new(false),
            pm_kinds: Vec::new(),
            timeline: Timeline { seconds_per_unit: None },
            downtime_clock: DowntimeClock::Runs,
            since: None,
            records_from: None,
            until: None,
            may_be_gaps: false,
            is_jumbled: false,
        };
        let excluded = super::register::excluded(tables);
        for table in tables.iter().filter(|table| !table.is_register()) {
            table.take_turn(import_log);
            let added = orders.add(table, &excluded, import_log);
            import_log.or_ask(added)?;
        }
        let days = orders.list.iter().map(|order| order.time / date::DAY).filter(|_| import_log.has_dates);
        let days = days.clone().reduce(f64::min).zip(days.reduce(f64::max));
        import_log.extent =
            Some(Extent { rows: orders.list.len(), units: orders.names.spellings.len(), days });
        Some(orders)
    }

    fn add(&mut self, table: &'a Table<'a>, excluded: &Names, import_log: &mut ImportLog) -> ReadResult<()> {
        let mut reader = Reader::new(table, import_log)?;
        let has_gaps = has_gaps(table, &reader.clock, import_log)?;
        if table.layout.is_main {
            let Clock { since, records_from, until, .. } = reader.clock;
            (self.timeline, self.since, self.records_from, self.until) =
                (reader.clock.timeline(), since, records_from, until);
            import_log.has_gaps = has_gaps;
        }
        if reader.downtimes.is_some() {
            self.downtime_clock = downtime_clock(table, import_log);
        }
        let first = self.list.len();
        // Gaps summed so far, by a numbering of its own, as a unit may have only rows that are left out.
        let (mut runners, mut sums) = (Names::new(self.options.exact_names), Vec::new());
        for line in &table.lines {
            // Among ages, a row whose code is skipped leaves the end of observation where it is.
            let is_passed_over = !line.is_read() || line.fate == Fate::SkippedCode && !import_log.has_dates;
            if is_passed_over && !has_gaps {
                continue;
            }
            let row = table.row(line.index);
            let (name, mut time) =
                match reader.name(line).and_then(|name| Ok((name, reader.clock.moment(row, import_log)?))) {
                    Ok(read) => read,
                    Err(fault) => {
                        if matches!(line.fate, Fate::Kept | Fate::Undecided) {
                            import_log.fault(fault);
                        }
                        continue;
                    }
                };
            if has_gaps {
                let runner = runners.position(name) as usize;
                sums.resize(sums.len().max(runner + 1), 0.0);
                sums[runner] += time;
                time = sums[runner];
            }
            if excluded.find(name).is_some() && !is_passed_over {
                import_log.note(row.place(), Reason::Filtered);
            } else if !is_passed_over {
                let pushed = self.push(&mut reader, line, name, time, import_log);
                import_log.or_fault(pushed);
            }
        }
        let own = &mut self.list[first..];
        if import_log.has_dates {
            let is_to_the_day = 2 * own.iter().filter(|order| order.is_to_the_day).count() > own.len();
            own.iter_mut().for_each(|order| order.is_to_the_day &= is_to_the_day);
        }
        let is_unrolled = meter::unroll(table, &reader.clock, has_gaps, own, import_log);
        if table.layout.is_main {
            self.may_be_gaps =
                !import_log.has_dates && !has_gaps && !is_unrolled && self.options.gaps.is_none();
            self.is_jumbled = self.may_be_gaps && is_jumbled(own, self.names.spellings.len());
        }
        self.list.retain(|order| order.time.is_finite());
        Ok(())
    }

    fn push(
        &mut self,
        reader: &mut Reader<'a>,
        line: &Line,
        name: &'a str,
        time: f64,
        import_log: &mut ImportLog,
    ) -> ReadResult<()> {
        let (table, row) = (reader.table, reader.table.row(line.index));
        if !time.is_finite() {
            return Err(table.fault(row, reader.clock.column, "is too large"));
        }
        let code = if line.fate == Fate::Kept { line.code } else { Code::Skip };
        let mut order = Order {
            place: row.place(),
            unit: 0,
            time,
            code,
            count: 1,
            last_end: f64::NEG_INFINITY,
            is_to_the_day: import_log.has_dates && time == midnight(time),
            is_listed_pm: code == Code::Pm
                && !table.layout.is_main
                && (table.layout.purpose == Purpose::Pm || reader.event_column.is_none()),
            detail: Detail::default(),
        };
        if order.is_event() {
            order.count = reader.count(row, code, import_log)?;
            order.detail = self.detail(reader, line, time, import_log);
        }
        order.unit = self.unit_named(name);
        let in_service = reader.clock.in_service(row, import_log);
        let is_commissioning = code == Code::Start
            && import_log.has_dates
            && reader.event_column.is_some_and(|column| vocabulary::is_commissioning(row.cell(column)));
        self.date_unit(order.unit, row, in_service.map(|date| date.or(is_commissioning.then_some(time))))?;
        if order.count == 0 {
            order.leave_out(Reason::CountOfZero, import_log);
        }
        self.list.push(order);
        Ok(())
    }

    fn detail(
        &mut self,
        reader: &mut Reader<'a>,
        line: &Line,
        time: f64,
        import_log: &mut ImportLog,
    ) -> Detail {
        let row = reader.table.row(line.index);
        let component = reader
            .component_column
            .map(|column| row.cell(column))
            .filter(|cell| !vocabulary::is_missing(cell) && !vocabulary::is_unknown(cell));
        let kind = line.value.and_then(|value| import_log.codes[usize::from(value)].pm_kind.as_deref());
        Detail {
            pm_kind: kind.map(|kind| self.pm_kind(kind)),
            component: component.map(|name| self.components.position(name)),
            downtime: reader.downtime(row, time, import_log),
            cost: reader.costs.as_mut().and_then(|costs| costs.read(row, import_log)),
        }
    }

    fn pm_kind(&mut self, kind: &str) -> u16 {
        let known = self.pm_kinds.iter().position(|known| text::alike(known, kind));
        known.unwrap_or_else(|| {
            self.pm_kinds.push(kind.into());
            self.pm_kinds.len() - 1
        }) as u16
    }

    /// The position of a unit, which is added if it is new.
    pub fn unit_named(&mut self, name: &'a str) -> u32 {
        let unit = self.names.position(name);
        self.service.resize_with(self.names.spellings.len(), Service::default);
        unit
    }

    pub fn row(&self, place: Place) -> Row<'a> {
        self.table(place).row(place.index)
    }

    pub fn table(&self, place: Place) -> &'a Table<'a> {
        Table::holding(self.tables, place)
    }

    /// The time of a unit's START or END row, among its own rows.
    pub fn bound(rows: &[Order], code: Code) -> Option<f64> {
        rows.iter().find(|order| order.code == code).map(|order| order.time)
    }

    /// As in `row 6: "2020-01-01" in "Date" is before…`, with the table's name if there are several.
    pub fn fault(&self, place: Place, role: Role, complaint: String) -> Obstacle {
        let table = self.table(place);
        table
            .fault(self.row(place), table.column(role).unwrap_or(0), complaint)
            .within(table.layout.whereabouts())
    }

    /// Those that are events, or that open or close an observation.
    pub fn kept(&self) -> impl Iterator<Item = &Order> {
        self.list.iter().filter(|order| order.code != Code::Skip)
    }

    pub fn has(&self, code: Code) -> bool {
        self.list.iter().any(|order| order.code == code)
    }

    /// By unit, and then by time.
    pub fn sort(&mut self) {
        self.list.sort_unstable_by(|a, b| {
            a.unit
                .cmp(&b.unit)
                .then(a.time.total_cmp(&b.time))
                .then((a.code, a.place).cmp(&(b.code, b.place)))
        });
    }

    /// Once sorted: the rows of each unit in turn, of which there may be none.
    pub fn by_unit(&self) -> impl Iterator<Item = &[Order]> {
        let mut rest = &self.list[..];
        (0..self.service.len() as u32).map(move |unit| {
            let own;
            (own, rest) = rest.split_at(rest.iter().take_while(|order| order.unit == unit).count());
            own
        })
    }
}

impl<'a> Reader<'a> {
    fn new(table: &'a Table<'a>, import_log: &mut ImportLog) -> ReadResult<Self> {
        let clock = Clock::new(table, import_log)?;
        let counts = table.column(Role::Count).map(|column| Numbers::new(table, column));
        if let Some(counts) = &counts {
            let text =
                format!("{} gives the number of events that a row stands for", table.title(counts.column));
            import_log.correct(text, Remedy::Column(Role::Count));
        }
        let end_column = table.column(Role::End).filter(|_| table.column(Role::Downtime).is_none());
        if let (Some(end), None) = (table.column(Role::End), end_column) {
            import_log.idle(
                format!("downtime has a column of its own, so {} has no use", table.title(end)),
                Remedy::Columns,
            );
        }
        Ok(Self {
            table,
            name_column: table.column(Role::Unit),
            event_column: table.column(Role::Event),
            end_column,
            component_column: table.column(Role::Component),
            downtimes: Downtimes::new(table, clock.factor(), import_log),
            costs: Costs::new(table),
            counts,
            clock,
        })
    }

    fn name(&self, line: &Line) -> ReadResult<&'a str> {
        self.name_column.map_or(Ok("1"), |column| self.table.unit_name(line, column))
    }

    /// An empty cell stands for one event, and so does a 0 beside a PM, where the column counts failures.
    fn count(&mut self, row: Row, code: Code, import_log: &mut ImportLog) -> ReadResult<u32> {
        let counts = self.counts.as_mut().filter(|counts| !vocabulary::is_missing(row.cell(counts.column)));
        let count = counts.map_or(Ok(1), |counts| counts.count(row, 0, import_log))?;
        Ok(if code == Code::Pm { count.max(1) } else { count })
    }

    fn downtime(&mut self, row: Row, start: f64, import_log: &mut ImportLog) -> Option<f64> {
        let Some(column) = self.end_column else { return self.downtimes.as_mut()?.read(row, import_log) };
        let end = self.clock.end(row, column, import_log).transpose()?.ok();
        // An end with no time of day, on the day of the start, says nothing of how long it took.
        if end.is_some_and(|end| end < start && end == midnight(start) && self.clock.has_dates()) {
            return None;
        }
        noted_if_none(
            end.map(|end| end - start).filter(|&length| length >= 0.0),
            row,
            Reason::UnreadDowntime,
            import_log,
        )
    }
}

fn has_gaps(table: &Table, clock: &Clock, import_log: &mut ImportLog) -> ReadResult<bool> {
    let title = table.title(clock.column);
    match table.options.gaps {
        Some(true) if clock.has_dates() => Err(Obstacle::question(
            format!("{title} holds dates, which cannot be times since the previous event"),
            Remedy::Gaps,
        )),
        Some(chosen) => Ok(chosen),
        None if !clock.has_dates() && heading::topic(table.layout.name(clock.column)) == Some(Topic::Gap) => {
            import_log.assume(format!("{title} is read as times since the previous event"), Remedy::Ages);
            Ok(true)
        }
        None => Ok(false),
    }
}

/// Whether each unit's rows are together, but their times fall about as often as they rise.
fn is_jumbled(orders: &[Order], units: usize) -> bool {
    const FEWEST_FALLS: usize = 2;
    const SHARES_BY_CHANCE: std::ops::RangeInclusive<f64> = 0.25..=0.75;
    let pairs = orders.windows(2).filter(|pair| pair[0].unit == pair[1].unit);
    let (steps, falls) = (pairs.clone().count(), pairs.filter(|pair| pair[1].time < pair[0].time).count());
    let are_together = steps + units == orders.len();
    let share_falling = falls as f64 / steps as f64;
    are_together && falls >= FEWEST_FALLS && SHARES_BY_CHANCE.contains(&share_falling)
}
