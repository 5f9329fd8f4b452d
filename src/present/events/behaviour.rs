//! What a fitted model means, in words.

use super::extras::in_brief;
use crate::inference::Estimate;
use crate::model::effect::{AgeingModel, EarlyEffect, Effect};
use crate::model::events::{Covariate, Design, EventModel};
use crate::model::hazard::Family;
use crate::numeric::variance;
use crate::present::fit::bracket;
use crate::present::prelude::*;
use crate::records::{EventLog, Maintenance};
use crate::study::events::{Behaviour, CovariateEffect, EffectFound, Summary};
use crate::study::{Ageing, Fitted};

pub fn subject(kind: Maintenance) -> &'static str {
    if kind == Maintenance::Cm { "a repair" } else { "a PM" }
}

/// What an effect does, with no figures.
pub fn effect_in_brief(effect: Effect) -> String {
    match effect {
        Effect::AsBadAsOld => "changes nothing".into(),
        Effect::AsGoodAsNew => "renews".into(),
        Effect::Ara(1) => "removes recent age".into(),
        Effect::Ara(memory) => format!("removes age from the last {memory} intervals"),
        Effect::AraInfinity => "removes a share of all age".into(),
        Effect::BrownProschan => "sometimes renews".into(),
        Effect::QuasiRenewal => "renews, for a shorter life".into(),
        Effect::Ari1 => "removes the rate's recent rise".into(),
        Effect::AriInfinity => "removes a share of the rate".into(),
        Effect::Ara1Period => "removes age since the last PM".into(),
        Effect::Gra1 => "shrinks age geometrically".into(),
    }
}

pub fn early_in_brief(effect: EarlyEffect) -> &'static str {
    match effect {
        EarlyEffect::AsBadAsOld => "changes nothing",
        EarlyEffect::Aia => "shortens the burn-in",
        EarlyEffect::BrownProschan => "sometimes ends the burn-in",
    }
}

pub fn model_in_brief(model: &EventModel, has_pm: bool) -> String {
    let AgeingModel { family, cm, pm, shared, early, .. } = model.ageing;
    let mut parts = vec![family.about().title.to_owned()];
    if family != Family::Exponential {
        if shared || (has_pm && cm == pm) {
            parts.push(format!(
                "{} {}",
                if shared { "any maintenance" } else { "repair or PM" },
                effect_in_brief(cm)
            ));
        } else {
            parts.push(format!("repair {}", effect_in_brief(cm)));
            parts.extend(has_pm.then(|| format!("PM {}", effect_in_brief(pm))));
        }
    }
    parts.extend((early != EarlyEffect::AsBadAsOld).then(|| format!("early work {}", early_in_brief(early))));
    parts.extend((!model.covariates.is_empty()).then(|| format!("by {}", words::list(&model.covariates))));
    parts.extend(in_brief(model.extras));
    parts.join("; ")
}

/// For the steps that rest on a model without describing it.
pub fn model_line(model: &EventModel, log: &EventLog) -> String {
    format!("The model: {}.", model_in_brief(model, log.count(Maintenance::Pm) > 0))
}

/// For the method, where a model's syntax belongs.
pub fn name_line(model: &EventModel) -> String {
    format!("The name of the model, in the Models step and in the command, is {model}.")
}

/// The lead of a model of failures.
pub fn headline(study: &Study, fitted: &Fitted<EventModel>) -> Result<String> {
    let (log, time) = (study.events()?, time_unit(study));
    let is_constant = fitted.request.model.ageing.family == Family::Exponential;
    let Some(rate) = fitted.fit.parameters.get("lambda").filter(|_| is_constant) else {
        return Ok(ageing_and_effects(&fitted.behaviour(study)?, "failure rate", log.knows_ages()));
    };
    let is_uniform =
        fitted.summary.covariates.0.is_empty() && in_brief(fitted.request.model.extras).next().is_none();
    let pace = if is_uniform {
        format!(
            " A constant rate describes them: one failure every {} for each unit.",
            time.of(1.0 / rate.estimate)
        )
    } else {
        String::new()
    };
    let work = if log.count(Maintenance::Pm) > 0 { "repairs or PM" } else { "repairs" };
    Ok(format!("The records show {}, and so no effect of {work}.{pace}", strong("no wear")))
}

/// How units age, then what each kind of maintenance does. `rate` names the baseline hazard.
pub fn ageing_and_effects(
    Behaviour { model, ageing, effects }: &Behaviour,
    rate: &str,
    knows_ages: bool,
) -> String {
    let has_effect = effects.iter().any(|found| model.effect(found.kind) != Effect::AsBadAsOld);
    let course = match has_effect {
        _ if knows_ages => "with age",
        true => "between maintenances",
        false => "over the records",
    };
    let in_words = match ageing {
        Ageing::Bathtub if knows_ages => {
            format!("The {rate} {}.", strong("falls during a burn-in, then rises with wear"))
        }
        Ageing::Bathtub => format!("The {rate} {}.", strong("falls, then rises")),
        Ageing::Wears if knows_ages => format!("Units {} with age.", strong("wear out")),
        Ageing::Wears => format!("The {rate} {} {course}.", strong("rises")),
        Ageing::Improves => format!("The {rate} {} {course}.", strong("falls")),
        Ageing::NoneShown => {
            format!("The records {} whether the {rate} rises or falls {course}.", strong("do not settle"))
        }
    };
    let said = effects
        .iter()
        .take(if model.shared { 1 } else { effects.len() })
        .map(|found| effect_clause(model, found));
    let setback = if *ageing == Ageing::Improves && has_effect {
        " With a falling rate that is no gain: it means that failures come sooner after work, as when faults are not \
         cured or one job is logged several times."
    } else {
        ""
    };
    format!("{in_words} {}{setback}", words::sentence(&said.collect::<Vec<_>>().join("; ")))
}

/// "a PM removes about 70% of the age".
pub fn effect_clause(model: &AgeingModel, found: &EffectFound) -> String {
    let subject = if model.shared { "a repair or a PM" } else { subject(found.kind) };
    let kind = found.pm_kind.as_ref().map_or(String::new(), |name| format!(" of kind “{name}”"));
    format!("{subject}{kind} {}", effect_in_full(model, found.kind, found.efficiency.as_ref()))
}

fn effect_in_full(ageing: &AgeingModel, kind: Maintenance, estimate: Option<&Estimate>) -> String {
    let Some(estimate) = estimate else {
        return match ageing.effect(kind) {
            Effect::AsGoodAsNew => format!("leaves the unit {}", strong("as good as new")),
            Effect::AsBadAsOld => format!("is taken to {}", strong("change nothing")),
            other => strong(effect_in_brief(other)),
        };
    };
    if !estimate.identified {
        return "has an effect that these records cannot measure".into();
    }
    let about = if estimate.fixed || estimate.at_bound { "" } else { "about " };
    let (share, limits) =
        (format!("{about}{}", strong(percent(estimate.estimate))), bracket(estimate, percent));
    let age = if ageing.family.about().is_bathtub { "wear" } else { "age" };
    match ageing.effect(kind) {
        Effect::Ara(1) => format!("removes {share} of the {age} gained since the last maintenance{limits}"),
        Effect::Ara(memory) => {
            format!("removes {share} of the {age} gained over the last {memory} intervals{limits}")
        }
        Effect::Ara1Period => format!("removes {share} of the age gained since the last PM{limits}"),
        Effect::BrownProschan if ageing.family.about().is_bathtub => {
            format!("removes all the wear {share} of the time{limits}, and otherwise does nothing")
        }
        Effect::BrownProschan => {
            format!("renews the unit {share} of the time{limits}, and otherwise does nothing")
        }
        Effect::QuasiRenewal => format!("gives a new life {share} as long as the one before{limits}"),
        Effect::Ari1 => {
            format!("removes {share} of the rise in the failure rate since the last maintenance{limits}")
        }
        Effect::AriInfinity => format!("removes {share} of the failure rate{limits}"),
        Effect::Gra1 => format!(
            "divides the age by its date to the power {}{}",
            strong(number(estimate.estimate)),
            bracket(estimate, number)
        ),
        Effect::AraInfinity => format!("removes {share} of the {age}{limits}"),
        effect @ (Effect::AsBadAsOld | Effect::AsGoodAsNew) => effect_in_brief(effect),
    }
}

/// A sentence for each covariate whose interval leaves out 1.
pub fn covariate_sentences(design: &Design, summary: &Summary) -> Vec<String> {
    let clear =
        design.covariates.iter().zip(summary.covariates.iter()).filter(|(_, (_, effect))| effect.is_clear());
    let sentence = |(covariate, (_, effect)): (&Covariate, (_, &CovariateEffect))| {
        // A number is told over a round step of about its spread in the fleet.
        let step = if covariate.levels.is_some() {
            1.0
        } else {
            words::round(variance(&covariate.values).sqrt(), 1)
        };
        let (ratio, attribute) = (effect.hazard_ratio.map(|ratio| ratio.powf(step)), &covariate.attribute);
        let limits = if ratio.is_exact() {
            String::new()
        } else {
            format!(" ({})", words::between(ratio.lower, ratio.upper, number))
        };
        let factor = strong(number(ratio.estimate));
        match &covariate.levels {
            Some((level, reference)) if ratio.lower == 0.0 && ratio.upper.is_finite() => {
                format!(
                    "With {attribute} {level}, the failure rate is at most {} times that with {reference}.",
                    strong(number(ratio.upper))
                )
            }
            Some((level, reference)) if !ratio.upper.is_finite() => {
                format!(
                    "With {attribute} {level}, the failure rate is at least {} times that with {reference}.",
                    strong(number(ratio.lower))
                )
            }
            Some((level, reference)) => format!(
                "With {attribute} {level}, the failure rate is {factor} times that with {reference}{limits}."
            ),
            None => format!(
                "When {attribute} rises by {}, the failure rate is multiplied by {factor}{limits}.",
                number(step)
            ),
        }
    };
    clear.take(4).map(sentence).collect()
}

pub fn covariate_table(design: &Design, summary: &Summary) -> Option<Table> {
    let has_life = summary.covariates.0.first()?.1.life_ratio.is_some();
    let columns =
        ["Covariate", "Compared with", "Hazard ratio", "95% interval", "Life ratio", "Its 95% interval"];
    let mut table = Table::new("Covariates", &columns[..if has_life { 6 } else { 4 }]);
    for (covariate, (name, effect)) in design.covariates.iter().zip(summary.covariates.iter()) {
        let reference = covariate.levels.as_ref().map_or("1 less", |levels| &levels.1);
        let ratios =
            [effect.hazard_ratio].into_iter().chain(effect.life_ratio).flat_map(|ratio| -> [Cell; 2] {
                cells![
                    ratio.estimate,
                    (!ratio.is_exact()).then(|| words::between(ratio.lower, ratio.upper, number))
                ]
            });
        table.push(cells![name, reference].into_iter().chain(ratios));
    }
    Some(table.caption("A hazard ratio multiplies the failure rate at a given age; a life ratio multiplies the typical life. Wald intervals."))
}
