//! Matrix products one pair of entries at a time, and the quadratic products of any field.

use super::entries::summands;
use crate::field::{Unpacked, Vectors, Zeroable, tail, trimmed};

/// `accumulate(sum, a, b)` adds a product to a sum that has room for it.
pub fn multiply<W: Zeroable>(
    left: &[&[W]],
    right: &[&[W]],
    inner: usize,
    mut accumulate: impl FnMut(&mut [W], &[W], &[W]),
) -> Vec<Vec<W>> {
    let entries = summands(left.len(), right.len(), inner).map(|pairs| {
        let pairs = pairs.map(|(i, j)| (left[i], right[j])).filter(|(a, b)| !a.is_empty() && !b.is_empty());
        let mut sum = vec![W::default(); pairs.clone().map(|(a, b)| a.len() + b.len()).max().unwrap_or(0)];
        pairs.for_each(
            |(a, b)| if a.len() <= b.len() { accumulate(&mut sum, a, b) } else { accumulate(&mut sum, b, a) },
        );
        trimmed(sum)
    });
    entries.collect()
}

/// `accumulate(sum, factor, signal)` adds the wanted `len` words of a product to a sum.
pub fn middle_product<W: Zeroable>(
    matrix: &[&[W]],
    vector: &[&[W]],
    len: usize,
    mut accumulate: impl FnMut(&mut [W], &[W], &[W]),
) -> Vec<Vec<W>> {
    let rows = matrix.chunks(vector.len()).map(|row| {
        let mut sum = vec![W::default(); len];
        row.iter()
            .zip(vector)
            .filter(|pair| !pair.0.is_empty())
            .for_each(|(factor, signal)| accumulate(&mut sum, factor, signal));
        sum
    });
    rows.collect()
}

/// Adds the coefficients of `factor * signal` from `start` on.
pub fn add_product<F: Unpacked>(
    field: &F,
    sum: &mut [F::Scalar],
    factor: &[F::Scalar],
    signal: &[F::Scalar],
    start: usize,
) {
    if sum.len() < factor.len() {
        let reversed = field.reversed(factor, factor.len());
        for (end, sum) in (start + 1..).zip(sum) {
            let missing = factor.len().saturating_sub(end);
            *sum = field.add(sum, &field.dot(&reversed[missing..], signal, end.saturating_sub(factor.len())));
        }
        return;
    }
    for (power, coefficient) in factor.iter().enumerate() {
        let source = tail(signal, start.saturating_sub(power));
        field.add_scaled(sum, power.saturating_sub(start), source, coefficient);
    }
}
