//! What a reader must know before trusting a finding about graded parts.

use serde::Serialize;

use crate::study::Doubt;

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum GradeDoubt {
    /// No part is seen to leave these grades.
    StepsUnseen {
        grades: Vec<String>,
    },
    FewSteps {
        grade: String,
        count: usize,
    },
    LifeBeyondRecords {
        oldest: f64,
    },
    GradesMisfit,
    /// `None` is only on failure.
    RejectedAssumed {
        grade: Option<String>,
    },
    ExampleInspectionCosts,
    WaitUnseen {
        longest: f64,
    },
}

impl From<GradeDoubt> for Doubt {
    fn from(doubt: GradeDoubt) -> Self {
        Self::OfGrades(doubt)
    }
}
