//! GF(2^m) for m up to 128, by carry-less products and Barrett's reduction. Bit i of a scalar goes with a^i.

use super::extension::named;
use super::{FieldOps, RingOps, Unpacked};
use crate::arch::{Isa, Simd, on_backend};
use crate::number::Rational;
use dashu_int::UBig;

pub struct WideBinary {
    pub degree: usize,
    pub isa: Isa,
    /// The modulus, and the quotient of a^(2m) by it, each without its top term.
    modulus: u128,
    quotient: u128,
}

/// A polynomial of up to 256 bits, low half first.
type Wide = (u128, u128);

impl WideBinary {
    pub fn new(modulus: &[UBig], isa: Isa) -> Self {
        let degree = modulus.len() - 1;
        let low = modulus[..degree].iter().rev().fold(0, |bits, digit| bits << 1 | u128::from(digit.is_one()));
        let mut rest = low;
        let mut quotient = 0;
        for _ in 0..degree {
            let top = rest >> (degree - 1) & 1;
            rest = rest << 1 ^ (low * top);
            quotient = quotient << 1 | top;
        }
        Self { degree, isa, modulus: low, quotient }
    }

    fn mask(&self) -> u128 {
        u128::MAX >> (128 - self.degree)
    }

    #[inline(always)]
    fn product<S: Simd>(&self, simd: S, a: u128, b: u128) -> Wide {
        let low = simd.clmul_word(a as u64, b as u64);
        if self.degree <= 64 {
            return (low, 0);
        }
        let high = simd.clmul_word((a >> 64) as u64, (b >> 64) as u64);
        let middle = simd.clmul_word((a ^ a >> 64) as u64, (b ^ b >> 64) as u64) ^ low ^ high;
        (low ^ middle << 64, high ^ middle >> 64)
    }

    #[inline(always)]
    fn upper(&self, wide: Wide) -> u128 {
        wide.0 >> 1 >> (self.degree - 1) | wide.1 << (128 - self.degree)
    }

    /// The residue of a polynomial of degree below 2m.
    #[inline(always)]
    pub fn reduce<S: Simd>(&self, simd: S, wide: Wide) -> u128 {
        let upper = self.upper(wide);
        let quotient = upper ^ self.upper(self.product(simd, upper, self.quotient));
        (wide.0 ^ self.product(simd, quotient, self.modulus).0) & self.mask()
    }
}

impl RingOps for WideBinary {
    type Scalar = u128;

    fn one(&self) -> u128 {
        1
    }

    fn add(&self, a: &u128, b: &u128) -> u128 {
        a ^ b
    }

    fn neg(&self, a: &u128) -> u128 {
        *a
    }

    fn mul(&self, a: &u128, b: &u128) -> u128 {
        on_backend!(self.isa, simd => self.reduce(simd, self.product(simd, *a, *b)))
    }

    fn scalar(&self, number: &Rational) -> Option<u128> {
        named(self, number, &2u8.into(), |size| u128::try_from(size).ok().filter(|&bits| bits <= self.mask()))
    }

    fn number(&self, scalar: &u128) -> Rational {
        (*scalar).into()
    }

    fn small_scalar(&self, number: u64) -> Option<u128> {
        Some(number.into()).filter(|&bits| bits <= self.mask())
    }
}

impl FieldOps for WideBinary {
    fn inverse(&self, a: &u128) -> Option<u128> {
        (*a != 0).then(|| self.pow(a, &(self.mask() - 1).into()))
    }
}

impl Unpacked for WideBinary {
    fn combine(&self, target: &mut [u128], [first, second]: [&[u128]; 2], &[a, b, c]: &[u128; 3]) {
        on_backend!(self.isa, simd => for (target, (&first, &second)) in target.iter_mut().zip(first.iter().zip(second)) {
            let [x, y, z] = [self.product(simd, a, *target), self.product(simd, b, first), self.product(simd, c, second)];
            *target = self.reduce(simd, (x.0 ^ y.0 ^ z.0, x.1 ^ y.1 ^ z.1));
        })
    }
}
