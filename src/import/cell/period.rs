//! Dates that give no day: a year, a quarter or a month.

use super::date::{self, DAY};
use super::heading::{self, Topic};
use super::{number, text};

/// All years count as equally long, so that 2015 comes exactly 30 years after 1985.
pub const YEAR: f64 = 365.25 * DAY;

const YEARS: std::ops::RangeInclusive<i32> = 1800..=2100;
const LONGEST: usize = 20;

/// Seconds from 1970 to the start of "2019", "2019-Q2", "T2 2019", "2019-06" or "June 2019".
pub fn start(cell: &str) -> Option<f64> {
    let (year, months) = match number::integer(cell) {
        Some(year) => (year, 0),
        None => year_and_months(cell)?,
    };
    YEARS.contains(&year).then(|| (f64::from(year - 1970) + f64::from(months) / 12.0) * YEAR)
}

/// Whether most of these cells are periods. Under a header of ages, numbers near 2000 are not years.
pub fn fill_column<'a>(header: &str, cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_of_ages = match heading::time_unit(header) {
        Some(unit) => unit != "years",
        None => matches!(heading::topic(header), Some(Topic::Age | Topic::Gap | Topic::Duration)),
    };
    let is_period = |cell: &&str| start(cell).is_some() && !(is_of_ages && number::parse(cell).is_some());
    let is_age = |cell: &str| number::parse(cell).is_some() && start(cell).is_none();
    let (all, ages) = (cells.clone().count(), cells.clone().filter(|cell| is_age(cell)).count());
    2 * cells.filter(is_period).count() > all && 10 * ages <= all
}

/// The year, and the months of it that come before the period.
fn year_and_months(cell: &str) -> Option<(i32, u16)> {
    if cell.len() > LONGEST || number::parse(cell).is_some() {
        return None;
    }
    let spaced = cell.replace('Q', " Q");
    let words = text::words(&spaced);
    let (year, part) = match &words[..] {
        [year, part] | [part, year] if year.len() == 4 && year.parse::<i32>().is_ok() => (year, part),
        _ => return None,
    };
    let nth = |figure: &str, length: u16| {
        let figure = figure.parse::<u16>().ok().filter(|figure| (1..=12 / length).contains(figure))?;
        Some((figure - 1) * length)
    };
    let months = (part.strip_prefix(['q', 't']).and_then(|figure| nth(figure, 3)))
        .or_else(|| nth(part.strip_prefix(['h', 's'])?, 6))
        .or_else(|| nth(part, 1))
        .or_else(|| Some(date::month_named(part)? - 1))?;
    Some((year.parse().ok()?, months))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_starts_so_many_even_years_after_1970() {
        let years = ["1971", "1971-Q2", "1971Q3", "T4 1971", "1971-07", "July 1971", "H2 1971"];
        let expected = [1.0, 1.25, 1.5, 1.75, 1.5, 1.5, 1.5];
        assert_eq!(years.map(start), expected.map(|years| Some(years * YEAR)));
        assert_eq!(["5000", "2019.5", "2019-Q5", "2019-06-01", "Rating 2019"].map(start), [None; 5]);
    }
}
