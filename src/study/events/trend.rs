//! The trend of failures, with no model.

use std::borrow::Cow;

use serde::Serialize;

use crate::diagnostics::mean_function::{MeanPoint, mean_at, mean_function};
use crate::diagnostics::slices::Slices;
use crate::diagnostics::trend::{TrendResult, TrendTest, slices, trend_tests};
use crate::error::Result;
use crate::inference::{Named, Warning, is_significant};
use crate::numeric::anderson_darling_tail;
use crate::records::{Maintenance, Unit};
use crate::study::{Doubt, Request, Study};

#[derive(Debug)]
pub struct TestTrend;

/// A test for which there are too few failures is absent.
#[derive(Serialize)]
pub struct Trend {
    pub fleet: Named<TrendResult>,
    pub units: Named<Named<TrendResult>>,
    #[serde(skip)]
    slices: Slices,
}

impl Request for TestTrend {
    type Answer = Trend;

    fn compute(&self, study: &Study) -> Result<Trend> {
        let mut units = Cow::from(study.events()?.units());
        if units.iter().any(|unit| !unit.pauses().is_empty()) {
            units = units.iter().map(Unit::without_pauses).collect();
        }
        let each = units.iter().map(|unit| (unit.name(), trend_tests(std::slice::from_ref(unit))));
        Ok(Trend { fleet: trend_tests(&units), units: each.collect(), slices: slices(&units) })
    }
}

/// Whether failures come faster over time, with the p-value behind that.
#[derive(Clone, Copy, PartialEq)]
pub enum TrendVerdict {
    TooFewFailures,
    Worsening(f64),
    Improving(f64),
    DipAndRise(f64),
    NoneShown(f64),
}

/// What the other tests add to the verdict.
pub enum TrendRemark {
    /// Laplace's test shows a trend with this p-value, but counts vary this many times as much as it assumes.
    Overruled {
        p_value: f64,
        dispersion: f64,
    },
    CrowdedEnds,
    Unconfirmed,
    RateNotConstant,
    MayWearBetween,
}

pub struct TrendFinding {
    pub verdict: TrendVerdict,
    pub remarks: Vec<TrendRemark>,
    pub doubts: Vec<Doubt>,
}

impl TrendFinding {
    pub fn new(study: &Study) -> Result<Self> {
        const FEW_FAILURES: usize = 15;
        let (log, trend) = (study.events()?, study.answer(&TestTrend)?);
        let result = |test: TrendTest| trend.fleet.get(test.name());
        let shows = |test: TrendTest| result(test).is_some_and(|result| is_significant(result.p_value));
        let (mut remarks, mut doubts) = (Vec::new(), Vec::new());
        let Some(laplace) = result(TrendTest::Laplace) else {
            return Ok(Self { verdict: TrendVerdict::TooFewFailures, remarks, doubts });
        };
        let (crowding, p_value) = (trend.crowding(), trend.slices.p_value(laplace.statistic));
        let (has_trend, dispersion) = (is_significant(p_value), trend.slices.dispersion());
        let verdict = match crowding {
            _ if has_trend && laplace.direction > 0.0 => TrendVerdict::Worsening(p_value),
            _ if has_trend => TrendVerdict::Improving(p_value),
            Some(p_value) => TrendVerdict::DipAndRise(p_value),
            None => TrendVerdict::NoneShown(p_value),
        };
        if !log.knows_ages() {
            doubts.push(Doubt::TrendAlongCalendar);
        } else if crowding.is_some() {
            remarks.push(TrendRemark::CrowdedEnds);
        }
        let is_uneven = result(TrendTest::AndersonDarling)
            .is_some_and(|test| is_significant(anderson_darling_tail(test.statistic / dispersion.max(1.0))));
        if has_trend {
            let is_confirmed = shows(TrendTest::LewisRobinson) || shows(TrendTest::Mann);
            remarks.extend(
                result(TrendTest::LewisRobinson).filter(|_| !is_confirmed).map(|_| TrendRemark::Unconfirmed),
            );
        } else if shows(TrendTest::Laplace) {
            remarks.push(TrendRemark::Overruled { p_value: laplace.p_value, dispersion });
        } else if is_uneven {
            remarks.push(TrendRemark::RateNotConstant);
        } else if crowding.is_none() {
            remarks.push(TrendRemark::MayWearBetween);
        }
        let failures = log.count(Maintenance::Cm);
        doubts.extend((failures < FEW_FAILURES).then_some(Doubt::FewForTrend { failures }));
        Ok(Self { verdict, remarks, doubts })
    }
}

impl Trend {
    /// The p-value of an excess of failures at each end of life over mid-life, if it is significant at both.
    pub(super) fn crowding(&self) -> Option<f64> {
        self.slices.excess_at_both_ends().filter(|&p_value| is_significant(p_value))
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
    pub warnings: Vec<Warning>,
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
            warnings: warnings.into_iter().flatten().map(Warning::from).collect(),
        })
    }
}
