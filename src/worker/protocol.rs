//! The messages between the page and its worker.

use serde::{Deserialize, Serialize};

use crate::error::{Refusal, Result};
use crate::present::Step;
use crate::present::control::{Control, Format};
use crate::present::report::Handout;
use crate::present::screen::Screen;
use crate::study::{Delivery, DrawSlice, PendingDraws};

/// Settings travel as JSON. A job that needs the open files has them beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    /// Opens tables or a saved study. Settings that are given replace the saved ones.
    /// With `if_readable`, a table that needs mending leaves the open study as it is.
    Open {
        settings: Option<String>,
        provenance: Provenance,
        if_readable: bool,
    },
    Show {
        step: Step,
        settings: String,
        deliveries: Vec<Delivery>,
    },
    /// Makes some of the draws that another worker needs for this screen.
    Help {
        step: Step,
        settings: String,
        slice: DrawSlice,
    },
    Make {
        product: Product,
        settings: String,
    },
}

/// Where the files of a job of opening come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Provenance {
    /// The user has just given them, or some of them.
    User,
    /// A sample, a simulation, or a study that was open before.
    Known,
    /// The browser's store, in its first format.
    FirstStore,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Product {
    Table { step: Step, name: String, format: Format },
    Handout(Handout),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The worker has started.
    Ready,
    Progress {
        task: String,
        done: f64,
    },
    Opened {
        outline: Outline,
        settings: String,
        /// Where to begin.
        step: Step,
        /// That an old study's figures have changed.
        notice: Option<String>,
    },
    /// `can_be_mended`: the Data step could show the file, and the choices that may make it readable.
    NotOpened {
        refusal: Refusal,
        can_be_mended: bool,
    },
    /// With `paused_at`, the screen is a draft, and the same job takes it further.
    Shown {
        screen: Result<Box<Screen>>,
        outline: Option<Outline>,
        paused_at: Option<f64>,
        pending: Option<PendingDraws>,
    },
    Helped(Delivery),
    Made(Result<File>),
}

/// What the page's frame shows of the open study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub name: String,
    /// Such as "4 units"; empty while the file cannot be read.
    pub size: String,
    pub steps: Vec<Step>,
    /// Narrows every step to a component.
    pub selector: Option<Control>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Outline {
    /// What the names of the files made from this study start with.
    pub fn stem(name: &str) -> &str {
        let first = name.split(" + ").next().unwrap_or_default();
        first.rsplit_once('.').map_or(first, |(stem, _)| stem)
    }

    /// The first result, or the question that stands in the way.
    pub fn first_step(&self) -> Step {
        self.steps.get(1).copied().unwrap_or(Step::Data)
    }
}
