//! The tests of a law whose null laws do not depend on its parameters, so that simulation makes them exact.

use super::exponential;
use super::spacings::Spacings;
use super::test::Test;
use super::weibull::WeibullTests;
use crate::error::{Result, require};
use crate::model::lifetime::Law;
use crate::numeric::Random;

pub(super) const FEWEST_FAILURES: usize = 3;

/// The law under test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Null {
    Exponential,
    Weibull,
}

impl Null {
    pub fn of(law: Law) -> Option<Self> {
        match law {
            Law::EXPONENTIAL => Some(Self::Exponential),
            Law::WEIBULL => Some(Self::Weibull),
            _ => None,
        }
    }
}

enum TestSet {
    Exponential,
    StoppedExponential,
    Weibull(Box<WeibullTests>),
    StoppedWeibull(Spacings),
}

/// For samples of one size: complete, or stopped at one failure.
pub struct Battery {
    set: TestSet,
    parts: f64,
    failures: usize,
    tests: Vec<Test>,
}

impl Battery {
    pub fn complete(null: Null, size: usize) -> Result<Self> {
        Self::new(null, size as u64, size)
    }

    /// For the first `failures` failures among `parts` parts.
    pub fn new(null: Null, parts: u64, failures: usize) -> Result<Self> {
        require!(failures >= FEWEST_FAILURES, "a test of fit needs {FEWEST_FAILURES} failures or more");
        require!(parts >= failures as u64, "{parts} parts cannot have {failures} failures");
        let (set, tests) = match (null, parts == failures as u64) {
            (Null::Exponential, true) => (
                TestSet::Exponential,
                exponential::complete_tests().chain(exponential::stopped_tests()).collect(),
            ),
            (Null::Exponential, false) => (TestSet::StoppedExponential, exponential::stopped_tests().into()),
            (Null::Weibull, true) => {
                (TestSet::Weibull(Box::new(WeibullTests::new(failures))), WeibullTests::tests())
            }
            (Null::Weibull, false) => {
                (TestSet::StoppedWeibull(Spacings::new(parts as f64, failures)), Spacings::tests().into())
            }
        };
        Ok(Self { set, parts: parts as f64, failures, tests })
    }

    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// The tests on which a verdict rests, chosen beforehand: the first of them that is defined.
    pub fn leads(&self) -> &'static [&'static str] {
        match self.set {
            TestSet::Exponential | TestSet::Weibull(_) => &["ad"],
            TestSet::StoppedExponential => &["gini"],
            TestSet::StoppedWeibull(_) => &["los", "ts"],
        }
    }

    /// Of the failure times in rising order, as [`Self::tests`] lists them. A statistic that is not defined
    /// is not finite; none is for a sample of another size, or with a single time.
    pub fn statistics(&self, times: &[f64]) -> Vec<f64> {
        let is_usable = times.len() == self.failures
            && (f64::MIN_POSITIVE..times[self.failures - 1]).contains(&times[0])
            && times[self.failures - 1].is_finite();
        if !is_usable {
            return vec![f64::NAN; self.tests.len()];
        }
        let logs = || times.iter().map(|time| time.ln()).collect::<Vec<_>>();
        match &self.set {
            TestSet::Exponential => exponential::complete_statistics(times)
                .chain(exponential::stopped_statistics(times, self.parts))
                .collect(),
            TestSet::StoppedExponential => exponential::stopped_statistics(times, self.parts).into(),
            TestSet::Weibull(tests) => tests.statistics(&logs()),
            TestSet::StoppedWeibull(spacings) => spacings.statistics(&logs()).into(),
        }
    }

    /// The statistics of one sample under the null: the first failures among unit exponential lives.
    pub fn null_draw(&self, random: &mut Random) -> Vec<f64> {
        let mut time = 0.0;
        let next = |failed: usize| {
            time += random.exponential() / (self.parts - failed as f64);
            time
        };
        self.statistics(&(0..self.failures).map(next).collect::<Vec<_>>())
    }
}
