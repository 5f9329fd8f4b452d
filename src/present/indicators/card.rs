//! The indicators, on the Summary.

use super::ranking::Ranking;
use super::wording::{self, Units};
use crate::present::card::{Card, Width};
use crate::present::prelude::*;
use crate::study::indicators::{Choices, Summarise};

/// Also gives the Summary its first answer.
pub fn add_card(screen: &mut Screen, study: &Study, width: Width) -> Result<()> {
    let (indicators, units) = (study.answer(&Summarise)?, Units::of(study));
    let (fleet, findings) = (&indicators.fleet, wording::findings(&indicators, study.events().ok(), units));
    let rounded = |time: f64| units.length(words::round(time, 2));
    let headline = match fleet.mtbf {
        Some(mtbf) => format!("A failure every {}", rounded(mtbf)),
        None if fleet.failures == 0 => "No failure".into(),
        None => "No running time".into(),
    };
    let whose =
        if study.events().is_ok_and(|log| log.units().len() == 1) { "On" } else { "For each unit, on" };
    let figures = [
        fleet.mtbf.map(|_| format!("{whose} average, over {}.", words::count(fleet.failures, "failure"))),
        fleet.mttr.map(|mttr| format!("Each stops it for {}.", units.repair(mttr))),
        fleet
            .availability
            .map(|share| format!("It is available {} of the time.", wording::availability(share))),
    ];
    let note = figures.into_iter().flatten().collect::<Vec<_>>().join(" ");
    screen
        .cards
        .push(Card::new("How are we doing?", Step::Indicators, width).saying(headline).noting([note]));
    screen.answer = findings.answer;
    screen.cautions.extend(findings.cautions);
    Ok(())
}

/// For records that allow no forecast.
pub fn add_leaders(screen: &mut Screen, study: &Study, choices: &Choices) -> Result<()> {
    let indicators = study.answer(&Summarise)?;
    let ranking = Ranking::new(&indicators, choices, Units::of(study));
    let card = Card::new("Where are the failures?", Step::Indicators, Width::Half);
    screen.cards.extend(
        ranking.sentence().map(|sentence| Card { chart: ranking.pareto(), ..card }.noting([sentence])),
    );
    Ok(())
}
