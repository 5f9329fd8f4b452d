//! Numerical tools that know nothing of reliability.

mod random;

pub use random::Random;
