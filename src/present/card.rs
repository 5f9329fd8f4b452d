//! One question of the Summary, with its answer and how firm that is.

use serde::{Deserialize, Serialize};

use super::Step;
use super::chart::Chart;
use super::control::Control;
use super::screen::{Block, Screen};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Card {
    /// Unique within the Summary.
    pub question: String,
    /// The answer in a few words, where it has so short a form.
    pub headline: String,
    pub sentences: Vec<String>,
    pub firmness: Option<Firmness>,
    pub chart: Option<Chart>,
    pub controls: Vec<Control>,
    /// Where the answer is given in full.
    pub step: Option<Step>,
    pub width: Width,
    /// The answer is still being worked out.
    pub is_pending: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Width {
    #[default]
    Third,
    Half,
    Whole,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Firmness {
    pub label: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    Firm,
    Neutral,
    Doubtful,
}

impl Card {
    pub fn new(question: &str, step: Step, width: Width) -> Self {
        Self { question: question.into(), step: Some(step), width, ..Self::default() }
    }

    pub fn pending(self) -> Self {
        Self { is_pending: true, ..self }
    }

    /// With a step's own answer and its first chart.
    pub fn of_screen(screen: &Screen, step: Step, width: Width) -> Self {
        let chart = screen.blocks.iter().find_map(|block| match block {
            Block::Chart(chart) => Some(chart.clone()),
            _ => None,
        });
        Self { sentences: vec![screen.answer.clone()], chart, ..Self::new(&screen.question, step, width) }
    }

    pub fn saying(self, headline: impl Into<String>) -> Self {
        Self { headline: headline.into(), ..self }
    }

    pub fn noting(mut self, sentences: impl IntoIterator<Item = String>) -> Self {
        self.sentences.extend(sentences);
        self
    }

    pub fn marked(self, label: impl Into<String>, tone: Tone) -> Self {
        Self { firmness: Some(Firmness { label: label.into(), tone }), ..self }
    }
}
