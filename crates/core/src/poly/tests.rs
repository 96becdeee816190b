use super::*;
use crate::arch::Isa;
use crate::field::{Vectors, on_field, trimmed};
use crate::testing::{Random, fields_on};
use crate::{Element, Field, Sequence};
use dashu_int::UBig;

fn plain_sum<F: Vectors>(field: &F, pairs: &[[&[F::Word]; 2]]) -> Vec<F::Word> {
    let mut sum = vec![F::Word::default(); pairs.iter().map(|[a, b]| a.len() + b.len()).max().unwrap()];
    for [a, b] in pairs {
        (0..field.significant(a)).for_each(|power| field.add_scaled(&mut sum, power, b, &field.get(a, power)));
    }
    trimmed(sum)
}

/// A window and then a product with the same matrix and cache, as the engine makes them.
fn check_matrices<F: Products>(kind: &F, field: &Field, most: usize, random: &mut Random) {
    let mut matrix = |count: usize| {
        let len = random.size(most);
        let lens: Vec<_> = (0..count).map(|_| if random.below(4) == 0 { random.size(len) } else { len }).collect();
        lens.into_iter().map(|len| trimmed(random.sequence(field, len).words(kind).to_vec())).collect::<Vec<_>>()
    };
    let (left, right, vector) = (matrix(4), matrix(4), matrix(2));
    let start = random.size(kind.words_for(most));
    let range = start..start + random.size(kind.words_for(most));
    let mut cache = Spectra::default();
    for _ in 0..2 {
        for (row, window) in
            kind.middle_product(&slices(&right), &slices(&vector), range.clone(), &mut cache).iter().enumerate()
        {
            let whole = plain_sum(kind, &[[&right[2 * row], &vector[0]], [&right[2 * row + 1], &vector[1]]]);
            assert!(
                *window == kind.extract(&whole, start * F::PACKING, range.len() * F::PACKING),
                "window over {field}"
            );
        }
    }
    for (entry, product) in kind.multiply(&slices(&left), &slices(&right), 2, cache).iter().enumerate() {
        let (row, column) = (entry / 2, entry % 2);
        let expected = plain_sum(kind, &[[&left[2 * row], &right[column]], [&left[2 * row + 1], &right[2 + column]]]);
        assert!(*product == expected, "product over {field}");
    }
}

#[test]
fn matrix_products_match_schoolbook_on_every_field_and_back_end() {
    let mut random = Random::new(1);
    for field in Isa::all().into_iter().flat_map(fields_on) {
        let (rounds, most) = match (field.degree(), field.bits()) {
            (1, 1) => (30, 60_000),
            (_, ..=64) if !field.is_rational() => (10, 600),
            _ => (4, 90),
        };
        (0..rounds).for_each(|_| on_field!(field, kind => check_matrices(kind, &field, most, &mut random)));
    }
}

/// A product of 2^`depth` random matrices, made as the engine makes it, and by products of entries alone.
fn check_tree<F: Products>(
    kind: &F,
    field: &Field,
    len: usize,
    depth: u32,
    random: &mut Random,
) -> (Matrix<F::Word>, Vec<Vec<F::Word>>) {
    let mut entries = |count: usize, len: usize| -> Vec<_> {
        let len = if random.below(12) == 0 { random.size(2 * len) } else { len };
        let mut entry = |_| match random.below(8) {
            0 => Vec::new(),
            _ if field.is_binary() => trimmed(Sequence::of_bits(random.words(len), 64 * len).words(kind).to_vec()),
            _ => trimmed(random.sequence(field, len).words(kind).to_vec()),
        };
        (0..count).map(&mut entry).collect()
    };
    if depth == 0 {
        let entries = entries(4, len);
        return (Matrix::new(entries.clone(), Spectra::default()), entries);
    }
    let vector = entries(2, (2 * len) << depth);
    let [(mut right, plain_right), (left, plain_left)] =
        [(); 2].map(|()| check_tree(kind, field, len, depth - 1, random));
    for _ in 0..random.below(3) {
        let range = len << depth..(len << depth) + 1 + random.size(len << depth);
        let expected =
            kind.middle_product(&slices(&plain_right), &slices(&vector), range.clone(), &mut Spectra::default());
        assert!(right.middle_product(kind, &slices(&vector), range) == expected, "window over {field}");
    }
    (left.times(kind, 2, right), kind.multiply(&slices(&plain_left), &slices(&plain_right), 2, Spectra::default()))
}

#[test]
fn products_left_as_spectra_match_those_of_entries() {
    let mut random = Random::new(5);
    // Modulo 7681 the roots of unity run out on the way up.
    for (name, len) in [("2", 62), ("2", 250), ("998244353", 7), ("998244353", 15), ("7681", 30), ("1073741441", 15)] {
        for field in Isa::all().into_iter().map(|isa| Field::choose(name, None, isa).unwrap()) {
            on_field!(field, kind => {
                let [(left, plain_left), (right, plain_right)] = [(); 2].map(|()| check_tree(kind, &field, len, 3, &mut random));
                let rows = 1 + random.below(2);
                let expected = kind.multiply(&slices(&plain_left[..2 * rows]), &slices(&plain_right), 2, Spectra::default());
                assert!(left.times(kind, rows, right).into_entries(kind) == expected, "product over {field}");
            });
        }
    }
}

/// Too long for schoolbook, so both sides are reduced by a random short polynomial, by long division.
#[test]
fn long_products_agree_modulo_a_random_polynomial() {
    let mut random = Random::new(2);
    for isa in Isa::all() {
        for (name, len, short) in [
            ("2", 2_400_000, 64),
            ("998244353", 20_000, 3),
            ("1125899865948161", 5000, 3),
            ("2^60-93", 9_000, 3),
            ("7681", 3000, 5),
        ] {
            let field = Field::choose(name, None, isa).unwrap();
            let [a, b, modulus] = [len, len - 77, short].map(|len| Polynomial::new(random.sequence(&field, len)));
            let reduced = |polynomial: &Polynomial| {
                let blocks = (0..polynomial.len())
                    .step_by(40)
                    .rev()
                    .map(|start| Polynomial::new(polynomial.coefficients().part(start, 40)));
                blocks.fold(Polynomial::zero(&field), |rest, block| {
                    rest.scaled(&1.into(), 40).plus(&block).divided(&modulus).1
                })
            };
            let product = a.times(&b);
            assert_eq!(reduced(&product), reduced(&reduced(&a).times(&reduced(&b))), "{field}");
            assert!(a.segment(b.coefficients(), len / 2, len) == product.coefficients().part(len / 2, len), "{field}");
        }
    }
}

#[test]
fn one_product_split_among_threads_is_the_same() {
    let mut random = Random::new(6);
    let pools = [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for isa in Isa::all() {
        for (name, len) in [("2", 1_000_000), ("998244353", 16_000), ("2^60-93", 8000), ("2^127-1", 1000)] {
            let field = Field::choose(name, None, isa).unwrap();
            let [a, b] = [len, len - 9].map(|len| Polynomial::new(random.sequence(&field, len)));
            let both = || (a.times(&b), a.segment(b.coefficients(), len / 2, len));
            assert!(pools[0].install(both) == pools[1].install(both), "{field}");
        }
    }
}

fn check_largest(field: &Field, len: usize) {
    let largest = Element((field.p() - UBig::ONE).into());
    let all = Polynomial::new(Sequence::new(field, vec![largest; len]).unwrap());
    let expected = Sequence::new(field, (1..len).chain((1..=len).rev())).unwrap();
    assert_eq!(all.times(&all).coefficients(), &expected);
}

#[test]
fn products_are_exact_at_the_largest_coefficients_that_the_primes_hold() {
    for isa in Isa::all() {
        for (bits, prime, len) in
            [(20, "2^20-3", 512), (45, "2^45-55", 512), (70, "2^70-35", 512), (120, "2^120-119", 512)]
        {
            assert!(ntt::primes_needed(bits, len) < ntt::primes_needed(bits, len + 1));
            check_largest(&Field::choose(prime, None, isa).unwrap(), len);
        }
        // One paired prime holds a sum of 524 products modulo 1381, but not of 525.
        (523..526).for_each(|len| check_largest(&Field::choose("1381", None, isa).unwrap(), len));
        for prime in ["1073741441", "1125899865948161", "2^255-19", "2^256-189", "2^576-789"] {
            check_largest(&Field::choose(prime, None, isa).unwrap(), 500);
        }
    }
}

#[test]
fn division_and_gcd_undo_products() {
    let mut random = Random::new(3);
    for field in fields_on(Isa::active()) {
        for _ in 0..5 {
            let most = if field.is_rational() { 10 } else { 130 };
            let [a, b, c] = [(); 3].map(|()| random.size(most) + 1).map(|len| {
                Polynomial::new(Random::new(len as u64).sequence(&field, len))
                    .plus(&Polynomial::power_of_x(&field, len))
            });
            let rest = c.truncated(b.len() - 1);
            assert_eq!(a.times(&b).plus(&rest).div_rem(&b).unwrap(), (a.clone(), rest));
            let coprime = a.plus(&Polynomial::power_of_x(&field, 0));
            assert_eq!(a.times(&c).gcd(&coprime.times(&c)), c);
        }
    }
}

#[test]
fn polynomials_and_forms_read_back_what_they_print() {
    let mut random = Random::new(4);
    for field in fields_on(Isa::active()) {
        for len in 1..12 {
            let coefficients = random.shaped(&field, len);
            let polynomial = Polynomial::new(coefficients.clone());
            assert_eq!(Polynomial::parse(&field, &polynomial.to_string()).unwrap(), polynomial);
            let form = Form::new(coefficients).unwrap();
            assert!(polynomial.is_zero() || Form::parse(&field, &form.to_string()).unwrap() == form);
        }
    }
    assert!(Polynomial::parse(&Field::binary(), "x + y").is_err());
    assert_eq!(Form::parse(&Field::rationals(), "11111x^11135555z").unwrap_err().kind(), crate::ErrorKind::Limit);
}

#[test]
fn the_test_of_irreducibility_agrees_with_factoring() {
    let mut random = Random::new(9);
    for (name, degree) in [("2", 6), ("2", 60), ("3", 45), ("2^8", 12), ("998244353", 10), ("2^127-1", 6)] {
        let field: crate::Field = name.parse().unwrap();
        let size = field.size().unwrap();
        for _ in 0..12 {
            let polynomial = super::Polynomial::new(random.sequence(&field, degree))
                .plus(&super::Polynomial::power_of_x(&field, degree));
            let factors = super::factor(&polynomial, &size).unwrap();
            assert_eq!(super::is_irreducible(&polynomial, &size).unwrap(), matches!(factors[..], [(_, 1)]));
            let largest = &factors[factors.len() - 1].0;
            assert!(super::is_irreducible(largest, &size).unwrap());
            // Two factors of one degree pass the first half of the test.
            let pair = largest.times(&largest.reciprocal(largest.len() - 1));
            assert!(largest.len() == 2 || !super::is_irreducible(&pair, &size).unwrap());
        }
    }
    let binary = |text| super::Polynomial::parse(&crate::Field::binary(), text).unwrap();
    let [first, second] = ["x^1279+x^216+1", "x^1279+x^418+1"].map(binary);
    assert!(super::is_irreducible(&first, &2u8.into()).unwrap());
    assert!(!super::is_irreducible(&first.times(&second), &2u8.into()).unwrap());
    assert_eq!(super::factor(&first.times(&binary("x^2+x+1")), &2u8.into()).unwrap().len(), 2);
}
