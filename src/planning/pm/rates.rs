//! Failures and PM per unit of time under a policy, in closed form or by simulation.

use super::{Policy, Trigger};
use crate::model::effect::{Condition, Effect, Gap};
use crate::model::events::{Life, Past, UnitLaw};
use crate::model::hazard::Family;
use crate::numeric::{Random, count_steps, is_overspent, log_grid};
use crate::records::Maintenance::{self, Cm, Pm};

/// Past this many maintenances on one path, failures are taken to have run away.
const RUNAWAY: usize = 50_000;

/// For the meter, beside its random number: the time of a failure, and the integral of the intensity.
const STEPS_OF_AN_EVENT: usize = 2;

/// What a path gives when its failures run away.
const RAN_AWAY: [f64; 3] = [f64::INFINITY, 0.0, 1.0];

/// An efficiency below this forgets the past too slowly for a long run to mean anything.
const LEAST_FORGETTING: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CostBasis {
    /// The steady state.
    LongRun,
    /// From new to this age.
    ServiceLife(f64),
}

/// Per unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rates {
    pub failures: f64,
    pub pm: f64,
}

impl Rates {
    /// From simulated paths, each as [`Planner::path`] returns it.
    pub fn of_paths<'a>(paths: impl Iterator<Item = &'a [f64]>) -> Self {
        let [failures, pm, time] =
            paths.fold([0.0; 3], |sum, path| std::array::from_fn(|i| sum[i] + path[i]));
        Self { failures: failures / time, pm: pm / time }
    }
}

pub struct Planner<'a> {
    law: UnitLaw<'a, f64>,
    /// The age by which a unit left alone has had about one failure from wear: the scale of any policy.
    pub life: f64,
    /// The kind of PM that a policy is about, and the periods of the others, which go on whatever it is.
    kind: Option<u16>,
    others: &'a [(Option<u16>, f64)],
}

/// The ages over which a simulated life is measured.
struct Window {
    /// The start is forgotten.
    settled: f64,
    /// Enough has been measured.
    enough: f64,
    /// The path ends at the latest.
    end: f64,
}

impl<'a> Planner<'a> {
    pub fn new(law: UnitLaw<'a, f64>) -> Self {
        let hazard = &law.ageing.hazard;
        let new = Life::new(hazard.wear_start().or(hazard.early_end()).unwrap_or(0.0));
        let lives = [1.0, 1e-3].map(|amount| new.time_of(&law, amount) / amount);
        Self {
            life: lives.into_iter().find(|life| life.is_finite() && *life > 0.0).unwrap_or(1.0),
            law,
            kind: None,
            others: &[],
        }
    }

    pub fn for_kind(self, kind: Option<u16>, others: &'a [(Option<u16>, f64)]) -> Self {
        Self { kind, others, ..self }
    }

    /// The next PM of another kind, given how many of each are done: its place among them, and its time.
    fn next_other(&self, done: &[f64]) -> (usize, f64) {
        let times = self.others.iter().zip(done).map(|((_, period), done)| (done + 1.0) * period);
        times.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f64::INFINITY))
    }

    /// The share of the past that one maintenance wipes out, on average.
    fn forgetting(&self, kind: Maintenance) -> f64 {
        let model = &self.law.ageing.model;
        let effect = model.effect(kind);
        if effect != Effect::AsGoodAsNew && !model.acts_on_age() {
            return 0.0;
        }
        if model.family == Family::Exponential {
            return 1.0;
        }
        match effect {
            Effect::AsGoodAsNew => 1.0,
            Effect::AraInfinity | Effect::BrownProschan => self.law.ageing.efficiency(kind).max(0.0),
            Effect::AsBadAsOld
            | Effect::Ara(_)
            | Effect::QuasiRenewal
            | Effect::Ari1
            | Effect::AriInfinity
            | Effect::Ara1Period
            | Effect::Gra1 => 0.0,
        }
    }

    /// Whether wear settles, so that a long-run cost exists.
    pub fn is_steady(&self, has_pm: bool) -> bool {
        if !self.others.is_empty() {
            return false;
        }
        let by_pm = has_pm
            && self.law.ageing.model.pm != Effect::AsBadAsOld
            && self.forgetting(Pm) >= LEAST_FORGETTING;
        by_pm
            || (self.forgetting(Cm) >= LEAST_FORGETTING
                && (!has_pm || self.law.ageing.model.pm == Effect::AsBadAsOld))
    }

    /// With minimal repairs, failures are a Poisson process. A PM that removes a share ρ of the age every
    /// P leaves ages between P/ρ − P and P/ρ in the long run.
    pub fn closed_form(&self, policy: Policy, basis: CostBasis) -> Option<Rates> {
        let model = &self.law.ageing.model;
        let over = |age: f64, time: f64| self.law.stretch(&Condition::at(age), 0.0, time).cumulative / time;
        let settled = |floor: f64, period: f64| Rates {
            failures: over(floor + period / self.forgetting(Pm) - period, period),
            pm: 1.0 / period,
        };
        let is_constant =
            model.family == Family::Exponential && self.forgetting(Cm) == 1.0 && model.acts_on_age();
        match (policy, basis) {
            (Policy::Never, _) if is_constant => Some(Rates { failures: over(0.0, 1.0), pm: 0.0 }),
            (Policy::When(Trigger::Period, period), _) if is_constant => {
                Some(Rates { failures: over(0.0, 1.0), pm: charged(period, basis) })
            }
            _ if model.cm != Effect::AsBadAsOld
                || !self.others.is_empty()
                || model.early != Default::default() =>
            {
                None
            }
            (Policy::Never, CostBasis::ServiceLife(end)) => Some(Rates { failures: over(0.0, end), pm: 0.0 }),
            (Policy::When(Trigger::Period, period), CostBasis::LongRun)
                if model.pm == Effect::AsGoodAsNew =>
            {
                Some(settled(0.0, period))
            }
            (Policy::When(Trigger::Period, period), CostBasis::LongRun)
                if model.pm == Effect::AraInfinity =>
            {
                Some(settled(self.law.ageing.renewed().age, period))
            }
            _ => None,
        }
    }

    /// One simulated life: its failures, its PM and its length. Failures are counted by the integral of the
    /// intensity, which has their mean and far less noise. Each stretch between two PM has a random stream
    /// of its own, so that close policies meet the same luck and curves over policies are smooth.
    pub fn path(&self, policy: Policy, basis: CostBasis, mut streams: Random) -> [f64; 3] {
        let Window { settled, enough, end } = self.window(policy, basis);
        let (mut life, mut random, mut done) = (Life::new(0.0), streams.fork(), 0);
        let (mut failures, mut pm, mut start) = (0.0, 0.0, 0.0);
        let mut others_done = vec![0.0; self.others.len()];
        for _ in (0..RUNAWAY).take_while(|_| !is_overspent()) {
            count_steps::<f64>(STEPS_OF_AN_EVENT);
            let amount = random.exponential();
            let failure = life.time_of(&self.law, amount);
            let due = policy.next_pm(&self.law, (&life.condition, life.origin), done, self.least_gap());
            let (other, other_due) = self.next_other(&others_done);
            if other_due < failure.min(due).min(end) {
                failures += life.cumulative(&self.law, other_due);
                life.maintain(&self.law, other_due, Pm, self.others[other].0, &mut random);
                others_done[other] += 1.0;
                continue;
            }
            let stop = if life.now < settled { settled } else { end };
            let time = failure.min(due).min(stop);
            failures += if time == failure { amount } else { life.cumulative(&self.law, time) };
            let kind = if due <= failure { Pm } else { Cm };
            if time == stop && stop < end {
                (failures, pm, start, life.now) = (0.0, 0.0, time, time);
                continue;
            }
            pm += f64::from(kind == Pm && time < end);
            // A long run is measured from one PM to another if it has any, so that no stretch is counted in part.
            if time >= end || (kind == Pm && time >= enough) {
                let length = time - start;
                return [
                    failures,
                    if let Policy::When(Trigger::Period, period) = policy {
                        charged(period, basis) * length
                    } else {
                        pm
                    },
                    length,
                ];
            }
            if kind == Pm && settled > 0.0 && start == settled && time < enough {
                (failures, pm, start) = (0.0, 0.0, time);
            }
            life.maintain(&self.law, time, kind, self.kind, &mut random);
            if kind == Pm {
                (random, done) = (streams.fork(), done + 1);
            }
        }
        RAN_AWAY
    }

    /// The same life under policies that do ever less PM. Where less of it has let failures run away, still less would.
    pub fn paths(&self, policies: &[Policy], basis: CostBasis, streams: &Random) -> Vec<[f64; 3]> {
        let mut paths = Vec::new();
        for &policy in policies {
            let has_turned = paths.last() == Some(&RAN_AWAY) && paths[0] != RAN_AWAY;
            paths.push(if has_turned { RAN_AWAY } else { self.path(policy, basis, streams.clone()) });
        }
        paths
    }

    fn window(&self, policy: Policy, basis: CostBasis) -> Window {
        if let CostBasis::ServiceLife(end) = basis {
            return Window { settled: 0.0, enough: end, end };
        }
        let by_pm = if self.law.ageing.model.pm == Effect::AsBadAsOld { 0.0 } else { self.forgetting(Pm) };
        let by_any = self.life / by_pm.max(self.forgetting(Cm)).max(LEAST_FORGETTING);
        let memory = match policy {
            Policy::When(Trigger::Period, period) if self.law.ageing.model.pm == Effect::AsGoodAsNew => {
                return Window { settled: 0.0, enough: 3.5 * period, end: f64::MAX };
            }
            Policy::When(Trigger::Period, period) if by_pm > 0.0 => period / by_pm,
            Policy::When(Trigger::VirtualAge, age) => by_any.max(age),
            _ => by_any,
        };
        let settled = 5.5 * memory + 2.0 * self.law.ageing.renewed().age;
        Window { settled, enough: 2.0 * settled, end: 4.0 * settled }
    }

    fn least_gap(&self) -> f64 {
        self.life / 50.0
    }

    /// The settings over which a policy is searched, evenly spaced in their logarithm.
    pub fn settings(&self, trigger: Trigger, basis: CostBasis) -> Vec<f64> {
        let life = self.life;
        // A setting that lets dozens of failures pass between two PM is never the best, and is slow to simulate.
        let last_sensible = |from: f64, to: f64| {
            let is_absurd = |&setting: &f64| {
                let [failures, pm, _] =
                    self.path(Policy::When(trigger, setting), basis, Random::stream(0, 0));
                failures > 25.0 * pm.max(1.0)
            };
            log_grid(from, to, 14).find(is_absurd).unwrap_or(to)
        };
        let (low, high, count) = match (trigger, basis) {
            _ if self.closed_form(Policy::When(trigger, life), basis).is_some() => {
                (life / 1000.0, 1000.0 * life, 481)
            }
            (Trigger::Period, CostBasis::ServiceLife(end)) => {
                ((life / 30.0).clamp(end / 400.0, end / 30.0), end, 36)
            }
            (Trigger::Period, CostBasis::LongRun) => {
                (life / 30.0, last_sensible(life / 4.0, 40.0 * life), 36)
            }
            _ => {
                let floor = self.law.ageing.renewed().age;
                let rate = |age: f64| self.law.stretch(&Condition::at(age), 0.0, 0.0).log_rate.exp();
                let [low, usual, high] = [floor + (life - floor) / 15.0, 1.5 * life, 5.0 * life]
                    .map(|age| if trigger == Trigger::Intensity { rate(age) } else { age });
                let high = high.min(1e4 * low);
                (low, if low < usual && usual < high { last_sensible(2.0 * low, high) } else { high }, 20)
            }
        };
        if 0.0 < low && low < high { log_grid(low, high, count).collect() } else { Vec::new() }
    }

    /// The chance of no failure from new to each of these rising times; `None` with too many PM to follow.
    pub fn reliability(&self, policy: Policy, times: &[f64]) -> Option<Vec<f64>> {
        let (mut past, mut done, mut others_done) = (Past::<f64>::new(), 0, vec![0.0; self.others.len()]);
        let mut at = |&time: &f64| {
            for _ in 0..RUNAWAY {
                let (origin, (other, other_due)) = (past.origin, self.next_other(&others_done));
                let own_due = policy.next_pm(
                    &self.law,
                    (past.belief.conditions().next()?.1, origin),
                    done,
                    self.least_gap(),
                );
                let (due, so_far) = (own_due.min(other_due), past.belief.log_likelihood());
                if due >= time || so_far < -700.0 {
                    return Some((so_far - self.law.cumulative(&past, 0.0, time - origin)).exp().min(1.0));
                }
                let pm_kind = if other_due < own_due {
                    others_done[other] += 1.0;
                    self.others[other].0
                } else {
                    done += 1;
                    self.kind
                };
                past.belief.observe(|condition| -self.law.stretch(condition, 0.0, due - origin).cumulative);
                past.belief.maintain(
                    self.law.ageing,
                    &Gap { origin, from: 0.0, to: due - origin, closed_by: Some(Pm), pm_kind },
                );
                past.origin = due;
            }
            None
        };
        times.iter().map(&mut at).collect()
    }
}

/// PM per unit of time. Over a service life none is done at its end, and a last short period counts in
/// proportion, which keeps the cost from jumping each time one more PM fits in.
fn charged(period: f64, basis: CostBasis) -> f64 {
    match basis {
        CostBasis::LongRun => 1.0 / period,
        CostBasis::ServiceLife(end) => (1.0 / period - 1.0 / end).max(0.0),
    }
}
