//! How often PM is done today, as the log shows it.

use serde::Serialize;

use crate::model::events::PlannedPm;
use crate::numeric::{quantile, round, sorted};
use crate::records::{EventLog, Maintenance, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Practice {
    pub period: f64,
    /// PM follows a schedule. If not, the period is the time watched over the number of PM.
    pub is_regular: bool,
}

impl Practice {
    /// `None` for a log with no PM.
    pub fn of(log: &EventLog) -> Option<Self> {
        Self::among(log, &|unit| unit.times(Maintenance::Pm).collect())
    }

    /// The period of each kind of PM that the log has.
    pub fn schedule(log: &EventLog) -> Vec<(Option<u16>, f64)> {
        log.pm_by_kind()
            .into_iter()
            .filter_map(|(kind, _)| Some((kind, Self::period_of(log, kind)?)))
            .collect()
    }

    pub fn period_of(log: &EventLog, kind: Option<u16>) -> Option<f64> {
        Some(Self::among(log, &|unit| unit.pm_times(kind).collect())?.period)
    }

    /// The range that holds nine in ten of the times between two PM, of one kind or of any.
    pub fn gaps_seen(log: &EventLog, kind: Option<u16>) -> Option<(f64, f64)> {
        let gaps = |unit: &Unit| {
            let times: Vec<f64> = if kind.is_some() {
                unit.pm_times(kind).collect()
            } else {
                unit.times(Maintenance::Pm).collect()
            };
            times.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>()
        };
        let gaps = sorted(log.units().iter().flat_map(gaps));
        (!gaps.is_empty()).then(|| (quantile(&gaps, 0.05), quantile(&gaps, 0.95)))
    }

    fn among(log: &EventLog, pm_times: &dyn Fn(&Unit) -> Vec<f64>) -> Option<Self> {
        let gaps = |unit: &Unit| {
            let times: Vec<f64> = (unit.start() == 0.0 && log.knows_ages())
                .then_some(0.0)
                .into_iter()
                .chain(pm_times(unit))
                .collect();
            times.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>()
        };
        let (gaps, count) = (
            sorted(log.units().iter().flat_map(gaps)),
            log.units().iter().map(|unit| pm_times(unit).len() as f64).sum::<f64>(),
        );
        let median = quantile(&gaps, 0.5);
        let due: f64 =
            log.units().iter().map(|unit| ((unit.end() - unit.start()) / median).ceil() - 1.0).sum();
        let is_regular = quantile(&gaps, 0.15) > 0.85 * median
            && quantile(&gaps, 0.85) < 1.15 * median
            && count >= 0.7 * due;
        let period = if is_regular { median } else { round(log.exposure() / count, 2) };
        (period > 0.0 && period.is_finite()).then_some(Self { period, is_regular })
    }

    /// A unit's PM after its record, up to `until`. One that is overdue is done at once.
    pub fn ahead(schedule: &[(Option<u16>, f64)], unit: &Unit, until: f64) -> Vec<PlannedPm> {
        let mut planned = Vec::new();
        for &(kind, period) in schedule {
            let last = if schedule.len() > 1 {
                unit.pm_times(kind).last()
            } else {
                unit.times(Maintenance::Pm).last()
            };
            let first = (last.unwrap_or(0.0) + period).max(unit.end());
            let times = (0..).map(|count| first + f64::from(count) * period).take_while(|&time| time < until);
            planned.extend(times.map(|time| PlannedPm { time, kind }));
        }
        planned.sort_by(|a, b| a.time.total_cmp(&b.time));
        planned
    }
}
