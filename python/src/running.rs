//! Runs work without the GIL, and stops it on Ctrl-C.

use crate::errors::raised;
use lincomp::Monitor;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const MOST_THREADS: usize = 1024;
/// For as many different values of `threads`.
const POOLS_KEPT: usize = 4;
const SIGNAL_INTERVAL: Duration = Duration::from_millis(25);

/// A forked process has none of its parent's threads, so each process makes its own pools.
fn pool(threads: Option<usize>) -> PyResult<Arc<ThreadPool>> {
    type Key = (u32, Option<usize>);
    static POOLS: Mutex<Vec<(Key, Arc<ThreadPool>)>> = Mutex::new(Vec::new());
    if threads.is_some_and(|threads| threads == 0 || threads > MOST_THREADS) {
        return Err(PyValueError::new_err(format!("threads must be from 1 to {MOST_THREADS}")));
    }
    let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (std::process::id(), threads);
    if let Some(known) = pools.iter().find(|known| known.0 == key) {
        return Ok(known.1.clone());
    }
    let pool = ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .build()
        .map_err(|error| PyOSError::new_err(error.to_string()))?;
    let pool = Arc::new(pool);
    // A parent's pools have no threads here to tell, so they are forgotten and not dropped.
    pools.extract_if(.., |known| known.0.0 != key.0).for_each(std::mem::forget);
    pools.insert(0, (key, pool.clone()));
    pools.truncate(POOLS_KEPT);
    Ok(pool)
}

pub fn run<T: Send>(
    py: Python,
    threads: Option<usize>,
    work: impl FnOnce() -> lincomp::Result<T> + Send,
) -> PyResult<T> {
    let pool = pool(threads)?;
    let monitor = &Monitor::new();
    py.detach(|| {
        pool.in_place_scope(|scope| {
            let (sender, receiver) = channel();
            scope.spawn(move |_| drop(sender.send(monitor.watch(work))));
            loop {
                match receiver.recv_timeout(SIGNAL_INTERVAL) {
                    Ok(outcome) => return outcome.map_err(raised),
                    Err(RecvTimeoutError::Timeout) => {
                        Python::attach(|py| py.check_signals()).inspect_err(|_| monitor.cancel())?
                    }
                    Err(RecvTimeoutError::Disconnected) => return Err(PyOSError::new_err("the worker thread ended")),
                }
            }
        })
    })
}

/// Work on a few terms of a small field is over before another thread could start it.
pub fn run_on<T: Send>(
    py: Python,
    terms: &lincomp::Sequence,
    threads: Option<usize>,
    work: impl FnOnce() -> lincomp::Result<T> + Send,
) -> PyResult<T> {
    let is_small = terms.field().is_binary() && terms.len() <= 1 << 14
        || terms.len() <= 64 && terms.field().order().is_some_and(|order| order.to_i128().is_some());
    if is_small && threads.is_none() { work().map_err(raised) } else { run(py, threads, work) }
}
