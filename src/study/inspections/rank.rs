//! Independent mechanisms against each possible link.

use serde::Serialize;

use super::{FitModel, InspectionModel};
use crate::error::Result;
use crate::inference::{RatioTest, Warning, is_significant};
use crate::model::markov::{Markov, Schedule};
use crate::study::{Doubt, Ranked, Ranking, Request, Study};

/// The model's own link makes no difference.
#[derive(Debug)]
pub struct Rank(pub FitModel);

#[derive(Serialize)]
pub struct LinkRanking {
    pub schedule: Option<Schedule>,
    /// By AIC, the best first.
    pub models: Vec<RankedLink>,
    pub warnings: Vec<Warning>,
}

#[derive(Serialize)]
pub struct RankedLink {
    #[serde(flatten)]
    pub entry: Ranked<InspectionModel>,
    /// Always, since a fit that did not is left out, with a warning.
    converged: bool,
    pub independence: Option<RatioTest>,
    /// The link is significant after Bonferroni's correction for the number of links tried.
    pub link_supported: bool,
}

impl LinkRanking {
    /// The best model, if its link is supported.
    pub fn favourite(&self) -> Option<&Markov> {
        self.models.first().filter(|best| best.link_supported).map(|best| &best.entry.key.markov)
    }

    pub fn doubt_of(&self, shown: &Markov) -> Option<Doubt> {
        let better = self.favourite().filter(|&better| better != shown)?;
        let link = better.names_in(better.link()?);
        Some(Doubt::BetterLink { source: link.source.into(), target: link.target.into() })
    }
}

impl Request for Rank {
    type Answer = LinkRanking;

    fn compute(&self, study: &Study) -> Result<LinkRanking> {
        let links: Vec<_> = self.0.model.markov.possible_links().map(Some).collect();
        let requests: Vec<FitModel> =
            [None].iter().chain(&links).map(|&link| self.0.with_link(link)).collect::<Result<_>>()?;
        let mut ranking = Ranking::default();
        ranking.enter(study, "Trying each link", &requests);
        let tested = |entry: Ranked<InspectionModel>| {
            let independence = self.0.with_link(entry.key.markov.link())?.independence(study)?;
            let link_supported =
                independence.is_some_and(|test| is_significant(test.p_value * links.len() as f64));
            Ok(RankedLink { entry, converged: true, independence, link_supported })
        };
        let left_out =
            ranking.left_out.iter().map(|entry| format!("{}: {}", entry.model, entry.reason).into());
        Ok(LinkRanking {
            schedule: self.0.model.schedule,
            warnings: requests[0].warnings(study)?.into_iter().chain(left_out).collect(),
            models: ranking.models.into_iter().map(tested).collect::<Result<_>>()?,
        })
    }
}
