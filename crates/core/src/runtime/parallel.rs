//! Threads, entered only when the work is `worthwhile`: small jobs never start its threads.

use super::monitor;
pub use super::threads::join;
use super::threads::{self, fork, scope};
use crate::arch::LargeWork;
use std::cell::Cell;
use std::sync::{Mutex, PoisonError};

/// Operands of this size make other threads, and recycled buffers, worthwhile.
pub const LARGE_BYTES: usize = 1 << 15;

/// One pass over an array of this many words is worth splitting. The tests split sooner.
const SPLIT_WORDS: usize = if cfg!(test) { 1 << 12 } else { 1 << 15 };

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

pub fn threads() -> usize {
    if IS_ALONE.get() { 1 } else { threads::threads() }
}

/// Whether this thread is one of several in a pool. Asking starts no threads.
pub fn is_shared() -> bool {
    !IS_ALONE.get() && threads::is_shared()
}

/// If `is_alone`, the work keeps to this thread.
pub fn alone_if<R>(is_alone: bool, work: impl FnOnce() -> R) -> R {
    struct RestoreScope(bool);
    impl Drop for RestoreScope {
        fn drop(&mut self) {
            IS_ALONE.set(self.0);
        }
    }
    let _restore = RestoreScope(IS_ALONE.replace(is_alone || IS_ALONE.get()));
    work()
}

/// Runs [`LargeWork`]. It moves to a pool thread once, since a fork from outside the pool puts the caller to sleep each time.
pub fn enter<R: Send>(worthwhile: bool, work: impl FnOnce() -> R + Send) -> R {
    let _large = worthwhile.then(LargeWork::begin);
    if !worthwhile || threads() == 1 {
        return work();
    }
    let monitor = monitor::current();
    let work: Box<dyn FnOnce() -> R + Send + '_> = Box::new(work);
    scope(|| monitor::under(monitor, work))
}

pub fn map<R: Send>(worthwhile: bool, count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let work: &(dyn Fn(usize) -> R + Sync) = &work;
    if !worthwhile || count < 2 || threads() == 1 {
        return (0..count).map(work).collect();
    }
    let mut results: Vec<Option<R>> = (0..count).map(|_| None).collect();
    for_each(true, &mut results, |index, result| *result = Some(work(index)));
    results.into_iter().flatten().collect()
}

/// For many small jobs of one size. Each thread takes one run of them, so that no two write near each other.
pub fn map_in_runs<R: Send>(count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let runs = threads().min(count).max(1);
    let run = |run: usize| Vec::from_iter((run * count / runs..(run + 1) * count / runs).map(&work));
    map(true, runs, run).into_iter().flatten().collect()
}

pub fn for_each<T: Send>(worthwhile: bool, items: &mut [T], work: impl Fn(usize, &mut T) + Sync) {
    let work: &(dyn Fn(usize, &mut T) + Sync) = &work;
    if !worthwhile || items.len() < 2 || threads() == 1 {
        return items.iter_mut().enumerate().for_each(|(index, item)| work(index, item));
    }
    let items: Vec<_> = items.iter_mut().map(Mutex::new).collect();
    fork(items.len(), &|index| work(index, &mut items[index].lock().unwrap_or_else(PoisonError::into_inner)));
}

/// Shares the chunks of one array among the threads, if it is long.
pub fn for_chunks(words: &mut [u64], chunk_len: usize, work: impl Fn(usize, &mut [u64]) + Sync) {
    if !is_split(words.len()) {
        return words.chunks_mut(chunk_len).enumerate().for_each(|(index, chunk)| work(index, chunk));
    }
    let mut chunks: Vec<_> = words.chunks_mut(chunk_len).collect();
    for_each(true, &mut chunks, |index, chunk| work(index, chunk));
}

/// Whether a pass over this many words should be split among threads.
pub fn is_split(words: usize) -> bool {
    words >= SPLIT_WORDS && is_shared()
}
