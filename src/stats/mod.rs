//! Linear complexity tests for random generators. `docs/randomness.md` explains how to read them.

mod battery;
mod jumps;
mod nist;
mod nist_stream;
mod ones;
mod pearson;
mod planes;
#[cfg(test)]
mod tests;

pub(crate) use battery::Battery;
pub use jumps::{JumpTest, jump_test};
use lincomp_core::Result;
use lincomp_core::error::invalid;
pub use lincomp_core::synthesis::blocks::block_complexities;
use lincomp_core::synthesis::blocks::check_bits;
pub use nist::{NistCounts, NistOptions, NistTest, Streams};
pub(crate) use nist_stream::of_source;
pub use nist_stream::{NistStream, nist_test};
pub(crate) use ones::Ones;
pub use planes::{Plane, PlaneTest, plane_test};

/// The usual level of a test: the share of random inputs that it may fail.
pub const DEFAULT_ALPHA: f64 = 0.01;

fn check_alpha(alpha: f64) -> Result<()> {
    if alpha > 0.0 && alpha < 1.0 { Ok(()) } else { Err(invalid!("`alpha` must be between 0 and 1, as 0.01 is")) }
}

/// The chance of a chi-square at least this large.
fn chi_square_tail(chi_square: f64, freedom: usize) -> f64 {
    if chi_square <= 0.0 || freedom == 0 {
        return 1.0;
    }
    statrs::function::gamma::gamma_ur(freedom as f64 / 2.0, chi_square / 2.0).clamp(0.0, 1.0)
}

/// Over the bins that can be filled.
fn chi_square(observed: &[u64], expected: &[f64]) -> f64 {
    observed
        .iter()
        .zip(expected)
        .filter(|bin| *bin.1 > 0.0)
        .map(|(&observed, expected)| (observed as f64 - expected).powi(2) / expected)
        .sum()
}
