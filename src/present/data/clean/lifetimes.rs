//! The clean table of lifetimes, with only the columns that its records need.

use super::{attribute_cells, exact};
use crate::import::{self, PART_NAME, Role};
use crate::present::table::Cell;
use crate::records::{Lifetimes, Observation};

fn roles(lifetimes: &Lifetimes) -> Vec<Role> {
    let any = |test: fn(&Observation) -> bool| lifetimes.observations().iter().any(test);
    let ages =
        if any(Observation::is_interval) { [Role::Lower, Role::Upper] } else { [Role::Time, Role::Status] };
    let others = [
        (Role::Count, any(|row| row.count != 1)),
        (Role::Entry, any(|row| row.entry > 0.0)),
        (Role::Mode, lifetimes.labels().modes.is_some()),
        (Role::Unit, lifetimes.labels().parts.is_some()),
    ];
    ages.into_iter().chain(others.into_iter().filter(|column| column.1).map(|column| column.0)).collect()
}

pub fn columns(lifetimes: &Lifetimes) -> Vec<String> {
    let header = |role| match (role, &lifetimes.labels().modes) {
        (Role::Mode, Some(modes)) => import::mode_header(&modes.header),
        (Role::Unit, _) => PART_NAME.into(),
        _ => Role::name(role).into(),
    };
    let attributes = lifetimes.attributes().iter().map(|attribute| attribute.name.clone());
    roles(lifetimes).into_iter().map(header).chain(attributes).collect()
}

pub fn rows(lifetimes: &Lifetimes) -> impl Iterator<Item = Vec<Cell>> {
    let (roles, labels) = (roles(lifetimes), lifetimes.labels());
    lifetimes.observations().iter().enumerate().map(move |(position, row)| {
        let cell = |role: &Role| match role {
            Role::Time | Role::Lower => exact(row.lower),
            Role::Status => exact(row.has_failed()),
            Role::Upper => row.upper.map(exact).into(),
            Role::Count => exact(row.count),
            Role::Entry => exact(row.entry),
            Role::Mode => labels.modes.as_ref().and_then(|modes| modes.values[position].as_ref()).into(),
            _ => labels.parts.as_ref().map(|parts| &parts[position]).into(),
        };
        roles.iter().map(cell).chain(attribute_cells(&labels.attributes, position)).collect()
    })
}
