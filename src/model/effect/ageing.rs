//! A baseline hazard joined to the effects of CM and PM.

use super::condition::Marks;
use super::{AgeingModel, Condition, EarlyEffect, Effect, Gap};
use crate::model::Parameter;
use crate::model::hazard::{Hazard, Stretch, invert};
use crate::numeric::Real;
use crate::records::Maintenance;

/// Where each piece of an [`AgeingModel`] finds its parameters.
#[derive(Clone, Copy, Debug)]
pub struct AgeingLayout {
    pub model: AgeingModel,
    /// The number of the hazard's parameters.
    pub hazard: usize,
    /// The index of the efficiency of CM and of PM, in the wear period and in the early one.
    pub(super) efficiency: [Option<usize>; 2],
    pub(super) early: [Option<usize>; 2],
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
        let memory = memory(self.model.cm).max(memory(self.model.pm));
        Some(Ageing {
            is_plain: memory == 0 && self.model.acts_on_age() && !self.model.family.about().is_bathtub,
            left: self.efficiency.map(|index| pick(index).complement()),
            model: self.model,
            early_end: hazard.early_end(),
            hazard,
            efficiency: self.efficiency.map(pick),
            early: self.early.map(pick),
            memory,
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
    /// 1 − efficiency.
    left: [R; 2],
    /// The virtual age is all there is to a condition, and any of it can be removed.
    is_plain: bool,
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
    #[inline(always)]
    pub fn stretch(&self, condition: &Condition<R>, from: f64, to: f64) -> Stretch<R> {
        match &condition.marks {
            None => self.hazard.stretch(condition.age + from, condition.age + to),
            Some(marks) => self.marked_stretch(condition, marks, from, to),
        }
    }

    fn marked_stretch(&self, condition: &Condition<R>, marks: &Marks<R>, from: f64, to: f64) -> Stretch<R> {
        let first = condition.age_after(from);
        let Stretch { mut cumulative, mut log_rate } = self.hazard.stretch(first, condition.age_after(to));
        if let Some(pace) = marks.pace {
            cumulative = cumulative / pace;
        }
        if let Some(gain) = marks.gain {
            (cumulative, log_rate) = (cumulative * gain, log_rate + gain.ln());
        }
        if let Some(relief) = marks.relief {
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
        condition.mark(|marks| marks.gain).map_or(rate, |gain| gain * rate)
    }

    /// Carries the condition through a gap and the maintenance that closes it. For a Brown-Proschan
    /// effect, that is the outcome in which nothing is renewed, and the chance of the other is returned.
    #[inline]
    pub fn maintain(&self, condition: &mut Condition<R>, gap: &Gap) -> Option<R> {
        let kind = gap.closed_by?;
        if !self.is_plain {
            return self.maintain_in_general(condition, gap, kind);
        }
        let (effect, left) = (self.model.effect(kind), &self.left[kind as usize]);
        match effect {
            Effect::AsGoodAsNew => condition.age = R::from(0.0),
            Effect::Ara(_) => condition.age += *left * gap.to,
            Effect::AraInfinity => condition.age = (condition.age + gap.to) * *left,
            _ => condition.age = condition.age + gap.to,
        }
        if effect == Effect::BrownProschan { Some(self.efficiency[kind as usize]) } else { None }
    }

    fn maintain_in_general(&self, condition: &mut Condition<R>, gap: &Gap, kind: Maintenance) -> Option<R> {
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
        if effect == Effect::BrownProschan && self.memory == 0 && !self.model.relieves() {
            condition.age = age;
            return Some(efficiency);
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
            Effect::Ara1Period => towards(condition.mark(|marks| marks.age_after_last_pm)),
            _ => age,
        };
        match effect {
            Effect::Ara1Period => condition.marks_mut().age_after_last_pm = Some(condition.age),
            Effect::QuasiRenewal => {
                let speed = Some(condition.mark(|marks| marks.gain).unwrap_or(R::from(1.0)) / efficiency);
                *condition = Condition::at(zero);
                let marks = condition.marks_mut();
                (marks.pace, marks.gain) = (speed, speed);
            }
            Effect::Gra1 if gap.origin + gap.to > 0.0 => {
                let time = gap.origin + gap.to;
                let pace = (efficiency * -time.ln()).exp();
                *condition = Condition::at(pace * time);
                condition.marks_mut().pace = Some(pace);
            }
            _ => self.relieve(condition, effect, efficiency, age),
        }
    }

    fn relieve(&self, condition: &mut Condition<R>, effect: Effect, efficiency: R, age: R) {
        if !self.model.relieves() {
            return;
        }
        let (rate, zero) = (self.unrelieved_rate(condition, age), R::from(0.0));
        let marks = condition.marks_mut();
        let (relief, before) = (marks.relief.unwrap_or(zero), marks.rate_at_last_maintenance.replace(rate));
        match effect {
            Effect::Ari1 => marks.relief = Some(relief + efficiency * (rate - before.unwrap_or(zero))),
            Effect::AriInfinity => marks.relief = Some(relief + efficiency * (rate - relief)),
            _ => {}
        }
    }
}

impl Ageing<f64> {
    /// The time since the last maintenance at which the intensity, integrated from `from`, reaches `amount`.
    pub fn time_of(&self, condition: &Condition<f64>, from: f64, amount: f64) -> f64 {
        let (pace, gain) = (
            condition.mark(|marks| marks.pace).unwrap_or(1.0),
            condition.mark(|marks| marks.gain).unwrap_or(1.0),
        );
        let unrelieved = self.hazard.time_to(condition.age_after(from), amount * pace / gain) / pace;
        from + match condition.mark(|marks| marks.relief) {
            None => unrelieved,
            Some(_) => {
                invert(|time| self.stretch(condition, from, from + time).cumulative, amount, unrelieved)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::hazard::Family;

    #[test]
    fn the_plain_path_gives_what_the_general_one_gives() {
        let effects = [
            Effect::AsBadAsOld,
            Effect::AsGoodAsNew,
            Effect::Ara(1),
            Effect::AraInfinity,
            Effect::BrownProschan,
        ];
        for (cm, pm) in effects.into_iter().flat_map(|cm| effects.map(|pm| (cm, pm))) {
            let (_, layout) = AgeingModel::new(Family::Weibull, cm, pm)
                .lay_out(&crate::model::hazard::Scales::new(1, 1.0, 1.0));
            let ageing = layout.bind(&[0.0, 2.0, 0.3, 0.8]).unwrap();
            let (mut plain, mut general) = (Condition::at(0.0), Condition::at(0.0));
            for (to, kind) in [
                (2.0, Maintenance::Cm),
                (1.5, Maintenance::Pm),
                (0.0, Maintenance::Cm),
                (4.0, Maintenance::Cm),
            ] {
                let gap = Gap { origin: 0.0, from: 0.0, to, closed_by: Some(kind) };
                assert_eq!(
                    ageing.maintain(&mut plain, &gap),
                    ageing.maintain_in_general(&mut general, &gap, kind)
                );
                assert!(ageing.is_plain && (plain.age - general.age).abs() < 1e-12, "{cm} {pm}");
            }
        }
    }
}
