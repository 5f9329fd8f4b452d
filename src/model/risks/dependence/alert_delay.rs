//! Y = g(Z) + ε, with an exponential delay ε of rate μ (Dijoux 2008, 3.1, 3.51 and 4.116). The virtual age
//! acts on Z alone (4.134). The wait for the next of Poisson inspections is such a delay, which gives PWRI.

use super::{About, Declared, Dependence, JointLaw, Latent, PhiShape, Setup, Times, USUAL};
use crate::model::Parameter;
use crate::model::risks::RiskModel;
use crate::model::risks::history::{History, power};
use crate::model::risks::risk::{Risk, later, log_sum};
use crate::model::risks::rules::{AlertFunction, DelayRule, Rules, WarningRule};
use crate::numeric::{Random, Real};
use crate::records::Maintenance;

/// The likelihood can rise all the way to p = 1, with μ growing as 1/(1 − p). The search stops here.
const HIGHEST_SHARE: f64 = 0.99995;

pub const ABOUT: About = About {
    name: "alert-delay",
    title: "Alert, then delay",
    assumes: "The unit gives an alert before it fails, and a PM follows after a delay unless the failure comes first.",
    phi: Some(PhiShape::Increasing),
    topics: &["alert", "warning", "delay", "drift"],
    parameters,
    ..USUAL
};

pub const PWRI: About = About {
    name: "pwri",
    title: "Proportional warning, random inspections (PWRI)",
    assumes: "A warning shows from a share of the time to failure on, and inspections at random times act on it.",
    topics: &["drift"],
    parameters: |setup| {
        vec![
            Declared::positive("interval", "mean time between inspections", 0.3 * setup.wait(), 60.0),
            super::inspection::warning_ratio().bounds(1.0 / HIGHEST_SHARE, 1e4),
        ]
    },
    ..ABOUT
};

/// The position among the dependence's parameters of the one that runs along that ridge, and where it ends.
pub fn ridge_end(model: &RiskModel) -> Option<(usize, f64)> {
    match model.dependence {
        Dependence::AlertDelay if model.rules.alert != AlertFunction::Lead => Some((0, HIGHEST_SHARE)),
        Dependence::Pwri => Some((1, 1.0 / HIGHEST_SHARE)),
        _ => None,
    }
}

fn parameters(setup: &Setup) -> Vec<Declared> {
    let Rules { alert, warning, delay, .. } = setup.model.rules;
    let share = |name, meaning, starts: &[f64], example| {
        Declared::share(name, meaning, starts, example).bounds(0.0, HIGHEST_SHARE)
    };
    let bend = |meaning| Declared::positive("alert_time", meaning, setup.wait(), setup.wait()).held();
    let mut list = vec![
        match alert {
            AlertFunction::Lead => {
                let parameter = Parameter::positive(
                    "lead",
                    "time from alert to failure",
                    0.5 * setup.wait(),
                    &[1.0, 2.0, 0.5],
                );
                Declared { parameter, example: 80.0 }
            }
            _ => share("p", "share of the time to failure at which the alert comes", &[0.5, 0.1], 0.5),
        },
        Declared::positive("mu", "rate at which an alert is acted on", 2.0 * setup.pms.rate, 0.015),
    ];
    list.extend(match warning {
        WarningRule::Constant => None,
        WarningRule::Share => {
            Some(share("p_min", "the alert's share after nothing but failures", &[0.4], 0.2))
        }
        WarningRule::Run => {
            Some(Declared::share("delta", "factor on p for each failure in a row", &[0.8], 0.6))
        }
    });
    if matches!(delay, DelayRule::SharePower | DelayRule::RunPower) {
        list.push(Declared::positive("urgency", "factor by which failures speed up the crew", 1.0, 1.8));
    }
    match alert {
        AlertFunction::Proportional | AlertFunction::Lead => {}
        AlertFunction::Threshold => list.push(bend("time by which the alert always comes")),
        AlertFunction::TwoSlope => list.extend([
            bend("time of the alert at which its share changes"),
            share("p_late", "the alert's share of the time beyond that", &[0.5], 0.2),
        ]),
    }
    list
}

pub struct AlertDelay<R> {
    rules: Rules,
    /// p, or the lead.
    first: R,
    mu: R,
    /// The parameters of the rules; 0 where a rule has none.
    warning: R,
    urgency: R,
    alert_time: R,
    late_share: R,
}

pub fn bind<R: Real>(model: &RiskModel, values: &[R]) -> Option<AlertDelay<R>> {
    let rules = model.rules;
    let is_pwri = model.dependence == Dependence::Pwri;
    let (first, mu) = if is_pwri { (values[1].recip(), values[0].recip()) } else { (values[0], values[1]) };
    let mut rest = values[2..].iter().copied();
    let mut next = |is_listed: bool| is_listed.then(|| rest.next()).flatten().unwrap_or(R::from(0.0));
    Some(AlertDelay {
        rules,
        first,
        mu,
        warning: next(rules.warning != WarningRule::Constant),
        urgency: next(matches!(rules.delay, DelayRule::SharePower | DelayRule::RunPower)),
        alert_time: next(true),
        late_share: next(true),
    })
}

/// The alert function: g(z) = `slope`·z up to its corner, if it has one, and linear again beyond.
struct Alert<R> {
    slope: R,
    corner: Option<Line<R>>,
}

/// g(z) = level + slope·(z − start).
#[derive(Clone, Copy)]
struct Line<R> {
    start: R,
    level: R,
    slope: R,
}

impl<R: Real> Alert<R> {
    /// The corner is rounded over a thousandth of its time, so that the likelihood has no kink to stop on.
    fn time(&self, failure: R) -> R {
        let early = self.slope * failure;
        let Some(corner) = self.corner else { return early };
        let (beyond, width) = (failure - corner.start, corner.start * 1e-3);
        match beyond.value() / width.value() {
            ..-1.0 => early,
            ..1.0 => {
                early + (corner.slope - self.slope) * (beyond + width) * (beyond + width) / (width * 4.0)
            }
            _ => corner.level + corner.slope * beyond,
        }
    }
}

impl<R: Real> AlertDelay<R> {
    /// 3.58 to 3.61, with p by 4.120 to 4.122.
    fn alert(&self, history: &History) -> Alert<R> {
        let zero = R::from(0.0);
        let share = match self.rules.warning {
            WarningRule::Constant => self.first,
            WarningRule::Share => {
                self.first
                    + (self.warning - self.first) * (history.failures() / history.maintenances().max(1.0))
            }
            WarningRule::Run => self.first * power(self.warning, history.failures_in_a_row()),
        };
        match self.rules.alert {
            AlertFunction::Lead => Alert {
                slope: zero,
                corner: Some(Line { start: self.first, level: zero, slope: R::from(1.0) }),
            },
            AlertFunction::TwoSlope | AlertFunction::Threshold if share.value() > 0.0 => {
                let corner =
                    Line { start: self.alert_time / share, level: self.alert_time, slope: self.late_share };
                Alert { slope: share, corner: Some(corner) }
            }
            _ => Alert { slope: share, corner: None },
        }
    }

    /// μ by 4.127 to 4.130.
    fn speed(&self, history: &History) -> R {
        let share = (history.failures() + 1.0) / (history.maintenances() + 1.0);
        match self.rules.delay {
            DelayRule::Constant => self.mu,
            DelayRule::Share => self.mu * share,
            DelayRule::SharePower => self.mu * self.urgency.pow(share.into()),
            DelayRule::Run => self.mu * (history.failures_in_a_row() + 1.0),
            DelayRule::RunPower => self.mu * power(self.urgency, history.failures_in_a_row()),
        }
    }

    /// ln P(g(Z) ≤ pm < Y, Z > failure), the integral of 3.53; and the value of Z, if there is one, beyond
    /// which the alert itself comes after `pm`.
    fn pending(&self, risk: &Risk<R>, pm: R, failure: R) -> (R, Option<R>) {
        let (alert, mu, zero) = (self.alert(&risk.history), self.speed(&risk.history), R::from(0.0));
        let first =
            (Line { start: zero, level: zero, slope: alert.slope }, alert.corner.map(|line| line.start));
        let mut sum = R::from(f64::NEG_INFINITY);
        for (Line { start, level, slope }, end) in
            [first].into_iter().chain(alert.corner.map(|line| (line, None)))
        {
            let crossing = (slope.value() > 0.0).then(|| start + (pm - level) / slope);
            let crossing = crossing.filter(|crossing| end.is_none_or(|end| crossing.value() < end.value()));
            let from = later(failure, start);
            let mass = match crossing.or(end) {
                Some(to) => risk.log_tilted(from, to, mu * slope),
                None => -risk.cumulative(from),
            };
            sum = log_sum(sum, mass + mu * (level + slope * (from - start) - pm));
            if crossing.is_some() {
                return (sum, crossing);
            }
        }
        (sum, None)
    }
}

impl<R: Real> JointLaw<R> for AlertDelay<R> {
    fn log_joint(&self, risk: &Risk<R>, pm: R, failure: R) -> R {
        let (pending, crossing) = self.pending(risk, pm, failure);
        crossing.map_or(pending, |crossing| log_sum(pending, -risk.cumulative(later(failure, crossing))))
    }

    fn log_density(&self, risk: &Risk<R>, time: R, kind: Maintenance) -> R {
        let mu = self.speed(&risk.history);
        match kind {
            Maintenance::Cm => risk.log_density(time) - mu * (time - self.alert(&risk.history).time(time)),
            Maintenance::Pm => mu.ln() + self.pending(risk, time, time).0,
        }
    }
}

impl Latent for AlertDelay<f64> {
    fn draw(&self, risk: &Risk<f64>, past: f64, random: &mut Random) -> Times {
        let failure = risk.draw_after(past, random);
        // A failure that never comes must not turn a slope of 0 into NaN.
        let alert = self.alert(&risk.history).time(failure.min(1e300));
        let pm = alert + random.exponential() / self.speed(&risk.history);
        Times { pm: if alert < 1e200 { pm } else { f64::INFINITY }, failure }
    }
}
