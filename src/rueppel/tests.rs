use super::*;

#[test]
fn every_statement_holds_at_every_short_length_and_a_long_one() {
    for len in (2..70).chain([1001]) {
        assert!(check(&sequence(len).unwrap()).unwrap().iter().all(|check| check.holds), "{len}");
    }
}

#[test]
fn every_check_fails_on_a_damaged_sequence() {
    for damaged in [0, 2, 100, 254] {
        let terms = sequence(256).unwrap().plus_multiple(&1.into(), &Sequence::unit(&Field::binary()), damaged);
        for check in check(&terms).unwrap() {
            assert!(!check.holds, "{} missed the damage at {damaged}", check.name);
        }
    }
}

#[test]
fn blocks_join_up() {
    let terms = sequence(1 << 21).unwrap();
    assert!(terms.support().eq((0..=21).map(|power| (1 << power) - 1)));
}

#[test]
fn the_pair_is_that_of_the_steps() {
    let mut stepped = Pair::first();
    for len in 1..600 {
        assert_eq!(pair(len).unwrap(), stepped.forms(), "{len}");
        stepped.step();
    }
}
