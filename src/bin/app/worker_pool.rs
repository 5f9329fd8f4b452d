//! Extra workers that share a long Monte Carlo job. They need no special headers, since they share no memory.

use std::cell::RefCell;
use std::rc::Rc;

use leptos::prelude::window;
use wearline::present::Step;
use wearline::study::{Delivery, DrawSlice, PendingDraws};
use wearline::worker::protocol::{Job, Reply};

use crate::engine::{Engine, Event, Order};

const MOST_HELPERS: usize = 3;

/// Each helper holds its own copy of the records, so a larger file gets none.
const MOST_BYTES: u32 = 5_000_000;

/// A job with less than this share done at its first draft has half a second or more to run.
const JUST_BEGUN: f64 = 0.07;

#[derive(Clone)]
pub struct WorkerPool {
    inner: Rc<RefCell<Inner>>,
    reopening: Rc<dyn Fn() -> Option<Order>>,
}

#[derive(Default)]
struct Inner {
    helpers: Vec<Engine>,
    task: Option<Task>,
    /// Each with the settings that it was made under.
    deliveries: Vec<(String, Delivery)>,
}

/// The screen being refined, and what it waits on.
#[derive(Clone)]
struct Task {
    step: Step,
    settings: String,
    pending: PendingDraws,
}

impl WorkerPool {
    pub fn new(reopening: impl Fn() -> Option<Order> + 'static) -> Self {
        Self { inner: Rc::default(), reopening: Rc::new(reopening) }
    }

    /// Hears what the main worker waits on. Helpers join a job that has far to go, or has outlasted a whole draft.
    pub fn follow(&self, step: Step, settings: String, pending: Option<PendingDraws>) {
        let has_far_to_go = pending.as_ref().is_some_and(|pending| pending.done < JUST_BEGUN);
        let task = pending.map(|pending| Task { step, settings, pending });
        let last = std::mem::replace(&mut self.inner.borrow_mut().task, task.clone());
        let is_long =
            has_far_to_go || last.zip(task).is_some_and(|(last, task)| last.pending.job == task.pending.job);
        let is_light = (self.reopening)()
            .and_then(|order| order.document)
            .is_none_or(|document| document.size() <= MOST_BYTES);
        if is_long && is_light {
            let cores = window().navigator().hardware_concurrency() as usize;
            for index in self.size()..cores.saturating_sub(1).min(MOST_HELPERS) {
                let (pool, reopening) = (self.clone(), self.reopening.clone());
                let helper = Engine::new(move |event| pool.hear(index, event), move || reopening());
                self.inner.borrow_mut().helpers.push(helper);
            }
            (0..self.size()).for_each(|index| self.employ(index));
        }
    }

    pub fn collect(&self, settings: &str) -> Vec<Delivery> {
        let deliveries = std::mem::take(&mut self.inner.borrow_mut().deliveries);
        deliveries
            .into_iter()
            .filter(|(made_under, _)| made_under == settings)
            .map(|(_, delivery)| delivery)
            .collect()
    }

    /// Stops the helpers, and drops what they hold and have made.
    pub fn dismiss(&self) {
        for helper in self.inner.take().helpers {
            helper.cancel();
            helper.stop();
        }
    }

    fn size(&self) -> usize {
        self.inner.borrow().helpers.len()
    }

    fn employ(&self, index: usize) {
        let (helper, task) =
            (self.inner.borrow().helpers.get(index).cloned(), self.inner.borrow().task.clone());
        if let (Some(helper), Some(Task { step, settings, pending })) = (helper.filter(Engine::is_idle), task)
        {
            let slice = DrawSlice { pending, remainder: index, helpers: self.size() };
            helper.order(Order { job: Job::Help { step, settings, slice }, document: None });
        }
    }

    /// A helper that crashes is only missed: the main worker makes its draws in the end.
    fn hear(&self, index: usize, event: Event) {
        if let Event::Replied(Order { job: Job::Help { settings, .. }, .. }, Reply::Helped(delivery)) = event
        {
            let has_more = !delivery.is_last;
            self.inner.borrow_mut().deliveries.push((settings, delivery));
            if has_more {
                self.employ(index);
            }
        }
    }
}
