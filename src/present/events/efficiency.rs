//! The evidence on how much each kind of maintenance helps.

use super::behaviour::subject;
use crate::inference::is_significant;
use crate::model::effect::Effect;
use crate::model::events::EventModel;
use crate::model::hazard::Family;
use crate::present::prelude::*;
use crate::records::Maintenance;
use crate::study::Fitted;
use crate::study::events::{EfficiencyProfile, FitModel, TestEfficiency};

pub const METHOD: &str = "The tests of \"does nothing\" and \"renews\" are likelihood ratios against a model that holds \
    both as extremes. As these lie on the bounds of the efficiency, the chi-square tail is halved.";

const PROFILED: [Effect; 7] = [
    Effect::Ara(1),
    Effect::Ara(2),
    Effect::AraInfinity,
    Effect::Ari1,
    Effect::AriInfinity,
    Effect::QuasiRenewal,
    Effect::BrownProschan,
];

/// With more failures, or a model too slow for this many searches, only the commonest effects are profiled, beside
/// the model's own.
const LARGE_LOG: usize = 2000;
const SEARCHES_FOR_ALL: usize = 20;

/// With a constant hazard, age has no effect to measure; and PM of several kinds has no one efficiency. A slow model
/// cannot be fitted again under each effect.
fn measurable<'a>(study: &Study, fitted: &Fitted<EventModel>, kinds: &'a [Maintenance]) -> &'a [Maintenance] {
    match study.events() {
        _ if fitted.request.model.ageing.family == Family::Exponential || fitted.is_slow() => &[],
        Ok(log) if !log.pm_kind_names().is_empty() => &[Maintenance::Cm],
        _ => kinds,
    }
}

pub fn tests(study: &Study, fitted: &Fitted<EventModel>, kinds: &[Maintenance]) -> Option<Table> {
    let mut table = Table::new(
        "Do the extremes fit?",
        ["Claim", "Verdict", "Likelihood ratio", "p-value", "Tested within"],
    );
    for &kind in measurable(study, fitted, kinds) {
        let Some(tests) = study.if_ready(&TestEfficiency(fitted.request.clone(), kind)) else { continue };
        for (claim, test) in [("does nothing", tests.does_nothing), ("renews the unit", tests.renews)] {
            let verdict = match test {
                None => "Cannot be fitted",
                Some(test) if is_significant(test.p_value) => "Rejected",
                Some(_) => "Possible",
            };
            let p_value = test.map(|test| Cell::shown(test.p_value, words::p_value));
            let statistic =
                test.map(|test| Cell::shown(test.statistic, |statistic| words::decimals(statistic, 2)));
            table.push(cells![
                words::capitalised(&format!("{} {claim}", subject(kind))),
                verdict,
                statistic,
                p_value,
                &tests.within
            ]);
        }
    }
    (!table.rows.is_empty()).then_some(table)
}

pub fn charts(study: &Study, fitted: &Fitted<EventModel>, kinds: &[Maintenance]) -> Vec<Chart> {
    measurable(study, fitted, kinds).iter().filter_map(|&kind| chart(study, &fitted.request, kind)).collect()
}

fn chart(study: &Study, request: &FitModel, kind: Maintenance) -> Option<Chart> {
    let curve = |(index, effect): (usize, Effect)| {
        let profile =
            study.if_ready(&EfficiencyProfile(request.with_effect(study, kind, effect).ok()?, kind))?;
        let colour = if index < 6 { Colour::nth(index) } else { Colour::Ink };
        Some(Series::new(effect.title(), Style::Line, colour, profile.iter().copied()))
    };
    let is_dear = study.events().ok()?.count(Maintenance::Cm) > LARGE_LOG
        || !study.answer(request).ok()?.fit.affords(SEARCHES_FOR_ALL);
    let is_profiled = |&(_, effect): &(usize, Effect)| {
        !is_dear
            || matches!(effect, Effect::Ara(1) | Effect::AraInfinity)
            || effect == request.model.ageing.effect(kind)
    };
    let series: Vec<Series> =
        PROFILED.into_iter().enumerate().filter(is_profiled).filter_map(curve).collect();
    let heights = || {
        series
            .iter()
            .flat_map(|series| &series.points)
            .map(|point| point.1)
            .filter(|height| height.is_finite())
    };
    let (lowest, highest) = (heights().reduce(f64::min)?, heights().reduce(f64::max)?);
    let axis =
        Axis::new("Log-likelihood").from(lowest.max(highest - 25.0).min(highest - 3.0)).to(highest + 1.0);
    let chart = Chart::new(
        format!("Which efficiency fits {}?", subject(kind)),
        Axis::new("Efficiency").percent().from(0.0).to(1.0),
        axis,
    );
    Some(Chart { series, ..chart }.horizontal(highest - 1.92, "95% limit").caption(
        "For each kind of effect, how well the records are explained at each efficiency, the rest being refitted. \
         Higher is better; what lies above the dashed line is plausible.",
    ))
}
