//! When to replace a part. An age is advised only if it very probably costs less than waiting for failures.

use super::basis::LawInUse;
use super::plan::SearchDraws;
use super::{BestAge, Choices, Credible, LifetimeDoubt, Observe, PartLaw, PlanReplacement, Trust};
use crate::error::Result;
use crate::model::lifetime::{Condition, LifeModel};
use crate::numeric::{Random, log_grid, round};
use crate::planning::pm::{Costs, Optimum};
use crate::planning::replacement::{Search, rates, run_to_failure};
use crate::study::verdicts::{self, NEAR_THE_BEST, VERY_PROBABLE, WORTH_A_CHANGE};
use crate::study::{Advice, Ageing, Doubt, InUse, Request, Study, Verdict};

const DRAWS: usize = 400;

/// No failure is taken to cost more than this many planned replacements.
const MOST_COST_RATIO: f64 = 1000.0;

/// What the records say at the costs in use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    Replace { age: f64 },
    RunToFailure,
    CannotTell(Obstacle),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    /// The failures are too few, or seen at too few ages, to tell whether the parts wear.
    NoShape,
    FailsCheck,
    /// The model pools groups that differ, or gives them one shape or one line that they do not have.
    WrongModel,
    BeingChecked,
    /// The table is so large that the check waits to be opened.
    NotChecked,
    /// The best age is past that of the oldest part.
    AgeUnseen,
    /// The best age pays only with this chance.
    GainUncertain {
        chance: f64,
    },
    /// No age pays much under the fit, but one does in this share of the fits that the records allow.
    WearUncertain {
        share: f64,
    },
}

/// The choices with their defaults filled in, and what follows from them.
pub struct Replacement {
    pub request: PlanReplacement,
    pub costs: Costs,
    pub best: Option<Optimum>,
    pub decision: Decision,
    /// The costs are examples, so the decision is a what-if.
    pub has_example_costs: bool,
    /// The least cost of a failure, in planned replacements, at which some age is worth it.
    pub break_even: Option<f64>,
    /// Of the part planned for.
    pub condition: Condition,
    /// The model has groups or conditions of use, and the user has not said which the plan is for.
    pub lacks_condition: bool,
    /// The ages worth trying.
    pub ages: (f64, f64),
    pub doubts: Vec<Doubt>,
    ageing: Ageing,
}

impl Replacement {
    pub fn new(study: &Study, in_use: &InUse<LifeModel>, choices: &Choices) -> Result<Self> {
        let (fitted, plan) = (&in_use.fitted, &choices.plan);
        let part = PartLaw { fit: in_use.request().clone(), condition: choices.condition_for(fitted) };
        let (basis, tally) = (LawInUse::new(study, &part)?, study.answer(&Observe)?);
        let costs = verdicts::costs(plan.cost_failure, plan.cost_replacement);
        let best = *study.answer(&BestAge(part.clone(), costs))?;
        let usable = |age: f64| if age > 1e-290 && age < 1e290 { age } else { tally.oldest };
        let (early, late) =
            (usable(basis.distribution.quantile(0.1)), usable(basis.distribution.age_at(1.0)));

        let Trust { verdict, mut doubts } = Trust::new(study, in_use)?;
        doubts.extend(fitted.condition_doubts(&part.condition));
        let is_unseen = best.is_some_and(|best| {
            basis.distribution.cumulative_hazard(best.setting) > fitted.most_hazard_seen()
        });
        if is_unseen {
            doubts.push(LifetimeDoubt::BestAgeUnseen.into());
        }
        let has_example_costs = plan.cost_failure.or(plan.cost_replacement).is_none();
        if has_example_costs {
            doubts.push(LifetimeDoubt::ExampleCosts.into());
        }
        let has_own_shape =
            choices.model.is_some() && in_use.doubts.is_empty() && fitted.request.is_constrained();
        let is_of_a_wrong_model =
            |doubt: &Doubt| matches!(doubt, Doubt::OfLifetimes(own) if own.is_of_a_wrong_model());
        let obstacle = match verdict {
            _ if costs.pm >= costs.cm => None,
            _ if !has_own_shape && !fitted.tells_a_shape(study)? => Some(Obstacle::NoShape),
            _ if doubts.iter().any(is_of_a_wrong_model) => Some(Obstacle::WrongModel),
            Some(Verdict::Misfit { .. }) => Some(Obstacle::FailsCheck),
            Some(Verdict::UnderWay) => Some(Obstacle::BeingChecked),
            None => Some(Obstacle::NotChecked),
            Some(Verdict::NoMisfit { .. } | Verdict::Untested { .. }) => None,
        };
        let decision = match obstacle {
            Some(obstacle) => Decision::CannotTell(obstacle),
            None => {
                let request =
                    Decide { part: part.clone(), credible: Credible::new(study, in_use, choices)?, costs };
                match study.draft(&request)?.done().as_deref() {
                    None => Decision::CannotTell(Obstacle::BeingChecked),
                    Some(Decision::Replace { .. } | Decision::CannotTell(Obstacle::GainUncertain { .. }))
                        if is_unseen =>
                    {
                        Decision::CannotTell(Obstacle::AgeUnseen)
                    }
                    Some(&decision) => decision,
                }
            }
        };
        Ok(Self {
            costs,
            best,
            decision,
            has_example_costs,
            break_even: break_even(&basis),
            lacks_condition: fitted
                .specification
                .columns
                .iter()
                .any(|column| !column.is_set_in(&part.condition)),
            condition: basis.subject.condition,
            ages: (round(early.min(late) / 5.0, 1), round(3.0 * late.max(early), 1)),
            doubts,
            ageing: fitted.ageing(),
            request: PlanReplacement {
                part,
                age: plan.replacement_age.unwrap_or(round(best.map_or(late, |best| best.setting), 2)),
                mission: plan.mission.unwrap_or(round(late, 1)),
                costs: Some(costs),
            },
        })
    }

    /// Parts that grow more reliable with age are best left in place whatever the costs and the conditions.
    pub fn holds_at_any_cost(&self) -> bool {
        self.decision == Decision::RunToFailure
            && self.ageing == Ageing::Improves
            && self.break_even.is_none()
    }

    pub fn advice(&self) -> Advice {
        match self.decision {
            _ if self.holds_at_any_cost() => Advice::Keep,
            _ if self.has_example_costs || self.lacks_condition => Advice::CannotTell,
            Decision::Replace { age, .. } => Advice::Change { period: age },
            Decision::RunToFailure => Advice::Keep,
            Decision::CannotTell(_) => Advice::CannotTell,
        }
    }
}

impl Decision {
    /// For a law given in full, about which there is no doubt.
    pub fn of_optimum(best: Option<Optimum>) -> Self {
        best.map_or(Self::RunToFailure, |best| Self::Replace { age: best.setting })
    }
}

fn break_even(basis: &LawInUse) -> Option<f64> {
    let search = Search::new(&basis.distribution);
    let pays = |&ratio: &f64| search.saving(Costs { cm: ratio, pm: 1.0 }) >= WORTH_A_CHANGE;
    log_grid(1.0, MOST_COST_RATIO, 140).find(pays).map(|ratio| round(ratio, 2))
}

#[derive(Debug)]
struct Decide {
    part: PartLaw,
    credible: Credible,
    costs: Costs,
}

impl Request for Decide {
    type Answer = Decision;

    fn compute(&self, study: &Study) -> Result<Decision> {
        let (basis, costs) = (LawInUse::new(study, &self.part)?, self.costs);
        let search = Search::new(&basis.distribution);
        let Some(best) = search.optimum(costs).filter(|_| search.saving(costs) >= WORTH_A_CHANGE) else {
            let searches = study.answer(&SearchDraws(self.part.clone()))?;
            let paying = searches.iter().filter(|search| search.saving(costs) > NEAR_THE_BEST).count();
            let share = paying as f64 / searches.len().max(1) as f64;
            let is_sure = share <= 1.0 - VERY_PROBABLE;
            return Ok(if is_sure {
                Decision::RunToFailure
            } else {
                Decision::CannotTell(Obstacle::WearUncertain { share })
            });
        };
        let sampler = self.credible.sampler(study)?;
        let pays = |random: &mut Random| {
            let (specification, values) = sampler(random)?;
            let law = specification.distribution(&values, basis.subject.traits()).ok()?;
            Some(costs.rate(rates(&law, &[best.setting])[0]) < costs.rate(run_to_failure(&law)))
        };
        let draws = study.replicates(self, DRAWS, pays).made;
        let chance = draws.iter().filter(|&&pays| pays).count() as f64 / draws.len().max(1) as f64;
        Ok(if chance >= VERY_PROBABLE {
            Decision::Replace { age: best.setting }
        } else {
            Decision::CannotTell(Obstacle::GainUncertain { chance })
        })
    }
}
