//! What is done where a part's condition improves, which wear alone cannot bring.

use std::collections::BTreeMap;

use super::looks::Look;
use crate::import::import_log::{ImportLog, Obstacle, Reason, Remedy, counted, first_few};
use crate::import::options::Improvement;
use crate::import::tables::Table;

/// How bad each thing that a look examined was found. Nothing is better than `None`, which stands for unexamined.
pub type Condition<'a> = &'a [Option<u8>];

/// Looks at one part, between which its condition never improves.
pub struct Spell {
    pub looks: Vec<Look>,
    /// The age at the look before, if an improvement opened this spell.
    pub improved_after: Option<f64>,
}

fn improves(worst: Condition, next: Condition) -> bool {
    worst.iter().zip(next).any(|(worst, next)| next.is_some() && next < worst)
}

fn worsen(worst: &mut [Option<u8>], next: Condition) {
    worst.iter_mut().zip(next).for_each(|(worst, next)| *worst = (*worst).max(*next));
}

/// Asks once what improvements are, and goes on meanwhile as if they were repairs. `outcomes` says what a repair and
/// a replacement mean for the looks that follow.
pub fn split<'a>(
    table: &Table,
    looks: &[Look],
    condition: impl Fn(&Look) -> Condition<'a>,
    outcomes: [&str; 2],
    import_log: &mut ImportLog,
) -> Vec<Spell> {
    let chosen = table.options.improved;
    let (mut spells, mut improved, mut worst) = (Vec::new(), Vec::new(), Vec::new());
    for own in looks.chunk_by(Look::is_of_same_spell) {
        let mut starts = vec![0];
        condition(&own[0]).clone_into(&mut worst);
        for (position, look) in own.iter().enumerate().skip(1) {
            if improves(&worst, condition(look)) {
                starts.push(position);
                improved.push((table.row(look.index), table.row(own[position - 1].index).number()));
                worst.fill(None);
            }
            worsen(&mut worst, condition(look));
        }
        if starts.len() > 1 && chosen == Some(Improvement::Misreading) {
            let kept = longest_in_order(own, &condition);
            for (_, look) in
                own.iter().enumerate().filter(|(position, _)| kept.binary_search(position).is_err())
            {
                import_log.note(table.row(look.index).place(), Reason::Misreading);
            }
            spells.push(Spell {
                looks: kept.iter().map(|&position| own[position]).collect(),
                improved_after: None,
            });
            continue;
        }
        starts.push(own.len());
        spells.extend(starts.windows(2).map(|bounds| Spell {
            looks: own[bounds[0]..bounds[1]].to_vec(),
            improved_after: bounds[0].checked_sub(1).map(|before| own[before].age),
        }));
    }
    if improved.is_empty() {
        return spells;
    }
    improved.sort_by_key(|(row, _)| row.index());
    if chosen != Some(Improvement::Misreading) {
        improved.iter().for_each(|&(row, before)| import_log.note(row.place(), Reason::Improved(before)));
    }
    const MOST_LISTED: usize = 10;
    let mut numbers: Vec<String> = improved.iter().map(|(row, _)| row.number().to_string()).collect();
    numbers.dedup();
    let finding = format!(
        "{} a part in better condition than before ({} {})",
        counted(improved.len(), "look finds", "looks find"),
        if numbers.len() == 1 { "row" } else { "rows" },
        first_few(numbers.into_iter(), MOST_LISTED)
    );
    let places = improved.iter().map(|(row, _)| row.place());
    let outcome = match chosen {
        None => {
            let text = format!("{finding}: was it repaired, replaced or misread");
            import_log.ask(Obstacle::question(text, Remedy::Improved).citing(places));
            return spells;
        }
        Some(Improvement::Repair) => format!("a repair: {}", outcomes[0]),
        Some(Improvement::Replacement) => format!("a replacement: {}", outcomes[1]),
        Some(Improvement::Misreading) => {
            "a misreading: the fewest looks that restore the order are left out, and at a tie the worse reading stays".into()
        }
    };
    import_log.assume(format!("{finding}, which is taken as {outcome}"), Remedy::Improved).cite(places);
    spells
}

/// The positions of the most looks that show no improvement, rising.
fn longest_in_order<'a>(looks: &[Look], condition: &impl Fn(&Look) -> Condition<'a>) -> Vec<usize> {
    /// Never reached by one scale, or by three mechanisms. Beyond it the shortest runs are given up.
    const MOST_RUNS: usize = 256;
    #[derive(Clone, Copy)]
    struct Run {
        length: usize,
        /// Its last link.
        end: Option<usize>,
    }
    // Each link is the position of a look, and the link before it.
    let mut links: Vec<(usize, Option<usize>)> = Vec::new();
    // The longest run so far that leaves the part in each condition.
    let mut runs = BTreeMap::from([(vec![None; condition(&looks[0]).len()], Run { length: 0, end: None })]);
    for (position, look) in looks.iter().enumerate() {
        let mut longer: BTreeMap<Vec<Option<u8>>, Run> = BTreeMap::new();
        for (worst, &run) in runs.iter().filter(|(worst, _)| !improves(worst, condition(look))) {
            let mut worst = worst.clone();
            worsen(&mut worst, condition(look));
            let best = longer.entry(worst).or_insert(run);
            if run.length >= best.length {
                *best = run;
            }
        }
        for (worst, run) in longer {
            if runs.get(&worst).is_none_or(|known| known.length <= run.length) {
                links.push((position, run.end));
                runs.insert(worst, Run { length: run.length + 1, end: Some(links.len() - 1) });
            }
        }
        if runs.len() > MOST_RUNS {
            let mut longest: Vec<_> = runs.into_iter().collect();
            longest.sort_by_key(|(_, run)| std::cmp::Reverse(run.length));
            runs = longest.into_iter().take(MOST_RUNS).collect();
        }
    }
    let end = runs.values().max_by_key(|run| run.length).and_then(|run| run.end);
    let mut kept: Vec<usize> =
        std::iter::successors(end, |&link| links[link].1).map(|link| links[link].0).collect();
    kept.reverse();
    kept
}
