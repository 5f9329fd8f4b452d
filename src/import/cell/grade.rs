//! Grades as inspectors write them, and a scale written out as text.

use super::number::{self, Number};
use super::text::is_among;
use super::vocabulary;

/// From best to worst. Two words of one line cannot be ordered by their meaning alone.
const CONDITIONS: [&str; 11] = [
    "new, as new, like new, neuf, neuve, neu, neuwertig, nuevo, novo, nuovo",
    "excellent, excellente, ausgezeichnet, excelente, eccellente, ottimo, otimo",
    "very good, tres bon, tres bonne, tres bon etat, sehr gut, muy bueno, muito bom, molto buono",
    "good, sound, bon, bonne, bon etat, sain, gut, bueno, buena, bom, boa, buono, buona",
    "satisfactory, satisfaisant, assez bon, befriedigend, satisfactorio, satisfatorio, soddisfacente, discreto",
    "fair, average, adequate, acceptable, moyen, moyenne, passable, etat moyen, ausreichend, mittel, regular, \
    aceptable, razoavel, sufficiente",
    "poor, bad, mediocre, mauvais, mauvaise, mauvais etat, schlecht, mangelhaft, nicht ausreichend, malo, mala, mau, \
    ruim, scarso, cattivo",
    "very poor, very bad, serious, tres mauvais, tres mauvaise, tres mauvais etat, sehr schlecht, ungenugend, \
    muy malo, muito mau, pessimo",
    "critical, critique, kritisch, critico",
    "imminent failure",
    "failed, broken, collapsed, defaillant, hors service, hs, ruine, ausgefallen, defekt, averiado, guasto",
];

/// From least to most.
const SEVERITIES: [&str; 5] = [
    "none, nil, aucun, aucune, neant, kein, keine, ninguno, nenhum, nessuno",
    "slight, minor, light, low, mild, leger, legere, faible, leicht, gering, leve, lieve",
    "moderate, medium, modere, moderee, moyen, moyenne, mittel, moderado, moderato",
    "severe, major, heavy, high, fort, forte, important, importante, grave, stark, schwer, severo",
    "failed, broken, defaillant, ausgefallen",
];

const ROMAN: [&str; 10] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"];

/// The ways to rank words by their meaning. A higher rank is worse.
pub const WORD_SCALES: [fn(&str) -> Option<usize>; 2] = [
    |cell| CONDITIONS.iter().position(|words| is_among(cell, words)),
    |cell| SEVERITIES.iter().position(|words| is_among(cell, words)),
];

pub fn is_condition_word(cell: &str) -> bool {
    WORD_SCALES.iter().any(|rank| rank(cell).is_some())
}

/// The look gave no grade. "N" is "not applicable" in the National Bridge Inventory.
pub fn is_absent(cell: &str) -> bool {
    const WORDS: &str = "n, nr, ni, nd, not applicable, not inspected, not rated, not assessed, not examined, \
        no access, sans objet, non evalue, non inspecte, non visite, entfallt, nicht gepruft, nicht bewertet";
    vocabulary::is_missing(cell) || vocabulary::is_unknown(cell) || is_among(cell, WORDS)
}

/// A score or a measurement, which its unit may follow.
pub fn measure(cell: &str) -> Option<Number> {
    const UNITS: [&str; 9] = ["%", "mm", "µm", "um", "cm", "mils", "mil", "in", "\""];
    number::parse(cell)
        .or_else(|| UNITS.iter().find_map(|unit| number::parse(cell.strip_suffix(unit)?.trim_end())))
}

/// The one figure in a grade such as "CS2" or "3 - Fair".
pub fn figure(cell: &str) -> Option<usize> {
    let mut figures = cell.split(|letter: char| !letter.is_ascii_digit()).filter(|run| !run.is_empty());
    figures.next().filter(|run| run.len() <= 2 && figures.next().is_none())?.parse().ok()
}

/// From 0 for A.
pub fn letter(cell: &str) -> Option<usize> {
    match cell.as_bytes() {
        [letter @ (b'A'..=b'J' | b'a'..=b'j')] => Some(usize::from(letter.to_ascii_uppercase() - b'A')),
        _ => None,
    }
}

pub fn letter_name(rank: usize) -> String {
    ('A'..='Z').nth(rank).map(String::from).unwrap_or_default()
}

/// From 0 for I.
pub fn roman(cell: &str) -> Option<usize> {
    ROMAN.iter().position(|numeral| cell.eq_ignore_ascii_case(numeral))
}

pub fn roman_name(rank: usize) -> String {
    ROMAN.get(rank).copied().unwrap_or_default().into()
}

/// Whether the cell has a place on some scale by its spelling alone.
pub fn is_ordinal(cell: &str) -> bool {
    measure(cell).is_some() || letter(cell).or(roman(cell)).or(figure(cell)).is_some()
}

/// A list is parted by the first of these that it holds.
const SEPARATORS: [char; 3] = ['|', ';', ','];

pub fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let separator = SEPARATORS.into_iter().find(|&separator| list.contains(separator)).unwrap_or(',');
    list.split(separator).map(str::trim).filter(|item| !item.is_empty())
}

/// As [`split_list`] reads it.
pub fn join_list<S: AsRef<str>>(items: &[S]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    let holds = |separators: &[char]| items.iter().any(|item| item.contains(separators));
    items.join(match (holds(&['|', ';']), holds(&[','])) {
        (true, _) => " | ",
        (false, true) => "; ",
        (false, false) => ", ",
    })
}
