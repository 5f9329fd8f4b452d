//! The likelihood of one look at each part.

use std::collections::HashMap;
use std::ops::Mul;

use super::generator::conditions;
use super::group::{Group, Passed, Scaled};
use super::{Markov, Schedule, Transition};
use crate::error::{Result, require};
use crate::model::{Likelihood, Parameter};
use crate::numeric::Real;
use crate::records::{Inspections, Part, State};

/// About this many rows stand for the records while starting points are screened.
const SCREENING_ROWS: usize = 50;

/// A working part gives its entry of e·P(t); a failed one, the entry of its last working state times the
/// rate of failure (Billon et al., section 4.1). What was not recorded, a state or a cause, is summed over.
///
/// After k inspections, e·P(t) becomes e·(P(M)K)ᵏ·P(t − kM), where K keeps the accepted states. It is not
/// divided by the probability of passing: a part is seen late only because it passed.
#[derive(Clone)]
pub struct MarkovLikelihood {
    model: Markov,
    parameters: Vec<Parameter>,
    /// For each distinct finding, the ways in which it can have come about.
    findings: Vec<Vec<Explanation>>,
    /// In order of `inspected_at`, so that those with the same last inspection share its probabilities.
    rows: Vec<Row>,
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
        for part in records.parts() {
            let finding = *known.entry((&part.states, part.failed)).or_insert(findings.len());
            if finding == findings.len() {
                findings.push(explanations(model, part)?);
            }
            let inspected_at = schedule.map_or(0.0, |due| due.passed_by(part) as f64 * due.period());
            rows.push(Row { finding, age: part.hours, inspected_at, count: 1.0 });
        }
        Ok(Self {
            model: model.clone(),
            parameters: model.parameters_near(|column, step| rough_rate(records, schedule, column, step)),
            findings,
            parts: rows.len(),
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
        let mut total = R::from(0.0);
        for rows in self.rows.chunk_by(|a, b| a.inspected_at == b.inspected_at) {
            let passed: Vec<_> = groups.iter().map(|group| group.passed(rows[0].inspected_at)).collect();
            for row in rows {
                let since = row.age - row.inspected_at;
                let ways = self.findings[row.finding].iter();
                let density =
                    Scaled::sum(ways.filter_map(|way| way.density(&groups, &passed, values, since)));
                if density.factor.value() <= 0.0 {
                    return R::from(f64::NEG_INFINITY);
                }
                total += density.ln() * row.count;
            }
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

fn explanations(model: &Markov, part: &Part) -> Result<Vec<Explanation>> {
    for (mechanism, state) in model.mechanisms().iter().zip(&part.states) {
        require!(
            state.is_none_or(|state| mechanism.kind.states().contains(&state)),
            "row {}: {} is in state 1, but a mechanism with no tolerance goes from 0 straight to 2",
            part.row,
            mechanism.name
        );
    }
    let explanation = |cause: Option<usize>| {
        let agrees = |member: usize, state: State| match part.states[member] {
            _ if cause == Some(member) => state == State::OutOfTolerance,
            seen => seen.is_none_or(|seen| seen == state),
        };
        let agreeing = |members: &Vec<usize>| {
            let all = conditions(model, members);
            (0..all.len())
                .filter(|&at| members.iter().all(|&member| agrees(member, all[at][member])))
                .collect()
        };
        Explanation {
            failure_rate: cause.map(|cause| model.failure_rate(cause)),
            conditions: model.groups().iter().map(agreeing).collect(),
        }
    };
    let recorded_cause = part.states.iter().position(|state| *state == Some(State::Failed));
    if !part.failed || recorded_cause.is_some() {
        return Ok(vec![explanation(recorded_cause)]);
    }
    let is_suspect = |&column: &usize| part.states[column].is_none_or(|state| state == State::OutOfTolerance);
    Ok((0..part.states.len()).filter(is_suspect).map(|cause| explanation(Some(cause))).collect())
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
