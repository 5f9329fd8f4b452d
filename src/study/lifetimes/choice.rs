//! The model that leads when the user has chosen none.

use super::credible::STILL_CREDIBLE;
use super::{CompareColumns, FEWEST_FOR_A_SHAPE, FitLaw, MOST_ROWS_TO_TRY_ALL, Observe};
use crate::error::Result;
use crate::model::Constraints;
use crate::model::lifetime::{Law, LifeModel, Structure, Tally, read_modes};
use crate::study::{AS_GOOD, LeftOut, Ranking, Request, Study};

/// A law of several parts, the different failure times that it needs, and the points of AIC by which it must beat every simpler one.
const WIDER_LAWS: [(Law, u64, f64); 3] =
    [(Law::Defective, 5, 6.0), (Law::Threshold, 10, 6.0), (Law::Mixture, 20, 10.0)];

/// Columns that clearly bear on life come first, then modes, and then one law for all.
pub(super) fn lead(study: &Study) -> Result<LifeModel> {
    if study.answer(&Observe)?.failures < FEWEST_FOR_A_SHAPE {
        return Ok(Law::EXPONENTIAL.into());
    }
    let structure = study.answer(&CompareColumns)?.structure.clone();
    if structure == Structure::Pooled {
        if let Some(model) = of_modes(study) {
            return Ok(model);
        }
        if let Some(wider) = study.answer(&TryWiderLaws)?.iter().rfind(|wider| wider.is_clear) {
            return Ok(wider.law.into());
        }
    }
    favouring_weibull(study, structure, AS_GOOD)
}

/// Engineers know Weibull and can compare with it, so another law must beat it by these points of AIC.
fn favouring_weibull(study: &Study, structure: Structure, margin: f64) -> Result<LifeModel> {
    let ranking = study.answer(&Rank(structure))?;
    let best = ranking.best()?;
    let weibull =
        ranking.models.iter().find(|entry| entry.key.law == Law::WEIBULL && entry.aic <= best.aic + margin);
    Ok(weibull.unwrap_or(best).key.clone())
}

/// If the table names two modes or more.
pub fn mode_structure(study: &Study) -> Option<Structure> {
    let modes = study.lifetimes().ok()?.labels().modes.as_ref()?;
    let mut names = modes.values.iter().flatten();
    let first = names.next()?;
    names.any(|name| name != first).then(|| Structure::Modes(modes.header.clone()))
}

/// If two modes have enough failures for a shape.
fn of_modes(study: &Study) -> Option<LifeModel> {
    let Structure::Modes(header) = mode_structure(study)? else { return None };
    let (modes, _) = read_modes(study.lifetimes().ok()?, &header).ok()?;
    let has_shapes = modes.iter().filter(|mode| mode.failures >= FEWEST_FOR_A_SHAPE).count() >= 2;
    // Weibull shapes are how modes are told apart.
    has_shapes.then(|| favouring_weibull(study, Structure::Modes(header), STILL_CREDIBLE).ok())?
}

/// The usual laws, all with one structure: a likelihood of times and modes cannot be ranked against one of times.
#[derive(Debug)]
pub struct Rank(pub Structure);

impl Request for Rank {
    type Answer = Ranking<LifeModel>;

    fn compute(&self, study: &Study) -> Result<Ranking<LifeModel>> {
        let (tally, mut ranking) = (study.answer(&Observe)?, Ranking::default());
        let is_simple = self.0 == Structure::Pooled && tally.censoring.is_plain();
        let is_slow =
            |model: &LifeModel| model.law == Law::Gamma && !is_simple && tally.rows > MOST_ROWS_TO_TRY_ALL;
        let models = Law::USUAL.map(|law| LifeModel { law, structure: self.0.clone() });
        let (slow, quick): (Vec<_>, Vec<_>) = models.into_iter().partition(is_slow);
        ranking.enter(study, "Fitting laws", &quick.into_iter().map(FitLaw::new).collect::<Vec<_>>());
        ranking.best()?;
        let reason = "it is slow on so large a table, and is fitted only when chosen";
        ranking
            .left_out
            .extend(slow.iter().map(|model| LeftOut { model: model.to_string(), reason: reason.into() }));
        Ok(ranking)
    }
}

/// A defective few, a failure-free period and a mixture, against the usual laws for all the parts together.
#[derive(Debug)]
pub struct TryWiderLaws;

pub struct WiderLaw {
    pub law: Law,
    /// In points of AIC over the best usual law, or why there is no fit to compare.
    pub gain: Result<f64, &'static str>,
    /// It beats the usual laws, and any simpler one that is clear, by its margin.
    pub is_clear: bool,
    /// It beats them by more than AIC calls as good, even if it has no peak.
    pub is_hinted: bool,
}

impl Request for TryWiderLaws {
    type Answer = Vec<WiderLaw>;

    fn compute(&self, study: &Study) -> Result<Vec<WiderLaw>> {
        let (tally, usual) = (study.answer(&Observe)?, study.answer(&Rank(Structure::Pooled))?.best()?.aic);
        let mut to_beat: f64 = 0.0;
        let tried = WIDER_LAWS.map(|(law, fewest_failures, margin)| {
            let obstacle = obstacle(law, fewest_failures, &tally);
            let gain = obstacle.map_or_else(|| aic(study, law), Err).map(|aic| usual - aic);
            let has_no_peak = law == Law::Threshold && obstacle.is_none() && gain.is_err();
            let evidence = if has_no_peak { abrupt_start(study).map(|aic| usual - aic) } else { gain.ok() };
            let evidence = evidence.unwrap_or(f64::NEG_INFINITY);
            let (is_strong, is_hinted) = (evidence >= to_beat + margin, evidence > to_beat + AS_GOOD);
            if is_strong {
                to_beat = evidence;
            }
            WiderLaw { law, gain, is_clear: is_strong && gain.is_ok(), is_hinted }
        });
        Ok(tried.into())
    }
}

/// Failures that start abruptly give a threshold no peak, and a mixture would be taken for it. This is the AIC with
/// the threshold held as far below the first failure as the second is above.
fn abrupt_start(study: &Study) -> Option<f64> {
    let mut ages = study.lifetimes().ok()?.observations().iter().filter_map(|row| row.upper);
    let first = ages.next()?;
    let threshold = 2.0 * first - ages.find(|&age| age > first)?;
    let held = FitLaw::under(Law::Threshold.into(), Constraints::default().holding("threshold", threshold));
    let mut fit = study.answer(&held).ok()?.fit.clone();
    fit.count_as_estimated(1);
    Some(fit.aic)
}

fn obstacle(law: Law, fewest_failures: u64, tally: &Tally) -> Option<&'static str> {
    if tally.failures < fewest_failures {
        Some("too few failures")
    } else if law == Law::Defective && tally.running() == 0 {
        Some("every part has failed")
    } else if law != Law::Defective && tally.rows > MOST_ROWS_TO_TRY_ALL {
        Some("not tried unasked on so large a table")
    } else if law != Law::Defective && tally.failure_times < fewest_failures {
        Some("too few different times")
    } else {
        None
    }
}

fn aic(study: &Study, law: Law) -> Result<f64, &'static str> {
    let fitted = study.answer(&FitLaw::new(law)).map_err(|_| "its likelihood has no peak")?;
    let is_settled = fitted.fit.parameters.iter().all(|(_, estimate)| estimate.se.is_some());
    if is_settled { Ok(fitted.fit.aic) } else { Err("the records do not settle its parameters") }
}
