//! The Trend step: are failures speeding up?

use crate::diagnostics::trend::{TrendResult, TrendTest};
use crate::inference::{Named, is_significant};
use crate::numeric::Random;
use crate::present::prelude::*;
use crate::present::unit_choice;
use crate::records::{EventLog, Maintenance, Unit};
use crate::study::events::{MeanAt, MeanFunction, TestTrend, Trend, TrendFinding, TrendRemark, TrendVerdict};

/// Each test's name, its name on a narrow axis, and what it takes "no trend" to mean.
const TESTS: [(&str, &str, &str); 6] = [
    ("Laplace", "Laplace", "A constant rate for each unit"),
    ("Military handbook", "Handbook", "A constant rate for each unit"),
    ("Lewis-Robinson", "Lewis-Robinson", "Like gaps, however irregular"),
    ("Mann", "Mann", "Like gaps, however irregular"),
    ("Vaurio", "Vaurio", "No rise or dip in mid-life"),
    ("Anderson-Darling", "Anderson-Darling", "One constant rate for the fleet"),
];

/// A dispersion below this is too close to chance to be worth quoting.
const CLEARLY_BUNCHED: f64 = 1.5;

const METHOD: [&str; 3] = [
    "The curve is the mean cumulative function: at each failure it rises by 1 over the number of units then \
     watched. Its band is a 95% interval from the variance of Lawless and Nadeau, on the log scale. It assumes no model.",
    "The verdict rests on the Laplace test, which asks whether failures fall late or early in each unit's window. \
     Repeat failures and seasons mislead it, so each window is also cut into 20 slices, and the trend must stand out \
     from the swings between one slice and the next. A bathtub needs more failures in the first tenth, and in the last \
     fifth, than in mid-life. Lewis-Robinson and Mann stay valid when gaps are \
     more or less regular than pure chance. A p-value is the chance of so marked a pattern if there were no trend.",
    "Only failures enter; PM dates play no part. A unit with no end of observation is taken to be watched until \
     its last event, and a failure there only closes its window.",
];

pub fn screen(study: &Study) -> Result<Screen> {
    let (log, trend, mut screen) = (study.events()?, study.answer(&TestTrend)?, verdict(study)?);
    screen.add(mean_chart(study)?);
    let next = "The trend mixes wear with the effect of maintenance. The models tell the two apart.";
    let buttons = vec![("See how much repairs and PM help".into(), Action::Go(Step::Models, vec![]))];
    screen.add(Text { buttons, ..Text::new("Next", vec![next.into()]) });
    screen.add(fleet_table(&trend));
    if log.units().len() > 1 {
        screen.add_all((!trend.fleet.0.is_empty()).then(|| spread_chart(&trend, log.units())));
        screen.add(unit_table(&trend, log));
    }
    Ok(screen)
}

/// The verdict and the tables, for the command.
pub fn tests(study: &Study) -> Result<Screen> {
    let (log, trend, mut screen) = (study.events()?, study.answer(&TestTrend)?, verdict(study)?);
    screen.add(fleet_table(&trend));
    screen.add_all((log.units().len() > 1).then(|| unit_table(&trend, log)));
    Ok(screen)
}

fn fleet_table(trend: &Trend) -> Table {
    let mut table =
        Table::new("Trend tests", ["Test", "What \"no trend\" means", "Statistic", "p-value", "Reading"]);
    for (test, (title, _, hypothesis)) in TrendTest::ALL.into_iter().zip(TESTS) {
        let outcome = trend.fleet.get(test.name());
        table.push(cells![
            title,
            hypothesis,
            outcome.map(|outcome| outcome.statistic),
            p_cell(outcome),
            reading(test, outcome)
        ]);
    }
    table
}

fn unit_table(trend: &Trend, log: &EventLog) -> Table {
    let mut table =
        Table::new("p-values by unit", ["Unit", "Failures"].into_iter().chain(TESTS.map(|test| test.0)));
    for (unit, (name, tests)) in log.units().iter().zip(trend.units.iter()) {
        let p_values = TrendTest::ALL.map(|test| p_cell(own_outcome(test, unit, tests)));
        table.push(cells![name, unit.times(Maintenance::Cm).count()].into_iter().chain(p_values)).action =
            unit_choice::link(name);
    }
    table.caption("An empty cell means too few failures for that test.")
}

pub fn mean(study: &Study, at: f64) -> Result<Screen> {
    let mean = study.answer(&MeanAt(at))?;
    let answer = format!(
        "By {} {} a unit has failed {} times on average (standard error {}; 95% interval {}).",
        if study.events()?.knows_ages() { "age" } else { "time" },
        time_unit(study).of(at),
        words::digits(mean.point.mean, 4),
        number(mean.point.se),
        words::between(mean.point.lower, mean.point.upper, number)
    );
    Ok(Screen { answer, cautions: doubts::warnings(&mean.warnings), ..Screen::default() })
}

/// The tests on gaps give every unit with two of them the same p-value, so they wait for a third.
fn own_outcome<'a>(test: TrendTest, unit: &Unit, tests: &'a Named<TrendResult>) -> Option<&'a TrendResult> {
    let is_on_gaps = matches!(test, TrendTest::LewisRobinson | TrendTest::Mann);
    tests.get(test.name()).filter(|_| !is_on_gaps || unit.times(Maintenance::Cm).count() > 2)
}

fn p_cell(outcome: Option<&TrendResult>) -> Cell {
    outcome.map(|outcome| Cell::shown(outcome.p_value, words::p_value)).into()
}

fn reading(test: TrendTest, outcome: Option<&TrendResult>) -> &'static str {
    let Some(outcome) = outcome else { return "Too few failures" };
    match (test, outcome.direction > 0.0) {
        _ if !is_significant(outcome.p_value) => "No trend shown",
        (TrendTest::AndersonDarling, _) => "The rate is not constant",
        (TrendTest::Vaurio, true) => "Failures crowd at both ends",
        (TrendTest::Vaurio, false) => "Failures crowd in mid-life",
        (_, true) => "Failures speed up",
        (_, false) => "Failures slow down",
    }
}

fn verdict(study: &Study) -> Result<Screen> {
    let (log, TrendFinding { verdict, remarks, doubts }) = (study.events()?, TrendFinding::new(study)?);
    let knows_ages = log.knows_ages();
    let course = if knows_ages { "with age" } else { "over the records" };
    let beyond_chance =
        |p_value| format!("{course}. Chance alone is unlikely to explain it ({}).", p_clause(p_value));
    let (summary, answer) = match verdict {
        TrendVerdict::TooFewFailures => (
            "too few failures",
            format!(
                "With {}, there is {} a trend.",
                words::count(log.count(Maintenance::Cm), "failure"),
                strong("too little to show")
            ),
        ),
        TrendVerdict::Worsening(p_value) => (
            if knows_ages { "wearing out" } else { "worsening" },
            format!("Yes: failures {} {}", strong("come faster"), beyond_chance(p_value)),
        ),
        TrendVerdict::Improving(p_value) => {
            ("improving", format!("No: failures {} {}", strong("become rarer"), beyond_chance(p_value)))
        }
        TrendVerdict::DipAndRise(p_value) => (
            if knows_ages { "bathtub" } else { "dip and rise" },
            format!(
                "In the end, yes: failures {} ({}).",
                strong("slow down, then speed up again"),
                p_clause(p_value)
            ),
        ),
        TrendVerdict::NoneShown(p_value) => (
            "no trend shown",
            format!(
                "The records show {}: failures neither speed up nor slow down by more than chance allows ({}).",
                strong("no clear trend"),
                p_clause(p_value)
            ),
        ),
    };
    let remark = |remark: &TrendRemark| match remark {
        TrendRemark::Overruled { p_value, dispersion } if *dispersion >= CLEARLY_BUNCHED => format!(
            "The plain Laplace test does show a trend ({}), but it takes failures to come one by one at random. Here \
            their number varies {} times as much as that from one stretch of time to the next, as it does with repeat \
            failures or a season, and the trend does not stand out from those swings.",
            p_clause(*p_value),
            words::digits(*dispersion, 2)
        ),
        TrendRemark::Overruled { p_value, .. } => format!(
            "The plain Laplace test does show a trend ({}), but too narrowly to rule out that failures merely come in \
            bunches.",
            p_clause(*p_value)
        ),
        TrendRemark::CrowdedEnds => {
            "Failures crowd at both ends of life, as when a burn-in comes before wear. The Models step \
            tries bathtub hazards."
                .into()
        }
        TrendRemark::Unconfirmed => {
            "The two tests that allow for irregular gaps between failures do not confirm this trend, so \
            take it with care."
                .into()
        }
        TrendRemark::RateNotConstant => format!(
            "Across the fleet, though, the failure rate is not the same at all {} (Anderson-Darling test). Unlike \
            units, watched over different spans, can cause that too.",
            if knows_ages { "ages" } else { "times" }
        ),
        TrendRemark::MayWearBetween => {
            "Units may still wear between maintenances, if repairs and PM make up for it.".into()
        }
    };
    let question = match log.units().len() {
        _ if !knows_ages => "Are failures coming faster?",
        1 => "Is this unit wearing out?",
        _ => "Is the fleet wearing out?",
    };
    Ok(Screen {
        summary: summary.into(),
        answer,
        details: remarks.iter().map(remark).collect(),
        cautions: cautions(study, &doubts),
        method: METHOD.map(String::from).into(),
        ..Screen::new(question)
    })
}

fn mean_chart(study: &Study) -> Result<Chart> {
    let (log, points) = (study.events()?, study.answer(&MeanFunction)?);
    let first = log.units().iter().map(|unit| unit.start()).fold(f64::INFINITY, f64::min);
    let (start, end) = (study.answer(&MeanAt(first))?.point, study.answer(&MeanAt(log.span()))?.point);
    let points = || [&start].into_iter().chain(points.iter()).chain([&end]);
    let mut observed =
        Series::new("Observed", Style::Steps, Colour::Blue, points().map(|point| (point.time, point.mean)));
    if log.units().len() > 1 {
        observed = observed.band(points().map(|point| (point.lower, point.upper)));
    }
    let (title, quantity, bends) = match log.knows_ages() {
        true => {
            ("Failures per unit, added up over age", "Age", "means wear; one that flattens means improvement")
        }
        false => (
            "Failures per unit, added up over time",
            "Time watched",
            "means more failures; one that flattens means fewer",
        ),
    };
    let chart = Chart::new(
        title,
        Axis::new(time_unit(study).label(quantity)).from(0.0),
        Axis::new("Mean failures so far").from(0.0),
    )
    .with(observed.thinned())
    .with(Series::new("A constant rate", Style::Dashed, Colour::Grey, [(first, 0.0), (end.time, end.mean)]))
    .caption(format!("A curve that bends upwards {bends}. Any band is a 95% interval."));
    Ok(match log.window().filter(|window| !log.knows_ages() && window.shared_origin().is_some()) {
        Some(window) => chart.dated(|time| window.day(0, time)),
        None => chart,
    })
}

fn spread_chart(trend: &Trend, fleet: &[Unit]) -> Chart {
    let row = |test: TrendTest| (TrendTest::ALL.len() - test as usize) as f64;
    // Scattered a little up and down, so that equal p-values do not hide each other.
    let mut random = Random::stream(0, 0);
    let mut units = Vec::new();
    for (unit, (_, tests)) in fleet.iter().zip(trend.units.iter()) {
        let found = TrendTest::ALL
            .into_iter()
            .filter_map(|test| Some((own_outcome(test, unit, tests)?.p_value, row(test))));
        units.extend(found.map(|(p_value, row)| (p_value, row + 0.4 * (random.uniform() - 0.5))));
    }
    let fleet = TrendTest::ALL
        .into_iter()
        .filter_map(|test| Some((trend.fleet.get(test.name())?.p_value, row(test))));
    let rows =
        TrendTest::ALL.into_iter().zip(TESTS).map(|(test, names)| (row(test), names.1.into())).collect();
    Chart::new("Do the units agree?", Axis::new("p-value").from(0.0).to(1.0), Axis::new("Test").from(0.4).to(6.6).ticks(rows))
        .with(Series::new("One unit", Style::Dots, Colour::Blue, units).thinned())
        .with(Series::new("Whole fleet", Style::Crosses, Colour::Orange, fleet))
        .vertical(0.05, "0.05")
        .caption("With no trend the dots spread evenly from 0 to 1. Dots bunched on the left mean that many units show a trend of their own.")
}
