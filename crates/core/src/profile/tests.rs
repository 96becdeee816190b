use super::*;
use crate::arch::Isa;
use crate::testing::{Random, fields_on};
use crate::{Field, complexity, dai_euclid};

#[test]
fn profiles_and_quotients_match_their_definitions() {
    let mut random = Random::new(1);
    for field in fields_on(Isa::active()) {
        for len in [0, 1, 9, 20, if field.is_binary() { 2500 } else { 33 }] {
            let terms = random.shaped(&field, len);
            let profile = profile(&terms).unwrap();
            let expected: Vec<_> = (1..=len).map(|len| complexity(&terms.part(0, len)).unwrap()).collect();
            assert!(profile.complexities().eq(expected.iter().copied()));
            assert_eq!(profile.first_imperfection(), (1..=len).find(|len| expected[len - 1] != len.div_ceil(2)));
            assert_eq!(partial_quotients(&terms).unwrap(), dai_euclid(&terms).unwrap().0, "{terms:?}");
            let mut start = 1;
            for (end, low, high) in profile.envelope(7) {
                let deviations = (start..=end).map(|len| 2 * expected[len - 1] as i64 - len as i64);
                assert_eq!((Some(low), Some(high)), (deviations.clone().min(), deviations.max()));
                start = end + 1;
            }
            assert_eq!(start, len + 1);
        }
    }
}

#[test]
fn generated_profiles_are_perfect_and_longer_ones_extend_shorter_ones() {
    for field in fields_on(Isa::active()).filter(|field| !field.is_rational()) {
        let len = if field.is_binary() { 1_200_001 } else { 151 };
        let generate = |len, seed| generate_perfect(&field, len, seed).unwrap().into_sequence().unwrap();
        let terms = generate(len, 5);
        assert!(profile(&terms).unwrap().is_perfect(), "{field}");
        assert_eq!(generate(100, 5), terms.part(0, 100));
        assert_ne!(generate(100, 6), terms.part(0, 100));
    }
}

#[test]
fn perfect_bit_sequences_have_the_known_count_and_all_are_generated() {
    let perfect = (0..1 << 9).filter(|&bits| profile(&Sequence::of_bits(vec![bits], 9)).unwrap().is_perfect());
    let generated =
        (0..400).map(|seed| generate_perfect(&Field::binary(), 9, seed).unwrap().into_sequence().unwrap().bits()[0]);
    let generated: std::collections::BTreeSet<_> = generated.collect();
    assert!(generated.len() == 16 && perfect.eq(generated));
}
