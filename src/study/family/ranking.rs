//! Fits of the same observations, ranked by AIC.

use serde::Serialize;

use super::{FitRequest, ModelFamily};
use crate::error::{Result, refusal};
use crate::inference::Fit;
use crate::study::{Stage, Study};

/// Models within this much AIC of the best fit about as well as it does.
pub const AS_GOOD: f64 = 2.0;

/// Fits whose AIC differ by less are equal.
const ROUNDING: f64 = 1e-6;

/// Where a model stands among the others. A gap is in points of AIC.
pub enum Standing<'a> {
    Best { others_as_good: usize },
    BeatsTheBest { gap: f64 },
    AsGoodAs { best: &'a str },
    WorseThan { best: &'a str, gap: f64 },
}

#[derive(Serialize)]
#[serde(bound = "")]
pub struct Ranking<M> {
    /// The best first; of equals, the one entered first.
    pub models: Vec<Ranked<M>>,
    pub left_out: Vec<LeftOut>,
}

#[derive(Serialize)]
#[serde(bound = "")]
pub struct Ranked<M> {
    #[serde(skip)]
    pub key: M,
    pub model: String,
    pub aic: f64,
    pub aicc: Option<f64>,
    pub bic: f64,
    pub log_likelihood: f64,
    pub free_parameters: usize,
}

#[derive(Serialize)]
pub struct LeftOut {
    pub model: String,
    pub reason: String,
}

impl<M> Default for Ranking<M> {
    fn default() -> Self {
        Self { models: Vec::new(), left_out: Vec::new() }
    }
}

impl<M: ModelFamily> Ranking<M> {
    /// A model that cannot be fitted is listed with its reason, and stops nothing.
    pub fn enter(&mut self, study: &Study, task: &str, requests: &[FitRequest<M>]) {
        for (done, request) in requests.iter().enumerate() {
            study.progress(task, done, requests.len());
            let (key, model) = (request.model.clone(), request.model.to_string());
            match study.answer(request).as_ref().map(|fitted| &fitted.fit) {
                Ok(&Fit { converged: true, aic, aicc, bic, log_likelihood, free_parameters, .. }) => {
                    let place = self.models.partition_point(|entry| entry.aic <= aic + ROUNDING);
                    self.models.insert(
                        place,
                        Ranked { key, model, aic, aicc, bic, log_likelihood, free_parameters },
                    );
                }
                Ok(_) => self
                    .left_out
                    .push(LeftOut { model, reason: "the search did not settle on a peak".into() }),
                Err(refusal) => self.left_out.push(LeftOut { model, reason: refusal.0.clone() }),
            }
        }
    }

    /// Makes these fits for as long as the host will wait, and says whether all are made.
    pub fn prepare(study: &Study, task: &str, requests: &[FitRequest<M>]) -> bool {
        requests.iter().enumerate().all(|(done, request)| {
            study.progress(task, done, requests.len());
            !matches!(study.answer_in_time(request), Ok(Stage::Pending))
        })
    }
}

impl<M> Ranking<M> {
    /// Of a model with this AIC.
    pub fn standing(&self, aic: f64) -> Option<Standing<'_>> {
        let best = self.models.first()?;
        let (gap, best) = (aic - best.aic, best.model.as_str());
        Some(match gap {
            _ if gap.abs() <= ROUNDING => Standing::Best { others_as_good: self.contenders().len() - 1 },
            ..0.0 => Standing::BeatsTheBest { gap: -gap },
            ..=AS_GOOD => Standing::AsGoodAs { best },
            _ => Standing::WorseThan { best, gap },
        })
    }

    pub fn best(&self) -> Result<&Ranked<M>> {
        let reason = || self.left_out.first().map_or("", |entry| &entry.reason);
        self.models.first().ok_or_else(|| refusal!("no model could be fitted: {}", reason()))
    }

    /// The best, and those that fit about as well.
    pub fn contenders(&self) -> &[Ranked<M>] {
        let best = self.models.first().map_or(0.0, |entry| entry.aic);
        &self.models[..self.models.partition_point(|entry| entry.aic <= best + AS_GOOD)]
    }
}
