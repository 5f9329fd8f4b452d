//! A factor on the failure rate that is common to all units and follows the date. It is constant within each month,
//! or within each twenty-fourth of a log of under two years.

use std::f64::consts::TAU;
use std::rc::Rc;

use super::{Extras, Shift};
use crate::error::{Result, refusal, require};
use crate::model::Declared;
use crate::numeric::{Real, count_steps};
use crate::records::{EventLog, Maintenance};

pub const YEAR: f64 = 365.25;
const MONTHS: usize = 12;
const FEWEST_BINS: usize = 24;
const MOST_BINS: usize = 2400;

/// A step leaves at least this share of the time watched on each side.
const LEAST_SIDE: f64 = 0.1;

/// The bins of a log's calendar. A position counts bins from the first day watched.
#[derive(Clone, Debug)]
pub struct Calendar {
    first_day: f64,
    bin_days: f64,
    bins: usize,
    /// Bins in the log's unit of time.
    pace: f64,
    /// The position of each unit's time 0; none where all begin at 0.
    origins: Rc<[f64]>,
    /// The first bin after a step.
    step: usize,
}

impl Calendar {
    pub fn of(log: &EventLog) -> Result<Self> {
        let window = log.window().ok_or_else(|| refusal!("calendar= needs a log with dates"))?;
        let units = || log.units().iter().enumerate();
        let first = units().map(|(row, unit)| window.day(row, unit.start())).fold(f64::INFINITY, f64::min);
        let last = units().map(|(row, unit)| window.day(row, unit.end())).fold(first, f64::max);
        require!(last > first, "calendar= needs a log that covers some time");
        let mut calendar = Self::over(first, last - first, window.days_per_unit);
        require!(calendar.bins <= MOST_BINS, "calendar= takes a log of up to {} years", MOST_BINS / MONTHS);
        calendar.origins = window.origins.iter().map(|origin| (origin - first) / calendar.bin_days).collect();
        calendar.step = calendar.likeliest_step(log);
        Ok(calendar)
    }

    /// With no log: times are days, all units are new on 1 January, and a step comes half way.
    pub fn of_days(days: f64) -> Self {
        Self::over(0.0, days.min(YEAR * (MOST_BINS / MONTHS) as f64), 1.0)
    }

    fn over(first_day: f64, days: f64, days_per_unit: f64) -> Self {
        let bin_days = (YEAR / MONTHS as f64).min(days / FEWEST_BINS as f64);
        let bins = (days / bin_days - 1e-9).ceil() as usize;
        Self {
            first_day,
            bin_days,
            bins,
            pace: days_per_unit / bin_days,
            origins: Rc::new([]),
            step: bins / 2,
        }
    }

    /// A season shows only once it has come round again.
    pub fn can_show_season(&self) -> bool {
        self.bin_days == YEAR / MONTHS as f64
    }

    /// Whether units of one age were watched at dates far enough apart to tell age from a drift.
    pub fn mixes_ages(&self) -> bool {
        crate::numeric::variance(&self.origins).sqrt() > 0.1 * self.bins as f64
    }

    pub fn step_day(&self) -> f64 {
        self.first_day + self.step as f64 * self.bin_days
    }

    pub(super) fn origin(&self, row: usize) -> f64 {
        self.origins.get(row % self.origins.len().max(1)).copied().unwrap_or(0.0)
    }

    /// Where two constant rates explain the failures best.
    fn likeliest_step(&self, log: &EventLog) -> usize {
        let (mut failures, mut exposure) = (vec![0.0; self.bins], vec![0.0; self.bins]);
        for (row, unit) in log.units().iter().enumerate() {
            let position = |time: f64| self.origin(row) + time * self.pace;
            let bin = |time: f64| (position(time) as usize).min(self.bins - 1);
            unit.times(Maintenance::Cm).for_each(|time| failures[bin(time)] += 1.0);
            for span in log.watched_spans(row) {
                for (bin, exposure) in
                    exposure.iter_mut().enumerate().take(bin(span.to) + 1).skip(bin(span.from))
                {
                    *exposure +=
                        position(span.to).min(bin as f64 + 1.0) - position(span.from).max(bin as f64);
                }
            }
        }
        let (all_failures, all_exposure): (f64, f64) = (failures.iter().sum(), exposure.iter().sum());
        let height = |failures: f64, exposure: f64| {
            if failures > 0.0 { failures * (failures / exposure).ln() } else { 0.0 }
        };
        let (mut before, mut watched, mut best) = (0.0, 0.0, (f64::NEG_INFINITY, self.step));
        for bin in 1..self.bins {
            (before, watched) = (before + failures[bin - 1], watched + exposure[bin - 1]);
            let here = height(before, watched) + height(all_failures - before, all_exposure - watched);
            if (LEAST_SIDE..=1.0 - LEAST_SIDE).contains(&(watched / all_exposure)) && here > best.0 {
                best = (here, bin);
            }
        }
        best.1
    }

    pub(super) fn parameters(extras: Extras) -> Vec<Declared> {
        let mut declared = Vec::new();
        if extras.season {
            declared.push(
                Declared::linear("season_cos", "swing of the log failure rate towards January", 0.0, 0.4)
                    .bounds(-3.0, 3.0),
            );
            declared.push(
                Declared::linear("season_sin", "swing of the log failure rate towards April", 0.0, 0.2)
                    .bounds(-3.0, 3.0),
            );
        }
        declared.extend(extras.shift.map(|shift| match shift {
            Shift::Step => {
                Declared::positive("step_ratio", "factor on the failure rate at the step", 1.0, 1.6)
            }
            Shift::Drift => Declared::positive(
                "drift_ratio",
                "factor on the failure rate from the first day to the last",
                1.0,
                1.6,
            ),
        }));
        declared
    }

    /// The factor averages 1 over a year from the end of the records, and goes on so: a drift is not carried further.
    pub(super) fn bind<R: Real>(&self, extras: Extras, values: &[R]) -> Factors<R> {
        let (season, shift) = values.split_at(if extras.season { 2 } else { 0 });
        let factor = |bin: usize| {
            let middle = bin as f64 + 0.5;
            let angle = TAU * (self.first_day + middle * self.bin_days) / YEAR;
            let swing = season
                .iter()
                .zip([angle.cos(), angle.sin()])
                .fold(R::from(0.0), |sum, (&size, wave)| sum + size * wave);
            let still_to_come = match extras.shift {
                Some(Shift::Step) => f64::from(bin < self.step),
                Some(Shift::Drift) | None => (1.0 - middle / self.bins as f64).max(0.0),
            };
            shift.first().map_or(swing, |ratio| swing - ratio.ln() * still_to_come).exp()
        };
        count_steps::<R>(self.bins + MONTHS);
        let mut factors: Vec<R> = (0..self.bins + MONTHS).map(factor).collect();
        let year = factors[self.bins..].iter().fold(R::from(0.0), |sum, &factor| sum + factor);
        let mut sums = vec![R::from(0.0)];
        for (bin, factor) in factors.iter_mut().enumerate() {
            *factor *= year.recip() * MONTHS as f64;
            sums.push(sums[bin] + *factor);
        }
        let highest = factors.iter().map(|factor| factor.value()).fold(0.0, f64::max);
        Factors { pace: self.pace, factors, sums, highest }
    }
}

/// The factor of each bin, and of one more year, which then repeats.
pub(super) struct Factors<R> {
    pub pace: f64,
    pub highest: f64,
    factors: Vec<R>,
    sums: Vec<R>,
}

impl<R: Real> Factors<R> {
    /// The bin of a position, the share of it that is passed, and the repeated years before it.
    fn locate(&self, position: f64) -> (usize, f64, f64) {
        let years = ((position - (self.factors.len() - MONTHS) as f64) / MONTHS as f64).floor().max(0.0);
        let position = position - years * MONTHS as f64;
        let bin = (position as usize).min(self.factors.len() - 1);
        (bin, position - bin as f64, years)
    }

    pub fn at(&self, position: f64) -> R {
        self.factors[self.locate(position).0]
    }

    pub fn mean(&self, from: f64, to: f64) -> R {
        if to - from < 1e-6 || (from >= 0.0 && to <= from.floor() + 1.0) {
            return self.at(from);
        }
        let sum = |position: f64| {
            let (bin, passed, years) = self.locate(position);
            self.sums[bin] + self.factors[bin] * passed + years * MONTHS as f64
        };
        (sum(to) - sum(from)) / (to - from)
    }

    /// Cuts a stretch at the edges of bins: at each, up to a year. A longer one holds whole seasons, and is cut in three.
    pub fn cuts(from: f64, to: f64) -> impl Iterator<Item = f64> {
        let stride = if to - from > (MONTHS + 1) as f64 { ((to - from.floor()) / 3.0).ceil() } else { 1.0 };
        (1..=MONTHS + 1)
            .map(move |piece| from.floor() + piece as f64 * stride)
            .take_while(move |&cut| cut < to)
    }
}
