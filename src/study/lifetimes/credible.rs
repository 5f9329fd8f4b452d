//! The laws that the records allow, from which forecasts and plans take their doubt about the model.

use std::rc::Rc;

use super::{Choices, FEWEST_FOR_A_SHAPE, FitLaw, Observe, Rank};
use crate::error::Result;
use crate::model::lifetime::{LifeLikelihood, LifeModel, Specification};
use crate::numeric::Random;
use crate::study::{InUse, Study};

/// In points of AIC above the best.
pub(super) const STILL_CREDIBLE: f64 = 6.0;

/// Up to this many rows, a draw of the parameters is held against the likelihood itself.
const MOST_ROWS_TO_VET: usize = 2000;
const MOST_TRIES: usize = 10;

/// Fits of one structure, with weights that add up to 1.
#[derive(Clone, Debug)]
pub struct Credible(Vec<(FitLaw, f64)>);

/// A model, and working values for it.
pub(super) type Drawn = (Rc<Specification>, Vec<f64>);

impl Credible {
    pub fn only(fit: FitLaw) -> Self {
        Self(vec![(fit, 1.0)])
    }

    /// The user's own model alone, and otherwise the usual laws by their Akaike weights.
    pub fn new(study: &Study, in_use: &InUse<LifeModel>, choices: &Choices) -> Result<Self> {
        let (request, model) = (in_use.request(), in_use.model());
        let is_own = choices.model.is_some() || request.is_constrained();
        if is_own || model.law.is_compound() || study.answer(&Observe)?.failures < FEWEST_FOR_A_SHAPE {
            return Ok(Self::only(request.clone()));
        }
        let ranking = study.answer(&Rank(model.structure.clone()))?;
        let gaps = ranking.models.iter().map(|entry| (entry, entry.aic - ranking.models[0].aic));
        let near = gaps.filter(|&(entry, gap)| gap <= STILL_CREDIBLE || entry.key == *model);
        let fits: Vec<_> =
            near.map(|(entry, gap)| (FitLaw::new(entry.key.clone()), (-0.5 * gap).exp())).collect();
        let total: f64 = fits.iter().map(|(_, weight)| weight).sum();
        Ok(Self(fits.into_iter().map(|(fit, weight)| (fit, weight / total)).collect()))
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Draws a law by its weight, and then its parameters from the uncertainty of its fit.
    pub(super) fn sampler(&self, study: &Study) -> Result<impl Fn(&mut Random) -> Option<Drawn> + use<>> {
        let (mut fits, mut so_far) = (Vec::new(), 0.0);
        for (request, weight) in &self.0 {
            let fitted = study.answer(request)?;
            let is_small = fitted.specification.rows.len() <= MOST_ROWS_TO_VET;
            so_far += weight;
            fits.push((so_far, is_small.then(|| LifeLikelihood::of(&fitted.specification)), fitted));
        }
        Ok(move |random: &mut Random| {
            let drawn = random.uniform();
            let (_, likelihood, fitted) = fits.iter().find(|(so_far, ..)| drawn <= *so_far).or(fits.last())?;
            let is_allowed =
                |values: &Vec<f64>| likelihood.as_ref().is_none_or(|it| fitted.fit.allows(it, values));
            let values = (0..MOST_TRIES).map(|_| fitted.fit.draw(random)).find(is_allowed)?;
            Some((fitted.specification.clone(), values))
        })
    }
}
