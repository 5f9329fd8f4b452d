//! What is remembered of a unit's past, and the chance of a PM that follows from it.

use super::dependence::{Declared, Setup};
use super::rules::{Memory, VigilanceRule};
use crate::model::effect::gaps;
use crate::numeric::Real;
use crate::records::{Maintenance, Unit};

/// The length and the closing kind of each interval that was watched from end to end.
pub fn completed_gaps(units: &[Unit]) -> impl Iterator<Item = (f64, Maintenance)> + '_ {
    units.iter().flat_map(gaps).filter(|gap| gap.from == 0.0).filter_map(|gap| Some((gap.to, gap.closed_by?)))
}

/// Counts are by kind of maintenance.
#[derive(Clone, Copy, Debug, Default)]
pub struct History {
    total: [f64; 2],
    run: [f64; 2],
    /// The unit's age at its last maintenance.
    pub last_time: f64,
}

impl History {
    pub fn record(&mut self, time: f64, kind: Maintenance) {
        let (own, other) = (kind as usize, 1 - kind as usize);
        self.total[own] += 1.0;
        (self.run[own], self.run[other]) = (self.run[own] + 1.0, 0.0);
        self.last_time = time;
    }

    /// The counts of Dijoux (2008), 4.40 to 4.42.
    pub fn count(&self, kind: Maintenance, memory: Memory) -> f64 {
        match memory {
            Memory::Total => self.total[kind as usize],
            Memory::Run => self.run[kind as usize],
            Memory::Last => self.run[kind as usize].min(1.0),
        }
    }

    pub fn maintenances(&self) -> f64 {
        self.total[0] + self.total[1]
    }

    pub fn failures(&self) -> f64 {
        self.count(Maintenance::Cm, Memory::Total)
    }

    pub fn failures_in_a_row(&self) -> f64 {
        self.count(Maintenance::Cm, Memory::Run)
    }
}

/// base^count, for a whole count and a base of 0 or more.
pub fn power<R: Real>(base: R, count: f64) -> R {
    if count == 0.0 { R::from(1.0) } else { base.pow(count.into()) }
}

/// The chance q that the next maintenance is a PM.
pub struct Vigilance<R> {
    rule: VigilanceRule,
    first: R,
    second: R,
}

/// A dependence lists these last.
pub fn vigilance_parameters(setup: &Setup) -> Vec<Declared> {
    let share = setup.pms.rate / (setup.pms.rate + setup.failures.rate);
    let (example, second) = match setup.model.rules.vigilance {
        VigilanceRule::Constant => (0.6, None),
        VigilanceRule::TwoState => {
            (0.4, Some(Declared::share("r", "chance of a PM after a failure", &[share], 0.7)))
        }
        VigilanceRule::Run => {
            let meaning = "share of the chance of a failure that each failure in a row removes";
            (0.4, Some(Declared::share("reaction", meaning, &[0.2], 0.3)))
        }
        _ => (0.3, None),
    };
    let first = Declared::share("q", "chance that a new unit's first maintenance is a PM", &[share], example);
    [first].into_iter().chain(second).collect()
}

impl<R: Real> Vigilance<R> {
    pub fn new(rule: VigilanceRule, values: &[R]) -> Self {
        Self { rule, first: values[0], second: values[values.len() - 1] }
    }

    /// 1 − q, by Dijoux (2008), 4.87, 4.89, 4.94, 4.95, 4.71 and 4.72.
    pub fn missed(&self, history: &History) -> R {
        let (missed, run) = (self.first.complement(), history.failures_in_a_row());
        match self.rule {
            VigilanceRule::TwoState if run > 0.0 => self.second.complement(),
            VigilanceRule::Constant | VigilanceRule::TwoState => missed,
            VigilanceRule::Run => missed * power(self.second.complement(), run),
            VigilanceRule::Share => missed * (1.0 - history.failures() / (history.maintenances() + 1.0)),
            VigilanceRule::Compound => power(missed, history.failures() + 1.0),
            VigilanceRule::CompoundRun => power(missed, run + 1.0),
        }
    }

    pub fn chance(&self, history: &History, kind: Maintenance) -> R {
        let missed = self.missed(history);
        if kind == Maintenance::Cm { missed } else { missed.complement() }
    }
}
