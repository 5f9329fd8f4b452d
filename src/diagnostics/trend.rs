//! Tests of whether failures speed up or slow down (Logé et al., 2.1).

use serde::Serialize;

use super::slices::Slices;
use crate::inference::Named;
use crate::numeric::{anderson_darling_tail, chi_square_two_sided, mean, normal_two_sided, sorted, variance};
use crate::records::{Maintenance, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrendTest {
    Laplace,
    MilitaryHandbook,
    LewisRobinson,
    Mann,
    Vaurio,
    AndersonDarling,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct TrendResult {
    pub statistic: f64,
    pub p_value: f64,
    /// Above 0 when failures speed up, or for Vaurio's test crowd at both ends; 0 for a test with no direction.
    #[serde(skip)]
    pub direction: f64,
}

impl TrendTest {
    pub const ALL: [Self; 6] = [
        Self::Laplace,
        Self::MilitaryHandbook,
        Self::LewisRobinson,
        Self::Mann,
        Self::Vaurio,
        Self::AndersonDarling,
    ];

    /// Its key in the command's JSON.
    pub fn name(self) -> &'static str {
        ["laplace", "military-handbook", "lewis-robinson", "mann", "vaurio", "anderson-darling"]
            [self as usize]
    }

    /// `None` with too few failures.
    fn run(self, histories: &[History]) -> Option<TrendResult> {
        let windows = || histories.iter().map(History::window);
        let normal = |z: f64| TrendResult { statistic: z, p_value: normal_two_sided(z), direction: z };
        let outcome = match self {
            Self::Laplace => normal(laplace(windows())),
            Self::MilitaryHandbook => military_handbook(windows()),
            Self::LewisRobinson => {
                let gaps: Vec<f64> = histories.iter().flat_map(History::gaps).collect();
                normal(
                    laplace(histories.iter().map(History::to_last_failure)) * mean(&gaps)
                        / variance(&gaps).sqrt(),
                )
            }
            Self::Mann => normal(standardised(histories.iter().map(|history| mann(history.gaps())))),
            Self::Vaurio => {
                normal(standardised(windows().map(|window| window.sum(|u| (u - 0.5).abs() - 0.25, 48.0))))
            }
            Self::AndersonDarling => anderson_darling(&windows().collect::<Vec<_>>()),
        };
        outcome.statistic.is_finite().then_some(outcome)
    }
}

/// Every test that these units allow, pooled over them.
pub fn trend_tests(units: &[Unit]) -> Named<TrendResult> {
    let histories: Vec<History> = units.iter().map(History::of).collect();
    TrendTest::ALL.into_iter().filter_map(|test| Some((test.name(), test.run(&histories)?))).collect()
}

/// The failures that Laplace's test counts, by slice of their windows.
pub fn slices(units: &[Unit]) -> Slices {
    let mut slices = Slices::default();
    for history in units.iter().map(History::of) {
        let window = history.window();
        window.positions().for_each(|position| slices.add(position, window.end - window.start));
    }
    slices
}

struct History<'a> {
    unit: &'a Unit,
    failures: Vec<f64>,
}

/// Failure times in (start, end].
#[derive(Clone, Copy)]
struct Window<'a> {
    start: f64,
    end: f64,
    times: &'a [f64],
}

impl<'a> History<'a> {
    fn of(unit: &'a Unit) -> Self {
        Self { unit, failures: unit.times(Maintenance::Cm).collect() }
    }

    fn window(&self) -> Window<'_> {
        if self.unit.ends_on_failure() {
            return self.to_last_failure();
        }
        Window { start: self.unit.start(), end: self.unit.end(), times: &self.failures }
    }

    /// The last failure closes the window, and is not counted in it.
    fn to_last_failure(&self) -> Window<'_> {
        let start = self.unit.start();
        let (&end, times) = self.failures.split_last().unwrap_or((&start, &[]));
        Window { start, end, times }
    }

    /// Complete times between failures, rounded so that gaps equal in the file stay equal after subtraction.
    fn gaps(&self) -> Vec<f64> {
        let grain = 10_f64.powf(self.unit.end().log10().ceil() - 12.0);
        let first = self.failures.first().filter(|_| self.unit.start() == 0.0).copied();
        let later = self.failures.windows(2).map(|pair| pair[1] - pair[0]);
        first.into_iter().chain(later).map(|gap| (gap / grain).round() * grain).collect()
    }
}

impl Window<'_> {
    fn positions(self) -> impl Iterator<Item = f64> {
        self.times.iter().map(move |time| (time - self.start) / (self.end - self.start))
    }

    /// Σ L·score(u) and its variance, for a score whose variance is 1/`precision` when u is uniform.
    fn sum(self, score: impl Fn(f64) -> f64, precision: f64) -> (f64, f64) {
        let length = self.end - self.start;
        (
            length * self.positions().map(score).sum::<f64>(),
            self.times.len() as f64 * length * length / precision,
        )
    }
}

fn standardised(terms: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (sum, variance) = terms.fold((0.0, 0.0), |total, term| (total.0 + term.0, total.1 + term.1));
    sum / variance.sqrt()
}

fn laplace<'a>(windows: impl Iterator<Item = Window<'a>>) -> f64 {
    standardised(windows.map(|window| window.sum(|u| u - 0.5, 12.0)))
}

fn military_handbook<'a>(windows: impl Iterator<Item = Window<'a>>) -> TrendResult {
    let terms: Vec<f64> = windows.flat_map(Window::positions).map(|u| -2.0 * u.ln()).collect();
    let (statistic, degrees) =
        (if terms.is_empty() { f64::NAN } else { terms.iter().sum() }, 2.0 * terms.len() as f64);
    TrendResult {
        statistic,
        p_value: chi_square_two_sided(statistic, degrees),
        direction: degrees - statistic,
    }
}

/// S = Σ_{i<j} sign(Xᵢ − Xⱼ), and its variance with ties.
fn mann(mut gaps: Vec<f64>) -> (f64, f64) {
    let falls = sort_counting_inversions(&mut gaps) as f64;
    let sizes = || gaps.chunk_by(|a, b| a == b).map(|tied| tied.len() as f64);
    let (pairs, spread) = (|k: f64| k * (k - 1.0) / 2.0, |k: f64| k * (k - 1.0) * (2.0 * k + 5.0) / 18.0);
    let count = gaps.len() as f64;
    let rises = pairs(count) - sizes().map(pairs).sum::<f64>() - falls;
    (falls - rises, spread(count) - sizes().map(spread).sum::<f64>())
}

fn sort_counting_inversions(values: &mut [f64]) -> u64 {
    if values.len() < 2 {
        return 0;
    }
    let (left, right) = values.split_at_mut(values.len() / 2);
    let within = sort_counting_inversions(left) + sort_counting_inversions(right);
    let across: u64 = left.iter().map(|value| right.partition_point(|other| other < value) as u64).sum();
    values.sort_unstable_by(f64::total_cmp);
    within + across
}

/// On the total time on test: u is the share of all the fleet's watched time that comes before a failure.
fn anderson_darling(windows: &[Window]) -> TrendResult {
    let mut steps: Vec<(f64, f64)> = Vec::new();
    for window in windows {
        steps.extend(
            [(window.start, 1.0), (window.end, -1.0)]
                .into_iter()
                .chain(window.times.iter().map(|&time| (time, 0.0))),
        );
    }
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut watched, mut total, mut before, mut exposures) = (0.0, 0.0, 0.0, Vec::new());
    for (time, change) in steps {
        (total, before, watched) = (total + watched * (time - before), time, watched + change);
        exposures.extend((change == 0.0).then_some(total));
    }
    // A failure at the very end would make A² infinite; like a last failure, it only closes the window.
    let positions = sorted(exposures.into_iter().map(|exposure| exposure / total).filter(|&u| u < 1.0));
    let statistic = super::uniform::Distances::of(&positions).anderson_darling;
    TrendResult { statistic, p_value: anderson_darling_tail(statistic), direction: 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Random;
    use crate::records::Event;

    fn unit(start: f64, end: Option<f64>, failures: &[f64]) -> Unit {
        let events = failures.iter().map(|&time| Event { time, kind: Maintenance::Cm });
        Unit::new("A".into(), start, end, events.collect()).unwrap()
    }

    #[test]
    fn an_awkward_fleet_by_hand() {
        // u = 0.4, 0.6, 0.8 on L = 10; u = 0.25 on L = 4, closed by a failure; and a unit that never failed.
        let fleet = [
            unit(0.0, Some(10.0), &[8.0, 4.0, 6.0]),
            unit(2.0, None, &[3.0, 6.0]),
            unit(0.0, Some(5.0), &[]),
        ];
        let tests = trend_tests(&fleet);
        let check =
            |name, wanted: f64| assert!((tests.get(name).unwrap().statistic - wanted).abs() < 1e-9, "{name}");
        check("laplace", 2.0 / (316.0_f64 / 12.0).sqrt());
        check("military-handbook", -2.0 * (0.4_f64 * 0.6 * 0.8 * 0.25).ln());
        check("vaurio", -2.5 / (316.0_f64 / 48.0).sqrt());
        // Gaps 4, 2, 2 and 3; cut at 8, the first unit has u = 0.5, 0.75.
        check("lewis-robinson", 1.0 / 12_f64.sqrt() * 2.75 / (2.75_f64 / 3.0).sqrt());
        check("mann", 2.0 / (48.0_f64 / 18.0).sqrt());
        // Fleet time watched up to the failures: 7, 10, 15 and 17, of 19.
        let logs = (7.0_f64 * 2.0).ln() + 3.0 * 40_f64.ln() + 5.0 * 135_f64.ln() + 7.0 * 204_f64.ln();
        check("anderson-darling", -4.0 - (logs - 32.0 * 19_f64.ln()) / 4.0);
    }

    #[test]
    fn a_unit_with_too_few_failures_has_no_test() {
        assert!(trend_tests(&[unit(0.0, None, &[3.0])]).0.is_empty());
    }

    #[test]
    fn slices_keep_a_season_and_repeat_failures_from_passing_for_a_trend() {
        let (mut plain, mut cautious) = (0, 0);
        for seed in 0..400 {
            let mut random = Random::stream(seed, 0);
            let fleet = [0.2, 1.0, 3.0].map(|rate| {
                let mut failures = Vec::new();
                for _ in 0..(100.0 * rate) as usize {
                    let time = 5.0 * random.uniform();
                    if 1.6 * random.uniform() < 1.0 - 0.6 * (std::f64::consts::TAU * time).sin() {
                        failures.extend(vec![time; 1 + usize::from(random.chance(0.2))]);
                    }
                }
                unit(0.0, Some(5.0), &failures)
            });
            let laplace = *trend_tests(&fleet).get("laplace").unwrap();
            plain += usize::from(laplace.p_value < 0.05);
            cautious += usize::from(slices(&fleet).p_value(laplace.statistic) < 0.05);
        }
        assert!(plain > 60 && cautious <= 20, "{plain} and {cautious} of 400");
    }

    #[test]
    fn each_test_rejects_about_one_trendless_fleet_in_twenty() {
        let mut rejections = [0; 6];
        for seed in 0..2000 {
            let mut random = Random::stream(seed, 0);
            let fleet = [(0.0, 20.0), (5.0, 45.0), (0.0, 30.0)].map(|(start, end)| {
                let times =
                    std::iter::successors(Some(start), |time| Some(time + random.exponential())).skip(1);
                unit(start, Some(end), &times.take_while(|&time| time < end).collect::<Vec<_>>())
            });
            for (count, (_, outcome)) in rejections.iter_mut().zip(trend_tests(&fleet).iter()) {
                *count += usize::from(outcome.p_value < 0.05);
            }
        }
        assert!(rejections.iter().all(|count| (65..135).contains(count)), "{rejections:?}");
    }
}
