//! The faulty rows of a reading, listed together: as one question, or as rows left out.

use super::import_log::{ImportLog, Obstacle, Reason, Remedy, counted, first_few};
use super::layout::Layout;
use super::options::{Options, TableKind};
use crate::error::Refusal;

/// So many faults are given with their cause, and so many more by their row alone.
const MOST_EXPLAINED: usize = 6;
const MOST_NUMBERED: usize = 40;

/// With a greater share of faulty rows, the fault is more likely in how the table is read.
const MOST_PROPOSED: f64 = 0.2;

pub fn settle(layouts: &[Layout], options: &Options, import_log: &mut ImportLog) {
    let mut faults = std::mem::take(&mut import_log.faults);
    faults.sort_by(|a, b| a.remark.rows.cmp(&b.remark.rows));
    faults.dedup_by(|later, first| later.remark.rows == first.remark.rows);
    if faults.is_empty() {
        return;
    }
    let places = || faults.iter().flat_map(|fault| fault.remark.rows.first().copied());
    let finding = Obstacle::from(Refusal(describe(&faults, layouts))).citing(places());
    let rows: usize = layouts.iter().map(|layout| layout.grid.len() - layout.first_row()).sum();
    // A gap that is left out makes every later age wrong, and a part that is left out may be a survivor.
    let is_harmless = layouts[0].kind == TableKind::Events
        && !import_log.has_gaps
        && faults.len() as f64 <= MOST_PROPOSED * rows as f64;
    let is_proposed = is_harmless && options.skip_faulty.is_none();
    let outcome = if faults.len() == 1 { "it is left out" } else { "they are left out" };
    let needs_choice = faults.iter().all(|fault| fault.needs_choice);
    if options.skip_faulty == Some(true) {
        import_log
            .assume(format!("{}, so {outcome}", finding.remark.text), Remedy::SkipFaulty)
            .cite(places());
    } else if import_log.has_faulty_survivor {
        let text = format!(
            "{}, and without the parts still running every life would look too short",
            finding.remark.text
        );
        let question = Obstacle::from(Refusal(text)).citing(places()).suggest(Remedy::CorrectFile);
        import_log.ask(Obstacle { needs_choice, ..question });
    } else {
        import_log.ask(
            Obstacle { needs_choice, ..finding.suggest(Remedy::SkipFaulty) }
                .proposing(is_proposed.then_some(outcome)),
        );
    }
    for (position, place) in places().enumerate() {
        import_log.note(place, Reason::Faulty(position as u32));
    }
    import_log.faults = faults;
}

fn describe(faults: &[Obstacle], layouts: &[Layout]) -> String {
    let (explained, others) = faults.split_at(faults.len().min(MOST_EXPLAINED));
    let mut causes: Vec<&str> = explained.iter().map(|fault| fault.remark.text.as_str()).collect();
    causes.dedup();
    let places = others.iter().flat_map(|fault| fault.remark.rows.first());
    let numbers = places.map(|&place| Layout::row_at(layouts, place).number().to_string());
    let likewise = match others.len() {
        0 => String::new(),
        1 => format!("; also row {}", first_few(numbers, 1)),
        _ => format!("; also rows {}", first_few(numbers, MOST_NUMBERED)),
    };
    format!("{} faulty ({}{likewise})", counted(faults.len(), "row is", "rows are"), causes.join("; "))
}

/// The other choices that might mend some of the faults, each once.
pub fn remedies(faults: &[Obstacle]) -> Vec<&Remedy> {
    let mut remedies = Vec::new();
    for remedy in faults.iter().flat_map(|fault| &fault.remark.remedy) {
        if !remedies.contains(&remedy) {
            remedies.push(remedy);
        }
    }
    remedies
}
