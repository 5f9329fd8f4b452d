//! The controls that give columns their roles.

use super::controls::{Controls, path, toggle, undo};
use super::wording;
use crate::import::layout::Layout;
use crate::import::{Code, Role};
use crate::present::prelude::*;

impl Controls<'_> {
    /// A role that one column alone can have is taken from the column of this table that was given it before.
    fn giving(&self, layout: &Layout, name: &str, role: Role) -> Vec<Edit> {
        let is_rival = |(name, other): &(&String, &Role)| {
            **other == role && role.is_single() && layout.named(name).is_some()
        };
        let rivals = self
            .options
            .columns
            .iter()
            .filter(is_rival)
            .map(|(name, _)| Edit::reset(path("columns").join(name)));
        let of_scale = super::grades::OF_SCALE.into_iter().filter(|_| role == Role::Grade);
        rivals
            .chain(of_scale.map(|option| Edit::reset(path(option))))
            .chain([Edit::set(path("columns").join(name), role)])
            .collect()
    }

    /// For each column, a list of roles.
    pub fn roles(&self, layout: &Layout) -> Vec<Control> {
        let control = |column: &crate::import::layout::Column| {
            let choice = |&role: &Role| {
                (
                    wording::role(role, layout.kind),
                    self.giving(layout, &column.name, role),
                    role == column.role,
                )
            };
            Control::choose(&column.name, layout.roles().iter().map(choice))
        };
        layout.columns.iter().map(control).collect()
    }

    /// For one role, a list of columns.
    pub fn picker(&self, layout: &Layout, role: Role) -> Control {
        let current = layout.column(role);
        let freeing = current.map(|column| self.giving(layout, layout.name(column), Role::Ignore));
        let columns = layout.columns.iter().enumerate();
        let choices = columns.map(|(position, column)| {
            (column.name.as_str(), self.giving(layout, &column.name, role), Some(position) == current)
        });
        let none = ("None", freeing.unwrap_or_default(), current.is_none());
        Control::choose(
            format!("Column: {}", wording::role(role, layout.kind).to_lowercase()),
            [none].into_iter().chain(choices),
        )
    }

    pub fn pickers(&self, layout: &Layout) -> Vec<Control> {
        // These are offered column by column, and here only once they are in use.
        let is_rare = |role: Role| {
            matches!(
                role,
                Role::Spell
                    | Role::Upper
                    | Role::RunningAge
                    | Role::Inspected
                    | Role::FailedCount
                    | Role::RunningCount
            )
        };
        layout
            .roles()
            .iter()
            .filter(|&&role| role.is_single() && (!is_rare(role) || layout.column(role).is_some()))
            .map(|&role| self.picker(layout, role))
            .collect()
    }

    pub fn single_unit(&self) -> Control {
        toggle("The log is about one unit", "single_unit", self.options.single_unit)
    }

    pub fn all_failures(&self) -> Control {
        let is_on = self.reading.layout().implied_code == Some(Code::Cm);
        let flip =
            Edit::set(path("codes").join(""), (!self.options.codes.contains_key("")).then_some(Code::Cm));
        Control::toggle("Every row is a failure", is_on, vec![flip])
    }

    pub fn undo_columns(&self) -> Option<Control> {
        (!self.options.columns.is_empty()).then(|| undo("Undo my choice of columns", [path("columns")]))
    }
}
