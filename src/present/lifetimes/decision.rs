//! The answer of the Plan step: an age, none, or why the records cannot tell.

use super::{described, named};
use crate::model::lifetime::Law;
use crate::planning::pm::{Costs, Optimum};
use crate::present::prelude::*;
use crate::present::words::round;
use crate::study::lifetimes::{Decision, Obstacle, Replacement, Spread};

/// The figures behind a decision.
pub(super) struct Grounds<'a> {
    pub law: Law,
    pub costs: Costs,
    pub best: Option<Optimum>,
    /// The cost rate of running to failure.
    pub never: f64,
    pub spread: Option<&'a Spread>,
    pub time: TimeUnit<'a>,
}

impl Grounds<'_> {
    /// The step's summary and its answer, where the costs are the user's.
    pub fn advice(&self, decision: Decision) -> (String, String) {
        match decision {
            Decision::Replace { age } => (
                format!("at {}", self.time.of(round(age, 3))),
                format!(
                    "Replace each part at an age of {}. That costs {} less than waiting for it to fail.",
                    self.age_with_limits(age),
                    strong(self.saving())
                ),
            ),
            Decision::RunToFailure => (
                "run to failure".into(),
                format!("{}. {}", strong("Run each part until it fails"), self.why_no_age()),
            ),
            Decision::CannotTell(Obstacle::BeingChecked) => {
                ("checking".into(), "Checking the law before any age is advised…".into())
            }
            Decision::CannotTell(obstacle) => (
                "cannot tell".into(),
                format!("{}: {}.", strong("No replacement age is advised"), self.why_not(obstacle)),
            ),
        }
    }

    /// The same for any costs and conditions.
    pub fn answer(&self, replacement: &Replacement) -> (String, String) {
        let is_what_if = replacement.has_example_costs && !replacement.holds_at_any_cost();
        let opening = || {
            format!(
                "{}: with a failure at five times a planned replacement,",
                strong("A what-if, until you enter your costs")
            )
        };
        let (summary, answer) = match replacement.decision {
            Decision::Replace { age } if is_what_if => (
                "what-if".into(),
                format!(
                    "{} replacing at {} would cost {} less than waiting for failures.",
                    opening(),
                    self.age_with_limits(age),
                    self.saving()
                ),
            ),
            Decision::RunToFailure if is_what_if => {
                ("what-if".into(), format!("{} no replacement age would pay.", opening()))
            }
            decision => self.advice(decision),
        };
        match described(&replacement.condition).as_str() {
            "" => (summary, answer),
            part => (summary, format!("This is for parts with {}. {answer}", strong(part))),
        }
    }

    fn saving(&self) -> String {
        percent(self.best.map_or(0.0, |best| 1.0 - best.cost_rate / self.never))
    }

    fn age_with_limits(&self, age: f64) -> String {
        let show = |age: f64| number(round(age, 3));
        let limits = match self.spread.map(|spread| (spread.lower, spread.upper)) {
            Some((Some(lower), Some(upper))) => {
                format!(" (95% interval {})", words::between(lower, upper, show))
            }
            Some((Some(lower), None)) => format!(" (95% interval {} to never)", show(lower)),
            _ => String::new(),
        };
        format!("{}{limits}", strong(self.time.of(round(age, 3))))
    }

    fn why_no_age(&self) -> String {
        let reason = match self.law {
            _ if self.best.is_some() => return format!("The best age would save only {}.", self.saving()),
            _ if self.costs.pm >= self.costs.cm => {
                "a planned replacement costs as much as a failure, or more".into()
            }
            Law::EXPONENTIAL => "at a constant failure rate, a new part is no better than an old one".into(),
            law => format!(
                "under {}, the parts do not wear enough for an early replacement to pay at these costs",
                named(law)
            ),
        };
        format!("There is no finite optimum: {reason}.")
    }

    fn why_not(&self, obstacle: Obstacle) -> String {
        let best = self.best.map_or("some age".into(), |best| self.time.of(round(best.setting, 3)));
        match obstacle {
            Obstacle::TooFewFailures => {
                "so few failures cannot tell whether the parts wear. If the shape is known from like \
                parts, choose Weibull in Models and enter it"
                    .into()
            }
            Obstacle::FailsCheck => {
                "the law fails its check, so the costs below are only a what-if. Try another in Models".into()
            }
            Obstacle::BeingChecked | Obstacle::NotChecked => {
                "the law has not been checked against so large a table. Open Checks first".into()
            }
            Obstacle::AgeUnseen => {
                format!("the law puts the best age at {best}, beyond any wear that the records have seen")
            }
            Obstacle::GainUncertain { chance } => {
                format!(
                    "replacing at {best} looks {} cheaper than waiting for failures, but the chance that it is cheaper at all is only {}",
                    self.saving(),
                    percent(chance)
                )
            }
            Obstacle::WearUncertain { share } => format!(
                "the fit shows little to gain from one, but the records leave room for more wear: in {} of the fits that they allow, some age saves over 5%",
                percent(share)
            ),
        }
    }
}

/// What else bears on a decision.
pub(super) fn details(replacement: &Replacement) -> Vec<String> {
    let is_told = !matches!(
        replacement.decision,
        Decision::CannotTell(Obstacle::TooFewFailures | Obstacle::FailsCheck | Obstacle::BeingChecked)
    );
    let flip = is_told.then(|| match replacement.break_even {
        Some(ratio) => format!("Under this fit, replacing early starts to pay when a failure costs about {} times a planned replacement.", number(ratio)),
        None => "Under this fit, replacing early does not pay even if a failure costs 1,000 times a planned replacement.".into(),
    });
    let others = replacement.lacks_condition.then(|| {
        "Other groups and conditions have other answers: choose yours under Conditions of use.".into()
    });
    flip.into_iter().chain(others).collect()
}
