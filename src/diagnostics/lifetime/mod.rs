//! What lifetimes show with no law assumed, and whether a law describes them (Krit 2012).

mod any_law;
mod battery;
mod checker;
mod estimators;
mod exponential;
mod generalised;
mod laplace;
mod life;
mod median_ranks;
mod peak;
mod residual;
mod spacings;
mod survival;
mod test;
mod turnbull;
mod weibull;

pub use battery::{Battery, Null};
pub use checker::{Calibration, Checker};
pub use estimators::{Estimator, Line};
pub use life::{Figure, Life};
pub use median_ranks::Response;
pub use residual::ResidualChecker;
pub use survival::{SurvivalCurve, SurvivalStep, survival_curve};
pub use test::{Tail, Test};

#[cfg(test)]
mod tests;
