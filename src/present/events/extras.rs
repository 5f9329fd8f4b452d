//! Unlike units, repeat failures and the calendar: in words, in a table, and as controls.

use std::f64::consts::TAU;

use crate::inference::Interval;
use crate::model::events::{Calendar, Earlier, EventModel, Extras, Shift};
use crate::present::prelude::*;
use crate::present::{fit, interval, unit_choice};
use crate::records::{EventLog, Maintenance};
use crate::study::Fitted;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

pub const METHOD: &str = "Unlike units, repeat failures, a season and a change along the calendar can each pass for wear, \
    so they are tried first. Each part of a model is charged for, and stays only if it improves the fit by more than \
    chance would when so many models are tried. Ageing must also keep its place beside each of those other explanations.";

pub fn in_brief(extras: Extras) -> impl Iterator<Item = String> {
    let parts = [
        (extras.unlike_units, "unlike units"),
        (extras.repeats, "repeat failures"),
        (extras.season, "a season"),
        (extras.shift == Some(Shift::Step), "a step in the calendar"),
        (extras.shift == Some(Shift::Drift), "a drift along the calendar"),
    ];
    parts.into_iter().filter(|(is_in, _)| *is_in).map(|(_, part)| part.into())
}

pub fn sentences(fitted: &Fitted<EventModel>, time: TimeUnit) -> Vec<String> {
    let estimate = |name: &str| fitted.fit.parameters.get(name).filter(|it| it.identified);
    let times = |factor: f64| strong(format!("{} times", words::digits(factor, 2)));
    let two_digits = |value: f64| words::digits(value, 2);
    let factors = || fitted.summary.multiplier_intervals.iter();
    let by_estimate = |a: &(&str, &Interval), b: &(&str, &Interval)| a.1.estimate.total_cmp(&b.1.estimate);
    let extremes = factors()
        .max_by(by_estimate)
        .zip(factors().min_by(by_estimate))
        .filter(|(most, _)| !most.1.is_exact());
    let units = extremes.map(|((worst, most), (best, least))| {
        format!(
            "{}: {worst} fails about {} as often as an average unit like it{}, and {best} {} times.",
            strong("Units differ"),
            times(most.estimate),
            interval::bracket(*most, two_digits),
            two_digits(least.estimate)
        )
    });
    let repeats = estimate("repeat_share").zip(estimate("repeat_time")).map(|(share, delay)| {
        // A Poisson number of repeats follows each failure, and 86% of them come within twice their mean delay.
        let chance = |mean: f64| percent(-(-mean).exp_m1());
        format!(
            "About {} of repairs are followed by a {}{}, mostly within {}.",
            strong(chance(share.estimate)),
            strong("repeat failure"),
            fit::bracket(share, chance),
            time.of(words::round(2.0 * delay.estimate, 1))
        )
    });
    let season = estimate("season_cos").zip(estimate("season_sin")).map(|(cos, sin)| {
        let peak = (12.0 * sin.estimate.atan2(cos.estimate).rem_euclid(TAU) / TAU) as usize;
        let swing = times((2.0 * cos.estimate.hypot(sin.estimate)).exp());
        format!(
            "Failures follow a {}: in {} they come {swing} as fast as in {}.",
            strong("season"),
            MONTHS[peak % 12],
            MONTHS[(peak + 6) % 12]
        )
    });
    let step = estimate("step_ratio").zip(fitted.specification.calendar.as_ref()).map(|(ratio, calendar)| {
        format!(
            "Around {}, the rate of every unit went to {} what it had been{}. Look for a change in use or in logging.",
            words::date(calendar.step_day()),
            times(ratio.estimate),
            fit::bracket(ratio, two_digits)
        )
    });
    let drift = estimate("drift_ratio").map(|ratio| {
        format!(
            "Along the calendar, the rate of every unit drifted to {} what it was on the first day{}. Forecasts hold it at its last level.",
            times(ratio.estimate),
            fit::bracket(ratio, two_digits)
        )
    });
    [units, repeats, season, step, drift].into_iter().flatten().collect()
}

pub fn multiplier_table(fitted: &Fitted<EventModel>, log: &EventLog) -> Option<Table> {
    let mut units: Vec<_> = log.units().iter().zip(fitted.summary.multiplier_intervals.iter()).collect();
    units.sort_by(|a, b| b.1.1.estimate.total_cmp(&a.1.1.estimate));
    let mut table = Table::new(
        "Each unit's own factor",
        ["Unit", "Failures", "Factor on its failure rate", "95% from", "95% to"],
    );
    for (unit, (name, factor)) in units {
        let [estimate, lower, upper] = [factor.estimate, factor.lower, factor.upper]
            .map(|it| Cell::shown(it, |it| words::digits(it, 2)));
        table.push(cells![name, unit.times(Maintenance::Cm).count(), estimate, lower, upper]).action =
            unit_choice::link(name);
    }
    let caption =
        "1 is an average unit of the same age and covariates. A unit with few failures is drawn towards 1.";
    (!table.rows.is_empty()).then(|| table.caption(caption))
}

/// With no log, as in the Lab, times are days and units have no past.
pub fn controls(
    model: &EventModel,
    log: Option<&EventLog>,
    pick: impl Fn(EventModel) -> Vec<Edit>,
) -> Vec<Control> {
    let (own, can_learn) = (model.extras, !model.ageing.is_hidden());
    let with = |extras: Extras| pick(EventModel { extras, ..model.clone() });
    let calendar = log.map_or(Some(Calendar::of_days(f64::MAX)), |log| Calendar::of(log).ok());
    let toggles = [
        (
            "Units differ",
            can_learn && log.is_none_or(|log| log.units().len() > 1),
            own.unlike_units,
            Extras { unlike_units: !own.unlike_units, ..own },
        ),
        ("Failures bring repeats", can_learn, own.repeats, Extras { repeats: !own.repeats, ..own }),
        (
            "A season",
            calendar.as_ref().is_some_and(Calendar::can_show_season),
            own.season,
            Extras { season: !own.season, ..own },
        ),
        (
            "Times are rounded",
            log.is_none_or(|log| log.grain().is_some()),
            own.rounded_times,
            Extras { rounded_times: !own.rounded_times, ..own },
        ),
        (
            "Maintained as now before the records",
            log.is_some_and(Earlier::matters_in),
            own.usual_earlier,
            Extras { usual_earlier: !own.usual_earlier, ..own },
        ),
    ];
    let offered = toggles.into_iter().filter(|(_, applies, is_on, _)| *applies || *is_on);
    let mut controls: Vec<Control> =
        offered.map(|(label, _, is_on, flipped)| Control::toggle(label, is_on, with(flipped))).collect();
    let shifts = [("None", None), ("A step", Some(Shift::Step)), ("A drift", Some(Shift::Drift))];
    let shifts = shifts.map(|(label, shift)| (label, with(Extras { shift, ..own }), shift == own.shift));
    controls.extend(calendar.map(|_| Control::choose("Change along the calendar", shifts)));
    controls
}
