//! Which way a scale runs, from how its grades move with age.

use super::looks::Look;
use crate::import::options::Worse;

/// What an order rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    Given,
    Words,
    Moves,
    Ages,
    /// The records hardly show it.
    Guess,
}

impl Basis {
    pub fn clause(self) -> &'static str {
        match self {
            Self::Given | Self::Guess => "",
            Self::Words => ", going by the words",
            Self::Moves => ", going by how parts change from look to look",
            Self::Ages => ", going by how older parts differ from younger ones",
        }
    }
}

fn successive(looks: &[Look]) -> impl Iterator<Item = (&Look, &Look)> {
    let pairs = looks.windows(2).map(|pair| (&pair[0], &pair[1]));
    pairs.filter(|(before, after)| before.is_of_same_spell(after) && before.age < after.age)
}

/// Repairs move a grade far but seldom, so moves are counted and not added up.
pub fn direction(looks: &[Look], value: impl Fn(&Look) -> f64) -> (Worse, Basis) {
    /// In standard errors of a correlation.
    const CLEAR: f64 = 2.0;
    let rises = successive(looks).filter(|(before, after)| value(after) > value(before)).count();
    let falls = successive(looks).filter(|(before, after)| value(after) < value(before)).count();
    let worse = |is_rising| if is_rising { Worse::Higher } else { Worse::Lower };
    if rises != falls {
        let is_clear = rises.max(falls) >= 2 * rises.min(falls);
        return (worse(rises > falls), if is_clear { Basis::Moves } else { Basis::Guess });
    }
    let count = looks.len() as f64;
    let mean = |of: &dyn Fn(&Look) -> f64| looks.iter().map(of).sum::<f64>() / count;
    let (mean_age, mean_value) = (mean(&|look| look.age), mean(&value));
    let covariance = mean(&|look| (look.age - mean_age) * (value(look) - mean_value));
    let variances =
        mean(&|look| (look.age - mean_age).powi(2)) * mean(&|look| (value(look) - mean_value).powi(2));
    let is_clear = covariance.abs() * count.sqrt() > CLEAR * variances.sqrt();
    (worse(covariance >= 0.0), if is_clear { Basis::Ages } else { Basis::Guess })
}

/// The order of `count` words, ten at most, under which the fewest looks improve. Mean ages settle the rest.
pub fn of_words(looks: &[Look], count: usize, word: impl Fn(&Look) -> usize) -> (Vec<usize>, Basis) {
    let mut moves = vec![vec![0_usize; count]; count];
    successive(looks).for_each(|(before, after)| moves[word(before)][word(after)] += 1);
    let (mut ages, mut rows) = (vec![0.0; count], vec![0.0_f64; count]);
    for look in looks {
        ages[word(look)] += look.age;
        rows[word(look)] += 1.0;
    }
    let mut oldest_first: Vec<usize> = (0..count).collect();
    oldest_first.sort_by(|&a, &b| (ages[b] / rows[b]).total_cmp(&(ages[a] / rows[a])));

    // For each set of words, as bits: the fewest improvements among them, and the word that then comes last.
    let mut best = vec![(0, 0); 1 << count];
    for set in 1..best.len() {
        let members = || oldest_first.iter().copied().filter(move |word| set & (1 << word) != 0);
        let improvements = |last: usize| {
            best[set ^ (1 << last)].0
                + members().filter(|&other| other != last).map(|other| moves[last][other]).sum::<usize>()
        };
        best[set] =
            members().map(|last| (improvements(last), last)).min_by_key(|found| found.0).unwrap_or_default();
    }
    let (mut order, mut set) = (Vec::new(), best.len() - 1);
    while set != 0 {
        order.insert(0, best[set].1);
        set ^= 1 << best[set].1;
    }
    let is_linked = order.windows(2).all(|pair| moves[pair[0]][pair[1]] > 2 * moves[pair[1]][pair[0]]);
    (order, if is_linked { Basis::Moves } else { Basis::Guess })
}
