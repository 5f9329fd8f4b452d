//! The likelihood of lifetimes, written once for every law and every kind of observation.

use std::rc::Rc;

use super::lives::{Age, Bound, Lives, Race, Stretched};
use super::{Law, Rounding, Row, Specification, Structure};
use crate::model::{Likelihood, Parameter};
use crate::numeric::Real;
use crate::records::Lifetimes;

/// Starting points for a table with far more rows are screened on this many failures and as many running parts.
const SCREENED_ROWS: usize = 500;

/// However large the table, a law of several parts is tried from as many starts as one of this size.
const MOST_WORK_OF_A_COMPOUND: usize = 700;

#[derive(Clone, Copy)]
enum Fate {
    Running,
    Failed,
    FailedBy(Age),
}

struct Seen {
    entry: Option<Age>,
    lower: Age,
    fate: Fate,
    count: f64,
    class: u32,
    mode: Option<u8>,
}

impl Seen {
    fn new(row: &Row) -> Self {
        let fate = match row.upper {
            None => Fate::Running,
            Some(_) if row.is_exact() => Fate::Failed,
            Some(upper) => Fate::FailedBy(Age::new(upper)),
        };
        let entry = (row.entry > 0.0).then(|| Age::new(row.entry));
        Self { entry, lower: Age::new(row.lower), fate, count: row.count, class: row.class, mode: row.mode }
    }

    /// Given that the part reached its entry.
    fn log_chance<R: Real>(&self, lives: &impl Lives<R>) -> R {
        let from_new = match self.fate {
            Fate::Running => -lives.cumulative(self.lower),
            Fate::Failed => lives.log_density(self.lower),
            Fate::FailedBy(upper) => lives.log_chance_between(self.lower, upper),
        };
        self.entry.map_or(from_new, |entry| from_new + lives.cumulative(entry)) * self.count
    }
}

pub struct LifeLikelihood {
    specification: Rc<Specification>,
    seen: Vec<Seen>,
    failures: f64,
    /// Whether the rows are the specification's own.
    is_whole_table: bool,
}

impl LifeLikelihood {
    /// Of one law for all the parts.
    pub fn new(law: Law, lifetimes: &Lifetimes) -> Self {
        Self::of(&Rc::new(Specification::pooled(law, lifetimes)))
    }

    pub fn of(specification: &Rc<Specification>) -> Self {
        Self { is_whole_table: true, ..Self::of_rows(specification, &specification.rows) }
    }

    /// Of other rows with the same classes and modes.
    pub fn of_rows(specification: &Rc<Specification>, rows: &[Row]) -> Self {
        let watched = rows.iter().filter(|row| row.age() > row.entry);
        Self {
            specification: specification.clone(),
            seen: watched.map(Seen::new).collect(),
            failures: rows.iter().filter(|row| row.has_failed()).map(|row| row.count).sum(),
            is_whole_table: false,
        }
    }

    /// Each failure is known only to lie among the ages that round to its time.
    pub fn rounded(self, rounding: Rounding) -> Self {
        let rows: Vec<Row> = self.specification.rows.iter().map(|&row| rounding.widen(row)).collect();
        Self::of_rows(&self.specification, &rows)
    }

    pub fn specification(&self) -> &Specification {
        &self.specification
    }

    fn sum<R: Real>(&self, values: &[R]) -> Option<R> {
        let laid_out = &*self.specification;
        let (law, mut sum) = (laid_out.model.law, R::from(0.0));
        if laid_out.model.is_pooled() {
            let (law, log_scale) = Bound::new(law, values)?;
            let lives = Stretched { law: &law, log_scale };
            return Some(self.seen.iter().fold(sum, |sum, seen| sum + seen.log_chance(&lives)));
        }
        let scaling = law.about().scaling?;
        let at_unit_scale = laid_out.components.iter().map(|component| {
            let shape = component.shape.map_or(R::from(1.0), |shape| values[shape]);
            Some(Bound::new(law, &scaling.values(R::from(0.0), shape))?.0)
        });
        let laws: Vec<Bound<R>> = at_unit_scale.collect::<Option<_>>()?;
        let stretched = |component: usize, stretch: R| Stretched {
            law: &laws[component],
            log_scale: Some(values[laid_out.components[component].scale] + stretch),
        };
        if let Structure::Modes(_) = laid_out.model.structure {
            let modes: Vec<_> = (0..laws.len()).map(|mode| stretched(mode, R::from(0.0))).collect();
            let race = |seen: &Seen| Race { modes: &modes, winner: seen.mode.map(usize::from) };
            return Some(self.seen.iter().fold(sum, |sum, seen| sum + seen.log_chance(&race(seen))));
        }
        for alike in self.seen.chunk_by(|a, b| a.class == b.class) {
            let traits = laid_out.traits(alike[0].class);
            let lives = stretched(traits.group, laid_out.log_stretch(values, traits));
            for seen in alike {
                sum += seen.log_chance(&lives);
            }
        }
        Some(sum)
    }
}

impl Likelihood for LifeLikelihood {
    fn parameters(&self) -> &[Parameter] {
        &self.specification.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        self.sum(values).filter(|sum| !sum.value().is_nan()).unwrap_or(R::from(f64::NEG_INFINITY))
    }

    fn observations(&self) -> usize {
        self.failures as usize
    }

    fn work(&self) -> usize {
        match self.specification.landmarks {
            Some(_) => self.seen.len().min(MOST_WORK_OF_A_COMPOUND),
            None => self.observations(),
        }
    }

    fn subsample(&self) -> Option<Self> {
        let is_large = self.is_whole_table && self.seen.len() > 8 * SCREENED_ROWS;
        is_large.then(|| {
            Self::of_rows(&self.specification, &Row::thinned(&self.specification.rows, SCREENED_ROWS))
        })
    }

    fn objection(&self, values: &[f64]) -> Option<String> {
        let Specification { model, landmarks, .. } = &*self.specification;
        (model.law.about().compound?.objection)(values, landmarks.as_ref()?)
    }
}
