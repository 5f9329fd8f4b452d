//! How estimators and tests behave over many simulations (Dijoux 2008, 3.4.5 and 6.1.3.2).

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{AnyModel, Experiment, ModelKind, TOO_LONG, Trial};
use crate::diagnostics::lifetime::{Battery, Null};
use crate::diagnostics::risks::{Gaps, Wilcoxon};
use crate::diagnostics::trend::{TrendTest, trend_tests};
use crate::error::{Result, refusal, require};
use crate::inference::{IntervalMethod, Named, RatioTest, is_significant};
use crate::model::Constraints;
use crate::model::markov::LINK_FACTOR;
use crate::model::risks::alert_delay_moments;
use crate::numeric::{Meter, Random, mean, variance, within};
use crate::records::Records;
use crate::study::budget::{self, Cost, Limit};
use crate::study::{Request, Study};

const FEWEST_DRAWS: usize = 10;
const MOST_DRAWS: usize = 2000;
/// Twice the cost at which a study is refused.
const DEAREST_DRAW: f64 = 2.0 * budget::WHOLE / FEWEST_DRAWS as f64;
const NULL_DRAWS: u64 = 999;

/// The one model that also has a moment estimator.
const ALERT_DELAY: &str = "exponential cm=agan pm=agan risks=alert-delay";

/// An experiment repeated at several settings of one input, or of its number of units.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub experiment: Experiment,
    pub against: Option<String>,
    pub settings: Vec<f64>,
    pub draws: usize,
}

impl Sweep {
    fn at(&self, setting: f64) -> Experiment {
        let mut experiment = self.experiment.clone();
        match &self.against {
            Some(input) => experiment.values.extend([(input.clone(), setting)]),
            None => experiment.units = setting as usize,
        }
        experiment
    }

    /// For each setting, what `measure` gives for each simulation, unless one of the two fails.
    fn measures<T: Clone + Serialize + DeserializeOwned>(
        &self,
        study: &Study,
        job: &impl std::fmt::Debug,
        measure: impl Fn(usize, &Trial) -> Option<T>,
    ) -> Result<Vec<Vec<Option<T>>>> {
        require!(
            (FEWEST_DRAWS..=MOST_DRAWS).contains(&self.draws),
            "a study has from {FEWEST_DRAWS} to {MOST_DRAWS} simulations at each point"
        );
        let experiments: Vec<Experiment> = self.settings.iter().map(|&setting| self.at(setting)).collect();
        let draw = |random: &mut Random| {
            let meter = Meter::start();
            let row = |(place, experiment): (usize, &Experiment)| {
                measure(place, &experiment.run(&mut random.clone()).ok()?)
            };
            let all = within(DEAREST_DRAW, || experiments.iter().enumerate().map(row).collect());
            Some((all.unwrap_or_else(|| vec![None; experiments.len()]), meter.seconds()))
        };
        // Two simulations in which nothing failed would make the study look cheap, so more are tried first.
        let trial_run = &("trial run", job);
        require!(study.cost_of_draw(trial_run, draw).draws_alone(self.draws) >= FEWEST_DRAWS, "{TOO_LONG}");
        let mut draws: Vec<(Vec<Option<T>>, f64)> = study.replicates(trial_run, FEWEST_DRAWS, draw).made;
        let seconds: Vec<f64> = draws.iter().map(|(_, seconds)| *seconds).collect();
        let count = Cost(mean(&seconds)).draws_alone(self.draws + FEWEST_DRAWS).saturating_sub(FEWEST_DRAWS);
        if draws.len() == FEWEST_DRAWS && count > FEWEST_DRAWS {
            draws = study.replicates_within(job, count, Limit::new(budget::WHOLE, FEWEST_DRAWS), draw).made;
        }
        Ok((0..experiments.len())
            .map(|place| draws.iter().map(|(row, _)| row[place].clone()).collect())
            .collect())
    }
}

/// A share of simulations, with its Monte Carlo standard error.
#[derive(Clone, Copy)]
pub struct Share {
    pub share: f64,
    pub se: f64,
    pub simulations: usize,
}

impl Share {
    fn of(marks: impl Iterator<Item = bool>) -> Option<Self> {
        let marks: Vec<f64> = marks.map(f64::from).collect();
        let share = mean(&marks);
        let (se, simulations) = ((share * (1.0 - share) / marks.len() as f64).sqrt(), marks.len());
        (simulations > 0).then_some(Self { share, se, simulations })
    }
}

#[derive(Debug)]
pub struct StudyEstimators(pub Sweep, pub IntervalMethod);

/// One parameter in one simulation.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Estimated {
    by_likelihood: Option<f64>,
    holds_truth: Option<bool>,
    by_moments: Option<f64>,
}

/// One estimator of one input at one setting.
pub struct Behaviour {
    pub input: String,
    pub is_by_moments: bool,
    pub setting: f64,
    pub truth: f64,
    /// The simulations that gave an estimate, and all of them.
    pub estimates: usize,
    pub draws: usize,
    pub bias: f64,
    pub bias_se: f64,
    pub variance: f64,
    pub mean_squared_error: f64,
    pub coverage: Option<Share>,
}

impl Request for StudyEstimators {
    type Answer = Vec<Behaviour>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let Self(sweep, interval) = self;
        let inputs = &study.answer(&sweep.experiment)?.inputs;
        let has_moments = sweep.experiment.kind == ModelKind::Risks && sweep.experiment.model == ALERT_DELAY;
        let measure = |_, trial: &Trial| {
            let readings =
                Trial::readings(&trial.fit(sweep.experiment.period, Constraints::default(), *interval).ok()?);
            let moments = if let (true, Records::Events(log)) = (has_moments, &trial.records) {
                alert_delay_moments(log.units()).ok()
            } else {
                None
            };
            let by_moments = |name: &str| {
                moments.map(|found| match name {
                    "lambda" => found.lambda,
                    "p" => found.p,
                    _ => found.mu,
                })
            };
            let estimated = readings.iter().zip(&trial.inputs).map(|(reading, input)| Estimated {
                by_likelihood: reading.estimate,
                holds_truth: reading.holds(input.value),
                by_moments: by_moments(&input.name),
            });
            Some(estimated.collect::<Vec<_>>())
        };
        let mut behaviours = Vec::new();
        for (&setting, trials) in sweep.settings.iter().zip(sweep.measures(study, self, measure)?) {
            for (index, input) in inputs.iter().enumerate() {
                let truth = if sweep.against.as_ref() == Some(&input.name) { setting } else { input.value };
                let found = || trials.iter().flatten().map(|estimated| estimated[index]);
                for is_by_moments in [false, true] {
                    let estimates =
                        found().filter_map(|it| if is_by_moments { it.by_moments } else { it.by_likelihood });
                    let errors: Vec<f64> =
                        estimates.filter(|it| it.is_finite()).map(|it| it - truth).collect();
                    behaviours.extend((errors.len() >= 2).then(|| Behaviour {
                        input: input.name.clone(),
                        is_by_moments,
                        setting,
                        truth,
                        estimates: errors.len(),
                        draws: trials.len(),
                        bias: mean(&errors),
                        bias_se: (variance(&errors) / errors.len() as f64).sqrt(),
                        variance: variance(&errors),
                        mean_squared_error: errors.iter().map(|error| error * error).sum::<f64>()
                            / errors.len() as f64,
                        coverage:
                            Share::of(found().filter_map(|it| it.holds_truth)).filter(|_| !is_by_moments),
                    }));
                }
            }
        }
        Ok(behaviours)
    }
}

/// The Weibull battery for complete samples of one size, and its statistics under the null.
#[derive(Debug)]
struct Calibrate(usize);

impl Request for Calibrate {
    type Answer = (Battery, Vec<Vec<f64>>);

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let battery = Battery::complete(Null::Weibull, self.0)?;
        study.progress("Calibrating the tests", 0, 1);
        let draws = (0..NULL_DRAWS)
            .map(|index| battery.null_draw(&mut Random::stream(!study.seed(), index)))
            .collect();
        Ok((battery, draws))
    }
}

/// How often each test that suits the model rejects at the 5% level, at each setting.
#[derive(Debug)]
pub struct StudyTests(pub Sweep);

impl Request for StudyTests {
    type Answer = Named<Vec<Option<Share>>>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let mut sweep = self.0.clone();
        let mut batteries = Vec::new();
        let names: Vec<String> = match &study.answer(&sweep.experiment)?.model {
            AnyModel::Events(_) => TrendTest::ALL.map(|test| test.name().into()).into(),
            AnyModel::Risks(_) => vec!["wilcoxon".into()],
            AnyModel::Inspections(model) => vec![
                model
                    .link()
                    .map(|_| "independence".into())
                    .ok_or_else(|| refusal!("the test of independence needs a model with a link"))?,
            ],
            AnyModel::Lifetimes(_) => {
                // The exact tests are for complete samples.
                sweep.experiment.horizon = 1e9;
                batteries = sweep
                    .settings
                    .iter()
                    .map(|&setting| study.answer(&Calibrate(sweep.at(setting).units)))
                    .collect::<Result<_>>()?;
                batteries
                    .iter()
                    .take(1)
                    .flat_map(|calibrated| calibrated.0.tests())
                    .map(|test| test.name.clone())
                    .collect()
            }
        };
        let p_values = |place: usize, trial: &Trial| -> Option<Vec<f64>> {
            Some(match (&trial.model, &trial.records) {
                (AnyModel::Risks(_), Records::Events(log)) => {
                    vec![Wilcoxon::new(&Gaps::new(log.units()))?.p_two_sided]
                }
                (_, Records::Events(log)) => {
                    let tests = trend_tests(log.units());
                    names.iter().map(|name| tests.get(name).map_or(f64::NAN, |test| test.p_value)).collect()
                }
                (_, Records::Grades(_) | Records::Totals(_)) => return None,
                (_, Records::Inspections(_)) => {
                    let [free, held] =
                        [Constraints::default(), Constraints::default().holding(LINK_FACTOR, 1.0)]
                            .map(|held| trial.fit(sweep.experiment.period, held, IntervalMethod::Wald).ok());
                    vec![RatioTest::new(free?.log_likelihood, held?.log_likelihood, false).p_value]
                }
                (_, Records::Lifetimes(lives)) => {
                    let (battery, null) = &*batteries[place];
                    let statistics = battery
                        .statistics(&lives.observations().iter().map(|life| life.age()).collect::<Vec<_>>());
                    let p_value = |index: usize| {
                        battery.tests()[index]
                            .tail
                            .p_value(statistics[index], null.iter().map(|draw| draw[index]))
                            .p_value
                    };
                    (0..statistics.len())
                        .map(|index| if statistics[index].is_finite() { p_value(index) } else { f64::NAN })
                        .collect()
                }
            })
        };
        let trials = sweep.measures(study, self, p_values)?;
        let rejections = |index: usize, trials: &[Option<Vec<f64>>]| {
            let p_values = trials.iter().flatten().map(|p_values| p_values[index]);
            Share::of(p_values.filter(|p_value| !p_value.is_nan()).map(is_significant))
        };
        let shares = |(index, name)| (name, trials.iter().map(|trials| rejections(index, trials)).collect());
        Ok(names.iter().enumerate().map(shares).collect())
    }
}
