//! From residues to fractions: Chinese remaindering, and rational reconstruction with a common denominator.

use crate::number::{inverse, small_cofactor};
use dashu_base::BitTest;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};

/// Numerator and denominator together must fall this many bits short of the modulus, so that few guesses are wrong.
const MARGIN_BITS: usize = 8;

/// A vector, modulo a product of primes.
pub struct Image {
    pub modulus: UBig,
    values: Vec<UBig>,
}

impl Image {
    pub fn new(p: u64, values: &[u64]) -> Self {
        Self { modulus: p.into(), values: values.iter().copied().map(UBig::from).collect() }
    }

    /// Combines images with coprime moduli, in a balanced tree.
    pub fn combine(mut images: Vec<Self>) -> Option<Self> {
        if images.len() <= 1 {
            return images.pop();
        }
        let later = images.split_off(images.len() / 2);
        Some(Self::combine(images)?.merge(Self::combine(later)?))
    }

    pub fn merge(mut self, other: Self) -> Self {
        let ring = ConstDivisor::new(other.modulus.clone());
        let inverse = ring.reduce(inverse(&self.modulus, &other.modulus).expect("the moduli are coprime"));
        for (value, residue) in self.values.iter_mut().zip(other.values) {
            *value += &self.modulus * ((ring.reduce(residue) - ring.reduce(value.clone())) * &inverse).residue();
        }
        Self { modulus: self.modulus * other.modulus, values: self.values }
    }

    /// The small integers that are congruent to the values times one small denominator, if there are any.
    pub fn reconstruct(&self) -> Option<Vec<IBig>> {
        let bound = self.modulus.bit_len().saturating_sub(MARGIN_BITS) / 2;
        let divisor = ConstDivisor::new(self.modulus.clone());
        let centred = |value: UBig| {
            if value.bit_len() <= bound {
                IBig::from(value)
            } else {
                IBig::from(value) - IBig::from(self.modulus.clone())
            }
        };
        let mut denominator = UBig::ONE;
        for value in self.values.iter().rev() {
            let scaled = value * &denominator % &divisor;
            if centred(scaled.clone()).bit_len() > bound {
                denominator *= small_cofactor(scaled, &self.modulus, bound);
                if denominator.bit_len() > bound {
                    return None;
                }
            }
        }
        let numerators = self.values.iter().map(|value| centred(value * &denominator % &divisor));
        numerators.map(|numerator| (numerator.bit_len() <= bound).then_some(numerator)).collect()
    }
}
