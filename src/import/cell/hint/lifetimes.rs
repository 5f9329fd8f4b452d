//! The names of the hints about lifetimes.

use super::Hint;

pub const NAMES: &[(Hint, &str)] = &[
    (
        Hint::Lower,
        "lower, lower bound, lower limit, lower time, lower age, lower end*, time lower, age lower, left, \
        left end*, left time, time left, interval start, start of interval, interval from, xl, tleft, lo, \
        lb, borne inf*, inferieur*, limite inf*, untergrenze, untere*, lower*, *lower, l, hoursl, timel, \
        daysl, yearsl, agel",
    ),
    (
        Hint::Upper,
        "upper, upper bound, upper limit, upper time, upper age, upper end*, time upper, age upper, right, \
        right end*, right time, time right, interval end, end of interval, interval to, xr, tright, hi, \
        ub, borne sup*, superieur*, limite sup*, obergrenze, obere*, first bad*, first fail*, \
        first seen*, first found*, *found*, failed by, *detected*, *constat*, *festgestellt*, upper*, \
        *upper, r, u, hoursu, timeu, daysu, yearsu, ageu",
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
        "entry, entry age, entry time, entry date, age at entry, time at entry, at entry, enter, entered, \
        *truncat*, delayed entry, late entry, age at start*, start age, starting age, initial age, \
        *observation start*, start of observation, observed from, watched from, entree, age entree, \
        age a entree, *troncature*, eintritt*, alter bei eintritt, entrada, edad entrada, idade entrada, \
        eta ingresso, age in, time in",
    ),
    (
        Hint::LifeAge,
        "*to failure, *at failure, *at removal, *to removal, age at*, *at inspection, inspection time, \
        inspection age, readout, readout time, time service, service life, fatigue life, survival time, \
        lifetimes, life length, exit, exit age, exit time, *on test time, test time, time on test, \
        age a*, *a rupture, *a defaillance, lebensdauer, standzeit, *bis ausfall, *bis zum ausfall, \
        alter bei*, lastwechsel, vida, vida util, *hasta fall*, *ate falha, time failed, failed time, \
        fail time, failure age, age out, time out, end age, final age",
    ),
    (
        Hint::FailureAge,
        "failures, failure, failed, fail*time*, failure age*, *failure date, fail date, date failed, \
        date of failure, failed on, failed at, *to failure, *at failure, ttf, *defaillance*, *panne*, \
        ausfall*, ausfalle, *fallas, *falla, *fallo*, *falha*, *guast*, return date, date returned, \
        returned, date retour",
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
        "*failures, *failed, *failing, failure count, fails, *cracked, *defective*, *defaillances, \
        *defaillant*, *pannes, *ausfalle, *ausgefallen, *fallas, *fallos, *falhas, *guasti, deaths, \
        *failures cum*, failed units, failed parts, failed items, returns, *returned, claims, *broken, \
        number of events, rejects",
    ),
    (
        Hint::RunningCount,
        "*suspen*, *censor*, *censur*, *surviv*, *running, *unfailed, *not failed, *removed, *withdrawn, removals, \
        withdrawals, *remaining, *passed, *working, ok, good, sound, *zensiert*, *intakt*, durchlaufer, *sospes*",
    ),
    (
        Hint::Inspected,
        "*inspected, *examined, *tested, *checked, *at risk, *on test, *entering, units, parts, items, \
        number of units, number of parts, sample size, population, total, total units, n, *inspecte*, \
        *controle*, *testes, *testees, *a risque, effectif, pieces, *gepruft*, pruflinge, *inspeccionad*, \
        unidades, *units, *parts, *items, *pieces, *specimens, anzahl, stuckzahl, batch size",
    ),
    (
        Hint::Failed,
        "found*, *failed, has failed, failure flag, failure observed, cracked, leaking, defective, *defaillant*, \
        rompu*, ausgefallen, ausfall, defekt, fallo, falla, fallado, falha, falhou, guasto",
    ),
    (Hint::Censoring, "*censor*, *censur*, *zensi*, cens*, observation type, data type"),
    (
        Hint::Found,
        "*found*, *inspect*, *examin*, *readout*, *checked*, *at check*, *survey*, *constat*, *controle*, \
        *trouve*, *pruf*, *inspek*, *befund*, *inspec*, *ispez*, sound, ok, good, *passed",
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
