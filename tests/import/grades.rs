//! Repeated looks at parts, on the owner's own scale.

use serde_json::json;
use wearline::import::Reading;
use wearline::present::control::Format;
use wearline::present::data::clean_table;
use wearline::present::export;
use wearline::records::calendar::iso_date;
use wearline::records::{GradedPart, Grades, Grading, Records};

use super::{asks, gives, mentions, notes, read, shown, stops, warns};

#[track_caller]
fn grades(reading: &Reading) -> &Grades {
    match reading.records().unwrap() {
        Records::Grades(grades) => grades,
        other => panic!("read as {other:?}"),
    }
}

#[track_caller]
fn scale(reading: &Reading) -> String {
    grades(reading).context().grades.join("|")
}

/// Each spell, as its name and its looks.
#[track_caller]
fn looks(reading: &Reading) -> String {
    let spell = |part: &GradedPart| {
        let looks: Vec<String> =
            part.looks.iter().map(|look| format!("{}:{}", look.age, look.grade)).collect();
        format!("{}{} {}", part.name, if part.follows_work { "*" } else { "" }, looks.join(" "))
    };
    grades(reading).parts().iter().map(spell).collect::<Vec<_>>().join("; ")
}

fn attributes(reading: &Reading) -> Vec<&str> {
    grades(reading).attributes().iter().map(|attribute| attribute.name.as_str()).collect()
}

/// A table with a look at each of these parts every ten years.
fn panel(header: &str, parts: &[&str]) -> String {
    let mut file = format!("part,age,{header}\n");
    for (name, grades) in ('A'..).zip(parts) {
        file.extend(
            (1..).zip(grades.split(',')).map(|(look, grade)| format!("{name},{},{grade}\n", 10 * look)),
        );
    }
    file
}

#[track_caller]
fn reads_back(reading: &Reading) {
    let contents = |grades: &Grades| {
        let mut parts = grades.parts().to_vec();
        parts
            .iter_mut()
            .flat_map(|part| &mut part.looks)
            .for_each(|look| *look = Grading { row: 0, ..*look });
        (grades.context().clone(), parts, grades.attributes().to_vec())
    };
    for format in [Format::Csv, Format::Xlsx] {
        let again = read(export::write(&clean_table(reading.records().unwrap()), format).unwrap(), json!({}));
        assert_eq!(contents(grades(&again)), contents(grades(reading)));
    }
}

#[test]
fn a_part_listed_several_times_is_one_part_in_either_kind() {
    let file = "part,hours,wear\nA,20,1\nB,10,0\nA,10,0\nA,25,3\n";
    assert_eq!(looks(&read(file, json!({}))), "A 10:0 20:1 25:3; B 10:0");
    let reading = read(file, json!({ "states": "mechanisms" }));
    let Ok(Records::Inspections(inspections)) = reading.records() else { panic!("not mechanisms") };
    let [a, b] = inspections.parts() else { panic!("not two parts") };
    assert_eq!((a.hours, a.failed, a.earlier.len(), b.earlier.len()), (25.0, true, 2, 0));
    let again =
        read(export::write(&clean_table(reading.records().unwrap()), Format::Csv).unwrap(), json!({}));
    assert_eq!(shown(&again), "inspections: A 10 0 0; A 20 1 0; A 25 3 1; B 10 0 0");
}

#[test]
fn one_look_at_each_part_stays_a_table_of_mechanisms_unless_grades_are_asked_for() {
    let file = "part,hours,wear\nA,10,0\nB,20,1\nC,30,2\nD,40,3\nE,50,3\nF,12,0\n";
    assert!(matches!(read(file, json!({})).records(), Ok(Records::Inspections(_))));
    let reading = read(file, json!({ "states": "grades" }));
    warns(&reading, &["seen once", "--from-new"]);
    assert!(!grades(&reading).context().from_new);
    assert!(grades(&read(file, json!({ "states": "grades", "accept": true }))).context().from_new);
    mentions(&read(file, json!({ "from_new": true })).check_choices().unwrap_err().0, &["--states grades"]);
}

#[test]
fn the_direction_comes_from_how_grades_move_and_can_be_reversed() {
    let falling = panel("rating", &["9,8,8,6", "8,8,6", "9,9,8"]);
    assert_eq!(scale(&read(&falling, json!({}))), "9|8|7|6");
    let unnamed = "Pole,Inspected on,Top\nA,2020-01-01,7\nA,2022-01-01,6\nB,2020-01-01,8\nB,2022-01-01,6\n";
    assert_eq!(scale(&read(unnamed, json!({}))), "8|7|6");
    assert_eq!(scale(&read(panel("grade", &["1,2,2,5", "1,1,3"]), json!({}))), "1|2|3|4|5");
    asks(&read(&falling, json!({ "worse": "higher" })), &["better condition"]);
    let once: String = (1..=20).map(|age| format!("P{age},{age},{}\n", 5 - age / 5)).collect();
    assert_eq!(scale(&read(format!("Pipe,Age,Grade\n{once}"), json!({}))), "5|4|3|2|1");
    stops("Pipe,Age,Condition\nA,10,1\nB,20,5\nC,30,1\n", true, &["not show clearly", "--worse"]);
}

#[test]
fn letters_numerals_and_words_are_scales() {
    for (parts, expected) in [
        (&["A,B,E", "A,A,B"][..], "A|B|C|D|E"),
        (&["D,C,A", "D,D,C"], "D|C|B|A"),
        (&["I,II,IV"], "I|II|III|IV"),
        (&["1,2,2E,3,3U"], "1|2|2E|3|3U"),
        (&["Très bon,Moyen", "Tres bon,Moyen."], "Très bon|Moyen"),
        (&["CS1,CS2,CS3"], "CS1|CS2|CS3"),
        (&["Good,Fair,Poor", "good,POOR"], "Good|Fair|Poor"),
        (&["Très bon,Bon,Moyen,Mauvais"], "Très bon|Bon|Moyen|Mauvais"),
        (&["sehr gut,befriedigend,ungenügend"], "sehr gut|befriedigend|ungenügend"),
        (&["none,slight,severe"], "none|slight|severe"),
        (&["amber,red", "green,green,green,amber"], "green|amber|red"),
    ] {
        let reading = read(panel("condition", parts), json!({}));
        assert_eq!(scale(&reading), expected);
        reads_back(&reading);
    }
    asks(
        &read(panel("condition", &["green,red", "amber,red"]), json!({})),
        &["not show clearly", "--grades"],
    );
}

#[test]
fn a_typed_scale_is_followed_and_a_grade_off_it_names_its_row() {
    let file = panel("condition", &["x,y", "x,z"]);
    assert_eq!(looks(&read(&file, json!({ "grades": "w, x, z, y" }))), "A 10:1 20:3; B 10:1 20:2");
    asks(&read(&file, json!({ "grades": "x,y" })), &["row 5", "\"z\"", "not on the scale"]);
    asks(&read(&file, json!({ "grades": "x,y,X" })), &["twice"]);
    let slip = panel("grade", &["1,1,2,2,3,3", "1,1,2,2,3,99", "1,2,3"]);
    stops(&slip, false, &["row 13", "\"99\"", "not on the scale"]);
}

#[test]
fn worse_grades_merge_into_the_one_that_is_failure() {
    let file = panel("rating", &["7,5,3", "6,4"]);
    let reading = read(&file, json!({ "failed_grade": "4" }));
    assert_eq!(
        (scale(&reading).as_str(), looks(&reading).as_str()),
        ("7|6|5|4 or worse", "A 10:0 20:2 30:3; B 10:1 20:3")
    );
    reads_back(&reading);
    asks(&read(&file, json!({ "failed_grade": "7" })), &["one of \"6\"", "--failed-grade"]);
    let flagged = "part,age,grade,failed\nA,10,1,no\nA,20,4,no\nA,23,,yes\nB,10,2,no\n";
    assert_eq!(scale(&read(flagged, json!({}))), "1|2|3|4|failed");
}

#[test]
fn a_score_or_a_measurement_is_cut_at_round_values_that_can_be_moved() {
    let index = panel("PCI", &["98,81,60,33", "91,74,55,12"]);
    let reading = read(&index, json!({}));
    assert_eq!(scale(&reading), "over 80|80 to 60|60 to 40|40 to 20|20 or less");
    assert_eq!(looks(&reading), "A 10:0 20:0 30:2 40:3; B 10:0 20:1 30:2 40:4");
    warns(&reading, &["only a round number", "--cuts"]);
    reads_back(&reading);
    assert_eq!(scale(&read(&index, json!({ "cuts": "55, 85" }))), "over 85|85 to 55|55 or less");
    assert_eq!(scale(&read(&index, json!({ "failed_grade": "45" }))), "over 80|80 to 60|60 to 45|45 or less");
    let cracks = panel("Crack length (mm)", &["0.05,0.12 mm,0.31", "0.02,0.2,0.44"]);
    assert_eq!(scale(&read(cracks, json!({}))), "under 0.1|0.1 to 0.2|0.2 to 0.3|0.3 to 0.4|0.4 or more");
    asks(&read(&index, json!({ "cuts": "55, x" })), &["\"x\" is not a number"]);
}

#[test]
fn bridge_ratings_are_read_by_year_with_one_column_chosen() {
    let file = "STRUCTURE_NUMBER_008,YEAR_BUILT_027,Year,DECK_COND_058,SUPERSTRUCTURE_COND_059,Owner,ADT\n\
        B1,1985,2015,7,8,State,1200\nB2,1990,2015,N,7,County,300\nB3,2001,2015,9,9,County,80\n\
        B1,1985,2017,6,8,State,1250\nB2,1990,2017,N,6,County,310\nB3,2001,2017,8,9,County,90\n";
    stops(file, true, &["DECK_COND_058", "SUPERSTRUCTURE_COND_059", "--column grade="]);
    let reading = read(file, json!({ "columns": { "DECK_COND_058": "grade" } }));
    assert_eq!(looks(&reading), "B1 30:2 32:3; B3 14:0 16:1");
    assert_eq!((reading.time_unit(), attributes(&reading)), (Some("years"), vec!["Owner", "YEAR_BUILT_027"]));
    assert_eq!(notes(&reading), [(3, true), (6, true)]);
    warns(&reading, &["no use is made of \"SUPERSTRUCTURE_COND_059\"", "\"ADT\" varies within a part"]);
    reads_back(&reading);
}

#[test]
fn dates_give_ages_from_an_in_service_date_or_else_from_the_first_look() {
    let file = "Asset,Inspection date,Condition\nA,2020-01-11,1\nA,2020-01-31,2\nB,2020-02-01,1\n";
    let unaged = read(file, json!({}));
    assert_eq!((looks(&unaged).as_str(), grades(&unaged).context().lacks_ages), ("A 0:0 20:1; B 0:0", true));
    assert_eq!(grades(&unaged).parts()[1].origin.map(iso_date).unwrap(), "2020-02-01");
    reads_back(&unaged);
    let aged = read(file, json!({ "since": "2020-01-01", "from_new": true, "exact_failures": true }));
    assert_eq!(looks(&aged), "A 10:0 30:1; B 31:0");
    reads_back(&aged);
    asks(&read(file, json!({ "from_new": true })), &["--since"]);

    let renewed = "Asset,Installed,Date,Condition\nA,2020-01-01,2020-01-11,1\nA,,2020-01-21,3\nA,2020-01-25,2020-01-31,1\n";
    assert_eq!(looks(&read(renewed, json!({}))), "A 10:0 20:2; A* 6:0");
    stops(&format!("{renewed}B,,2020-01-31,1\n"), true, &["row 5", "no in-service date"]);
}

#[test]
fn a_column_per_campaign_is_a_look_each() {
    for (file, expected) in [
        ("Bridge,Built,2015,2017,2019\nA,2000,8,7,7\nB,2010,9,,8\n", "A 15:1 17:2 19:2; B 5:0 9:1"),
        ("Deck survey\nBridge,Rating 2018,Rating 2020\nA,1,2\nB,1,1\n", "A 0:0 2:1; B 0:0 2:0"),
        ("Tag,2019-Q2,2019-Q4\nA,good,poor\n", "A 0:0 0.5:1"),
        ("Blade,5000 h,10000 h\nA,1,2\nB,2,3\n", "A 5000:0 10000:1; B 5000:1 10000:2"),
        ("Part,1000,2000\nA,1,2\nB,2,3\n", "A 1000:0 2000:1; B 1000:1 2000:2"),
        (
            "Pipe,Date 1,Grade 1,Date 2,Grade 2\nA,2020-01-01,1,2020-01-31,2\nB,2020-03-01,2,,\n",
            "A 0:0 30:1; B 0:1",
        ),
    ] {
        assert_eq!(looks(&read(file, json!({}))), expected, "{file}");
    }
    let two = "part,wear 100 h,crack 100 h,wear 200 h,crack 200 h\nA,0,0,1,2\n";
    gives(two, json!({}), "inspections: A 100 0 0; A 200 1 2");
}

#[test]
fn an_improvement_is_asked_about_once_and_then_follows_the_answer() {
    let file = panel("grade", &["1,2,4,1,2", "1,3,2,2,3", "1,2,3"]);
    stops(&file, true, &["2 looks", "rows 5 and 9", "--improved"]);
    asks(&read(&file, json!({ "accept": true })), &["--improved"]);
    let answered = |answer: &str| read(&file, json!({ "improved": answer }));
    let others = "C 10:0 20:1 30:2";
    assert_eq!(
        looks(&answered("repair")),
        format!("A 10:0 20:1 30:3; A* 40:0 50:1; B 10:0 20:2; B* 30:1 40:1 50:2; {others}")
    );
    assert_eq!(
        looks(&answered("replacement")),
        format!("A 10:0 20:1 30:3; A* 10:0 20:1; B 10:0 20:2; B* 10:1 20:1 30:2; {others}")
    );
    assert_eq!(looks(&answered("misreading")), format!("A 10:0 20:1 30:3; B 10:0 30:1 40:1 50:2; {others}"));
    assert_eq!(notes(&answered("misreading")), [(5, true), (6, true), (8, true)]);
    assert_eq!(grades(&answered("repair")).part_count(), 3);
    reads_back(&answered("repair"));
    reads_back(&answered("replacement"));
}

#[test]
fn a_mechanism_that_improves_is_never_counted_from_new_with_its_old_age() {
    let file = "part,hours,wear,crack\nA,10,2,0\nA,20,,0\nA,30,1,0\nA,40,1,2\n";
    stops(file, true, &["row 4", "--improved"]);
    gives(
        file,
        json!({ "improved": "replacement" }),
        "inspections: A 10 2 0; A 20  0; A (2) 10 1 0; A (2) 20 1 2",
    );
    let repaired = gives(file, json!({ "improved": "repair" }), "inspections: A 10 2 0; A 20  0");
    assert!(notes(&repaired).contains(&(5, true)));
    gives(file, json!({ "improved": "misreading" }), "inspections: A 20  0; A 30 1 0; A 40 1 2");
}

#[test]
fn ties_blanks_and_looks_after_failure_are_noted() {
    let file = "part,age,grade\nA,10,1\nA,10,1\nA,20,2\nA,20,4\nA,30,\nA,40,4\nB,5,1\nB,9,n/a\n";
    let reading = read(file, json!({}));
    assert_eq!(looks(&reading), "A 10:0 20:3 40:3; B 5:0");
    assert_eq!(notes(&reading), [(3, true), (4, true), (6, true), (7, false), (9, true)]);
    let again = gives("part,hours,wear,crack\nA,10,3,0\nA,20,3,0\n", json!({}), "inspections: A 10 3 0");
    assert_eq!(notes(&again), [(3, true)]);
}

#[test]
fn unrelated_columns_are_attributes_or_unused() {
    let rows = (0..12).flat_map(|part| {
        (0..4).map(move |look| {
            format!("P{part},{},{look},{},{}\n", 10 * look + 5, part % 3, (part + look) % 2 + 1)
        })
    });
    let reading = read(format!("part,hours,state,feeder,gang\n{}", rows.collect::<String>()), json!({}));
    assert_eq!((grades(&reading).context().column.as_str(), attributes(&reading)), ("state", vec!["feeder"]));
    warns(&reading, &["\"gang\" varies"]);
    let once = gives("part,hours,wear,line\nA,10,0,1\nB,20,2,2\n", json!({}), "inspections: A 10 0; B 20 2");
    warns(&once, &["no use is made of \"line\""]);
}

#[test]
fn failures_off_the_rhythm_of_the_looks_are_pointed_out_and_change_nothing() {
    let file = |last: u32| {
        let rows: String =
            (0..8).map(|part| format!("P{part},100,1\nP{part},200,2\nP{part},{},4\n", last + part)).collect();
        read(format!("part,age,grade\n{rows}"), json!({}))
    };
    warns(&file(230), &["8 of 8 such rows come sooner", "--exact-failures"]);
    assert!(!grades(&file(230)).context().exact_failures);
    assert!(!file(300).warnings().join(" ").contains("sooner"));
}

#[test]
fn a_rating_that_describes_a_unit_makes_no_table_of_grades() {
    let kind =
        |file: &str| read(file, json!({ "codes": { "": "cm" } })).records().map(Records::kind).unwrap();
    assert_eq!(kind("unit,time,rating\nA,10,5\nA,20,5\nB,15,7\nB,30,7\n"), "events");
    assert_eq!(kind("time,status,grade\n10,1,A\n20,0,B\n30,1,C\n"), "lifetimes");
    assert_eq!(kind("Serial,Time to failure,Thickness\nA,10,1.5\nB,20,2.5\n"), "lifetimes");
}
