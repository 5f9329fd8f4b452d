//! One simulation, and the fit to it beside the truth.

use super::{SIMULATION, pictures};
use crate::present::control::Format;
use crate::present::prelude::*;
use crate::present::words::count;
use crate::records::{Maintenance, Records};
use crate::study::Stage;
use crate::study::lab::{Experiment, ModelKind, Reading, Refit, Trial};

const METHOD: &str = "Records are drawn from the model's own definition: a hidden time to each failure, and the \
    outcome of each maintenance. The same seed gives the same luck, so moving a value shows its effect alone. The \
    model is then fitted to them by maximum likelihood, with profile intervals; a time scale has a Wald interval.";

pub fn screen(study: &Study, experiment: &Experiment) -> Result<Screen> {
    let trial = study.answer(experiment)?;
    let mut screen = Screen::new("What does this model produce, and can a fit find it again?");
    screen.answer = format!("The simulation has {}.", contents(&trial.records));
    screen.details.push(format!("The model is {}, with seed {}.", experiment.model, study.seed()));
    screen.method.push(METHOD.into());
    screen.add_all(pictures::charts(&trial, experiment.horizon)?);
    match study.answer_in_time(&Refit(experiment.clone())).map(Stage::latest) {
        Ok(Some(readings)) => {
            let verdicts: Vec<bool> = readings
                .iter()
                .zip(&trial.inputs)
                .filter_map(|(reading, input)| reading.holds(input.value))
                .collect();
            let held = format!("{} of {}", verdicts.iter().filter(|&&holds| holds).count(), verdicts.len());
            screen.answer += &format!(" In the fit to it, {} intervals hold the true value.", strong(held));
            screen.add(estimates(&trial, &readings));
        }
        Err(refusal) => screen.cautions.push(words::sentence(&format!("it could not be fitted: {refusal}"))),
        Ok(None) => {}
    }
    let download = |format: Format| {
        (format!("Download ({})", format.extension()), Action::Download { name: SIMULATION.into(), format })
    };
    let edits =
        (experiment.kind == ModelKind::Risks).then(|| Edit::set(["risks", "model"], &experiment.model));
    let open = (
        "Open as a study".into(),
        Action::OpenAsStudy { name: SIMULATION.into(), edits: edits.into_iter().collect() },
    );
    let hint = "Opening them as a study replaces any study that is open.";
    screen.add(Text {
        buttons: vec![download(Format::Csv), download(Format::Xlsx), open],
        ..Text::new("Take these records further", vec![hint.into()])
    });
    Ok(screen)
}

fn contents(records: &Records) -> String {
    let (failures, among) = match records {
        Records::Events(log) => (
            log.count(Maintenance::Cm),
            format!(
                "and {} PM on {}",
                words::number(log.count(Maintenance::Pm) as f64),
                count(log.units().len(), "unit")
            ),
        ),
        Records::Inspections(parts) => (
            parts.parts().iter().filter(|part| part.failed).count(),
            format!("among {}", count(parts.parts().len(), "part")),
        ),
        Records::Grades(grades) => {
            (grades.failure_count(), format!("among {}", count(grades.part_count(), "part")))
        }
        Records::Lifetimes(lives) => (
            lives.observations().iter().filter(|life| life.has_failed()).count(),
            format!("among {}", count(lives.observations().len(), "part")),
        ),
        Records::Totals(totals) => (
            totals.units.iter().map(|unit| unit.failures as usize).sum(),
            format!("on {}", count(totals.units.len(), "unit")),
        ),
    };
    format!("{} {among}", strong(count(failures, "failure")))
}

fn estimates(trial: &Trial, readings: &[Reading]) -> Table {
    let mut table = Table::new(
        "Estimates beside the truth",
        ["Parameter", "Meaning", "Truth", "Estimate", "95% from", "95% to", "Holds the truth"],
    );
    for (input, reading) in trial.inputs.iter().zip(readings) {
        let verdict =
            reading.holds(input.value).map_or("not estimated", |holds| if holds { "yes" } else { "no" });
        let (lower, upper) = reading.limits.unzip();
        table.push(cells![&input.name, &input.meaning, input.value, reading.estimate, lower, upper, verdict]);
    }
    table.caption("About one 95% interval in twenty misses, by design.")
}
