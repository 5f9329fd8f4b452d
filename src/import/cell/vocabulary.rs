//! Everyday words of English and French records. A word is listed only if it means the same everywhere.

use super::date::DAY;
use super::text::{self, is_among};
use crate::import::Code;

const EVENTS: [(Code, &str); 4] = [
    (
        Code::Cm,
        "cm, mc, failure, failures, failed, fail, fault, breakdown, repair, corrective, corrective maintenance, \
        corrective repair, unplanned, unscheduled, panne, defaillance, defaillant, avarie, casse, correctif, \
        maintenance corrective, curatif, curative, maintenance curative, depannage, reparation",
    ),
    (
        Code::Pm,
        "pm, mp, preventive, preventative, preventive maintenance, preventative maintenance, planned maintenance, \
        scheduled maintenance, preventif, maintenance preventive, entretien preventif",
    ),
    (
        Code::End,
        "end, end of observation, end of study, censored, censor, censoring, right censored, suspended, \
        suspension, censure, censuree, fin, fin d observation, suspendu",
    ),
    (
        Code::Start,
        "start, start of observation, begin, commissioned, commissioning, debut, debut d observation, \
        mise en service",
    ),
];

/// Each unit, its seconds if it measures calendar time, and its spellings.
pub const TIME_UNITS: [(&str, Option<f64>, &str); 12] = [
    ("hours", Some(3600.0), "hours, hour, hrs, hr, h, fh, heures, heure"),
    ("days", Some(DAY), "days, day, d, jours, jour, j"),
    ("weeks", Some(7.0 * DAY), "weeks, week, semaines, semaine"),
    ("months", Some(365.25 / 12.0 * DAY), "months, month, mois"),
    ("years", Some(365.25 * DAY), "years, year, yrs, yr, ans, annees, annee"),
    ("minutes", Some(60.0), "minutes, min"),
    ("seconds", Some(1.0), "seconds, secondes, sec"),
    ("cycles", None, "cycles"),
    ("kilometres", None, "km, kms, kilometres, kilometers, kilometrage"),
    ("miles", None, "miles"),
    ("landings", None, "landings, atterrissages"),
    ("starts", None, "starts, demarrages"),
];

pub fn event(cell: &str) -> Option<Code> {
    EVENTS.iter().find(|(_, phrases)| is_among(cell, phrases)).map(|entry| entry.0)
}

/// The fate of a part that is not repaired. Its letters would be ambiguous in a log of events.
pub fn status(cell: &str) -> Option<Code> {
    const FAILED: &str = "f, broken, dead, hs, en panne";
    const RUNNING: &str = "s, c, running, still running, working, survived, alive, in service, ok, \
        en service, en marche, en fonctionnement";
    let fate = [(Code::Cm, FAILED), (Code::End, RUNNING)].into_iter().find(|entry| is_among(cell, entry.1));
    fate.map(|entry| entry.0).or_else(|| event(cell).filter(|&code| code != Code::Start))
}

pub fn yes_or_no(cell: &str) -> Option<bool> {
    match super::number::integer(cell) {
        Some(number) => [0, 1].contains(&number).then_some(number == 1),
        None if is_among(cell, "yes, y, true, x, oui, o, vrai") => Some(true),
        None => is_among(cell, "no, n, false, non, faux").then_some(false),
    }
}

pub fn time_unit(word: &str) -> Option<&'static str> {
    TIME_UNITS.iter().find(|(.., spellings)| is_among(word, spellings)).map(|entry| entry.0)
}

/// Empty, or what programs and people write for "no value".
pub fn is_missing(cell: &str) -> bool {
    const MARKS: [&str; 10] = ["", "-", "–", "?", "na", "n/a", "#n/a", "nan", "null", "n.a."];
    MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// The status of a work order in Maximo, in SAP (one of several words), or in plain language.
pub fn is_cancelled(status: &str) -> bool {
    const WORDS: [&str; 9] =
        ["can", "cancel", "cancelled", "canceled", "annule", "annulee", "annulé", "annulée", "dlfl"];
    // "Can" alone is Maximo's code; in a phrase it is a verb.
    let words = &WORDS[usize::from(status.contains(' '))..];
    status
        .split(' ')
        .any(|word| words.iter().any(|known| known.len() == word.len() && text::alike(word, known)))
}

/// The whole label of a row that sums up others.
pub fn is_total(cell: &str) -> bool {
    const LABELS: &str = "total, totals, grand total, subtotal, sum, average, mean, median, totaux, \
        total general, sous total, somme, moyenne";
    // Called on every row, so most cells must be turned down at a glance.
    cell.len() < 16 && !cell.bytes().any(|byte| byte.is_ascii_digit()) && is_among(cell, LABELS)
}

/// Such as "Pump 2 total", which could also be a name.
pub fn mentions_total(cell: &str) -> bool {
    cell.split([' ', ':']).any(is_total)
}
