use super::*;
use crate::model::markov::Schedule;
use crate::model::markov::tests::{GEAR_RATES, edited, gear_records, gears, model, table};
use crate::numeric::Random;

#[test]
fn expected_counts_match_a_large_simulation() {
    for period in [None, Some(1000.0)] {
        let records = gear_records(30_000, period, 1);
        let bands =
            AgeBands::new(&gears(), &records, period.map(|period| Schedule::new(period, 0.0).unwrap()));
        for (band, counts) in bands.counts(&records, &GEAR_RATES).iter().enumerate() {
            for (finding, count) in bands.findings.iter().zip(counts) {
                assert!(count.residual().abs() < 3.7, "{period:?}, band {band}, {finding:?}: {count:?}");
            }
        }
    }
}

#[test]
fn expected_counts_of_three_parts_match_those_by_hand() {
    let model = model("crack=no-tolerance");
    let records = table(&model, &[(5.0, "3"), (1.0, "0"), (2.0, "2")]);
    let counts = AgeBands::new(&model, &records, None).counts(&records, &[1.0, 1.0]).remove(0);
    // With both rates 1, R(t) = (1 + t)e^(−t), and a working part is sound with probability 1/(1 + t).
    let by_hand = [8.0 - (6.0_f64 * 2.0 * 3.0).ln(), 1.0 / 2.0 + 1.0 / 3.0, 1.0 / 2.0 + 2.0 / 3.0];
    for (count, expected) in counts.iter().zip(by_hand) {
        assert!(count.observed == 1 && (count.expected - expected).abs() < 1e-12);
    }
}

#[test]
fn the_schedule_is_read_from_the_rejections() {
    for period in [250.0, 730.0, 1000.0, 2190.0] {
        let proposed = propose_schedule(&gear_records(500, Some(period), 2));
        assert_eq!(proposed, Schedule::new(period, 0.0).ok());
    }
    let mut random = Random::stream(3, 0);
    let off_schedule = edited(&gear_records(800, Some(1000.0), 3), |part| {
        if part.hours % 1000.0 == 0.0 {
            part.hours += 100.0 * (random.uniform() - 0.5);
        }
    });
    assert_eq!(propose_schedule(&off_schedule), Schedule::new(1000.0, 50.0).ok());
}

#[test]
fn no_schedule_is_seen_in_random_or_rounded_ages() {
    for seed in 0..10 {
        let records = gear_records(1000, None, seed);
        assert_eq!(propose_schedule(&records), None);
        let rounded = edited(&records, |part| part.hours = (part.hours / 100.0).ceil() * 100.0);
        assert_eq!(propose_schedule(&rounded), None);
    }
}

#[test]
fn doubtful_records_are_warned_of() {
    let said = |records, schedule| {
        doubtful_schedule(&records, schedule, propose_schedule(&records)).unwrap_or_default()
    };
    let every_thousand = Schedule::new(1000.0, 0.0).ok();
    assert_eq!(said(gear_records(500, Some(1000.0), 4), every_thousand), "");
    assert!(said(gear_records(500, Some(1000.0), 4), None).contains("multiples of 1000"));
    assert!(said(gear_records(500, Some(700.0), 4), every_thousand).contains("a period of 700"));
    assert!(said(gear_records(500, None, 4), every_thousand).contains("no out-of-tolerance part"));
    let few = sparse_records(&gears(), &table(&gears(), &[(1.0, "00"), (2.0, "13")])).join("; ");
    assert!(few.contains("fewer than 300") && few.contains("wear in state 2 or 3"));
}
