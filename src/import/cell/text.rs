//! Cleaning of cells, and comparison of text as a person would compare it.

/// Each combining accent, with the letters it joins and what they become. macOS stores them apart.
const ACCENTS: [(char, &str, &str); 7] = [
    ('\u{300}', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
    ('\u{301}', "aeiouyAEIOUY", "áéíóúýÁÉÍÓÚÝ"),
    ('\u{302}', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
    ('\u{303}', "anoANO", "ãñõÃÑÕ"),
    ('\u{308}', "aeiouyAEIOU", "äëïöüÿÄËÏÖÜ"),
    ('\u{30a}', "aA", "åÅ"),
    ('\u{327}', "cC", "çÇ"),
];

/// Appends the cell without surrounding space, with control characters as spaces, and with Western
/// accents joined to their letters.
pub fn append_clean(buffer: &mut String, cell: &str) {
    if cell.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return buffer.push_str(cell.trim_ascii());
    }
    let is_blank = |letter: char| {
        letter.is_whitespace() || letter.is_control() || matches!(letter, '\u{feff}' | '\u{200b}')
    };
    let mut letters = cell.trim_matches(is_blank).chars().peekable();
    while let Some(letter) = letters.next() {
        match letters.peek().and_then(|&accent| joined(letter, accent)) {
            Some(accented) => {
                buffer.push(accented);
                letters.next();
            }
            None => buffer.push(if is_blank(letter) { ' ' } else { letter }),
        }
    }
}

fn joined(letter: char, accent: char) -> Option<char> {
    let (_, plain, accented) = ACCENTS.iter().find(|entry| entry.0 == accent)?;
    accented.chars().nth(plain.find(letter)?)
}

/// The ASCII form of the full-width letters and digits that East Asian keyboards type.
pub fn narrow(letter: char) -> char {
    match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from((letter as u32 - 0xfee0) as u8),
        _ => letter,
    }
}

/// The letters in lower case and without accents.
pub fn folded(text: &str) -> impl Iterator<Item = char> + Clone {
    let unaccented = |letter: char| {
        let mut pairs = ACCENTS.iter().flat_map(|(_, plain, accented)| plain.chars().zip(accented.chars()));
        pairs.find(|pair| pair.1 == letter).map_or(letter, |pair| pair.0)
    };
    let lower = text.chars().map(narrow).flat_map(char::to_lowercase);
    lower.map(move |letter| if letter.is_ascii() { letter } else { unaccented(letter) })
}

/// Equal but for letter case and accents.
pub fn alike(one: &str, other: &str) -> bool {
    if one.is_ascii() && other.is_ascii() {
        return one.eq_ignore_ascii_case(other);
    }
    folded(one).eq(folded(other))
}

/// Whether the text fits a pattern in which a star stands for any letters.
pub fn fits(text: &str, pattern: &str) -> bool {
    let Some((first, later)) = pattern.split_once('*') else { return text == pattern };
    let (middle, last) = later.rsplit_once('*').unwrap_or(("", later));
    let between = text.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    between
        .and_then(|rest| middle.split('*').try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1)))
        .is_some()
}

/// The folded words, without punctuation.
pub fn words(text: &str) -> Vec<String> {
    let text: String = folded(text).collect();
    text.split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}

/// Whether the text is one of the comma-separated phrases, whatever its case, accents and punctuation.
pub fn is_among(text: &str, phrases: &str) -> bool {
    let letters = folded(text).filter(|letter| letter.is_alphanumeric());
    let Some(first) = letters.clone().next().filter(char::is_ascii_alphabetic) else { return false };
    let mut likely = phrases.split(", ").filter(|phrase| phrase.starts_with(first));
    likely.any(|phrase| phrase.chars().filter(|&letter| letter != ' ').eq(letters.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cleaning_trims_and_joins_accents_but_keeps_the_name() {
        let cleaned = [" 007\u{a0}", "Pompe\u{2}e\u{301}\0", "窗 ✅"].map(|cell| {
            let mut buffer = String::new();
            append_clean(&mut buffer, cell);
            buffer
        });
        assert_eq!(cleaned, ["007", "Pompe é", "窗 ✅"]);
    }

    #[test]
    fn a_star_stands_for_any_letters() {
        assert!(fits("fault_pt", "fault_*") && fits("", "*") && fits("abcde", "a*c*e") && fits("ab", "ab"));
        assert!(!fits("a", "a*a") && !fits("abe", "a*c*e") && !fits("abc", "ab"));
    }

    #[test]
    fn phrases_match_in_any_case_accent_and_width() {
        assert!(is_among("Défaillance.", "panne, defaillance") && is_among("ＣＭ", "cm"));
        assert!(!is_among("CM2", "cm") && !is_among("", "cm"));
    }
}
