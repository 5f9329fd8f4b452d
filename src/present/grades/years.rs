//! The parts in each grade, and the replacements due, year by year.

use super::forms::setting;
use super::{about, shares};
use crate::model::markov::grades::GradeModel;
use crate::planning::grades::Rule;
use crate::present::prelude::*;
use crate::present::words::decimals;
use crate::study::grades::{Today, Year, YearByYear};
use crate::study::inspections::Choices;

const METHOD: &str = "The years ahead are simulated many times, each with its own draw of the rates, under today's \
    practice. They start at the last look of a dated table, and otherwise at each part's own. A part that is already \
    rejected is replaced at the start, and a look that is overdue is made then. A failure is replaced at once.";

pub(super) fn add_to(
    screen: &mut Screen,
    study: &Study,
    in_use: &InUse<GradeModel>,
    choices: &Choices,
    today: Today,
) -> Result<()> {
    let (unit, known_year, fitted) = (time_unit(study), choices.grades.year(study)?, &in_use.fitted);
    let year =
        known_year.or(today.period).unwrap_or(words::round(fitted.summary.mean_life.estimate / 10.0, 1));
    let rule = today.period.map_or(Rule::NEVER, |period| Rule::fixed(period, today.rejected));
    let request = YearByYear { fit: in_use.request().clone(), rule, year, years: choices.grades.years() };
    screen.panel.push(form(&request, choices, unit));
    screen.method.push(METHOD.into());
    let years = match study.answer_in_time(&request).map(|stage| stage.latest()) {
        Ok(Some(years)) => years,
        Ok(None) => return Ok(()),
        Err(reason) => {
            screen.cautions.push(format!("There is no forecast year by year, as {reason}."));
            return Ok(());
        }
    };
    let (first, later) = (&years[0], &years[1..]);
    let span = if known_year.is_some() { "year".into() } else { unit.of(year) };
    let after = later.iter().map(|year| year.replacements + year.failures).sum::<f64>() / later.len() as f64;
    screen.details.push(format!(
        "With today's practice, expect to fit {} in the first {span} (90% band {}), {} of them after a failure{}.",
        strong(format!("{} new parts", about(first.replacements + first.failures))),
        words::between(first.new_parts_band.0, first.new_parts_band.1, number),
        about(first.failures),
        if later.is_empty() { String::new() } else { format!(", and then about {} every {span}", about(after)) }
    ));
    let (step, label) = match known_year {
        Some(_) => (1.0, "Years ahead".to_owned()),
        None => (year, unit.label("Time ahead")),
    };
    let ahead: Vec<(f64, &Year)> = (1..).map(|count| f64::from(count) * step).zip(years.iter()).collect();
    screen.add(due_chart(&ahead, &label));
    screen.add(grade_chart(&ahead, &label, &fitted.summary.grades));
    screen.add(table(&ahead, &label, &fitted.summary.grades));
    Ok(())
}

fn form(request: &YearByYear, choices: &Choices, unit: TimeUnit) -> Form {
    let years = Control::slider(
        "Years ahead",
        setting("years"),
        request.years as f64,
        Track::linear(1.0, 30.0).whole(),
    );
    let length = Control::number(
        unit.label("Length of a year"),
        setting("year"),
        choices.grades.year,
        &number(request.year),
    );
    Form::new("Years ahead", [years, length]).folded()
}

fn due_chart(ahead: &[(f64, &Year)], label: &str) -> Chart {
    let all = ahead.iter().map(|(time, year)| (*time, year.replacements + year.failures));
    let all = Series::new("new parts", Style::Bars, Colour::Blue, all)
        .band(ahead.iter().map(|it| it.1.new_parts_band));
    let failures = ahead.iter().map(|(time, year)| (*time, year.failures));
    Chart::new("Replacements due", Axis::new(label), Axis::new("Parts").from(0.0))
        .with(all)
        .with(Series::new("after a failure", Style::Bars, Colour::Orange, failures))
        .caption("Each line is a 90% band. The first bar includes the parts that are already rejected.")
}

fn grade_chart(ahead: &[(f64, &Year)], label: &str, grades: &[String]) -> Chart {
    let chart = Chart::new("Parts in each grade", Axis::new(label), Axis::new("Parts").from(0.0))
        .caption("Whether or not a look has found them so. Each new part takes the place of an old one.");
    let add = |chart: Chart, (grade, name): (usize, &String)| {
        chart.with(shares::series(
            name,
            grade,
            ahead.iter().map(|(time, year)| (*time, year.in_grade[grade])),
        ))
    };
    grades[..grades.len() - 1].iter().enumerate().fold(chart, add)
}

fn table(ahead: &[(f64, &Year)], label: &str, grades: &[String]) -> Table {
    let figures = [label, "Rejected", "Failed", "New parts, 90% band", "Looks"].map(String::from);
    let in_grades = grades[..grades.len() - 1].iter().map(|grade| format!("In {grade}"));
    let mut table = Table::new("Year by year", figures.into_iter().chain(in_grades));
    let count = |count: f64| Cell::shown(count, |count| decimals(count, usize::from(count < 10.0)));
    for &(time, year) in ahead {
        let band = words::between(year.new_parts_band.0, year.new_parts_band.1, number);
        let figures = cells![time, count(year.replacements), count(year.failures), band, count(year.looks)];
        table.push(figures.into_iter().chain(year.in_grade.iter().copied().map(count)));
    }
    table.caption("Numbers to expect. Those in each grade are at the end of the year.")
}
