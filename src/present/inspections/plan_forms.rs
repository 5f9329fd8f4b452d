//! The controls of a plan, the same with a file and without.

use crate::present::prelude::*;
use crate::study::inspections::{MOST_PINNED, Plan, PlanChoices};

pub struct PlanForms<'a> {
    /// Leads to `choices`.
    pub path: Path,
    pub choices: &'a PlanChoices,
    pub request: &'a Plan,
    /// Sets the ends of the sliders, which must not move with the values.
    pub usual_life: f64,
    pub unit: TimeUnit<'a>,
}

impl PlanForms<'_> {
    pub fn add_to(&self, screen: &mut Screen) {
        screen.panel.push(Form::new("What if", self.sliders().into_iter().chain(self.pins())));
        screen.panel.push(cost_form(&self.path, self.choices));
    }

    fn sliders(&self) -> Vec<Control> {
        let Self { request, usual_life, unit, .. } = *self;
        let slider =
            |label: &str, key, value, track| Control::slider(label, self.path.join(key), value, track);
        let periods = Track::log(usual_life / 200.0, usual_life);
        let lives = Track::log(usual_life / 10.0, usual_life * 5.0);
        let mut sliders = vec![
            slider(&unit.label("Inspection period"), "period", request.period, periods).trial(),
            slider(&unit.label("Service life"), "service_life", request.service_life, lives),
        ];
        sliders.extend(request.required_reliability.map(|required| {
            slider(
                "Reliability required",
                "required_reliability",
                required,
                Track::linear(0.5, 0.999).percent(),
            )
        }));
        let misses = Track::linear(0.0, 1.0).percent();
        sliders.push(
            slider("Chance of a miss", "miss_probability", request.miss_probability, misses)
                .hint("That an inspection passes an out-of-tolerance part"),
        );
        sliders
    }

    fn pins(&self) -> Vec<Control> {
        let (pinned, period) = (&self.choices.pinned, self.request.period);
        let button = |label: String, periods: Vec<f64>| {
            Control::button(label, Action::Edit(vec![Edit::set(self.path.join("pinned"), periods)]))
        };
        let without =
            |period: f64| pinned.iter().copied().filter(|other| *other != period).collect::<Vec<_>>();
        // With every place taken, the oldest pin gives way.
        let mut with_this = [without(period), vec![period]].concat();
        with_this.drain(..with_this.len().saturating_sub(MOST_PINNED));
        let mut buttons = vec![button("Pin for comparison".into(), with_this)];
        for &period in pinned {
            let label = format!("Unpin {}", self.unit.of(period));
            if buttons.iter().all(|known| known.label != label) {
                buttons.push(button(label, without(period)));
            }
        }
        buttons
    }
}

/// `path` leads to `choices`.
pub fn cost_form(path: &Path, choices: &PlanChoices) -> Form {
    let used = choices.costs();
    let boxes = [
        ("Cost of a failure", "cost_failure", choices.cost_failure, used.failure),
        ("Cost of replacing a rejected part", "cost_replacement", choices.cost_replacement, used.replacement),
        ("Cost of an inspection", "cost_inspection", choices.cost_inspection, used.inspection),
    ];
    let boxes =
        boxes.map(|(label, key, typed, used)| Control::number(label, path.join(key), typed, &number(used)));
    let examples =
        if choices.has_example_costs() { " An empty box holds an example: type your own." } else { "" };
    Form::new("Costs", boxes).caption(format!("In any one currency.{examples}"))
}
