//! How estimators and tests behave over many simulations (Dijoux 2008, 3.4.5 and 6.1.3.2).

use super::{AnyModel, Experiment, ModelKind, Trial};
use crate::diagnostics::lifetime::{Battery, Null};
use crate::diagnostics::risks::{Gaps, Wilcoxon};
use crate::diagnostics::trend::{TrendTest, trend_tests};
use crate::error::{Result, refusal, require};
use crate::inference::{IntervalMethod, Named, RatioTest};
use crate::model::Constraints;
use crate::model::markov::LINK_FACTOR;
use crate::model::risks::alert_delay_moments;
use crate::numeric::{Random, mean, variance};
use crate::records::Records;
use crate::study::{Request, Study};

const MOST_DRAWS: usize = 2000;
const NULL_DRAWS: u64 = 999;

/// The one model that also has a moment estimator.
const ALERT_DELAY: &str = "exponential cm=agan pm=agan risks=alert-delay";

/// An experiment repeated at several settings of one dial, or of its number of units.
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
            Some(dial) => experiment.values.extend([(dial.clone(), setting)]),
            None => experiment.units = setting as usize,
        }
        experiment
    }

    /// For each setting, the columns of what `measure` gives for each simulation, `width` figures wide.
    /// A simulation or a measure that fails gives NaN.
    fn columns(
        &self,
        study: &Study,
        job: &impl std::fmt::Debug,
        width: usize,
        measure: impl Fn(usize, &Trial) -> Option<Vec<f64>>,
    ) -> Result<Vec<Vec<Vec<f64>>>> {
        require!(
            (10..=MOST_DRAWS).contains(&self.draws),
            "a study has from 10 to {MOST_DRAWS} simulations at each point"
        );
        let experiments: Vec<Experiment> = self.settings.iter().map(|&setting| self.at(setting)).collect();
        let draw = |_, random: &mut Random| {
            let row = |(place, experiment): (usize, &Experiment)| {
                let mut row = experiment
                    .run(&mut random.clone())
                    .ok()
                    .and_then(|trial| measure(place, &trial))
                    .unwrap_or_default();
                row.resize(width, f64::NAN);
                row
            };
            experiments.iter().enumerate().flat_map(row).collect()
        };
        let draws = study.replicates(job, self.draws, draw);
        let column = |index: usize| draws.iter().map(|draw| draw[index]).collect();
        Ok((0..experiments.len())
            .map(|place| (place * width..(place + 1) * width).map(column).collect())
            .collect())
    }
}

/// A share of simulations, with its Monte Carlo standard error.
#[derive(Clone, Copy)]
pub struct Share {
    pub share: f64,
    pub se: f64,
}

impl Share {
    /// Of ones among zeros, ones and NaN, which are left out.
    fn of(marks: &[f64]) -> Option<Self> {
        let marks: Vec<f64> = marks.iter().copied().filter(|mark| !mark.is_nan()).collect();
        let share = mean(&marks);
        (!marks.is_empty()).then(|| Self { share, se: (share * (1.0 - share) / marks.len() as f64).sqrt() })
    }
}

#[derive(Debug)]
pub struct StudyEstimators(pub Sweep, pub IntervalMethod);

/// One estimator of one dial at one setting.
pub struct Behaviour {
    pub dial: String,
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
        let dials = &study.answer(&sweep.experiment)?.dials;
        let has_moments = sweep.experiment.kind == ModelKind::Risks && sweep.experiment.model == ALERT_DELAY;
        // For each dial: the estimate, whether its interval holds the truth, and the estimate by moments.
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
            let figures = readings.iter().zip(&trial.dials).flat_map(|(reading, dial)| {
                [reading.estimate, reading.holds(dial.value).map(f64::from), by_moments(&dial.name)]
            });
            Some(figures.map(|figure| figure.unwrap_or(f64::NAN)).collect())
        };
        let mut behaviours = Vec::new();
        for (&setting, columns) in
            sweep.settings.iter().zip(sweep.columns(study, self, 3 * dials.len(), measure)?)
        {
            for (dial, columns) in dials.iter().zip(columns.chunks(3)) {
                let truth = if sweep.against.as_ref() == Some(&dial.name) { setting } else { dial.value };
                for (is_by_moments, column) in [(false, &columns[0]), (true, &columns[2])] {
                    let errors: Vec<f64> = column
                        .iter()
                        .filter(|estimate| estimate.is_finite())
                        .map(|estimate| estimate - truth)
                        .collect();
                    behaviours.extend((errors.len() >= 2).then(|| Behaviour {
                        dial: dial.name.clone(),
                        is_by_moments,
                        setting,
                        truth,
                        estimates: errors.len(),
                        draws: column.len(),
                        bias: mean(&errors),
                        bias_se: (variance(&errors) / errors.len() as f64).sqrt(),
                        variance: variance(&errors),
                        mean_squared_error: errors.iter().map(|error| error * error).sum::<f64>()
                            / errors.len() as f64,
                        coverage: Share::of(&columns[1]).filter(|_| !is_by_moments),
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
        let names: Vec<String> = match &study.answer(&sweep.experiment)?.specimen {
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
            Some(match (&trial.specimen, &trial.records) {
                (AnyModel::Risks(_), Records::Events(log)) => {
                    vec![Wilcoxon::new(&Gaps::new(log.units()))?.p_two_sided]
                }
                (_, Records::Events(log)) => {
                    let tests = trend_tests(log.units());
                    names.iter().map(|name| tests.get(name).map_or(f64::NAN, |test| test.p_value)).collect()
                }
                (_, Records::Totals(_)) => return None,
                (_, Records::Inspections(_)) => {
                    let [free, held] =
                        [Constraints::default(), Constraints::default().holding(LINK_FACTOR, 1.0)]
                            .map(|held| trial.fit(sweep.experiment.period, held, IntervalMethod::Wald).ok());
                    vec![RatioTest::new(free?.log_likelihood, held?.log_likelihood, false).p_value]
                }
                (_, Records::Lifetimes(lives)) => {
                    let (battery, null) = &*batteries[place];
                    let statistics =
                        battery.statistics(&lives.rows().iter().map(|life| life.time).collect::<Vec<_>>());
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
        let rejects = |p_value: f64| if p_value.is_nan() { p_value } else { f64::from(p_value <= 0.05) };
        let columns = sweep.columns(study, self, names.len(), |place, trial| {
            Some(p_values(place, trial)?.into_iter().map(rejects).collect())
        })?;
        Ok(names
            .iter()
            .enumerate()
            .map(|(index, name)| (name, columns.iter().map(|columns| Share::of(&columns[index])).collect()))
            .collect())
    }
}
