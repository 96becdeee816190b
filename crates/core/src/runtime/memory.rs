//! Refuses work that would not fit, since a failed allocation aborts the process.

use crate::arch::prefer_huge_pages;
use crate::{Error, ErrorKind, Result};
use std::cell::Cell;
use std::fs::read_to_string;

/// Smaller requests are granted unasked: the check reads files.
const UNCHECKED_BYTES: usize = 16 << 20;

/// A vector that outgrows the first size goes straight to the second. Untouched pages cost nothing, and from there on
/// the system moves its pages and does not copy them.
const GROWING_BYTES: usize = 1 << 20;
const MAPPED_BYTES: usize = 32 << 20;

/// Checks that `bytes` more can be allocated now for `purpose`.
pub fn ensure(bytes: usize, purpose: &str) -> Result<()> {
    if bytes < UNCHECKED_BYTES {
        return Ok(());
    }
    // Reserving touches no page. It meets limits on the address space, which the system's figures do not show.
    let mut probe = Vec::<u8>::new();
    let reservable = probe.try_reserve_exact(bytes.saturating_add(UNCHECKED_BYTES)).is_ok();
    std::hint::black_box(&probe);
    if reservable && [system_available(), group_available()].into_iter().flatten().all(|free| bytes as u64 <= free) {
        return Ok(());
    }
    let cause = format!("not enough memory: {purpose} needs about {} MiB more than is in use now", bytes >> 20);
    Err(Error::new(ErrorKind::Memory, cause).advise("ask for less"))
}

/// Makes room for `extra` more items, doubling as a vector does, but checking first.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, extra: usize, item_bytes: usize, purpose: &str) -> Result<()> {
    if items.capacity() - items.len() < extra {
        let mut capacity = items.len().saturating_add(extra).max(2 * items.capacity());
        if size_of_val(&items[..]) >= GROWING_BYTES {
            capacity = capacity.max(MAPPED_BYTES / size_of::<T>());
        }
        ensure(capacity.saturating_mul(item_bytes), purpose)?;
        items.reserve_exact(capacity - items.len());
        prefer_huge_pages(items);
    }
    Ok(())
}

/// Notes a small allocation that will be kept. Whenever they add up to enough, it checks that there is room for more.
pub fn count(bytes: usize, purpose: &str) -> Result<()> {
    thread_local!(static UNCHECKED: Cell<usize> = const { Cell::new(0) });
    let total = UNCHECKED.get().saturating_add(bytes);
    UNCHECKED.set(if total < UNCHECKED_BYTES { total } else { 0 });
    if total < UNCHECKED_BYTES { Ok(()) } else { ensure(total.saturating_mul(4), purpose) }
}

fn number_after(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

fn system_available() -> Option<u64> {
    let text = read_to_string("/proc/meminfo").ok()?;
    Some((number_after(&text, "MemAvailable:")? + number_after(&text, "SwapFree:").unwrap_or(0)) << 10)
}

/// What a container's control group has left. Its page cache can be reclaimed, so only anonymous memory counts.
fn group_available() -> Option<u64> {
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("");
    let places = [
        (format!("/sys/fs/cgroup{own}"), "memory.max", "anon "),
        ("/sys/fs/cgroup".into(), "memory.max", "anon "),
        ("/sys/fs/cgroup/memory".into(), "memory.limit_in_bytes", "total_rss "),
    ];
    places.iter().find_map(|(folder, limit, used)| {
        let limit = number_after(&read_to_string(format!("{folder}/{limit}")).ok()?, "")?;
        Some(limit.saturating_sub(number_after(&read_to_string(format!("{folder}/memory.stat")).ok()?, used)?))
    })
}
