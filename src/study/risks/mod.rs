//! Requests about PM and failures as competing risks.

use serde::{Deserialize, Serialize};

/// What the user has chosen in the steps for this kind of table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {}
