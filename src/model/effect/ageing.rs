//! A baseline hazard joined to the effects of CM and PM.

use super::condition::Marks;
use super::{AgeingModel, Condition, EarlyEffect, Effect, Gap};
use crate::model::hazard::{Hazard, Stretch, invert};
use crate::model::{Block, Blocks};
use crate::numeric::Real;
use crate::records::Maintenance;

/// Where each piece of an [`AgeingModel`] finds its parameters.
#[derive(Clone, Debug)]
pub struct AgeingLayout {
    pub model: AgeingModel,
    /// Its own blocks, and those that a wider model appends.
    pub blocks: Blocks,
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

    /// `None` if the working values do not go together.
    pub fn bind<R: Real>(&self, values: &[R]) -> Option<Ageing<R>> {
        let hazard = self.model.family.bind(&values[self.blocks.range(Block::Hazard)])?;
        let pick = |index: Option<usize>| index.map_or(R::from(0.0), |index| values[index]);
        let effects = [self.model.cm, self.model.pm];
        let memory = self.model.cm.memory().max(self.model.pm.memory());
        Some(Ageing {
            is_plain: memory == 0 && self.model.acts_on_age() && !self.model.family.about().is_bathtub,
            left: self.efficiency.map(|index| pick(index).complement()),
            model: self.model,
            early_end: hazard.early_end(),
            hazard,
            efficiency: self.efficiency.map(pick),
            early: self.early.map(pick),
            memory,
            reach: effects.map(Effect::reach),
            is_hidden: effects.map(Effect::is_hidden),
            relieves: self.model.relieves(),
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
    /// Facts about the effects, looked up once and not at each maintenance.
    reach: [usize; 2],
    is_hidden: [bool; 2],
    pub relieves: bool,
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
            Effect::AsBadAsOld => condition.age = condition.age + gap.to,
            Effect::AsGoodAsNew => condition.age = R::from(0.0),
            Effect::Ara(_) => condition.age += *left * gap.to,
            Effect::AraInfinity => condition.age = (condition.age + gap.to) * *left,
            Effect::BrownProschan => {
                condition.age = condition.age + gap.to;
                return Some(self.efficiency[kind as usize]);
            }
            // The arms above are shortcuts: any effect may take the general path.
            Effect::QuasiRenewal | Effect::Ari1 | Effect::AriInfinity | Effect::Ara1Period | Effect::Gra1 => {
                return self.maintain_in_general(condition, gap, kind);
            }
        }
        None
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
        if effect == Effect::BrownProschan && self.memory == 0 && !self.relieves {
            condition.age = age;
            return Some(efficiency);
        }
        self.act(condition, kind, age, gap);
        self.is_hidden[kind as usize].then_some(efficiency)
    }

    /// Each effect's rule. `age` is the virtual age just before the maintenance.
    fn act(&self, condition: &mut Condition<R>, kind: Maintenance, age: R, gap: &Gap) {
        let (zero, efficiency, left) =
            (R::from(0.0), self.efficiency[kind as usize], self.left[kind as usize]);
        let reduced_age = self.reduce_intervals(condition, kind, age);
        let towards = |floor: Option<R>| floor.map_or(age * left, |floor| floor + (age - floor) * left);
        match self.model.effect(kind) {
            Effect::AsBadAsOld | Effect::BrownProschan => self.set_age(condition, age, age),
            Effect::AsGoodAsNew => *condition = Condition::at(zero),
            Effect::Ara(_) => self.set_age(condition, age, reduced_age),
            Effect::AraInfinity => self.set_age(condition, age, towards(self.early_end)),
            Effect::Ara1Period => {
                condition.age = towards(condition.mark(|marks| marks.age_after_last_pm));
                condition.marks_mut().age_after_last_pm = Some(condition.age);
            }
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
            Effect::Gra1 => self.set_age(condition, age, age),
            Effect::Ari1 => {
                let floor = condition.mark(|marks| marks.rate_at_last_maintenance);
                self.relieve(condition, age, efficiency, floor);
            }
            Effect::AriInfinity => {
                let floor = condition.mark(|marks| marks.relief);
                self.relieve(condition, age, efficiency, floor);
            }
        }
    }

    /// Takes the efficiency's share off each remembered interval within the effect's reach, and remembers the one
    /// being closed. Returns the virtual age that this leaves, for an effect that reaches no further.
    #[inline]
    fn reduce_intervals(&self, condition: &mut Condition<R>, kind: Maintenance, age: R) -> R {
        let (reach, left) = (self.reach[kind as usize], self.left[kind as usize]);
        // On a bathtub, only the age above the end of the burn-in can be removed.
        let base = self.early_end.filter(|end| end.value() > condition.age.value()).unwrap_or(condition.age);
        let mut older = base;
        for kept in condition.kept.iter_mut().rev().take(reach.saturating_sub(1)) {
            older -= *kept * self.efficiency[kind as usize];
            *kept *= left;
        }
        let latest = if reach > 0 { (age - base) * left } else { age - base };
        if self.memory > 0 {
            condition.kept.push(latest);
            condition.kept.drain(..condition.kept.len().saturating_sub(self.memory));
        }
        (if older.value() > 0.0 { older } else { R::from(0.0) }) + latest
    }

    /// Also notes the rate, if the other kind of maintenance reduces the intensity and will need it.
    #[inline]
    fn set_age(&self, condition: &mut Condition<R>, before: R, after: R) {
        condition.age = after;
        if self.relieves {
            condition.marks_mut().rate_at_last_maintenance = Some(self.unrelieved_rate(condition, before));
        }
    }

    /// Takes off the intensity a share of what the unrelieved rate has above `floor`.
    fn relieve(&self, condition: &mut Condition<R>, age: R, share: R, floor: Option<R>) {
        let (rate, zero) = (self.unrelieved_rate(condition, age), R::from(0.0));
        condition.age = age;
        let marks = condition.marks_mut();
        marks.rate_at_last_maintenance = Some(rate);
        marks.relief = Some(marks.relief.unwrap_or(zero) + share * (rate - floor.unwrap_or(zero)));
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
        let effects = Effect::usual(Maintenance::Cm, true).into_iter().filter(|effect| effect.memory() == 0);
        for (cm, pm) in effects.clone().flat_map(|cm| effects.clone().map(move |pm| (cm, pm))) {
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
                let gap = Gap { origin: 0.0, from: 0.0, to, closed_by: Some(kind), pm_kind: None };
                assert_eq!(
                    ageing.maintain(&mut plain, &gap),
                    ageing.maintain_in_general(&mut general, &gap, kind)
                );
                assert!(ageing.is_plain && (plain.age - general.age).abs() < 1e-12, "{cm} {pm}");
            }
        }
    }
}
