//! A model of any kind, as something to simulate.

use serde::{Deserialize, Serialize};

use crate::error::{Result, require};
use crate::model::Parameter;
use crate::model::events::{self, Design, EventModel, Watch};
use crate::model::hazard::Scales;
use crate::model::lifetime::Law;
use crate::model::markov::{self, Markov};
use crate::model::risks::{self, RiskModel};
use crate::numeric::Random;
use crate::records::{Context, EventLog, Lifetimes, Observation, Records, Window};

/// A link may ask for anything, so one simulation is kept to what fits in a moment.
const MOST_EVENTS: usize = 20_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ModelKind {
    /// Repairable units with planned PM.
    #[default]
    Events,
    Risks,
    Inspections,
    Lifetimes,
}

impl ModelKind {
    /// The model, the number of units and the period with which the Lab opens.
    pub fn usual(self) -> (&'static str, usize, Option<f64>) {
        match self {
            Self::Events => ("weibull cm=ara1 pm=arainf", 10, Some(300.0)),
            Self::Risks => ("weibull cm=ara1 pm=ara1 risks=ipra", 20, None),
            Self::Inspections => ("markov wear=tolerance crack=no-tolerance link=wear:crack", 500, None),
            Self::Lifetimes => ("weibull", 30, None),
        }
    }

    pub fn most_units(self) -> usize {
        if self == Self::Inspections { 8000 } else { 800 }
    }

    pub fn has_period(self) -> bool {
        matches!(self, Self::Events | Self::Inspections)
    }
}

pub enum AnyModel {
    Events(events::Specification),
    Risks(risks::Specification),
    Inspections(Markov),
    Lifetimes(Law),
}

/// Those of the examples: a few failures by age 1,000.
fn scales() -> Scales {
    Scales::new(5, 1000.0, 1000.0)
}

impl AnyModel {
    pub fn new(kind: ModelKind, name: &str) -> Result<Self> {
        require!(!name.contains("covariates="), "the Lab has no covariates");
        Ok(match kind {
            ModelKind::Events => Self::Events(events::Specification::with_scales(
                &EventModel::parse(name)?,
                &scales(),
                Design::default(),
            )),
            ModelKind::Risks => Self::Risks(risks::Specification::with_scales(
                &RiskModel::parse(name)?,
                &scales(),
                Design::default(),
            )),
            ModelKind::Inspections => Self::Inspections(Markov::parse(name, None)?),
            ModelKind::Lifetimes => Self::Lifetimes(Law::parse(name)?),
        })
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        match self {
            Self::Events(specification) => specification.parameters.clone(),
            Self::Risks(specification) => specification.parameters.clone(),
            Self::Inspections(model) => model.parameters(),
            Self::Lifetimes(law) => law.parameters(&scales()),
        }
    }

    /// Working values with which something happens by age 1,000.
    pub fn example(&self) -> Result<Vec<f64>> {
        let parameters = self.parameters().into_iter();
        Ok(match self {
            Self::Events(specification) => specification.example_values(),
            Self::Risks(specification) => specification.example_values(),
            Self::Inspections(_) => {
                let rates = [(".01", 0.001), (".12", 0.005), (".02", 0.001), (".23", 0.003)];
                parameters
                    .map(|parameter| {
                        rates.iter().find(|rate| parameter.name.ends_with(rate.0)).map_or(4.0, |rate| rate.1)
                    })
                    .collect()
            }
            Self::Lifetimes(law) => law.example(),
        })
    }

    pub fn simulate(
        &self,
        values: &[f64],
        units: usize,
        horizon: f64,
        period: Option<f64>,
        random: &mut Random,
    ) -> Result<Records> {
        require!(
            period.is_none_or(|period| units as f64 * horizon / period <= 10.0 * MOST_EVENTS as f64),
            "that period is too short for the Lab"
        );
        let records = match self {
            Self::Events(specification) => {
                let watches: Vec<Watch> = (1..=units)
                    .map(|number| Watch::periodic(format!("U{number}"), horizon, period))
                    .collect();
                let log = EventLog::new(
                    specification.simulate(values, &watches, MOST_EVENTS, random)?,
                    Vec::new(),
                )?;
                let dates = Window {
                    first_day: 0.0,
                    last_day: horizon,
                    days_per_unit: 1.0,
                    origins: vec![0.0; units],
                    silences: Vec::new(),
                };
                let window = specification.calendar.as_ref().map(|_| dates);
                Records::Events(log.in_context(Context { window, ..Context::default() })?)
            }
            Self::Risks(specification) => {
                let windows = risks::Specification::windows(units, horizon)?;
                Records::Events(EventLog::new(
                    specification.simulate_like(values, &windows, MOST_EVENTS, random)?,
                    Vec::new(),
                )?)
            }
            Self::Inspections(model) => {
                Records::Inspections(markov::simulate(model, values, units, horizon, period, random)?)
            }
            Self::Lifetimes(law) => {
                let lives = law.at(values)?.sample(units, random).into_iter();
                Records::Lifetimes(Lifetimes::new(
                    lives.map(|life| Observation::of_life(life, horizon)).collect(),
                )?)
            }
        };
        Ok(records)
    }
}
