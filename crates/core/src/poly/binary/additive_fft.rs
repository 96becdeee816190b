//! The additive FFT over GF(2^64), with whichever packing suits the size.

use super::network::{sum_many_products, sum_products};
use super::{frobenius, half_words};
use crate::arch::{Buffer, Isa, on_backend};
use crate::poly::transform::{Doubling, Transform, Transformed};
use std::ops::RangeInclusive;

/// Up to this many products are summed two at a time, each in one pass over its spectra.
const FEW_PAIRS: usize = 8;

pub struct AdditiveFft(pub Isa);

impl AdditiveFft {
    /// Whether the Frobenius form serves this capacity.
    pub fn is_dense(&self, capacity: usize) -> bool {
        (self.0.tuning().frobenius_points..=1 << frobenius::MOST_LOG).contains(&capacity)
    }

    fn points(&self, capacity: usize) -> Buffer {
        Buffer::stale(if self.is_dense(capacity) { capacity } else { 2 * capacity })
    }
}

impl Transform for AdditiveFft {
    type Word = u64;

    fn logs(&self) -> RangeInclusive<u32> {
        half_words::LEAST_POINTS.ilog2() - 1..=frobenius::MOST_LOG
    }

    fn weight(&self) -> usize {
        2
    }

    fn key(&self) -> u64 {
        2
    }

    fn forward(&self, words: &[u64], offset: usize, capacity: usize, operand: Transformed) -> Buffer {
        let mut points = self.points(capacity);
        on_backend!(self.0, simd => if points.len() == capacity {
            frobenius::evaluate(simd, words, offset, operand, &mut points)
        } else {
            half_words::evaluate(simd, words, offset, operand, &mut points)
        });
        points
    }

    fn inverse(
        &self,
        pairs: &[(&Buffer, &Buffer)],
        capacity: usize,
        operand: Transformed,
        start: usize,
        out: &mut [u64],
    ) {
        let mut points = self.product(pairs, capacity);
        on_backend!(self.0, simd => if points.len() == capacity {
            frobenius::interpolate(simd, &mut points, operand, start, out)
        } else {
            half_words::interpolate(simd, &mut points, operand, start, out)
        });
    }
}

/// Only in the Frobenius form, where an element has no spare half for a product to fill.
impl Doubling for AdditiveFft {
    fn product(&self, pairs: &[(&Buffer, &Buffer)], capacity: usize) -> Buffer {
        let mut points = self.points(capacity);
        if pairs.len() > FEW_PAIRS {
            on_backend!(self.0, simd => sum_many_products(simd, pairs, &mut points));
            return points;
        }
        for (index, pairs) in pairs.chunks(2).enumerate() {
            on_backend!(self.0, simd => sum_products(simd, pairs, &mut points, index > 0));
        }
        points
    }

    fn doubled(&self, spectrum: Buffer, capacity: usize) -> Buffer {
        let mut points = Buffer::stale(2 * capacity);
        points.chunks_exact_mut(capacity).for_each(|half| half.copy_from_slice(&spectrum));
        on_backend!(self.0, simd => frobenius::move_to_next_coset(simd, &mut points[capacity..]));
        points
    }

    fn recover(&self, spectrum: &Buffer, capacity: usize, out: &mut [u64]) {
        let mut points = Buffer::stale(capacity);
        points.copy_from_slice(&spectrum[..capacity]);
        on_backend!(self.0, simd => frobenius::interpolate(simd, &mut points, Transformed::Factor, 0, out));
    }
}
