//! What long computations share: threads, progress and cancellation, and the memory check.

mod jobs;
pub mod memory;
mod monitor;
pub mod parallel;
#[cfg_attr(target_family = "wasm", path = "one_thread.rs")]
mod threads;

pub use crate::arch::prepare_allocator;
pub use jobs::Jobs;
pub use monitor::Monitor;
pub use monitor::Task;

/// A count as a size. One that the target cannot hold becomes the greatest that it can, which no memory check passes.
pub fn as_size(count: impl TryInto<usize>) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}

/// Does the work with the active back end's instructions, so that its plain loops become that back end's vectors. The work
/// must be inlined.
#[inline(always)]
pub fn in_vectors<R>(work: impl FnOnce() -> R) -> R {
    crate::arch::on_backend!(crate::arch::Isa::active(), _simd => work())
}
