//! Every choice in [`crate::import::Options`], in forms that stay folded until they are wanted.

use super::controls::{Controls, path, toggle};
use crate::import::import_log::{Reason, Remedy, quoted};
use crate::import::layout::Layout;
use crate::import::{Role, TableKind};
use crate::present::prelude::*;

/// A column with more values than this is not offered as a filter.
const MOST_FILTER_VALUES: usize = 20;
const MOST_FILTER_COLUMNS: usize = 40;

/// Those that have a control to offer.
pub fn all(controls: &Controls) -> Vec<Form> {
    let mut forms = vec![grades(controls), time(controls), codes(controls)];
    forms.extend(controls.reading.layouts.iter().map(|layout| columns(controls, layout)));
    forms.extend([filters(controls), file(controls)]);
    forms.into_iter().filter(|form| !form.controls.is_empty()).map(Form::folded).collect()
}

/// The controls of each remedy that applies.
fn offered(controls: &Controls, remedies: impl IntoIterator<Item = (Remedy, bool)>) -> Vec<Control> {
    remedies
        .into_iter()
        .filter(|remedy| remedy.1)
        .flat_map(|(remedy, _)| controls.of(&remedy, None))
        .collect()
}

/// A choice that was made keeps its control even where it has no use, so that it can be undone.
pub fn time(controls: &Controls) -> Form {
    let Controls { options, reading, .. } = controls;
    let (is_log, has_dates) = (controls.is_log(), reading.import_log.has_dates);
    let is_lifetimes = reading.layout().kind == TableKind::Lifetimes;
    let has_downtime = reading.layouts.iter().any(|layout| layout.column(Role::Downtime).is_some());
    let remedies = [
        (Remedy::TimeUnit, true),
        (
            Remedy::FailureAges,
            is_lifetimes && reading.layout().column(Role::Lower).is_none() || options.failure_ages.is_some(),
        ),
        (Remedy::Gaps, is_log && !has_dates || options.gaps == Some(true)),
        (Remedy::DateStyle, has_dates || options.dates.is_some() || reading.import_log.may_have_dates),
        (Remedy::Since, has_dates || options.since.is_some()),
        (Remedy::RecordsFrom(None), (is_log || is_lifetimes) && has_dates || options.records_from.is_some()),
        (Remedy::Until, is_log || has_dates || options.until.is_some()),
        (Remedy::SilentUnits, is_log && has_dates || options.keep_silent_units),
        (Remedy::LoggingGaps, is_log && has_dates || options.keep_silent_time),
        (Remedy::Merge, is_log || options.merge.is_some()),
        (Remedy::LongStoppages, options.keep_long_stoppages),
        (Remedy::DowntimeUnit, has_downtime || options.downtime_unit.is_some()),
        (Remedy::Meter, is_log && !has_dates || options.rollover.is_some() || options.meter_resets),
        (Remedy::AddedUnits, is_log),
    ];
    Form::new("Time and observation", offered(controls, remedies))
}

pub fn grades(controls: &Controls) -> Form {
    let (options, has_grades) = (controls.options, controls.has_grades());
    let remedies = [
        (Remedy::States, controls.is_inspections() || options.states.is_some()),
        (Remedy::Scale, has_grades || options.grades.is_some()),
        (Remedy::Cuts, has_grades || options.cuts.is_some()),
        (Remedy::FailedGrade, has_grades || options.failed_grade.is_some()),
        (Remedy::ExactFailures, has_grades || options.exact_failures),
        (Remedy::FromNew, has_grades || options.from_new),
        (Remedy::Improved, options.improved.is_some()),
    ];
    let mut own = offered(controls, remedies);
    let mut labels = std::collections::HashSet::new();
    own.retain(|control| labels.insert(control.label.clone()));
    Form::new("Grades", own)
}

fn codes(controls: &Controls) -> Form {
    let mut own = controls.codes();
    if !own.is_empty() && controls.options.code_patterns.is_none() {
        own.push(controls.code_patterns());
    }
    Form::new("Codes", own).caption("What each value in the file means.")
}

fn columns(controls: &Controls, layout: &Layout) -> Form {
    let mut own = controls.roles(layout);
    if layout.is_main {
        let lacks = |role| controls.is_log() && layout.column(role).is_none();
        own.extend((lacks(Role::Unit) || controls.options.single_unit).then(|| controls.single_unit()));
        own.extend(lacks(Role::Event).then(|| controls.all_failures()));
        own.extend(controls.undo_columns());
    }
    let title = layout.name.as_ref().map_or("Columns".into(), |name| format!("Columns of {name}"));
    Form::new(title, own).caption("What each column is used for.")
}

fn filters(controls: &Controls) -> Form {
    let Controls { options, reading, .. } = controls;
    let import_log = &reading.import_log;
    let has_repeats = import_log
        .notes
        .iter()
        .any(|note| matches!(note.reason, Reason::Repeat(_) | Reason::SkippedRepeat(_)));
    let is_filtered = !(options.skip.is_empty() && options.skip_rows.is_empty() && options.only.is_empty())
        || options.unit.is_some()
        || options.component.is_some();
    let remedies = [
        (Remedy::SkipFaulty, !import_log.faults.is_empty() || options.skip_faulty.is_some()),
        (Remedy::SkipRepeats, has_repeats),
        (Remedy::SkipHidden, options.skip_hidden),
        (Remedy::Filters, is_filtered),
    ];
    let mut own = offered(controls, remedies);
    own.extend(options.fill_down.then(|| toggle("An empty unit means the unit above", "fill_down", true)));
    for layout in &reading.layouts {
        let columns = layout.columns.iter().enumerate();
        let columns = columns.filter(|(_, column)| {
            matches!(column.role, Role::Unit | Role::Component | Role::Attribute | Role::Ignore)
        });
        for (position, column) in columns.take(MOST_FILTER_COLUMNS) {
            let values = layout.filter_values(position, options, MOST_FILTER_VALUES).unwrap_or_default();
            if values.len() > 1 && controls.is_log() && layout.is_main && column.role != Role::Unit {
                own.push(only(controls, &column.name, values.iter().map(|value| value.0)));
            }
            for &(value, is_skipped) in values.iter().filter(|_| values.len() > 1 || values[0].1) {
                let shown = if value.is_empty() { "empty".into() } else { quoted(value) };
                let flip = Edit::set(path("skip").join(&column.name).join(value), !is_skipped);
                own.push(Control::toggle(format!("{} is {shown}", column.name), !is_skipped, vec![flip]));
            }
        }
    }
    // Long values that begin alike would share a label, and so would those of a column that two tables have.
    let mut labels = std::collections::HashSet::new();
    own.retain(|control| labels.insert(control.label.clone()));
    Form::new("Filters", own).caption("Untick a value to leave its rows out. Or count only one value as events, with every unit still watched.")
}

fn only<'a>(controls: &Controls, header: &str, values: impl Iterator<Item = &'a str>) -> Control {
    let chosen = controls.options.only.get(header);
    let choice = |value: &'a str| {
        let label = if value.is_empty() { "(empty)" } else { value };
        (
            label,
            vec![Edit::set(path("only").join(header), [value])],
            chosen.is_some_and(|chosen| chosen.contains(value)),
        )
    };
    let all = ("Any value", vec![Edit::reset(path("only").join(header))], chosen.is_none());
    Control::choose(format!("Events only where {header} is"), [all].into_iter().chain(values.map(choice)))
}

fn file(controls: &Controls) -> Form {
    let has_guess = controls.source.is_some_and(|source| source.has_guessed_encoding());
    let always = [
        Remedy::Sheet,
        Remedy::TableKind,
        Remedy::Shape,
        Remedy::HeaderRow,
        Remedy::Decimal,
        Remedy::ExactNames,
    ];
    Form::new(
        "File",
        offered(
            controls,
            always.into_iter().map(|remedy| (remedy, true)).chain([(Remedy::Encoding, has_guess)]),
        ),
    )
}
