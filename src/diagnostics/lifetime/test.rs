//! What a test of fit is called, and which of its values speak against the law.

use crate::diagnostics::uniform::Distances;
use crate::numeric::MonteCarloP;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    Upper,
    Lower,
    Both,
}

/// The idea on which a test rests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    DistributionFunction,
    ProbabilityPlot,
    Spacings,
    LaplaceTransform,
    Likelihood,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    /// Its key in the command's JSON.
    pub name: String,
    pub title: String,
    pub group: Group,
    pub tail: Tail,
}

impl Tail {
    /// Both tails give twice the smaller, at most 1. Draws that are not finite are left out, as such an
    /// observed value would be.
    pub fn p_value(self, statistic: f64, draws: impl Iterator<Item = f64> + Clone) -> MonteCarloP {
        // A draw that differs from the data by rounding alone is a tie, and counts against rejection.
        let side = |sign: f64| {
            let draws = draws.clone().filter(|draw| draw.is_finite()).map(|draw| sign * draw);
            MonteCarloP { statistic, ..MonteCarloP::upper(sign * statistic - 1e-9 * statistic.abs(), draws) }
        };
        match self {
            Self::Upper => side(1.0),
            Self::Lower => side(-1.0),
            Self::Both => {
                let smaller = std::cmp::min_by(side(1.0), side(-1.0), |a, b| a.p_value.total_cmp(&b.p_value));
                MonteCarloP {
                    p_value: (2.0 * smaller.p_value).min(1.0),
                    p_value_se: 2.0 * smaller.p_value_se,
                    ..smaller
                }
            }
        }
    }
}

impl Group {
    pub fn title(self) -> &'static str {
        match self {
            Self::DistributionFunction => "Distribution function",
            Self::ProbabilityPlot => "Probability plot",
            Self::Spacings => "Normalised spacings",
            Self::LaplaceTransform => "Laplace transform",
            Self::Likelihood => "Likelihood in a wider family",
        }
    }

    pub(super) fn test(self, name: impl Into<String>, title: impl Into<String>, tail: Tail) -> Test {
        Test { name: name.into(), title: title.into(), group: self, tail }
    }
}

/// The tests of [`distances`], with a prefix on their names.
pub(super) fn distance_tests(prefix: &str) -> [Test; 3] {
    [("ks", "Kolmogorov-Smirnov"), ("cvm", "Cramér-von Mises"), ("ad", "Anderson-Darling")]
        .map(|(name, title)| Group::DistributionFunction.test(format!("{prefix}{name}"), title, Tail::Upper))
}

pub(super) fn distances(distances: Distances) -> [f64; 3] {
    distances.named().map(|(_, distance)| distance)
}

/// 1 − e^(−H), kept off 0 and 1 so that a far outlier gives a large A² and not an infinite one.
pub(super) fn share_failed(cumulative_hazard: f64) -> f64 {
    (-(-cumulative_hazard).exp_m1()).clamp(1e-300, 1.0 - f64::EPSILON)
}
