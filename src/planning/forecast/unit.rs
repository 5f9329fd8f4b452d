//! One unit at the end of its record, with no further PM.

use crate::model::effect::{Belief, Condition};
use crate::model::events::{Life, UnitLaw};
use crate::numeric::{Random, integrate};
use crate::records::Unit;

/// Integrals of the intensity at which the survival curve is cut into smooth pieces; e⁻⁴⁰ is nothing.
const CUTS: [f64; 7] = [0.001, 0.03, 0.3, 1.5, 5.0, 15.0, 40.0];

pub struct UnitState<'a> {
    pub(super) law: UnitLaw<'a, f64>,
    /// Averages over any unseen outcomes, given the history.
    belief: Belief<f64>,
    /// The time of the last maintenance, and how long the unit has run since.
    origin: f64,
    elapsed: f64,
}

impl<'a> UnitState<'a> {
    pub fn new(law: UnitLaw<'a, f64>, unit: &Unit) -> Self {
        let origin = unit.events().last().map_or(0.0, |event| event.time);
        Self { belief: law.follow(unit, |_, _| {}), law, origin, elapsed: unit.end() - origin }
    }

    pub fn virtual_age(&self) -> f64 {
        self.belief.conditions().map(|(chance, condition)| chance * condition.age_after(self.elapsed)).sum()
    }

    /// −ln of the chance of no failure over the horizon.
    pub fn hazard(&self, horizon: f64) -> f64 {
        self.law.cumulative(&self.belief, self.elapsed, self.elapsed + horizon).max(0.0)
    }

    /// The integral of the reliability over all horizons; infinite if the unit may never fail.
    pub fn mean_time_to_failure(&self) -> f64 {
        let mean = |condition: &Condition<f64>| {
            let life = self.life(condition);
            let (mut from, mut sum) = (life.now, 0.0);
            for to in CUTS.map(|amount| life.time_of(&self.law, amount)) {
                sum += if to.is_finite() {
                    integrate(from, to, |time| (-life.cumulative(&self.law, time)).exp())
                } else {
                    to
                };
                from = to;
            }
            sum
        };
        self.belief
            .conditions()
            .filter(|(chance, _)| *chance > 1e-9)
            .map(|(chance, condition)| chance * mean(condition))
            .sum()
    }

    /// The unit in one of its possible conditions, drawn by their chances.
    pub(super) fn draw(&self, random: &mut Random) -> Life {
        let mut left = random.uniform();
        let mut drawn = &Condition::at(0.0);
        for (chance, condition) in self.belief.conditions() {
            drawn = if left > 0.0 { condition } else { drawn };
            left -= chance;
        }
        self.life(drawn)
    }

    fn life(&self, condition: &Condition<f64>) -> Life {
        Life { condition: condition.clone(), origin: self.origin, now: self.origin + self.elapsed }
    }
}

#[cfg(test)]
mod tests {
    use statrs::function::erf::erfc;

    use super::*;
    use crate::model::events::{Design, EventModel, Specification};
    use crate::model::hazard::Scales;
    use crate::records::{Event, Maintenance};

    /// With h(t) = 2t, a failure at 1, and the record ending at 1.5.
    fn with_standing(name: &str, efficiency: f64, check: impl Fn(&UnitState)) {
        let specification = Specification::with_scales(
            &EventModel::parse(name).unwrap(),
            &Scales::new(1, 1.0, 1.0),
            Design::default(),
        );
        let law = specification.law(&[0.0, 2.0, efficiency]).unwrap();
        let unit =
            Unit::new("A".into(), 0.0, Some(1.5), vec![Event { time: 1.0, kind: Maintenance::Cm }]).unwrap();
        check(&UnitState::new(law.unit([].into_iter()), &unit));
    }

    fn mean_residual_life(age: f64) -> f64 {
        (age * age).exp() * std::f64::consts::PI.sqrt() / 2.0 * erfc(age)
    }

    #[test]
    fn a_seen_effect_has_the_closed_forms() {
        with_standing("weibull cm=arainf", 0.5, |standing| {
            assert!(
                (standing.virtual_age() - 1.0).abs() < 1e-12 && (standing.hazard(1.0) - 3.0).abs() < 1e-12
            );
            assert!((standing.mean_time_to_failure() / mean_residual_life(1.0) - 1.0).abs() < 1e-8);
        });
    }

    #[test]
    fn an_unseen_outcome_is_weighed_by_the_survival_since() {
        let (renewed, worn) = (0.3 * (-0.25_f64).exp(), 0.7 * (-1.25_f64).exp());
        let average = |f: fn(f64) -> f64| (renewed * f(0.5) + worn * f(1.5)) / (renewed + worn);
        with_standing("weibull cm=bp", 0.3, |standing| {
            assert!((standing.virtual_age() - average(|age| age)).abs() < 1e-12);
            assert!(((-standing.hazard(1.0)).exp() - average(|age| (-2.0 * age - 1.0).exp())).abs() < 1e-12);
            assert!((standing.mean_time_to_failure() / average(mean_residual_life) - 1.0).abs() < 1e-8);
        });
    }
}
