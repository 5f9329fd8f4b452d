//! The owner's scale: its grades from best to worst, and the grade of each look.

mod numbers;
mod words;

use super::cuts::typed_number;
use super::looks::Look;
use super::order::Basis;
use crate::import::cell::{grade, text};
use crate::import::clean_grades::GradeHeader;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Remedy, ScaleUse, first_few, quoted};
use crate::import::options::{Worse, typed};
use crate::import::tables::Table;
use crate::import::tables::names::Names;
use crate::records::MOST_GRADES;

/// The grade of the rows that a column of status marks as failed.
const FAILED: &str = "failed";

pub struct Scale {
    /// The best first. The last is failure.
    pub names: Vec<String>,
    /// For each row of the grid.
    pub of_rows: Vec<Option<u8>>,
}

/// The different texts of the graded column.
struct Values<'a> {
    table: &'a Table<'a>,
    column: usize,
    texts: Vec<&'a str>,
    /// For each text, how many looks have it, and the row of the first.
    counts: Vec<usize>,
    first_rows: Vec<u32>,
    /// For each row of the grid, the position of its text.
    of_rows: Vec<u32>,
    /// Those that the column of status does not mark as failed.
    looks: Vec<Look>,
}

/// A scale before its worst grades are merged into failure.
struct Ladder {
    names: Vec<String>,
    /// For each text, its grade if it is on the scale.
    grades: Vec<Option<usize>>,
    basis: Basis,
    worse: Option<Worse>,
    cuts: Vec<f64>,
}

impl<'a> Values<'a> {
    fn new(table: &'a Table<'a>, column: usize, looks: &[Look]) -> Self {
        let looks: Vec<Look> = looks.iter().copied().filter(|look| !look.failed).collect();
        let (mut names, mut of_names) = (Names::new(false), Vec::new());
        let (mut texts, mut counts, mut first_rows) = (Vec::<&str>::new(), Vec::new(), Vec::new());
        let mut of_rows = vec![0; table.layout.grid.len()];
        for look in &looks {
            let cell = table.row(look.index).cell(column);
            let name = names.position(cell) as usize;
            if name == of_names.len() {
                // Accents and a final stop do not make another grade. Beyond the first texts there is no scale of words.
                let is_same =
                    |known: &&str| text::alike(known.trim_end_matches('.'), cell.trim_end_matches('.'));
                of_names.push(texts.iter().take(MOST_GRADES).position(is_same).unwrap_or(texts.len()));
            }
            let position = of_names[name];
            if position == texts.len() {
                texts.push(cell);
                counts.push(0);
                first_rows.push(look.index);
            }
            counts[position] += 1;
            of_rows[look.index as usize] = position as u32;
        }
        Self { table, column, texts, counts, first_rows, of_rows, looks }
    }

    fn position(&self, look: &Look) -> usize {
        self.of_rows[look.index as usize] as usize
    }

    /// The share of the looks whose text passes.
    fn share(&self, test: impl Fn(usize) -> bool) -> f64 {
        let passing: usize = (0..self.texts.len())
            .filter(|&position| test(position))
            .map(|position| self.counts[position])
            .sum();
        passing as f64 / self.looks.len() as f64
    }

    /// The user's choice, or what the looks with a value show.
    fn direction(&self, values: &[Option<f64>]) -> (Worse, Basis) {
        if let Some(worse) = self.table.options.worse {
            return (worse, Basis::Given);
        }
        let valued: Vec<Look> =
            self.looks.iter().copied().filter(|look| values[self.position(look)].is_some()).collect();
        super::order::direction(&valued, |look| values[self.position(look)].unwrap_or_default())
    }

    /// Of texts that each have a rung, counted from 0 up. A rung that no look has stays on the scale.
    fn ladder_of_rungs(&self, rungs: &[Option<usize>], name: impl Fn(usize) -> String) -> Ladder {
        let top = rungs.iter().flatten().max().copied().unwrap_or(0);
        let (worse, basis) =
            self.direction(&rungs.iter().map(|rung| rung.map(|rung| rung as f64)).collect::<Vec<_>>());
        let turned = |rung: usize| if worse == Worse::Higher { rung } else { top - rung };
        Ladder {
            names: (0..=top).map(|grade| name(turned(grade))).collect(),
            grades: rungs.iter().map(|rung| rung.map(turned)).collect(),
            basis,
            worse: Some(worse),
            cuts: Vec::new(),
        }
    }
}

fn is_same_grade(one: &str, other: &str) -> bool {
    text::alike(one, other) || typed_number(one).is_some_and(|number| Some(number) == typed_number(other))
}

fn given_list<'a>(table: &Table<'a>, header: Option<&GradeHeader<'a>>) -> Option<&'a str> {
    typed(&table.options.grades).or(header.map(|header| header.grades))
}

/// Whether a cell is on the scale that was given, even if it looks like "no grade".
pub fn grade_test<'a>(
    table: &Table<'a>,
    header: Option<&GradeHeader<'a>>,
) -> impl Fn(&str) -> bool + use<'a> {
    let names: Vec<&str> =
        given_list(table, header).into_iter().flat_map(grade::split_list).take(MOST_GRADES).collect();
    move |cell| names.iter().any(|name| text::alike(name, cell))
}

/// The looks whose grade is not on the scale are listed as faulty, and taken out.
pub fn read<'a>(
    table: &'a Table<'a>,
    column: usize,
    header: Option<&GradeHeader<'a>>,
    looks: &mut Vec<Look>,
    import_log: &mut ImportLog,
) -> ReadResult<Scale> {
    let values = Values::new(table, column, looks);
    let is_numeric = values.share(|position| grade::measure(values.texts[position]).is_some()) > 0.5
        && !(words::has_subgrades(&values) && typed(&table.options.cuts).is_none());
    let mut ladder = match (given_list(table, header), typed(&table.options.cuts)) {
        (Some(_), Some(_)) => {
            return Err(Obstacle::question("a scale is given both as grades and as cuts", Remedy::Cuts));
        }
        (Some(list), None) => given(&values, list)?,
        (None, _) if is_numeric => numbers::ladder(&values, import_log)?,
        (None, Some(_)) => {
            return Err(Obstacle::question(
                format!("{} holds no numbers to cut", table.title(column)),
                Remedy::Cuts,
            ));
        }
        (None, None) => words::ladder(&values)?,
    };
    if table.options.worse.is_some() && ladder.worse.is_none() {
        import_log
            .idle("the grades are in the order of their list, so a direction has no use", Remedy::Scale);
    }
    if values.looks.len() < looks.len() && ladder.names.last().is_none_or(|last| !text::alike(last, FAILED)) {
        ladder.names.push(FAILED.into());
    }
    import_log.scale =
        Some(ScaleUse { grades: ladder.names.clone(), worse: ladder.worse, cuts: ladder.cuts.clone() });
    let failed = failed_grade(&values, &ladder)?;
    state(&values, &ladder, failed, import_log);

    let mut of_rows = vec![None; table.layout.grid.len()];
    looks.retain(|look| {
        let grade = if look.failed { Some(failed) } else { ladder.grades[values.position(look)] };
        of_rows[look.index as usize] = grade.map(|grade| grade.min(failed) as u8);
        if grade.is_none() {
            import_log.fault(
                table.fault(table.row(look.index), column, "is not on the scale").suggest(Remedy::Scale),
            );
        }
        grade.is_some()
    });
    let mut names = ladder.names;
    if failed + 1 < names.len() {
        names.truncate(failed + 1);
        names[failed] += " or worse";
    }
    Ok(Scale { names, of_rows })
}

fn given(values: &Values, list: &str) -> ReadResult<Ladder> {
    let names: Vec<&str> = grade::split_list(list).collect();
    if !(2..=MOST_GRADES).contains(&names.len()) {
        let text =
            format!("a scale has from 2 to {MOST_GRADES} grades, and {} has {}", quoted(list), names.len());
        return Err(Obstacle::question(text, Remedy::Scale));
    }
    let grade = |text: &str| names.iter().position(|name| is_same_grade(name, text));
    if let Some((_, twice)) = names.iter().enumerate().find(|&(position, name)| grade(name) != Some(position))
    {
        return Err(Obstacle::question(format!("{} is on the scale twice", quoted(twice)), Remedy::Scale));
    }
    Ok(Ladder {
        grades: values.texts.iter().map(|text| grade(text)).collect(),
        names: names.into_iter().map(String::from).collect(),
        basis: Basis::Given,
        worse: None,
        cuts: Vec::new(),
    })
}

fn listed_in_full(names: &[String]) -> String {
    first_few(names.iter().map(|name| quoted(name)), MOST_GRADES + 1)
}

fn failed_grade(values: &Values, ladder: &Ladder) -> ReadResult<usize> {
    let names = &ladder.names;
    if names.len() < 2 {
        let text = format!(
            "every look has the same grade in {}, so the scale cannot be told",
            values.table.title(values.column)
        );
        return Err(Obstacle::question(text, Remedy::Scale));
    }
    let failed = match typed(&values.table.options.failed_grade) {
        None => Some(names.len() - 1),
        Some(wanted) => (names.iter().position(|name| is_same_grade(name, wanted)))
            .or_else(|| Some(ladder.cuts.iter().position(|&cut| Some(cut) == typed_number(wanted))? + 1)),
    };
    failed.filter(|failed| (1..MOST_GRADES).contains(failed)).ok_or_else(|| {
        let choices = listed_in_full(&names[1..names.len().min(MOST_GRADES)]);
        Obstacle::question(format!("the grade that is failure must be one of {choices}"), Remedy::FailedGrade)
    })
}

fn state(values: &Values, ladder: &Ladder, failed: usize, import_log: &mut ImportLog) {
    let (title, names) = (values.table.title(values.column), listed_in_full(&ladder.names));
    let (order, remedy) = if ladder.cuts.is_empty() {
        (format!("from best to worst, the grades of {title} are {names}"), Remedy::Scale)
    } else {
        (
            format!(
                "{title} is cut into grades, with a value on a cut in the worse one: from best to worst they are {names}"
            ),
            Remedy::Cuts,
        )
    };
    match ladder.basis {
        Basis::Guess => {
            let text = format!("the records do not show clearly which grades of {title} are the worse");
            import_log.ask(Obstacle::question(text, Remedy::Scale).proposing(Some(order)));
        }
        Basis::Given => {
            import_log.assume(order, remedy);
        }
        basis => {
            import_log.correct(order + basis.clause(), remedy);
        }
    }
    let failure = quoted(&ladder.names[failed]);
    let text = match (
        typed(&values.table.options.failed_grade),
        ladder.cuts.is_empty() || typed(&values.table.options.cuts).is_some(),
    ) {
        (Some(_), _) if failed + 1 < ladder.names.len() => {
            format!("{failure} and every worse grade are failure")
        }
        (Some(_), _) => format!("{failure} is failure"),
        (None, true) => format!("the worst grade, {failure}, is taken as failure"),
        (None, false) => format!(
            "the worst grade, {failure}, is taken as failure, but its cut is only a round number: every life rests on it, so give your own limit"
        ),
    };
    import_log.assume(text, Remedy::FailedGrade);
}
