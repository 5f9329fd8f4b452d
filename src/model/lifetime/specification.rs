//! A model of lifetimes laid out for one table, and the law that it gives each part.

use std::ops::Range;

use super::classes::{Classes, Traits, describe};
use super::{
    Column, Condition, Distribution, Landmarks, Law, Level, LifeModel, Relation, Row, Structure, Tally, Term,
    layout, read_modes,
};
use crate::error::{Result, refusal, require};
use crate::model::Parameter;
use crate::numeric::Real;
use crate::records::Lifetimes;

/// The positions among the parameters of one law's scale and shape.
#[derive(Clone, Copy, Debug)]
pub struct Component {
    pub scale: usize,
    pub shape: Option<usize>,
}

pub struct Specification {
    pub model: LifeModel,
    pub parameters: Vec<Parameter>,
    pub rows: Vec<Row>,
    /// The covariates, or the one column of groups.
    pub columns: Vec<Column>,
    pub modes: Vec<Level>,
    /// One for each group or mode, and one in a model of covariates. The working value of its scale is a
    /// logarithm. A pooled model has none: its parameters are its law's own.
    pub components: Vec<Component>,
    /// Of the covariates, in the order of the columns and their levels.
    pub coefficients: Range<usize>,
    pub(super) classes: Classes,
    /// Of each observation; none where all are alike.
    class_of: Vec<u32>,
    pub(super) landmarks: Option<Landmarks>,
}

/// A part of some group and conditions.
#[derive(Clone, Debug, Default)]
pub struct Subject {
    /// With every column of the model.
    pub condition: Condition,
    group: usize,
    covariates: Vec<f64>,
}

impl Subject {
    pub fn traits(&self) -> Traits<'_> {
        Traits { group: self.group, covariates: &self.covariates }
    }
}

impl Specification {
    pub fn pooled(law: Law, lifetimes: &Lifetimes) -> Self {
        let (rows, mut parameters) = (Row::all(lifetimes), law.parameters(&Tally::of(lifetimes).scales()));
        let landmarks = law.about().compound.and_then(|compound| {
            Landmarks::of(&rows).inspect(|landmarks| (compound.adapt)(&mut parameters, landmarks))
        });
        Self { parameters, landmarks, ..Self::of_rows(law.into(), rows) }
    }

    fn of_rows(model: LifeModel, rows: Vec<Row>) -> Self {
        Self {
            model,
            parameters: Vec::new(),
            rows,
            columns: Vec::new(),
            modes: Vec::new(),
            components: Vec::new(),
            coefficients: 0..0,
            classes: Classes::one(),
            class_of: Vec::new(),
            landmarks: None,
        }
    }

    pub fn new(model: &LifeModel, lifetimes: &Lifetimes) -> Result<Self> {
        if model.is_pooled() {
            return Ok(Self::pooled(model.law, lifetimes));
        }
        let mut laid_out =
            Self::of_rows(model.clone(), lifetimes.observations().iter().map(Row::from).collect());
        let (classes, modes) = laid_out.read_columns(lifetimes)?;
        laid_out.rows.iter_mut().zip(&classes).for_each(|(row, &class)| row.class = class);
        laid_out.class_of = classes;
        laid_out.rows.iter_mut().zip(modes).for_each(|(row, mode)| row.mode = mode);
        laid_out.rows = Row::merged(laid_out.rows);
        layout::declare(&mut laid_out, &Tally::of(lifetimes))?;
        Ok(laid_out)
    }

    /// Returns the class and the mode of each observation, where the model has them.
    fn read_columns(&mut self, lifetimes: &Lifetimes) -> Result<(Vec<u32>, Vec<Option<u8>>)> {
        let (mut classes, mut modes) = (Vec::new(), Vec::new());
        match &self.model.structure {
            Structure::Pooled => {}
            Structure::Modes(header) => (self.modes, modes) = read_modes(lifetimes, header)?,
            Structure::Groups(header) => {
                let term = Term { column: header.clone(), relation: Relation::Levels };
                let (column, levels) = Column::read(lifetimes, &term)?;
                classes = levels.into_iter().map(|level| level as u32).collect();
                (self.classes, self.columns) = (Classes::of_groups(&column), vec![column]);
            }
            Structure::Covariates(terms) => {
                let mut readings = Vec::new();
                for term in terms {
                    let is_new = self.columns.iter().all(|known| known.name != term.column);
                    require!(is_new, "the covariate {} is named twice", term.column);
                    let (column, values) = Column::read(lifetimes, term)?;
                    self.columns.push(column);
                    readings.push(values);
                }
                (self.classes, classes) = Classes::of_covariates(&self.columns, &readings)?;
            }
        }
        Ok((classes, modes))
    }

    /// The columns of covariates, each with the positions of its coefficients among the parameters.
    pub fn coefficients_by_column(&self) -> impl Iterator<Item = (&Column, Range<usize>)> {
        let mut next = self.coefficients.start;
        self.columns.iter().filter(|_| !self.coefficients.is_empty()).map(move |column| {
            next += column.width();
            (column, next - column.width()..next)
        })
    }

    /// The positions of the coefficients of levels with no failure, which have no finite estimate.
    pub fn open_coefficients(&self) -> Vec<usize> {
        let columns = self.coefficients_by_column();
        let levels = columns.flat_map(|(column, positions)| column.levels().iter().skip(1).zip(positions));
        levels.filter(|(level, _)| level.failures == 0).map(|(_, position)| position).collect()
    }

    /// Of the table's observation at this position.
    pub fn class_of(&self, observation: usize) -> u32 {
        self.class_of.get(observation).copied().unwrap_or(0)
    }

    pub fn class_count(&self) -> usize {
        self.classes.count
    }

    pub fn traits(&self, class: u32) -> Traits<'_> {
        self.classes.traits(class)
    }

    /// Of each class; none if there is one class, or many.
    pub fn class_conditions(&self) -> &[Condition] {
        &self.classes.conditions
    }

    /// What the condition says of other columns is ignored.
    pub fn subject(&self, condition: &Condition) -> Result<Subject> {
        let readings: Result<Vec<f64>> =
            self.columns.iter().map(|column| column.reading(condition)).collect();
        let readings = readings?;
        let mut subject =
            Subject { condition: describe(&self.columns, |at| readings[at]), ..Subject::default() };
        for (column, &reading) in self.columns.iter().zip(&readings) {
            if let Some(level) = column.levels().get(reading as usize) {
                let (column, name) = (&column.name, &level.name);
                require!(
                    level.failures > 0,
                    "no part with {column} {name} has failed, so their life is unknown"
                );
            }
            match self.model.structure {
                Structure::Groups(_) => subject.group = reading as usize,
                _ => column.encode(reading, &mut subject.covariates)?,
            }
        }
        Ok(subject)
    }

    /// By how much these covariates add to the logarithm of life.
    pub fn log_stretch<R: Real>(&self, values: &[R], traits: Traits) -> R {
        let terms =
            values[self.coefficients.clone()].iter().zip(traits.covariates).filter(|(_, x)| **x != 0.0);
        terms.fold(R::from(0.0), |sum, (&coefficient, &x)| sum + coefficient * x)
    }

    /// With every mode acting.
    pub fn distribution(&self, values: &[f64], traits: Traits) -> Result<Distribution> {
        match self.model.structure {
            Structure::Pooled => self.model.law.at(values),
            Structure::Modes(_) => self.of_modes(values, |_| true),
            _ => self.of_component(values, self.components[traits.group], self.log_stretch(values, traits)),
        }
    }

    /// With only the modes at some positions acting.
    pub fn of_modes(&self, values: &[f64], acts: impl Fn(usize) -> bool) -> Result<Distribution> {
        let acting = (0..self.modes.len()).filter(|&mode| acts(mode));
        let laws: Result<Vec<_>> =
            acting.map(|mode| self.of_component(values, self.components[mode], 0.0)).collect();
        Distribution::first_of(laws?)
            .ok_or_else(|| refusal!("with no mode of failure, a part lasts for ever"))
    }

    fn of_component(
        &self,
        values: &[f64],
        Component { scale, shape }: Component,
        stretch: f64,
    ) -> Result<Distribution> {
        let law = self.model.law;
        law.at(&law.scaling()?.values(values[scale] + stretch, shape.map_or(1.0, |shape| values[shape])))
    }
}
