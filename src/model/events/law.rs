//! A model with values for its parameters, and what it makes of one unit's history.

use super::calendar::Factors;
use super::{Earlier, Extras, Past, Repeats, Specification};
use crate::error::{Result, refusal};
use crate::model::effect::{Ageing, Condition, Effect, Gap, parts_at_risk};
use crate::model::hazard::{Family, Stretch};
use crate::model::{Block, UnitEffect};
use crate::numeric::{Real, count_steps};
use crate::records::{Event, Maintenance, Unit};

pub struct FleetLaw<R: Real> {
    extras: Extras,
    grain: Option<f64>,
    earlier: Option<Earlier>,
    pub ageing: Ageing<R>,
    unit_effect: UnitEffect<R>,
    pub(super) calendar: Option<Factors<R>>,
    /// Of the units' own factors, whose mean is 1.
    pub unit_variance: Option<R>,
    pub repeats: Option<Repeats<R>>,
}

impl Specification {
    /// The law of the unit in this row of the fleet, with all that the model allows for.
    pub fn member<'a, R: Real>(&self, law: &'a FleetLaw<R>, row: usize) -> UnitLaw<'a, R> {
        UnitLaw {
            fleet: (law.extras != Extras::default()).then_some(law),
            calendar_origin: self.calendar.as_ref().map_or(0.0, |calendar| calendar.origin(row)),
            ..law.unit(self.design.row(row))
        }
    }

    pub fn law<R: Real>(&self, values: &[R]) -> Result<FleetLaw<R>> {
        let (unit_effect, values) =
            UnitEffect::bind(&self.design, &self.layout.blocks, &self.parameters, values);
        let invalid =
            || refusal!("these values do not make a valid {} hazard", self.model.ageing.family.about().name);
        let block = |block: Block| &values[self.layout.blocks.range(block)];
        Ok(FleetLaw {
            extras: self.model.extras,
            grain: self.grain,
            earlier: self.earlier.clone(),
            ageing: self.layout.bind(&values).ok_or_else(invalid)?,
            unit_effect,
            calendar: self
                .calendar
                .as_ref()
                .map(|calendar| calendar.bind(self.model.extras, block(Block::Calendar))),
            unit_variance: block(Block::UnlikeUnits).first().copied(),
            repeats: if let &[share, time] = block(Block::Repeats) {
                Some(Repeats { share, time })
            } else {
                None
            },
        })
    }
}

impl<R: Real> FleetLaw<R> {
    /// For any unit with these covariates, by its age alone.
    pub fn unit(&self, row: impl Iterator<Item = f64>) -> UnitLaw<'_, R> {
        let multiplier = self.unit_effect.log_multiplier(row).map(|log| (log.exp(), log));
        UnitLaw { ageing: &self.ageing, multiplier, fleet: None, calendar_origin: 0.0 }
    }
}

#[derive(Clone, Copy)]
pub struct UnitLaw<'a, R: Real> {
    pub ageing: &'a Ageing<R>,
    /// The covariates' factor on the intensity, and its logarithm.
    pub(super) multiplier: Option<(R, R)>,
    /// Where the model has extras.
    pub(super) fleet: Option<&'a FleetLaw<R>>,
    calendar_origin: f64,
}

impl<R: Real> UnitLaw<'_, R> {
    /// The intensity between two times since the last maintenance, by age and covariates alone.
    #[inline]
    pub fn stretch(&self, condition: &Condition<R>, from: f64, to: f64) -> Stretch<R> {
        let mut stretch = self.ageing.stretch(condition, from, to);
        if let Some((factor, log_factor)) = &self.multiplier {
            stretch.cumulative *= *factor;
            stretch.log_rate += *log_factor;
        }
        stretch
    }

    /// The calendar's factors, and the position on it of a time in this unit's history.
    pub(super) fn on_calendar(&self, time: f64) -> Option<(&Factors<R>, f64)> {
        let factors = self.fleet?.calendar.as_ref()?;
        Some((factors, self.calendar_origin + time * factors.pace))
    }

    /// The same with the calendar's factor, after a maintenance at `origin`.
    fn dated(&self, condition: &Condition<R>, origin: f64, from: f64, to: f64) -> Stretch<R> {
        let Some((factors, zero)) = self.on_calendar(origin) else {
            return self.stretch(condition, from, to);
        };
        let last = self.dated_integral(condition, (factors, zero), from, to);
        Stretch { log_rate: last.log_rate + factors.at(zero + to * factors.pace).ln(), ..last }
    }

    /// The calendar's factor is in the integral alone. `zero` is the position of the last maintenance.
    fn dated_integral(
        &self,
        condition: &Condition<R>,
        (factors, zero): (&Factors<R>, f64),
        from: f64,
        to: f64,
    ) -> Stretch<R> {
        let position = |elapsed: f64| zero + elapsed * factors.pace;
        let (mut start, mut earlier) = (from, None);
        if self.ageing.model.family != Family::Exponential {
            for cut in Factors::<R>::cuts(position(from), position(to)).map(|cut| (cut - zero) / factors.pace)
            {
                count_steps::<f64>(1);
                let piece = self.stretch(condition, start, cut).cumulative
                    * factors.mean(position(start), position(cut));
                (start, earlier) = (cut, Some(earlier.map_or(piece, |earlier| piece + earlier)));
            }
        }
        let mut last = self.stretch(condition, start, to);
        last.cumulative *= factors.mean(position(start), position(to));
        if let Some(earlier) = earlier {
            last.cumulative += earlier;
        }
        last
    }

    /// The integral of [`dated`](Self::dated), for less work.
    fn integral(&self, condition: &Condition<R>, Gap { origin, from, to, .. }: Gap) -> R {
        match self.on_calendar(origin) {
            _ if to <= from => R::from(0.0),
            Some(calendar) => self.dated_integral(condition, calendar, from, to).cumulative,
            None => self.stretch(condition, from, to).cumulative,
        }
    }

    /// Filters the unit's history, showing `visit` each gap, or each part of it at risk, with the past as it opens.
    /// The past returned has taken in the last gap, but counts time from the last maintenance still. Its belief
    /// need not hold the whole likelihood: [`log_likelihood`](Self::log_likelihood) gives that.
    pub fn follow(&self, unit: &Unit, visit: impl FnMut(&Gap, &Past<R>)) -> Past<R> {
        self.filter(unit, self.learns(), visit)
    }

    pub fn log_likelihood(&self, unit: &Unit) -> R {
        let past = self.filter(unit, true, |_, _| {});
        let variance =
            self.fleet.filter(|fleet| fleet.repeats.is_none()).and_then(|fleet| fleet.unit_variance);
        let of_history = past.belief.log_likelihood();
        variance.map_or(of_history, |variance| of_history + past.mean_over_own_factor(variance))
    }

    /// Whether the times of a unit's failures say anything of its state that its repairs do not.
    pub fn learns(&self) -> bool {
        self.ageing.model.is_hidden() || self.fleet.is_some_and(|fleet| fleet.extras.learns_from_failures())
    }

    /// Unless it `observes`, it only carries the unit through its maintenances, for a fraction of the work.
    fn filter(&self, unit: &Unit, observes: bool, mut visit: impl FnMut(&Gap, &Past<R>)) -> Past<R> {
        let mut past = Past::new();
        if let Some(earlier) = self.fleet.and_then(|fleet| fleet.earlier.as_ref()) {
            self.recall(&mut past, earlier, unit);
        }
        let mut events_passed = 0;
        for (gap, whole) in parts_at_risk(unit) {
            let since_last = |gap: Gap| {
                let later = gap.origin - past.origin;
                if events_passed > 0 {
                    gap
                } else {
                    Gap { origin: past.origin, from: gap.from + later, to: gap.to + later, ..gap }
                }
            };
            let (gap, whole) = (since_last(gap), whole.map(since_last));
            past.origin = gap.origin;
            visit(&gap, &past);
            match self.fleet {
                _ if !observes || (!gap.is_failure() && gap.to <= gap.from) => {}
                Some(fleet) => {
                    self.observe_with_extras(fleet, &mut past, &gap, || tied_pm(unit, events_passed, &gap))
                }
                None => {
                    past.belief.observe(|condition| term(self.stretch(condition, gap.from, gap.to), &gap))
                }
            }
            if let Some(whole) = whole {
                past.belief.maintain(self.ageing, &whole);
                events_passed += 1;
            }
        }
        past
    }

    fn recall(&self, past: &mut Past<R>, earlier: &Earlier, unit: &Unit) {
        past.origin = earlier.birth();
        if self.ageing.model.family != Family::Exponential && unit.start() > past.origin {
            for gap in earlier.gaps(unit, self.ageing.model.cm != Effect::AsBadAsOld) {
                past.belief.maintain(self.ageing, &gap);
                past.origin = gap.origin + gap.to;
            }
        }
    }

    fn observe_with_extras(
        &self,
        fleet: &FleetLaw<R>,
        past: &mut Past<R>,
        gap: &Gap,
        tied_pm: impl Fn() -> Option<Gap>,
    ) {
        // With rounded times, a failure counts by the mean rate over its day, or over what is left of it after another.
        let half = fleet.grain.filter(|_| gap.is_failure()).map(|grain| 0.5 * grain);
        let day = half.map(|half| ((gap.to - half).max(gap.from), gap.to + half));
        let own = |condition: &Condition<R>| match day {
            Some(day) => Stretch {
                cumulative: self.integral(condition, *gap),
                log_rate: self.rate_over(condition, gap, day, tied_pm()).ln(),
            },
            None => self.dated(condition, gap.origin, gap.from, gap.to),
        };
        let Some(condition) = past.belief.first().filter(|_| fleet.extras.learns_from_failures()) else {
            return past.belief.observe(|condition| term(own(condition), gap));
        };
        let Some(repeats) = fleet.repeats else {
            // The unit's own factor is then averaged out once, at the end of its history.
            if !gap.is_failure() {
                past.expected_failures += self.integral(condition, *gap);
                return;
            }
            let Stretch { cumulative, log_rate } = own(condition);
            if gap.to > gap.from {
                past.expected_failures += cumulative;
            }
            past.own_failures = past.own_failures + 1.0;
            return past.belief.observe(|_| log_rate);
        };
        let (expected, own_rate) = match day {
            _ if !gap.is_failure() => (self.integral(condition, *gap), None),
            Some(day) => {
                (self.integral(condition, *gap), Some(self.rate_over(condition, gap, day, tied_pm())))
            }
            None => {
                let Stretch { cumulative, log_rate } = own(condition);
                (cumulative, Some(log_rate.exp()))
            }
        };
        let mut total = R::from(0.0);
        if gap.to > gap.from {
            total = past.weighed(fleet.unit_variance, expected);
            past.expected_failures += expected;
            total += past.repeats_between(repeats, gap.origin + gap.from, gap.origin + gap.to);
        }
        let Some(mut own_rate) = own_rate else { return past.belief.observe(|_| -total) };
        if fleet.unit_variance.is_some() {
            own_rate *= past.factor(fleet.unit_variance);
        }
        let day = day.map(|(from, to)| (gap.origin + from, gap.origin + to));
        let rate = own_rate + past.take_in_repeats(repeats, gap.origin + gap.to, day);
        if fleet.unit_variance.is_some() {
            past.own_failures += own_rate / rate;
        } else {
            past.own_failures = past.own_failures + 1.0;
        }
        past.belief.observe(|_| rate.ln() - total);
    }

    /// The mean over a failure's day. With a PM that day, nothing says which came first: half the day follows the PM.
    fn rate_over(&self, condition: &Condition<R>, gap: &Gap, (from, to): (f64, f64), pm: Option<Gap>) -> R {
        let over =
            |condition: &Condition<R>, from: f64, to: f64| self.stretch(condition, from, to).cumulative;
        let sum = pm.map_or_else(
            || over(condition, from, to),
            |pm| {
                let (mut after, rest) = (condition.clone(), to - gap.to);
                let renewal = self.ageing.maintain(&mut after, &pm).unwrap_or(R::from(0.0));
                let later = over(&after, 0.0, rest) * renewal.complement()
                    + over(&self.ageing.renewed(), 0.0, rest) * renewal;
                over(condition, from, gap.to) + later
            },
        );
        // A reduction of intensity that goes below 0 gives an infinite integral, and must not pass for a high rate.
        let mean = if sum.value().is_finite() { sum / (to - from) } else { R::from(0.0) };
        self.on_calendar(gap.origin + gap.to).map_or(mean, |(factors, position)| mean * factors.at(position))
    }
}

fn term<R: Real>(stretch: Stretch<R>, gap: &Gap) -> R {
    if gap.is_failure() { stretch.log_rate - stretch.cumulative } else { -stretch.cumulative }
}

/// The gap as it would be if a PM at the same time as this event had closed it. PM sorts last among equal times.
fn tied_pm(unit: &Unit, event: usize, gap: &Gap) -> Option<Gap> {
    let (own, later) = unit.events().get(event..)?.split_first()?;
    let is_tied = |other: &Event| other.time <= own.time;
    // Most events have no tie, and are spared the search.
    let last = event + if later.first().is_some_and(is_tied) { later.partition_point(is_tied) } else { 0 };
    (unit.events()[last].kind == Maintenance::Pm).then(|| Gap {
        closed_by: Some(Maintenance::Pm),
        pm_kind: unit.pm_kind(last),
        ..*gap
    })
}

impl UnitLaw<'_, f64> {
    /// With the intensity multiplied by a further factor.
    pub fn scaled(self, factor: f64) -> Self {
        let factor = factor * self.multiplier();
        Self { multiplier: Some((factor, factor.ln())), ..self }
    }

    pub fn multiplier(&self) -> f64 {
        self.multiplier.map_or(1.0, |(factor, _)| factor)
    }

    pub fn has_extras(&self) -> bool {
        self.fleet.is_some()
    }

    pub(super) fn recalls(&self) -> bool {
        self.fleet.is_some_and(|fleet| fleet.earlier.is_some())
    }

    pub fn unit_variance(&self) -> Option<f64> {
        self.fleet?.unit_variance
    }

    pub fn repeats(&self) -> Option<Repeats<f64>> {
        self.fleet?.repeats
    }

    fn own_cumulative(&self, past: &Past<f64>, from: f64, to: f64) -> f64 {
        let terms = past
            .belief
            .conditions()
            .map(|(chance, at)| chance.ln() - self.dated(at, past.origin, from, to).cumulative);
        -terms.reduce(f64::ln_add_exp).unwrap_or(f64::NAN)
    }

    /// −ln of the chance of no failure between two times since the last maintenance.
    pub fn cumulative(&self, past: &Past<f64>, from: f64, to: f64) -> f64 {
        let left = |elapsed: f64| {
            self.repeats().map_or(0.0, |repeats| past.repeats_left(repeats, past.origin + elapsed))
        };
        past.weighed(self.unit_variance(), self.own_cumulative(past, from, to)) + (left(from) - left(to))
    }

    /// The virtual age and the intensity at `to`, averaged over what is believed given no failure since `from`.
    pub fn state(&self, past: &Past<f64>, from: f64, to: f64) -> (f64, f64) {
        let overall = self.own_cumulative(past, from, to);
        let (age, own) =
            past.belief.conditions().fold((0.0, 0.0), |(age, intensity), (chance, condition)| {
                let stretch = self.dated(condition, past.origin, from, to);
                let chance = chance * (overall - stretch.cumulative).exp();
                (age + chance * condition.age_after(to), intensity + chance * stretch.log_rate.exp())
            });
        let factor = self.unit_variance().map_or(1.0, |it| {
            (1.0 + it * past.own_failures) / (1.0 + it * (past.expected_failures + overall))
        });
        (
            age,
            own * factor + self.repeats().map_or(0.0, |it| past.repeats_left(it, past.origin + to) / it.time),
        )
    }
}
