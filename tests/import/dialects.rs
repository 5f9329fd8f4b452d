//! Random records, written in a random dialect or by our own export, read back as they were.

use jiff::ToSpan;
use jiff::civil::date;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use wearline::import::{DateStyle, DecimalMark, Options, Source};
use wearline::present::control::Format;
use wearline::present::data::clean_table;
use wearline::present::export;
use wearline::present::table::Table;
use wearline::records::*;

const NAMES: [&str; 10] = ["007", "7", "Pompe é", "a;b", "c,d", "5\" valve", "=1+1", "-x", "'@y", "<b>"];

/// Eighths are exact in binary and give numbers such as 1.125, which read two ways.
fn time(whole: bool) -> impl Strategy<Value = f64> {
    (8..80_000_u32)
        .prop_map(move |eighths| if whole { f64::from(eighths / 8) } else { f64::from(eighths) / 8.0 })
}

fn events(whole: bool) -> impl Strategy<Value = Records> {
    let event = (time(whole), select(&[Maintenance::Cm, Maintenance::Pm][..]))
        .prop_map(|(time, kind)| Event { time, kind });
    (btree_set(select(&NAMES[..]), 1..5), vec((vec(event, 1..6), any::<bool>()), 4)).prop_map(
        |(names, histories)| {
            let units = names.into_iter().zip(histories).map(|(name, (events, has_end))| {
                Unit::new(name.into(), 0.0, has_end.then_some(12_000.0), events).unwrap()
            });
            Records::Events(EventLog::new(units.collect(), Vec::new()).unwrap())
        },
    )
}

fn inspections() -> impl Strategy<Value = Records> {
    let wear = select(&[State::Sound, State::WithinTolerance, State::OutOfTolerance, State::Failed][..]);
    let crack = select(&[None, Some(State::Sound), Some(State::OutOfTolerance)][..]);
    vec((time(false), wear, crack), 1..10).prop_map(|mut rows| {
        // A column that is empty throughout is not a mechanism.
        rows[0].2 = Some(State::Sound);
        let parts = rows.into_iter().zip(NAMES).zip(2..).map(|(((hours, wear, crack), name), row)| Part {
            name: name.into(),
            row,
            hours,
            states: vec![Some(wear), crack],
            failed: false,
            earlier: Vec::new(),
        });
        Records::Inspections(Inspections::new(vec!["wear".into(), "crack".into()], parts.collect()).unwrap())
    })
}

fn lifetimes() -> impl Strategy<Value = Records> {
    let life = (time(false), any::<bool>(), select(&[1, 1, 1, 1, 12][..]));
    let lives = vec(
        life.prop_map(|(time, failed, count)| Observation {
            entry: 0.0,
            lower: time,
            upper: failed.then_some(time),
            count,
        }),
        1..10,
    );
    lives.prop_map(|lives| Records::Lifetimes(Lifetimes::new(lives).unwrap()))
}

fn records() -> impl Strategy<Value = Records> {
    prop_oneof![events(false), inspections(), lifetimes()]
}

#[derive(Clone, Debug)]
struct Dialect {
    separator: u8,
    line_end: &'static str,
    encoding: &'static str,
    /// The decimal mark and the thousands separator.
    marks: (&'static str, &'static str),
    french: bool,
    quoted: bool,
    padded: bool,
    reversed: bool,
    cluttered: bool,
}

fn dialect() -> impl Strategy<Value = Dialect> {
    let marks = &[(".", ""), (",", ""), (".", ","), (",", "."), (",", "\u{a0}"), (".", "'")][..];
    let encodings = &["utf-8", "utf-8 marked", "utf-16le", "utf-16be marked", "windows-1252"][..];
    (
        select(&b",;\t|"[..]),
        select(&["\n", "\r\n", "\r"][..]),
        select(encodings),
        select(marks),
        any::<[bool; 5]>(),
    )
        .prop_map(
            |(separator, line_end, encoding, marks, [french, quoted, padded, reversed, cluttered])| Dialect {
                separator,
                line_end,
                encoding,
                marks,
                french,
                quoted,
                padded,
                reversed,
                cluttered,
            },
        )
}

impl Dialect {
    fn number(&self, number: f64) -> String {
        let text = number.to_string();
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let (thousands, units) = whole.split_at(whole.len().saturating_sub(3));
        let between = |mark, part: &str| if part.is_empty() { "" } else { mark };
        [thousands, between(self.marks.1, thousands), units, between(self.marks.0, fraction), fraction]
            .concat()
    }

    fn word(&self, word: &str) -> String {
        const FRENCH: [(&str, &str); 9] = [
            ("unit", "Équipement"),
            ("time", "Âge"),
            ("event", "Type d'ordre"),
            ("part", "Pièce"),
            ("hours", "HEURES"),
            ("status", "Statut"),
            ("CM", "Panne"),
            ("PM", "mp"),
            ("END", "Censuré"),
        ];
        let french = FRENCH.iter().find(|pair| self.french && pair.0 == word);
        // Reading takes one apostrophe off such a name, as our own export adds one.
        french.map_or(word, |pair| pair.1).replace("'@", "''@")
    }

    fn write(&self, table: &Table) -> Vec<u8> {
        let header: Vec<String> = table.columns.iter().map(|name| self.word(name)).collect();
        let mut rows = vec![header.clone()];
        rows.extend(table.rows.iter().map(|row| {
            row.cells
                .iter()
                .map(|cell| cell.number.map_or_else(|| self.word(&cell.text), |number| self.number(number)))
                .collect()
        }));
        if self.cluttered {
            rows.insert(2, header);
            rows.insert(2, vec![String::new(); 2]);
            rows.splice(..0, [vec!["Export of the plant's records".into()], vec![String::new()]]);
        }
        let style = if self.quoted { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
        let mut writer = csv::WriterBuilder::new()
            .delimiter(self.separator)
            .quote_style(style)
            .flexible(true)
            .from_writer(Vec::new());
        for mut row in rows {
            if self.reversed {
                row.reverse();
            }
            writer
                .write_record(
                    row.iter().map(|cell| if self.padded { format!("{cell} ") } else { cell.clone() }),
                )
                .unwrap();
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap().replace('\n', self.line_end);
        let text = if self.encoding.ends_with("marked") { format!("\u{feff}{text}") } else { text };
        match self.encoding {
            "utf-16le" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be marked" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            "windows-1252" => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            _ => text.into(),
        }
    }
}

/// The cells by column name, which leaves out the order of mechanisms and the numbers of rows.
fn contents(records: &Records) -> Vec<(String, Vec<String>)> {
    let table = clean_table(records);
    let column = |(position, name): (usize, &String)| {
        (name.clone(), table.rows.iter().map(|row| row.cells[position].text.clone()).collect())
    };
    let mut columns: Vec<_> = table.columns.iter().enumerate().map(column).collect();
    columns.sort();
    columns
}

/// With the answer the file reads right. Without it, it reads right or names the flag.
fn check(file: Vec<u8>, records: &Records, without: &Options, answer: &Options, flag: &str) {
    let source = Source::open(file).unwrap();
    assert_eq!(contents(source.read(answer).records().unwrap()), contents(records));
    let unaided = source.read(without);
    let is_flagged = |text: &String| text.contains(flag);
    match unaided.records() {
        Ok(read) => assert!(contents(read) == contents(records) || unaided.warnings().iter().any(is_flagged)),
        Err(refusal) => assert!(unaided.needs_choice() && is_flagged(&refusal.0), "{refusal}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_table_reads_back_from_any_dialect(records in records(), dialect in dialect()) {
        // Commas between cells and points between thousands: 1.250 there is the clean form of another number.
        prop_assume!(dialect.separator != b',' || dialect.marks.1 != ".");
        let decimal = if dialect.marks.0 == "." { DecimalMark::Point } else { DecimalMark::Comma };
        let answer = Options { decimal: Some(decimal), ..Options::default() };
        check(dialect.write(&clean_table(&records)), &records, &Options::default(), &answer, "--decimal");
    }

    #[test]
    fn ages_read_back_from_dates(
        records in events(true),
        dialect in dialect(),
        new in 0..3000_i32,
        format in select(&["%Y-%m-%d", "%d/%m/%Y", "%-m/%-d/%Y", "%d.%m.%y", "%d %b %Y", "%B %-d, %Y", "%Y-%m-%dT00:00:00Z"][..]),
    ) {
        let written = |age: f64| (date(1995, 1, 1) + (new + age as i32).days()).strftime(format).to_string();
        let mut table = clean_table(&records);
        table.columns[1] = "Date".into();
        table.columns.push("In service".into());
        for row in &mut table.rows {
            row.cells[1] = written(row.cells[1].number.unwrap()).into();
            row.cells.push(written(0.0).into());
        }
        let order = if format.starts_with("%-m") { DateStyle::Mdy } else { DateStyle::Dmy };
        let whole_lives = Options { records_from: Some("new".into()), until: Some("last".into()), keep_silent_time: true, ..Options::default() };
        check(dialect.write(&table), &records, &whole_lives, &Options { dates: Some(order), ..whole_lives.clone() }, "--dates");
    }

    #[test]
    fn our_own_exports_read_back_with_no_choice(records in records(), format in select(&[Format::Csv, Format::Csv, Format::Xlsx][..])) {
        let file = export::write(&clean_table(&records), format).unwrap();
        let reading = Source::open(file).unwrap().read(&Options::default());
        match (reading.records().unwrap(), &records) {
            (Records::Events(read), Records::Events(written)) => prop_assert_eq!(read.units(), written.units()),
            (read, written) => prop_assert_eq!(read, written),
        }
    }
}
