//! A study as a file: the user's own files, byte for byte, and every setting.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::Settings;
use crate::error::{Refusal, Result, refusal, require};
use crate::import::UserFile;

const FORMAT: &str = "wearline-study";

/// Raised only with a migration from the version before, and a file of each version among the tests.
const VERSION: u32 = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct SavedStudy {
    pub files: Vec<UserFile>,
    pub settings: Settings,
    /// The version of the study file that it came from, if it came from one.
    pub version: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Layout {
    format: String,
    version: u32,
    settings: serde_json::Value,
    files: Vec<StoredFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredFile {
    name: String,
    /// Of the data, so that damage is never read as other records.
    crc32: u32,
    data: String,
}

/// Version 1, which held one file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FirstLayout {
    format: String,
    version: u32,
    name: String,
    settings: serde_json::Value,
    crc32: u32,
    data: String,
}

impl From<FirstLayout> for Layout {
    fn from(FirstLayout { format, version, name, settings, crc32, data }: FirstLayout) -> Self {
        Self { format, version, settings, files: vec![StoredFile { name, crc32, data }] }
    }
}

impl SavedStudy {
    /// The largest study file: base64 makes its data a third longer.
    pub const MOST_BYTES: usize = crate::import::MOST_BYTES / 5 * 7;

    /// Plain tables are a study with nothing chosen yet. A study file among them brings its own files, which come
    /// first, and its settings.
    pub fn open(files: Vec<UserFile>) -> Result<Self> {
        let (studies, tables): (Vec<UserFile>, _) =
            files.into_iter().partition(|file| Self::is_one(&file.bytes));
        let mut study = match &studies[..] {
            [] => Self { files: Vec::new(), settings: Settings::default(), version: None },
            [only] => Self::read(&only.bytes)?,
            _ => return Err(refusal!("one saved study can be opened at a time")),
        };
        tables.into_iter().for_each(|table| drop(study.add(table)));
        Ok(study)
    }

    /// Returns the name that the file has in the study, which no other has.
    pub fn add(&mut self, file: UserFile) -> String {
        let name = UserFile::free_name(&file.name, &self.files);
        self.files.push(UserFile { name: name.clone(), ..file });
        name
    }

    /// Such as "orders.csv + equipment.csv".
    pub fn name(&self) -> String {
        self.files.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join(" + ")
    }

    /// Whether these bytes were meant as a study, damaged or not.
    fn is_one(bytes: &[u8]) -> bool {
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
        head.trim_start_matches('\u{feff}').trim_start().starts_with('{') && head.contains(FORMAT)
    }

    fn read(bytes: &[u8]) -> Result<Self> {
        let layout = Layout::read(bytes)?;
        let (settings, version) = (Settings::from_json(&layout.settings.to_string())?, Some(layout.version));
        let mut study = Self { files: Vec::new(), settings, version };
        layout.decoded()?.into_iter().for_each(|file| drop(study.add(file)));
        Ok(study)
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        Layout::write(&self.files, &self.settings.to_json())
    }

    /// The study file of what [`Self::open`] would open, with settings that are known to be valid. The page saves with
    /// this, so that saving needs no worker.
    pub fn pack(given: Vec<UserFile>, settings: &str) -> Result<Vec<u8>> {
        let (studies, tables): (Vec<UserFile>, Vec<_>) =
            given.into_iter().partition(|file| Self::is_one(&file.bytes));
        let mut files =
            studies.first().map_or(Ok(Vec::new()), |study| Layout::read(&study.bytes)?.decoded())?;
        for table in tables {
            files.push(UserFile { name: UserFile::free_name(&table.name, &files), ..table });
        }
        Layout::write(&files, settings)
    }
}

fn damaged(error: impl std::fmt::Display) -> Refusal {
    refusal!("this study file is damaged ({error})")
}

impl Layout {
    fn read(bytes: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Head {
            version: u32,
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let Head { version } = serde_json::from_slice(bytes).map_err(damaged)?;
        require!(
            version <= VERSION,
            "this study was saved by a newer Wearline (format {version}, and this one reads up to {VERSION})"
        );
        match version {
            ..=1 => serde_json::from_slice::<FirstLayout>(bytes).map(Self::from).map_err(damaged),
            _ => serde_json::from_slice(bytes).map_err(damaged),
        }
    }

    fn decoded(self) -> Result<Vec<UserFile>> {
        require!(self.files.len() <= crate::import::MOST_FILES, "{}", damaged("it has too many files"));
        let decode = |StoredFile { name, crc32, data }| {
            let bytes = STANDARD.decode(&data).map_err(damaged)?;
            require!(
                crc32fast::hash(&bytes) == crc32,
                "{}",
                damaged("its records do not match their checksum")
            );
            Ok(UserFile { name, bytes })
        };
        self.files.into_iter().map(decode).collect()
    }

    fn write(files: &[UserFile], settings: &str) -> Result<Vec<u8>> {
        let unwritable = |error: serde_json::Error| Refusal(error.to_string());
        let stored = |UserFile { name, bytes }: &UserFile| StoredFile {
            name: name.clone(),
            crc32: crc32fast::hash(bytes),
            data: STANDARD.encode(bytes),
        };
        let settings = serde_json::from_str(settings).map_err(unwritable)?;
        let layout = Self {
            format: FORMAT.into(),
            version: VERSION,
            settings,
            files: files.iter().map(stored).collect(),
        };
        serde_json::to_vec_pretty(&layout).map_err(unwritable)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved() -> (SavedStudy, String) {
        let settings = Settings { seed: 7, ..Settings::default() };
        let files = [("a.csv", &b"unit,time,event\nA,1,CM\xff"[..]), ("b.csv", b"maker,unit\nAcme,A")];
        let files = files.map(|(name, bytes)| UserFile { name: name.into(), bytes: bytes.into() }).into();
        let study = SavedStudy { files, settings, version: Some(VERSION) };
        let text = String::from_utf8(study.write().unwrap()).unwrap();
        (study, text)
    }

    #[test]
    fn a_study_reads_back_whole() {
        let (study, text) = saved();
        assert_eq!(SavedStudy::read(text.as_bytes()).unwrap(), study);
    }

    #[test]
    fn packing_a_study_file_with_a_table_gives_what_opening_them_gives() {
        let (study, text) = saved();
        let given = [("a.csv", &b"unit\nA"[..]), ("old.wearline", text.as_bytes())];
        let given: Vec<_> =
            given.map(|(name, bytes)| UserFile { name: name.into(), bytes: bytes.into() }).into();
        let packed = SavedStudy::pack(given.clone(), &study.settings.to_json()).unwrap();
        assert_eq!(SavedStudy::read(&packed).unwrap(), SavedStudy::open(given).unwrap());
    }

    #[test]
    fn damage_and_newer_versions_are_told_apart() {
        let text = saved().1;
        let refusal = |text: &str| SavedStudy::read(text.as_bytes()).unwrap_err().0;
        assert!(refusal(&text[..text.len() - 9]).contains("damaged"));
        assert!(refusal(&text.replace("dW5pdC", "dW5pdD")).contains("checksum"));
        assert!(refusal(&text.replace("\"version\": 2", "\"version\": 3")).contains("newer"));
        assert!(refusal(&text.replace("\"seed\"", "\"novelty\"")).contains("newer"));
    }
}
