use super::*;
use crate::ErrorKind;
use crate::arch::Isa;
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
            let later = find(&terms.part(100, 2 * order + 1)).unwrap();
            assert_eq!(later.term(-17).unwrap(), terms.at(83), "{field}");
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
