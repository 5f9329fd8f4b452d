//! The usual models of competing risks, fitted and ranked by AIC.

use std::rc::Rc;

use super::{Choices, FitModel};
use crate::error::Result;
use crate::model::risks::RiskModel;
use crate::study::{InUse, Ranking, Request, Stage, Study};

const TASK: &str = "Fitting models of competing risks";

/// One or more for each shape of φ, with perfect and with imperfect maintenance; the simplest first, so
/// that they win ties. All have a density for every maintenance, so their likelihoods are comparable.
const SHORTLIST: &[&str] = &[
    "exponential cm=agan pm=agan risks=doubly-independent",
    "exponential cm=agan pm=agan risks=ipra",
    "exponential cm=agan pm=agan risks=alert-delay",
    "exponential cm=agan pm=agan risks=mixture",
    "weibull cm=agan pm=agan risks=doubly-independent",
    "weibull cm=agan pm=agan risks=ipra",
    "weibull cm=agan pm=agan risks=correlated",
    "weibull cm=agan pm=agan risks=independent",
    "weibull cm=agan pm=agan risks=alert-delay",
    "weibull cm=ara1 pm=ara1 risks=doubly-independent",
    "weibull cm=arainf pm=arainf risks=doubly-independent",
    "weibull cm=ara1 pm=ara1 risks=ipra",
    "weibull cm=arainf pm=arainf risks=ipra",
    "weibull cm=ara1 pm=ara1 risks=independent",
    "weibull cm=arainf pm=arainf risks=independent",
    "weibull cm=ara1 pm=ara1 risks=alert-delay",
    "weibull cm=arainf pm=arainf risks=alert-delay",
    "weibull cm=arainf pm=arainf risks=proportional vigilance=two-state",
    "cigcr memory=total",
    "cigcr memory=run",
    "cigcr memory=last",
];

#[derive(Debug)]
pub struct Rank;

impl Rank {
    /// The ranking, unless the host would rather show what there is first. It can pause between two fits.
    pub fn in_time(study: &Study) -> Result<Stage<Rc<Ranking<RiskModel>>>> {
        let is_ready = study.knows(&Self) || Ranking::prepare(study, TASK, &shortlist());
        if is_ready { study.draft(&Self) } else { Ok(Stage::Pending) }
    }
}

impl InUse<RiskModel> {
    /// `None` while the ranking that it needs is under way.
    pub fn in_time(study: &Study, choices: &Choices) -> Result<Option<Self>> {
        let is_pending = choices.model.is_none() && matches!(Rank::in_time(study)?, Stage::Pending);
        (!is_pending).then(|| Self::new(study, choices)).transpose()
    }
}

fn shortlist() -> Vec<FitModel> {
    SHORTLIST.iter().filter_map(|name| RiskModel::parse(name).ok()).map(FitModel::new).collect()
}

impl Request for Rank {
    type Answer = Ranking<RiskModel>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        study.events()?;
        let mut ranking = Ranking::default();
        ranking.enter(study, TASK, &shortlist());
        ranking.best()?;
        Ok(ranking)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_of_the_shortlist_is_valid_and_has_densities() {
        assert!(SHORTLIST.iter().all(|name| !RiskModel::parse(name).unwrap().has_lattice()));
    }
}
