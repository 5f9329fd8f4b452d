//! Where the model behind a plan comes from.

use super::{FitModel, Reach};
use crate::error::Result;
use crate::model::effect::AgeingModel;
use crate::planning::pm::Practice;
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
    /// For the fleet as it is, and not for one unit of the profile.
    pub is_for_fleet: bool,
    /// The place of the kind of PM to plan, where each has its own efficiency. The others go on as today.
    pub pm_kind: Option<u16>,
}

impl Scenario {
    pub fn new(origin: Origin) -> Self {
        Self { origin, profile: Profile::default(), pm_removes: None, is_for_fleet: false, pm_kind: None }
    }
}

impl Request for Scenario {
    type Answer = Setup;

    fn compute(&self, study: &Study) -> Result<Setup> {
        let (specification, values, sides) = match &self.origin {
            Origin::Given(model, values) => (Setup::specification_of(*model), values.clone(), Vec::new()),
            Origin::Fitted(request) => {
                let fitted = study.answer(request)?;
                (
                    fitted.specification.clone(),
                    fitted.fit.values.clone(),
                    fitted.fit.sigma_points(*study.answer(&Reach(request.clone()))?),
                )
            }
        };
        let mut setup = Setup::new(specification, values, sides, &self.profile)?;
        if let Origin::Fitted(request) = &self.origin {
            let log = study.events()?;
            setup.reach = *study.answer(&Reach(request.clone()))?;
            if let Some(strongest) = study.answer(request)?.strongest_kind() {
                let planned = log
                    .pm_by_kind()
                    .get(usize::from(self.pm_kind.unwrap_or(strongest)))
                    .and_then(|kind| kind.0);
                (setup.pm_kind, setup.other_pm) = (planned, Practice::schedule(log));
                setup.other_pm.retain(|other| other.0 != planned);
            }
            if self.is_for_fleet {
                setup = setup.for_fleet(log.units())?;
            }
        }
        if let Some(share) = self.pm_removes { setup.assuming(share) } else { Ok(setup) }
    }
}
