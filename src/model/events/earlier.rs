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

/// Maintenances of one kind at even intervals.
struct Series {
    kind: Maintenance,
    pm_kind: Option<u16>,
    pace: f64,
    last: f64,
    count: usize,
}

impl Series {
    fn first(&self) -> f64 {
        self.last - (self.count - 1) as f64 * self.pace
    }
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
    pub(super) fn gaps(&self, unit: &Unit, with_repairs: bool) -> impl Iterator<Item = Gap> {
        let mut origin = self.birth();
        let series = |&(kind, pm_kind, pace): &(Maintenance, Option<u16>, f64)| {
            let first = (kind == Maintenance::Pm).then(|| unit.pm_times(pm_kind).next()).flatten();
            let last = unit.start() - first.map_or(0.5 * pace, |first| pace - (first - unit.start()) % pace);
            let count = (((last - origin) / pace - 0.25).ceil() as usize).min(MOST_RECALLED);
            Series { kind, pm_kind, pace, last, count }
        };
        let mut all: Vec<Series> =
            self.paces.iter().filter(|pace| with_repairs || pace.0 == Maintenance::Pm).map(series).collect();
        std::iter::from_fn(move || {
            let unfinished = all.iter_mut().filter(|series| series.count > 0);
            let next =
                unfinished.reduce(|best, other| if other.first() < best.first() { other } else { best })?;
            let time = next.first();
            let gap = Gap {
                origin,
                from: 0.0,
                to: time - origin,
                closed_by: Some(next.kind),
                pm_kind: next.pm_kind,
            };
            (origin, next.count) = (time, next.count - 1);
            Some(gap)
        })
    }

    pub(super) fn birth(&self) -> f64 {
        -self.unknown_age
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::records::Event;
    use crate::records::Maintenance::{Cm, Pm};

    #[test]
    fn the_kinds_are_merged_in_order_and_none_comes_just_after_birth() {
        let earlier = Earlier { paces: vec![(Pm, None, 10.0), (Cm, None, 14.0)], unknown_age: 0.0 };
        let unit = Unit::new("A".into(), 35.0, Some(50.0), vec![Event { time: 42.0, kind: Pm }]).unwrap();
        let ends = |with_repairs| {
            Vec::from_iter(
                earlier.gaps(&unit, with_repairs).map(|gap| (gap.origin + gap.to, gap.is_failure())),
            )
        };
        assert_eq!(ends(true), [(12.0, false), (14.0, true), (22.0, false), (28.0, true), (32.0, false)]);
        assert_eq!(ends(false), [(12.0, false), (22.0, false), (32.0, false)]);
    }
}
