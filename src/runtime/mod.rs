//! What long computations share: threads, progress and cancellation, and the memory check.

pub(crate) mod memory;
mod monitor;
pub(crate) mod parallel;

pub use monitor::Monitor;
pub(crate) use monitor::Task;
