//! What a sheet seems to hold, before any is chosen to be read.

use super::profile::ColumnProfile;
use super::{header, kind, tags};
use crate::import::cell::heading::Topic;
use crate::import::cell::{self, vocabulary};
use crate::import::grid::Grid;
use crate::import::options::Role;

#[derive(Clone, Copy, Default)]
pub struct Looks {
    /// It has units, and dates or events.
    pub is_log: bool,
    /// It describes each unit once.
    pub is_register: bool,
    pub has_codes: bool,
    pub has_in_service: bool,
}

pub fn looks(grid: &Grid, label: &str) -> Looks {
    let profiles = ColumnProfile::all(grid, header::find(grid, None));
    let has = |test: &dyn Fn(&ColumnProfile) -> bool| {
        profiles.iter().any(|profile| profile.filled > 0 && test(profile))
    };
    let unit =
        profiles.iter().filter(|profile| profile.suggests(Role::Unit)).min_by_key(|profile| profile.rank());
    let has_codes = has(&|profile| profile.topic() == Some(Topic::Event) || profile.holds_events());
    let has_in_service = has(&|profile| profile.suggests(Role::InService));
    let is_event_date = |profile: &ColumnProfile| profile.is_date() && !profile.is_of_service();
    let has_time = has(&|profile| is_event_date(profile) || profile.suggests(Role::Time));
    let has_fates = has(&|profile| kind::is_status(profile) && profile.mostly(vocabulary::is_fate));
    let names_units_once = unit.map_or(has(&|profile| profile.is_key()), ColumnProfile::is_key);
    let is_called_register = vocabulary::mentions_register(label) && !vocabulary::mentions_failure(label);
    let tells_of_failures = has_fates || has(&|profile| vocabulary::mentions_failure(profile.header));
    let is_register = !has_codes
        && (!has_time && (unit.is_some() || has_in_service || names_units_once)
            || names_units_once && (is_called_register || has_in_service) && !tells_of_failures);
    let has_histories = unit.is_some_and(ColumnProfile::has_repeats) && !has(&kind::is_mechanism);
    let is_log =
        !is_register && unit.is_some() && has_time && (has_codes || has_histories || has(&is_event_date));
    Looks { is_log, is_register, has_codes, has_in_service }
}

/// How much a sheet looks like a table of records: known headers count first, then values.
pub fn promise(grid: &Grid) -> (usize, bool) {
    let header = header::find(grid, None);
    let mut rows = grid.rows_from(header.map_or(0, |header| header as usize + 1)).take(header::REACH);
    let has_values = rows.any(|row| row.filled().any(|cell| cell::is_value(cell) || tags::is_tagged(cell)));
    // Unit, time and event make a table; further known columns do not make it the right one.
    (
        header.filter(|_| has_values).map_or(0, |header| header::known_roles(grid.row(header)).min(3)),
        has_values,
    )
}
