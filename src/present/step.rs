//! The steps of the page, and their links.

use serde::{Deserialize, Serialize};

use crate::error::{Refusal, refusal};
use crate::records::Records;
use crate::study::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Step {
    Data,
    Summary,
    Unit,
    Indicators,
    Trend,
    Models,
    Checks,
    Risks,
    Forecast,
    Plan,
    InspectionWhatIf,
    PmWhatIf,
    Lab,
    Glossary,
}

/// Each step with its link, which is kept stable, and its name.
const STEPS: [(Step, &str, &str); 14] = [
    (Step::Data, "data", "Data"),
    (Step::Summary, "summary", "Summary"),
    (Step::Unit, "unit", "One unit"),
    (Step::Indicators, "indicators", "Indicators"),
    (Step::Trend, "trend", "Trend"),
    (Step::Models, "models", "Models"),
    (Step::Checks, "checks", "Checks"),
    (Step::Risks, "pm-and-failures", "PM and failures"),
    (Step::Forecast, "forecast", "Forecast"),
    (Step::Plan, "plan", "Plan"),
    (Step::InspectionWhatIf, "inspection-what-if", "Inspection what-if"),
    (Step::PmWhatIf, "pm-what-if", "PM what-if"),
    (Step::Lab, "lab", "Lab"),
    (Step::Glossary, "glossary", "Glossary"),
];

impl Step {
    /// The steps that need no file.
    pub const TOOLS: [Self; 4] = [Self::InspectionWhatIf, Self::PmWhatIf, Self::Lab, Self::Glossary];

    pub fn is_tool(self) -> bool {
        Self::TOOLS.contains(&self)
    }

    /// Whether it shows why the answers are what they are, and decides nothing.
    pub fn is_evidence(self) -> bool {
        matches!(self, Self::Trend | Self::Models | Self::Checks | Self::Risks)
    }

    /// The step with which it comes and goes. A unit's view is reached by its name, and has no place of its own.
    pub fn parent(self) -> Self {
        if self == Self::Unit { Self::Trend } else { self }
    }

    /// The settings that a link to this step carries. None of them comes from a user's file.
    pub fn linked_settings(self) -> Option<Path> {
        match self {
            Self::InspectionWhatIf => Some(["inspections", "what_if"].into()),
            Self::PmWhatIf => Some(["events", "what_if"].into()),
            Self::Lab => Some(["lab"].into()),
            _ => None,
        }
    }

    /// The steps that apply to these records, in order: the decisions, then the evidence.
    pub fn of(records: &Records) -> Vec<Self> {
        use Step::*;
        match records {
            Records::Events(_) => {
                vec![Data, Summary, Indicators, Forecast, Plan, Trend, Models, Checks, Risks]
            }
            Records::Inspections(_) | Records::Grades(_) | Records::Lifetimes(_) => {
                vec![Data, Summary, Forecast, Plan, Models, Checks]
            }
            Records::Totals(_) => vec![Data, Summary, Indicators],
        }
    }

    pub fn from_link(link: &str) -> Option<Self> {
        STEPS.iter().find(|entry| entry.1 == link).map(|entry| entry.0)
    }

    pub(super) fn does_not_apply(self) -> Refusal {
        refusal!("the {} step does not apply to this kind of table", self.name())
    }

    pub fn link(self) -> &'static str {
        STEPS[self as usize].1
    }

    pub fn name(self) -> &'static str {
        STEPS[self as usize].2
    }
}
