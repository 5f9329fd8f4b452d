//! What each value of the event or status column means. A code whose meaning varies is never guessed.

use super::Table;
use super::names::Names;
use crate::import::account::{Account, CodeUse, Obstacle, Outcome, Reason, Remedy, quoted};
use crate::import::cell::heading::{self, Topic};
use crate::import::cell::{number, text, vocabulary};
use crate::import::options::{Code, Kind, Role};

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

/// Sets the code of every line that is kept.
pub fn apply(table: &mut Table, account: &mut Account) -> Outcome<()> {
    let kind = table.layout.kind;
    let role = if kind == Kind::Events { Role::Event } else { Role::Status };
    let Some(column) = table.column(role) else {
        without_column(table, account);
        return Ok(());
    };
    let mut values = Names::new(false);
    let (mut positions, mut first_rows) = (Vec::with_capacity(table.lines.len()), Vec::new());
    for (_, row) in table.kept() {
        let position = values.position(row.cell(column)) as usize;
        if position == MOST_CODES {
            let text =
                format!("{} has over {MOST_CODES} different values, too many for codes", table.title(column));
            account.codes.clear();
            return Err(Obstacle::question(text, Remedy::Column(role)));
        }
        if position == first_rows.len() {
            first_rows.push(row.number());
            account.codes.push(CodeUse { value: row.cell(column).into(), rows: 0, code: None });
        }
        account.codes[position].rows += 1;
        positions.push(position as u8);
    }

    let convention = convention(table, column, &values.spellings);
    // Beside a T, an F is "false" rather than "failed".
    let has_letter_flags = values.spellings.iter().any(|value| value.eq_ignore_ascii_case("t"));
    let everyday =
        |value: &str| everyday_meaning(kind, value).filter(|_| !has_letter_flags || value.len() != 1);
    let mut is_assumed = false;
    for used in &mut account.codes {
        let is_same =
            |value: &str| text::alike(value.trim(), &used.value) || is_same_integer(value, &used.value);
        let chosen = table.options.codes.iter().find(|(value, _)| is_same(value));
        let chosen = table.options.codes.get(&used.value).or(chosen.map(|entry| entry.1)).copied();
        let conventional = convention.meaning(&used.value);
        is_assumed |= chosen.is_none() && conventional.is_some();
        used.code = chosen.or(conventional).or_else(|| everyday(&used.value));
    }
    ask_for_unknown(table, column, &account.codes, &first_rows)?;
    match convention {
        Convention::Vam if is_assumed => {
            account.assume("as in R's VAM, -1 is CM, 1 is PM and 0 is END", Remedy::Codes)
        }
        Convention::Flag(Code::End, _) if is_assumed => {
            account.assume(format!("1 or yes in {} means still running", table.title(column)), Remedy::Codes);
        }
        _ => {}
    }

    let grid = &table.layout.grid;
    for (line, position) in table.lines.iter_mut().filter(|line| line.code != Code::Skip).zip(positions) {
        line.code = account.codes[usize::from(position)].code.unwrap_or(Code::Skip);
        if line.code == Code::Skip {
            account.note(grid.row(line.index), Reason::SkippedCode);
        }
    }
    Ok(())
}

/// "1" and "1.0", but not "01", which is a code of its own.
fn is_same_integer(one: &str, other: &str) -> bool {
    [one, other].iter().any(|value| value.contains(['.', ',']))
        && number::integer(one).is_some_and(|one| Some(one) == number::integer(other))
}

fn without_column(table: &mut Table, account: &mut Account) {
    let kind = table.layout.kind;
    let chosen =
        table.options.codes.get("").copied().filter(|&code| kind == Kind::Events && code != Code::Skip);
    if kind == Kind::Events && chosen.is_none() {
        account.assume(
            "with no column of events, every row is taken to be a failure",
            Remedy::Column(Role::Event),
        );
    }
    let code = chosen.unwrap_or(if kind == Kind::Inspections { Code::End } else { Code::Cm });
    table.lines.iter_mut().filter(|line| line.code != Code::Skip).for_each(|line| line.code = code);
}

fn convention(table: &Table, column: usize, values: &[&str]) -> Convention {
    let name = |role| table.column(role).map(|column| table.layout.name(column));
    let integers = values.iter().map(|value| number::integer(value));
    if table.layout.kind == Kind::Events {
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
        _ => Convention::None,
    }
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

fn everyday_meaning(kind: Kind, value: &str) -> Option<Code> {
    match kind {
        Kind::Events => vocabulary::event(value),
        Kind::Inspections if vocabulary::is_missing(value) => Some(Code::End),
        // A letter could as well be short for "false" as for "failed".
        Kind::Inspections => vocabulary::status(value).filter(|_| value.len() > 1),
        Kind::Lifetimes => vocabulary::status(value),
    }
}

fn ask_for_unknown(table: &Table, column: usize, codes: &[CodeUse], first_rows: &[u32]) -> Outcome<()> {
    let unknown = codes.iter().zip(first_rows).filter(|(used, _)| used.code.is_none());
    let Some((_, &row)) = unknown.clone().next() else { return Ok(()) };
    let mut shown: Vec<String> = (unknown.clone().take(12))
        .map(|(used, row)| match used.value.as_str() {
            "" if table.layout.is_unfolded => format!("a time with no code, \"\" (row {row})"),
            "" => format!("an empty cell, \"\" (row {row})"),
            value => format!("{} (row {row})", quoted(value)),
        })
        .collect();
    shown.extend(unknown.count().checked_sub(13).map(|more| format!("{} more", more + 1)));
    let text = format!(
        "the meaning of {} in {} is not known, and codes are never guessed",
        shown.join(", "),
        table.title(column)
    );
    Err(Obstacle { row: Some(row), ..Obstacle::question(text, Remedy::Codes) })
}
