//! The web worker: runs the page's jobs, so that the page never freezes.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::{Array, Date, Uint8Array};
use wasm_bindgen::prelude::*;
use wearline::import::UserFile;
use wearline::present::Step;
use wearline::study::{Host, PendingDraws};
use wearline::worker::Session;
use wearline::worker::protocol::{Job, Reply};
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// A draft of a screen is due this soon after a change, in milliseconds, and then at longer intervals.
const FIRST_DRAFT: f64 = 40.0;
const NEXT_DRAFT: f64 = 300.0;
/// Near the end a helper reports this often, so that few draws are made twice where it meets the main worker.
const LAST_DELIVERIES: f64 = 80.0;
const BETWEEN_PROGRESS: f64 = 100.0;

#[derive(Default)]
struct Clock {
    pause_at: Cell<f64>,
    report_at: Cell<f64>,
}

impl Host for Clock {
    fn progress(&self, task: &str, done: f64) {
        if Date::now() >= self.report_at.get() {
            self.report_at.set(Date::now() + BETWEEN_PROGRESS);
            send(&Reply::Progress { task: task.into(), done });
        }
    }

    fn wants_pause(&self) -> bool {
        Date::now() >= self.pause_at.get()
    }
}

/// Spaces the drafts of a screen. Helpers' draws arrive only between drafts, so the last ones come sooner.
#[derive(Default)]
struct Pace {
    screen: Option<(Step, String)>,
    /// The time of the last draft, and the share done by then.
    last: Option<(f64, f64)>,
    time_left: Option<f64>,
}

impl Pace {
    fn patience(&mut self, step: Step, settings: &str) -> f64 {
        let screen = Some((step, settings.into()));
        if self.screen != screen {
            *self = Self { screen, ..Self::default() };
            return FIRST_DRAFT;
        }
        self.time_left.map_or(NEXT_DRAFT, |left| (0.8 * left).clamp(FIRST_DRAFT, 2.0 * NEXT_DRAFT))
    }

    fn note(&mut self, pending: Option<&PendingDraws>) {
        let now = pending.map(|pending| (Date::now(), pending.done));
        let span = self.last.zip(now).filter(|(last, now)| now.1 > last.1);
        self.time_left = span.map(|(last, now)| (now.0 - last.0) * (1.0 - now.1) / (now.1 - last.1));
        self.last = now;
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply) {
    let bytes = Uint8Array::from(&postcard::to_allocvec(reply).unwrap_throw()[..]);
    scope().post_message_with_transfer(&bytes, &Array::of1(&bytes.buffer())).unwrap_throw();
}

fn main() {
    console_error_panic_hook::set_once();
    let clock = Rc::new(Clock::default());
    let (mut session, mut pace) = (Session::new(clock.clone()), Pace::default());
    // A message is the job with the names of the open files, and then their bytes, if the job needs them.
    let on_message = Closure::<dyn FnMut(_)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let bytes =
            |part: JsValue| part.dyn_into::<Uint8Array>().map(|bytes| bytes.to_vec()).unwrap_or_default();
        let (job, names): (Job, Vec<String>) = postcard::from_bytes(&bytes(message.get(0))).unwrap_throw();
        let files = names.into_iter().zip(message.get(1).unchecked_into::<Array>());
        let files = files.map(|(name, file)| UserFile { name, bytes: bytes(file) }).collect();
        let patience = match &job {
            Job::Show { step, settings, .. } => pace.patience(*step, settings),
            Job::Help { slice, .. } if slice.pending.done > 0.6 => LAST_DELIVERIES,
            Job::Help { .. } => NEXT_DRAFT,
            Job::Open { .. } | Job::Make { .. } => f64::INFINITY,
        };
        clock.pause_at.set(Date::now() + patience);
        clock.report_at.set(Date::now() + BETWEEN_PROGRESS);
        let reply = session.run(job, files);
        if let Reply::Shown { pending, .. } = &reply {
            pace.note(pending.as_ref());
        }
        send(&reply);
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    send(&Reply::Ready);
}
