//! Settings as the page holds them: a tree of the choices made, which edits change and the worker checks.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::error::{Result, refusal};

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

    /// Whether it bears on how the files are read, and so on every step.
    pub fn changes_reading(&self) -> bool {
        self.path.0.first().is_some_and(|key| key == "import")
    }

    fn apply(&self, mut node: &mut Map<String, Value>) -> Option<()> {
        let (last, parents) = self.path.0.split_last()?;
        for key in parents {
            let child = node.entry(key).or_insert(Value::Null);
            if child.is_null() {
                *child = Map::new().into();
            }
            node = child.as_object_mut()?;
        }
        let value: Value = serde_json::from_str(&self.json).ok()?;
        // A number box cannot know that its setting is an integer; a whole number suits both kinds.
        let whole = value.as_f64().filter(|number| number.fract() == 0.0 && number.abs() < 9e15);
        if value.is_null() {
            node.remove(last);
        } else {
            node.insert(last.clone(), whole.map_or(value, |number| (number as i64).into()));
        }
        Some(())
    }
}

/// Unchecked, so that the page needs to know no setting by name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SettingsTree(Map<String, Value>);

impl SettingsTree {
    pub fn from_json(json: &str) -> Result<Self> {
        serde_json::from_str(json).map(Self).map_err(|error| refusal!("{error}"))
    }

    pub fn to_json(&self) -> String {
        Value::Object(self.0.clone()).to_string()
    }

    pub fn edited(&self, edits: &[Edit]) -> Result<Self> {
        let mut tree = self.clone();
        for edit in edits {
            edit.apply(&mut tree.0)
                .ok_or_else(|| refusal!("there is no setting {}", edit.path.0.join(".")))?;
        }
        Ok(tree)
    }

    /// The seed and the settings under `path`, as JSON for a link.
    pub fn excerpt(&self, path: &Path) -> String {
        let under = path.0.iter().try_fold(&self.0, |node, key| node.get(key)?.as_object());
        let mut excerpt = under.cloned().unwrap_or_default();
        excerpt.extend(self.0.get("seed").map(|seed| ("seed".into(), seed.clone())));
        Self(excerpt).to_json()
    }

    /// Takes an excerpt back in. Whatever it holds, it can change nothing but the seed and what is under `path`.
    pub fn with_excerpt(&self, path: &Path, json: &str) -> Result<Self> {
        let Self(mut excerpt) = Self::from_json(json)?;
        let seed = excerpt.remove("seed");
        self.edited(&[Edit::set(["seed"], seed), Edit::set(path.clone(), excerpt)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_carries_one_branch_and_the_seed_and_no_more() {
        let teacher =
            SettingsTree::from_json(r#"{"seed":3,"import":{"sheet":"Secret"},"lab":{"units":5}}"#).unwrap();
        let excerpt = teacher.excerpt(&["lab"].into());
        assert_eq!(excerpt, r#"{"units":5,"seed":3}"#);
        let student = SettingsTree::from_json(r#"{"import":{"sheet":"Mine"},"lab":{"draws":20}}"#).unwrap();
        let taken = student.with_excerpt(&["lab"].into(), &excerpt).unwrap();
        assert_eq!(taken.to_json(), r#"{"import":{"sheet":"Mine"},"lab":{"units":5},"seed":3}"#);
    }
}
