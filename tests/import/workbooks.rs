//! What spreadsheets do to records. Each fault is read right or named.

use std::io::{Cursor, Read, Write};

use serde_json::json;
use wearline::records::Maintenance;

use crate::files::zipped;
use crate::{asks, gives, log, notes, read, refused, shown, warns};

macro_rules! fixture {
    ($name:literal) => {
        include_bytes!(concat!("../fixtures/files/", $name))
    };
}

const PUMPS: &str =
    "events: P1 290 CM; P1 444 PM; P1 913.5 CM; P1 2000 END; P2 120 CM; P2 700 CM; P2 1500 PM; P2 2100 END";

#[test]
fn placeholders_and_years_among_in_service_dates_give_no_false_age() {
    let file =
        "unit,date,event,in service\nA,2020-01-02,CM,2020-01-01\nB,2020-01-03,CM,1900-01-01 00:00:00\n";
    let reading = gives(file, json!({}), "events: A 0.5 CM; A 2 END; B 1 CM; B 2 END");
    warns(&reading, &["row 3", "1900", "empty date"]);
    let reading = read(fixture!("inservice-year-datefmt.xlsx"), json!({}));
    warns(&reading, &["the year 2015"]);
    assert_eq!(log(&reading).units()[1].events()[0].time.floor(), 1946.0);
}

#[test]
fn durations_and_dates_are_known_whatever_their_cells_format() {
    assert_eq!(shown(&read(fixture!("dur-dhm.xlsx"), json!({}))), PUMPS.replace("2000", "2001"));
    let reading = read(fixture!("dates-some-general.xlsx"), json!({}));
    assert_eq!(log(&reading).units()[0].end().floor(), 2214.0);
}

#[test]
fn an_error_cell_is_no_name() {
    asks(&read(fixture!("na-unit.xlsx"), json!({})), &["row 3", "row 7", "#N/A"]);
    let reading = gives(
        "unit,time,event,maker\nA,1,CM,#REF!\nB,2,CM,Acme\n",
        json!({}),
        "events: A 1 CM ; B 2 CM Acme",
    );
    assert_eq!(notes(&reading), []);
}

#[test]
fn formulas_that_were_never_calculated_are_named() {
    warns(&read(fixture!("formula-nocache-mech.xlsx"), json!({})), &["8 formulas", "D2"]);
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["time", "status"]).unwrap().write_column(1, 0, [5, 9]).unwrap();
    sheet.write_formula(1, 1, "=1").unwrap().write_formula(2, 1, "=1").unwrap();
    warns(&read(workbook.save_to_buffer().unwrap(), json!({})), &["B2", "give 0"]);
}

#[test]
fn hidden_rows_are_named_and_can_be_left_out() {
    let reading = read(fixture!("filtered.xlsx"), json!({}));
    assert_eq!(shown(&reading), PUMPS);
    warns(&reading, &["4 rows are hidden", "--skip-hidden"]);
    assert_eq!(log(&read(fixture!("filtered.xlsx"), json!({ "skip_hidden": true }))).units().len(), 1);

    let mut original = zip::ZipArchive::new(Cursor::new(fixture!("pumps.ods"))).unwrap();
    let mut filtered = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..original.len() {
        let mut member = original.by_index(index).unwrap();
        let name = member.name().unwrap().to_string();
        let mut text = String::new();
        member.read_to_string(&mut text).unwrap();
        filtered.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        filtered
            .write_all(
                text.replace("<table:table-row", "<table:table-row table:visibility='filter'").as_bytes(),
            )
            .unwrap();
    }
    warns(&read(filtered.finish().unwrap().into_inner(), json!({})), &["rows are hidden"]);

    // The flags of each ROW record of the xls file.
    let mut binary = fixture!("pumps.xls").to_vec();
    let rows: Vec<usize> =
        (0..binary.len() - 20).filter(|&at| binary[at..].starts_with(&[8, 2, 16, 0])).collect();
    rows.into_iter().for_each(|at| binary[at + 16] |= 0x20);
    warns(&read(binary, json!({})), &["rows are hidden"]);
}

#[test]
fn stray_quotation_marks_swallow_no_row() {
    for (first, second) in [("\"", "\""), ("\"", "fine"), ("\"6 inch pipe", "pipe of 6\"")] {
        let file = format!(
            "unit,time,event,note\r\nA,1,CM,{first}\r\nA,2,CM,seal\r\nA,3,CM,{second}\r\nA,4,CM,x\r\n"
        );
        let reading = gives(&file, json!({}), "events: A 1 CM; A 2 CM; A 3 CM; A 4 CM");
        assert_eq!(notes(&reading)[0], (2, false));
    }
    let prose = "unit,time,event,note\nA,1,CM,\"changed\nseal, belt, shaft, cover\"\nA,2,CM,x\n";
    gives(prose, json!({}), "events: A 1 CM; A 2 CM");
}

#[test]
fn a_comment_in_a_web_page_holds_no_row() {
    let page = "<table><tr><td>unit<td>time<td>event<tr><td>A<td>1<!-- > -->0<td>CM<!-- <tr><td>A<td>2<td>CM --></table>";
    gives(page, json!({}), "events: A 10 CM");
}

#[test]
fn a_sheet_too_wide_to_read_is_no_obstacle_to_another() {
    let reading = read(fixture!("other-sheet-wide.xlsx"), json!({}));
    assert_eq!(log(&reading).count(Maintenance::Cm), 4);
    warns(&reading, &["\"Calendar\" has more than 500 columns"]);
}

#[test]
fn merged_cells_above_a_header_name_a_group() {
    assert!(
        shown(&read(fixture!("two-row-insp.xlsx"), json!({})))
            .starts_with("inspections: G1 150 1 0; G2 250 2 1;")
    );
}

#[test]
fn an_ods_file_with_a_password_is_named() {
    refused(
        zipped("META-INF/manifest.xml", b"<manifest:encryption-data manifest:checksum='x'>"),
        &["password"],
    );
}
