//! The Models step: how fast parts move down the scale, and what makes them faster.

use super::forms::setting;
use super::{MODEL_METHOD, about, label_of, named, shares};
use crate::inference::Interval;
use crate::model::covariates::Covariate;
use crate::model::markov::grades::GradeModel;
use crate::numeric::variance;
use crate::present::interval::{bracket, limits};
use crate::present::prelude::*;
use crate::present::screen::{Chain, Diagram};
use crate::present::{fit, ranking};
use crate::study::grades::{NewPart, Rank, SharesByAge};
use crate::study::inspections::Choices;
use crate::study::{Fitted, Ranking, WithIntervals};

const CHOICE_METHOD: &str = "Unless you choose, an attribute is kept if it gains more than chance would 99 times in \
    100, by the likelihood ratio. Mean stays and the mean life have delta-method intervals.";

pub(super) fn screen(study: &Study, in_use: &InUse<GradeModel>, choices: &Choices) -> Result<Screen> {
    let request = in_use.request();
    let mut screen = description(study, &*WithIntervals(request.clone(), choices.interval).so_far(study)?)?;
    screen.cautions.extend(cautions(study, &in_use.doubts));
    screen.panel.push(model_form(study, &request.model, choices)?);
    if choices.grades.covariates.is_none() {
        let ranked = study.answer(&Rank)?;
        screen.cautions.extend(cautions(study, &ranked.doubts));
        if ranked.ranking.models.len() > 1 {
            let none = "None of the attributes tried is shown to change how fast parts move.";
            screen.details.extend(request.model.covariates.is_empty().then(|| none.into()));
            screen.add(ranking_table(&ranked.ranking, Some(&request.model)));
        }
    }
    let parameters = &in_use.fitted.specification.layout.parameters;
    screen.add(fit::constraints_form(["inspections", "constraints"], parameters, &request.constraints));
    Ok(screen)
}

pub fn description(study: &Study, fitted: &Fitted<GradeModel>) -> Result<Screen> {
    let (unit, grades, stays) = (time_unit(study), &fitted.summary.grades, fitted.stays());
    let mut screen = Screen::new("How fast do these parts degrade?");
    screen.answer = answer(fitted, &stays, unit);
    let covariates =
        fitted.specification.layout.design.covariates.iter().zip(fitted.summary.covariates.iter());
    let effects = covariates.map(|(covariate, (_, effect))| effect_sentence(covariate, effect.hazard_ratio));
    screen.details.extend(effects.take(6));
    screen.plain_details = screen.details.len();
    screen.cautions = cautions(study, &fitted.doubts());
    screen.summary = words::count(grades.len(), "grade");
    screen.method = [MODEL_METHOD, CHOICE_METHOD, fit::METHOD].map(String::from).into();
    let age =
        unit.label(if study.grades()?.context().lacks_ages { "Time since the first look" } else { "Age" });
    let bands = study.answer(&SharesByAge(fitted.request.clone()))?;
    screen.add_all(shares::found_and_fitted("Grades by age, found and fitted", &age, grades, &bands));
    screen.add(new_part_chart(study, fitted)?);
    screen.add(diagram(fitted, &stays, unit));
    screen.add(fit::parameter_table(&fitted.fit));
    Ok(screen)
}

fn answer(fitted: &Fitted<GradeModel>, stays: &[Interval], unit: TimeUnit) -> String {
    let (summary, life) = (&fitted.summary, fitted.summary.mean_life);
    let (failed, rounded) = (summary.grades.len() - 1, |time: f64| strong(unit.of(words::round(time, 2))));
    let goal = named(&summary.grades[failed]);
    if !summary.one_sided_bounds.is_empty() {
        return format!(
            "These records {} how long a part lasts. Left alone, a new one takes at least about {} on average to reach {goal}.",
            strong("cannot tell"),
            rounded(life.estimate)
        );
    }
    let whole = format!(
        "Left alone, a new part takes about {} on average to reach {goal}{}.",
        rounded(life.estimate),
        bracket(life, about)
    );
    if failed == 1 {
        return whole;
    }
    let (last, warning) = (named(&summary.grades[failed - 1]), stays[failed - 1]);
    format!(
        "{whole} Once in {last}, a typical part has about {} left{}.",
        rounded(warning.estimate),
        bracket(warning, about)
    )
}

/// A number is told over a round step of about its spread in the fleet.
fn effect_sentence(covariate: &Covariate, ratio: Interval) -> String {
    let attribute = &covariate.attribute;
    let (opening, closing, step) = match &covariate.levels {
        Some((level, reference)) => {
            (format!("With {attribute} {level}"), format!(" as with {reference}"), 1.0)
        }
        None => {
            let step = words::round(variance(&covariate.values).sqrt(), 1);
            (format!("When {attribute} rises by {}", number(step)), String::new(), step)
        }
    };
    let ratio = ratio.map(|ratio| ratio.powf(step));
    let (factor, interval) = match ratio {
        Interval { lower: 0.0, upper, .. } => (format!("at most {}", about(upper)), String::new()),
        Interval { lower, upper: f64::INFINITY, .. } => (format!("at least {}", about(lower)), String::new()),
        _ => (about(ratio.estimate), bracket(ratio, about)),
    };
    format!("{opening}, parts degrade {} as fast{closing}{interval}.", strong(format!("{factor} times")))
}

fn new_part_chart(study: &Study, fitted: &Fitted<GradeModel>) -> Result<Chart> {
    let curve = study.answer(&NewPart(fitted.request.clone()))?;
    let age = Axis::new(time_unit(study).label("Age")).from(0.0);
    let chart = Chart::new("New parts, left alone", age, shares::share_axis()).caption(
        "The share of new parts that the model puts in each grade, if none is repaired or replaced.",
    );
    let add = |chart: Chart, (grade, name): (usize, &String)| {
        let series =
            shares::series(&label_of(name), grade, curve.iter().map(|(age, shares)| (*age, shares[grade])));
        let is_failure = grade + 1 == fitted.summary.grades.len();
        chart.with(if is_failure { Series { colour: Colour::Ink, ..series } } else { series })
    };
    Ok(fitted.summary.grades.iter().enumerate().fold(chart, add))
}

fn diagram(fitted: &Fitted<GradeModel>, stays: &[Interval], unit: TimeUnit) -> Diagram {
    let arrow = |(grade, stay): (usize, &Interval)| {
        let mean = unit.of(words::round(stay.estimate, 2));
        match fitted.summary.one_sided_bounds.iter().find(|unseen| unseen.grade == grade) {
            Some(unseen) if unseen.upper.is_some() => (format!("{mean} or more"), "never seen".into()),
            Some(_) => ("unknown".into(), "never seen".into()),
            None if !fitted.fit.estimate(grade).fixed && fitted.fit.estimate(grade).se.is_none() => {
                ("too short to measure".into(), String::new())
            }
            None => {
                (mean, limits(stay.lower, stay.upper, about).filter(|_| !stay.is_exact()).unwrap_or_default())
            }
        }
    };
    let chain = Chain {
        name: fitted.request.model.column.clone(),
        boxes: fitted.summary.grades.clone(),
        arrows: stays.iter().enumerate().map(arrow).collect(),
    };
    let caption = "Each arrow gives the mean time that a typical part spends in the grade before it, with its 95% interval.";
    Diagram { title: "Time in each grade".into(), chains: vec![chain], caption: caption.into() }
}

fn model_form(study: &Study, model: &GradeModel, choices: &Choices) -> Result<Form> {
    let toggle = |name: &String| {
        let is_on = model.covariates.contains(name);
        let others = model.covariates.iter().filter(|other| *other != name);
        let flipped: Vec<&String> = others.chain((!is_on).then_some(name)).collect();
        Control::toggle(format!("Depends on {name}"), is_on, vec![Edit::set(setting("covariates"), flipped)])
    };
    let attributes = study.grades()?.attributes().iter().map(|attribute| toggle(&attribute.name));
    let mut form = Form::new("Model", attributes);
    form.controls.push(fit::interval_control(["inspections", "interval"], choices.interval));
    let back =
        Control::button("Back to the best model", Action::Edit(vec![Edit::reset(setting("covariates"))]));
    form.controls.extend(choices.grades.covariates.is_some().then_some(back));
    Ok(form)
}

pub fn ranking(study: &Study) -> Result<Screen> {
    let ranked = study.answer(&Rank)?;
    let mut screen = ranking::screen(&ranked.ranking, ranking_table(&ranked.ranking, Some(&ranked.leader)))?;
    screen.details.push(format!(
        "The page goes by {}, of which every part gains more than chance would.",
        ranked.leader
    ));
    screen.cautions = cautions(study, &ranked.doubts);
    Ok(screen)
}

fn ranking_table(ranked: &Ranking<GradeModel>, shown: Option<&GradeModel>) -> Table {
    let shown = shown.map(GradeModel::to_string);
    let mut table = ranking::ranking_table(ranked, shown.as_deref(), "inspections", &[], |_| Vec::new());
    for (row, entry) in table.rows.iter_mut().zip(&ranked.models) {
        row.action = Some(Action::Edit(vec![Edit::set(setting("covariates"), &entry.key.covariates)]));
    }
    table
}
