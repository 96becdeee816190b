use super::parts::ModulusPart;
use super::*;
use crate::arch::Isa;
use crate::field::{ResidueRing, RingOps, Vectors, on_ring};
use crate::oracles::{brute_force_order, every_list, naturals, solve_hankel};
use crate::poly::Products;
use crate::testing::Random;
use crate::{Doubt, Element, Field, Sequence};
use dashu_int::UBig;

/// The last two are (2^61 - 1)(2^89 - 1) and 4099^2 4111^3, whose factors trial division does not find.
const MODULI: [&str; 12] = [
    "4",
    "12",
    "3^7",
    "2^30",
    "1e9",
    "2^33",
    "2^64",
    "2^64-1",
    "2^64+2",
    "2^200",
    "2^150-2^89-2^61+1",
    "1167342418273355431",
];

fn held(terms: &[UBig]) -> Sequence {
    Sequence::new(&Field::rationals(), terms.iter().map(|term| Element(term.clone().into()))).unwrap()
}

fn residues(random: &mut Random, m: &UBig, len: usize) -> Vec<UBig> {
    (0..len).map(|_| crate::number::from_limbs(&random.words(crate::number::limbs(m).len() + 1)) % m).collect()
}

fn stepped(taps: &[UBig], state: &[UBig], m: &UBig, len: usize) -> Vec<UBig> {
    let mut terms = state.to_vec();
    while terms.len() < len {
        terms.push(taps.iter().zip(terms.iter().rev()).map(|(tap, term)| tap * term).sum::<UBig>() % m);
    }
    terms
}

/// The order, once the recurrence has been seen to give the terms.
fn checked_order(terms: &[UBig], modulus: &Modulus) -> usize {
    let found = find_modulo(&held(terms), modulus).unwrap();
    let order = found.complexity();
    assert_eq!(stepped(&naturals(&found.coefficients()), &terms[..order], &modulus.m, terms.len()), terms, "{modulus}");
    order
}

#[test]
fn every_short_sequence_has_the_order_that_brute_force_finds() {
    for (m, longest) in [(4, 7), (6, 5), (8, 5), (9, 4), (12, 4)] {
        let modulus = Modulus::new(m).unwrap();
        for terms in (0..=longest).flat_map(|len| every_list(m, len)) {
            let big: Vec<_> = terms.iter().copied().map(UBig::from).collect();
            assert_eq!(
                checked_order(&big, &modulus),
                brute_force_order(std::slice::from_ref(&terms), m),
                "{terms:?} mod {m}"
            );
        }
    }
}

#[test]
fn orders_match_linear_algebra_with_and_without_zero_divisors() {
    let mut random = Random::new(1);
    let factors = [2u128, 3, 5, 4099, 4111, (1 << 61) - 1, (1 << 89) - 1];
    for name in MODULI {
        let modulus: Modulus = name.parse().unwrap();
        let m = &modulus.m;
        let divisors: Vec<_> =
            factors.iter().map(|&factor| UBig::from(factor)).filter(|factor| (m % factor).is_zero()).collect();
        for trial in 0..24 {
            let len = 1 + random.below(24);
            let order = if trial % 2 == 0 { len } else { random.below(len / 2 + 2).min(len) };
            let mut draw = |count| {
                let mut values = residues(&mut random, m, count);
                for value in values.iter_mut().filter(|_| trial % 3 > 0) {
                    *value = &*value * divisors[random.below(divisors.len())].pow(random.size(6)) % m;
                }
                values
            };
            let terms = stepped(&draw(order), &draw(order), m, len);
            let order = checked_order(&terms, &modulus);
            assert!(
                order == 0 || solve_hankel(std::slice::from_ref(&terms), order - 1, m).is_none(),
                "{terms:?} mod {name}"
            );
        }
    }
}

#[test]
fn lifting_and_the_general_algorithm_agree_where_both_apply() {
    let mut random = Random::new(2);
    let mut lifted = 0;
    for (q, e) in [(2u128, 64), (2, 70), (3, 5), (998244353, 2), (4099 * 4111, 2), ((1 << 89) - 1, 3)] {
        let part = ModulusPart { q: q.into(), e };
        let m = part.value();
        for order in [1, 7, 40, 150] {
            for extra in [0, 1, 90] {
                let terms = stepped(
                    &residues(&mut random, &m, order),
                    &residues(&mut random, &m, order),
                    &m,
                    2 * order + extra,
                );
                on_ring!(&ResidueRing::new(&m, Isa::active()), ring => {
                    let words = modulus::scalars(ring, &held(&terms));
                    if let (Some(Ok(quick)), Ok(general)) = (lifting::solve(ring, &part, &words).unwrap(), basis::solve(ring, &part, &words).unwrap()) {
                        assert_eq!(quick, general, "{q}^{e}, order {order}");
                        lifted += 1;
                    }
                });
            }
        }
    }
    assert!(lifted > 45, "{lifted}");
}

#[test]
fn lifting_from_the_last_normal_length_gives_the_general_algorithms_order() {
    let mut random = Random::new(4);
    for (q, e) in [(2u8, 3), (2, 32), (2, 70), (3, 5), (5, 30)] {
        let part = ModulusPart { q: q.into(), e };
        let m = part.value();
        for trial in 0..crate::testing::trials(24, 120) {
            let len = 5 + random.below(150);
            let order = if trial % 2 == 0 { len } else { 1 + random.below(len / 2) };
            let mut terms = stepped(&residues(&mut random, &m, order), &residues(&mut random, &m, order), &m, len);
            // The later terms are disturbed only in their high digits, or all the terms are multiples of q.
            let from = [len, random.below(len), 0][trial % 3];
            for term in &mut terms[from..] {
                let kept = if from == 0 { UBig::ZERO } else { term.clone() };
                *term = (kept + &residues(&mut random, &m, 1)[0] * part.q.pow(1 + trial % (e - 1))) % &m;
            }
            let general = on_ring!(&ResidueRing::new(&m, Isa::active()), ring => {
                basis::solve(ring, &part, &modulus::scalars(ring, &held(&terms))).unwrap().unwrap().len() - 1
            });
            assert_eq!(checked_order(&terms, &Modulus::new(Element(m.clone().into())).unwrap()), general, "{q}^{e}");
        }
    }
}

#[test]
fn vector_loops_and_products_match_plain_arithmetic_on_every_back_end() {
    let mut random = Random::new(3);
    for (isa, name) in Isa::all().into_iter().flat_map(|isa| MODULI.map(|name| (isa, name))) {
        let m = name.parse::<Modulus>().unwrap().m;
        for len in [3, 15, 37, 130] {
            let [a, b] = [(); 2].map(|()| residues(&mut random, &m, len));
            let coefficient = |k: usize| (0..=k).map(|i| &a[i] * &b[k - i]).sum::<UBig>() % &m;
            on_ring!(&ResidueRing::new(&m, isa), ring => {
                let [x, y] = [&a, &b].map(|terms| modulus::scalars(ring, &held(terms)));
                let product = modulus::held(ring, &ring.extract(&ring.product(&x, &y), 0, len));
                assert_eq!(naturals(&product), (0..len).map(coefficient).collect::<Vec<_>>(), "{name}");
                assert_eq!(ring.number(&ring.dot(&ring.reversed(&x, len), &y, 0)), coefficient(len - 1).into(), "{name}");
            });
        }
    }
}

#[test]
fn predictions_match_stepping_in_both_directions() {
    let mut random = Random::new(4);
    for name in MODULI {
        let modulus: Modulus = name.parse().unwrap();
        let m = &modulus.m;
        for order in [1, 3, 40] {
            let mut taps = residues(&mut random, m, order);
            taps[order - 1] = m - UBig::ONE;
            let terms = stepped(&taps, &residues(&mut random, m, order), m, 5000);
            let found = find_modulo(&held(&terms[100..100 + 2 * order]), &modulus).unwrap();
            assert_eq!(naturals(&found.next_terms(4800).unwrap()), terms[100 + 2 * order..][..4800], "{name}");
            for index in [1, 2 * order - 1, 4000] {
                assert_eq!(naturals(&found.terms_from(index, 50).unwrap()), terms[100 + index..][..50], "{name}");
            }
            let connection = Sequence::unit(&Field::rationals()).plus_multiple(&(-1).into(), &held(&taps), 1);
            let known = ModularRecurrence::known(&modulus, &held(&terms[100..100 + order]), &connection).unwrap();
            assert_eq!(naturals(&known.terms_from(-70, 90).unwrap()), terms[30..120], "{name}");
            assert_eq!(naturals(&known.generate(700).into_sequence().unwrap()), terms[100..800], "{name}");
        }
    }
}

#[test]
fn what_has_no_meaning_is_refused_and_a_smaller_ring_is_doubted() {
    let find = |terms: &[&str], m: &str| {
        let terms = Sequence::new(&Field::rationals(), terms.iter().map(|term| term.parse::<Element>().unwrap()));
        find_modulo(&terms.unwrap(), &m.parse()?)
    };
    assert!(find(&["1", "1/2"], "10").unwrap_err().to_string().contains("1/2"));
    assert_eq!(find(&["1", "1/3", "1/9"], "10").unwrap().coefficients().to_string(), "7");
    assert!(["1", "0", "-4", "1/2", "x", "2^8192"].iter().all(|m| m.parse::<Modulus>().is_err()));
    assert!(find(&["1", "2", "4"], "16").unwrap().terms_from(-1, 1).unwrap_err().to_string().contains("backwards"));
    assert_eq!(find(&["2^39", "0", "2^39", "2^39", "0", "2^39", "2^39"], "2^40").unwrap().doubts(), [Doubt::FewTerms]);
}
