//! The verdict of a check from its first draws, for a step that needs no p-value.

use statrs::function::beta::checked_beta_reg;

use super::{CheckModel, FitRequest, ModelFamily, Tests, Verdict};
use crate::error::Result;
use crate::numeric::MonteCarloP;
use crate::study::{Request, Study};

const LEVEL: f64 = 0.05;

/// A verdict is clear when a model on the very edge of the other would show so few draws, or so many, this seldom.
const RISK: f64 = 1e-3;

/// The draws double from this many.
const FIRST_DRAWS: usize = 5;

/// `None` if it takes the whole check.
#[derive(Debug)]
struct EarlyVerdict<'a, M>(&'a FitRequest<M>);

impl<M: ModelFamily> Request for EarlyVerdict<'_, M> {
    type Answer = Option<Verdict>;

    fn compute(&self, study: &Study) -> Result<Option<Verdict>> {
        let mut draws = FIRST_DRAWS;
        while let Ok(check) = study.answer(&CheckModel { fit: self.0.clone(), draws: Some(draws) }) {
            if study.paused_at().is_some() {
                return Ok(Some(Verdict::UnderWay));
            }
            let verdict = check.tests.clear_verdict();
            draws *= 2;
            if verdict.is_some() || draws >= check.tests.usual_draws {
                return Ok(verdict);
            }
        }
        Ok(None)
    }
}

impl Tests {
    fn clear_verdict(&self) -> Option<Verdict> {
        let (MonteCarloP { draws, beyond, .. }, p_value) = (self.primary()?.result, self.p_value);
        // Several tests, or two tails, share the level.
        let own_level = LEVEL * (1 + beyond) as f64 / (1 + draws) as f64 / p_value;
        if binomial_tail(beyond, draws, LEVEL) < RISK {
            Some(Verdict::NoMisfit { p_value })
        } else {
            (p_value <= LEVEL && 1.0 - binomial_tail(beyond + 1, draws, own_level) < RISK)
                .then_some(Verdict::Misfit { p_value })
        }
    }
}

/// The chance of at least this many successes.
fn binomial_tail(successes: usize, trials: usize, chance: f64) -> f64 {
    if successes > trials {
        return 0.0;
    }
    checked_beta_reg(successes as f64, (trials - successes + 1) as f64, chance).unwrap_or(1.0)
}

impl Verdict {
    /// As [`Verdict::in_passing`], but it stops drawing once the verdict is clear, so its p-value is rough.
    pub fn once_clear<M: ModelFamily>(study: &Study, fit: &FitRequest<M>, is_quick: bool) -> Option<Self> {
        if is_quick && !study.knows(&CheckModel { fit: fit.clone(), draws: None }) {
            match study.answer_in_time(&EarlyVerdict(fit)).map(|stage| stage.latest()) {
                Ok(None) => return Some(Self::UnderWay),
                Ok(Some(early)) if early.is_some() => return (*early).clone(),
                Ok(Some(_)) | Err(_) => {}
            }
        }
        Self::in_passing(study, fit, is_quick)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::lifetime::Calibration;
    use crate::model::events::EventModel;
    use crate::numeric::Random;
    use crate::present::testing::blocking;
    use crate::study::TestResult;

    fn verdict(beyond: usize, draws: usize) -> Option<Verdict> {
        let result = MonteCarloP::upper(0.5, (0..draws).map(|draw| f64::from(draw < beyond)));
        let results = [("cvm", TestResult { result, method: Calibration::Bootstrap })].into_iter().collect();
        Tests::new(results, &["cvm"], 0).unwrap().clear_verdict()
    }

    #[test]
    fn a_verdict_is_clear_only_where_the_binomial_law_says_so() {
        // 0.95¹³⁵ is just under a thousandth, and three of five has a chance of 0.00116.
        assert_eq!((verdict(0, 134), verdict(3, 5), verdict(8, 160)), (None, None, None));
        assert!(matches!(verdict(0, 135), Some(Verdict::Misfit { .. })));
        assert!(matches!(verdict(4, 5), Some(Verdict::NoMisfit { .. })));
    }

    #[test]
    fn the_early_verdict_is_that_of_the_whole_check() {
        let mut misfits = 0;
        for seed in 0..30 {
            let (mut random, mut time, mut file) =
                (Random::stream(seed, 0), 0.0, "unit,time,event\n".to_owned());
            for _ in 0..30 {
                time += random.exponential().powf(if seed % 2 == 0 { 1.0 } else { 0.5 });
                file += &format!("A,{time},CM\n");
            }
            let (study, fit) =
                (blocking(Some(&file)), FitRequest::new(EventModel::parse("exponential").unwrap()));
            let [early, whole] = [Verdict::once_clear::<EventModel>, Verdict::in_passing]
                .map(|verdict| matches!(verdict(&study, &fit, true), Some(Verdict::Misfit { .. })));
            assert_eq!(early, whole, "{seed}");
            misfits += usize::from(whole);
        }
        assert!((8..20).contains(&misfits), "{misfits}");
    }
}
