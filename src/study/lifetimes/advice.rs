//! What is concluded from a fitted law: how parts age, and when to replace them.

use super::{BestAge, LifetimeDoubt, Observe, PlanChoices, PlanReplacement};
use crate::error::Result;
use crate::model::lifetime::Law;
use crate::numeric::round;
use crate::planning::pm::{Costs, Optimum};
use crate::study::{Ageing, Doubt, Fitted, InUse, Study, verdicts};

impl Fitted<Law> {
    pub fn ageing(&self) -> Ageing {
        Ageing::of_slope(&self.fit, self.specification.slope())
    }

    /// What to know before trusting any figure that comes from this fit.
    pub fn doubts(&self, study: &Study) -> Result<Vec<Doubt>> {
        const FAILURES_PER_PARAMETER: u64 = 5;
        const ENOUGH_TO_SEE_TIES: u64 = 10;
        let (observed, mut doubts) = (study.answer(&Observe)?, Doubt::of_fit(&self.fit));
        let (failures, times) = (observed.tally.failures, observed.tally.failure_times);
        if failures < FAILURES_PER_PARAMETER * self.fit.free_parameters as u64 {
            doubts.push(LifetimeDoubt::FewLifetimes { failures }.into());
        }
        let share = observed.kaplan_meier.last().map_or(1.0, |step| step.after);
        if share > 0.5 {
            doubts.push(LifetimeDoubt::MostStillWork { oldest: observed.tally.ages.1, share }.into());
        }
        if failures >= ENOUGH_TO_SEE_TIES && times <= failures / 2 {
            doubts.push(LifetimeDoubt::CoarseTimes { failures, times }.into());
        }
        Ok(doubts)
    }
}

/// The choices with their defaults filled in, and what follows from them.
pub struct Replacement {
    pub request: PlanReplacement,
    pub costs: Costs,
    pub best: Option<Optimum>,
    /// The ages worth trying.
    pub ages: (f64, f64),
    pub doubts: Vec<Doubt>,
}

impl Replacement {
    pub fn new(study: &Study, in_use: &InUse<Law>, choices: &PlanChoices) -> Result<Self> {
        let (fit, life) = (in_use.request().clone(), in_use.fitted.summary.life);
        let costs = verdicts::costs(choices.cost_failure, choices.cost_replacement);
        let (best, oldest) =
            (*study.answer(&BestAge(fit.clone(), costs))?, study.answer(&Observe)?.tally.ages.1);
        let usable = |age: f64| if age > 1e-290 && age < 1e290 { age } else { oldest };
        let (early, late) = (usable(life.b10.estimate), usable(life.characteristic.estimate));
        let mut doubts = [in_use.doubts.clone(), in_use.fitted.doubts(study)?].concat();
        if best.is_some_and(|best| best.setting > oldest) {
            doubts.push(LifetimeDoubt::BestAgeUnseen { oldest }.into());
        }
        if choices.cost_failure.or(choices.cost_replacement).is_none() {
            doubts.push(LifetimeDoubt::ExampleCosts.into());
        }
        let request = PlanReplacement {
            fit,
            age: choices.replacement_age.unwrap_or(round(best.map_or(late, |best| best.setting), 2)),
            mission: choices.mission.unwrap_or(round(late, 1)),
            costs: Some(costs),
        };
        let ages = (round(early.min(late) / 5.0, 1), round(3.0 * late.max(early), 1));
        Ok(Self { request, costs, best, ages, doubts })
    }
}
