//! Measures how often each test of fit rejects at the 5% level, under its own law (size) and under others
//! (power), and prints the tables of `docs/lifetime-checks.md`.

use wearline::diagnostics::conditional::{STATISTICS, Sampler};
use wearline::diagnostics::lifetime::{Battery, Checker, Null, Tail};
use wearline::error::Result;
use wearline::inference::{Effort, Fit};
use wearline::model::Constraints;
use wearline::model::events::{Design, EventModel, Specification, Watch};
use wearline::model::hazard::{Family, Scales};
use wearline::model::lifetime::{Distribution, Law, LifeLikelihood, Rounding};
use wearline::numeric::{Random, sorted};
use wearline::records::{Lifetimes, Observation};

const SEED: u64 = 0;
const LEVEL: f64 = 0.05;
const PARTS: usize = 50;

/// For the exact tests, whose null draws serve every sample.
const NULL_DRAWS: usize = 40_000;
const SAMPLES: usize = 10_000;

/// For the tests that need draws of their own for each sample. With 19, a p-value can be exactly 5%.
const OWN_DRAWS: usize = 19;
const OWN_SAMPLES: usize = 5000;

fn main() -> Result<()> {
    let mut random = Random::stream(SEED, 0);
    let gamma = |shape: f64| Law::Gamma.at(&[shape, 1.0]);
    let log_normal = || Law::LogNormal.at(&[0.0, 0.8]);
    let bathtub = || Law::Baseline(Family::Hjorth).at(&[0.1, 1.0, 4.0]);

    let laws = [
        ("Size", Distribution::weibull(1.0, 2.0)?),
        ("Log-normal", log_normal()?),
        ("Gamma 3", gamma(3.0)?),
        ("Gamma 0.5", gamma(0.5)?),
        ("Bathtub", bathtub()?),
    ];
    exact_table("Weibull law", Null::Weibull, &laws, &mut random)?;
    let laws = [
        ("Size", Law::EXPONENTIAL.at(&[3.0])?),
        ("Log-normal", log_normal()?),
        ("Weibull 1.4", Distribution::weibull(1.0, 1.4)?),
        ("Gamma 0.5", gamma(0.5)?),
        ("Bathtub", bathtub()?),
    ];
    exact_table("Exponential law", Null::Exponential, &laws, &mut random)?;
    bootstrap_table(&mut random)?;
    conditional_table(&mut random)
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "---:|".repeat(columns.len()));
}

fn row(name: &str, shares: impl IntoIterator<Item = f64>) {
    let cells: Vec<String> = shares.into_iter().map(|share| format!("{:.1}", 100.0 * share)).collect();
    println!("| {name} | {} |", cells.join(" | "));
}

fn print_error(samples: f64) {
    let error = |share: f64| 100.0 * (share * (1.0 - share) / samples).sqrt();
    println!(
        "\nStandard error: {:.1} points on a size, and about {:.1} on a power of 50%.",
        error(LEVEL),
        error(0.5)
    );
}

fn share(outcomes: impl IntoIterator<Item = bool>) -> f64 {
    let (all, rejected) =
        outcomes.into_iter().fold((0, 0), |(all, rejected), one| (all + 1, rejected + u32::from(one)));
    f64::from(rejected) / f64::from(all)
}

/// The null law of each test of a battery.
struct Reference {
    battery: Battery,
    failures: usize,
    columns: Vec<Vec<f64>>,
}

impl Reference {
    fn new(null: Null, failures: usize, random: &mut Random) -> Result<Self> {
        let battery = Battery::new(null, PARTS as u64, failures)?;
        let draws: Vec<Vec<f64>> = (0..NULL_DRAWS).map(|_| battery.null_draw(random)).collect();
        let column = |index: usize| sorted(draws.iter().map(|draw| draw[index]));
        Ok(Self { columns: (0..battery.tests().len()).map(column).collect(), battery, failures })
    }

    /// For each test, the share of the samples that it rejects.
    fn rejections(&self, mut sample: impl FnMut() -> Vec<f64>) -> Vec<f64> {
        let observed: Vec<Vec<f64>> =
            (0..SAMPLES).map(|_| self.battery.statistics(&sample()[..self.failures])).collect();
        let rejected = |(index, column): (usize, &Vec<f64>)| {
            let tail = self.battery.tests()[index].tail;
            let beyond = (if tail == Tail::Both { 0.5 } else { 1.0 } * LEVEL * column.len() as f64) as usize;
            let (low, high) = (column[beyond - 1], column[column.len() - beyond]);
            share(observed.iter().map(|statistics| {
                (tail != Tail::Upper && statistics[index] < low)
                    || (tail != Tail::Lower && statistics[index] > high)
            }))
        };
        self.columns.iter().enumerate().map(rejected).collect()
    }
}

fn exact_table(title: &str, null: Null, laws: &[(&str, Distribution)], random: &mut Random) -> Result<()> {
    heading(title, &laws.iter().map(|(name, _)| *name).collect::<Vec<_>>());
    let mut sizes = Vec::new();
    for (failures, note) in [(PARTS, ""), (30, ", stopped at failure 30")] {
        let reference = Reference::new(null, failures, random)?;
        let columns: Vec<Vec<f64>> =
            laws.iter().map(|(_, law)| reference.rejections(|| law.sample(PARTS, random))).collect();
        for (index, test) in reference.battery.tests().iter().enumerate() {
            // Of the 48 tests in wider families: each family once, and one with every procedure and estimator.
            let name = test.name.as_str();
            if name.matches('-').count() < 2 || name.ends_with("-lr-ml") || name.starts_with("pgw-") {
                row(&format!("`{name}`{note}"), columns.iter().map(|column| column[index]));
            }
        }
        sizes.extend(&columns[0]);
    }
    let sizes = sorted(sizes);
    print_error(1.0 / (1.0 / SAMPLES as f64 + 1.0 / NULL_DRAWS as f64));
    let (least, greatest) = (100.0 * sizes[0], 100.0 * sizes[sizes.len() - 1]);
    println!("The sizes of all {} tests lie between {least:.1} and {greatest:.1}.", sizes.len());
    Ok(())
}

/// How the lives of a sample are recorded.
#[derive(Clone, Copy)]
enum Record {
    Rounded(Rounding),
    /// Each part is watched up to a uniform age between 0 and this multiple of the median life.
    Censored(f64),
}

/// The share of the samples that the lead test rejects, as the Checks step runs it.
fn bootstrap_rejections(law: Law, truth: &Distribution, record: Record, random: &mut Random) -> f64 {
    let median = truth.quantile(0.5);
    let mut rejects = || {
        let lives = truth.sample(PARTS, random);
        let recorded = |life: f64| match record {
            Record::Rounded(rounding) => Observation::failed_at(rounding.apply(life)),
            Record::Censored(reach) => Observation::of_life(life, reach * median * random.uniform()),
        };
        let table = Lifetimes::new(lives.into_iter().map(recorded).collect()).ok()?;
        let fit = Fit::with_effort(&LifeLikelihood::new(law, &table), &Constraints::default(), Effort::Quick)
            .ok()?;
        let checker = Checker::new(law, &fit, false, &table).ok()?;
        let lead = checker.tests().iter().position(|(test, _)| test.name == checker.leads[0])?;
        let draws =
            std::iter::repeat_with(|| checker.draw(random)).filter_map(|draw| draw.get(lead).copied());
        Some(is_most_extreme(checker.observed[lead], draws))
    };
    share((0..OWN_SAMPLES).filter_map(|_| rejects()))
}

/// A p-value of 5%. It is settled by the first draw that is as large, which saves most of the work.
fn is_most_extreme(observed: f64, draws: impl Iterator<Item = f64>) -> bool {
    draws.take(OWN_DRAWS).all(|draw| draw < observed)
}

fn bootstrap_table(random: &mut Random) -> Result<()> {
    let (weibull, exponential) = (Distribution::weibull(10.0, 1.5)?, Law::EXPONENTIAL.at(&[0.1])?);
    let (log_normal, gamma) = (Law::LogNormal.at(&[2.0, 0.8])?, Law::Gamma.at(&[2.0, 5.0])?);
    let days = |is_upward| Rounding { step: 1.0, is_upward };
    heading("Lead test by bootstrap", &["Size", "Power"]);
    for (name, law, truth, other, record) in [
        ("Weibull, to the nearest day", Law::WEIBULL, &weibull, &log_normal, Record::Rounded(days(false))),
        ("Weibull, up to the next day", Law::WEIBULL, &weibull, &log_normal, Record::Rounded(days(true))),
        (
            "Exponential, to the nearest day",
            Law::EXPONENTIAL,
            &exponential,
            &weibull,
            Record::Rounded(days(false)),
        ),
        (
            "Exponential, up to the next day",
            Law::EXPONENTIAL,
            &exponential,
            &weibull,
            Record::Rounded(days(true)),
        ),
        ("Weibull, lightly censored", Law::WEIBULL, &weibull, &log_normal, Record::Censored(4.0)),
        ("Weibull, heavily censored", Law::WEIBULL, &weibull, &log_normal, Record::Censored(1.5)),
        ("Exponential, lightly censored", Law::EXPONENTIAL, &exponential, &weibull, Record::Censored(4.0)),
        ("Log-normal, lightly censored", Law::LogNormal, &log_normal, &weibull, Record::Censored(4.0)),
        ("Gamma, lightly censored", Law::Gamma, &gamma, &log_normal, Record::Censored(4.0)),
    ] {
        row(name, [truth, other].map(|truth| bootstrap_rejections(law, truth, record, random)));
    }
    print_error(OWN_SAMPLES as f64);

    let reference = Reference::new(Null::Exponential, PARTS, random)?;
    let rounded =
        || exponential.sample(PARTS, random).into_iter().map(|life| days(true).apply(life)).collect();
    for (test, size) in reference.battery.tests().iter().zip(reference.rejections(rounded)) {
        if test.name == "ad" {
            println!(
                "If rounding up were ignored, the exponential `ad` would have a size of {:.1}.",
                100.0 * size
            );
        }
    }
    Ok(())
}

/// A model name, and the values of its parameters.
type Truth<'a> = (&'a str, &'a [(&'a str, f64)]);

/// For each statistic, the share of single histories, with four even PM, that the conditional test rejects.
fn conditional_rejections(null: &str, (name, values): Truth, random: &mut Random) -> Result<Vec<f64>> {
    let specify = |name: &str| -> Result<Specification> {
        Ok(Specification::with_scales(
            &EventModel::parse(name)?,
            &Scales::new(30, 5.0, 5.0),
            Design::default(),
        ))
    };
    let (null, truth) = (specify(null)?, specify(name)?);
    let held = values.iter().fold(Constraints::default(), |held, &(name, value)| held.holding(name, value));
    let (values, watch) =
        (held.held_values(&truth.parameters)?, [Watch::periodic("A".into(), 5.0, Some(1.0))]);
    let mut outcomes = Vec::new();
    for _ in 0..OWN_SAMPLES {
        let units = truth.simulate(&values, &watch, 10_000, random)?;
        let fit = Fit::with_effort(&null.likelihood(&units), &Constraints::default(), Effort::Quick)?;
        let sampler = Sampler::new(&null, &fit.values, &units)?;
        let (observed, hub) =
            (sampler.statistics(&sampler.observed), sampler.wander(&sampler.observed, random));
        let draws: Vec<Vec<f64>> =
            (0..OWN_DRAWS).map(|_| sampler.statistics(&sampler.wander(&hub, random))).collect();
        let rejects = |index: usize| is_most_extreme(observed[index], draws.iter().map(|draw| draw[index]));
        outcomes.push([0, 1, 2, 3].map(rejects));
    }
    Ok((0..STATISTICS.len()).map(|index| share(outcomes.iter().map(|outcome| outcome[index]))).collect())
}

fn conditional_table(random: &mut Random) -> Result<()> {
    const ARA1: &str = "log-linear pm=ara1-period";
    const GRA1: &str = "weibull pm=gra1";
    let falling: Truth = ("weibull pm=agan", &[("alpha", 6.0), ("beta", 0.4)]);
    let repaired: Truth = ("weibull cm=agan pm=agan", &[("alpha", 200.0), ("beta", 3.0)]);
    let steep: Truth = ("log-linear pm=agan", &[("a", -1.7), ("b", 5.2)]);
    heading("Conditional test", &STATISTICS);
    for (name, null, truth) in [
        ("ARA1: size", ARA1, (ARA1, &[("a", 0.7), ("b", 0.7), ("rho_pm", 0.5)][..])),
        ("ARA1: rate falls after each PM", ARA1, falling),
        ("ARA1: repairs renew", ARA1, repaired),
        ("GRA1: size", GRA1, (GRA1, &[("alpha", 1.9), ("beta", 2.0), ("q_pm", 0.5)][..])),
        ("GRA1: rate soars before each PM", GRA1, steep),
        ("GRA1: repairs renew", GRA1, repaired),
    ] {
        row(name, conditional_rejections(null, truth, random)?);
    }
    print_error(OWN_SAMPLES as f64);
    Ok(())
}
