//! One model's fits to each unit, side by side.

use super::prelude::*;
use crate::inference::Fit;
use crate::records::EventLog;
use crate::study::pooling::{FitEachUnit, Pooling, PoolingVerdict, WhyLeftOut};
use crate::study::{FitRequest, ModelFamily};

/// `None` while the fits are pending, for a large fleet, and where fewer than two units can be fitted alone.
pub fn table<M: ModelFamily<Records = EventLog>>(study: &Study, request: &FitRequest<M>) -> Option<Table> {
    study.if_ready(&FitEachUnit(request.clone())).map(|pooling| side_by_side(&pooling))
}

fn side_by_side(pooling: &Pooling) -> Table {
    let free = pooling.common.parameters.iter().filter(|(_, estimate)| !estimate.fixed);
    let names: Vec<&str> = free.map(|(name, _)| name).collect();
    let columns = ["Unit", "Failures"].into_iter().chain(names.iter().copied()).chain(["Log-likelihood"]);
    let mut table = Table::new("Fits unit by unit", columns);
    let mut push = |unit: &str, failures: usize, fit: &Fit| {
        let estimate = |name: &&str| {
            let known =
                fit.parameters.get(name).filter(|it| it.identified && fit.converged && !fit.runs_off(name));
            Cell::from(known.map(|it| it.estimate))
        };
        let height = Cell::shown(fit.log_likelihood, |height| words::decimals(height, 3));
        table.push(cells![unit, failures].into_iter().chain(names.iter().map(estimate)).chain([height]));
    };
    for unit in &pooling.units {
        push(&unit.name, unit.failures, &unit.fit);
    }
    push("These units together", pooling.units.iter().map(|unit| unit.failures).sum(), &pooling.common);
    let left_out = [(WhyLeftOut::TooFewEvents, "too few events"), (WhyLeftOut::NoFit, "want of a fit")];
    let left_out = left_out.into_iter().filter_map(|(reason, words)| {
        let units: Vec<&String> =
            pooling.left_out.iter().filter(|unit| unit.1 == reason).map(|unit| &unit.0).collect();
        (!units.is_empty()).then(|| format!(" Left out for {words}: {}.", words::list(units)))
    });
    table.caption(format!(
        "{} An empty cell is a value that the unit's records do not settle.{}",
        verdict(pooling),
        left_out.collect::<String>()
    ))
}

fn verdict(Pooling { verdict, statistic, degrees, units, .. }: &Pooling) -> String {
    let scores_pm = units.iter().any(|unit| unit.fit.observations > unit.failures);
    let events = if scores_pm { "maintenances" } else { "failures" };
    let test = |p_value| {
        let degrees = words::count(*degrees, "degree");
        format!(
            "likelihood-ratio statistic {} on {degrees} of freedom, {}",
            number(*statistic),
            p_clause(p_value)
        )
    };
    match *verdict {
        PoolingVerdict::Differ(p_value) => {
            format!(
                "The units differ by more than chance allows, so one common fit hides something ({}).",
                test(p_value)
            )
        }
        PoolingVerdict::NoneShown(p_value) => {
            format!(
                "The units differ no more than chance allows, so one common fit will do ({}).",
                test(p_value)
            )
        }
        PoolingVerdict::CannotTell { events_needed } => format!(
            "The records cannot tell whether one common fit will do: the test needs about {events_needed} {events} \
            on each unit. With fewer, like units give very unlike estimates."
        ),
    }
}
