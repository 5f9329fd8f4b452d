//! The sentences of the Indicators step about the whole fleet.

use crate::diagnostics::indicators::{Figures, Indicators};
use crate::import::days_in;
use crate::present::prelude::*;
use crate::present::words::count;
use crate::records::{DowntimeClock, EventLog};
use crate::study::Doubt;

const METHOD: [&str; 4] = [
    "MTBF is the time watched, less the downtime of failures, over the number of failures. MTTR is downtime over \
     the failures that have one. Availability is 1 less the downtime of failures over the time watched; planned \
     stops do not count against it. A component is watched for as long as the fleet, less its own downtime.",
    "The interval of an MTBF is that of a Poisson count (Garwood 1936). Where twenty failures or more fall on the \
     tenths of the time watched less evenly than chance allows, it is widened by that excess. It is about these \
     units over this time, and is no forecast.",
    "In the jack-knife plot (Knights 2001), acute means that repairs take longer than the average, and chronic \
     that failures are more than the average of those that failed.",
    "The Crow-AMSAA line is a power of the fleet's time watched, added up along the calendar or, with no dates, \
     along age. It is fitted by maximum likelihood. Repeats count from the end of the unit's last repair, and \
     chance is each unit's own failures spread at random over its time.",
];

/// A share of units or failures from which a gap in the records deserves a caution.
const NOTABLE_SHARE: f64 = 0.1;

/// The units of time of the records.
#[derive(Clone, Copy)]
pub struct Units<'a> {
    pub time: TimeUnit<'a>,
    pub downtime: TimeUnit<'a>,
}

impl<'a> Units<'a> {
    pub fn of(study: &'a Study) -> Self {
        Self { time: TimeUnit(study.time_unit()), downtime: TimeUnit(study.downtime_unit()) }
    }

    /// Downtime is told in hours wherever it can be: this unit, and how many make one of the records'.
    pub fn of_repairs(self) -> (TimeUnit<'a>, f64) {
        match self.downtime.0.and_then(days_in) {
            Some(days) => (TimeUnit(Some("hours")), 24.0 * days),
            None => (self.downtime, 1.0),
        }
    }

    pub fn repair(self, downtime: f64) -> String {
        let (unit, factor) = self.of_repairs();
        unit.of(downtime * factor)
    }

    /// A time of many days is told in years: the unit, and how many make one of the records'.
    pub fn suiting(self, time: f64) -> (TimeUnit<'a>, f64) {
        const MANY_DAYS: f64 = 1500.0;
        match self.time.0 {
            Some("days") if time > MANY_DAYS => (TimeUnit(Some("years")), 1.0 / 365.25),
            _ => (self.time, 1.0),
        }
    }

    pub fn length(self, time: f64) -> String {
        let (unit, factor) = self.suiting(time);
        unit.of(time * factor)
    }
}

pub fn findings(indicators: &Indicators, log: Option<&EventLog>, units: Units) -> Screen {
    let (fleet, size) = (&indicators.fleet, indicators.units.0.len());
    let component = log.and_then(|log| log.context().narrowed_to.as_deref());
    let mut screen =
        Screen::new(if size == 1 { "How is this unit doing?" } else { "How is the fleet doing?" });
    let subject = match size {
        1 => "The unit",
        _ if log.and_then(Doubt::of_quiet_units).is_some() => "A unit that is in this log",
        _ => "A unit",
    };
    screen.answer = [frequency(fleet, subject, component, units)]
        .into_iter()
        .chain(repairs(fleet, units))
        .collect::<Vec<_>>()
        .join(" ");
    screen.summary = fleet.mtbf.map_or("no failure".into(), |mtbf| format!("MTBF {}", units.length(mtbf)));
    screen.details = vec![totals(indicators, log, units)];
    screen.cautions = cautions(indicators, log, units.time);
    screen.method = METHOD.map(String::from).into();
    screen
}

fn frequency(fleet: &Figures, subject: &str, component: Option<&str>, units: Units) -> String {
    let (Some(mtbf), Some(lower), Some(upper)) = (fleet.mtbf, fleet.mtbf_lower, fleet.mtbf_upper) else {
        return match fleet.mtbf_lower.filter(|_| fleet.failures == 0) {
            Some(lower) => format!(
                "There was {}, so the MTBF is very likely above {}.",
                strong("no failure"),
                units.length(lower)
            ),
            None => format!("The records {}: they hold no running time.", strong("cannot give an MTBF")),
        };
    };
    let (unit, factor) = units.suiting(mtbf);
    let shown = |time: f64| words::round(time * factor, if upper - lower > 0.3 * mtbf { 2 } else { 3 });
    format!(
        "{subject} has a failure{} {} on average (the MTBF; 95% interval {}).",
        component.map_or(String::new(), |name| format!(" of “{name}”")),
        strong(format!("every {}", unit.of(shown(mtbf)))),
        words::between(shown(lower), shown(upper), number)
    )
}

fn repairs(fleet: &Figures, units: Units) -> Option<String> {
    let repair = format!("Each stops it for {} (the MTTR)", strong(units.repair(fleet.mttr?)));
    Some(match fleet.availability {
        Some(share) => format!(
            "{repair}, so it is {} of the time.",
            strong(format!("available {}", availability(share)))
        ),
        None => format!("{repair}."),
    })
}

/// To a tenth of a percent at least, as plants report it.
pub fn availability(share: f64) -> String {
    if share < 0.98 { format!("{}%", words::decimals(100.0 * share, 1)) } else { percent(share) }
}

fn totals(indicators: &Indicators, log: Option<&EventLog>, units: Units) -> String {
    let fleet = &indicators.fleet;
    let when = log
        .and_then(EventLog::window)
        .map(|window| format!(" from {}", words::between(window.first_day, window.last_day, words::date)));
    let mut sentence = format!(
        "There {} {} on {}{}, in {} watched in all.",
        if fleet.failures == 1 { "was" } else { "were" },
        count(fleet.failures, "failure"),
        count(indicators.units.0.len(), "unit"),
        when.unwrap_or_default(),
        units.length(fleet.watched)
    );
    let downtime = fleet.downtime.map(|downtime| format!("stopped work for {}", units.repair(downtime)));
    let harms: Vec<String> =
        downtime.into_iter().chain(fleet.cost.map(|cost| format!("cost {}", number(cost)))).collect();
    if !harms.is_empty() {
        sentence += &format!(" They {}.", words::list(harms));
    }
    if indicators.pm > 0 {
        let cost =
            indicators.pm_cost.map_or(String::new(), |cost| format!(", at a cost of {}", number(cost)));
        sentence += &format!(" PM was done {}{cost}.", count(indicators.pm, "time"));
    }
    sentence
}

fn cautions(indicators: &Indicators, log: Option<&EventLog>, time: TimeUnit) -> Vec<String> {
    let (fleet, mut cautions) = (&indicators.fleet, Vec::new());
    let context = log.map(EventLog::context);
    let missing = log.and_then(Doubt::of_quiet_units);
    cautions.extend(missing.map(|doubt| doubts::sentence(&doubt, time)));
    if let Some(unnamed) = indicators.no_component.as_ref().filter(|_| !indicators.components.0.is_empty()) {
        let share = unnamed.failures as f64 / fleet.failures as f64;
        if share >= NOTABLE_SHARE {
            cautions.push(format!(
                "{} of the failures name no component, so each component may fail more often than is shown.",
                percent(share)
            ));
        }
    }
    let lacking = |known: usize| {
        (0 < known && known < fleet.failures).then(|| {
            format!("{} of the {}", number((fleet.failures - known) as f64), count(fleet.failures, "failure"))
        })
    };
    if let Some(lacking) = lacking(fleet.failures_with_downtime) {
        cautions.push(format!("Downtime is missing for {lacking}, so the true availability is lower."));
    }
    if let Some(unclosed) = context.map(|context| context.unclosed_failures).filter(|&rows| rows > 0) {
        cautions.push(format!(
            "The stoppage seems never to have been closed in {} of the log, so downtime and availability are in doubt. See the Data step.",
            count(unclosed, "row")
        ));
    }
    if let Some(lacking) = lacking(fleet.failures_with_cost) {
        cautions.push(format!("The cost is missing for {lacking}, so the true total is higher."));
    }
    if fleet.downtime.is_none() && log.is_some_and(|log| log.window().is_some()) {
        cautions.push("The records give no downtime, so the MTBF is in calendar time, and they cannot tell MTTR or availability.".into());
    }
    if context.is_some_and(|context| context.downtime_clock == DowntimeClock::Apart) {
        cautions.push(
            "Downtime and the log's times are not in the same unit, so the records cannot tell availability."
                .into(),
        );
    }
    if fleet.dispersion > 1.0 {
        cautions.push("Failures did not come at a steady pace, so the MTBF is an average over better and worse times, and its interval is widened for that.".into());
    }
    cautions
}
