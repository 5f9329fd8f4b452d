//! Which attributes change how fast parts move.

use serde::Serialize;

use super::FitGrades;
use crate::error::Result;
use crate::model::markov::grades::GradeModel;
use crate::numeric::chi_square_quantile;
use crate::study::{Doubt, Ranking, Request, Study, Untried};

/// An attribute stays if the likelihood ratio passes this level, which allows for the search among several.
const LEVEL: f64 = 0.99;

#[derive(Debug)]
pub struct Rank;

#[derive(Serialize)]
pub struct GradeRanking {
    #[serde(flatten)]
    pub ranking: Ranking<GradeModel>,
    /// The model whose every covariate has earned its place.
    pub leader: GradeModel,
    #[serde(skip)]
    pub doubts: Vec<Doubt>,
}

impl Request for Rank {
    type Answer = GradeRanking;

    /// Each attribute is tried alone, then added to the model in the order of those gains.
    fn compute(&self, study: &Study) -> Result<GradeRanking> {
        let records = study.grades()?;
        let (names, doubts) = Untried::sort_out(records.attributes(), records.parts().len());
        let model = |chosen: &[&String]| GradeModel {
            column: records.context().column.clone(),
            covariates: names.iter().filter(|name| chosen.contains(name)).cloned().collect(),
        };
        study.answer(&FitGrades::new(model(&[])))?;
        let mut tried = vec![FitGrades::new(model(&[]))];
        let mut surplus = |kept: &[&String], name: &String| {
            let requests = [kept, &[kept, &[name]].concat()].map(|chosen| FitGrades::new(model(chosen)));
            study.progress("Trying each attribute", tried.len(), 2 * names.len());
            tried.extend(Some(requests[1].clone()).filter(|request| !tried.contains(request)));
            let [Ok(without), Ok(with)] = requests.map(|request| study.answer(&request)) else { return 0.0 };
            let more = (with.fit.free_parameters - without.fit.free_parameters) as f64;
            let gain = 2.0 * (with.fit.log_likelihood - without.fit.log_likelihood);
            if with.fit.converged { gain - chi_square_quantile(LEVEL, more) } else { 0.0 }
        };
        let mut alone: Vec<(f64, &String)> = names.iter().map(|name| (surplus(&[], name), name)).collect();
        alone.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut kept = Vec::new();
        for (_, name) in alone {
            if surplus(&kept, name) > 0.0 {
                kept.push(name);
            }
        }
        let mut ranking = Ranking::default();
        ranking.enter(study, "Trying each attribute", &tried);
        Ok(GradeRanking { ranking, leader: model(&kept), doubts })
    }
}
