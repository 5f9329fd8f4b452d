//! What becomes of a part that is left alone.

use serde::Serialize;

use super::FitGrades;
use crate::error::Result;
use crate::inference::{Interval, Named};
use crate::model::markov::grades::{Ladder, Survey};
use crate::numeric::{Random, grid};
use crate::records::Records;
use crate::study::inspections::{chances_by_name, check_age};
use crate::study::{Request, Study};

#[derive(Debug)]
pub struct Forecast {
    pub fit: FitGrades,
    pub horizon: f64,
}

#[derive(Serialize)]
pub struct Forecasted {
    pub model: String,
    pub horizon: f64,
    /// Of a new part, over the fleet.
    pub reliability: Interval,
    pub mean_life: Interval,
    /// By column, by grade now and by grade at the horizon, each counted from 0 for the best: the chance for a part
    /// with mean covariates.
    pub transitions: Named<Named<Named<f64>>>,
}

impl Request for Forecast {
    type Answer = Forecasted;

    fn compute(&self, study: &Study) -> Result<Forecasted> {
        let (fitted, horizon) = (study.answer(&self.fit)?, self.horizon);
        check_age(horizon)?;
        let ladder = Ladder::new(fitted.rates(&fitted.fit.values));
        let codes: Vec<String> = (0..=ladder.failed()).map(|grade| grade.to_string()).collect();
        let reliability = |values: &[f64]| vec![fitted.fleet(values).reliability(None, 0, horizon)];
        Ok(Forecasted {
            model: fitted.model.clone(),
            horizon,
            reliability: fitted.fit.probability_intervals(reliability)[0],
            mean_life: fitted.summary.mean_life,
            transitions: [(&self.fit.model.column, chances_by_name(&ladder, &codes, horizon))]
                .into_iter()
                .collect(),
        })
    }
}

/// The share of new parts in each grade, at ages up to twice the mean life.
#[derive(Debug)]
pub struct NewPart(pub FitGrades);

impl Request for NewPart {
    type Answer = Vec<(f64, Vec<f64>)>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let fitted = study.answer(&self.0)?;
        let fleet = fitted.fleet(&fitted.fit.values);
        let shares = |age: f64| {
            let share = |grade: usize| fleet.mean(|pace| fleet.ladder.chance(0, grade, pace * age));
            (age, (0..=fleet.ladder.failed()).map(share).collect())
        };
        Ok(grid(0.0, 2.0 * fleet.mean_life(), 61).map(shares).collect())
    }
}

/// From the fit to the study's records, or with no records from the values held.
#[derive(Debug)]
pub struct Simulate(pub FitGrades, pub Survey);

impl Request for Simulate {
    type Answer = Records;

    fn compute(&self, study: &Study) -> Result<Records> {
        let (Self(request, survey), random) = (self, &mut Random::stream(study.seed(), 0));
        if study.source().is_none() {
            return survey.of_held(&request.model, &request.constraints, random).map(Records::Grades);
        }
        let fitted = study.answer(request)?;
        survey
            .like(study.grades()?, &fitted.specification.layout, &fitted.fit.values, random)
            .map(Records::Grades)
    }
}
