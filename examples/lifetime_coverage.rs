//! How often the 95% intervals of lifetimes hold the truth, on simulated tables with about 50 failures.
//!
//! `cargo run --release --example lifetime_coverage [TABLES [FORM]]`. Each table is simulated from the definitions
//! here, written as CSV, and read and fitted as a user's would be.

use std::rc::Rc;

use wearline::error::Result;
use wearline::import::Source;
use wearline::inference::Interval;
use wearline::model::lifetime::{Condition, LifeModel};
use wearline::numeric::{Random, find_root};
use wearline::study::lifetimes::{AskLife, Choices, CountFailures, Credible, FitLaw, Observe};
use wearline::study::{BlockingHost, CheckModel, ModelFamily, Settings, Study, WithIntervals};

const TABLES: u64 = 1000;

/// The check, the forecast and the choice of model are slower, and are made on one table in this many.
const CHECKED_ONE_IN: u64 = 4;

/// The fewest with which a p-value can be 0.05.
const DRAWS: usize = 19;

const HORIZON: f64 = 200.0;
const ETA: f64 = 1000.0;
const BETA: f64 = 2.0;

struct Form {
    name: &'static str,
    model: &'static str,
    header: &'static str,
    parts: usize,
    /// Of the part with this number; none if it is never seen.
    row: fn(usize, &mut Random) -> Option<String>,
    /// Of the part that the figures are for.
    survival: fn(f64) -> f64,
    /// The names and the true values of a shape, and of one more parameter.
    shape: (&'static str, f64),
    other: Option<(&'static str, f64)>,
    /// Whether the band of the forecast is tried too, for which the parts must be alike.
    has_forecast: bool,
}

fn life(eta: f64, beta: f64, random: &mut Random) -> f64 {
    eta * random.exponential().powf(1.0 / beta)
}

fn weibull(age: f64, eta: f64, beta: f64) -> f64 {
    (-(age.max(0.0) / eta).powf(beta)).exp()
}

/// "time,status".
fn watched(life: f64, end: f64) -> String {
    format!("{},{}", life.min(end), u8::from(life <= end))
}

/// "lower,upper", for looks at a step up to an end.
fn inspected(life: f64, step: f64, end: f64) -> String {
    let (lower, last) = ((life / step).floor() * step, (end / step).floor() * step);
    if life > last { format!("{last},") } else { format!("{lower},{}", lower + step) }
}

/// Against 40 °C, with an activation energy of 0.7 eV.
fn arrhenius(celsius: f64) -> f64 {
    (0.7 * 11_604.518 * (1.0 / (celsius + 273.15) - 1.0 / 313.15)).exp()
}

const PLAIN: Form = Form {
    name: "Complete",
    model: "weibull",
    header: "time,status",
    parts: 50,
    row: |_, random| Some(watched(life(ETA, BETA, random), f64::INFINITY)),
    survival: |age| weibull(age, ETA, BETA),
    shape: ("beta", BETA),
    other: None,
    has_forecast: false,
};

const FORMS: [Form; 12] = [
    PLAIN,
    Form {
        name: "Right-censored",
        has_forecast: true,
        parts: 200,
        row: |_, random| Some(watched(life(ETA, BETA, random), 1000.0 * random.uniform())),
        ..PLAIN
    },
    Form {
        name: "Late entry",
        has_forecast: true,
        header: "time,status,entry",
        parts: 150,
        row: |_, random| {
            let (life, entry) = (life(ETA, BETA, random), 1000.0 * random.uniform());
            (life > entry).then(|| format!("{},{entry}", watched(life, entry + 450.0)))
        },
        ..PLAIN
    },
    Form {
        name: "Shared readouts",
        has_forecast: true,
        header: "lower,upper",
        parts: 80,
        row: |_, random| Some(inspected(life(ETA, BETA, random), 200.0, 1000.0)),
        ..PLAIN
    },
    Form {
        name: "Own intervals",
        header: "lower,upper",
        parts: 75,
        row: |_, random| {
            Some(inspected(life(ETA, BETA, random), 100.0 * (2 + random.below(5)) as f64, 1200.0))
        },
        ..PLAIN
    },
    Form {
        name: "One look each",
        header: "lower,upper",
        parts: 105,
        row: |_, random| {
            let look = 100.0 + 1500.0 * random.uniform();
            Some(if life(ETA, BETA, random) <= look { format!("0,{look}") } else { format!("{look},") })
        },
        ..PLAIN
    },
    Form {
        name: "Two groups",
        model: "weibull covariates=maker",
        header: "time,status,maker",
        parts: 80,
        row: |part, random| {
            let (maker, ratio) = [("A", 1.0), ("B", 2.0)][part % 2];
            Some(format!("{},{maker}", watched(life(ratio * ETA, BETA, random), 1400.0)))
        },
        other: Some(("log_life:maker=B", std::f64::consts::LN_2)),
        ..PLAIN
    },
    Form {
        name: "Arrhenius, used at 40 °C",
        model: "weibull arrhenius=temperature",
        header: "time,status,temperature",
        parts: 60,
        row: |part, random| {
            let celsius = [85.0, 105.0, 125.0][part % 3];
            Some(format!("{},{celsius}", watched(life(ETA * arrhenius(celsius), BETA, random), 32.0)))
        },
        other: Some(("activation_energy:temperature", 0.7)),
        ..PLAIN
    },
    Form {
        name: "Two modes",
        model: "weibull modes=mode",
        header: "time,status,mode",
        parts: 60,
        row: |_, random| {
            let (wear, seal) = (life(ETA, 4.0, random), life(2000.0, 1.0, random));
            let mode = if wear < seal { "wear" } else { "seal" };
            Some(format!(
                "{},{}",
                watched(wear.min(seal), 1050.0),
                if wear.min(seal) <= 1050.0 { mode } else { "" }
            ))
        },
        survival: |age| weibull(age, ETA, 4.0) * weibull(age, 2000.0, 1.0),
        shape: ("beta:wear", 4.0),
        other: Some(("eta:seal", 2000.0)),
        has_forecast: true,
    },
    Form {
        name: "Failure-free period",
        model: "weibull-threshold",
        row: |_, random| Some(watched(2000.0 + life(ETA, BETA, random), f64::INFINITY)),
        survival: |age| weibull(age - 2000.0, ETA, BETA),
        other: Some(("threshold", 2000.0)),
        ..PLAIN
    },
    Form {
        name: "Mixture",
        model: "weibull-mixture",
        row: |_, random| {
            let (eta, beta) = if random.chance(0.3) { (100.0, 1.5) } else { (ETA, 4.0) };
            Some(watched(life(eta, beta, random), f64::INFINITY))
        },
        survival: |age| 0.3 * weibull(age, 100.0, 1.5) + 0.7 * weibull(age, ETA, 4.0),
        shape: ("beta_2", 4.0),
        other: Some(("share_1", 0.3)),
        ..PLAIN
    },
    Form {
        name: "Defective few",
        model: "weibull-defective",
        parts: 200,
        row: |_, random| {
            Some(watched(if random.chance(0.25) { life(ETA, BETA, random) } else { f64::INFINITY }, 4000.0))
        },
        survival: |age| 0.75 + 0.25 * weibull(age, ETA, BETA),
        other: Some(("share", 0.25)),
        ..PLAIN
    },
];

/// Of the times that a question could be asked, how many were answered yes.
#[derive(Clone, Copy, Default)]
struct Share {
    yes: u32,
    asked: u32,
}

impl Share {
    fn add(&mut self, is_yes: bool) {
        self.yes += u32::from(is_yes);
        self.asked += 1;
    }

    fn shown(self) -> String {
        if self.asked == 0 {
            String::new()
        } else {
            format!("{:.1}", 100.0 * f64::from(self.yes) / f64::from(self.asked))
        }
    }
}

#[derive(Default)]
struct Score {
    failures: u64,
    fitted: Share,
    shape: Share,
    other: Share,
    b10: Share,
    reliability: Share,
    rejected: Share,
    band: Share,
    /// The model that leads has the true one's columns, and is the true law if either is of several parts.
    chosen: Share,
}

impl Form {
    fn age_by(&self, share: f64) -> f64 {
        let excess = |age: f64| 1.0 - (self.survival)(age) - share;
        find_root(excess, (0.0, -share), (1e4, excess(1e4)), 1e-12)
    }

    fn study(&self, seed: u64) -> Result<Study> {
        let mut random = Random::stream(seed, u64::MAX);
        let rows: Vec<String> = (0..self.parts).filter_map(|part| (self.row)(part, &mut random)).collect();
        let mut settings = Settings { seed, ..Settings::default() };
        settings.import.accept = true;
        let source = Source::open(format!("{}\n{}\n", self.header, rows.join("\n")).into())?;
        Ok(Study::new(Some(source), &settings, Rc::new(BlockingHost)))
    }

    fn band_holds(&self, study: &Study, fit: FitLaw) -> Result<bool> {
        let request = CountFailures { credible: Credible::only(fit.clone()), fit, horizon: HORIZON };
        let ((lower, upper), mut random) =
            (study.answer(&request)?.band(), Random::stream(study.seed(), u64::MAX - 1));
        let running = study.lifetimes()?.observations().iter().filter(|row| !row.has_failed());
        let failing = running
            .filter(|row| !random.chance((self.survival)(row.lower + HORIZON) / (self.survival)(row.lower)));
        Ok((lower..=upper).contains(&(failing.count() as f64)))
    }

    fn score(&self, seed: u64, score: &mut Score) -> Result<()> {
        let (study, model) = (self.study(seed)?, LifeModel::parse(self.model)?);
        score.failures += study.answer(&Observe)?.failures;
        if seed.is_multiple_of(CHECKED_ONE_IN) {
            let lead = LifeModel::usual(&study, &Choices::default())?;
            if self.has_forecast {
                score.band.add(self.band_holds(&study, FitLaw::new(model.clone()))?);
            }
            let is_usual = !lead.law.is_compound() && !model.law.is_compound();
            score.chosen.add(lead.structure == model.structure && (is_usual || lead.law == model.law));
            if let Ok(check) =
                study.answer(&CheckModel { fit: FitLaw::new(model.clone()), draws: Some(DRAWS) })
            {
                score.rejected.add(check.tests.p_value <= 0.05);
            }
        }
        let fitted = study.answer(&WithIntervals(FitLaw::new(model), None));
        score.fitted.add(fitted.is_ok());
        let Ok(fitted) = fitted else { return Ok(()) };
        let covers = |(name, truth): (&str, f64)| {
            let found = fitted.fit.parameters.get(name).filter(|found| found.interval.is_some());
            found.is_some_and(|it| {
                it.lower.is_none_or(|lower| lower <= truth) && it.upper.is_none_or(|upper| truth <= upper)
            })
        };
        score.shape.add(covers(self.shape));
        if let Some(other) = self.other {
            score.other.add(covers(other));
        }
        let condition = Condition { numbers: [("temperature".into(), 40.0)].into(), ..Condition::default() };
        let life = AskLife { condition: &condition, age: Some(self.age_by(0.2)), percent: None }
            .of(&study, &fitted)?;
        let holds = |interval: Interval, truth: f64| (interval.lower..=interval.upper).contains(&truth);
        score.b10.add(holds(life.life.b10, self.age_by(0.1)));
        score.reliability.add(life.reliability.is_some_and(|reliability| holds(reliability, 0.8)));
        Ok(())
    }
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let tables = arguments.next().and_then(|tables| tables.parse().ok()).unwrap_or(TABLES);
    let wanted = arguments.next().unwrap_or_default();
    println!(
        "| Form | Failures | Fitted | Shape | B10 | Reliability | Other | 90% band | Check rejects | Right model leads |"
    );
    println!("|---|---:|---:|---:|---:|---:|---:|---:|---:|---:|");
    for (first_seed, form) in
        (0..).step_by(1_000_000).zip(&FORMS).filter(|(_, form)| form.name.contains(&wanted))
    {
        let mut score = Score::default();
        for seed in first_seed..first_seed + tables {
            form.score(seed, &mut score)?;
        }
        let shares = [
            score.fitted,
            score.shape,
            score.b10,
            score.reliability,
            score.other,
            score.band,
            score.rejected,
            score.chosen,
        ];
        println!(
            "| {} | {:.0} | {} |",
            form.name,
            score.failures as f64 / tables as f64,
            shares.map(Share::shown).join(" | ")
        );
    }
    Ok(())
}
