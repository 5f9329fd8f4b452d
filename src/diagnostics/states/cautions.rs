//! What in the records should make a reader doubt a fit.

use crate::model::markov::{Markov, Schedule};
use crate::records::{Inspections, Part};

/// The least number of parts that Billon et al. advise, with each state seen at least once (section 6).
const ADVISED_PARTS: usize = 300;

/// Too few parts, or a state that none is seen in.
pub fn sparse_records(model: &Markov, records: &Inspections) -> Vec<String> {
    let parts = records.parts();
    let mut cautions = Vec::new();
    if parts.iter().map(|part| part.looks().count()).sum::<usize>() < ADVISED_PARTS {
        cautions.push(format!(
            "the table has fewer than {ADVISED_PARTS} parts ({}), so the rates and their intervals are rough",
            parts.len()
        ));
    }
    for (column, mechanism) in model.mechanisms().iter().enumerate() {
        let states = mechanism.kind.states().iter();
        let unseen = states.filter(|&&state| {
            parts.iter().flat_map(Part::looks).all(|(.., states)| states[column] != Some(state))
        });
        let unseen: Vec<String> = unseen.map(|&state| (state as u8).to_string()).collect();
        if !unseen.is_empty() {
            cautions.push(format!(
                "no part is seen with {} in state {}, so the rates into and out of it are poorly known",
                mechanism.name,
                unseen.join(" or ")
            ));
        }
    }
    cautions
}

/// Whether the schedule given, or the lack of one, is at odds with the one that the records point to.
pub fn doubtful_schedule(
    records: &Inspections,
    schedule: Option<Schedule>,
    proposed: Option<Schedule>,
) -> Option<String> {
    let Some(schedule) = schedule.filter(|_| !records.is_mostly_revisited()) else {
        return proposed.map(|proposed| {
            format!(
                "out-of-tolerance parts gather at multiples of {}, as if inspected at that period: if they \
                 were, give it as the current period, or these rates will understate the risk of failure",
                proposed.period()
            )
        });
    };
    let rejections =
        |schedule: Schedule| records.parts().iter().filter(|part| schedule.rejected(part)).count();
    match proposed {
        Some(proposed) if rejections(proposed) as f64 > 1.25 * rejections(schedule) as f64 => Some(format!(
            "out-of-tolerance parts fit a period of {} with a schedule tolerance of {} better than the \
             schedule given, and a wrong schedule distorts the rates",
            proposed.period(),
            proposed.tolerance()
        )),
        _ => (rejections(schedule) == 0).then(|| {
            format!(
                "no out-of-tolerance part is recorded near a multiple of {}: if rejected parts are missing \
                 from the table, or hours run on through replacements, these rates are wrong",
                schedule.period()
            )
        }),
    }
}
