//! The steps for a table in which no part has failed.

use super::{checks, forecast, models, plan, tables};
use crate::present::prelude::*;
use crate::study::lifetimes::{BoundLife, LifetimeDoubt, Observe};

const METHOD: &str = "With no failure, no law can be fitted, but short lives can be ruled out. For a Weibull law of \
    an assumed shape, the bound is the characteristic life at which a run with no failure would have had a chance \
    of only 5%. A shape of 1 is a constant failure rate.";

pub fn screen(study: &Study, step: Step, shape: f64) -> Result<Screen> {
    let (bound, tally) = (study.answer(&BoundLife { shape })?, study.answer(&Observe)?);
    let (time, life) = (time_unit(study), bound.life_at_least);
    let assumption = match shape {
        1.0 => "at a constant failure rate".into(),
        _ => format!("with a Weibull shape of {}", number(shape)),
    };
    let finding = format!(
        "With 95% confidence, and {assumption}, nine parts in ten last {} and the mean life is at least {}.",
        strong(format!("at least {}", time.of(life.b10))),
        time.of(life.mean)
    );
    let (question, consequence) = match step {
        Step::Checks => (checks::QUESTION, "there is no fit to check"),
        Step::Forecast => (forecast::QUESTION, "the records cannot tell how many will"),
        Step::Plan => (plan::QUESTION, "nothing shows that replacing them early would pay"),
        _ => (models::QUESTION, "their life has a lower bound only"),
    };
    let mut screen = Screen::new(question);
    screen.answer =
        format!("With no failure in {}, {consequence}. {finding}", words::count(tally.parts, "part"));
    screen.summary = "no failure".into();
    screen.cautions = cautions(study, &[LifetimeDoubt::AssumedShape { oldest: tally.oldest }.into()]);
    screen.method.push(METHOD.into());
    let slider =
        Control::slider("Assumed shape", ["lifetimes", "assumed_shape"], shape, Track::log(0.5, 8.0));
    screen
        .panel
        .push(Form::new("Assumption", [slider.hint("1 means no wear; worn parts often show 1.5 to 4.")]));

    let axes = (Axis::new(time.label("Age")).from(0.0), Axis::new("Share still working").percent().to(1.0));
    screen.add(
        Chart::new("Survival is at least this", axes.0, axes.1)
            .with(Series::new("Lower bound", Style::Line, Colour::Blue, bound.survival.iter().copied()))
            .vertical(tally.oldest, "oldest part")
            .caption("A one-sided 95% bound, for the assumed shape."),
    );
    let mut table = Table::new("Life", ["Figure", "Meaning", &time.label("At least")]);
    for ((figure, meaning), least) in tables::LIFE_FIGURES.into_iter().zip(life.into_array()) {
        table.push(cells![figure, meaning, least]);
    }
    screen.add(table.caption("Exact one-sided 95% bounds, for the assumed shape."));
    if step == Step::Plan {
        let mut text = Text::new(
            "Plan from assumed values",
            vec!["A plan needs a life and a shape, which you can type in.".into()],
        );
        text.buttons.push(("Open the PM what-if".into(), Action::Go(Step::PmWhatIf, Vec::new())));
        screen.add(text);
    }
    Ok(screen)
}
