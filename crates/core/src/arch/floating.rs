//! Residues as doubles, for back ends whose only wide multiplier is the floating-point one.
//!
//! A product a b of integers is split exactly into `high`, its rounded value, and `low = a b - high`, by a fused
//! multiply-add. With q an integer near a b / p, `high - q p` is also exact, and adding `low` gives a small residue.
//!
//! ```text
//! p < 2^50, so 8p < 2^53: every residue, and every sum of them up to 8p in size, is an exact double.
//! Each rounding changes a number by at most 2^-53 of it, and so changes a quotient of size k p by under k / 8.
//! ```
//!
//! Source: van der Hoeven, Lecerf and Quintin, *Modular SIMD arithmetic in Mathemagix* (ACM TOMS 43, 2016).

use super::simd::{LaneModulus, ShoupFactor, Simd};

/// Between this number and its double, the low bits of a float are an integer.
const TWO_TO_52: u64 = ((1u64 << 52) as f64).to_bits();

/// Arithmetic on lanes that hold the bits of doubles.
pub trait Doubles: Simd {
    fn add_doubles(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub_doubles(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_doubles(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// c - a b, rounded once.
    fn sub_product(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// To the nearest integer.
    fn round(self, a: Self::Vector) -> Self::Vector;
    /// All ones in each lane that is below zero.
    fn is_negative(self, a: Self::Vector) -> Self::Vector;
}

#[inline(always)]
fn prime<S: Doubles>(simd: S, p: &LaneModulus) -> S::Vector {
    simd.splat((p.value as i64 as f64).to_bits())
}

#[inline(always)]
fn divided<S: Doubles>(simd: S, p: &LaneModulus, a: S::Vector) -> S::Vector {
    simd.mul_doubles(a, simd.splat(p.reciprocal.to_bits()))
}

/// a b - q p, where q is `quotient` rounded and `high` is a b rounded.
#[inline(always)]
fn reduced<S: Doubles>(
    simd: S,
    p: &LaneModulus,
    [a, b]: [S::Vector; 2],
    high: S::Vector,
    quotient: S::Vector,
) -> S::Vector {
    let excess = simd.sub_product(high, a, b);
    simd.sub_doubles(simd.sub_product(high, simd.round(quotient), prime(simd, p)), excess)
}

/// The residue that is at most about p/2 in size.
#[inline(always)]
pub fn remainder<S: Doubles>(simd: S, p: &LaneModulus, a: S::Vector) -> S::Vector {
    simd.sub_product(a, simd.round(divided(simd, p, a)), prime(simd, p))
}

#[inline(always)]
pub fn to_residue<S: Doubles>(simd: S, integers: S::Vector) -> S::Vector {
    let offset = simd.splat(TWO_TO_52);
    simd.sub_doubles(simd.xor(integers, offset), offset)
}

#[inline(always)]
pub fn to_integer<S: Doubles>(simd: S, p: &LaneModulus, narrow: S::Vector) -> S::Vector {
    let offset = simd.splat(TWO_TO_52);
    let centred = remainder(simd, p, narrow);
    let lifted = simd.add_doubles(centred, simd.and(simd.is_negative(centred), prime(simd, p)));
    simd.xor(simd.add_doubles(lifted, offset), offset)
}

#[inline(always)]
pub fn factor(p: &LaneModulus, value: u64) -> ShoupFactor<u64> {
    let centred = (value as i64 - i64::from(2 * value > p.value) * p.value as i64) as f64;
    ShoupFactor { value: centred.to_bits(), quotient: (centred / p.value as i64 as f64).to_bits() }
}

/// The factor is under p/2 in size. For an operand of 8p, the quotient is under 4p, and two roundings move it by under 1/2,
/// since one of them is of a number below 1/2. So the result is at most p in size.
#[inline(always)]
pub fn mul_factor<S: Doubles>(simd: S, p: &LaneModulus, wide: S::Vector, factor: ShoupFactor<S::Vector>) -> S::Vector {
    let quotient = simd.mul_doubles(wide, factor.quotient);
    reduced(simd, p, [wide, factor.value], simd.mul_doubles(wide, factor.value), quotient)
}

/// For |a b| <= 4p^2, three roundings move the quotient by under 3/2, so each product is narrow.
#[inline(always)]
pub fn dot<S: Doubles, const N: usize>(simd: S, p: &LaneModulus, a: [S::Vector; N], b: [S::Vector; N]) -> S::Vector {
    let mut sum = simd.zero();
    for pair in 0..N {
        let high = simd.mul_doubles(a[pair], b[pair]);
        let product = reduced(simd, p, [a[pair], b[pair]], high, divided(simd, p, high));
        sum = if pair == 0 { product } else { simd.add_doubles(sum, product) };
    }
    remainder(simd, p, sum)
}

/// The items of [`Simd`] that concern residues, for a back end with [`Doubles`].
macro_rules! floating_residues {
    () => {
        const MONTGOMERY_BITS: u32 = 0;
        const FLOATING: bool = true;

        #[inline(always)]
        fn to_residue(self, integers: Self::Vector) -> Self::Vector {
            floating::to_residue(self, integers)
        }

        #[inline(always)]
        fn to_integer(self, p: &LaneModulus, narrow: Self::Vector) -> Self::Vector {
            floating::to_integer(self, p, narrow)
        }

        #[inline(always)]
        fn narrow(self, p: &LaneModulus, wide: Self::Vector) -> Self::Vector {
            floating::remainder(self, p, wide)
        }

        #[inline(always)]
        fn add_residues(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            self.add_doubles(a, b)
        }

        #[inline(always)]
        fn sub_residues(self, _p: &LaneModulus, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            self.sub_doubles(a, b)
        }

        #[inline(always)]
        fn factor(self, p: &LaneModulus, value: u64) -> ShoupFactor<u64> {
            floating::factor(p, value)
        }

        #[inline(always)]
        fn mul_factor(self, p: &LaneModulus, wide: Self::Vector, factor: ShoupFactor<Self::Vector>) -> Self::Vector {
            floating::mul_factor(self, p, wide, factor)
        }

        #[inline(always)]
        fn dot_residues<const N: usize>(
            self,
            p: &LaneModulus,
            a: [Self::Vector; N],
            b: [Self::Vector; N],
        ) -> Self::Vector {
            floating::dot(self, p, a, b)
        }
    };
}
pub(super) use floating_residues;
