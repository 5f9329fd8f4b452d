//! Whether the parts wear out, as far as a fit can tell.

use crate::inference::Estimate;
use crate::model::lifetime::{Law, LifeModel, Structure, Traits};
use crate::study::{Ageing, Fitted};

/// The shares of the failures, among those that come by the oldest age watched, at which hazards are compared.
const EARLY_MIDDLE_LATE: [f64; 3] = [0.05, 0.4, 0.9];

impl Fitted<LifeModel> {
    /// Groups of different shapes must all agree.
    pub fn ageing(&self) -> Ageing {
        let LifeModel { law, structure } = &self.request.model;
        match structure {
            _ if *law == Law::Defective => self.ageing_of_defective(),
            Structure::Groups(_) => {
                let mut groups =
                    (0..self.specification.class_count()).map(|group| self.ageing_of_component(group));
                let first = groups.next().unwrap_or(Ageing::NoneShown);
                if groups.all(|other| other == first) { first } else { Ageing::NoneShown }
            }
            Structure::Pooled | Structure::Covariates(_) if law.slope().is_some() => {
                Ageing::of_slope(&self.fit, law.slope())
            }
            _ => self.ageing_of_class(0),
        }
    }

    /// Of one group or one mode, by its position.
    pub fn ageing_of_component(&self, component: usize) -> Ageing {
        let shape = self.specification.components[component].shape.map(|shape| self.fit.estimate(shape));
        match (self.request.model.law.slope(), shape) {
            (Some(slope), Some(&Estimate { lower, upper, .. })) => {
                Ageing::of_limits(lower, upper, slope.flat_at)
            }
            _ if self.specification.modes.is_empty() => self.ageing_of_class(component as u32),
            _ => Ageing::NoneShown,
        }
    }

    fn ageing_of_defective(&self) -> Ageing {
        let share = self.fit.parameters.get("share").map(|share| share.upper.unwrap_or(share.estimate));
        if share.is_some_and(|most| most < 1.0) { Ageing::Improves } else { self.ageing_of_class(0) }
    }

    /// By the ratios of the hazards at an early, a middle and a late age.
    fn ageing_of_class(&self, class: u32) -> Ageing {
        let (specification, traits): (_, Traits) = (&self.specification, self.specification.traits(class));
        let Ok(law) = specification.distribution(&self.fit.values, traits) else { return Ageing::NoneShown };
        let seen = law.share_failed(specification.rows.iter().map(|row| row.age()).fold(0.0, f64::max));
        let ages = EARLY_MIDDLE_LATE.map(|share| law.quantile(share * seen));
        let rises = self.fit.positive_intervals(|values| {
            let moved = specification.distribution(values, traits);
            let [early, middle, late] = ages.map(|age| moved.as_ref().unwrap_or(&law).hazard(age));
            vec![middle / early, late / middle, late / early]
        });
        let [first, second, overall] =
            [0, 1, 2].map(|at| Ageing::of_limits(Some(rises[at].lower), Some(rises[at].upper), 1.0));
        match (first, second) {
            (Ageing::Improves, Ageing::Wears) => Ageing::Bathtub,
            (_, Ageing::Wears) => Ageing::Wears,
            _ => overall,
        }
    }
}
