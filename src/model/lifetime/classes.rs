//! The different groups and conditions among the parts of a table.

use std::collections::HashMap;

use super::{Column, Condition};
use crate::error::Result;

/// Up to this many classes are shown one by one.
pub const MOST_NAMED_CLASSES: usize = 12;

/// What sets a part's law apart.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits<'a> {
    pub group: usize,
    pub covariates: &'a [f64],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Classes {
    /// Of each class in turn; none in a model of groups.
    covariates: Vec<f64>,
    width: usize,
    pub count: usize,
    /// Of each class, unless there are many.
    pub conditions: Vec<Condition>,
}

impl Classes {
    pub fn one() -> Self {
        Self { count: 1, ..Self::default() }
    }

    /// A class for each level of the column, in their order.
    pub fn of_groups(column: &Column) -> Self {
        let condition = |level: usize| describe(std::slice::from_ref(column), |_| level as f64);
        let count = column.levels().len();
        Self { count, conditions: (0..count).map(condition).collect(), ..Self::default() }
    }

    /// From each column's readings, with the class of each observation.
    pub fn of_covariates(columns: &[Column], readings: &[Vec<f64>]) -> Result<(Self, Vec<u32>)> {
        let mut class_of = vec![0_u32; readings.first().map_or(0, Vec::len)];
        let mut examples = Vec::new();
        for column in readings {
            let mut known: HashMap<(u32, u64), u32> = HashMap::new();
            examples.clear();
            for (row, (class, reading)) in class_of.iter_mut().zip(column).enumerate() {
                *class = *known.entry((*class, reading.to_bits())).or_insert_with(|| {
                    examples.push(row);
                    examples.len() as u32 - 1
                });
            }
        }
        let mut conditions = Vec::new();
        if examples.len() <= MOST_NAMED_CLASSES {
            let values = |row: usize| readings.iter().map(|column| column[row]).collect::<Vec<_>>();
            let first_seen = examples.clone();
            examples.sort_by(|&a, &b| values(a).partial_cmp(&values(b)).unwrap_or(std::cmp::Ordering::Equal));
            for class in &mut class_of {
                *class =
                    examples.iter().position(|&row| row == first_seen[*class as usize]).unwrap_or(0) as u32;
            }
            conditions =
                examples.iter().map(|&row| describe(columns, |column| readings[column][row])).collect();
        }
        let width = columns.iter().map(Column::width).sum();
        let mut covariates = Vec::with_capacity(width * examples.len());
        for &row in &examples {
            for (column, readings) in columns.iter().zip(readings) {
                column.encode(readings[row], &mut covariates)?;
            }
        }
        Ok((Self { covariates, width, count: examples.len(), conditions }, class_of))
    }

    pub fn traits(&self, class: u32) -> Traits<'_> {
        match (class as usize, self.width) {
            (group, 0) => Traits { group, covariates: &[] },
            (class, width) => Traits { group: 0, covariates: &self.covariates[class * width..][..width] },
        }
    }
}

/// `reading` gives that of the column at each position.
pub(super) fn describe(columns: &[Column], reading: impl Fn(usize) -> f64) -> Condition {
    let mut condition = Condition::default();
    for (position, column) in columns.iter().enumerate() {
        column.describe(reading(position), &mut condition);
    }
    condition
}
