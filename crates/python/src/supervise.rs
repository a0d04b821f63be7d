//! Long computations. They run on a thread of their own, while the calling thread waits without
//! the interpreter's lock and wakes to look for Ctrl-C, report progress and hold the limits.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::prelude::*;
use weyl_context::{Context, Error, Result};

const TICK: Duration = Duration::from_millis(25);
/// As much as a process's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// The exception with the message of `error`.
pub fn raise(error: Error) -> PyErr {
    let class = match error {
        Error::Input { .. } => "InputError",
        Error::Hypothesis { .. } => "HypothesisError",
        Error::Limit { .. } => "LimitError",
        Error::Timeout { .. } => "TimeLimitError",
        Error::Memory { .. } => "MemoryLimitError",
        Error::Interrupted => return pyo3::exceptions::PyKeyboardInterrupt::new_err(()),
        _ => "InternalError",
    };
    Python::attach(|py| {
        let class = py.import("weylkit._errors").and_then(|errors| errors.getattr(class));
        class
            .and_then(|class| class.call1((error.to_string(),)))
            .map_or_else(|e| e, PyErr::from_value)
    })
}

/// Runs `work`, calling `progress(stage, detail)` now and then.
pub fn supervise<T: Send + 'static>(
    py: Python<'_>,
    context: &Context,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Context) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let latest = Arc::new(Mutex::new(None));
    let mut context = context.child();
    if progress.is_some() {
        let latest = Arc::clone(&latest);
        context = context.with_progress(move |progress| {
            if let Ok(mut latest) = latest.lock() {
                *latest = Some((progress.stage.to_string(), progress.detail.to_string()));
            }
        });
    }
    let (sender, receiver) = channel();
    let theirs = context.clone();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let result = catch_unwind(AssertUnwindSafe(|| work(&theirs)))
            .unwrap_or_else(|payload| Err(weyl_commands::panic_error(&*payload, None)));
        // Nobody listens if the caller has given up.
        sender.send(result).ok();
    });
    thread.map_err(|error| raise(Error::limit(format!("cannot start a thread: {error}"))))?;
    let receiver = Mutex::new(receiver);
    let wait = || loop {
        let received =
            py.detach(|| receiver.lock().expect("only this thread locks it").recv_timeout(TICK));
        let news = latest.lock().ok().and_then(|mut latest| latest.take());
        if let Some((callback, news)) = progress.zip(news) {
            callback.call1(news)?;
        }
        match received {
            Ok(result) => return result.map_err(raise),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(raise(Error::internal("a thread vanished")));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        py.check_signals()?;
        context.check().map_err(raise)?;
    };
    // An abandoned computation ends by itself at its next check.
    wait().inspect_err(|_| context.canceller().cancel())
}
