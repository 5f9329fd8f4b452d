//! What lifetimes show with no law assumed, and whether a law describes them (Krit 2012).

mod any_law;
mod battery;
mod checker;
mod estimators;
mod exponential;
mod generalised;
mod laplace;
mod life;
mod peak;
mod spacings;
mod survival;
mod test;
mod weibull;

pub use battery::{Battery, Null};
pub use checker::{Calibration, Checker};
pub use estimators::{Estimator, Line};
pub use life::{Life, profile_life};
pub use survival::{SurvivalStep, survival_curve};
pub use test::{Tail, Test};

#[cfg(test)]
mod tests;
