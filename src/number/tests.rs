use super::gcd::HALF_GCD_BITS;
use super::*;
use crate::testing::Random;
use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

fn number(random: &mut Random, bits: usize) -> UBig {
    // Long runs of ones or zeros give large quotients, and leading parts that are equal.
    let word = |word: u64| [0, u64::MAX, word, word][word as usize % 4];
    let words: Vec<_> = random.words(bits / 64 + 1).into_iter().map(word).collect();
    crate::number::from_limbs(&words).split_bits(bits).0 + UBig::ONE
}

#[test]
fn the_half_gcd_agrees_with_lehmers() {
    let mut random = Random::new(1);
    for (common, a, b) in [(1, 8, 8), (2, 5, 9), (8, 1, 1), (9, 0, 0), (0, 5, 20)] {
        let [common, a, b] = [common, a, b].map(|size| number(&mut random, size * HALF_GCD_BITS / 4));
        let (a, b) = (&a * &common, &b * &common);
        assert!(gcd(&a, &b) == (&a).gcd(&b));
        assert!(gcd(&a, &(&a + &common)) == common);
    }
}

#[test]
fn cofactors_are_those_of_plain_euclid() {
    let mut random = Random::new(2);
    for _ in 0..600 {
        let bits = 2 + random.size(9000);
        let modulus = number(&mut random, bits) + UBig::ONE;
        let value_bits = 1 + random.below(2 * bits);
        let value = number(&mut random, value_bits) % &modulus;
        let bound = random.below(bits);
        let (mut remainders, mut cofactors) = ((modulus.clone(), value.clone()), (UBig::ZERO, UBig::ONE));
        while remainders.1.bit_len() > bound {
            let (quotient, remainder) = remainders.0.div_rem(&remainders.1);
            remainders = (remainders.1, remainder);
            cofactors = (cofactors.1.clone(), cofactors.0 + quotient * cofactors.1);
        }
        assert_eq!(small_cofactor(value.clone(), &modulus, bound), cofactors.1);
        let product = inverse(&value, &modulus).map(|inverse| inverse * &value % &modulus);
        assert_eq!(product, (&value).gcd(&modulus).is_one().then_some(UBig::ONE));
    }
}

#[test]
fn fractions_follow_the_school_rules_and_stay_in_lowest_terms() {
    let mut random = Random::new(3);
    for _ in 0..2000 {
        let [a, c] = [0; 2].map(|_| IBig::from(random.below(61) as i32 - 30));
        let [b, d] = [0; 2].map(|_| IBig::from(random.below(30) + 1));
        let (x, y) = (Rational::new(a.clone(), b.clone()), Rational::new(-&c, -&d));
        assert!(
            x.numerator().unsigned_abs().gcd(x.denominator()).is_one() && x.numerator() * &b == &a * x.denominator()
        );
        assert_eq!(&x + &y, Rational::new(&a * &d + &c * &b, &b * &d));
        assert_eq!(&x - &y, Rational::new(&a * &d - &c * &b, &b * &d));
        assert_eq!(&x * &y, Rational::new(&a * &c, &b * &d));
        assert!(c.is_zero() || &x / &y == Rational::new(&a * &d, &b * &c));
    }
}
