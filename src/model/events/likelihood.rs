//! The likelihood of a fleet's failures: Σ ln(intensity before each CM) − ∫ intensity (Dijoux 2008, 5.58).

use std::borrow::Cow;
use std::ops::Range;

use super::{Calendar, Design, Earlier, EventModel, FleetLaw, UnitLaw};
use crate::error::{Result, refusal, require};
use crate::model::effect::AgeingLayout;
use crate::model::hazard::{Family, Scales};
use crate::model::{Block, Declared, Likelihood, Parameter, UnitEffect};
use crate::numeric::Real;
use crate::numeric::round;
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
    /// Each of these three is there if the model has a use for it.
    pub calendar: Option<Calendar>,
    /// The step to which times are rounded.
    pub grain: Option<f64>,
    pub(super) earlier: Option<Earlier>,
}

impl Specification {
    pub fn new(model: &EventModel, log: &EventLog) -> Result<Self> {
        let (scales, extras) =
            (Scales::new(log.count(Maintenance::Cm), log.exposure(), log.span()), model.extras);
        let calendar = extras.has_calendar().then(|| Calendar::of(log)).transpose()?;
        require!(
            !extras.season || calendar.as_ref().is_some_and(Calendar::can_show_season),
            "a season needs two years of records"
        );
        let grain = || {
            log.grain().ok_or_else(|| refusal!("times=rounded needs times that are rounded, as to the day"))
        };
        let (grain, design) =
            (extras.rounded_times.then(grain).transpose()?, Design::new(log, &model.covariates)?);
        Ok(Self {
            calendar,
            earlier: extras.usual_earlier.then(|| Earlier::of(log)),
            ..Self::lay_out(model, &scales, design, &log.pm_kind_names(), grain)
        })
    }

    /// With no log. Times are then days, if the model has a calendar or rounds them.
    pub fn with_scales(model: &EventModel, scales: &Scales, design: Design) -> Self {
        Self::lay_out(model, scales, design, &[], model.extras.rounded_times.then_some(1.0))
    }

    fn lay_out(
        model: &EventModel,
        scales: &Scales,
        design: Design,
        pm_kinds: &[String],
        grain: Option<f64>,
    ) -> Self {
        let ((mut parameters, mut layout), extras) =
            (model.ageing.lay_out_for_kinds(scales, pm_kinds), model.extras);
        UnitEffect::lay_out(&design, &mut layout.blocks, &mut parameters);
        let variance = Declared::linear(
            "unit_variance",
            "variance of the units' own factors on the failure rate",
            0.3,
            0.5,
        )
        .limits(0.0, 50.0);
        layout.blocks.push(&mut parameters, Block::UnlikeUnits, extras.unlike_units.then_some(variance));
        let delay =
            Parameter::positive("repeat_time", "mean delay of a repeat failure", scales.gap, &[0.02, 0.25]);
        // Rounded times cannot tell a delay of a tenth of their step from a shorter one.
        let soonest = round(grain.map_or(1e-6 * scales.gap, |grain| 0.1 * grain.min(scales.gap)), 1);
        let repeats = [
            Declared::share("repeat_share", "repeat failures that follow each failure", &[0.15], 0.2)
                .limits(0.0, 0.95),
            // A slower fading would be no repeat, but a second way to say that units differ or age.
            Declared { parameter: delay.bounds(soonest, scales.gap), example: 5.0 },
        ];
        layout.blocks.push(&mut parameters, Block::Repeats, repeats.into_iter().filter(|_| extras.repeats));
        layout.blocks.push(&mut parameters, Block::Calendar, Calendar::parameters(extras));
        let calendar = extras.has_calendar().then(|| Calendar::of_days(scales.span));
        Self { model: model.clone(), parameters, layout, design, calendar, grain, earlier: None }
    }

    /// For other units, with covariates of the same names.
    pub fn with_design(&self, design: Design) -> Self {
        Self { design, ..self.clone() }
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

    /// For the fleet that this was laid out for, or one like it unit for unit.
    pub fn likelihood<'a>(&'a self, units: &'a [Unit]) -> FleetLikelihood<'a> {
        FleetLikelihood {
            specification: Cow::Borrowed(self),
            units: units.into(),
            rows: (0..units.len()).collect(),
        }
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
        self.rows.iter().map(|&row| self.specification.member(law, row)).zip(self.units.iter())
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
            sum += law.log_likelihood(unit);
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
        // A constant rate has few starts to screen, and part of the records says little of units or of the calendar.
        if model.family == Family::Exponential && self.specification.model.extras != Default::default() {
            return None;
        }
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
            law.follow(unit, |gap, past| {
                let rate = law.state(past, gap.from, gap.to).1;
                has_spike |= gap.is_failure()
                    && rate * (gap.to - gap.from) > 300.0 * law.cumulative(past, gap.from, gap.to);
            });
        }
        has_spike
            .then(|| "the likelihood is unbounded where wear shrinks to a spike on the last failure".into())
    }
}
