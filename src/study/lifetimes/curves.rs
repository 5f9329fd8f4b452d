//! What the charts of lifetimes are drawn from: the table as it stands, and a fitted law over its ages.

use super::FitLaw;
use super::basis::{LawInUse, survival};
use crate::diagnostics::lifetime::{SurvivalStep, survival_curve};
use crate::error::Result;
use crate::inference::Interval;
use crate::model::lifetime::Tally;
use crate::numeric::{grid, log_grid, sorted};
use crate::study::{Request, Study};

#[derive(Debug)]
pub struct Observe;

pub struct Observed {
    pub tally: Tally,
    pub kaplan_meier: Vec<SurvivalStep>,
}

impl Request for Observe {
    type Answer = Observed;

    fn compute(&self, study: &Study) -> Result<Observed> {
        let lifetimes = study.lifetimes()?;
        Ok(Observed { tally: Tally::of(lifetimes), kaplan_meier: survival_curve(lifetimes) })
    }
}

#[derive(Debug)]
pub struct TraceCurves(pub FitLaw);

/// Each with its pointwise 95% band, by the delta method.
pub struct Curves {
    /// Over the ages of the failures, evenly in their logarithm.
    pub cumulative_hazard: Vec<(f64, Interval)>,
    /// From new to the greatest age watched.
    pub survival: Vec<(f64, Interval)>,
    pub hazard: Vec<(f64, Interval)>,
}

impl Request for TraceCurves {
    type Answer = Curves;

    fn compute(&self, study: &Study) -> Result<Curves> {
        let (basis, observed) = (LawInUse::new(study, &self.0)?, study.answer(&Observe)?);
        let oldest = observed.tally.ages.1;
        let first = observed.kaplan_meier.first().map_or(oldest, |step| step.time);
        let margin = (oldest / first).powf(0.05).clamp(1.02, 2.0);
        let margin = if first == oldest { 2.0 } else { margin };
        let plotted: Vec<f64> = log_grid(first / margin, oldest * margin, 60).collect();
        // Lives that are nearly all alike would fall between two evenly spaced ages.
        let among_failures = plotted.iter().copied().filter(|age| (0.01 * oldest..oldest).contains(age));
        let ages = sorted(grid(0.0, oldest, 101).skip(1).chain(among_failures));
        let trace = |ages: &[f64], quantity: fn(&_, f64) -> f64| -> Result<Vec<(f64, Interval)>> {
            let intervals = basis.intervals(|law| ages.iter().map(|&age| quantity(law, age)).collect())?;
            Ok(ages.iter().copied().zip(intervals).filter(|(_, at)| at.estimate.is_finite()).collect())
        };
        let cumulative = |ages| trace(ages, |law, age| law.cumulative_hazard(age));
        let surviving = cumulative(&ages)?.into_iter().map(|(age, hazard)| (age, survival(hazard)));
        Ok(Curves {
            cumulative_hazard: cumulative(&plotted)?,
            survival: [(0.0, Interval::exact(1.0))].into_iter().chain(surviving).collect(),
            hazard: trace(&ages, |law, age| law.hazard(age))?,
        })
    }
}
