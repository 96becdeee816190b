//! Files that must be unpacked before they can be read.

pub mod gzip;
mod ods;
mod sheet;
pub mod workbook;
mod xlsx;

use lincomp_core::{Result, memory};

/// Refuses at once what unpacks to more than memory holds.
fn ensure_room(bytes: u64) -> Result<()> {
    memory::ensure(bytes.try_into().unwrap_or(usize::MAX), "unpacking this file")
}
