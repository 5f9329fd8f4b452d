//! Observed against expected findings, in bands of age.
//!
//! The ages at which parts are looked at follow no known law, so every expectation is conditional. States
//! are expected given that the part was seen working at its age, and causes given that it failed then.
//! Failures and rejections are expected from their hazards, over the time each part was in service.

use serde::Serialize;

use crate::model::markov::{Markov, Process, Schedule, Snapshot, is_accepted};
use crate::numeric::{quantile, sorted};
use crate::records::{Inspections, Part, State};

const MOST_BANDS: usize = 6;
const LEAST_PARTS_PER_BAND: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    /// A working part with a mechanism in a state; with [`State::Failed`], a failure that it caused.
    In {
        mechanism: usize,
        state: State,
    },
    Failure,
    Rejection,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Count {
    pub observed: usize,
    pub expected: f64,
}

/// Bands that hold about as many records each, and the findings counted in them.
pub struct AgeBands {
    model: Markov,
    schedule: Option<Schedule>,
    /// The upper end of each band, which belongs to it.
    pub ends: Vec<f64>,
    pub findings: Vec<Finding>,
}

impl AgeBands {
    pub fn new(model: &Markov, records: &Inspections, schedule: Option<Schedule>) -> Self {
        let ages = sorted(records.parts().iter().map(|part| part.hours));
        let bands = (ages.len() / LEAST_PARTS_PER_BAND).clamp(1, MOST_BANDS);
        let mut ends: Vec<f64> =
            (1..=bands).map(|band| quantile(&ages, band as f64 / bands as f64)).collect();
        ends.dedup();
        let mut findings = vec![Finding::Failure];
        findings.extend(schedule.map(|_| Finding::Rejection));
        let has_rivals = model.mechanisms().len() > 1;
        for (mechanism, kind) in model.mechanisms().iter().map(|mechanism| mechanism.kind).enumerate() {
            let states = if has_rivals { kind.states() } else { kind.working_states() };
            findings.extend(states.iter().map(|&state| Finding::In { mechanism, state }));
        }
        Self { model: model.clone(), schedule, ends, findings }
    }

    /// For each band, a count for each finding.
    pub fn counts(&self, records: &Inspections, values: &[f64]) -> Vec<Vec<Count>> {
        let process = Process::new(&self.model, values);
        let oldest =
            records.parts().iter().map(|part| part.hours).chain(self.ends.clone()).fold(0.0, f64::max);
        let service = Service::new(&process, self.schedule, oldest);
        let hazard_by_end: Vec<f64> = self.ends.iter().map(|&end| service.failure_hazard(end)).collect();
        let mut tally =
            Tally { bands: self, counts: vec![vec![Count::default(); self.findings.len()]; self.ends.len()] };
        // How many parts had each inspection as their last.
        let mut last_inspections = vec![0; service.rejection_chances.len()];
        for part in records.parts() {
            let date = self.schedule.filter(|_| !part.failed).and_then(|due| due.date_near(part.hours));
            let passed = date.map_or_else(|| service.dates_before(part.hours), |date| date - 1);
            last_inspections[date.unwrap_or(passed)] += 1;
            let snapshot = service.snapshot(passed, part.hours);
            let band = self.band_of(part.hours);

            let (mut before, by_now) = (0.0, service.failure_hazard_at(&snapshot, passed));
            for (earlier, &by_end) in hazard_by_end[..band].iter().enumerate() {
                tally.add(earlier, Finding::Failure, false, by_end - before);
                before = by_end;
            }
            tally.add(band, Finding::Failure, part.failed, by_now - before);

            if part.failed {
                tally.add_cause(band, part, &process.hazards(&snapshot));
            } else {
                tally.add_states(band, part, &snapshot, date.is_some());
            }
            if let Some(date) = date.filter(|_| Schedule::would_reject(part)) {
                tally.add(self.band_of(service.age_of(date)), Finding::Rejection, true, 0.0);
            }
        }
        let mut inspected = 0;
        for date in (1..last_inspections.len()).rev() {
            inspected += last_inspections[date];
            let expected = f64::from(inspected) * service.rejection_chances[date];
            tally.add(self.band_of(service.age_of(date)), Finding::Rejection, false, expected);
        }
        tally.counts
    }

    fn band_of(&self, age: f64) -> usize {
        self.ends.partition_point(|&end| end < age).min(self.ends.len() - 1)
    }
}

/// Σ (observed − expected)² / expected. Dividing by at least 1 keeps one rare part from deciding the test.
pub fn pearson(counts: &[Vec<Count>]) -> f64 {
    counts.iter().flatten().map(|count| count.residual().powi(2)).sum()
}

impl Count {
    pub fn residual(self) -> f64 {
        (self.observed as f64 - self.expected) / self.expected.max(1.0).sqrt()
    }
}

struct Tally<'a> {
    bands: &'a AgeBands,
    counts: Vec<Vec<Count>>,
}

impl Tally<'_> {
    fn add(&mut self, band: usize, finding: Finding, is_observed: bool, expected: f64) {
        if let Some(column) = self.bands.findings.iter().position(|known| *known == finding) {
            let count = &mut self.counts[band][column];
            count.observed += usize::from(is_observed);
            // Also turns the 0/0 of a finding that the model rules out into 0.
            count.expected += expected.max(0.0);
        }
    }

    fn add_cause(&mut self, band: usize, part: &Part, hazards: &[f64]) {
        let Some(cause) = part.states.iter().position(|state| *state == Some(State::Failed)) else { return };
        let total: f64 = hazards.iter().sum();
        for (mechanism, hazard) in hazards.iter().enumerate() {
            self.add(
                band,
                Finding::In { mechanism, state: State::Failed },
                mechanism == cause,
                hazard / total,
            );
        }
    }

    /// On a due date a part is recorded more readily if it is rejected, so there the verdict is given too.
    fn add_states(&mut self, band: usize, part: &Part, snapshot: &Snapshot, is_due: bool) {
        let bands = self.bands;
        for (mechanism, seen) in part.states.iter().enumerate().filter(|(_, seen)| seen.is_some()) {
            for &state in bands.model.mechanisms()[mechanism].kind.working_states() {
                let overall = snapshot.share_in(mechanism, state);
                let accepted =
                    || snapshot.share(|member, at| is_accepted(at) && (member != mechanism || at == state));
                let expected = match (is_due, Schedule::would_reject(part)) {
                    (false, _) => overall,
                    (true, false) => accepted() / snapshot.accepted(),
                    (true, true) => (overall - accepted()) / (1.0 - snapshot.accepted()),
                };
                self.add(
                    band,
                    Finding::In { mechanism, state },
                    *seen == Some(state),
                    expected.clamp(0.0, 1.0),
                );
            }
        }
    }
}

/// The two ways of leaving service, told apart.
struct Service<'a> {
    process: &'a Process<'a>,
    schedule: Option<Schedule>,
    /// At each due date, the chance that a part still in service is rejected. Date 0 is the new part.
    rejection_chances: Vec<f64>,
    /// Σ ln(1 − that chance), up to each date.
    log_passing: Vec<f64>,
}

impl<'a> Service<'a> {
    fn new(process: &'a Process<'a>, schedule: Option<Schedule>, oldest: f64) -> Self {
        let mut service = Self { process, schedule, rejection_chances: vec![0.0], log_passing: vec![0.0] };
        for date in 1..=schedule.map_or(0, |due| due.dates_before(oldest) + 1) {
            let accepted = service.snapshot(date - 1, service.age_of(date)).accepted();
            service.rejection_chances.push(1.0 - accepted);
            service.log_passing.push(service.log_passing[date - 1] + accepted.max(f64::MIN_POSITIVE).ln());
        }
        service
    }

    fn age_of(&self, date: usize) -> f64 {
        self.schedule.map_or(0.0, |due| date as f64 * due.period())
    }

    fn dates_before(&self, age: f64) -> usize {
        self.schedule.map_or(0, |due| due.dates_before(age))
    }

    fn snapshot(&self, passed: usize, age: f64) -> Snapshot<'a> {
        self.process.snapshot(self.age_of(passed), age)
    }

    /// The cumulative hazard of failure: −ln(probability of being in service), less the rejections' part.
    fn failure_hazard_at(&self, snapshot: &Snapshot, passed: usize) -> f64 {
        self.log_passing[passed] - snapshot.log_survival
    }

    fn failure_hazard(&self, age: f64) -> f64 {
        let passed = self.dates_before(age);
        self.failure_hazard_at(&self.snapshot(passed, age), passed)
    }
}
