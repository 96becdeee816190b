use super::primality::is_prime;
use super::*;
use crate::arch::Isa;
use crate::testing::{Random, fields_on};
use dashu_int::UBig;

#[test]
fn every_field_obeys_the_axioms() {
    let mut random = Random::new(1);
    for field in Isa::all().into_iter().flat_map(fields_on) {
        let largest = field.size().map_or(5.into(), |size| Element((size - UBig::ONE).into()));
        for round in 0..30 {
            let [a, b, c] = [0, 1, 2].map(|place| {
                if round < 8 && round >> place & 1 == 1 { largest.clone() } else { random.element(&field) }
            });
            assert_eq!(field.element(&a).unwrap(), a);
            assert_eq!(field.mul(&a, &b), field.mul(&b, &a));
            assert_eq!(field.mul(&field.mul(&a, &b), &c), field.mul(&a, &field.mul(&b, &c)), "{field}");
            assert_eq!(field.add(&field.add(&a, &b), &c), field.add(&a, &field.add(&b, &c)), "{field}");
            assert_eq!(field.mul(&field.add(&a, &b), &c), field.add(&field.mul(&a, &c), &field.mul(&b, &c)), "{field}");
            assert!(field.add(&a, &field.neg(&a)).is_zero());
            assert!(a.is_zero() || field.mul(&a, &field.inv(&a)) == 1.into(), "{field}");
            assert!(on_field!(field, ops => ops.inverse(&Default::default()).is_none()), "{field}");
        }
    }
}

#[test]
fn vector_operations_match_scalar_ones() {
    let mut random = Random::new(2);
    for field in Isa::all().into_iter().flat_map(fields_on) {
        for _ in 0..6 {
            let [a, b] = [(); 2].map(|()| random.size(200)).map(|len| Random::new(len as u64).sequence(&field, len));
            let (factor, shift) = (random.element(&field), random.size(130));
            let sum = a.plus_multiple(&factor, &b, shift);
            let expected = |i: usize| {
                field.add(&a.at(i), &i.checked_sub(shift).map(|j| field.mul(&factor, &b.at(j))).unwrap_or_default())
            };
            assert_eq!(sum, Sequence::new(&field, (0..sum.len()).map(expected)).unwrap());
            let dot =
                (0..a.len()).fold(Element::default(), |sum, i| field.add(&sum, &field.mul(&a.at(i), &b.at(i + shift))));
            assert_eq!(a.dot(&b, shift), dot);
            assert_eq!(a.reversed(), Sequence::new(&field, a.iter().rev()).unwrap());
            assert_eq!(a.part(shift, b.len()), Sequence::new(&field, (0..b.len()).map(|i| a.at(i + shift))).unwrap());
        }
    }
}

#[test]
fn fast_extensions_match_the_general_one() {
    let mut random = Random::new(3);
    for field in fields_on(Isa::active()).filter(|field| field.degree() > 1) {
        let general =
            Extension::new(BigPrime::new(field.p().clone(), Isa::active()), field.p().clone(), field.modulus_digits());
        for _ in 0..20 {
            let (a, b) = (random.element(&field), random.element(&field));
            let product = general.mul(&general.scalar(&a.0).unwrap(), &general.scalar(&b.0).unwrap());
            assert_eq!(field.mul(&a, &b).0, general.number(&product), "{field}");
        }
    }
}

#[test]
fn primality_matches_trial_division_and_rejects_pseudoprimes() {
    for number in (0..3000u64).chain(1_000_000..1_030_000) {
        assert_eq!(is_prime(&number.into()), primality::prime_divisors(number) == [number], "{number}");
    }
    // Strong pseudoprimes to base 2 with no small factor, squares of the Wieferich primes, and a strong Lucas pseudoprime.
    for composite in [
        "1373653",
        "25326001",
        "3825123056546413051",
        "318665857834031151167461",
        "1093^2",
        "3511^2",
        "161027",
        "2^128+1",
    ] {
        assert!(!is_prime(&crate::syntax::integer(composite).unwrap().try_into().unwrap()), "{composite}");
    }
    assert!("2^1279-1".parse::<Field>().is_ok());
}

#[test]
fn default_moduli_are_the_published_conway_polynomials() {
    for (name, modulus) in [
        ("2^6", "x^6 + x^4 + x^3 + x + 1"),
        ("2^8", "x^8 + x^4 + x^3 + x^2 + 1"),
        ("2^12", "x^12 + x^7 + x^6 + x^5 + x^3 + x + 1"),
        ("2^16", "x^16 + x^5 + x^3 + x^2 + 1"),
        ("3^5", "x^5 + 2*x + 1"),
        ("3^10", "x^10 + 2*x^6 + 2*x^5 + 2*x^4 + x + 2"),
        ("5^4", "x^4 + 4*x^2 + 4*x + 2"),
        ("49", "x^2 + 6*x + 3"),
    ] {
        assert_eq!(name.parse::<Field>().unwrap().modulus().unwrap().to_string(), modulus);
    }
}

#[test]
fn fields_are_read_in_every_spelling_and_refused_with_the_reason() {
    for name in ["1000000007", "1e9+7", "10^9 + 7", "10**9+7", "GF(1_000_000_007)", "0x3b9aca07"] {
        assert_eq!(name.parse::<Field>().unwrap().to_string(), "GF(1000000007)");
    }
    assert_eq!(
        Field::with_modulus("256", "0x11b").unwrap(),
        Field::with_modulus("GF(2^8)", "x^8+x^4+x^3+x+1").unwrap()
    );
    for (name, reason) in [
        ("12", "2 divides it"),
        ("257*263", "Baillie-PSW"),
        ("2^32", "--modulus"),
        ("1", "not a field"),
        ("2^9000", "limit"),
    ] {
        assert!(name.parse::<Field>().unwrap_err().to_string().contains(reason), "{name}");
    }
    for (name, modulus, reason) in [
        ("2^4", "x^4+1", "reducible"),
        ("2^6", "(x^3+x+1)(x^3+x^2+1)", "reducible"),
        ("9", "x^3+2x+1", "degree 2"),
        ("7", "x", "no --modulus"),
    ] {
        assert!(Field::with_modulus(name, modulus).unwrap_err().to_string().contains(reason), "{modulus}");
    }
}

#[test]
fn a_long_composite_is_refused_without_taking_its_roots() {
    let text = "9e1979*11e5+7979*41";
    let number: UBig = crate::syntax::integer(text).unwrap().try_into().unwrap();
    assert!([2, 3, 5, 101, 797].iter().all(|&exponent| !primality::may_be_power(&number, exponent)));
    assert!(primality::may_be_power(&number.pow(5), 5));
    assert!(text.parse::<Field>().unwrap_err().to_string().contains("Baillie-PSW"));
}

#[test]
fn weighted_sums_are_exact_at_the_ends_of_each_range_of_primes() {
    let mut random = Random::new(9);
    let below = |bits: u32| (0..=u64::MAX >> (64 - bits)).rev().find(|&p| primality::is_prime(&p.into())).unwrap();
    for (isa, bits) in
        Isa::all().into_iter().flat_map(|isa| [2, 30, 31, 50, 51, 61, 62, 63, 64].map(|bits| (isa, bits)))
    {
        let field = WordPrime::new(below(bits), isa);
        let mut unit = [1; 8];
        field.combine(&mut unit, [&[0; 8]; 2], &[1, 0, 0]);
        let mut value = |_| [0, field.p - 1, field.p - 1, random.word() % field.p][random.below(4)];
        for _ in 0..300 {
            let (rows, weights) = ([(); 3].map(|()| [(); 8].map(&mut value)), [(); 3].map(&mut value));
            let mut sums = rows[0];
            field.combine(&mut sums, [&rows[1], &rows[2]], &weights);
            let expected =
                |place: usize| field.mul(&unit[0], &field.inner_product(&rows.map(|row| row[place]), &weights));
            assert_eq!(sums, std::array::from_fn(expected), "modulo {}", field.p);
        }
    }
}

#[test]
fn numbers_print_alike_on_each_side_of_a_digit_and_a_word() {
    let numbers = [-1, 0, 9, 10, (1i128 << 64) - 1, 1 << 64];
    for number in numbers {
        assert_eq!(format!("{0} {0:>+24}", Element::from(number)), format!("{number} {number:>+24}"));
    }
    for number in [(1u128 << 127) - 1, 1 << 127] {
        assert_eq!(format!("{:>+48}", Element::from(number)), format!("{number:>+48}"));
    }
    assert_eq!(Sequence::new(&Field::prime(11).unwrap(), numbers).unwrap().to_string(), "10,0,9,10,4,5");
}
