//! The figures of each unit and each component.

use super::wording::{Units, availability};
use crate::diagnostics::indicators::{Figures, Indicators};
use crate::present::prelude::*;
use crate::present::unit_choice;
use crate::records::EventLog;
use crate::records::calendar::iso_date;

/// The columns that these records can fill.
struct Columns<'a> {
    fleet: &'a Figures,
    units: Units<'a>,
}

impl<'a> Columns<'a> {
    /// The unit of the column of MTBF, and how many make one of the records'.
    fn of_mtbf(&self) -> (TimeUnit<'a>, f64) {
        self.units.suiting(self.fleet.mtbf.unwrap_or(0.0))
    }

    fn headers(&self) -> Vec<String> {
        let (repairs, _) = self.units.of_repairs();
        let mut headers = vec!["Failures".into(), self.of_mtbf().0.label("MTBF"), "95% interval".into()];
        headers.extend(
            self.fleet.downtime.iter().flat_map(|_| [repairs.label("MTTR"), repairs.label("Downtime")]),
        );
        headers.extend(self.fleet.availability.map(|_| "Availability".into()));
        headers.extend(self.fleet.cost.map(|_| "Cost".into()));
        headers
    }

    fn cells(&self, figures: &Figures) -> Vec<Cell> {
        let shown = |figure: Option<f64>| Cell::from(figure.map(|figure| Cell::shown(figure, number)));
        let (_, factor) = self.units.of_repairs();
        let [mtbf, lower, upper] = [figures.mtbf, figures.mtbf_lower, figures.mtbf_upper]
            .map(|time| time.map(|time| time * self.of_mtbf().1));
        let interval = lower.map(|lower| match upper {
            Some(upper) => words::between(lower, upper, number),
            None => format!("above {}", number(lower)),
        });
        let mut row: Vec<Cell> = cells![figures.failures, shown(mtbf), interval].into();
        let repairs = [figures.mttr, figures.downtime].map(|time| time.map(|time| time * factor));
        row.extend(self.fleet.downtime.iter().flat_map(|_| repairs.map(shown)));
        row.extend(
            self.fleet
                .availability
                .map(|_| figures.availability.map(|share| Cell::shown(share, availability)).into()),
        );
        row.extend(self.fleet.cost.map(|_| shown(figures.cost)));
        row
    }
}

pub fn units(indicators: &Indicators, log: Option<&EventLog>, units: Units) -> Table {
    let columns = Columns { fleet: &indicators.fleet, units };
    let dated = log.and_then(|log| Some((log, log.window()?)));
    let watch = if dated.is_some() {
        vec!["Watched from".into(), "Until".into()]
    } else {
        vec![units.time.label("Watched")]
    };
    let mut table = Table::new("By unit", ["Unit".into()].into_iter().chain(columns.headers()).chain(watch));
    let mut ranked: Vec<_> = indicators.units.iter().enumerate().collect();
    ranked.sort_by_key(|(_, entry)| std::cmp::Reverse(entry.1.failures));
    for (position, (name, figures)) in ranked {
        let watch = match dated {
            Some((log, window)) => {
                /// An end at midnight closes the day before, and rounding may put a start just short of its own.
                const MOMENT: f64 = 1e-6;
                let unit = &log.units()[position];
                let [from, until] = [unit.start(), unit.end()].map(|time| window.day(position, time));
                let until = if until + MOMENT >= window.last_day { window.last_day } else { until - MOMENT };
                vec![iso_date(from + MOMENT).into(), iso_date(until.max(from + MOMENT)).into()]
            }
            None => vec![Cell::shown(figures.watched, number)],
        };
        table.push([name.into()].into_iter().chain(columns.cells(figures)).chain(watch)).action =
            log.and_then(|_| unit_choice::link(name));
    }
    table.caption("The most failures first. Units whose intervals overlap widely may differ by chance alone.")
}

pub fn components(indicators: &Indicators, units: Units) -> Option<Table> {
    if indicators.components.0.len() + usize::from(indicators.no_component.is_some()) < 2 {
        return None;
    }
    let columns = Columns { fleet: &indicators.fleet, units };
    let mut table = Table::new(
        "By component",
        ["Component".into()].into_iter().chain(columns.headers()).chain(["Pattern".into()]),
    );
    for (name, component) in indicators.components.iter() {
        let patterns =
            [(component.acute == Some(true)).then_some("acute"), component.chronic.then_some("chronic")];
        let pattern = words::capitalised(&words::list(patterns.into_iter().flatten()));
        let row = table
            .push([name.into()].into_iter().chain(columns.cells(&component.figures)).chain([pattern.into()]));
        row.action = Some(Action::Edit(vec![Edit::set(["import", "component"], name)]));
    }
    if let Some(unnamed) = &indicators.no_component {
        table
            .push(["(none named)".into()].into_iter().chain(columns.cells(unnamed)).chain([Cell::default()]));
    }
    Some(table.caption("Each MTBF is for one unit. Chronic means more failures than the average component, and acute longer repairs. Choosing a component narrows every step to it."))
}
