//! The hazards and effects that the search tries.

use crate::model::effect::Effect::{self, *};
use crate::model::effect::{AgeingModel, EarlyEffect};
use crate::model::hazard::Family;
use crate::records::EventLog;

fn model(has_pm: bool, family: Family, cm: Effect, pm: Effect) -> AgeingModel {
    AgeingModel::new(family, cm, if has_pm { pm } else { AsBadAsOld })
}

/// Enough to tell roughly how units age.
pub fn first_models(has_pm: bool) -> Vec<AgeingModel> {
    let effects = [
        (AsBadAsOld, AsBadAsOld),
        (AsBadAsOld, AraInfinity),
        (AraInfinity, AraInfinity),
        (Ara(1), AraInfinity),
    ];
    effects.map(|(cm, pm)| model(has_pm, Family::Weibull, cm, pm)).into()
}

/// For a large log whose models have many other parameters.
pub fn few_models(has_pm: bool) -> Vec<AgeingModel> {
    let effects = [
        (AsBadAsOld, AsBadAsOld),
        (AsBadAsOld, AsGoodAsNew),
        (AsBadAsOld, AraInfinity),
        (AsGoodAsNew, AsGoodAsNew),
    ];
    let weibull = effects.map(|(cm, pm)| model(has_pm, Family::Weibull, cm, pm));
    [model(has_pm, Family::Exponential, AsBadAsOld, AsBadAsOld)]
        .into_iter()
        .chain(weibull)
        .chain(first_models(has_pm))
        .collect()
}

/// The simplest first, so that they win ties.
pub fn usual_models(has_pm: bool) -> Vec<AgeingModel> {
    let model = |family, cm, pm| model(has_pm, family, cm, pm);
    let common = [AsBadAsOld, AsGoodAsNew, Ara(1), AraInfinity];
    let mut models = vec![model(Family::Exponential, AsBadAsOld, AsBadAsOld)];
    models.extend(common.iter().flat_map(|&cm| common.map(|pm| model(Family::Weibull, cm, pm))));
    models.extend(
        [Ara(2), BrownProschan, Ari1, AriInfinity].map(|effect| model(Family::Weibull, effect, effect)),
    );
    models.push(model(Family::Weibull, QuasiRenewal, AsGoodAsNew));
    models.extend(
        [Ara(1), AraInfinity]
            .map(|effect| AgeingModel { shared: has_pm, ..model(Family::Weibull, effect, effect) }),
    );
    models.extend(common.map(|effect| model(Family::LogLinear, effect, effect)));
    let with_minimal_repairs = [(AsBadAsOld, AsGoodAsNew), (AsBadAsOld, AraInfinity), (Ara(1), AraInfinity)];
    models.extend(with_minimal_repairs.map(|(cm, pm)| model(Family::LogLinear, cm, pm)));
    models
}

/// The first is tried with every bathtub, and the others with the best two.
pub fn bathtub_models(has_pm: bool, family: Family) -> [AgeingModel; 6] {
    let variant = |early, effect: Effect, shared: bool| AgeingModel {
        early,
        shared: shared && has_pm,
        ..model(has_pm, family, effect, effect)
    };
    [
        variant(EarlyEffect::AsBadAsOld, Ara(1), true),
        variant(EarlyEffect::AsBadAsOld, AsBadAsOld, false),
        variant(EarlyEffect::AsBadAsOld, AraInfinity, false),
        variant(EarlyEffect::Aia, Ara(1), true),
        variant(EarlyEffect::Aia, AraInfinity, false),
        variant(EarlyEffect::Aia, Ara(1), false),
    ]
}

pub fn bathtubs(log: &EventLog) -> impl Iterator<Item = Family> {
    // Where most units have an assumed past, their ages are guesses: a corner would be slow to place, and mean little.
    let ages_are_guessed =
        2 * log.units().iter().filter(|unit| unit.start() > 0.0).count() > log.units().len();
    let has_corner = |family: Family| {
        matches!(
            family,
            Family::TwoSection | Family::ThreeSection | Family::ThreePeriod | Family::HauptSchabe
        )
    };
    Family::ALL
        .iter()
        .copied()
        .filter(move |&it| it.about().is_bathtub && !(ages_are_guessed && has_corner(it)))
}
