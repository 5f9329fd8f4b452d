//! A hazard of the baseline's family for the PM time.

use super::{Declared, Setup};
use crate::model::Parameter;
use crate::model::hazard::Hazard;
use crate::model::risks::RiskModel;
use crate::numeric::Real;

/// The family's parameters, each with `_pm` added. A dependence lists these first.
pub fn parameters(setup: &Setup) -> Vec<Declared> {
    let about = setup.model.base.ageing.family.about();
    let declare = |(parameter, &example): (Parameter, &f64)| {
        let raise = if parameter.is_level { 0.4 } else { 0.0 };
        let example = parameter.scale.working(parameter.scale.coordinate(parameter.working(example)) + raise);
        let meaning = if parameter.meaning.contains("failure rate") {
            parameter.meaning.replace("failure rate", "PM rate")
        } else {
            format!("{}, for PM", parameter.meaning)
        };
        Declared {
            parameter: Parameter { name: format!("{}_pm", parameter.name), meaning, ..parameter },
            example,
        }
    };
    (about.parameters)(&setup.pms).into_iter().zip(about.example).map(declare).collect()
}

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<Box<dyn Hazard<R>>> {
    let family = model.base.ageing.family;
    family.bind(values.get(..family.about().example.len())?)
}
