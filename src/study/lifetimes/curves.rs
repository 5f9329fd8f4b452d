//! What the charts of lifetimes are drawn from: the table as it stands, and a fitted law over its ages.

use super::PartLaw;
use super::basis::LawInUse;
use crate::diagnostics::lifetime::{SurvivalCurve, SurvivalStep};
use crate::error::Result;
use crate::inference::Interval;
use crate::model::lifetime::{
    Condition, Distribution, LifeModel, Row, Specification, Structure, Tally, risk_set,
};
use crate::model::risk_set::Change;
use crate::numeric::{grid, log_grid, sorted};
use crate::study::{Fitted, Request, Study};

/// More curves than this cannot be told apart.
const MOST_TRACES: usize = 6;

/// A chart's Turnbull estimate rests on this many failed rows at most, and stops when it has visited so many.
const MOST_INTERVALS: usize = 1500;
const TURNBULL_WORK: usize = 300_000;

/// With late entry, a curve starts when this many parts are at risk: one failure among fewer would sink it.
const FEWEST_AT_RISK: f64 = 10.0;

#[derive(Debug)]
pub struct Observe;

impl Request for Observe {
    type Answer = Tally;

    fn compute(&self, study: &Study) -> Result<Tally> {
        study.lifetimes().map(Tally::of)
    }
}

#[derive(Debug)]
pub struct PlotLives(pub PartLaw);

pub struct Plotted {
    pub traces: Vec<Trace>,
    /// The table is large, and its rows were thinned.
    pub is_thinned: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Whose {
    All,
    /// As if it acted alone.
    Mode(String),
    Class(Condition),
    /// All the parts, with their ages converted by the model to this condition.
    AllAt(Condition),
}

/// Some parts' observed survival, and the law fitted to them.
pub struct Trace {
    pub whose: Whose,
    pub observed: SurvivalCurve,
    /// With late entry: the age at which the observed curve starts. It starts at the fitted survival there.
    pub start: Option<(f64, f64)>,
    pub oldest: f64,
    /// The fitted cumulative hazard with its pointwise 95% band, from near new to past the oldest part.
    pub fitted: Vec<(f64, Interval)>,
    /// The ages of the failures, with a margin.
    pub failing: (f64, f64),
}

impl Trace {
    /// Where a probability plot puts each drop.
    pub fn points(&self) -> Vec<(f64, f64)> {
        let before = self.start.map_or(0.0, |(_, survival)| -survival.ln());
        let points = self.observed.steps.iter().map(|step| (step.time, before + step.plotted_hazard()));
        points.filter(|(_, hazard)| hazard.is_normal()).collect()
    }

    pub fn survival(&self) -> Vec<(f64, Interval)> {
        let (age, level) = self.start.unwrap_or((0.0, 1.0));
        let at = |age: f64, step: &SurvivalStep| (age, step.interval().map(|share| level * share));
        let drops = self.observed.steps.iter().map(|step| at(step.time, step));
        let end = self.observed.steps.last().map(|step| at(self.oldest, step));
        [(age, Interval::exact(level))].into_iter().chain(drops).chain(end).collect()
    }
}

type LawAt<'a> = &'a dyn Fn(&[f64]) -> Result<Distribution>;

impl Request for PlotLives {
    type Answer = Plotted;

    fn compute(&self, study: &Study) -> Result<Plotted> {
        let fitted = study.answer(&self.0.fit)?;
        let specification: &Specification = &fitted.specification;
        let subject = specification.subject(&self.0.condition)?;
        let is_thinned = specification.rows.iter().filter(|row| row.is_interval()).count() > MOST_INTERVALS;
        let rows = if is_thinned {
            Row::thinned(&specification.rows, MOST_INTERVALS)
        } else {
            specification.rows.clone()
        };
        let (own_law, classes) = (
            |values: &[f64]| specification.distribution(values, subject.traits()),
            specification.class_conditions(),
        );
        let mut traces = Vec::new();
        if (1..=MOST_TRACES).contains(&classes.len()) {
            for alike in
                rows.chunk_by(|a, b| a.class == b.class).filter(|rows| rows.iter().any(Row::has_failed))
            {
                let class = alike[0].class;
                let law = |values: &[f64]| specification.distribution(values, specification.traits(class));
                traces.push(trace(&fitted, Whose::Class(classes[class as usize].clone()), alike, &law)?);
            }
        } else if specification.columns.is_empty() {
            traces.push(trace(&fitted, Whose::All, &rows, &own_law)?);
        } else {
            let converted = converted(&fitted, &rows, &own_law(&fitted.fit.values)?)?;
            traces.push(trace(&fitted, Whose::AllAt(subject.condition.clone()), &converted, &own_law)?);
        }
        if let Structure::Modes(_) = specification.model.structure {
            for (position, mode) in specification.modes.iter().enumerate() {
                let is_own = |row: &Row| row.mode.map(usize::from) == Some(position);
                let alone: Vec<Row> =
                    rows.iter().map(|row| Row { upper: row.upper.filter(|_| is_own(row)), ..*row }).collect();
                let law = |values: &[f64]| specification.of_modes(values, |other| other == position);
                traces.push(trace(&fitted, Whose::Mode(mode.name.clone()), &alone, &law)?);
            }
        }
        Ok(Plotted { traces, is_thinned })
    }
}

/// Each age becomes that at which a part of the target law has the same cumulative hazard.
fn converted(fitted: &Fitted<LifeModel>, rows: &[Row], target: &Distribution) -> Result<Vec<Row>> {
    let specification = &fitted.specification;
    let mut converted = Vec::with_capacity(rows.len());
    let own_scale = target.age_at(1.0);
    for alike in rows.chunk_by(|a, b| a.class == b.class) {
        let traits = specification.traits(alike[0].class);
        let law = specification.distribution(&fitted.fit.values, traits)?;
        let stretch = specification.coefficients.clone().next().map(|_| own_scale / law.age_at(1.0));
        let clock = |age: f64| match stretch {
            Some(stretch) => age * stretch,
            None if age > 0.0 => target.age_at(law.cumulative_hazard(age)),
            None => 0.0,
        };
        converted.extend(alike.iter().map(|row| Row { class: 0, ..row.map_ages(clock) }));
    }
    converted.retain(|row| row.age().is_finite() && row.age() > row.entry);
    Ok(Row::merged(converted))
}

fn trace(fitted: &Fitted<LifeModel>, whose: Whose, rows: &[Row], law: LawAt) -> Result<Trace> {
    let own = law(&fitted.fit.values)?;
    let start = trusted_from(rows);
    let later = rows.iter().filter(|row| row.age() > start);
    let later: Vec<Row> = later.map(|&row| row.map_ages(|age| age.max(start))).collect();
    let oldest = rows.iter().map(Row::age).fold(f64::MIN_POSITIVE, f64::max);
    let first = rows.iter().filter_map(|row| row.upper).fold(oldest, f64::min);
    let margin = if first < oldest { (oldest / first).powf(0.05).clamp(1.02, 2.0) } else { 2.0 };
    let failing = (first / margin, oldest * margin);
    // Lives that are nearly all alike would fall between two evenly spaced ages.
    let ages = sorted(grid(0.0, oldest, 101).skip(1).chain(log_grid(failing.0, failing.1, 60)));
    let hazards = fitted.fit.positive_intervals(|values| {
        let moved = law(values);
        ages.iter().map(|&age| moved.as_ref().unwrap_or(&own).cumulative_hazard(age)).collect()
    });
    Ok(Trace {
        whose,
        observed: SurvivalCurve::of(&later, TURNBULL_WORK),
        start: (start > 0.0).then(|| (start, own.survival(start))),
        oldest,
        fitted: ages.into_iter().zip(hazards).filter(|(_, hazard)| hazard.estimate.is_finite()).collect(),
        failing,
    })
}

fn trusted_from(rows: &[Row]) -> f64 {
    if rows.iter().all(|row| row.entry == 0.0) {
        return 0.0;
    }
    let steps = risk_set(rows).steps();
    let enough = FEWEST_AT_RISK.min(0.5 * steps.iter().map(|step| step.at_risk).fold(0.0, f64::max));
    if steps.first().is_some_and(|step| step.at_risk >= enough) {
        return 0.0;
    }
    let entry = steps.iter().find(|step| step.change == Change::Entry && step.at_risk + step.count >= enough);
    entry.map_or(0.0, |step| step.time)
}

/// The hazard of a part, with its pointwise 95% band, over the ages that matter to it.
#[derive(Debug)]
pub struct TraceHazard(pub PartLaw);

impl Request for TraceHazard {
    type Answer = Vec<(f64, Interval)>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let (basis, oldest) = (LawInUse::new(study, &self.0)?, study.answer(&Observe)?.oldest);
        let law = &basis.distribution;
        let has_own_ages = !self.0.fit.model.structure.columns().is_empty();
        let end = Some(law.quantile(0.95)).filter(|end| has_own_ages && end.is_normal()).unwrap_or(oldest);
        let among_failures = grid(0.02, 0.98, 49).map(|share| law.quantile(share * law.share_failed(end)));
        let ages = sorted(
            grid(0.0, end, 101).skip(1).chain(among_failures.filter(|age| (0.01 * end..end).contains(age))),
        );
        let hazards = basis.intervals(|law| ages.iter().map(|&age| law.hazard(age)).collect());
        Ok(ages.into_iter().zip(hazards).filter(|(_, hazard)| hazard.estimate.is_finite()).collect())
    }
}
