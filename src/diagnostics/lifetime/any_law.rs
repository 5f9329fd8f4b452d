//! Tests of any law under any censoring. Their null laws depend on both, so they need a bootstrap.

use super::survival::survival_curve;
use super::test::{Group, Tail, Test, distance_tests, distances, share_failed};
use crate::diagnostics::uniform::Distances;
use crate::model::lifetime::{Distribution, Row, Tally, risk_set};
use crate::model::risk_set::{Change, Step};
use crate::records::Lifetimes;

pub fn tests() -> impl Iterator<Item = Test> {
    let on_test = Group::Spacings.test("bootstrap-ttt", "Total time on test", Tail::Upper);
    distance_tests("bootstrap-").into_iter().chain([on_test])
}

pub fn statistics(distribution: &Distribution, table: &Lifetimes) -> [f64; 4] {
    let [largest, square, weighted] = curve_distances(distribution, table);
    [largest, square, weighted, time_on_test(distribution, table)]
}

/// D, W² and A² between the Kaplan-Meier curve and the law, up to the greatest age watched.
fn curve_distances(distribution: &Distribution, table: &Lifetimes) -> [f64; 3] {
    let (curve, tally) = (survival_curve(table), Tally::of(table));
    let end = curve.last().map(|step| (tally.oldest, step.after));
    let steps = curve.iter().map(|step| (step.time, step.after)).chain(end);
    let steps =
        steps.map(|(age, survival)| (share_failed(distribution.cumulative_hazard(age)), 1.0 - survival));
    distances(Distances::of_steps(steps, usize::try_from(tally.parts).unwrap_or(usize::MAX)))
}

/// A² of E(t)/E(∞) at the failures, where E(t) = Σ H(min(t, tᵢ)) is the number of failures expected by age t:
/// on that clock a right law fails at a steady rate. An age counts by the parts that reach it, so the thin end
/// of a censored table, which sways the Kaplan-Meier curve, does not drown the rest.
fn time_on_test(distribution: &Distribution, table: &Lifetimes) -> f64 {
    let tally = Tally::of(table);
    let (mut reached, mut expected, mut failures) = (0.0, 0.0, 0.0);
    let mut steps = Vec::new();
    for Step { time, change, count, at_risk, .. } in risk_set(&Row::all(table)).steps() {
        let hazard = distribution.cumulative_hazard(time);
        expected += at_risk * (hazard - reached);
        reached = hazard;
        // A failure at the greatest age is at 1 whatever the law.
        if change == Change::Event && time < tally.oldest {
            failures += count;
            steps.push((expected, failures));
        }
    }
    let shares =
        steps.iter().map(|step| ((step.0 / expected).clamp(1e-300, 1.0 - f64::EPSILON), step.1 / failures));
    Distances::of_steps(shares, failures as usize).anderson_darling
}
