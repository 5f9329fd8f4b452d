//! One model fitted unit by unit, and whether one common fit would do (Dijoux 2008, tables 4.5 to 4.8, 6.7 and 6.8).

use super::events::FAILURES_PER_PARAMETER;
use super::{FitRequest, ModelFamily, Request, Study};
use crate::error::{Result, require};
use crate::inference::{Effort, Fit, is_significant};
use crate::model::Likelihood;
use crate::numeric::{Meter, chi_square_tail};
use crate::records::{EventLog, Maintenance};

/// More fits than this cannot be read side by side.
pub const MOST_UNITS: usize = 30;

/// Past this many units, each gets a quick search.
const MOST_SEARCHED_IN_FULL: usize = 8;

const FEWEST_FAILURES: usize = 3;

/// For a model with no covariates.
#[derive(Debug)]
pub struct FitEachUnit<M>(pub FitRequest<M>);

pub struct Pooling {
    /// Two or more.
    pub units: Vec<UnitFit>,
    pub left_out: Vec<(String, WhyLeftOut)>,
    /// Of the same units together.
    pub common: Fit,
    /// Twice what the units' own fits gain in log-likelihood.
    pub statistic: f64,
    pub degrees: usize,
    pub verdict: PoolingVerdict,
}

pub struct UnitFit {
    pub name: String,
    pub failures: usize,
    pub fit: Fit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhyLeftOut {
    TooFewEvents,
    NoFit,
}

/// With the p-value of the likelihood-ratio test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PoolingVerdict {
    Differ(f64),
    NoneShown(f64),
    /// The χ² law holds only if each unit has about this many of the events that the model scores.
    CannotTell {
        events_needed: usize,
    },
}

impl<M: ModelFamily<Records = EventLog>> Request for FitEachUnit<M> {
    type Answer = Pooling;

    fn compute(&self, study: &Study) -> Result<Pooling> {
        let (log, whole) = (study.events()?, study.answer(&self.0)?);
        let (count, free) = (log.units().len(), whole.fit.free_parameters);
        require!((2..=MOST_UNITS).contains(&count), "fits unit by unit need 2 to {MOST_UNITS} units");
        require!(free > 0, "every parameter is held, so there is nothing to fit unit by unit");
        let effort = if count > MOST_SEARCHED_IN_FULL { Effort::Quick } else { Effort::Usual };
        let (mut units, mut positions, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
        let meter = Meter::start();
        for (position, unit) in log.units().iter().enumerate() {
            study.progress("Fitting each unit", position, count);
            require!(meter.seconds() < whole.fit.allowance, "this model is too slow to fit unit by unit");
            let (name, failures) = (unit.name().to_owned(), unit.times(Maintenance::Cm).count());
            match self.fit(&log.select(&[position])?, free, effort) {
                Ok(fit) => {
                    units.push(UnitFit { name, failures, fit });
                    positions.push(position);
                }
                Err(reason) => left_out.push((name, reason)),
            }
        }
        require!(units.len() > 1, "fewer than two units can be fitted alone");
        let common = match left_out.is_empty() {
            true => whole.fit.clone(),
            false => {
                let kept = log.select(&positions)?;
                let specification = self.0.model.lay_out(&kept, &self.0.constraints)?;
                Fit::new(&M::likelihood(&specification, &kept), &self.0.constraints)?
            }
        };
        Ok(Pooling::new(units, left_out, common))
    }
}

impl<M: ModelFamily<Records = EventLog>> FitEachUnit<M> {
    fn fit(&self, alone: &EventLog, free: usize, effort: Effort) -> std::result::Result<Fit, WhyLeftOut> {
        let FitRequest { model, constraints, .. } = &self.0;
        if alone.count(Maintenance::Cm) < FEWEST_FAILURES {
            return Err(WhyLeftOut::TooFewEvents);
        }
        let specification = model.lay_out(alone, constraints).map_err(|_| WhyLeftOut::NoFit)?;
        let likelihood = M::likelihood(&specification, alone);
        if likelihood.observations() <= free {
            return Err(WhyLeftOut::TooFewEvents);
        }
        Fit::with_effort(&likelihood, constraints, effort).map_err(|_| WhyLeftOut::NoFit)
    }
}

impl Pooling {
    fn new(units: Vec<UnitFit>, left_out: Vec<(String, WhyLeftOut)>, common: Fit) -> Self {
        let apart: f64 = units.iter().map(|unit| unit.fit.log_likelihood).sum();
        let statistic = (2.0 * (apart - common.log_likelihood)).max(0.0);
        let parameters: usize = units.iter().map(|unit| unit.fit.free_parameters).sum();
        let degrees = parameters.saturating_sub(common.free_parameters).max(1);
        let (p_value, events_needed) =
            (chi_square_tail(statistic, degrees as f64), FAILURES_PER_PARAMETER * common.free_parameters);
        // Each unit inflates the statistic in inverse proportion to its events, so their harmonic mean is what counts.
        let scarcity: f64 = units.iter().map(|unit| 1.0 / unit.fit.observations as f64).sum();
        let verdict = if (units.len() as f64 / scarcity).round() < events_needed as f64 {
            PoolingVerdict::CannotTell { events_needed }
        } else if is_significant(p_value) {
            PoolingVerdict::Differ(p_value)
        } else {
            PoolingVerdict::NoneShown(p_value)
        };
        Self { units, left_out, common, statistic, degrees, verdict }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::model::Constraints;
    use crate::model::events::EventModel;
    use crate::model::risks::RiskModel;
    use crate::numeric::Random;
    use crate::present::testing::open;

    const EDF2: &str = include_str!("../../samples/edf2.csv");

    fn pooling(file: &str, model: &str) -> Rc<Pooling> {
        let request = FitRequest::<EventModel>::new(EventModel::parse(model).unwrap());
        open(Some(file)).answer(&FitEachUnit(request)).unwrap()
    }

    #[test]
    fn constant_rates_by_hand() {
        let rows = |name: &str, count: u32| {
            let failures: String = (1..=count).map(|time| format!("{name},{time},CM\n")).collect();
            format!("{failures}{name},100,END\n")
        };
        let found = pooling(
            &format!("unit,time,event\n{}{}{}", rows("A", 10), rows("B", 30), rows("C", 2)),
            "exponential",
        );
        let statistic = 2.0 * (10.0 * 0.5_f64.ln() + 30.0 * 1.5_f64.ln());
        assert!((found.statistic - statistic).abs() < 1e-6 && found.degrees == 1);
        assert!(
            matches!(found.verdict, PoolingVerdict::Differ(p_value) if (p_value - 0.001_217).abs() < 1e-5)
        );
        assert_eq!(found.left_out, [("C".into(), WhyLeftOut::TooFewEvents)]);
    }

    /// The maxima for tables 6.7 and 6.8, from a separate likelihood.
    #[test]
    fn the_edf_units_have_their_own_peaks_and_too_few_failures_for_a_test() {
        for (model, peaks) in [
            ("weibull cm=ara1 pm=ara1", [-151.505, -70.505, -41.862, -53.490]),
            ("idee early=aia cm=ara1 pm=ara1 shared", [-156.905, -74.081, -46.157, -54.031]),
        ] {
            let found = pooling(EDF2, model);
            let heights: Vec<f64> = found.units.iter().map(|unit| unit.fit.log_likelihood).collect();
            assert!(
                heights.len() == 4 && heights.iter().zip(peaks).all(|(a, b)| (a - b).abs() < 2e-3),
                "{heights:?}"
            );
            assert_eq!(found.verdict, PoolingVerdict::CannotTell { events_needed: 40 });
        }
    }

    /// The maxima for tables 4.5 to 4.8, which stop at each unit's last maintenance and hold γ at 1.
    #[test]
    fn the_edf_units_under_competing_risks() {
        let file: String =
            EDF2.lines().filter(|row| !row.contains("END")).map(|row| format!("{row}\n")).collect();
        let model = RiskModel::parse("cigcr memory=total").unwrap();
        let request = FitRequest::under(model, Constraints::default().holding("gamma", 1.0));
        let found = open(Some(&file)).answer(&FitEachUnit(request)).unwrap();
        let heights: Vec<f64> = found.units.iter().map(|unit| unit.fit.log_likelihood).collect();
        let peaks = [-190.914, -110.653, -79.018, -85.391];
        assert!(
            heights.len() == 4 && heights.iter().zip(peaks).all(|(a, b)| (a - b).abs() < 2e-3),
            "{heights:?}"
        );
    }

    #[test]
    fn like_units_are_seldom_said_to_differ() {
        let verdict = |seed| {
            let (mut random, mut file) = (Random::stream(seed, 0), "unit,time,event\n".to_owned());
            for unit in 0..10 {
                let arrivals =
                    std::iter::successors(Some(0.0), |total| Some(total + random.exponential())).skip(1);
                file.extend(
                    arrivals
                        .take_while(|&total| total < 25.0)
                        .map(|total| format!("U{unit},{},CM\n", total.sqrt())),
                );
                file += &format!("U{unit},5,END\n");
            }
            pooling(&file, "weibull").verdict
        };
        let verdicts: Vec<PoolingVerdict> = (0..300).map(verdict).collect();
        let differ = verdicts.iter().filter(|verdict| matches!(verdict, PoolingVerdict::Differ(_))).count();
        let alike = verdicts.iter().filter(|verdict| matches!(verdict, PoolingVerdict::NoneShown(_))).count();
        assert!(differ <= 24 && alike >= 270, "{differ} and {alike} of 300");
    }
}
