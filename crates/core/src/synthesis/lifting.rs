//! The loop that all work over Q shares: solve modulo more and more primes, until the fractions show and are proved.

use super::modular::primes;
use super::reconstruction::Image;
use crate::Result;
use crate::runtime::memory;
use dashu_int::{IBig, UBig};

/// If no prime has suited after this many, and one in this many of all that are allowed, there is no solution to find.
const PATIENCE: usize = 16;

/// An integer multiple of a vector of `len` fractions, or `None` if `most_primes` do not show it.
///
/// `images` gives the vector modulo those of a batch of primes that suit. `is_proved` is asked about each candidate, with
/// the modulus that it was found by.
pub fn lift(
    len: usize,
    most_primes: usize,
    mut images: impl FnMut(&[u64]) -> Result<Vec<Image>>,
    mut is_proved: impl FnMut(&[IBig], &UBig) -> Result<bool>,
) -> Result<Option<Vec<IBig>>> {
    let mut primes = primes();
    let mut known: Option<Image> = None;
    let mut used = 0;
    while used < most_primes && (known.is_some() || used < most_primes.div_ceil(PATIENCE).max(PATIENCE)) {
        let batch: Vec<u64> = primes.by_ref().take(1 + used / 2).collect();
        used += batch.len();
        memory::ensure(used.saturating_mul(len).saturating_mul(64), "the exact coefficients")?;
        let Some(image) = Image::combine(images(&batch)?) else { continue };
        let image = if let Some(known) = known.take() { known.merge(image) } else { image };
        let image = known.insert(image);
        let Some(candidate) = image.reconstruct() else { continue };
        if is_proved(&candidate, &image.modulus)? {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

/// The most bits in a minor of a matrix of this size, whose entries have so many bits (Hadamard's bound).
pub fn minor_bits(size: usize, bits: usize) -> usize {
    size.saturating_mul(bits + size.next_power_of_two().ilog2() as usize)
}

/// Enough primes to show the solution of a linear system with such a matrix.
pub fn primes_for_system(size: usize, bits: usize) -> usize {
    minor_bits(size, bits) / (super::modular::PRIME_BITS / 2) + 8
}
