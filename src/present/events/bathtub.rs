//! A bathtub hazard: its periods, and how far maintenance stretches them.

use std::rc::Rc;

use crate::present::fit::bracket;
use crate::present::prelude::*;
use crate::records::Maintenance;
use crate::study::events::{Bathtub, DescribeBathtub, FitModel};

fn describe(study: &Study, request: &FitModel) -> Result<Option<Rc<Bathtub>>> {
    let is_bathtub = request.model.ageing.family.about().is_bathtub;
    is_bathtub.then(|| study.answer(&DescribeBathtub(request.clone()))).transpose()
}

pub fn sentences(study: &Study, request: &FitModel) -> Result<Vec<String>> {
    let Some(bathtub) = describe(study, request)? else { return Ok(Vec::new()) };
    let (time, span, end) = (time_unit(study), study.events()?.span(), bathtub.early_end);
    let limits = if end.is_exact() {
        String::new()
    } else {
        format!(" (roughly {})", words::between(end.lower, end.upper, number))
    };
    let mut burn_in = match end.estimate {
        0.0 => "At these values the hazard has no burn-in: it rises from the start.".into(),
        age if age > span => format!(
            "Burn-in lasts longer than the {} watched, so these records say nothing of wear.",
            time.of(span)
        ),
        age => format!("Burn-in lasts about {}{limits}.", strong(time.of(age))),
    };
    let fitted = study.answer(request)?;
    let early = fitted
        .specification
        .layout
        .early_efficiency(Maintenance::Cm)
        .map(|index| (index, fitted.fit.estimate(index)));
    if let Some((index, estimate)) = early.filter(|(_, estimate)| estimate.identified) {
        let meaning = &fitted.fit.definitions()[index].meaning;
        burn_in +=
            &format!(" The {meaning} is {}{}.", percent(estimate.estimate), bracket(estimate, percent));
    }
    let wear = bathtub.wear_start.zip(bathtub.maintained_wear_start).filter(|_| end.estimate <= span).map(
        |(start, maintained)| {
            let meaning =
                if bathtub.has_flat_bottom { "" } else { ", when the failure rate is twice its lowest" };
            let extension = match (maintained - end.estimate) / (start - end.estimate) {
                factor if factor > 1000.0 => "Maintenance can bring a unit back into it at any age.".into(),
                factor if factor > 1.005 => format!(
                    "Maintenance puts that off to {}, so that useful life lasts {} as long.",
                    time.of(maintained),
                    strong(format!("{} times", words::digits(factor, 2)))
                ),
                _ => "Maintenance does not extend it.".into(),
            };
            format!("Left alone, a unit's useful life ends at {}{meaning}. {extension}", time.of(start))
        },
    );
    Ok([burn_in].into_iter().chain(wear).collect())
}

pub fn chart(study: &Study, request: &FitModel) -> Result<Option<Chart>> {
    let Some(bathtub) = describe(study, request)? else { return Ok(None) };
    let (time, span) = (time_unit(study), study.events()?.span());
    let rates = Axis::new(format!("Failures {}", time.per())).from(0.0).below_spikes(&bathtub.hazard);
    let mut chart = Chart::new("The bathtub", Axis::new(time.label("Virtual age")).from(0.0).to(span), rates)
        .with(Series::new(
            "Failure rate with no maintenance",
            Style::Line,
            Colour::Blue,
            bathtub.hazard.iter().copied(),
        ))
        .caption("The shades mark burn-in, useful life and wear. Maintenance moves a unit along this curve, towards the end of its burn-in.");
    let edges =
        [0.0, bathtub.early_end.estimate, bathtub.wear_start.unwrap_or(span), span].map(|age| age.min(span));
    for (pair, (label, colour)) in edges.windows(2).zip([
        ("Burn-in", Colour::Gold),
        ("Useful life", Colour::Green),
        ("Wear", Colour::Orange),
    ]) {
        chart.marks.extend((pair[1] > pair[0]).then(|| Mark::Shade {
            from: pair[0],
            to: pair[1],
            label: label.into(),
            colour,
        }));
    }
    Ok(Some(chart))
}
