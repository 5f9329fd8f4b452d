//! Tests of the exponential law.

use super::estimators::Line;
use super::test::{Group, Tail, Test, distance_tests, distances, share_failed};
use crate::diagnostics::uniform::Distances;
use crate::numeric::{integrate, mean};

pub fn weibull_ratio_test() -> Test {
    Group::Likelihood.test("weibull-lr", "Likelihood ratio against Weibull", Tail::Upper)
}

/// Those that stay exact when a life test stops at a failure.
pub fn stopped_tests() -> [Test; 3] {
    [
        Group::Spacings.test("gini", "Gini", Tail::Both),
        Group::Spacings.test("gnedenko", "Gnedenko", Tail::Both),
        weibull_ratio_test(),
    ]
}

/// From the first m failures of n parts, with Eᵢ = (n − i + 1)(xᵢ − xᵢ₋₁): Σ (i − 1)Eᵢ / ((m − 1) Σ Eᵢ); the
/// mean of the first ⌊m/2⌋ of the Eᵢ over that of the others; twice the gain in log-likelihood of Weibull.
pub fn stopped_statistics(times: &[f64], parts: f64) -> [f64; 3] {
    let (failures, last) = (times.len() as f64, times[times.len() - 1]);
    let spacing = |index: usize| {
        (parts - index as f64) * ((times[index] - index.checked_sub(1).map_or(0.0, |i| times[i])) / last)
    };
    let spacings: Vec<f64> = (0..times.len()).map(spacing).collect();
    let total: f64 = spacings.iter().sum();
    let ranked: f64 = spacings.iter().enumerate().map(|(index, spacing)| index as f64 * spacing).sum();
    let (early, late) = spacings.split_at(times.len() / 2);

    let logs: Vec<f64> = times.iter().map(|time| time.ln() - last.ln()).collect();
    let Line { log_scale, shape } = Line::by_likelihood(&logs, parts - failures, -1.0 / mean(&logs));
    let gain = shape.ln() + (shape - 1.0) * mean(&logs) - shape * log_scale + (total / failures).ln();
    [ranked / ((failures - 1.0) * total), mean(early) / mean(late), 2.0 * failures * gain]
}

/// Those that need every part to have failed.
pub fn complete_tests() -> impl Iterator<Item = Test> {
    distance_tests("").into_iter().chain([
        Group::LaplaceTransform.test("epps-pulley", "Epps-Pulley", Tail::Both),
        Group::LaplaceTransform.test("baringhaus-henze", "Baringhaus-Henze", Tail::Upper),
        Group::Likelihood.test("cox-oakes", "Cox-Oakes", Tail::Upper),
    ])
}

/// On y = x/mean(x). Epps-Pulley is √(48n) (mean(e^(−y)) − ½).
pub fn complete_statistics(times: &[f64]) -> impl Iterator<Item = f64> + use<> {
    let (size, centre) = (times.len() as f64, mean(times));
    let sample: Vec<f64> = times.iter().map(|time| time / centre).collect();
    let shares: Vec<f64> = sample.iter().map(|&y| share_failed(y)).collect();
    let epps_pulley = (48.0 * size).sqrt() * (0.5 - mean(&shares));
    distances(Distances::of(&shares)).into_iter().chain([
        epps_pulley,
        baringhaus_henze(&sample),
        cox_oakes(&sample),
    ])
}

/// [n + Σ (1 − y) ln y]² / [n + Σ y ln²y − (Σ y ln y)²/n].
fn cox_oakes(sample: &[f64]) -> f64 {
    let size = sample.len() as f64;
    let [logs, first, second] = sample.iter().fold([0.0; 3], |[logs, first, second], y| {
        let log = y.ln();
        [logs + log, first + y * log, second + y * log * log]
    });
    (size + logs - first).powi(2) / (size + second - first * first / size)
}

/// n ∫ [ψ(t) + (1 + t)ψ′(t)]² e^(−t) dt, for the empirical Laplace transform ψ. The integral costs n steps
/// where the usual double sum costs n². Its pieces grow from the scale of the largest y.
fn baringhaus_henze(sample: &[f64]) -> f64 {
    let integrand = |t: f64| {
        sample.iter().map(|y| (1.0 - y * (1.0 + t)) * (-t * y).exp()).sum::<f64>().powi(2) * (-t).exp()
    };
    let (mut from, mut to, mut sum) = (0.0, 4.0 / sample[sample.len() - 1], 0.0);
    while from < 30.0 && to > from {
        sum += integrate(from, to, integrand);
        (from, to) = (to, 4.0 * to);
    }
    sum / sample.len() as f64
}
