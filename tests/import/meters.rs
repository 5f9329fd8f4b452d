//! Meters that roll over, restart, or contradict the dates.

use serde_json::{Value, json};
use wearline::import::Reading;

use crate::{asks, gives, notes, read, shown, warns};

/// A reading on the first of each month, with the rows in reverse.
fn dated(readings: &[u32], mut options: Value) -> Reading {
    let rows = readings
        .iter()
        .enumerate()
        .rev()
        .map(|(month, reading)| format!("T,2022-{:02}-01,{reading},CM\n", month + 1));
    options["columns"] = json!({ "Meter": "time" });
    read(format!("Truck,Date,Meter,Type\n{}", rows.collect::<String>()), options)
}

#[test]
fn a_meter_that_rolls_over_is_asked_about_and_unrolled() {
    let readings = [500, 750, 950, 200, 450];
    asks(&dated(&readings, json!({})), &["from row 4 to row 3", "--rollover", "roll over at 1000"]);
    for options in [json!({ "rollover": 1000 }), json!({ "accept": true })] {
        assert_eq!(
            shown(&dated(&readings, options)),
            "events: T 500 CM; T 750 CM; T 950 CM; T 1200 CM; T 1450 CM"
        );
    }
    asks(&dated(&readings, json!({ "rollover": 900 })), &["row 4", "past the reading"]);
    asks(&dated(&[5000, 7500, 9500, 6000, 7000], json!({ "accept": true })), &["--rollover"]);
    gives("unit,time,event\nA,90,CM\nA,10,CM\n", json!({ "rollover": 100 }), "events: A 90 CM; A 110 CM");
}

#[test]
fn one_reading_that_runs_against_the_dates_is_a_faulty_row() {
    for typo in [3000, 30] {
        let readings = [100, 200, typo, 400, 500];
        asks(&dated(&readings, json!({})), &["row 4", "runs against the dates"]);
        assert_eq!(
            shown(&dated(&readings, json!({ "skip_faulty": true }))),
            "events: T 100 CM; T 200 CM; T 400 CM; T 500 CM"
        );
    }
    assert_eq!(notes(&dated(&[100, 200, 195, 400], json!({}))), [(3, false)]);
    assert_eq!(notes(&dated(&[100, 200, 300, 4000], json!({}))), [(2, false)]);
}

#[test]
fn a_meter_set_to_0_at_each_pm_is_added_up() {
    let file = "Machine,Running hours,Event\nA,70,CM\nA,100,PM\nA,30,CM\nA,100,PM\nA,50,CM\n";
    warns(&read(file, json!({})), &["return to 0 at each PM", "--meter-resets"]);
    for options in [json!({ "meter_resets": true }), json!({ "accept": true })] {
        gives(file, options, "events: A 70 CM; A 100 PM; A 130 CM; A 200 PM; A 250 CM");
    }
    asks(
        &read("unit,time,event\nA,70,CM\nA,30,CM\n", json!({ "meter_resets": true })),
        &["row 3", "no PM between"],
    );
}

#[test]
fn a_stated_unit_of_time_is_converted_and_never_relabelled() {
    gives("time,status\n36 h,1\n", json!({ "time_unit": "days" }), "lifetimes: 1.5 1");
    let reading = gives("unit,km,event\nA,36,CM\n", json!({ "time_unit": "days" }), "events: A 36 CM");
    assert_eq!(reading.time_unit(), Some("kilometres"));
    gives("part,hours,wear\nA,36,1\n", json!({ "time_unit": "months" }), "inspections: A 36 1");
}
