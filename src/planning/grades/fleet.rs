//! The rates of a fleet whose parts may move at different paces.

use crate::model::markov::grades::{GradeLayout, Ladder};

/// More kinds of part than this are planned for in this many groups.
const MOST_GROUPS: usize = 9;
/// Keeps every ratio of rates finite where one is estimated as 0.
const LEAST_RATE: f64 = 1e-60;

pub struct Fleet {
    /// Of a part with mean covariates.
    pub ladder: Ladder,
    /// The pace of each group of like parts, and its share of the fleet.
    pub groups: Vec<(f64, f64)>,
}

impl Fleet {
    pub fn alike(rates: Vec<f64>) -> Self {
        let ladder = Ladder::new(rates.into_iter().map(|rate| rate.max(LEAST_RATE)).collect());
        Self { ladder, groups: vec![(1.0, 1.0)] }
    }

    /// The mean profile and the share of each group of parts that move at about one pace.
    pub fn group(layout: &GradeLayout, values: &[f64]) -> Vec<(Vec<f64>, f64)> {
        let (mut profiles, count) = (layout.profile_of.clone(), layout.profile_of.len());
        let paces: Vec<f64> = layout.profiles.iter().map(|profile| layout.pace(values, profile)).collect();
        profiles.sort_unstable_by(|&a, &b| paces[a].total_cmp(&paces[b]).then(a.cmp(&b)));
        let group = |members: &[usize]| {
            let sum = |column: usize| members.iter().map(|&it| layout.profiles[it][column]).sum::<f64>();
            let means = (0..layout.design.covariates.len()).map(|column| sum(column) / members.len() as f64);
            (means.collect(), members.len() as f64 / count as f64)
        };
        if layout.profiles.len() <= MOST_GROUPS {
            profiles.chunk_by(|a, b| a == b).map(group).collect()
        } else {
            profiles.chunks(count.div_ceil(MOST_GROUPS)).map(group).collect()
        }
    }

    /// Over the fleet, of a figure that depends on a part's pace.
    pub fn mean(&self, figure: impl Fn(f64) -> f64) -> f64 {
        self.groups.iter().map(|&(pace, share)| share * figure(pace)).sum()
    }

    pub fn mean_life(&self) -> f64 {
        self.mean(|pace| self.ladder.mean_life(0) / pace)
    }
}
