//! The page's side of the worker: one job at a time, and a fresh worker when one must be stopped.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use js_sys::{Array, Uint8Array};
use leptos::prelude::{document, set_timeout};
use wasm_bindgen::prelude::*;
use wearline::worker::protocol::{Job, Reply};
use web_sys::{MessageEvent, Worker};

use crate::store::Document;

/// How long a job that nobody waits for may run on. Letting it end keeps all that the worker has worked out.
const GRACE: Duration = Duration::from_millis(1500);
const GRACE_WHEN_CANCELLED: Duration = Duration::from_millis(350);

#[derive(Clone)]
pub struct Order {
    pub job: Job,
    /// The files that the job is about.
    pub document: Option<Document>,
}

pub enum Event {
    Replied(Order, Reply),
    /// With the order that was running.
    Crashed(Option<Order>),
    /// No worker could be loaded, as when the site has been replaced since the page was.
    NotLoaded,
}

#[derive(Clone)]
pub struct Engine {
    inner: Rc<RefCell<Inner>>,
    on_event: Rc<dyn Fn(Event)>,
    /// What a fresh worker must be given to stand where the last one did.
    reopening: Rc<dyn Fn() -> Option<Order>>,
}

#[derive(Default)]
struct Inner {
    worker: Option<Worker>,
    is_ready: bool,
    /// Each with whether anybody waits for its reply.
    running: Option<(Order, bool)>,
    waiting: VecDeque<(Order, bool)>,
    jobs_started: u64,
}

impl Engine {
    pub fn new(on_event: impl Fn(Event) + 'static, reopening: impl Fn() -> Option<Order> + 'static) -> Self {
        let engine =
            Self { inner: Rc::default(), on_event: Rc::new(on_event), reopening: Rc::new(reopening) };
        engine.start_worker();
        engine
    }

    /// Screens still waiting are dropped, since only the latest matters. One that is being made is awaited
    /// for a moment, so that a dragged slider shows every answer that arrives.
    pub fn order(&self, order: Order) {
        if self.inner.borrow().worker.is_none() {
            self.start_worker();
        }
        let mut inner = self.inner.borrow_mut();
        inner.waiting.retain(|(waiting, _)| !matches!(waiting.job, Job::Show { .. }));
        inner.waiting.push_back((order, true));
        let is_outdated = matches!(inner.running, Some((Order { job: Job::Show { .. }, .. }, _)));
        drop(inner);
        if is_outdated {
            self.stop_after(GRACE);
        }
        self.advance();
    }

    pub fn cancel(&self) {
        let mut inner = self.inner.borrow_mut();
        inner.waiting.retain(|(_, is_awaited)| !is_awaited);
        let mut grace = GRACE_WHEN_CANCELLED;
        if let Some((order, is_awaited)) = &mut inner.running {
            // A cancelled opening must not go through, or page and worker would hold different files.
            grace = if *is_awaited && matches!(order.job, Job::Open { .. }) { Duration::ZERO } else { grace };
            *is_awaited = false;
        }
        drop(inner);
        if grace.is_zero() { self.stop() } else { self.stop_after(grace) }
    }

    /// Stops the worker, and with it all that it holds. The next order starts another.
    pub fn stop(&self) {
        let mut inner = self.inner.borrow_mut();
        inner.worker.take().inspect(Worker::terminate);
        (inner.is_ready, inner.running) = (false, None);
        inner.waiting.retain(|(_, is_awaited)| *is_awaited);
        let has_work = !inner.waiting.is_empty();
        drop(inner);
        if has_work {
            self.start_worker();
        }
    }

    pub fn is_idle(&self) -> bool {
        let inner = self.inner.borrow();
        !inner.running.iter().chain(&inner.waiting).any(|(_, is_awaited)| *is_awaited)
    }

    fn stop_after(&self, grace: Duration) {
        let (engine, job) = (self.clone(), self.inner.borrow().jobs_started);
        let stop_if_same_job = move || {
            let is_same =
                engine.inner.borrow().running.is_some() && engine.inner.borrow().jobs_started == job;
            if is_same {
                engine.stop();
            }
        };
        set_timeout(stop_if_same_job, grace);
    }

    fn start_worker(&self) {
        // A release names its worker by its content, so that a page never runs one from another release.
        let named = document().query_selector("meta[name=wearline-worker]").ok().flatten();
        let address =
            named.and_then(|meta| meta.get_attribute("content")).unwrap_or("./worker_loader.js".into());
        let Ok(worker) = Worker::new(&address) else { return (self.on_event)(Event::NotLoaded) };
        let engine = self.clone();
        let on_message = Closure::<dyn Fn(_)>::new(move |event: MessageEvent| engine.receive(&event));
        worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        let engine = self.clone();
        worker.set_onerror(Some(
            Closure::<dyn Fn()>::new(move || engine.crash()).into_js_value().unchecked_ref(),
        ));
        let reopening = (self.reopening)();
        let mut inner = self.inner.borrow_mut();
        inner.worker = Some(worker);
        if let Some(order) = reopening {
            inner.waiting.push_front((order, false));
        }
    }

    fn crash(&self) {
        let had_started = self.inner.borrow().is_ready;
        self.inner.borrow_mut().waiting.clear();
        let running = self.inner.borrow_mut().running.take();
        self.stop();
        (self.on_event)(if had_started {
            Event::Crashed(running.map(|(order, _)| order))
        } else {
            Event::NotLoaded
        });
    }

    fn receive(&self, event: &MessageEvent) {
        let Ok(reply) = postcard::from_bytes(&Uint8Array::from(event.data()).to_vec()) else {
            return self.crash();
        };
        let mut inner = self.inner.borrow_mut();
        inner.is_ready = true;
        let running = match reply {
            Reply::Ready => None,
            Reply::Progress { .. } => inner.running.clone(),
            _ => inner.running.take(),
        };
        drop(inner);
        self.advance();
        if let Some((order, true)) = running {
            (self.on_event)(Event::Replied(order, reply));
        }
    }

    fn advance(&self) {
        let inner = &mut *self.inner.borrow_mut();
        let Some(worker) = inner.worker.as_ref().filter(|_| inner.is_ready && inner.running.is_none()) else {
            return;
        };
        inner.running = inner.waiting.pop_front();
        if let Some((Order { job, document }, _)) = &inner.running {
            let (names, files) =
                document.as_ref().map_or((&[][..], Array::new()), |own| (&own.names, own.files.clone()));
            let job = Uint8Array::from(&postcard::to_allocvec(&(job, names)).unwrap_throw()[..]);
            worker.post_message(&Array::of2(&job, &files)).unwrap_throw();
            inner.jobs_started += 1;
        }
    }
}
