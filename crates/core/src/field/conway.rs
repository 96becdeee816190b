//! Conway polynomials, from their definition.

use super::primality::prime_divisors;
use super::{Extension, RingOps, WordPrime};
use crate::arch::Isa;
use dashu_int::UBig;

/// The least primitive polynomial of that degree whose root has, as its norm to each subfield, a root of that
/// subfield's Conway polynomial. The order is lexicographic from the top, with the signs alternating.
pub fn conway(p: u64, degree: usize) -> Vec<UBig> {
    let base = WordPrime::new(p, Isa::active());
    let units = |degree: usize| p.pow(degree as u32) - 1;
    let subfields: Vec<_> =
        (1..degree).filter(|part| degree.is_multiple_of(*part)).map(|part| conway(p, part)).collect();
    let divisors = prime_divisors(units(degree));
    let candidate = |rank: u64| -> Vec<UBig> {
        let digit = |power: usize| rank / p.pow(power as u32) % p;
        let signed = |power| if (degree - power) % 2 == 1 { base.neg(&digit(power)) } else { digit(power) };
        (0..degree).map(signed).chain([1]).map(UBig::from).collect()
    };
    let qualifies = |modulus: &Vec<UBig>| {
        let ring = Extension::new(base.clone(), p.into(), modulus);
        let power = |exponent: u64| ring.pow(&ring.generator(), &exponent.into());
        let is_compatible = |subfield: &Vec<UBig>| {
            let norm = power(units(degree) / units(subfield.len() - 1));
            let constants = subfield.iter().rev().map(|digit| ring.known_scalar(&digit.clone().into()));
            constants.fold(Vec::new(), |value, constant| ring.add(&ring.mul(&value, &norm), &constant)).is_empty()
        };
        subfields.iter().all(is_compatible)
            && power(units(degree)) == [1]
            && divisors.iter().all(|divisor| power(units(degree) / divisor) != [1])
    };
    (1..=units(degree)).map(candidate).find(qualifies).expect("a Conway polynomial exists")
}
