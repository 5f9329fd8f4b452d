//! The conclusions of the steps for lifetimes, side by side.

use super::{Choices, CompareColumns, Observe, Outlook, Replacement};
use crate::error::Result;
use crate::model::lifetime::{LifeModel, Structure};
use crate::study::findings::{Checking, Expected, Findings, Planned, UnitExpected};
use crate::study::{InUse, Study, WithIntervals};

pub fn findings(study: &Study, choices: &Choices, checking: Checking) -> Result<Findings> {
    if study.answer(&Observe)?.failures == 0 {
        return Ok(Findings::default());
    }
    let in_use = InUse::<LifeModel>::new(study, choices)?;
    // Made first, so that the plan and the forecast know its verdict however large the table.
    checking.verdict(study, &in_use);
    let (replacement, comparison) =
        (Replacement::new(study, &in_use, choices)?, study.answer(&CompareColumns)?);
    let outlook = Some(Outlook::new(study, &in_use, choices)?).filter(|outlook| outlook.forecast.running > 0);
    let of_outlook = outlook.iter().flat_map(|outlook| outlook.doubts.iter().cloned());
    let doubts = replacement.doubts.iter().cloned().chain(of_outlook).collect();
    Ok(Findings {
        ageing: Some(study.answer(&WithIntervals(in_use.request().clone(), choices.interval))?.ageing()),
        units_differ: (!comparison.tests.is_empty()).then_some(comparison.structure != Structure::Pooled),
        forecast: outlook.as_ref().map(expected),
        plan: Some(Planned { advice: replacement.advice(), today: None }),
        ..Findings::of_model(study, &in_use, checking, doubts)
    })
}

fn expected(Outlook { forecast, band, parts, .. }: &Outlook) -> Expected {
    let mut by_name = std::collections::BTreeMap::new();
    for part in parts.iter() {
        if let Some(name) = &part.name {
            *by_name.entry(name).or_insert(0.0) += part.chance * f64::from(part.count);
        }
    }
    Expected {
        horizon: forecast.horizon,
        expected: forecast.expected_failures.estimate,
        lower: band.0,
        upper: band.1,
        units: by_name.into_iter().map(|(name, expected)| (name, UnitExpected { expected })).collect(),
    }
}
