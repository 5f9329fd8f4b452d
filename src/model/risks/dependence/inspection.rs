//! PM at the first periodic inspection after a warning (Dijoux 2008, 1.5.7). Inspections are counted from
//! the last maintenance. The warning comes at Z/δ, at Z − d, or an exponential time of mean d before Z.

use super::{About, Declared, Dependence, JointLaw, Latent, Setup, Times, USUAL};
use crate::error::{Result, refusal};
use crate::model::Parameter;
use crate::model::effect::gaps;
use crate::model::risks::RiskModel;
use crate::model::risks::risk::{Risk, later};
use crate::numeric::{Random, Real};
use crate::records::{Maintenance, Unit};

/// A time within this share of an interval of an inspection is on it.
const TOLERANCE: f64 = 1e-6;

/// Positions among the parameters of a model with regular inspections.
pub const INTERVAL: usize = 0;
pub const WARNING: usize = 1;

pub const PWCI: About = About {
    name: "pwci",
    title: "Proportional warning, regular inspections (PWCI)",
    assumes: "A warning shows from a share of the time to failure on, and regular inspections act on it.",
    topics: &["drift"],
    parameters: |setup| vec![interval(setup), warning_ratio()],
    ..USUAL
};

pub const RWCI: About = About {
    name: "rwci",
    title: "Random warning, regular inspections (RWCI)",
    assumes: "A warning shows for a random time before the failure, and regular inspections act on it.",
    parameters: |setup| vec![interval(setup), lead(setup, "mean time from warning to failure")],
    ..PWCI
};

pub const CWCI: About = About {
    name: "cwci",
    title: "Constant warning, regular inspections (CWCI)",
    assumes: "A warning shows for a fixed time before the failure, and regular inspections act on it.",
    parameters: |setup| vec![interval(setup), lead(setup, "time from warning to failure")],
    ..PWCI
};

fn interval(setup: &Setup) -> Declared {
    Declared::positive("interval", "time between inspections", setup.wait(), setup.wait()).held()
}

fn lead(setup: &Setup, meaning: &str) -> Declared {
    Declared::positive("lead", meaning, 0.3 * setup.wait(), 0.5 * setup.wait())
}

pub(super) fn warning_ratio() -> Declared {
    Declared::positive("delta", "time to failure over time to warning", 2.0, 1.25).limits(1.0, f64::INFINITY)
}

/// The time of the last inspection before a failure at this time, or 0.
fn inspection_before(interval: f64, time: f64) -> f64 {
    ((time / interval - TOLERANCE).ceil() - 1.0).max(0.0) * interval
}

/// The time of the last inspection up to and including this time, or 0.
fn inspection_by(interval: f64, time: f64) -> f64 {
    (time / interval + TOLERANCE).floor() * interval
}

pub fn wait_for_inspection(interval: f64, elapsed: f64) -> f64 {
    inspection_by(interval, elapsed) + interval - elapsed
}

fn is_on_lattice(interval: f64, time: f64) -> bool {
    let count = time / interval;
    count > 0.5 && (count - count.round()).abs() <= TOLERANCE
}

/// Each time from a maintenance to a PM that follows it, with its unit.
fn pm_waits(units: &[Unit]) -> impl Iterator<Item = (&Unit, f64)> {
    units.iter().flat_map(|unit| {
        gaps(unit).filter(|gap| gap.closed_by == Some(Maintenance::Pm)).map(move |gap| (unit, gap.to))
    })
}

/// The longest interval that puts every PM on an inspection, or else the shortest wait for a PM.
pub fn likely_interval(units: &[Unit]) -> Option<f64> {
    let shortest = pm_waits(units).map(|(_, wait)| wait).filter(|&wait| wait > 0.0).min_by(f64::total_cmp)?;
    let mut candidates = (1..=12).map(|parts| shortest / f64::from(parts));
    candidates.find(|&interval| require_on_lattice(interval, units).is_ok()).or(Some(shortest))
}

pub fn require_on_lattice(interval: f64, units: &[Unit]) -> Result<()> {
    pm_waits(units).find(|&(_, wait)| !is_on_lattice(interval, wait)).map_or(Ok(()), |(unit, wait)| {
        // Single precision hides the rounding in a difference of two times.
        let (interval, wait) = (interval as f32, wait as f32);
        Err(refusal!(
            "this model has PM only at inspections, every {interval} after a maintenance, but unit {} has a PM \
             {wait} after one; hold the interval at its true value, or use risks=pwri",
            unit.name()
        ))
    })
}

/// A failure rules out every warning so early that the inspection before would have seen it. The
/// likelihood drops to 0 there, so the search must know that edge as a bound.
pub fn narrow(dependence: Dependence, warning: &mut Parameter, interval: f64, units: &[Unit]) {
    let failures = units.iter().flat_map(gaps).filter(|gap| gap.is_failure());
    let edges =
        failures.map(|gap| (gap.to, inspection_before(interval, gap.to))).filter(|(_, last)| *last > 0.0);
    let edge = match dependence {
        Dependence::Pwci => edges.map(|(time, last)| time / last).fold(warning.bounds.1, f64::min),
        Dependence::Cwci => edges.map(|(time, last)| time - last).fold(warning.bounds.1, f64::min),
        _ => return,
    };
    if edge.is_finite() {
        // Rounded down to seven digits, since a warning quotes it.
        let scale = 10_f64.powf(6.0 - edge.log10().floor());
        warning.bounds.1 = (edge * scale).floor() / scale;
    }
}

pub struct Inspected<R> {
    dependence: Dependence,
    interval: f64,
    /// δ or d.
    warning: R,
}

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<Inspected<R>> {
    let interval = values[0].value();
    (interval > 0.0).then_some(Inspected { dependence: model.dependence, interval, warning: values[1] })
}

impl<R: Real> Inspected<R> {
    /// The earliest failure whose warning an inspection at this time does not see; `None` for RWCI.
    fn first_unseen(&self, inspection: f64) -> Option<R> {
        match self.dependence {
            _ if inspection <= 0.0 => Some(R::from(0.0)),
            Dependence::Pwci => Some(self.warning * inspection),
            Dependence::Cwci => Some(self.warning + inspection),
            _ => None,
        }
    }

    /// For RWCI, ln P(Z > failure, and the warning shows at `inspection`).
    fn log_warned(&self, risk: &Risk<R>, inspection: f64, failure: R) -> R {
        let end = R::from(failure.value() + 35.0 * self.warning.value());
        risk.log_tilted(failure, end, -self.warning.recip()) - (failure - inspection) / self.warning
    }
}

/// ln(eᵃ − eᵇ), or −∞.
fn log_difference<R: Real>(a: R, b: R) -> R {
    match a.value() - b.value() {
        40.0.. => a,
        lead if lead > 0.0 => a + (-(b - a).exp_m1()).ln(),
        _ => f64::NEG_INFINITY.into(),
    }
}

impl<R: Real> JointLaw<R> for Inspected<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let last = inspection_by(self.interval, pm.value());
        match self.first_unseen(last) {
            Some(first) => -risk.cumulative(later(failure, first)),
            None => log_difference(-risk.cumulative(failure), self.log_warned(risk, last, failure)),
        }
    }

    /// For a PM, the chance that this inspection is the first to see the warning of a failure still to come.
    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        let (impossible, last) = (R::from(f64::NEG_INFINITY), inspection_before(self.interval, time.value()));
        let log_unseen = |since: R| (-(-since / self.warning).exp_m1()).ln();
        if kind == Maintenance::Cm {
            return risk.log_density(time)
                + match self.first_unseen(last) {
                    Some(first) if first.value() <= time.value() * (1.0 + 1e-12) => R::from(0.0),
                    Some(_) => impossible,
                    None => log_unseen(time - last),
                };
        }
        if !is_on_lattice(self.interval, time.value()) {
            return impossible;
        }
        match (self.first_unseen(last), self.first_unseen(time.value())) {
            (Some(from), Some(to)) => {
                log_difference(-risk.cumulative(later(time, from)), -risk.cumulative(to))
            }
            (Some(_), None) => self.log_warned(risk, time.value(), time),
            (None, _) => self.log_warned(risk, time.value(), time) + log_unseen(time - last),
        }
    }
}

impl Latent for Inspected<f64> {
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let failure = risk.draw_after(past, random);
        let warning = match self.dependence {
            Dependence::Pwci => failure / self.warning,
            Dependence::Cwci => failure - self.warning,
            _ => failure - self.warning * random.exponential(),
        };
        let pm = ((warning.max(0.0) / self.interval).floor() + 1.0) * self.interval;
        // An inspection at the very time that watching begins is past, as it is in the likelihood.
        Times { pm: if pm > past { pm } else { f64::NEG_INFINITY }, failure }
    }
}
