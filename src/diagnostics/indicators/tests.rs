use super::*;
use crate::import::{Options, Source};
use crate::numeric::Random;
use crate::records::{Event, EventLog, Maintenance, Records, Unit};

fn read(file: &str) -> EventLog {
    match Source::open(file.into()).unwrap().read(&Options::default()).records().unwrap() {
        Records::Events(log) => log.clone(),
        other => panic!("read as {}", other.kind()),
    }
}

#[track_caller]
fn assert_near(found: Option<f64>, wanted: f64) {
    assert!((found.unwrap() / wanted - 1.0).abs() < 1e-6, "{found:?} is not {wanted}");
}

/// Two units watched for 100 days. The last stoppage runs 2 days past the end.
const LOG: &str = "unit,time,event,downtime,cost,component
    A,10,CM,1,100,Seal\nA,13,CM,1,100,Seal\nA,50,CM,,300,Seal\nA,60,PM,9,40,\nA,100,END,,,
    B,20,CM,2,,\nB,96,CM,6,900,Gear\nB,100,END,,,";

#[test]
fn the_figures_of_a_small_log_by_hand() {
    let Indicators { fleet, units, components, no_component, pm_cost, .. } = Indicators::of_log(&read(LOG));
    assert_eq!(
        (fleet.failures, fleet.downtime, fleet.cost, pm_cost),
        (5, Some(10.0), Some(1400.0), Some(40.0))
    );
    assert_eq!((fleet.mtbf, fleet.mttr, fleet.availability), (Some(192.0 / 5.0), Some(2.5), Some(0.96)));
    // The χ² table has 23.336664 at 97.5% with 12 degrees of freedom, and 3.246973 at 2.5% with 10.
    assert_near(fleet.mtbf_lower, 2.0 * 192.0 / 23.336_664);
    assert_near(fleet.mtbf_upper, 2.0 * 192.0 / 3.246_973);
    assert_eq!((units.get("B").unwrap().mtbf, no_component.unwrap().failures), (Some(47.0), 1));
    let classes: Vec<_> =
        components.iter().map(|(name, own)| (name, own.figures.mtbf, own.acute, own.chronic)).collect();
    assert_eq!(classes, [("Seal", Some(66.0), Some(false), true), ("Gear", Some(196.0), Some(true), false)]);
}

#[test]
fn with_no_failure_there_is_only_a_lower_limit() {
    let fleet = Indicators::of_log(&read("unit,time,event\nA,40,PM\nA,100,END")).fleet;
    assert_eq!((fleet.mtbf, fleet.mtbf_upper, fleet.availability), (None, None, None));
    assert_near(fleet.mtbf_lower, -100.0 / 0.025_f64.ln());
}

#[test]
fn a_meter_does_not_run_while_its_unit_is_down() {
    let figures = |time: &str| {
        let fleet =
            Indicators::of_log(&read(&format!("unit,{time},event,downtime (h)\nA,40,CM,25\nA,100,END,")))
                .fleet;
        (fleet.mtbf, fleet.mttr, fleet.availability)
    };
    assert_eq!(figures("age (h)"), (Some(75.0), Some(25.0), Some(0.75)));
    assert_eq!(figures("running hours"), (Some(100.0), Some(25.0), Some(0.8)));
    assert_eq!(figures("km"), (Some(100.0), Some(25.0), None));
}

#[test]
fn months_hold_their_own_days() {
    let log =
        read("unit,date,event\nA,2024-01-20,CM\nB,2024-01-31 23:00,CM\nA,2024-02-01,CM\nA,2024-05-09,CM");
    let months: Vec<_> =
        Periods::new(&log).periods.iter().map(|month| (month.failures, month.watched)).collect();
    assert_eq!(months, [(2, 24.0), (1, 58.0), (0, 62.0), (0, 60.0), (1, 18.0)]);
}

/// Units watched for 1,000, whose mean count by a share u of that time is `mean` × u^shape. Each event is
/// `echoes` failures at once.
fn fleet(units: usize, (mean, shape): (f64, f64), echoes: usize, random: &mut Random) -> EventLog {
    let unit = |name: usize| {
        let counts =
            std::iter::successors(Some(random.exponential()), |sum| Some(sum + random.exponential()));
        let times =
            counts.take_while(|&count| count < mean).map(|count| 1000.0 * (count / mean).powf(shape.recip()));
        let events = times.flat_map(|time| vec![Event { time, kind: Maintenance::Cm }; echoes]);
        Unit::new(name.to_string(), 0.0, Some(1000.0), events.collect()).unwrap()
    };
    EventLog::new((0..units).map(unit).collect(), Vec::new()).unwrap()
}

#[test]
fn the_interval_holds_the_mtbf_even_when_failures_come_in_clusters() {
    for (echoes, least) in [(1, 0.94), (4, 0.89)] {
        let holds = |&seed: &u64| {
            let fleet =
                Indicators::of_log(&fleet(5, (10.0, 1.0), echoes, &mut Random::stream(8, seed))).fleet;
            (fleet.mtbf_lower.unwrap()..fleet.mtbf_upper.unwrap()).contains(&(100.0 / echoes as f64))
        };
        let share = (0..1000).filter(holds).count() as f64 / 1000.0;
        assert!((least..0.98).contains(&share), "{share} with {echoes}");
    }
}

#[test]
fn the_crow_amsaa_line_recovers_a_power_law() {
    let fits: Vec<Growth> = (0..400)
        .filter_map(|seed| Growth::new(&fleet(4, (25.0, 1.8), 1, &mut Random::stream(9, seed))))
        .collect();
    let holding = fits.iter().filter(|fit| (fit.shape_lower..fit.shape_upper).contains(&1.8)).count();
    let mtbf_now = fits.iter().map(|fit| fit.mtbf_now).sum::<f64>() / 400.0;
    assert!(
        (370..=392).contains(&holding) && (mtbf_now * 25.0 * 1.8 / 1000.0 - 1.0).abs() < 0.03,
        "{holding}, {mtbf_now}"
    );
}

#[test]
fn repeats_count_from_the_end_of_a_repair_and_match_chance_in_a_steady_fleet() {
    assert_eq!(
        [2.0, 1.9].map(|within| Repeats::new(read(LOG).units(), within, 0.0).unwrap().failures),
        [1, 0]
    );
    let steady =
        Repeats::new(fleet(2000, (8.0, 1.0), 1, &mut Random::stream(10, 0)).units(), 30.0, 0.0).unwrap();
    assert!(
        (steady.share - steady.share_by_chance).abs() < 0.008 && steady.share > 0.15,
        "{}",
        steady.share_by_chance
    );
}

#[test]
fn the_failure_that_ends_a_watch_is_no_sign_of_an_uneven_pace() {
    let mut file = String::from("unit,time,event\n");
    for unit in 0..100 {
        let (last, share) = (f64::from(100 + unit), (f64::from(unit) + 0.5) / 100.0);
        file += &format!("U{unit},{},CM\nU{unit},{last},CM\n", share * last);
    }
    assert_eq!(Indicators::of_log(&read(&file)).fleet.dispersion, 1.0);
}
