//! The jump statistics of TestU01's `scomp_LinearComp`.

use super::{check_alpha, check_bits, chi_square, chi_square_tail};
use lincomp_core::{Result, Sequence, invalid, profile};

/// Below this, the number of jumps is too far from normal.
const LEAST_BITS: usize = 64;

/// The outcome of [`jump_test`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JumpTest {
    /// The linear complexity of all the bits.
    pub complexity: usize,
    /// The number of jumps in the profile.
    pub jumps: usize,
    /// What random bits give on average.
    pub expected_jumps: f64,
    /// The difference, in standard deviations.
    pub z: f64,
    /// The chance of a difference at least that large, either way.
    pub p_value: f64,
    /// Pearson's statistic for the sizes of the jumps, unless there are too few bits or no jumps.
    pub size_chi_square: Option<f64>,
    /// The chance that random bits give a larger one.
    pub size_p_value: Option<f64>,
    /// The level.
    pub alpha: f64,
    /// Whether each p-value reaches the level divided by their number.
    pub passed: bool,
}

/// Tests the number and the sizes of the jumps in the profile of all of `bits`, at level `alpha`.
///
/// ```
/// let test = lincomp::stats::jump_test(&lincomp::rueppel::sequence(2000)?, 0.01)?;
/// assert!(test.jumps == 1000 && !test.passed);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the terms are not bits or are too few, or the work is cancelled.
pub fn jump_test(bits: &Sequence, alpha: f64) -> Result<JumpTest> {
    check_alpha(alpha).and(check_bits(bits))?;
    if bits.len() < LEAST_BITS {
        return Err(invalid!("too little data: the jump test needs {LEAST_BITS} bits, and there are {}", bits.len()));
    }
    // The terms of the mean and variance that have 2^n below them are past a float's precision from 64 bits on.
    let n = bits.len() as f64;
    let parity = (bits.len() % 2) as f64;
    let mean = n / 4.0 + (4.0 + parity) / 12.0;
    let variance = n / 8.0 - (2.0 - parity) / (9.0 - parity);
    let classes = ((mean / 10.0).log2() as usize).max(1);
    let mut sizes = vec![0; classes];
    let mut complexity = 0;
    profile(bits)?.jumps().for_each(|(_, next)| {
        sizes[(next - complexity).min(classes) - 1] += 1;
        complexity = next;
    });
    let jumps = sizes.iter().sum::<u64>() as usize;
    let z = (jumps as f64 - mean) / variance.sqrt();
    let p_value = statrs::function::erf::erfc(z.abs() / 2f64.sqrt());
    let expected: Vec<_> = (1..=classes).map(|size| jumps as f64 / 2f64.powi(size.min(classes - 1) as i32)).collect();
    let size_chi_square = (classes >= 2 && jumps > 0).then(|| chi_square(&sizes, &expected));
    let size_p_value = size_chi_square.map(|statistic| chi_square_tail(statistic, classes - 1));
    let passed = size_p_value.map_or(p_value, |other| 2.0 * other.min(p_value)) >= alpha;
    Ok(JumpTest { complexity, jumps, expected_jumps: mean, z, p_value, size_chi_square, size_p_value, alpha, passed })
}
