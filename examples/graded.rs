//! Writes `samples/culverts.csv`, a simulated table of graded, repeated inspections, to standard output.
//!
//! 300 culverts built from 1975 to 2012 are rated from 5 (as new) to 1 (failed), about every three years from 2010
//! to 2025. Those on the coast degrade 1.6 times as fast. Their mean stays inland are 14, 18, 11 and 7 years.

use wearline::model::markov::grades::entry_ages;
use wearline::numeric::Random;
use wearline::records::calendar::{first_day_of, iso_date};

const YEAR: f64 = 365.25;
const STAYS: [f64; 4] = [14.0, 18.0, 11.0, 7.0];
const ON_THE_COAST: f64 = 1.6;

fn main() {
    let (rates, mut random) = (STAYS.map(|years| (years * YEAR).recip()), Random::stream(1, 0));
    let [first_built, last_built, first_look, last_look] =
        [1975, 2012, 2010, 2026].map(|year| first_day_of(12 * year));
    println!("Culvert,In service,Inspected,Rating,Site,Material");
    let mut count = 0;
    while count < 300 {
        let built = (first_built + random.uniform() * (last_built - first_built)).floor();
        let (site, pace) = if random.chance(0.35) { ("coast", ON_THE_COAST) } else { ("inland", 1.0) };
        let material = if random.chance(0.5) { "concrete" } else { "steel" };
        let entries = entry_ages(&rates, 0, pace, &mut random);
        let rating = |day: f64| 5 - entries.partition_point(|&age| built + age <= day);
        let mut day = (built.max(first_look) + 3.0 * YEAR * random.uniform()).ceil();
        if rating(day) == 1 {
            continue;
        }
        count += 1;
        while day < last_look {
            println!("C{count:03},{},{},{},{site},{material}", iso_date(built), iso_date(day), rating(day));
            if rating(day) == 1 {
                break;
            }
            day += (YEAR * (2.6 + 0.8 * random.uniform())).round();
        }
    }
}
