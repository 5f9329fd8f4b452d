//! The what-ifs that need no file, and among them the plan from the typed rates of mechanisms.

use super::forms::{KINDS, LINK_HINT, links};
use super::plan::plan;
use super::plan_forms::PlanForms;
use super::shared::{diagram, link_name, setting, state_name};
use super::{failure_finding, pf_interval};
use crate::model::markov::{Markov, Mechanism};
use crate::planning::inspection::Rates;
use crate::present::prelude::*;
use crate::present::screen::Tab;
use crate::present::words::capitalised;
use crate::study::inspections::{Entry, MOST_TYPED_MECHANISMS, WhatIf, WhatIfForm};

const FORMS: [(&str, WhatIfForm); 3] = [
    ("P-F interval", WhatIfForm::PfInterval),
    ("Failure finding", WhatIfForm::FailureFinding),
    ("Mechanisms", WhatIfForm::Mechanisms),
];

pub(super) fn screen(study: &Study, what_if: &WhatIf) -> Result<Screen> {
    let screen = match what_if.form {
        WhatIfForm::PfInterval => pf_interval::screen(study, &what_if.pf_interval)?,
        WhatIfForm::FailureFinding => failure_finding::screen(&what_if.hidden_failure)?,
        WhatIfForm::Mechanisms => mechanisms(study, what_if)?,
    };
    let tab = |(label, form): (&str, WhatIfForm)| Tab {
        label: label.into(),
        edits: vec![Edit::set(path("form"), form)],
        is_current: form == what_if.form,
    };
    Ok(Screen { views: FORMS.map(tab).into(), ..screen })
}

fn mechanisms(study: &Study, what_if: &WhatIf) -> Result<Screen> {
    let unit = TimeUnit(Some(what_if.time_unit()?));
    let (basis, usual_life) = what_if.basis()?;
    let request = what_if.plan.request(basis, what_if.current_period, usual_life)?;
    let Rates { model, values, .. } = &study.answer(&request.basis)?.rates;
    let mechanisms = model.mechanisms().iter().enumerate();
    let forms = mechanisms.map(|(place, mechanism)| mechanism_form(what_if, place, mechanism, unit));
    let mut screen = plan(study, &request, unit)?;
    PlanForms { path: path("plan"), choices: &what_if.plan, request: &request, usual_life, unit }
        .add_to(&mut screen);
    screen.panel.splice(1..1, forms.chain([part_form(what_if, model, unit)]));
    screen.cautions.push(if what_if.mechanisms.values().all(|typed| typed.values.is_empty()) {
        "These rates are a made-up example: type your own.".into()
    } else {
        "Typed rates are taken as exact, so these figures have no interval.".into()
    });
    screen.add(diagram(model, values, unit));
    Ok(screen)
}

fn path(key: &str) -> Path {
    setting("what_if").join(key)
}

fn part_form(what_if: &WhatIf, model: &Markov, unit: TimeUnit) -> Form {
    let counts = (1..=MOST_TYPED_MECHANISMS).map(|count| (count.to_string(), count));
    let entries = [("Mean times", Entry::MeanTimes), ("Rates", Entry::Rates)].map(|(label, entry)| {
        (label, vec![Edit::set(setting("what_if"), what_if.with_entry(entry))], entry == what_if.entry)
    });
    let mut controls = vec![
        Control::select("Mechanisms", path("mechanism_count"), &model.mechanisms().len(), counts),
        Control::choose("Typed as", entries),
        Control::text("Unit of time", path("time_unit"), what_if.time_unit.as_deref(), "hours"),
        Control::number(
            unit.label("Today's period"),
            path("current_period"),
            what_if.current_period,
            "not inspected",
        ),
    ];
    if model.mechanisms().len() > 1 {
        let options = links(model).map(|link| (capitalised(&link_name(model, link)), link));
        controls.push(Control::select("Link", path("link"), &model.link(), options).hint(LINK_HINT));
    }
    controls.extend(model.link().map(|_| {
        Control::number("Factor of the link", path("link_factor"), Some(what_if.link_factor()), "")
            .hint("How many times as fast")
    }));
    Form::new("The part", controls)
}

fn mechanism_form(what_if: &WhatIf, place: usize, mechanism: &Mechanism, unit: TimeUnit) -> Form {
    let key = WhatIf::key(place);
    let path = path("mechanisms").join(&key);
    let name = Control::text("Name", path.join("name"), Some(&mechanism.name), "");
    let kind = Control::select("Kind", path.join("kind"), &mechanism.kind, KINDS);
    let values = mechanism.kind.transitions().map(|transition| {
        let step = format!("from {} to {}", state_name(transition.from), state_name(transition.to));
        let label = match what_if.entry {
            Entry::MeanTimes => unit.label(&format!("Mean time {step}")),
            Entry::Rates => format!("Rate {step} ({})", unit.per()),
        };
        Control::number(
            label,
            path.join("values").join(&transition.code()),
            Some(what_if.value(place, transition)),
            "",
        )
    });
    Form::new(format!("Mechanism {key}"), [name, kind].into_iter().chain(values))
}
