//! The `findings` command.

use serde_json::{Value, json};
use wearline::error::Result;
use wearline::present::screen::Screen;
use wearline::present::{Step, doubts, show, time_unit, words};
use wearline::study::findings::Findings;
use wearline::study::{Settings, Study};

use crate::arguments::FindingsFlags;
use crate::output::Output;

pub fn run<'a>(flags: &FindingsFlags, study: &'a Study, settings: &Settings) -> Result<Output<'a>> {
    let settings = settings.with(flags.horizon, flags.costs.get());
    let findings = Findings::new(study, &settings)?;
    let (mut cautions, mut listed) = (Vec::new(), Vec::new());
    for doubt in &findings.doubts {
        let text = words::plain(&doubts::sentence(doubt, time_unit(study)));
        if !cautions.contains(&text) {
            listed.push(json!({ "kind": json!(doubt)["kind"], "text": text }));
            cautions.push(text);
        }
    }
    let mut answer = json!(findings);
    answer["doubts"] = Value::from(listed);
    Ok(Output::new(answer, move || {
        let steps = Step::of(study.records()?)
            .into_iter()
            .filter(|&step| !matches!(step, Step::Data | Step::Summary));
        let screens = steps.filter_map(|step| show(study, step, &settings).ok());
        let details = screens.map(|screen| format!("{}\n{}", screen.question, screen.answer)).collect();
        Ok(Screen { details, cautions, ..Screen::default() })
    }))
}
