//! Progress and cancellation, carried by the calling thread so that no signature has to mention them.

use crate::{Error, ErrorKind, Result};
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

/// A handle through which another thread follows, or cancels, the work done inside [`Monitor::watch`].
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{ErrorKind, Monitor};
/// let terms = lincomp::generate_perfect(&"2".parse()?, 100_000, 1)?.into_sequence()?;
/// let monitor = Monitor::new();
/// monitor.cancel();
/// let outcome = monitor.watch(|| lincomp::complexity(&terms));
/// assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Counters>);

#[derive(Debug, Default)]
struct Counters {
    done: AtomicU64,
    total: AtomicU64,
    open_tasks: AtomicUsize,
    cancelled: AtomicBool,
    callback: Option<fn(f64)>,
}

thread_local! {
    static CURRENT: RefCell<Option<Monitor>> = const { RefCell::new(None) };
}

impl Monitor {
    /// A monitor that watches nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A monitor that calls `progress` with the [`fraction`](Self::fraction), on a working thread, each time that it passes a
    /// whole per cent. This is for a host that has no other thread to watch from.
    pub fn calling(progress: fn(f64)) -> Self {
        Self(Arc::new(Counters { callback: Some(progress), ..Counters::default() }))
    }

    /// Runs `work`. The calls to this library inside it report here.
    pub fn watch<R>(&self, work: impl FnOnce() -> R) -> R {
        under(Some(self.clone()), work)
    }

    /// The share of the current stage that is done, from 0 to 1, or `None` if its length is unknown.
    pub fn fraction(&self) -> Option<f64> {
        let total = self.0.total.load(Relaxed);
        (total > 0).then(|| (self.0.done.load(Relaxed) as f64 / total as f64).min(1.0))
    }

    /// Makes the watched work return an error of kind [`ErrorKind::Cancelled`] at its next checkpoint.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }
}

pub(super) fn current() -> Option<Monitor> {
    CURRENT.with_borrow(Clone::clone)
}

pub(super) fn under<R>(monitor: Option<Monitor>, work: impl FnOnce() -> R) -> R {
    struct Restore(Option<Monitor>);
    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0.take());
        }
    }
    let _restore = Restore(CURRENT.replace(monitor));
    work()
}

/// A stage of work. Only the outermost one moves the progress; all of them notice cancellation.
pub struct Task {
    monitor: Option<Monitor>,
    outermost: bool,
}

impl Task {
    /// A `total` of 0 means that the length is unknown.
    pub fn begin(total: usize) -> Self {
        let monitor = current();
        let outermost = monitor.as_ref().is_some_and(|monitor| monitor.0.open_tasks.fetch_add(1, Relaxed) == 0);
        if let Some(monitor) = monitor.as_ref().filter(|_| outermost) {
            monitor.0.done.store(0, Relaxed);
            monitor.0.total.store(total as u64, Relaxed);
        }
        Self { monitor, outermost }
    }

    pub fn advance(&self, amount: usize) -> Result<()> {
        let Some(monitor) = &self.monitor else { return Ok(()) };
        if self.outermost {
            let before = monitor.0.done.fetch_add(amount as u64, Relaxed);
            if let Some((callback, fraction)) =
                monitor.0.callback.and_then(|callback| Some((callback, monitor.fraction()?)))
            {
                let per_cent = (monitor.0.total.load(Relaxed) / 100).max(1);
                if before % per_cent + amount as u64 >= per_cent {
                    callback(fraction);
                }
            }
        }
        if monitor.0.cancelled.load(Relaxed) { Err(Error::new(ErrorKind::Cancelled, "cancelled")) } else { Ok(()) }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        if let Some(monitor) = &self.monitor {
            monitor.0.open_tasks.fetch_sub(1, Relaxed);
        }
    }
}
