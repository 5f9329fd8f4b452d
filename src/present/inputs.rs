//! Sliders for a model whose parameters are typed in.

use super::control::{Control, Track};
use super::words;
use crate::model::ParameterInput;
use crate::model::Scale;
use crate::study::Path;

/// `path` leads to the map of typed values.
pub fn sliders(inputs: &[ParameterInput], path: &Path) -> Vec<Control> {
    let slider = |input: &ParameterInput| {
        let label = format!("{} ({})", words::capitalised(&input.meaning), input.name);
        Control::slider(label, path.join(&input.name), input.value, track(input))
    };
    inputs.iter().map(slider).collect()
}

pub fn track(&ParameterInput { example, scale, bounds: (lower, upper), .. }: &ParameterInput) -> Track {
    match scale {
        Scale::Share => Track::linear(lower.max(0.0), upper.min(1.0)).percent(),
        Scale::Log { .. } | Scale::LogFactor if example > 0.0 => Track::log(example / 20.0, example * 20.0),
        _ => {
            let reach = if example == 0.0 { 2.0 } else { 1.5 * example.abs() };
            Track::linear(
                lower.max(example - reach).max(if lower > 0.0 { 0.2_f64.min(example / 2.0) } else { lower }),
                upper.min(example + reach),
            )
        }
    }
}
