//! The share of the working parts in each grade, by age: as found, and as a model expects of the same parts.

use super::{AgeBands, Count, Finding};
use crate::error::Result;
use crate::model::markov::grades::{Ladder, Stretch};
use crate::model::markov::{Markov, Mechanism, Schedule};
use crate::records::{Grades, Inspections, Part};

const MOST_BANDS: usize = 10;
const LEAST_LOOKS_PER_BAND: usize = 40;
/// Evenly spread looks stand for a larger table.
const MOST_LOOKS: usize = 8000;

/// Of one band of age.
#[derive(Clone, Debug)]
pub struct Shares {
    pub age: f64,
    /// For each working grade: the share found, and that expected.
    pub by_grade: Vec<(f64, f64)>,
}

impl Shares {
    fn new(age: f64, counts: &[Count]) -> Self {
        let all = counts.iter().map(|count| count.observed).sum::<usize>() as f64;
        Self {
            age,
            by_grade: counts.iter().map(|it| (it.observed as f64 / all, it.expected / all)).collect(),
        }
    }
}

/// Each look is expected from what was first known of its part, which is itself left out.
pub fn shares_of_grades(records: &Grades, ladder: &Ladder, paces: &[f64]) -> Vec<Shares> {
    let mut looks = Vec::new();
    let stride = records.look_count().div_ceil(MOST_LOOKS);
    for (part, pace) in records.parts().iter().zip(paces).step_by(stride.min(records.parts().len())) {
        let first = Stretch::first_known(records, part);
        let later = part.looks.iter().filter(|look| look.age > first.age && look.grade < ladder.failed());
        looks.extend(later.map(|look| (*look, first.grade, pace * (look.age - first.age))));
    }
    looks.sort_by(|a, b| a.0.age.total_cmp(&b.0.age));
    let bands = (looks.len() / LEAST_LOOKS_PER_BAND).clamp(1, MOST_BANDS);
    let mut all = Vec::new();
    for band in looks.chunks(looks.len().div_ceil(bands).max(1)) {
        let mut counts = vec![Count::default(); ladder.failed()];
        for &(look, first_grade, time) in band {
            let chances = &ladder.chances(first_grade, time)[..ladder.failed()];
            let survival = chances.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            counts.iter_mut().zip(chances).for_each(|(count, chance)| count.expected += chance / survival);
            counts[look.grade].observed += 1;
        }
        all.push(Shares::new(
            band.iter().map(|(look, ..)| look.age).sum::<f64>() / band.len() as f64,
            &counts,
        ));
    }
    all
}

/// For each mechanism. Every look is expected from new.
pub fn shares_of_states(
    model: &Markov,
    records: &Inspections,
    schedule: Option<Schedule>,
    values: &[f64],
) -> Result<Vec<Vec<Shares>>> {
    let schedule = schedule.filter(|_| !records.is_mostly_revisited());
    let working = records.parts().iter().flat_map(|part| {
        let looks = part.looks().take(part.earlier.len() + usize::from(!part.failed));
        looks.map(|(row, hours, states)| Part {
            name: String::new(),
            row,
            hours,
            states: states.into(),
            failed: false,
            earlier: Vec::new(),
        })
    });
    let working: Vec<Part> = working.step_by(records.parts().len().div_ceil(MOST_LOOKS)).collect();
    if working.is_empty() {
        return Ok(Vec::new());
    }
    let looks = Inspections::new(records.mechanisms().into(), working)?;
    let bands = AgeBands::new(model, &looks, schedule);
    let counts = bands.counts(&looks, values);
    let of_mechanism = |(index, Mechanism { kind, .. }): (usize, &Mechanism)| {
        let place =
            |&state| bands.findings.iter().position(|it| *it == Finding::In { mechanism: index, state });
        let places: Vec<usize> = kind.working_states().iter().filter_map(place).collect();
        let starts = [0.0].into_iter().chain(bands.ends.iter().copied());
        let of_band = |((from, to), counts): ((f64, &f64), &Vec<Count>)| {
            Shares::new(f64::midpoint(from, *to), &places.iter().map(|&it| counts[it]).collect::<Vec<_>>())
        };
        starts.zip(&bands.ends).zip(&counts).map(of_band).filter(|it| it.by_grade[0].0.is_finite()).collect()
    };
    Ok(model.mechanisms().iter().enumerate().map(of_mechanism).collect())
}
