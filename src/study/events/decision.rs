//! Whether to change today's PM. A change is advised only if it very probably costs less.

use super::{FitModel, Origin, Planning, PmPlan, Rival, Scenario, TraceCurve};
use crate::error::Result;
use crate::model::effect::{AgeingModel, Effect};
use crate::model::events::EventModel;
use crate::model::hazard::Family;
use crate::numeric::{Z_95, log_grid, normal_two_sided, round};
use crate::planning::pm::{CostBasis, Curve, Policy, Trigger};
use crate::records::Maintenance;
use crate::study::events::{Benefit, Evaluate, every};
use crate::study::verdicts::{NEAR_THE_BEST, VERY_PROBABLE, WORTH_A_CHANGE};
use crate::study::{Advice, Fitted, Request, Study};

/// No period is advised that is further than this factor from today's: the records say nothing of it.
const FURTHEST: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    /// `saving` is a share of today's cost, and `chance` that of saving at all.
    Change {
        period: f64,
        saving: f64,
        chance: f64,
        /// It is as far from today's as may be advised.
        is_first_step: bool,
    },
    Keep,
    /// Even at the best that the records allow, a PM pays only if a failure costs this many times as much.
    Stop {
        break_even: f64,
    },
    CannotTell(Obstacle),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    NoPmInLog,
    AssumedEffect,
    NoModelPasses,
    /// PM that follows signs of wear hides its own effect.
    PromptedPm,
    EffectNotShown,
    /// Some period looks cheaper, but only with this chance.
    GainUncertain {
        period: f64,
        chance: f64,
    },
}

impl Decision {
    /// Whether other costs could lead to another.
    pub fn turns_on_costs(self) -> bool {
        match self {
            Self::CannotTell(obstacle) => {
                matches!(obstacle, Obstacle::EffectNotShown | Obstacle::GainUncertain { .. })
            }
            Self::Change { .. } | Self::Keep | Self::Stop { .. } => true,
        }
    }

    pub fn advice(self) -> Advice {
        match self {
            Self::Change { period, .. } => Advice::Change { period },
            Self::Keep => Advice::Keep,
            Self::Stop { .. } => Advice::Stop,
            Self::CannotTell(_) => Advice::CannotTell,
        }
    }
}

/// A period, with its cost as a share of today's and the chance that it is the cheaper.
struct Candidate {
    period: f64,
    cost: f64,
    chance: f64,
}

impl PmPlan<'_> {
    /// `weight` is that of the model in use, beside its rivals.
    pub(super) fn decide(
        &self,
        fitted: &Fitted<EventModel>,
        weight: f64,
        rivals: &[Rival],
        is_prompted: bool,
    ) -> Result<Decision> {
        let Some(today) = self.todays_period() else { return Ok(Decision::CannotTell(Obstacle::NoPmInLog)) };
        if self.planning.scenario.pm_removes.is_some() {
            return Ok(Decision::CannotTell(Obstacle::AssumedEffect));
        }
        let helps = fitted.behaviour(self.study)?.benefit(Maintenance::Pm) == Some(Benefit::Helps);
        if !helps || self.best.is_none() {
            let break_even = self.least_break_even(fitted, today).unwrap_or(0.0);
            return Ok(match break_even * self.costs.pm > self.costs.cm {
                _ if is_prompted => Decision::CannotTell(Obstacle::PromptedPm),
                true => Decision::Stop { break_even },
                false => Decision::CannotTell(Obstacle::EffectNotShown),
            });
        }
        let periods = log_grid(today / FURTHEST, today * FURTHEST, 57).map(|period| round(period, 2));
        let mut candidates: Vec<Candidate> =
            periods.map(|period| self.candidate(period, today, weight, rivals)).collect();
        candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let sure = candidates.iter().find(|it| it.chance >= VERY_PROBABLE && it.cost <= 1.0 - WORTH_A_CHANGE);
        Ok(match (sure, &candidates[0]) {
            (Some(&Candidate { period, cost, chance }), _) => {
                let is_first_step =
                    [today / FURTHEST, today * FURTHEST].iter().any(|&end| round(end, 2) == period);
                Decision::Change { period, saving: 1.0 - cost, chance, is_first_step }
            }
            (None, best) if best.cost >= 1.0 - NEAR_THE_BEST => Decision::Keep,
            (None, &Candidate { period, chance, .. }) => {
                Decision::CannotTell(Obstacle::GainUncertain { period, chance })
            }
        })
    }

    /// Each rival is taken to be as uncertain of its own figures as the model in use.
    fn candidate(&self, period: f64, today: f64, weight: f64, rivals: &[Rival]) -> Candidate {
        let ratio =
            |curve: &Curve| self.costs.rate(curve.rates_at(period)) / self.costs.rate(curve.rates_at(today));
        let interval = self.sides.as_ref().and_then(|sides| sides.interval(ratio(&self.curve), ratio));
        let error = interval.map_or(0.0, |it| (it.estimate / it.lower).ln() / Z_95).max(1e-9);
        let curves = [(&self.curve, weight)]
            .into_iter()
            .chain(rivals.iter().map(|rival| (&rival.curve, rival.weight)));
        let (mut cost, mut chance, mut total) = (0.0, 0.0, 0.0);
        for (ratio, weight) in
            curves.map(|(curve, weight)| (ratio(curve), weight)).filter(|(ratio, _)| !ratio.is_nan())
        {
            let tail = 0.5 * normal_two_sided((ratio.ln() / error).clamp(-40.0, 40.0));
            cost += weight * ratio;
            chance += weight * if ratio < 1.0 { 1.0 - tail } else { tail };
            total += weight;
        }
        Candidate {
            period,
            cost: if total > 0.0 { cost / total } else { f64::INFINITY },
            chance: chance / total,
        }
    }

    /// PM done for each failure prevented, if PM is as good as the records allow.
    fn least_break_even(&self, fitted: &Fitted<EventModel>, today: f64) -> Option<f64> {
        let scenario = &self.planning.scenario;
        let origin = Origin::Fitted(Option::clone(
            &*self.study.answer(&KindestToPm(fitted.request.clone(), scenario.pm_kind)).ok()?,
        )?);
        let planning = Planning {
            scenario: Scenario { origin, ..scenario.clone() },
            is_rough: true,
            basis: CostBasis::ServiceLife(self.service_life),
        };
        let failures = |policy: Policy| {
            Some((*self.study.answer(&Evaluate(planning.clone(), policy)).ok()?)?.rates.failures)
        };
        let prevented = (failures(Policy::Never)? - failures(every(today))?) * today;
        (!prevented.is_nan()).then(|| prevented.max(0.0).recip())
    }

    /// The cost of a failure, in PM, at which today's period would be the cheapest.
    pub fn ratio_that_suits_today(&self) -> Option<f64> {
        let (today, curve) = (
            self.todays_period()?,
            self.study.answer(&TraceCurve(self.planning.clone(), Trigger::Period)).ok()?,
        );
        let (shorter, longer) = (curve.rates_at(0.9 * today), curve.rates_at(1.1 * today));
        Some((shorter.pm - longer.pm) / (longer.failures - shorter.failures))
            .filter(|ratio| *ratio > 0.0 && ratio.is_finite())
    }
}

/// The same model with wear that any PM removes.
pub(super) fn with_wear(model: &EventModel, has_pm: bool) -> FitModel {
    let pm = if has_pm { Effect::AsGoodAsNew } else { Effect::AsBadAsOld };
    FitModel::new(EventModel {
        ageing: AgeingModel::new(Family::Weibull, Effect::AsBadAsOld, pm),
        ..model.clone()
    })
}

/// The fit with its wear held just past its upper limit if it shows none, and otherwise the efficiency of this kind of PM.
#[derive(Debug)]
struct KindestToPm(FitModel, Option<u16>);

impl Request for KindestToPm {
    type Answer = Option<FitModel>;

    fn compute(&self, study: &Study) -> Result<Option<FitModel>> {
        const SHAPES: [f64; 10] = [1.02, 1.05, 1.08, 1.12, 1.16, 1.2, 1.3, 1.5, 2.0, 3.0];
        const EFFICIENCIES: [f64; 8] = [0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.6, 0.999];
        let (Self(request, pm_kind), log) = (self, study.events()?);
        let wears = request.model.ageing.family != Family::Exponential && !study.answer(request)?.falls();
        let free = if wears {
            request.with_effect(study, Maintenance::Pm, Effect::AraInfinity)?
        } else {
            with_wear(&request.model, true)
        };
        let Fitted { fit, specification, .. } = &*study.answer(&free)?;
        let of_kind = pm_kind
            .and_then(|kind| specification.layout.pm_kinds().get(usize::from(kind)))
            .map(|kind| kind.1);
        let (index, trials) = match wears {
            true => (of_kind.or(specification.layout.efficiency(Maintenance::Pm)), &EFFICIENCIES[..]),
            false => (fit.index_of("beta"), &SHAPES[..]),
        };
        let Some(index) = index else { return Ok(None) };
        let likelihood = specification.likelihood(log.units());
        let is_ruled_out = |value: f64| {
            2.0 * (fit.log_likelihood - fit.profile(&likelihood, index, &[value])[0]) > Z_95 * Z_95
        };
        let limit = trials
            .iter()
            .copied()
            .find(|&value| value > fit.values[index] && is_ruled_out(value))
            .or(wears.then_some(1.0));
        Ok(limit.map(|limit| FitModel {
            constraints: free.constraints.clone().holding(&fit.definitions()[index].name, limit),
            ..free.clone()
        }))
    }
}
