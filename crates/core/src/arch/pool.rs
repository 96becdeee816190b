//! Keeps spare vectors for reuse, since a fresh page costs as much as several passes over it.
//!
//! Each thread keeps small ones, up to a fixed total. Large ones are shared, and are kept only during [`LargeWork`].

use super::pages::{self, prefer_huge_pages};
use std::cell::RefCell;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The longest small vector: a power of two, and room to align it.
const SMALL_WORDS: usize = (1 << 14) + 8;
/// The most that one thread keeps in small vectors: 8 MiB.
const SMALL_TOTAL_WORDS: usize = 1 << 20;

/// Spare vectors, by length.
struct Shelves {
    by_len: Vec<(usize, Vec<Vec<u64>>)>,
    total_words: usize,
}

impl Shelves {
    const EMPTY: Self = Self { by_len: Vec::new(), total_words: 0 };

    fn take(&mut self, len: usize) -> Option<Vec<u64>> {
        let spare = self.by_len.iter_mut().find(|shelf| shelf.0 == len)?.1.pop()?;
        self.total_words -= len;
        Some(spare)
    }

    fn free_longest(&mut self) {
        let stocked = self.by_len.iter().filter(|shelf| !shelf.1.is_empty());
        self.take(stocked.map(|shelf| shelf.0).max().expect("some vector is spare"));
    }

    fn put(&mut self, spare: Vec<u64>) {
        self.total_words += spare.len();
        match self.by_len.iter_mut().find(|shelf| shelf.0 == spare.len()) {
            Some(shelf) => shelf.1.push(spare),
            None => self.by_len.push((spare.len(), vec![spare])),
        }
    }
}

thread_local! {
    static SMALL: RefCell<Shelves> = const { RefCell::new(Shelves::EMPTY) };
}

/// The large vectors. Those in use and those that are spare are together no more than has been in use at once.
struct Large {
    spare: Shelves,
    words_in_use: usize,
    most_in_use: usize,
}

fn large() -> MutexGuard<'static, Large> {
    static LARGE: Mutex<Large> = Mutex::new(Large { spare: Shelves::EMPTY, words_in_use: 0, most_in_use: 0 });
    LARGE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `len` words, with any contents.
pub fn take(len: usize) -> Vec<u64> {
    let spare = if len <= SMALL_WORDS { SMALL.with_borrow_mut(|small| small.take(len)) } else { take_large(len) };
    spare.unwrap_or_else(|| {
        let fresh = vec![0; len];
        prefer_huge_pages(&fresh);
        fresh
    })
}

fn take_large(len: usize) -> Option<Vec<u64>> {
    let mut large = large();
    let spare = large.spare.take(len);
    large.words_in_use += len;
    large.most_in_use = large.most_in_use.max(large.words_in_use);
    while large.words_in_use + large.spare.total_words > large.most_in_use {
        large.spare.free_longest();
    }
    spare
}

pub fn give_back(spare: Vec<u64>) {
    if spare.len() <= SMALL_WORDS {
        return SMALL.with_borrow_mut(|small| {
            if small.total_words > SMALL_TOTAL_WORDS {
                *small = Shelves::EMPTY;
            }
            small.put(spare);
        });
    }
    let mut large = large();
    large.words_in_use -= spare.len();
    if LargeWork::is_running() {
        large.spare.put(spare);
    }
}

static LARGE_WORKS: AtomicUsize = AtomicUsize::new(0);
static CLEAN_UPS: Mutex<Vec<fn()>> = Mutex::new(Vec::new());

/// While one of these lives, large buffers and tables are kept, and a thread may wait for jobs. When the last one ends,
/// all that stops, so the library holds nothing large between calls.
pub struct LargeWork(());

impl LargeWork {
    pub fn begin() -> Self {
        pages::prepare_allocator();
        LARGE_WORKS.fetch_add(1, Relaxed);
        Self(())
    }

    pub fn is_running() -> bool {
        LARGE_WORKS.load(Relaxed) > 0
    }

    /// Calls `clean_up` once, when the last work ends.
    pub fn at_end(clean_up: fn()) {
        let mut clean_ups = CLEAN_UPS.lock().unwrap_or_else(PoisonError::into_inner);
        if !clean_ups.iter().any(|&other| std::ptr::fn_addr_eq(other, clean_up)) {
            clean_ups.push(clean_up);
        }
    }
}

impl Drop for LargeWork {
    fn drop(&mut self) {
        if LARGE_WORKS.fetch_sub(1, Relaxed) == 1 {
            let mut large = large();
            large.spare = Shelves::EMPTY;
            large.most_in_use = large.words_in_use;
            drop(large);
            let clean_ups = std::mem::take(&mut *CLEAN_UPS.lock().unwrap_or_else(PoisonError::into_inner));
            clean_ups.into_iter().for_each(|clean_up| clean_up());
        }
    }
}
