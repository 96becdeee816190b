//! Fewer page faults, which can be a fifth of the time of a short run.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

const HUGE_PAGE_BYTES: usize = 2 << 20;

static MAY_TUNE: AtomicBool = AtomicBool::new(false);

/// Lets the library tune the process's allocator for itself, when it first meets large work.
///
/// With glibc, freed memory then stays in the process, and the heap uses huge pages. That suits a program that does little
/// else, and is not for a library to decide. Other allocators are not affected.
pub fn allow_allocator_tuning() {
    MAY_TUNE.store(true, Relaxed);
}

/// Does that tuning once, if it is allowed. No page is touched.
pub fn prepare_allocator() {
    static PADDING: OnceLock<Vec<u8>> = OnceLock::new();
    if !MAY_TUNE.load(Relaxed) {
        return;
    }
    PADDING.get_or_init(|| {
        // When glibc frees a mapped block, it serves all smaller ones from its heap from then on, and keeps them when freed.
        drop(reserve(31 << 20));
        // So this block extends the heap, and the advice to use huge pages outlives it.
        let heap = reserve(30 << 20);
        let to_first_huge_page = heap.as_ptr().addr().wrapping_neg() % HUGE_PAGE_BYTES;
        drop(heap);
        // Keeping this block makes later ones start on a huge page.
        reserve(to_first_huge_page)
    });
}

fn reserve(bytes: usize) -> Vec<u8> {
    let mut block = Vec::new();
    if block.try_reserve_exact(bytes).is_ok() {
        prefer_huge_pages(std::hint::black_box(&block));
    }
    block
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
