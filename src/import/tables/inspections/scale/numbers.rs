//! A scale of numbers: a few even steps, or else a score or a measurement to be cut.

use super::{Ladder, Values};
use crate::import::cell::grade;
use crate::import::import_log::{ImportLog, ReadResult};
use crate::import::options::typed;
use crate::import::tables::inspections::cuts::{Cuts, typed_number};
use crate::import::tables::numbers::Numbers;
use crate::records::MOST_GRADES;

/// Numbers that are evenly spaced.
struct Steps {
    lowest: f64,
    step: f64,
}

impl Steps {
    fn rung(&self, value: f64) -> Option<usize> {
        let rung = (value - self.lowest) / self.step;
        (rung.fract() == 0.0 && (0.0..MOST_GRADES as f64).contains(&rung)).then_some(rung as usize)
    }

    /// `sorted` has a value for each look.
    fn of(sorted: &[f64]) -> Option<Self> {
        /// Up to one look in so many may have a code such as 99, far off the scale.
        const LOOKS_PER_SLIP: usize = 20;
        /// Fewer looks to each step could be a few measurements that happen to be round.
        const LOOKS_PER_STEP: usize = 3;
        let mut distinct = sorted.to_vec();
        distinct.dedup();
        let misses = |steps: &Self| sorted.iter().filter(|&&value| steps.rung(value).is_none()).count();
        let whole = Self { lowest: sorted[0], step: 1.0 };
        if whole.lowest.fract() == 0.0 && misses(&whole) == 0 {
            return Some(whole);
        }
        if distinct.len() > MOST_GRADES + 2 || sorted.len() < LOOKS_PER_STEP * distinct.len() {
            return None;
        }
        let step = distinct.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
        let even = Self { lowest: sorted[0], step };
        if misses(&even) == 0 {
            return Some(even);
        }
        let runs = distinct.chunk_by(|a, b| b - a < MOST_GRADES as f64);
        runs.filter(|run| run[0].fract() == 0.0).find_map(|run| {
            let steps = Self { lowest: run[0], step: 1.0 };
            let is_scale = run.iter().all(|&value| steps.rung(value).is_some());
            (is_scale && misses(&steps) <= (sorted.len() / LOOKS_PER_SLIP).max(1)).then_some(steps)
        })
    }
}

/// At least one look has a number.
pub fn ladder(values: &Values, import_log: &mut ImportLog) -> ReadResult<Ladder> {
    let (table, options) = (values.table, values.table.options);
    let mut column = Numbers::new(table, values.column);
    let numbers: Vec<Option<f64>> = (values.texts.iter().zip(&values.first_rows))
        .map(|(text, &row)| {
            grade::measure(text).map(|number| column.value(table.row(row), number, import_log))
        })
        .collect();
    let mut sorted: Vec<f64> =
        values.looks.iter().filter_map(|look| numbers[values.position(look)]).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let is_constant = sorted[0] == sorted[sorted.len() - 1];
    let steps = if is_constant { Some(Steps { lowest: sorted[0], step: 1.0 }) } else { Steps::of(&sorted) };
    if let (Some(steps), None) = (steps, typed(&options.cuts)) {
        let rungs: Vec<Option<usize>> = numbers.iter().map(|number| steps.rung((*number)?)).collect();
        return Ok(
            values.ladder_of_rungs(&rungs, |rung| (steps.lowest + rung as f64 * steps.step).to_string())
        );
    }
    let (worse, basis) = values.direction(&numbers);
    let mut cuts = match typed(&options.cuts) {
        Some(list) => Cuts::typed(list, worse)?,
        None => Cuts::proposed(&sorted, worse),
    };
    if let Some(limit) = typed(&options.failed_grade).and_then(typed_number) {
        cuts = cuts.ending_at(limit);
    }
    Ok(Ladder {
        names: cuts.names(),
        grades: numbers.iter().map(|number| number.map(|number| cuts.grade(number))).collect(),
        basis,
        worse: Some(worse),
        cuts: cuts.values,
    })
}
