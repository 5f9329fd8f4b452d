//! The one screen of questions and assumptions, and the button that confirms them.

use super::controls::{Controls, path};
use super::{rows, wording};
use crate::import::Reading;
use crate::import::import_log::{Obstacle, Remark, Remedy, Weight, counted};
use crate::present::prelude::*;
use crate::present::screen::{Item, Review};
use crate::records::Records;
use crate::study::Settings;

/// With more components than this, a list of them is no help.
const MOST_COMPONENTS: usize = 500;
const MOST_FAULTS: usize = 10;

/// Whether a file that has just been opened rests on readings that its owner should see first.
pub fn deserves_review(reading: &Reading) -> bool {
    // A bare list of times leaves nothing to choose.
    let is_bare = reading.layout().columns.len() == 1;
    let is_weighty = reading.import_log.assumptions.iter().any(|remark| match remark.weight {
        Weight::Plain => false,
        Weight::Foremost => !is_bare,
        Weight::Offered | Weight::Accepted | Weight::Correction => true,
    });
    is_weighty || reading.layouts.len() > 1 || reading.records().is_err()
}

/// Whether the other steps wait for "Looks right".
pub fn awaits_confirmation(reading: &Reading, settings: &Settings) -> bool {
    settings.in_review && reading.has(Weight::Accepted)
}

/// The control that narrows every step to a component, if the log has some to choose from.
pub fn component_selector(study: &Study) -> Option<Control> {
    let context = study.events().ok()?.context();
    let mut names: Vec<&str> = context.components.iter().map(String::as_str).collect();
    names.sort_unstable();
    let current = context.narrowed_to.as_deref();
    if names.len() > MOST_COMPONENTS {
        return Some(Control::text("Component", path("component"), current, "All components"));
    }
    let choices = names.iter().map(|&name| (name, Some(name)));
    let all = [("All components", None)].into_iter().chain(choices);
    (!names.is_empty()).then(|| Control::select("Component", path("component"), &current, all))
}

pub fn review(controls: &Controls) -> Review {
    let Controls { reading, options, .. } = controls;
    let import_log = &reading.import_log;
    // The codes stay where they were asked for once they are answered, so that a slip can be put right.
    let is_asking_codes =
        import_log.questions.iter().any(|question| question.remark.remedy == Some(Remedy::Codes));
    let has_chosen_codes = !options.codes.is_empty() || options.code_patterns.is_some();
    let settled_codes =
        (!is_asking_codes && !import_log.codes.is_empty() && has_chosen_codes).then(|| Item {
            key: key(Some(&Remedy::Codes)),
            text: "Every code has its meaning.".into(),
            examples: Vec::new(),
            controls: controls.of(&Remedy::Codes, None),
        });
    let open = import_log.questions.iter().map(|question| asked(controls, question));
    let mut questions: Vec<Item> = settled_codes.into_iter().chain(open).collect();
    questions.dedup_by(|later, first| {
        later.key == first.key && later.controls == first.controls && later.text == first.text
    });

    let mut remarks: Vec<&Remark> = import_log.idle_choices.iter().chain(&import_log.assumptions).collect();
    remarks.sort_by_key(|remark| remark.weight);
    let columns = Item {
        key: "roles".into(),
        text: wording::columns(reading),
        examples: Vec::new(),
        controls: controls.pickers(reading.layout()),
    };
    let unit = (reading.time_unit().is_none() && reading.records().is_ok()).then(|| Item {
        key: "unit".into(),
        text: "The file does not give its unit of time.".into(),
        examples: Vec::new(),
        controls: controls.of(&Remedy::TimeUnit, None),
    });
    let foremost = remarks.iter().filter(|remark| remark.weight == Weight::Foremost).count();
    let stated = remarks.into_iter().map(|remark| item(controls, remark));
    let mut assumptions: Vec<Item> = stated.chain(unit).collect();
    assumptions.insert(foremost, columns);
    number_keys(&mut questions);
    number_keys(&mut assumptions);
    Review {
        title: "How the records are read".into(),
        questions,
        assumptions,
        confirm: confirmation(reading),
        outcome: wording::yields(reading),
    }
}

fn key(remedy: Option<&Remedy>) -> String {
    format!("{remedy:?}")
}

fn number_keys(items: &mut [Item]) {
    for later in (0..items.len()).rev() {
        let earlier = items[..later].iter().filter(|item| item.key == items[later].key).count();
        items[later].key += &earlier.to_string();
    }
}

fn item(controls: &Controls, remark: &Remark) -> Item {
    let reading = controls.reading;
    let remedies = remark.remedy.iter().chain(reading.other_remedies(remark));
    let mut own: Vec<Control> = Vec::new();
    for control in remedies.flat_map(|remedy| controls.of(remedy, remark.sheet)) {
        if own.iter().all(|known| known.label != control.label) {
            own.push(control);
        }
    }
    if remark.remedy == Some(Remedy::SkipFaulty) {
        let faults = &reading.import_log.faults;
        let is_asked = reading.import_log.questions.iter().any(|question| question.remark == *remark);
        let outcome = if is_asked { ". Correct the file, or go on without" } else { ", and left out" };
        let text = format!("{} faulty{outcome}.", counted(faults.len(), "row is", "rows are"));
        let causes = faults.iter().take(MOST_FAULTS).map(|fault| words::sentence(&fault.remark.text));
        let more = (faults.len() > MOST_FAULTS).then(|| format!("{}, below, lists the others.", rows::NOTES));
        return Item {
            key: key(remark.remedy.as_ref()),
            text,
            examples: causes.chain(more).collect(),
            controls: own,
        };
    }
    let examples = remark.rows.iter().map(|&place| rows::example(reading, place)).collect();
    Item { key: key(remark.remedy.as_ref()), text: words::sentence(&remark.text), examples, controls: own }
}

fn asked(controls: &Controls, question: &Obstacle) -> Item {
    let item = item(controls, &question.remark);
    match &question.proposal {
        Some(proposal) => Item { text: format!("{} Proposed: {proposal}.", item.text), ..item },
        // Each code comes with its own rows.
        None if question.remark.remedy == Some(Remedy::Codes) && !question.remark.rows.is_empty() => Item {
            text: "What do these codes mean? They differ from site to site, so they are never guessed."
                .into(),
            examples: Vec::new(),
            ..item
        },
        None => item,
    }
}

/// `None` while a question has no proposal.
fn confirmation(reading: &Reading) -> Option<Action> {
    let edits = vec![Edit::set(path("accept"), true), Edit::reset(["in_review"])];
    match reading.records() {
        Ok(records) if !reading.has(Weight::Offered) => Some(Action::Go(first_result(records), edits)),
        // What the proposals bring is seen before going on.
        _ => reading
            .import_log
            .questions
            .iter()
            .all(|question| question.proposal.is_some())
            .then_some(Action::Edit(edits)),
    }
}

fn first_result(records: &Records) -> Step {
    Step::of(records).into_iter().find(|&step| step != Step::Data).unwrap_or(Step::Data)
}
