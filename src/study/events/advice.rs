//! What the Plan step concludes: the best period of PM, or why there is none.

use std::rc::Rc;

use super::behaviour::reading_doubts_ahead;
use super::*;
use crate::error::{Result, require};
use crate::inference::{Interval, is_significant};
use crate::model::effect::Effect;
use crate::model::events::EventModel;
use crate::model::hazard::Family;
use crate::model::risks::PhiShape;
use crate::numeric::round;
use crate::planning::pm::{CostBasis, Costs, Curve, Optimum, Policy, Practice, Rates, Trigger};
use crate::records::Maintenance;
use crate::study::risks::LookAtGaps;
use crate::study::{AS_GOOD, Advice, Doubt, InUse, Stage, Study, verdicts};

/// How many of the models that fit about as well are asked for their advice too.
const MOST_RIVALS: usize = 4;

/// Shares of the cost: one that is no saving, and one that is too much to lose if a rival is right.
pub const NO_SAVING: f64 = 0.005;
const NOTABLE_REGRET: f64 = 0.05;

/// The choices with their defaults filled in, and what follows from them.
pub struct PmPlan<'a> {
    pub study: &'a Study,
    pub planning: Planning,
    pub costs: Costs,
    pub today: Policy,
    /// The one that the user is trying.
    pub period: f64,
    pub mission: f64,
    pub service_life: f64,
    /// The age by which a unit left alone has had about one failure from wear.
    pub life: f64,
    pub curve: Rc<Curve>,
    pub best: Option<Optimum>,
    pub sides: Option<Rc<Sides>>,
    /// A PM does nothing, yet the rates would move with its period: see `Setup::pm_is_idle`. They are not shown.
    pub is_moot: bool,
    pub doubts: Vec<Doubt>,
}

/// Why no period pays.
pub enum NoGain {
    PmDoesNothing,
    NoWear,
    PmTooDear,
}

/// A model that fits about as well as the one in use.
pub struct Rival {
    pub model: String,
    pub best: Option<Optimum>,
    /// The extra share of cost that the plan brings if this model is right.
    pub regret: f64,
}

pub fn every(period: f64) -> Policy {
    Policy::When(Trigger::Period, period)
}

impl<'a> PmPlan<'a> {
    pub fn new(study: &'a Study, scenario: Scenario, choices: &PlanChoices) -> Result<Self> {
        let setup = study.answer(&scenario)?;
        let (practice, span) = match scenario.origin {
            Origin::Fitted(_) => (*study.answer(&ReadPractice)?, Some(study.events()?.span())),
            Origin::Given(..) => (None, None),
        };
        let life = setup.plan(&setup.values, |planner| planner.life)?;
        let current = choices.current_period.or(practice.map(|practice| practice.period));
        let service_life = choices.service_life.unwrap_or(round(span.unwrap_or(8.0 * life), 2));
        let mut planning = Planning::new(study, scenario, service_life, current.is_none() && span.is_some())?;
        if choices.over_service_life {
            planning.basis = CostBasis::ServiceLife(service_life);
        }
        let costs = verdicts::costs(choices.cost_cm, choices.cost_pm);
        let mission = choices.mission.unwrap_or(round(life.min(service_life), 1));
        require!(mission > 0.0, "the time for reliability must be above 0");
        let best = *study.answer(&Optimise(planning.clone(), Trigger::Period, costs))?;
        let curve = study.answer(&TraceCurve(planning.clone(), Trigger::Period))?;
        let is_moot = setup.pm_is_idle()
            && matches!(setup.specification.model.ageing.cm, Effect::Ara(_) | Effect::Ari1);
        let (mut sides, mut doubts) = (None, Vec::new());
        if !is_moot {
            sides = study.answer_in_time(&TraceSides(planning.clone()))?.latest();
            if choices.cost_cm.or(choices.cost_pm).is_none() {
                doubts.push(Doubt::PlaceholderCosts);
            }
            if planning.basis != CostBasis::LongRun && !choices.over_service_life {
                doubts.push(Doubt::NoSteadyState { service_life });
            }
        }
        let period =
            choices.period.unwrap_or(round(best.map_or(current.unwrap_or(life), |best| best.setting), 2));
        let today = current.map_or(Policy::Never, every);
        Ok(Self {
            study,
            planning,
            costs,
            today,
            period,
            mission,
            service_life,
            life,
            curve,
            best,
            sides,
            is_moot,
            doubts,
        })
    }

    /// For the model in use, with the doubts that its records raise, and what its rivals advise.
    pub fn fitted(
        study: &'a Study,
        in_use: &InUse<EventModel>,
        choices: &PlanChoices,
    ) -> Result<(Self, Vec<Rival>)> {
        let practice = *study.answer(&ReadPractice)?;
        let pm_removes = choices.pm_removes.or(practice.is_none().then_some(1.0));
        let scenario = |request: &FitModel| -> Result<Scenario> {
            let profile = choices.profile.within(&study.answer(request)?.specification.design);
            Ok(Scenario { origin: Origin::Fitted(request.clone()), profile, pm_removes })
        };
        let plan = Self::new(study, scenario(in_use.request())?, choices)?;
        let mut doubts = [&in_use.doubts[..], &plan.doubts].concat();
        doubts.extend(prompted_pm(study));
        match (practice, pm_removes) {
            (None, Some(removes)) => doubts.push(Doubt::AssumedPm { removes }),
            (Some(_), None) if plan.best.is_some() => {
                doubts.extend(lack_of_evidence(study, in_use.request()))
            }
            _ => {}
        }
        if let Some(Practice { period, is_regular: false }) = practice
            && choices.current_period.is_none()
            && !plan.is_moot
        {
            doubts.push(Doubt::IrregularPm { period });
        }
        let (rivals, is_settled) = plan.rivals(in_use.model(), scenario)?;
        if is_settled && rivals.iter().any(|rival| rival.regret > NOTABLE_REGRET) {
            doubts.push(Doubt::RivalsDisagree);
        }
        doubts.extend(reading_doubts_ahead(study.events()?));
        Ok((Self { doubts, ..plan }, rivals))
    }

    /// On the same basis where they have it; and whether their figures are final.
    fn rivals(
        &self,
        own: &EventModel,
        scenario: impl Fn(&FitModel) -> Result<Scenario>,
    ) -> Result<(Vec<Rival>, bool)> {
        let (study, ranked) = (self.study, self.study.answer(&Rank)?);
        let least = ranked.credible().next().map_or(0.0, |best| best.aic);
        let as_good = ranked.credible().take_while(|rival| rival.aic <= least + AS_GOOD);
        let (mut rivals, mut is_settled) = (Vec::new(), true);
        for rival in as_good.filter(|it| it.key != *own && !it.key.ageing.can_run_away()).take(MOST_RIVALS) {
            let mut planning =
                Planning::new(study, scenario(&FitModel::new(rival.key.clone()))?, self.service_life, false)?;
            if self.planning.basis != CostBasis::LongRun {
                planning.basis = self.planning.basis;
            }
            let Ok(stage) = study.answer_in_time(&Optimise(planning.clone(), Trigger::Period, self.costs))
            else {
                continue;
            };
            is_settled &= matches!(stage, Stage::Done(_));
            let Some(best) = stage.latest().as_deref().copied() else { continue };
            let curve = study.answer(&TraceCurve(planning, Trigger::Period))?;
            let cost = |best: Option<Optimum>| {
                self.costs.rate(curve.rates_at(best.map_or(f64::MAX, |best| best.setting)))
            };
            rivals.push(Rival {
                model: rival.model.clone(),
                best,
                regret: (cost(self.best) / cost(best) - 1.0).max(0.0),
            });
        }
        Ok((rivals, is_settled))
    }

    pub fn todays_period(&self) -> Option<f64> {
        if let Policy::When(_, period) = self.today { Some(period) } else { None }
    }

    /// `None` where wear never settles under that policy. A period within the curve is read off it, so that
    /// the slider answers at once and agrees with the chart.
    pub fn rates(&self, policy: Policy) -> Result<Option<Rates>> {
        if let (Policy::When(Trigger::Period, period), [first, .., last]) = (policy, &self.curve.settings[..])
            && (first..=last).contains(&&period)
        {
            return Ok(Some(self.curve.rates_at(period)));
        }
        Ok(self.study.answer(&Evaluate(self.planning.clone(), policy))?.map(|found| found.rates))
    }

    pub fn reliability(&self, policy: Policy) -> Result<f64> {
        Ok(self.study.answer(&Survive(self.planning.scenario.clone(), policy, vec![self.mission]))?[0]
            .estimate)
    }

    pub fn best_interval(&self) -> Option<Interval> {
        self.sides.as_ref()?.best_period(self.best?.setting, self.costs)
    }

    /// The share of today's cost that the best period saves.
    pub fn saving(&self) -> Result<Option<f64>> {
        let today = self.rates(self.today)?.filter(|today| today.failures.is_finite());
        Ok(self.best.zip(today).map(|(best, today)| 1.0 - best.cost_rate / self.costs.rate(today)))
    }

    pub fn no_gain(&self) -> Result<NoGain> {
        let setup = self.study.answer(&self.planning.scenario)?;
        let failures = |rates: Option<&Rates>| rates.map_or(0.0, |rates| rates.failures);
        Ok(if setup.pm_is_idle() && setup.specification.model.ageing.family != Family::Exponential {
            NoGain::PmDoesNothing
        } else if failures(self.curve.rates.first()) >= 0.97 * failures(self.curve.rates.last()) {
            NoGain::NoWear
        } else {
            NoGain::PmTooDear
        })
    }

    pub fn advice(&self) -> Result<Advice> {
        Ok(match self.best {
            _ if self.planning.scenario.pm_removes.is_some() => Advice::CannotTell,
            Some(best) if self.saving()?.is_none_or(|saving| saving >= NO_SAVING) => {
                Advice::Change { period: best.setting }
            }
            None if self.today != Policy::Never => Advice::Stop,
            _ => Advice::Keep,
        })
    }
}

fn prompted_pm(study: &Study) -> Option<Doubt> {
    let look = study.if_ready(&LookAtGaps)?;
    (look.schedule.is_none() && look.shape() != PhiShape::Constant).then_some(Doubt::PromptedPm)
}

fn lack_of_evidence(study: &Study, request: &FitModel) -> Option<Doubt> {
    let p_value = study.if_ready(&TestEfficiency(request.clone(), Maintenance::Pm))?.does_nothing?.p_value;
    (!is_significant(p_value)).then_some(Doubt::NoEvidenceOfPm { p_value })
}
