//! One unit at the end of its record, with no further PM.

use crate::model::effect::Condition;
use crate::model::events::{Life, Past, UnitLaw};
use crate::numeric::integrate;
use crate::records::Unit;

/// Integrals of the intensity at which the survival curve is cut into smooth pieces; e⁻⁴⁰ is nothing.
const CUTS: [f64; 7] = [0.001, 0.03, 0.3, 1.5, 5.0, 15.0, 40.0];

pub struct UnitState<'a> {
    law: UnitLaw<'a, f64>,
    past: Past<f64>,
    /// How long the unit has run since its last maintenance.
    elapsed: f64,
}

impl<'a> UnitState<'a> {
    pub fn new(law: UnitLaw<'a, f64>, unit: &Unit) -> Self {
        let past = law.follow(unit, |_, _| {});
        Self { law, elapsed: unit.end() - past.origin, past }
    }

    pub fn virtual_age(&self) -> f64 {
        self.past
            .belief
            .conditions()
            .map(|(chance, condition)| chance * condition.age_after(self.elapsed))
            .sum()
    }

    /// −ln of the chance of no failure over the horizon.
    pub fn hazard(&self, horizon: f64) -> f64 {
        self.law.cumulative(&self.past, self.elapsed, self.elapsed + horizon).max(0.0)
    }

    /// The integral of the reliability over all horizons; infinite if the unit may never fail.
    pub fn mean_time_to_failure(&self) -> f64 {
        if self.law.has_extras() {
            return self.mean_by_quadrature();
        }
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
        self.past
            .belief
            .conditions()
            .filter(|(chance, _)| *chance > 1e-9)
            .map(|(chance, condition)| chance * mean(condition))
            .sum()
    }

    /// With no closed form for when the hazard reaches an amount, over stretches that triple in length.
    fn mean_by_quadrature(&self) -> f64 {
        let first = self.life(&Condition::at(self.virtual_age() - self.elapsed)).time_of(&self.law, CUTS[1])
            - self.past.origin
            - self.elapsed;
        let (mut from, mut to, mut sum) = (0.0, first, 0.0);
        for _ in (0..30).take_while(|_| first > 0.0 && first.is_finite()) {
            let added = integrate(from, to, |time| (-self.hazard(time)).exp());
            (from, to, sum) = (to, 3.0 * to, sum + added);
            if added < 1e-5 * sum {
                return sum;
            }
        }
        f64::INFINITY
    }

    fn life(&self, condition: &Condition<f64>) -> Life {
        Life { condition: condition.clone(), origin: self.past.origin, now: self.past.origin + self.elapsed }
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
