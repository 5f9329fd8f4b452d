//! Figures of life for a part of a chosen group and conditions.

use serde::Serialize;

use super::basis::{LawInUse, survival};
use super::summary::{by_delta_method, by_profile};
use super::{FitLaw, PartLaw};
use crate::diagnostics::lifetime::{Figure, Life};
use crate::error::{Result, require};
use crate::inference::{Interval, IntervalMethod};
use crate::model::lifetime::{Condition, LifeModel};
use crate::study::{Fitted, Request, Study};

/// `method` is the `life_interval` of the fit's summary. Where a profile fails, the delta method serves.
#[derive(Debug)]
pub struct FindLife {
    pub part: PartLaw,
    pub figures: Vec<Figure>,
    pub method: IntervalMethod,
}

impl Request for FindLife {
    type Answer = (Vec<Interval>, IntervalMethod);

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let Fitted { specification, fit, .. } = &*study.answer(&self.part.fit)?;
        let subject = specification.subject(&self.part.condition)?;
        if self.method == IntervalMethod::Profile
            && let Some(figures) = by_profile(specification, fit, subject.traits(), &self.figures)
        {
            return Ok((figures, IntervalMethod::Profile));
        }
        Ok((by_delta_method(specification, fit, subject.traits(), &self.figures)?, IntervalMethod::Wald))
    }
}

/// The usual figures, and those that the user asks for.
pub struct AskLife<'a> {
    pub condition: &'a Condition,
    pub age: Option<f64>,
    /// The x of a Bx life.
    pub percent: Option<f64>,
}

#[derive(Serialize)]
pub struct LifeAnswer {
    pub model: String,
    pub condition: Condition,
    pub life: Life<Interval>,
    pub life_interval: IntervalMethod,
    pub at: Option<f64>,
    /// Of a new part up to `at`, by the delta method on the cumulative hazard.
    pub reliability: Option<Interval>,
    pub percent: Option<f64>,
    /// The age by which that percentage has failed.
    pub b_life: Option<Interval>,
}

impl AskLife<'_> {
    /// Of a fit with its intervals.
    pub fn of(&self, study: &Study, fitted: &Fitted<LifeModel>) -> Result<LifeAnswer> {
        require!(
            self.age.is_none_or(|age| age > 0.0 && age.is_finite()),
            "the age for reliability must be above 0"
        );
        require!(
            self.percent.is_none_or(|percent| (1e-9..100.0).contains(&percent)),
            "a B-life is for a percentage between 0 and 100"
        );
        let (summary, condition) = (&fitted.summary, fitted.specification.subject(self.condition)?.condition);
        let part = PartLaw { fit: fitted.request.clone(), condition: condition.clone() };
        let find =
            |figures| study.answer(&FindLife { part: part.clone(), figures, method: summary.life_interval });
        let (life, life_interval) = if condition == summary.condition {
            (summary.life, summary.life_interval)
        } else {
            let (figures, method) = &*find(Figure::USUAL.into())?;
            (Life::from(std::array::from_fn(|index| figures[index])), *method)
        };
        let b_life = self.percent.map(|percent| find(vec![Figure::Quantile(percent / 100.0)])).transpose()?;
        let law = LawInUse::new(study, &part)?;
        Ok(LifeAnswer {
            model: fitted.model.clone(),
            condition,
            life,
            life_interval,
            at: self.age,
            reliability: self
                .age
                .map(|age| survival(law.intervals(|law| vec![law.cumulative_hazard(age)])[0])),
            percent: self.percent,
            b_life: b_life.map(|found| found.0[0]),
        })
    }
}

/// Of each group or set of conditions in the table, if they are few.
#[derive(Debug)]
pub struct LifeByClass(pub FitLaw, pub IntervalMethod);

pub struct ClassLife {
    pub condition: Condition,
    pub parts: u64,
    pub failures: u64,
    /// B10 and the characteristic life; none in a group with no failure.
    pub figures: Option<[Interval; 2]>,
}

impl Request for LifeByClass {
    type Answer = Vec<ClassLife>;

    fn compute(&self, study: &Study) -> Result<Vec<ClassLife>> {
        let specification = &study.answer(&self.0)?.specification;
        let classes = specification.rows.chunk_by(|a, b| a.class == b.class);
        let lives = specification.class_conditions().iter().zip(classes).map(|(condition, rows)| {
            let part = PartLaw { fit: self.0.clone(), condition: condition.clone() };
            let request =
                FindLife { part, figures: vec![Figure::B10, Figure::Characteristic], method: self.1 };
            ClassLife {
                condition: condition.clone(),
                parts: rows.iter().map(|row| row.count as u64).sum(),
                failures: rows.iter().filter(|row| row.has_failed()).map(|row| row.count as u64).sum(),
                figures: request.compute(study).ok().map(|(figures, _)| [figures[0], figures[1]]),
            }
        });
        Ok(lives.collect())
    }
}
