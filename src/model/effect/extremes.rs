//! Wherever the search may go, the likelihood agrees with a slow integral of the rate, or the point is refused.

use super::{Ageing, AgeingModel, Condition, EarlyEffect, Effect, Gap, gaps};
use crate::model::events::{EventModel, Specification};
use crate::model::hazard::Family;
use crate::model::{Likelihood, Parameter, Scale};
use crate::numeric::{Random, Real, integrate};
use crate::records::Maintenance::{Cm, Pm};
use crate::records::{Event, EventLog, Unit};

const POINTS: usize = 12;

/// Halves the range until the halves agree with the whole.
fn refined(f: &dyn Fn(f64) -> f64, (from, to): (f64, f64), whole: f64, tolerance: f64, depth: u32) -> f64 {
    let middle = 0.5 * (from + to);
    let halves = [(from, middle), (middle, to)].map(|range| (range, integrate(range.0, range.1, f)));
    let sum = halves[0].1 + halves[1].1;
    if depth == 0 || !sum.is_finite() || (sum - whole).abs() <= tolerance + 1e-9 * sum {
        return sum;
    }
    halves.into_iter().map(|(range, half)| refined(f, range, half, tolerance, depth - 1)).sum()
}

/// Over the logarithm of the distance to each end, where a rate may be infinite or very steep.
fn integral(rate: &dyn Fn(f64) -> f64, gap: &Gap) -> f64 {
    const EDGES: [f64; 8] = [-150.0, -80.0, -40.0, -20.0, -10.0, -5.0, -2.0, 0.0];
    let half = 0.5 * (gap.to - gap.from);
    let from_end = |end: f64, inward: f64| {
        let f = |log: f64| half * log.exp() * rate(end + inward * half * log.exp());
        let panels = EDGES.windows(2).map(|edge| ((edge[0], edge[1]), integrate(edge[0], edge[1], f)));
        let panels: Vec<_> = panels.collect();
        let tolerance = 1e-9 * panels.iter().map(|panel| panel.1).sum::<f64>();
        // Closer still to the end, the rate is a power of the distance.
        let (last, next) = (f(EDGES[0]), f(EDGES[0] + 1.0));
        let tail = if next > last { last / (next / last).ln() } else { 0.0 };
        tail + panels.into_iter().map(|(range, whole)| refined(&f, range, whole, tolerance, 12)).sum::<f64>()
    };
    from_end(gap.from, 1.0) + from_end(gap.to, -1.0)
}

/// Follows both outcomes of every unseen maintenance.
fn slow_log_likelihood(ageing: &Ageing<f64>, mut condition: Condition<f64>, gaps: &[Gap]) -> f64 {
    let [gap, later @ ..] = gaps else { return 0.0 };
    let log_rate = |time: f64| ageing.stretch(&condition, time, time).log_rate;
    let own =
        if gap.is_failure() { log_rate(gap.to) } else { 0.0 } - integral(&|time| log_rate(time).exp(), gap);
    let renewal = ageing.maintain(&mut condition, gap);
    let kept = slow_log_likelihood(ageing, condition, later);
    let renewed = |chance: f64| chance.ln() + slow_log_likelihood(ageing, ageing.renewed(), later);
    // Past the greatest possible age, the rate is infinite and the path impossible.
    let possible = |log: f64| if log.is_nan() { f64::NEG_INFINITY } else { log };
    possible(own + renewal.map_or(kept, |chance| renewed(chance).ln_add_exp((-chance).ln_1p() + kept)))
}

/// Near the example, or anywhere out to the sides of the search's box.
fn draw(parameter: &Parameter, example: f64, random: &mut Random) -> f64 {
    let scale = parameter.scale;
    let [low, high] =
        [parameter.bounds.0, parameter.bounds.1].map(|it| scale.coordinate(parameter.working(it)));
    let centre = if matches!(scale, Scale::Log { .. }) { 0.0 } else { scale.coordinate(example) };
    let (low, high) = (low.max(centre - 40.0) + 1e-9, high.min(centre + 40.0) - 1e-9);
    let coordinate = match random.below(6) {
        0 => low,
        1 => high,
        2 | 3 => low + (high - low) * random.uniform(),
        _ => scale.coordinate(example) + 0.3 * random.normal(),
    };
    scale.working(coordinate.clamp(low, high))
}

/// Each effect of each kind on each hazard, beside a random effect of the other kind.
fn models(random: &mut Random) -> Vec<AgeingModel> {
    let mut models = Vec::new();
    for &family in Family::ALL {
        let is_bathtub = family.about().is_bathtub;
        for (kind, other) in [(Cm, Pm), (Pm, Cm)] {
            let others = Effect::usual(other, is_bathtub);
            for effect in Effect::usual(kind, is_bathtub) {
                let early = EarlyEffect::ALL[if is_bathtub { random.below(3) } else { 0 }];
                let model = AgeingModel { early, ..AgeingModel::new(family, effect, effect) };
                models.push(model.with_effect(other, others[random.below(others.len())]));
            }
        }
    }
    models
}

#[test]
fn no_stretch_of_hazard_is_lost_at_any_point_of_the_search() {
    let events =
        [(130.0, Cm), (400.0, Pm), (400.001, Cm), (720.0, Cm)].map(|(time, kind)| Event { time, kind });
    let log =
        EventLog::new(vec![Unit::new("A".into(), 0.0, Some(900.0), events.into()).unwrap()], vec![]).unwrap();
    let gaps: Vec<Gap> = gaps(&log.units()[0]).collect();
    let (mut random, mut compared, mut faults) = (Random::stream(8, 0), 0, Vec::new());
    let models = models(&mut random);
    for &model in &models {
        let specification = Specification::new(&EventModel::from(model), &log).unwrap();
        for _ in 0..POINTS {
            let examples = specification.parameters.iter().zip(specification.example_values());
            let values: Vec<f64> = examples.map(|(each, example)| draw(each, example, &mut random)).collect();
            let fast = specification.likelihood(log.units()).log_likelihood(&values);
            if !fast.is_finite() {
                continue;
            }
            let ageing = specification.layout.bind(&values).unwrap();
            let slow = slow_log_likelihood(&ageing, Condition::at(0.0), &gaps);
            let excess = (fast - slow) / (1.0 + fast.abs());
            // The filter drops a path that is all but ruled out, and so is too low if that path later wins.
            if !(excess.abs() < 1e-4 || (model.is_hidden() && excess < 0.0 && slow < -30.0)) {
                faults.push(format!("{model} at {values:?}: {fast:e}, and slowly {slow:e}"));
            }
            compared += 1;
        }
    }
    assert!(faults.is_empty(), "{} of {compared}:\n{}", faults.len(), faults.join("\n"));
    assert!(compared > models.len() * POINTS / 2, "{compared}");
}

#[test]
fn a_gap_at_a_vast_age_keeps_its_hazard() {
    // H = t²/2·10⁻²⁰, so the rate at age 10¹⁸ is 0.01.
    let hazard = Family::Weibull.bind(&[0.5e-20_f64.ln(), 2.0]).unwrap();
    for cumulative in [hazard.over(1e18, 30.0).cumulative, hazard.growth(1e18, hazard.cumulative(1e18), 30.0)]
    {
        assert!((cumulative - 0.3).abs() < 1e-12, "{cumulative}");
    }
    assert!((hazard.stretch(1e18, 1e18 + 1024.0).cumulative - 10.24).abs() < 1e-10);
}
