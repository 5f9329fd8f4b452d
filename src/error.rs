//! The one error type: a reason, in words a user can act on.

use serde::{Deserialize, Serialize};

/// Why a request cannot be answered. The text is shown to the user as it stands.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

pub type Result<T, E = Refusal> = std::result::Result<T, E>;

/// Builds a [`Refusal`] from a format string.
macro_rules! refusal {
    ($($message:tt)*) => { $crate::error::Refusal(format!($($message)*)) };
}

/// Returns early with a [`Refusal`] unless the condition holds. A comparison with NaN does not hold.
macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::refusal!($($message)*).into());
        }
    };
}

pub(crate) use {refusal, require};
