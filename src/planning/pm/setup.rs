//! The unit that a plan is made for: its model with its values, its covariates, and what a PM does to it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Planner;
use crate::error::{Result, refusal, require};
use crate::model::effect::{AgeingModel, Effect};
use crate::model::events::{Design, EventModel, Specification};
use crate::model::hazard::Scales;
use crate::numeric::mean;
use crate::records::{Maintenance, Unit};

pub struct Setup {
    pub specification: Specification,
    pub values: Vec<f64>,
    /// The values `reach` standard errors to each side, along each axis of the fit's uncertainty.
    pub sides: Vec<[Vec<f64>; 2]>,
    pub reach: f64,
    row: Vec<f64>,
    /// A further factor on the unit's rate.
    pub factor: f64,
    /// With several kinds of PM: the one planned, and the periods of the others.
    pub pm_kind: Option<u16>,
    pub other_pm: Vec<(Option<u16>, f64)>,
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
        Ok(Self {
            row: profile.row(&specification.design)?,
            specification,
            values,
            sides,
            reach: 1.0,
            factor: 1.0,
            pm_kind: None,
            other_pm: Vec::new(),
        })
    }

    /// A model with no fleet behind it.
    pub fn specification_of(model: AgeingModel) -> Specification {
        Specification::with_scales(&model.into(), &Scales::new(5, 1000.0, 1000.0), Design::default())
    }

    pub fn plan<T>(&self, values: &[f64], plan: impl FnOnce(&Planner) -> T) -> Result<T> {
        let law = self.specification.law(values)?;
        // Each failure brings its repeats, and they theirs.
        let factor = self.factor / law.repeats.map_or(1.0, |repeats| 1.0 - repeats.share);
        let unit = law.unit(self.row.iter().copied());
        Ok(plan(
            &Planner::new(if factor == 1.0 { unit } else { unit.scaled(factor) })
                .for_kind(self.pm_kind, &self.other_pm),
        ))
    }

    /// For a unit with the mean rate of those in service, by their covariates and their own factors. Where repairs
    /// change nothing, its cost is exactly the mean of theirs.
    pub fn for_fleet(self, units: &[Unit]) -> Result<Self> {
        let law = self.specification.law(&self.values)?;
        let in_service =
            units.iter().enumerate().filter(|(_, unit)| !unit.has_left() || units.iter().all(Unit::has_left));
        let factor = |(row, unit): (usize, &Unit)| {
            let member = self.specification.member(&law, row);
            member.multiplier()
                * member.unit_variance().map_or(1.0, |it| member.follow(unit, |_, _| {}).factor(Some(it)))
        };
        let factor = mean(&in_service.map(factor).collect::<Vec<_>>())
            / law.unit(self.row.iter().copied()).multiplier();
        Ok(Self { factor, ..self })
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
        let Specification { model, design, layout, parameters, .. } = &self.specification;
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
        Ok(Self { specification, values, sides, pm_kind: None, other_pm: Vec::new(), ..self })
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
