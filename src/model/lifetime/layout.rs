//! The parameters of a model with covariates, groups or modes.

use super::about::ScaleForm;
use super::specification::Component;
use super::{Column, Level, Relation, Specification, Structure, Tally, Values};
use crate::error::{Result, require};
use crate::model::{Parameter, Scale};

const MOST_PARAMETERS: usize = 32;

/// Between early failures and wear, and a fair spread of ln t too.
const FIRST_SHAPE: f64 = 1.2;

pub(super) fn declare(laid_out: &mut Specification, tally: &Tally) -> Result<()> {
    let levels: Vec<Level> = match laid_out.model.structure {
        Structure::Groups(_) => laid_out.columns.iter().flat_map(Column::levels).cloned().collect(),
        _ => laid_out.modes.clone(),
    };
    for level in &levels {
        require!(
            level.failures > 0,
            "no part of {} has failed, so it cannot have a law of its own",
            level.name
        );
        push_component(laid_out, tally, Some(level))?;
    }
    if levels.is_empty() {
        push_component(laid_out, tally, None)?;
        push_coefficients(laid_out)?;
    }
    require!(
        laid_out.parameters.len() <= MOST_PARAMETERS,
        "this model needs over {MOST_PARAMETERS} parameters"
    );
    Ok(())
}

fn push_component(laid_out: &mut Specification, tally: &Tally, level: Option<&Level>) -> Result<()> {
    let (law, scales) = (laid_out.model.law, tally.scales());
    let (scaling, own) = (law.scaling()?, law.parameters(&scales));
    let (name, meaning, scale) = match scaling.form {
        ScaleForm::Rate | ScaleForm::LogFactor => ("eta", "characteristic life", Scale::LogFactor),
        ScaleForm::Time => {
            (own[scaling.scale].name.as_str(), own[scaling.scale].meaning.as_str(), Scale::LogFactor)
        }
        ScaleForm::LogTime => (
            own[scaling.scale].name.as_str(),
            own[scaling.scale].meaning.as_str(),
            Scale::Linear { unit: 1.0 },
        ),
    };
    let mut declared = vec![Parameter::new(name, meaning, scale, &[scales.age().ln()])];
    if let Some(shape) = scaling.shape {
        // Failures at one age say nothing of a spread, and would make the likelihood unbounded.
        let held = level.filter(|level| level.failure_times < 2).map(|_| 1.0);
        declared.push(Parameter { starts: vec![FIRST_SHAPE], held, ..own[shape].clone() });
    }
    for parameter in &mut declared {
        if let Some(Level { name, .. }) = level {
            parameter.name += &format!(":{name}");
            parameter.meaning += &format!(" of {name}");
        } else if parameter.name == name {
            parameter.meaning += " where every covariate is 0";
        }
    }
    let first = laid_out.parameters.len();
    laid_out.components.push(Component { scale: first, shape: scaling.shape.map(|_| first + 1) });
    laid_out.parameters.extend(declared);
    Ok(())
}

/// The scale is searched as that of a part in the middle of each range of numbers.
fn push_coefficients(laid_out: &mut Specification) -> Result<()> {
    let Specification { columns, parameters, components, .. } = laid_out;
    let first = parameters.len();
    for Column { name: column, values } in columns.iter() {
        match *values {
            Values::Levels(ref levels) => {
                parameters.extend(levels[1..].iter().map(|Level { name, .. }| {
                    let meaning = format!("log life ratio of {name} to {}", levels[0].name);
                    Parameter::new(
                        &format!("log_life:{column}={name}"),
                        &meaning,
                        Scale::Linear { unit: 1.0 },
                        &[0.0],
                    )
                }))
            }
            Values::Numbers { relation, least, most, mean } => {
                let (name, meaning) = match relation {
                    Relation::Arrhenius(_) => ("activation_energy", "activation energy, in eV, for"),
                    Relation::InversePower => ("exponent", "power by which life falls with"),
                    Relation::Plain | Relation::Levels => ("log_life", "log life ratio per unit of"),
                };
                let at = |value: f64| relation.covariate(column, value);
                let unit = 2.0 / (at(most)? - at(least)?).abs();
                require!(unit.is_normal(), "the values of {column} are too close together, or too far apart");
                let position = parameters.len();
                parameters[components[0].scale].centred_on.push((position, at(mean)?));
                let (name, meaning) = (format!("{name}:{column}"), format!("{meaning} {column}"));
                parameters.push(Parameter::new(&name, &meaning, Scale::Linear { unit }, &[0.0]));
            }
        }
    }
    laid_out.coefficients = first..laid_out.parameters.len();
    Ok(())
}
