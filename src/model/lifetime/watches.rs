//! Tables watched like a given one, part by part: each keeps its entry, its class and its looks.
//!
//! A running part is watched to its own age. A failed one would have been watched to an age drawn from the
//! Kaplan-Meier law of the censoring ages beyond its own.

use rand_distr::Binomial;

use super::classes::MOST_NAMED_CLASSES;
use super::looks::Looks;
use super::{Distribution, Rounding, Row, Specification, risk_set};
use crate::model::risk_set::Change;
use crate::numeric::Random;

/// Stands for the infinite cumulative hazard of an age at which every part at risk is withdrawn.
const ALL_WITHDRAWN: f64 = 50.0;

/// The censoring ages, each with the cumulative hazard of censoring.
struct Ends(Vec<(f64, f64)>);

impl Ends {
    fn of(rows: &[Row]) -> Self {
        let censorings = risk_set(rows).steps().into_iter().filter(|step| step.change == Change::Censoring);
        let mut hazard = 0.0;
        let ends = censorings.map(|step| {
            hazard += (-(-step.count / step.at_risk).ln_1p()).min(ALL_WITHDRAWN);
            (step.time, hazard)
        });
        Self(ends.collect())
    }

    /// Infinite if the part is watched until it fails.
    fn draw(&self, reached: f64, random: &mut Random) -> f64 {
        let earlier = &self.0[..self.0.partition_point(|end| end.0 < reached)];
        let target = earlier.last().map_or(0.0, |end| end.1) + random.exponential();
        self.0.get(self.0.partition_point(|end| end.1 < target)).map_or(f64::INFINITY, |end| end.0)
    }
}

pub struct Watches<'a> {
    specification: &'a Specification,
    /// Of each class if they are few, and otherwise one for all.
    ends: Vec<Ends>,
    looks: Looks,
    rounding: Option<Rounding>,
    /// The share of the failures that have no mode.
    unknown_modes: f64,
    /// A simulation with more rows than this is given up.
    room: usize,
}

/// The law of one class, and of each mode.
struct Source<'a> {
    life: Distribution,
    modes: &'a [Distribution],
}

impl<'a> Watches<'a> {
    pub fn like(specification: &'a Specification, rounding: Option<Rounding>) -> Self {
        let rows = &specification.rows;
        let ends = if specification.class_count() <= MOST_NAMED_CLASSES {
            rows.chunk_by(|a, b| a.class == b.class).map(Ends::of).collect()
        } else {
            vec![Ends::of(rows)]
        };
        let failed = || rows.iter().filter(|row| row.has_failed());
        let failures: f64 = failed().map(|row| row.count).sum();
        let unknown_modes =
            failed().filter(|row| row.mode.is_none()).map(|row| row.count).sum::<f64>() / failures;
        let room = 1000 + rows.len() + (20.0 * failures).min(1e7) as usize;
        Self { specification, ends, looks: Looks::of(rows), rounding, unknown_modes, room }
    }

    /// `None` if the model cannot give such a table at these working values.
    pub fn simulate(&self, values: &[f64], random: &mut Random) -> Option<Vec<Row>> {
        let laid_out = self.specification;
        let modes =
            (0..laid_out.modes.len()).map(|mode| laid_out.of_modes(values, |other| other == mode).ok());
        let (modes, mut rows): (Vec<_>, _) = (modes.collect::<Option<_>>()?, Vec::new());
        for alike in laid_out.rows.chunk_by(|a, b| a.class == b.class) {
            let class = alike[0].class;
            let source =
                Source { life: laid_out.distribution(values, laid_out.traits(class)).ok()?, modes: &modes };
            let ends = self.ends.get(class as usize).or(self.ends.first())?;
            for row in alike {
                if row.has_failed() && !self.looks.is_single() {
                    for _ in 0..row.count as u64 {
                        let end = ends.draw(row.age(), random);
                        self.watch(&Row { count: 1.0, ..*row }, end, &source, &mut rows, random)?;
                    }
                } else {
                    self.watch(row, row.age(), &source, &mut rows, random)?;
                }
            }
        }
        Some(Row::merged(rows))
    }

    /// Adds what is seen of the parts of one row, from their entry to this end.
    fn watch(
        &self,
        row: &Row,
        end: f64,
        source: &Source,
        rows: &mut Vec<Row>,
        random: &mut Random,
    ) -> Option<()> {
        let at_entry = source.life.cumulative_hazard(row.entry);
        let at_end = if end.is_finite() { source.life.cumulative_hazard(end) } else { end };
        let chance = -(at_entry - at_end).exp_m1();
        let failures = random.sample(Binomial::new(row.count as u64, chance.clamp(0.0, 1.0)).ok()?);
        if rows.len() as u64 + failures > self.room as u64 {
            return None;
        }
        for _ in 0..failures {
            let life = source.life.age_at(at_entry - (-chance * random.uniform()).ln_1p());
            let life = Some(life.max(row.entry.next_up()).min(end)).filter(|life| life.is_finite())?;
            let rounded =
                self.rounding.map(|rounding| rounding.apply(life).min(end)).filter(|&age| age > row.entry);
            let (lower, upper) = self.looks.around(rounded.unwrap_or(life), row, random);
            let mode = self.mode_at(life, source.modes, random);
            rows.push(Row {
                lower: lower.max(row.entry),
                upper: Some(upper.min(end)),
                count: 1.0,
                mode,
                ..*row
            });
        }
        if (failures as f64) < row.count {
            rows.push(Row {
                lower: end,
                upper: None,
                count: row.count - failures as f64,
                mode: None,
                ..*row
            });
        }
        Some(())
    }

    /// Each mode has its share of the hazard at that age.
    fn mode_at(&self, age: f64, modes: &[Distribution], random: &mut Random) -> Option<u8> {
        if modes.is_empty() || random.chance(self.unknown_modes) {
            return None;
        }
        let waits = modes.iter().map(|mode| random.exponential() / mode.hazard(age));
        (0..).zip(waits).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(mode, _)| mode)
    }
}
