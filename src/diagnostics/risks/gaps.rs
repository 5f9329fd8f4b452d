//! The sub-survival functions and φ, counted on the completed gaps of all units (Dijoux 2008, 1.111 to 1.113).

use serde::{Deserialize, Serialize};

use crate::model::risks::completed_gaps;
use crate::numeric::Z_95;
use crate::records::{Maintenance, Unit};

/// The value given to φ beyond the longest gap, where nothing is left to count (Dijoux 2009, 3.1).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tail {
    Zero,
    One,
    /// The share of PM among all gaps.
    Share,
    /// The kind of the longest gap, which suits a monotone φ best.
    #[default]
    Last,
}

pub struct Gaps {
    /// The shortest first.
    sorted: Vec<(f64, Maintenance)>,
    /// How many end in a PM from each position on; one longer than `sorted`.
    later_pms: Vec<usize>,
}

/// The gaps longer than some time, by what ends them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Beyond {
    pub pm: usize,
    pub cm: usize,
}

impl Beyond {
    pub fn total(self) -> usize {
        self.pm + self.cm
    }

    pub fn of(self, kind: Maintenance) -> usize {
        if kind == Maintenance::Pm { self.pm } else { self.cm }
    }

    pub fn phi(self) -> Option<f64> {
        (self.total() > 0).then(|| self.pm as f64 / self.total() as f64)
    }

    /// Wilson's 95% limits for φ, which is binomial given the number of gaps left; with none, 0 and 1.
    pub fn phi_limits(self) -> (f64, f64) {
        let Some(phi) = self.phi() else { return (0.0, 1.0) };
        let weight = Z_95 * Z_95 / self.total() as f64;
        let (centre, reach) = (phi + 0.5 * weight, (weight * (phi * (1.0 - phi) + 0.25 * weight)).sqrt());
        (((centre - reach) / (1.0 + weight)).max(0.0), ((centre + reach) / (1.0 + weight)).min(1.0))
    }
}

impl Gaps {
    pub fn new(units: &[Unit]) -> Self {
        let mut sorted: Vec<(f64, Maintenance)> = completed_gaps(units).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut later_pms = vec![0; sorted.len() + 1];
        for (index, gap) in sorted.iter().enumerate().rev() {
            later_pms[index] = later_pms[index + 1] + usize::from(gap.1 == Maintenance::Pm);
        }
        Self { sorted, later_pms }
    }

    /// Each distinct length, the shortest first, with how many gaps of that length end in each way.
    pub fn by_length(&self) -> impl Iterator<Item = (f64, Beyond)> + '_ {
        self.sorted.chunk_by(|a, b| a.0 == b.0).map(|tied| {
            let pm = tied.iter().filter(|gap| gap.1 == Maintenance::Pm).count();
            (tied[0].0, Beyond { pm, cm: tied.len() - pm })
        })
    }

    pub fn all(&self) -> Beyond {
        self.beyond(f64::NEG_INFINITY)
    }

    /// A gap of exactly this length is not beyond it.
    pub fn beyond(&self, time: f64) -> Beyond {
        let first = self.sorted.partition_point(|gap| gap.0 <= time);
        Beyond { pm: self.later_pms[first], cm: self.sorted.len() - first - self.later_pms[first] }
    }

    /// The length that this share of the gaps do not exceed; 0 with no gap.
    pub fn quantile(&self, share: f64) -> f64 {
        let position = (share * self.sorted.len() as f64).ceil() as usize;
        self.sorted.get(position.saturating_sub(1)).map_or(0.0, |gap| gap.0)
    }

    /// P(W > time and the maintenance is of this kind).
    pub fn sub_survival(&self, time: f64, kind: Maintenance) -> f64 {
        self.beyond(time).of(kind) as f64 / self.sorted.len().max(1) as f64
    }

    /// P(W > time, given that the maintenance is of this kind); `None` if none is.
    pub fn conditional_survival(&self, time: f64, kind: Maintenance) -> Option<f64> {
        let all = self.all().of(kind);
        (all > 0).then(|| self.beyond(time).of(kind) as f64 / all as f64)
    }

    /// The chance that the maintenance is a PM, given that W > time.
    pub fn phi(&self, time: f64, tail: Tail) -> f64 {
        self.beyond(time).phi().unwrap_or_else(|| match tail {
            Tail::Zero => 0.0,
            Tail::One => 1.0,
            Tail::Share => self.all().phi().unwrap_or(0.0),
            Tail::Last => self.beyond(self.quantile(1.0).next_down()).phi().unwrap_or(0.0),
        })
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::records::Event;
    use crate::records::Maintenance::{Cm, Pm};

    /// One unit with these gaps, watched for `rest` after the last.
    pub fn unit(gaps: &[(f64, Maintenance)], rest: f64) -> Unit {
        let mut time = 0.0;
        let event = |&(gap, kind): &(f64, Maintenance)| {
            time += gap;
            Event { time, kind }
        };
        let events = gaps.iter().map(event).collect();
        Unit::new("A".into(), 0.0, Some(time + rest), events).unwrap()
    }

    #[test]
    fn only_gaps_watched_from_end_to_end_are_counted() {
        let late = Unit::new("B".into(), 5.0, None, vec![Event { time: 50.0, kind: Cm }]).unwrap();
        let gaps = Gaps::new(&[unit(&[(3.0, Pm), (1.0, Cm), (3.0, Cm), (7.0, Pm), (2.0, Pm)], 90.0), late]);
        assert_eq!((gaps.all(), gaps.beyond(3.0)), (Beyond { pm: 3, cm: 2 }, Beyond { pm: 1, cm: 0 }));
        assert_eq!((gaps.phi(2.0, Tail::Zero), gaps.sub_survival(2.0, Pm)), (2.0 / 3.0, 0.4));
        assert_eq!(gaps.conditional_survival(2.0, Cm), Some(0.5));
        let tails = [Tail::Zero, Tail::One, Tail::Share, Tail::Last].map(|tail| gaps.phi(7.0, tail));
        assert_eq!(tails, [0.0, 1.0, 0.6, 1.0]);
    }

    #[test]
    fn the_band_is_wilsons() {
        let (lower, upper) = Beyond { pm: 8, cm: 2 }.phi_limits();
        assert!((lower - 0.4902).abs() < 1e-4 && (upper - 0.9433).abs() < 1e-4);
    }
}
