//! The trend of failures, with no model.

use std::borrow::Cow;

use serde::Serialize;

use crate::diagnostics::mean_function::{MeanPoint, mean_at, mean_function};
use crate::diagnostics::trend::{TrendResult, trend_tests};
use crate::error::Result;
use crate::inference::Named;
use crate::records::Unit;
use crate::study::{Request, Study};

#[derive(Debug)]
pub struct TestTrend;

/// A test for which there are too few failures is absent.
#[derive(Serialize)]
pub struct Trend {
    pub fleet: Named<TrendResult>,
    pub units: Named<Named<TrendResult>>,
}

impl Request for TestTrend {
    type Answer = Trend;

    fn compute(&self, study: &Study) -> Result<Trend> {
        let mut units = Cow::from(study.events()?.units());
        if units.iter().any(|unit| !unit.pauses().is_empty()) {
            units = units.iter().map(Unit::without_pauses).collect();
        }
        let each = units.iter().map(|unit| (unit.name(), trend_tests(std::slice::from_ref(unit))));
        Ok(Trend { fleet: trend_tests(&units), units: each.collect() })
    }
}

#[derive(Debug)]
pub struct MeanFunction;

impl Request for MeanFunction {
    type Answer = Vec<MeanPoint>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        Ok(mean_function(study.events()?.units()))
    }
}

/// The mean function at one age.
#[derive(Debug)]
pub struct MeanAt(pub f64);

#[derive(Serialize)]
pub struct Mean {
    #[serde(flatten)]
    pub point: MeanPoint,
    pub warnings: Vec<String>,
}

impl Request for MeanAt {
    type Answer = Mean;

    fn compute(&self, study: &Study) -> Result<Mean> {
        let log = study.events()?;
        let warnings = [
            (self.0 > log.span()).then(|| {
                format!("no unit was watched beyond {}, so this is the mean up to there", log.span())
            }),
            (log.units().len() == 1).then(|| "one unit gives no measure of the spread between units".into()),
        ];
        Ok(Mean {
            point: mean_at(&study.answer(&MeanFunction)?, self.0),
            warnings: warnings.into_iter().flatten().collect(),
        })
    }
}
