//! A factor on the baseline hazard that changes at each maintenance (Dijoux 2008, 4.3.3 and 4.4.2.3).

use super::dependence::{Declared, Setup};
use super::history::History;
use super::rules::{DriftRule, Memory};
use crate::model::{Multiplier, Parameter};
use crate::numeric::Real;
use crate::records::Maintenance;

impl DriftRule {
    pub fn is_hidden(self) -> bool {
        matches!(self, Self::Hidden | Self::HiddenByKind)
    }

    pub fn parameters(self, setup: &Setup) -> Vec<Declared> {
        let factor = |name, subject: &str, start, example| {
            Declared::positive(name, &format!("factor on the rate after {subject}"), start, example)
        };
        match self {
            Self::Steady => vec![],
            Self::ByKind => {
                vec![factor("factor_cm", "a repair", 1.0, 1.05), factor("factor_pm", "a PM", 1.0, 0.85)]
            }
            Self::Geometric => vec![factor("factor", "a maintenance", 1.0, 0.9)],
            Self::Linear => {
                let meaning = "share of the first rate that each maintenance adds";
                vec![Declared::linear("growth", meaning, 0.05, 0.1).limits(0.0, f64::INFINITY)]
            }
            Self::Power => {
                let age = setup.failures.age();
                let level = factor("factor", "a maintenance at the reference age", 1.0, 1.2);
                let reference =
                    Declared::positive("reference_age", "age at which that factor holds", age, age);
                let power = Declared::linear("power", "power of age that the rate follows", 0.0, 0.3);
                vec![level, power, reference.held()]
            }
            Self::Hidden => hidden_parameters(setup, &[("p_effective", "a maintenance", 0.6, 1.0)]),
            Self::HiddenByKind => {
                let repairs = setup.failures.rate / (setup.failures.rate + setup.pms.rate);
                let kinds = [
                    ("p_effective_cm", "a repair", 0.4, repairs),
                    ("p_effective_pm", "a PM", 0.8, 1.0 - repairs),
                ];
                hidden_parameters(setup, &kinds)
            }
        }
    }
}

/// The two factors, then a chance for each of `kinds`: its name, subject, example and share of the maintenances.
///
/// A long history pins down the mean drift, p ln(better) + (1 − p) ln(worse), and little else. The search runs on
/// those two terms, in which that ridge is straight.
fn hidden_parameters(setup: &Setup, kinds: &[(&str, &str, f64, f64)]) -> Vec<Declared> {
    // Keeps a factor's coordinate alive where its outcome never happens.
    const FLOOR: f64 = 1e-3;
    // Rare large steps and frequent small ones make separate peaks.
    const CHANCES: [f64; 13] = [0.5, 0.1, 0.9, 0.3, 0.7, 0.02, 0.98, 0.2, 0.8, 0.4, 0.6, 0.05, 0.95];
    // Coordinates of −1 and 1 then move the rate by a factor of about e over the longest history.
    let unit = 2.0 * (setup.failures.span * (setup.failures.rate + setup.pms.rate)).max(4.0).sqrt();
    let factor = |name, outcome: &str, sign: f64, example| {
        let meaning = format!("factor on the rate after {outcome} maintenance");
        let weights =
            kinds.iter().zip(2..).map(|(&(.., share), index)| (index, -sign * share * unit)).collect();
        let multiplier = Some(Multiplier { constant: unit * (FLOOR + sign.max(0.0)), weights });
        let parameter = Parameter::positive(name, &meaning, 1.0, &[sign.exp()]);
        Declared { parameter: Parameter { multiplier, ..parameter }, example }
    };
    let factors = [
        factor("factor_better", "an effective", -1.0, 0.5).bounds(0.01, 1.0),
        factor("factor_worse", "an ineffective", 1.0, 1.3).bounds(1.0, 100.0),
    ];
    let chances = kinds.iter().map(|&(name, subject, example, _)| {
        Declared::share(name, &format!("chance that {subject} is effective"), &CHANCES, example)
    });
    factors.into_iter().chain(chances).collect()
}

pub struct Drift<R> {
    rule: DriftRule,
    values: Vec<R>,
    /// Of the first two values, where they are factors.
    logs: [R; 2],
}

impl<R: Real> Drift<R> {
    pub fn new(rule: DriftRule, values: &[R]) -> Self {
        let logs = [0, 1].map(|index| values.get(index).map_or(R::from(0.0), |value| value.ln()));
        Self { rule, values: values.into(), logs }
    }

    /// The part that the records show: 4.99 or 4.123, 4.124, 4.125 and 4.126. A hidden drift counts every
    /// maintenance as ineffective here, and [`Drift::log_gain`] makes up for each that was not.
    pub fn log_factor(&self, history: &History) -> Option<R> {
        let (values, logs, count) = (&self.values, &self.logs, history.maintenances());
        Some(match self.rule {
            DriftRule::Steady => return None,
            DriftRule::ByKind => {
                logs[0] * history.failures() + logs[1] * history.count(Maintenance::Pm, Memory::Total)
            }
            DriftRule::Geometric => logs[0] * count,
            DriftRule::Linear => (values[0] * count).ln_1p(),
            DriftRule::Power if history.last_time == 0.0 => return None,
            DriftRule::Power => logs[0] + values[1] * (history.last_time / values[2].value()).ln(),
            DriftRule::Hidden | DriftRule::HiddenByKind => logs[1] * count,
        })
    }

    /// What each effective maintenance adds to the log factor of a hidden drift (4.102).
    pub fn log_gain(&self) -> R {
        self.logs[0] - self.logs[1]
    }

    /// The chance that a maintenance is effective, if the drift is hidden (4.100 and 4.104).
    pub fn success(&self, kind: Maintenance) -> Option<R> {
        let offset = if self.rule == DriftRule::HiddenByKind { kind as usize } else { 0 };
        self.rule.is_hidden().then(|| self.values[2 + offset])
    }
}
