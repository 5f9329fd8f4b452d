//! The models on which a forecast or a plan rests, and whether they can be believed.

use super::behaviour::reading_doubts_ahead;
use super::{Choices, Choose, FitModel};
use crate::error::Result;
use crate::model::events::EventModel;
use crate::study::{Doubt, InUse, Study, Verdict};

/// The check of a larger log takes long, and waits for the user to ask for it.
const MOST_CHECKED_UNASKED: usize = 20_000;
const MOST_MODELS_CHECKED: usize = 2;

pub struct Support {
    /// The one that the step speaks of. A model whose failures can run away is that only if the user asked for it.
    pub in_use: InUse<EventModel>,
    /// With weights that add up to 1; the one in use first. Just that one, if the user chose it.
    pub models: Vec<(FitModel, f64)>,
    pub is_chosen: bool,
}

impl InUse<EventModel> {
    pub fn is_checked_unasked(&self) -> bool {
        self.fitted.fit.observations <= MOST_CHECKED_UNASKED
    }
}

impl Support {
    pub fn new(study: &Study, choices: &Choices) -> Result<Self> {
        let mut in_use = InUse::<EventModel>::new(study, choices)?;
        let is_chosen =
            (choices.model.is_some() || in_use.request().is_constrained()) && in_use.doubts.is_empty();
        let mut models = if is_chosen { Vec::new() } else { study.answer(&Choose)?.credible.clone() };
        let of_search = choices.doubts_of_search(study).into_iter();
        in_use.doubts.extend(of_search.filter(|doubt| matches!(doubt, Doubt::TrendLeftOut)));
        if in_use.model().ageing.can_run_away() {
            in_use.doubts.push(Doubt::RunsAway {
                model: in_use.fitted.model.clone(),
                is_replaced: !models.is_empty(),
            });
        }
        match models.first() {
            Some((first, _)) => in_use.fitted = study.answer(first)?,
            None => models.push((in_use.request().clone(), 1.0)),
        }
        Ok(Self { in_use, models, is_chosen })
    }

    /// Whether any of the likeliest models passes its check, and every doubt about them. It is slow, so a step asks last.
    pub fn verify(&self, study: &Study) -> Result<(bool, Vec<Doubt>)> {
        let passes = |(fit, _): &(FitModel, f64)| {
            !matches!(Verdict::once_clear(study, fit, true), Some(Verdict::Misfit { .. }))
        };
        let (is_sound, doubt) =
            match Verdict::once_clear(study, self.in_use.request(), self.in_use.is_checked_unasked()) {
                None => (true, Some(Doubt::Unchecked)),
                Some(Verdict::UnderWay) => (true, Some(Doubt::BeingChecked)),
                Some(Verdict::Misfit { .. })
                    if self.is_chosen || self.models.iter().take(MOST_MODELS_CHECKED).any(passes) =>
                {
                    (true, Some(Doubt::FailsCheck))
                }
                Some(Verdict::Misfit { .. }) => (false, Some(Doubt::NoModelPasses)),
                Some(Verdict::NoMisfit { .. } | Verdict::Untested { .. }) => (true, None),
            };
        let of_reading = reading_doubts_ahead(study.events()?, self.in_use.model().extras);
        Ok((
            is_sound,
            doubt.into_iter().chain(self.in_use.doubts.iter().cloned()).chain(of_reading).collect(),
        ))
    }
}
