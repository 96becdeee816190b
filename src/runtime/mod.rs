//! What long computations share: threads, progress and cancellation, and the memory check.

mod jobs;
pub(crate) mod memory;
mod monitor;
pub(crate) mod parallel;
#[cfg_attr(target_family = "wasm", path = "one_thread.rs")]
mod threads;

pub(crate) use jobs::Jobs;
pub use monitor::Monitor;
pub(crate) use monitor::Task;

/// A count as a size. One that the target cannot hold becomes the greatest that it can, which no memory check passes.
pub(crate) fn as_size(count: impl TryInto<usize>) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}
