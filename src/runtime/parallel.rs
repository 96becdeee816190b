//! Rayon, entered only when the work is `worthwhile`: small jobs never start its threads.

use super::monitor;
use rayon::prelude::*;

pub fn threads() -> usize {
    rayon::current_num_threads()
}

/// Moves to a pool thread once, since a fork from outside the pool puts the caller to sleep each time.
pub fn enter<R: Send>(worthwhile: bool, work: impl FnOnce() -> R + Send) -> R {
    if !worthwhile || threads() == 1 {
        return work();
    }
    let monitor = monitor::current();
    rayon::scope(|_| monitor::under(monitor, work))
}

pub fn map<R: Send>(worthwhile: bool, count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    if !worthwhile || count < 2 || threads() == 1 {
        return (0..count).map(work).collect();
    }
    let monitor = monitor::current();
    (0..count).into_par_iter().map(|index| monitor::under(monitor.clone(), || work(index))).collect()
}

pub fn for_chunks<T: Send>(worthwhile: bool, data: &mut [T], len: usize, work: impl Fn(usize, &mut [T]) + Sync) {
    if worthwhile && threads() > 1 {
        data.par_chunks_mut(len).enumerate().for_each(|(index, chunk)| work(index, chunk));
    } else {
        data.chunks_mut(len).enumerate().for_each(|(index, chunk)| work(index, chunk));
    }
}
