//! The mean cumulative number of failures per unit, with the variance of Lawless and Nadeau.

use serde::Serialize;

use crate::model::risk_set::{Change, RiskSet, Spell, Step};
use crate::numeric::Z_95;
use crate::records::{Maintenance, Unit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct MeanPoint {
    pub time: f64,
    pub mean: f64,
    pub se: f64,
    /// 95% limits, made on the log scale.
    pub lower: f64,
    pub upper: f64,
}

/// A point at each failure time. The mean is Σ d/Y, and its variance Σ_units [Σ (dᵤ − d/Y)/Y]².
///
/// A watched unit's inner sum is its own Σ dᵤ/Y less the drift Σ d/Y² since it joined, so sums of these
/// and of their squares give the variance at each time without visiting every unit.
pub fn mean_function(units: &[Unit]) -> Vec<MeanPoint> {
    let watch = |(index, unit): (usize, &Unit)| Spell {
        entry: Some(unit.start()),
        ..Spell::new(index, unit.end(), false)
    };
    let mut watched = RiskSet::new(units.iter().enumerate().map(watch));
    for (index, unit) in units.iter().enumerate() {
        unit.times(Maintenance::Cm).for_each(|time| watched.add_recurrence(index, time));
    }

    let mut own = vec![0.0_f64; units.len()];
    let (mut sum, mut squares, mut departed, mut drift, mut mean) = (0.0, 0.0, 0.0, 0.0, 0.0);
    let mut points: Vec<MeanPoint> = Vec::new();
    for Step { subject: unit, time, change, at_risk, .. } in watched.steps() {
        if change != Change::Entry {
            sum -= own[unit];
            squares -= own[unit].powi(2);
        }
        match change {
            Change::Event | Change::Censoring => {
                departed += (own[unit] - drift).powi(2);
                continue;
            }
            Change::Entry => own[unit] = drift,
            Change::Recurrence => {
                own[unit] += 1.0 / at_risk;
                mean += 1.0 / at_risk;
                drift += 1.0 / (at_risk * at_risk);
            }
        }
        sum += own[unit];
        squares += own[unit].powi(2);
        if change == Change::Recurrence {
            let variance: f64 = departed + squares - 2.0 * drift * sum + at_risk * drift * drift;
            let se = if variance > 1e-12 * squares { variance.sqrt() } else { 0.0 };
            let factor = (Z_95 * se / mean).exp();
            points.pop_if(|last| last.time == time);
            points.push(MeanPoint { time, mean, se, lower: mean / factor, upper: mean * factor });
        }
    }
    points
}

/// The function's value at an age.
pub fn mean_at(points: &[MeanPoint], time: f64) -> MeanPoint {
    let last = points[..points.partition_point(|point| point.time <= time)].last();
    MeanPoint { time, ..last.copied().unwrap_or_default() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::records::Event;

    #[test]
    fn ties_late_starts_and_early_ends_by_hand() {
        let fleet = [(0.0, 4.0, &[2.0, 2.0, 4.0][..]), (2.0, 9.0, &[6.0]), (0.0, 9.0, &[])].map(
            |(start, end, times)| {
                let events = times.iter().map(|&time| Event { time, kind: Maintenance::Cm });
                Unit::new("A".into(), start, Some(end), events.collect()).unwrap()
            },
        );
        // Watched: A and C at 2, all three at 4, B and C at 6.
        let sums: [f64; 3] = [0.5 + 2.0 / 9.0, -1.0 / 9.0 + 0.25, -0.5 - 1.0 / 9.0 - 0.25];
        let points = mean_function(&fleet);
        let last = mean_at(&points, 7.0);
        assert_eq!((points.len(), mean_at(&points, 1.0).mean, mean_at(&points, 2.0).mean), (3, 0.0, 1.0));
        assert!((last.mean - 11.0 / 6.0).abs() < 1e-12);
        assert!((last.se.powi(2) - sums.iter().map(|sum| sum * sum).sum::<f64>()).abs() < 1e-12);
    }
}
