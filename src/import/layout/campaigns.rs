//! A row per part with a column per year or campaign, unfolded to a row per look.
//!
//! A campaign is headed by its time, as in "2015", "Rating 2018", "2019-Q2" or "5000 h", or has a column for its
//! time beside that for its grade, as in "Date 1, Grade 1, Date 2, Grade 2".

use std::collections::HashSet;

use super::histories::Drift;
use super::table::Layout;
use super::tags;
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{self, date, grade, number, period, text, vocabulary};
use crate::import::grid::{Grid, Row};
use crate::import::import_log::ReadResult;
use crate::import::options::{DecimalMark, Options, Role, Shape, TableKind};

const SAMPLE: usize = 200;
const JOINERS: [char; 8] = [' ', '_', '-', '.', '(', ')', '@', ':'];

/// Where the unfolded table has the time of each look, and the name of its part.
pub const TIME_COLUMN: usize = 0;
pub const PART_COLUMN: usize = 1;

/// A column that belongs to one campaign.
struct Member<'a> {
    column: usize,
    /// What was recorded, such as "Rating". It may be empty.
    subject: &'a str,
    /// A time, or the campaign's number.
    campaign: String,
}

/// A year, a date, or an age with its unit.
pub fn is_time(text: &str) -> bool {
    period::start(text).is_some()
        || date::parse(text).is_some()
        || number::with_unit(text).is_some_and(|found| found.1.is_some())
}

/// The subject and the campaign.
fn split(header: &str) -> Option<(&str, String)> {
    const LONGEST: usize = 80;
    if header.len() > LONGEST {
        return None;
    }
    if is_time(header) || number::parse(header).is_some() {
        return Some(("", header.into()));
    }
    let halves = header.char_indices().skip(1).filter_map(|(position, letter)| {
        let (before, after) = header.split_at(position);
        let starts_number = letter.is_ascii_digit() && before.ends_with(char::is_alphabetic);
        (JOINERS.contains(&letter) || starts_number)
            .then(|| (before.trim_matches(JOINERS), after.trim_matches(JOINERS)))
    });
    let timed = (halves.clone().find(|(_, after)| is_time(after))).or_else(|| {
        halves.filter(|(before, _)| is_time(before)).last().map(|(before, after)| (after, before))
    });
    if let Some((subject, time)) = timed {
        return Some((subject, time.into()));
    }
    let stem = tags::stem(header);
    let figure = header[stem.len()..].trim_matches(JOINERS);
    match vocabulary::time_unit(stem) {
        _ if figure.is_empty() => None,
        Some(unit) => Some(("", format!("{figure} {unit}"))),
        None => Some((stem, figure.into())),
    }
}

/// Whether a row of names and times heads the rows below it, rather than being a record like them.
pub fn is_header(grid: &Grid, row: Row) -> bool {
    let is_part =
        |cell: &str| heading::topic(cell) == Some(Topic::Unit) || hint::rank(cell, Hint::Part).is_some();
    let names_part = row.filled().any(is_part) && !tags::is_numbered_header(row);
    let is_campaign = |cell: &str| is_time(cell) || names_part && number::parse(cell).is_some();
    let columns: Vec<usize> = (0..row.len()).filter(|&column| is_campaign(row.cell(column))).collect();
    let below = grid.rows_from(row.index() as usize + 1).take(SAMPLE);
    let cells = below.flat_map(|row| columns.iter().map(move |&column| row.cell(column)));
    let mut cells = cells.filter(|cell| !cell.is_empty()).peekable();
    let is_grade = |cell: &str| {
        const HIGHEST_SCORE: f64 = 1000.0;
        let is_large =
            grade::measure(cell).is_some_and(|score| score.under(DecimalMark::Point) > HIGHEST_SCORE);
        !is_time(cell) && !is_large
    };
    columns.len() >= 2
        && row.filled().all(|cell| is_campaign(cell) || !cell::is_value(cell))
        && cells.peek().is_some()
        && cells.all(is_grade)
}

fn names_condition(subject: &str) -> bool {
    heading::topic(subject) == Some(Topic::Mechanism)
        || [Hint::Condition, Hint::Score].into_iter().any(|hint| hint::rank(subject, hint).is_some())
}

fn names_time(subject: &str) -> bool {
    heading::topic(subject).is_some_and(|topic| topic.role() == Role::Time)
        || hint::rank(subject, Hint::LookTime).is_some()
}

/// The columns of the subjects that were recorded in two campaigns or more.
fn members(layout: &Layout) -> Vec<Member<'_>> {
    let Some(header) = layout.header.map(|header| layout.grid.row(header)) else { return Vec::new() };
    let member = |(column, cell)| split(cell).map(|(subject, campaign)| Member { column, subject, campaign });
    let mut members: Vec<Member> = header.cells().enumerate().filter_map(member).collect();
    let subjects: Vec<&str> = members.iter().map(|member| member.subject).collect();
    members.retain(|member| subjects.iter().filter(|other| text::alike(other, member.subject)).count() > 1);
    if !members.iter().any(|member| names_time(member.subject)) {
        let is_age = |member: &Member| member.subject.is_empty() && !tags::is_numbered_header(header);
        members.retain(|member| is_time(&member.campaign) || is_age(member));
    }
    members
}

fn holds_grades(layout: &Layout, members: &[Member], subject: &str) -> bool {
    let own = || members.iter().filter(|member| text::alike(member.subject, subject));
    let rows = layout.grid.rows_from(layout.first_row()).take(SAMPLE);
    let cells = |row| own().map(move |member| Row::cell(row, member.column));
    let has_times = layout.columns.iter().any(|column| names_time(&column.name));
    let is_plain = own().all(|member| is_time(&member.campaign) || subject.is_empty()) && !has_times;
    let is_counted = vocabulary::mentions_failure(subject) || hint::rank(subject, Hint::Cost).is_some();
    names_condition(subject)
        || rows.clone().flat_map(cells).any(grade::is_condition_word)
        || is_plain && !is_counted && Drift::of(rows.map(cells)).leans()
}

fn part_column(layout: &Layout, others: &[usize], options: &Options) -> Option<usize> {
    let chosen = options.columns.iter().filter(|entry| *entry.1 == Role::Unit);
    let find = |test: &dyn Fn(usize) -> bool| others.iter().copied().find(|&column| test(column));
    let is_key = |column: usize| {
        let mut seen = HashSet::new();
        layout.grid.rows_from(layout.first_row()).take(SAMPLE).all(|row| seen.insert(row.cell(column)))
    };
    let is_named = |column: usize| {
        let name = layout.name(column);
        heading::topic(name) == Some(Topic::Unit) || hint::rank(name, Hint::Part).is_some()
    };
    (chosen.filter_map(|(name, _)| layout.named(name)).next())
        .or_else(|| find(&|column| is_named(column) && is_key(column)))
        .or_else(|| {
            find(&|column| {
                column == 0 && is_key(column) && hint::rank(layout.name(column), Hint::Built).is_none()
            })
        })
}

/// Each text once, in order.
fn distinct<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut found: Vec<&str> = Vec::new();
    for text in texts {
        if !found.iter().any(|known| text::alike(known, text)) {
            found.push(text);
        }
    }
    found
}

/// `None` for any other table. The header keeps its position.
pub fn unfold(layout: &Layout, shape: Option<Shape>, options: &Options) -> ReadResult<Option<Grid>> {
    let is_given = options.kind == Some(TableKind::Inspections);
    let has_events = layout.columns.iter().any(|column| heading::topic(&column.name) == Some(Topic::Event));
    let is_open = options.kind.is_none() && layout.name.is_none() && !has_events;
    if !(is_given || is_open) || shape.is_some_and(|shape| shape != Shape::Wide) {
        return Ok(None);
    }
    let members = members(layout);
    let (clocks, subjects): (Vec<&str>, Vec<&str>) = distinct(members.iter().map(|member| member.subject))
        .into_iter()
        .partition(|subject| names_time(subject));
    if !subjects.iter().any(|subject| is_given || holds_grades(layout, &members, subject)) {
        return Ok(None);
    }
    let campaigns = distinct(members.iter().map(|member| member.campaign.as_str()));
    let column_of = |subject: &str, campaign: &str| {
        let is_it = |member: &&Member| {
            text::alike(member.subject, subject) && text::alike(&member.campaign, campaign)
        };
        members.iter().find(is_it).map(|member| member.column)
    };
    let looks: Vec<Look> = (campaigns.iter())
        .map(|&campaign| Look {
            campaign,
            time: clocks.first().and_then(|clock| column_of(clock, campaign)),
            grades: subjects.iter().map(|subject| column_of(subject, campaign)).collect(),
        })
        .collect();
    let mut others: Vec<usize> = (0..layout.columns.len())
        .filter(|&column| members.iter().all(|member| member.column != column))
        .collect();
    let part = part_column(layout, &others, options);
    others.retain(|&column| Some(column) != part);

    let is_dated = period::start(campaigns[0]).is_some() || date::parse(campaigns[0]).is_some();
    let time_name = clocks.first().copied().unwrap_or(if is_dated { "date" } else { "age" });
    let names = [time_name, part.map_or("part", |column| layout.name(column))]
        .into_iter()
        .chain(subjects.iter().map(|&subject| if subject.is_empty() { "grade" } else { subject }))
        .chain(others.iter().map(|&column| layout.name(column)));
    write_rows(layout, names, &looks, part, &others).map(Some)
}

/// Where a row has the cells of one campaign.
struct Look<'a> {
    campaign: &'a str,
    time: Option<usize>,
    /// One for each subject.
    grades: Vec<Option<usize>>,
}

fn write_rows<'a>(
    layout: &Layout,
    names: impl Iterator<Item = &'a str>,
    looks: &[Look],
    part: Option<usize>,
    others: &[usize],
) -> ReadResult<Grid> {
    let header = layout.grid.row(layout.header.unwrap_or(0));
    let mut grid = layout.grid.blank();
    for above in layout.grid.rows_from(0).take(header.index() as usize) {
        grid.push_row(above.number(), above.filled().take(1))?;
    }
    grid.push_row(header.number(), names)?;
    for row in layout.grid.rows_from(layout.first_row()) {
        let cell = |column: Option<usize>| column.map_or("", |column| row.cell(column));
        let numbered = format!("row {}", row.number());
        let name = part.map_or(numbered.as_str(), |column| row.cell(column));
        let is_blank =
            |look: &Look| look.grades.iter().chain([&look.time]).all(|&column| cell(column).is_empty());
        let is_lone_text = row.filled().nth(1).is_none() && looks.iter().all(is_blank);
        if is_lone_text
            || header.filled().eq(row.filled())
            || row.filled().next().is_some_and(vocabulary::is_total)
        {
            // Left for the row filter to report.
            grid.push_row(row.number(), [""].into_iter().chain(row.filled().take(1)))?;
            continue;
        }
        for look in looks.iter().filter(|look| look.time.is_none() || !is_blank(look)) {
            let time = look.time.map_or(look.campaign, |column| row.cell(column));
            let grades = look.grades.iter().map(|&column| cell(column));
            let described = others.iter().map(|&column| row.cell(column));
            grid.push_row(row.number(), [time, name].into_iter().chain(grades).chain(described))?;
        }
    }
    Ok(grid)
}
