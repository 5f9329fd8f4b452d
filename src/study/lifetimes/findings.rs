//! The conclusions of the steps for lifetimes, side by side.

use super::{Choices, Observe, Replacement};
use crate::error::Result;
use crate::model::lifetime::Law;
use crate::study::findings::{Findings, Planned};
use crate::study::{Advice, InUse, Study, WithIntervals};

pub fn findings(study: &Study, choices: &Choices) -> Result<Findings> {
    if study.answer(&Observe)?.tally.failures == 0 {
        return Ok(Findings::default());
    }
    let in_use = InUse::<Law>::new(study, choices)?;
    let Replacement { best, doubts, .. } = Replacement::new(study, &in_use, &choices.plan)?;
    let advice = best.map_or(Advice::Keep, |best| Advice::Change { period: best.setting });
    let ageing = study.answer(&WithIntervals(in_use.request().clone(), choices.interval))?.ageing();
    Ok(Findings {
        ageing: Some(ageing),
        plan: Some(Planned { advice, today: None }),
        ..Findings::of_model(study, &in_use, doubts)
    })
}
