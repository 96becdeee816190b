use super::leaf::Leaf;
use super::*;
use crate::arch::Isa;
use crate::field::on_field;
use crate::testing::{Random, fields_on};
use crate::{Element, Field, Form, Polynomial, Sequence};
use dashu_int::IBig;

fn assert_matches_construction(terms: &Sequence) {
    let mut plain = Synthesizer::new(terms.field());
    let steps: Vec<Step> = terms.iter().map(|term| plain.push(term).unwrap()).collect();
    let jumps: Vec<_> =
        steps.iter().filter(|step| step.d > 0 && !step.discrepancy.is_zero()).map(|step| step.k + 1).collect();
    let context = format!("{} terms over {}", terms.len(), terms.field());
    assert!(solve(terms, Want::Pair).unwrap().forms() == Some((plain.f(), plain.g())), "pair of {context}");
    let connection = plain.f().dehomogenize().reciprocal(plain.complexity());
    assert!(solve(terms, Want::Leading).unwrap().connection == Some(connection), "f of {context}");
    assert_eq!(complexity(terms).unwrap(), plain.complexity(), "{context}");
    assert!(exact_jumps(terms).unwrap().iter().map(|jump| jump.0).eq(jumps), "jumps of {context}");
    let expected = steps.into_iter().map(|step| if step.previous.is_zero() { step.discrepancy } else { step.q });
    assert!(ratios(terms).unwrap().iter().eq(expected), "ratios of {context}");
}

#[test]
fn complexities_of_all_short_bit_sequences_have_the_known_counts() {
    for len in 0..=16usize {
        let mut counts = vec![0u64; len + 1];
        (0..1u64 << len).for_each(|bits| counts[complexity(&Sequence::of_bits(vec![bits], len)).unwrap()] += 1);
        let expected =
            (0..=len).map(|order| if order == 0 { 1 } else { 1 << (2 * order - 1).min(2 * len - 2 * order) });
        assert_eq!(counts, expected.collect::<Vec<u64>>());
    }
}

#[test]
fn the_engine_matches_the_construction_over_gf2_on_every_back_end() {
    let mut random = Random::new(1);
    for isa in Isa::all() {
        let field = Field::choose("2", None, isa).unwrap();
        let leaf = on_field!(field, kind => kind.leaf_steps());
        let edges =
            [0, 64, 128, leaf, 2 * leaf, 4 * leaf, 8 * leaf, 16 * leaf].into_iter().flat_map(|edge| edge..edge + 3);
        for len in edges.chain((0..60).map(|round| Random::new(round).size(50_000))) {
            assert_matches_construction(&random.shaped(&field, len));
        }
        assert_matches_construction(&random.sequence(&field, 130_000));
    }
}

#[test]
fn the_engine_matches_the_construction_on_every_field_and_back_end() {
    let mut random = Random::new(2);
    for field in Isa::all().into_iter().flat_map(fields_on).filter(|field| !field.is_binary() && !field.is_rational()) {
        let leaf = on_field!(field, kind => kind.leaf_steps());
        for len in [1, leaf + 1, leaf + 2, 2 * leaf + 2, random.size(4 * leaf), random.size(7 * leaf)] {
            assert_matches_construction(&random.shaped(&field, len));
        }
        assert_matches_construction(&random.sequence(&field, 5 * leaf));
    }
}

/// Among several threads, the recursion starts each late half before all of its residuals are made.
#[test]
fn the_threaded_recursion_matches_the_construction() {
    let mut random = Random::new(9);
    rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| {
        assert!(crate::runtime::parallel::is_shared());
        for name in ["2", "998244353", "1e9+7", "2^255-19", "3^5"] {
            let field: Field = name.parse().unwrap();
            // The last whole chunk has 16 leaves, so overlaps come within overlaps.
            let len = 37 * on_field!(field, ops => ops.leaf_steps()) + 5;
            assert_matches_construction(&random.sequence(&field, len));
            assert_matches_construction(&random.shaped(&field, len));
        }
    });
}

#[test]
fn long_quiet_stretches_end_where_the_error_is() {
    let mut random = Random::new(3);
    for (name, len) in [("2", 300_000), ("998244353", 5000), ("2^8", 5000)] {
        let field: Field = name.parse().unwrap();
        let register =
            Polynomial::parse(&field, "1 + x^28 + x^31").unwrap().series_inverse(len).coefficients().part(0, len);
        for place in [len - 1, len - 40, random.below(len)] {
            let terms = register.plus_multiple(&1.into(), &Sequence::unit(&field), place);
            let mut plain = Synthesizer::new(&field);
            plain.extend_plainly(&terms).unwrap();
            assert!(solve(&terms, Want::Pair).unwrap().forms() == Some((plain.f(), plain.g())));
        }
    }
}

#[test]
fn the_multimodular_engine_matches_the_construction() {
    let (mut random, field) = (Random::new(4), Field::rationals());
    for round in 0..300 {
        assert_matches_construction(&random.shaped(&field, round % 45));
    }
}

#[test]
fn large_terms_match_the_construction_by_elimination_and_by_primes() {
    let mut random = Random::new(8);
    for len in [1, 2, 3, 6, 9, 16, 17, 18, 21] {
        let term = |index: usize| {
            let large = IBig::from(crate::number::from_limbs(&random.words(modular::LARGE_TERM_BITS / 64 + 1)));
            // Zeros at the start make some leading minors zero.
            Element(crate::number::Rational::new(large * usize::from(index >= len % 3), 1 + index % 3))
        };
        assert_matches_construction(&Sequence::new(&Field::rationals(), (0..len).map(term)).unwrap());
    }
}

#[test]
fn unlucky_primes_change_nothing() {
    let (mut random, field) = (Random::new(5), Field::rationals());
    let primes: Vec<IBig> = modular::primes().take(4).map(IBig::from).collect();
    for round in 0..400 {
        let unlucky: IBig = primes[..1 + round % 4].iter().product();
        let term = |_| match random.below(8) {
            0 | 1 => Element((&unlucky + IBig::from(random.below(2))).into()),
            2 => field.inv(&Element(unlucky.clone().into())),
            choice => (choice / 5 * random.below(4)).into(),
        };
        assert_matches_construction(&Sequence::new(&field, (0..1 + round % 9).map(term)).unwrap());
    }
}

#[test]
fn extending_and_resuming_reach_the_same_pair_as_pushing() {
    let mut random = Random::new(6);
    for field in fields_on(Isa::active()) {
        for _ in 0..4 {
            let terms = random.shaped(
                &field,
                if field.is_binary() {
                    9000
                } else if field.bits() < 64 {
                    400
                } else {
                    70
                },
            );
            let cut = random.size(terms.len() - 3);
            let (mut plain, mut fast) = (Synthesizer::new(&field), Synthesizer::new(&field));
            plain.extend_plainly(&terms).unwrap();
            fast.extend(&terms.slice(0..cut)).unwrap();
            let mut resumed = Synthesizer::resume(fast.terms(), &fast.f(), &fast.g()).unwrap();
            for synthesizer in [&mut fast, &mut resumed] {
                synthesizer.extend(&terms.slice(cut..terms.len() - 3)).unwrap();
                synthesizer.extend(&terms.slice(terms.len() - 3..terms.len())).unwrap();
                assert!((synthesizer.f(), synthesizer.g()) == (plain.f(), plain.g()), "{field}");
            }
        }
    }
}

#[test]
fn by_exhaustion_viable_pairs_are_the_coprime_annihilators_and_all_resume() {
    for (len, bits) in (1..=6).flat_map(|len| (1..1u64 << len).map(move |bits| (len, bits))) {
        let terms = Sequence::of_bits(vec![bits], len);
        let longer = terms.plus_multiple(&1.into(), &Sequence::of_bits(vec![0b1101], 4), len);
        let form = |bits: u64, degree: usize| Form::new(Sequence::of_bits(vec![bits], degree + 1)).unwrap();
        for degree in 1..=len {
            for (f, g) in (1 << degree..2 << degree).flat_map(|f| (1..1 << (len + 1 - degree)).map(move |g| (f, g))) {
                let (f, g) = (form(f, degree), form(g, len + 1 - degree));
                let annihilate = [&f, &g].iter().all(|form| form.apply(&terms).first_nonzero().is_none());
                let resumed = Synthesizer::resume(&terms, &f, &g);
                assert_eq!(
                    resumed.is_ok(),
                    annihilate && f.dehomogenize().gcd(&g.dehomogenize()).len() == 1,
                    "{terms} {f} {g}"
                );
                if let Ok(mut resumed) = resumed {
                    resumed.extend(&longer.slice(len..len + 4)).unwrap();
                    assert_eq!(resumed.complexity(), complexity(&longer).unwrap());
                    check_viable(&longer, &resumed.f(), &resumed.g()).unwrap();
                }
            }
        }
    }
}

#[test]
fn massey_and_dai_agree_with_the_engine() {
    let mut random = Random::new(7);
    for field in fields_on(Isa::active()) {
        for len in (0..30).step_by(3) {
            let terms = random.shaped(&field, len);
            let (solution, (length, connection)) = (solve(&terms, Want::Pair).unwrap(), massey(&terms).unwrap());
            assert_eq!(length, solution.complexity);
            if 2 * length <= len {
                assert_eq!(Some(connection), solution.connection);
                assert_eq!(dai_euclid(&terms).unwrap().1, solution.polynomials().unwrap().0);
            }
        }
    }
}

#[test]
fn bit_slicing_matches_the_engine_on_every_back_end() {
    let mut random = Random::new(1);
    for isa in Isa::all() {
        let field = Field::choose("2", None, isa).unwrap();
        let (sliced, lanes) = (isa.tuning().sliced_block_bits, isa.tuning().lane_block_bits);
        let cut_offs = [sliced, sliced + 1, sliced + 57, 57 * 64, lanes, lanes + 1];
        for block in (1..20).chain([55, 56, 57, 63, 64, 65, 127, 500, 501]).chain(cut_offs) {
            let count = if block > 1000 { 5 } else { 1 + random.below(700) };
            let mut bits = random.shaped(&field, 40.min(count) * block);
            bits.append(&Sequence::of_bits(random.words(count * block / 64 + 1), count * block + block / 2)).unwrap();
            let expected: Vec<_> =
                (0..bits.len() / block).map(|index| complexity(&bits.part(index * block, block)).unwrap()).collect();
            assert!(super::blocks::block_complexities(&bits, block).unwrap() == expected, "blocks of {block}");
        }
    }
}
