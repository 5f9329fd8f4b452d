//! Monte Carlo work that can be paused, resumed, and shared between workers with the same result.

use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::budget::Cost;
use super::{Study, key};
use crate::inference::Warning;
use crate::numeric::{Meter, Random};

/// A draw as it is kept, and as it travels between workers.
type Packed = Vec<u8>;

/// Every worker makes the first draws of a job itself, without a pause.
const PILOTS: usize = 2;

#[derive(Default)]
pub(super) struct DrawCache {
    /// By index.
    draws: Vec<Option<Packed>>,
    pilot_seconds: f64,
}

/// The draws of a job so far.
pub struct Draws<T> {
    pub made: Vec<T>,
    /// How many more were tried, and gave nothing.
    pub lost: usize,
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
    draws: Vec<(usize, Packed)>,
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
        let pack = |random: &mut Random| postcard::to_allocvec(&draw(random)).unwrap_or_default();
        let packed = self.packed_replicates(key(job), count, &pack);
        let made: Vec<T> =
            packed.iter().filter_map(|bytes| postcard::from_bytes(bytes).ok().flatten()).collect();
        Draws { lost: packed.len() - made.len(), made }
    }

    /// From the first draws of the job, which are kept for it.
    pub(super) fn cost_of_draw<T: Serialize + DeserializeOwned>(
        &self,
        job: &impl Debug,
        draw: impl Fn(&mut Random) -> Option<T>,
    ) -> Cost {
        self.replicates(job, PILOTS, draw);
        let seconds = self.draw_caches.borrow_mut().get(&key(job)).map_or(0.0, |cache| cache.pilot_seconds);
        Cost(seconds / PILOTS as f64)
    }

    fn packed_replicates(
        &self,
        job: String,
        count: usize,
        draw: &dyn Fn(&mut Random) -> Packed,
    ) -> Vec<Packed> {
        let DrawCache { draws: mut cache, mut pilot_seconds } =
            self.draw_caches.borrow_mut().take(&job).unwrap_or_default();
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
        let mut made = Vec::new();
        let mut missing = order
            .into_iter()
            .filter(|&index| cache[index].is_none())
            .collect::<Vec<_>>()
            .into_iter()
            .peekable();
        while let Some(index) =
            missing.next_if(|&index| index < PILOTS || made.is_empty() || !self.host.wants_pause())
        {
            let meter = Meter::start();
            cache[index] = Some(draw(&mut Random::stream(self.seed, index as u64)));
            pilot_seconds += if index < PILOTS { meter.seconds() } else { 0.0 };
            made.push(index);
        }
        if slice.is_some() {
            let draws = made.into_iter().filter_map(|index| Some((index, cache[index].clone()?))).collect();
            self.delivery.replace(Delivery { job: job.clone(), draws, is_last: missing.peek().is_none() });
        }
        let known: Vec<Packed> = cache[..count].iter().flatten().cloned().collect();
        if let Some(next) = cache[..count].iter().position(Option::is_none) {
            let done = known.len() as f64 / count as f64;
            self.pending.borrow_mut().get_or_insert(PendingDraws { job: job.clone(), next, done });
            self.pause(done);
        }
        self.draw_caches.borrow_mut().put(job, DrawCache { draws: cache, pilot_seconds });
        known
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
                if let Some(slot) = cache.draws.get_mut(index) {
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
        let mut rounds = 0;
        let run = |study: &Study| study.replicates(&"job", 60, |random| Some(random.uniform())).made;
        let whole = run(&blocking(None));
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
        assert_eq!(shared, whole);
        assert!(rounds <= 21, "three workers took {rounds} rounds");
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
