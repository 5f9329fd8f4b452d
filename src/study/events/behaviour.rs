//! What a fitted model says of ageing and of maintenance, and what speaks against taking it at its word.

use super::{Choices, FAILURES_PER_PARAMETER, Rank};
use crate::error::Result;
use crate::inference::{Estimate, Fit};
use crate::model::effect::{AgeingLayout, AgeingModel};
use crate::model::events::EventModel;
use crate::model::hazard::Family;
use crate::records::{EventLog, Maintenance, Span, Unit};
use crate::study::{Ageing, Doubt, Fitted, InUse, Study};

pub struct Behaviour {
    pub model: AgeingModel,
    pub ageing: Ageing,
    /// Each kind of maintenance, with its efficiency if it has one.
    pub effects: Vec<(Maintenance, Option<Estimate>)>,
}

impl Behaviour {
    pub fn new(layout: &AgeingLayout, fit: &Fit, kinds: &[Maintenance]) -> Self {
        let about = layout.model.family.about();
        let efficiency = |&kind| (kind, layout.efficiency(kind).map(|index| fit.estimate(index).clone()));
        Self {
            model: layout.model,
            ageing: if about.is_bathtub { Ageing::Bathtub } else { Ageing::of_slope(fit, about.slope) },
            effects: kinds.iter().map(efficiency).collect(),
        }
    }
}

/// The kinds of maintenance that the log has.
pub fn kinds(log: &EventLog) -> &'static [Maintenance] {
    if log.count(Maintenance::Pm) > 0 { &[Maintenance::Cm, Maintenance::Pm] } else { &[Maintenance::Cm] }
}

impl Fitted<EventModel> {
    pub fn behaviour(&self, log: &EventLog) -> Behaviour {
        Behaviour::new(&self.specification.layout, &self.fit, kinds(log))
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

impl InUse<EventModel> {
    /// For a step that looks ahead. There, a model whose failures can run away is used only if the user asked for it.
    pub fn ahead(study: &Study, choices: &Choices) -> Result<Self> {
        let mut in_use = Self::new(study, choices)?;
        if !in_use.model().ageing.can_run_away() {
            return Ok(in_use);
        }
        let ranked = choices.model.is_none().then(|| study.answer(&Rank)).transpose()?;
        let steady =
            ranked.iter().flat_map(|ranked| ranked.credible()).filter(|it| !it.key.ageing.can_run_away());
        // By AICc: a forecast suffers more than a description from a model with too many parameters.
        let next =
            steady.min_by(|a, b| a.aicc.unwrap_or(f64::INFINITY).total_cmp(&b.aicc.unwrap_or(f64::INFINITY)));
        let doubt = Doubt::RunsAway { model: in_use.fitted.model.clone(), is_replaced: next.is_some() };
        if let Some(next) = next {
            in_use = Self::new(study, &Choices { model: Some(next.model.clone()), ..choices.clone() })?;
        }
        Ok(Self { doubts: [vec![doubt], in_use.doubts].concat(), ..in_use })
    }
}

/// What the way the log was read means for any model of it.
pub fn reading_doubts(log: &EventLog) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    if !log.knows_ages() {
        doubts.push(Doubt::AgesUnknown);
    } else if log.count(Maintenance::Pm) > 0 && log.units().iter().any(|unit| unit.start() > 0.0) {
        doubts.push(Doubt::NoEarlierPm);
    }
    let idle = seemingly_idle(log);
    doubts.extend(
        idle.first().map(|first| Doubt::IdleUnits { count: idle.len(), example: first.name().into() }),
    );
    doubts
}

/// The same for a step that takes repairs to be instant.
pub fn reading_doubts_ahead(log: &EventLog) -> Vec<Doubt> {
    /// A smaller share of time lost changes nothing that a reader would act on.
    const NOTABLE: f64 = 0.03;
    let watched: f64 =
        (0..log.units().len()).flat_map(|unit| log.watched_spans(unit)).map(Span::length).sum();
    let share = 1.0 - log.units().iter().map(Unit::time_at_risk).sum::<f64>() / watched;
    reading_doubts(log).into_iter().chain((share > NOTABLE).then_some(Doubt::Downtime { share })).collect()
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
