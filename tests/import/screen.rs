//! The Data step, worked through its controls as a user would.

use std::rc::Rc;

use wearline::import::Source;
use wearline::present::control::{Action, Control, Format, Input};
use wearline::present::screen::{Block, Review, Screen};
use wearline::present::table::Table;
use wearline::present::{Step, data, export, words};
use wearline::study::{BlockingHost, Edit, Settings, Study};

struct Page {
    study: Study,
    settings: Settings,
}

impl Page {
    fn open(file: impl Into<Vec<u8>>) -> Self {
        let settings = Settings::default();
        Self {
            study: Study::new(Some(Source::open(file.into()).unwrap()), &settings, Rc::new(BlockingHost)),
            settings,
        }
    }

    fn screen(&self) -> Screen {
        data::screen(&self.study, &self.settings).unwrap()
    }

    fn answer(&self) -> String {
        words::plain(&self.screen().answer)
    }

    fn table(&self, title: &str) -> Table {
        match self.screen().blocks.into_iter().find(|block| block.title() == title) {
            Some(Block::Table(table)) => table,
            _ => panic!("no table {title}"),
        }
    }

    fn controls(&self) -> Vec<Control> {
        let Screen { panel, blocks, .. } = self.screen();
        let controls =
            blocks.into_iter().chain(panel.into_iter().map(Block::Form)).flat_map(|block| match block {
                Block::Form(form) => form.controls,
                Block::Text(text) => {
                    text.buttons.into_iter().map(|(label, action)| Control::button(label, action)).collect()
                }
                Block::Review(review) => review
                    .questions
                    .into_iter()
                    .chain(review.assumptions)
                    .flat_map(|item| item.controls)
                    .collect(),
                _ => Vec::new(),
            });
        controls.collect()
    }

    fn review(&self) -> Review {
        match self.screen().blocks.remove(0) {
            Block::Review(review) => review,
            other => panic!("the screen opens on {}", other.title()),
        }
    }

    fn edit(&mut self, edits: &[Edit]) {
        self.settings = self.settings.edited(edits).unwrap();
        self.study.update(&self.settings);
    }

    /// Picks, types or presses, as suits the control.
    fn set(&mut self, label: &str, value: &str) {
        let control = self.controls().into_iter().find(|control| control.label == label).expect(label);
        let edits = match control.input {
            Input::Select { choices, .. } => {
                choices.into_iter().find(|choice| choice.label.starts_with(value)).expect(value).edits
            }
            Input::Toggle { flip: edits, .. } | Input::Button(Action::Edit(edits)) => edits,
            Input::Text { path, .. } => vec![Edit::set(path, value)],
            Input::Number { path, .. } | Input::Slider { path, .. } => {
                vec![Edit::set(path, value.parse::<f64>().unwrap())]
            }
            Input::Button(other) => panic!("{other:?} changes nothing"),
        };
        self.edit(&edits);
    }
}

#[test]
fn an_order_list_is_settled_by_mapping_its_codes() {
    let mut page = Page::open(include_bytes!("../fixtures/files/orders.csv"));
    assert_eq!(
        page.answer(),
        "This looks like a log of 4 rows on 2 units, from 15 Jun 2019 to 30 Apr 2020. One thing is needed from you."
    );
    let Review { questions, confirm, .. } = page.review();
    let asked: Vec<_> =
        questions[0].controls.iter().map(|control| (&control.label[..], &control.hint[..7])).collect();
    assert_eq!((asked, confirm), (vec![("PM01", "3 rows:"), ("PM02", "1 row: ")], None));
    assert_eq!(page.table("Rows of the file").rows.len(), 4);

    page.set("PM01", "Failure");
    page.set("PM02", "Preventive");
    assert_eq!(
        page.answer(),
        "A maintenance log of 2 units, with 3 failures and 1 preventive action, from 17 Mar 2019 to 30 Apr 2020."
    );
    assert_eq!(page.table("Rows of the file").rows[1].cells[1].text, "Preventive (PM) at 300 days");

    page.set("Observed until", "2020-03-17");
    page.set("Units with no event", "3");
    page.set("Equipment is \"007\"", "");
    assert_eq!(
        page.answer(),
        "A maintenance log of 4 units, with 1 failure and 1 preventive action, from 17 Mar 2019 to 17 Mar 2020."
    );
    assert_eq!(data::download(&page.study, "All row notes").unwrap().rows.len(), 2);
}

#[test]
fn faulty_rows_are_shown_together_and_left_out_in_one_step() {
    let mut page = Page::open("unit,time,event\nA,10,CM\nA,2O,CM\nA,-1,PM\nA,30,END\n");
    let examples = page.review().questions.remove(0).examples;
    assert!(matches!(&examples[..], [one, other] if one.contains("Row 3") && other.contains("negative")));
    page.set("Leave out every faulty row", "");
    assert_eq!(page.screen().summary, "2 rows, 1 assumption");
    page.set("Leave out every faulty row", "");
    assert_eq!(page.screen().summary, "needs a fix");
}

#[test]
fn each_question_can_be_answered_where_it_is_asked() {
    let cases: [(&str, &[(&str, &str)]); 12] = [
        ("unit,date,event\nA,01/02/2021,PM\nA,01/03/2021,CM\n", &[("Dates are written", "Month")]),
        ("unit,time,event\nA,30,CM\nA,20,END\n", &[("Times are", "Since")]),
        ("part,age,grade\nA,1,1\nA,2,2\nA,3,4\nA,4,1\n", &[("A part that improves was", "Repaired")]),
        (
            "part,age,condition\nA,1,x\nA,2,y\nB,1,z\n",
            &[("Reverse the order", ""), ("A part that improves was", "Misread")],
        ),
        ("time\tstatus\n1,055\t1\n", &[("Decimal mark", "Comma")]),
        (
            "Tijd;Installatie;Soort\n3;A;PM\n",
            &[("Column: age or date", "Tijd"), ("Column: unit", "Installatie")],
        ),
        ("Installatie,time,event\nA,3,PM\n", &[("The log is about one unit", "")]),
        ("unit,time,cost\nA,3,50\nA,4,60\n", &[("Every row is a failure", "")]),
        ("unit,time,event\nA,1,CM\n,2,CM\n", &[("Use the unit above", "")]),
        ("time,dead\n10,1\n20,0\n", &[("Kind of table", "Lifetimes"), ("1", "Failed"), ("0", "Still")]),
        (
            "unit,time,event\nA,1,f_a\nA,2,f_b\nA,3,f_c\nA,4,ok\nA,5,test\n",
            &[("All that begin f_", "Failure"), ("Leave out the other codes", "")],
        ),
        (
            "unit,date,meter,event\nA,2022-01-01,900,CM\nA,2022-02-01,100,CM\n",
            &[("Column: age or date", "meter"), ("The meter rolls over at", "1000")],
        ),
    ];
    for (file, answers) in cases {
        let mut page = Page::open(file);
        for (label, value) in answers {
            assert_eq!(page.screen().summary, "needs a choice", "{file}");
            let questions = page.review().questions;
            assert!(
                questions.iter().flat_map(|item| &item.controls).any(|control| control.label == *label),
                "{label}"
            );
            page.set(label, value);
        }
        assert!(page.study.records().is_ok(), "{file}: {}", page.answer());
    }
}

#[test]
fn looks_right_takes_the_proposals_and_leads_on() {
    let mut page = Page::open("Asset,Reported,Downtime (h)\nA,2022-01-01,4\nA,2022-01-09,2\n");
    let Some(Action::Edit(edits)) = page.review().confirm else { panic!("nothing is proposed") };
    page.edit(&edits);
    let review = page.review();
    assert!(
        matches!(review.confirm, Some(Action::Go(Step::Summary, _)))
            && review.outcome == "gives 2 failures and 0 PM"
    );
    assert!(review.assumptions.iter().all(|item| !item.controls.is_empty() && !item.text.contains("--")));
}

#[test]
fn a_long_file_is_shown_through_a_window_that_the_timeline_follows() {
    let rows: String = (0..1000).map(|row| format!("U{},{},CM\n", row / 5, row + 1)).collect();
    let mut page = Page::open(format!("unit,time,event\n{rows}"));
    page.edit(&[Edit::set(page.table("Rows of the file").pager.unwrap().path, 199)]);
    let preview = page.table("Rows of the file");
    assert_eq!((preview.rows.len(), preview.rows[0].cells[0].text.as_str()), (10, "201"));
    assert_eq!(data::download(&page.study, "Rows of the file").unwrap().rows.len(), 1000);
    let Block::Chart(timeline) = page.screen().blocks.remove(1) else { panic!("no timeline") };
    assert_eq!((timeline.y.ticks.len(), timeline.y.ticks[0].1.as_str()), (30, "U39"));
}

#[test]
fn every_download_exists_and_each_template_reads_as_its_kind() {
    let page = Page::open("Pumps\nunit,time,event\nA,10,CM\n");
    let mut kinds = Vec::new();
    for control in page.controls() {
        if let Input::Button(Action::Download { name, format }) = control.input {
            let file = export::write(&data::download(&page.study, &name).unwrap(), format).unwrap();
            kinds
                .extend(name.ends_with("template").then(|| Page::open(file).study.records().unwrap().kind()));
        }
    }
    assert_eq!(kinds, ["events", "inspections", "inspections", "lifetimes"].map(|kind| [kind; 2]).concat());
}

#[test]
fn a_name_that_looks_like_a_formula_stays_text_in_exports() {
    let page = Page::open(include_bytes!("../fixtures/files/markup.csv"));
    let table = data::download(&page.study, "Cleaned table").unwrap();
    let csv = String::from_utf8(export::write(&table, Format::Csv).unwrap()).unwrap();
    assert!(csv.contains("\n'=1+1,120,CM\n") && !csv.contains("\n="));

    let mut workbook =
        zip::ZipArchive::new(std::io::Cursor::new(export::write(&table, Format::Xlsx).unwrap())).unwrap();
    let mut part = |name| std::io::read_to_string(workbook.by_name(name).unwrap()).unwrap();
    assert!(part("xl/sharedStrings.xml").contains(">=1+1</t>"));
    assert!(!part("xl/worksheets/sheet1.xml").contains("<f"));
}

#[test]
fn a_table_too_long_for_a_worksheet_is_refused() {
    let table = Table { rows: vec![Default::default(); 1_048_576], ..Table::new("Long", ["time"]) };
    assert!(export::write(&table, Format::Xlsx).unwrap_err().0.contains("as CSV"));
}
