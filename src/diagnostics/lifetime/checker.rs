//! The tests that suit one law fitted to exact times of parts watched from new, and the simulated tables behind their p-values.

use serde::Serialize;

use super::any_law;
use super::battery::{Battery, FEWEST_FAILURES, Null};
use super::exponential::weibull_ratio_test;
use super::test::Test;
use crate::error::{Result, require};
use crate::inference::Fit;
use crate::model::lifetime::{Censoring, Distribution, Law, LifeLikelihood, Rounding, Scheme, Tally};
use crate::numeric::Random;
use crate::records::Lifetimes;

/// Where a p-value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Calibration {
    /// Simulation of a null law that is the same for all values of the parameters.
    Exact,
    /// Simulation at the fitted values.
    Bootstrap,
    /// The limit for many failures.
    ChiSquare,
}

pub struct Checker<'a> {
    law: Law,
    fit: &'a Fit,
    battery: Option<Battery>,
    /// Whether the tests that suit any law are among them.
    has_general_tests: bool,
    /// The tests on which a verdict rests, chosen beforehand: the first of them that is defined.
    pub leads: &'static [&'static str],
    scheme: Scheme,
    source: Distribution,
    /// How the simulated failure times are rounded, when the table's own are tied.
    pub rounding: Option<Rounding>,
    /// In the order of [`Self::tests`].
    pub observed: Vec<f64>,
}

impl<'a> Checker<'a> {
    /// The exact tests are of the whole family of laws, so they do not apply to a constrained fit.
    pub fn new(law: Law, fit: &'a Fit, is_constrained: bool, lifetimes: &Lifetimes) -> Result<Self> {
        let tally = Tally::of(lifetimes);
        require!(
            tally.censoring.is_plain(),
            "these tests need exact failure times of parts watched from new"
        );
        require!(
            is_testable(&tally),
            "a test of fit needs {FEWEST_FAILURES} failures or more, at two different times or more"
        );
        let null = Null::of(law).filter(|_| !is_constrained && tally.censoring != Censoring::Scattered);
        let battery =
            null.map(|null| Battery::new(null, tally.parts, tally.failures as usize)).transpose()?;
        let rounded =
            (tally.failure_times < tally.failures).then(|| fit_rounded(law, fit, lifetimes)).flatten();
        let rounding = rounded.as_ref().map(|&(rounding, _)| rounding);
        let leads: &[&str] = match &battery {
            Some(battery) => battery.leads(),
            // The time on test is blind to the level of the hazard, which only a constraint can put wrong.
            None if is_constrained || tally.censoring == Censoring::None => &["bootstrap-ad"],
            None => &["bootstrap-ttt", "bootstrap-ad"],
        };
        let mut checker = Self {
            leads,
            law,
            fit,
            has_general_tests: battery.is_none() || tally.censoring != Censoring::None,
            battery,
            scheme: Scheme::like(lifetimes).rounded(rounding),
            source: law.at(rounded.as_ref().map_or(&fit.values, |(_, values)| values))?,
            rounding,
            observed: Vec::new(),
        };
        checker.observed = checker.statistics(lifetimes, || Some(fit.values.clone()));
        Ok(checker)
    }

    pub fn tests(&self) -> Vec<(Test, Calibration)> {
        let calibration = if self.rounding.is_some() { Calibration::Bootstrap } else { Calibration::Exact };
        let battery = self.battery.iter().flat_map(Battery::tests).map(|test| (test.clone(), calibration));
        let general = any_law::tests().filter(|_| self.has_general_tests);
        battery.chain(general.map(|test| (test, Calibration::Bootstrap))).collect()
    }

    /// The one test of the exponential law that needs no simulation, whatever the censoring.
    pub fn ratio_test() -> (Test, Calibration) {
        (weibull_ratio_test(), Calibration::ChiSquare)
    }

    pub fn has_battery(&self) -> bool {
        self.battery.is_some()
    }

    /// The statistics of a table drawn from the fit, censored and rounded like the real one; none if that
    /// table could not have been tested.
    pub fn draw(&self, random: &mut Random) -> Vec<f64> {
        let table = self.scheme.simulate(&self.source, random).filter(|table| is_testable(&Tally::of(table)));
        let refit = |table| Some(self.fit.refit(&LifeLikelihood::new(self.law, table))?.0);
        table.as_ref().map(|table| self.statistics(table, || refit(table))).unwrap_or_default()
    }

    fn statistics(&self, table: &Lifetimes, fitted: impl FnOnce() -> Option<Vec<f64>>) -> Vec<f64> {
        let mut statistics = Vec::new();
        if let Some(battery) = &self.battery {
            let failed = table.observations().iter().filter(|row| row.has_failed());
            let times = failed.flat_map(|row| std::iter::repeat_n(row.lower, row.count as usize));
            statistics = battery.statistics(&times.collect::<Vec<_>>());
        }
        if self.has_general_tests {
            let distribution = fitted().and_then(|values| self.law.at(&values).ok());
            statistics
                .extend(distribution.map_or([f64::NAN; 4], |fitted| any_law::statistics(&fitted, table)));
        }
        statistics
    }
}

fn is_testable(tally: &Tally) -> bool {
    tally.failures >= FEWEST_FAILURES as u64 && tally.failure_times >= 2
}

/// The rounding of the table, and the working values fitted with it taken into account: the usual fit is
/// biased by coarse times. A table does not say which way it was rounded, so the likelier way is taken.
fn fit_rounded(law: Law, fit: &Fit, lifetimes: &Lifetimes) -> Option<(Rounding, Vec<f64>)> {
    let step = Rounding::step_of(lifetimes)?;
    let fits = [true, false].map(|is_upward| {
        let rounding = Rounding { step, is_upward };
        let refitted = fit.refit(&LifeLikelihood::new(law, lifetimes).rounded(rounding));
        (rounding, refitted.unwrap_or_else(|| (fit.values.clone(), f64::NEG_INFINITY)))
    });
    let (rounding, (values, _)) = fits.into_iter().max_by(|(_, a), (_, b)| a.1.total_cmp(&b.1))?;
    Some((rounding, values))
}
