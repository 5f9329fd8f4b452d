//! The grammar of model names: a family, then `key=value` words and bare flags.

use crate::error::{Result, refusal, require};

pub struct Words {
    pub family: String,
    /// In the order written; a bare flag has an empty value.
    pub settings: Vec<(String, String)>,
}

impl Words {
    /// Double quotes keep a column name with spaces in one word.
    pub fn parse(name: &str) -> Result<Self> {
        require!(name.matches('"').count().is_multiple_of(2), "the model name has an unclosed quote");
        let mut quoted = false;
        let is_gap = |letter: char| {
            quoted ^= letter == '"';
            letter.is_whitespace() && !quoted
        };
        let mut words = name.split(is_gap).filter(|word| !word.is_empty()).map(|word| word.replace('"', ""));
        let family = words.next().ok_or_else(|| refusal!("the model name is empty"))?.to_lowercase();
        let mut settings: Vec<(String, String)> = Vec::new();
        for word in words {
            let (key, value) = word.split_once('=').unwrap_or((&word, ""));
            require!(settings.iter().all(|(known, _)| known != key), "the model name gives {key} twice");
            settings.push((key.into(), value.into()));
        }
        Ok(Self { family, settings })
    }
}

/// A column name as a model name writes it.
pub fn quoted(text: &str) -> String {
    if text.contains(char::is_whitespace) { format!("\"{text}\"") } else { text.into() }
}
