//! Krit's (2012) exact test for minimal repairs and planned PM.
//!
//! Under both her models the intensity is exp(c + b·v + g·w) along an axis v, with w constant between two
//! PM. Given the count, Σv and Σw of a unit's failures, their places are then uniform whatever the
//! parameters, and a Gibbs sampler can draw others like them.

use super::uniform::Distances;
use crate::error::Result;
use crate::model::effect::{AgeingModel, Condition, Effect, Gap};
use crate::model::events::{FleetLaw, Specification};
use crate::model::hazard::Family;
use crate::numeric::{Random, mean, sorted};
use crate::records::{Maintenance, Unit};

/// The keys of [`Sampler::statistics`].
pub const STATISTICS: [&str; 4] = ["ks", "cvm", "ad", "laplace"];

const SWEEPS: usize = 20;

/// For each failure, in [`favour_wide_periods`].
const LEAD_STEPS: usize = 15;

/// The hazard and the effect of PM in each of Krit's two models.
const MODELS: [(Family, Effect); 2] =
    [(Family::LogLinear, Effect::Ara1Period), (Family::Weibull, Effect::Gra1)];

pub fn applies_to(model: &AgeingModel) -> bool {
    model.cm == Effect::AsBadAsOld && MODELS.contains(&(model.family, model.pm))
}

/// The stretch of one unit's life between two PM.
struct Period {
    /// Its ends on the axis v.
    from: f64,
    to: f64,
    weight: f64,
    condition: Condition<f64>,
    gap: Gap,
    /// The fitted integral of the intensity before it.
    before: f64,
}

/// For each unit, each failure's period and place on the axis v.
#[derive(Clone)]
pub struct Placement(Vec<Vec<(usize, f64)>>);

pub struct Sampler {
    law: FleetLaw<f64>,
    /// v is ln t, not t.
    is_logarithmic: bool,
    /// Each unit's periods, by rising weight, and its whole fitted integral.
    units: Vec<(Vec<Period>, f64)>,
    pub observed: Placement,
}

impl Sampler {
    pub fn new(specification: &Specification, values: &[f64], units: &[Unit]) -> Result<Self> {
        let is_logarithmic = specification.model.ageing.pm == Effect::Gra1;
        let mut sampler = Self {
            law: specification.law(values)?,
            is_logarithmic,
            units: Vec::new(),
            observed: Placement(Vec::new()),
        };
        for unit in units {
            let (periods, total) = sampler.periods(unit);
            let mut times: Vec<f64> = unit.times(Maintenance::Cm).collect();
            times.truncate(times.len() - usize::from(unit.ends_on_failure()));
            let place =
                |v: f64| Some((periods.iter().position(|period| period.from < v && v <= period.to)?, v));
            sampler.observed.0.push(times.into_iter().filter_map(|time| place(sampler.axis(time))).collect());
            sampler.units.push((periods, total));
        }
        Ok(sampler)
    }

    fn axis(&self, time: f64) -> f64 {
        if self.is_logarithmic { time.ln() } else { time }
    }

    fn periods(&self, unit: &Unit) -> (Vec<Period>, f64) {
        let (mut periods, mut condition, mut origin, mut before) = (Vec::new(), Condition::at(0.0), 0.0, 0.0);
        for end in unit.times(Maintenance::Pm).chain([unit.end()]) {
            let start = unit.start().max(origin);
            let gap = Gap {
                origin,
                from: start - origin,
                to: end - origin,
                closed_by: Some(Maintenance::Pm),
                pm_kind: None,
            };
            let weight = if origin > 0.0 { self.axis(origin) } else { 0.0 };
            periods.push(Period {
                from: self.axis(start),
                to: self.axis(end),
                weight,
                condition: condition.clone(),
                gap,
                before,
            });
            before += self.law.ageing.stretch(&condition, gap.from, gap.to).cumulative;
            self.law.ageing.maintain(&mut condition, &gap);
            origin = end;
        }
        periods.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        (periods, before)
    }

    /// Distances from uniform of each failure's share of its unit's fitted integral.
    pub fn statistics(&self, placement: &Placement) -> Vec<f64> {
        let shares = self.units.iter().zip(&placement.0).flat_map(|((periods, total), failures)| {
            failures.iter().map(move |&(period, v)| {
                let Period { condition, gap, before, .. } = &periods[period];
                let time = if self.is_logarithmic { v.exp() } else { v };
                let within = self.law.ageing.stretch(condition, gap.from, time - gap.origin).cumulative;
                ((before + within) / total).clamp(1e-12, 1.0 - 1e-12)
            })
        });
        let shares = sorted(shares);
        let laplace = (12.0 * shares.len() as f64).sqrt() * (mean(&shares) - 0.5).abs();
        Distances::of(&shares).named().into_iter().map(|(_, distance)| distance).chain([laplace]).collect()
    }

    /// Where the chain is some sweeps later. It is reversible, so draws that each start from one hub, itself
    /// reached from the data, are exchangeable with the data however slowly it mixes (Besag and Clifford).
    pub fn wander(&self, from: &Placement, random: &mut Random) -> Placement {
        let mut placement = from.clone();
        let mut options = Vec::new();
        for ((periods, _), failures) in self.units.iter().zip(&mut placement.0) {
            for sweep in 0..SWEEPS {
                // Halfway, so that the chain reads the same backwards.
                if self.is_logarithmic && sweep == SWEEPS / 2 {
                    favour_wide_periods(failures, periods, &mut options, random);
                }
                (1..failures.len()).for_each(|last| failures.swap(last, random.below(last + 1)));
                for pair in failures.chunks_exact_mut(2) {
                    redraw(pair, periods, &mut options, random);
                }
            }
        }
        placement
    }
}

/// On the axis ln t the first periods are far wider than the rest. A failure in one of them moves by no more than its
/// partner's period is wide, so it needs many more partners than a sweep gives it.
///
/// Here a lead failure is redrawn with one random partner after another. Each failure holds the lead in proportion to
/// its period's squared width, and Metropolis's rule keeps that preference from changing the law of the places.
fn favour_wide_periods(
    failures: &mut [(usize, f64)],
    periods: &[Period],
    options: &mut Vec<Slot>,
    random: &mut Random,
) {
    let count = failures.len();
    if count < 2 {
        return;
    }
    // The first period has no lower end, but its failures lie within about 1 of its upper one.
    let need = |(period, _): (usize, f64)| (periods[period].to - periods[period].from).min(1.0).powi(2);
    let mut total: f64 = failures.iter().copied().map(need).sum();
    let mut left = random.uniform() * total;
    let is_drawn = |&failure: &(usize, f64)| {
        left -= need(failure);
        left < 0.0
    };
    let mut lead = failures.iter().position(is_drawn).unwrap_or(0);
    for _ in 0..LEAD_STEPS * count {
        let partner = (lead + 1 + random.below(count - 1)) % count;
        let mut pair = [failures[lead], failures[partner]];
        let before = need(pair[0]) + need(pair[1]);
        redraw(&mut pair, periods, options, random);
        let after = need(pair[0]) + need(pair[1]);
        let new_total = total + after - before;
        if random.uniform() * before / total < after / new_total {
            ([failures[lead], failures[partner]], total) = (pair, new_total);
        }
        let [own, other] = [lead, partner].map(|index| need(failures[index]));
        if random.chance(other / (own + other)) {
            lead = partner;
        }
    }
}

/// A period for each of two failures, and the stretch of the axis in which the first can then fall.
struct Slot {
    first: usize,
    second: usize,
    low: f64,
    length: f64,
}

/// Draws two failures afresh, uniformly among the places that keep their Σv and Σw.
fn redraw(pair: &mut [(usize, f64)], periods: &[Period], options: &mut Vec<Slot>, random: &mut Random) {
    let (sum, weight) = (pair[0].1 + pair[1].1, periods[pair[0].0].weight + periods[pair[1].0].weight);
    let slack = 1e-10 * weight.abs().max(periods[periods.len() - 1].weight.abs());
    options.clear();
    for (first, a) in periods.iter().enumerate() {
        let lightest = periods.partition_point(|b| a.weight + b.weight < weight - slack);
        for (second, b) in periods
            .iter()
            .enumerate()
            .skip(lightest)
            .take_while(|(_, b)| a.weight + b.weight <= weight + slack)
        {
            let (low, high) = (a.from.max(sum - b.to), a.to.min(sum - b.from));
            if high > low {
                options.push(Slot { first, second, low, length: high - low });
            }
        }
    }
    let mut left = random.uniform() * options.iter().map(|option| option.length).sum::<f64>();
    for &Slot { first, second, low, length } in options.iter() {
        if left < length {
            (pair[0], pair[1]) = ((first, low + left), (second, sum - low - left));
            return;
        }
        left -= length;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::events::{Design, EventModel, Watch};
    use crate::model::hazard::Scales;
    use crate::numeric::{MonteCarloP, variance};
    use crate::records::Event;

    /// The sampler at the true values of a history with about 25 failures and four even PM.
    fn sampler(name: &str, values: &[f64], random: &mut Random) -> Sampler {
        let model = EventModel::parse(name).unwrap();
        let specification = Specification::with_scales(&model, &Scales::new(25, 5.0, 5.0), Design::default());
        let units = specification
            .simulate(values, &[Watch::periodic("A".into(), 5.0, Some(1.0))], 1000, random)
            .unwrap();
        Sampler::new(&specification, values, &units).unwrap()
    }

    const MODELS: [(&str, [f64; 3]); 2] =
        [("log-linear pm=ara1-period", [0.5, 0.7, 0.5]), ("weibull pm=gra1", [0.4, 2.0, 0.5])];

    #[test]
    fn the_chain_keeps_the_sufficient_statistic_and_moves_failures_between_periods() {
        for (name, values) in MODELS {
            let mut random = Random::stream(1, 0);
            let sampler = sampler(name, &values, &mut random);
            let sums = |placement: &Placement| {
                let weight = |period: usize| sampler.units[0].0[period].weight;
                placement.0[0].iter().fold([0.0; 3], |[v, w, squares], &(period, place)| {
                    [v + place, w + weight(period), squares + weight(period).powi(2)]
                })
            };
            let before = sums(&sampler.observed);
            let draws: Vec<_> =
                (0..20).map(|_| sums(&sampler.wander(&sampler.observed, &mut random))).collect();
            assert!(
                draws
                    .iter()
                    .all(|after| (after[0] - before[0]).abs() < 1e-9 && (after[1] - before[1]).abs() < 1e-9)
            );
            assert!(draws.iter().any(|after| (after[2] - before[2]).abs() > 0.1), "{name}");
        }
    }

    #[test]
    fn a_lone_failure_in_the_first_period_forgets_where_it_was() {
        let model = EventModel::parse("weibull pm=gra1").unwrap();
        let specification =
            Specification::with_scales(&model, &Scales::new(100, 12.0, 12.0), Design::default());
        let failures = (0..100).map(|index| 6.03 + 0.0591 * f64::from(index)).chain([0.6]);
        let pm =
            [1.0, 2.1, 6.0, 7.03, 8.01, 9.07, 10.02, 11.05].map(|time| Event { time, kind: Maintenance::Pm });
        let events = failures.map(|time| Event { time, kind: Maintenance::Cm }).chain(pm).collect();
        let unit = Unit::new("A".into(), 0.0, Some(12.0), events).unwrap();
        let sampler = Sampler::new(&specification, &[0.0, 2.0, 0.3], &[unit]).unwrap();
        let (mut placement, mut random, mut places) =
            (sampler.observed.clone(), Random::stream(1, 0), Vec::new());
        for _ in 0..300 {
            placement = sampler.wander(&placement, &mut random);
            places.push(placement.0[0].iter().map(|failure| failure.1).fold(f64::INFINITY, f64::min));
        }
        let steps: Vec<f64> = places.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let correlation = 1.0 - variance(&steps) / (2.0 * variance(&places));
        assert!(correlation < 0.2, "{correlation}");
    }

    #[test]
    fn p_values_are_uniform_under_the_model() {
        for (name, values) in MODELS {
            let p_value = |seed| {
                let mut random = Random::stream(seed, 0);
                let sampler = sampler(name, &values, &mut random);
                let hub = sampler.wander(&sampler.observed, &mut random);
                let draws = (0..9).map(|_| sampler.statistics(&sampler.wander(&hub, &mut random))[1]);
                MonteCarloP::upper(sampler.statistics(&sampler.observed)[1], draws).p_value
            };
            let rejections = (0..400).filter(|&seed| p_value(seed) < 0.25).count();
            assert!((55..105).contains(&rejections), "{name}: {rejections} of 400 at the 20% level");
        }
    }
}
