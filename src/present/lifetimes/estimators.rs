//! Maximum likelihood, median ranks, least squares and moments, side by side.

use super::named;
use crate::model::lifetime::Law;
use crate::present::prelude::*;
use crate::present::words::decimals;
use crate::study::lifetimes::{EstimateBy, FitMethod, Observe};

/// For the exponential law if it is the one shown, and otherwise for Weibull, with any shape held. The other
/// estimators need exact times of parts watched from new.
pub fn table(study: &Study, shown: Law, shape: Option<f64>) -> Option<Table> {
    study.answer(&Observe).ok().filter(|tally| tally.censoring.is_plain())?;
    let (law, time) = (if shown == Law::EXPONENTIAL { shown } else { Law::WEIBULL }, time_unit(study));
    let lives = ["Characteristic life", "B10", "Mean life"].map(|figure| time.label(figure));
    let columns = ["Estimator", "Shape", &lives[0], &lives[1], &lives[2], "Log-likelihood"];
    let mut table = Table::new(format!("{} estimators", law.title()), columns);
    let mut caption =
        "Maximum likelihood is used everywhere else. Median-rank regression, with Benard's ranks, matches most other \
        Weibull tools, and least squares is the line through this probability plot. A wide gap between them points to an outlier, few failures or the wrong law."
            .to_owned();
    for method in FitMethod::ALL {
        match study.answer(&EstimateBy { law, method, shape }) {
            Ok(found) => {
                let [b10, _, characteristic, mean] = found.life.into_array().map(|life| life.estimate);
                let height = Cell::shown(found.log_likelihood, |height| decimals(height, 2));
                table.push(cells![
                    words::capitalised(method.title()),
                    found.shape,
                    characteristic,
                    b10,
                    mean,
                    height
                ]);
            }
            Err(refusal) => caption += &format!(" {}", words::sentence(&refusal.0)),
        }
    }
    (!table.rows.is_empty()).then(|| table.caption(caption))
}

/// One estimator's result, for the command.
pub fn screen(study: &Study, request: &EstimateBy) -> Result<Screen> {
    let (found, &EstimateBy { law, method, shape }) = (study.answer(request)?, request);
    let answer = format!(
        "By {}, {} has a characteristic life of {} and a shape of {}.",
        method.title(),
        named(law),
        strong(time_unit(study).of(found.life.characteristic.estimate)),
        number(found.shape)
    );
    Ok(Screen {
        answer,
        blocks: table(study, law, shape).into_iter().map(Into::into).collect(),
        ..Screen::default()
    })
}
