//! The model that the steps speak of.

use std::rc::Rc;

use super::{FitRequest, Fitted, ModelFamily};
use crate::error::Result;
use crate::study::{Doubt, Study};

/// The user's model if it can be fitted, and otherwise the usual one.
pub struct InUse<M: ModelFamily> {
    pub fitted: Rc<Fitted<M>>,
    /// About the choice of this model. They hold for whatever is concluded from it.
    pub doubts: Vec<Doubt>,
}

impl<M: ModelFamily> InUse<M> {
    pub fn new(study: &Study, choices: &M::Choices) -> Result<Self> {
        match M::wanted(study, choices).and_then(|request| study.answer(&request)) {
            Ok(fitted) => Ok(Self { fitted, doubts: Vec::new() }),
            Err(reason) => {
                let fitted = study.answer(&FitRequest::<M>::new(M::usual(study, choices)?))?;
                Ok(Self { doubts: vec![Doubt::StandIn { reason, model: fitted.model.clone() }], fitted })
            }
        }
    }

    /// With no fallback, as a command names it.
    pub fn exactly(study: &Study, request: &FitRequest<M>) -> Result<Self> {
        Ok(Self { fitted: study.answer(request)?, doubts: Vec::new() })
    }

    pub fn request(&self) -> &FitRequest<M> {
        &self.fitted.request
    }

    pub fn model(&self) -> &M {
        &self.fitted.request.model
    }
}
