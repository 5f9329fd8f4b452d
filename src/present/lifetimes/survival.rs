//! What the command says of reliability with no law assumed.

use crate::present::interval::limits;
use crate::present::prelude::*;
use crate::study::lifetimes::Survived;

pub fn screen(study: &Study, found: &Survived) -> Screen {
    let time = time_unit(study);
    let share = match found.range {
        Some((least, most)) => format!("From {}", strong(words::between(least, most, percent))),
        None => strong(percent(found.reliability)),
    };
    let interval = found.lower.zip(found.upper).and_then(|(lower, upper)| limits(lower, upper, percent));
    let whose = found.given_age.map_or(String::new(), |age| format!(" that reach {}", time.of(age)));
    let method = match found.is_turnbull() {
        true => {
            "This is Turnbull's estimate, which assumes no law. It has no interval: a fitted law gives one."
        }
        false => "This is the Kaplan-Meier estimate, which assumes no law. Any interval is Greenwood's.",
    };
    Screen {
        answer: format!(
            "{share} of the parts{whose} still work at {}{}.",
            time.of(found.at),
            interval.map_or(String::new(), |limits| format!(" (95% interval {limits})"))
        ),
        details: vec![method.into()],
        cautions: doubts::warnings(&found.warnings),
        ..Screen::default()
    }
}
