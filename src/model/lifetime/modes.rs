//! The ways of failing that a column names.

use std::collections::BTreeMap;

use super::Level;
use super::column::attribute;
use crate::error::{Result, refusal, require};
use crate::records::{AttributeValues, Lifetimes};

/// Past this many, the rarest modes are taken together.
const MOST_MODES: usize = 8;
const OTHERS: &str = "(others)";

/// The modes in the order of their names, and the position among them of each observation's mode.
pub fn read_modes(lifetimes: &Lifetimes, header: &str) -> Result<(Vec<Level>, Vec<Option<u8>>)> {
    let names = match lifetimes.labels().modes.as_ref().filter(|modes| modes.header == header) {
        Some(modes) => &modes.values,
        None => {
            match (attribute(lifetimes, header).map(|column| &column.values), &lifetimes.labels().modes) {
                (Ok(AttributeValues::Text(names)), _) => names,
                (_, Some(modes)) => {
                    return Err(refusal!("the modes are in \"{}\", not \"{header}\"", modes.header));
                }
                (_, None) => return Err(refusal!("the table has no column \"{header}\" of failure modes")),
            }
        }
    };
    let rows = lifetimes.observations().iter().zip(names);
    let named = || rows.clone().map(|(row, name)| (row, name.as_deref().filter(|_| row.has_failed())));
    let mut counts: BTreeMap<&str, u64> = BTreeMap::new();
    for (row, name) in named() {
        if let Some(name) = name {
            *counts.entry(name).or_default() += u64::from(row.count);
        }
    }
    require!(!counts.is_empty(), "no failure has a mode in \"{header}\"");
    let mut kept: Vec<&str> = counts.keys().copied().collect();
    if kept.len() > MOST_MODES {
        kept.sort_by_key(|name| std::cmp::Reverse(counts[name]));
        kept.truncate(MOST_MODES - 1);
        kept.sort_unstable();
    }
    let others = (kept.len() < counts.len()).then_some(OTHERS);
    let mut modes: Vec<Level> = kept.iter().copied().chain(others).map(Level::named).collect();
    let positions = named().map(|(row, name)| {
        let position = kept.binary_search(&name?).unwrap_or(kept.len());
        modes[position].add(row);
        Some(position as u8)
    });
    let positions = positions.collect();
    Ok((modes, positions))
}
