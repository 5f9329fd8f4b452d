//! What a model allows for besides ageing. Each of these, left out, can pass for wear or for an effect of maintenance.

use std::fmt;

use crate::error::{Result, refusal, require};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extras {
    /// Each unit's rate has a gamma factor of its own.
    pub unlike_units: bool,
    /// Each failure brings on others, fewer and fewer as time passes (Hawkes).
    pub repeats: bool,
    pub season: bool,
    pub shift: Option<Shift>,
    /// An event is known only to lie within its day, or whatever step the times are rounded to.
    pub rounded_times: bool,
    /// Before its records began, a unit was maintained as the fleet is in them.
    pub usual_earlier: bool,
}

/// A lasting change along the calendar, common to all units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum Shift {
    Step,
    Drift,
}

impl Extras {
    pub fn has_calendar(self) -> bool {
        self.season || self.shift.is_some()
    }

    /// Whether a unit's past failures bear on its rate otherwise than through its repairs.
    pub fn learns_from_failures(self) -> bool {
        self.unlike_units || self.repeats
    }

    /// Takes in one word of a model name; false if the word is about none of these.
    pub(super) fn read_word(&mut self, key: &str, value: &str) -> Result<bool> {
        let (flag, on, off) = match key {
            "units" => (&mut self.unlike_units, "unlike", "alike"),
            "repeats" => (&mut self.repeats, "fading", "none"),
            "times" => (&mut self.rounded_times, "rounded", "exact"),
            "earlier" => (&mut self.usual_earlier, "usual", "none"),
            "calendar" => {
                return value.split(',').try_for_each(|part| self.read_calendar(part)).map(|()| true);
            }
            _ => return Ok(false),
        };
        require!(value == on || value == off, "{key}= is {on} or {off}, not \"{value}\"");
        *flag = value == on;
        Ok(true)
    }

    fn read_calendar(&mut self, part: &str) -> Result<()> {
        match (part, self.shift) {
            ("season", _) => self.season = true,
            ("step", None) => self.shift = Some(Shift::Step),
            ("drift", None) => self.shift = Some(Shift::Drift),
            _ => {
                return Err(refusal!(
                    "calendar= takes season, one of step and drift, or both, as in season,step"
                ));
            }
        }
        Ok(())
    }
}

/// Each word comes after a space.
impl fmt::Display for Extras {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let shift = self.shift.map(|shift| if shift == Shift::Step { "step" } else { "drift" });
        let calendar: Vec<&str> = self.season.then_some("season").into_iter().chain(shift).collect();
        let words = [
            (self.unlike_units, "units=unlike"),
            (self.repeats, "repeats=fading"),
            (self.has_calendar(), &format!("calendar={}", calendar.join(","))),
            (self.rounded_times, "times=rounded"),
            (self.usual_earlier, "earlier=usual"),
        ];
        words.into_iter().filter(|(is_on, _)| *is_on).try_for_each(|(_, word)| write!(out, " {word}"))
    }
}
