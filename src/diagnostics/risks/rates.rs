//! One unit's rates of failure and of PM along its history (Dijoux 2008, figures 2.1 and 2.2).

use crate::error::Result;
use crate::model::risks::Specification;
use crate::numeric::grid;
use crate::records::{Maintenance, Unit};

/// About this many points are shared among a unit's gaps.
const POINTS: usize = 2000;

/// Each curve is of (age, rate), given the history up to that age.
pub struct UnitRates {
    pub failure: Vec<(f64, f64)>,
    /// Empty for PM on a lattice, which has chances and no rate.
    pub pm: Vec<(f64, f64)>,
    /// Each maintenance, with the rate of its kind just before it; 0 where it has none.
    pub maintenances: Vec<(Maintenance, (f64, f64))>,
}

impl UnitRates {
    /// For the unit in this place of the design.
    pub fn new(specification: &Specification, values: &[f64], row: usize, unit: &Unit) -> Result<Self> {
        let (law, has_pm_rate) = (specification.law(values)?, !specification.model.has_lattice());
        let per_gap = (POINTS / (unit.events().len() + 1)).clamp(2, 20);
        let mut rates = Self { failure: Vec::new(), pm: Vec::new(), maintenances: Vec::new() };
        law.follow(row, unit, &mut |gap, state| {
            let (outlook, length) = (law.outlook(state, gap.from), gap.to - gap.from);
            let point = |wait: f64, kind: Maintenance| {
                let rate = outlook.density(wait, kind) / outlook.survival(wait);
                let is_known = rate.is_finite() && (has_pm_rate || kind == Maintenance::Cm);
                is_known.then_some((gap.origin + gap.from + wait, rate))
            };
            // A rate can be infinite just after a maintenance.
            for wait in grid(length / 40.0, length, per_gap).filter(|&wait| wait > 0.0) {
                rates.failure.extend(point(wait, Maintenance::Cm));
                rates.pm.extend(point(wait, Maintenance::Pm));
            }
            let closing = |kind| (kind, point(length, kind).unwrap_or((gap.origin + gap.to, 0.0)));
            rates.maintenances.extend(gap.closed_by.map(closing));
        });
        Ok(rates)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Constraints;
    use crate::model::risks::RiskModel;
    use crate::records::{Event, EventLog};

    #[test]
    fn the_rates_of_a_late_unit_by_hand() {
        let events =
            [(4.0, Maintenance::Cm), (7.0, Maintenance::Pm)].map(|(time, kind)| Event { time, kind });
        let log = EventLog::new(vec![Unit::new("A".into(), 1.0, Some(9.0), events.into()).unwrap()], vec![])
            .unwrap();
        let model = RiskModel::parse("weibull cm=ara1 pm=agan risks=doubly-independent").unwrap();
        let specification = Specification::new(&model, &log, &Constraints::default()).unwrap();
        // The failure rate is 0.2 times the virtual age, a repair halves that age, and PM comes three times as fast.
        let rates =
            UnitRates::new(&specification, &[0.1_f64.ln(), 2.0, 0.5, 3.0], 0, &log.units()[0]).unwrap();
        assert!(rates.failure[0].0 > 1.0 && rates.failure.len() == 60);
        for (&(age, failure), &(_, pm)) in rates.failure.iter().zip(&rates.pm) {
            let virtual_age = age
                - if age > 7.0 {
                    7.0
                } else if age > 4.0 {
                    2.0
                } else {
                    0.0
                };
            assert!((failure - 0.2 * virtual_age).abs() < 1e-9 && (pm - 3.0 * failure).abs() < 1e-9, "{age}");
        }
        assert!((rates.maintenances[1].1.1 - 3.0).abs() < 1e-9);
    }
}
