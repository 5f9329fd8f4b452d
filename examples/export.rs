//! Writes a simulated work-order export and its register, with the untidiness of real ones.
//!
//! `cargo run --example export -- FOLDER [UNITS [ORDERS]]`. With the defaults it writes the first sample.

use std::fmt::Write;

use wearline::numeric::Random;
use wearline::records::calendar::date_of;

/// 1 January 2021, and the three years from then.
const OPENING: f64 = 18_628.0;
const LENGTH: f64 = 1095.0;
const PM_PERIOD: f64 = 91.0;
/// The failures of a unit in the whole window, of the pace at which the sample's units fail.
const USUAL_FAILURES: f64 = 20.0;

struct System {
    name: &'static str,
    share: f64,
    /// Of the Weibull hazard since the last PM.
    shape: f64,
    hours: f64,
    cost: f64,
    complaints: [&'static str; 3],
}

const SYSTEMS: [System; 5] = [
    System {
        name: "Hydraulics",
        share: 0.38,
        shape: 2.6,
        hours: 5.0,
        cost: 650.0,
        complaints: ["seal leaking", "hose burst", "low pressure"],
    },
    System {
        name: "Controls",
        share: 0.24,
        shape: 1.0,
        hours: 1.5,
        cost: 220.0,
        complaints: ["won't start", "sensor fault", "tripped on overload"],
    },
    System {
        name: "Belts",
        share: 0.2,
        shape: 2.2,
        hours: 2.5,
        cost: 300.0,
        complaints: ["belt snapped", "belt slipping", "belt off track"],
    },
    System {
        name: "Motor",
        share: 0.12,
        shape: 1.0,
        hours: 14.0,
        cost: 1900.0,
        complaints: ["motor running hot", "bearing noise", "winding burnt out"],
    },
    System {
        name: "Gearbox",
        share: 0.06,
        shape: 1.5,
        hours: 40.0,
        cost: 5200.0,
        complaints: ["gear teeth worn", "gearbox seized", "oil full of metal"],
    },
];

struct Order {
    start: f64,
    /// All that follows the order's number.
    cells: String,
}

fn stamp(day: f64) -> String {
    let (date, minutes) = (date_of(day), (day.fract() * 1440.0) as u32);
    format!("{:02}.{:02}.{} {:02}:{:02}", date.day(), date.month(), date.year(), minutes / 60, minutes % 60)
}

fn order(unit: &str, kind: &str, (start, end): (f64, f64), rest: &str) -> Order {
    Order { start, cells: format!("{kind};{unit};{};{};{rest}", stamp(start), stamp(end)) }
}

/// A unit's failures and PM between two days, at `pace` times the usual rate.
fn history(unit: &str, (from, to): (f64, f64), pace: f64, random: &mut Random, orders: &mut Vec<Order>) {
    let per_period = pace * USUAL_FAILURES * PM_PERIOD / LENGTH;
    let mut last_pm = from - PM_PERIOD * random.uniform();
    while last_pm < to {
        let next_pm = (last_pm + PM_PERIOD + 6.0 * (random.uniform() - 0.5)).floor() + 0.3;
        for system in &SYSTEMS {
            let mut count = random.exponential();
            loop {
                let start =
                    last_pm + PM_PERIOD * (count / (per_period * system.share)).powf(system.shape.recip());
                if start >= next_pm.min(to) {
                    break;
                }
                if start >= from {
                    failure(unit, start, system, random, orders);
                }
                count += random.exponential();
            }
        }
        if (from..to).contains(&next_pm) {
            orders.push(order(unit, "PM02", (next_pm, next_pm + 0.125), ";3-month service;TECO;420,00"));
        }
        last_pm = next_pm;
    }
    if random.uniform() < 0.6 {
        let start = from + (to - from) * random.uniform();
        let work = ["fit new guard", "move control panel", "repaint the frame"][random.below(3)];
        orders.push(order(unit, "PM06", (start, start + 0.2), &format!(";{work};TECO;800,00")));
    }
}

/// Now and then the next shift reports the same stoppage again, or an order is raised and cancelled.
fn failure(unit: &str, start: f64, system: &System, random: &mut Random, orders: &mut Vec<Order>) {
    let size = 0.3 + 0.7 * random.exponential();
    let (end, complaint) = (start + size * system.hours / 24.0, system.complaints[random.below(3)]);
    let cost = format!("{:.2}", size * system.cost * (0.7 + 0.6 * random.uniform())).replace('.', ",");
    orders.push(order(unit, "PM01", (start, end), &format!("{};{complaint};TECO;{cost}", system.name)));
    match random.uniform() {
        ..0.05 => orders.push(order(
            unit,
            "PM01",
            ((start + end) / 2.0, end),
            &format!("{};still down;TECO;0,00", system.name),
        )),
        0.99.. => orders.push(order(
            unit,
            "PM01",
            (start + 1.0, start + 1.0),
            &format!("{};raised twice;DLFL;", system.name),
        )),
        _ => {}
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let folder = std::path::Path::new(arguments.first().ok_or("name the folder to write in")?);
    let units: usize = arguments.get(1).map_or(Ok(24), |count| count.parse())?;
    let wanted: Option<usize> = arguments.get(2).map(|count| count.parse()).transpose()?;
    let mut random = Random::stream(15, 0);
    let (mut orders, mut register) = (Vec::new(), String::from("Equipment;Maker;Start-up date\n"));
    for number in 1..=units {
        let (kind, maker) = (["Press", "Mill", "Lathe"][number % 3], ["Acme", "Borel"][random.below(2)]);
        let name = format!("{kind} {number}");
        // Of each two dozen, one is too new to have an order, one is bought in the second year, and one is scrapped.
        let (from, to, start_up) = match number % 24 {
            5 => (0.0, 0.0, "14.12.2023".into()),
            11 => (365.0, LENGTH, "01.01.2022".into()),
            17 => (0.0, 500.0, "16.06.2003".into()),
            _ => (0.0, LENGTH, format!("15.{:02}.{}", 1 + number % 12, 2004 + random.below(14))),
        };
        writeln!(register, "{name};{maker};{start_up}")?;
        let pace = if number % 24 == 7 { 2.5 } else { 1.0 } * if maker == "Acme" { 0.8 } else { 1.2 };
        history(&name, (OPENING + from, OPENING + to), pace, &mut random, &mut orders);
    }
    orders.sort_by(|a, b| a.start.total_cmp(&b.start));
    if let Some(wanted) = wanted {
        // A shorter export of the same fleet.
        orders.truncate(wanted);
    }
    let mut export = String::from(
        "List of orders (simulated)\n\nOrder;Order Type;Equipment;Malfunct. start;Malfunct. end;System;Description;System status;Total cost\n",
    );
    for (place, Order { cells, .. }) in orders.iter().enumerate() {
        let cells = match place % 250 {
            60 => cells.replacen("Press", "PRESS", 1).replacen("Mill", "MILL", 1),
            180 => cells.replacen(".202", ".22O", 1),
            _ => cells.clone(),
        };
        writeln!(export, "{};{cells}", 4_000_100 + place)?;
    }
    std::fs::write(folder.join("work-orders.csv"), export)?;
    Ok(std::fs::write(folder.join("equipment.csv"), register)?)
}
