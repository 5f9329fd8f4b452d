//! The unit that a plan is made for: its model with its values, its covariates, and what a PM does to it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Planner;
use crate::error::{Result, refusal, require};
use crate::model::effect::{AgeingModel, Effect};
use crate::model::events::{Design, EventModel, Specification};
use crate::model::hazard::Scales;
use crate::records::Maintenance;

pub struct Setup {
    pub specification: Specification,
    pub values: Vec<f64>,
    /// The values a standard error to each side, along each axis of the fit's uncertainty.
    pub sides: Vec<[Vec<f64>; 2]>,
    row: Vec<f64>,
}

impl Setup {
    pub fn new(
        specification: Specification,
        values: Vec<f64>,
        mut sides: Vec<[Vec<f64>; 2]>,
        profile: &Profile,
    ) -> Result<Self> {
        specification.law(&values)?;
        sides.retain(|pair| pair.iter().all(|values| specification.law(values).is_ok()));
        Ok(Self { row: profile.row(&specification.design)?, specification, values, sides })
    }

    /// A model with no fleet behind it.
    pub fn specification_of(model: AgeingModel) -> Specification {
        Specification::with_scales(&model.into(), &Scales::new(5, 1000.0, 1000.0), Design::default())
    }

    pub fn plan<T>(&self, values: &[f64], plan: impl FnOnce(&Planner) -> T) -> Result<T> {
        Ok(plan(&Planner::new(self.specification.law(values)?.unit(self.row.iter().copied()))))
    }

    /// Such a PM still ends the interval that an ARA1 repair counts from. That can move the failure rate, but it
    /// is the model's bookkeeping and no ground for advice.
    pub fn pm_is_idle(&self) -> bool {
        let AgeingModel { pm, early, .. } = self.specification.model.ageing;
        pm == Effect::AsBadAsOld && early == Default::default()
    }

    /// With a PM that removes this share of the age, whatever the model says.
    pub fn assuming(self, share: f64) -> Result<Self> {
        require!((0.0..=1.0).contains(&share), "the share of age that a PM removes is between 0% and 100%");
        let Specification { model, design, layout, parameters } = &self.specification;
        let renews = share == 1.0 && !model.ageing.family.about().is_bathtub;
        let ageing = AgeingModel {
            pm: if renews { Effect::AsGoodAsNew } else { Effect::AraInfinity },
            shared: false,
            ..model.ageing
        };
        let specification = Specification::with_scales(
            &EventModel { ageing, ..model.clone() },
            &Scales::new(1, 1.0, 1.0),
            design.clone(),
        );
        let carried = |values: &Vec<f64>| -> Vec<f64> {
            let source = |index: usize| match index {
                _ if specification.layout.efficiency(Maintenance::Pm) == Some(index) => None,
                _ if specification.layout.efficiency(Maintenance::Cm) == Some(index) => {
                    layout.efficiency(Maintenance::Cm)
                }
                _ => parameters
                    .iter()
                    .position(|parameter| parameter.name == specification.parameters[index].name),
            };
            (0..specification.parameters.len())
                .map(|index| source(index).map_or(share, |source| values[source]))
                .collect()
        };
        let (values, sides) =
            (carried(&self.values), self.sides.iter().map(|pair| pair.each_ref().map(carried)).collect());
        Ok(Self { specification, values, sides, row: self.row })
    }
}

/// Covariates that are not given take their first level, or their mean over the fleet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Profile {
    pub levels: BTreeMap<String, String>,
    pub numbers: BTreeMap<String, f64>,
}

impl Profile {
    /// Without what this model has no covariate or level for.
    pub fn within(&self, design: &Design) -> Self {
        let mut kept = self.clone();
        kept.numbers.retain(|name, _| {
            design
                .covariates
                .iter()
                .any(|covariate| covariate.attribute == *name && covariate.levels.is_none())
        });
        kept.levels.retain(|name, level| design.levels(name).contains(&level.as_str()));
        kept
    }

    fn row(&self, design: &Design) -> Result<Vec<f64>> {
        let kept = self.within(design);
        let mut names = self.levels.keys().chain(self.numbers.keys());
        if let Some(name) =
            names.find(|&name| !kept.levels.contains_key(name) && !kept.numbers.contains_key(name))
        {
            return Err(refusal!("the model has no covariate {name} that can take that value"));
        }
        let values = design.covariates.iter().map(|covariate| match &covariate.levels {
            Some((level, _)) => f64::from(self.levels.get(&covariate.attribute) == Some(level)),
            None => self.numbers.get(&covariate.attribute).copied().unwrap_or(covariate.mean),
        });
        Ok(values.collect())
    }
}
