//! What a column's header says it holds, in six languages, and in SAP's and Maximo's exports.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::{text, vocabulary};
use crate::import::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Unit,
    Age,
    Gap,
    /// A life in a table of lifetimes, but the length of the repair in a log.
    Duration,
    Date,
    InService,
    Event,
    /// The type of the event, or of the equipment.
    Type,
    /// Of a part, where 1 means failed, or of a work order.
    Status,
    /// Yes means failed.
    Failed,
    /// Yes means still running.
    Censored,
    /// Failed or still running, in a code that differs between tools.
    Indicator,
    Count,
    Mechanism,
}

/// Within a topic, the better name for the role comes first.
const HEADERS: [(Topic, &str); 14] = [
    (
        Topic::Unit,
        "unit, part, equipment, equipement, assetnum, asset, equnr, equip, machine, system, systeme, unite, \
        materiel, appareil, serial, sn, serie, piece, vehicle, vehicule, engine, moteur, pump, pompe, truck, \
        aircraft, turbine, device, tag, repere, item, specimen, component, composant, functional location, \
        functional loc, poste technique, equipo, activo, maquina, unidad, vehiculo, equipamento, ativo, unidade, \
        veiculo, anlage, maschine, gerat, fahrzeug, technischer platz, macchina, impianto, apparecchiatura, \
        attrezzatura, veicolo, id, identifiant",
    ),
    (
        Topic::Age,
        "time, age, temps, t, times, operating time, running time, run time, operating, running, run, flight, \
        service, cumulative time, cumulative, event time, failure time, failure times, time to failure, ttf, \
        age at failure, age at event, lifetime, life, duree de vie, temps de fonctionnement, fonctionnement, \
        temps cumule, instant, tsn, time since new, meter, meter reading, compteur, odometer, mileage, \
        hour meter, smu, tiempo, edad, horometro, odometro, operacion, funcionamiento, tempo, idade, horimetro, \
        zeit, alter, betriebsstunden, laufzeit, zahlerstand, eta, contaore, funzionamento, state end time",
    ),
    (
        Topic::Gap,
        "gap, gaps, tbf, time between failures, time between events, interarrival, interarrival time, \
        time since previous event, time since last event, time since last failure, temps entre pannes, \
        temps entre defaillances, temps de bon fonctionnement",
    ),
    (Topic::Duration, "duration, duree, duracion, duracao, dauer, durata"),
    (
        Topic::Date,
        "date, event date, date evenement, date time, date heure, timestamp, failure date, date of failure, \
        date panne, date defaillance, malfunct start, malfunction start, malf start, ausvn, debut panne, \
        faildate, date intervention, inspection date, date inspection, actual start, actual start date, actstart, \
        debut reel, date debut reel, actfinish, actual finish, actual finish date, fin reelle, completion date, \
        completed, removal date, removed, date depose, reportdate, reported date, notification date, notif date, \
        date avis, basic start date, bas start date, start date, date debut, created on, cree le, \
        incident date, reported, date reported, bscstartdate, down from, time on, fecha, fecha averia, fecha falla, \
        fecha fallo, inicio averia, fecha inicio, data, data falha, data avaria, inicio avaria, data inicio, datum, \
        storungsbeginn, ausfallbeginn, ausfalldatum, meldungsdatum, data guasto, inizio guasto, data inizio",
    ),
    (
        Topic::InService,
        "in service, in service date, date in service, in service since, commissioned, commissioning, \
        commissioning date, commission date, installed, installed on, installdate, installation date, \
        date installed, start up date, mise en service, date mise en service, date mes, en service le, \
        mis en service le, date installation, date pose, puesta servicio, puesta en servicio, \
        puesta en marcha, inbetriebnahme, messa in servizio",
    ),
    (
        Topic::Event,
        "event, event type, type of event, evenement, type evenement, order type, type ordre, auart, worktype, \
        work order type, wo type, maintenance type, type of maintenance, type maintenance, type intervention, \
        notification type, notifictn type, type avis, pm type, job type, evento, tipo evento, \
        tipo mantenimiento, tipo orden, tipo manutencao, tipo ordem, ereignis, auftragsart, meldungsart, \
        instandhaltungsart, tipo manutenzione, tipo intervento, tipo ordine",
    ),
    (
        Topic::Type,
        "type, maintenance, intervention, action, activity, nature, kind, category, categorie, code, tipo, typ, art",
    ),
    (
        Topic::Status,
        "status, statut, system status, user status, order status, wo status, work order status, statut systeme",
    ),
    (Topic::Failed, "failed, failure, is failed, broken, defaillant, defaillance, panne, en panne"),
    (Topic::Censored, "censored, is censored, right censored, suspended, still running, survived, suspendu"),
    (
        Topic::Indicator,
        "state, etat, outcome, censor, cens, censoring, censure, suspension, delta, f or s, f s",
    ),
    (
        Topic::Count,
        "count, quantity, qty, frequency, freq, number in state, n, nombre, nb, effectif, quantite",
    ),
    (Topic::Mechanism, "wear, crack, cracks, corrosion, pitting, fatigue, erosion, usure, fissure, crique"),
];

/// Words that headers add or drop freely.
const FILLERS: [&str; 12] = ["de", "d", "du", "des", "la", "l", "the", "del", "da", "do", "di", "der"];
const IDENTIFIERS: [&str; 13] =
    ["id", "no", "n", "nr", "num", "number", "numero", "name", "nom", "code", "codigo", "codice", "nummer"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heading {
    pub topic: Topic,
    /// Lower is better.
    pub rank: usize,
}

static KNOWN: LazyLock<HashMap<String, Heading>> = LazyLock::new(|| {
    let headers =
        HEADERS.iter().flat_map(|&(topic, headers)| headers.split(", ").map(move |header| (topic, header)));
    headers
        .enumerate()
        .map(|(rank, (topic, header))| (header.replace(' ', ""), Heading { topic, rank }))
        .collect()
});

impl Topic {
    pub fn role(self) -> Role {
        match self {
            Self::Unit => Role::Unit,
            Self::Age | Self::Gap | Self::Duration | Self::Date => Role::Time,
            Self::InService => Role::InService,
            Self::Event | Self::Type => Role::Event,
            Self::Status | Self::Failed | Self::Censored | Self::Indicator => Role::Status,
            Self::Count => Role::Count,
            Self::Mechanism => Role::Mechanism,
        }
    }
}

/// The folded words before any bracket, without articles.
pub fn main_words(header: &str) -> Vec<String> {
    let mut words = text::words(header.split(['(', '[', '（']).next().unwrap_or_default());
    words.retain(|word| !FILLERS.contains(&word.as_str()));
    words
}

pub fn recognise(header: &str) -> Option<Heading> {
    if header.len() > 100 {
        return None;
    }
    let words = main_words(header);
    let whole = words.concat();
    let known =
        |key: &str, role: Role| KNOWN.get(key).copied().filter(|heading| heading.topic.role() == role);
    let without = |is_extra: fn(&str) -> bool| -> String {
        words.iter().map(String::as_str).filter(|word| !is_extra(word)).collect()
    };
    let identifier = || {
        known(&without(|word| IDENTIFIERS.contains(&word)), Role::Unit)
            .or_else(|| IDENTIFIERS.iter().find_map(|suffix| known(whole.strip_suffix(suffix)?, Role::Unit)))
    };
    let measure =
        || match without(|word| ["in", "en"].contains(&word) || vocabulary::time_unit(word).is_some()) {
            rest if rest.is_empty() => {
                time_unit(&whole).map(|_| Heading { topic: Topic::Age, rank: KNOWN.len() })
            }
            rest => known(&rest, Role::Time),
        };
    // These are times only with a unit beside them, as in "Running hours".
    let needs_unit = [
        "operating",
        "running",
        "run",
        "flight",
        "service",
        "fonctionnement",
        "operacion",
        "funcionamiento",
        "funzionamento",
    ]
    .contains(&whole.as_str());
    let exact = KNOWN.get(&whole).copied();
    if needs_unit {
        exact.filter(|_| time_unit(header).is_some())
    } else {
        exact.or_else(identifier).or_else(measure)
    }
}

pub fn topic(header: &str) -> Option<Topic> {
    recognise(header).map(|heading| heading.topic)
}

/// As in "Hours", "Âge (jours)" or "time_h".
pub fn time_unit(header: &str) -> Option<&'static str> {
    let words = text::words(header);
    // A lone "d" before another word is the French article.
    let units = words.iter().rev().enumerate().filter(|&(from_end, word)| from_end == 0 || word != "d");
    units.filter_map(|(_, word)| vocabulary::time_unit(word)).next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_are_known_through_case_accents_units_and_identifiers() {
        let expected = [
            (
                Topic::Unit,
                "Équipement|ASSETNUM|Machine ID|Equipo|Máquina|Anlage|Codice macchina|N° de série|unitId",
            ),
            (Topic::Age, "Âge (jours)|Hours|time_in_days|Heures de fonctionnement|Operating hours"),
            (
                Topic::Date,
                "Malfunct. start|Début panne|ACTFINISH|Inicio de avería|Störungsbeginn|Data da falha",
            ),
            (Topic::Event, "Type d'ordre|Order Type|WORKTYPE|Tipo de manutenção|Auftragsart"),
        ];
        for (wanted, headers) in expected {
            headers.split('|').for_each(|header| assert_eq!(topic(header), Some(wanted), "{header}"));
        }
        assert_eq!(["Order", "Labour hours", "Service", "Downtime", ""].map(topic), [None; 5]);
    }

    #[test]
    fn a_header_may_name_the_unit_of_time() {
        let units = ["Âge (jours)", "time_h", "Temps d'arrêt", "time"].map(time_unit);
        assert_eq!(units, [Some("days"), Some("hours"), None, None]);
    }
}
