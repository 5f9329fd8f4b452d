//! Each doubt about graded parts as a caution.

use super::named;
use crate::present::words::{self, TimeUnit, count};
use crate::study::grades::GradeDoubt;

pub(in crate::present) fn sentence(doubt: &GradeDoubt, time: TimeUnit) -> String {
    use GradeDoubt::*;
    match *doubt {
        StepsUnseen { ref grades } => format!(
            "No part is seen to leave {}, so these records cannot tell how long parts stay there. The figures take the \
             fastest pace that the records allow: risks are ceilings, and times are floors.",
            words::list(grades.iter().map(|grade| named(grade)))
        ),
        FewSteps { ref grade, count: parts } => format!(
            "The time spent in {} rests on only {} seen to leave it, so every figure that depends on it is rough.",
            named(grade),
            count(parts, "part")
        ),
        LifeBeyondRecords { oldest } => format!(
            "No part has been followed past {}. A whole life is pieced together from the stays in each grade, and holds only \
             if old parts move no faster than young ones.",
            time.of(oldest)
        ),
        GradesMisfit => {
            "The model fails its check, so take its answers as rough. Checks says where it fails.".into()
        }
        RejectedAssumed { ref grade } => format!(
            "Parts are taken to be replaced today {}. If not, correct it under “Today's practice”.",
            grade.as_ref().map_or("only when they fail".into(), |grade| format!(
                "once they are found in {}",
                named(grade)
            ))
        ),
        ExampleInspectionCosts => {
            "Some of the costs are only examples. Enter your own, since their ratios decide the best plan."
                .into()
        }
        WaitUnseen { longest } => format!(
            "Nearly all looks in the records came within {} of the last, so the new period is an extrapolation. Try it on \
             some parts first.",
            time.of(longest)
        ),
    }
}
