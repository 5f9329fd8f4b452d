//! A source as read under some options: its records, or why there are none yet.

use std::mem::discriminant;

use super::cell::{text, vocabulary};
use super::grid::{Place, Row};
use super::import_log::{ImportLog, Obstacle, Reason, Remark, Remedy, RowNote, Weight, listed, quoted};
use super::layout::Layout;
use super::options::{Options, Purpose};
use super::source::{Source, state_quirks};
use super::{faults, join, tables};
use crate::error::{Refusal, Result};
use crate::records::Records;

pub struct Reading {
    /// The main table, then those joined to it.
    pub(crate) layouts: Vec<Layout>,
    /// The names of the sheets that are not read.
    pub(crate) unread: Vec<String>,
    pub(crate) import_log: ImportLog,
    records: Option<Records>,
}

/// A row that is left out, or kept but worth a look.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Note {
    /// Named only if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<String>,
    /// As a spreadsheet numbers it.
    pub row: u32,
    pub left_out: bool,
    pub note: String,
}

impl Source {
    pub fn read(&self, options: &Options) -> Reading {
        let mut import_log = ImportLog::new(options);
        let mut members = join::members(self, options, &mut import_log);
        let read = members.iter().filter(|member| member.purpose != Purpose::Ignore).count().max(1);
        let unread = members.split_off(read).into_iter().map(|member| member.label).collect();
        let mut layouts: Vec<Layout> = Vec::new();
        for member in members {
            let name = (read > 1).then(|| member.label.clone());
            import_log.turn_to(Some((member.sheet.grid.sheet, name.clone())));
            state_quirks(&member.sheet, options, &mut import_log);
            let mut layout = Layout::new(
                (&member.label, member.purpose, &member.sheet),
                name,
                layouts.is_empty(),
                options,
            );
            let settled = layout.settle(layouts.first(), options, &mut import_log);
            import_log.or_ask(settled);
            layouts.push(layout);
        }
        import_log.turn_to(None);
        ask_for_missing_columns(&layouts, options, &mut import_log);
        let outcome = tables::read(&layouts, options, &mut import_log);
        import_log.turn_to(None);
        faults::settle(&layouts, options, &mut import_log);
        let records = match outcome {
            // With a question open, the rows that remain may well fail to make records.
            Err(obstacle) if !obstacle.needs_choice && !import_log.questions.is_empty() => None,
            outcome => import_log.or_ask(outcome).flatten().filter(|_| import_log.questions.is_empty()),
        };
        import_log.notes.sort_by_key(|note| note.place);
        Reading { layouts, unread, import_log, records }
    }
}

fn ask_for_missing_columns(layouts: &[Layout], options: &Options, import_log: &mut ImportLog) {
    let roles = options.columns.iter().map(|(name, &role)| (name, Remedy::Column(role)));
    let filters =
        options.skip.iter().filter(|entry| !entry.1.is_empty()).map(|entry| (entry.0, Remedy::Filters));
    let selections = options.only.keys().map(|name| (name, Remedy::Only));
    for (name, remedy) in roles.chain(filters).chain(selections) {
        if layouts.iter().all(|layout| layout.named(name).is_none()) {
            let names = listed(layouts.iter().flat_map(|layout| &layout.columns).map(|column| &column.name));
            import_log.ask(Obstacle::question(
                format!("there is no column {} among {names}", quoted(name)),
                remedy,
            ));
        }
    }
}

impl Reading {
    /// The refusal lists every question, each with the command's flag that settles it.
    pub fn records(&self) -> Result<&Records> {
        self.records.as_ref().ok_or_else(|| {
            let mut questions: Vec<String> =
                self.import_log.questions.iter().map(|question| self.asked(question)).collect();
            if questions.len() > 1 {
                questions =
                    (1..).zip(questions).map(|(number, question)| format!("{number}. {question}.")).collect();
                questions.insert(
                    0,
                    format!("{} things must be settled before the records can be read:", questions.len()),
                );
            }
            Refusal(questions.join("\n"))
        })
    }

    fn asked(&self, question: &Obstacle) -> String {
        let others = self.other_remedies(&question.remark).into_iter().map(Remedy::flag);
        [question.with_flags()].into_iter().chain(others).collect::<Vec<_>>().join(". ")
    }

    /// Beside leaving faulty rows out, the choices that might mend them.
    pub(crate) fn other_remedies(&self, remark: &Remark) -> Vec<&Remedy> {
        if matches!(remark.remedy, Some(Remedy::SkipFaulty | Remedy::CorrectFile)) {
            faults::remedies(&self.import_log.faults)
        } else {
            Vec::new()
        }
    }

    /// Whether a choice of options, rather than a change to the file, stands between it and its records.
    pub fn needs_choice(&self) -> bool {
        self.import_log.questions.iter().any(|question| question.needs_choice)
    }

    /// Refuses the choices that have no effect on this file.
    pub fn check_choices(&self) -> Result<()> {
        let idle: Vec<String> = self.import_log.idle_choices.iter().map(Remark::with_flag).collect();
        if idle.is_empty() { Ok(()) } else { Err(Refusal(idle.join("\n"))) }
    }

    pub(crate) fn has(&self, weight: Weight) -> bool {
        self.import_log.assumptions.iter().any(|remark| remark.weight == weight)
    }

    /// What to tell the owner of a study of format 1, if its figures are no longer those that were saved.
    pub fn change_since_format_1(&self) -> Option<String> {
        let corrections =
            self.import_log.assumptions.iter().filter(|remark| remark.weight == Weight::Correction);
        let questions = self.import_log.questions.iter().map(|question| &question.remark);
        let causes: Vec<&str> = corrections.map(|remark| remark.text.as_str()).collect();
        let lead = "this study was saved by an earlier Wearline, which read its file less carefully";
        match (causes.is_empty(), questions.count()) {
            (true, 0) => None,
            (false, 0) => Some(format!("{lead}, and its figures have changed: {}", causes.join("; "))),
            _ => Some(format!("{lead}; its figures may change once the open questions are answered")),
        }
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layouts[0]
    }

    pub(crate) fn row(&self, place: Place) -> Row<'_> {
        Layout::row_at(&self.layouts, place)
    }

    pub(crate) fn cite(&self, place: Place) -> String {
        Layout::holding(&self.layouts, place).cite_row(place)
    }

    /// In the plural, such as "days".
    pub fn time_unit(&self) -> Option<&str> {
        self.import_log.time_unit.as_deref()
    }

    /// Each role that one column alone can have, with the header of the first table's column that has it.
    pub fn columns_in_use(&self) -> Vec<(&'static str, &str)> {
        let mut found: Vec<(&str, &str)> = Vec::new();
        for column in self.layouts.iter().flat_map(|layout| &layout.columns) {
            if column.role.is_single() && found.iter().all(|known| known.0 != column.role.name()) {
                found.push((column.role.name(), &column.name));
            }
        }
        found
    }

    /// The assumptions made, with the flags that change them, then the first few rows of each sort of note.
    pub fn warnings(&self) -> Vec<String> {
        let remarks = self.import_log.idle_choices.iter().chain(&self.import_log.assumptions);
        remarks.map(Remark::with_flag).chain(self.notes_in_brief()).collect()
    }

    /// Every one, in the order of the rows.
    pub fn notes(&self) -> impl Iterator<Item = Note> {
        self.import_log.notes.iter().map(|note| self.note(note))
    }

    pub(crate) fn note(&self, &RowNote { place, reason }: &RowNote) -> Note {
        let note = match reason {
            Reason::Faulty(position) => {
                format!("{reason} ({})", self.import_log.faults[position as usize].remark.text)
            }
            _ => reason.to_string(),
        };
        let table = Layout::holding(&self.layouts, place).name.clone();
        Note { table, row: self.row(place).number(), left_out: reason.leaves_out(), note }
    }

    /// The notes of each sort, in the order in which the sorts first occur.
    pub(crate) fn notes_by_sort(&self) -> Vec<Vec<&RowNote>> {
        let mut sorts: Vec<Vec<&RowNote>> = Vec::new();
        for note in &self.import_log.notes {
            match sorts.iter_mut().find(|sort| discriminant(&sort[0].reason) == discriminant(&note.reason)) {
                Some(sort) => sort.push(note),
                None => sorts.push(vec![note]),
            }
        }
        sorts
    }

    /// A clause for each sort of note.
    pub(crate) fn notes_in_brief(&self) -> Vec<String> {
        const SHOWN: usize = 5;
        let clause = |sort: Vec<&RowNote>| {
            let rows: Vec<String> = sort.iter().take(SHOWN).map(|note| self.cite(note.place)).collect();
            let others = match sort.len() {
                1 => String::new(),
                ..=SHOWN => format!("; likewise {}", rows[1..].join(", ")),
                count => format!("; likewise {} and {} more", rows[1..].join(", "), count - SHOWN),
            };
            format!("{} is {}{others}", rows[0], sort[0].reason)
        };
        self.notes_by_sort().into_iter().map(clause).collect()
    }
}

impl Layout {
    /// The values of a column with whether each is left out, unless there are more than `most`.
    pub(crate) fn filter_values(
        &self,
        column: usize,
        options: &Options,
        most: usize,
    ) -> Option<Vec<(&str, bool)>> {
        let mut values: Vec<&str> = Vec::new();
        for cell in self.grid.rows_from(self.first_row()).map(|row| row.cell(column)) {
            if !values.contains(&cell) && !values.iter().any(|value| text::alike(value, cell)) {
                values.push(cell);
                if values.len() > most {
                    return None;
                }
            }
        }
        let name = self.name(column);
        let is_skipped = |value: &str| {
            let chosen = options.skip.get(name).and_then(|values| values.get(value)).copied();
            chosen.unwrap_or_else(|| Options::is_cancelled(name, value))
        };
        Some(values.into_iter().map(|value| (value, is_skipped(value))).collect())
    }
}

impl Options {
    /// Whether a row with this value under this header is left out unless the user keeps it.
    pub fn is_cancelled(header: &str, value: &str) -> bool {
        tables::is_order_status(header) && vocabulary::is_cancelled(value.trim())
    }
}
