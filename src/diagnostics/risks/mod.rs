//! What the gaps between maintenances say of PM and failures as competing risks, before and after a fit.

mod failure_law;
mod gaps;
mod monotony;
mod planned;
mod rates;
mod residuals;

pub use failure_law::{FailureLaw, FailureLawPoint};
pub use gaps::{Beyond, Gaps, Tail};
pub use monotony::Wilcoxon;
pub use planned::{Schedule, find_schedule};
pub use rates::UnitRates;
pub use residuals::Residuals;
