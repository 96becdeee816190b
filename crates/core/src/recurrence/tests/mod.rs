mod matrices;

use super::*;
use crate::ErrorKind;
use crate::arch::Isa;
use crate::oracles::{brute_force_order, every_list, naturals, solve_hankel};
use crate::testing::{Random, fields_on};

fn stepped(coefficients: &Sequence, state: &Sequence, len: usize) -> Sequence {
    let (mut terms, taps) = (state.clone(), coefficients.reversed());
    (0..len - state.len()).for_each(|start| terms.push(taps.dot(&terms, start)).unwrap());
    terms
}

#[test]
fn predictions_match_stepping_the_recurrence() {
    let mut random = Random::new(1);
    for field in fields_on(Isa::active()) {
        for order in [0, 1, 3, if field.is_rational() { 5 } else { 70 }] {
            let len = if field.is_binary() {
                140_000
            } else if field.bits() < 40 {
                9000
            } else {
                300
            };
            let terms = stepped(&random.sequence(&field, order), &random.sequence(&field, order), len);
            let recurrence = find(&terms.part(0, 2 * order + 1)).unwrap();
            assert!(stepped(&recurrence.coefficients(), &recurrence.state(), len) == terms);
            assert!(recurrence.next_terms(len - 2 * order - 1).unwrap() == terms.slice(2 * order + 1..len), "{field}");
            for index in [0, 2 * order + 1, random.below(len), len - 1] {
                assert_eq!(recurrence.term(index).unwrap(), terms.at(index), "{field}");
            }
            for index in [1, 2 * order + 3, len - 90] {
                assert!(recurrence.terms_from(index, 80).unwrap() == terms.part(index, 80), "{field}");
            }
            let later = find(&terms.part(100, 2 * order + 1)).unwrap();
            assert_eq!(later.term(-17).unwrap(), terms.at(83), "{field}");
            assert!(later.terms_from(-17, 40).unwrap() == terms.part(83, 40), "{field}");
        }
    }
}

#[test]
fn terms_that_cannot_be_given_are_refused_and_slow_growth_is_not() {
    let recurrence = |terms: &[i32]| find(&Sequence::new(&Field::rationals(), terms.iter().copied()).unwrap()).unwrap();
    assert_eq!(recurrence(&[0, 1, 1, 2, 3, 5]).term(10u64.pow(18)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(recurrence(&[0, 1, 4, 9, 16, 25, 36]).term(10u64.pow(18)).unwrap(), 10u128.pow(36).into());
    assert!(recurrence(&[7, 1, 2, 4, 8]).term(-1).unwrap_err().to_string().contains("backwards"));
    assert_eq!(recurrence(&[0, 1, 1, 2, 3, 5]).next_terms(10_000_000).unwrap_err().kind(), ErrorKind::Memory);
}

#[test]
fn confirmation_takes_twenty_bits_of_spare_terms() {
    for (field, needed) in [("2", 20), ("3", 13), ("2^10", 2), ("1048573", 2), ("1048583", 1), ("Q", 2)] {
        assert_eq!(Evidence::new(&field.parse().unwrap(), 10, 5).terms_to_confirm(), needed);
    }
}

/// The joint recurrence, once it has been seen to give every row.
fn checked_together(rows: &[Sequence]) -> JointRecurrence {
    let found = find_together(rows).unwrap();
    for row in rows.iter().filter(|row| row.len() >= found.complexity()) {
        assert!(stepped(&found.coefficients(), &row.part(0, found.complexity()), row.len()) == *row, "{rows:?}");
    }
    found
}

#[test]
fn every_short_pair_has_the_order_that_brute_force_finds() {
    for (p, longest) in [(2, 6), (3, 4)] {
        let field = Field::prime(p).unwrap();
        let lists: Vec<_> = (0..=longest).flat_map(|len| every_list(p, len)).collect();
        for pair in lists.iter().flat_map(|first| lists.iter().map(|second| [first.clone(), second.clone()])) {
            let rows = pair.each_ref().map(|row| Sequence::new(&field, row.clone()).unwrap());
            assert_eq!(checked_together(&rows).complexity(), brute_force_order(&pair, p), "{pair:?}");
        }
    }
}

fn random_rows(random: &mut Random, field: &Field, most: usize) -> Vec<Sequence> {
    let order = random.below(most);
    let taps = random.sequence(field, order);
    let row = |_| {
        let len = random.below(5 * most / 2);
        match random.below(4) {
            0 => random.shaped(field, len),
            _ => stepped(&taps, &random.sequence(field, order), len.max(order)).part(0, len),
        }
    };
    (0..1 + most % 5).map(row).collect()
}

#[test]
fn joint_orders_and_uniqueness_match_linear_algebra() {
    let mut random = Random::new(2);
    // So large a prime stands in for Q.
    let large: Field = "2^521-1".parse().unwrap();
    for (name, trials) in [("2", 400), ("3", 300), ("998244353", 200), ("Q", 60)] {
        let field: Field = name.parse().unwrap();
        let image = if field.is_rational() { &large } else { &field };
        for trial in 0..trials {
            let rows = random_rows(&mut random, &field, 1 + trial % 9);
            let found = checked_together(&rows);
            let order = found.complexity();
            let residues: Vec<_> =
                rows.iter().map(|row| naturals(&Sequence::new(image, row.iter()).unwrap())).collect();
            assert!(order == 0 || solve_hankel(&residues, order - 1, image.p()).is_none(), "{rows:?}");
            assert_eq!(solve_hankel(&residues, order, image.p()), Some(found.evidence().is_unique()), "{rows:?}");
        }
    }
}

#[test]
fn the_quick_joint_methods_match_the_quadratic_one_on_every_field() {
    let mut random = Random::new(3);
    for field in fields_on(Isa::active()) {
        for most in if field.is_binary() { [72, 203, 331] } else { [7, 11, 13] } {
            let rows = random_rows(&mut random, &field, most);
            assert_eq!(checked_together(&rows).complexity(), crate::synthesis::joint::solve(&rows).unwrap().degrees[0]);
        }
    }
}

#[test]
fn one_joint_recurrence_among_many_is_lifted_and_has_the_verdict_of_one_prime() {
    let mut random = Random::new(7);
    for len in [4, 10, 19, 20] {
        let rows = [0; 2].map(|_| Sequence::new(&Field::rationals(), (0..len).map(|_| random.word())).unwrap());
        let found = checked_together(&rows);
        assert!(!found.evidence().is_unique());
        assert_eq!(found.complexity(), crate::synthesis::joint::solve(&rows).unwrap().degrees[0]);
        let verdict = super::shared::SharedRule::verdict(&rows, 1).unwrap().unwrap();
        assert_eq!((verdict.degrees[0], verdict.evidence), (found.complexity(), found.evidence()));
    }
}

#[test]
fn rows_that_repeat_or_shift_one_another_confirm_nothing() {
    let mut random = Random::new(4);
    for field in [Field::binary(), Field::prime(998244353).unwrap()] {
        for (count, len) in [(32, 60), (32, 200), (3, 100), (8, 41)] {
            let source = random.sequence(&field, len + count);
            let shifted: Vec<_> = (0..count).map(|shift| source.part(shift, len)).collect();
            let is_confirmed = |rows: &[Sequence]| checked_together(rows).evidence().is_confirmed();
            assert!(!is_confirmed(&shifted) && !is_confirmed(&vec![source; count]), "{count} of {len} over {field}");
        }
        // Independent rows need only L + L/w terms, and a few more.
        let taps = random.sequence(&field, 80);
        let rows: Vec<_> = (0..8).map(|_| stepped(&taps, &random.sequence(&field, 80), 94)).collect();
        let found = checked_together(&rows);
        assert!(found.evidence().is_confirmed() && found.evidence().spare_terms() >= 8 * 14 - 80);
    }
}
