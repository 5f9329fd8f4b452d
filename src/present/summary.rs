//! The Summary: every question on one screen, in words that need no statistics.

use super::card::{Card, Tone, Width};
use super::prelude::*;
use super::report::Handout;
use super::{events, indicators, lifetimes, show};
use crate::records::{Maintenance, Records};
use crate::study::findings::{Checking, Findings};
use crate::study::{Advice, Settings, Verdict};

const METHOD: &str = "Each card gives the answer of the step that it links to, and that step says how the answer is \
    computed. The label beside a question says how firm its answer is. Every caution of those steps is listed here too.";

const TIME_UNITS: [&str; 8] = ["hours", "days", "weeks", "months", "years", "cycles", "km", "miles"];

pub fn screen(study: &Study, settings: &Settings) -> Result<Screen> {
    let mut screen = Screen::new("What do these records say?");
    screen.cards.extend(study.time_unit().is_none().then(time_unit_card));
    match study.records()? {
        Records::Events(log) if log.count(Maintenance::Cm) > 0 => {
            indicators::add_card(&mut screen, study, Width::Third)?;
            events::summary::add_cards(&mut screen, study, &settings.events)?;
        }
        Records::Events(_) | Records::Totals(_) => {
            indicators::add_card(&mut screen, study, Width::Half)?;
            indicators::add_leaders(&mut screen, study, &settings.indicators)?;
        }
        Records::Inspections(_) | Records::Grades(_) | Records::Lifetimes(_) => {
            of_parts(&mut screen, study, settings)?
        }
    }
    let mut told = Vec::new();
    screen.cautions.retain(|caution| {
        let is_new = !told.contains(caution);
        told.push(caution.clone());
        is_new
    });
    screen.summary = "all the answers".into();
    screen.method = vec![METHOD.into()];
    let buttons = Handout::ALL.map(|handout| (handout.label().into(), Action::HandOn(handout))).into();
    screen.add(Text { buttons, ..Text::new("To hand on", Vec::new()) });
    Ok(screen)
}

fn time_unit_card() -> Card {
    let choices = [("Not known", None)].into_iter().chain(TIME_UNITS.map(|unit| (unit, Some(unit))));
    let control = Control::select("The times are in", ["import", "time_unit"], &None, choices);
    let question = "The file does not give its unit of time. What is it?".into();
    Card { question, controls: vec![control], width: Width::Whole, ..Card::default() }
}

/// A card for each step that answers a question, marked by the check of the model and by the advice.
fn of_parts(screen: &mut Screen, study: &Study, settings: &Settings) -> Result<()> {
    let steps = [(Step::Models, Width::Half), (Step::Forecast, Width::Half), (Step::Plan, Width::Whole)];
    let findings = std::cell::LazyCell::new(|| {
        Findings::checked(study, settings, Checking::UntilClear).unwrap_or_default()
    });
    for (step, width) in steps {
        let shown = match (step, study.records()?) {
            (Step::Models, Records::Lifetimes(_)) => lifetimes::models_in_brief(study, &settings.lifetimes),
            _ => show(study, step, settings),
        };
        let shown = match shown {
            Ok(shown) => shown,
            Err(reason) if step == Step::Models => return Err(reason),
            Err(reason) => {
                screen.cards.push(Card::new(step.name(), step, width).noting([words::sentence(&reason.0)]));
                continue;
            }
        };
        let mut card = Card::of_screen(&shown, step, width);
        if step == Step::Models {
            screen.answer = std::mem::take(&mut card.sentences).concat();
        }
        if step == Step::Plan {
            card.chart = None;
        }
        card.sentences.extend(shown.details.iter().take(shown.plain_details).cloned());
        screen.cards.push(match (step, &findings.check, findings.plan.as_ref().map(|plan| plan.advice)) {
            (Step::Plan, _, Some(Advice::CannotTell)) => card.marked("No advice", Tone::Doubtful),
            (_, Some(verdict), _) => marked_by_check(card, verdict),
            (_, None, _) => card.marked("Not checked", Tone::Neutral),
        });
        screen.cautions.extend(shown.cautions);
    }
    Ok(())
}

fn marked_by_check(card: Card, verdict: &Verdict) -> Card {
    match verdict {
        Verdict::UnderWay => card.marked("Being checked", Tone::Neutral),
        Verdict::Untested { .. } => card.marked("Not checked", Tone::Neutral),
        Verdict::Misfit { .. } => card.marked("Rough: fails its check", Tone::Doubtful),
        Verdict::NoMisfit { .. } => card.marked("Passes its check", Tone::Firm),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::terminal;
    use crate::present::testing::{blocking, open, shown};

    const FILES: [&str; 6] = [
        include_str!("../../samples/edf1.csv"),
        include_str!("../../tests/fixtures/studies/small.csv"),
        include_str!("../../samples/bearings.csv"),
        include_str!("../../tests/fixtures/grades/panel-covariates.csv"),
        "part,hours,wear,crack\na,100,0,0\nb,250,1,0\nc,400,2,2\nd,500,3,0\n",
        "unit,running hours,failures\nA,100,2\nB,300,1\n",
    ];

    #[test]
    fn it_has_every_doubt_of_the_steps_and_nothing_that_only_a_statistician_reads() {
        for file in FILES {
            let (mut study, settings) = (blocking(Some(file)), Settings::default());
            let summary = shown(&mut study, Step::Summary, &settings).unwrap();
            let text = terminal::render(&summary);
            for jargon in ["AIC", "p = ", "p < ", "p-value", "cm=", "pm=", "covariates=", "markov"] {
                assert!(!text.contains(jargon), "{jargon}: {text}");
            }
            assert!(summary.cards.iter().all(|card| !card.is_pending));
            for step in summary.cards.iter().filter_map(|card| card.step) {
                for caution in shown(&mut study, step, &settings).unwrap().cautions {
                    assert!(summary.cautions.contains(&caution), "{step:?}: {caution}");
                }
            }
        }
    }

    #[test]
    fn cards_fill_in_until_none_is_pending() {
        let (mut study, settings) = (open(Some(FILES[0])), Settings::default());
        let mut pending = || {
            let cards = shown(&mut study, Step::Summary, &settings).unwrap().cards;
            cards.iter().filter(|card| card.is_pending).count()
        };
        assert!(pending() > 0);
        // This host allows the checks a single draw between two askings.
        assert!((0..10_000).any(|_| pending() == 0));
    }
}
