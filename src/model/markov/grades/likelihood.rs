//! The likelihood of repeated looks: Σ ln P(Δ)[r, s] (Kalbfleisch and Lawless, 1985).

use std::collections::HashMap;

use super::{GradeModel, Ladder, Stretch};
use crate::error::{Result, require};
use crate::model::covariates::Design;
use crate::model::{Block, Blocks, Declared, Likelihood, Parameter, UnitEffect};
use crate::numeric::Real;
use crate::records::Grades;

/// A model laid out for some parts. Its values are the rates, then the coefficients.
#[derive(Clone, Debug)]
pub struct GradeLayout {
    pub parameters: Vec<Parameter>,
    pub design: Design,
    /// The grade that is failure, which is also the number of rates.
    pub failed: usize,
    pub exact_failures: bool,
    /// Each distinct row of covariates, less their means.
    pub profiles: Vec<Vec<f64>>,
    /// For each part, a position among `profiles`.
    pub profile_of: Vec<usize>,
}

impl GradeLayout {
    pub fn for_records(model: &GradeModel, records: &Grades, stretches: &[Stretch]) -> Result<Self> {
        let (context, parts) = (records.context(), records.parts());
        require!(
            !stretches.is_empty(),
            "no working part is looked at twice, so nothing says how fast grades change. If every part was in the \
             best grade when new, count from new (--from-new)"
        );
        let part_name = |row: usize| format!("part {}", parts[row].name);
        let design = Design::from_attributes(records.attributes(), &model.covariates, &part_name)?;
        let rates = rough_rates(stretches, context.failed());
        let layout = Self::new(model, &context.grades, &rates, design, parts.len());
        Ok(Self { exact_failures: context.exact_failures, ..layout })
    }

    /// `typical` guesses each rate.
    pub fn new(model: &GradeModel, grades: &[String], typical: &[f64], design: Design, parts: usize) -> Self {
        let rate = |(grade, &typical): (usize, &f64)| {
            let meaning = format!("rate from grade {} to {}", grades[grade], grades[grade + 1]);
            let parameter = Parameter::positive(&model.rate_name(grade), &meaning, typical, &[1.0]).level();
            Declared { parameter, example: typical }
        };
        let (mut blocks, mut parameters) = (Blocks::default(), Vec::new());
        blocks.push(&mut parameters, Block::Hazard, typical.iter().enumerate().map(rate));
        UnitEffect::lay_out(&design, &mut blocks, &mut parameters);
        let (mut known, mut profiles) = (HashMap::new(), Vec::new());
        let profile = |part: usize| {
            let row: Vec<f64> = design.row(part).zip(design.means()).map(|(x, mean)| x - mean).collect();
            *known.entry(row.iter().map(|x| x.to_bits()).collect::<Vec<_>>()).or_insert_with(|| {
                profiles.push(row);
                profiles.len() - 1
            })
        };
        let profile_of = (0..parts).map(profile).collect();
        Self { parameters, failed: typical.len(), exact_failures: false, profiles, profile_of, design }
    }

    /// Those of a part with mean covariates.
    pub fn rates<R: Real>(&self, values: &[R]) -> Vec<R> {
        let at_mean = self.log_pace(values, self.design.means());
        values[..self.failed].iter().map(|&rate| at_mean.map_or(rate, |it| rate * it.exp())).collect()
    }

    /// How many times as fast as that a part with this profile moves.
    pub fn pace(&self, values: &[f64], profile: &[f64]) -> f64 {
        self.log_pace(values, profile.iter().copied()).map_or(1.0, f64::exp)
    }

    /// The same for each part.
    pub fn paces(&self, values: &[f64]) -> Vec<f64> {
        let by_profile: Vec<f64> = self.profiles.iter().map(|profile| self.pace(values, profile)).collect();
        self.profile_of.iter().map(|&profile| by_profile[profile]).collect()
    }

    fn log_pace<R: Real>(&self, values: &[R], row: impl Iterator<Item = f64>) -> Option<R> {
        values[self.failed..].iter().zip(row).map(|(&coefficient, x)| coefficient * x).reduce(|a, b| a + b)
    }

    pub fn likelihood(&self, stretches: &[Stretch]) -> GradeLikelihood<'_> {
        let (mut stays, mut moves) = (vec![0.0; self.profiles.len() * self.failed], Vec::new());
        for &Stretch { part, from, to, length, .. } in stretches {
            let profile = self.profile_of[part];
            if from == to {
                stays[profile * self.failed + from] += length;
            } else {
                moves.push(Move { profile, from, to, length, count: 1.0 });
            }
        }
        let key = |step: &Move| (step.profile, step.from, step.to, step.length.to_bits());
        moves.sort_unstable_by_key(key);
        moves.dedup_by(|step, kept| {
            let is_same = key(step) == key(kept);
            kept.count += f64::from(is_same);
            is_same
        });
        GradeLikelihood { layout: self, stays, moves, stretches: stretches.len() }
    }
}

pub struct GradeLikelihood<'a> {
    layout: &'a GradeLayout,
    /// By profile, then by grade: the time between looks that found no change.
    stays: Vec<f64>,
    /// In the order of the profiles.
    moves: Vec<Move>,
    stretches: usize,
}

struct Move {
    profile: usize,
    from: usize,
    to: usize,
    length: f64,
    count: f64,
}

impl Likelihood for GradeLikelihood<'_> {
    fn parameters(&self) -> &[Parameter] {
        &self.layout.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        let GradeLayout { failed, exact_failures, ref profiles, .. } = *self.layout;
        let ladder = Ladder::new(self.layout.rates(values));
        let (mut total, mut moves) = (R::from(0.0), self.moves.iter().peekable());
        let log_last_rate = ladder.rates()[failed - 1].ln();
        for (index, (profile, stays)) in profiles.iter().zip(self.stays.chunks(failed)).enumerate() {
            let log_pace = self.layout.log_pace(values, profile.iter().copied());
            let pace = log_pace.map(R::exp);
            let spent = ladder.rates().iter().zip(stays).filter(|(_, time)| **time > 0.0);
            if let Some(hazard) = spent.map(|(&rate, &time)| rate * time).reduce(|a, b| a + b) {
                total -= pace.map_or(hazard, |pace| pace * hazard);
            }
            while let Some(&Move { from, to, length, count, .. }) = moves.next_if(|it| it.profile == index) {
                let term = if exact_failures && to == failed {
                    let reaches = ladder.log_chance(from, failed - 1, length, pace) + log_last_rate;
                    log_pace.map_or(reaches, |log_pace| reaches + log_pace)
                } else {
                    ladder.log_chance(from, to, length, pace)
                };
                total += term * count;
            }
        }
        if total.value().is_nan() { R::from(f64::NEG_INFINITY) } else { total }
    }

    fn observations(&self) -> usize {
        self.stretches
    }
}

/// Steps made over time at risk, as if each stretch were shared evenly among the grades that it went through. Half
/// a step over half a mean stretch keeps the guess positive and finite.
fn rough_rates(stretches: &[Stretch], failed: usize) -> Vec<f64> {
    let mean_length = stretches.iter().map(|stretch| stretch.length).sum::<f64>() / stretches.len() as f64;
    let (mut made, mut at_risk) = (vec![0.5; failed], vec![0.5 * mean_length; failed]);
    for stretch @ &Stretch { from, to, length, .. } in stretches {
        for grade in from..=to.min(failed - 1) {
            made[grade] += f64::from(stretch.leaves(grade));
            at_risk[grade] += length / (to - from + 1) as f64;
        }
    }
    made.iter().zip(&at_risk).map(|(made, at_risk)| made / at_risk).collect()
}
