//! The values of flags.

use serde::de::DeserializeOwned;

fn number(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| !value.is_nan())
        .ok_or_else(|| format!("{text} is not a number"))
}

pub fn not_negative(text: &str) -> Result<f64, String> {
    Some(number(text)?)
        .filter(|value| (0.0..f64::INFINITY).contains(value))
        .ok_or_else(|| "it must be 0 or more".into())
}

pub fn positive(text: &str) -> Result<f64, String> {
    Some(number(text)?)
        .filter(|value| *value > 0.0 && value.is_finite())
        .ok_or_else(|| "it must be above 0".into())
}

pub fn share(text: &str) -> Result<f64, String> {
    Some(number(text)?)
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or_else(|| "it must be between 0 and 1".into())
}

pub fn pair(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(name, value)| (name.into(), value.into()))
        .ok_or_else(|| "write it as NAME=VALUE".into())
}

/// Split at the last `=`, since a name such as `coef:maker=Borel` has one of its own.
pub fn held(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.rsplit_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.into(), number(value)?))
}

pub fn bounded(text: &str) -> Result<(String, f64, f64), String> {
    let parts = text.rsplit_once('=').and_then(|(name, range)| Some((name, range.split_once(':')?)));
    let (name, (low, high)) = parts.ok_or("write it as NAME=LOW:HIGH")?;
    Ok((name.into(), number(low)?, number(high)?))
}

/// One of the names that saved studies use for the same choice, in any letter case.
pub fn keyword<T: DeserializeOwned>(word: &str) -> Result<T, String> {
    serde_json::from_value(word.trim().to_lowercase().into())
        .map_err(|error| error.to_string().replace("variant", "word"))
}
