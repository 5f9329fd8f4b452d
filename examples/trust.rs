//! Prints the table of docs/trust.md: how often the usual search reaches the top that a far longer one
//! finds, and how often 95% intervals hold the truth. Arguments: fleets per line, and a word that models must hold.

use wearline::error::Result;
use wearline::inference::{Effort, Fit};
use wearline::model::Constraints;
use wearline::model::events::{EventModel, Specification, Watch};
use wearline::numeric::Random;
use wearline::records::EventLog;
use wearline::study::events::Setup;

const MODELS: [&str; 7] = [
    "weibull cm=ara1",
    "weibull cm=arainf",
    "weibull cm=ara1 pm=arainf",
    "weibull cm=bp",
    "log-linear cm=arainf pm=arainf",
    "hjorth cm=ara1",
    "xie-tang-goh cm=ara1 pm=arainf",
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

/// Whole units, each watched to age 1,000, until there are about this many events.
fn fleet(laid_out: &Specification, truth: &[f64], events: usize, random: &mut Random) -> Result<EventLog> {
    let watch =
        Watch::periodic("U".into(), 1000.0, laid_out.model.to_string().contains("pm=").then_some(300.0));
    let pilot = laid_out.simulate(truth, &vec![watch.clone(); 200], usize::MAX, &mut Random::stream(0, 0))?;
    let units = (200 * events).div_ceil(pilot.iter().map(|unit| unit.events().len()).sum());
    EventLog::new(laid_out.simulate(truth, &vec![watch; units], usize::MAX, random)?, Vec::new())
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let fleets: usize = arguments.next().and_then(|count| count.parse().ok()).unwrap_or(400);
    let (word, free) = (arguments.next().unwrap_or_default(), Constraints::default());
    println!("| Model | Events | Top reached | Wald holds | Profile holds |\n|---|---|---|---|---|");
    for name in MODELS.into_iter().filter(|name| name.contains(&word)) {
        let laid_out = Setup::specification_of(EventModel::parse(name)?.ageing);
        let truth = laid_out.example_values();
        for (events, starts, one_in) in SIZES {
            let [mut reached, mut wald, mut profile] = [(); 3].map(|()| Tally::default());
            for index in 0..fleets / if events > 1000 { 2 } else { 1 } {
                let log = fleet(
                    &laid_out,
                    &truth,
                    events,
                    &mut Random::stream(SEED + events as u64, index as u64),
                )?;
                let specification = Specification::new(&laid_out.model, &log)?;
                let likelihood = specification.likelihood(log.units());
                let mut fit = Fit::new(&likelihood, &free)?;
                if index % one_in == 0 {
                    let best = Fit::with_effort(&likelihood, &free, Effort::Exhaustive(starts))?;
                    reached.add(fit.log_likelihood > best.log_likelihood - 0.01);
                }
                wald.add_intervals(&fit, &truth);
                fit.use_profile_intervals(&likelihood);
                profile.add_intervals(&fit, &truth);
            }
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
