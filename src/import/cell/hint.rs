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
    /// The ends of the interval in which a part failed.
    Lower,
    Upper,
    /// The ends of an interval, of a watch or of a part's service.
    From,
    To,
    /// When a part was last seen sound.
    LastGood,
    /// The age from which a part was watched.
    Entry,
    /// The age of a part, failed or not.
    LifeAge,
    /// When parts failed, and when others were still running.
    FailureAge,
    RunningAge,
    /// How many parts a row stands for, and how many failed, were still running or were looked at.
    Count,
    FailedCount,
    RunningCount,
    Inspected,
    /// Yes means failed.
    Failed,
    Censoring,
    /// Failures were found at a look.
    Found,
    Mode,
    /// Why a part was taken out, which may or may not be a failure.
    Reason,
    /// What follows from a life, and so cannot explain it.
    Outcome,
}

/// Within a hint, the better name comes first. A star stands for any letters. Spaces, articles and units of
/// time do not count.
const HINTS: [(Hint, &str); 38] = [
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
    (
        Hint::Lower,
        "lower, lower bound, lower limit, lower time, lower age, lower end*, time lower, age lower, left, left end*, \
        left time, time left, interval start, start of interval, interval from, xl, tleft, lo, lb, borne inf*, \
        inferieur*, limite inf*, untergrenze, untere*",
    ),
    (
        Hint::Upper,
        "upper, upper bound, upper limit, upper time, upper age, upper end*, time upper, age upper, right, right end*, \
        right time, time right, interval end, end of interval, interval to, xr, tright, hi, ub, borne sup*, \
        superieur*, limite sup*, obergrenze, obere*, first bad*, first fail*, first seen*, first found*, *found*, \
        failed by, *detected*, *constat*, *festgestellt*",
    ),
    (
        Hint::From,
        "start, start time, start age, start date, tstart, time1, t1, t0, from, age from, time from, begin, debut, \
        date debut, age debut, von, beginn, desde, inicio, inizio",
    ),
    (
        Hint::To,
        "end, end time, end age, end date, stop, stop time, tstop, time2, t2, to, age to, time to, fin, date fin, \
        age fin, a, bis, ende, hasta, fim, fine",
    ),
    (
        Hint::LastGood,
        "*last good*, *last inspect*, *last ok*, last seen good*, last seen ok*, last seen working*, last known*, \
        last sound*, last pass*, last working*, last check*, previous inspect*, previous readout*, previous check*, \
        prior inspect*, dernier* bon*, dernier* control*, dernier* inspect*, letzte* pruf*, letzte* inspek*, \
        zuletzt*, ultima inspec*, lower, lower bound, interval start",
    ),
    (
        Hint::Entry,
        "entry, entry age, entry time, entry date, age at entry, time at entry, at entry, enter, entered, *truncat*, \
        delayed entry, late entry, age at start*, start age, starting age, initial age, *observation start*, \
        start of observation, observed from, watched from, entree, age entree, age a entree, *troncature*, \
        eintritt*, alter bei eintritt, entrada, edad entrada, idade entrada, eta ingresso",
    ),
    (
        Hint::LifeAge,
        "*to failure, *at failure, *at removal, *to removal, age at*, *at inspection, inspection time, inspection age, \
        readout, readout time, time service, service life, fatigue life, survival time, lifetimes, life length, exit, \
        exit age, exit time, *on test time, test time, time on test, age a*, *a rupture, *a defaillance, \
        lebensdauer, standzeit, *bis ausfall, *bis zum ausfall, alter bei*, lastwechsel, vida, vida util, \
        *hasta fall*, *ate falha",
    ),
    (
        Hint::FailureAge,
        "failures, failure, failed, fail*time*, failure age*, *failure date, fail date, date failed, date of failure, \
        failed on, failed at, *to failure, *at failure, ttf, *defaillance*, *panne*, ausfall*, ausfalle, *fallas, \
        *falla, *fallo*, *falha*, *guast*",
    ),
    (
        Hint::RunningAge,
        "*suspen*, *censor*, *censur*, survivor*, survived, running, still running*, running time*, unfailed*, \
        runout*, current age, age now, last seen, last seen date, remov*, date removed, *removal date, retire*, \
        survivant*, *depose, *zensi*, durchlaufer, intakt*, sospes*",
    ),
    (
        Hint::Count,
        "counts, number, number of units, number of parts, number of items, no of units, units, parts, items, \
        frequence, anzahl, haufigkeit, stuck*, menge, cantidad, frecuencia, quantidade, quantita, nombre pieces",
    ),
    (
        Hint::FailedCount,
        "*failures, *failed, *failing, failure count, fails, *cracked, *defective*, *defaillances, *defaillant*, \
        *pannes, *ausfalle, *ausgefallen, *fallas, *fallos, *falhas, *guasti, deaths, *failures cum*",
    ),
    (
        Hint::RunningCount,
        "*suspen*, *censor*, *censur*, *surviv*, *running, *unfailed, *not failed, *removed, *withdrawn, removals, \
        withdrawals, *remaining, *passed, *working, ok, good, sound, *zensiert*, *intakt*, durchlaufer, *sospes*",
    ),
    (
        Hint::Inspected,
        "*inspected, *examined, *tested, *checked, *at risk, *on test, *entering, units, parts, items, \
        number of units, number of parts, sample size, population, total, total units, n, *inspecte*, *controle*, \
        *testes, *testees, *a risque, effectif, pieces, *gepruft*, pruflinge, *inspeccionad*, unidades",
    ),
    (
        Hint::Failed,
        "found*, *failed, has failed, failure flag, failure observed, cracked, leaking, defective, *defaillant*, \
        rompu*, ausgefallen, ausfall, defekt, fallo, falla, fallado, falha, falhou, guasto",
    ),
    (Hint::Censoring, "*censor*, *censur*, *zensi*, cens*, observation type, data type"),
    (
        Hint::Found,
        "*found*, *inspect*, *examin*, *readout*, *checked*, *at check*, *survey*, *constat*, *controle*, *trouve*, \
        *pruf*, *inspek*, *befund*, *inspec*, *ispez*",
    ),
    (
        Hint::Mode,
        "mode, modes, *failure mode*, mode of failure, *failure cause, cause of failure, cause, root cause, \
        failure reason, reason for failure, failure type, type of failure, failure mechanism, failure code, \
        failed component, failed part, fault type, mode defaillance, mode panne, cause defaillance, cause panne, \
        ausfallart, ausfallursache, ausfallmodus, fehlerart, ursache, schadensbild, modo fall*, modo falha, \
        modo guasto, causa, causa fall*, causa falha, causa guasto",
    ),
    (
        Hint::Reason,
        "*reason*, removal cause, cause of removal, removal code, removal type, removed for, why*, disposition, result, \
        motif*, raison*, cause depose, resultat, *grund, ergebnis, motivo*, razon*, resultado",
    ),
    (
        Hint::Outcome,
        "*rank*, percent*, *percent, pct*, *fraction*, proportion*, cum*, *reliability, *probability, cdf, *hazard*, \
        failure rate, *cost, *costs, downtime, repair*, comment*, remark*, note, notes, description, rownames, \
        unnamed*, remarque*, bemerkung*, observaciones",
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
