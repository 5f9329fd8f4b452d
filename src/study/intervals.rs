//! The choice of intervals for a fit of any model.

use std::fmt::Debug;

use super::Study;
use crate::inference::{Fit, IntervalMethod};
use crate::model::Likelihood;
use crate::numeric::Random;

/// With more observations than this, Wald and profile intervals agree and the first are far quicker.
const MOST_FOR_PROFILE: usize = 2000;
const BOOTSTRAP_DRAWS: usize = 500;

impl Study {
    /// The fit with intervals of the chosen method. `job` names the fit, as its request does;
    /// `simulate_and_refit` draws records like these from the fit and returns their working values.
    pub(super) fn with_intervals(
        &self,
        job: &impl Debug,
        mut fit: Fit,
        likelihood: &impl Likelihood,
        method: Option<IntervalMethod>,
        simulate_and_refit: impl Fn(&Fit, &mut Random) -> Option<Vec<f64>>,
    ) -> Fit {
        let usual =
            if fit.observations <= MOST_FOR_PROFILE { IntervalMethod::Profile } else { IntervalMethod::Wald };
        match method.unwrap_or(usual) {
            IntervalMethod::Wald => {}
            IntervalMethod::Profile => fit.use_profile_intervals(likelihood),
            IntervalMethod::Bootstrap => {
                let draw = |_, random: &mut Random| simulate_and_refit(&fit, random).unwrap_or_default();
                let refits = self.replicates(job, BOOTSTRAP_DRAWS, draw);
                let failed = refits.iter().filter(|values| values.is_empty()).count();
                if failed > 0 {
                    fit.warnings
                        .push(format!("{failed} of {} bootstrap samples could not be fitted", refits.len()));
                }
                fit.use_bootstrap_intervals(&refits);
            }
        }
        fit
    }
}
