//! A study as a file: the user's own file, byte for byte, and every setting.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::Settings;
use crate::error::{Refusal, Result, refusal, require};

const FORMAT: &str = "wearline-study";

/// Raised only with a migration from the version before, and a file of each version among the tests.
const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq)]
pub struct SavedStudy {
    /// The name of the user's file.
    pub name: String,
    pub data: Vec<u8>,
    pub settings: Settings,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Layout {
    format: String,
    version: u32,
    name: String,
    settings: serde_json::Value,
    /// Of the data, so that damage is never read as other records.
    crc32: u32,
    data: String,
}

impl SavedStudy {
    /// The largest study file: base64 makes its data a third longer.
    pub const MOST_BYTES: usize = crate::import::MOST_BYTES / 5 * 7;

    /// A study file, or else a plain table, which is a study with nothing chosen yet.
    pub fn open(name: String, bytes: Vec<u8>) -> Result<Self> {
        if Self::is_one(&bytes) {
            Self::read(&bytes)
        } else {
            Ok(Self { name, data: bytes, settings: Settings::default() })
        }
    }

    /// Whether these bytes were meant as a study, damaged or not.
    fn is_one(bytes: &[u8]) -> bool {
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
        head.trim_start_matches('\u{feff}').trim_start().starts_with('{') && head.contains(FORMAT)
    }

    fn read(bytes: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Head {
            version: u32,
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let damaged = |error: &dyn std::fmt::Display| refusal!("this study file is damaged ({error})");
        let Head { version } = serde_json::from_slice(bytes).map_err(|error| damaged(&error))?;
        require!(
            version <= VERSION,
            "this study was saved by a newer Wearline (format {version}, and this one reads up to {VERSION})"
        );
        let layout: Layout = serde_json::from_slice(bytes).map_err(|error| damaged(&error))?;
        let data = STANDARD.decode(&layout.data).map_err(|error| damaged(&error))?;
        require!(
            crc32fast::hash(&data) == layout.crc32,
            "{}",
            damaged(&"its records do not match their checksum")
        );
        Ok(Self { name: layout.name, data, settings: Settings::from_json(&layout.settings.to_string())? })
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        let unwritable = |error: serde_json::Error| Refusal(error.to_string());
        let layout = Layout {
            format: FORMAT.into(),
            version: VERSION,
            name: self.name.clone(),
            settings: serde_json::to_value(&self.settings).map_err(unwritable)?,
            crc32: crc32fast::hash(&self.data),
            data: STANDARD.encode(&self.data),
        };
        serde_json::to_vec_pretty(&layout).map_err(unwritable)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved() -> (SavedStudy, String) {
        let settings = Settings { seed: 7, ..Settings::default() };
        let study =
            SavedStudy { name: "a.csv".into(), data: b"unit,time,event\nA,1,CM\xff".into(), settings };
        let text = String::from_utf8(study.write().unwrap()).unwrap();
        (study, text)
    }

    #[test]
    fn a_study_reads_back_whole() {
        let (study, text) = saved();
        assert_eq!(SavedStudy::read(text.as_bytes()).unwrap(), study);
    }

    #[test]
    fn damage_and_newer_versions_are_told_apart() {
        let text = saved().1;
        let refusal = |text: &str| SavedStudy::read(text.as_bytes()).unwrap_err().0;
        assert!(refusal(&text[..text.len() - 9]).contains("damaged"));
        assert!(refusal(&text.replace("dW5pdC", "dW5pdD")).contains("checksum"));
        assert!(refusal(&text.replace("\"version\": 1", "\"version\": 2")).contains("newer"));
        assert!(refusal(&text.replace("\"seed\"", "\"novelty\"")).contains("newer"));
    }
}
