//! A model's parameters, laid out block by block so that no piece of the model counts positions.

use std::ops::Range;

use super::{Parameter, Scale};

/// The piece of a model that some parameters belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Hazard,
    /// Of CM and PM, in the wear period and in the early one.
    Efficiencies,
    /// Of the covariates.
    Coefficients,
    UnlikeUnits,
    Repeats,
    Calendar,
    /// Between the times of a PM and of a failure.
    Dependence,
    Drift,
}

/// Where each block is in a list of parameters.
#[derive(Clone, Debug, Default)]
pub struct Blocks {
    ranges: Vec<(Block, Range<usize>)>,
    examples: Vec<f64>,
}

impl Blocks {
    /// Appends a block to the parameters, and returns where it is.
    pub fn push(
        &mut self,
        parameters: &mut Vec<Parameter>,
        block: Block,
        declared: impl IntoIterator<Item = Declared>,
    ) -> Range<usize> {
        let start = parameters.len();
        for Declared { mut parameter, example } in declared {
            let weights = parameter.multiplier.iter_mut().flat_map(|multiplier| &mut multiplier.weights);
            for (position, _) in parameter.centred_on.iter_mut().chain(weights) {
                *position += start;
            }
            self.examples.push(parameter.held.unwrap_or(example));
            parameters.push(parameter);
        }
        self.ranges.push((block, start..parameters.len()));
        start..parameters.len()
    }

    /// Among the parameters, and among their values. Empty if the model has no such block.
    pub fn range(&self, block: Block) -> Range<usize> {
        self.ranges.iter().find(|(known, _)| *known == block).map_or(0..0, |(_, range)| range.clone())
    }

    /// A working value for each parameter.
    pub fn examples(&self) -> &[f64] {
        &self.examples
    }
}

/// A parameter, with a working value for examples. It refers to others by their position in its own block.
pub struct Declared {
    pub parameter: Parameter,
    pub example: f64,
}

impl Declared {
    pub fn share(name: &str, meaning: &str, starts: &[f64], example: f64) -> Self {
        Self { parameter: Parameter::new(name, meaning, Scale::Share, starts), example }
    }

    pub fn positive(name: &str, meaning: &str, start: f64, example: f64) -> Self {
        Self { parameter: Parameter::positive(name, meaning, start, &[1.0]), example }
    }

    pub fn linear(name: &str, meaning: &str, start: f64, example: f64) -> Self {
        Self { parameter: Parameter::new(name, meaning, Scale::Linear { unit: 1.0 }, &[start]), example }
    }

    pub fn bounds(self, lower: f64, upper: f64) -> Self {
        Self { parameter: self.parameter.bounds(lower, upper), ..self }
    }

    pub fn limits(self, lower: f64, upper: f64) -> Self {
        Self { parameter: self.parameter.bounds(lower, upper).limits(lower, upper), ..self }
    }

    /// Set by the user and never estimated; until then, at its start.
    pub fn held(mut self) -> Self {
        self.parameter.held = self.parameter.starts.first().copied();
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_refers_to_its_own_parameters_wherever_it_is() {
        let plain = |name| Declared::linear(name, "", 0.0, 1.0);
        let centred = Declared { parameter: plain("b").parameter.centring_on(1, 3.0), example: 2.0 };
        let (mut blocks, mut parameters) = (Blocks::default(), Vec::new());
        blocks.push(&mut parameters, Block::Hazard, [plain("a")]);
        blocks.push(&mut parameters, Block::Drift, [centred, plain("c").held()]);
        assert_eq!((blocks.range(Block::Drift), blocks.range(Block::Coefficients).len()), (1..3, 0));
        assert_eq!(parameters[1].centred_on, [(2, 3.0)]);
        assert_eq!(blocks.examples(), [1.0, 2.0, 0.0]);
    }
}
