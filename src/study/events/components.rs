//! What the steps would conclude of one component alone.

use super::{Benefit, Choices, PlanChoices, PmPlan, Support};
use crate::error::Result;
use crate::model::events::EventModel;
use crate::records::Maintenance;
use crate::study::indicators::Summarise;
use crate::study::{Advice, Ageing, InUse, Request, Study};

const MOST_COMPONENTS: usize = 5;
/// With fewer, nothing could be shown.
const FEWEST_FAILURES: usize = 15;

/// The components worth a study of their own, the most failures first; none if the log is narrowed to one.
pub fn main_components(study: &Study) -> Result<Vec<String>> {
    let indicators = study.answer(&Summarise)?;
    let mut all: Vec<_> =
        indicators.components.iter().map(|(name, it)| (it.figures.failures, name)).collect();
    if all.len() < 2 || study.events()?.context().narrowed_to.is_some() {
        return Ok(Vec::new());
    }
    all.sort_by_key(|(failures, _)| std::cmp::Reverse(*failures));
    let main = all.into_iter().filter(|(failures, _)| *failures >= FEWEST_FAILURES).take(MOST_COMPONENTS);
    Ok(main.map(|(_, name)| name.into()).collect())
}

#[derive(Debug)]
pub struct OfComponent {
    pub name: String,
    /// The user's costs of a failure and of a PM.
    pub costs: (Option<f64>, Option<f64>),
}

pub struct ComponentFinding {
    pub ageing: Ageing,
    pub repair: Option<Benefit>,
    /// `None` with no PM.
    pub pm: Option<Benefit>,
    /// Only where PM helps.
    pub advice: Option<Advice>,
}

impl Request for OfComponent {
    type Answer = ComponentFinding;

    fn compute(&self, whole: &Study) -> Result<ComponentFinding> {
        let (study, choices) = (&whole.of_component(&self.name), &Choices::default());
        let behaviour = InUse::<EventModel>::new(study, choices)?.fitted.behaviour(study)?;
        let (pm, (cost_cm, cost_pm)) = (behaviour.benefit(Maintenance::Pm), self.costs);
        let advise = || {
            let plan = PlanChoices { cost_cm, cost_pm, ..PlanChoices::default() };
            let (plan, counsel) = PmPlan::fitted(study, &Support::new(study, choices)?, &plan)?;
            Ok(plan.advice(counsel.decision))
        };
        let advice = (pm == Some(Benefit::Helps)).then(advise).transpose()?;
        Ok(ComponentFinding {
            ageing: behaviour.ageing,
            repair: behaviour.benefit(Maintenance::Cm),
            pm,
            advice,
        })
    }
}
