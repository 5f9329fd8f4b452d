//! What a header of a work-order export may mean. Unlike a [`super::heading`], a hint counts only if the
//! column's cells bear it out.

use super::heading::main_words;
use super::{text, vocabulary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Start,
    End,
    /// A date that is neither the start nor the end of a stoppage.
    OtherDate,
    InService,
    OutOfService,
    Downtime,
    Cost,
    Component,
    /// The number of failures that a row stands for.
    Failures,
    /// Of events, or of something else.
    Category,
    /// Time that does not pass while a unit is down.
    RunningTime,
    /// The name of a thing that is inspected or that wears out.
    Part,
    /// When it was built or laid.
    Built,
    /// The time of an inspection.
    LookTime,
    Age,
    /// The time for which a part lasted.
    Life,
    Condition,
    /// A grade or a measurement, which may be of a part's condition or of its make.
    Score,
    /// What is often numbered 1, 2, 3 and is no state of wear.
    Unrelated,
}

/// Within a hint, the better name comes first. A star stands for any letters. Spaces, articles and units of
/// time do not count.
const HINTS: [(Hint, &str); 19] = [
    (
        Hint::Start,
        "*start, *start date, *start time, *started, from, begin, opened, raised, occurred*, debut*, inicio*, \
        desde, *beginn, von, inizio*, *date, date*, fecha*, data*, *datum",
    ),
    (
        Hint::End,
        "down to, down until, malfunct* end*, malf end*, ausbs, time off, restored*, restoration*, back in service, \
        return* to service, return to normal, repaired*, date repaired, repair end*, failure end*, outage end*, \
        downtime end*, stop end*, cleared*, end, end date*, end time, date end, to, until, fin, date fin, fin panne, \
        fin arret, fin averia, fin parada, fecha fin, hasta, fim, data fim, fim avaria, fim parada, ende, \
        storungsende, ausfallende, bis, fine, data fine, fine guasto, fine fermo",
    ),
    (
        Hint::OtherDate,
        "*status*, *change*, *modif*, *update*, *due*, *next*, *plan*, *target*, *sched*, *warrant*",
    ),
    (
        Hint::InService,
        "*install*, *in service*, commission*, *commissioned, *commissioning*, start up*, *built, build year, \
        *en service, *instala*, *servicio, *inbetrieb*, baujahr, *servizio",
    ),
    (
        Hint::OutOfService,
        "out of service*, *decommission*, retire*, *retired, scrap*, dispos*, sold, remov*, end of service, \
        *hors service, *baja, *stilllegung, *dismissione",
    ),
    (
        Hint::Downtime,
        "downtime, total downtime, downtime duration, down, lost, breakdown dur*, auszt, outage, outage dur*, \
        outage time, stoppage*, stop dur*, time to repair, ttr, repair time, repair dur*, duree arret, temps arret, \
        arret, duree panne, *parada, *parado, tiempo reparacion, tempo reparo, ausfallzeit, ausfalldauer, \
        stillstand*, *fermo, duration, duree, duracion, duracao, dauer, durata",
    ),
    (
        Hint::Cost,
        "total*cost, total*costs, cost total, cout total, cost*total, custo total, gesamtkosten, cost, costs, cout, \
        coste, costo, custo, kosten, act*cost, act*costs, *cost, *costs, *kosten, cost usd, cost eur, cost gbp, \
        cout*, coste*, costo*, custo re*, custo ma*",
    ),
    (
        Hint::Component,
        "component, *component, component name, component type, comp, composant, componente, komponente, baugruppe, \
        bauteil, *system, *systeme, *sistema, *assembly, organe, sous ensemble, object part, failure mode, mode, \
        mode defaillance, modo fall*, modo falha, modo guasto, schadensbild, break nature, failure type, \
        fault type, failure code, failure class, fault code, problem code, break type, *cause, causa, ursache, \
        part, piece, pieza, peca, item",
    ),
    (
        Hint::Failures,
        "*failures, failure count, *breakdowns, *faults, *repairs, *occurrences, number of events, *pannes, \
        *defaillances, *averias, *fallas, *fallos, *falhas, *ausfalle, *storungen, *guasti, count, n, nombre, nb, \
        anzahl",
    ),
    (Hint::Category, "*type, *cat, *category, *class, *kind, *code, tipo*"),
    (
        Hint::RunningTime,
        "*operat*, *run*, *meter*, *flight*, smu, *fonctionnement*, compteur, hor*metro, *funcionamiento*, \
        betrieb*, laufzeit, zahlerstand, contaore, *funzionamento*",
    ),
    (
        Hint::Part,
        "structure, structure n*, structure id, bridge, bridge n*, bridge id, cml, cml id, tml, tml id, pipe, pipe id, \
        pipe n*, pipe ref*, sewer, sewer id, segment, segment id, section, section id, section n*, pole, pole id, \
        pole n*, tower, culvert, blade, wheel, bearing, tube, valve, tank, weld, joint, sample, subject, patient, \
        point, point id, location, location id, ouvrage, pont, troncon, canalisation, conduite, poteau, bauwerk*, \
        brucke, haltung*, abschnitt, rohr, teil, bauteil, puente, tramo, tuberia, pieza, ponte, trecho, peca, tratto, \
        name, nom, ref, reference",
    ),
    (
        Hint::Built,
        "*built*, *constructed, construction, construction date, of construction, date of construction, *laid, \
        manufactured, of manufacture, date of manufacture, fitted, date fitted, pose, date construction, \
        construction*, baujahr, *construccion, *construcao, *costruzione",
    ),
    (
        Hint::LookTime,
        "*inspect*, *survey*, *assess*, *exam*, *visit*, *campaign*, *campagne*, *controle*, *releve*, *pruf*, \
        *inspek*, *inspec*, *ispez*, *measured*, reading date, year, annee, jahr, ano, anno, quarter, period",
    ),
    (Hint::Age, "age, age at *, *alter, edad, idade, eta"),
    (Hint::Life, "*life*, ttf, *vie, lebensdauer, vida*, *survival*"),
    (
        Hint::Condition,
        "*condition*, *cond, *cond 0*, state, *damage*, etat*, *zustand*, estado*, stato*, pci, bci, iqoa, \
        *deterioration*, *degradation*, wear*, *wear, crack*, corrosion*, usure*, fissure*, verschleiss*, riss*, \
        *wall loss, *metal loss",
    ),
    (
        Hint::Score,
        "*grade, grade*, *rating, rating*, *score, score*, *health*, *index, *thickness*, *depth, iri, severity, note, \
        notation, cotation, classe, indice*, epaisseur*, profondeur*, *note, *dicke, *starke, bewertung, espesor*, \
        espessura*, spessore*, grado, nota, voto",
    ),
    (
        Hint::Unrelated,
        "site, plant, line, shift, crew, team, inspector*, operator*, lot, batch, zone, region, district, area, \
        position, side, *lanes, *spans, floor, bay, supplier, maker, manufacturer, material, model, version, type, \
        group, priority, criticality, visit, inspection, inspection n*, look, round, row, rownames, index, usine, \
        ligne, equipe, inspecteur, fournisseur, materiau, werk, linie, schicht, prufer, charge, hersteller, \
        operating condition*, test condition*, weather*, steel grade, material grade, power rating, voltage rating",
    ),
];

/// The header's place among the names of the hint, if it is one of them.
pub fn rank(header: &str, hint: Hint) -> Option<usize> {
    const LONGEST: usize = 100;
    let mut words = if header.len() <= LONGEST { main_words(header) } else { Vec::new() };
    let whole = words.concat();
    words.retain(|word| vocabulary::time_unit(word).is_none() && !["in", "en"].contains(&word.as_str()));
    let bare = words.concat();
    let (_, names) = HINTS.iter().find(|entry| entry.0 == hint)?;
    names.split(", ").position(|name| {
        let name = name.replace(' ', "");
        text::fits(&whole, &name) || text::fits(&bare, &name)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hints_are_known_through_units_prefixes_and_languages() {
        let expected = [
            (Hint::End, "Malfunct. end|time_off|Fin de avería|Störungsende"),
            (Hint::Downtime, "Downtime (h)|downtime_minutes|Hours down|Breakdown dur.|Tempo di fermo"),
            (Hint::Cost, "Total act. costs|Coste|ACTLABCOST"),
            (Hint::Component, "MajorSystem|Failure mode|Sistema"),
            (Hint::InService, "ASSET_YEAR_INSTALLED|Año de instalación|Baujahr"),
        ];
        for (hint, headers) in expected {
            headers.split('|').for_each(|header| assert!(rank(header, hint).is_some(), "{header}"));
        }
        assert_eq!([rank("Cost centre", Hint::Cost), rank("Downtime cost", Hint::Downtime)], [None; 2]);
    }
}
