//! A scale of letters, numerals or words.

use super::{Ladder, Values};
use crate::import::cell::grade;
use crate::import::import_log::{Obstacle, ReadResult, Remedy, listed};
use crate::import::tables::inspections::order::{self, Basis};
use crate::records::MOST_GRADES;

/// A spelling that gives each grade a number, and the name of a grade that no look has.
struct Numbering {
    number: fn(&str) -> Option<usize>,
    name: fn(usize) -> String,
    /// The scale starts no higher. F and G alone are rather "fair" and "good".
    highest_start: usize,
}

const NUMBERINGS: [Numbering; 3] = [
    Numbering { number: grade::roman, name: grade::roman_name, highest_start: usize::MAX },
    Numbering { number: grade::letter, name: grade::letter_name, highest_start: 2 },
    Numbering { number: grade::figure, name: |number| number.to_string(), highest_start: usize::MAX },
];

pub fn ladder(values: &Values) -> ReadResult<Ladder> {
    if let Some(ladder) = NUMBERINGS.iter().find_map(|numbering| numbered(values, numbering)) {
        return Ok(ladder);
    }
    if has_subgrades(values) {
        return Ok(with_subgrades(values));
    }
    let count = values.texts.len();
    if count > MOST_GRADES {
        let (title, texts) = (values.table.title(values.column), listed(&values.texts));
        let text =
            format!("{title} has {count} different values ({texts}), and a scale has at most {MOST_GRADES}");
        return Err(Obstacle::question(text, Remedy::Scale));
    }
    let (order, basis) = match grade::WORD_SCALES.iter().find_map(|rank| by_meaning(&values.texts, *rank)) {
        Some(order) => (order, Basis::Words),
        None => {
            let (order, basis) = order::of_words(&values.looks, count, |look| values.position(look));
            (order, if has_rare_word(values) { Basis::Guess } else { basis })
        }
    };
    Ok(Ladder {
        names: order.iter().map(|&position| values.texts[position].into()).collect(),
        grades: (0..count).map(|position| order.iter().position(|&other| other == position)).collect(),
        basis,
        worse: None,
        cuts: Vec::new(),
    })
}

/// A word that one look alone has may be another misspelt.
fn has_rare_word(values: &Values) -> bool {
    values.counts.contains(&1) && values.looks.len() > MOST_GRADES * values.texts.len()
}

/// Such as 1, 2, 2E, 3, 3U.
pub fn has_subgrades(values: &Values) -> bool {
    let is_subgrade = |text: &&str| matches!(text.as_bytes(), [b'0'..=b'9', b'A'..=b'Z' | b'a'..=b'z']);
    values.texts.len() <= MOST_GRADES
        && values.texts.iter().any(is_subgrade)
        && values.texts.iter().all(|text| is_subgrade(text) || matches!(text.as_bytes(), [b'0'..=b'9']))
}

fn with_subgrades(values: &Values) -> Ladder {
    let mut sorted = values.texts.clone();
    sorted.sort_by_key(|text| text.to_uppercase());
    let rungs: Vec<_> =
        values.texts.iter().map(|text| sorted.iter().position(|other| other == text)).collect();
    let ladder = values.ladder_of_rungs(&rungs, |rung| sorted[rung].into());
    Ladder {
        basis: if has_rare_word(values) && ladder.basis != Basis::Given {
            Basis::Guess
        } else {
            ladder.basis
        },
        ..ladder
    }
}

fn numbered(values: &Values, numbering: &Numbering) -> Option<Ladder> {
    let numbers: Vec<usize> =
        values.texts.iter().map(|text| (numbering.number)(text)).collect::<Option<_>>()?;
    let (lowest, highest) = (*numbers.iter().min()?, *numbers.iter().max()?);
    if highest - lowest >= MOST_GRADES || lowest > numbering.highest_start || has_twins(&numbers) {
        return None;
    }
    let name = |rung: usize| match numbers.iter().position(|&number| number == lowest + rung) {
        Some(position) => values.texts[position].into(),
        None => (numbering.name)(lowest + rung),
    };
    Some(
        values.ladder_of_rungs(&numbers.iter().map(|number| Some(number - lowest)).collect::<Vec<_>>(), name),
    )
}

/// The positions of the words, the best first, if each has a rank of its own.
fn by_meaning(words: &[&str], rank: fn(&str) -> Option<usize>) -> Option<Vec<usize>> {
    let ranks: Vec<usize> = words.iter().map(|word| rank(word)).collect::<Option<_>>()?;
    let mut order: Vec<usize> = (0..words.len()).collect();
    order.sort_by_key(|&position| ranks[position]);
    (!has_twins(&ranks)).then_some(order)
}

fn has_twins(ranks: &[usize]) -> bool {
    ranks.iter().collect::<std::collections::HashSet<_>>().len() < ranks.len()
}
