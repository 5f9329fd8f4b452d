//! The description of what a user can change or ask for on a screen.

use serde::{Deserialize, Serialize};

use super::report::Handout;
use super::step::Step;
use super::words;
use crate::study::{Edit, Path};

/// A titled group of controls. Labels are unique within it: the page tells controls apart by them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Form {
    pub title: String,
    pub caption: String,
    /// Shown closed until the user opens it.
    pub folded: bool,
    pub controls: Vec<Control>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Control {
    pub label: String,
    pub hint: String,
    pub input: Input,
    /// It is there to be tried, and no finding rests on it.
    pub is_trial: bool,
}

/// An input with a path writes its value there in the settings; an emptied one restores the default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Input {
    /// With a number box, which also takes values beyond the slider's ends.
    Slider {
        path: Path,
        value: f64,
        track: Track,
    },
    Number {
        path: Path,
        value: Option<f64>,
        placeholder: String,
    },
    Text {
        path: Path,
        value: String,
        placeholder: String,
    },
    Select {
        choices: Vec<Choice>,
        chosen: usize,
    },
    /// `flip` leads to the other state.
    Toggle {
        on: bool,
        flip: Vec<Edit>,
    },
    Button(Action),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Track {
    pub low: f64,
    pub high: f64,
    pub log: bool,
    /// The value is a share, shown and typed as a percentage.
    pub percent: bool,
    /// The value is an integer.
    pub whole: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub label: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Edit(Vec<Edit>),
    /// Applies the edits and opens a step.
    Go(Step, Vec<Edit>),
    /// A table of the screen, by its title, or one that the step makes only when asked.
    Download {
        name: String,
        format: Format,
    },
    HandOn(Handout),
    /// Opens such a table as a study, with these settings.
    OpenAsStudy {
        name: String,
        edits: Vec<Edit>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Csv,
    Xlsx,
}

impl Format {
    pub fn extension(self) -> &'static str {
        if self == Self::Csv { "csv" } else { "xlsx" }
    }
}

impl Form {
    pub fn new(title: impl Into<String>, controls: impl IntoIterator<Item = Control>) -> Self {
        Self { title: title.into(), controls: controls.into_iter().collect(), ..Self::default() }
    }

    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    pub fn folded(self) -> Self {
        Self { folded: true, ..self }
    }
}

impl Control {
    fn new(label: impl Into<String>, input: Input) -> Self {
        Self { label: label.into(), hint: String::new(), input, is_trial: false }
    }

    pub fn trial(self) -> Self {
        Self { is_trial: true, ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    pub fn slider(label: impl Into<String>, path: impl Into<Path>, value: f64, track: Track) -> Self {
        Self::new(label, Input::Slider { path: path.into(), value, track })
    }

    pub fn number(
        label: impl Into<String>,
        path: impl Into<Path>,
        value: Option<f64>,
        placeholder: &str,
    ) -> Self {
        Self::new(label, Input::Number { path: path.into(), value, placeholder: placeholder.into() })
    }

    pub fn text(
        label: impl Into<String>,
        path: impl Into<Path>,
        value: Option<&str>,
        placeholder: &str,
    ) -> Self {
        let value = value.unwrap_or_default().into();
        Self::new(label, Input::Text { path: path.into(), value, placeholder: placeholder.into() })
    }

    /// Each choice writes its value at `path`.
    pub fn select<T: Serialize + PartialEq, S: Into<String>>(
        label: impl Into<String>,
        path: impl Into<Path>,
        current: &T,
        choices: impl IntoIterator<Item = (S, T)>,
    ) -> Self {
        let path = path.into();
        let choices = choices
            .into_iter()
            .map(|(label, value)| (label, vec![Edit::set(path.clone(), &value)], value == *current));
        Self::choose(label, choices)
    }

    /// Each choice has a label, its own edits, and whether it is the current one.
    pub fn choose<S: Into<String>>(
        label: impl Into<String>,
        options: impl IntoIterator<Item = (S, Vec<Edit>, bool)>,
    ) -> Self {
        let (mut choices, mut chosen) = (Vec::new(), 0);
        for (label, edits, current) in options {
            if current {
                chosen = choices.len();
            }
            choices.push(Choice { label: label.into(), edits });
        }
        Self::new(label, Input::Select { choices, chosen })
    }

    pub fn toggle(label: impl Into<String>, on: bool, flip: Vec<Edit>) -> Self {
        Self::new(label, Input::Toggle { on, flip })
    }

    /// "Label: value", for a report; `None` for a control that holds no value.
    pub fn stated(&self) -> Option<String> {
        let value = match &self.input {
            Input::Slider { value, track, .. } if track.percent => words::percent(*value),
            Input::Slider { value, .. } | Input::Number { value: Some(value), .. } => {
                words::digits(*value, 6)
            }
            Input::Text { value, .. } if !value.is_empty() => value.clone(),
            Input::Select { choices, chosen } => choices.get(*chosen)?.label.clone(),
            Input::Toggle { on, .. } => if *on { "yes" } else { "no" }.into(),
            _ => return None,
        };
        Some(format!("{}: {value}", self.label))
    }

    pub fn button(label: impl Into<String>, action: Action) -> Self {
        Self::new(label, Input::Button(action))
    }
}

impl Track {
    pub fn linear(low: f64, high: f64) -> Self {
        Self { low, high, ..Self::default() }
    }

    pub fn log(low: f64, high: f64) -> Self {
        Self { log: true, ..Self::linear(low, high) }
    }

    pub fn percent(self) -> Self {
        Self { percent: true, ..self }
    }

    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    /// Where a value lies along the slider, from 0 to 1.
    pub fn position(&self, value: f64) -> f64 {
        let position = if self.log {
            (value / self.low).ln() / (self.high / self.low).ln()
        } else {
            (value - self.low) / (self.high - self.low)
        };
        if position.is_nan() { 0.0 } else { position.clamp(0.0, 1.0) }
    }

    /// The round value nearest a position along the slider.
    pub fn value(&self, position: f64) -> f64 {
        let (exact, step) = if self.log {
            let exact = self.low * (self.high / self.low).powf(position);
            (exact, exact / 10.0)
        } else {
            (self.low + position * (self.high - self.low), (self.high - self.low) / 100.0)
        };
        let decimals = -step.log10().floor().max(if self.whole { 0.0 } else { -300.0 });
        let rounded = if decimals > 0.0 {
            (exact * 10_f64.powf(decimals)).round() / 10_f64.powf(decimals)
        } else {
            (exact / 10_f64.powf(-decimals)).round() * 10_f64.powf(-decimals)
        };
        rounded.max(self.low).min(self.high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sliders_stop_on_round_values_within_their_ends() {
        assert_eq!(Track::log(10.0, 10_000.0).value(0.567), 500.0);
        assert_eq!(Track::linear(0.0, 1.0).value(0.3333), 0.33);
        assert_eq!(Track::linear(1.0, 20.0).whole().value(0.5), 11.0);
        assert_eq!(Track::log(123.0, 9876.0).value(1.0), 9876.0);
        assert!((Track::log(10.0, 1000.0).position(100.0) - 0.5).abs() < 1e-12);
    }
}
