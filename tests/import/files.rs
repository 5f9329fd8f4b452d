//! Small files as engineers have them, each with the clean rows or the question that it must give.

use std::io::{Cursor, Write};

use serde_json::json;
use wearline::import::MOST_BYTES;

use crate::{asks, gives, mentions, notes, read, refused, shown, stops};

#[test]
fn the_three_workbook_formats_give_one_log() {
    let workbooks: [&[u8]; 3] = [
        include_bytes!("../fixtures/files/pumps.xlsx"),
        include_bytes!("../fixtures/files/pumps.xls"),
        include_bytes!("../fixtures/files/pumps.ods"),
    ];
    for workbook in workbooks {
        let reading = read(workbook, json!({}));
        let expected =
            "events: Pump 1 120 CM; Pump 1 300 PM; Pump 1 410 CM; Pump 1 500 END; 007 90 CM; 007 450 END";
        assert_eq!((shown(&reading).as_str(), reading.time_unit()), (expected, Some("days")));
        assert_eq!(notes(&read(workbook, json!({ "skip_rows": [5] }))), [(1, true), (5, true)]);
        asks(&read(workbook, json!({ "sheet": "notes" })), &["the table is empty"]);
    }
}

#[test]
fn an_xls_file_with_a_record_cut_short_is_refused() {
    let records: [(&[u8], &str); 4] = [
        // A string says that formatting runs follow, and ends.
        (&[0xfc, 0, 11, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 8], "table of strings"),
        // Its letters go on in a record that is empty.
        (&[0xfc, 0, 11, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0x3c, 0, 0, 0], "table of strings"),
        (&[0xe5, 0, 2, 0, 1, 0], "merged cells"),
        (&[0xbd, 0, 6, 0, 0, 0, 2, 0, 1, 0], "row of numbers"),
    ];
    for (record, part) in records {
        // The one sheet starts where the workbook does, so the record is read as part of both.
        let sheet = [0x85, 0, 9, 0, 0, 0, 0, 0, 0, 0, 1, 0, b'A'];
        let mut file = cfb::CompoundFile::create(std::io::Cursor::new(Vec::new())).unwrap();
        let stream = [&sheet, record, &[0x0a, 0, 0, 0]].concat();
        std::io::Write::write_all(&mut file.create_stream("Workbook").unwrap(), &stream).unwrap();
        refused(file.into_inner().into_inner(), &[part, "damaged"]);
    }
}

#[test]
fn two_sheets_of_records_need_a_choice() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, time) in [("North", 10.5), ("South", 1.234)] {
        workbook
            .add_worksheet()
            .set_name(name)
            .unwrap()
            .write(0, 0, "time")
            .unwrap()
            .write(1, 0, time)
            .unwrap();
    }
    let file = workbook.save_to_buffer().unwrap();
    mentions(&read(&file, json!({})).records().unwrap_err().0, &["North", "South", "--sheet"]);
    assert_eq!(shown(&read(&file, json!({ "sheet": "South" }))), "lifetimes: 1.234 1");
}

#[test]
fn a_web_page_saved_as_xls_is_read() {
    let page = "<html><table><tr><td colspan=3>List<tr><th>Asset<th>Work Type<th>Actual Finish</tr>\
        <tr><td rowspan=2>A&amp;B</td><td>PM</td><td>1/13/20 12:00 PM</td></tr>\
        <tr><td>CM</td><td><b>1/15/20</b> 3:00 AM</td></tr></table>";
    gives(page, json!({ "fill_down": true }), "events: A&B 0.5 PM; A&B 2.125 CM; A&B 3 END");
}

#[test]
fn code_pages_are_guessed_and_can_be_named() {
    let file = b"Unit\xe9;\xc2ge (jours);Type\nPomp\xe8;1\xa0055,5;MC\n";
    assert_eq!(shown(&read(file, json!({}))), "events: Pompè 1055.5 CM");
    assert_eq!(shown(&read(file, json!({ "encoding": "windows-1250" }))), "events: Pompč 1055.5 CM");
    let stray = b"unit,time,event\n\xc3\xa9,1,CM\n\xe9,2,END\n";
    assert_eq!(shown(&read(stray, json!({}))), "events: é 1 CM; é 2 END");
}

#[test]
fn rows_are_numbered_as_a_spreadsheet_shows_them() {
    for line_end in ["\n", "\r\n", "\r"] {
        let file = "\nunit,time,event,note\nA,10,CM,\"two\nlines\"\n\n\nA,12O,PM,\n".replace('\n', line_end);
        stops(&file, false, &["row 6", "12O"]);
    }
}

#[test]
fn every_row_that_is_not_a_record_is_listed() {
    let file = "Pumps\nunit,time,event\n,(h),\nA,10,CM\nUnit,Time,Event\nTotal,5,CM\nA total,10,\nTotal,15,2\nPage 1\n";
    let reading = gives(file, json!({}), "events: A 10 CM; Total 5 CM");
    assert_eq!(notes(&reading), [1, 3, 5, 7, 8, 9].map(|row| (row, true)));
    assert_eq!(reading.time_unit(), Some("hours"));
}

#[test]
fn a_record_made_of_header_words_is_not_the_header() {
    let file = "Asset,Age,Type,Cause,Done\nEngine,5,PM,Wear,Action\nPump,9,Failure,Wear,Action\n";
    gives(file, json!({}), "events: Engine 5 PM Wear Action; Pump 9 CM Wear Action");
}

#[test]
fn a_faulty_row_is_named_with_its_cause() {
    let log = |row: &str| format!("unit,time,event\nA,120,CM\nA,500,END\n{row}\n");
    stops(&log("B,-12,CM"), false, &["row 4", "-12", "negative"]);
    stops(&log("B,NaN,CM"), false, &["row 4", "NaN"]);
    stops(&log("A,640,CM"), false, &["row 4", "END", "row 3"]);
    stops(&log("A,400,END"), false, &["row 3", "another END in row 4"]);
    stops(&log("B,120,5,CM"), false, &["row 4", "4 cells"]);
    stops("unit,time,event\nA,5 h,CM\nA,9 days,CM\n", false, &["row 3", "not in hours"]);
    stops("time\n10\nabout 20\n30\n", false, &["row 3", "about 20"]);
    stops("time\n10\n0\n", false, &["row 3", "above 0"]);
    stops("part,hours,wear\nA,10,1\nB,20,4\n", false, &["row 3", "wear", "not a state"]);
    stops("part,hours,wear,crack\nA,10,3,3\n", false, &["row 2", "wear and crack"]);
    refused(log("B,\"10,CM\nB,20,PM"), &["row 4", "quotation mark"]);
    gives(&log("B,-12,CM"), json!({ "skip_rows": [4] }), "events: A 120 CM; A 500 END");
}

#[test]
fn codes_whose_meaning_varies_are_asked_for() {
    let orders = include_str!("../fixtures/files/orders.csv");
    stops(orders, true, &["PM01", "PM02", "--code"]);
    let options = json!({ "codes": { "PM01": "cm", "pm02": "skip" }, "unit": "Pump 1", "columns": { "order": "ignore" } });
    assert_eq!(
        notes(&gives(orders, options, "events: Pump 1 120 CM; Pump 1 410 CM; Pump 1 411 END")),
        [(3, true)]
    );
    for file in [
        "unit,time,event\nA,1,1\nA,2,0\n",
        "System,Time,Type\n1,1,1\n1,2,0\n",
        "time,status\n1,1\n2,2\n",
        "time,censor\n1,1\n2,0\n",
    ] {
        stops(file, true, &["--code"]);
    }
    gives(
        "\"System\" \"Time\" \"Type\"\n1 10 -1\n1 20 1\n1 30 0\n",
        json!({}),
        "events: 1 10 CM; 1 20 PM; 1 30 END",
    );
}

#[test]
fn a_number_that_reads_two_ways_follows_its_column_or_is_asked_about() {
    gives("time;status\n1.055;1\n2,5;1\n", json!({}), "lifetimes: 2.5 1; 1055 1");
    gives("time;status\n1.055;1\n2.5;1\n", json!({}), "lifetimes: 1.055 1; 2.5 1");
    gives("time,status\n\"1,055\",1\n", json!({}), "lifetimes: 1055 1");
    gives("time\n175,6\n12\n", json!({}), "lifetimes: 12 1; 175.6 1");
    stops("time\tstatus\n290\t1\n1,055\t1\n", true, &["row 3", "--decimal"]);
    stops("time,status\n\"1,055\",1\n\"2,055\",1\n\"3,05\",1\n", true, &["row 2", "--decimal"]);
    gives("time\tstatus\n1,055\t1\n", json!({ "decimal": "comma" }), "lifetimes: 1.055 1");
}

#[test]
fn a_column_has_one_date_format() {
    let log = |first: &str, second: &str| format!("unit,date,event\nA,{first},PM\nA,{second},CM\n");
    stops(&log("01/02/2021", "01/03/2021"), true, &["row 2", "--dates"]);
    gives(&log("01/02/2021", "01/03/2021"), json!({ "dates": "mdy" }), "events: A 0 PM; A 1 CM; A 2 END");
    gives(&log("01/02/2021", "13/02/2021"), json!({}), "events: A 0 PM; A 12 CM; A 13 END");
    gives(&log("20210201", "20210213"), json!({}), "events: A 0 PM; A 12 CM; A 13 END");
    gives(&log("44228", "44240.5"), json!({ "since": "2021-01-31" }), "events: A 1 PM; A 13.5 CM; A 14 END");
    gives(
        &log("2021-02-01T00:00+01:00", "2021-02-01T06:00-05:00"),
        json!({ "time_unit": "h" }),
        "events: A 0 PM; A 12 CM; A 24 END",
    );
    stops(&log("13/01/2021", "01/14/2021"), false, &["row 3", "row 2", "one date format"]);
    stops(&log("2021-02-01", "13/01/2021"), true, &["row 3", "swapped", "--dates"]);
    stops(&log("2021-02-01", "2021-02-30"), false, &["row 3", "not a date"]);
    let in_service = "unit,in service,date,event\nA,2020,2021-02-01,CM\nA,2020,2021-02-02,END\n";
    gives(in_service, json!({}), "events: A 397 CM 2020; A 398 END 2020");
}

#[test]
fn the_window_of_observation_is_assumed_aloud_and_can_be_set() {
    let file = "Asset,Date,Time,Event\nA,2020-01-02,06:00,CM\nA,2020-01-03,12:00,CM\nB,2020-01-09,06:00,PM\n";
    let reading = gives(file, json!({}), "events: A 0.25 CM; A 1.5 CM; A 8 END; B 7.25 PM; B 8 END");
    mentions(&reading.warnings().join("\n"), &["--since", "--until", "--add-units", "--records-from"]);
    let window = json!({ "since": "2020-01-01", "until": "2020-01-03", "added_units": 1 });
    let reading =
        gives(file, window, "events: A 1.25 CM; A 2.5 CM; A 2.5 END; B 2 END; never failed 1 2 END");
    assert_eq!(notes(&reading), [(4, true)]);
    mentions(&read(file, json!({ "since": "2020-01-03" })).records().unwrap_err().0, &["row 2", "--since"]);
}

#[test]
fn gaps_add_up_even_across_a_row_that_is_left_out() {
    let file = "unit,time,event\nA,30,CM\nB,5,CM\nA,10,look\nA,20,END\n";
    gives(file, json!({ "gaps": true, "codes": { "look": "skip" } }), "events: A 30 CM; A 60 END; B 5 CM");
    stops("unit,time,event\nA,30,CM\nA,20,END\n", true, &["--gaps"]);
    gives("time\n30\n20\n", json!({ "gaps": true }), "events: 1 30 CM; 1 50 CM");
    gives("unit,TBF,event\nA,30,CM\nA,20,END\n", json!({}), "events: A 30 CM; A 50 END");
    let endless = read("unit,time,event\nA,30,CM\nA,10,CM\nA,40,CM\nA,20,CM\n", json!({}));
    mentions(&endless.warnings().join("\n"), &["--gaps"]);
}

#[test]
fn repeats_ties_and_cancelled_orders_are_reported() {
    let file = "unit,time,event,status\nA,5,CM,COMP\nA,5,CM,COMP\nA,5,PM,COMP\nA,7,CM,CAN\n";
    let reading = gives(file, json!({}), "events: A 5 CM COMP; A 5 CM COMP; A 5 PM COMP");
    assert_eq!(notes(&reading), [(3, false), (4, false), (5, true)]);
    let choices = json!({ "skip_repeats": true, "skip": { "STATUS": { "can": false } } });
    gives(file, choices, "events: A 5 CM; A 5 PM; A 7 CM");
}

#[test]
fn a_part_listed_twice_is_reported() {
    let file = "serial,time,status\nA,10,0\nB,12,0\nA,10,0\nB,20,1\n";
    let reading = gives(
        file,
        json!({ "skip_repeats": true, "kind": "lifetimes" }),
        "lifetimes: 10 0 A; 12 0 B; 20 1 B",
    );
    assert_eq!(notes(&reading), [(4, true), (5, false)]);
}

#[test]
fn unit_names_are_text() {
    let file = "unit,time,event\n007,1,CM\n7,2,CM\nTr1,3,CM\ntr1,4,CM\n";
    gives(file, json!({}), "events: 007 1 CM; 7 2 CM; Tr1 3 CM; Tr1 4 CM");
    gives(file, json!({ "exact_names": true }), "events: 007 1 CM; 7 2 CM; Tr1 3 CM; tr1 4 CM");
    stops("unit,time,event\nA,1,CM\n,2,CM\n", true, &["row 3", "--fill-down"]);
}

#[test]
fn an_attribute_has_one_value_per_unit() {
    let file = "unit,time,event,load,site,crew\nA,1,CM,,N,5\nA,2,CM,1.5,n,6\nB,3,CM,NA,,7\n";
    let reading = gives(file, json!({}), "events: A 1 CM 1.5 N; A 2 CM 1.5 N; B 3 CM  ");
    mentions(&reading.warnings().join("\n"), &["\"crew\" varies", "row 3"]);
}

#[test]
fn a_row_per_unit_is_unfolded() {
    let expected = "events: A 10 CM; A 20 PM; A 30 END; B 30 END";
    for file in [
        "A\t10 (MC)\t20 (MP)\t30 (Censure)\nB\t30 (Censure)\n",
        "A,10,CM,20,PM,30,END\nB,30,END\n",
        "Unit,Failure 1,Failure 2,PM 1,End\nA,10,,20,30\nB,,,,30\n",
    ] {
        gives(file, json!({}), expected);
    }
    let file = "Failure ages\nUnit,1,2,3\nA,10,20,30+\nB,5,30+\n";
    stops(file, true, &["no code", "--code"]);
    let reading =
        gives(file, json!({ "codes": { "": "cm" } }), "events: A 10 CM; A 20 CM; A 30 END; B 5 CM; B 30 END");
    assert_eq!(notes(&reading), [(1, true)]);
}

#[test]
fn columns_in_doubt_are_asked_about() {
    stops("Asset,Date,Hours,Event\nA,2020-01-01,3,PM\n", true, &["Date", "Hours", "--column time="]);
    stops("Installatie,time,event\nA,3,PM\n", true, &["--column unit="]);
    stops("time,dead\n10,1\n20,0\n", true, &["--kind"]);
    assert!(read("time,dead\n10,1\n20,0\n", json!({ "kind": "lifetimes" })).needs_choice());
    gives(
        "Tijd;Installatie;Soort\n3;A;PM\n",
        json!({ "columns": { "tijd": "time", "Installatie": "unit" } }),
        "events: A 3 PM",
    );
    gives("A\t3\tPM\nA\t5\tCM\n", json!({}), "events: A 3 PM; A 5 CM");
    let sap =
        "Équipement;Type d'ordre;Début panne;Début réel\nP;MP;;13.01.2020\nP;MC;14.01.2020;15.01.2020\n";
    gives(sap, json!({ "columns": { "debut panne": "ignore" } }), "events: P 0 PM; P 2 CM; P 3 END");
}

#[test]
fn lifetimes_follow_the_sense_of_their_header() {
    gives("time,status\n10,1\n20,0\n", json!({}), "lifetimes: 10 1; 20 0");
    gives("time,censored\n10,1\n20,0\n", json!({}), "lifetimes: 10 0; 20 1");
    stops("time,failed\n10,T\n20,F\n", true, &["\"T\"", "\"F\""]);
    gives("Number in State,State F or S,Time\n2,F,10\n3,S,20\n", json!({}), "lifetimes: 10 1 2; 20 0 3");
    let removals = "Serial,Installed,Removed,Status\n1,2020-01-01,2020-01-11,Failed\n2,2020-01-21,,Running\n";
    stops(removals, true, &["row 3", "--until"]);
    gives(removals, json!({ "until": "2020-02-01" }), "lifetimes: 10 1 1; 11 0 2");
    assert_eq!(notes(&read("time\n10\n5\n20\n35\n", json!({}))), [(5, false)]);
}

#[test]
fn inspections_take_any_mechanisms_and_failures_of_unknown_cause() {
    gives(
        "Pièce;Heures;Usure;Jeu;Site\nA;10,5;0;1;X\nB;20;2;;Y\n",
        json!({}),
        "inspections: A 10.5 0 1; B 20 2 ",
    );
    gives(
        "part,hours,wear,crack,failed\nA,10,0,,\nB,20,2,2,yes\n",
        json!({}),
        "inspections: A 10 0  0; B 20 2 2 1",
    );
}

pub fn zipped(name: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn what_is_not_a_table_is_refused() {
    refused("", &["empty"]);
    refused(",,\n \n", &["empty"]);
    refused("%PDF-1.7", &["PDF"]);
    refused("[{\"time\": 1}]", &["JSON"]);
    refused((0..40).collect::<Vec<u8>>(), &["binary"]);
    refused(zipped("log.csv", b"time\n1\n"), &["zip archive"]);
    refused(&include_bytes!("../fixtures/files/pumps.xlsx")[..2000], &["cannot be read"]);
    stops("unit,time,event\n", false, &["empty"]);
}

#[test]
fn a_file_past_a_limit_is_refused() {
    refused(vec![0; MOST_BYTES + 1], &["100 MB"]);
    refused("1\n".repeat(2_001_000), &["2 million rows"]);
    refused("1,".repeat(501), &["500 columns"]);
    refused(zipped("xl/sharedStrings.xml", &vec![b' '; 30_000_000]), &["unpacks to more than"]);
    let repeats = r#"<table:table><table:table-row table:number-rows-repeated="1000000">
        <table:table-cell table:number-columns-repeated="99" office:value="1"/>"#;
    refused(zipped("content.xml", repeats.as_bytes()), &["claims a range"]);
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "time").unwrap().write(1_048_575, 16_383, 1).unwrap();
    refused(workbook.save_to_buffer().unwrap(), &["500 columns"]);
}
