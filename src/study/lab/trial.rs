//! One simulation, and the fit to it.

use std::collections::BTreeMap;

use super::{AnyModel, Choices, ModelKind, TOO_LONG};
use crate::error::{Result, refusal, require};
use crate::inference::{Fit, IntervalMethod};
use crate::model::ParameterInput;
use crate::model::lifetime::LifeModel;
use crate::model::markov::Schedule;
use crate::model::{Constraints, Likelihood, Scale};
use crate::numeric::{Random, within};
use crate::records::Records;
use crate::study::inspections::InspectionModel;
use crate::study::{ModelFamily, Request, Study, budget};

/// A model with its values, and how its units are watched. Its answer is one simulation.
#[derive(Clone, Debug)]
pub struct Experiment {
    pub kind: ModelKind,
    pub model: String,
    pub values: BTreeMap<String, f64>,
    pub units: usize,
    pub horizon: f64,
    pub period: Option<f64>,
}

pub struct Trial {
    pub model: AnyModel,
    pub inputs: Vec<ParameterInput>,
    /// The true working values.
    pub truth: Vec<f64>,
    pub records: Records,
}

impl Experiment {
    pub fn new(choices: &Choices) -> Self {
        let (model, units, period) = choices.kind.usual();
        Self {
            kind: choices.kind,
            model: choices.model.clone().unwrap_or(model.into()),
            values: choices.values.clone(),
            units: choices.units.unwrap_or(units),
            horizon: choices.horizon.unwrap_or(1000.0),
            period: choices.period.or(period).filter(|&period| period != 0.0 && choices.kind.has_period()),
        }
    }

    pub(super) fn run(&self, random: &mut Random) -> Result<Trial> {
        require!(
            (1..=self.kind.most_units()).contains(&self.units),
            "the Lab simulates from 1 to {} units",
            self.kind.most_units()
        );
        require!(
            (1e-3..=1e9).contains(&self.horizon),
            "the Lab watches units for a time from 0.001 to a billion"
        );
        require!(self.period.is_none_or(|period| period > 0.0), "a period cannot be negative");
        let model = AnyModel::new(self.kind, &self.model)?;
        let (inputs, truth) = ParameterInput::set(&model.parameters(), &model.example()?, &self.values)?;
        let records = model.simulate(&truth, self.units, self.horizon, self.period, random)?;
        Ok(Trial { model, inputs, truth, records })
    }
}

impl Request for Experiment {
    type Answer = Trial;

    fn compute(&self, study: &Study) -> Result<Trial> {
        self.run(&mut Random::stream(study.seed(), 0))
    }
}

/// An estimate as it would stand on its input.
pub struct Reading {
    /// `None` where it is held, not identified, or not finite.
    pub estimate: Option<f64>,
    pub limits: Option<(f64, f64)>,
}

impl Reading {
    pub fn holds(&self, truth: f64) -> Option<bool> {
        self.limits.map(|(lower, upper)| lower <= truth && truth <= upper)
    }
}

impl Trial {
    /// Parameters that no records can identify are held at the truth.
    pub(super) fn fit(
        &self,
        period: Option<f64>,
        mut held: Constraints,
        interval: IntervalMethod,
    ) -> Result<Fit> {
        fn fit<M: ModelFamily>(
            model: &M,
            records: &M::Records,
            held: &Constraints,
            interval: IntervalMethod,
        ) -> Result<Fit> {
            let specification = model.lay_out(records, held)?;
            let likelihood = M::likelihood(&specification, records);
            require!(likelihood.observations() > 0, "nothing failed, so there is nothing to fit");
            let mut fit = Fit::new(&likelihood, held)?;
            if interval != IntervalMethod::Wald {
                fit.use_profile_intervals(&likelihood);
            }
            Ok(fit)
        }
        for (parameter, &value) in
            self.model.parameters().iter().zip(&self.truth).filter(|(parameter, _)| parameter.held.is_some())
        {
            held = held.holding(&parameter.name, parameter.reported(value));
        }
        match (&self.model, &self.records) {
            (AnyModel::Events(laid_out), Records::Events(log)) => fit(&laid_out.model, log, &held, interval),
            (AnyModel::Risks(laid_out), Records::Events(log)) => fit(&laid_out.model, log, &held, interval),
            (AnyModel::Inspections(markov), Records::Inspections(parts)) => {
                let schedule = period.map(|period| Schedule::new(period, 0.0)).transpose()?;
                fit(&InspectionModel { markov: markov.clone(), schedule }, parts, &held, interval)
            }
            (AnyModel::Lifetimes(law), Records::Lifetimes(lives)) => {
                fit(&LifeModel::from(*law), lives, &held, interval)
            }
            _ => Err(refusal!("these records are of another kind than the model")),
        }
    }

    /// A time scale, which stands for a factor, takes its interval from the delta method.
    pub(super) fn readings(fit: &Fit) -> Vec<Reading> {
        let as_inputs = fit.positive_intervals(|values| ParameterInput::readings(fit.definitions(), values));
        let entries = fit.definitions().iter().zip(fit.parameters.iter()).zip(as_inputs);
        let readings = entries.map(|((parameter, (_, found)), scaled)| {
            let runs_away = found.at_bound
                && found.estimate != parameter.bounds.0
                && found.estimate != parameter.bounds.1;
            let is_known = fit.converged
                && !found.fixed
                && found.identified
                && !runs_away
                && scaled.estimate.is_finite();
            let limits = match parameter.scale {
                Scale::LogFactor => (scaled.lower, scaled.upper),
                _ => (found.lower.unwrap_or(f64::NEG_INFINITY), found.upper.unwrap_or(f64::INFINITY)),
            };
            Reading {
                estimate: is_known.then_some(scaled.estimate),
                limits: (is_known && found.interval.is_some()).then_some(limits),
            }
        });
        readings.collect()
    }
}

/// The fit to an experiment's simulation, with profile intervals.
#[derive(Debug)]
pub struct Refit(pub Experiment);

impl Request for Refit {
    type Answer = Vec<Reading>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let trial = study.answer(&self.0)?;
        let fit = || trial.fit(self.0.period, Constraints::default(), IntervalMethod::Profile);
        Ok(Trial::readings(&within(budget::WHOLE, fit).ok_or_else(|| refusal!("{TOO_LONG}"))??))
    }
}
