//! The web worker: runs the page's jobs, so that the page never freezes.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::{Array, Date, Uint8Array};
use wasm_bindgen::prelude::*;
use wearline::present::session::{Job, Reply, Session};
use wearline::study::Host;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// A draft of a screen is due this soon after a change, in milliseconds, and then at longer intervals.
const FIRST_DRAFT: f64 = 40.0;
const NEXT_DRAFT: f64 = 300.0;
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
    let (mut session, mut last_screen) = (Session::new(clock.clone()), None);
    // A message is the job, and then the bytes of the open file if the job needs them.
    let on_message = Closure::<dyn FnMut(_)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let part = |index| {
            message.get(index).dyn_into::<Uint8Array>().map(|bytes| bytes.to_vec()).unwrap_or_default()
        };
        let job: Job = postcard::from_bytes(&part(0)).unwrap_throw();
        let patience = match &job {
            Job::Show { step, settings, .. } => {
                let screen = Some((*step, settings.clone()));
                if std::mem::replace(&mut last_screen, screen.clone()) == screen {
                    NEXT_DRAFT
                } else {
                    FIRST_DRAFT
                }
            }
            Job::Help { .. } => NEXT_DRAFT,
            Job::Open { .. } | Job::Make { .. } => f64::INFINITY,
        };
        clock.pause_at.set(Date::now() + patience);
        clock.report_at.set(Date::now() + BETWEEN_PROGRESS);
        send(&session.run(job, part(1)));
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    send(&Reply::Ready);
}
