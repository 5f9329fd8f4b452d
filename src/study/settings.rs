//! Everything a user has chosen, and the edits that change it.
//!
//! These field names are stored in saved studies and links: add to them, but never rename one or change its default.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{events, inspections, lab, lifetimes, risks};
use crate::error::{Result, refusal};
use crate::import;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// Of every Monte Carlo figure.
    pub seed: u64,
    pub import: import::Options,
    /// The first row that the Data step shows, counted from 0.
    pub preview_from: usize,
    pub events: events::Choices,
    pub risks: risks::Choices,
    pub inspections: inspections::Choices,
    pub lifetimes: lifetimes::Choices,
    pub lab: lab::Choices,
}

/// The keys that lead to one setting, as serde names them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Path(Vec<String>);

impl<const N: usize> From<[&str; N]> for Path {
    fn from(keys: [&str; N]) -> Self {
        Self(keys.map(String::from).into())
    }
}

impl Path {
    pub fn join(&self, key: &str) -> Self {
        Self(self.0.iter().cloned().chain([key.into()]).collect())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    path: Path,
    json: String,
}

impl Edit {
    /// Setting `None` restores the default, or removes an entry from a map.
    pub fn set(path: impl Into<Path>, value: impl Serialize) -> Self {
        Self { path: path.into(), json: serde_json::to_string(&value).unwrap_or_default() }
    }

    pub fn reset(path: impl Into<Path>) -> Self {
        Self::set(path, ())
    }

    fn apply(&self, tree: &mut Value) -> Option<()> {
        let (last, parents) = self.path.0.split_last()?;
        let mut node = tree;
        for key in parents {
            node = node.as_object_mut()?.entry(key).or_insert(Value::Null);
            if node.is_null() {
                *node = Value::Object(Default::default());
            }
        }
        match serde_json::from_str(&self.json).ok()? {
            Value::Null => node.as_object_mut()?.remove(last),
            // A number box cannot know that its setting is an integer; a whole number suits both kinds.
            Value::Number(number) => {
                let whole = number.as_f64().filter(|value| value.fract() == 0.0 && value.abs() < 9e15);
                node.as_object_mut()?
                    .insert(last.clone(), whole.map_or(number.into(), |value| (value as i64).into()))
            }
            value => node.as_object_mut()?.insert(last.clone(), value),
        };
        Some(())
    }
}

impl Settings {
    pub fn from_json(json: &str) -> Result<Self> {
        serde_json::from_str(json)
            .map_err(|error| refusal!("these settings are damaged, or from a newer Wearline ({error})"))
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Only what differs from the defaults.
    fn changes(&self) -> Value {
        let [mut own, usual] =
            [self, &Self::default()].map(|settings| serde_json::to_value(settings).unwrap_or_default());
        drop_usual(&mut own, &usual);
        own
    }

    /// The seed and the settings under `path`, as JSON for a link.
    pub fn excerpt(&self, path: &Path) -> String {
        let changes = self.changes();
        let mut excerpt =
            path.0.iter().fold(&changes, |node, key| &node[key]).as_object().cloned().unwrap_or_default();
        excerpt.extend(changes.get("seed").map(|seed| ("seed".into(), seed.clone())));
        Value::Object(excerpt).to_string()
    }

    /// Takes an excerpt back in. Whatever it holds, it can change nothing but the seed and what is under `path`.
    pub fn with_excerpt(&self, path: &Path, json: &str) -> Result<Self> {
        let mut excerpt: serde_json::Map<String, Value> =
            serde_json::from_str(json).map_err(|error| refusal!("{error}"))?;
        let seed = excerpt.remove("seed");
        self.edited(&[Edit::set(["seed"], seed), Edit::set(path.clone(), excerpt)])
    }

    pub fn edited(&self, edits: &[Edit]) -> Result<Self> {
        let unfit = |error| refusal!("that value cannot be used here ({error})");
        let mut tree = serde_json::to_value(self).map_err(unfit)?;
        for edit in edits {
            edit.apply(&mut tree).ok_or_else(|| refusal!("there is no setting {}", edit.path.0.join(".")))?;
        }
        serde_json::from_value(tree).map_err(unfit)
    }
}

/// Every struct of settings takes its missing fields from its default, and every map is empty by default.
fn drop_usual(own: &mut Value, usual: &Value) {
    if let (Value::Object(own), Value::Object(usual)) = (own, usual) {
        own.retain(|key, value| usual.get(key) != Some(value));
        own.iter_mut().for_each(|(key, value)| drop_usual(value, usual.get(key).unwrap_or(&Value::Null)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_sets_a_value_and_a_reset_restores_the_default() {
        let seeded = Settings::default().edited(&[Edit::set(["seed"], 7.0)]).unwrap();
        assert_eq!(seeded.seed, 7);
        assert_eq!(seeded.edited(&[Edit::reset(["seed"])]).unwrap(), Settings::default());
    }

    #[test]
    fn an_unknown_path_or_an_unfit_value_is_refused() {
        assert!(Settings::default().edited(&[Edit::set(["sead"], 7)]).is_err());
        assert!(Settings::default().edited(&[Edit::set(["seed"], -1.5)]).is_err());
    }
}
