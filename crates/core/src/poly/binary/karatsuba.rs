//! Karatsuba's product, and its transpose for middle products.

use super::{comb, schoolbook};
use crate::arch::{Isa, Simd, on_backend};

pub struct Karatsuba {
    isa: Isa,
    cut_off: usize,
    scratch: Vec<u64>,
    comb: comb::Comb,
}

fn xor_into(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
}

/// `b` is no longer than `a`.
fn sum(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut sum = a.to_vec();
    xor_into(&mut sum, b);
    sum
}

impl Karatsuba {
    pub fn new(isa: Isa, cut_off: usize) -> Self {
        Self { isa, cut_off, scratch: Vec::new(), comb: comb::Comb::default() }
    }

    fn schoolbook(&mut self, out: &mut [u64], factor: &[u64], offset: usize, signal: &[u64]) {
        if !factor.is_empty() && !signal.is_empty() {
            on_backend!(self.isa, simd => if simd.tuning().has_clmul {
                schoolbook::add_middle_product(simd, out, factor, offset, signal, &mut self.scratch)
            } else {
                comb::add_middle_product(simd, out, factor, offset, signal, &mut self.comb)
            });
        }
    }

    /// XORs the product into `out`, which has room for it.
    pub fn add_product(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let half = long.len().div_ceil(2);
        if short.len() < self.cut_off {
            return self.schoolbook(&mut out[..a.len() + b.len()], short, short.len(), long);
        }
        if short.len() <= half {
            self.add_product(out, short, &long[..half]);
            return self.add_product(&mut out[half..], short, &long[half..]);
        }
        let (a0, a1) = a.split_at(half);
        let (b0, b1) = b.split_at(half);
        let mut part = vec![0; 2 * half];
        for (a, b, place) in [(a0, b0, 0), (a1, b1, half)] {
            self.add_product(&mut part, a, b);
            xor_into(&mut out[place..], &part);
            xor_into(&mut out[place + half..], &part);
            part.fill(0);
        }
        self.add_product(&mut out[half..], &sum(a0, a1), &sum(b0, b1));
    }

    /// XORs into `out` the words, from `factor.len()` on, of `factor` times `signal` moved up by `offset` words. The
    /// signal ends no later than the output does.
    pub fn add_middle_product(&mut self, out: &mut [u64], factor: &[u64], offset: usize, signal: &[u64]) {
        if factor.len().min(out.len()) < self.cut_off {
            return self.schoolbook(out, factor, offset, signal);
        }
        let taps = factor.len();
        let len = out.len();
        let half = taps.max(len).div_ceil(2);
        // The signal, as if the factor were padded to two halves.
        let lead = 2 * half - taps;
        let mut padded = vec![0; 4 * half];
        padded[lead + offset..][..signal.len()].copy_from_slice(signal);
        let reach = |taps: usize, end: usize, len: usize| &padded[end - taps..end + len];
        if 3 * taps <= 2 * len {
            self.add_middle_product(&mut out[..half], factor, 0, reach(taps, 2 * half, half));
            return self.add_middle_product(&mut out[half..], factor, 0, reach(taps, 3 * half, len - half));
        }
        let (low, high) = factor.split_at(half);
        if 3 * len <= 2 * taps {
            self.add_middle_product(out, low, 0, reach(half, 2 * half, len));
            return self.add_middle_product(out, high, 0, reach(high.len(), half, len));
        }
        let (first, second) = out.split_at_mut(half);
        let mut shared = vec![0; half];
        self.add_middle_product(&mut shared, &sum(low, high), 0, reach(half, 2 * half, half));
        xor_into(first, &shared);
        xor_into(second, &shared);
        self.add_middle_product(first, high, 0, &sum(reach(high.len(), half, half), reach(high.len(), 2 * half, half)));
        self.add_middle_product(
            second,
            low,
            0,
            &sum(reach(half, 3 * half, second.len()), reach(half, 2 * half, second.len())),
        );
    }
}
