//! Where the model behind a plan comes from.

use super::FitModel;
use crate::error::Result;
use crate::model::effect::AgeingModel;
pub use crate::planning::pm::{Profile, Setup};
use crate::study::{Request, Study};

#[derive(Clone, Debug)]
pub enum Origin {
    Fitted(FitModel),
    /// With its working values.
    Given(AgeingModel, Vec<f64>),
}

#[derive(Clone, Debug)]
pub struct Scenario {
    pub origin: Origin,
    pub profile: Profile,
    /// The share of the age that a PM is assumed to remove, in place of what the model says.
    pub pm_removes: Option<f64>,
}

impl Request for Scenario {
    type Answer = Setup;

    fn compute(&self, study: &Study) -> Result<Setup> {
        let (specification, values, sides) = match &self.origin {
            Origin::Given(model, values) => (Setup::specification_of(*model), values.clone(), Vec::new()),
            Origin::Fitted(request) => {
                let fitted = study.answer(request)?;
                (fitted.specification.clone(), fitted.fit.values.clone(), fitted.fit.sigma_points())
            }
        };
        let setup = Setup::new(specification, values, sides, &self.profile)?;
        if let Some(share) = self.pm_removes { setup.assuming(share) } else { Ok(setup) }
    }
}
