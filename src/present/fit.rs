//! What every fit shows, whatever the model: its estimates, its cautions, and the controls that constrain it.

use super::control::{Action, Control, Form};
use super::table::{Cell, Table, cells};
use super::words::{decimals, digits};
use crate::inference::{Estimate, Fit, IntervalMethod};
use crate::model::{Constraints, Parameter};
use crate::study::{Edit, Path};

pub const TOO_SLOW_TO_COMPARE: &str = "This model is slow to fit, so it is not fitted again unit by unit, or under other effects of maintenance.";

pub const METHOD: &str = "Parameters are estimated by maximum likelihood, with exact derivatives, from several \
    starting points. Standard errors come from the observed information. A profile interval holds the values \
    that the records do not reject at the 5% level; a Wald interval is the estimate plus or minus 1.96 standard \
    errors, on the log scale for a positive parameter; a bootstrap interval holds the middle 95% of the \
    estimates from records simulated under the fit.";

pub fn method_name(method: IntervalMethod) -> &'static str {
    match method {
        IntervalMethod::Wald => "Wald",
        IntervalMethod::Profile => "profile",
        IntervalMethod::Bootstrap => "bootstrap",
    }
}

/// "0.3 to 0.6", with each limit shown by `show`; `None` where there is no interval.
pub fn limits(estimate: &Estimate, show: impl Fn(f64) -> String) -> Option<String> {
    super::interval::limits(
        estimate.lower.unwrap_or(f64::NEG_INFINITY),
        estimate.upper.unwrap_or(f64::INFINITY),
        show,
    )
}

/// " (95% interval 30% to 60%)", to follow an estimate in a sentence; empty where there is no interval.
pub fn bracket(estimate: &Estimate, show: impl Fn(f64) -> String) -> String {
    limits(estimate, show).map(|limits| format!(" (95% interval {limits})")).unwrap_or_default()
}

pub fn parameter_table(fit: &Fit) -> Table {
    parameter_table_with(fit, |_| None)
}

/// `instead` may give another row for the parameter of a name.
pub fn parameter_table_with(fit: &Fit, instead: impl Fn(&str) -> Option<[Cell; 7]>) -> Table {
    let columns = ["Parameter", "Meaning", "Estimate", "Standard error", "95% from", "95% to", "Interval"];
    let mut table = Table::new("Parameters", columns);
    for (parameter, (name, estimate)) in fit.definitions().iter().zip(fit.parameters.iter()) {
        let status = [
            (estimate.fixed, "held"),
            (!estimate.identified, "not identified"),
            (estimate.at_bound, "on its bound"),
        ];
        let status = status.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| words);
        let note: Vec<&str> = estimate.interval.map(method_name).into_iter().chain(status).collect();
        let value = estimate.identified.then_some(estimate.estimate);
        let row: [Cell; 7] = cells![
            name,
            &parameter.meaning,
            value,
            estimate.se,
            estimate.lower,
            estimate.upper,
            note.join("; ")
        ];
        table.push(instead(name).unwrap_or(row));
    }
    let stability = match fit.starts {
        0 | 1 => String::new(),
        starts => format!(" {} of {starts} starting points led to this peak.", fit.starts_agreeing),
    };
    table.caption(format!(
        "Log-likelihood {}, AIC {}, BIC {}.{stability}",
        decimals(fit.log_likelihood, 3),
        decimals(fit.aic, 2),
        decimals(fit.bic, 2)
    ))
}

/// `path` leads to an `Option<IntervalMethod>`; `None` leaves the choice to the size of the records.
pub fn interval_control(path: impl Into<Path>, current: Option<IntervalMethod>) -> Control {
    let choices = [
        ("Automatic", None),
        ("Profile", Some(IntervalMethod::Profile)),
        ("Wald", Some(IntervalMethod::Wald)),
        ("Bootstrap", Some(IntervalMethod::Bootstrap)),
    ];
    Control::select("Intervals", path, &current, choices)
}

/// The end of a model builder. `step` is the key of its settings, and `usual` says what an empty name stands for.
pub fn naming_controls(
    step: &str,
    model: &impl ToString,
    interval: Option<IntervalMethod>,
    is_chosen: bool,
    usual: &str,
) -> Vec<Control> {
    let name = Control::text("Model name", [step, "model"], Some(&model.to_string()), usual);
    let back =
        Control::button("Back to the best model", Action::Edit(super::ranking::pick_afresh(step, None)));
    [interval_control([step, "interval"], interval), name]
        .into_iter()
        .chain(is_chosen.then_some(back))
        .collect()
}

/// Boxes that hold or bound each parameter. `path` leads to the [`Constraints`].
pub fn constraints_form(path: impl Into<Path>, parameters: &[Parameter], constraints: &Constraints) -> Form {
    let path = path.into();
    let mut form = Form::new("Hold or bound parameters", []).folded();
    for Parameter { name, meaning, bounds, .. } in parameters {
        let boxes = [
            ("hold at", "fix", &constraints.fix, "estimated".to_owned(), meaning.as_str()),
            ("at least", "lower", &constraints.lower, digits(bounds.0, 4), ""),
            ("at most", "upper", &constraints.upper, digits(bounds.1, 4), ""),
        ];
        for (label, key, values, placeholder, hint) in boxes {
            let value = values.get(name).copied();
            form.controls.push(
                Control::number(format!("{name}: {label}"), path.join(key).join(name), value, &placeholder)
                    .hint(hint),
            );
        }
    }
    if *constraints != Constraints::default() {
        form.controls.push(Control::button("Free them all", Action::Edit(vec![Edit::reset(path)])));
    }
    form
}
