//! Scratch space for transforms: aligned to cache lines, and recycled, since a fresh page costs as much as several
//! passes over it.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

const LINE_WORDS: usize = 8;
const HUGE_PAGE_BYTES: usize = 2 << 20;
/// Buffers up to this size are kept by each thread. Larger ones are shared, and only while a [`Recycling`] lives.
const SMALL_WORDS: usize = 1 << 14;
const SMALL_KEPT_PER_SIZE: usize = 24;

/// Spare vectors, by length.
struct Shelves(Vec<(usize, Vec<Vec<u64>>)>);

impl Shelves {
    /// With no spare of this size, those of other sizes go, so that the allocator reuses their pages before it gets more.
    fn take(&mut self, len: usize) -> Option<Vec<u64>> {
        let spare = self.of(len).pop();
        if spare.is_none() {
            self.0.clear();
        }
        spare
    }

    fn of(&mut self, len: usize) -> &mut Vec<Vec<u64>> {
        let index = self.0.iter().position(|shelf| shelf.0 == len).unwrap_or_else(|| {
            self.0.push((len, Vec::new()));
            self.0.len() - 1
        });
        &mut self.0[index].1
    }
}

thread_local! {
    static SMALL: RefCell<Shelves> = const { RefCell::new(Shelves(Vec::new())) };
}

/// The number of live [`Recycling`] values, and the large spares.
fn large() -> MutexGuard<'static, (usize, Shelves)> {
    static LARGE: Mutex<(usize, Shelves)> = Mutex::new((0, Shelves(Vec::new())));
    LARGE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While one of these lives, large buffers are kept for reuse.
pub struct Recycling(());

impl Recycling {
    pub fn begin() -> Self {
        warm_allocator();
        large().0 += 1;
        Self(())
    }
}

impl Drop for Recycling {
    fn drop(&mut self) {
        let mut large = large();
        large.0 -= 1;
        if large.0 == 0 {
            large.1.0.clear();
        }
    }
}

/// Once glibc has seen a large block freed, it stops handing smaller ones back to the system. The second block is then
/// cut from the heap, and leaves that part of it on huge pages; the third takes the small pages before them out of use.
/// None is touched, so other allocators lose nothing.
pub fn warm_allocator() {
    static SMALL_PAGES: OnceLock<Vec<u8>> = OnceLock::new();
    let reserve = |bytes: usize| {
        let mut block = Vec::<u8>::new();
        if block.try_reserve_exact(bytes).is_ok() {
            prefer_huge_pages(std::hint::black_box(&block));
        }
        block
    };
    SMALL_PAGES.get_or_init(|| {
        drop(reserve(31 << 20));
        let heap = reserve(30 << 20);
        let gap = heap.as_ptr().addr().wrapping_neg() % HUGE_PAGE_BYTES;
        drop(heap);
        reserve(gap)
    });
}

/// Words that start on a cache line.
pub struct Buffer {
    storage: Vec<u64>,
    start: usize,
    len: usize,
}

impl Buffer {
    /// `len` words that hold whatever their last user left.
    pub fn stale(len: usize) -> Self {
        let spare =
            if len <= SMALL_WORDS { SMALL.with_borrow_mut(|small| small.of(len).pop()) } else { large().1.take(len) };
        let storage = spare.unwrap_or_else(|| {
            let storage = vec![0; len + LINE_WORDS];
            prefer_huge_pages(&storage);
            storage
        });
        Self { start: storage.as_ptr().addr().wrapping_neg() / 8 % LINE_WORDS, storage, len }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let storage = std::mem::take(&mut self.storage);
        if self.len <= SMALL_WORDS {
            SMALL.with_borrow_mut(|small| {
                let shelf = small.of(self.len);
                if shelf.len() < SMALL_KEPT_PER_SIZE {
                    shelf.push(storage);
                }
            });
        } else {
            let mut large = large();
            if large.0 > 0 {
                large.1.of(self.len).push(storage);
            }
        }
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

/// Asks Linux to back the vector's whole allocation with 2 MiB pages where it can: one fault then serves for 512.
#[allow(clippy::ptr_arg, reason = "the capacity is what is advised")]
pub fn prefer_huge_pages<T>(items: &Vec<T>) {
    let bytes = items.capacity() * size_of::<T>();
    if bytes >= HUGE_PAGE_BYTES {
        #[cfg(target_os = "linux")]
        // SAFETY: the range is the pages that the vector's allocation touches, and this advice changes no contents.
        unsafe {
            // Advice for only part of a mapping would split it, and it could then grow only by being copied.
            let before = items.as_ptr().addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(
                items.as_ptr().wrapping_byte_sub(before).cast_mut().cast(),
                before + bytes,
                libc::MADV_HUGEPAGE,
            );
        }
    }
}
