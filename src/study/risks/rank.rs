//! The usual models of competing risks, fitted and ranked by AIC.

use std::rc::Rc;

use super::FitModel;
use crate::error::Result;
use crate::model::risks::RiskModel;
use crate::study::{Ranking, Request, Study};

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
    pub fn in_time(study: &Study) -> Option<Result<Rc<Ranking<RiskModel>>>> {
        if !study.knows(&Self) {
            for request in shortlist(study) {
                // The ranking itself lists a fit that fails.
                drop(study.answer_in_time(&request)?);
            }
        }
        Some(study.answer(&Self))
    }
}

/// Reports progress as it is gone through.
fn shortlist(study: &Study) -> impl Iterator<Item = FitModel> {
    SHORTLIST.iter().enumerate().filter_map(|(done, name)| {
        study.progress("Fitting models of competing risks", done, SHORTLIST.len());
        Some(RiskModel::parse(name).ok()?.into())
    })
}

impl Request for Rank {
    type Answer = Ranking<RiskModel>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        study.events()?;
        let mut ranking = Ranking::default();
        for request in shortlist(study) {
            ranking.enter(request.model.clone(), study.answer(&request).as_ref().map(|fitted| fitted.fit()));
        }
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
