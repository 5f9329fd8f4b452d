//! Each doubt about lifetimes as a caution.

use super::quoted_list;
use crate::present::words::{TimeUnit, between, count, digits, percent, strong};
use crate::study::lifetimes::{LifetimeDoubt, Untried};

pub(in crate::present) fn sentence(doubt: &LifetimeDoubt, time: TimeUnit) -> String {
    use LifetimeDoubt::*;
    match *doubt {
        FewLifetimes { failures } => format!(
            "With only {}, the intervals are approximate and the choice of law is open. If the shape is known from like parts, \
             choose Weibull in Models and hold the shape at it.",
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
        EarlyLifeUnseen { first_entry, share } => format!(
            "No part was watched before {}. The law has {} fail by then, which the records cannot confirm.",
            time.of(first_entry),
            percent(share)
        ),
        ConstantRateAssumed => "These records cannot tell whether the parts wear, so a constant failure rate is assumed. The \
            intervals do not allow for that: if the parts wear, figures for other ages are far out.".into(),
        AgeUnseen { oldest } => format!(
            "No part has been watched past {}, so the figure you asked for depends on the law more than its interval shows.",
            time.of(oldest)
        ),

        UnlikePartsPooled { ref columns } => format!(
            "{} by {}, and these figures pool parts that differ: they may hold for none of them, and can hide wear.",
            strong("Life clearly differs"),
            quoted_list(columns)
        ),
        ColumnsNotTried { ref columns, reason } => format!(
            "Not compared for differences in life, as {}: {}.",
            match reason {
                Untried::TooManyValues => "there are too many different values for this many parts",
                Untried::Incomplete => "some parts have no value",
                Untried::TellsTheOutcome => "the values only follow the ages, or which parts failed",
                Untried::BeyondTheFirst => "only ten columns are tried unasked",
                Untried::NoFit => "the failures are too few, or too unevenly spread, to estimate an effect",
            },
            quoted_list(columns)
        ),
        ShapesDiffer { ref column } => format!(
            "The shape changes with “{column}”, and this model gives all parts one. They may fail in different ways, in which \
             case no figure carries over from one value to another."
        ),
        NotOneLine { ref column } => format!(
            "The lives at the different values of “{column}” do not lie on this model's line, so do not rely on it away from them."
        ),
        GroupWithoutFailure { ref column, ref level } => format!(
            "No part with {column} {level} has failed, so their life has a lower limit only. Forecasts count no failure among them, \
             which is too hopeful."
        ),
        AssumedDegrees { ref column, degrees } => format!("“{column}” states no unit, and is taken to be in {degrees}."),
        StressLengthensLife { ref column } => format!(
            "In this fit, life grows with “{column}”, which is not what a stress does. Check the column before extrapolating."
        ),
        ConditionUnseen { ref column, least, most } => format!(
            "The table has “{column}” from {} only. Beyond that, the figures hold only if the parts fail in the same way and the \
             relation goes on, which the intervals do not allow for.",
            between(least, most, |value| digits(value, 4))
        ),

        ShapeHeldAtOne { ref names } => format!("Failures at one age cannot tell a shape, so it is held at 1 for {}.", quoted_list(names)),
        UnknownModes { failures } => format!(
            "No mode is given for {}. The fit shares them among the modes by their rates at that age.",
            count(failures, "failure")
        ),
        ModesPooled { ref header } => format!("This model takes all the failure modes in “{header}” together."),
        OthersTakenAsSound { oldest } => format!(
            "The other parts are taken never to fail, and have been watched only up to {}. They will wear in the end, and these \
             records cannot tell when.",
            time.of(oldest)
        ),
        KindsAreInferred => "The two kinds are inferred from the ages alone. Parts that are all alike and fail in two ways can look \
            the same: a column of failure modes or of batches would tell.".into(),
        ThresholdIsNoGuarantee => "A failure-free period is estimated from the first few failures, and is no guarantee: rely on it \
            only with a physical reason for it.".into(),

        CannotBeChecked { ref reason } => format!("The model is taken on trust, as it cannot be tested: {reason}."),
        NotChecked => "The model has not been checked against so large a table. Open Checks to have that done.".into(),
        ForecastPastOldest { oldest } => format!(
            "No part has been watched past {}, and this horizon goes well beyond: the forecast leans on the law more than its band shows.",
            time.of(oldest)
        ),
        ReplacementsFailToo { share } => format!(
            "A new part fails within this horizon with a chance of {}, so replacements will fail too. The forecast and its spares leave them out.",
            percent(share)
        ),
        BestAgeUnseen => "No part has been watched to as much wear as the best age brings, so that age is an extrapolation.".into(),
        ExampleCosts => "These costs are only examples, with a failure at five times a planned replacement. Enter your own.".into(),
        AssumedShape { oldest } => format!(
            "The shape is assumed, not measured, and no part has been watched past {}. Try other shapes before relying on a \
             bound far from that age.",
            time.of(oldest)
        ),
    }
}
