//! What else was tried: the table's columns, and the laws of several parts.

use super::quoted_list;
use crate::model::lifetime::{Law, LifeModel, Relation, Structure};
use crate::present::prelude::*;
use crate::present::ranking::pick_afresh;
use crate::study::lifetimes::{ColumnTest, WiderLaw};

pub(super) fn relation_title(relation: Relation, is_numeric: bool) -> &'static str {
    match relation {
        Relation::Plain if is_numeric => "A steady factor per unit",
        Relation::Plain | Relation::Levels => "A factor for each value",
        Relation::Arrhenius(_) => "Arrhenius",
        Relation::InversePower => "Inverse power",
    }
}

fn pick(model: &LifeModel) -> Option<Action> {
    Some(Action::Edit(pick_afresh("lifetimes", Some(&model.to_string()))))
}

/// Of the columns that were tried and left out.
pub(super) fn no_difference(tests: &[ColumnTest], model: &LifeModel) -> Option<String> {
    let unused = tests
        .iter()
        .filter(|test| !test.is_clear && !model.structure.columns().contains(&test.term.column.as_str()));
    let columns: Vec<String> = unused.map(|test| test.term.column.clone()).collect();
    (!columns.is_empty()).then(|| {
        format!(
            "No clear difference in life is found by {}. A small one could go unseen.",
            quoted_list(&columns)
        )
    })
}

pub(super) fn columns_table(tests: &[ColumnTest], model: &LifeModel) -> Option<Table> {
    let columns = ["Column", "Finding", "Same scale: p-value", "Same shape: p-value", "One line: p-value"];
    let mut table = Table::new("Do the groups differ?", columns);
    let law = if model.law.is_scalable() { model.law } else { Law::WEIBULL };
    for test in tests {
        let finding = match (test.is_clear, test.shapes_differ()) {
            (true, true) => "Life differs, and so does the shape",
            (true, false) => "Life differs",
            (false, _) => "No clear difference",
        };
        let p_values = [Some(test.scale_p), test.shape_p, test.line_p];
        let p_values =
            p_values.map(|p_value| Cell::from(p_value.map(|p_value| Cell::shown(p_value, words::p_value))));
        let row = table.push(cells![&test.term.column, finding].into_iter().chain(p_values));
        row.action = pick(&LifeModel { law, structure: Structure::of_terms(vec![test.term.clone()]) });
        row.highlighted = model.structure.columns().contains(&test.term.column.as_str());
    }
    (!tests.is_empty()).then(|| {
        table.caption(
            "Likelihood-ratio tests. A column counts when its p-value times the number of columns is 0.05 or less, \
             allowing for those above it that count; shapes differ, or a line bends, at 0.01. A difference shows that \
             the column goes with life, and not that it is the cause.",
        )
    })
}

/// Of the laws of several parts that beat a usual one, but not clearly.
pub(super) fn hint(tried: &[WiderLaw], model: &LifeModel) -> Option<String> {
    let hinted = tried.iter().filter(|wider| wider.is_hinted && !model.law.is_compound());
    let ideas: Vec<&str> = hinted
        .map(|wider| match wider.law {
            Law::Threshold => "a failure-free period",
            Law::Defective => "only some parts being defective",
            _ => "parts of two kinds",
        })
        .collect();
    (!ideas.is_empty()).then(|| {
        format!(
            "The records hint at {}. See Other explanations, if you know a reason for that.",
            ideas.join(", or at ")
        )
    })
}

pub(super) fn wider_table(tried: &[WiderLaw], model: &LifeModel) -> Table {
    let mut table = Table::new("Other explanations", ["Law", "Finding", "AIC gained"]);
    for &WiderLaw { law, gain, is_clear, is_hinted } in tried {
        let finding = match gain {
            Ok(_) if is_clear => "Clearly better".into(),
            Ok(_) if is_hinted => "Somewhat better".into(),
            Ok(_) => "No clear evidence".into(),
            Err(reason) => words::capitalised(reason),
        };
        let row = table.push(cells![
            law.title(),
            finding,
            gain.ok().map(|gain| Cell::shown(gain, |gain| words::decimals(gain, 1)))
        ]);
        (row.action, row.highlighted) = (pick(&law.into()), law == model.law);
    }
    table.caption(
        "Against the best of the ranking. Such laws bend to chance, so one leads only when it gains 6 points over every \
         simpler law, and a mixture 10.",
    )
}
