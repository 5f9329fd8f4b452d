//! The exponential alert-delay model, by the method of moments.

use serde::Serialize;

use super::FitModel;
use crate::error::{Result, require};
use crate::inference::{Named, Warning};
use crate::model::risks::{AlertDelayMoments, alert_delay_moments};
use crate::study::{Request, Study};

#[derive(Debug)]
pub struct FitByMoments(pub FitModel);

#[derive(Serialize)]
pub struct MomentFit {
    pub model: String,
    pub method: &'static str,
    pub parameters: Named<MomentEstimate>,
    pub warnings: Vec<Warning>,
}

#[derive(Serialize)]
pub struct MomentEstimate {
    pub estimate: f64,
    pub at_bound: bool,
}

impl Request for FitByMoments {
    type Answer = MomentFit;

    fn compute(&self, study: &Study) -> Result<MomentFit> {
        const MODEL: &str = "exponential cm=agan pm=agan risks=alert-delay";
        let model = self.0.model.to_string();
        require!(
            [MODEL, "exponential risks=alert-delay"].contains(&model.as_str()),
            "the method of moments is for the model \"{MODEL}\" alone"
        );
        require!(!self.0.is_constrained(), "the method of moments holds and bounds nothing");
        let AlertDelayMoments { lambda, p, mu } = alert_delay_moments(study.events()?.units())?;
        let warning = match p {
            0.0 => Some("gaps before a PM are no longer than those before a failure, so p is set to 0"),
            1.0 => Some("gaps before a PM are so long that p is set to 1, and mu has no finite estimate"),
            _ => None,
        };
        let estimates =
            [("lambda", lambda, false), ("p", p, warning.is_some()), ("mu", mu, mu.is_infinite())];
        let estimates =
            estimates.map(|(name, estimate, at_bound)| (name, MomentEstimate { estimate, at_bound }));
        Ok(MomentFit {
            model,
            method: "moments",
            parameters: estimates.into_iter().collect(),
            warnings: warning.into_iter().map(Warning::from).collect(),
        })
    }
}
