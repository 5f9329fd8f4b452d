//! The likelihood of the looks at parts with several mechanisms.

use std::collections::HashMap;
use std::ops::Mul;

use super::generator::{conditions, is_accepted};
use super::group::{Group, Passed, Scaled};
use super::{Markov, Schedule, Transition};
use crate::error::{Result, require};
use crate::model::{Likelihood, Parameter};
use crate::numeric::Real;
use crate::records::{EarlierLook, Inspections, Part, State};

/// About this many rows stand for the records while starting points are screened.
const SCREENING_ROWS: usize = 50;

/// A working part gives its entry of e·P(t); a failed one, the entry of its last working state times the
/// rate of failure (Billon et al., section 4.1). What was not recorded, a state or a cause, is summed over.
///
/// After k inspections, e·P(t) becomes e·(P(M)K)ᵏ·P(t − kM), where K keeps the accepted states. It is not
/// divided by the probability of passing: a part is seen late only because it passed. Each earlier look on record
/// acts in the same way, with K keeping the states that agree with it.
#[derive(Clone)]
pub struct MarkovLikelihood {
    model: Markov,
    parameters: Vec<Parameter>,
    /// For each distinct finding, the ways in which it can have come about.
    findings: Vec<Vec<Explanation>>,
    /// In order of `inspected_at`, so that those with the same last inspection share its probabilities.
    rows: Vec<Row>,
    revisited: Vec<Revisited>,
    parts: usize,
    is_subsample: bool,
}

#[derive(Clone)]
struct Explanation {
    /// Where the rate of the failure lies among the values.
    failure_rate: Option<usize>,
    /// For each group, the conditions that agree with the record.
    conditions: Vec<Vec<usize>>,
}

/// A part with earlier looks.
#[derive(Clone)]
struct Revisited {
    /// The time since the look before, and for each group the conditions that agree with this one.
    earlier: Vec<(f64, Vec<Vec<usize>>)>,
    finding: usize,
    since: f64,
}

#[derive(Clone, Copy)]
struct Row {
    finding: usize,
    age: f64,
    /// The age at the last inspection passed, or 0.
    inspected_at: f64,
    count: f64,
}

impl MarkovLikelihood {
    /// The model's mechanisms must be the records' columns.
    pub fn new(model: &Markov, records: &Inspections, schedule: Option<Schedule>) -> Result<Self> {
        let names = model.mechanisms().iter().map(|mechanism| &mechanism.name);
        require!(names.eq(records.mechanisms()), "the model's mechanisms are not the table's columns");
        require!(records.parts().iter().any(|part| part.hours > 0.0), "hours is 0 in every row");
        schedule.map_or(Ok(()), |schedule| schedule.check(records))?;
        let (mut known, mut findings, mut rows) = (HashMap::new(), Vec::new(), Vec::new());
        let mut revisited = Vec::new();
        for part in records.parts() {
            check_states(model, part)?;
            let finding = *known.entry((&part.states, part.failed)).or_insert(findings.len());
            if finding == findings.len() {
                findings.push(explanations(model, part));
            }
            let inspected_at = schedule.map_or(0.0, |due| due.passed_by(part) as f64 * due.period());
            if part.earlier.is_empty() {
                rows.push(Row { finding, age: part.hours, inspected_at, count: 1.0 });
            } else {
                let passed_at = if records.is_mostly_revisited() { 0.0 } else { inspected_at };
                revisited.push(Revisited::new(model, part, finding, passed_at));
            }
        }
        Ok(Self {
            model: model.clone(),
            parameters: model.parameters_near(|column, step| rough_rate(records, schedule, column, step)),
            findings,
            revisited,
            parts: records.parts().len(),
            rows: merged(rows),
            is_subsample: false,
        })
    }
}

impl Likelihood for MarkovLikelihood {
    fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        let groups = Group::all(&self.model, values);
        let term = |finding: usize, passed: &[Passed<R>], since: f64| {
            let ways = self.findings[finding].iter();
            let density = Scaled::sum(ways.filter_map(|way| way.density(&groups, passed, values, since)));
            (density.factor.value() > 0.0).then(|| density.ln())
        };
        let (mut total, impossible) = (R::from(0.0), R::from(f64::NEG_INFINITY));
        for rows in self.rows.chunk_by(|a, b| a.inspected_at == b.inspected_at) {
            let passed: Vec<_> = groups.iter().map(|group| group.passed(rows[0].inspected_at)).collect();
            for row in rows {
                let Some(term) = term(row.finding, &passed, row.age - row.inspected_at) else {
                    return impossible;
                };
                total += term * row.count;
            }
        }
        for part in &self.revisited {
            let Some(term) = term(part.finding, &part.passed(&groups), part.since) else { return impossible };
            total += term;
        }
        total
    }

    fn observations(&self) -> usize {
        self.parts
    }

    /// Each run of like records of about the same age is replaced by one or two, counted for them all.
    /// No rare finding is lost, and the peak is close to the true one.
    fn subsample(&self) -> Option<Self> {
        if self.is_subsample || self.rows.len() < 2 * SCREENING_ROWS {
            return None;
        }
        let mut rows = self.rows.clone();
        rows.sort_by(|a, b| a.finding.cmp(&b.finding).then(a.age.total_cmp(&b.age)));
        let runs = rows.chunk_by(|a, b| a.finding == b.finding);
        let runs = runs.flat_map(|alike| alike.chunks(2 * self.rows.len() / SCREENING_ROWS));
        Some(Self { rows: merged(runs.flat_map(stand_ins).collect()), is_subsample: true, ..self.clone() })
    }
}

impl Revisited {
    /// `passed_at` is the age at the last periodic inspection that the part passed, or 0.
    fn new(model: &Markov, part: &Part, finding: usize, passed_at: f64) -> Self {
        let (mut earlier, mut age) = (Vec::new(), 0.0);
        for EarlierLook { hours, states, .. } in &part.earlier {
            let agrees = |member: usize, state| states[member].is_none_or(|seen| seen == state);
            earlier.push((hours - age, agreeing(model, agrees)));
            age = *hours;
        }
        let was_accepted =
            part.earlier.iter().flat_map(|look| look.states.iter().flatten().copied()).all(is_accepted);
        if passed_at > age && was_accepted {
            earlier.push((passed_at - age, agreeing(model, |_, state| is_accepted(state))));
            age = passed_at;
        }
        Self { earlier, finding, since: part.hours - age }
    }

    fn passed<R: Real>(&self, groups: &[Group<R>]) -> Vec<Passed<R>> {
        let follow = |(index, group): (usize, &Group<R>)| {
            self.earlier.iter().fold(Passed::NoneYet, |passed, (since, conditions)| {
                let reached =
                    conditions[index].iter().map(|&to| Some((to, group.reach(&passed, to, *since)?)));
                Passed::In(reached.flatten().collect())
            })
        };
        groups.iter().enumerate().map(follow).collect()
    }
}

impl Explanation {
    fn density<R: Real>(
        &self,
        groups: &[Group<R>],
        passed: &[Passed<R>],
        values: &[R],
        since: f64,
    ) -> Option<Scaled<R>> {
        let factors = groups.iter().zip(passed).zip(&self.conditions).map(|((group, passed), conditions)| {
            Scaled::sum(conditions.iter().filter_map(|&to| group.reach(passed, to, since)))
        });
        let mut density = factors.reduce(Mul::mul)?;
        if let Some(rate) = self.failure_rate {
            density.factor *= values[rate];
        }
        Some(density)
    }
}

fn check_states(model: &Markov, part: &Part) -> Result<()> {
    for (row, _, states) in part.looks() {
        for (mechanism, state) in model.mechanisms().iter().zip(states) {
            require!(
                state.is_none_or(|state| mechanism.kind.states().contains(&state)),
                "row {row}: {} is in state 1, but a mechanism with no tolerance goes from 0 straight to 2",
                mechanism.name
            );
        }
    }
    Ok(())
}

/// For each group, the conditions in which every member is in a state that agrees.
fn agreeing(model: &Markov, agrees: impl Fn(usize, State) -> bool) -> Vec<Vec<usize>> {
    let of_group = |members: &Vec<usize>| {
        let all = conditions(model, members);
        (0..all.len()).filter(|&at| members.iter().all(|&member| agrees(member, all[at][member]))).collect()
    };
    model.groups().iter().map(of_group).collect()
}

fn explanations(model: &Markov, part: &Part) -> Vec<Explanation> {
    let explanation = |cause: Option<usize>| {
        let agrees = |member: usize, state: State| match part.states[member] {
            _ if cause == Some(member) => state == State::OutOfTolerance,
            seen => seen.is_none_or(|seen| seen == state),
        };
        Explanation {
            failure_rate: cause.map(|cause| model.failure_rate(cause)),
            conditions: agreeing(model, agrees),
        }
    };
    let recorded_cause = part.states.iter().position(|state| *state == Some(State::Failed));
    if !part.failed || recorded_cause.is_some() {
        return vec![explanation(recorded_cause)];
    }
    let is_suspect = |&column: &usize| part.states[column].is_none_or(|state| state == State::OutOfTolerance);
    (0..part.states.len()).filter(is_suspect).map(|cause| explanation(Some(cause))).collect()
}

/// Two rows that stand for a run. Between the same inspections, they have its mean, variance and skew of log
/// age (Gauss's two-point rule), so that the sum of any cubic in it is exact.
fn stand_ins(run: &[Row]) -> Vec<Row> {
    let total = |rows: &[Row]| rows.iter().map(|row| row.count).sum::<f64>();
    let first = run[0];
    if run.len() < 3
        || run.iter().any(|row| row.inspected_at != first.inspected_at || row.age <= row.inspected_at)
    {
        let middle = |half: &[Row]| Row { count: total(half), ..half[half.len() / 2] };
        return run.chunks(run.len().div_ceil(2)).map(middle).collect();
    }
    let count = total(run);
    let moment = |about: f64, order: i32| {
        run.iter().map(|row| row.count * ((row.age - row.inspected_at).ln() - about).powi(order)).sum::<f64>()
            / count
    };
    let mean = moment(0.0, 1);
    let variance = moment(mean, 2).max(f64::MIN_POSITIVE);
    let shift = moment(mean, 3) / (2.0 * variance);
    let reach = (variance + shift * shift).sqrt();
    let node = |side: f64| Row {
        age: first.inspected_at + (mean + shift + side * reach).exp(),
        count: count * (1.0 - side * shift / reach) / 2.0,
        ..first
    };
    vec![node(-1.0), node(1.0)]
}

fn merged(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by(|a, b| {
        a.inspected_at
            .total_cmp(&b.inspected_at)
            .then(a.finding.cmp(&b.finding))
            .then(a.age.total_cmp(&b.age))
    });
    rows.dedup_by(|row, kept| {
        let is_same = row.finding == kept.finding && row.age == kept.age;
        kept.count += if is_same { row.count } else { 0.0 };
        is_same
    });
    rows
}

/// Transitions made over time at risk, as if each part had shared its age evenly among the states it
/// went through. Half a transition over half an average age keeps the guess positive and finite.
fn rough_rate(records: &Inspections, schedule: Option<Schedule>, column: usize, step: Transition) -> f64 {
    let parts = records.parts();
    let longest_stay = match schedule {
        Some(schedule) if step.to == State::Failed => schedule.period() / 2.0,
        _ => f64::INFINITY,
    };
    let mut made = 0.5;
    let mut at_risk = 0.5 * parts.iter().map(|part| part.hours).sum::<f64>() / parts.len() as f64;
    for part in parts {
        if let Some(state) = part.states[column].filter(|state| *state >= step.from) {
            made += f64::from(state >= step.to);
            at_risk += (part.hours / f64::from(state.min(State::OutOfTolerance) as u8 + 1)).min(longest_stay);
        }
    }
    made / at_risk
}
