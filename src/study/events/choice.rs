//! Which parts a model must have. Each is charged for, in points of twice the log-likelihood, and stays only if it
//! gains more. The charges allow for the search among models: docs/trust.md has how often a part stays by chance.

use super::FitModel;
use crate::error::Result;
use crate::model::effect::{AgeingModel, Effect};
use crate::model::events::{Calendar, Earlier, EventModel, Extras, Shift};
use crate::model::hazard::Family;
use crate::numeric::chi_square_quantile;
use crate::records::{EventLog, Maintenance};
use crate::study::{Doubt, Fitted, Ranking, Study, Untried};

const UNLIKE_UNITS: f64 = 2.7;
const REPEATS: f64 = 7.0;
const SEASON: f64 = 8.0;
const STEP: f64 = 12.0;
const DRIFT: f64 = 7.0;
const AGEING: f64 = 6.5;
const FURTHER_SHAPE: f64 = 6.0;
const RENEWAL: f64 = 3.0;
const EFFICIENCY: f64 = 5.5;
/// For an effect that few fleets call for, and more for one under which forecasts can fail.
const UNUSUAL: f64 = 2.0;
const UNFIT_TO_FORECAST: f64 = 8.0;

/// Under this gain for the commonest ways of ageing, the others are not tried for the lead.
const HINT_OF_AGEING: f64 = 5.0;

/// With more failures than this, a trifling flaw would show, so each parameter is charged more, as by BIC.
const MANY_FAILURES: f64 = 300.0;
const LARGE_LOG: usize = 1500;

/// A repeat comes, on average, within this share of the time between failures. A slower fading would stand in for
/// any unevenness of the rate.
const SOON: f64 = 0.2;

impl Fitted<EventModel> {
    pub(super) fn charge(&self) -> f64 {
        let (specification, EventModel { ageing, extras, covariates }) =
            (&self.specification, &self.request.model);
        let of_extras = [
            (extras.unlike_units, UNLIKE_UNITS),
            (extras.repeats, REPEATS),
            (extras.season, SEASON),
            (extras.shift == Some(Shift::Step), STEP),
            (extras.shift == Some(Shift::Drift), DRIFT),
            (ageing.family != Family::Exponential, AGEING),
        ];
        let of_covariate = |name: &String| {
            let coefficients =
                specification.design.covariates.iter().filter(|covariate| covariate.attribute == *name);
            chi_square_quantile(0.99, coefficients.count().max(1) as f64)
        };
        let of_effect = |effect: Effect| match effect {
            Effect::AsBadAsOld => 0.0,
            Effect::AsGoodAsNew => RENEWAL,
            Effect::Ara(1) | Effect::AraInfinity => EFFICIENCY,
            _ if effect.acts_on_age_only() => EFFICIENCY + UNUSUAL,
            _ => EFFICIENCY + UNFIT_TO_FORECAST,
        };
        let further_kinds = specification.layout.pm_kinds().len().saturating_sub(1);
        let further_shapes =
            specification.hazard().len().saturating_sub(2) + usize::from(ageing.early != Default::default());
        of_extras.iter().filter(|(is_in, _)| *is_in).map(|(_, charge)| charge).sum::<f64>()
            + covariates.iter().map(of_covariate).sum::<f64>()
            + of_effect(ageing.cm)
            + if ageing.shared { RENEWAL } else { of_effect(ageing.pm) + UNUSUAL * further_kinds as f64 }
            + FURTHER_SHAPE * further_shapes as f64
            + (self.fit.observations as f64 / MANY_FAILURES).ln().max(0.0) * self.fit.free_parameters as f64
    }

    /// The lower the better.
    pub(super) fn score(&self) -> f64 {
        let delay = self
            .fit
            .index_of("repeat_time")
            .map(|index| self.fit.values[index] / self.fit.definitions()[index].bounds.1);
        // Where units fail every few days, nothing is sooner than the next day.
        let is_within_days = self
            .specification
            .grain
            .zip(self.fit.parameters.get("repeat_time"))
            .is_some_and(|(grain, it)| it.estimate < 3.0 * grain);
        if self.fit.converged && (delay.is_none_or(|share| share <= SOON) || is_within_days) {
            self.charge() - 2.0 * self.fit.log_likelihood
        } else {
            f64::INFINITY
        }
    }
}

/// An explanation of failures other than ageing.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub enum Explanation {
    UnlikeUnits,
    Repeats,
    Season,
    Shift(Shift),
    Attribute(String),
}

impl Explanation {
    pub(super) fn is_in(&self, EventModel { extras, covariates, .. }: &EventModel) -> bool {
        match self {
            Self::UnlikeUnits => extras.unlike_units,
            Self::Repeats => extras.repeats,
            Self::Season => extras.season,
            Self::Shift(shift) => extras.shift == Some(*shift),
            Self::Attribute(name) => covariates.contains(name),
        }
    }

    /// The model with this if it lacks it, and without if it has it.
    pub(super) fn toggled(&self, model: &EventModel) -> EventModel {
        let mut model = model.clone();
        let extras = &mut model.extras;
        match self {
            Self::UnlikeUnits => extras.unlike_units ^= true,
            Self::Repeats => extras.repeats ^= true,
            Self::Season => extras.season ^= true,
            Self::Shift(shift) => extras.shift = (extras.shift != Some(*shift)).then_some(*shift),
            Self::Attribute(name) if model.covariates.contains(name) => {
                model.covariates.retain(|other| other != name)
            }
            Self::Attribute(name) => {
                model.covariates.push(name.clone());
                model.covariates.sort();
            }
        }
        model
    }
}

/// The search for the parts that a log calls for. Every model tried goes into the ranking.
pub(super) struct Search<'a> {
    study: &'a Study,
    pub explanations: Vec<Explanation>,
    pub ranking: Ranking<EventModel>,
    pub tried: Vec<EventModel>,
    pub is_large: bool,
    /// About what could not be tried.
    pub doubts: Vec<Doubt>,
}

impl<'a> Search<'a> {
    pub fn new(study: &'a Study) -> Result<Self> {
        let log = study.events()?;
        let calendar = Calendar::of(log).ok();
        let on_calendar = |holds: fn(&Calendar) -> bool| calendar.as_ref().is_some_and(holds);
        let possible = [
            (log.units().len() > 1, Explanation::UnlikeUnits),
            (true, Explanation::Repeats),
            (on_calendar(Calendar::can_show_season), Explanation::Season),
            (calendar.is_some(), Explanation::Shift(Shift::Step)),
            // Among units that were all new at once, a drift is ageing by another name.
            (
                on_calendar(Calendar::mixes_ages) || calendar.is_some() && !log.knows_ages(),
                Explanation::Shift(Shift::Drift),
            ),
        ];
        let mut explanations: Vec<_> =
            possible.into_iter().filter_map(|(is_possible, it)| is_possible.then_some(it)).collect();
        let units = log.units().len();
        let (names, doubts) = Untried::sort_out(if units > 1 { log.attributes() } else { &[] }, units);
        explanations.extend(names.into_iter().map(Explanation::Attribute));
        Ok(Self {
            study,
            explanations,
            ranking: Ranking::default(),
            tried: Vec::new(),
            doubts,
            is_large: log.count(Maintenance::Cm) > LARGE_LOG,
        })
    }

    /// A constant rate, read as these records need: by the day if that could matter, and with a past if units had one.
    pub fn plainest(log: &EventLog) -> EventModel {
        /// A grain under this share of the time between events changes nothing, unless it makes ties.
        const FINE: f64 = 0.02;
        let events = (log.count(Maintenance::Cm) + log.count(Maintenance::Pm)) as f64;
        let has_ties =
            log.units().iter().any(|unit| unit.events().windows(2).any(|pair| pair[0].time == pair[1].time));
        let rounded_times =
            log.grain().is_some_and(|grain| has_ties || grain > FINE * log.exposure() / events);
        let extras = Extras { rounded_times, usual_earlier: Earlier::matters_in(log), ..Extras::default() };
        EventModel {
            extras,
            ..AgeingModel::new(Family::Exponential, Effect::AsBadAsOld, Effect::AsBadAsOld).into()
        }
    }

    pub fn enter(&mut self, task: &str, models: impl IntoIterator<Item = EventModel>) {
        let mut fresh = Vec::new();
        for model in models {
            if model.check().is_ok() && !self.tried.contains(&model) {
                self.tried.push(model.clone());
                fresh.push(FitModel::new(model));
            }
        }
        self.ranking.enter(self.study, task, &fresh);
    }

    pub fn score(&mut self, model: &EventModel) -> f64 {
        self.enter("Trying other explanations", [model.clone()]);
        let fitted = model.check().and_then(|()| self.study.answer(&FitModel::new(model.clone())));
        fitted.map_or(f64::INFINITY, |fitted| fitted.score())
    }

    /// Adds and drops explanations, one at a time, until none gains. With ageing in the model, a fit is slower, and one
    /// round in which attributes are only dropped is enough, unless the log is small.
    pub fn settle(&mut self, mut model: EventModel) -> EventModel {
        let is_thorough = model.ageing.family == Family::Exponential || !self.is_large;
        for _ in 0..if is_thorough { 3 } else { 1 } {
            let before = model.clone();
            for explanation in self.explanations.clone() {
                let other = explanation.toggled(&model);
                if (is_thorough
                    || explanation.is_in(&model)
                    || !matches!(explanation, Explanation::Attribute(_)))
                    && self.score(&other) < self.score(&model)
                {
                    model = other;
                }
            }
            if model == before {
                break;
            }
        }
        model
    }

    /// Whether some way of ageing tried beside these explanations gains enough that another, which is charged more,
    /// could earn its place.
    pub fn hints_at_ageing(&self, frame: &EventModel) -> bool {
        let steady = frame.without_ageing();
        let alike = || self.ranking.models.iter().filter(|entry| entry.key.without_ageing() == steady);
        let constant =
            alike().find(|entry| entry.key == steady).map_or(f64::NEG_INFINITY, |it| it.log_likelihood);
        alike().any(|entry| 2.0 * (entry.log_likelihood - constant) > HINT_OF_AGEING)
    }

    /// Of the models tried; infinite if none is wanted.
    pub fn least_score(&mut self, is_wanted: impl Fn(&EventModel) -> bool) -> f64 {
        self.best(is_wanted).map_or(f64::INFINITY, |best| self.score(&best))
    }

    /// Of the models tried; of equals, the one tried first.
    pub fn best(&mut self, is_wanted: impl Fn(&EventModel) -> bool) -> Option<EventModel> {
        let wanted: Vec<EventModel> = self.tried.iter().filter(|model| is_wanted(model)).cloned().collect();
        let scored: Vec<_> = wanted.into_iter().map(|model| (self.score(&model), model)).collect();
        scored
            .into_iter()
            .filter(|(score, _)| score.is_finite())
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, model)| model)
    }
}
