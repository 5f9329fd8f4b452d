//! A model whose parameters are typed in, not fitted.

use std::collections::BTreeMap;

use crate::error::{Result, require};
use crate::model::{Constraints, Parameter, Scale};
use crate::numeric::round;

/// One parameter as a person sets it. A factor α of αt^β is set as the time α^(−1/β), under the name `eta`.
pub struct ParameterInput {
    pub name: String,
    pub meaning: String,
    pub value: f64,
    pub example: f64,
    pub scale: Scale,
    pub bounds: (f64, f64),
}

/// The exponent that goes with a factor.
fn exponent(parameter: &Parameter, values: &[f64]) -> Option<f64> {
    parameter
        .centred_on
        .first()
        .filter(|_| parameter.scale == Scale::LogFactor)
        .map(|&(index, _)| values[index])
}

impl ParameterInput {
    /// How these working values read on the inputs.
    pub fn readings(parameters: &[Parameter], values: &[f64]) -> Vec<f64> {
        let reading = |(parameter, &value): (&Parameter, &f64)| {
            exponent(parameter, values).map_or(parameter.reported(value), |power| (-value / power).exp())
        };
        parameters.iter().zip(values).map(reading).collect()
    }

    /// The inputs of a model, each at the value typed or else at the example's, and the working values that
    /// they give. Values typed for other models are ignored.
    pub fn set(
        parameters: &[Parameter],
        example: &[f64],
        typed: &BTreeMap<String, f64>,
    ) -> Result<(Vec<Self>, Vec<f64>)> {
        let input = |(parameter, reading): (&Parameter, f64)| {
            let Parameter { name, meaning, scale, bounds, .. } = parameter.clone();
            let (name, meaning, scale) = match exponent(parameter, example) {
                Some(_) if name == "alpha" => {
                    ("eta".into(), "characteristic life".into(), Scale::Log { typical: reading })
                }
                Some(_) => (
                    name.replacen("alpha", "eta", 1),
                    format!("time scale for the {meaning}"),
                    Scale::Log { typical: reading },
                ),
                None => (name, meaning, scale),
            };
            let example = if parameter.scale == Scale::LogFactor { round(reading, 2) } else { reading };
            Self {
                value: typed.get(&name).copied().unwrap_or(example),
                example,
                name,
                meaning,
                scale,
                bounds,
            }
        };
        let inputs: Vec<Self> =
            parameters.iter().zip(Self::readings(parameters, example)).map(input).collect();
        let readings: Vec<f64> = inputs.iter().map(|input| input.value).collect();
        let mut values = Vec::new();
        for (parameter, input) in parameters.iter().zip(&inputs) {
            require!(
                !matches!(input.scale, Scale::Log { .. }) || (1e-30..1e30).contains(&input.value),
                "{} must be above 0, and of a sane size",
                input.name
            );
            values.push(match exponent(parameter, &readings) {
                Some(power) => -power * input.value.ln(),
                None => Constraints::default()
                    .holding(&input.name, input.value)
                    .held_values(std::slice::from_ref(parameter))?[0],
            });
        }
        Ok((inputs, values))
    }
}
