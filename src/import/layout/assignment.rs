//! The roles given so far to a table's columns, and the ways to give more.

use super::profile::ColumnProfile;
use super::table::Layout;
use crate::import::cell::hint::{self, Hint};
use crate::import::cell::number;
use crate::import::import_log::{ImportLog, Obstacle, Remedy, listed};
use crate::import::options::{Options, Role};

pub struct RoleAssignment<'a> {
    pub profiles: &'a [ColumnProfile<'a>],
    pub roles: Vec<Option<Role>>,
    /// The columns whose role the user set.
    pub chosen: Vec<usize>,
}

impl<'a> RoleAssignment<'a> {
    /// With the roles that the user chose.
    pub fn new(
        layout: &Layout,
        profiles: &'a [ColumnProfile<'a>],
        options: &Options,
        import_log: &mut ImportLog,
    ) -> Self {
        let mut assignment = Self { profiles, roles: vec![None; profiles.len()], chosen: Vec::new() };
        for (name, &role) in &options.columns {
            match (layout.named(name), assignment.column(role)) {
                (Some(_), Some(other)) if role.is_single() => {
                    let text = format!(
                        "{} cannot both be the {} column",
                        listed([layout.name(other), name]),
                        role.name()
                    );
                    import_log.ask(Obstacle::question(text, Remedy::Column(role)));
                }
                (Some(column), _) => {
                    assignment.give(column, role);
                    assignment.chosen.push(column);
                }
                (None, _) => {}
            }
        }
        assignment
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&other| other == Some(role))
    }

    pub fn columns(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(move |&column| self.roles[column] == Some(role))
    }

    pub fn profile(&self, role: Role) -> Option<&'a ColumnProfile<'a>> {
        self.column(role).map(|column| &self.profiles[column])
    }

    pub fn is_chosen(&self, role: Role) -> bool {
        self.chosen.iter().any(|&column| self.roles[column] == Some(role))
    }

    /// The columns with no role yet.
    pub fn free(&self) -> impl Iterator<Item = (usize, &'a ColumnProfile<'a>)> + Clone {
        self.profiles.iter().enumerate().filter(|&(column, _)| self.roles[column].is_none())
    }

    pub fn give(&mut self, column: usize, role: Role) {
        self.roles[column] = Some(role);
    }

    /// Moves the role to this column, unless the user chose either.
    pub fn place(&mut self, column: usize, role: Role) {
        if !self.is_chosen(role) && !self.chosen.contains(&column) {
            self.column(role).inspect(|&other| self.release(other));
            self.give(column, role);
        }
    }

    pub fn release(&mut self, column: usize) {
        self.roles[column] = None;
    }

    /// Frees the columns that have any other role.
    pub fn keep_only(&mut self, roles: &[Role]) {
        self.roles.iter_mut().for_each(|role| *role = role.filter(|role| roles.contains(role)));
    }

    /// Gives each column its role, and the free ones that of `usual`.
    pub fn write_to(&self, layout: &mut Layout, usual: impl Fn(&ColumnProfile) -> Role) {
        for ((column, role), profile) in layout.columns.iter_mut().zip(&self.roles).zip(self.profiles) {
            column.role =
                role.unwrap_or_else(|| if profile.is_filled() { usual(profile) } else { Role::Ignore });
        }
    }

    /// Gives the role, if no column has it, to the best named of those that suit it.
    pub fn find(&mut self, role: Role, suits: impl Fn(&ColumnProfile) -> bool) {
        self.find_best(role, &|_, profile| suits(profile).then(|| profile.rank()));
    }

    pub fn find_hinted(&mut self, role: Role, hint: Hint, suits: impl Fn(&ColumnProfile) -> bool) {
        self.find_hinted_where(role, hint, |_, profile| suits(profile));
    }

    pub fn find_hinted_where(
        &mut self,
        role: Role,
        hint: Hint,
        suits: impl Fn(usize, &ColumnProfile) -> bool,
    ) {
        self.find_best(role, &|column, profile| {
            hint::rank(profile.header, hint).filter(|_| suits(column, profile))
        });
    }

    fn find_best(&mut self, role: Role, rank: &dyn Fn(usize, &ColumnProfile) -> Option<usize>) {
        if self.column(role).is_none() {
            let ranked = self
                .free()
                .filter_map(|(column, profile)| Some((profile.filled == 0, rank(column, profile)?, column)));
            ranked.min().inspect(|&(.., column)| self.give(column, role));
        }
    }

    pub fn find_unit(&mut self) {
        self.find(Role::Unit, |profile| profile.suggests(Role::Unit) && !profile.is_unit_of_measure());
    }

    pub fn find_in_service(&mut self) {
        // A year, a spreadsheet's serial date, or a date such as 20200304.
        let is_day_number = |cell: &str| number::integer(cell).is_some_and(|day| day > 1000);
        self.find(Role::InService, |profile| {
            profile.suggests(Role::InService) && (profile.holds_dates || profile.mostly(is_day_number))
        });
    }
}
