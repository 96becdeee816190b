//! All the library's use of rayon. `one_thread.rs` stands in for this file in WebAssembly.

use super::monitor;
use crate::arch::LargeWork;
use rayon::prelude::*;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

pub fn threads() -> usize {
    rayon::current_num_threads()
}

/// Does the work on a thread of the pool.
pub fn scope<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    rayon::scope(|_| work())
}

pub fn spawn(job: impl FnOnce() + Send + 'static) {
    rayon::spawn(job)
}

/// Does a job that is waiting, and says whether there was one.
pub fn help() -> bool {
    rayon::yield_now() == Some(rayon::Yield::Executed)
}

/// Whether this thread is one of several in a pool. Asking starts no threads.
pub fn is_shared() -> bool {
    rayon::current_thread_index().is_some() && threads() > 1
}

/// Does the first here, and offers the second to another thread.
pub fn join<A: Send, B: Send>(here: impl FnOnce() -> A + Send, there: impl FnOnce() -> B + Send) -> (A, B) {
    linger();
    rayon::join(here, there)
}

/// Not generic, so that rayon's machinery is compiled once.
pub fn fork(count: usize, work: &(dyn Fn(usize) + Sync)) {
    let monitor = monitor::current();
    linger();
    (0..count)
        .into_par_iter()
        .with_max_len(1 + count / 256)
        .for_each(|index| monitor::under(monitor.clone(), || work(index)));
}

/// Keeps one other thread looking for work for a while. The engine forks every few microseconds, with serial work in
/// between, and waking a thread that has gone to sleep takes longer than most of those jobs. It stops when the
/// large work does.
fn linger() {
    const PATIENCE: Duration = Duration::from_millis(2);
    static LINGERING: AtomicBool = AtomicBool::new(false);
    if !LargeWork::is_running() || LINGERING.load(Relaxed) || LINGERING.swap(true, Relaxed) {
        return;
    }
    let owner = std::thread::current().id();
    rayon::spawn(move || {
        let mut last_work = Instant::now();
        while std::thread::current().id() != owner && LargeWork::is_running() && last_work.elapsed() < PATIENCE {
            if help() {
                last_work = Instant::now();
            }
        }
        LINGERING.store(false, Relaxed);
    });
}
