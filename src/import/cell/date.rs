//! Dates in their usual spellings, with a time of day and an offset from UTC if they have them.

use jiff::civil::Date;

use super::{number, text};
use crate::import::{DateStyle, DecimalMark};

pub const DAY: f64 = 86_400.0;

/// In a spreadsheet's days: a "date" before 1912 in a column of hours is a duration in a date's format.
pub const LONGEST_DURATION: f64 = 4383.0;

const DAYS_TO_1970: f64 = 25_569.0;
/// Its start, in seconds from 1970.
pub const YEAR_1901: f64 = (367.0 - DAYS_TO_1970) * DAY;

/// In English, French, Spanish, Portuguese, German and Italian.
const MONTHS: [&[&str]; 12] = [
    &["january", "janvier", "enero", "janeiro", "gennaio"],
    &["february", "fevrier", "febrero", "fevereiro", "febbraio"],
    &["march", "mars", "marzo", "marco", "marz", "mrz"],
    &["april", "avril", "abril", "aprile"],
    &["may", "mai", "mayo", "maio", "maggio"],
    &["june", "juin", "junio", "junho", "giugno"],
    &["july", "juillet", "julio", "julho", "luglio"],
    &["august", "aout", "agosto"],
    &["september", "septembre", "septiembre", "setembro", "settembre"],
    &["october", "octobre", "octubre", "outubro", "oktober", "ottobre"],
    &["november", "novembre", "noviembre", "novembro"],
    &["december", "decembre", "diciembre", "dezembro", "dezember", "dicembre"],
];

/// Words within a date that say nothing more.
const FILLERS: &str = "t, st, nd, rd, th, er, at, a, le, of, de, del, mon, tue, wed, thu, fri, sat, sun, monday, \
    tuesday, wednesday, thursday, friday, saturday, sunday, lundi, mardi, mercredi, jeudi, vendredi, samedi, \
    dimanche";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spelling {
    /// 2020-03-04.
    YearFirst,
    /// 4 March 2020.
    MonthName,
    /// 04/03/2020, where the cell alone may not tell the day from the month.
    Figures,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    spelling: Spelling,
    /// As written for [`Spelling::Figures`], and otherwise year, month and day.
    fields: [u16; 3],
    pub time: Option<TimeOfDay>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeOfDay {
    pub seconds: f64,
    /// Seconds ahead of UTC.
    pub offset: Option<f64>,
}

impl Stamp {
    /// Seconds from 1970 to the start of the day, if there is such a day. Years outside 1800 to 2199 are
    /// the placeholders of databases, or slips.
    pub fn midnight(&self, order: DateStyle) -> Option<f64> {
        let [year, month, day] = match (self.spelling, order, self.fields) {
            (Spelling::Figures, DateStyle::Mdy, [month, day, year]) => [year, month, day],
            (Spelling::Figures, DateStyle::Ymd, fields) => fields,
            (Spelling::Figures, _, [day, month, year]) => [year, month, day],
            (_, _, fields) => fields,
        };
        let year = match year {
            0..69 => year + 2000,
            69..100 => year + 1900,
            1800..2200 => year,
            _ => return None,
        };
        let date = Date::new(year as i16, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        Some(date.duration_since(Date::constant(1970, 1, 1)).as_secs() as f64)
    }

    /// The first two numbers, if they are a day and a month in an order still to be told.
    pub fn unordered(&self) -> Option<(u16, u16)> {
        (self.spelling == Spelling::Figures).then_some((self.fields[0], self.fields[1]))
    }

    /// Whether a date that shows its order has a day that could not be a month.
    pub fn has_late_day(&self) -> bool {
        self.fields[2] > 12
    }

    pub fn has_short_year(&self) -> bool {
        self.fields.iter().all(|&field| field < 100)
    }
}

pub fn parse(cell: &str) -> Option<Stamp> {
    if cell.len() > 60 || !cell.bytes().any(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let (day, time) = match time_start(cell) {
        Some(start) => (&cell[..start], Some(time_of_day(&cell[start..])?)),
        None => (cell, None),
    };
    let (mut figures, mut count, mut month) = ([""; 3], 0, None);
    for token in tokens(day) {
        if token.starts_with(|letter: char| letter.is_ascii_digit()) {
            *figures.get_mut(count)? = token;
            count += 1;
        } else if token != "T" {
            match month_named(token) {
                Some(named) if month.is_none() => month = Some(named),
                None if text::is_among(token, FILLERS) => {}
                _ => return None,
            }
        }
    }
    let [first, second, third] = figures.map(|figure| figure.parse::<u16>().ok());
    let (spelling, fields) = match (month, figures.map(str::len)) {
        (Some(month), [4, 1 | 2, 0]) => (Spelling::MonthName, [first?, month, second?]),
        (Some(month), [1 | 2, 2 | 4, 0]) => (Spelling::MonthName, [second?, month, first?]),
        (None, [4, 1 | 2, 1 | 2]) => (Spelling::YearFirst, [first?, second?, third?]),
        (None, [1 | 2, 1 | 2, 2 | 4]) => (Spelling::Figures, [first?, second?, third?]),
        _ => return None,
    };
    // 0001-01-01 is a placeholder, not the first day of 2001.
    let is_padded = figures.iter().any(|figure| figure.len() == 4 && figure.starts_with('0'));
    (!is_padded).then_some(Stamp { spelling, fields, time })
}

/// 20200304, which only its header tells from a number.
pub fn compact(cell: &str) -> Option<Stamp> {
    let number: u32 = cell.parse().ok().filter(|number| (19_000_000..22_000_000).contains(number))?;
    let fields = [number / 10_000, number / 100 % 100, number % 100].map(|field| field as u16);
    Some(Stamp { spelling: Spelling::YearFirst, fields, time: None })
}

/// The day numbers from 1954 to 2064, which among dates can only be dates that lost their format.
pub const LIKELY_SERIALS: std::ops::Range<f64> = 20_000.0..60_000.0;

/// Day 45,292 is a date and day 45.292 is not, so the larger reading is the one.
pub fn serial(cell: &str) -> Option<f64> {
    number::parse(cell).map(|number| number.under(DecimalMark::Point).max(number.under(DecimalMark::Comma)))
}

pub fn likely_serial(cell: &str) -> Option<f64> {
    serial(cell).filter(|days| LIKELY_SERIALS.contains(days))
}

/// Seconds from 1970 to a spreadsheet's day number. A small number is more likely a year.
pub fn from_serial(days: f64) -> Option<f64> {
    (2500.0..110_000.0).contains(&days).then(|| ((days - DAYS_TO_1970) * DAY).round())
}

/// What databases and spreadsheets write for no date.
pub fn is_placeholder(cell: &str) -> bool {
    const DAYS: [[u16; 3]; 6] =
        [[1, 1, 1900], [0, 1, 1900], [12, 30, 1899], [12, 31, 1899], [1, 1, 1753], [12, 31, 9999]];
    let is_zeros = cell.contains('0') && cell.chars().all(|letter| "0-/.: ".contains(letter));
    let is_known = |stamp: Stamp| {
        let mut fields = stamp.fields;
        fields.sort_unstable();
        DAYS.contains(&fields)
    };
    // This runs on every date of a file, and a search for each year in turn takes a tenth of the whole reading.
    let may_be_known =
        cell.as_bytes().windows(4).any(|figures| matches!(figures, b"1900" | b"1899" | b"1753" | b"9999"));
    is_zeros || cell.starts_with("0001-01-01") || may_be_known && parse(cell).is_some_and(is_known)
}

/// The number that a spreadsheet shows as this early date, in days.
pub fn early_serial(cell: &str) -> Option<f64> {
    let stamp = parse(cell).filter(|stamp| stamp.spelling == Spelling::YearFirst)?;
    // Spreadsheets count a 29 February 1900, which never was.
    let day = match stamp.fields {
        [1900, 1, day] => f64::from(day),
        [1900, 2, day] => 31.0 + f64::from(day),
        _ => stamp.midnight(DateStyle::Ymd)? / DAY + DAYS_TO_1970,
    };
    (0.0..LONGEST_DURATION).contains(&day).then(|| day + stamp.time.map_or(0.0, |time| time.seconds / DAY))
}

/// Seconds from 1970 to the start of a year written alone.
pub fn start_of_year(year: i32) -> Option<f64> {
    let fields = [year.try_into().ok().filter(|&year| year >= 100)?, 1, 1];
    Stamp { spelling: Spelling::YearFirst, fields, time: None }.midnight(DateStyle::Ymd)
}

/// Runs of digits, and runs of letters.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([' ', '-', '/', '.', ',']);
        let first = rest.chars().next()?;
        let goes_on = |letter: char| {
            if first.is_ascii_digit() { letter.is_ascii_digit() } else { letter.is_alphabetic() }
        };
        let token;
        (token, rest) =
            rest.split_at(rest.find(|letter| !goes_on(letter)).unwrap_or(rest.len()).max(first.len_utf8()));
        Some(token)
    })
}

pub fn month_named(token: &str) -> Option<u16> {
    let length = token.chars().count();
    let begins = |name: &&str| length >= 3 && text::folded(token).eq(name.chars().take(length));
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| names.iter().any(begins));
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

/// Where the hour of 14:30 or 14h30 begins.
fn time_start(cell: &str) -> Option<usize> {
    let is_mark = |pair: &[u8]| pair[0].is_ascii_digit() && matches!(pair[1], b':' | b'h');
    let mark = cell.as_bytes().windows(2).position(is_mark)? + 1;
    Some(cell[..mark].trim_end_matches(|letter: char| letter.is_ascii_digit()).len())
}

/// 14:30, 14h30, 2:30:15 PM, 14:30:15.250+01:00.
pub fn time_of_day(cell: &str) -> Option<TimeOfDay> {
    let (hour, rest) = cell.split_once([':', 'h'])?;
    let end = rest.find(|letter: char| !letter.is_ascii_digit() && !":.".contains(letter));
    let (figures, rest) = rest.split_at(end.unwrap_or(rest.len()));
    let (minute, second) = figures.split_once(':').unwrap_or((figures, "0"));
    let (mut hour, minute, second) =
        (hour.parse::<u8>().ok()?, minute.parse::<u8>().ok()?, second.parse::<f64>().ok()?);
    let mut zone = rest.trim_start();
    for (name, shift) in [("am", 0), ("pm", 12)] {
        if zone.get(..2).is_some_and(|half| half.eq_ignore_ascii_case(name)) && hour <= 12 {
            (hour, zone) = (hour % 12 + shift, zone[2..].trim_start());
        }
    }
    let seconds = f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + second;
    let offset = if zone.is_empty() { None } else { Some(offset(zone)?) };
    (minute < 60 && second < 61.0 && seconds <= DAY).then_some(TimeOfDay { seconds, offset })
}

fn offset(zone: &str) -> Option<f64> {
    let zone = ["Z", "UTC", "GMT"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    if zone.is_empty() {
        return Some(0.0);
    }
    let (sign, figures) =
        zone.strip_prefix('+').map(|rest| (1.0, rest)).or(zone.strip_prefix('-').map(|rest| (-1.0, rest)))?;
    let (hours, minutes) = match figures.len() {
        4 if !figures.contains(':') => figures.split_at_checked(2)?,
        _ => figures.split_once(':').unwrap_or((figures, "0")),
    };
    let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok()?);
    (hours <= 14 && minutes < 60).then(|| sign * (f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn days(cell: &str, order: DateStyle) -> Option<f64> {
        Some(parse(cell)?.midnight(order)? / DAY)
    }

    /// 4 February 2000 is 30 years, with 7 leap days, and 34 days after the start of 1970.
    const FOURTH_OF_FEBRUARY: Option<f64> = Some(30.0 * 365.0 + 7.0 + 34.0);

    #[test]
    fn the_usual_spellings_give_one_day() {
        let spellings = "2000-02-04|2000/2/4|04.02.2000|4/2/00|4 Feb 2000|04-FEB-00|Friday, February 4th, 2000|\
            4 févr. 2000|4 de febrero de 2000|4. Februar 2000|2000-02-04T10:00:00Z|04/02/2000 à 14h30";
        for cell in spellings.split('|') {
            assert_eq!(days(cell, DateStyle::Dmy), FOURTH_OF_FEBRUARY, "{cell}");
        }
        assert_eq!(days("2/4/2000", DateStyle::Mdy), FOURTH_OF_FEBRUARY);
        assert_eq!(days("00/02/04", DateStyle::Ymd), FOURTH_OF_FEBRUARY);
        assert_eq!(from_serial(36_560.0).map(|seconds| seconds / DAY), FOURTH_OF_FEBRUARY);
    }

    #[test]
    fn impossible_days_and_placeholders_are_not_dates() {
        for cell in
            ["30/02/2020", "00.00.0000", "31.12.9999", "0001-01-01", "March 2020", "4 jui 2020", "1.234.567"]
        {
            assert_eq!(days(cell, DateStyle::Dmy), None, "{cell}");
        }
    }

    #[test]
    fn empty_dates_and_durations_in_the_guise_of_dates_are_known() {
        for cell in
            ["1900-01-01 00:00:00", "30/12/1899", "00.00.0000", "12/31/9999", "00:00:00", "0001-01-01"]
        {
            assert!(is_placeholder(cell), "{cell}");
        }
        assert!(!is_placeholder("1900-03-04") && !is_placeholder("2000-01-01"));
        let serials = ["1900-01-12 12:00:00", "1900-02-29", "1900-03-01", "1905-07-07", "1950-01-01"];
        assert_eq!(serials.map(early_serial), [Some(12.5), Some(60.0), Some(61.0), Some(2015.0), None]);
    }

    #[test]
    fn times_of_day_follow_the_half_day_and_the_offset() {
        let read = |cell| time_of_day(cell).map(|time| (time.seconds, time.offset));
        assert_eq!(read("12:30 AM"), Some((1800.0, None)));
        assert_eq!(read("1:00:30 pm"), Some((46_830.0, None)));
        assert_eq!(read("00:00:00-0530"), Some((0.0, Some(-19_800.0))));
        assert_eq!([read("25:00"), read("10:61"), read("10:00 CET")], [None; 3]);
    }
}
