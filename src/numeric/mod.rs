//! Numerical tools that know nothing of reliability.

mod elementary;
mod jet;
mod laws;
mod line;
mod meter;
mod optimiser;
mod random;
mod real;
mod sample;

pub use elementary::{exp, exp_m1, ln, ln_1p};
pub use jet::{Derivatives, Function, derivatives, slopes};
pub use laws::{
    Z_95, anderson_darling_tail, chi_square_quantile, chi_square_tail, chi_square_two_sided, normal_two_sided,
};
pub use line::{find_root, grid, integrate, log_grid, minimise};
pub use meter::{Meter, count_steps, is_overspent, within};
pub use optimiser::{Optimum, eigen, maximise, maximise_like};
pub use random::Random;
pub use real::Real;
pub use sample::{MonteCarloP, band_of_counts, mean, quantile, round, sorted, variance};
