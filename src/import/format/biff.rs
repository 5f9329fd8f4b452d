//! Checks the records of an xls file that its parser trusts, and would panic on. WebAssembly cannot catch a panic.

use std::io::{self, Cursor, Read};

use cfb::CompoundFile;

const CONTINUE: usize = 0x003c;
const END_OF_SHEET: usize = 0x000a;
const ROW: usize = 0x0208;
const SHEET: usize = 0x0085;
const NUMBER_RUN: usize = 0x00bd;
const MERGED_CELLS: usize = 0x00e5;
const STRINGS: usize = 0x00fc;

/// The name of the first part that is damaged. Faults that the parser reports itself are left to it.
pub fn damaged_part(file: &[u8]) -> Option<&'static str> {
    let stream = workbook_stream(file).ok()?;
    let (mut starts, mut is_seen) = (vec![0], vec![false; stream.len()]);
    // A sheet can claim to start anywhere, even inside another record.
    while let Some(mut at) = starts.pop() {
        while let Some((kind, data)) = record(&stream, at).filter(|_| !is_seen[at]) {
            is_seen[at] = true;
            at += 4 + data.len();
            match kind {
                SHEET => starts.extend(number::<4>(data, 0)),
                STRINGS if strings(Pieces { data, stream: &stream, next: at }).is_none() => {
                    return Some("table of strings");
                }
                MERGED_CELLS if !holds_its_ranges(data) => return Some("list of merged cells"),
                NUMBER_RUN if !spans_its_columns(data) => return Some("row of numbers"),
                _ => {}
            }
        }
    }
    None
}

/// The hidden rows of each sheet, in the workbook's order of sheets.
pub fn hidden_rows(file: &[u8]) -> Vec<Vec<u32>> {
    const HIDDEN: usize = 0x20;
    let stream = workbook_stream(file).unwrap_or_default();
    let records_from = |mut at: usize| {
        let stream = &stream;
        std::iter::from_fn(move || {
            let found = record(stream, at).filter(|found| found.0 != END_OF_SHEET)?;
            at += 4 + found.1.len();
            Some(found)
        })
    };
    let hidden = |(kind, data): (usize, &[u8])| {
        (kind == ROW && number::<1>(data, 12)? & HIDDEN != 0).then_some(number::<2>(data, 0)? as u32 + 1)
    };
    let sheets = records_from(0).filter(|found| found.0 == SHEET).take(super::workbook::MOST_SHEETS);
    let starts = sheets.map(|(_, data)| number::<4>(data, 0).unwrap_or(stream.len()));
    starts.map(|start| records_from(start).filter_map(hidden).collect()).collect()
}

fn workbook_stream(file: &[u8]) -> io::Result<Vec<u8>> {
    // The same type of reader as the parser's, so that the container's code is compiled once.
    let (mut reader, mut stream) = (Cursor::new(file), Vec::new());
    let mut container = CompoundFile::open(&mut reader)?;
    container.open_stream("Workbook").or_else(|_| container.open_stream("Book"))?.read_to_end(&mut stream)?;
    Ok(stream)
}

/// Little-endian.
fn number<const BYTES: usize>(data: &[u8], at: usize) -> Option<usize> {
    let bytes = data.get(at..)?.first_chunk::<BYTES>()?;
    Some(bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

fn record(stream: &[u8], at: usize) -> Option<(usize, &[u8])> {
    let rest = stream.get(at..)?;
    Some((number::<2>(rest, 0)?, rest.get(4..4 + number::<2>(rest, 2)?)?))
}

fn holds_its_ranges(data: &[u8]) -> bool {
    number::<2>(data, 0).is_some_and(|count| data.len() >= 2 + 8 * count)
}

fn spans_its_columns(data: &[u8]) -> bool {
    let ends = number::<2>(data, 2).zip(number::<2>(data, data.len().saturating_sub(2)));
    ends.is_some_and(|(first, last)| first <= last && data.len() == 12 + 6 * (last - first))
}

/// What is left of a record, and of those that continue it.
struct Pieces<'a> {
    data: &'a [u8],
    stream: &'a [u8],
    next: usize,
}

impl Pieces<'_> {
    fn advance(&mut self) -> Option<()> {
        (_, self.data) = record(self.stream, self.next).filter(|(kind, _)| *kind == CONTINUE)?;
        self.next += 4 + self.data.len();
        Some(())
    }

    /// A number is never cut between two pieces.
    fn take<const BYTES: usize>(&mut self) -> Option<usize> {
        let value = number::<BYTES>(self.data, 0)?;
        self.data = &self.data[BYTES..];
        Some(value)
    }

    fn skip(&mut self, mut bytes: usize) -> Option<()> {
        while bytes > self.data.len() {
            bytes -= self.data.len();
            self.advance()?;
        }
        self.data = &self.data[bytes..];
        Some(())
    }
}

/// Walks the shared strings ([MS-XLS] 2.5.293), to `None` if one runs past its record.
fn strings(mut table: Pieces) -> Option<()> {
    table.data = table.data.get(8..)?;
    while !table.data.is_empty() || table.advance().is_some() {
        if table.data.is_empty() {
            continue;
        }
        let (mut letters, mut flags) = (table.take::<2>()?, table.take::<1>()?);
        let runs = if flags & 8 == 0 { 0 } else { table.take::<2>()? };
        let phonetics = if flags & 4 == 0 { 0 } else { table.take::<4>()? };
        // Each piece says afresh whether its letters take one byte or two.
        while letters > table.data.len() >> (flags & 1) {
            letters -= table.data.len() >> (flags & 1);
            table.advance()?;
            flags = table.take::<1>()?;
        }
        table.skip(letters << (flags & 1))?;
        table.skip(4 * runs)?;
        table.skip(phonetics)?;
    }
    Some(())
}
