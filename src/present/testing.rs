//! What the tests of every step share: a study to show, and a user who tries every control.

use std::collections::HashSet;
use std::rc::Rc;

use super::control::{Action, Control, Form, Input};
use super::screen::{Block, Screen};
use super::{Step, show};
use crate::error::{Refusal, Result};
use crate::import::Source;
use crate::study::{BlockingHost, Edit, Host, Settings, Study};

/// Stops each Monte Carlo at its first draws and puts off slow parts, as the page does at first.
pub struct Hurried;

impl Host for Hurried {
    fn wants_pause(&self) -> bool {
        true
    }
}

pub fn open(file: Option<&str>) -> Study {
    Study::new(file.map(|text| Source::open(text.into()).unwrap()), &Settings::default(), Rc::new(Hurried))
}

/// A study that finishes every simulation and puts nothing off.
pub fn blocking(file: Option<&str>) -> Study {
    Study::new(
        file.map(|text| Source::open(text.into()).unwrap()),
        &Settings::default(),
        Rc::new(BlockingHost),
    )
}

/// Builds a screen, and checks what must be true of every one.
pub fn shown(study: &mut Study, step: Step, settings: &Settings) -> Result<Screen> {
    study.update(settings);
    let screen = show(study, step, settings)?;
    let text = super::terminal::render(&screen);
    // `words` shows a NaN as a dash.
    assert!(!text.contains("NaN") && !text.contains('–'), "{}\n{text}", settings.to_json());
    assert!(!screen.answer.is_empty() && !screen.summary.is_empty() && !screen.method.is_empty(), "{text}");
    assert_eq!(screen.blocks.iter().map(Block::title).collect::<HashSet<_>>().len(), screen.blocks.len());
    for Form { title, controls, .. } in screen.forms() {
        assert_eq!(
            controls.iter().map(|control| &control.label).collect::<HashSet<_>>().len(),
            controls.len(),
            "{title}"
        );
    }
    Ok(screen)
}

fn edits(input: &Input) -> Vec<Vec<Edit>> {
    match input {
        Input::Slider { path, track, .. } => {
            [0.0, 1.0].map(|end| vec![Edit::set(path.clone(), track.value(end))]).into()
        }
        Input::Number { path, value, .. } => {
            vec![
                vec![Edit::set(path.clone(), value.map_or(2.0, |value| 1.5 * value))],
                vec![Edit::reset(path.clone())],
            ]
        }
        Input::Text { path, .. } => vec![vec![Edit::set(path.clone(), "cycles")]],
        Input::Select { choices, .. } => choices.iter().map(|choice| choice.edits.clone()).collect(),
        Input::Toggle { flip: edits, .. } | Input::Button(Action::Edit(edits) | Action::Go(_, edits)) => {
            vec![edits.clone()]
        }
        Input::Button(_) => vec![],
    }
}

/// Shows the step after each thing that each control can do. Returns the refusals, with their controls' labels.
pub fn use_every_control(study: &mut Study, step: Step, settings: &Settings) -> Vec<(String, Refusal)> {
    let mut refusals = Vec::new();
    for Control { label, input, .. } in
        shown(study, step, settings).unwrap().forms().flat_map(|form| &form.controls)
    {
        for edits in edits(input) {
            refusals.extend(
                shown(study, step, &settings.edited(&edits).unwrap())
                    .err()
                    .map(|refusal| (label.clone(), refusal)),
            );
        }
    }
    refusals
}
