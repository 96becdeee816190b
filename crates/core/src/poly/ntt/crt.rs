//! Products modulo a prime p that has no roots of unity, by the Chinese remainder theorem (CRT).
//!
//! The coefficients are taken as integers below p. A coefficient of their product is then below n p^2, for n terms. So it is
//! fixed by its residues modulo transform primes q_0, q_1, ... whose product is larger than that: this is the invariant, and
//! `primes_needed` counts them. Each has its own NTT. Garner's algorithm turns the residues into mixed-radix digits:
//!
//! ```text
//! x = d_0 + d_1 q_0 + d_2 q_0 q_1 + ...           with each d_i below q_i
//!
//! for q = 5, 7 and residues 3, 2:   d_0 = 3,   d_1 = (2 - 3) / 5 = 4 (mod 7),   x = 3 + 4 * 5 = 23
//! ```
//!
//! The integer x is never formed. Each *weight* q_0 ... q_(i-1) is reduced modulo p once, and x mod p is the sum of the
//! digits times the weights. With k primes, that costs k transforms and O(k^2) products of words for each coefficient.
//!
//! Source: H. L. Garner, *The residue number system* (1959); Knuth, TAOCP volume 2, section 4.3.2.
//!
//! This file has the two ends that depend on the field: cutting its elements into limbs, and the weighted sum.

use crate::arch::{Isa, LaneModulus, MAX_LANES, ShoupFactor, Simd, on_backend};
use crate::field::{Accumulator, BigPrime, FlatPrime, Limbs, RingOps, Unpacked, WordPrime, funnel, word_at, word_sums};
use crate::number;
use dashu_base::BitTest;
use dashu_int::UBig;

pub const LIMB_BITS: usize = 48;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
const LOWER_HALF: u64 = u32::MAX as u64;

/// The coefficients that are worked on together, so that their products overlap. Rows are padded to a multiple of it.
pub const STRIP: usize = 16;

/// A narrow double can take this many products before it must be reduced. [`Simd::to_integer`] takes it at any point.
const LAZY_ROWS: usize = 6;

pub trait Crt: Unpacked {
    /// The length of the shorter operand from which transforms win.
    const NTT_CUT_OFF: usize;

    fn isa(&self) -> Isa;
    /// Of the largest scalar.
    fn bits(&self) -> usize;
    fn as_word(&self) -> Option<&WordPrime>;
    /// [`Crt::lift`] may divide by a power of two, as Montgomery's reduction does. Every weight has this factor, to undo that.
    fn first_weight(&self) -> Self::Scalar;
    /// Fills the start of a row for each limb, highest first.
    fn split(&self, scalars: &[Self::Scalar], limbs: &mut [u64], stride: usize);
    /// Fills `out` with the sums, from place `lead` on, of the rows of digits with these weights. With no weights, the one
    /// row is the answer.
    fn lift(&self, weights: &[Self::Scalar], digits: &mut [u64], lead: usize, out: &mut [Self::Scalar]);
}

/// [`Crt::split`], for scalars of at most 64 `bits`.
pub fn split_words(bits: usize, scalars: &[u64], limbs: &mut [u64], stride: usize) {
    let (high, low) = limbs.split_at_mut(if bits > LIMB_BITS { stride } else { 0 });
    high.iter_mut().zip(scalars).for_each(|(limb, word)| *limb = word >> LIMB_BITS);
    low.iter_mut().zip(scalars).for_each(|(limb, word)| *limb = word & LIMB_MASK);
}

impl Crt for WordPrime {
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
        if self.modulus.is_some() { 1 } else { word_sums::wide_divisor(self) }
    }

    fn split(&self, scalars: &[u64], limbs: &mut [u64], stride: usize) {
        split_words(self.bits(), scalars, limbs, stride)
    }

    fn lift(&self, weights: &[u64], digits: &mut [u64], lead: usize, out: &mut [u64]) {
        let stride = digits.len() / weights.len().max(1);
        match self.modulus {
            _ if weights.is_empty() => {}
            Some(p) => on_backend!(self.isa, simd => weighted_sum(simd, &{ p }, weights, digits)),
            None => {
                // `combine` adds two rows at a time to the first. If one is left over, it also stands in for the missing
                // second row, with the weight 0.
                let (sums, rest) = digits.split_at_mut(stride);
                let mut own = weights[0];
                for (rows, weights) in rest.chunks(2 * stride).zip(weights[1..].chunks(2)) {
                    let sources = [rows, &rows[rows.len() - stride..]];
                    let last = weights.get(1).copied().unwrap_or(0);
                    self.combine(sums, sources, &[own, weights[0], last]);
                    own = self.first_weight();
                }
            }
        }
        out.copy_from_slice(&digits[lead..][..out.len()]);
    }
}

/// The vectors of a strip, of which the first `STRIP / S::LANES` are in use.
pub type Strip<S> = [<S as Simd>::Vector; STRIP / 2];

/// Adds a multiple of row number `row` of a strip of digits to the sums, which start narrow.
#[inline(always)]
pub fn add_digits<S: Simd>(
    simd: S,
    p: &LaneModulus,
    sums: &mut Strip<S>,
    row: usize,
    digits: &[u64],
    weight: ShoupFactor<u64>,
) {
    for (sum, digits) in sums.iter_mut().zip(digits[..STRIP].chunks_exact(S::LANES)) {
        let product = simd.mul_factor(p, simd.to_residue(simd.load(digits)), simd.splat_factor(weight));
        *sum = simd.add_residues(*sum, product);
    }
    if !S::FLOATING || (row + 1).is_multiple_of(LAZY_ROWS) {
        for sum in &mut sums[..STRIP / S::LANES] {
            *sum = simd.narrow(p, *sum);
        }
    }
}

/// Leaves the sums in the first row.
#[inline(always)]
fn weighted_sum<S: Simd>(simd: S, p: &LaneModulus, weights: &[u64], digits: &mut [u64]) {
    let factors: Vec<_> = weights.iter().map(|&weight| simd.factor(p, weight)).collect();
    let stride = digits.len() / weights.len();
    for place in (0..stride).step_by(STRIP) {
        let mut sums = [simd.zero(); STRIP / 2];
        for (row, &factor) in factors.iter().enumerate() {
            add_digits(simd, p, &mut sums, row, &digits[row * stride + place..], factor);
        }
        for (words, &sum) in digits[place..][..STRIP].chunks_exact_mut(S::LANES).zip(&sums) {
            simd.store(words, simd.to_integer(p, sum));
        }
    }
}

impl<const N: usize> Crt for FlatPrime<N> {
    const NTT_CUT_OFF: usize = 4;

    fn isa(&self) -> Isa {
        self.plain.isa
    }

    fn bits(&self) -> usize {
        self.plain.bits()
    }

    fn as_word(&self) -> Option<&WordPrime> {
        None
    }

    /// The product of two scalars has one factor R too many, and [`Crt::lift`] divides by 2^64. So this is 2^64 / R.
    fn first_weight(&self) -> Limbs<N> {
        self.mul(&Limbs::of(&(UBig::ONE << 64)), &Limbs::of(&UBig::ONE))
    }

    fn split(&self, scalars: &[Limbs<N>], limbs: &mut [u64], stride: usize) {
        let rows = self.bits().div_ceil(LIMB_BITS);
        for row in 0..rows {
            let (word, shift) = (row * LIMB_BITS / 64, row * LIMB_BITS % 64);
            let pairs = limbs[(rows - 1 - row) * stride..].iter_mut().zip(scalars);
            if word + 1 < N {
                pairs.for_each(|(limb, scalar)| *limb = funnel(scalar.0[word], scalar.0[word + 1], shift) & LIMB_MASK);
            } else {
                pairs.for_each(|(limb, scalar)| *limb = scalar.0[word] >> shift & LIMB_MASK);
            }
        }
    }

    fn lift(&self, weights: &[Limbs<N>], digits: &mut [u64], lead: usize, out: &mut [Limbs<N>]) {
        on_backend!(self.plain.isa, simd => self.weighted_sums(simd, weights, digits, lead, out))
    }
}

/// A digit is cut in two at this bit. Each part times 32 bits of a weight then leaves room in a word for a sum of 64 rows.
const HALF_DIGIT_BITS: u32 = 25;
/// The pieces of 32 bits in a weight of nine words, after a shift by half a digit.
const MOST_COLUMNS: usize = 19;

impl<const N: usize> FlatPrime<N> {
    /// Each lane sums the columns of one long multiplication. The whole sum is far below 2^64 p, so one step of
    /// Montgomery's reduction leaves less than 2p.
    #[inline(always)]
    fn weighted_sums<S: Simd>(&self, simd: S, weights: &[Limbs<N>], digits: &[u64], lead: usize, out: &mut [Limbs<N>]) {
        const { assert!(2 * N < MOST_COLUMNS) };
        let stride = digits.len() / weights.len();
        let columns = 2 * N + 1;
        // For each row, the pieces of its weight for the lower part of a digit, and for the upper part.
        let mut pieces = vec![[[0; 2]; MOST_COLUMNS]; weights.len()];
        for (pieces, weight) in pieces.iter_mut().zip(weights) {
            let mut spilled = 0;
            for (column, pieces) in pieces[..columns].iter_mut().enumerate() {
                let piece = weight.0.get(column / 2).map_or(0, |word| word >> (column % 2 * 32) & LOWER_HALF);
                *pieces = [piece, piece << HALF_DIGIT_BITS & LOWER_HALF | spilled];
                spilled = piece >> (32 - HALF_DIGIT_BITS);
            }
        }

        let end = lead + out.len();
        for first in (lead / S::LANES * S::LANES..end).step_by(S::LANES) {
            let mut sums = [simd.zero(); MOST_COLUMNS];
            for (row, pieces) in pieces.iter().enumerate() {
                let digits = simd.load(&digits[row * stride + first..]);
                let lower = simd.and(digits, simd.splat((1 << HALF_DIGIT_BITS) - 1));
                let upper = simd.shift_right(digits, HALF_DIGIT_BITS);
                for (sum, pieces) in sums[..columns].iter_mut().zip(pieces) {
                    *sum = simd.add(*sum, simd.mul_lower(lower, simd.splat(pieces[0])));
                    *sum = simd.add(*sum, simd.mul_lower(upper, simd.splat(pieces[1])));
                }
            }

            // The carries go up, and each two columns become a word.
            let mut words = [[0; MAX_LANES]; N];
            let mut carry = simd.zero();
            for (word, sums) in words.iter_mut().zip(sums.chunks_exact(2)) {
                let lower = simd.add(sums[0], carry);
                let upper = simd.add(sums[1], simd.shift_right(lower, 32));
                simd.store(word, simd.swap_corners(lower, upper, 32).0);
                carry = simd.shift_right(upper, 32);
            }
            let tops = simd.lanes(simd.add(sums[2 * N], carry));
            for place in first.max(lead)..end.min(first + S::LANES) {
                let lane = (place - first) % MAX_LANES;
                let limbs = Limbs(std::array::from_fn(|word| words[word][lane]));
                let mut sum = Accumulator { limbs, top: tops[lane].into() };
                self.divide_by_radix(&mut sum);
                out[place - lead] = self.least_residue(sum);
            }
        }
    }
}

impl Crt for BigPrime {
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

    fn split(&self, scalars: &[UBig], limbs: &mut [u64], stride: usize) {
        let rows = self.bits().div_ceil(LIMB_BITS);
        for (index, words) in scalars.iter().map(number::limbs).enumerate() {
            for row in 0..rows {
                limbs[(rows - 1 - row) * stride + index] = word_at(&words, row * LIMB_BITS) & LIMB_MASK;
            }
        }
    }

    /// The weights carry a factor of 2^64, so that one step of Montgomery's reduction leaves less than 2p.
    fn lift(&self, weights: &[UBig], digits: &mut [u64], lead: usize, out: &mut [UBig]) {
        let p = &*number::limbs(&self.p);
        let stride = digits.len() / weights.len();
        let weights: &[_] = &weights.iter().map(number::limbs).collect::<Vec<_>>();
        let column = |column: usize| weights.iter().map(move |weight| word_at(weight, 64 * column));
        let columns: Vec<u64> = (0..p.len()).flat_map(column).collect();
        let inverse = LaneModulus::new(p[0]).inverse.wrapping_neg();
        let mut own = vec![0; weights.len()];
        let mut sum = vec![0; p.len() + 2];
        for (index, out) in out.iter_mut().enumerate() {
            own.iter_mut().enumerate().for_each(|(row, digit)| *digit = digits[row * stride + lead + index]);
            let mut carry = 0u128;
            let mut multiple = None;
            for ((word, column), &limb) in sum.iter_mut().zip(columns.chunks_exact(weights.len())).zip(p) {
                // Fewer than 2^13 products of 50 and 64 bits fit in a double word.
                carry += own.iter().zip(column).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
                let multiple = *multiple.get_or_insert((carry as u64).wrapping_mul(inverse));
                let low = u128::from(multiple) * u128::from(limb) + u128::from(carry as u64);
                *word = low as u64;
                carry = (carry >> 64) + (low >> 64);
            }
            sum[p.len()] = carry as u64;
            sum[p.len() + 1] = (carry >> 64) as u64;
            *out = number::from_limbs(&sum[1..]);
            if *out >= self.p {
                *out -= &self.p;
            }
        }
    }

    fn first_weight(&self) -> UBig {
        self.reduce(UBig::ONE << 64)
    }
}
