//! How much a kind of maintenance helps: the profile over its efficiency, and tests of the two extremes.

use serde::Serialize;

use super::FitModel;
use crate::error::{Result, refusal};
use crate::inference::RatioTest;
use crate::model::effect::{AgeingModel, Effect};
use crate::model::events::{EventModel, Specification};
use crate::numeric::{grid, sorted, within};
use crate::records::Maintenance;
use crate::study::{Request, Study};

impl FitModel {
    /// The same request with another effect for one kind of maintenance, and an efficiency of its own.
    pub fn with_effect(&self, study: &Study, kind: Maintenance, effect: Effect) -> Result<Self> {
        let ageing = AgeingModel { shared: false, ..self.model.ageing.with_effect(kind, effect) };
        let model = EventModel { ageing, ..self.model.clone() };
        model.check()?;
        let mut specification = Specification::new(&model, study.events()?)?;
        if let Some(index) = specification.layout.efficiency(kind) {
            specification.parameters.remove(index);
        }
        Ok(Self { model, constraints: self.constraints.among(&specification.parameters), staged: false })
    }
}

/// Logé's grid search: the best log-likelihood for each efficiency from 0 to 1.
#[derive(Debug)]
pub struct EfficiencyProfile(pub FitModel, pub Maintenance);

impl Request for EfficiencyProfile {
    type Answer = Vec<(f64, f64)>;

    fn compute(&self, study: &Study) -> Result<Self::Answer> {
        let fitted = study.answer(&self.0)?;
        let index = fitted
            .specification
            .layout
            .efficiency(self.1)
            .ok_or_else(|| refusal!("this effect has no efficiency"))?;
        let (fit, points) = (&fitted.fit, if fitted.fit.observations > 2000 { 6 } else { 16 });
        // More points around the estimate, where a large log has all its shape.
        let error = fit.estimate(index).se.unwrap_or(0.0);
        let near = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|multiple| fit.values[index] + multiple * error);
        let mut efficiencies = sorted(
            grid(0.0, 1.0, points).chain([0.99]).chain(near).filter(|value| (0.0..=1.0).contains(value)),
        );
        efficiencies.dedup();
        let likelihood = fitted.specification.likelihood(study.events()?.units());
        let heights = within(fit.allowance / 3.0, || fit.profile(&likelihood, index, &efficiencies))
            .ok_or_else(|| refusal!("this profile is too slow to draw"))?;
        Ok(efficiencies.into_iter().zip(heights).collect())
    }
}

#[derive(Debug)]
pub struct TestEfficiency(pub FitModel, pub Maintenance);

#[derive(Serialize)]
pub struct EfficiencyTests {
    /// The model that holds both extremes: the one asked for, or else the same with ARA∞.
    pub within: String,
    /// Absent when the records are impossible at that extreme.
    pub does_nothing: Option<RatioTest>,
    pub renews: Option<RatioTest>,
}

impl Request for TestEfficiency {
    type Answer = EfficiencyTests;

    fn compute(&self, study: &Study) -> Result<EfficiencyTests> {
        let Self(request, kind) = self;
        let (effect, has_pm) =
            (request.model.ageing.effect(*kind), study.events()?.count(Maintenance::Pm) > 0);
        // A limited memory renews at full efficiency only if nothing older was ever kept.
        let holds_both = effect == Effect::BrownProschan || (matches!(effect, Effect::Ara(_)) && !has_pm);
        let free =
            request.with_effect(study, *kind, if holds_both { effect } else { Effect::AraInfinity })?;
        let fitted = study.answer(&free)?;
        let name = fitted
            .specification
            .layout
            .efficiency(*kind)
            .map_or("", |index| &fitted.fit.definitions()[index].name);
        let test = |value: f64| {
            let held = study
                .answer(&FitModel {
                    constraints: free.constraints.clone().holding(name, value),
                    ..free.clone()
                })
                .ok()?;
            Some(RatioTest::new(fitted.fit.log_likelihood, held.fit.log_likelihood, true))
        };
        Ok(EfficiencyTests { within: fitted.model.clone(), does_nothing: test(0.0), renews: test(1.0) })
    }
}
