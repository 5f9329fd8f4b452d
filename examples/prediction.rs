//! Prints the table of docs/trust.md on prediction bands: how often the 90% band of a back-test holds the
//! failures that then came, on simulated fleets. Argument: fleets per line.

use std::rc::Rc;

use wearline::error::Result;
use wearline::import::Source;
use wearline::model::events::{EventModel, Watch};
use wearline::numeric::Random;
use wearline::present::control::Format;
use wearline::present::{data, export};
use wearline::records::{EventLog, Records};
use wearline::study::events::{BackTest, FitModel, RecentFailures, Setup};
use wearline::study::{BlockingHost, Settings, Study};

/// Each model with its number of units. They are fitted up to age 1,000, and forecast to 1,400.
const LINES: [(&str, usize); 4] = [
    ("weibull cm=ara1 pm=arainf", 10),
    ("weibull cm=ara1 pm=arainf", 40),
    ("weibull cm=arainf", 15),
    ("weibull cm=bp", 10),
];

fn main() -> Result<()> {
    let fleets: u64 = std::env::args().nth(1).and_then(|count| count.parse().ok()).unwrap_or(1000);
    println!("| Model | Units | Band holds the outcome | Monte Carlo error |\n|---|---|---|---|");
    for (name, units) in LINES {
        let laid_out = Setup::specification_of(EventModel::parse(name)?.ageing);
        let watch = |number: usize| {
            Watch::periodic(format!("U{number}"), 1400.0, name.contains("pm=").then_some(300.0))
        };
        let (watches, mut held): (Vec<Watch>, _) = ((0..units).map(watch).collect(), 0.0);
        for seed in 0..fleets {
            let histories = laid_out.simulate(
                &laid_out.example_values(),
                &watches,
                usize::MAX,
                &mut Random::stream(u64::MAX, seed),
            )?;
            let file = export::write(
                &data::clean_table(&Records::Events(EventLog::new(histories, Vec::new())?)),
                Format::Csv,
            )?;
            let study = Study::new(
                Some(Source::open(file)?),
                &Settings { seed, ..Settings::default() },
                Rc::new(BlockingHost),
            );
            let band = study
                .answer(&BackTest {
                    fit: FitModel::new(laid_out.model.clone()),
                    length: 400.0,
                    before_end: 0.0,
                })?
                .total;
            let outcome = study.answer(&RecentFailures(400.0))?.last().map_or(0.0, |point| point.1);
            held += f64::from((band.lower..=band.upper).contains(&outcome));
        }
        let share = held / fleets as f64;
        println!(
            "| `{name}` | {units} | {:.1}% | {:.1} points |",
            100.0 * share,
            100.0 * (share * (1.0 - share) / fleets as f64).sqrt()
        );
    }
    Ok(())
}
