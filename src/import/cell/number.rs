//! Numbers as people write them: 1234.5, 1,234.5, 1 234,5, 1'234.5, 1.2E3, 1234:30 h.

use super::{text, vocabulary};
use crate::import::DecimalMark::{self, Comma, Point};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// With the decimal mark that its spelling proves, if it proves one.
    Sure(f64, Option<DecimalMark>),
    /// Such as 1,234: `fraction` if its `mark` is the decimal one, and otherwise `whole`.
    Either { mark: DecimalMark, fraction: f64, whole: f64 },
}

impl Number {
    pub fn under(self, decimal: DecimalMark) -> f64 {
        match self {
            Self::Sure(value, _) => value,
            Self::Either { mark, fraction, .. } if mark == decimal => fraction,
            Self::Either { whole, .. } => whole,
        }
    }
}

/// Longer than any number that a program prints.
const LONGEST: usize = 64;

/// Never infinite or NaN.
pub fn parse(cell: &str) -> Option<Number> {
    let mut buffer = [0; LONGEST];
    let mut length = 0;
    for letter in cell.chars() {
        *buffer.get_mut(length)? = match text::narrow(letter) {
            letter @ ('0'..='9' | '.' | ',' | '+' | '-' | ' ' | 'e') => letter as u8,
            'E' => b'e',
            '−' => b'-',
            '\'' | '’' => b' ',
            _ => return None,
        };
        length += 1;
    }
    let spelled = &buffer[..length];
    let signs = usize::from(matches!(spelled.first()?, b'+' | b'-'));
    let digits = &spelled[signs..spelled.iter().position(|&byte| byte == b'e').unwrap_or(length)];
    let Some(last) = digits.iter().rposition(|byte| b".,".contains(byte)) else {
        return is_whole(digits, b' ').then_some(Number::Sure(value(spelled, None)?, None));
    };
    let (mark, other, other_byte) =
        if digits[last] == b'.' { (Point, Comma, b',') } else { (Comma, Point, b'.') };
    let (before, after) = (&digits[..last], &digits[last + 1..]);
    let is_fraction = is_whole(before, b' ') || is_whole(before, other_byte);
    let is_fraction =
        is_fraction && after.iter().all(u8::is_ascii_digit) && (mark == Point || !after.is_empty());
    let is_grouped = signs + digits.len() == length && is_whole(digits, digits[last]);
    let fraction = || value(spelled, Some(signs + last));
    match (is_fraction, is_grouped) {
        (true, true) => Some(Number::Either { mark, fraction: fraction()?, whole: value(spelled, None)? }),
        (true, false) => Some(Number::Sure(fraction()?, Some(mark))),
        (false, true) => Some(Number::Sure(value(spelled, None)?, Some(other))),
        (false, false) => None,
    }
}

/// Plain digits, or digits in threes between separators.
fn is_whole(digits: &[u8], separator: u8) -> bool {
    let is_plain = |group: &[u8]| group.iter().all(u8::is_ascii_digit);
    let mut groups = digits.split(|&byte| byte == separator);
    is_plain(digits)
        || groups
            .next()
            .is_some_and(|first| is_plain(first) && (1..=3).contains(&first.len()) && first[0] != b'0')
            && groups.all(|group| is_plain(group) && group.len() == 3)
}

/// Drops the separators before the exponent, except the decimal mark at `decimal_at`.
fn value(spelled: &[u8], decimal_at: Option<usize>) -> Option<f64> {
    let mut buffer = [0; LONGEST];
    let (mut length, mut in_exponent) = (0, false);
    for (position, &byte) in spelled.iter().enumerate() {
        in_exponent |= byte == b'e';
        if Some(position) == decimal_at || in_exponent || !b"., ".contains(&byte) {
            buffer[length] = if Some(position) == decimal_at { b'.' } else { byte };
            length += 1;
        }
    }
    let value: f64 = str::from_utf8(&buffer[..length]).ok()?.parse().ok()?;
    // Adding zero turns -0 into 0, which sorts with it.
    value.is_finite().then_some(value + 0.0)
}

/// A number that may be followed by a unit of time, or be hours and minutes.
pub fn with_unit(cell: &str) -> Option<(Number, Option<&'static str>)> {
    if let Some(number) = parse(cell) {
        return Some((number, None));
    }
    let figures = cell.trim_end_matches(|letter: char| letter.is_alphabetic() || letter == '.');
    let unit = match &cell[figures.len()..] {
        "" => None,
        _ if figures.is_empty() => return None,
        word => Some(vocabulary::time_unit(word)?),
    };
    match figures.trim_end().split_once(':') {
        Some((hours, rest)) if unit.is_none_or(|unit| unit == "hours") => {
            let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
            let sixtieths =
                |part: &str| part.parse().ok().filter(|&count: &u8| count < 60 && part.len() == 2);
            let seconds = f64::from(sixtieths(minutes)?) * 60.0 + f64::from(sixtieths(seconds)?);
            Some((
                Number::Sure(f64::from(hours.parse::<u32>().ok()?) + seconds / 3600.0, None),
                Some("hours"),
            ))
        }
        _ => Some((parse(figures.trim_end())?, unit)),
    }
}

/// An amount of money, with its currency's sign or code on either side, and brackets if it is negative.
pub fn amount(cell: &str) -> Option<Number> {
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negative = bracketed.or(cell.strip_prefix('-'));
    let is_currency = |letter: char| letter.is_ascii_uppercase() || " $€£¥₹".contains(letter);
    let figures = negative.unwrap_or(cell).trim_matches(is_currency);
    if negative.is_some() { parse(&format!("-{figures}")) } else { parse(figures) }
}

/// The seconds in a duration of several parts, such as "2 days 04:30:00" or "1h 30min".
pub fn compound_duration(cell: &str) -> Option<f64> {
    let (mut rest, mut seconds) = (cell.trim(), None);
    while !rest.is_empty() {
        let (figures, after) =
            rest.split_at(rest.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(rest.len()));
        let after = after.trim_start();
        let (word, later) =
            after.split_at(after.find(|letter: char| !letter.is_alphabetic()).unwrap_or(after.len()));
        if word.is_empty() {
            return Some(seconds? + super::date::time_of_day(rest)?.seconds);
        }
        let unit = if word == "m" && seconds.is_some() { "minutes" } else { vocabulary::time_unit(word)? };
        *seconds.get_or_insert(0.0) +=
            f64::from(figures.parse::<u32>().ok()?) * vocabulary::seconds_in(unit)?;
        rest = later.trim_start_matches([' ', ',']);
    }
    seconds
}

/// A code or a state, which a program may have printed as 2.0 or 2.000.
pub fn integer(cell: &str) -> Option<i32> {
    let (Number::Sure(value, _) | Number::Either { fraction: value, .. }) = parse(cell)?;
    (value.fract() == 0.0 && value.abs() < 1e9).then_some(value as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spelling_that_proves_its_decimal_mark_is_read_alone() {
        for cell in ["1234.5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1,2345E+03", "+１２３４.５"]
        {
            assert!(matches!(parse(cell), Some(Number::Sure(1234.5, Some(_)))), "{cell}");
        }
        assert_eq!(parse("1.234.567"), Some(Number::Sure(1_234_567.0, Some(Comma))));
        assert_eq!(parse("0,125"), Some(Number::Sure(0.125, Some(Comma))));
        assert_eq!(parse("−12"), Some(Number::Sure(-12.0, None)));
    }

    #[test]
    fn three_digits_after_one_mark_can_be_read_both_ways() {
        assert_eq!(parse("1,250"), Some(Number::Either { mark: Comma, fraction: 1.25, whole: 1250.0 }));
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for cell in [
            "", "-", ".", "e", "12O", "1 2", "1,2,3", "12,", "1.2.2020", "NaN", "inf", "1e999", "1e1,5", "5-",
        ] {
            assert_eq!(with_unit(cell), None, "{cell}");
        }
    }

    #[test]
    fn money_and_durations_are_read_as_exports_write_them() {
        let amounts = ["$1,234.50", "1 234,5 €", "R$ 1.234,50", "(1234.5)", "-£1234.5", "free"];
        let values = amounts.map(|cell| amount(cell).map(|amount| amount.under(Point)));
        assert_eq!(values, [Some(1234.5), Some(1234.5), Some(1234.5), Some(-1234.5), Some(-1234.5), None]);
        let durations = ["1 days 00:20:00.000", "1h 30m", "2 d, 1 h", "soon", "12"].map(compound_duration);
        assert_eq!(durations, [Some(87_600.0), Some(5400.0), Some(176_400.0), None, None]);
    }

    #[test]
    fn a_unit_or_minutes_may_follow() {
        assert_eq!(with_unit("12 j"), Some((Number::Sure(12.0, None), Some("days"))));
        assert_eq!(with_unit("1234:30"), Some((Number::Sure(1234.5, None), Some("hours"))));
    }
}
