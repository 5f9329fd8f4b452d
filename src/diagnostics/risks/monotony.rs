//! Wilcoxon's test that φ is constant: the gaps that end in a PM then rank like the others (Dijoux 2009, 4).

use serde::Serialize;

use super::{Beyond, Gaps};
use crate::model::risks::PhiShape;
use crate::numeric::normal_two_sided;

/// With fewer gaps of one kind, the normal law is too rough.
const FEWEST_FOR_NORMAL: usize = 8;

/// Past this many gaps the exact law would take too long, and ranks are rounded to about as many levels.
const MOST_LEVELS: usize = 1500;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Wilcoxon {
    /// T of Dijoux (2008), 1.133, on mid-ranks and corrected for ties; positive when PM gaps rank higher.
    pub statistic: f64,
    /// T √(k(k + 1))/(k − 1): the statistic of Deshpande and Sengupta (1995).
    pub deshpande_sengupta: f64,
    pub p_two_sided: f64,
    pub p_increasing: f64,
    pub p_decreasing: f64,
    /// `normal`, `exact`, or `rounded` for the exact law of rounded ranks.
    pub method: &'static str,
}

impl Wilcoxon {
    /// `None` without both kinds, or if all gaps are equal.
    pub fn new(gaps: &Gaps) -> Option<Self> {
        // Twice the mid-rank, which is whole, with the gaps that share it.
        let mut below = 0;
        let rank = |(_, tied): (f64, Beyond)| {
            below += tied.total();
            (2 * below + 1 - tied.total(), tied)
        };
        let ranks: Vec<(usize, Beyond)> = gaps.by_length().map(rank).collect();
        let all = gaps.all();
        if all.pm == 0 || all.cm == 0 || ranks.len() < 2 {
            return None;
        }
        let (k, pms) = (all.total() as f64, all.pm as f64);
        let sum: f64 = ranks.iter().map(|(rank, tied)| *rank as f64 * tied.pm as f64).sum();
        let ties: f64 = ranks.iter().map(|(_, tied)| tied.total() as f64).map(|t| t * t * t - t).sum();
        let variance = (k + 1.0 - ties / (k * (k - 1.0))) * pms * (k - pms) / 3.0;
        let statistic = (sum - (k + 1.0) * pms) / variance.sqrt();
        let (method, (p_decreasing, p_increasing)) = if all.pm.min(all.cm) < FEWEST_FOR_NORMAL {
            (if all.total() <= MOST_LEVELS { "exact" } else { "rounded" }, exact_tails(&ranks, all))
        } else {
            let tail = 0.5 * normal_two_sided(statistic);
            ("normal", if statistic < 0.0 { (tail, 1.0 - tail) } else { (1.0 - tail, tail) })
        };
        Some(Self {
            statistic,
            deshpande_sengupta: statistic * (k * (k + 1.0)).sqrt() / (k - 1.0),
            p_two_sided: (2.0 * p_increasing.min(p_decreasing)).min(1.0),
            p_increasing,
            p_decreasing,
            method,
        })
    }

    /// Constant unless the two-sided test rejects that at the 5% level.
    pub fn shape(&self) -> PhiShape {
        match self.p_two_sided {
            0.05.. => PhiShape::Constant,
            _ if self.statistic > 0.0 => PhiShape::Increasing,
            _ => PhiShape::Decreasing,
        }
    }
}

/// The chances, over all relabellings, of a PM rank sum at most and at least the one observed.
fn exact_tails(ranks: &[(usize, Beyond)], all: Beyond) -> (f64, f64) {
    let (is_pm_rarer, size) = (all.pm <= all.cm, all.pm.min(all.cm));
    let step = if all.total() <= MOST_LEVELS { 1 } else { (2 * all.total()).div_ceil(MOST_LEVELS) };
    let rarer = |tied: &Beyond| if is_pm_rarer { tied.pm } else { tied.cm };
    let observed: usize = ranks.iter().map(|(rank, tied)| rank / step * rarer(tied)).sum();
    // ways[n][s]: the number of ways to pick n of the gaps so far with scores that sum to s.
    let mut ways = vec![Vec::new(); size + 1];
    ways[0].push(1.0);
    for level in ranks.chunk_by(|a, b| a.0 / step == b.0 / step) {
        let (score, count) = (level[0].0 / step, level.iter().map(|(_, tied)| tied.total()).sum::<usize>());
        for picked in (1..=size).rev() {
            let (fewer, rest) = ways.split_at_mut(picked);
            rest[0].resize(picked * score + 1, 0.0);
            let mut choices = 1.0;
            for here in 1..=picked.min(count) {
                choices *= (count + 1 - here) as f64 / here as f64;
                let sums = rest[0][here * score..].iter_mut().zip(&fewer[picked - here]);
                sums.for_each(|(sum, before)| *sum += choices * before);
            }
        }
    }
    let share = |part: &[f64]| (part.iter().sum::<f64>() / ways[size].iter().sum::<f64>()).min(1.0);
    let (at_most, at_least) = (share(&ways[size][..=observed]), share(&ways[size][observed..]));
    if is_pm_rarer { (at_most, at_least) } else { (at_least, at_most) }
}

#[cfg(test)]
mod tests {
    use super::super::gaps::tests::unit;
    use super::*;
    use crate::records::Maintenance::{self, Cm, Pm};

    fn test(gaps: &[(f64, Maintenance)]) -> Option<Wilcoxon> {
        Wilcoxon::new(&Gaps::new(&[unit(gaps, 0.0)]))
    }

    #[test]
    fn the_exact_law_counts_relabellings_of_mid_ranks() {
        // Ranks 1, 2.5, 2.5, 4 and 5. The failures sum to 3.5, as 2 of the 10 pairs do, and none sums to less.
        let found = test(&[(2.0, Pm), (1.0, Cm), (9.0, Pm), (2.0, Cm), (4.0, Pm)]).unwrap();
        assert_eq!((found.method, found.p_increasing, found.p_decreasing), ("exact", 0.2, 1.0));
        assert!((found.statistic - 5.0 / f64::sqrt(5.7 * 2.0)).abs() < 1e-12);
        assert!((found.deshpande_sengupta / found.statistic - f64::sqrt(30.0) / 4.0).abs() < 1e-12);
    }

    #[test]
    fn one_pm_in_a_long_log_has_a_uniform_rank() {
        let gaps: Vec<_> = (1..=6000).map(|i| (f64::from(i), if i == 600 { Pm } else { Cm })).collect();
        let found = test(&gaps).unwrap();
        assert!(found.method == "rounded" && (found.p_decreasing - 0.1).abs() < 1e-3, "{found:?}");
    }

    #[test]
    fn there_is_no_test_without_both_kinds_or_two_lengths() {
        assert!(test(&[(1.0, Cm), (2.0, Cm)]).is_none() && test(&[(1.0, Cm), (1.0, Pm)]).is_none());
    }
}
