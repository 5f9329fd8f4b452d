//! Whether to change today's inspections. A change is advised only if it very probably costs less.

use std::rc::Rc;

use super::choices::{Gaps, position};
use super::{FitGrades, GradeDoubt, Plan, Planned, Rank, Today};
use crate::error::Result;
use crate::inference::Interval;
use crate::model::markov::grades::GradeModel;
use crate::numeric::round;
use crate::planning::grades::Rule;
use crate::planning::inspection::{Cheapest, Costs};
use crate::study::findings::{self, Checking, Findings};
use crate::study::inspections::Choices;
use crate::study::verdicts::{NEAR_THE_BEST, WORTH_A_CHANGE};
use crate::study::{Advice, Doubt, InUse, Request, Study, Verdict};

/// The check of a larger table takes long, and waits for the user to ask for it.
const MOST_CHECKED_UNASKED: usize = 50_000;
/// A wait this many times as long as nearly all in the records is an extrapolation.
const FAR: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    /// `saving` is a share of today's cost.
    Change {
        period: f64,
        saving: Interval,
    },
    Keep,
    Stop {
        saving: Interval,
    },
    CannotTell(Obstacle),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    /// The scale has nothing between the best grade and failure.
    NoWarningGrade,
    StepsUnseen,
    Misfit,
    ExampleCosts,
    NoPractice,
    NoFiniteBest,
    GainUncertain,
}

pub struct Counsel {
    pub request: Plan,
    pub planned: Rc<Planned>,
    pub today: Today,
    pub decision: Decision,
    pub doubts: Vec<Doubt>,
}

/// For a step that looks ahead. It is slow, so a step asks last.
pub fn doubts_ahead(study: &Study, in_use: &InUse<GradeModel>, today: Today) -> Result<Vec<Doubt>> {
    let is_quick = in_use.fitted.fit.observations <= MOST_CHECKED_UNASKED;
    let of_check = match Verdict::once_clear(study, in_use.request(), is_quick) {
        None => Some(Doubt::Unchecked),
        Some(Verdict::UnderWay) => Some(Doubt::BeingChecked),
        Some(Verdict::Misfit { .. }) => Some(GradeDoubt::GradesMisfit.into()),
        Some(Verdict::NoMisfit { .. } | Verdict::Untested { .. }) => None,
    };
    let of_model = in_use.doubts.iter().cloned().chain(in_use.fitted.doubts());
    Ok(of_check.into_iter().chain(of_model).chain(today.doubt(study.grades()?.context())).collect())
}

impl Counsel {
    pub fn new(study: &Study, in_use: &InUse<GradeModel>, choices: &Choices) -> Result<Self> {
        let (today, costs, summary) =
            (Today::new(study, choices)?, choices.plan.costs(), &in_use.fitted.summary);
        let life = summary.mean_life.estimate;
        let period = choices.plan.period.or(today.period).unwrap_or(round(life / 10.0, 1));
        let context = study.grades()?.context();
        let replace_at = position(context, &choices.grades.replace_at);
        let request = Plan {
            fit: in_use.request().clone(),
            chosen: Rule::fixed(period, replace_at.unwrap_or(today.rejected.min(context.last_warning()))),
            today: today.period.map(|period| Rule::fixed(period, today.rejected)),
            service_life: choices.plan.service_life.unwrap_or(round(life, 1)),
            costs: Some(costs),
        };
        let planned = study.answer(&request)?;
        let mut doubts = doubts_ahead(study, in_use, today)?;
        let is_misfit = doubts.iter().any(|it| matches!(it, Doubt::OfGrades(GradeDoubt::GradesMisfit)));
        let obstacles = [
            (summary.grades.len() == 2, Obstacle::NoWarningGrade),
            (!summary.one_sided_bounds.is_empty(), Obstacle::StepsUnseen),
            (is_misfit, Obstacle::Misfit),
            (choices.plan.has_example_costs(), Obstacle::ExampleCosts),
        ];
        let decision = match obstacles.into_iter().find(|(is_there, _)| *is_there) {
            Some((_, obstacle)) => Decision::CannotTell(obstacle),
            None => decide(study, &request, &planned, costs)?,
        };
        if choices.plan.has_example_costs() && decision != Decision::CannotTell(Obstacle::ExampleCosts) {
            doubts.push(GradeDoubt::ExampleInspectionCosts.into());
        }
        if let (Decision::Change { period, .. }, Some(gaps)) = (decision, *study.answer(&Gaps)?)
            && period > FAR * gaps.longest
        {
            doubts.push(GradeDoubt::WaitUnseen { longest: gaps.longest }.into());
        }
        Ok(Self { request, planned, today, decision, doubts })
    }
}

fn decide(study: &Study, request: &Plan, planned: &Planned, costs: Costs) -> Result<Decision> {
    let Some(today) = &request.today else { return Ok(Decision::CannotTell(Obstacle::NoPractice)) };
    let Some(optimum) = planned.optimum.as_ref().filter(|it| it.cheapest != Cheapest::Continuous) else {
        return Ok(Decision::CannotTell(Obstacle::NoFiniteBest));
    };
    let best = optimum.fixed.as_ref().unwrap_or(&planned.never);
    let saving = *study.answer(&Saving { fit: &request.fit, rule: &best.rule, today, costs })?;
    Ok(match best.period {
        Some(period) if saving.lower > 0.0 && saving.estimate >= WORTH_A_CHANGE => {
            Decision::Change { period, saving }
        }
        None if saving.lower > 0.0 && saving.estimate >= WORTH_A_CHANGE => Decision::Stop { saving },
        _ if saving.estimate <= NEAR_THE_BEST => Decision::Keep,
        _ => Decision::CannotTell(Obstacle::GainUncertain),
    })
}

/// The share of today's cost that a rule saves.
#[derive(Debug)]
struct Saving<'a> {
    fit: &'a FitGrades,
    rule: &'a Rule,
    today: &'a Rule,
    costs: Costs,
}

impl Request for Saving<'_> {
    type Answer = Interval;

    fn compute(&self, study: &Study) -> Result<Interval> {
        let fitted = study.answer(self.fit)?;
        let ratio = |values: &[f64]| {
            let [new, old] =
                [self.rule, self.today].map(|rule| fitted.fleet(values).outcome(rule).cost(self.costs));
            vec![if new == old { 1.0 } else { new / old }]
        };
        Ok(fitted.fit.positive_intervals(ratio)[0].map(|ratio| 1.0 - ratio))
    }
}

pub fn findings(study: &Study, choices: &Choices, checking: Checking) -> Result<Findings> {
    let in_use = InUse::<GradeModel>::new(study, choices)?;
    let Counsel { decision, today, mut doubts, .. } = Counsel::new(study, &in_use, choices)?;
    let advice = match decision {
        Decision::Change { period, .. } => Advice::Change { period },
        Decision::Keep => Advice::Keep,
        Decision::Stop { .. } => Advice::Stop,
        Decision::CannotTell(_) => Advice::CannotTell,
    };
    if decision == Decision::CannotTell(Obstacle::ExampleCosts) {
        doubts.push(GradeDoubt::ExampleInspectionCosts.into());
    }
    if choices.grades.covariates.is_none() {
        doubts.extend(study.answer(&Rank)?.doubts.iter().cloned());
    }
    let has_attributes = !study.grades()?.attributes().is_empty();
    Ok(Findings {
        units_differ: has_attributes
            .then(|| in_use.fitted.summary.covariates.iter().any(|(_, it)| it.is_clear())),
        plan: Some(findings::Planned { advice, today: today.period }),
        ..Findings::of_model(study, &in_use, checking, doubts)
    })
}
