//! The model that leads and those that are credible beside it; and the usual models, ranked by AIC.

use super::candidates::{bathtub_models, bathtubs, few_models, first_models, usual_models};
use super::choice::{Explanation, Search};
use super::{Choices, FitModel, TestTrend, TrendFinding, TrendVerdict};
use crate::error::Result;
use crate::model::effect::AgeingModel;
use crate::model::events::{EventModel, Specification};
use crate::model::hazard::Family;
use crate::records::{EventLog, Maintenance};
use crate::study::{Doubt, Ranking, Request, Study};

/// With fewer, a model's estimates and its place in the ranking are shaky.
pub const FAILURES_PER_PARAMETER: usize = 10;

const MOST_CREDIBLE: usize = 6;
const LEAST_WEIGHT: f64 = 0.03;

/// In points of score. Other effects do not make up for more than this on a bathtub.
const HOPELESS: f64 = 15.0;

/// It fits only the models that could lead.
#[derive(Debug)]
pub struct Choose;

pub struct Chosen {
    /// The model whose every part has earned its place.
    pub leader: EventModel,
    /// Those that can look ahead, with weights that add up to 1; the leader first, if it can.
    pub credible: Vec<(FitModel, f64)>,
    pub doubts: Vec<Doubt>,
    tried: Vec<EventModel>,
    /// The explanations beside which each way of ageing is tried.
    frame: EventModel,
    burn_in_suspected: bool,
}

/// It adds the usual models that could not.
#[derive(Debug)]
pub struct Rank;

#[derive(serde::Serialize)]
pub struct EventRanking {
    #[serde(flatten)]
    pub ranking: Ranking<EventModel>,
    /// A falling hazard, or failures that crowd at both ends, brought in the bathtub models. That needs a unit
    /// that was watched when young.
    pub burn_in_suspected: bool,
    #[serde(skip)]
    pub leader: EventModel,
    #[serde(skip)]
    pub doubts: Vec<Doubt>,
}

impl Choices {
    /// They bear on the answers only where the search has chosen the model.
    pub fn doubts_of_search(&self, study: &Study) -> Vec<Doubt> {
        let chosen = self.model.is_none().then(|| study.answer(&Choose).ok()).flatten();
        chosen.map_or(Vec::new(), |chosen| chosen.doubts.clone())
    }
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

fn is_slow(search: &Search, frame: &EventModel) -> bool {
    search.is_large && (frame.extras.learns_from_failures() || frame.extras.has_calendar())
}

fn enter_usual(search: &mut Search, frame: &EventModel, has_pm: bool) {
    if !is_slow(search, frame) {
        let mut usual = usual_models(has_pm);
        // Unseen outcomes of an assumed past are one more way for units to differ, and a very slow one.
        usual.retain(|model| !(model.is_hidden() && frame.extras.usual_earlier));
        search.enter("Fitting models", usual.into_iter().map(|it| with_ageing(frame, it)));
    }
}

impl Request for Rank {
    type Answer = EventRanking;

    fn compute(&self, study: &Study) -> Result<EventRanking> {
        let (log, chosen, mut search) = (study.events()?, study.answer(&Choose)?, Search::new(study)?);
        let Chosen { leader, doubts, tried, frame, burn_in_suspected, .. } = &*chosen;
        search.enter("Fitting models", tried.iter().cloned());
        enter_usual(&mut search, frame, log.count(Maintenance::Pm) > 0);
        if *burn_in_suspected {
            enter_bathtubs(&mut search, (frame, log), |_| true, |_| true);
        }
        Ok(EventRanking {
            ranking: search.ranking,
            burn_in_suspected: *burn_in_suspected,
            leader: leader.clone(),
            doubts: doubts.clone(),
        })
    }
}

impl Request for Choose {
    type Answer = Chosen;

    fn compute(&self, study: &Study) -> Result<Chosen> {
        let (log, mut search) = (study.events()?, Search::new(study)?);
        let (plainest, has_pm) = (Search::plainest(log), log.count(Maintenance::Pm) > 0);
        study.answer(&FitModel::new(plainest.clone()))?;

        // What explains the failures without ageing; then what of that is still needed beside ageing.
        let steady = search.settle(plainest.clone());
        search.enter("Fitting models", first_models(has_pm).into_iter().map(|it| with_ageing(&steady, it)));
        let frame = search.best(ages).map_or(steady, |model| search.settle(model));
        let is_slow = is_slow(&search, &frame);
        search.enter("Fitting models", few_models(has_pm).into_iter().map(|it| with_ageing(&frame, it)));
        if search.hints_at_ageing(&frame) {
            enter_usual(&mut search, &frame, has_pm);
        }

        // With few failures, a bathtub's change points can follow chance clusters.
        let failures = log.count(Maintenance::Cm);
        let is_bathtub = |model: &EventModel| model.ageing.family.about().is_bathtub;
        let is_believable = |model: &EventModel| {
            let has_enough =
                |laid_out: Specification| failures >= FAILURES_PER_PARAMETER * laid_out.parameters.len();
            !is_bathtub(model) || Specification::new(model, log).is_ok_and(has_enough)
        };
        let falls = match search.best(|_| true).filter(ages) {
            Some(model) => study.answer(&FitModel::new(model))?.falls(),
            None => false,
        };
        let burn_in_suspected =
            !is_slow && sees_youth(log) && (falls || study.answer(&TestTrend)?.crowding().is_some());
        if burn_in_suspected {
            let has_hope = |search: &mut Search| {
                search.least_score(is_bathtub) < search.least_score(|_| true) + HOPELESS
            };
            enter_bathtubs(&mut search, (&frame, log), is_believable, has_hope);
        }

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
        let has_trend = !matches!(
            TrendFinding::new(study)?.verdict,
            TrendVerdict::TooFewFailures | TrendVerdict::NoneShown(_)
        );
        if has_trend && !ages(&leader) && !leader.extras.has_calendar() {
            search.doubts.push(Doubt::TrendLeftOut);
        }
        let credible = weigh(study, &search.ranking, &leader, is_believable)?;
        Ok(Chosen { leader, credible, doubts: search.doubts, tried: search.tried, frame, burn_in_suspected })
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

/// Those that pass the test, with their first effects; and the best two with the others, if `goes_on`.
fn enter_bathtubs(
    search: &mut Search,
    (frame, log): (&EventModel, &EventLog),
    is_wanted: impl Fn(&EventModel) -> bool,
    goes_on: impl Fn(&mut Search) -> bool,
) {
    // Repeats and the calendar may have stood in for a burn-in, and make these slow fits slower.
    let mut frame = frame.clone();
    (frame.extras.repeats, frame.extras.season, frame.extras.shift) = (false, false, None);
    let has_pm = log.count(Maintenance::Pm) > 0;
    let variants = |family| bathtub_models(has_pm, family).map(|it| with_ageing(&frame, it));
    let first = bathtubs(log).flat_map(|family| variants(family).into_iter().take(1));
    search.enter("Fitting bathtub hazards", first.filter(&is_wanted));
    if goes_on(search) {
        let families = search.ranking.models.iter().map(|entry| entry.key.ageing.family);
        let mut best: Vec<Family> = families.filter(|family| family.about().is_bathtub).collect();
        best.dedup();
        let others = best.into_iter().take(2).flat_map(variants);
        search.enter("Fitting maintenance effects on bathtubs", others.filter(&is_wanted));
    }
}
