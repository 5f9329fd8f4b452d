//! What a fitted model means, in words.

use crate::model::effect::{AgeingModel, EarlyEffect, Effect};
use crate::model::events::{Covariate, EventModel};
use crate::model::hazard::Family;
use crate::present::fit::bracket;
use crate::present::table::{Cell, Table, cells};
use crate::present::words::{self, TimeUnit, number, percent, strong};
use crate::records::{EventLog, Maintenance};
use crate::study::events::{CovariateEffect, Fitted};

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
    parts.join("; ")
}

/// For the steps that rest on a model without describing it.
pub fn model_line(model: &EventModel, log: &EventLog) -> String {
    format!("The model: {} ({model}).", model_in_brief(model, log.count(Maintenance::Pm) > 0))
}

/// Whether the hazard rises, if the fit can tell; `None` for a bathtub, a constant, or a doubt.
pub fn hazard_rises(fitted: &Fitted) -> Option<bool> {
    let flat = match fitted.specification.model.ageing.family {
        Family::Weibull => 1.0,
        Family::LogLinear => 0.0,
        _ => return None,
    };
    let shape = &fitted.fit.parameters.0[1].1;
    let is_clear = shape.interval.is_none()
        || shape.lower.is_some_and(|lower| lower > flat)
        || shape.upper.is_some_and(|upper| upper < flat);
    (is_clear && shape.estimate != flat).then_some(shape.estimate > flat)
}

/// The lead: how units age, then what each kind of maintenance does.
pub fn headline(fitted: &Fitted, kinds: &[Maintenance], time: TimeUnit, knows_ages: bool) -> String {
    let family = fitted.specification.model.ageing.family;
    let has_effect =
        kinds.iter().any(|&kind| fitted.specification.model.ageing.effect(kind) != Effect::AsBadAsOld);
    let course = if has_effect { "between maintenances" } else { "over the records" };
    let ageing = match hazard_rises(fitted) {
        _ if family == Family::Exponential => {
            let rate = &fitted.fit.parameters.0[0].1;
            return format!(
                "Failures come at {}, so there is no wear for repairs or PM to undo.",
                strong(if fitted.covariates.0.is_empty() {
                    format!("a constant rate, one every {} for each unit", time.of(1.0 / rate.estimate))
                } else {
                    "a constant rate".into()
                })
            );
        }
        _ if family.about().is_bathtub && !knows_ages => {
            format!("The failure rate {}.", strong("falls, then rises"))
        }
        Some(rises) if !knows_ages => {
            format!("The failure rate {} {course}.", strong(if rises { "rises" } else { "falls" }))
        }
        None if !knows_ages => format!(
            "The records {} whether the failure rate rises or falls {course}.",
            strong("do not settle")
        ),
        _ if family.about().is_bathtub => {
            format!("The failure rate {}.", strong("falls during a burn-in, then rises with wear"))
        }
        Some(true) => format!("Units {} with age.", strong("wear out")),
        Some(false) => format!("The failure rate {} with age.", strong("falls")),
        None => format!(
            "The records {} whether the failure rate rises or falls with age.",
            strong("do not settle")
        ),
    };
    let effects: Vec<String> = if fitted.specification.model.ageing.shared {
        vec![format!("a repair or a PM {}", effect_in_full(fitted, Maintenance::Cm))]
    } else {
        kinds.iter().map(|&kind| format!("{} {}", subject(kind), effect_in_full(fitted, kind))).collect()
    };
    format!("{ageing} {}", words::sentence(&effects.join("; ")))
}

fn effect_in_full(fitted: &Fitted, kind: Maintenance) -> String {
    let ageing = &fitted.specification.model.ageing;
    let estimate =
        fitted.specification.layout.efficiency(kind).map(|index| &fitted.fit.parameters.0[index].1);
    let Some(estimate) = estimate else {
        return format!(
            "leaves the unit {}",
            strong(if ageing.effect(kind) == Effect::AsGoodAsNew {
                "as good as new"
            } else {
                "as worn as before"
            })
        );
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
        _ => format!("removes {share} of the {age}{limits}"),
    }
}

/// A sentence for each covariate whose interval leaves out 1.
pub fn covariate_sentences(fitted: &Fitted) -> Vec<String> {
    let effects = fitted.specification.design.covariates.iter().zip(fitted.covariates.iter());
    let clear =
        effects.filter(|(_, (_, effect))| effect.hazard_ratio.lower > 1.0 || effect.hazard_ratio.upper < 1.0);
    let sentence = |(covariate, (_, effect)): (&Covariate, (_, &CovariateEffect))| {
        let (ratio, attribute) = (effect.hazard_ratio, &covariate.attribute);
        let limits = if ratio.is_exact() {
            String::new()
        } else {
            format!(" ({})", words::between(ratio.lower, ratio.upper, number))
        };
        let factor = strong(number(ratio.estimate));
        match &covariate.levels {
            Some((level, reference)) => format!(
                "With {attribute} {level}, the failure rate is {factor} times that with {reference}{limits}."
            ),
            None => {
                format!("When {attribute} rises by 1, the failure rate is multiplied by {factor}{limits}.")
            }
        }
    };
    clear.take(4).map(sentence).collect()
}

pub fn covariate_table(fitted: &Fitted) -> Option<Table> {
    let has_life = fitted.covariates.0.first()?.1.life_ratio.is_some();
    let columns =
        ["Covariate", "Compared with", "Hazard ratio", "95% interval", "Life ratio", "Its 95% interval"];
    let mut table = Table::new("Covariates", &columns[..if has_life { 6 } else { 4 }]);
    for (covariate, (name, effect)) in
        fitted.specification.design.covariates.iter().zip(fitted.covariates.iter())
    {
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
