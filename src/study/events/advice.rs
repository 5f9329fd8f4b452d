//! What the Plan step concludes: the best period of PM, or why there is none.

use std::rc::Rc;

use super::*;
use crate::error::{Result, require};
use crate::inference::Interval;
use crate::model::effect::Effect;
use crate::model::hazard::Family;
use crate::model::risks::PhiShape;
use crate::numeric::{mean, round};
use crate::planning::pm::{CostBasis, Costs, Curve, Optimum, Policy, Practice, Rates, Trigger};
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::risks::LookAtGaps;
use crate::study::{Advice, Doubt, Stage, Study, verdicts};

/// How many of the models that fit about as well are asked for their advice too.
const MOST_RIVALS: usize = 4;

/// Shares of the cost: one that is no saving, and one that is too much to lose if a rival is right.
pub const NO_SAVING: f64 = 0.005;
const NOTABLE_REGRET: f64 = 0.05;
const NOTABLE_WEIGHT: f64 = 0.1;

/// A period this many times shorter or longer than nearly all in the log is an extrapolation.
const FAR: f64 = 1.5;

/// The choices with their defaults filled in, and what follows from them.
pub struct PmPlan<'a> {
    pub study: &'a Study,
    pub planning: Planning,
    pub costs: Costs,
    pub cost_source: CostSource,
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
    /// Those that bear on its figures, where no advice rests on them.
    pub doubts_of_what_if: Vec<Doubt>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CostSource {
    User,
    /// The mean of each kind of work in the log.
    File,
    Placeholder,
}

/// What a plan for a real fleet concludes.
pub struct Counsel {
    pub decision: Decision,
    pub rivals: Vec<Rival>,
    /// Empty unless each kind of PM has its own efficiency.
    pub kinds: Vec<KindWorth>,
}

/// One kind of PM as it is done today, the others going on.
pub struct KindWorth {
    pub name: String,
    pub period: f64,
    /// The failures that one such PM prevents.
    pub prevented: f64,
    pub cost: f64,
    pub earns_its_cost: bool,
}

/// Why no period pays.
pub enum NoGain {
    PmDoesNothing,
    NoWear,
    PmTooDear,
}

/// A credible model other than the one in use.
pub struct Rival {
    pub model: String,
    pub best: Option<Optimum>,
    /// The extra share of cost that the plan brings if this model is right.
    pub regret: f64,
    pub weight: f64,
    pub(super) curve: Rc<Curve>,
}

pub fn every(period: f64) -> Policy {
    Policy::When(Trigger::Period, period)
}

impl<'a> PmPlan<'a> {
    pub fn new(study: &'a Study, scenario: Scenario, choices: &PlanChoices) -> Result<Self> {
        let setup = study.answer(&scenario)?;
        let log = if let Origin::Fitted(_) = scenario.origin { Some(study.events()?) } else { None };
        let has_kinds = !setup.other_pm.is_empty();
        let practised = log.and_then(|log| {
            if has_kinds { Practice::period_of(log, setup.pm_kind) } else { Some(Practice::of(log)?.period) }
        });
        let (life, span) = (setup.plan(&setup.values, |planner| planner.life)?, log.map(EventLog::span));
        let current = choices.current_period.or(practised);
        let service_life = choices.service_life.unwrap_or(round(span.unwrap_or(8.0 * life), 2));
        let mut planning = Planning::new(study, scenario, service_life, current.is_none() && span.is_some())?;
        if choices.over_service_life {
            planning.basis = CostBasis::ServiceLife(service_life);
        }
        let in_file = log.and_then(|log| {
            mean_cost(log, Maintenance::Cm, None).zip(mean_cost(
                log,
                Maintenance::Pm,
                has_kinds.then_some(setup.pm_kind),
            ))
        });
        let costs = verdicts::costs(
            choices.cost_cm.or(in_file.map(|it| it.0)),
            choices.cost_pm.or(in_file.map(|it| it.1)),
        );
        let cost_source = match choices.cost_cm.or(choices.cost_pm) {
            Some(_) => CostSource::User,
            None if in_file.is_some() => CostSource::File,
            None => CostSource::Placeholder,
        };
        let mission = choices.mission.unwrap_or(round(life.min(service_life), 1));
        require!(mission > 0.0, "the time for reliability must be above 0");
        let best = *study.answer(&Optimise(planning.clone(), Trigger::Period, costs))?;
        let curve = study.answer(&TraceCurve(planning.clone(), Trigger::Period))?;
        let is_moot = setup.pm_is_idle()
            && matches!(setup.specification.model.ageing.cm, Effect::Ara(_) | Effect::Ari1);
        let (mut sides, mut doubts) = (None, Vec::new());
        if !is_moot {
            sides = study.answer_in_time(&TraceSides(planning.clone()))?.latest();
            match cost_source {
                CostSource::Placeholder => doubts.push(Doubt::PlaceholderCosts),
                CostSource::File => doubts.push(Doubt::CostsFromFile { failure: costs.cm, pm: costs.pm }),
                CostSource::User => {}
            }
            doubts.extend(curve.few_lives.map(|count| Doubt::FewLives { count }));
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
            cost_source,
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
            doubts_of_what_if: Vec::new(),
        })
    }

    /// For the models that the records support, with the doubts that they raise.
    pub fn fitted(study: &'a Study, support: &Support, choices: &PlanChoices) -> Result<(Self, Counsel)> {
        let (log, practice, in_use) = (study.events()?, *study.answer(&ReadPractice)?, &support.in_use);
        let pm_removes = choices.pm_removes.or(practice.is_none().then_some(1.0));
        let kinds = in_use.fitted.specification.layout.pm_kinds();
        let chosen_kind = (0..)
            .zip(kinds)
            .find(|(_, kind)| Some(&kind.0) == choices.pm_kind.as_ref())
            .map(|(place, _)| place);
        let pm_kind = chosen_kind.or(in_use.fitted.strongest_kind()).filter(|_| pm_removes.is_none());
        let scenario = |request: &FitModel| -> Result<Scenario> {
            let profile = choices.profile.within(&study.answer(request)?.specification.design);
            let is_for_fleet = profile == Profile::default();
            Ok(Scenario {
                origin: Origin::Fitted(request.clone()),
                profile,
                pm_removes,
                is_for_fleet,
                pm_kind,
            })
        };
        let plan = Self::new(study, scenario(in_use.request())?, choices)?;
        let (rivals, is_settled) = plan.rivals(&support.models[1..], scenario)?;
        let prompted = prompted_pm(study);
        let kinds = plan.worth_of_kinds(kinds)?;
        let (is_sound, mut doubts) = support.verify(study)?;
        let decision = if is_sound || practice.is_none() {
            plan.decide(&in_use.fitted, support.models[0].1, &rivals, prompted.is_some())?
        } else {
            Decision::CannotTell(Obstacle::NoModelPasses)
        };
        let mut doubts_of_what_if = Vec::new();
        if decision.turns_on_costs() { &mut doubts } else { &mut doubts_of_what_if }
            .extend(plan.doubts.iter().cloned());
        doubts.extend(prompted);
        if let Decision::Change { period, .. } = decision {
            if is_settled
                && rivals.iter().any(|rival| rival.regret > NOTABLE_REGRET && rival.weight > NOTABLE_WEIGHT)
            {
                doubts.push(Doubt::RivalsDisagree);
            }
            let seen = Practice::gaps_seen(log, plan.study.answer(&plan.planning.scenario)?.pm_kind);
            doubts.extend(
                seen.filter(|seen| period < seen.0 / FAR || period > seen.1 * FAR)
                    .map(|(from, to)| Doubt::PeriodUnseen { from, to }),
            );
        }
        if let Some(Practice { period, is_regular: false }) = practice
            && choices.current_period.is_none()
            && kinds.is_empty()
        {
            doubts.push(Doubt::IrregularPm { period });
        }
        Ok((Self { doubts, doubts_of_what_if, ..plan }, Counsel { decision, rivals, kinds }))
    }

    /// On the same basis where they have it; and whether their figures are final.
    fn rivals(
        &self,
        models: &[(FitModel, f64)],
        scenario: impl Fn(&FitModel) -> Result<Scenario>,
    ) -> Result<(Vec<Rival>, bool)> {
        let (study, mut rivals, mut is_settled) = (self.study, Vec::new(), true);
        for (request, weight) in models.iter().take(MOST_RIVALS) {
            let mut planning = Planning::new(study, scenario(request)?, self.service_life, false)?;
            planning.is_rough = true;
            if self.planning.basis != CostBasis::LongRun {
                planning.basis = self.planning.basis;
            }
            // A model that gives all kinds of PM one efficiency cannot say what one kind is worth.
            if study.answer(&planning.scenario)?.other_pm != study.answer(&self.planning.scenario)?.other_pm {
                continue;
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
            let regret = (cost(self.best) / cost(best) - 1.0).max(0.0);
            rivals.push(Rival { model: request.model.to_string(), weight: *weight, best, regret, curve });
        }
        Ok((rivals, is_settled))
    }

    fn worth_of_kinds(&self, kinds: &[(String, usize)]) -> Result<Vec<KindWorth>> {
        let (study, mut all) = (self.study, Vec::new());
        for (place, (name, _)) in (0..).zip(kinds).filter(|_| self.planning.scenario.pm_removes.is_none()) {
            let scenario = Scenario { pm_kind: Some(place), ..self.planning.scenario.clone() };
            let kind = study.answer(&scenario)?.pm_kind;
            let Some(period) = Practice::period_of(study.events()?, kind) else { continue };
            let planning = Planning { scenario, is_rough: true, ..self.planning.clone() };
            let failures = |policy| {
                Ok(study
                    .answer(&Evaluate(planning.clone(), policy))?
                    .map_or(f64::NAN, |it| it.rates.failures))
            };
            let prevented = (failures(Policy::Never)? - failures(every(period))?).max(0.0) * period;
            let cost = mean_cost(study.events()?, Maintenance::Pm, Some(kind))
                .filter(|_| self.cost_source == CostSource::File);
            let cost = cost.unwrap_or(self.costs.pm);
            all.push(KindWorth {
                name: name.clone(),
                period,
                prevented,
                cost,
                earns_its_cost: prevented * self.costs.cm > cost,
            });
        }
        Ok(all)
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

    /// Made-up costs make a what-if, and no advice.
    pub fn advice(&self, decision: Decision) -> Advice {
        if self.cost_source == CostSource::Placeholder { Advice::CannotTell } else { decision.advice() }
    }
}

/// Of the events that have one. `pm_kind` narrows them to one kind of PM.
fn mean_cost(log: &EventLog, kind: Maintenance, pm_kind: Option<Option<u16>>) -> Option<f64> {
    let events = log.units().iter().flat_map(Unit::detailed_events);
    let wanted =
        events.filter(|(event, detail)| event.kind == kind && pm_kind.is_none_or(|it| it == detail.pm_kind));
    Some(round(mean(&wanted.filter_map(|(_, detail)| detail.cost).collect::<Vec<_>>()), 2))
        .filter(|cost| *cost > 0.0)
}

fn prompted_pm(study: &Study) -> Option<Doubt> {
    let look = study.if_ready(&LookAtGaps)?;
    (look.schedule.is_none() && look.shape() != PhiShape::Constant).then_some(Doubt::PromptedPm)
}
