//! The additive FFT over GF(2^64), with whichever packing suits the size.

use super::super::blocks::{Role, Transform};
use super::network::sum_products;
use super::{frobenius, half_words};
use crate::arch::{Buffer, Isa, on_backend};
use std::ops::RangeInclusive;

pub struct AdditiveFft(pub Isa);

impl AdditiveFft {
    fn points(&self, capacity: usize) -> Buffer {
        let is_dense = capacity >= on_backend!(self.0, simd => frobenius::least_points(simd));
        Buffer::stale(if is_dense { capacity } else { 2 * capacity })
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

    fn forward(&self, words: &[u64], offset: usize, capacity: usize, role: Role) -> Buffer {
        let mut points = self.points(capacity);
        on_backend!(self.0, simd => if points.len() == capacity {
            frobenius::evaluate(simd, words, offset, role, &mut points)
        } else {
            half_words::evaluate(simd, words, offset, role, &mut points)
        });
        points
    }

    fn inverse(&self, pairs: &[(&Buffer, &Buffer)], capacity: usize, role: Role, start: usize, out: &mut [u64]) {
        let mut points = self.points(capacity);
        on_backend!(self.0, simd => {
            for (index, pairs) in pairs.chunks(2).enumerate() {
                sum_products(simd, pairs, &mut points, index > 0);
            }
            if points.len() == capacity {
                frobenius::interpolate(simd, &mut points, role, start, out)
            } else {
                half_words::interpolate(simd, &mut points, role, start, out)
            }
        });
    }
}
