//! What one column does to life, under a fit.

use crate::inference::{Interval, is_significant};
use crate::model::lifetime::{Column, LifeModel, Values};
use crate::numeric::normal_two_sided;
use crate::study::Fitted;

impl Fitted<LifeModel> {
    /// Whether the interval of its coefficient leaves out 0. Of several levels, any two may differ: the test then
    /// allows for the number of pairs.
    pub fn depends_on(&self, column: &Column) -> bool {
        let mut columns = self.specification.coefficients_by_column();
        let Some((_, positions)) = columns.find(|(known, _)| known.name == column.name) else { return false };
        let open = self.specification.open_coefficients();
        let outlasts = |level: &str| {
            let effect = self.summary.covariates.get(&format!("{}={level}", column.name));
            effect.is_some_and(|effect| effect.life_ratio.lower > 1.0)
        };
        if column.levels().iter().any(|level| level.failures == 0 && outlasts(&level.name)) {
            return true;
        }
        let known: Vec<usize> = positions.filter(|position| !open.contains(position)).collect();
        if let &[only] = known.as_slice() {
            let estimate = self.fit.estimate(only);
            return estimate.lower.is_some_and(|lower| lower > 0.0)
                || estimate.upper.is_some_and(|upper| upper < 0.0);
        }
        let gaps = |values: &[f64]| {
            let logs: Vec<f64> =
                [0.0].into_iter().chain(known.iter().map(|&position| values[position])).collect();
            (1..logs.len())
                .flat_map(|a| (0..a).map(move |b| (a, b)))
                .map(|(a, b)| logs[a] - logs[b])
                .collect()
        };
        let (found, errors): (Vec<f64>, _) = (gaps(&self.fit.values), self.fit.standard_errors(gaps));
        let mut tested = found.iter().zip(errors).filter(|(_, error)| *error > 0.0);
        tested.any(|(gap, error)| is_significant(normal_two_sided(gap / error) * found.len() as f64))
    }

    /// Life at the least value of a column of numbers, over life at its greatest. Its coefficient is at `position`.
    pub fn ratio_across(&self, Column { name, values }: &Column, position: usize) -> Option<Interval> {
        let &Values::Numbers { relation, least, most, .. } = values else { return None };
        let gap = relation.covariate(name, least).ok()? - relation.covariate(name, most).ok()?;
        let estimate = self.fit.estimate(position);
        let [lower, upper] = [estimate.lower, estimate.upper].map(|limit| limit.unwrap_or(estimate.estimate));
        let is_whole = estimate.lower.is_some() == estimate.upper.is_some();
        let coefficient = if is_whole {
            Interval { estimate: estimate.estimate, lower, upper }
        } else {
            Interval::exact(estimate.estimate)
        };
        Some(coefficient.map(|coefficient| (coefficient * gap).exp()))
    }
}
