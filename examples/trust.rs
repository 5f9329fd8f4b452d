//! Prints the table of docs/trust.md: how often the usual search reaches the top that a far longer one
//! finds, and how often 95% intervals hold the truth. An argument keeps the models whose names hold it.

use wearline::error::Result;
use wearline::inference::{Effort, Fit};
use wearline::model::events::{Design, EventModel, Specification, Watch};
use wearline::model::hazard::Scales;
use wearline::model::risks::{self, RiskModel};
use wearline::model::{Constraints, Likelihood};
use wearline::numeric::Random;
use wearline::records::{EventLog, Unit};
use wearline::study::events::Setup;

/// Each with its number of fleets a line: fewer where the long search is slow.
const MODELS: [(&str, usize); 17] = [
    ("weibull cm=ara1", 200),
    ("weibull cm=arainf", 200),
    ("weibull cm=ara1 pm=arainf", 200),
    ("weibull cm=bp", 200),
    ("log-linear cm=arainf pm=arainf", 200),
    ("weibull cm=ara1 pm=ara1 risks=ipra", 200),
    ("weibull cm=ara1 pm=ara1 risks=alert-delay", 40),
    ("exponential risks=proportional drift=hidden", 60),
    ("hjorth cm=ara1", 200),
    ("xie-tang-goh cm=ara1 pm=arainf", 200),
    ("haupt-schabe cm=ara1", 40),
    ("additive-weibull cm=ara1", 40),
    ("reduced-additive-weibull cm=ara1", 40),
    ("idee cm=ara1", 40),
    ("two-section cm=ara1", 40),
    ("three-section cm=ara1", 40),
    ("three-period cm=ara1", 60),
];

/// The number of events, the starts of the longer search, and the share of the fleets that it is run on.
const SIZES: [(usize, usize, usize); 3] = [(30, 200, 1), (300, 100, 2), (3000, 40, 2)];

/// The starts were tuned on the fleets of seed 0.
const SEED: u64 = 1;

#[derive(Default)]
struct Tally {
    held: usize,
    all: usize,
}

impl Tally {
    fn add(&mut self, holds: bool) {
        (self.held, self.all) = (self.held + usize::from(holds), self.all + 1);
    }

    fn add_intervals(&mut self, fit: &Fit, truth: &[f64]) {
        for ((parameter, (_, found)), &value) in
            fit.definitions().iter().zip(fit.parameters.iter()).zip(truth)
        {
            let value = parameter.reported(value);
            // An estimate that has no interval of this kind counts as a miss, unless nothing could have one.
            if found.identified {
                self.add(
                    found.interval.is_some()
                        && found.lower.is_none_or(|lower| lower <= value)
                        && found.upper.is_none_or(|upper| value <= upper),
                );
            }
        }
    }

    fn percent(&self) -> String {
        format!("{:.1}%", 100.0 * self.held as f64 / self.all as f64)
    }
}

#[derive(Default)]
struct Line {
    reached: Tally,
    wald: Tally,
    profile: Tally,
}

impl Line {
    /// A fleet that the usual search cannot fit counts as a miss, unless the long search fails too.
    fn add(&mut self, likelihood: &impl Likelihood, truth: &[f64], long_search: Option<usize>) {
        let free = Constraints::default();
        let fit = Fit::new(likelihood, &free).ok();
        if let Some(Ok(best)) =
            long_search.map(|starts| Fit::with_effort(likelihood, &free, Effort::Exhaustive(starts)))
        {
            self.reached.add(fit.as_ref().is_some_and(|fit| fit.log_likelihood > best.log_likelihood - 0.01));
        }
        if let Some(mut fit) = fit {
            self.wald.add_intervals(&fit, truth);
            fit.use_profile_intervals(likelihood);
            self.profile.add_intervals(&fit, truth);
        }
    }
}

enum Truth {
    Planned(Specification),
    Competing(risks::Specification),
}

impl Truth {
    fn new(name: &str) -> Result<(Self, Vec<f64>)> {
        Ok(if RiskModel::is_named_by(name) {
            let scales = Scales::new(5, 1000.0, 1000.0);
            let laid_out =
                risks::Specification::with_scales(&RiskModel::parse(name)?, &scales, Design::default());
            let values = laid_out.example_values();
            (Self::Competing(laid_out), values)
        } else {
            let laid_out = Setup::specification_of(EventModel::parse(name)?.ageing);
            let values = laid_out.example_values();
            (Self::Planned(laid_out), values)
        })
    }

    /// Each watched to age 1,000.
    fn units(&self, values: &[f64], count: usize, random: &mut Random) -> Result<Vec<Unit>> {
        match self {
            Self::Planned(laid_out) => {
                let period = laid_out.model.to_string().contains("pm=").then_some(300.0);
                laid_out.simulate(
                    values,
                    &vec![Watch::periodic("U".into(), 1000.0, period); count],
                    usize::MAX,
                    random,
                )
            }
            Self::Competing(laid_out) => laid_out.simulate(values, count, 1000.0, random),
        }
    }
}

fn main() -> Result<()> {
    let word = std::env::args().nth(1).unwrap_or_default();
    println!("| Model | Events | Top reached | Wald holds | Profile holds |\n|---|---|---|---|---|");
    for (name, fleets) in MODELS.into_iter().filter(|(name, _)| name.contains(&word)) {
        let (truth, values) = Truth::new(name)?;
        let pilot = truth.units(&values, 200, &mut Random::stream(0, 0))?;
        for (events, starts, one_in) in SIZES {
            let units = (200 * events).div_ceil(pilot.iter().map(|unit| unit.events().len()).sum());
            let mut line = Line::default();
            for index in 0..fleets / if events > 1000 { 2 } else { 1 } {
                let mut random = Random::stream(SEED + events as u64, index as u64);
                let log = EventLog::new(truth.units(&values, units, &mut random)?, Vec::new())?;
                let (units, long_search) = (log.units(), (index % one_in == 0).then_some(starts));
                match &truth {
                    Truth::Planned(laid_out) => line.add(
                        &Specification::new(&laid_out.model, &log)?.likelihood(units),
                        &values,
                        long_search,
                    ),
                    Truth::Competing(laid_out) => {
                        let specification =
                            risks::Specification::new(&laid_out.model, &log, &Constraints::default())?;
                        line.add(&specification.likelihood(units), &values, long_search)
                    }
                }
            }
            let Line { reached, wald, profile } = line;
            println!(
                "| `{name}` | {events} | {} of {} | {} | {} |",
                reached.held,
                reached.all,
                wald.percent(),
                profile.percent()
            );
        }
    }
    Ok(())
}
