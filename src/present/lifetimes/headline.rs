//! What a fit says of life, in sentences.

use super::{chance, for_parts, named};
use crate::inference::{Estimate, Interval};
use crate::model::lifetime::{Column, Law, LifeModel, Relation, Structure, Values};
use crate::present::fit;
use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::study::lifetimes::{FitLaw, LifeAnswer, ModeEffect, Observe, WeighModes};
use crate::study::{Ageing, Fitted};

/// A mean life whose limits are further apart than this factor is left to the table.
const WIDEST_MEAN: f64 = 10.0;

/// The answer, and the sentences that follow it.
pub(super) fn sentences(
    study: &Study,
    fitted: &Fitted<LifeModel>,
    life: &LifeAnswer,
) -> Result<(String, Vec<String>)> {
    let (time, model) = (time_unit(study), &fitted.request.model);
    let lives = lives(life, fitted.mostly_working(study)?.is_none(), time);
    let (answer, mut details) = match &model.structure {
        Structure::Pooled => match compound(fitted, time) {
            Some(finding) => (
                format!("{finding} {lives}"),
                kinds(fitted, time).into_iter().chain(plain_weibull(study)).collect(),
            ),
            None => (format!("{lives} {}", ageing(fitted, Some(life.life.characteristic), time)), Vec::new()),
        },
        Structure::Covariates(_) => {
            let mut effects = fitted
                .specification
                .coefficients_by_column()
                .map(|(column, at)| effect(fitted, column, at.start));
            let first = effects.next().unwrap_or_default();
            (format!("{first} {lives}"), effects.chain([ageing(fitted, None, time)]).collect())
        }
        Structure::Groups(column) => {
            let levels = fitted.specification.columns.iter().flat_map(Column::levels).enumerate();
            let details =
                levels.map(|(group, level)| format!("{column} {} {}.", level.name, course(fitted, group)));
            (format!("{}. {lives}", strong(format!("Each {column} has a law of its own"))), details.collect())
        }
        Structure::Modes(_) => {
            let effects = study.answer(&WeighModes(fitted.request.clone()))?;
            let details = fitted.specification.modes.iter().enumerate().map(|(position, mode)| {
                format!(
                    "“{}” ({}) {}.",
                    mode.name,
                    words::count(mode.failures, "failure"),
                    course(fitted, position)
                )
            });
            (format!("{lives} {}", removal(&effects, time)), details.collect())
        }
    };
    details.splice(0..0, asked(life, time));
    details.push(basis(study)?);
    Ok((answer, details))
}

fn age(age: Interval, time: TimeUnit) -> String {
    format!("{}{}", strong(time.of(age.estimate)), bracket(age, number))
}

fn lives(found: &LifeAnswer, has_mean: bool, time: TimeUnit) -> String {
    let (b10, mean) = (found.life.b10, found.life.mean);
    let clause = if !b10.estimate.is_finite() {
        "fewer than one part in ten fails, as far as the records go".into()
    } else if has_mean && mean.upper < WIDEST_MEAN * mean.lower {
        format!("one part in ten fails by {}, and the mean life is {}", age(b10, time), age(mean, time))
    } else {
        format!("one part in ten fails by {}", age(b10, time))
    };
    for_parts(&found.condition, &clause)
}

/// The figures that the user has typed an age or a percentage for.
fn asked(found: &LifeAnswer, time: TimeUnit) -> Vec<String> {
    let reliability = found.at.zip(found.reliability).map(|(at, lasting)| {
        format!(
            "a new part lasts {} with a chance of {}{}",
            time.of(at),
            strong(chance(lasting.estimate)),
            bracket(lasting, chance)
        )
    });
    let b_life = found.percent.zip(found.b_life).map(|(share, life)| {
        let share = words::digits(share, 6);
        if life.estimate.is_finite() {
            format!("the B{share} life, by which {share}% have failed, is {}", age(life, time))
        } else {
            format!("the B{share} life is unknown, as failures die away before {share}% have failed")
        }
    });
    reliability.into_iter().chain(b_life).map(|clause| for_parts(&found.condition, &clause)).collect()
}

fn basis(study: &Study) -> Result<String> {
    let tally = study.answer(&Observe)?;
    let mut text = format!(
        "This rests on {} and {} still running.",
        words::count(tally.failures, "failure"),
        words::count(tally.running(), "part")
    );
    if tally.interval_failures > 0 {
        let which = if tally.interval_failures == tally.failures {
            "all".into()
        } else {
            number(tally.interval_failures as f64)
        };
        text += &format!(" For {which} of the failures, the age is known only to lie between two looks.");
    }
    if tally.late_entries > 0 {
        text +=
            &format!(" The fit allows for the late entry of {}.", words::count(tally.late_entries, "part"));
    }
    Ok(text)
}

fn with_limits(estimate: &Estimate, show: impl Fn(f64) -> String) -> String {
    format!("{}{}", show(estimate.estimate), fit::bracket(estimate, show))
}

/// Whether the parts wear out, as far as this law can tell.
fn ageing(fitted: &Fitted<LifeModel>, characteristic: Option<Interval>, time: TimeUnit) -> String {
    let law = fitted.request.model.law;
    let finding = match fitted.ageing() {
        Ageing::Wears => format!("The parts {}", strong("wear out")),
        Ageing::Improves => format!("Failures come {}, not from wear", strong("early in life")),
        Ageing::Bathtub => format!("The parts have {}", strong("early failures, and wear later")),
        Ageing::NoneShown => format!("The records show {}", strong("no clear wear")),
    };
    let Some(shape) = law.slope().and_then(|slope| fitted.fit.parameters.get(slope.parameter)) else {
        let by = format!("That is by {}, under which the failure rate {}.", named(law), law.course());
        return match fitted.ageing() {
            Ageing::NoneShown => by,
            _ => format!("{finding}, over the ages on record. {by}"),
        };
    };
    let scale = characteristic.filter(|life| law == Law::WEIBULL && life.estimate.is_finite());
    let scale = scale.map(|life| format!(", and its characteristic life is {}", time.of(life.estimate)));
    let verb = if shape.fixed { "is held at" } else { "is" };
    format!(
        "{finding}: the shape of {} {verb} {}{}.",
        named(law),
        with_limits(shape, number),
        scale.unwrap_or_default()
    )
}

/// Of one group or mode, as a predicate.
fn course(fitted: &Fitted<LifeModel>, component: usize) -> String {
    let shape = fitted.specification.components[component].shape.map(|shape| fitted.fit.estimate(shape));
    let shape = shape.filter(|_| fitted.request.model.law.slope().is_some());
    if let Some(shape) = shape.filter(|shape| shape.fixed) {
        return format!("has its shape held at {}", number(shape.estimate));
    }
    let finding = match fitted.ageing_of_component(component) {
        Ageing::Wears | Ageing::Bathtub => "shows wear",
        Ageing::Improves => "shows early failures",
        Ageing::NoneShown => "shows no clear wear",
    };
    shape.map_or(finding.into(), |shape| format!("{finding}, with a shape of {}", with_limits(shape, number)))
}

fn removal(effects: &[ModeEffect], time: TimeUnit) -> String {
    let best = effects.first().and_then(|effect| Some((&effect.mode.name, effect.without?.b10)));
    best.filter(|(_, b10)| b10.estimate.is_finite()).map_or(String::new(), |(mode, b10)| {
        format!(
            "That is with every failure mode acting. Removing {} seems to gain most: one in ten would then fail by {}{}.",
            strong(format!("“{mode}”")),
            time.of(b10.estimate),
            bracket(b10, number)
        )
    })
}

/// For those who compare with another tool.
fn plain_weibull(study: &Study) -> Option<String> {
    let fitted = study.answer(&FitLaw::new(Law::WEIBULL)).ok()?;
    let (shape, life) =
        (fitted.fit.parameters.get("beta")?.estimate, fitted.summary.life.characteristic.estimate);
    life.is_finite().then(|| {
        format!(
            "For comparison, one plain Weibull law would have a shape of {} and a characteristic life of {}.",
            number(shape),
            time_unit(study).of(life)
        )
    })
}

/// Of the part of a law whose parameters end so.
fn scale_and_shape(fitted: &Fitted<LifeModel>, suffix: &str, time: TimeUnit) -> Option<String> {
    let get = |name: &str| Some(fitted.fit.parameters.get(&format!("{name}{suffix}"))?.estimate);
    Some(format!("a characteristic life of {} and a shape of {}", time.of(get("eta")?), number(get("beta")?)))
}

/// Of a mixture.
fn kinds(fitted: &Fitted<LifeModel>, time: TimeUnit) -> Option<String> {
    let [weaker, rest] = ["_1", "_2"].map(|suffix| scale_and_shape(fitted, suffix, time));
    Some(format!("The weaker kind has {}, and the other {}.", weaker?, rest?))
}

/// What a law of several parts says first.
fn compound(fitted: &Fitted<LifeModel>, time: TimeUnit) -> Option<String> {
    let get = |name: &str| fitted.fit.parameters.get(name);
    let share =
        |share: &Estimate| format!("{}{}", strong(percent(share.estimate)), fit::bracket(share, percent));
    Some(match fitted.request.model.law {
        Law::Defective if fitted.ageing() == Ageing::Improves => format!(
            "Failures die away, as if {}: {} of them, with {}. The others show no sign of failing.",
            strong("only some parts were defective"),
            share(get("share")?),
            scale_and_shape(fitted, "", time)?
        ),
        Law::Defective => {
            format!("The records {} that only some parts are defective.", strong("do not show"))
        }
        Law::Threshold if get("threshold")?.estimate > 0.0 => format!(
            "Failures start only after {}{}; counted from there, life has {}.",
            strong(time.of(get("threshold")?.estimate)),
            fit::bracket(get("threshold")?, number),
            scale_and_shape(fitted, "", time)?
        ),
        Law::Threshold => format!("The records show {}.", strong("no failure-free period")),
        Law::Mixture => format!(
            "The lives fit a mixture, as if there were {}, with {} of the weaker kind.",
            strong("parts of two kinds"),
            share(get("share_1")?),
        ),
        _ => return None,
    })
}

/// Of one column, whose first coefficient is at this position.
fn effect(fitted: &Fitted<LifeModel>, column: &Column, first: usize) -> String {
    let (name, coefficient) = (&column.name, fitted.fit.estimate(first));
    let opening = match fitted.depends_on(column) {
        true => strong(format!("Life depends on {name}")),
        false => format!("Life shows {} on {name}", strong("no clear dependence")),
    };
    let how = match column.values {
        Values::Levels(ref levels) => {
            let ratios = levels[1..].iter().filter_map(|level| {
                let ratio = fitted.summary.covariates.get(&format!("{name}={}", level.name))?.life_ratio;
                Some(match ratio.estimate.is_finite() {
                    true => format!(
                        "{} lasts {} times as long{}",
                        level.name,
                        number(ratio.estimate),
                        bracket(ratio, number)
                    ),
                    false if ratio.lower > 0.0 => format!(
                        "{}, with no failure, lasts at least {} times as long",
                        level.name,
                        number(ratio.lower)
                    ),
                    false => format!("{} has had no failure", level.name),
                })
            });
            format!("against {}, {}", levels[0].name, words::list(ratios))
        }
        Values::Numbers { relation, least, most, .. } => {
            let law = match relation {
                Relation::Arrhenius(_) => format!(
                    ", by Arrhenius with an activation energy in eV of {}",
                    with_limits(coefficient, number)
                ),
                Relation::InversePower => {
                    format!(", by an inverse power of {}", with_limits(coefficient, number))
                }
                Relation::Plain | Relation::Levels => String::new(),
            };
            let ratio = fitted.ratio_across(column, first).filter(|ratio| ratio.estimate.is_finite());
            // The longer life is told against the shorter.
            let (ratio, longer, shorter) = match ratio {
                Some(ratio) if ratio.estimate < 1.0 => (Some(ratio.map(f64::recip)), most, least),
                _ => (ratio, least, most),
            };
            let limits = if relation.is_stress() { String::new() } else { bracket(ratio, number) };
            let times = ratio.map_or("far".into(), |ratio| format!("{} times", number(ratio.estimate)));
            format!(
                "parts last {times} as long at {} as at {}{limits}{law}",
                words::digits(longer, 4),
                words::digits(shorter, 4)
            )
        }
    };
    format!("{opening}: {how}.")
}
