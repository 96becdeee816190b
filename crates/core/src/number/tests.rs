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

/// The Gram-Schmidt coefficients and squared lengths, in fractions.
fn orthogonalised(basis: &[Vec<IBig>]) -> (Vec<Vec<Rational>>, Vec<Rational>) {
    let dot = |a: &[Rational], b: &[Rational]| a.iter().zip(b).fold(Rational::from(0u8), |sum, (a, b)| &sum + &(a * b));
    let mut vectors = Vec::<Vec<Rational>>::new();
    let mut coefficients = Vec::new();
    for vector in basis {
        let mut own: Vec<_> = vector.iter().cloned().map(Rational::from).collect();
        let row: Vec<_> = vectors.iter().map(|other| &dot(&own, other) / &dot(other, other)).collect();
        for (other, times) in vectors.iter().zip(&row) {
            own = own.iter().zip(other).map(|(own, other)| own - &(times * other)).collect();
        }
        vectors.push(own);
        coefficients.push(row);
    }
    (coefficients, vectors.iter().map(|vector| dot(vector, vector)).collect())
}

/// The multiples of one vector modulo m.
fn modular_lattice(random: &mut Random, size: usize, m: i128) -> Vec<Vec<i128>> {
    let mut basis: Vec<Vec<_>> =
        (0..size).map(|row| (0..size).map(|column| m * i128::from(row == column)).collect()).collect();
    basis[0] = [1].into_iter().chain(random.words(size - 1).into_iter().map(|word| i128::from(word) % m)).collect();
    basis
}

#[test]
fn a_reduced_basis_meets_the_definition_and_spans_the_same_lattice() {
    let mut random = Random::new(3);
    for (size, m) in [(1, 7), (2, 1 << 64), (5, 1009), (8, (1 << 61) - 1), (12, 1 << 48)] {
        let given = modular_lattice(&mut random, size, m);
        for reduce in [lattice::Lattice::reduced, lattice::Lattice::reduced_exactly] {
            let basis = reduce(given.clone()).unwrap().unwrap().basis;
            let (coefficients, lengths) = orthogonalised(&basis);
            assert!(coefficients.iter().flatten().all(|coefficient| coefficient.abs().to_f64() <= 0.5));
            for k in 1..size {
                let swapped = &(&lengths[k] / &lengths[k - 1]) + &(&coefficients[k][k - 1] * &coefficients[k][k - 1]);
                assert!(swapped.to_f64() >= f64::from(lattice::QUALITY) / 100.0);
            }
            let is_member = |vector: &Vec<IBig>| {
                vector.iter().zip(&given[0]).all(|(own, &other)| ((own - &vector[0] * other) % IBig::from(m)).is_zero())
            };
            assert!(basis.iter().all(is_member));
            assert_eq!(eliminate(&mut basis.clone()).unwrap().unsigned_abs(), UBig::from(m as u128).pow(size - 1));
        }
    }
}

#[test]
fn every_close_vector_is_listed_and_the_search_is_bounded() {
    let mut random = Random::new(4);
    let (m, given) = (211, modular_lattice(&mut random, 3, 211));
    let reduced = lattice::Lattice::reduced(given.clone()).unwrap().unwrap();
    let target = [100, 17, 60];
    let count_within = |squared: f64| {
        let mut count = 0;
        reduced.offsets(&target.map(IBig::from), squared, 1 << 16, &mut |_| {
            count += 1;
            false
        });
        count
    };
    let distance =
        |x: i128| (0..3).map(|at| ((x * given[0][at] - target[at] + m / 2).rem_euclid(m) - m / 2).pow(2)).sum::<i128>();
    assert_eq!(count_within(8000.5), (0..m).filter(|&x| distance(x) <= 8000).count());
    assert!(count_within(1e30) <= 1 << 16);
}
