//! Inspections with one column of grades, on the owner's own scale.

use super::looks::{Look, Looks};
use super::rhythm;
use super::scale::{self, Scale};
use super::spells::{self, Spell};
use crate::error::require;
use crate::import::cell::date::DAY;
use crate::import::cell::grade;
use crate::import::clean_grades::GradeHeader;
use crate::import::import_log::{
    Entry, EntryDetail, ImportLog, Obstacle, ReadResult, Reason, Remedy, quoted,
};
use crate::import::options::{Code, Improvement};
use crate::import::tables::{Table, attributes};
use crate::records::{GradeContext, GradedPart, Grades, Grading};

const OUTCOMES: [&str; 2] = [
    "the part keeps its age, and its wear is followed afresh from that look",
    "the new part's age counts from the look before, and its wear is followed from the first look at it",
];

/// `None` if a question stands in the way.
pub fn read(table: &Table, column: usize, import_log: &mut ImportLog) -> ReadResult<Option<Grades>> {
    let header = GradeHeader::parse(table.layout.name(column));
    let is_grade = scale::grade_test(table, header.as_ref());
    let mut looks = Looks::read(table, import_log, |line, row, import_log| {
        let has_grade =
            line.code == Code::Cm || !grade::is_absent(row.cell(column)) || is_grade(row.cell(column));
        if !has_grade {
            import_log.note(row.place(), Reason::NoGrade);
        }
        has_grade
    })?;
    require!(!looks.all.is_empty(), "no row has both a time and a grade in {}", table.title(column));
    let Scale { names, of_rows } = scale::read(table, column, header.as_ref(), &mut looks.all, import_log)?;
    if import_log.is_unsettled() {
        return Ok(None);
    }
    let grade = |look: &Look| of_rows[look.index as usize].map_or(0, usize::from);
    looks.merge_ties(table, import_log, grade);
    let is_seen_once = looks.all.windows(2).all(|pair| !pair[0].is_of_same_spell(&pair[1]));
    let context = GradeContext {
        column: header.as_ref().map_or(table.layout.name(column), |header| header.column).into(),
        grades: names,
        exact_failures: table.options.exact_failures
            || header.as_ref().is_some_and(|header| header.exact_failures),
        from_new: table.options.from_new
            || header.as_ref().is_some_and(|header| header.from_new)
            || is_seen_once && !looks.lacks_ages && offer_from_new(import_log),
        lacks_ages: looks.lacks_ages,
        days_per_unit: looks.seconds_per_unit.map(|seconds| seconds / DAY),
    };
    looks.all.retain(|look| {
        let is_worn_when_new =
            context.from_new && !context.lacks_ages && look.spell <= 1 && look.age == 0.0 && grade(look) > 0;
        if is_worn_when_new {
            let fault = table.fault(
                table.row(look.index),
                column,
                "is found at age 0, but a new part is in the best grade",
            );
            import_log.fault(fault.suggest(Remedy::FromNew));
        }
        !is_worn_when_new
    });
    let condition = |look: &Look| std::slice::from_ref(&of_rows[look.index as usize]);
    let mut spells = spells::split(table, &looks.all, condition, OUTCOMES, import_log);
    if table.options.improved == Some(Improvement::Replacement) {
        spells.iter_mut().for_each(|spell| restart_ages(spell, looks.seconds_per_unit));
    }
    let parts = parts(table, &looks, &spells, &grade);
    record_rows(table, &spells, &grade, context.failed(), import_log);
    state_assumptions(&context, &parts, is_seen_once, import_log);

    let names: Vec<&str> = parts.iter().map(|part| part.name.as_str()).collect();
    let entries = std::mem::take(&mut import_log.entries);
    let attributes = attributes::read(std::slice::from_ref(table), &entries, &names, import_log);
    import_log.entries = entries;
    Ok(Some(Grades::new(context, parts, attributes?)?))
}

fn offer_from_new(import_log: &mut ImportLog) -> bool {
    let text = "each part is seen once, which shows no wear unless it is counted from new";
    import_log.offer(Obstacle::question(text, Remedy::FromNew), "every part was in the best grade at age 0")
}

fn restart_ages(spell: &mut Spell, seconds_per_unit: Option<f64>) {
    let Some(new_at) = spell.improved_after else { return };
    for look in &mut spell.looks {
        look.age -= new_at;
        look.origin =
            look.origin.zip(seconds_per_unit).map(|(origin, unit)| (origin + new_at * unit).round());
    }
}

fn parts(table: &Table, looks: &Looks, spells: &[Spell], grade: &impl Fn(&Look) -> usize) -> Vec<GradedPart> {
    let mut parts = Vec::with_capacity(spells.len());
    for own in spells.chunk_by(|a, b| a.looks[0].part == b.looks[0].part) {
        parts.extend(own.iter().enumerate().map(|(position, spell)| {
            GradedPart {
                name: looks.name(table, &spell.looks[0]),
                looks: (spell.looks.iter())
                    .map(|look| Grading {
                        row: table.row(look.index).number() as usize,
                        age: look.age,
                        grade: grade(look),
                    })
                    .collect(),
                origin: spell.looks[0]
                    .origin
                    .filter(|_| looks.seconds_per_unit.is_some())
                    .map(|origin| origin / DAY),
                follows_work: position > 0,
                is_current: position + 1 == own.len(),
            }
        }));
    }
    parts
}

fn record_rows(
    table: &Table,
    spells: &[Spell],
    grade: &impl Fn(&Look) -> usize,
    failed: usize,
    import_log: &mut ImportLog,
) {
    let mut rows = Vec::new();
    for (unit, spell) in (0..).zip(spells) {
        let mut failed_in = None;
        for look in &spell.looks {
            let (row, has_failed) = (table.row(look.index), grade(look) == failed);
            failed_in.inspect(|&first| import_log.note(row.place(), Reason::StillFailed(first)));
            failed_in = failed_in.or(has_failed.then(|| row.number()));
            let code = if has_failed { Code::Cm } else { Code::End };
            rows.push((
                Entry { place: row.place(), unit, time: look.age, code },
                EntryDetail::Grade(grade(look)),
            ));
        }
    }
    rows.sort_by_key(|row| row.0.place);
    (import_log.entries, import_log.details) = rows.into_iter().unzip();
}

fn state_assumptions(
    context: &GradeContext,
    parts: &[GradedPart],
    is_seen_once: bool,
    import_log: &mut ImportLog,
) {
    let failure = quoted(&context.grades[context.failed()]);
    if context.exact_failures {
        import_log.assume(
            format!("a part's first row in {failure} gives the very age at which it failed"),
            Remedy::ExactFailures,
        );
    } else {
        let taken =
            format!("a part found in {failure} is taken to have failed at some time since the look before");
        match rhythm::early_failures(parts, context.failed()) {
            Some((early, all)) => import_log.correct(
                format!("{taken}; but {early} of {all} such rows come sooner than looks usually do, as if they gave the very age of the failure"),
                Remedy::ExactFailures,
            ),
            None => import_log.assume(taken, Remedy::ExactFailures),
        };
    }
    let has_late_start = parts.iter().any(|part| !part.follows_work && part.looks[0].age > 0.0);
    if context.from_new && !is_seen_once {
        import_log.assume(
            format!("every part is taken to have been in {} at age 0", quoted(&context.grades[0])),
            Remedy::FromNew,
        );
    } else if has_late_start && !is_seen_once {
        import_log.assume(
            "each part's first look is taken as given, and nothing is learnt from its wear before that",
            Remedy::FromNew,
        );
    }
}
