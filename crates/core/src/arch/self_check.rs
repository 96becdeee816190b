//! Compares a back end's wrappers with plain arrays and integers, in a few microseconds.

use super::portable::Portable;
use super::simd::{ByteMap, LaneModulus, MAX_LANES, Simd};
use super::transpose;
use std::array::from_fn;

/// The results of every wrapper that takes lanes as bits or as integers.
#[inline(always)]
fn exercise<S: Simd>(simd: S, words: &[u64; 24]) -> Vec<[u64; MAX_LANES]> {
    let a = simd.load(words);
    let b = simd.load(&words[8..]);
    let c = simd.load(&words[16..]);
    let map = ByteMap::new(words[0].to_le_bytes());
    let mut bytes = [0; 8 * MAX_LANES + 1];
    simd.store_bytes(&mut bytes, a);
    let mut results = vec![
        simd.reverse(a),
        simd.map_bytes(&map, a),
        simd.load_bytes(&bytes[1..]),
        simd.unpack_low(a, b),
        simd.unpack_high(a, b),
        simd.xor3(a, b, c),
        simd.select(a, b, c),
        simd.clmul::<0x00>(a, b),
        simd.clmul::<0x01>(a, b),
        simd.clmul::<0x10>(a, b),
        simd.clmul::<0x11>(a, b),
        simd.splat((simd.clmul_word(words[0], words[1]) >> 32) as u64),
        simd.add(a, b),
        simd.shift_left(a, 5),
        simd.shift_right(a, 61),
        simd.slide_down(a, b),
        simd.load_partial(&words[..1]),
        simd.mul_lower(a, b),
        simd.mul_halves(a, b),
        simd.mul_high_halves(a, b),
        simd.sub_halves(a, b),
        simd.min_halves(a, b),
        simd.reduce_once(a, 1 << 63),
    ];
    results.extend(<[_; 2]>::from(simd.zip(a, b)));
    results.extend(<[_; 2]>::from(simd.unzip(a, b)));
    results.extend(transpose::transpose_squares(simd, transpose::load_eight(simd, words, 2)));
    for bits in [1, 2, 4, 8, 16, 32] {
        results.extend(<[_; 2]>::from(simd.swap_corners(a, b, bits)));
    }
    for lanes in [1, 2, 4].into_iter().filter(|&lanes| lanes < S::LANES) {
        results.extend([simd.slide(a, b, lanes), simd.load_repeated(words, 2 * lanes)]);
    }
    results.into_iter().map(|result| simd.lanes(result)).collect()
}

/// Whether arithmetic modulo p is right on these values, which are below 2p.
#[inline(always)]
pub fn residues_are_exact<S: Simd>(simd: S, p: u64, values: [u64; 4]) -> bool {
    let modulus = LaneModulus::new(p);
    let [a, b, c, d] = values.map(|value| simd.to_residue(simd.splat(value)));
    let [x, y, z, w] = values.map(u128::from);
    let prime = u128::from(p);
    let factor = simd.splat_factor(simd.factor(&modulus, values[2] % p));
    // Each is a result, its value as an integer, and the power of two that it has been divided by.
    let mut checks = vec![
        (simd.mul_factor(&modulus, simd.add_residues(a, b), factor), (x + y) * z, 0),
        (simd.narrow(&modulus, simd.sub_residues(&modulus, a, b)), x + 2 * prime - y, 0),
        (simd.dot_residues(&modulus, [a, b], [c, d]), x * z + y * w, S::MONTGOMERY_BITS),
    ];
    if S::FLOATING {
        let eightfold = simd.add_residues(simd.add_residues(a, b), simd.add_residues(c, d));
        let product = simd.mul_factor(&modulus, eightfold, factor);
        if f64::from_bits(simd.lanes(product)[0]).abs() > p as f64 {
            return false;
        }
        checks.push((product, (x + y + z + w) * z, 0));
    }
    checks.into_iter().all(|(result, expected, bits)| {
        let lanes = simd.lanes(simd.to_integer(&modulus, result));
        lanes[..S::LANES].iter().all(|&lane| lane < p && (u128::from(lane) << bits) % prime == expected % prime)
    })
}

pub fn agrees_with_arrays<S: Simd>(simd: S) -> bool {
    const PRIME: u64 = (1 << 50) - 27;
    // Powers of an odd constant, with their weak low bits moved aside.
    let words: [u64; 24] =
        from_fn(|index| 0x9e37_79b9_7f4a_7c15u64.wrapping_pow(index as u32 + 1).rotate_left(index as u32));
    let expected = match S::LANES {
        2 => exercise(Portable::<2>, &words),
        4 => exercise(Portable::<4>, &words),
        _ => exercise(Portable::<8>, &words),
    };
    simd.vectorize(
        #[inline(always)]
        || {
            let mut fours = words.as_chunks::<4>().0.iter();
            exercise(simd, &words) == expected
                && fours.all(|four| residues_are_exact(simd, PRIME, four.map(|word| word % (2 * PRIME))))
        },
    )
}
