//! The law of the time from a maintenance to a failure if no PM were done, which the records bound but do
//! not determine (Dijoux 2008, 1.4.3 and 1.4.4). Gaps cut by the end of observation count as censored.

use crate::model::effect::gaps;
use crate::model::risk_set::{RiskSet, Spell, Step};
use crate::model::risks::Copula;
use crate::records::{Maintenance, Unit};

/// The chance of no failure by `time`, and from then to the next point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FailureLawPoint {
    pub time: f64,
    /// Peterson's bounds (1.69): each PM came just before a failure, or none of them prevented one.
    pub lower: f64,
    pub upper: f64,
    /// Kaplan and Meier's estimate, with PM as censoring (1.77).
    pub independent: f64,
    /// The law of the gaps that end in a failure (1.5.3.1).
    pub random_signs: f64,
    /// The copula-graphic estimate (1.5.8): g(S) is the sum, over failures, of the steps of g(S_W).
    pub copula: f64,
}

/// The first point is at time 0.
pub struct FailureLaw(pub Vec<FailureLawPoint>);

impl FailureLaw {
    pub fn new(units: &[Unit], copula: &Copula) -> Self {
        let watched = units.iter().flat_map(gaps).filter(|gap| gap.from == 0.0);
        let steps =
            RiskSet::new(watched.map(|gap| Spell::new(gap.closed_by, gap.to, gap.closed_by.is_some())))
                .steps();
        let mut point = FailureLawPoint {
            time: 0.0,
            lower: 1.0,
            upper: 1.0,
            independent: 1.0,
            random_signs: 1.0,
            copula: 1.0,
        };
        let (mut points, mut generated) = (vec![point], 0.0);
        for tied in steps.chunk_by(|a, b| a.time == b.time) {
            let Step { time, at_risk, .. } = tied[0];
            let [failing, prevented] = [Maintenance::Cm, Maintenance::Pm]
                .map(|kind| tied.iter().filter(|step| step.subject == Some(kind)).count() as f64 / at_risk);
            if failing > 0.0 {
                generated += copula.generator(point.lower * (1.0 - failing)) - copula.generator(point.lower);
            }
            point = FailureLawPoint {
                time,
                lower: point.lower * (1.0 - failing - prevented).max(0.0),
                upper: point.upper - point.lower * failing,
                independent: point.independent * (1.0 - failing),
                copula: copula.inverse(generated),
                ..point
            };
            points.push(point);
        }
        if point.upper < 1.0 {
            let share_failing = (1.0 - point.upper) / (1.0 - point.lower);
            points
                .iter_mut()
                .for_each(|at| at.random_signs = (1.0 - (1.0 - at.upper) / share_failing).max(0.0));
        }
        Self(points)
    }

    pub fn at(&self, time: f64) -> &FailureLawPoint {
        &self.0[self.0.partition_point(|point| point.time <= time).saturating_sub(1)]
    }

    /// Of one of the estimates, if it falls that far.
    pub fn median(&self, estimate: impl Fn(&FailureLawPoint) -> f64) -> Option<f64> {
        self.0.iter().find(|point| estimate(point) <= 0.5 + 1e-12).map(|point| point.time)
    }
}

#[cfg(test)]
mod tests {
    use super::super::gaps::tests::unit;
    use super::*;
    use crate::model::events::Design;
    use crate::model::hazard::Scales;
    use crate::model::risks::{CopulaFamily, RiskModel, Specification};
    use crate::numeric::Random;
    use crate::records::Maintenance::{Cm, Pm};

    #[test]
    fn four_gaps_give_the_estimates_worked_by_hand() {
        let units = [unit(&[(3.0, Cm), (1.0, Pm), (4.0, Pm), (2.0, Cm)], 0.0)];
        let law = FailureLaw::new(&units, &Copula::new(CopulaFamily::Clayton, 1.0 / 3.0).unwrap());
        // With θ = 1, g(u) = 1/u − 1, and the failure at 2 takes S_W from 3/4 to 1/2.
        let FailureLawPoint { lower, upper, independent, random_signs, copula, .. } = *law.at(2.5);
        let found = [lower, upper, independent, random_signs, copula];
        for (found, wanted) in found.into_iter().zip([0.5, 0.75, 2.0 / 3.0, 0.5, 1.0 / (1.0 + 2.0 / 3.0)]) {
            assert!((found - wanted).abs() < 1e-12, "{found} and {wanted}");
        }
        assert_eq!(law.median(|point| point.independent), Some(3.0));
    }

    #[test]
    fn each_estimate_finds_the_true_law_under_its_own_assumption() {
        let truth = f64::exp(-0.005 * 120.0);
        for (risks, family) in [
            ("independent", CopulaFamily::Clayton),
            ("ipra", CopulaFamily::Clayton),
            ("clayton", CopulaFamily::Clayton),
            ("gumbel", CopulaFamily::Gumbel),
            ("frank", CopulaFamily::Frank),
        ] {
            let model = RiskModel::parse(&format!("exponential cm=agan pm=agan risks={risks}")).unwrap();
            let laid_out = Specification::with_scales(&model, &Scales::new(5, 1e3, 1e3), Design::default());
            let units = laid_out.simulate(&laid_out.example_values(), 500, 4e3, &mut Random::stream(1, 0));
            let point = *FailureLaw::new(&units.unwrap(), &Copula::new(family, 0.5).unwrap()).at(120.0);
            let estimate = match risks {
                "independent" => point.independent,
                "ipra" => point.random_signs,
                _ => point.copula,
            };
            assert!((estimate - truth).abs() < 0.02 && point.lower < truth && truth < point.upper, "{risks}");
        }
    }
}
