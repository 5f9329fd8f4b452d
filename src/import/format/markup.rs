//! The tables of a web page, which is what Maximo and others save under the name .xls.

use crate::error::Result;
use crate::import::grid::{Grid, Origin, ROOM};

/// A tag, and the text that follows it.
pub struct Tag<'a> {
    /// Begins with a slash in a closing tag.
    pub name: &'a str,
    pub attributes: &'a str,
    pub text: &'a str,
}

/// Lenient, as such files are rarely well formed.
pub fn tags(document: &str) -> impl Iterator<Item = Tag<'_>> {
    let mut rest = document.split_once('<').map(|halves| halves.1);
    std::iter::from_fn(move || {
        // A comment is a tag with no name, whatever tags it holds.
        let comment =
            rest?.strip_prefix("!--").map(|comment| comment.split_once("-->").unwrap_or_default().1);
        let ahead = comment.or(rest)?;
        let (piece, next) = ahead.split_once('<').map_or((ahead, None), |(piece, next)| (piece, Some(next)));
        rest = next;
        Some(if comment.is_some() { Tag { name: "", attributes: "", text: piece } } else { Tag::new(piece) })
    })
}

impl<'a> Tag<'a> {
    /// From what lies between its opening bracket and the next.
    pub fn new(piece: &'a str) -> Self {
        let (inside, text) = piece.split_once('>').unwrap_or(("", piece));
        let (name, attributes) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
        Tag { name: name.trim_end_matches('/'), attributes, text }
    }

    /// Without its prefix.
    pub fn local_name(&self) -> &'a str {
        self.name.rsplit(':').next().unwrap_or_default()
    }

    /// The value in quotation marks of an attribute, named without its prefix.
    pub fn value(&self, attribute: &str) -> Option<&'a str> {
        let mut rest = self.attributes;
        loop {
            let (name, after) = rest.split_once('=')?;
            let mut letters = after.trim_start().chars();
            let quote = letters.next()?;
            let (value, later) = letters.as_str().split_once(quote)?;
            if name.trim().rsplit(':').next() == Some(attribute) {
                return Some(value);
            }
            rest = later;
        }
    }

    /// A span or a number of repeats, which is 1 unless the attribute says more.
    pub fn count(&self, attribute: &str) -> usize {
        let count = self.attributes.split(attribute).skip(1).map(|rest| {
            let value =
                rest.trim_start_matches(|letter: char| "=\"'+".contains(letter) || letter.is_whitespace());
            let digits = value.bytes().take_while(u8::is_ascii_digit).count();
            if digits == 0 { 1 } else { value[..digits].parse().unwrap_or(usize::MAX) }
        });
        count.max().unwrap_or(1).max(1)
    }

    fn is(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.name.eq_ignore_ascii_case(name))
    }
}

pub fn has_table(document: &str) -> bool {
    tags(document).any(|tag| tag.is(&["tr"]))
}

pub fn table(document: &str) -> Result<Grid> {
    let mut grid = Grid::new(Origin::WebPage, ROOM);
    // For each column, the last row that a cell above reaches down to.
    let mut covered: Vec<usize> = Vec::new();
    let (mut number, mut cell, mut next_column) = (0, None::<String>, 0);
    for tag in tags(document) {
        if tag.is(&["td", "th", "/td", "/th", "tr", "/tr", "/table"])
            && let Some(text) = cell.take()
        {
            grid.push(&unescaped(&text))?;
        }
        if tag.is(&["tr"]) {
            grid.end_row(number as u32)?;
            (number, next_column) = (number + 1, 0);
        } else if tag.is(&["td", "th"]) {
            let column =
                next_column + covered.iter().skip(next_column).take_while(|&&last| last >= number).count();
            grid.pad_to(column)?;
            next_column = column.saturating_add(tag.count("colspan")).min(WIDEST_SPAN);
            covered.resize(covered.len().max(next_column), 0);
            covered[column.min(next_column)..next_column]
                .fill(number.saturating_add(tag.count("rowspan") - 1));
            cell = Some(String::new());
        }
        if let Some(text) = &mut cell {
            text.push_str(if tag.is(&["br"]) { " " } else { "" });
            text.push_str(tag.text);
        }
    }
    grid.push(&unescaped(&cell.unwrap_or_default()))?;
    grid.end_row(number as u32)?;
    Ok(grid)
}

/// The limit that browsers apply.
const WIDEST_SPAN: usize = 1000;

fn unescaped(text: &str) -> String {
    const NAMED: [(&str, char); 13] = [
        ("amp", '&'),
        ("lt", '<'),
        ("gt", '>'),
        ("quot", '"'),
        ("apos", '\''),
        ("nbsp", ' '),
        ("eacute", 'é'),
        ("Eacute", 'É'),
        ("egrave", 'è'),
        ("ecirc", 'ê'),
        ("agrave", 'à'),
        ("Acirc", 'Â'),
        ("ccedil", 'ç'),
    ];
    let letter = |name: &str| match name.strip_prefix('#') {
        Some(code) => {
            let code = code.strip_prefix(['x', 'X']).map_or(code.parse(), |hex| u32::from_str_radix(hex, 16));
            char::from_u32(code.ok()?)
        }
        None => NAMED.iter().find(|entry| entry.0 == name).map(|entry| entry.1),
    };
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (letter, rest) = piece
            .split_once(';')
            .and_then(|(name, rest)| Some((letter(name)?, rest)))
            .unwrap_or(('&', piece));
        plain.push(letter);
        plain.push_str(rest);
    }
    plain
}
