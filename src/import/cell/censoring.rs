//! How tables of lifetimes say that an age is not that of a failure.

use super::text::{self, is_among};
use super::vocabulary;
use crate::import::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Censoring {
    Exact,
    /// Failed before that age.
    Left,
    Interval,
    /// Still running at that age.
    Right,
}

const WORDS: [(Censoring, &str); 4] = [
    (
        Censoring::Exact,
        "exact, exact failure, uncensored, not censored, observed, exacte, non censure, exakt, unzensiert, exacto",
    ),
    (
        Censoring::Left,
        "left, left censored, left censoring, lc, gauche, a gauche, censure a gauche, links, linkszensiert, izquierda",
    ),
    (
        Censoring::Interval,
        "interval, interval censored, interval censoring, ic, intervalle, par intervalle, censure par intervalle, intervall, intervallzensiert, intervalo",
    ),
    (
        Censoring::Right,
        "right, right censored, right censoring, rc, droite, a droite, censure a droite, rechts, rechtszensiert, derecha",
    ),
];

impl Censoring {
    pub fn named(cell: &str) -> Option<Self> {
        WORDS.iter().find(|(_, words)| is_among(cell, words)).map(|entry| entry.0)
    }

    pub fn code(self) -> Code {
        if self == Self::Right { Code::End } else { Code::Cm }
    }
}

/// An age without the mark of "1200+", ">1200" or "<50", and what that mark says.
pub fn split_mark(cell: &str) -> (&str, Option<Censoring>) {
    let right =
        cell.strip_suffix(['+', '*']).or(cell.strip_prefix(['>', '≥'])).map(|age| (age, Censoring::Right));
    let marked = right.or(cell.strip_prefix(['<', '≤']).map(|age| (age, Censoring::Left)));
    match marked.map(|(age, mark)| (age.trim_start_matches('=').trim(), mark)) {
        Some((age, mark)) if super::is_value(age) => (age, Some(mark)),
        _ => (cell, None),
    }
}

/// No age or date, as at the open end of an interval. A spreadsheet's error is a fault instead.
pub fn is_open(cell: &str) -> bool {
    if cell.starts_with(|letter: char| letter.is_ascii_digit()) {
        return false;
    }
    vocabulary::is_missing(cell) && !vocabulary::is_error(cell)
        || ["*", ".", "∞", "+∞"].contains(&cell)
        || is_among(cell, "inf, infinity, infini")
        || says_running(cell)
}

/// What a column of causes says of a part that has none.
pub fn says_running(cell: &str) -> bool {
    const WORDS: &str = "none, no, aucun, aucune, keine, kein, ninguno, nenhum, nessuno";
    cell.len() > 1 && (vocabulary::status(cell).is_some_and(|code| code != Code::Cm) || is_among(cell, WORDS))
}

/// Whether a cause may be a reason to take out a part that had not failed.
pub fn may_be_removal(cell: &str) -> bool {
    const STEMS: [&str; 24] = [
        "suspen",
        "censo",
        "censu",
        "zensi",
        "surviv",
        "running",
        "remov",
        "retir",
        "replac",
        "upgrad",
        "overhaul",
        "prevent",
        "precaution",
        "opportun",
        "campaign",
        "recall",
        "modif",
        "sold",
        "scrap",
        "withdraw",
        "unfail",
        "depos",
        "planif",
        "geplant",
    ];
    vocabulary::mentions_maintenance(cell)
        || is_among(cell, "s, c, nff, no fault found, end of test, test end, test ended")
        || text::words(cell).iter().any(|word| STEMS.iter().any(|stem| word.starts_with(stem)))
}
