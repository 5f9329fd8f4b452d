//! Each doubt about lifetimes as a caution.

use crate::present::words::{TimeUnit, count, percent};
use crate::study::lifetimes::LifetimeDoubt;

pub(in crate::present) fn sentence(doubt: &LifetimeDoubt, time: TimeUnit) -> String {
    use LifetimeDoubt::*;
    match *doubt {
        FewLifetimes { failures } => format!(
            "With only {}, the intervals are approximate and the choice of law is open. If the shape is known from like parts, \
             choose Weibull and hold beta at it.",
            count(failures, "failure")
        ),
        MostStillWork { oldest, share } => format!(
            "The records stop at {}, with {} of the parts still working. Anything later, such as the mean life, is an \
             extrapolation that depends on the law more than its interval shows.",
            time.of(oldest),
            percent(share)
        ),
        CoarseTimes { failures, times } => format!(
            "The {} share only {}. The fit takes those times as exact, which biases it if they are coarse beside the spread of lives.",
            count(failures, "failure"),
            count(times, "different time")
        ),
        BestAgeUnseen { oldest } => format!("No part has been watched past {}, so the best age is an extrapolation.", time.of(oldest)),
        ExampleCosts => "These costs are only examples, with a failure at five times a planned replacement. Enter your own.".into(),
        AssumedShape { oldest } => format!(
            "The shape is assumed, not measured, and no part has been watched past {}. Try other shapes before relying on a \
             bound far from that age.",
            time.of(oldest)
        ),
    }
}
