//! Scratch space for transforms, aligned to cache lines.

use super::pool;
use std::ops::{Deref, DerefMut};

const LINE_WORDS: usize = 8;

/// Words that start on a cache line.
pub struct Buffer {
    storage: Vec<u64>,
    start: usize,
    len: usize,
}

impl Buffer {
    /// `len` words that hold whatever their last user left. In tests that is junk, so that reading it first shows.
    pub fn stale(len: usize) -> Self {
        let mut storage = pool::take(len + LINE_WORDS);
        if cfg!(debug_assertions) {
            storage.fill(0xdead_beef_7ff7_a5a5);
        }
        let start = storage.as_ptr().addr().wrapping_neg() / size_of::<u64>() % LINE_WORDS;
        Self { storage, start, len }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        pool::give_back(std::mem::take(&mut self.storage));
    }
}

impl Deref for Buffer {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        &self.storage[self.start..][..self.len]
    }
}

impl DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.storage[self.start..][..self.len]
    }
}
