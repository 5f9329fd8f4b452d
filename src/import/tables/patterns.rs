//! Meanings for whole families of codes, such as `fault_*=CM`.

use crate::import::cell::text;
use crate::import::import_log::{Obstacle, ReadResult, Remedy, quoted};
use crate::import::options::{Code, Meaning, Options, typed};

/// In the order given.
#[derive(Default)]
pub struct Patterns(Vec<Pattern>);

struct Pattern {
    /// Folded.
    text: String,
    /// A value of the column is written just so, and its star is a letter like any other.
    is_literal: bool,
    meaning: Meaning,
}

impl Patterns {
    /// For a column with these values.
    pub fn new(options: &Options, values: &[&str]) -> ReadResult<Self> {
        let pattern = |rule: &str| {
            let refused = |cause: String| {
                Obstacle::question(format!("in the pattern {}, {cause}", quoted(rule)), Remedy::Codes)
            };
            let (pattern, meaning) =
                rule.rsplit_once('=').ok_or_else(|| refused("an equals sign is missing".into()))?;
            let is_literal = values.iter().any(|value| text::alike(value, pattern.trim()));
            Ok(Pattern {
                text: text::folded(pattern.trim()).collect(),
                is_literal,
                meaning: meaning.parse().map_err(refused)?,
            })
        };
        let rules = typed(&options.code_patterns).unwrap_or_default().split(';').map(str::trim);
        rules.filter(|rule| !rule.is_empty()).map(pattern).collect::<ReadResult<_>>().map(Self)
    }

    /// A lone star does not reach the everyday words for the start and the end of observation.
    pub fn meaning(&self, value: &str, everyday: Option<&Meaning>) -> Option<Meaning> {
        let value: String = text::folded(value).collect();
        let bounds_watch = everyday.is_some_and(|meaning| matches!(meaning.code, Code::Start | Code::End));
        let fits = |pattern: &&Pattern| {
            !pattern.is_literal && text::fits(&value, &pattern.text) && !(bounds_watch && pattern.text == "*")
        };
        let exact = self.0.iter().find(|pattern| pattern.text == value);
        exact.or(self.0.iter().find(fits)).map(|pattern| pattern.meaning.clone())
    }
}
