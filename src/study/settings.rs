//! Everything a user has chosen.
//!
//! These field names are stored in saved studies and links: add to them, but never rename one or change its default.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Edit, SettingsTree, events, indicators, inspections, lab, lifetimes, risks};
use crate::error::{Result, refusal};
use crate::import;
use crate::planning::pm::Costs;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// Of every Monte Carlo figure.
    pub seed: u64,
    pub import: import::Options,
    /// The first row that the Data step shows, counted from 0.
    pub preview_from: usize,
    /// The same for each joined table, by its name.
    pub joined_from: BTreeMap<String, usize>,
    /// The proposals for reading the files have not been confirmed yet.
    pub in_review: bool,
    pub indicators: indicators::Choices,
    pub events: events::Choices,
    pub risks: risks::Choices,
    pub inspections: inspections::Choices,
    pub lifetimes: lifetimes::Choices,
    pub lab: lab::Choices,
}

impl Settings {
    pub fn from_json(json: &str) -> Result<Self> {
        serde_json::from_str(json).map_err(|error| {
            let cause = error.to_string();
            let cause = cause
                .split(", expected one of")
                .next()
                .unwrap_or_default()
                .split(" at line ")
                .next()
                .unwrap_or_default()
                .to_owned();
            refusal!("a setting is not valid, or is from a newer Wearline ({cause})")
        })
    }

    /// Only what differs from the defaults.
    pub fn to_json(&self) -> String {
        let [mut own, usual] =
            [self, &Self::default()].map(|settings| serde_json::to_value(settings).unwrap_or_default());
        drop_usual(&mut own, &usual);
        own.to_string()
    }

    /// With a horizon and costs for whichever kind of records there is.
    pub fn with(&self, horizon: Option<f64>, costs: Option<Costs>) -> Self {
        let Self { mut events, mut inspections, mut lifetimes, .. } = self.clone();
        events.forecast.horizon = horizon.or(events.forecast.horizon);
        inspections.horizon = horizon.or(inspections.horizon);
        lifetimes.horizon = horizon.or(lifetimes.horizon);
        if let Some(Costs { cm, pm }) = costs {
            (events.plan.cost_cm, events.plan.cost_pm) = (Some(cm), Some(pm));
            (inspections.plan.cost_failure, inspections.plan.cost_replacement) = (Some(cm), Some(pm));
            (lifetimes.plan.cost_failure, lifetimes.plan.cost_replacement) = (Some(cm), Some(pm));
        }
        Self { events, inspections, lifetimes, ..self.clone() }
    }

    /// What the page and the worker do between them.
    pub fn edited(&self, edits: &[Edit]) -> Result<Self> {
        Self::from_json(&SettingsTree::from_json(&self.to_json())?.edited(edits)?.to_json())
    }
}

/// Every struct of settings takes its missing fields from its default, and every map is empty by default.
fn drop_usual(own: &mut Value, usual: &Value) {
    if let (Value::Object(own), Value::Object(usual)) = (own, usual) {
        own.retain(|key, value| usual.get(key) != Some(value));
        own.iter_mut().for_each(|(key, value)| drop_usual(value, usual.get(key).unwrap_or(&Value::Null)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_sets_a_value_and_a_reset_restores_the_default() {
        let seeded = Settings::default().edited(&[Edit::set(["seed"], 7.0)]).unwrap();
        assert_eq!(seeded.seed, 7);
        assert_eq!(seeded.edited(&[Edit::reset(["seed"])]).unwrap(), Settings::default());
    }

    #[test]
    fn an_unknown_path_or_an_unfit_value_is_refused() {
        let refusal = |edit: Edit| Settings::default().edited(&[edit]).unwrap_err().0;
        assert!(refusal(Edit::set(["sead"], 7)).contains("unknown field `sead`"));
        assert!(refusal(Edit::set(["seed"], -1.5)).contains("-1.5"));
    }
}
