//! The two ends of the CRT, modulo a number that may be even. Montgomery's reduction needs an odd one, so these divide.

use super::crt::{Crt, split_words};
use crate::arch::Isa;
use crate::field::{BigResidues, WordPrime, WordResidues};
use dashu_base::BitTest;
use dashu_int::UBig;

/// The digits of coefficient number `place`, one from each row.
fn column(digits: &[u64], rows: usize, place: usize) -> impl Iterator<Item = u64> {
    digits[place..].iter().step_by(digits.len() / rows).copied()
}

impl Crt for WordResidues {
    const NTT_CUT_OFF: usize = 16;

    fn isa(&self) -> Isa {
        self.isa
    }

    fn bits(&self) -> usize {
        self.largest.bit_len()
    }

    fn as_word(&self) -> Option<&WordPrime> {
        None
    }

    fn first_weight(&self) -> u64 {
        1
    }

    fn split(&self, scalars: &[u64], limbs: &mut [u64], stride: usize) {
        split_words(self.bits(), scalars, limbs, stride)
    }

    fn lift(&self, weights: &[u64], digits: &mut [u64], lead: usize, out: &mut [u64]) {
        for (place, out) in (lead..).zip(out) {
            // There are a few digits of 50 bits, so their sum fits a double word.
            let products = column(digits, weights.len(), place).zip(weights);
            let sum: u128 = products.map(|(digit, &weight)| u128::from(digit) * u128::from(weight)).sum();
            *out = self.reduce_words(&[sum as u64, (sum >> 64) as u64]);
        }
    }
}

impl Crt for BigResidues {
    const NTT_CUT_OFF: usize = 8;

    fn isa(&self) -> Isa {
        self.plain.isa
    }

    fn bits(&self) -> usize {
        self.plain.bits()
    }

    fn as_word(&self) -> Option<&WordPrime> {
        None
    }

    fn first_weight(&self) -> UBig {
        UBig::ONE
    }

    fn split(&self, scalars: &[UBig], limbs: &mut [u64], stride: usize) {
        self.plain.split(scalars, limbs, stride)
    }

    fn lift(&self, weights: &[UBig], digits: &mut [u64], lead: usize, out: &mut [UBig]) {
        for (place, out) in (lead..).zip(out) {
            let products = column(digits, weights.len(), place).zip(weights).map(|(digit, weight)| weight * digit);
            *out = self.plain.reduce(products.sum());
        }
    }
}
