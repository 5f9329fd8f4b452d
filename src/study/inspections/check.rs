//! What a check of a Markov model measures: the states found at each age.

use serde::Serialize;

use super::{FitModel, InspectionModel};
use crate::diagnostics::lifetime::Calibration;
use crate::diagnostics::states::{AgeBands, Count, Finding, Shares, pearson, shares_of_states};
use crate::error::{Result, require};
use crate::model::markov::Markov;
use crate::numeric::Random;
use crate::records::State;
use crate::study::{CheckModel, Fitted, Measures, ModelFamily, Request, Statistic, Study, TestPlan, Tests};

/// With more, a fit takes several passes for its derivatives, and is many times slower.
const MANY_PARAMETERS: usize = 10;
const TEST: &str = "states-by-age";

#[derive(Serialize)]
pub struct Evidence {
    /// Band by band.
    pub counts: Vec<Comparison>,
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

pub fn run(
    study: &Study,
    request: &CheckModel<InspectionModel>,
    fitted: &Fitted<InspectionModel>,
) -> Result<(Tests, Evidence)> {
    let (records, InspectionModel { markov, schedule }) = (study.inspections()?, &request.fit.model);
    require!(
        !records.is_mostly_revisited(),
        "this check is for one look at each part. To check repeated looks, read one column as grades in the Data step"
    );
    let bands = AgeBands::new(markov, records, *schedule);
    let (counts, resample) =
        (bands.counts(records, &fitted.fit.values), InspectionModel::resampler(fitted, records));
    let draw = |random: &mut Random| {
        let (records, values) = resample(random)?;
        Some(Measures { statistics: vec![pearson(&bands.counts(&records, &values))], curves: Vec::new() })
    };
    let statistics = vec![Statistic::upper(TEST, pearson(&counts), Calibration::Bootstrap)];
    let usual_draws = if fitted.fit.free_parameters > MANY_PARAMETERS { 19 } else { 199 };
    let tests = request.run(study, TestPlan { statistics, primary: &[TEST], usual_draws }, &draw)?;
    let (mut comparisons, mut from) = (Vec::new(), 0.0);
    for (&to, counts) in bands.ends.iter().zip(counts) {
        let compare =
            |(&finding, count)| Comparison { from, to, finding, code: code(markov, finding), count };
        comparisons.extend(bands.findings.iter().zip(counts).map(compare));
        from = to;
    }
    let warnings = [request.fit.warnings(study)?, tests.warnings].concat();
    Ok((Tests { warnings, ..tests }, Evidence { counts: comparisons }))
}

/// For each mechanism, the share of the working parts in each of its states, by age.
#[derive(Debug)]
pub struct StatesByAge(pub FitModel);

impl Request for StatesByAge {
    type Answer = Vec<Vec<Shares>>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let (InspectionModel { markov, schedule }, fitted) = (&self.0.model, study.answer(&self.0)?);
        shares_of_states(markov, study.inspections()?, *schedule, &fitted.fit.values)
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
