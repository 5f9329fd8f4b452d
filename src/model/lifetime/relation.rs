//! How life depends on one column.

use crate::error::{Result, refusal, require};

/// The reciprocal of Boltzmann's constant, in kelvin per electronvolt.
const KELVIN_PER_ELECTRONVOLT: f64 = 11_604.518;
const ZERO_CELSIUS: f64 = 273.15;

/// Temperatures with no stated unit that all lie in this range are taken for kelvin.
const USUAL_KELVIN: (f64, f64) = (273.0, 500.0);

const TEMPERATURE_WORDS: [&str; 12] = [
    "temp",
    "temperature",
    "température",
    "temperatur",
    "temperatura",
    "celsius",
    "kelvin",
    "fahrenheit",
    "degc",
    "degf",
    "tempc",
    "degreesc",
];
const LOAD_WORDS: [&str; 18] = [
    "load",
    "stress",
    "voltage",
    "volts",
    "volt",
    "kv",
    "pressure",
    "force",
    "torque",
    "strain",
    "mpa",
    "ksi",
    "psi",
    "charge",
    "contrainte",
    "tension",
    "pression",
    "spannung",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub column: String,
    pub relation: Relation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// A factor on life for each unit of a number, or for each value of a text.
    Plain,
    /// A factor for each value, even of a number.
    Levels,
    /// Life is proportional to exp(E/kT). With no unit given, [`Degrees::guess`] finds one.
    Arrhenius(Option<Degrees>),
    /// Life is proportional to load⁻ⁿ.
    InversePower,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Degrees {
    Celsius,
    Kelvin,
    Fahrenheit,
}

fn words(header: &str) -> Vec<String> {
    header.split(|letter: char| !letter.is_alphabetic()).map(str::to_lowercase).collect()
}

impl Relation {
    pub const ALL: [Self; 4] = [Self::Plain, Self::Levels, Self::Arrhenius(None), Self::InversePower];

    /// In a model name.
    pub fn word(self) -> &'static str {
        match self {
            Self::Plain => "covariates",
            Self::Levels => "levels",
            Self::Arrhenius(_) => "arrhenius",
            Self::InversePower => "power",
        }
    }

    /// It changes nothing but Arrhenius.
    pub fn in_degrees(self, degrees: Option<Degrees>) -> Self {
        if let Self::Arrhenius(_) = self { Self::Arrhenius(degrees) } else { self }
    }

    /// The customary one for a column of numbers with this header and this least value.
    pub fn usual(header: &str, least: f64) -> Self {
        let words = words(header);
        let has = |known: &[&str]| words.iter().any(|word| known.contains(&word.as_str()));
        if has(&TEMPERATURE_WORDS) || header.contains("°C") || header.contains("°F") {
            Self::Arrhenius(None)
        } else if has(&LOAD_WORDS) && least > 0.0 {
            Self::InversePower
        } else {
            Self::Plain
        }
    }

    /// Whether more of it is known to shorten life.
    pub fn is_stress(self) -> bool {
        matches!(self, Self::Arrhenius(_) | Self::InversePower)
    }

    /// The x with which ln(life) is linear. Its coefficient is E in electronvolts, or n.
    pub fn covariate(self, column: &str, value: f64) -> Result<f64> {
        match self {
            Self::Plain | Self::Levels => Ok(value),
            Self::Arrhenius(degrees) => {
                let kelvin = degrees.unwrap_or(Degrees::Celsius).to_kelvin(value);
                require!(kelvin > 0.0, "{column} cannot be {value}, which is at or below absolute zero");
                Ok(KELVIN_PER_ELECTRONVOLT / kelvin)
            }
            Self::InversePower => {
                require!(value > 0.0, "the inverse power law needs {column} to be above 0, not {value}");
                Ok(-value.ln())
            }
        }
    }
}

impl Degrees {
    pub const ALL: [Self; 3] = [Self::Celsius, Self::Kelvin, Self::Fahrenheit];

    pub fn letter(self) -> &'static str {
        &self.title()[..1]
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Celsius => "Celsius",
            Self::Kelvin => "Kelvin",
            Self::Fahrenheit => "Fahrenheit",
        }
    }

    pub(super) fn parse(letter: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|degrees| degrees.letter().eq_ignore_ascii_case(letter));
        found.ok_or_else(|| refusal!("degrees are C, K or F, not \"{letter}\""))
    }

    /// As in "Temp (K)" or "degC".
    pub fn in_header(header: &str) -> Option<Self> {
        let words = words(header);
        Self::ALL.into_iter().find(|degrees| {
            let letter = degrees.letter().to_lowercase();
            let prefixed = ["", "deg", "degrees", "temp"].map(|prefix| format!("{prefix}{letter}"));
            words.iter().any(|word| prefixed.contains(word) || word.eq_ignore_ascii_case(degrees.title()))
        })
    }

    pub(super) fn guess(header: &str, least: f64, most: f64) -> Self {
        let looks_absolute = least >= USUAL_KELVIN.0 && most <= USUAL_KELVIN.1;
        Self::in_header(header).unwrap_or(if looks_absolute { Self::Kelvin } else { Self::Celsius })
    }

    fn to_kelvin(self, value: f64) -> f64 {
        match self {
            Self::Celsius => value + ZERO_CELSIUS,
            Self::Kelvin => value,
            Self::Fahrenheit => (value - 32.0) / 1.8 + ZERO_CELSIUS,
        }
    }
}
