//! The tables of one fit: life, groups, modes and parameters.

use super::{described, named};
use crate::inference::{Interval, IntervalMethod};
use crate::model::lifetime::{Condition, Law, LifeModel};
use crate::present::fit;
use crate::present::interval::limits;
use crate::present::prelude::*;
use crate::study::Fitted;
use crate::study::lifetimes::{LifeAnswer, LifeByClass, WeighModes};

/// In the order of `Life::into_array`.
pub(super) const LIFE_FIGURES: [(&str, &str); 4] = [
    ("B10 life", "10% have failed by this age"),
    ("Median life", "Half have failed"),
    ("Characteristic life", "63% have failed"),
    ("Mean life", "The average age at failure"),
];

/// A law under which some parts never fail speaks only for the ages watched.
pub(super) fn age_cell(age: f64) -> Cell {
    if age.is_finite() { age.into() } else { "beyond the records".into() }
}

/// The estimate and its two limits.
fn interval_cells(life: Interval) -> [Cell; 3] {
    let limit = |limit: f64| Cell::from((!life.is_exact() && limit.is_finite()).then_some(limit));
    [age_cell(life.estimate), limit(life.lower), limit(life.upper)]
}

/// The estimate, and its limits in one cell.
fn short_cells(life: Option<Interval>) -> [Cell; 2] {
    let limits = life.filter(|life| !life.is_exact()).and_then(|life| limits(life.lower, life.upper, number));
    [life.map(|life| age_cell(life.estimate)).into(), limits.into()]
}

fn method(method: IntervalMethod) -> &'static str {
    match method {
        IntervalMethod::Profile => "profile likelihood",
        IntervalMethod::Wald | IntervalMethod::Bootstrap => "the delta method, on the log scale",
    }
}

pub(super) fn life(study: &Study, law: Law, found: &LifeAnswer) -> Table {
    let mut table =
        Table::new("Life", ["Figure", "Meaning", &time_unit(study).label("Estimate"), "95% from", "95% to"]);
    if let Some((share, life)) = found.percent.zip(found.b_life) {
        let share = words::digits(share, 6);
        table.push(
            cells![format!("B{share} life"), format!("{share}% have failed")]
                .into_iter()
                .chain(interval_cells(life)),
        );
    }
    for ((figure, meaning), life) in LIFE_FIGURES.into_iter().zip(found.life.into_array()) {
        table.push(cells![figure, meaning].into_iter().chain(interval_cells(life)));
    }
    let whose = if found.condition == Condition::default() {
        String::new()
    } else {
        format!(", with {}", described(&found.condition))
    };
    table.caption(format!("Under {}{whose}. Intervals are by {}.", named(law), method(found.life_interval)))
}

pub(super) fn by_class(study: &Study, fitted: &Fitted<LifeModel>) -> Result<Option<Table>> {
    let (time, interval) = (time_unit(study), fitted.summary.life_interval);
    let lives = ["B10", "Characteristic life"].map(|figure| time.label(figure));
    let columns =
        ["Group", "Parts", "Failures", &lives[0], "Its 95% interval", &lives[1], "Its 95% interval"];
    let mut table = Table::new("Life by group", columns);
    for class in study.answer(&LifeByClass(fitted.request.clone(), interval))?.iter() {
        let figures = [0, 1].map(|figure| short_cells(class.figures.map(|figures| figures[figure])));
        let counts = cells![described(&class.condition), class.parts as f64, class.failures as f64];
        table.push(counts.into_iter().chain(figures.into_iter().flatten()));
    }
    let caption =
        format!("Under {}. Intervals are by {}.", named(fitted.request.model.law), method(interval));
    Ok((!table.rows.is_empty()).then(|| table.caption(caption)))
}

pub(super) fn modes(study: &Study, fitted: &Fitted<LifeModel>) -> Result<Option<Table>> {
    let lives = ["Characteristic life alone", "B10 without it", "Median without it"]
        .map(|it| time_unit(study).label(it));
    let shape = if fitted.request.model.law == Law::LogNormal { "Spread" } else { "Shape" };
    let mut table = Table::new(
        "Failure modes",
        ["Mode", "Failures", shape, &lives[0], &lives[1], "Its 95% interval", &lives[2]],
    );
    for effect in study.answer(&WeighModes(fitted.request.clone()))?.iter() {
        let [b10, limits] = short_cells(effect.without.map(|without| without.b10));
        table.push(cells![
            &effect.mode.name,
            effect.mode.failures as f64,
            effect.shape.map(|shape| fitted.fit.values[shape]),
            age_cell(effect.characteristic_life.estimate),
            b10,
            limits,
            effect.without.map(|without| age_cell(without.median.estimate)),
        ]);
    }
    Ok((!table.rows.is_empty()).then(|| {
        table.caption(
            "The modes are taken to be independent, which no table of first failures can confirm: if they share a \
             cause, removing one brings less. Intervals are by the delta method.",
        )
    }))
}

/// Weibull's α means nothing to an engineer, so its characteristic life stands in its place unless it is held.
pub(super) fn parameters(fitted: &Fitted<LifeModel>) -> Table {
    let (summary, is_held) =
        (&fitted.summary, fitted.fit.parameters.get("alpha").is_none_or(|alpha| alpha.fixed));
    fit::parameter_table_with(&fitted.fit, |name| {
        let [estimate, lower, upper] = interval_cells(summary.life.characteristic);
        let method = fit::method_name(summary.life_interval);
        (name == "alpha" && !is_held && fitted.request.model.law == Law::WEIBULL)
            .then(|| cells!["eta", "characteristic life", estimate, "", lower, upper, method])
    })
}
