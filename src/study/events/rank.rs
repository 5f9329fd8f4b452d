//! The usual models, fitted and ranked by AIC.

use super::{FitModel, TestTrend};
use crate::error::Result;
use crate::model::effect::Effect::{self, *};
use crate::model::effect::{AgeingModel, EarlyEffect};
use crate::model::events::{Design, EventModel};
use crate::model::hazard::Family;
use crate::records::{EventLog, Maintenance};
use crate::study::{AS_GOOD, Doubt, Ranked, Ranking, Request, Study};

/// How many of the best models are fitted again with the covariates that help.
const WITH_COVARIATES: usize = 6;

/// With fewer, a model's estimates and its place in the ranking are shaky.
pub const FAILURES_PER_PARAMETER: usize = 10;

#[derive(Debug)]
pub struct Rank;

#[derive(serde::Serialize)]
pub struct EventRanking {
    #[serde(flatten)]
    pub ranking: Ranking<EventModel>,
    /// A falling Weibull hazard, or failures that crowd at both ends, brought in the bathtub models. Without
    /// ages there is no youth to speak of.
    pub burn_in_suspected: bool,
    #[serde(skip)]
    failures: usize,
}

/// How other shapes of hazard fare against a model.
pub enum RankingRemark {
    ConstantAsGood,
    BathtubBetter,
    BathtubAsGood,
    BathtubWorse,
}

impl EventRanking {
    /// The models fit to be shown unasked, the best first. With fewer than ten failures for each parameter, a
    /// bathtub's change points can follow chance clusters, and AIC rewards that.
    pub fn credible(&self) -> impl Iterator<Item = &Ranked<EventModel>> {
        self.ranking.models.iter().filter(move |entry| {
            !entry.key.ageing.family.about().is_bathtub
                || self.failures >= FAILURES_PER_PARAMETER * entry.free_parameters
        })
    }

    pub fn first_choice(&self) -> Result<&Ranked<EventModel>> {
        self.credible().next().map_or_else(|| self.ranking.best(), Ok)
    }

    /// If the top of the ranking is not the first choice.
    pub fn doubt(&self) -> Option<Doubt> {
        let (best, first) = (self.ranking.best().ok()?, self.first_choice().ok()?);
        let (parameters, safer) = (best.free_parameters, first.model.clone());
        (best.key != first.key).then_some(Doubt::TooIntricate { parameters, failures: self.failures, safer })
    }

    /// About a model with this hazard. `aic` is its own, or that of a better one that can be believed.
    pub fn remarks(&self, family: Family, aic: f64) -> Vec<RankingRemark> {
        let gap = |keep: fn(Family) -> bool| {
            Some(self.ranking.models.iter().find(|entry| keep(entry.key.ageing.family))?.aic - aic)
        };
        let constant = gap(|other| other == Family::Exponential)
            .filter(|&gap| gap <= AS_GOOD && family != Family::Exponential);
        let bathtubs = match gap(|other| other.about().is_bathtub) {
            _ if !self.burn_in_suspected || family.about().is_bathtub => None,
            Some(gap) if gap < -AS_GOOD => Some(RankingRemark::BathtubBetter),
            Some(..=AS_GOOD) => Some(RankingRemark::BathtubAsGood),
            _ => Some(RankingRemark::BathtubWorse),
        };
        constant.map(|_| RankingRemark::ConstantAsGood).into_iter().chain(bathtubs).collect()
    }
}

impl Request for Rank {
    type Answer = EventRanking;

    fn compute(&self, study: &Study) -> Result<EventRanking> {
        let log = study.events()?;
        study.answer(&FitModel::new(AgeingModel::new(Family::Exponential, AsBadAsOld, AsBadAsOld)))?;
        let has_pm = log.count(Maintenance::Pm) > 0;
        let mut ranking = Ranking::default();
        enter(study, &mut ranking, "Fitting models", usual_models(has_pm));

        let burn_in_suspected = log.knows_ages() && suspects_burn_in(study, &ranking)?;
        if burn_in_suspected {
            let families = Family::ALL.iter().filter(|family| family.about().is_bathtub);
            enter(
                study,
                &mut ranking,
                "Fitting bathtub hazards",
                families.map(|&family| bathtub_models(family, has_pm)[0]).collect(),
            );
            let families = ranking.models.iter().map(|entry| entry.key.ageing.family);
            let best = families.filter(|family| family.about().is_bathtub).take(2);
            let variants =
                best.flat_map(|family| bathtub_models(family, has_pm).into_iter().skip(1)).collect();
            enter(study, &mut ranking, "Fitting maintenance effects on bathtubs", variants);
        }

        let covariates = helpful_covariates(study, log, &ranking.best()?.key);
        if !covariates.is_empty() {
            let best = ranking.models.iter().take(WITH_COVARIATES);
            let models = best
                .map(|entry| EventModel { covariates: covariates.clone(), ..entry.key.clone() })
                .collect();
            enter(study, &mut ranking, "Adding covariates", models);
        }
        Ok(EventRanking { ranking, burn_in_suspected, failures: log.count(Maintenance::Cm) })
    }
}

fn enter(study: &Study, ranking: &mut Ranking<EventModel>, task: &str, models: Vec<impl Into<EventModel>>) {
    ranking.enter(study, task, &models.into_iter().map(FitModel::new).collect::<Vec<_>>());
}

/// The simplest first, so that they win ties.
fn usual_models(has_pm: bool) -> Vec<AgeingModel> {
    let model = |family, cm, pm| AgeingModel::new(family, cm, if has_pm { pm } else { AsBadAsOld });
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
    models.extend(
        [(AsBadAsOld, AsGoodAsNew), (Ara(1), AraInfinity)].map(|(cm, pm)| model(Family::LogLinear, cm, pm)),
    );
    let mut distinct = Vec::new();
    for model in models {
        if !distinct.contains(&model) {
            distinct.push(model);
        }
    }
    distinct
}

/// The first is tried with every hazard, and the others with the best two.
fn bathtub_models(family: Family, has_pm: bool) -> Vec<AgeingModel> {
    let model = |early, effect: Effect, shared: bool| {
        let pm = if has_pm { effect } else { AsBadAsOld };
        AgeingModel { early, shared: shared && has_pm, ..AgeingModel::new(family, effect, pm) }
    };
    let mut models = vec![
        model(EarlyEffect::AsBadAsOld, Ara(1), true),
        model(EarlyEffect::AsBadAsOld, AsBadAsOld, false),
        model(EarlyEffect::AsBadAsOld, AraInfinity, false),
        model(EarlyEffect::Aia, Ara(1), true),
        model(EarlyEffect::Aia, AraInfinity, false),
    ];
    models.extend(has_pm.then(|| model(EarlyEffect::Aia, Ara(1), false)));
    models
}

fn suspects_burn_in(study: &Study, ranking: &Ranking<EventModel>) -> Result<bool> {
    let best_weibull = ranking.models.iter().find(|entry| entry.key.ageing.family == Family::Weibull);
    let shape = best_weibull.map(|entry| study.answer(&FitModel::new(entry.key.clone()))).transpose()?;
    let falls =
        shape.is_some_and(|fitted| fitted.fit.parameters.get("beta").is_some_and(|beta| beta.estimate < 1.0));
    Ok(falls || study.answer(&TestTrend)?.crowding().is_some())
}

/// The attributes that, each on its own, lower the model's AIC.
fn helpful_covariates(study: &Study, log: &EventLog, model: &EventModel) -> Vec<String> {
    let aic = |covariates: &[String]| {
        let fitted =
            study.answer(&FitModel::new(EventModel { covariates: covariates.into(), ..model.clone() }));
        fitted.map_or(f64::INFINITY, |fitted| fitted.fit.aic)
    };
    // A column with nearly a level for each unit is a name, not a covariate.
    let is_usable = |name: &[String; 1]| {
        Design::new(log, name)
            .is_ok_and(|design| (1..=12.min(log.units().len() / 3)).contains(&design.covariates.len()))
    };
    let usable: Vec<[String; 1]> = log
        .attributes()
        .iter()
        .map(|attribute| [attribute.name.clone()])
        .filter(is_usable)
        .take(10)
        .collect();
    let helps = |(done, name): &(usize, &[String; 1])| {
        study.progress("Trying covariates", *done, usable.len());
        aic(*name) < aic(&[])
    };
    usable.iter().enumerate().filter(helps).map(|(_, [name])| name.clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bathtub_is_the_first_choice_only_with_ten_failures_a_parameter() {
        let entry = |name: &str, free_parameters| {
            let key = EventModel::parse(name).unwrap();
            Ranked {
                key,
                model: name.into(),
                aic: 0.0,
                aicc: None,
                bic: 0.0,
                log_likelihood: 0.0,
                free_parameters,
            }
        };
        let choice = |failures: usize| {
            let models = vec![entry("three-period cm=ara1", 8), entry("weibull cm=ara1", 3)];
            let ranking = Ranking { models, left_out: Vec::new() };
            EventRanking { ranking, burn_in_suspected: true, failures }
                .first_choice()
                .unwrap()
                .free_parameters
        };
        assert_eq!([5, 79, 80].map(choice), [3, 3, 8]);
    }
}
