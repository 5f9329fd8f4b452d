//! The peak of a likelihood in one parameter. The tests need some thirty thousand of them for one table,
//! which the general optimiser would take too long over.

/// A peak that runs away is taken to be here.
const FARTHEST: f64 = 1e8;

/// The nearest peak uphill from `start`, for a parameter of 0 or more. `slope` gives ℓ′ and −ℓ″, and
/// `at_start` is its value at `start`. Newton's steps, within a bracket that is halved when they leave it.
pub fn climb(slope: impl Fn(f64) -> (f64, f64), start: f64, at_start: (f64, f64)) -> f64 {
    let (mut low, mut high) = (0.0, f64::INFINITY);
    let (mut at, (mut score, mut information)) = (start, at_start);
    for _ in 0..200 {
        // Where the slope overflows, the peak lies back towards the start.
        let is_below = if score.is_nan() { at < start } else { score > 0.0 };
        *(if is_below { &mut low } else { &mut high }) = at;
        let (newton, reach) = (at + score / information, 2.0 * at + 1.0);
        let is_sound = information > 0.0 && (low.max(0.25 * at)..=high.min(reach)).contains(&newton);
        // The error left is about the square of this step.
        if is_sound && (newton - at).abs() <= 1e-6 * newton {
            return newton;
        }
        at = if is_sound { newton } else { (0.5 * (low + high)).min(reach) };
        if high - low <= 1e-12 * at || at > FARTHEST {
            break;
        }
        (score, information) = slope(at);
    }
    at
}
