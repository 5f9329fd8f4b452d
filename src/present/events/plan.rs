//! The Plan step: how often to do PM.

use std::rc::Rc;

use super::plan_blocks::{cost_chart, failure_chart, policy_table, reliability_chart};
use crate::error::{Result, require};
use crate::inference::Interval;
use crate::model::effect::Effect;
use crate::model::hazard::Family;
use crate::planning::pm::{CostBasis, Costs, Curve, Optimum, Policy, Rates, Trigger};
use crate::present::control::{Control, Form, Track};
use crate::present::interval::bracket;
use crate::present::screen::Screen;
use crate::present::time_unit;
use crate::present::words::{self, TimeUnit, number, percent, strong};
use crate::study::events::{
    Evaluate, Optimise, PlanChoices, Planning, Scenario, Sides, Survive, TraceCurve, TraceSides,
};
use crate::study::{Edit, Path, Study};

/// Until the user gives their own.
const COSTS: Costs = Costs { cm: 5000.0, pm: 1000.0 };

const METHOD: [&str; 3] = [
    "The plan follows one unit from new. Its cost per unit of time is the cost of a failure times the failure rate, \
     plus the cost of a PM times the rate of PM. Only the ratio of the two costs moves the best period.",
    "Where repairs change nothing and PM removes a share of all age, the rates have a closed form. Otherwise lives \
     are simulated, with the same random numbers for every period so that the curves are smooth. Over a service \
     life, a last short period is charged in proportion.",
    "Intervals carry the uncertainty of the fitted parameters by the delta method. A policy on virtual age or on \
     the failure rate needs the model to be run beside each unit; it never calls for two PM closer than a fiftieth \
     of a typical life.",
];

/// The choices with their defaults filled in, and the answers that every part of the screen uses.
pub struct Plan<'a> {
    pub study: &'a Study,
    pub time: TimeUnit<'a>,
    pub planning: Planning,
    pub costs: Costs,
    pub today: Policy,
    pub period: f64,
    pub mission: f64,
    service_life: f64,
    /// The age by which a unit left alone has had about one failure from wear.
    pub life: f64,
    pub curve: Rc<Curve>,
    pub best: Option<Optimum>,
    pub sides: Option<Rc<Sides>>,
    /// A PM does nothing, yet the rates would move with its period: see `Setup::pm_is_idle`. They are not shown.
    pub is_moot: bool,
}

impl<'a> Plan<'a> {
    /// `log` is the PM period and the span of the records, where there are any.
    pub fn new(
        study: &'a Study,
        scenario: Scenario,
        choices: &PlanChoices,
        log: (Option<f64>, Option<f64>),
    ) -> Result<Self> {
        let setup = study.answer(&scenario)?;
        let life = setup.plan(&setup.values, |planner| planner.life)?;
        let current = choices.current_period.or(log.0);
        let service_life = choices.service_life.unwrap_or(words::round(log.1.unwrap_or(8.0 * life), 2));
        let mut planning =
            Planning::new(study, scenario, service_life, current.is_none() && log.1.is_some())?;
        if choices.over_service_life {
            planning.basis = CostBasis::ServiceLife(service_life);
        }
        let costs =
            Costs { cm: choices.cost_cm.unwrap_or(COSTS.cm), pm: choices.cost_pm.unwrap_or(COSTS.pm) };
        let mission = choices.mission.unwrap_or(words::round(life.min(service_life), 1));
        require!(mission > 0.0, "the time for reliability must be above 0");
        let best = *study.answer(&Optimise(planning.clone(), Trigger::Period, costs))?;
        let curve = study.answer(&TraceCurve(planning.clone(), Trigger::Period))?;
        let is_moot = setup.pm_is_idle()
            && matches!(setup.specification.model.ageing.cm, Effect::Ara(_) | Effect::Ari1);
        let sides = if is_moot { None } else { study.answer_in_time(&TraceSides(planning.clone())) };
        Ok(Self {
            study,
            time: time_unit(study),
            costs,
            today: current.map_or(Policy::Never, every),
            period: choices
                .period
                .unwrap_or(words::round(best.map_or(current.unwrap_or(life), |best| best.setting), 2)),
            mission,
            service_life,
            life,
            curve,
            best,
            sides: sides.transpose()?,
            is_moot,
            planning,
        })
    }

    /// `None` where wear never settles under that policy. A period within the curve is read off it, so that
    /// the slider answers at once and agrees with the chart.
    pub fn rates(&self, policy: Policy) -> Result<Option<Rates>> {
        if let (Policy::When(Trigger::Period, period), [first, .., last]) = (policy, &self.curve.settings[..])
            && (first..=last).contains(&&period)
        {
            return Ok(Some(self.curve.rates_at(period)));
        }
        Ok(self
            .study
            .answer(&Evaluate(self.planning.clone(), policy))?
            .as_ref()
            .as_ref()
            .map(|outcome| outcome.rates))
    }

    /// Another scenario, costed over the same time if it can be.
    pub fn like(&self, scenario: Scenario) -> Result<Planning> {
        let planning = Planning::new(self.study, scenario, self.service_life, false)?;
        Ok(if self.planning.basis == CostBasis::LongRun {
            planning
        } else {
            Planning { basis: self.planning.basis, ..planning }
        })
    }

    pub fn reliability(&self, policy: Policy) -> Result<f64> {
        Ok(self.study.answer(&Survive(self.planning.scenario.clone(), policy, vec![self.mission]))?[0]
            .estimate)
    }

    /// `path` leads to the [`PlanChoices`].
    pub fn screen(&self, choices: &PlanChoices, path: &Path) -> Result<Screen> {
        let mut screen = Screen::new("How often should we do PM?");
        screen.answer = self.advice()?;
        screen.summary = self.best.map_or("PM does not pay".into(), |best| {
            format!("every {}", self.time.of(words::round(best.setting, 2)))
        });
        screen.method = METHOD.map(String::from).into();
        screen.panel.push(self.form(choices, path));
        if self.is_moot {
            screen.add(reliability_chart(self)?);
            return Ok(screen);
        }
        screen.details.extend(self.leeway());
        screen.details.push(self.what_if()?);
        if choices.cost_cm.is_none() && choices.cost_pm.is_none() {
            screen.cautions.push("The costs are placeholders: a failure at five times a PM. Set your own, since their ratio decides the advice.".into());
        }
        if let (CostBasis::ServiceLife(end), false) = (self.planning.basis, choices.over_service_life) {
            screen.cautions.push(format!(
                "Wear does not settle under every policy compared, so costs are counted over a service life of {}.",
                self.time.of(end)
            ));
        }
        screen.add(cost_chart(self)?);
        screen.add(policy_table(self)?);
        screen.add(reliability_chart(self)?);
        screen.add(failure_chart(self));
        Ok(screen)
    }

    fn advice(&self) -> Result<String> {
        let Some(best) = self.best else {
            let setup = self.study.answer(&self.planning.scenario)?;
            let [first, last] = [self.curve.rates.first(), self.curve.rates.last()]
                .map(|rates| rates.map_or(0.0, |rates| rates.failures));
            let reason = match () {
                _ if setup.pm_is_idle() && setup.specification.model.ageing.family != Family::Exponential => {
                    "under this model a PM changes nothing"
                }
                _ if first >= 0.97 * last => "there is no wear for it to remove, so it prevents no failures",
                _ => "at these costs, the failures that it prevents cost less than the PM itself",
            };
            return Ok(format!("{}: {reason}. There is no finite best period.", strong("PM does not pay")));
        };
        let interval = self.sides.as_ref().and_then(|sides| sides.best_period(best.setting, self.costs));
        let round = |period: f64| number(words::round(period, 2));
        let limits = interval.map_or(String::new(), |interval| match interval.upper {
            f64::INFINITY => format!(" (95% interval {} or more)", round(interval.lower)),
            // Narrower than the rounding of the period, so it is rounded outwards and still holds that period.
            upper if round(upper) == round(interval.lower) => {
                let step = 10_f64.powf(upper.log10().floor() - 1.0);
                let (lower, upper) = ((interval.lower / step).floor() * step, (upper / step).ceil() * step);
                bracket(Interval { lower, upper, ..interval }, round)
            }
            _ => bracket(interval, round),
        });
        let often = if best.at_shortest { ", or more often still" } else { "" };
        let saving = self
            .rates(self.today)?
            .filter(|today| today.failures.is_finite())
            .map(|today| 1.0 - best.cost_rate / self.costs.rate(today));
        let saving = saving.map_or(String::new(), |saving| match saving {
            ..0.005 => format!(" That is no cheaper than {}.", self.today_in_words()),
            _ => format!(
                " That costs {} than {}.",
                strong(format!("{} less", percent(saving))),
                self.today_in_words()
            ),
        });
        Ok(format!(
            "The cheapest plan is a PM about every {}{often}{limits}.{saving}",
            strong(self.time.of(words::round(best.setting, 2)))
        ))
    }

    fn today_in_words(&self) -> String {
        match self.today {
            Policy::When(_, period) => format!("today's PM every {}", self.time.of(period)),
            Policy::Never => "doing no PM".into(),
        }
    }

    fn leeway(&self) -> Option<String> {
        let (near_from, near_to) =
            (words::round(self.best?.near_from, 2), self.best?.near_to.map(|to| words::round(to, 2)));
        let range = near_to.map_or(format!("of {} or more", self.time.of(near_from)), |to| {
            format!("from {} to {}", number(near_from), self.time.of(to))
        });
        Some(format!("Any period {range} costs within 5% of the best."))
    }

    fn what_if(&self) -> Result<String> {
        let (policy, period) = (every(self.period), strong(self.time.of(self.period)));
        let chance = percent(self.reliability(policy)?);
        let survival = format!(
            "a new unit has a chance of {chance} of reaching {} with no failure",
            self.time.of(self.mission)
        );
        let change = |after: f64, before: f64| match after / before - 1.0 {
            change if change.abs() < 0.005 || change.is_nan() => "stay the same".into(),
            f64::INFINITY => "grow without limit".into(),
            change => format!("{} by {}", if change < 0.0 { "fall" } else { "rise" }, percent(change.abs())),
        };
        let is_today =
            matches!(self.today, Policy::When(_, today) if (self.period / today - 1.0).abs() < 0.005);
        let finite = |rates: Option<Rates>| rates.filter(|rates| rates.failures.is_finite());
        Ok(match (finite(self.rates(policy)?), finite(self.rates(self.today)?)) {
            (Some(after), Some(before)) if !is_today => {
                let today = percent(self.reliability(self.today)?);
                format!(
                    "With a PM every {period} in place of {}, failures {} and costs {}. {}, {}.",
                    self.today_in_words(),
                    change(after.failures, before.failures),
                    change(self.costs.rate(after), self.costs.rate(before)),
                    words::capitalised(&survival),
                    if today == chance { "as it has today".into() } else { format!("against {today} today") }
                )
            }
            (after, _) => {
                let cost = after.map_or(String::new(), |after| {
                    format!("costs are {} {}, and ", number(self.costs.rate(after)), self.time.per())
                });
                format!("With a PM every {period}, {cost}{survival}.")
            }
        })
    }

    fn form(&self, choices: &PlanChoices, path: &Path) -> Form {
        let slider = |label: String, key: &str, value: f64, track| {
            Control::slider(label, path.join(key), value, track)
        };
        let (from, to) = self.periods();
        let mut controls = vec![
            slider(self.time.label("PM period"), "period", self.period, Track::log(from, to)),
            slider("Cost of a failure".into(), "cost_cm", self.costs.cm, Track::log(100.0, 1e6)),
            slider("Cost of a PM".into(), "cost_pm", self.costs.pm, Track::log(10.0, 1e5)),
            slider(
                self.time.label("Reliability over"),
                "mission",
                self.mission,
                Track::log(self.life / 20.0, 10.0 * self.life),
            ),
        ];
        if self.is_moot {
            return Form::new("What if", controls.split_off(1));
        }
        let today = if let Policy::When(_, period) = self.today { number(period) } else { "no PM".into() };
        controls.push(Control::number(
            self.time.label("Today's PM period"),
            path.join("current_period"),
            choices.current_period,
            &today,
        ));
        if choices.over_service_life || self.planning.basis == CostBasis::LongRun {
            let flip = vec![Edit::set(path.join("over_service_life"), !choices.over_service_life)];
            controls.push(Control::toggle(
                "Count costs over a service life",
                choices.over_service_life,
                flip,
            ));
        }
        if self.planning.basis != CostBasis::LongRun {
            controls.push(slider(
                self.time.label("Service life"),
                "service_life",
                self.service_life,
                Track::log(self.life / 2.0, 100.0 * self.life),
            ));
        }
        Form::new("What if", controls)
    }

    /// The periods worth showing.
    pub fn periods(&self) -> (f64, f64) {
        let (first, last) = (self.curve.settings[0], self.curve.settings[self.curve.settings.len() - 1]);
        let today = if let Policy::When(_, period) = self.today { period } else { self.life };
        (
            first.max(self.life.min(today).min(last) / 30.0),
            last.min(12.0 * self.life.max(today)).max(2.0 * first),
        )
    }
}

pub fn every(period: f64) -> Policy {
    Policy::When(Trigger::Period, period)
}
