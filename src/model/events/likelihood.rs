//! The likelihood of a fleet's failures: Σ ln(intensity before each CM) − ∫ intensity (Dijoux 2008, 5.58).

use std::borrow::Cow;
use std::ops::Range;

use super::{Design, EventModel};
use crate::error::{Result, refusal};
use crate::model::effect::{Ageing, AgeingLayout, Belief, Condition, Gap, parts_at_risk};
use crate::model::hazard::{Scales, Stretch};
use crate::model::{Block, Likelihood, Parameter, UnitEffect};
use crate::numeric::Real;
use crate::records::{EventLog, Maintenance, Unit};

/// Records with more events than this are subsampled to screen starting points.
const THIN_ABOVE: usize = 1500;

/// A model laid out for a fleet: its parameters, scaled to the records, and its covariates.
#[derive(Clone, Debug)]
pub struct Specification {
    pub model: EventModel,
    pub parameters: Vec<Parameter>,
    pub layout: AgeingLayout,
    pub design: Design,
}

impl Specification {
    pub fn new(model: &EventModel, log: &EventLog) -> Result<Self> {
        let scales = Scales::new(log.count(Maintenance::Cm), log.exposure(), log.span());
        Ok(Self::with_scales(model, &scales, Design::new(log, &model.covariates)?))
    }

    pub fn with_scales(model: &EventModel, scales: &Scales, design: Design) -> Self {
        let (mut parameters, mut layout) = model.ageing.lay_out(scales);
        UnitEffect::lay_out(&design, &mut layout.blocks, &mut parameters);
        Self { model: model.clone(), parameters, layout, design }
    }

    /// Where the hazard's parameters are.
    pub fn hazard(&self) -> Range<usize> {
        self.layout.blocks.range(Block::Hazard)
    }

    /// Where the covariates' coefficients are.
    pub fn coefficients(&self) -> Range<usize> {
        self.layout.blocks.range(Block::Coefficients)
    }

    /// Working values that give a few failures per unit by age 1,000.
    pub fn example_values(&self) -> Vec<f64> {
        self.layout.blocks.examples().into()
    }

    pub fn law<R: Real>(&self, values: &[R]) -> Result<FleetLaw<R>> {
        let (unit_effect, values) =
            UnitEffect::bind(&self.design, &self.layout.blocks, &self.parameters, values);
        let ageing = self.layout.bind(&values);
        let ageing = ageing.ok_or_else(|| {
            refusal!("these values do not make a valid {} hazard", self.model.ageing.family.about().name)
        })?;
        Ok(FleetLaw { ageing, unit_effect })
    }

    /// For the fleet that this was laid out for, or one like it unit for unit.
    pub fn likelihood<'a>(&'a self, units: &'a [Unit]) -> FleetLikelihood<'a> {
        FleetLikelihood {
            specification: Cow::Borrowed(self),
            units: units.into(),
            rows: (0..units.len()).collect(),
        }
    }
}

/// A model with values for its parameters.
pub struct FleetLaw<R: Real> {
    pub ageing: Ageing<R>,
    unit_effect: UnitEffect<R>,
}

impl<R: Real> FleetLaw<R> {
    /// For a unit with these covariates.
    pub fn unit(&self, row: impl Iterator<Item = f64>) -> UnitLaw<'_, R> {
        let log_multiplier = self.unit_effect.log_multiplier(row);
        UnitLaw { ageing: &self.ageing, multiplier: log_multiplier.map(|log| (log.exp(), log)) }
    }
}

pub struct UnitLaw<'a, R: Real> {
    pub ageing: &'a Ageing<R>,
    /// The covariates' factor on the intensity, and its logarithm.
    pub(super) multiplier: Option<(R, R)>,
}

impl<R: Real> UnitLaw<'_, R> {
    /// The intensity between two times since the last maintenance.
    #[inline]
    pub fn stretch(&self, condition: &Condition<R>, from: f64, to: f64) -> Stretch<R> {
        let mut stretch = self.ageing.stretch(condition, from, to);
        if let Some((factor, log_factor)) = &self.multiplier {
            stretch.cumulative *= *factor;
            stretch.log_rate += *log_factor;
        }
        stretch
    }

    /// Filters the unit's history, showing `visit` each gap, or each part of it at risk, with the belief that holds as it opens.
    /// The belief returned has taken in the last gap, but counts time from the last maintenance still.
    pub fn follow(&self, unit: &Unit, mut visit: impl FnMut(&Gap, &Belief<R>)) -> Belief<R> {
        let mut belief = Belief::new_unit();
        for (gap, whole) in parts_at_risk(unit) {
            visit(&gap, &belief);
            if gap.is_failure() || gap.to > gap.from {
                belief.observe(|condition| {
                    let Stretch { cumulative, log_rate } = self.stretch(condition, gap.from, gap.to);
                    if gap.is_failure() { log_rate - cumulative } else { -cumulative }
                });
            }
            if let Some(whole) = whole {
                belief.maintain(self.ageing, &whole);
            }
        }
        belief
    }
}

impl UnitLaw<'_, f64> {
    /// −ln of the chance of no failure between two times since the last maintenance.
    pub fn cumulative(&self, belief: &Belief<f64>, from: f64, to: f64) -> f64 {
        let terms = belief
            .conditions()
            .map(|(chance, condition)| chance.ln() - self.stretch(condition, from, to).cumulative);
        -terms.reduce(f64::ln_add_exp).unwrap_or(f64::NAN)
    }

    /// The virtual age and the intensity at `to`, averaged over what is believed given no failure since `from`.
    pub fn state(&self, belief: &Belief<f64>, from: f64, to: f64) -> (f64, f64) {
        let overall = self.cumulative(belief, from, to);
        belief.conditions().fold((0.0, 0.0), |(age, intensity), (chance, condition)| {
            let stretch = self.stretch(condition, from, to);
            let chance = chance * (overall - stretch.cumulative).exp();
            (age + chance * condition.age_after(to), intensity + chance * stretch.log_rate.exp())
        })
    }
}

pub struct FleetLikelihood<'a> {
    specification: Cow<'a, Specification>,
    units: Cow<'a, [Unit]>,
    /// Each unit's place in the design.
    rows: Vec<usize>,
}

impl FleetLikelihood<'_> {
    fn each_unit<'a, R: Real>(
        &'a self,
        law: &'a FleetLaw<R>,
    ) -> impl Iterator<Item = (UnitLaw<'a, R>, &'a Unit)> {
        self.rows.iter().map(|&row| law.unit(self.specification.design.row(row))).zip(self.units.iter())
    }
}

fn size(units: &[Unit]) -> usize {
    units.iter().map(|unit| unit.events().len() + 1).sum()
}

impl Likelihood for FleetLikelihood<'_> {
    fn parameters(&self) -> &[Parameter] {
        &self.specification.parameters
    }

    fn log_likelihood<R: Real>(&self, values: &[R]) -> R {
        let Ok(law) = self.specification.law(values) else { return f64::NEG_INFINITY.into() };
        let mut sum = R::from(0.0);
        for (law, unit) in self.each_unit(&law) {
            sum += law.follow(unit, |_, _| {}).log_likelihood();
            if !sum.value().is_finite() {
                break;
            }
        }
        sum
    }

    fn observations(&self) -> usize {
        self.units.iter().map(|unit| unit.times(Maintenance::Cm).count()).sum()
    }

    fn work(&self) -> usize {
        size(&self.units) * if self.specification.model.ageing.is_hidden() { 5 } else { 1 }
    }

    /// Evenly spread units, cut short if a few of them hold too many events. For a small log with unseen
    /// effects on a bathtub, the same log with each outcome replaced by its average.
    fn subsample(&self) -> Option<Self> {
        let (size, model) = (size(&self.units), self.specification.model.ageing);
        if size <= THIN_ABOVE {
            return (model.is_hidden() && model.family.about().is_bathtub && size > THIN_ABOVE / 10).then(
                || {
                    let mut specification = self.specification.clone().into_owned();
                    specification.model.ageing = model.averaged();
                    specification.layout.model = model.averaged();
                    Self {
                        specification: Cow::Owned(specification),
                        units: self.units.clone(),
                        rows: self.rows.clone(),
                    }
                },
            );
        }
        let (wanted, all) = ((size / 25).max(THIN_ABOVE / 3), self.units.len());
        let count = (all as f64 * wanted as f64 / size as f64).max(4.0).min(all as f64) as usize;
        let longest = wanted / count.min(4);
        let (mut units, mut rows) = (Vec::new(), Vec::new());
        for index in (0..count).map(|pick| ((pick as f64 + 0.5) * all as f64 / count as f64) as usize) {
            let unit = &self.units[index];
            units.push(unit.until(unit.events().get(longest).map_or(f64::INFINITY, |event| event.time)));
            rows.push(self.rows[index]);
        }
        let is_smaller = self::size(&units) < size / 2;
        is_smaller.then(|| Self { specification: self.specification.clone(), units: units.into(), rows })
    }

    /// Each maintenance near the end of a burn-in puts a kink in the likelihood.
    fn is_multimodal(&self) -> bool {
        let model = &self.specification.model.ageing;
        model.family.about().is_bathtub && !model.is_hidden()
    }

    /// A hazard that is free to spike can sit on a single failure, and the likelihood then has no top.
    fn objection(&self, values: &[f64]) -> Option<String> {
        let law =
            self.specification.law(values).ok().filter(|law| law.ageing.hazard.wear_start().is_some())?;
        let mut has_spike = false;
        for (law, unit) in self.each_unit(&law) {
            law.follow(unit, |gap, belief| {
                let rate = law.state(belief, gap.from, gap.to).1;
                has_spike |= gap.is_failure()
                    && rate * (gap.to - gap.from) > 300.0 * law.cumulative(belief, gap.from, gap.to);
            });
        }
        has_spike
            .then(|| "the likelihood is unbounded where wear shrinks to a spike on the last failure".into())
    }
}
