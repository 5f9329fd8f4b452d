//! What a fitted model says of ageing and of maintenance, and what speaks against taking it at its word.

use super::decision::with_wear;
use super::{FAILURES_PER_PARAMETER, FitModel};
use crate::error::Result;
use crate::inference::{Estimate, Fit, is_significant};
use crate::model::effect::{AgeingLayout, AgeingModel, Effect};
use crate::model::events::{EventModel, Extras};
use crate::model::hazard::Family;
use crate::numeric::chi_square_tail;
use crate::records::{EventLog, Maintenance, Span, Unit};
use crate::study::{Ageing, Doubt, Fitted, Study};

pub struct Behaviour {
    pub model: AgeingModel,
    pub ageing: Ageing,
    pub effects: Vec<EffectFound>,
}

pub struct EffectFound {
    pub kind: Maintenance,
    /// Its name, where PM is of several kinds.
    pub pm_kind: Option<String>,
    pub efficiency: Option<Estimate>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Benefit {
    Helps,
    Harms,
    NoneShown,
}

impl Behaviour {
    pub fn new(layout: &AgeingLayout, fit: &Fit, kinds: &[Maintenance]) -> Self {
        let (about, mut effects) = (layout.model.family.about(), Vec::new());
        for &kind in kinds {
            let found = |pm_kind, index: Option<usize>| EffectFound {
                kind,
                pm_kind,
                efficiency: index.map(|it| fit.estimate(it).clone()),
            };
            match layout.pm_kinds() {
                several @ [_, ..] if kind == Maintenance::Pm => effects
                    .extend(several.iter().map(|(name, index)| found(Some(name.clone()), Some(*index)))),
                _ => effects.push(found(None, layout.efficiency(kind))),
            }
        }
        let ageing = if about.is_bathtub { Ageing::Bathtub } else { Ageing::of_slope(fit, about.slope) };
        Self { model: layout.model, ageing, effects }
    }

    /// Removing age helps where units wear, and harms where they improve. `None` for a kind that the log lacks.
    pub fn benefit(&self, kind: Maintenance) -> Option<Benefit> {
        let mut of_kind = self.effects.iter().filter(|effect| effect.kind == kind).peekable();
        of_kind.peek()?;
        let is_idle = |found: &EffectFound| {
            found.efficiency.as_ref().is_some_and(|it| !it.identified || it.estimate <= 0.0)
        };
        let acts = self.model.effect(kind) != Effect::AsBadAsOld && !of_kind.all(is_idle);
        Some(match self.ageing {
            Ageing::Wears | Ageing::Bathtub if acts => Benefit::Helps,
            Ageing::Improves if acts => Benefit::Harms,
            _ => Benefit::NoneShown,
        })
    }
}

/// The kinds of maintenance that the log has.
pub fn kinds(log: &EventLog) -> &'static [Maintenance] {
    if log.count(Maintenance::Pm) > 0 { &[Maintenance::Cm, Maintenance::Pm] } else { &[Maintenance::Cm] }
}

impl Fitted<EventModel> {
    /// A rise or a fall is shown if the model fits better than a constant rate would, all else being the same. Where
    /// the shape and an efficiency stand in for each other, a Wald interval can miss that.
    pub fn behaviour(&self, study: &Study) -> Result<Behaviour> {
        let (model, mut behaviour) = (
            &self.request.model,
            Behaviour::new(&self.specification.layout, &self.fit, kinds(study.events()?)),
        );
        if model.ageing.family.about().slope.is_some() && !self.request.is_constrained() {
            let constant = study.answer(&FitModel::new(model.without_ageing()))?;
            let more_parameters =
                self.fit.free_parameters.saturating_sub(constant.fit.free_parameters).max(1);
            let gain = 2.0 * (self.fit.log_likelihood - constant.fit.log_likelihood);
            behaviour.ageing = match is_significant(chi_square_tail(gain.max(0.0), more_parameters as f64)) {
                false => Ageing::NoneShown,
                true if self.falls() => Ageing::Improves,
                true => Ageing::Wears,
            };
        }
        Ok(behaviour)
    }

    pub(super) fn falls(&self) -> bool {
        super::fit::falls(self.request.model.ageing.family, &self.fit)
    }

    /// The kind of PM with the greatest efficiency, if each has its own.
    pub fn strongest_kind(&self) -> Option<u16> {
        let efficiencies =
            self.specification.layout.pm_kinds().iter().map(|(_, index)| self.fit.values[*index]);
        (0..).zip(efficiencies).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(kind, _)| kind)
    }

    pub fn pm_kind_name(&self, kind: Option<u16>) -> Option<&str> {
        Some(&self.specification.layout.pm_kinds().get(usize::from(kind?))?.0)
    }

    /// For a constant rate: by how much, at most, it could yet rise as the time since the last PM, or the age, doubles.
    pub fn hidden_rise(&self, study: &Study) -> Option<f64> {
        let has_pm = study.events().ok()?.count(Maintenance::Pm) > 0;
        let shape =
            study.if_ready(&with_wear(&self.request.model, has_pm))?.fit.parameters.get("beta")?.upper?;
        Some((shape - 1.0).exp2() - 1.0).filter(|rise| *rise > 0.0)
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let Fit { observations: failures, free_parameters: parameters, .. } = self.fit;
        let mut doubts = Doubt::of_fit(&self.fit);
        // docs/trust.md has the figures.
        if parameters > 0
            && matches!(self.request.model.ageing.family, Family::ThreePeriod | Family::HauptSchabe)
        {
            doubts.push(Doubt::NarrowIntervals);
        }
        if failures < FAILURES_PER_PARAMETER * parameters {
            doubts.push(Doubt::FewFailures { failures, parameters });
        }
        doubts
    }
}

/// What the way the log was read means for any model of it.
pub fn reading_doubts(log: &EventLog, extras: Extras) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    if !log.knows_ages() {
        doubts.push(Doubt::AgesUnknown);
    } else if extras.usual_earlier {
        doubts.push(Doubt::UsualEarlier);
    } else if log.count(Maintenance::Pm) > 0 && log.units().iter().any(|unit| unit.start() > 0.0) {
        doubts.push(Doubt::NoEarlierPm);
    }
    doubts.extend(Doubt::of_quiet_units(log));
    let idle = seemingly_idle(log);
    doubts.extend(
        idle.first().map(|first| Doubt::IdleUnits { count: idle.len(), example: first.name().into() }),
    );
    doubts
}

/// The same for a step that takes repairs to be instant.
pub fn reading_doubts_ahead(log: &EventLog, extras: Extras) -> Vec<Doubt> {
    /// A smaller share of time lost changes nothing that a reader would act on.
    const NOTABLE: f64 = 0.03;
    let watched: f64 =
        (0..log.units().len()).flat_map(|unit| log.watched_spans(unit)).map(Span::length).sum();
    let share = 1.0 - log.units().iter().map(Unit::time_at_risk).sum::<f64>() / watched;
    reading_doubts(log, extras)
        .into_iter()
        .chain((share > NOTABLE).then_some(Doubt::Downtime { share }))
        .collect()
}

/// The units with no event, in a time in which the fleet's pace of PM would have given them several.
fn seemingly_idle(log: &EventLog) -> Vec<&Unit> {
    const SEVERAL: f64 = 5.0;
    let pace = log.count(Maintenance::Pm) as f64 / log.units().iter().map(Unit::time_at_risk).sum::<f64>();
    log.units()
        .iter()
        .filter(|unit| unit.events().is_empty() && pace * unit.time_at_risk() >= SEVERAL)
        .collect()
}
