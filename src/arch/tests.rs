use super::portable::Portable;
use super::*;
use crate::testing::Random;
use std::io::Write;

#[test]
fn back_ends_that_cannot_be_tested_are_named() {
    let available = Backend::available();
    assert_eq!(available[0], Backend::Portable);
    for backend in [Backend::Avx2, Backend::Avx512].into_iter().filter(|backend| !available.contains(backend)) {
        // Written directly, since the harness hides what a passing test prints.
        writeln!(std::io::stderr(), "SKIPPED: this CPU lacks the {backend} back end").unwrap();
    }
}

#[test]
fn carry_less_products_match_shift_and_add() {
    let mut random = Random::new(1);
    let mut words = vec![0, 1, 15, u64::MAX, 1 << 63];
    words.extend((0..40).map(|_| random.word()));
    for isa in Isa::all() {
        for (&a, &b) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
            let expected = (0..64).filter(|i| a >> i & 1 == 1).fold(0, |sum, i| sum ^ (u128::from(b) << i));
            assert_eq!(on_backend!(isa, simd => simd.clmul_word(a, b)), expected);
        }
    }
}

fn exercise<S: Simd>(simd: S, words: &[u64]) -> Vec<[u64; MAX_LANES]> {
    let (a, b, c) = (simd.load(words), simd.load(&words[8..]), simd.load(&words[16..]));
    let (zipped, unzipped) = (simd.zip(a, b), simd.unzip(a, b));
    let map = ByteMap::new(words[0].to_le_bytes());
    let mut results = vec![zipped.0, zipped.1, unzipped.0, unzipped.1, simd.reverse(a), simd.map_bytes(&map, a)];
    results.extend([simd.unpack_low(a, b), simd.unpack_high(a, b), simd.xor3(a, b, c), simd.select(a, b, c)]);
    results.extend([simd.clmul::<0x01>(a, b), simd.clmul::<0x10>(a, b), simd.add(a, b)]);
    results.extend([
        simd.shift_left(a, 5),
        simd.shift_right(a, 61),
        simd.slide_down(a, b),
        simd.load_partial(&words[..1]),
    ]);
    results.extend([simd.mul_lower(a, b), simd.mul_halves(a, b), simd.sub_halves(a, b), simd.min_halves(a, b)]);
    results.extend(transpose::transpose_squares(simd, transpose::load_eight(simd, words, 2)));
    results.push(simd.reduce_once(a, 1 << 63));
    results.extend([1, 2, 4, 8, 16, 32].into_iter().flat_map(|bits| <[_; 2]>::from(simd.swap_corners(a, b, bits))));
    for lanes in [1, 2, 4].into_iter().filter(|&lanes| lanes < S::LANES) {
        results.extend([simd.slide(a, b, lanes), simd.load_repeated(words, 2 * lanes)]);
    }
    results.into_iter().map(|result| simd.lanes(result)).collect()
}

fn compare_with_arrays<S: Simd>(simd: S, words: &[u64]) {
    let expected = match S::LANES {
        2 => exercise(Portable::<2>, words),
        4 => exercise(Portable::<4>, words),
        _ => exercise(Portable::<8>, words),
    };
    assert_eq!(exercise(simd, words), expected);
}

#[test]
fn wrappers_match_the_array_model() {
    let words = Random::new(2).words(24);
    for isa in Isa::all() {
        on_backend!(isa, simd => compare_with_arrays(simd, &words));
    }
}

fn check_residues<S: Simd>(simd: S, p: u64, values: [u64; 4]) {
    let modulus = Modulus::new(p);
    let [a, b, c, d] = values.map(|value| simd.to_residue(simd.splat(value)));
    let integer = |narrow| u128::from(simd.lanes(simd.to_integer(&modulus, narrow))[0]);
    let ([x, y, z, w], prime) = (values.map(u128::from), u128::from(p));
    let factor = simd.splat_factor(simd.factor(&modulus, values[2] % p));
    assert_eq!(integer(simd.mul_factor(&modulus, simd.add_residues(a, b), factor)), (x + y) * z % prime);
    assert_eq!(integer(simd.narrow(&modulus, simd.sub_residues(&modulus, a, b))), (x + 2 * prime - y) % prime);
    let dot = integer(simd.dot_residues(&modulus, [a, b], [c, d]));
    assert_eq!((dot << S::MONTGOMERY_BITS) % prime, (x * z + y * w) % prime);
    if S::FLOATING {
        let eightfold = simd.add_residues(simd.add_residues(a, b), simd.add_residues(c, d));
        let product = simd.mul_factor(&modulus, eightfold, factor);
        assert!(f64::from_bits(simd.lanes(product)[0]).abs() <= p as f64);
        assert_eq!(integer(product), (x + y + z + w) * z % prime);
    }
}

#[test]
fn residues_are_exact_at_the_ends_of_their_ranges() {
    let mut random = Random::new(3);
    for isa in Isa::all() {
        for p in [3, 998_244_353, (1 << 50) - 27] {
            for _ in 0..2000 {
                let values = [(); 4].map(|_| [0, p, 2 * p - 1, random.word() % (2 * p)][random.below(4)]);
                on_backend!(isa, simd => check_residues(simd, p, values));
            }
        }
    }
}
