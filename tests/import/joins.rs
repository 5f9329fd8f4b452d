//! Several files or sheets, joined on the unit.

use serde_json::json;
use wearline::records::{AttributeValues, Maintenance};

use crate::{asks, log, notes, read, read_all, shown, warns};

const FAILURES: (&str, &str) = (
    "failures.csv",
    "Asset,Reported,Downtime (h)\nA,2022-01-01 06:00,6\nb,2022-01-04 12:00,12\nX,2022-01-02 12:00,3\n",
);
const WORK: (&str, &str) =
    ("work.csv", "Asset,Reported,Cost\nA,2022-01-01 06:00,70\nA,2022-01-03 00:00,20\n");
const REGISTER: (&str, &str) = (
    "list.csv",
    "Plate,Model,Installed,Scrapped\nA,M1,2021-12-30,\nB,M2,2022-01-02,\nC,M2,2021-12-31,2022-01-03\nD,M1,2023-01-01,\n",
);

#[test]
fn a_register_gives_ages_attributes_and_the_units_that_never_failed() {
    for files in [[FAILURES, REGISTER], [REGISTER, FAILURES]] {
        let reading = read_all(&files, json!({ "accept": true }));
        let log = log(&reading);
        let units: Vec<_> =
            log.units().iter().map(|unit| (unit.name(), unit.end(), unit.has_left())).collect();
        assert_eq!(units, [("A", 6.0, false), ("b", 3.0, false), ("X", 3.0, false), ("C", 3.0, true)]);
        let models = ["M1", "M2", "", "M2"].map(|model| (!model.is_empty()).then(|| model.into()));
        assert_eq!(
            (log.knows_ages(), &log.attributes()[0].values),
            (true, &AttributeValues::Text(models.into()))
        );
        warns(
            &reading,
            &[
                "never failed: \"C\" and \"D\"",
                "not in the register, and kept with no attributes from it: \"X\"",
            ],
        );
    }
}

#[test]
fn a_row_of_maintenance_at_the_time_of_a_failure_is_its_repair() {
    let reading =
        read_all(&[FAILURES, WORK], json!({ "accept": true, "tables": { "work.csv": "pm" }, "unit": "A" }));
    assert_eq!(shown(&reading), "events: A 0.25 CM 0.25 70; A 2 PM  20; A 4 END  ");
    let note = reading.notes().next().unwrap();
    assert_eq!((note.table.as_deref(), note.row), (Some("work.csv"), 2));
    let to_the_day = ("pm.csv", "Asset,Date\nA,2022-01-01\nA,2022-01-03\nY,2022-01-03\n");
    let reading = read_all(&[to_the_day, FAILURES], json!({ "accept": true }));
    assert_eq!(log(&reading).count(Maintenance::Pm), 2);
    warns(&reading, &["in no table before it, and kept: \"Y\""]);
}

#[test]
fn what_a_further_table_holds_is_asked_unless_something_shows_it() {
    asks(&read_all(&[FAILURES, WORK], json!({ "accept": true })), &["work.csv", "--table"]);
    asks(
        &read_all(&[FAILURES, ("r.csv", "Asset,Model\n1,M1\n2,M2\n")], json!({ "accept": true })),
        &["none of the log's units"],
    );
    asks(
        &read_all(&[FAILURES, ("ages.csv", "unit,time,event\nA,5,PM\nA,6,PM\n")], json!({ "accept": true })),
        &["ages", "dates"],
    );
}

#[test]
fn a_filter_on_the_register_or_on_a_unit_holds_in_every_table() {
    let names = |skip| {
        let reading = read_all(&[FAILURES, REGISTER], json!({ "accept": true, "skip": skip }));
        log(&reading).units().iter().map(|unit| unit.name()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        [names(json!({ "Model": { "M2": true } })), names(json!({ "Asset": { "A": true } }))],
        ["A X", "b X C"]
    );
}

#[test]
fn logs_of_ages_join_in_one_unit_of_time() {
    let files =
        [("a.csv", "unit,age (days),event\nA,2,CM\n"), ("b.csv", "unit,hours,event\nA,36,PM\nA,72,END\n")];
    assert_eq!(shown(&read_all(&files, json!({}))), "events: A 1.5 PM; A 2 CM; A 3 END");
}

#[test]
fn the_sheets_of_a_workbook_are_proposed_for_joining() {
    let workbook = include_bytes!("../fixtures/files/three-sheets.xlsx");
    asks(&read(workbook, json!({})), &["Failures", "Preventive maintenance", "--accept"]);
    let reading = read(workbook, json!({ "accept": true }));
    let log = log(&reading);
    assert_eq!((log.units().len(), log.count(Maintenance::Cm), log.count(Maintenance::Pm)), (30, 115, 240));
    assert!(log.knows_ages() && log.attributes()[0].name == "Model");
}

#[test]
fn a_copy_of_the_log_or_a_summary_of_it_is_not_joined() {
    let log_rows = "Asset,Date,Type\nA,2022-01-01,PM\nA,2022-01-02,CM";
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, text) in [("Log", log_rows), ("Backup", log_rows), ("Pivot", "Asset,Jobs\nA,2\nZ,0")] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            sheet.write_row(row, 0, line.split(',')).unwrap();
        }
    }
    let file = workbook.save_to_buffer().unwrap();
    asks(&read(&file, json!({ "accept": true })), &["Backup", "--sheet"]);
    assert_eq!(
        shown(&read(&file, json!({ "accept": true, "tables": { "Backup": "ignore" } }))),
        "events: A 0 PM; A 1 CM; A 2 END"
    );
}

#[test]
fn a_registers_footer_is_no_unit() {
    let orders = "Asset,Date,Type\nA,2022-01-03,PM\nA,2022-01-16,CM\n";
    let register =
        "Asset,Maker\nA,Acme\nB,Borel\nC,\n-----,-----\nPrinted by the planning office on Monday\n";
    let reading = read_all(&[("orders.csv", orders), ("register.csv", register)], json!({}));
    assert_eq!(log(&reading).units().iter().map(|unit| unit.name()).collect::<Vec<_>>(), ["A", "B", "C"]);
    assert_eq!(notes(&reading), [(5, true), (6, true)]);
}
