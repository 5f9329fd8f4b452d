//! Whether a fitted model describes the states found at each age.

use serde::Serialize;

use super::Specification;
use crate::diagnostics::states::{AgeBands, Count, Finding, pearson};
use crate::error::Result;
use crate::inference::Named;
use crate::model::markov::{Markov, Resampler};
use crate::numeric::{MonteCarloP, Random};
use crate::records::State;
use crate::study::{Request, Study};

const USUAL_DRAWS: usize = 199;

#[derive(Debug)]
pub struct Check {
    pub specification: Specification,
    pub draws: Option<usize>,
}

#[derive(Clone, Serialize)]
pub struct Checked {
    pub model: Markov,
    #[serde(rename = "tests", serialize_with = "by_name")]
    pub test: MonteCarloP,
    /// Band by band.
    pub counts: Vec<Comparison>,
    pub seed: u64,
    pub warnings: Vec<String>,
}

#[derive(Clone, Serialize)]
pub struct Comparison {
    pub from: f64,
    pub to: f64,
    #[serde(skip)]
    pub finding: Finding,
    /// "failed", "rejected", or a mechanism and its state, as in "wear=2".
    #[serde(rename = "finding")]
    code: String,
    #[serde(flatten)]
    pub count: Count,
}

impl Request for Check {
    type Answer = Checked;

    fn compute(&self, study: &Study) -> Result<Checked> {
        let Specification { model, schedule, .. } = &self.specification;
        let (records, fitted) = (study.inspections()?, study.answer(&self.specification)?);
        let bands = AgeBands::new(model, records, *schedule);
        let counts = bands.counts(records, &fitted.fit.values);
        let resampler = Resampler::new(model, records, *schedule);
        let draw = |_, random: &mut Random| {
            let twin = self.specification.bootstrap(&resampler, &fitted.fit, random);
            twin.map(|(records, values)| pearson(&bands.counts(&records, &values))).into_iter().collect()
        };
        let draws = study.replicates(self, self.draws.unwrap_or(USUAL_DRAWS), draw);
        let test = MonteCarloP::upper(pearson(&counts), draws.concat());
        let mut warnings = self.specification.warnings(study)?;
        if test.draws < draws.len() {
            let failed = draws.len() - test.draws;
            warnings.push(format!("{failed} of {} simulated tables could not be fitted", draws.len()));
        }
        let mut comparisons = Vec::new();
        let mut from = 0.0;
        for (&to, counts) in bands.ends.iter().zip(counts) {
            let compare =
                |(&finding, count)| Comparison { from, to, finding, code: code(model, finding), count };
            comparisons.extend(bands.findings.iter().zip(counts).map(compare));
            from = to;
        }
        Ok(Checked { model: model.clone(), test, counts: comparisons, seed: study.seed(), warnings })
    }
}

fn code(model: &Markov, finding: Finding) -> String {
    let in_state =
        |mechanism: usize, state: State| format!("{}={}", model.mechanisms()[mechanism].name, state as u8);
    match finding {
        Finding::Failure => "failed".into(),
        Finding::Rejection => "rejected".into(),
        Finding::In { mechanism, state } => in_state(mechanism, state),
    }
}

fn by_name<S: serde::Serializer>(test: &MonteCarloP, serializer: S) -> Result<S::Ok, S::Error> {
    Named::from_iter([("states-by-age", test)]).serialize(serializer)
}
