//! Lifetimes in the layouts that people and other tools write.

use serde_json::{Value, json};
use wearline::import::Reading;
use wearline::present::control::Format;
use wearline::present::data::clean_table;
use wearline::present::export;
use wearline::records::{Lifetimes, Observation, Records};

use super::{asks, mentions, notes, read, stops, warns};

#[track_caller]
fn lifetimes(reading: &Reading) -> &Lifetimes {
    match reading.records().unwrap() {
        Records::Lifetimes(lifetimes) => lifetimes,
        other => panic!("read as {other:?}"),
    }
}

/// "5" failed at 5, "5+" still ran, "2-5" failed between, "1>5" was watched from 1, and "5x3" is three parts.
fn written(row: &Observation) -> String {
    let entry = if row.entry > 0.0 { format!("{}>", row.entry) } else { String::new() };
    let ages = match row.upper {
        None => format!("{}+", row.lower),
        Some(upper) if upper == row.lower => upper.to_string(),
        Some(upper) => format!("{}-{upper}", row.lower),
    };
    let count = if row.count > 1 { format!("x{}", row.count) } else { String::new() };
    format!("{entry}{ages}{count}")
}

/// The file gives these observations, and its clean table reads back to the same records.
#[track_caller]
fn holds(file: &str, options: Value, expected: &str) -> Reading {
    let reading = read(file, options);
    let rows: Vec<String> = lifetimes(&reading).observations().iter().map(written).collect();
    assert_eq!(rows.join(" "), expected, "{file}");
    for format in [Format::Csv, Format::Xlsx] {
        let again = read(export::write(&clean_table(reading.records().unwrap()), format).unwrap(), json!({}));
        assert_eq!(lifetimes(&again), lifetimes(&reading), "{file}");
    }
    reading
}

#[track_caller]
fn plainly(file: &str, expected: &str) -> Reading {
    holds(file, json!({}), expected)
}

/// The file is asked about, and what is proposed is right.
#[track_caller]
fn once_accepted(file: &str, expected: &str) -> Reading {
    asks(&read(file, json!({})), &["With --accept"]);
    holds(file, json!({ "accept": true }), expected)
}

fn attributes(reading: &Reading) -> Vec<&str> {
    lifetimes(reading).attributes().iter().map(|attribute| attribute.name.as_str()).collect()
}

fn modes(reading: &Reading) -> Vec<&str> {
    let modes = lifetimes(reading).labels().modes.as_ref().unwrap();
    modes.values.iter().map(|mode| mode.as_deref().unwrap_or("-")).collect()
}

#[test]
fn an_entry_age_is_kept() {
    plainly("time,status,entry\n30,1,10\n40,0,0\n", "10>30 40+");
    plainly("Âge d'entrée (mois);Âge (ans);Défaillant\n24;30;oui\n;40;non\n", "2>30 40+");
    let relife = "time,event,entry\n30,1,10\n40,0,5\n";
    stops(relife, true, &["--code"]);
    holds(relife, json!({ "codes": { "1": "failed", "0": "running" } }), "10>30 5>40+");
    once_accepted("start,stop,status\n10,30,1\n5,40,0\n", "10>30 5>40+");
    stops("time,status,entry\n30,1,35\n40,1,0\n", false, &["row 2", "first watched at 35"]);
}

#[test]
fn the_date_when_records_began_is_the_entry_of_older_parts() {
    let file =
        "Serial,Installed,Failure date\nA,2020-01-01,2020-01-31\nB,2020-01-01,2020-01-05\nC,2020-01-21,\n";
    let reading = holds(file, json!({ "records_from": "2020-01-11", "until": "2020-02-10" }), "20+ 10>30");
    assert_eq!(notes(&reading), [(3, true)]);
}

#[test]
fn intervals_are_read_as_each_tool_writes_them() {
    let expected = "0-2x3 2-20x6 25 30+x16";
    for file in [
        "lower,upper,count\n0,2,3\n2,20,6\n25,25,1\n30,,16\n",
        "Start,End,Frequency\n*,2,3\n2,20,6\n25,25,1\n30,*,16\n",
        "right,left,n\n2,NA,3\n20,2,6\n25,25,1\nInf,30,16\n",
        "Von;Bis;Anzahl\n0;2;3\n2;20;6\n25;25;1\n30;;16\n",
        "Number in State,Last Inspected,State F or S,State End Time\n3,0,F,2\n6,2,F,20\n1,25,F,25\n16,20,S,30\n",
        "Lower Upper Event Count\n2 2 Left 3\n2 20 Interval 6\n25 25 Failed 1\n30 30 Right 16\n",
        "Last good (h),Hours,Failed,Qty\n,2,yes,3\n2,20,yes,6\n25,25,yes,1\n30,30,no,16\n",
        "Last OK,Found failed,Qty\n0,2,3\n2,20,6\n25,25,1\n30,,16\n",
    ] {
        plainly(file, expected);
    }
    let dated = "Serial,Installed,Last good,Found failed\nA,2020-01-01,2020-01-11,2020-01-21\nB,2020-01-01,2020-01-31,\n";
    plainly(dated, "10-20 30+");
    stops("lower,upper\n30,20\n1,2\n", false, &["row 2", "before it was last seen sound"]);
}

#[test]
fn censoring_is_read_from_words_and_marks_but_not_from_a_side() {
    plainly("time,censoring type\n15,left\n28,exact\n80,right\n", "0-15 28 80+");
    plainly("hours\n<15\n28\n80+\n>90\n", "0-15 28 80+ 90+");
    assert_eq!(attributes(&plainly("time,status,side\n15,1,left\n80,0,right\n", "15 80+")), ["side"]);
    stops("time,censoring\n15,interval\n80,right\n", true, &["row 2", "--column lower="]);
}

#[test]
fn one_look_at_each_part_bounds_a_failure_from_above() {
    let file = "Pole,Age at inspection (years),Found failed\n1,18,yes\n2,29,no\n3,10,yes\n";
    once_accepted(file, "0-10 0-18 29+");
    holds(file, json!({ "failure_ages": "exact" }), "10 18 29+");
    plainly(
        "rownames,hours,inspected,failed\n1,4,39,0\n2,10,53,4\n3,14,33,2\n",
        "4+x39 0-10x4 10+x49 0-14x2 14+x31",
    );
    stops("hours,inspected,failed\n4,3,5\n10,53,4\n", false, &["row 2", "5 parts failed out of 3"]);
}

#[test]
fn readouts_of_a_batch_put_each_failure_after_the_readout_before() {
    let expected = "0-250x2 500-1000x14 1000+x104";
    plainly("Time,Units,Failures\n250,120,2\n500,118,0\n1000,118,14\n", expected);
    once_accepted("Time,Sample size,Cumulative failures\n250,120,2\n500,120,2\n1000,120,16\n", expected);
    plainly("Hours,Failures,Survivors\n250,2,118\n500,0,118\n1000,14,104\n", expected);
    holds(
        "time,status,count\n250,1,2\n500,1,0\n1000,1,14\n1000,0,104\n",
        json!({ "failure_ages": "readouts" }),
        expected,
    );
    once_accepted("Time,At risk,Failures\n250,120,2\n500,110,5\n", "0-250x2 250+x8 250-500x5 500+x105");
    let two = "Hours,Units,Failures,Temperature\n100,10,2,85\n200,8,3,85\n50,10,4,125\n150,6,6,125\n";
    assert_eq!(attributes(&plainly(two, "0-50x4 0-100x2 50-150x6 100-200x3 200+x5")), ["Temperature"]);
}

#[test]
fn failures_and_suspensions_may_be_two_lists_or_two_counts() {
    plainly("Failure times,Suspension times\n410,2000\n760,1500\n980,\n", "410 760 980 1500+ 2000+");
    plainly("right_censored,failures\n2000,410\n1500,\n", "410 1500+ 2000+");
    plainly("Serial,Failure time,Censoring time\nA,410,2000\nB,,2000\n", "410 2000+");
    plainly("Hours,Failures,Suspensions\n250,2,0\n500,5,\n3000,21,49\n", "250x2 500x5 3000x21 3000+x49");
    plainly("Heures;Défaillances;Suspensions\n250;1;0\n500;0;7\n", "250 500+x7");
    plainly("From,To,Failures,Suspensions\n0,100,2,1\n100,200,5,9\n", "0-100x2 100+ 100-200x5 200+x9");
}

#[test]
fn a_blank_failure_date_is_a_part_still_running() {
    let file = "Serial number,Installed,Failure date\nA,2020-01-01,2020-01-31\nB,2020-01-11,\nC,2020-01-21,still running\n";
    holds(file, json!({ "until": "2020-02-10" }), "20+ 30 30+");
    once_accepted(file, "10+ 20+ 30");
    let removed = "Serial,Installed,Failure date,Removal date\nA,2020-01-01,2020-01-31,2020-02-02\nB,2020-01-01,,2020-01-21\nC,2020-01-01,,\n";
    holds(removed, json!({ "until": "2020-02-10" }), "20+ 30 40+");
    plainly(
        "Item,Start date,End date,Status\nA,2020-01-01,2020-01-31,Failed\nB,2020-01-01,2020-01-21,Running\n",
        "20+ 30",
    );
    holds("Pipe,Year installed,Year failed\nA,1980,2010\nB,1990,\n", json!({ "until": "2025" }), "30 35+");
}

#[test]
fn no_refusal_advises_leaving_out_a_survivor() {
    for file in [
        "Serial,Installed,Failure date\nA,2020-01-01,2020-01-31\nB,2020-01-11,\n",
        "Serial,Hours to failure\nA,100\nB,\n",
        "time,status\n100,1\n,0\n",
        "time,status\n100,1\n2OO,0\n",
    ] {
        let refusal = read(file, json!({})).records().unwrap_err().0;
        assert!(refusal.contains("row 3") && !refusal.contains("--skip"), "{refusal}");
    }
    holds("Serial,Hours to failure\nA,100\nB,\n", json!({ "until": "500" }), "100 500+");
}

#[test]
fn a_cause_may_hold_the_status() {
    let reading = once_accepted(
        "Hours,Failure mode\n10,Bearing\n20,Suspended\n30,seal\n40,Seal\n50,\n",
        "10 20+ 30 40 50+",
    );
    assert_eq!(modes(&reading), ["Bearing", "-", "seal", "seal", "-"]);
    assert_eq!(
        modes(&plainly("time,status,mode\n2,1,E\n3,0,\n5,1,D\n6,1,\n", "2 3+ 5 6")),
        ["E", "-", "D", "-"]
    );
    asks(
        &read("Hours,Cause\n10,Bearing\n20,Scheduled swap\n", json!({ "accept": true })),
        &["\"Scheduled swap\"", "never guessed"],
    );
    let chosen = holds("time,status,how\n2,1,a\n5,1,b\n", json!({ "columns": { "how": "mode" } }), "2 5");
    assert_eq!(modes(&chosen), ["a", "b"]);
}

#[test]
fn a_reason_for_removal_is_never_taken_as_a_failure_unasked() {
    for header in ["Removal reason", "Motif de dépose", "Ausbaugrund"] {
        let file = format!("Serial,Hours,{header}\nA,10,Leak\nB,20,Lease ended\nC,30,Seized\n");
        asks(&read(&file, json!({ "accept": true })), &[header, "\"Leak\"", "\"Lease ended\""]);
        let reading = holds(&file, json!({ "code_patterns": "Lease*=running; *=failed" }), "10 20+ 30");
        assert_eq!(modes(&reading), ["Leak", "-", "Seized"]);
    }
    stops("Hours,Finding\n10,Cracked\n20,Intact\n", true, &["\"Cracked\""]);
}

#[test]
fn a_row_number_is_no_count_and_a_zero_is_no_error() {
    warns(&plainly("N,time\n1,12\n2,5\n3,40\n", "5 12 40"), &["\"N\" numbers the rows"]);
    plainly("time,count\n5,1\n12,2\n40,3\n", "5 12x2 40x3");
    for header in ["Count", "Number of failures"] {
        let reading = plainly(&format!("Age (years),{header}\n1,1\n2,0\n3,4\n"), "1 3x4");
        assert_eq!(notes(&reading), [(3, true)]);
    }
    plainly("days,status\n0,0\n5,1\n", "0+ 5");
}

#[test]
fn taking_every_row_as_a_failure_is_said_first() {
    let reading =
        plainly("Specimen,Stress,Cycles to failure,Rank\nA,300,1200,1\nB,250,5000,2\n", "1200 5000");
    mentions(&reading.warnings()[0], &["every row is taken as a failure"]);
    assert_eq!(attributes(&reading), ["Stress"]);
    assert_eq!(plainly("time,status\n5,1\n", "5").warnings(), [""; 0]);
}

#[test]
fn roles_that_cannot_go_together_are_asked_about() {
    asks(&read("a,b\n1,2\n", json!({ "columns": { "b": "upper" } })), &["--column lower="]);
    holds("a,b\n1,2\n", json!({ "columns": { "a": "lower", "b": "upper" } }), "1-2");
    asks(&read("time,b\n1,5\n", json!({ "columns": { "b": "inspected" } })), &["--column failed-count="]);
}

#[test]
fn other_headers_and_languages_give_the_same_layouts() {
    plainly("ID,Time,Event\n1,100,Failure\n2,200,Suspension\n", "100 200+");
    plainly("HoursL,HoursU,Status\n0,5,Left\n5,10,Interval\n10,10,Right\n", "0-5 5-10 10+");
    plainly("Start time,End time,Count\n0,100,3\n100,200,5\n200,,12\n", "0-100x3 100-200x5 200+x12");
    plainly("From,To,Number of failures\n0,100,3\n100,,12\n", "0-100x3 100+x12");
    plainly("Age in,Age out,Failed\n10,30,1\n5,40,0\n", "10>30 5>40+");
    plainly("Heures;Nombre de pièces;Défaillances\n100;50;1\n200;49;7\n", "0-100 100-200x7 200+x42");
    plainly("Component,Hours,Status\nSeal,10,F\nSeal,20,S\nShaft,30,F\nShaft,40,F\n", "10 20+ 30 40");
    once_accepted("Time,Type\n100,Bearing\n200,Suspended\n300,Seal\n", "100 200+ 300");
    once_accepted("Hours,Status,Weight\n450,Failed,1\n460,Censored,4\n", "450 460+x4");
    once_accepted("Age,Sound,Failed\n10,40,2\n20,30,9\n", "0-10x2 10+x40 0-20x9 20+x30");
    let until = json!({ "until": "2020-02-23" });
    holds(
        "Seriennummer;Einbaudatum;Ausfalldatum\nA;14.01.2020;24.01.2020\nB;14.01.2020;\n",
        until.clone(),
        "10 40+",
    );
    let reasons = "N° série;Date de pose;Date de dépose;Motif\nA;14/01/2020;24/01/2020;Panne\nB;14/01/2020;;\nC;14/01/2020;19/01/2020;Préventif\n";
    holds(reasons, until, "5+ 10 40+");
}

#[test]
fn an_earlier_age_of_unknown_meaning_is_pointed_out() {
    let reading = plainly("time,status,Age when bought\n30,1,10\n40,0,5\n", "30 40+");
    warns(&reading, &["\"Age when bought\" is not used", "entry"]);
}

#[test]
fn logs_and_totals_with_like_headers_keep_their_kind() {
    let kind =
        |file: &str| read(file, json!({ "codes": { "": "cm" } })).records().map(Records::kind).unwrap();
    assert_eq!(kind("Unit,Running hours,Failures\nA,1200,3\nB,800,5\n"), "totals");
    assert_eq!(kind("Unit,Population,Hours,Failures\nA,12,1200,3\nB,9,800,5\n"), "totals");
    assert_eq!(kind("Vehicle,Date,Left,Right\nA,2020-01-01,3,4\nA,2020-02-01,2,5\n"), "events");
    assert_eq!(kind("Asset,Date,Severity\nA,2020-01-01,Low\nA,2020-03-01,High\n"), "events");
    assert_eq!(kind("unit,time,event,entry\nA,10,CM,1\nA,20,CM,1\n"), "events");
}
