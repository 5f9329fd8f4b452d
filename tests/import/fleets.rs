//! A known fleet, exported in any supported shape, reads back to that fleet with every row accounted for.

use std::collections::BTreeSet;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::json;
use wearline::records::Maintenance;
use wearline::records::calendar::{date_of, iso_date};

use crate::{log, read_all};

/// 13 January 2022: a day that no month can be mistaken for.
const FIRST_DAY: u32 = 19_005;
const LENGTH: u32 = 120;

/// One a day at most, so that none overlaps another.
#[derive(Clone, Debug)]
struct Job {
    is_failure: bool,
    hour: u32,
    hours_down: u32,
    cost: u32,
    component: &'static str,
    /// A failure is reported a second time while the unit is still down.
    is_echoed: bool,
}

/// For each unit, its jobs by day.
type Fleet = Vec<Vec<(u32, Job)>>;

fn fleet() -> impl Strategy<Value = Fleet> {
    let job = (
        any::<bool>(),
        1..12_u32,
        2..12_u32,
        0..5000_u32,
        select(&["Seal", "Belt", "Motor"][..]),
        any::<bool>(),
    )
        .prop_map(|(is_failure, hour, hours_down, cost, component, is_echoed)| Job {
            is_failure,
            hour,
            hours_down,
            cost,
            component,
            is_echoed,
        });
    vec(btree_map(2..LENGTH - 1, job, 0..5), 2..6).prop_map(|units| {
        let mut fleet: Fleet = units.into_iter().map(|jobs| jobs.into_iter().collect()).collect();
        // The first unit opens and closes the log, and shows that costs and components are of events.
        let failure = |cost, component| Job {
            is_failure: true,
            hour: 5,
            hours_down: 2,
            cost,
            component,
            is_echoed: false,
        };
        fleet[0].splice(..0, [(0, failure(1, "Seal")), (1, failure(2, "Belt"))]);
        fleet[0].push((LENGTH - 1, failure(3, "Seal")));
        fleet
    })
}

#[derive(Clone, Copy, Debug)]
enum Dates {
    Iso,
    DayFirst,
    Mixed,
    ThreeColumns,
    TimeApart,
}

#[derive(Clone, Debug)]
struct Shape {
    /// Unit, date, end, downtime, type, component, cost; then the words for a failure and a PM.
    words: [&'static str; 9],
    dates: Dates,
    has_end: bool,
    has_table_of_pm: bool,
    has_register: bool,
    is_reversed: bool,
    is_cluttered: bool,
}

fn shape() -> impl Strategy<Value = Shape> {
    let words = &[
        [
            "Asset",
            "Down from",
            "Down to",
            "Downtime (min)",
            "Work type",
            "Component",
            "Cost",
            "Corrective",
            "Preventive",
        ],
        [
            "Équipement",
            "Début panne",
            "Fin panne",
            "Durée d'arrêt (min)",
            "Type d'ordre",
            "Organe",
            "Coût",
            "Panne",
            "MP",
        ],
        [
            "Equipo",
            "Inicio de avería",
            "Fin de avería",
            "Parada (minutos)",
            "Tipo",
            "Sistema",
            "Coste",
            "Avería",
            "Preventivo",
        ],
        [
            "Equipamento",
            "Data da falha",
            "Data fim",
            "Parada (min)",
            "Tipo",
            "Componente",
            "Custo",
            "Falha",
            "Preventiva",
        ],
        [
            "Maschine",
            "Störungsbeginn",
            "Störungsende",
            "Ausfallzeit (Minuten)",
            "Art",
            "Baugruppe",
            "Kosten",
            "Ausfall",
            "Wartung",
        ],
        [
            "Macchina",
            "Inizio guasto",
            "Fine guasto",
            "Fermo (minuti)",
            "Tipo",
            "Componente",
            "Costo",
            "Guasto",
            "Preventiva",
        ],
    ][..];
    let dates = &[Dates::Iso, Dates::DayFirst, Dates::Mixed, Dates::ThreeColumns, Dates::TimeApart][..];
    (select(words), select(dates), any::<[bool; 5]>()).prop_map(
        |(words, dates, [has_end, has_table_of_pm, has_register, is_reversed, is_cluttered])| Shape {
            words,
            dates,
            has_end,
            has_table_of_pm,
            has_register,
            is_reversed,
            is_cluttered,
        },
    )
}

impl Shape {
    fn moment(&self, day: u32, hour: u32) -> String {
        let date = date_of((FIRST_DAY + day).into());
        match self.dates {
            Dates::DayFirst => format!("{} {hour}:00", date.strftime("%d/%m/%Y")),
            Dates::Mixed if day % 2 == 1 => format!("{} {hour}h00", date.strftime("%d.%m.%Y")),
            _ => format!("{date} {hour:02}:00"),
        }
    }

    fn header(&self) -> String {
        let [unit, date, end, downtime, kind, component, cost, ..] = self.words;
        let date = match self.dates {
            Dates::ThreeColumns => "Year;Month;Day;Hour".into(),
            Dates::TimeApart => format!("{date};Time"),
            _ => date.to_owned(),
        };
        let kind = if self.has_table_of_pm { String::new() } else { format!(";{kind}") };
        format!("{unit};{date};{};{component};{cost}{kind};Status", if self.has_end { end } else { downtime })
    }

    fn row(&self, unit: usize, day: u32, job: &Job, status: &str) -> String {
        let date = date_of((FIRST_DAY + day).into());
        let start = match self.dates {
            Dates::ThreeColumns => format!("{};{};{};{}", date.year(), date.month(), date.day(), job.hour),
            Dates::TimeApart => format!("{date};{}:00", job.hour),
            _ => self.moment(day, job.hour),
        };
        let length = if self.has_end {
            self.moment(day, job.hour + job.hours_down)
        } else {
            (60 * job.hours_down).to_string()
        };
        let kind = if self.has_table_of_pm {
            String::new()
        } else {
            format!(";{}", self.words[8 - usize::from(job.is_failure)])
        };
        format!("U{unit};{start};{length};{};{}{kind};{status}", job.component, job.cost)
    }

    /// Each file's name and lines.
    fn write(&self, fleet: &Fleet) -> Vec<(&'static str, Vec<String>)> {
        let (mut orders, mut work) = (Vec::new(), Vec::new());
        for (unit, (day, job)) in
            fleet.iter().enumerate().flat_map(|(unit, jobs)| jobs.iter().map(move |job| (unit, job)))
        {
            let row = self.row(unit, *day, job, "CLOSED");
            if self.has_table_of_pm && (!job.is_failure || job.is_echoed) {
                work.push(row.clone());
            }
            if job.is_failure || !self.has_table_of_pm {
                orders.push(row);
            }
            if job.is_failure && job.is_echoed {
                orders.push(self.row(
                    unit,
                    *day,
                    &Job { hour: job.hour + 1, hours_down: job.hours_down - 1, cost: 0, ..*job },
                    "CLOSED",
                ));
            }
        }
        if self.is_reversed {
            orders.reverse();
        }
        if self.is_cluttered {
            orders.insert(1, self.row(0, 7, &fleet[0][0].1, "CANCELLED"));
            orders.insert(2, self.header());
            orders.push("Total".into());
        }
        let title = self.is_cluttered.then(|| "Export of orders".to_owned());
        let mut files =
            vec![("failures.csv", title.into_iter().chain([self.header()]).chain(orders).collect())];
        if !work.is_empty() {
            files.push(("preventive.csv", [self.header()].into_iter().chain(work).collect()));
        }
        if self.has_register {
            let units = (0..fleet.len())
                .map(|unit| format!("U{unit};Maker {};{}", unit % 2, iso_date((FIRST_DAY - 400).into())));
            files.push((
                "register.csv",
                [format!("{};Maker;Installed", self.words[0])].into_iter().chain(units).collect(),
            ));
        }
        if self.is_reversed {
            files.reverse();
        }
        files
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_export_reads_back_to_its_fleet(fleet in fleet(), shape in shape()) {
        let files = shape.write(&fleet);
        let texts: Vec<(&str, String)> = files.iter().map(|(name, lines)| (*name, lines.join("\n"))).collect();
        let texts: Vec<(&str, &str)> = texts.iter().map(|(name, text)| (*name, text.as_str())).collect();
        let from = iso_date(FIRST_DAY.into());
        let reading = read_all(&texts, json!({ "accept": true, "records_from": from, "dates": "dmy", "keep_silent_time": true }));
        let log = log(&reading);

        let is_seen = |jobs: &&Vec<(u32, Job)>| shape.has_register || !jobs.is_empty();
        prop_assert_eq!((log.units().len(), log.knows_ages()), (fleet.iter().filter(is_seen).count(), shape.has_register));
        let opening = if shape.has_register { 400.0 } else { 0.0 };
        for unit in log.units() {
            prop_assert_eq!((unit.start(), unit.end()), (opening, opening + f64::from(LENGTH)));
            let found: Vec<_> = unit.detailed_events().map(|(event, detail)| {
                let hours = |days: f64| (24.0 * days).round() as u32;
                let component = log.context().components[detail.component.unwrap() as usize].as_str();
                (hours(event.time - opening), event.kind == Maintenance::Cm, hours(detail.downtime.unwrap()), detail.cost.unwrap() as u32, component)
            }).collect();
            let jobs = fleet[unit.name()[1..].parse::<usize>().unwrap()].iter();
            let written: Vec<_> = jobs.map(|(day, job)| (24 * day + job.hour, job.is_failure, job.hours_down, job.cost, job.component)).collect();
            prop_assert_eq!(found, written);
        }

        let left_out: BTreeSet<_> = reading.notes().filter(|note| note.left_out).map(|note| (note.table, note.row)).collect();
        let events = log.count(Maintenance::Cm) + log.count(Maintenance::Pm);
        let listed = if shape.has_register { fleet.len() } else { 0 };
        prop_assert_eq!(events + listed + left_out.len(), files.iter().map(|(_, lines)| lines.len() - 1).sum::<usize>());
    }

    #[test]
    fn a_column_per_unit_reads_back_to_its_fleet(fleet in fleet()) {
        let columns: Vec<Vec<u32>> = fleet.iter().filter(|jobs| !jobs.is_empty()).map(|jobs| jobs.iter().map(|job| job.0 + 1).collect()).collect();
        prop_assume!(columns.len() > 1);
        let header: Vec<String> = (0..columns.len()).map(|unit| format!("Machine {unit}")).collect();
        let line = |row: usize| columns.iter().map(|ages| ages.get(row).map_or(String::new(), u32::to_string)).collect::<Vec<_>>().join(",");
        let text = [header.join(",")].into_iter().chain((0..8).map(line)).collect::<Vec<_>>().join("\n");
        let reading = read_all(&[("ages.csv", &text)], json!({ "accept": true }));
        let found: Vec<Vec<u32>> = log(&reading).units().iter().map(|unit| unit.times(Maintenance::Cm).map(|age| age as u32).collect()).collect();
        prop_assert_eq!(found, columns);
    }
}
