//! The Indicators step: how the fleet is doing, with no model.

mod card;
mod over_time;
mod ranking;
mod tables;
mod wording;

use crate::present::prelude::*;
use crate::study::indicators::{Choices, CountByPeriod, CountRepeats, FitGrowth, Summarise};
pub(super) use card::{add_card, add_leaders};
use ranking::Ranking;
use wording::Units;

fn path(choice: &str) -> Path {
    ["indicators", choice].into()
}

pub fn screen(study: &Study, choices: &Choices) -> Result<Screen> {
    let (indicators, log) = (study.answer(&Summarise)?, study.events().ok());
    let units = Units::of(study);
    let mut screen = wording::findings(&indicators, log, units);
    let ranking = Ranking::new(&indicators, choices, units);
    screen.details.extend(ranking.sentence());
    let mut controls = ranking.controls();

    screen.add_all(ranking.pareto());
    if let Some(log) = log.filter(|_| indicators.fleet.failures > 0) {
        screen.add(over_time::periods(&*study.answer(&CountByPeriod)?, log, units));
        if let Some(repeats) = *study.answer(&CountRepeats(choices.within))? {
            screen.details.push(over_time::repeats(repeats, units));
            let label = time_unit(study).label("A repeat comes within");
            controls.push(Control::number(label, path("within"), Some(repeats.within), ""));
        }
    }
    screen.add_all(tables::components(&indicators, units));
    screen.add(tables::units(&indicators, log, units));
    screen.add_all(ranking.jack_knife());
    if let Some(log) = log
        && let Some(growth) = &*study.answer(&FitGrowth)?
    {
        screen.details.push(over_time::growth_sentence(growth, log, units));
        screen.add(over_time::growth(growth, units));
    }
    screen.panel.extend((!controls.is_empty()).then(|| Form::new("Look closer", controls)));
    Ok(screen)
}
