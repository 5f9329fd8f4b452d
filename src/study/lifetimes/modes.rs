//! What each way of failing does, and what removing it would bring.

use super::FitLaw;
use crate::diagnostics::lifetime::Figure;
use crate::error::Result;
use crate::inference::Interval;
use crate::model::lifetime::Level;
use crate::study::{Fitted, Request, Study};

#[derive(Debug)]
pub struct WeighModes(pub FitLaw);

/// Intervals are by the delta method.
pub struct ModeEffect {
    pub mode: Level,
    /// Of its shape among the parameters, if the law has one.
    pub shape: Option<usize>,
    /// If it acted alone.
    pub characteristic_life: Interval,
    /// None if it is the only mode.
    pub without: Option<Without>,
}

/// The part's life with one mode removed, and the others as they are.
#[derive(Clone, Copy)]
pub struct Without {
    pub b10: Interval,
    pub median: Interval,
}

impl Request for WeighModes {
    /// The one whose removal lengthens B10 most comes first.
    type Answer = Vec<ModeEffect>;

    fn compute(&self, study: &Study) -> Result<Vec<ModeEffect>> {
        let Fitted { specification, fit, .. } = &*study.answer(&self.0)?;
        let figure = |figure: Figure, acts: &dyn Fn(usize) -> bool| {
            let at =
                |values: &[f64]| specification.of_modes(values, acts).map_or(f64::NAN, |law| figure.of(&law));
            fit.positive_intervals(|values| vec![at(values)])[0]
        };
        let effect = |(position, mode): (usize, &Level)| ModeEffect {
            mode: mode.clone(),
            shape: specification.components[position].shape,
            characteristic_life: figure(Figure::Characteristic, &|other| other == position),
            without: (specification.modes.len() > 1).then(|| Without {
                b10: figure(Figure::B10, &|other| other != position),
                median: figure(Figure::Quantile(0.5), &|other| other != position),
            }),
        };
        let mut effects: Vec<ModeEffect> = specification.modes.iter().enumerate().map(effect).collect();
        let gain = |effect: &ModeEffect| effect.without.map_or(0.0, |without| without.b10.estimate);
        effects.sort_by(|a, b| gain(b).total_cmp(&gain(a)));
        Ok(effects)
    }
}
