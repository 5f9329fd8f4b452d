//! The maintenance that a unit is taken to have had before its records began: the fleet's usual, at even intervals.

use crate::model::effect::Gap;
use crate::records::{EventLog, Maintenance, Unit};

/// Of each kind. What lies further back is one long interval.
const MOST_RECALLED: usize = 30;

#[derive(Clone, Debug, Default)]
pub struct Earlier {
    /// For failures and for each kind of PM, the time watched for each one done.
    paces: Vec<(Maintenance, Option<u16>, f64)>,
    /// Where ages are unknown, units are taken to have been in service for as long again as the log lasts.
    unknown_age: f64,
}

impl Earlier {
    /// Whether some unit was maintained unseen.
    pub fn matters_in(log: &EventLog) -> bool {
        if log.knows_ages() {
            log.units().iter().any(|unit| unit.start() > 0.0)
        } else {
            log.count(Maintenance::Pm) > 0
        }
    }

    pub(super) fn of(log: &EventLog) -> Self {
        let pm = log.pm_by_kind().into_iter().map(|(kind, count)| (Maintenance::Pm, kind, count));
        let counts =
            pm.chain([(Maintenance::Cm, None, log.count(Maintenance::Cm))]).filter(|(.., count)| *count > 0);
        Self {
            paces: counts
                .map(|(kind, pm_kind, count)| (kind, pm_kind, log.exposure() / count as f64))
                .collect(),
            unknown_age: if log.knows_ages() { 0.0 } else { log.span() },
        }
    }

    /// The unseen intervals, in order. PM keeps in step with the unit's first in the records.
    pub(super) fn gaps(&self, unit: &Unit, with_repairs: bool) -> Vec<Gap> {
        let (born, mut done) = (-self.unknown_age, Vec::new());
        for &(kind, pm_kind, pace) in
            self.paces.iter().filter(|pace| with_repairs || pace.0 == Maintenance::Pm)
        {
            let first = unit.pm_times(pm_kind).next().filter(|_| kind == Maintenance::Pm);
            let last = unit.start() - first.map_or(0.5 * pace, |first| pace - (first - unit.start()) % pace);
            let times = (0..MOST_RECALLED).map(|back| last - back as f64 * pace);
            done.extend(
                times.take_while(|&time| time > born + 0.25 * pace).map(|time| (time, kind, pm_kind)),
            );
        }
        done.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut origin = born;
        let gap = |(time, kind, pm_kind)| {
            let origin = std::mem::replace(&mut origin, time);
            Gap { origin, from: 0.0, to: time - origin, closed_by: Some(kind), pm_kind }
        };
        done.into_iter().map(gap).collect()
    }

    pub(super) fn birth(&self) -> f64 {
        -self.unknown_age
    }
}
