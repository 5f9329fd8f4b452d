//! Everyday words of records in English, French, Spanish, Portuguese, German and Italian. A word is listed only
//! if it means the same everywhere.

use super::date::DAY;
use super::text::{self, is_among};
use crate::import::Code;

const EVENTS: [(Code, &str); 4] = [
    (
        Code::Cm,
        "cm, mc, failure, failures, failed, fail, fault, breakdown, repair, corrective, corrective maintenance, \
        corrective repair, unplanned, unscheduled, panne, defaillance, defaillant, avarie, casse, correctif, \
        maintenance corrective, curatif, curative, maintenance curative, depannage, reparation, \
        correctivo, correctiva, mantenimiento correctivo, averia, falla, fallo, reparacion, \
        corretivo, corretiva, manutencao corretiva, falha, avaria, quebra, reparo, \
        storung, ausfall, reparatur, instandsetzung, korrektiv, ungeplant, \
        correttivo, correttiva, manutenzione correttiva, guasto, a guasto, riparazione",
    ),
    (
        Code::Pm,
        "pm, mp, preventive, preventative, preventive maintenance, preventative maintenance, planned maintenance, \
        scheduled maintenance, preventif, maintenance preventive, entretien preventif, \
        preventivo, preventiva, mantenimiento preventivo, manutencao preventiva, manutenzione preventiva, \
        manutenzione programmata, wartung, praventiv, vorbeugend, vorbeugende instandhaltung",
    ),
    (
        Code::End,
        "end, end of observation, end of study, censored, censor, censoring, right censored, suspended, \
        suspension, censure, censuree, fin, fin d observation, suspendu, censurado, fim, ende, zensiert, censurato",
    ),
    (
        Code::Start,
        "start, start of observation, begin, commissioned, commissioning, debut, debut d observation, \
        mise en service, inicio, puesta en servicio, beginn, inbetriebnahme, inizio, messa in servizio",
    ),
];

/// Each unit, its seconds if it measures calendar time, and its spellings.
pub const TIME_UNITS: [(&str, Option<f64>, &str); 12] = [
    ("hours", Some(3600.0), "hours, hour, hrs, hr, h, fh, heures, heure, horas, stunden, std, ore"),
    ("days", Some(DAY), "days, day, d, jours, jour, j, dias, tage, giorni"),
    ("weeks", Some(7.0 * DAY), "weeks, week, semaines, semaine, semanas, wochen, settimane"),
    ("months", Some(365.25 / 12.0 * DAY), "months, month, mois, meses, monate, mesi"),
    ("years", Some(365.25 * DAY), "years, year, yrs, yr, ans, annees, annee, anos, jahre, anni"),
    ("minutes", Some(60.0), "minutes, min, mins, minutos, minuten, minuti"),
    ("seconds", Some(1.0), "seconds, secondes, sec"),
    ("cycles", None, "cycles, ciclos, zyklen, cicli"),
    (
        "kilometres",
        None,
        "km, kms, kilometres, kilometers, kilometrage, kilometraje, quilometragem, kilometerstand, chilometri",
    ),
    ("miles", None, "miles"),
    ("landings", None, "landings, atterrissages"),
    ("starts", None, "starts, demarrages"),
];

pub fn event(cell: &str) -> Option<Code> {
    EVENTS.iter().find(|(_, phrases)| is_among(cell, phrases)).map(|entry| entry.0)
}

/// A start of observation that is also the start of the unit's life.
pub fn is_commissioning(cell: &str) -> bool {
    is_among(
        cell,
        "commissioned, commissioning, mise en service, puesta en servicio, inbetriebnahme, messa in servizio",
    )
}

/// The fate of a part that is not repaired. Its letters would be ambiguous in a log of events.
pub fn status(cell: &str) -> Option<Code> {
    const FAILED: &str =
        "f, broken, dead, hs, en panne, fractured, rompu, ausgefallen, defekt, averiado, fallado, falhou";
    const RUNNING: &str = "s, c, running, still running, working, survived, alive, in service, ok, \
        en service, en marche, en fonctionnement, still in service, in operation, not failed, unfailed, \
        no failure, survivor, runout, intact, survivant, non defaillant, in betrieb, intakt, nicht ausgefallen, \
        durchlaufer, en servicio, funcionando, suspendido, em servico, suspenso, in servizio, sospeso";
    let fate = [(Code::Cm, FAILED), (Code::End, RUNNING)].into_iter().find(|entry| is_among(cell, entry.1));
    fate.map(|entry| entry.0).or_else(|| event(cell).filter(|&code| code != Code::Start))
}

pub fn yes_or_no(cell: &str) -> Option<bool> {
    match super::number::integer(cell) {
        Some(number) => [0, 1].contains(&number).then_some(number == 1),
        None if is_among(cell, "yes, y, true, x, oui, o, vrai, ja, wahr, si, sim") => Some(true),
        None => is_among(cell, "no, n, false, non, faux, nein, falsch, nao").then_some(false),
    }
}

/// Whether the cell could say if a part has failed.
pub fn is_fate(cell: &str) -> bool {
    status(cell).is_some() || yes_or_no(cell).is_some()
}

pub fn time_unit(word: &str) -> Option<&'static str> {
    TIME_UNITS.iter().find(|(.., spellings)| is_among(word, spellings)).map(|entry| entry.0)
}

/// Of a unit as [`time_unit`] names it, if it measures calendar time.
pub fn seconds_in(unit: &str) -> Option<f64> {
    TIME_UNITS.iter().find(|entry| entry.0 == unit)?.1
}

/// How many of the second unit make one of the first, if they measure the same thing.
pub fn conversion(from: &str, to: &str) -> Option<f64> {
    const KILOMETRES_IN_A_MILE: f64 = 1.609_344;
    match (from, to) {
        _ if from == to => Some(1.0),
        ("miles", "kilometres") => Some(KILOMETRES_IN_A_MILE),
        ("kilometres", "miles") => Some(1.0 / KILOMETRES_IN_A_MILE),
        _ => Some(seconds_in(from)? / seconds_in(to)?),
    }
}

/// Whether a header or the name of a table speaks of things going wrong.
pub fn mentions_failure(name: &str) -> bool {
    const WORDS: &str = "incident, incidents, break, breaks, breakdowns, faults, repairs, alarm, alarms, down, \
        downtime, outage, outages, stoppage, stoppages, malfunct, malfunction, defect, defects, leak, leaks, pannes, \
        defaillances, arret, arrets, averias, fallas, fallos, parada, paradas, falhas, avarias, storungen, \
        ausfalle, guasti, fermo, fermi, faildate";
    text::words(name).iter().any(|word| event(word) == Some(Code::Cm) || is_among(word, WORDS))
}

/// Whether the name of a table speaks of planned work.
pub fn mentions_maintenance(name: &str) -> bool {
    const WORDS: &str = "maintenance, maint, pms, planned, scheduled, service, services, servicing, overhauls, \
        entretien, entretiens, mantenimiento, manutencao, manutenzione, manutenzioni, wartungen";
    text::words(name).iter().any(|word| event(word) == Some(Code::Pm) || is_among(word, WORDS))
}

/// Whether the name of a table speaks of a list of units.
pub fn mentions_register(name: &str) -> bool {
    const WORDS: &str = "register, equipment, assets, fleet, machines, units, vehicles, inventory, master, parc, \
        equipements, equipos, activos, equipamentos, ativos, anlagen, maschinen, macchine, impianti";
    text::words(name).iter().any(|word| is_among(word, WORDS))
}

/// What people write for "nobody knows".
pub fn is_unknown(cell: &str) -> bool {
    const WORDS: [&str; 8] = [
        "unknown",
        "unspecified",
        "tbd",
        "inconnu",
        "desconocido",
        "desconhecido",
        "unbekannt",
        "sconosciuto",
    ];
    WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// What a spreadsheet shows where a formula went wrong.
pub fn is_error(cell: &str) -> bool {
    const ERRORS: &str = "n a, na, nv, nd, ref, value, name, div 0, num, null, spill, calc, data, valeur, nom, wert, bezug, valor";
    cell.starts_with('#') && is_among(cell, ERRORS)
}

/// Empty, or what programs and people write for "no value".
pub fn is_missing(cell: &str) -> bool {
    const MARKS: [&str; 9] = ["", "-", "–", "?", "na", "n/a", "nan", "null", "n.a."];
    MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark)) || is_error(cell)
}

/// The status of a work order in Maximo, in SAP (one of several words), or in plain language.
pub fn is_cancelled(status: &str) -> bool {
    const WORDS: [&str; 16] = [
        "can",
        "cancel",
        "cancelled",
        "canceled",
        "annule",
        "annulee",
        "annulé",
        "annulée",
        "dlfl",
        "cancelado",
        "cancelada",
        "anulado",
        "anulada",
        "storniert",
        "annullato",
        "annullata",
    ];
    // "Can" alone is Maximo's code; in a phrase it is a verb.
    let words = &WORDS[usize::from(status.contains(' '))..];
    status
        .split(' ')
        .any(|word| words.iter().any(|known| known.len() == word.len() && text::alike(word, known)))
}

/// The status of a work order that was carried out.
pub fn is_done(status: &str) -> bool {
    const WORDS: &str = "close, closed, comp, complete, completed, done, teco, clsd, cloture, termine, cerrado, \
        cerrada, concluido, concluida, abgeschlossen, erledigt, chiuso, completato";
    status.split(' ').any(|word| is_among(word, WORDS))
}

/// The whole label of a row that sums up others.
pub fn is_total(cell: &str) -> bool {
    const LABELS: &str = "total, totals, grand total, subtotal, sum, average, mean, median, totaux, \
        total general, sous total, somme, moyenne, gesamt, summe, totale";
    // Called on every row, so most cells must be turned down at a glance.
    cell.len() < 16 && !cell.bytes().any(|byte| byte.is_ascii_digit()) && is_among(cell, LABELS)
}

/// Such as "Pump 2 total", which could also be a name.
pub fn mentions_total(cell: &str) -> bool {
    cell.split([' ', ':']).any(is_total)
}
