//! The state of a unit just after a maintenance, and the intervals between maintenances.

use crate::numeric::Real;
use crate::records::{Maintenance, Unit};

#[derive(Clone)]
pub struct Condition<R> {
    pub age: R,
    /// What is kept of the latest closed intervals, the latest last, for effects that reach back to them.
    pub(super) kept: Vec<R>,
    /// Apart, since most effects leave none, and numbers with their derivatives are large to move about.
    pub(super) marks: Option<Box<Marks<R>>>,
}

/// A time x later, the virtual age is `age + pace·x` and the intensity is `gain·h(virtual age) − relief`.
/// What is `None` has its neutral value.
#[derive(Clone)]
pub(super) struct Marks<R> {
    pub pace: Option<R>,
    pub gain: Option<R>,
    pub relief: Option<R>,
    pub rate_at_last_maintenance: Option<R>,
    pub age_after_last_pm: Option<R>,
}

impl<R: Real> Condition<R> {
    /// A unit of this age that no maintenance has marked.
    pub fn at(age: R) -> Self {
        Self { age, kept: Vec::new(), marks: None }
    }

    #[inline(always)]
    pub fn age_after(&self, elapsed: f64) -> R {
        match self.marks.as_deref() {
            Some(Marks { pace: Some(pace), .. }) => self.age + *pace * elapsed,
            _ => self.age + elapsed,
        }
    }

    pub(super) fn mark(&self, pick: impl Fn(&Marks<R>) -> Option<R>) -> Option<R> {
        self.marks.as_deref().and_then(pick)
    }

    pub(super) fn marks_mut(&mut self) -> &mut Marks<R> {
        let none = || Marks {
            pace: None,
            gain: None,
            relief: None,
            rate_at_last_maintenance: None,
            age_after_last_pm: None,
        };
        self.marks.get_or_insert_with(|| Box::new(none()))
    }
}

/// An interval between two maintenances, in time since the first of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// The unit's age at the maintenance that opened it.
    pub origin: f64,
    /// Where watching begins: above 0 only in the first interval of a unit with a late start.
    pub from: f64,
    pub to: f64,
    /// `None` for the end of observation.
    pub closed_by: Option<Maintenance>,
    /// Of a PM that closes it: a position among the log's kinds of PM.
    pub pm_kind: Option<u16>,
}

impl Gap {
    pub fn is_failure(&self) -> bool {
        self.closed_by == Some(Maintenance::Cm)
    }
}

/// The parts of a unit's intervals in which it was at risk, each with the whole interval if it is its last part.
/// A part that a pause cuts short is closed by nothing, as at the end of observation.
pub fn parts_at_risk(unit: &Unit) -> impl Iterator<Item = (Gap, Option<Gap>)> + '_ {
    let (mut gaps, mut pauses, mut rest) = (gaps(unit), unit.pauses(), None);
    std::iter::from_fn(move || {
        let (whole, from): (Gap, f64) = rest.take().or_else(|| gaps.next().map(|gap| (gap, gap.from)))?;
        let mut part = Gap { from, ..whole };
        while let [pause, later @ ..] = pauses
            && pause.from - whole.origin < whole.to
        {
            if pause.from - whole.origin > part.from {
                part = Gap { to: pause.from - whole.origin, closed_by: None, ..part };
                rest = Some((whole, part.to));
                return Some((part, None));
            }
            part.from = (pause.to - whole.origin).max(part.from).min(whole.to);
            if pause.to - whole.origin > whole.to {
                break;
            }
            pauses = later;
        }
        Some((part, Some(whole)))
    })
}

/// A unit's intervals. The last is closed by the end of observation, and may be empty.
pub fn gaps(unit: &Unit) -> impl Iterator<Item = Gap> + '_ {
    let closes = unit.detailed_events().map(|(event, detail)| (event.time, Some(event.kind), detail.pm_kind));
    let closes = closes.chain([(unit.end(), None, None)]);
    closes.scan((0.0, unit.start()), |(origin, from), (time, closed_by, pm_kind)| {
        let pm_kind = pm_kind.filter(|_| closed_by == Some(Maintenance::Pm));
        let gap = Gap { origin: *origin, from: *from, to: time - *origin, closed_by, pm_kind };
        (*origin, *from) = (time, 0.0);
        Some(gap)
    })
}
