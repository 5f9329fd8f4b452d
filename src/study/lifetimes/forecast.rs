//! What to expect over a horizon, of a new part and of those still running.

use rand_distr::Binomial;
use serde::Serialize;

use super::basis::{LawInUse, survival};
use super::{Credible, FitLaw, PartLaw};
use crate::error::{Result, require};
use crate::inference::{Interval, Warning};
use crate::model::lifetime::{Condition, Row, Specification};
use crate::numeric::{Random, band_of_counts, sorted};
use crate::study::{Fitted, Request, Study};

const DRAWS: usize = 2000;
const BAND: f64 = 0.9;

/// A draw takes neighbouring running parts together, down to this many rows.
const MOST_ROWS_IN_A_DRAW: usize = 200;

/// Remaining lives are worked out for this many rows, those likeliest to fail.
const MOST_REMAINING_LIVES: usize = 2000;

#[derive(Debug)]
pub struct ForecastParts {
    pub part: PartLaw,
    pub horizon: f64,
}

/// Intervals are by the delta method.
#[derive(Serialize)]
pub struct Forecast {
    pub model: String,
    pub horizon: f64,
    /// Of a new part.
    pub reliability: Interval,
    pub running: u64,
    /// Σ [1 − S(t + horizon)/S(t)] over the running parts. Those that replace them are not counted.
    pub expected_failures: Interval,
    pub warnings: Vec<Warning>,
}

fn running_rows(specification: &Specification) -> Vec<Row> {
    specification.rows.iter().filter(|row| !row.has_failed()).copied().collect()
}

/// Each row's chance of failing within the horizon.
fn chances(specification: &Specification, values: &[f64], rows: &[Row], horizon: f64) -> Result<Vec<f64>> {
    let mut chances = Vec::with_capacity(rows.len());
    for alike in rows.chunk_by(|a, b| a.class == b.class) {
        let law = specification.distribution(values, specification.traits(alike[0].class))?;
        chances.extend(alike.iter().map(|row| law.chance_within(row.lower, horizon)));
    }
    Ok(chances)
}

fn expected(specification: &Specification, values: &[f64], rows: &[Row], horizon: f64) -> f64 {
    let sum =
        |chances: Vec<f64>| chances.iter().zip(rows).fold(0.0, |sum, (chance, row)| sum + chance * row.count);
    chances(specification, values, rows, horizon).map_or(f64::NAN, sum)
}

impl Request for ForecastParts {
    type Answer = Forecast;

    fn compute(&self, study: &Study) -> Result<Forecast> {
        let horizon = self.horizon;
        require!(horizon > 0.0 && horizon.is_finite(), "the horizon must be above 0");
        let basis = LawInUse::new(study, &self.part)?;
        let (mut running, mut expected_failures) = (0, Interval::exact(0.0));
        if study.source().is_some() {
            let Fitted { specification, fit, .. } = &*study.answer(&self.part.fit)?;
            let rows = running_rows(specification);
            running = rows.iter().map(|row| row.count as u64).sum();
            expected_failures =
                fit.positive_intervals(|values| vec![expected(specification, values, &rows, horizon)])[0];
        }
        Ok(Forecast {
            model: self.part.fit.model.to_string(),
            horizon,
            reliability: survival(basis.intervals(|law| vec![law.cumulative_hazard(horizon)])[0]),
            running,
            expected_failures: expected_failures.map(|failures| failures.min(running as f64)),
            warnings: basis.warnings(),
        })
    }
}

/// The law of the number of running parts that fail, over chance, the parameters and the credible laws.
#[derive(Debug)]
pub struct CountFailures {
    pub fit: FitLaw,
    pub credible: Credible,
    pub horizon: f64,
}

/// Simulated counts, in rising order.
pub struct Counts(Vec<f64>);

impl Counts {
    /// It holds about 90% of them.
    pub fn band(&self) -> (f64, f64) {
        band_of_counts(&self.0, BAND)
    }

    /// The least stock that covers the failures with this chance.
    pub fn spares(&self, service_level: f64) -> f64 {
        let covered = (service_level * self.0.len() as f64).ceil() as usize;
        self.0[covered.clamp(1, self.0.len()) - 1]
    }

    pub fn draws(&self) -> usize {
        self.0.len()
    }
}

impl Request for CountFailures {
    type Answer = Counts;

    fn compute(&self, study: &Study) -> Result<Counts> {
        let Fitted { specification, fit, .. } = &*study.answer(&self.fit)?;
        let all = running_rows(specification);
        let rows = Row::thinned(&all, MOST_ROWS_IN_A_DRAW);
        let [exact, thinned] =
            [&all, &rows].map(|rows| expected(specification, &fit.values, rows, self.horizon));
        let correction = if thinned > 0.0 { exact / thinned } else { 1.0 };
        let sampler = self.credible.sampler(study)?;
        let draw = |random: &mut Random| {
            let (specification, values) = sampler(random)?;
            let chances = chances(&specification, &values, &rows, self.horizon).ok()?;
            let failures = chances.iter().zip(&rows).map(|(chance, row)| {
                Some(random.sample(Binomial::new(row.count as u64, (correction * chance).min(1.0)).ok()?)
                    as f64)
            });
            failures.sum::<Option<f64>>()
        };
        let counts = sorted(study.replicates(self, DRAWS, draw).made.into_iter().map(f64::abs));
        require!(!counts.is_empty(), "the fit is too uncertain for a forecast");
        Ok(Counts(counts))
    }
}

/// Every running row of the table, the likeliest to fail first.
#[derive(Debug)]
pub struct ListRunning {
    pub fit: FitLaw,
    pub horizon: f64,
}

#[derive(Serialize)]
pub struct Running {
    pub name: Option<String>,
    pub age: f64,
    pub count: u32,
    /// Of failing within the horizon.
    pub chance: f64,
    /// The further times by which a tenth and a half of such parts fail; infinite if so many never do. Only the
    /// first rows of a long list have them.
    pub remaining: Option<Remaining>,
    /// Where the model has few groups or conditions.
    #[serde(skip)]
    pub condition: Option<Condition>,
}

#[derive(Clone, Copy, Serialize)]
pub struct Remaining {
    pub b10: f64,
    pub median: f64,
}

impl Request for ListRunning {
    type Answer = Vec<Running>;

    fn compute(&self, study: &Study) -> Result<Vec<Running>> {
        let (lifetimes, fitted) = (study.lifetimes()?, study.answer(&self.fit)?);
        let Fitted { specification, fit, .. } = &*fitted;
        let positions =
            (0..lifetimes.observations().len()).filter(|&at| !lifetimes.observations()[at].has_failed());
        let row =
            |at: usize| Row { class: specification.class_of(at), ..Row::from(&lifetimes.observations()[at]) };
        let rows: Vec<Row> = positions.clone().map(row).collect();
        let mut listed: Vec<(usize, f64)> =
            positions.zip(chances(specification, &fit.values, &rows, self.horizon)?).collect();
        listed.sort_by(|a, b| b.1.total_cmp(&a.1).then(b.0.cmp(&a.0)));
        let running = listed.into_iter().enumerate().map(|(place, (at, chance))| {
            let Row { lower: age, count, class, .. } = row(at);
            let law = (place < MOST_REMAINING_LIVES)
                .then(|| specification.distribution(&fit.values, specification.traits(class)));
            Ok(Running {
                name: lifetimes.labels().parts.as_ref().map(|names| names[at].clone()),
                age,
                count: count as u32,
                chance,
                condition: law
                    .as_ref()
                    .and_then(|_| specification.class_conditions().get(class as usize).cloned()),
                remaining: law
                    .transpose()?
                    .map(|law| Remaining { b10: law.remaining(age, 0.1), median: law.remaining(age, 0.5) }),
            })
        });
        running.collect()
    }
}
