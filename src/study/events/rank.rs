//! The usual models, fitted and ranked by AIC; the one that leads, and those that are credible beside it.

use super::choice::{Explanation, Search};
use super::{FitModel, TestTrend};
use crate::error::Result;
use crate::model::effect::Effect::{self, *};
use crate::model::effect::{AgeingModel, EarlyEffect};
use crate::model::events::EventModel;
use crate::model::hazard::Family;
use crate::records::{EventLog, Maintenance};
use crate::study::{Doubt, Ranking, Request, Study};

/// With fewer, a model's estimates and its place in the ranking are shaky.
pub const FAILURES_PER_PARAMETER: usize = 10;

const MOST_CREDIBLE: usize = 6;
const LEAST_WEIGHT: f64 = 0.03;

#[derive(Debug)]
pub struct Rank;

#[derive(serde::Serialize)]
pub struct EventRanking {
    #[serde(flatten)]
    pub ranking: Ranking<EventModel>,
    /// A falling hazard, or failures that crowd at both ends, brought in the bathtub models. That needs a unit
    /// that was watched when young.
    pub burn_in_suspected: bool,
    /// The model whose every part has earned its place.
    #[serde(skip)]
    pub leader: EventModel,
    /// Those that can look ahead, with weights that add up to 1; the leader first, if it can.
    #[serde(skip)]
    pub credible: Vec<(FitModel, f64)>,
    #[serde(skip)]
    pub doubts: Vec<Doubt>,
}

fn with_ageing(model: &EventModel, ageing: AgeingModel) -> EventModel {
    EventModel { ageing, ..model.clone() }
}

fn ages(model: &EventModel) -> bool {
    model.ageing.family != Family::Exponential
}

fn sees_youth(log: &EventLog) -> bool {
    /// A share of the greatest age.
    const YOUNG: f64 = 0.1;
    log.knows_ages() && log.units().iter().any(|unit| unit.start() < YOUNG * log.span())
}

impl Request for Rank {
    type Answer = EventRanking;

    fn compute(&self, study: &Study) -> Result<EventRanking> {
        let (log, mut search) = (study.events()?, Search::new(study)?);
        let (plainest, has_pm) = (Search::plainest(log), log.count(Maintenance::Pm) > 0);
        study.answer(&FitModel::new(plainest.clone()))?;

        // What explains the failures without ageing; then what of that is still needed beside ageing.
        let steady = search.settle(plainest.clone());
        search.enter("Fitting models", first_models(has_pm).into_iter().map(|it| with_ageing(&steady, it)));
        let frame = search.best(ages).map_or(steady, |model| search.settle(model));
        let is_slow = search.is_large && (frame.extras.learns_from_failures() || frame.extras.has_calendar());
        let mut usual = if is_slow { few_models(has_pm) } else { usual_models(has_pm) };
        // Unseen outcomes of an assumed past are one more way for units to differ, and a very slow one.
        usual.retain(|model| !(model.is_hidden() && frame.extras.usual_earlier));
        search.enter("Fitting models", usual.into_iter().map(|it| with_ageing(&frame, it)));

        let falls = match search.best(|_| true).filter(ages) {
            Some(model) => study.answer(&FitModel::new(model))?.falls(),
            None => false,
        };
        let burn_in_suspected =
            !is_slow && sees_youth(log) && (falls || study.answer(&TestTrend)?.crowding().is_some());
        if burn_in_suspected {
            // Repeats and the calendar may have stood in for a burn-in, and make these slow fits slower.
            let mut frame = frame.clone();
            (frame.extras.repeats, frame.extras.season, frame.extras.shift) = (false, false, None);
            enter_bathtubs(&mut search, &frame, log);
        }

        // With few failures, a bathtub's change points can follow chance clusters.
        let failures = log.count(Maintenance::Cm);
        let is_believable = |model: &EventModel| {
            let has_enough = |parameters| failures >= FAILURES_PER_PARAMETER * parameters;
            let fitted = || study.answer(&FitModel::new(model.clone()));
            !model.ageing.family.about().is_bathtub
                || fitted().is_ok_and(|it| has_enough(it.fit.free_parameters))
        };
        let mut leader = search.best(is_believable).map_or(plainest.clone(), |best| search.settle(best));
        // Ageing must earn its place beside each other explanation too, even one that has not earned its own.
        let mut lacking = search.explanations.clone().into_iter().filter(|it| {
            ages(&leader) && !it.is_in(&leader) && !(is_slow && matches!(it, Explanation::Attribute(_)))
        });
        let imitator = lacking.find(|explanation| {
            let rival = explanation.toggled(&leader);
            let with_both = search.score(&rival);
            with_both.is_finite() && search.score(&rival.without_ageing()) < with_both
        });
        if let Some(explanation) = imitator {
            search.doubts.push(Doubt::AgeingImitated { explanation });
            leader = search.best(|model| !ages(model)).unwrap_or(plainest);
        }
        let credible = weigh(study, &search.ranking, &leader, is_believable)?;
        Ok(EventRanking {
            ranking: search.ranking,
            burn_in_suspected,
            leader,
            credible,
            doubts: search.doubts,
        })
    }
}

/// A forecast gains from a part that is only likely, so here each is charged half: about what AIC charges.
fn weigh(
    study: &Study,
    ranking: &Ranking<EventModel>,
    leader: &EventModel,
    is_believable: impl Fn(&EventModel) -> bool,
) -> Result<Vec<(FitModel, f64)>> {
    let mut scored = Vec::new();
    for model in ranking.models.iter().map(|entry| &entry.key) {
        if (model.ageing.acts_on_age() || model == leader)
            && !model.ageing.can_run_away()
            && is_believable(model)
        {
            let fitted = study.answer(&FitModel::new(model.clone()))?;
            scored.push((fitted.request.clone(), fitted.score() - 0.5 * fitted.charge()));
        }
    }
    scored.sort_by(|a, b| (a.0.model != *leader).cmp(&(b.0.model != *leader)).then(a.1.total_cmp(&b.1)));
    let least = scored.iter().map(|(_, score)| *score).fold(f64::INFINITY, f64::min);
    let weighed =
        scored.into_iter().take(MOST_CREDIBLE).map(|(fit, score)| (fit, (0.5 * (least - score)).exp()));
    let kept: Vec<_> =
        weighed.filter(|(fit, weight)| *weight >= LEAST_WEIGHT || fit.model == *leader).collect();
    let total: f64 = kept.iter().map(|(_, weight)| weight).sum();
    Ok(kept.into_iter().map(|(fit, weight)| (fit, weight / total)).collect())
}

fn model(has_pm: bool, family: Family, cm: Effect, pm: Effect) -> AgeingModel {
    AgeingModel::new(family, cm, if has_pm { pm } else { AsBadAsOld })
}

/// Enough to tell roughly how units age.
fn first_models(has_pm: bool) -> Vec<AgeingModel> {
    let effects = [
        (AsBadAsOld, AsBadAsOld),
        (AsBadAsOld, AraInfinity),
        (AraInfinity, AraInfinity),
        (Ara(1), AraInfinity),
    ];
    effects.map(|(cm, pm)| model(has_pm, Family::Weibull, cm, pm)).into()
}

/// For a large log whose models have many other parameters.
fn few_models(has_pm: bool) -> Vec<AgeingModel> {
    let effects = [
        (AsBadAsOld, AsBadAsOld),
        (AsBadAsOld, AsGoodAsNew),
        (AsBadAsOld, AraInfinity),
        (AsGoodAsNew, AsGoodAsNew),
    ];
    let weibull = effects.map(|(cm, pm)| model(has_pm, Family::Weibull, cm, pm));
    [model(has_pm, Family::Exponential, AsBadAsOld, AsBadAsOld)]
        .into_iter()
        .chain(weibull)
        .chain(first_models(has_pm))
        .collect()
}

/// The simplest first, so that they win ties.
fn usual_models(has_pm: bool) -> Vec<AgeingModel> {
    let model = |family, cm, pm| model(has_pm, family, cm, pm);
    let common = [AsBadAsOld, AsGoodAsNew, Ara(1), AraInfinity];
    let mut models = vec![model(Family::Exponential, AsBadAsOld, AsBadAsOld)];
    models.extend(common.iter().flat_map(|&cm| common.map(|pm| model(Family::Weibull, cm, pm))));
    models.extend(
        [Ara(2), BrownProschan, Ari1, AriInfinity].map(|effect| model(Family::Weibull, effect, effect)),
    );
    models.push(model(Family::Weibull, QuasiRenewal, AsGoodAsNew));
    models.extend(
        [Ara(1), AraInfinity]
            .map(|effect| AgeingModel { shared: has_pm, ..model(Family::Weibull, effect, effect) }),
    );
    models.extend(common.map(|effect| model(Family::LogLinear, effect, effect)));
    let with_minimal_repairs = [(AsBadAsOld, AsGoodAsNew), (AsBadAsOld, AraInfinity), (Ara(1), AraInfinity)];
    models.extend(with_minimal_repairs.map(|(cm, pm)| model(Family::LogLinear, cm, pm)));
    models
}

/// The first pair of effects is tried with every hazard, and the others with the best two.
fn enter_bathtubs(search: &mut Search, frame: &EventModel, log: &EventLog) {
    let has_pm = log.count(Maintenance::Pm) > 0;
    let variants = |family: Family| {
        let variant = |early, effect: Effect, shared: bool| {
            with_ageing(
                frame,
                AgeingModel { early, shared: shared && has_pm, ..model(has_pm, family, effect, effect) },
            )
        };
        [
            variant(EarlyEffect::AsBadAsOld, Ara(1), true),
            variant(EarlyEffect::AsBadAsOld, AsBadAsOld, false),
            variant(EarlyEffect::AsBadAsOld, AraInfinity, false),
            variant(EarlyEffect::Aia, Ara(1), true),
            variant(EarlyEffect::Aia, AraInfinity, false),
            variant(EarlyEffect::Aia, Ara(1), false),
        ]
    };
    let is_bathtub = |family: &Family| family.about().is_bathtub;
    // Where most units have an assumed past, their ages are guesses: a corner would be slow to place, and mean little.
    let ages_are_guessed =
        2 * log.units().iter().filter(|unit| unit.start() > 0.0).count() > log.units().len();
    let has_corner = |family: &Family| {
        matches!(
            family,
            Family::TwoSection | Family::ThreeSection | Family::ThreePeriod | Family::HauptSchabe
        )
    };
    let families =
        Family::ALL.iter().copied().filter(|it| is_bathtub(it) && !(ages_are_guessed && has_corner(it)));
    search.enter("Fitting bathtub hazards", families.flat_map(|family| variants(family).into_iter().take(1)));
    let best: Vec<Family> = search
        .ranking
        .models
        .iter()
        .map(|entry| entry.key.ageing.family)
        .filter(is_bathtub)
        .take(2)
        .collect();
    search.enter("Fitting maintenance effects on bathtubs", best.into_iter().flat_map(variants));
}
