//! Text with a separator between cells.

use std::io::{Cursor, SeekFrom};

use crate::error::{Result, refusal, require};
use crate::import::cell::{self, number};
use crate::import::grid::{Grid, Origin, ROOM};
use crate::import::layout;

/// The less likely a separator is to occur inside a cell, the earlier it comes.
const SEPARATORS: [u8; 5] = *b"\t;|, ";
/// Rows enough to get past any title.
const SAMPLE: usize = 100;

/// With the rows in which a stray quotation mark was taken as text.
pub fn read(text: &str) -> Result<(Grid, Vec<u32>)> {
    let (origin, text) = match text.as_bytes() {
        // Excel's own hint, which it does not show as a row.
        [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', ..] if separator.is_ascii() => {
            (Origin::Separated(*separator), text[5..].strip_prefix("\r\n").unwrap_or(&text[6..]))
        }
        _ => (sniff(text), text),
    };
    let mut grid = Grid::new(origin, ROOM);
    let stray_quotes = fill(&mut grid, text, usize::MAX)?;
    Ok((grid, stray_quotes))
}

/// Prefers the separator that reveals a header, then the one that splits the most rows.
fn sniff(text: &str) -> Origin {
    let start = &text[..(0..=text.len().min(1 << 20)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
    let sample = |origin| {
        let mut grid = Grid::new(origin, ROOM);
        // The rows before a fault are sample enough, and the full reading reports it.
        let failed = fill(&mut grid, start, SAMPLE).is_err();
        (grid, failed)
    };
    if is_list_of_numbers(&sample(Origin::OneColumn).0) {
        return Origin::OneColumn;
    }
    let scored = SEPARATORS.iter().rev().filter_map(|&separator| {
        let (grid, failed) = sample(Origin::Separated(separator));
        let split = grid.rows_from(0).filter(|row| row.len() > 1);
        let known = split.clone().map(layout::known_roles).max().unwrap_or(0);
        let rows = split.count();
        let is_likely = match separator {
            b' ' => known >= 2 && !start.contains(['\t', ';']) && is_even(&grid),
            _ => {
                known >= 2
                    || 2 * rows >= grid.len() && (rows > 0 || !failed)
                    || failed && grid.open_cells() > 1
            }
        };
        is_likely.then_some(((if known >= 2 { known } else { 0 }, rows), grid.origin))
    });
    scored.max_by_key(|(score, _)| *score).map_or(Origin::OneColumn, |(_, origin)| origin)
}

fn is_even(grid: &Grid) -> bool {
    4 * grid.rows_from(0).filter(|row| row.len() == grid.width()).count() >= 3 * grid.len()
}

/// One column of numbers, whose decimal commas must not be taken for separators.
fn is_list_of_numbers(lines: &Grid) -> bool {
    let lines: Vec<&str> = lines.rows_from(0).map(|row| row.cell(0)).collect();
    let is_number = |line: &&str| line.contains(',') && number::with_unit(line).is_some();
    let Some(first) = lines.iter().position(|line| number::with_unit(line).is_some()) else { return false };
    let has_one_name = match first.checked_sub(1) {
        Some(header) => !lines[header].contains([',', ';']),
        None => !lines.iter().all(|line| line.ends_with(",0") || line.ends_with(",1")),
    };
    has_one_name
        && lines.iter().any(is_number)
        && lines[first..].iter().all(|line| is_number(line) || !line.contains(','))
}

fn fill(grid: &mut Grid, text: &str, most_rows: usize) -> Result<Vec<u32>> {
    let separator = match grid.origin {
        Origin::Separated(separator) => separator,
        _ => b'\t',
    };
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.has_headers(false).flexible(true).delimiter(separator).from_reader(Cursor::new(text));
    let mut record = csv::StringRecord::new();
    let (mut number, mut start, mut stray_quotes) = (0, 0, Vec::new());
    while grid.len() < most_rows && reader.read_record(&mut record).map_err(|error| refusal!("{error}"))? {
        let end = reader.position().byte() as usize;
        number += 1 + blank_lines(text.as_bytes(), start);
        let written = text.get(start..end).unwrap_or_default();
        let has_line_break = record.as_slice().contains(['\r', '\n']);
        if has_line_break && let Some(line) = swallowing_line(written, &record, separator) {
            let cells = line.trim_start_matches(['\r', '\n']).split(char::from(separator));
            grid.push_row(number, cells.map(unquoted))?;
            stray_quotes.push(number);
            start += line.len() + 1;
            let mut next = csv::Position::new();
            next.set_byte(start as u64);
            reader.seek_raw(SeekFrom::Start(start as u64), next).map_err(|error| refusal!("{error}"))?;
            continue;
        }
        for cell in record.iter().filter(|cell| separator != b' ' || !cell.is_empty()) {
            // The parser forgives a stray quotation mark by taking the rows that follow into the cell.
            require!(
                !has_line_break || is_closed(cell, written, separator),
                "row {number}: a quotation mark opens a cell and is never closed"
            );
            grid.push(unwrapped(cell))?;
        }
        grid.end_row(number)?;
        start = end;
    }
    Ok(stray_quotes)
}

/// The first line of a record, if the next is a row of its own that a ditto mark or an inch sign drew into a cell.
fn swallowing_line<'a>(written: &'a str, record: &csv::StringRecord, separator: u8) -> Option<&'a str> {
    let line_ends = ['\r', '\n'];
    let (first, rest) = written.trim_start_matches(line_ends).split_once(line_ends)?;
    let second = rest.trim_start_matches(line_ends).split(line_ends).next()?;
    let [own, next] = [first, second].map(|line| line.split(char::from(separator)).map(unquoted));
    let are_alike = own.clone().count() == next.clone().count()
        && own.clone().zip(next).any(|(above, below)| cell::is_value(above) && cell::is_value(below));
    let is_ditto = own.clone().any(|cell| cell.trim() == "\"");
    let is_explained = is_ditto || record.iter().all(|cell| is_closed(cell, written, separator));
    let blank = written.len() - written.trim_start_matches(line_ends).len();
    (are_alike && is_explained).then(|| &written[..blank + first.len()])
}

fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// The empty lines at `start`, which the parser passes over and a spreadsheet counts.
fn blank_lines(text: &[u8], start: usize) -> u32 {
    let ends = (start..text.len()).take_while(|&at| b"\r\n".contains(&text[at]));
    ends.filter(|&at| !(text[at] == b'\n' && at > 0 && text[at - 1] == b'\r')).count() as u32
}

fn is_closed(cell: &str, written: &str, separator: u8) -> bool {
    let body = cell.trim_end_matches(' ');
    !cell.contains(['\r', '\n'])
        || [cell, body].iter().any(|cell| {
            let rest =
                written.split_once(&format!("\"{}\"", cell.replace('"', "\"\""))).map(|halves| halves.1);
            rest.is_some_and(|rest| {
                rest.bytes().next().is_none_or(|next| [separator, b' ', b'\r', b'\n'].contains(&next))
            })
        })
}

/// Takes off what exports put round text: quotes after a space, Excel's ="007", and the apostrophe that
/// keeps a formula from running.
fn unwrapped(cell: &str) -> &str {
    let inner = match cell.as_bytes().first() {
        Some(b' ') => cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')),
        Some(b'=') => cell
            .strip_prefix("=\"")
            .and_then(|rest| rest.strip_suffix('"'))
            .filter(|rest| !rest.contains('"')),
        Some(b'\'') => crate::import::looks_like_formula(cell).then(|| &cell[1..]),
        _ => None,
    };
    inner.unwrap_or(cell)
}
