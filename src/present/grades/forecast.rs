//! The Forecast step: which parts to look at first, and by when.

use super::forms::{practice_form, setting};
use super::{MODEL_METHOD, about, named, years};
use crate::model::markov::grades::GradeModel;
use crate::present::interval::{bracket, limits};
use crate::present::prelude::*;
use crate::records::Grades;
use crate::records::calendar::iso_date;
use crate::study::grades::{DuePart, Forecast, NextLooks, NextLooksFound, Today, doubts_ahead};
use crate::study::inspections::Choices;

const METHOD: &str = "A part's chance of failing counts from its last look, at the grade then found and with its own \
    attributes. Its latest next look is when that chance reaches the risk that you accept. A part last seen failed, or \
    since repaired, is left out; every other is taken to be still in service.";

/// A later date is no date to plan by.
const FURTHEST_DAYS: f64 = 200.0 * 365.25;

pub(super) fn screen(study: &Study, in_use: &InUse<GradeModel>, choices: &Choices) -> Result<Screen> {
    let (records, unit, today) = (study.grades()?, time_unit(study), Today::new(study, choices)?);
    let period = today.period.unwrap_or(words::round(in_use.fitted.summary.mean_life.estimate / 10.0, 1));
    let request = NextLooks { fit: in_use.request().clone(), period, risk: choices.grades.risk() };
    let found = study.answer(&request)?;
    let mut screen = Screen::new("Which parts need a look first?");
    screen.method = vec![MODEL_METHOD.into(), METHOD.into()];
    let risk =
        Control::slider("Risk accepted", setting("risk"), request.risk, Track::log(0.001, 0.3).percent());
    screen.panel.push(Form::new("Next looks", [risk.hint("That a part fails before its next look")]));
    screen.panel.push(practice_form(study, choices, today)?);
    let Some(first) = found.parts.first() else {
        (screen.answer, screen.summary) =
            ("Every part had failed by its last look.".into(), "none left".into());
        return Ok(screen);
    };
    let urgent = found.parts.iter().filter(|due| due.chance > request.risk).count();
    screen.answer = answer(&request, &found, urgent, unit);
    screen.summary = format!("{} at risk", words::count(urgent, "part"));
    screen.details.push(first_part(records, first, unit));
    screen.plain_details = 1;
    screen.details.extend(overdue(records, &found.parts));
    screen.add(part_table(records, &request, &found.parts, today, unit));
    years::add_to(&mut screen, study, in_use, choices, today)?;
    screen.add(grade_table(records, &request, &found, unit));
    screen.cautions.extend(cautions(study, &doubts_ahead(study, in_use, today)?));
    Ok(screen)
}

fn answer(request: &NextLooks, found: &NextLooksFound, urgent: usize, unit: TimeUnit) -> String {
    let (all, expected) = (found.parts.len(), found.parts.iter().map(|due| due.chance).sum::<f64>());
    format!(
        "Of {} in service, {} more than a {} chance of failing within {} of the last look. If each waits that long and none \
         is replaced, expect about {} to fail.",
        words::count(all, "part"),
        match urgent {
            0 => format!("{} has", strong("none")),
            1 => format!("{} has", strong("one")),
            _ => format!("{} have", strong(number(urgent as f64))),
        },
        percent(request.risk),
        unit.of(request.period),
        strong(about(expected))
    )
}

fn first_part(records: &Grades, due: &DuePart, unit: TimeUnit) -> String {
    let (name, grade) =
        (&records.parts()[due.part].name, named(&records.context().grades[due.last_look.grade]));
    let when = match due.days.filter(|(seen, latest)| latest - seen < FURTHEST_DAYS) {
        Some((seen, latest)) => {
            format!("on {}. Its next look is due by {}", words::date(seen), strong(words::date(latest)))
        }
        None => format!(
            "at its last look. The next is due within {}",
            strong(unit.of(words::round(due.longest_wait, 2)))
        ),
    };
    format!("The most urgent is part {}, found in {grade} {when}.", strong(name))
}

fn overdue(records: &Grades, parts: &[DuePart]) -> Option<String> {
    let last_day = records.last_day()?;
    let count = parts.iter().filter(|due| due.days.is_some_and(|(_, latest)| latest < last_day)).count();
    let parts = strong(words::count(count, "part"));
    (count > 0).then(|| {
        format!("For {parts}, that date had passed when the records end, on {}.", words::date(last_day))
    })
}

fn part_table(
    records: &Grades,
    request: &NextLooks,
    parts: &[DuePart],
    today: Today,
    unit: TimeUnit,
) -> Table {
    let is_dated = parts.iter().all(|due| due.days.is_some());
    let (seen, latest) =
        if is_dated { ("Last look", "Next look by") } else { ("Age at last look", "Next look by age") };
    let chance = format!("Fails within {}", unit.of(request.period));
    let mut table = Table::new("Parts in service", ["Part", "Grade", seen, &chance, latest]);
    for due @ &DuePart { last_look, chance, longest_wait, .. } in parts {
        let (seen, latest) = match due.days.filter(|_| is_dated) {
            Some((seen, latest)) => {
                (iso_date(seen).into(), iso_date(latest.min(seen + FURTHEST_DAYS)).into())
            }
            None => (Cell::from(last_look.age), Cell::from(last_look.age + words::round(longest_wait, 2))),
        };
        let (name, grade) = (&records.parts()[due.part].name, &records.context().grades[last_look.grade]);
        let grade =
            if last_look.grade >= today.rejected { format!("{grade} (rejected)") } else { grade.clone() };
        table.push(cells![name, grade, seen, Cell::shown(chance, percent), latest]).highlighted =
            chance > request.risk;
    }
    table.caption(format!(
        "The most urgent first. By its next look, each has a {} chance of having failed. These are estimates: “By grade” has \
         their intervals.",
        percent(request.risk)
    ))
}

fn grade_table(records: &Grades, request: &NextLooks, found: &NextLooksFound, unit: TimeUnit) -> Table {
    let chance = format!("Fails within {}", unit.of(request.period));
    let columns =
        ["Grade", "Parts", &chance, "95% interval", &unit.label("Longest wait"), "Its 95% interval"];
    let mut table =
        Table::new("By grade", columns).caption("For a part with typical attributes, by the delta method.");
    for (grade, (chance, wait)) in found.by_grade.iter().enumerate() {
        table.push(cells![
            &records.context().grades[grade],
            found.parts.iter().filter(|due| due.last_look.grade == grade).count(),
            Cell::shown(chance.estimate, percent),
            limits(chance.lower, chance.upper, percent).filter(|_| !chance.is_exact()),
            Cell::shown(wait.estimate, about),
            limits(wait.lower, wait.upper, about).filter(|_| !wait.is_exact())
        ]);
    }
    table
}

/// What the command's `forecast` shows.
pub fn new_part(study: &Study, request: &Forecast) -> Result<Screen> {
    let (found, fitted, unit) = (study.answer(request)?, study.answer(&request.fit)?, time_unit(study));
    let (grades, horizon) = (&fitted.summary.grades, unit.of(request.horizon));
    let mut screen = Screen::new("How long does a new part last?");
    screen.answer = format!(
        "Left alone, {} of new parts reach {horizon} without failing{}.",
        strong(percent(found.reliability.estimate)),
        bracket(found.reliability, percent)
    );
    screen.cautions = cautions(study, &fitted.doubts());
    let columns = ["Grade now"].into_iter().chain(grades.iter().map(String::as_str));
    let mut table =
        Table::new(format!("Grade after {horizon}"), columns).caption("For a part with typical attributes.");
    for (grade, (_, chances)) in grades.iter().zip(found.transitions.iter().flat_map(|(_, rows)| rows.iter()))
    {
        table.push(
            cells![grade].into_iter().chain(chances.iter().map(|(_, &chance)| Cell::shown(chance, percent))),
        );
    }
    screen.add(table);
    Ok(screen)
}
