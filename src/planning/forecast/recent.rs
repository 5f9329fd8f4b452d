//! The forecast that needs no model: the recent rate goes on, and varies as much as it has.

use rand_distr::{Gamma, Poisson};

use crate::numeric::Random;
use crate::records::{Maintenance, Span, Unit};

/// The end of the records is cut into slices, each no longer than the horizon. This many make "recent".
const RECENT_SLICES: usize = 3;
const FEWEST_FAILURES: f64 = 10.0;
const MOST_SLICES: usize = 24;

pub struct RecentRate {
    /// Over the horizon.
    pub expected: f64,
    /// The variance of the true mean, over its square.
    unsteadiness: f64,
    /// Each unit's part of the failures, up to a common factor.
    pub by_unit: Vec<f64>,
}

#[derive(Clone, Copy, Default)]
struct Slice {
    failures: f64,
    exposure: f64,
}

fn pooled(slices: &[Slice]) -> Slice {
    let add = |sum: Slice, slice: &Slice| Slice {
        failures: sum.failures + slice.failures,
        exposure: sum.exposure + slice.exposure,
    };
    slices.iter().fold(Slice::default(), add)
}

/// The first slices, and more if these hold few failures.
fn recent(slices: &[Slice]) -> Slice {
    let enough = (RECENT_SLICES..slices.len())
        .map(|count| pooled(&slices[..count]))
        .find(|it| it.failures >= FEWEST_FAILURES);
    enough.unwrap_or_else(|| pooled(slices))
}

impl RecentRate {
    /// Of the units still in service, over the time in which they could fail and be seen to.
    pub fn new(units: &[Unit], horizon: f64) -> Self {
        let units: Vec<Unit> = units.iter().map(Unit::without_pauses).collect();
        let in_service = || units.iter().filter(|unit| !unit.has_left());
        let longest = in_service().map(|unit| unit.watch().length()).fold(0.0, f64::max);
        let width = horizon.clamp(longest / 100.0, longest / (3 * RECENT_SLICES) as f64);
        let mut slices = [Slice::default(); MOST_SLICES];
        for unit in in_service() {
            for (back, slice) in slices.iter_mut().enumerate() {
                let span = Span {
                    from: unit.end() - (back + 1) as f64 * width,
                    to: unit.end() - back as f64 * width,
                };
                slice.exposure += span.within(unit.watch()).map_or(0.0, Span::length);
            }
            for time in unit.times(Maintenance::Cm) {
                slices
                    .get_mut(((unit.end() - time) / width) as usize)
                    .into_iter()
                    .for_each(|slice| slice.failures += 1.0);
            }
        }
        // How far each slice strayed from what those before it foretold, beyond what chance explains.
        let (mut excess, mut scale) = (0.0, 0.0);
        for (back, slice) in slices.iter().enumerate() {
            let before = recent(&slices[back + 1..]);
            if before.exposure >= 2.0 * slice.exposure && before.failures > 0.0 {
                let foretold = before.failures * slice.exposure / before.exposure;
                excess += (slice.failures - foretold).powi(2) - foretold * (1.0 + foretold / before.failures);
                scale += foretold * foretold;
            }
        }
        let Slice { failures, exposure } = recent(&slices);
        let (failures, rate) = (failures.max(0.5), failures.max(0.5) / exposure);
        // As if each unit had also had one failure at the fleet's rate, so that a short record counts for little.
        let own_rate = |unit: &Unit| {
            (unit.times(Maintenance::Cm).count() as f64 + 1.0) / (unit.watch().length() + rate.recip())
        };
        Self {
            expected: rate * horizon * in_service().count() as f64,
            unsteadiness: (excess / scale).max(0.0) + failures.recip(),
            by_unit: units.iter().map(|unit| if unit.has_left() { 0.0 } else { own_rate(unit) }).collect(),
        }
    }

    /// The failures so far at the end of each of these equal parts of the horizon.
    pub fn draw(&self, steps: usize, random: &mut Random) -> Option<Vec<f64>> {
        let mean =
            random.sample(Gamma::new(self.unsteadiness.recip(), self.expected * self.unsteadiness).ok()?);
        let (in_step, mut so_far) = (Poisson::new((mean / steps as f64).max(1e-300)).ok()?, 0.0);
        Some(
            (0..steps)
                .map(|_| {
                    so_far += random.sample(in_step);
                    so_far
                })
                .collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::records::Event;

    #[test]
    fn the_recent_rate_goes_on_and_an_uneven_past_widens_it() {
        let forecast = |counts: [u32; 12]| {
            let times = counts.into_iter().zip(0..).flat_map(|(count, year)| {
                (0..count).map(move |at| f64::from(year) + (f64::from(at) + 0.5) / f64::from(count))
            });
            let events = times.map(|time| Event { time, kind: Maintenance::Cm }).collect();
            RecentRate::new(&[Unit::new("A".into(), 0.0, Some(12.0), events).unwrap()], 1.0)
        };
        let (even, uneven) = (forecast([50; 12]), forecast([20, 80, 20, 80, 20, 80, 20, 80, 20, 80, 20, 50]));
        assert!((even.expected - 50.0).abs() < 1e-9 && (uneven.expected - 50.0).abs() < 1e-9);
        assert!((even.unsteadiness - 1.0 / 150.0).abs() < 1e-12 && uneven.unsteadiness > 0.3);
    }

    #[test]
    fn time_in_which_nothing_was_logged_does_not_lower_it() {
        let events = (0..500).map(|at| Event { time: (f64::from(at) + 0.5) / 50.0, kind: Maintenance::Cm });
        let unit = Unit::new("A".into(), 0.0, Some(12.0), events.collect()).unwrap();
        let found = RecentRate::new(&[unit.paused(vec![Span { from: 10.0, to: 12.0 }])], 1.0);
        assert!((found.expected - 50.0).abs() < 1e-9, "{}", found.expected);
    }
}
