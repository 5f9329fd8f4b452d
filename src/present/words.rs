//! Numbers and lists as a reader expects them. No NaN gets past here.

pub use crate::numeric::round;
pub use crate::records::calendar::{date_in_words as date, month_in_words as month};

/// Control characters, so that nothing a user can type is taken for markup.
const STRONG: [char; 2] = ['\u{2}', '\u{3}'];

/// Marks the key figure of a sentence.
pub fn strong(text: impl std::fmt::Display) -> String {
    format!("{}{text}{}", STRONG[0], STRONG[1])
}

/// The pieces of a sentence, each with whether it is strong.
pub fn spans(prose: &str) -> impl Iterator<Item = (&str, bool)> {
    prose.split(STRONG).enumerate().map(|(index, text)| (text, index % 2 == 1))
}

pub fn plain(prose: &str) -> String {
    prose.replace(STRONG, "").replace('\u{a0}', " ")
}

/// Three significant digits: the precision of a sentence.
pub fn number(value: f64) -> String {
    digits(value, 3)
}

/// At least `significant` digits; whole digits are never rounded away.
pub fn digits(value: f64, significant: i32) -> String {
    if !value.is_finite() {
        return if value.is_nan() {
            "–"
        } else if value > 0.0 {
            "∞"
        } else {
            "−∞"
        }
        .into();
    }
    if value != 0.0 && !(1e-4..1e12).contains(&value.abs()) {
        return scientific(value, significant);
    }
    let magnitude = if value == 0.0 { 0 } else { value.abs().log10().floor() as i32 };
    without_trailing_zeros(&decimals(value, (significant - 1 - magnitude).max(0) as usize)).into()
}

pub fn scientific(value: f64, significant: i32) -> String {
    let text = format!("{value:.*e}", (significant - 1).max(0) as usize);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{}e{exponent}", without_trailing_zeros(mantissa)).replace('-', "−")
}

/// A fixed number of decimals, with thousands separated.
pub fn decimals(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return number(value);
    }
    let mut text = format!("{:.decimals$}", value.abs());
    let mut position = text.find('.').unwrap_or(text.len());
    while position > 3 {
        position -= 3;
        text.insert(position, ',');
    }
    let is_negative = value < 0.0 && text.contains(|digit| ('1'..='9').contains(&digit));
    if is_negative { format!("−{text}") } else { text }
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

/// Whole percents, with decimals only where they keep a share from reading as 0% or 100%.
pub fn percent(share: f64) -> String {
    let margin = share.abs().min((1.0 - share).abs());
    match margin {
        _ if !share.is_finite() => number(share),
        0.0 | 0.02.. => format!("{}%", decimals(100.0 * share, 0)),
        0.001.. => format!("{}%", without_trailing_zeros(&decimals(100.0 * share, 1))),
        0.0001.. => format!("{}%", decimals(100.0 * share, 2)),
        _ if share < 0.5 => "under 0.01%".into(),
        _ => "over 99.99%".into(),
    }
}

/// For a table.
pub fn p_value(p: f64) -> String {
    if p < 0.001 { "< 0.001".into() } else { digits(p, 2) }
}

/// For a sentence, with spaces at which no line breaks.
pub fn p_clause(p: f64) -> String {
    if p < 0.001 { "p\u{a0}<\u{a0}0.001".into() } else { format!("p\u{a0}=\u{a0}{}", digits(p, 2)) }
}

pub fn between(lower: f64, upper: f64, show: impl Fn(f64) -> String) -> String {
    format!("{} to {}", show(lower), show(upper))
}

/// "1 unit", "1,500 units".
pub fn count(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", number(count as f64), if count == 1 { "" } else { "s" })
}

/// "a, b and c".
pub fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// A clause made a sentence: capital first, full stop last.
pub fn sentence(clause: &str) -> String {
    let stop = if clause.ends_with(['.', '?', '!']) { "" } else { "." };
    format!("{}{stop}", capitalised(clause))
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}

/// A name that is short enough for an axis. Long names mostly differ at one end or the other.
pub fn shortened(name: &str) -> String {
    const KEPT_AT_EACH_END: usize = 10;
    match name.chars().count() {
        length if length <= 2 * KEPT_AT_EACH_END + 1 => name.into(),
        length => name
            .chars()
            .take(KEPT_AT_EACH_END)
            .chain(['…'])
            .chain(name.chars().skip(length - KEPT_AT_EACH_END))
            .collect(),
    }
}

/// A title as the start of a file's name.
pub fn file_stem(title: &str) -> String {
    let words = title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}

/// The unit of the records' times, such as "days", when it is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct TimeUnit<'a>(pub Option<&'a str>);

impl TimeUnit<'_> {
    /// "1,200 days", "1 day", or "1,200 time units".
    pub fn of(self, time: f64) -> String {
        let (figure, unit) = (number(time), self.0.unwrap_or("time units"));
        format!("{figure} {}", if figure == "1" { singular(unit) } else { unit })
    }

    /// "Age (days)", or "Age".
    pub fn label(self, quantity: &str) -> String {
        self.0.map_or_else(|| quantity.into(), |unit| format!("{quantity} ({unit})"))
    }

    /// "per day", or "per unit of time".
    pub fn per(self) -> String {
        format!("per {}", self.0.map_or("unit of time", singular))
    }
}

/// "days" has a singular, and "s" is its own.
fn singular(unit: &str) -> &str {
    unit.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_of_a_unit_of_time_is_singular() {
        let said =
            [("days", 1.0), ("days", 2.0), ("s", 1.0)].map(|(unit, time)| TimeUnit(Some(unit)).of(time));
        assert_eq!(said, ["1 day", "2 days", "1 s"]);
    }

    #[test]
    fn numbers_keep_whole_digits_and_never_show_nan() {
        let shown = [1234567.8, 0.012345, -2.5, 0.0, 6.97e-12, 999.96, f64::NAN, f64::INFINITY].map(number);
        assert_eq!(shown, ["1,234,568", "0.0123", "−2.5", "0", "6.97e−12", "1,000", "–", "∞"]);
    }

    #[test]
    fn a_share_short_of_certainty_never_reads_as_certain() {
        let shown = [0.814, 0.996, 0.9996, 0.999999, 1.0, 0.004, 0.0].map(percent);
        assert_eq!(shown, ["81%", "99.6%", "99.96%", "over 99.99%", "100%", "0.4%", "0%"]);
    }

    #[test]
    fn markup_in_user_text_is_not_emphasis() {
        let prose = format!("**a** <b> {}", strong("c"));
        assert_eq!(spans(&prose).collect::<Vec<_>>(), [("**a** <b> ", false), ("c", true), ("", false)]);
    }
}
