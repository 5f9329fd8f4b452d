//! A fit with intervals of the chosen method.

use std::rc::Rc;

use super::{FitRequest, Fitted, ModelFamily};
use crate::error::Result;
use crate::inference::IntervalMethod;
use crate::study::{Request, Study};

/// With more observations than this, Wald and profile intervals agree and the first are far quicker.
const MOST_FOR_PROFILE: usize = 2000;
const BOOTSTRAP_DRAWS: usize = 500;

/// With no method, the size of the records decides.
#[derive(Debug)]
pub struct WithIntervals<M>(pub FitRequest<M>, pub Option<IntervalMethod>);

impl<M: ModelFamily> WithIntervals<M> {
    /// With Wald's until the slower ones are ready.
    pub fn so_far(&self, study: &Study) -> Result<Rc<Fitted<M>>> {
        study.answer_in_time(self)?.latest().map_or_else(|| study.answer(&self.0), Ok)
    }
}

impl<M: ModelFamily> Request for WithIntervals<M> {
    type Answer = Fitted<M>;

    fn compute(&self, study: &Study) -> Result<Fitted<M>> {
        let (records, plain, asked) = (M::records(study)?, study.answer(&self.0)?, self.1);
        let mut fitted = Fitted::clone(&plain);
        let fit = &mut fitted.fit;
        let needs_wald = M::needs_wald(study, &plain, asked)?;
        match asked {
            Some(IntervalMethod::Bootstrap) if needs_wald => fit
                .warnings
                .push("the table is too large for a bootstrap, so the intervals are Wald's".into()),
            Some(IntervalMethod::Bootstrap) => {
                let resample = M::resampler(&plain, records);
                let refits = study.replicates(self, BOOTSTRAP_DRAWS, |random| Some(resample(random)?.1));
                fit.warnings.extend(refits.loss(M::LOST_SAMPLES));
                fit.use_bootstrap_intervals(&refits.made);
            }
            Some(IntervalMethod::Wald) => {}
            None if needs_wald || fit.observations > MOST_FOR_PROFILE => {}
            Some(IntervalMethod::Profile) | None => {
                fit.use_profile_intervals(&M::likelihood(&plain.specification, records))
            }
        }
        M::follow_intervals(study, &mut fitted)?;
        Ok(fitted)
    }
}
