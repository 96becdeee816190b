//! What long computations share: threads, progress and cancellation, and the memory check.

mod jobs;
pub(crate) mod memory;
mod monitor;
pub(crate) mod parallel;

pub(crate) use jobs::Jobs;
pub use monitor::Monitor;
pub(crate) use monitor::Task;
