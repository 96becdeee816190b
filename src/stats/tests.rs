use super::*;
use lincomp_core::testing::Random;
use lincomp_core::{Field, Sequence, complexity};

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
        Streams::new(p_values, 1 << 30, &NistOptions { sts, ..NistOptions::default() }).proportion_passed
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
    assert_eq!(planes::log2_at_most(0, usize::MAX), -(usize::MAX as f64));
}

#[test]
fn sts_rounds_down_and_tests_the_spread_from_ten_streams() {
    let spread = |streams: usize| {
        let p_values = (0..streams).map(|index| (index % 10) as f64 / 10.0 + 0.05).collect();
        Streams::new(p_values, 2000, &NistOptions { sts: true, ..NistOptions::default() }).uniformity_p_value
    };
    assert_eq!([spread(9), spread(10)], [None, Some(1.0)]);
    // Five tenths hold six where five are expected.
    assert_eq!(spread(55), Some(chi_square_tail(1.0, 9)));
}

#[test]
fn the_law_of_the_statistic_is_that_of_every_way_to_fill_the_bins() {
    let levels = [0.9, 0.5, 0.1, 0.01, 1e-4];
    for (block, blocks) in [(500, 7), (3, 6), (1, 5)] {
        let chances = nist::chances(block);
        let mut expected = [0.0; 5];
        for mut choices in 0..7u64.pow(blocks) {
            let (mut bins, mut chance) = ([0; 7], 1.0);
            for _ in 0..blocks {
                bins[choices as usize % 7] += 1;
                chance *= chances[choices as usize % 7];
                choices /= 7;
            }
            let p_value =
                NistCounts::new(block, bins, 0).unwrap().in_the_limit(&NistOptions::default()).unwrap().p_value;
            (0..5).filter(|&index| p_value < levels[index]).for_each(|index| expected[index] += chance);
        }
        let found = pearson::chances_below(&levels, &chances, blocks.into(), 100);
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?} {expected:?}");
    }
}

/// The p-values of ideal streams. Of a random word, the trailing zeros give a block's distance from M/2 its true law.
fn ideal_p_values(random: &mut Random, blocks: u64, streams: usize) -> Vec<f64> {
    let stream = |_| {
        let mut bins = [0; 7];
        for _ in 0..blocks {
            let zeros = i64::from(random.word().trailing_zeros());
            let excess = if zeros % 2 == 1 { (zeros + 1) / 2 } else { -zeros / 2 };
            bins[(excess.clamp(-3, 3) + 3) as usize] += 1;
        }
        NistCounts::new(500, bins, 0).unwrap().in_the_limit(&NistOptions::default()).unwrap().p_value
    };
    (0..streams).map(stream).collect()
}

/// How many of `runs` fail the proportion, and how many have a spread with a p-value below 0.01.
fn ideal_failures(random: &mut Random, blocks: u64, streams: usize, runs: usize) -> [usize; 2] {
    let mut failures = [0; 2];
    for _ in 0..runs {
        let checks = Streams::new(ideal_p_values(random, blocks, streams), blocks, &NistOptions::default());
        failures[0] += usize::from(!checks.proportion_passed);
        failures[1] += usize::from(checks.uniformity_p_value.is_some_and(|p| p < 0.01));
    }
    failures
}

#[test]
fn ideal_bits_pass_over_many_short_streams() {
    let mut random = Random::new(3);
    assert!(ideal_failures(&mut random, 200, 30_000, 6).iter().all(|&count| count <= 1));
    let [single, _] = ideal_failures(&mut random, 200, 1, 20_000);
    assert!((160..235).contains(&single), "{single}");
}

/// `cargo test --release --lib ideal_bits_fail -- --ignored --nocapture` prints the rates.
#[test]
#[ignore = "takes minutes"]
fn ideal_bits_fail_at_the_stated_level() {
    let mut random = Random::new(4);
    for blocks in [200, 1000, 2000] {
        for (streams, runs) in [(1, 100_000), (100, 2000), (1000, 2000), (10_000, 500), (100_000, 200)] {
            let failures = ideal_failures(&mut random, blocks, streams, runs);
            println!("{blocks} blocks, {streams} streams, {runs} runs: {failures:?}");
            let mean = runs as f64 / 100.0;
            assert!(failures.iter().all(|&count| (count as f64) < mean + 4.0 * mean.sqrt()));
        }
    }
}
