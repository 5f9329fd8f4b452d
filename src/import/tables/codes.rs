//! What each value of the event or status column means. A code whose meaning varies is never guessed.

use super::names::Names;
use super::patterns::Patterns;
use super::{Fate, Table, causes, row_filter};
use crate::import::cell::censoring::Censoring;
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::{number, text, vocabulary};
use crate::import::import_log::{CodeUse, ImportLog, Obstacle, Reason, Remedy, first_few, quoted};
use crate::import::options::{Code, Meaning, Purpose, Role, TableKind};

/// More different values than this are descriptions, not codes.
const MOST_CODES: usize = 200;

/// What a table's own layout says about codes that mean nothing by themselves.
#[derive(Clone, Copy, PartialEq)]
enum Convention {
    None,
    /// R's VAM: -1 is CM, 0 is the end, and 1 and above are types of PM.
    Vam,
    /// The code of 1 or yes, then that of 0 or no.
    Flag(Code, Code),
}

/// Sets the code of every line that is kept, or its fate.
pub fn apply(table: &mut Table, import_log: &mut ImportLog) {
    let role = if table.layout.kind == TableKind::Events { Role::Event } else { Role::Status };
    match table.column(role).or(causes::column(table)) {
        Some(column) => from_column(table, column, role, import_log),
        None => without_column(table),
    }
    row_filter::select(table, import_log);
}

fn from_column(table: &mut Table, column: usize, role: Role, import_log: &mut ImportLog) {
    let Some(mut uses) = tally(table, column, import_log.codes.len()) else {
        let text =
            format!("{} has over {MOST_CODES} different values, too many for codes", table.title(column));
        import_log.ask(Obstacle::question(text, Remedy::Column(role)));
        return table.lines.iter_mut().for_each(|line| line.value = None);
    };
    let values: Vec<&str> = uses.iter().map(|used| used.value.as_str()).collect();
    let convention = convention(table, column, &values);
    let patterns = import_log.or_ask(Patterns::new(table.options, &values)).unwrap_or_default();
    // Beside a T, an F is "false" rather than "failed", and among causes a letter is one of them.
    let has_own_letters =
        causes::column(table) == Some(column) || values.iter().any(|value| value.eq_ignore_ascii_case("t"));
    let mut is_assumed = false;
    for used in &mut uses {
        let value = used.value.as_str();
        let everyday = everyday_meaning(table, value).filter(|_| !has_own_letters || value.len() != 1);
        let chosen = chosen_meaning(table, value).or_else(|| patterns.meaning(value, everyday.as_ref()));
        let conventional = convention.meaning(value).map(Meaning::from);
        is_assumed |= chosen.is_none() && conventional.is_some();
        if let Some(Meaning { code, pm_kind }) = chosen.or(conventional).or(everyday) {
            (used.code, used.pm_kind) = (Some(code), pm_kind);
        }
    }
    match convention {
        Convention::Vam if is_assumed => {
            import_log.assume("as in R's VAM, -1 is CM, 1 is PM and 0 is END", Remedy::Codes);
        }
        Convention::Flag(Code::End, _) if is_assumed => {
            import_log
                .assume(format!("1 or yes in {} means still running", table.title(column)), Remedy::Codes);
        }
        _ => {}
    }
    if causes::column(table) == Some(column) {
        causes::settle(table, column, &mut uses, import_log);
    }
    if table.layout.kind == TableKind::Lifetimes {
        causes::settle_blank(table, column, &mut uses);
    }
    ask_for_unknown(table, column, &mut uses, import_log);
    import_log.codes.extend(uses);

    let layout = table.layout;
    for line in &mut table.lines {
        let Some(value) = line.value else { continue };
        match import_log.codes[usize::from(value)].code {
            None => (line.code, line.fate) = (Code::End, Fate::Undecided),
            Some(Code::Skip) => {
                line.fate = Fate::SkippedCode;
                import_log.note(layout.grid.row(line.index).place(), Reason::SkippedCode);
            }
            Some(code) => line.code = code,
        }
    }
}

/// Gives each line the position of its value, counted from `first`. `None` if there are too many values.
fn tally(table: &mut Table, column: usize, first: usize) -> Option<Vec<CodeUse>> {
    let (mut values, mut uses) = (Names::new(false), Vec::new());
    for line in table.lines.iter_mut().filter(|line| line.fate == Fate::Kept) {
        let row = table.layout.grid.row(line.index);
        let position = values.position(row.cell(column)) as usize;
        line.value = Some((first + position).try_into().ok().filter(|_| position < MOST_CODES)?);
        if position == uses.len() {
            uses.push(CodeUse {
                value: row.cell(column).into(),
                rows: 0,
                code: None,
                pm_kind: None,
                examples: Vec::new(),
            });
        }
        let used = &mut uses[position];
        used.rows += 1;
        used.examples.extend(used.rows.is_power_of_two().then(|| row.place()));
    }
    Some(uses)
}

fn chosen_meaning(table: &Table, value: &str) -> Option<Meaning> {
    let codes = &table.options.codes;
    let is_same = |other: &str| text::alike(other.trim(), value) || is_same_integer(other, value);
    let (key, &code) = codes.get_key_value(value).or(codes.iter().find(|entry| is_same(entry.0)))?;
    Some(Meaning { code, pm_kind: table.options.pm_kinds.get(key).filter(|_| code == Code::Pm).cloned() })
}

/// "1" and "1.0", but not "01", which is a code of its own.
fn is_same_integer(one: &str, other: &str) -> bool {
    [one, other].iter().any(|value| value.contains(['.', ',']))
        && number::integer(one).is_some_and(|one| Some(one) == number::integer(other))
}

fn without_column(table: &mut Table) {
    let code = match table.layout.kind {
        TableKind::Events => table.layout.implied_code,
        TableKind::Inspections => Some(Code::End),
        TableKind::Lifetimes | TableKind::Totals => Some(Code::Cm),
    };
    for line in table.lines.iter_mut().filter(|line| line.fate == Fate::Kept) {
        match code {
            Some(code) => line.code = code,
            None => line.fate = Fate::Undecided,
        }
    }
}

fn convention(table: &Table, column: usize, values: &[&str]) -> Convention {
    let name = |role| table.column(role).map(|column| table.layout.name(column));
    let integers = values.iter().map(|value| number::integer(value));
    if table.layout.kind == TableKind::Events {
        let names = [(Role::Unit, "system"), (Role::Time, "time"), (Role::Event, "type")];
        let is_vam =
            names.iter().all(|&(role, wanted)| name(role).is_none_or(|name| text::alike(name, wanted)))
                && integers.clone().any(|value| value == Some(-1));
        return if is_vam { Convention::Vam } else { Convention::None };
    }
    // With 1 and 2, as R's survival also takes, it is 2 that means failed.
    if integers.flatten().any(|value| !(0..=1).contains(&value)) {
        return Convention::None;
    }
    match heading::topic(table.layout.name(column)) {
        Some(Topic::Status | Topic::Failed) => Convention::Flag(Code::Cm, Code::End),
        Some(Topic::Censored) => Convention::Flag(Code::End, Code::Cm),
        None if table.column(Role::Status) == Some(column) && says_failed(table.layout.name(column)) => {
            Convention::Flag(Code::Cm, Code::End)
        }
        _ => Convention::None,
    }
}

/// Such as "Found failed", but not "Found OK" or "Not failed".
fn says_failed(header: &str) -> bool {
    let is_opposite = |word: &String| {
        text::is_among(word, "not, non, no, nicht, never, unfailed, ok, good, sound, working, intact")
    };
    hint::rank(header, Hint::Failed).is_some() && !text::words(header).iter().any(is_opposite)
}

impl Convention {
    fn meaning(self, value: &str) -> Option<Code> {
        match self {
            Self::None => None,
            Self::Vam => match number::integer(value)? {
                -1 => Some(Code::Cm),
                0 => Some(Code::End),
                other => (other > 0).then_some(Code::Pm),
            },
            Self::Flag(yes, no) => vocabulary::yes_or_no(value).map(|flag| if flag { yes } else { no }),
        }
    }
}

fn everyday_meaning(table: &Table, value: &str) -> Option<Meaning> {
    let code = match table.layout.kind {
        TableKind::Events => return event_meaning(table.layout.purpose, value),
        TableKind::Inspections if vocabulary::is_missing(value) => Some(Code::End),
        // A letter could as well be short for "false" as for "failed".
        TableKind::Inspections => vocabulary::status(value).filter(|_| value.len() > 1),
        TableKind::Lifetimes if table.column(Role::Status).is_some() => {
            vocabulary::status(value).or(Censoring::named(value).map(Censoring::code))
        }
        TableKind::Lifetimes | TableKind::Totals => vocabulary::status(value),
    };
    code.map(Meaning::from)
}

fn event_meaning(purpose: Purpose, value: &str) -> Option<Meaning> {
    let of_kind = value.parse::<Meaning>().ok().filter(|meaning| meaning.pm_kind.is_some());
    let worded = of_kind.or(vocabulary::event(value).map(Meaning::from));
    match (purpose, worded.as_ref().map(|meaning| meaning.code)) {
        (_, Some(Code::Start | Code::End)) | (Purpose::Pm, Some(Code::Pm)) => worded,
        // In a table of PM, the values are its kinds.
        (Purpose::Pm, _) => {
            Some(Meaning { code: Code::Pm, pm_kind: (!vocabulary::is_missing(value)).then(|| value.into()) })
        }
        (Purpose::Failures, _) => Some(Code::Cm.into()),
        _ => worded,
    }
}

fn ask_for_unknown(table: &Table, column: usize, uses: &mut [CodeUse], import_log: &mut ImportLog) {
    const MOST_NAMED: usize = 20;
    let mut unknown: Vec<&mut CodeUse> = uses.iter_mut().filter(|used| used.code.is_none()).collect();
    let described = |used: &&mut CodeUse| {
        let value = match used.value.as_str() {
            "" if table.layout.is_unfolded => "a time with no code, \"\"".into(),
            "" => "an empty cell, \"\"".into(),
            value => quoted(value),
        };
        match (used.rows, table.row(used.examples[0].index).number()) {
            (1, first) => format!("{value} (row {first})"),
            (rows, first) => format!("{value} ({rows} rows, from row {first})"),
        }
    };
    let text = format!(
        "the meaning of {} in {} is not known, and codes are never guessed",
        first_few(unknown.iter().map(described), MOST_NAMED),
        table.title(column)
    );
    let question =
        Obstacle::question(text, Remedy::Codes).citing(unknown.iter().map(|used| used.examples[0]));
    match &mut unknown[..] {
        [] => {}
        [bare] if bare.value.is_empty() && table.layout.is_unfolded => {
            bare.code = Some(Code::Cm);
            let question =
                Obstacle::question("there are times with no code", Remedy::Codes).citing([bare.examples[0]]);
            import_log.ask(question.proposing(Some("each is a failure")));
        }
        _ => import_log.ask(question),
    }
}
