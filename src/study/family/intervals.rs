//! A fit with intervals of the chosen method.

use std::rc::Rc;

use super::{FitRequest, Fitted, ModelFamily};
use crate::error::Result;
use crate::inference::IntervalMethod;
use crate::numeric::Random;
use crate::study::budget::{Limit, WHOLE};
use crate::study::{Request, Study};

/// With more observations than this, Wald and profile intervals agree and the first are far quicker.
const MOST_FOR_PROFILE: usize = 2000;
const BOOTSTRAP_DRAWS: usize = 500;
/// With fewer, no draw lies beyond each limit.
const FEWEST_DRAWS: usize = 40;

/// With no method, the size of the records decides.
#[derive(Debug)]
pub struct WithIntervals<M>(pub FitRequest<M>, pub Option<IntervalMethod>);

impl<M: ModelFamily> WithIntervals<M> {
    /// With Wald's until the slower ones are ready.
    pub fn so_far(&self, study: &Study) -> Result<Rc<Fitted<M>>> {
        study.answer_in_time(self)?.latest().map_or_else(|| study.answer(&self.0), Ok)
    }
}

/// The same for the parameters at these positions. The others may keep Wald's.
#[derive(Debug)]
pub struct SomeIntervals<M>(pub WithIntervals<M>, pub Vec<usize>);

impl<M: ModelFamily> Request for SomeIntervals<M> {
    type Answer = Fitted<M>;

    fn compute(&self, study: &Study) -> Result<Fitted<M>> {
        self.0.of(study, |position| self.1.contains(&position))
    }
}

impl<M: ModelFamily> Request for WithIntervals<M> {
    type Answer = Fitted<M>;

    fn compute(&self, study: &Study) -> Result<Fitted<M>> {
        self.of(study, |_| true)
    }
}

impl<M: ModelFamily> WithIntervals<M> {
    fn of(&self, study: &Study, is_wanted: impl Fn(usize) -> bool) -> Result<Fitted<M>> {
        let (records, plain, asked) = (M::records(study)?, study.answer(&self.0)?, self.1);
        let mut fitted = Fitted::clone(&plain);
        let fit = &mut fitted.fit;
        let needs_wald = M::needs_wald(study, &plain, asked)?;
        match asked {
            Some(IntervalMethod::Bootstrap) => {
                let resample = (!needs_wald).then(|| M::resampler(&plain, records));
                let draw = |random: &mut Random| Some(resample.as_ref()?(random)?.1);
                let count = study.cost_of_draw(self, draw).draws_alone(BOOTSTRAP_DRAWS);
                if needs_wald || count < FEWEST_DRAWS {
                    fit.warnings
                        .push("the table is too large for a bootstrap, so the intervals are Wald's".into());
                } else {
                    let refits = study.replicates_within(self, count, Limit::new(WHOLE, FEWEST_DRAWS), draw);
                    let count = refits.planned;
                    let fewer = format!(
                        "each refit is slow, so the bootstrap has {count} draws in place of {BOOTSTRAP_DRAWS}"
                    );
                    fit.warnings.extend((count < BOOTSTRAP_DRAWS).then(|| fewer.into()));
                    fit.warnings.extend(refits.loss(M::LOST_SAMPLES));
                    fit.use_bootstrap_intervals(&refits.made);
                }
            }
            Some(IntervalMethod::Wald) => {}
            None if needs_wald || fit.observations > MOST_FOR_PROFILE => {}
            Some(IntervalMethod::Profile) | None => {
                let free = (0..fit.values.len()).filter(|&position| !fit.estimate(position).fixed);
                let wanted: Vec<usize> = free.filter(|&position| is_wanted(position)).collect();
                fit.use_profile_intervals_of(&M::likelihood(&plain.specification, records), &wanted)
            }
        }
        M::follow_intervals(study, &mut fitted)?;
        Ok(fitted)
    }
}
