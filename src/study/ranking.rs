//! Fits of the same observations, ranked by AIC.

use std::fmt::Display;

use serde::Serialize;

use crate::error::{Refusal, Result, refusal};
use crate::inference::Fit;

/// Models within this much AIC of the best fit about as well as it does.
pub const AS_GOOD: f64 = 2.0;

/// `M` is the kind of model.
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

impl<M: Display> Ranking<M> {
    /// A model that cannot be fitted is listed with its reason, and stops nothing.
    pub fn enter(&mut self, key: M, fit: Result<&Fit, &Refusal>) {
        let model = key.to_string();
        match fit {
            Ok(&Fit { converged: true, aic, aicc, bic, log_likelihood, free_parameters, .. }) => {
                let place = self.models.partition_point(|entry| entry.aic <= aic + 1e-6);
                self.models
                    .insert(place, Ranked { key, model, aic, aicc, bic, log_likelihood, free_parameters });
            }
            Ok(_) => {
                self.left_out.push(LeftOut { model, reason: "the search did not settle on a peak".into() })
            }
            Err(refusal) => self.left_out.push(LeftOut { model, reason: refusal.0.clone() }),
        }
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
