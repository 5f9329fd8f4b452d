//! Independent mechanisms against each possible link.

use serde::Serialize;

use super::Specification;
use crate::error::Result;
use crate::inference::RatioTest;
use crate::model::markov::{Markov, Schedule};
use crate::study::{Request, Study};

/// The specification's own link makes no difference.
#[derive(Debug)]
pub struct Rank(pub Specification);

#[derive(Clone, Serialize)]
pub struct Ranking {
    pub schedule: Option<Schedule>,
    /// By AIC, the best first.
    pub models: Vec<Ranked>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Serialize)]
pub struct Ranked {
    pub model: Markov,
    pub log_likelihood: f64,
    pub aic: f64,
    pub bic: f64,
    pub converged: bool,
    pub independence: Option<RatioTest>,
    /// The link is significant at 5% after Bonferroni's correction for the number of links tried.
    pub link_supported: bool,
}

impl Request for Rank {
    type Answer = Ranking;

    fn compute(&self, study: &Study) -> Result<Ranking> {
        let model = &self.0.model;
        let links: Vec<_> = model.possible_links().collect();
        let ranked = |link| -> Result<Ranked> {
            let specification = self.0.with_link(link)?;
            let fit = &study.answer(&specification)?.fit;
            let independence = specification.independence(study)?;
            Ok(Ranked {
                model: specification.model,
                log_likelihood: fit.log_likelihood,
                aic: fit.aic,
                bic: fit.bic,
                converged: fit.converged,
                independence,
                link_supported: independence.is_some_and(|test| test.p_value * (links.len() as f64) < 0.05),
            })
        };
        let mut ranking = Ranking {
            schedule: self.0.schedule,
            models: vec![ranked(None)?],
            warnings: self.0.with_link(None)?.warnings(study)?,
        };
        for (done, &link) in links.iter().enumerate() {
            study.progress("Trying each link", done, links.len());
            match ranked(Some(link)) {
                Ok(linked) => ranking.models.push(linked),
                Err(reason) => ranking.warnings.push(format!("{}: {reason}", model.with_link(Some(link))?)),
            }
        }
        ranking.models.sort_by(|a, b| a.aic.total_cmp(&b.aic));
        Ok(ranking)
    }
}
