//! The maintenance history of one repairable unit.

use serde::Serialize;

use crate::error::{Result, require};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Maintenance {
    /// Corrective: a failure and its repair.
    Cm,
    /// Preventive.
    Pm,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Event {
    /// Age since new, or time since the records began if ages are unknown.
    pub time: f64,
    pub kind: Maintenance,
}

/// What a log may add about an event. It is kept apart from [`Event`], which every likelihood runs through.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Detail {
    pub downtime: Option<f64>,
    pub cost: Option<f64>,
    /// A position among the log's components.
    pub component: Option<u32>,
    /// A position among the log's kinds of PM.
    pub pm_kind: Option<u16>,
}

/// The sum of two figures of which either may be unknown; unknown only if both are.
pub fn sum_of_known(one: Option<f64>, other: Option<f64>) -> Option<f64> {
    [one, other].into_iter().flatten().reduce(|one, other| one + other)
}

/// A stretch of a unit's time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub from: f64,
    pub to: f64,
}

/// One unit, watched on (start, end], with its events in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    name: String,
    start: f64,
    end: Option<f64>,
    events: Vec<Event>,
    /// One for each event, or none.
    details: Vec<Detail>,
    /// In order, apart from each other, and within the watch.
    pauses: Vec<Span>,
    has_left: bool,
}

impl Event {
    /// At equal times a failure comes before a PM, so that row order never matters.
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.time.total_cmp(&other.time).then(self.kind.cmp(&other.kind))
    }
}

impl Span {
    pub fn length(self) -> f64 {
        self.to - self.from
    }

    /// The part within `other`, if there is one.
    pub fn within(self, other: Self) -> Option<Self> {
        let shared = Self { from: self.from.max(other.from), to: self.to.min(other.to) };
        (shared.from < shared.to).then_some(shared)
    }
}

impl Unit {
    /// Sorts the events. With no `end`, the unit is watched up to its last event.
    pub fn new(name: String, start: f64, end: Option<f64>, mut events: Vec<Event>) -> Result<Self> {
        let last = end.unwrap_or(f64::MAX);
        require!(
            0.0 <= start && start <= last && last.is_finite(),
            "unit {name}: observation must start at an age of 0 or more, and end after it starts"
        );
        for &Event { time, kind } in &events {
            let watched = if kind == Maintenance::Cm { start < time } else { start <= time };
            require!(watched && time <= last, "unit {name}: the event at {time} is outside its observation");
        }
        events.sort_by(Event::order);
        Ok(Self { name, start, end, events, details: Vec::new(), pauses: Vec::new(), has_left: false })
    }

    pub fn detailed(
        name: String,
        start: f64,
        end: Option<f64>,
        mut rows: Vec<(Event, Detail)>,
    ) -> Result<Self> {
        rows.sort_by(|a, b| a.0.order(&b.0));
        let (events, mut details): (Vec<Event>, Vec<Detail>) = rows.into_iter().unzip();
        if details.iter().all(|detail| *detail == Detail::default()) {
            details = Vec::new();
        }
        Ok(Self { details, ..Self::new(name, start, end, events)? })
    }

    /// The same unit, not at risk during these spans. They may overlap, and reach outside the watch.
    pub fn paused(mut self, mut spans: Vec<Span>) -> Self {
        spans.sort_by(|a, b| a.from.total_cmp(&b.from));
        let watch = self.watch();
        self.pauses.clear();
        for span in spans.into_iter().filter_map(|span| span.within(watch)) {
            match self.pauses.last_mut().filter(|last| span.from <= last.to) {
                Some(last) => last.to = last.to.max(span.to),
                None => self.pauses.push(span),
            }
        }
        self
    }

    /// The same unit, out of service since the end of its watch if `has_left`.
    pub fn leaving(self, has_left: bool) -> Self {
        Self { has_left, ..self }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn start(&self) -> f64 {
        self.start
    }

    pub fn end(&self) -> f64 {
        self.end.or(self.events.last().map(|event| event.time)).unwrap_or(self.start)
    }

    pub fn watch(&self) -> Span {
        Span { from: self.start, to: self.end() }
    }

    /// The end of the watch, if it was set otherwise than by the last event.
    pub fn recorded_end(&self) -> Option<f64> {
        self.end
    }

    /// Whether observation stopped because of a failure rather than at a chosen age.
    pub fn ends_on_failure(&self) -> bool {
        self.end.is_none() && self.events.last().is_some_and(|event| event.kind == Maintenance::Cm)
    }

    /// A unit that has left has no future to forecast.
    pub fn has_left(&self) -> bool {
        self.has_left
    }

    pub fn events(&self) -> &[Event] {
        &self.events
    }

    pub fn detailed_events(&self) -> impl Iterator<Item = (Event, Detail)> + Clone + '_ {
        let details = self.details.iter().copied().chain(std::iter::repeat(Detail::default()));
        self.events.iter().copied().zip(details)
    }

    pub fn times(&self, kind: Maintenance) -> impl Iterator<Item = f64> + '_ {
        self.events.iter().filter(move |event| event.kind == kind).map(|event| event.time)
    }

    /// Of the event at this position.
    pub fn pm_kind(&self, event: usize) -> Option<u16> {
        self.details.get(event)?.pm_kind
    }

    /// Of one kind, or of those that have none.
    pub fn pm_times(&self, kind: Option<u16>) -> impl Iterator<Item = f64> + '_ {
        let done = self
            .detailed_events()
            .filter(move |(event, detail)| event.kind == Maintenance::Pm && detail.pm_kind == kind);
        done.map(|(event, _)| event.time)
    }

    /// When no failure could have been recorded: the unit was down, or nothing was being logged.
    pub fn pauses(&self) -> &[Span] {
        &self.pauses
    }

    pub fn time_at_risk(&self) -> f64 {
        self.watch().length() - self.pauses.iter().map(|pause| pause.length()).sum::<f64>()
    }

    /// The unit's history on a clock that stops during its pauses.
    pub fn without_pauses(&self) -> Self {
        let (mut ahead, mut passed) = (&self.pauses[..], 0.0);
        let mut running = |time: f64| {
            while let [pause, later @ ..] = ahead
                && pause.to <= time
            {
                (ahead, passed) = (later, passed + pause.length());
            }
            ahead.first().map_or(time, |pause| time.min(pause.from)) - passed
        };
        let events = self.events.iter().map(|event| Event { time: running(event.time), ..*event }).collect();
        let end = self.end.map(running);
        Self { name: self.name.clone(), end, events, details: Vec::new(), pauses: Vec::new(), ..*self }
    }

    /// The unit as it was known at age `time`.
    pub fn until(&self, time: f64) -> Self {
        if time >= self.end() {
            return self.clone();
        }
        let count = self.events.partition_point(|event| event.time <= time);
        let earlier = Self {
            name: self.name.clone(),
            start: self.start,
            end: Some(time.max(self.start)),
            events: self.events[..count].into(),
            details: self.details.iter().copied().take(count).collect(),
            pauses: Vec::new(),
            has_left: false,
        };
        earlier.paused(self.pauses.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pauses_are_joined_cut_to_the_watch_and_taken_off_the_clock() {
        let events = [2.0, 3.0, 9.0].map(|time| Event { time, kind: Maintenance::Cm });
        let spans = [(9.0, 14.0), (2.0, 4.0), (3.0, 5.0)].map(|(from, to)| Span { from, to });
        let unit = Unit::new("A".into(), 1.0, Some(10.0), events.into()).unwrap().paused(spans.into());
        assert_eq!((unit.pauses().len(), unit.time_at_risk()), (2, 5.0));
        let running = unit.without_pauses();
        assert_eq!((running.times(Maintenance::Cm).collect(), running.end()), (vec![2.0, 2.0, 6.0], 6.0));
        assert_eq!(unit.until(4.0).time_at_risk(), 1.0);
    }
}
