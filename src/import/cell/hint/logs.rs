//! The names of the hints about logs of events.

use super::Hint;

pub const NAMES: &[(Hint, &str)] = &[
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
];
