//! A baseline hazard joined to the effects of CM and PM.

use std::fmt;

use super::{Condition, EarlyEffect, Effect, Gap};
use crate::error::{Result, refusal, require};
use crate::model::Parameter;
use crate::model::hazard::{Family, Hazard, Scales, Stretch, invert};
use crate::numeric::Real;
use crate::records::Maintenance;

/// The part of a model name that says how a unit ages and what maintenance does about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AgeingModel {
    pub family: Family,
    pub cm: Effect,
    pub pm: Effect,
    /// CM and PM have one efficiency.
    pub shared: bool,
    pub early: EarlyEffect,
    /// CM and PM each have their own efficiency in the early period.
    pub early_separate: bool,
}

impl AgeingModel {
    pub fn new(family: Family, cm: Effect, pm: Effect) -> Self {
        Self { family, cm, pm, shared: false, early: EarlyEffect::default(), early_separate: false }
    }

    pub fn of_family(name: &str) -> Result<Self> {
        let names: Vec<&str> = Family::ALL.iter().map(|family| family.about().name).collect();
        let unknown =
            || refusal!("there is no model family \"{name}\"; the hazards are {}", names.join(", "));
        Ok(Self::new(Family::from_name(name).ok_or_else(unknown)?, Effect::default(), Effect::default()))
    }

    /// Takes in one word of a model name; false if the word is not about ageing.
    pub fn read_word(&mut self, key: &str, value: &str) -> Result<bool> {
        let effect = |kind| {
            let names: Vec<String> = Effect::usual(kind, false).iter().map(Effect::to_string).collect();
            let effect = Effect::from_name(&value.to_lowercase()).filter(|effect| effect.suits(kind));
            effect.ok_or_else(|| refusal!("{key}={value} is not an effect; it can be {}", names.join(", ")))
        };
        match (key, value) {
            ("cm", _) => self.cm = effect(Maintenance::Cm)?,
            ("pm", _) => self.pm = effect(Maintenance::Pm)?,
            ("shared", "") => self.shared = true,
            ("early-separate", "") => self.early_separate = true,
            ("early", _) => {
                let early = EarlyEffect::ALL.into_iter().find(|early| early.name() == value);
                self.early = early
                    .ok_or_else(|| refusal!("early={value} is not an effect; it can be abao, aia, btbp"))?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn check(&self) -> Result<()> {
        let about = self.family.about();
        for effect in [self.cm, self.pm] {
            require!(
                !about.is_bathtub || effect.suits_bathtub(),
                "{effect} cannot act on the bathtub hazard {}",
                about.name
            );
        }
        let has_early = self.early != EarlyEffect::AsBadAsOld;
        require!(
            about.is_bathtub || !has_early,
            "early= needs a bathtub hazard, and {} is not one",
            about.name
        );
        require!(has_early || !self.early_separate, "early-separate needs early=aia or early=btbp");
        require!(
            !self.shared || self.can_share(),
            "shared needs CM and PM effects with the same kind of efficiency"
        );
        Ok(())
    }

    pub fn can_share(&self) -> bool {
        let [cm, pm] = [self.cm, self.pm].map(|effect| effect.parameter("", "").map(|p| (p.name, p.scale)));
        cm.is_some() && cm == pm
    }

    pub fn effect(&self, kind: Maintenance) -> Effect {
        if kind == Maintenance::Cm { self.cm } else { self.pm }
    }

    pub fn with_effect(self, kind: Maintenance, effect: Effect) -> Self {
        if kind == Maintenance::Cm { Self { cm: effect, ..self } } else { Self { pm: effect, ..self } }
    }

    /// Whether some effect lowers the intensity itself, which can take it below 0.
    pub fn relieves(&self) -> bool {
        [self.cm, self.pm].iter().any(|effect| matches!(effect, Effect::Ari1 | Effect::AriInfinity))
    }

    /// Whether some outcomes of maintenance are unseen.
    pub fn is_hidden(&self) -> bool {
        [self.cm, self.pm].contains(&Effect::BrownProschan) || self.early == EarlyEffect::BrownProschan
    }

    /// The parameters, the hazard's first, and where each piece finds its own. More may be appended.
    pub fn lay_out(&self, scales: &Scales) -> (Vec<Parameter>, AgeingLayout) {
        let mut parameters = (self.family.about().parameters)(scales);
        let hazard = parameters.len();
        let mut add = |parameter: Option<Parameter>| {
            parameters.push(parameter?);
            Some(parameters.len() - 1)
        };
        let efficiency = if self.shared {
            let suffix = if self.cm == Effect::BrownProschan { "_shared" } else { "" };
            [add(self.cm.parameter(suffix, "a maintenance")); 2]
        } else {
            [add(self.cm.parameter("_cm", "a repair")), add(self.pm.parameter("_pm", "a PM"))]
        };
        let early = if self.early_separate {
            [add(self.early.parameter("_cm", "a repair")), add(self.early.parameter("_pm", "a PM"))]
        } else {
            [add(self.early.parameter("", "a maintenance")); 2]
        };
        (parameters, AgeingLayout { model: *self, hazard, efficiency, early })
    }
}

impl fmt::Display for AgeingModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let words = [
            Some(self.family.about().name.to_owned()),
            (self.early != EarlyEffect::default()).then(|| format!("early={}", self.early.name())),
            self.early_separate.then(|| "early-separate".into()),
            (self.cm != Effect::default()).then(|| format!("cm={}", self.cm)),
            (self.pm != Effect::default()).then(|| format!("pm={}", self.pm)),
            self.shared.then(|| "shared".into()),
        ];
        out.write_str(&words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct AgeingLayout {
    pub model: AgeingModel,
    /// The number of the hazard's parameters.
    pub hazard: usize,
    /// The index of the efficiency of CM and of PM, in the wear period and in the early one.
    efficiency: [Option<usize>; 2],
    early: [Option<usize>; 2],
}

impl AgeingLayout {
    pub fn efficiency(&self, kind: Maintenance) -> Option<usize> {
        self.efficiency[kind as usize]
    }

    pub fn early_efficiency(&self, kind: Maintenance) -> Option<usize> {
        self.early[kind as usize]
    }

    /// Working values for the hazard and the effects that give a few failures per unit by age 1,000.
    pub fn example_values(&self, parameters: &[Parameter]) -> Vec<f64> {
        let example = self.model.family.about().example.iter().zip(parameters);
        let mut values: Vec<f64> = example.map(|(&value, parameter)| parameter.working(value)).collect();
        let last = self.efficiency.iter().chain(&self.early).flatten().max();
        values.resize(last.map_or(self.hazard, |last| last + 1), 0.5);
        for (kind, usual) in [(Maintenance::Cm, 0.4), (Maintenance::Pm, 0.7)] {
            if let Some(index) = self.efficiency(kind) {
                values[index] = match self.model.effect(kind) {
                    Effect::QuasiRenewal => 0.93,
                    Effect::Gra1 => 0.1,
                    _ => usual,
                };
            }
        }
        values
    }

    /// `None` if the working values do not go together.
    pub fn bind<R: Real>(&self, values: &[R]) -> Option<Ageing<R>> {
        let hazard = self.model.family.bind(&values[..self.hazard])?;
        let pick = |index: Option<usize>| index.map_or(R::from(0.0), |index| values[index]);
        let memory = |effect| if let Effect::Ara(memory) = effect { usize::from(memory) - 1 } else { 0 };
        Some(Ageing {
            model: self.model,
            early_end: hazard.early_end(),
            hazard,
            efficiency: self.efficiency.map(pick),
            early: self.early.map(pick),
            memory: memory(self.model.cm).max(memory(self.model.pm)),
        })
    }
}

/// An [`AgeingModel`] with values for its parameters.
pub struct Ageing<R: Real> {
    pub model: AgeingModel,
    pub hazard: Box<dyn Hazard<R>>,
    early_end: Option<R>,
    efficiency: [R; 2],
    early: [R; 2],
    /// How many closed intervals some effect reaches back to.
    memory: usize,
}

impl<R: Real> Ageing<R> {
    /// 0 for an effect that has none.
    pub fn efficiency(&self, kind: Maintenance) -> R {
        self.efficiency[kind as usize]
    }

    /// Where a Brown-Proschan success leaves the unit: new, or for a bathtub just past its burn-in.
    pub fn renewed(&self) -> Condition<R> {
        Condition::at(self.early_end.unwrap_or(R::from(0.0)))
    }

    /// The intensity between two times since the last maintenance. Its integral is infinite, which makes
    /// the records impossible, where a reduction of intensity would take it below 0.
    pub fn stretch(&self, condition: &Condition<R>, from: f64, to: f64) -> Stretch<R> {
        let first = condition.age_after(from);
        let Stretch { mut cumulative, mut log_rate } = self.hazard.stretch(first, condition.age_after(to));
        if let Some(pace) = condition.pace {
            cumulative = cumulative / pace;
        }
        if let Some(gain) = condition.gain {
            (cumulative, log_rate) = (cumulative * gain, log_rate + gain.ln());
        }
        if let Some(relief) = condition.relief {
            let rate = log_rate.exp();
            let lowest = rate.value().min(self.unrelieved_rate(condition, first).value());
            if lowest < relief.value() * (1.0 - 1e-12) {
                return Stretch { cumulative: f64::INFINITY.into(), log_rate: f64::NEG_INFINITY.into() };
            }
            (cumulative, log_rate) = (cumulative - relief * (to - from), (rate - relief).ln());
        }
        Stretch { cumulative, log_rate }
    }

    fn unrelieved_rate(&self, condition: &Condition<R>, age: R) -> R {
        let rate = self.hazard.log_rate(age).exp();
        condition.gain.map_or(rate, |gain| gain * rate)
    }

    /// Carries the condition through a gap and the maintenance that closes it. For a Brown-Proschan
    /// effect, that is the outcome in which nothing is renewed, and the chance of the other is returned.
    pub fn maintain(&self, condition: &mut Condition<R>, gap: &Gap) -> Option<R> {
        let kind = gap.closed_by?;
        let (effect, efficiency) = (self.model.effect(kind), self.efficiency[kind as usize]);
        let age = condition.age_after(gap.to);
        if effect == Effect::AsGoodAsNew {
            *condition = Condition::at(R::from(0.0));
            return None;
        }
        if let Some(end) = self.early_end.filter(|end| age.value() < end.value()) {
            let early = self.early[kind as usize];
            condition.age =
                if self.model.early == EarlyEffect::Aia { age + early * (end - age) } else { age };
            return (self.model.early == EarlyEffect::BrownProschan).then_some(early);
        }
        // On a bathtub, only the age above the end of the burn-in can be removed.
        let base = self.early_end.filter(|end| end.value() > condition.age.value()).unwrap_or(condition.age);
        self.act(condition, effect, efficiency, (base, age), gap);
        (effect == Effect::BrownProschan).then_some(efficiency)
    }

    /// `base` is the virtual age at the start of the interval being closed, and `age` that at its end.
    fn act(
        &self,
        condition: &mut Condition<R>,
        effect: Effect,
        efficiency: R,
        (base, age): (R, R),
        gap: &Gap,
    ) {
        let (zero, left) = (R::from(0.0), efficiency.complement());
        let reach = match effect {
            Effect::Ara(memory) => usize::from(memory),
            Effect::AraInfinity | Effect::Ara1Period => usize::MAX,
            _ => 0,
        };
        let mut older = base;
        for kept in condition.kept.iter_mut().rev().take(reach.saturating_sub(1)) {
            older -= *kept * efficiency;
            *kept *= left;
        }
        if self.memory > 0 {
            condition.kept.push(if reach > 0 { (age - base) * left } else { age - base });
            condition.kept.drain(..condition.kept.len().saturating_sub(self.memory));
        }
        let towards = |floor: Option<R>| floor.map_or(age * left, |floor| floor + (age - floor) * left);
        condition.age = match effect {
            Effect::Ara(_) => (if older.value() > 0.0 { older } else { zero }) + (age - base) * left,
            Effect::AraInfinity => towards(self.early_end),
            Effect::Ara1Period => towards(condition.age_after_last_pm),
            _ => age,
        };
        match effect {
            Effect::Ara1Period => condition.age_after_last_pm = Some(condition.age),
            Effect::QuasiRenewal => {
                let speed = Some(condition.gain.unwrap_or(R::from(1.0)) / efficiency);
                *condition = Condition { pace: speed, gain: speed, ..Condition::at(zero) };
            }
            Effect::Gra1 if gap.origin + gap.to > 0.0 => {
                let time = gap.origin + gap.to;
                let pace = (efficiency * -time.ln()).exp();
                *condition = Condition { pace: Some(pace), ..Condition::at(pace * time) };
            }
            _ => self.relieve(condition, effect, efficiency, age),
        }
    }

    fn relieve(&self, condition: &mut Condition<R>, effect: Effect, efficiency: R, age: R) {
        if !self.model.relieves() {
            return;
        }
        let (rate, zero) = (self.unrelieved_rate(condition, age), R::from(0.0));
        let (relief, before) =
            (condition.relief.unwrap_or(zero), condition.rate_at_last_maintenance.replace(rate));
        match effect {
            Effect::Ari1 => condition.relief = Some(relief + efficiency * (rate - before.unwrap_or(zero))),
            Effect::AriInfinity => condition.relief = Some(relief + efficiency * (rate - relief)),
            _ => {}
        }
    }
}

impl Ageing<f64> {
    /// The time since the last maintenance at which the intensity, integrated from `from`, reaches `amount`.
    pub fn time_of(&self, condition: &Condition<f64>, from: f64, amount: f64) -> f64 {
        let (pace, gain) = (condition.pace.unwrap_or(1.0), condition.gain.unwrap_or(1.0));
        let unrelieved = self.hazard.time_to(condition.age_after(from), amount * pace / gain) / pace;
        from + match condition.relief {
            None => unrelieved,
            Some(_) => {
                invert(|time| self.stretch(condition, from, from + time).cumulative, amount, unrelieved)
            }
        }
    }
}
