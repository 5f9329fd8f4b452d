//! A baseline hazard joined to the effects of CM and PM.

use super::condition::Marks;
use super::{AgeingModel, Condition, EarlyEffect, Effect, Gap};
use crate::model::hazard::{Hazard, Stretch, invert};
use crate::model::{Block, Blocks};
use crate::numeric::{Real, count_steps};
use crate::records::Maintenance;

/// What a reduction of intensity leaves is rounding error below this share of the rate, and can explain no failure.
const NOISE: f64 = 1e-10;

/// Where each piece of an [`AgeingModel`] finds its parameters.
#[derive(Clone, Debug)]
pub struct AgeingLayout {
    pub model: AgeingModel,
    /// Its own blocks, and those that a wider model appends.
    pub blocks: Blocks,
    /// The index of the efficiency of CM and of PM, in the wear period and in the early one.
    pub(super) efficiency: [Option<usize>; 2],
    pub(super) early: [Option<usize>; 2],
    pub(super) pm_kinds: Vec<(String, usize)>,
}

impl AgeingLayout {
    /// Among several kinds of PM, the first one's.
    pub fn efficiency(&self, kind: Maintenance) -> Option<usize> {
        self.efficiency[kind as usize]
    }

    /// Each kind of PM with the index of its efficiency. Empty if all PM act alike.
    pub fn pm_kinds(&self) -> &[(String, usize)] {
        &self.pm_kinds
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
        let later_kinds = self.pm_kinds.iter().skip(1).map(|(_, index)| Some(*index));
        let efficiencies = self.efficiency.into_iter().chain(later_kinds).map(pick);
        Some(Ageing {
            is_plain: memory == 0 && self.model.acts_on_age() && !self.model.family.about().is_bathtub,
            model: self.model,
            early_end: hazard.early_end(),
            hazard,
            efficiencies: efficiencies.map(|share| Efficiency { share, left: share.complement() }).collect(),
            early: self.early.map(pick),
            memory,
            reach: effects.map(Effect::reach),
            is_hidden: effects.map(Effect::is_hidden),
            relieves: self.model.relieves(),
        })
    }
}

#[derive(Clone, Copy)]
struct Efficiency<R> {
    share: R,
    /// 1 − share.
    left: R,
}

/// An [`AgeingModel`] with values for its parameters.
pub struct Ageing<R: Real> {
    pub model: AgeingModel,
    pub hazard: Box<dyn Hazard<R>>,
    early_end: Option<R>,
    /// Of CM, and then of each kind of PM.
    efficiencies: Vec<Efficiency<R>>,
    early: [R; 2],
    /// How many closed intervals some effect reaches back to.
    memory: usize,
    /// Facts about the effects, looked up once and not at each maintenance.
    reach: [usize; 2],
    is_hidden: [bool; 2],
    pub relieves: bool,
    /// The virtual age is all there is to a condition, and any of it can be removed.
    is_plain: bool,
}

impl<R: Real> Ageing<R> {
    /// 0 for an effect that has none. Among several kinds of PM, the first one's.
    pub fn efficiency(&self, kind: Maintenance) -> R {
        self.efficiencies[kind as usize].share
    }

    /// Of the maintenance that closes the gap.
    #[inline]
    fn efficiency_after(&self, gap: &Gap) -> &Efficiency<R> {
        let last = self.efficiencies.len() - 1;
        let of_pm = gap.pm_kind.map_or(last, |kind| last.min(usize::from(kind) + 1));
        &self.efficiencies[if gap.is_failure() { 0 } else { of_pm }]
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
            None => self.hazard.over(condition.age + from, R::from(to - from)),
            Some(marks) => self.marked_stretch(condition, marks, from, to),
        }
    }

    fn marked_stretch(&self, condition: &Condition<R>, marks: &Marks<R>, from: f64, to: f64) -> Stretch<R> {
        let first = condition.age_after(from);
        let length = marks.pace.map_or(R::from(to - from), |pace| pace * (to - from));
        let Stretch { mut cumulative, mut log_rate } = self.hazard.over(first, length);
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
            let left = rate - relief;
            if left.value() < NOISE * rate.value() {
                log_rate = f64::NEG_INFINITY.into();
            } else {
                log_rate = left.ln();
            }
            cumulative -= relief * (to - from);
            if cumulative.value() < 0.0 {
                cumulative = R::from(0.0);
            }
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
        let (effect, Efficiency { share, left }) = (self.model.effect(kind), self.efficiency_after(gap));
        match effect {
            Effect::AsBadAsOld => condition.age = condition.age + gap.to,
            Effect::AsGoodAsNew => condition.age = R::from(0.0),
            Effect::Ara(_) => condition.age += *left * gap.to,
            Effect::AraInfinity => condition.age = (condition.age + gap.to) * *left,
            Effect::BrownProschan => {
                condition.age = condition.age + gap.to;
                return Some(*share);
            }
            // The arms above are shortcuts: any effect may take the general path.
            Effect::QuasiRenewal | Effect::Ari1 | Effect::AriInfinity | Effect::Ara1Period | Effect::Gra1 => {
                return self.maintain_in_general(condition, gap, kind);
            }
        }
        None
    }

    fn maintain_in_general(&self, condition: &mut Condition<R>, gap: &Gap, kind: Maintenance) -> Option<R> {
        let (effect, efficiency) = (self.model.effect(kind), self.efficiency_after(gap).share);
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
        let (zero, &Efficiency { share: efficiency, left }) = (R::from(0.0), self.efficiency_after(gap));
        let reduced_age = self.reduce_intervals(condition, kind, age, gap);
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
    fn reduce_intervals(&self, condition: &mut Condition<R>, kind: Maintenance, age: R, gap: &Gap) -> R {
        let (reach, &Efficiency { share, left }) = (self.reach[kind as usize], self.efficiency_after(gap));
        // On a bathtub, only the age above the end of the burn-in can be removed.
        let base = self.early_end.filter(|end| end.value() > condition.age.value()).unwrap_or(condition.age);
        let mut older = base;
        for kept in condition.kept.iter_mut().rev().take(reach.saturating_sub(1)) {
            older -= *kept * share;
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
                let cumulative = |time: f64| {
                    // A relieved stretch is dearer than the plain step that `invert` counts.
                    count_steps::<f64>(2);
                    self.stretch(condition, from, from + time).cumulative
                };
                invert(cumulative, amount, unrelieved)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::effect::gaps;
    use crate::model::hazard::{Family, Scales};
    use crate::records::{Detail, Event, Unit};

    fn lay_out_for_two_kinds(model: AgeingModel) -> (Vec<crate::model::Parameter>, AgeingLayout) {
        model.lay_out_for_kinds(&Scales::new(1, 1.0, 1.0), &["minor".into(), "major".into()])
    }

    #[test]
    fn each_kind_of_pm_removes_its_own_share_and_closes_the_interval_of_a_repair() {
        use Maintenance::{Cm, Pm};
        let rows = [(10.0, Pm, Some(0)), (14.0, Cm, None), (20.0, Pm, Some(1)), (26.0, Pm, None)]
            .map(|(time, kind, pm_kind)| (Event { time, kind }, Detail { pm_kind, ..Detail::default() }));
        let unit = Unit::detailed("A".into(), 0.0, None, rows.into()).unwrap();
        // A repair removes 1/2, a minor PM 1/4 and a major one 3/4. The last PM, of no kind, counts as major.
        for (pm, ages) in [
            (Effect::AraInfinity, [7.5, 9.5, 3.875, 2.46875]),
            (Effect::Ara(1), [7.5, 9.5, 11.0, 12.5]),
            (Effect::Ara(2), [7.5, 9.5, 9.5, 9.875]),
        ] {
            let (parameters, layout) =
                lay_out_for_two_kinds(AgeingModel::new(Family::Weibull, Effect::Ara(1), pm));
            assert_eq!(layout.pm_kinds(), [("minor".into(), 3), ("major".into(), 4)]);
            assert_eq!((layout.efficiency(Pm), &*parameters[4].name), (Some(3), "rho_pm:major"));
            let (ageing, mut condition) =
                (layout.bind(&[0.0, 2.0, 0.5, 0.25, 0.75]).unwrap(), Condition::at(0.0));
            for (gap, age) in gaps(&unit).zip(ages) {
                ageing.maintain(&mut condition, &gap);
                assert_eq!(condition.age, age, "{pm}");
            }
        }
    }

    #[test]
    fn kinds_add_nothing_where_pm_has_no_efficiency_of_its_own() {
        let shared =
            AgeingModel { shared: true, ..AgeingModel::new(Family::Weibull, Effect::Ara(1), Effect::Ara(1)) };
        for model in [shared, AgeingModel::new(Family::Weibull, Effect::Ara(1), Effect::AsGoodAsNew)] {
            let (parameters, layout) = lay_out_for_two_kinds(model);
            assert_eq!((parameters.len(), layout.pm_kinds().len()), (3, 0));
        }
    }

    #[test]
    fn the_plain_path_gives_what_the_general_one_gives() {
        let effects = Effect::usual(Maintenance::Cm, true).into_iter().filter(|effect| effect.memory() == 0);
        for (cm, pm) in effects.clone().flat_map(|cm| effects.clone().map(move |pm| (cm, pm))) {
            let (_, layout) = AgeingModel::new(Family::Weibull, cm, pm).lay_out(&Scales::new(1, 1.0, 1.0));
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
