//! A score or a measurement, cut into grades. A value on a cut is in the worse grade.

use crate::import::cell::{grade, number};
use crate::import::import_log::{Obstacle, ReadResult, Remedy, quoted};
use crate::import::options::{DecimalMark, Worse};
use crate::records::MOST_GRADES;

pub struct Cuts {
    /// From the best end of the scale to the worst.
    pub values: Vec<f64>,
    worse: Worse,
}

/// A number that the user typed.
pub fn typed_number(text: &str) -> Option<f64> {
    grade::measure(text).map(|found| match found {
        number::Number::Either { mark, .. } => found.under(mark),
        number::Number::Sure(..) => found.under(DecimalMark::Point),
    })
}

impl Cuts {
    fn new(mut values: Vec<f64>, worse: Worse) -> Self {
        values.sort_by(f64::total_cmp);
        values.dedup();
        if worse == Worse::Lower {
            values.reverse();
        }
        Self { values, worse }
    }

    pub fn typed(list: &str, worse: Worse) -> ReadResult<Self> {
        let cut = |text| {
            typed_number(text).ok_or_else(|| {
                Obstacle::question(format!("the cut {} is not a number", quoted(text)), Remedy::Cuts)
            })
        };
        let cuts = Self::new(grade::split_list(list).map(cut).collect::<ReadResult<_>>()?, worse);
        if !(1..MOST_GRADES).contains(&cuts.values.len()) {
            let text = format!(
                "there can be from 1 to {} cuts, and {} has {}",
                MOST_GRADES - 1,
                quoted(list),
                cuts.values.len()
            );
            return Err(Obstacle::question(text, Remedy::Cuts));
        }
        Ok(cuts)
    }

    /// Round and evenly spaced, for about five grades. `sorted` has two different values at least.
    pub fn proposed(sorted: &[f64], worse: Worse) -> Self {
        const MOST_CUTS: usize = 5;
        /// One value in so many, at each end, may be a slip and does not stretch the scale.
        const TRIMMED: usize = 100;
        let inner = &sorted[sorted.len() / TRIMMED..sorted.len() - sorted.len() / TRIMMED];
        let spread = if inner[0] < inner[inner.len() - 1] { inner } else { sorted };
        let (low, high) = (spread[0], spread[spread.len() - 1]);
        let exponent = ((high - low) / 10.0).log10().floor();
        let multiples = |unit: f64| {
            // Dividing by a power of ten gives 0.3 where multiplying by 0.1 gives 0.30000000000000004.
            let scaled = |figure: f64| {
                if exponent < 0.0 { figure / 10_f64.powf(-exponent) } else { figure * 10_f64.powf(exponent) }
            };
            let first = (low / scaled(unit)).floor();
            let cuts = (0..=MOST_CUTS + 2).map(|step| scaled((first + step as f64) * unit) + 0.0);
            cuts.filter(|&cut| low < cut && cut < high).collect::<Vec<f64>>()
        };
        let round = [1.0, 2.0, 5.0, 10.0, 20.0]
            .into_iter()
            .map(multiples)
            .find(|cuts| (1..=MOST_CUTS).contains(&cuts.len()));
        Self::new(round.unwrap_or_else(|| vec![low / 2.0 + high / 2.0]), worse)
    }

    /// With this as the last cut.
    pub fn ending_at(mut self, limit: f64) -> Self {
        self.values.truncate(self.grade(limit).min(MOST_GRADES - 2));
        self.values.push(limit);
        Self::new(self.values, self.worse)
    }

    pub fn grade(&self, value: f64) -> usize {
        self.values
            .partition_point(|&cut| if self.worse == Worse::Higher { value >= cut } else { value <= cut })
    }

    /// The best first.
    pub fn names(&self) -> Vec<String> {
        let (first, last) = (self.values[0], self.values[self.values.len() - 1]);
        let (best, worst) = match self.worse {
            Worse::Higher => (format!("under {first}"), format!("{last} or more")),
            Worse::Lower => (format!("over {first}"), format!("{last} or less")),
        };
        let between = self.values.windows(2).map(|pair| format!("{} to {}", pair[0], pair[1]));
        [best].into_iter().chain(between).chain([worst]).collect()
    }
}
