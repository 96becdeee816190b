//! From a prime field to the integers and back.

use crate::arch::{Buffer, Isa, Modulus, Simd, on_backend};
use crate::field::{BigPrime, Scalars, Unpacked, WordPrime, word_at};
use dashu_base::BitTest;
use dashu_int::UBig;
use std::borrow::Cow;

pub const LIMB_BITS: usize = 48;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;

pub trait Lifting: Unpacked {
    /// The length of the shorter operand from which transforms win.
    const NTT_CUT_OFF: usize;

    fn isa(&self) -> Isa;
    /// Of the largest scalar.
    fn bits(&self) -> usize;
    fn as_word(&self) -> Option<&WordPrime>;
    /// The factor that [`Lifting::lift`] wants in every weight.
    fn first_weight(&self) -> Self::Scalar;
    /// A row for each limb, highest first. A lone limb may have up to 50 bits.
    fn limbs<'a>(&self, scalars: &'a [Self::Scalar]) -> Cow<'a, [u64]>;
    /// Has `digits` fill a row, of the length that it is given, for each weight, and sums the rows with those weights.
    /// With no weights, the one row is the answer.
    fn lift(&self, weights: &[Self::Scalar], out: &mut [Self::Scalar], digits: impl FnOnce(&mut [u64], usize));
}

impl Lifting for WordPrime {
    const NTT_CUT_OFF: usize = 8;

    fn isa(&self) -> Isa {
        self.isa
    }

    fn bits(&self) -> usize {
        (self.p - 1).bit_len()
    }

    fn as_word(&self) -> Option<&WordPrime> {
        Some(self)
    }

    fn first_weight(&self) -> u64 {
        if self.modulus.is_some() { 1 } else { self.reduce(1 << 64) }
    }

    fn limbs<'a>(&self, scalars: &'a [u64]) -> Cow<'a, [u64]> {
        if self.modulus.is_some() {
            return scalars.into();
        }
        scalars.iter().map(|word| word >> LIMB_BITS).chain(scalars.iter().map(|word| word & LIMB_MASK)).collect()
    }

    fn lift(&self, weights: &[u64], out: &mut [u64], fill: impl FnOnce(&mut [u64], usize)) {
        let len = out.len();
        if weights.is_empty() {
            return fill(out, len);
        }
        if let Some(p) = self.modulus.as_ref().filter(|_| weights.len() == 1) {
            fill(out, len);
            return on_backend!(self.isa, simd => weighted_sum(simd, p, weights, &[], out));
        }
        let mut rows = Buffer::stale(weights.len() * len.next_power_of_two());
        fill(&mut rows, len);
        if let Some(p) = &self.modulus {
            return on_backend!(self.isa, simd => weighted_sum(simd, p, weights, &rows, out));
        }
        for (group, weights) in weights.chunks(3).enumerate() {
            // A short group repeats its first row, with no weight.
            let row = |row: usize| {
                (u128::from(*weights.get(row).unwrap_or(&0)), &rows[(3 * group + row % weights.len()) * len..][..len])
            };
            let ((a, first), (b, second), (c, third)) = (row(0), row(1), row(2));
            for (out, ((&x, &y), &z)) in out.iter_mut().zip(first.iter().zip(second).zip(third)) {
                let sum = self.reduce_scaled(a * u128::from(x) + b * u128::from(y) + c * u128::from(z));
                *out = if group == 0 { sum } else { self.add(out, &sum) };
            }
        }
    }
}

/// With no rows, `out` holds the only one.
#[inline(always)]
fn weighted_sum<S: Simd>(simd: S, p: &Modulus, weights: &[u64], rows: &[u64], out: &mut [u64]) {
    let len = out.len();
    for (row, &weight) in weights.iter().enumerate() {
        let weight = simd.splat_factor(p.factor(weight));
        for (index, out) in out.chunks_mut(S::LANES).enumerate() {
            let digits = simd.load_partial(if rows.is_empty() {
                out
            } else {
                &rows[row * len + index * S::LANES..][..out.len()]
            });
            let mut sum = simd.mul_factor(p, simd.to_residue(digits), weight);
            if row > 0 {
                sum = simd.narrow(p, simd.add_residues(sum, simd.to_residue(simd.load_partial(out))));
            }
            simd.store_partial(out, simd.to_integer(p, sum));
        }
    }
}

impl Lifting for BigPrime {
    const NTT_CUT_OFF: usize = 3;

    fn isa(&self) -> Isa {
        self.isa
    }

    fn bits(&self) -> usize {
        self.p.bit_len()
    }

    fn as_word(&self) -> Option<&WordPrime> {
        None
    }

    fn limbs<'a>(&self, scalars: &'a [UBig]) -> Cow<'a, [u64]> {
        let (rows, len) = (self.bits().div_ceil(LIMB_BITS), scalars.len());
        let mut limbs = vec![0; rows * len];
        for (index, scalar) in scalars.iter().enumerate() {
            let (mut words, mut held, mut count) = (scalar.as_words().iter(), 0u128, 0);
            for row in (0..rows).rev() {
                if count < LIMB_BITS {
                    (held, count) = (held | u128::from(*words.next().unwrap_or(&0)) << (count % 64), count + 64);
                }
                limbs[row * len + index] = held as u64 & LIMB_MASK;
                (held, count) = (held >> LIMB_BITS, count - LIMB_BITS);
            }
        }
        limbs.into()
    }

    /// The weights carry a factor of 2^64, so that one step of Montgomery's reduction leaves less than 2p.
    fn lift(&self, weights: &[UBig], out: &mut [UBig], fill: impl FnOnce(&mut [u64], usize)) {
        let (len, p) = (out.len(), self.p.as_words());
        let mut digits = Buffer::stale(weights.len() * len.next_power_of_two());
        fill(&mut digits, len);
        let column = |column: usize| weights.iter().map(move |weight| word_at(weight.as_words(), 64 * column));
        let columns: Vec<u64> = (0..p.len()).flat_map(column).collect();
        let inverse = Modulus::new(p[0]).inverse.wrapping_neg();
        let (mut own, mut sum) = (vec![0; weights.len()], vec![0; p.len() + 2]);
        for (index, out) in out.iter_mut().enumerate() {
            own.iter_mut().enumerate().for_each(|(row, digit)| *digit = digits[row * len + index]);
            let (mut carry, mut multiple) = (0u128, None);
            for ((word, column), &limb) in sum.iter_mut().zip(columns.chunks_exact(weights.len())).zip(p) {
                // Fewer than 2^13 products of 50 and 64 bits fit in a double word.
                carry += own.iter().zip(column).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
                let multiple = *multiple.get_or_insert((carry as u64).wrapping_mul(inverse));
                let low = u128::from(multiple) * u128::from(limb) + u128::from(carry as u64);
                (*word, carry) = (low as u64, (carry >> 64) + (low >> 64));
            }
            (sum[p.len()], sum[p.len() + 1]) = (carry as u64, (carry >> 64) as u64);
            *out = UBig::from_words(&sum[1..]);
            if *out >= self.p {
                *out -= &self.p;
            }
        }
    }

    fn first_weight(&self) -> UBig {
        self.reduce(UBig::ONE << 64)
    }
}
