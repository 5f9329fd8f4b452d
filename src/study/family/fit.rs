//! The fit of one model.

use serde::Serialize;

use super::ModelFamily;
use crate::error::Result;
use crate::inference::Fit;
use crate::model::Constraints;
use crate::study::{Request, Study};

/// With Wald intervals.
#[derive(Clone, Debug, PartialEq)]
pub struct FitRequest<M> {
    pub model: M,
    pub constraints: Constraints,
    /// By the family's staged search, where it has one, in place of the full search.
    pub staged: bool,
}

#[derive(Clone, Serialize)]
#[serde(bound = "")]
pub struct Fitted<M: ModelFamily> {
    /// Its name.
    pub model: String,
    #[serde(flatten)]
    pub fit: Fit,
    #[serde(flatten)]
    pub summary: M::Summary,
    #[serde(skip)]
    pub specification: M::Specification,
    #[serde(skip)]
    pub request: FitRequest<M>,
}

impl<M: ModelFamily> Fitted<M> {
    /// Too slow for the comparisons that fit it again in other ways.
    pub fn is_slow(&self) -> bool {
        const SEARCHES_OF_COMPARISONS: usize = 6;
        !self.fit.affords(SEARCHES_OF_COMPARISONS)
    }
}

impl<M> FitRequest<M> {
    pub fn new(model: impl Into<M>) -> Self {
        Self::under(model.into(), Constraints::default())
    }

    pub fn under(model: M, constraints: Constraints) -> Self {
        Self { model, constraints, staged: false }
    }

    pub fn is_constrained(&self) -> bool {
        self.constraints != Constraints::default()
    }
}

impl<M: ModelFamily> Request for FitRequest<M> {
    type Answer = Fitted<M>;

    fn compute(&self, study: &Study) -> Result<Fitted<M>> {
        let specification = self.model.lay_out(M::records(study)?, &self.constraints)?;
        let fit = M::search(study, self, &specification)?;
        let summary = self.model.summarise(study, &specification, &fit)?;
        Ok(Fitted { model: self.model.to_string(), fit, summary, specification, request: self.clone() })
    }
}
