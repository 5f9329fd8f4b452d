//! Work-order exports: their window, their incidents, and the questions that they raise.

use serde_json::json;
use wearline::records::calendar::iso_date;
use wearline::records::{Maintenance, Records};

use crate::{asks, gives, log, mentions, notes, read, shown, warns};

/// 1 January 2022.
const FIRST_DAY: i32 = 18_993;

/// A log of failures, each unit with the days of its own, counted from the first day.
fn failures<D: IntoIterator<Item = i32>>(units: impl IntoIterator<Item = (&'static str, D)>) -> String {
    let rows = units.into_iter().flat_map(|(name, days)| {
        days.into_iter().map(move |day| format!("{name},{},Corrective\n", iso_date((FIRST_DAY + day).into())))
    });
    format!("Asset,Reported,Work type\n{}", rows.collect::<String>())
}

fn watches(file: &str, options: serde_json::Value) -> Vec<(f64, f64, bool)> {
    log(&read(file, options)).units().iter().map(|unit| (unit.start(), unit.end(), unit.has_left())).collect()
}

#[test]
fn every_unit_is_watched_through_the_window_and_no_first_failure_is_lost() {
    let file = failures([("A", vec![0, 4]), ("B", vec![9])]);
    let reading = gives(&file, json!({}), "events: A 0.5 CM; A 4 CM; A 10 END; B 9 CM; B 10 END");
    let window = log(&reading).window().unwrap();
    assert_eq!([window.first_day, window.last_day].map(iso_date), ["2022-01-01", "2022-01-10"]);
    assert!(!log(&reading).knows_ages());
    let narrower = json!({ "records_from": "2022-01-03", "until": "2022-01-09" });
    assert_eq!(notes(&gives(&file, narrower, "events: A 2 CM; A 6 END; B 6 END")), [(2, true), (4, true)]);
    gives(&file, json!({ "until": "last" }), "events: A 0.5 CM; A 4 CM; B 9 CM");
}

#[test]
fn a_unit_silent_for_too_long_joined_or_left() {
    let every_third = |days: std::ops::Range<i32>| days.step_by(3);
    let file =
        failures([("A", every_third(0..700)), ("B", every_third(300..700)), ("C", every_third(0..400))]);
    assert_eq!(watches(&file, json!({})), [(0.0, 700.0, false), (300.0, 700.0, false), (0.0, 400.0, true)]);
    warns(
        &read(&file, json!({})),
        &["\"B\" from 28 Oct 2022", "\"C\" until 4 Feb 2023", "--keep-silent-units"],
    );
    assert_eq!(watches(&file, json!({ "keep_silent_units": true })), [(0.0, 700.0, false); 3]);
    assert_eq!(watches(&file, json!({ "records_from": "2023-06-01" })), [(0.0, 184.0, false); 2]);
}

#[test]
fn stray_rows_do_not_open_the_window_and_a_gap_in_the_logging_is_not_watched() {
    let steady = || (0..300).chain(500..800).step_by(2).collect::<Vec<_>>();
    let file = failures([("A", [vec![-2000], steady()].concat()), ("B", [vec![-900], steady()].concat())]);
    let reading = read(&file, json!({}));
    warns(&reading, &["2 rows are spread thinly", "nothing was logged from 27 Oct 2022 to 15 May 2023"]);
    assert_eq!((log(&reading).count(Maintenance::Cm), log(&reading).units()[0].time_at_risk()), (600, 598.0));
    let whole = read(
        &file,
        json!({ "records_from": "2016-07-11", "keep_silent_time": true, "keep_silent_units": true }),
    );
    assert_eq!((log(&whole).count(Maintenance::Cm), log(&whole).units()[0].time_at_risk()), (602, 2799.0));
}

#[test]
fn records_that_begin_years_after_start_up_open_the_window_there() {
    let rows = (0..40)
        .map(|month| format!("P{},2002,{},CM\n", month % 2, iso_date(f64::from(FIRST_DAY + 30 * month))));
    let file = format!("Pump,Year installed,Date,Type\n{}", rows.collect::<String>());
    assert_eq!(watches(&file, json!({}))[0], (7305.0, 8476.0, false));
    assert_eq!(watches(&file, json!({ "records_from": "new" }))[0].0, 0.0);
    assert!(log(&read(&file, json!({}))).knows_ages());
}

#[test]
fn an_in_service_date_that_rows_contradict_costs_the_age_and_not_the_rows() {
    let file = "Pipe ID,Installed,Date,Type\nA,2000-01-01,2000-01-05,CM\nB,2000-01-04,2000-01-02,CM\n";
    let choices = |more: serde_json::Value| {
        let mut options = json!({ "columns": { "Pipe ID": "unit" } });
        options.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        read(file, options)
    };
    asks(&choices(json!({})), &["row 3", "before unit \"B\" entered service", "--accept"]);
    assert_eq!(shown(&choices(json!({ "accept": true }))), "events: A 3 CM; A 4 END; B 0.5 CM; B 4 END");
    assert_eq!(shown(&choices(json!({ "skip_faulty": true }))), "events: A 4 CM; A 5 END; B 2 END");
}

const STOPPAGES: &str = "Part,Asset,Down from,Down to,Work type,Component,Cost
    S-1,L1,2022-01-01 06:00,2022-01-01 12:00,Corrective,Seal,100
    S-2,L1,2022-01-01 09:00,2022-01-01 18:00,Corrective,Belt,$50
    B-1,L1,2022-01-02 00:00,2022-01-02 06:00,Corrective,Belt,
    S-1,L2,2022-01-02 12:00,2022-01-02 11:00,Corrective,Seal,free
    S-1,L2,2022-01-03 12:00,2022-01-03 18:00,Preventive,,20\n";

#[test]
fn stoppages_that_overlap_are_one_incident_of_the_machine() {
    let rest = "L1 3 END   ; L2 1.5 CM   Seal; L2 2.5 PM 0.25 20 ; L2 3 END   ";
    let reading =
        gives(STOPPAGES, json!({}), &format!("events: L1 0.25 CM 0.5 150 Seal; L1 1 CM 0.25  Belt; {rest}"));
    assert_eq!(notes(&reading), [(3, true), (5, false), (5, false)]);
    assert_eq!(log(&reading).units()[0].time_at_risk(), 2.25);
    gives(STOPPAGES, json!({ "merge": "6h" }), &format!("events: L1 0.25 CM 0.75 150 Seal; {rest}"));
    let apart =
        format!("events: L1 0.25 CM 0.25 100 Seal; L1 0.375 CM 0.25 50 Belt; L1 1 CM 0.25  Belt; {rest}");
    gives(STOPPAGES, json!({ "merge": "none" }), &apart);
    asks(&read(STOPPAGES, json!({ "merge": "soon" })), &["soon", "--merge"]);
}

#[test]
fn one_component_leaves_every_unit_watched() {
    let counts = |options| {
        let reading = read(STOPPAGES, options);
        let log = log(&reading);
        (log.units().len(), log.count(Maintenance::Cm), log.count(Maintenance::Pm), log.exposure())
    };
    assert_eq!(counts(json!({ "only": { "component": ["belt"] } })), (2, 2, 0, 6.0));
    assert_eq!(counts(json!({ "component": "belt" })), (2, 1, 1, 6.0));
    asks(&read(STOPPAGES, json!({ "component": "Gear" })), &["Gear", "Seal"]);
    asks(&read(STOPPAGES, json!({ "only": { "Component": ["Gear"] } })), &["no row has \"Gear\""]);
    let ages = "unit,time,event,mode\nA,5,CM,x\nA,9,CM,y\nB,7,CM,y\n";
    gives(ages, json!({ "only": { "mode": ["x"] } }), "events: A 5 CM x; A 9 END ; B 7 END ");
}

#[test]
fn bursts_are_proposed_for_merging_but_rows_that_share_a_date_are_not() {
    let rows =
        (1..=20).flat_map(|day| [0, 7, 14].map(|minute| format!("T1,2022-01-{day:02} 06:{minute:02},CM\n")));
    let alarms = format!("unit,date,event\n{}", rows.collect::<String>());
    let count = |file: &str, options| log(&read(file, options)).count(Maintenance::Cm);
    warns(&read(&alarms, json!({})), &["40 failures come within an hour", "--accept"]);
    assert_eq!([count(&alarms, json!({})), count(&alarms, json!({ "accept": true }))], [60, 20]);
    assert_eq!(count(&alarms, json!({ "accept": true, "merge": "0" })), 60);
    let days = failures([("A", (0..20).flat_map(|day| [30 * day; 3]))]);
    assert_eq!([count(&days, json!({ "accept": true })), count(&days, json!({ "merge": "1h" }))], [60, 20]);
    let same_day = "unit,date,event,downtime (h)\nA,2022-01-01,PM,\nA,2022-01-02,CM,6\nA,2022-01-02,CM,3\n";
    assert_eq!(log(&read(same_day, json!({}))).units()[0].time_at_risk(), 2.0 - 9.0 / 24.0);
}

#[test]
fn a_stoppage_that_was_never_closed_swallows_no_failure() {
    let rows = (2..=9).map(|day| format!("T,2022-01-0{day} 06:00,2022-01-0{day} 07:00,CM\n"));
    let file = format!(
        "unit,time_on,time_off,event\nT,2022-01-01 06:00,2022-01-08 00:00,CM\n{}",
        rows.collect::<String>()
    );
    let count = |options| log(&read(&file, options)).count(Maintenance::Cm);
    warns(&read(&file, json!({})), &["never to have been closed"]);
    let unclosed = |options| log(&read(&file, options)).context().unclosed_failures;
    assert_eq!(
        [unclosed(json!({ "accept": true })), unclosed(json!({ "keep_long_stoppages": true }))],
        [1, 0]
    );
    assert_eq!(
        [count(json!({ "accept": true })), count(json!({ "accept": true, "keep_long_stoppages": true }))],
        [9, 3]
    );
}

#[test]
fn a_count_stands_for_so_many_failures() {
    let file = "unit,time,event,count\nA,4,CM,3\nA,5,CM,0\nA,6,CM,\nA,9,END,0\n";
    assert_eq!(
        notes(&gives(file, json!({}), "events: A 4 CM; A 4 CM; A 4 CM; A 6 CM; A 9 END")),
        [(3, true)]
    );
    asks(&read("unit,time,event,count\nA,4,CM,900000000\n", json!({})), &["5 million"]);
    warns(
        &read("unit,time,event,qty\nA,4,CM,3\nA,5,CM,2\n", json!({})),
        &["\"qty\" could be a number of failures"],
    );
}

#[test]
fn hours_and_failures_by_unit_are_totals() {
    let reading = gives(
        "Unit,Operating hours,Number of failures\nA,1200,4\nB,850,0\n",
        json!({}),
        "totals: A 1200 4; B 850 0",
    );
    assert!(matches!(reading.records(), Ok(Records::Totals(_))) && reading.time_unit() == Some("hours"));
    gives("unit,time,number of failures\nA,1200,4\nB,850,0\n", json!({}), "totals: A 1200 4; B 850 0");
}

#[test]
fn every_question_and_every_faulty_row_comes_in_one_refusal() {
    let rows: String =
        (1..=12).map(|month| format!("A,2022-{month:02}-01,Z{},\"1,250\"\n", month % 2)).collect();
    let file = format!("unit,date,event,cost\n{rows}A,next week,Z0,1\nA,1900-01-01,Z1,1\n");
    asks(
        &read(&file, json!({})),
        &["2 things", "\"Z0\" (7 rows", "row 14", "row 15", "empty date", "--skip-faulty"],
    );
    let accepted = read(&file, json!({ "accept": true }));
    assert!(!accepted.records().unwrap_err().0.contains("row 14"), "accepting gives no code a meaning");
    let reading = read(&file, json!({ "skip_faulty": true, "code_patterns": "z*=CM" }));
    assert_eq!(log(&reading).count(Maintenance::Cm), 12);
    mentions(&reading.notes().last().unwrap().note, &["faulty", "1900-01-01"]);
    asks(
        &read("unit,date,event\nA,2022-01-01,CM\nA,2022-01-02,CM\nA,soon,CM\n", json!({ "accept": true })),
        &["row 4"],
    );
}

#[test]
fn an_exact_code_wins_and_then_the_first_pattern() {
    let file = "unit,time,event\nA,1,fault_a\nA,2,fault_b\nA,3,grease\nA,4,PM:major\nA,5,ok\nA,6,END\n";
    let options = json!({
        "codes": { "fault_b": "skip", "grease": "pm" },
        "pm_kinds": { "grease": "minor" },
        "code_patterns": "FAULT_*=CM; pm*=PM:major; *=skip",
    });
    gives(file, options, "events: A 1 CM; A 3 PM:minor; A 4 PM:major; A 6 END");
    gives("unit,time,event\nA,1,CM\nA,2,*\n", json!({ "code_patterns": "*=END" }), "events: A 1 CM; A 2 END");
}

#[test]
fn columns_are_proposed_from_their_cells_but_a_sites_codes_are_not() {
    let rows = |kinds: [&str; 2]| {
        (0..12)
            .map(|row| format!("N{},2022-01-{:02},{}\n", row % 3, 10 + row, kinds[row % 2]))
            .collect::<String>()
    };
    let accept = || json!({ "accept": true });
    let unnamed = read(format!("Where,When,Type\n{}", rows(["CM", "PM"])), accept());
    assert_eq!(unnamed.columns_in_use()[0], ("unit", "Where"));
    asks(&read(format!("Asset,When,Grp\n{}", rows(["K7", "K9"])), accept()), &["type of event"]);
    asks(
        &read(format!("Asset,When,stop_cat\n{}", rows(["fault_x", "maintenance"])), accept()),
        &["\"fault_x\"", "--code"],
    );
    assert_eq!(
        log(&read(format!("Asset,Incident date,Grp\n{}", rows(["K7", "K9"])), accept()))
            .count(Maintenance::Cm),
        12
    );
}

#[test]
fn dates_come_in_three_columns_or_in_several_forms() {
    let expected = "events: A 0 PM; A 13 CM; A 45 CM; A 46 END";
    gives(
        "Year,Month,Day,Asset,Type\n2022,1,3,A,PM\n2022,1,16,A,CM\n2022,Feb,17,A,CM\n",
        json!({}),
        expected,
    );
    gives("Asset,Date,Type\nA,03.01.2022,PM\nA,2022-01-16,CM\nA,17/02/2022,CM\n", json!({}), expected);
    gives("Asset,Date,Type\nA,3 ene 2022,PM\nA,44577,CM\nA,17. Februar 2022,CM\n", json!({}), expected);
}

#[test]
fn headers_and_event_words_come_in_six_languages() {
    for [header, failure, preventive] in [
        ["Equipo;Fecha;Tipo de mantenimiento;Horas de parada;Coste", "Correctivo", "Preventivo"],
        ["Equipamento;Data;Tipo de manutenção;Tempo de parada (h);Custo", "Corretiva", "Preventiva"],
        ["Anlage;Datum;Auftragsart;Ausfallzeit (Std.);Kosten", "Störung", "Wartung"],
        ["Macchina;Data;Tipo di intervento;Ore di fermo;Costo", "Guasto", "Manutenzione preventiva"],
    ] {
        let file = format!("{header}\nA;13.01.2022;{preventive};;\nA;15.01.2022;{failure};6;1.200,50\n");
        gives(&file, json!({}), "events: A 0 PM  ; A 2 CM 0.25 1200.5; A 3 END  ");
    }
}

#[test]
fn a_column_per_unit_and_a_header_of_two_rows_are_rearranged() {
    let columns = "Pump A,Pump B\n25,45\n84,90+\n97,\n";
    asks(&read(columns, json!({})), &["no code", "--accept"]);
    gives(
        columns,
        json!({ "accept": true }),
        "events: Pump A 25 CM; Pump A 84 CM; Pump A 97 CM; Pump B 45 CM; Pump B 90 END",
    );
    let two_rows = "Asset,Start,,End,,Type\n,Date,Time,Date,Time,\nA,2022-01-01,06:00,2022-01-01,18:00,CM\n";
    gives(two_rows, json!({}), "events: A 0.25 CM 0.5; A 1 END ");
}

#[test]
fn units_whose_last_events_are_close_may_be_watched_to_one_age() {
    let rows = |last: i32| {
        (1..=10)
            .map(|step| format!("A,{0},CM\nB,{0},CM\nC,{1},CM\n", 10 * step, last * step / 10))
            .collect::<String>()
    };
    let file = |last| format!("unit,time,event\n{}", rows(last));
    assert_eq!(watches(&file(90), json!({ "accept": true }))[2].1, 100.0);
    assert_eq!(
        [watches(&file(90), json!({}))[2].1, watches(&file(40), json!({ "accept": true }))[2].1],
        [90.0, 40.0]
    );
}

#[test]
fn a_choice_that_would_do_nothing_is_refused() {
    let idle = |file: &str, options| read(file, options).check_choices().unwrap_err().0;
    mentions(
        &idle("time,status,maker\n1,1,x\n", json!({ "columns": { "maker": "cost" } })),
        &["maker", "lifetimes"],
    );
    mentions(&idle("time,status\n1,1\n", json!({ "merge": "1h" })), &["merging"]);
    mentions(&idle("unit,time,event\nA,1,CM\n", json!({ "records_from": "2020-01-01" })), &["START"]);
    mentions(&idle(STOPPAGES, json!({ "rollover": 1000 })), &["meter"]);
}

#[test]
fn an_end_in_day_numbers_gives_the_downtime() {
    let file = "Asset,Down from,Down to,Work type\nL1,44565.25,44565.5,Corrective\nL1,44566.5,44566.875,Corrective\n";
    let reading = read(file, json!({}));
    assert!(reading.columns_in_use().contains(&("end", "Down to")));
    let unit = &log(&reading).units()[0];
    assert_eq!(unit.end() - unit.start() - unit.time_at_risk(), 0.625);
}

#[test]
fn a_bad_cell_in_a_units_column_is_a_faulty_row() {
    for bad in ["#DIV/0!", "about 30"] {
        let file = format!("Pump A,Pump B\n-,-\n{bad},45\n84,90\n97,120\n130,\n170,\n");
        asks(&read(&file, json!({})), &["row 3", bad]);
        let skipped = read(&file, json!({ "accept": true, "skip_faulty": true }));
        assert_eq!((log(&skipped).units().len(), log(&skipped).count(Maintenance::Cm)), (2, 7));
    }
}

#[test]
fn a_total_under_dates_in_three_columns_is_left_out() {
    let file = "Year,Month,Day,Asset,Type\n2022,1,3,A,PM\n2022,1,16,A,CM\n2022,1,20,A,CM\nTotal,3,39,,\n";
    assert_eq!(notes(&read(file, json!({}))), [(5, true)]);
}
