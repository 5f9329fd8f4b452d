//! What a step shows, as plain data. The page, the report and the terminal each render it.

use serde::{Deserialize, Serialize};

use super::card::Card;
use super::chart::Chart;
use super::control::{Action, Control, Form};
use super::table::Table;
use crate::study::Edit;

/// Prose fields may hold the emphasis marks of [`super::words::strong`], and nothing else that is markup.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Screen {
    pub question: String,
    /// The answer in one or two plain sentences, with its uncertainty.
    pub answer: String,
    /// Further findings, a sentence or two each.
    pub details: Vec<String>,
    /// How many of those, from the first, the Summary repeats.
    pub plain_details: usize,
    /// What the reader must know before trusting the answer.
    pub cautions: Vec<String>,
    /// Paragraphs behind "How this is computed".
    pub method: Vec<String>,
    /// Two or three words, shown under the step's link.
    pub summary: String,
    /// The faces of a step that has several.
    pub views: Vec<Tab>,
    /// Controls shown beside the first block.
    pub panel: Vec<Form>,
    /// Of the Summary. Its cautions follow them.
    pub cards: Vec<Card>,
    pub blocks: Vec<Block>,
    /// The blocks from this one on are a click away.
    pub folded_from: Option<usize>,
}

impl Screen {
    pub fn new(question: impl Into<String>) -> Self {
        Self { question: question.into(), ..Self::default() }
    }

    pub fn add(&mut self, block: impl Into<Block>) {
        self.blocks.push(block.into());
    }

    /// Leaves in sight the first chart, and the first table too if it is wanted, with whatever comes before them.
    pub(super) fn folded(self, keeps_table: bool) -> Self {
        let chart = self.blocks.iter().position(|block| matches!(block, Block::Chart(_)));
        let table = self.blocks.iter().position(|block| keeps_table && matches!(block, Block::Table(_)));
        let folded_from = chart.max(table).map(|last| last + 1).filter(|&first| first < self.blocks.len());
        Self { folded_from, ..self }
    }

    /// Those of the panel, then those among the blocks.
    pub fn forms(&self) -> impl Iterator<Item = &Form> {
        let in_blocks = self
            .blocks
            .iter()
            .filter_map(|block| if let Block::Form(form) = block { Some(form) } else { None });
        self.panel.iter().chain(in_blocks)
    }

    pub fn add_all(&mut self, blocks: impl IntoIterator<Item = impl Into<Block>>) {
        self.blocks.extend(blocks.into_iter().map(Into::into));
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tab {
    pub label: String,
    pub edits: Vec<Edit>,
    pub is_current: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    Chart(Chart),
    Table(Table),
    Text(Text),
    Form(Form),
    Diagram(Diagram),
    Review(Review),
}

impl Block {
    /// Unique within a screen: the page keeps a block's zoom, order and focus while its title stays.
    pub fn title(&self) -> &str {
        match self {
            Self::Chart(Chart { title, .. })
            | Self::Table(Table { title, .. })
            | Self::Text(Text { title, .. })
            | Self::Form(Form { title, .. })
            | Self::Review(Review { title, .. })
            | Self::Diagram(Diagram { title, .. }) => title,
        }
    }
}

/// A titled list of sentences, with buttons under it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Text {
    pub title: String,
    pub items: Vec<String>,
    pub buttons: Vec<(String, Action)>,
}

impl Text {
    pub fn new(title: impl Into<String>, items: Vec<String>) -> Self {
        Self { title: title.into(), items, buttons: Vec::new() }
    }
}

/// All that is asked and assumed about the files, and the button that confirms it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub title: String,
    pub questions: Vec<Item>,
    pub assumptions: Vec<Item>,
    /// `None` while it cannot be confirmed.
    pub confirm: Option<Action>,
    /// What confirming gives, as a clause.
    pub outcome: String,
}

/// A sentence with the rows that it is about and the controls that bear on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    /// Unique in its list, and the same while its text changes.
    pub key: String,
    pub text: String,
    pub examples: Vec<String>,
    pub controls: Vec<Control>,
}

/// Rows of boxes joined by labelled arrows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagram {
    pub title: String,
    pub chains: Vec<Chain>,
    pub caption: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chain {
    pub name: String,
    pub boxes: Vec<String>,
    /// One fewer than `boxes`: the text above and below each arrow.
    pub arrows: Vec<(String, String)>,
}

macro_rules! blocks {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Block {
            fn from(block: $kind) -> Self {
                Self::$kind(block)
            }
        }
    )*};
}
blocks!(Chart, Table, Text, Form, Diagram, Review);
