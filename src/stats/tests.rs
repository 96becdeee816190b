use super::*;
use crate::arch::Isa;
use crate::testing::Random;
use crate::{Field, complexity};

#[test]
fn bit_slicing_matches_the_engine_on_every_back_end() {
    let mut random = Random::new(1);
    for isa in Isa::all() {
        let field = Field::choose("2", None, isa).unwrap();
        let cut_offs = bit_sliced::LONGEST_SLICED.into_iter().flat_map(|edge| [edge, edge + 1]);
        for block in (1..20).chain([55, 56, 57, 63, 64, 65, 127, 500, 501]).chain(cut_offs) {
            let count = if block > 1000 { 3 } else { 1 + random.below(700) };
            let mut bits = random.shaped(&field, 40.min(count) * block);
            bits.append(&Sequence::of_bits(random.words(count * block / 64 + 1), count * block + block / 2)).unwrap();
            let expected: Vec<_> =
                (0..bits.len() / block).map(|index| complexity(&bits.part(index * block, block)).unwrap()).collect();
            assert!(block_complexities(&bits, block).unwrap() == expected, "blocks of {block}");
        }
    }
}

#[test]
fn chances_are_the_shares_of_all_short_sequences() {
    for len in 1..=11 {
        let all: Vec<_> = (0..1 << len).map(|bits| complexity(&Sequence::of_bits(vec![bits], len)).unwrap()).collect();
        let mut bins = [0; 7];
        all.iter().for_each(|&complexity| bins[nist::bin(len, complexity)] += 1);
        let test = NistCounts::new(len, bins, 0).unwrap().test(&NistOptions::default()).unwrap();
        assert_eq!((test.chi_square, test.p_value), (0.0, 1.0));
        for bound in 0..=len {
            let share = all.iter().filter(|&&complexity| complexity <= bound).count() as f64 / all.len() as f64;
            assert!((planes::log2_at_most(bound, len) - share.log2()).abs() < 1e-9);
        }
    }
}

#[test]
fn streams_and_pieces_give_the_counts_of_their_blocks() {
    let mut random = Random::new(2);
    let bits = Sequence::of_bits(random.words(70_000), 64 * 70_000);
    for (block, length) in [(500, 100_123), (33, 40), (9000, 1_500_000)] {
        let options = NistOptions { block, stream_length: Some(length as u64), ..NistOptions::default() };
        let (mut stream, mut start) = (NistStream::new(&options).unwrap(), 0);
        while start < bits.len() {
            let len = random.size(1 << 20);
            stream.push(&bits.slice(start..start + len)).unwrap();
            start += len;
        }
        let test = stream.finish().unwrap();
        assert_eq!(test, nist_test(&bits, &options).unwrap());
        assert_eq!(test.counts.blocks() as usize, bits.len() / length * (length / block));
        for (index, &p_value) in test.streams.unwrap().p_values.iter().enumerate().rev().take(30) {
            let mut bins = [0; 7];
            block_complexities(&bits.part(index * length, length), block)
                .unwrap()
                .iter()
                .for_each(|&complexity| bins[nist::bin(block, complexity)] += 1);
            assert_eq!(p_value, NistCounts::new(block, bins, 0).unwrap().test(&options).unwrap().p_value);
        }
    }
}

#[test]
fn proportions_follow_each_rule() {
    let passes = |failures: usize, streams: usize, sts| {
        let p_values = (0..streams).map(|index| if index < failures { 0.001 } else { 0.5 }).collect();
        Streams::new(p_values, &NistOptions { sts, ..NistOptions::default() }).proportion_passed
    };
    assert!(passes(4, 100, true) && !passes(5, 100, true) && passes(4, 100, false) && !passes(5, 100, false));
    assert!(!passes(0, 1000, true) && passes(0, 1000, false) && !passes(1, 1, false));
}

#[test]
fn extreme_counts_stay_finite() {
    let test =
        NistCounts::new(500, [u64::MAX / 2, 0, 0, 0, 0, 0, 1], 0).unwrap().test(&NistOptions::default()).unwrap();
    assert!(test.chi_square.is_finite() && test.p_value == 0.0);
    assert!(test.counts.add(&test.counts).is_err());
    let zeros = jump_test(&Sequence::zeros(&Field::binary(), 100_000), 0.01).unwrap();
    assert!(zeros.z.is_finite() && zeros.size_p_value.is_none() && !zeros.passed);
    assert_eq!(planes::log2_at_most(0, 1 << 40), -(1i64 << 40) as f64);
}
