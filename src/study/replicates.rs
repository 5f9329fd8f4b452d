//! Monte Carlo work that can be paused, resumed, and shared between workers with the same result.

use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::budget::{Cost, Limit};
use super::{Study, key};
use crate::inference::Warning;
use crate::numeric::{Meter, Random};

/// The outcome of a draw as it is kept, and as it travels between workers.
type Packed = Vec<u8>;

/// Every worker makes the first draws of a job itself, without a pause.
const PILOTS: usize = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Draw {
    packed: Packed,
    /// The work that it took.
    seconds: f64,
}

/// By index.
pub(super) type DrawCache = Vec<Option<Draw>>;

/// The draws of a job so far.
pub struct Draws<T> {
    pub made: Vec<T>,
    /// How many more were tried, and gave nothing.
    pub lost: usize,
    /// How many are tried in the end, as far as is known yet: fewer than were asked for, if they pass their limit.
    pub planned: usize,
}

impl<T> Draws<T> {
    /// `fate` is what the draws are and what became of those lost.
    pub fn loss(&self, fate: &str) -> Option<Warning> {
        let (lost, tried) = (self.lost, self.lost + self.made.len());
        (lost > 0).then(|| format!("{lost} of {tried} simulated {fate}, and are left out").into())
    }
}

/// The job that a paused study is waiting on. It makes draws upwards from `next`; helpers come down to meet it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PendingDraws {
    pub job: String,
    next: usize,
    /// The share of the draws that are made.
    pub done: f64,
}

/// A helper's part in pending draws: the indices that leave this remainder among this many helpers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DrawSlice {
    pub pending: PendingDraws,
    pub remainder: usize,
    pub helpers: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Delivery {
    job: String,
    draws: Vec<(usize, Draw)>,
    /// The helper has no more to make for this job.
    pub is_last: bool,
}

impl Study {
    /// Runs `draw` `count` times, each on its own stream of the study's seed, so that the result does not
    /// depend on how the work is cut up. If the host wants a pause, returns the draws made so far (at
    /// least two); asking again continues from there.
    pub(crate) fn replicates<T: Serialize + DeserializeOwned>(
        &self,
        job: &impl Debug,
        count: usize,
        draw: impl Fn(&mut Random) -> Option<T>,
    ) -> Draws<T> {
        self.replicates_within(job, count, Limit::NONE, draw)
    }

    /// The same, but the job ends at the draw that takes it past the limit, as it can if the first ones were unusually cheap.
    pub(super) fn replicates_within<T: Serialize + DeserializeOwned>(
        &self,
        job: &impl Debug,
        count: usize,
        limit: Limit,
        draw: impl Fn(&mut Random) -> Option<T>,
    ) -> Draws<T> {
        let pack = |random: &mut Random| postcard::to_allocvec(&draw(random)).unwrap_or_default();
        let (packed, planned) = self.packed_replicates(key(job), count, limit, &pack);
        let made: Vec<T> =
            packed.iter().filter_map(|bytes| postcard::from_bytes(bytes).ok().flatten()).collect();
        Draws { lost: packed.len() - made.len(), made, planned }
    }

    /// From the first draws of the job, which are kept for it.
    pub(super) fn cost_of_draw<T: Serialize + DeserializeOwned>(
        &self,
        job: &impl Debug,
        draw: impl Fn(&mut Random) -> Option<T>,
    ) -> Cost {
        self.replicates(job, PILOTS, draw);
        let of_pilots =
            |cache: &DrawCache| cache.iter().take(PILOTS).flatten().map(|draw| draw.seconds).sum();
        let seconds: f64 = self.draw_caches.borrow_mut().get(&key(job)).map_or(0.0, of_pilots);
        Cost(seconds / PILOTS as f64)
    }

    fn packed_replicates(
        &self,
        job: String,
        count: usize,
        limit: Limit,
        draw: &dyn Fn(&mut Random) -> Packed,
    ) -> (Vec<Packed>, usize) {
        let mut cache = self.draw_caches.borrow_mut().take(&job).unwrap_or_default();
        cache.resize(cache.len().max(count), None);
        // Draws may rest on earlier answers, so none is made for another worker while those are drafts.
        let slice =
            self.slice.borrow().clone().filter(|slice| slice.pending.job == job && !self.is_drafting.get());
        let order: Vec<usize> = match &slice {
            Some(DrawSlice { pending, remainder, helpers }) => (0..count.min(PILOTS))
                .chain((pending.next.max(PILOTS)..count).rev().filter(|index| index % helpers == *remainder))
                .collect(),
            None => (0..count).collect(),
        };
        let (mut made, mut spent, mut planned, mut is_last) = (Vec::new(), 0.0, count, true);
        for index in order {
            if cache[index].is_none() {
                if index >= PILOTS && !made.is_empty() && self.host.wants_pause() {
                    is_last = false;
                    break;
                }
                let meter = Meter::start();
                let packed = draw(&mut Random::stream(self.seed, index as u64));
                cache[index] = Some(Draw { packed, seconds: meter.seconds() });
                made.push(index);
            }
            // Only the draws from the first onwards count, so the end is the same whatever helpers have sent.
            spent += cache[index].as_ref().map_or(0.0, |draw| draw.seconds);
            if slice.is_none() && limit.is_passed(index + 1, spent) {
                planned = index + 1;
                break;
            }
        }
        if slice.is_some() {
            let draws = made.into_iter().filter_map(|index| Some((index, cache[index].clone()?))).collect();
            self.delivery.replace(Delivery { job: job.clone(), draws, is_last });
        }
        let known: Vec<Packed> = cache[..planned].iter().flatten().map(|draw| draw.packed.clone()).collect();
        if let Some(next) = cache[..planned].iter().position(Option::is_none) {
            let done = known.len() as f64 / planned as f64;
            self.pending.borrow_mut().get_or_insert(PendingDraws { job: job.clone(), next, done });
            self.pause(done);
        }
        self.draw_caches.borrow_mut().put(job, cache);
        (known, planned)
    }

    /// The first job that paused since the last update.
    pub fn pending(&self) -> Option<PendingDraws> {
        self.pending.borrow().clone()
    }

    /// Runs `work`, which must ask what the other worker's study asked, and returns the draws made for it.
    pub fn help(&self, slice: DrawSlice, work: impl FnOnce()) -> Delivery {
        self.slice.replace(Some(slice));
        work();
        self.slice.take();
        let delivery = self.delivery.take();
        Delivery { is_last: delivery.is_last || self.paused_at().is_none(), ..delivery }
    }

    /// Takes in draws made by a helper on the same records and seed.
    pub fn accept(&self, Delivery { job, draws, .. }: Delivery) {
        let mut draw_caches = self.draw_caches.borrow_mut();
        if let Some(mut cache) = draw_caches.take(&job) {
            for (index, draw) in draws {
                if let Some(slot) = cache.get_mut(index) {
                    *slot = Some(draw);
                }
            }
            draw_caches.put(job, cache);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::testing::{blocking, open};
    use crate::study::Settings;

    #[test]
    fn pauses_and_helpers_change_no_draw_and_share_the_work() {
        let run = |study: &Study| study.replicates(&"job", 60, |random| Some(random.uniform())).made;
        let (shared, rounds) = with_two_helpers(run);
        assert_eq!(shared, run(&blocking(None)));
        assert!(rounds <= 21, "three workers took {rounds} rounds");
    }

    #[test]
    fn rare_dear_draws_end_a_job_at_its_limit_however_it_is_shared() {
        let draw = |random: &mut Random| {
            let value = random.uniform();
            crate::numeric::count_steps::<f64>(if value < 0.1 { 5_000_000 } else { 0 });
            Some(value)
        };
        let run = |study: &Study| study.replicates_within(&"job", 200, Limit::new(1.0, 5), draw).made;
        let whole = run(&blocking(None));
        // Each dear one takes 0.34, so the fourth passes the budget by more than a quarter.
        assert_eq!(whole.iter().filter(|&&value| value < 0.1).count(), 4);
        assert!(whole[whole.len() - 1] < 0.1);
        assert_eq!(with_two_helpers(run).0, whole);
        assert_eq!(blocking(None).replicates_within(&"job", 200, Limit::new(1.0, 150), draw).planned, 150);
    }

    /// The draws, and the rounds that they took.
    fn with_two_helpers(run: impl Fn(&Study) -> Vec<f64>) -> (Vec<f64>, usize) {
        let mut rounds = 0;
        let (mut main, mut helpers) = (open(None), [open(None), open(None)]);
        let shared = loop {
            main.update(&Settings::default());
            let (draws, Some(pending)) = (run(&main), main.pending()) else { break run(&main) };
            assert!(main.paused_at().is_some() && draws.len() >= 2);
            rounds += 1;
            for (remainder, helper) in helpers.iter_mut().enumerate() {
                helper.update(&Settings::default());
                main.accept(
                    helper.help(DrawSlice { pending: pending.clone(), remainder, helpers: 2 }, || {
                        drop(run(helper))
                    }),
                );
            }
        };
        (shared, rounds)
    }

    #[test]
    fn the_cost_of_a_draw_follows_its_work_and_not_what_was_drawn_before() {
        let draws = |study: &Study, steps: usize| {
            let draw = |random: &mut Random| (0..steps).map(|_| random.uniform()).last();
            study.cost_of_draw(&steps, draw).draws_alone(usize::MAX)
        };
        let (fresh, used) = (blocking(None), blocking(None));
        used.replicates(&1000_usize, 30, |random| (0..1000).map(|_| random.uniform()).last());
        assert_eq!(draws(&fresh, 1000), draws(&used, 1000));
        assert_eq!(draws(&fresh, 1000) / 10, draws(&fresh, 10_000));
    }
}
