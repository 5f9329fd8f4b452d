//! How often PM is done today, as the log shows it.

use serde::Serialize;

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
        let gaps = |unit: &Unit| {
            let times: Vec<f64> = (unit.start() == 0.0 && log.knows_ages())
                .then_some(0.0)
                .into_iter()
                .chain(unit.times(Maintenance::Pm))
                .collect();
            times.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>()
        };
        let (gaps, count) = (sorted(log.units().iter().flat_map(gaps)), log.count(Maintenance::Pm) as f64);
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
    pub fn ahead(period: f64, unit: &Unit, until: f64) -> Vec<f64> {
        let first = (unit.times(Maintenance::Pm).last().unwrap_or(0.0) + period).max(unit.end());
        (0..).map(|count| first + f64::from(count) * period).take_while(|&time| time < until).collect()
    }
}
