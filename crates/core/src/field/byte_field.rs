//! GF(2^m) for m up to 8. Multiplying by a scalar is a linear map on bytes, which a vector applies in one or two steps.

use super::extension::named;
use super::{FieldOps, RingOps, Unpacked, WideBinary};
use crate::arch::{ByteMap, Isa, MAX_LANES, Simd, on_backend};
use crate::number::Rational;
use std::array::from_fn;

pub struct ByteField {
    pub isa: Isa,
    /// Multiplication by each element.
    maps: Vec<ByteMap>,
    /// The residue of each byte of a product, low then high.
    residues: [ByteMap; 2],
}

impl ByteField {
    pub fn new(wide: &WideBinary) -> Self {
        let powers: Vec<u8> = std::iter::successors(Some(1), |power| Some(wide.mul(power, &2)))
            .map(|power| power as u8)
            .take(16)
            .collect();
        let times = |element: u128| ByteMap::new(from_fn(|bit| wide.mul(&element, &powers[bit].into()) as u8));
        Self {
            isa: wide.isa,
            maps: (0..1 << wide.degree).map(times).collect(),
            residues: [0, 8].map(|first| ByteMap::new(from_fn(|bit| powers[first + bit]))),
        }
    }

    /// The residue of each 16 bits.
    pub fn reduce_slots(&self, words: &[u64]) -> Vec<u8> {
        let mut slots = words.to_vec();
        on_backend!(self.isa, simd => reduce_slots(simd, self.residues, &mut slots));
        slots.iter().map(|word| [0, 16, 32, 48].map(|shift| (word >> shift) as u8)).collect::<Vec<_>>().into_flattened()
    }
}

#[inline(always)]
fn reduce_slots<S: Simd>(simd: S, residues: [ByteMap; 2], slots: &mut [u64]) {
    for slots in slots.chunks_mut(S::LANES) {
        let wide = simd.load_partial(slots);
        let high = simd.map_bytes(&residues[1], simd.shift_right(wide, 8));
        simd.store_partial(slots, simd.xor(simd.map_bytes(&residues[0], wide), high));
    }
}

impl RingOps for ByteField {
    type Scalar = u8;

    fn one(&self) -> u8 {
        1
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    fn neg(&self, a: &u8) -> u8 {
        *a
    }

    #[inline]
    fn mul(&self, a: &u8, b: &u8) -> u8 {
        self.maps[usize::from(*a)].apply(*b)
    }

    fn scalar(&self, number: &Rational) -> Option<u8> {
        named(self, number, &2u8.into(), |size| self.small_scalar(size.try_into().ok()?))
    }

    fn number(&self, scalar: &u8) -> Rational {
        (*scalar).into()
    }

    fn small_scalar(&self, number: u64) -> Option<u8> {
        (number < self.maps.len() as u64).then_some(number as u8)
    }

    fn small_number(&self, scalar: &u8) -> Option<u64> {
        Some((*scalar).into())
    }
}

impl FieldOps for ByteField {
    fn inverse(&self, a: &u8) -> Option<u8> {
        (*a != 0).then(|| self.pow(a, &(self.maps.len() - 2).into()))
    }
}

impl Unpacked for ByteField {
    const GRAIN: usize = 8 * MAX_LANES;

    fn add_multiple(&self, target: &mut [u8], source: &[u8], factor: &u8) {
        let whole = target.len() / Self::GRAIN * Self::GRAIN;
        self.combine(&mut target[..whole], [source; 2], &[1, *factor, 0]);
        target[whole..]
            .iter_mut()
            .zip(&source[whole..])
            .for_each(|(target, source)| *target ^= self.mul(factor, source));
    }

    #[inline]
    fn combine(&self, target: &mut [u8], sources: [&[u8]; 2], weights: &[u8; 3]) {
        let maps = weights.map(|weight| self.maps[usize::from(weight)]);
        on_backend!(self.isa, simd => combine(simd, maps, target, sources));
    }
}

#[inline(always)]
fn combine<S: Simd>(simd: S, maps: [ByteMap; 3], target: &mut [u8], sources: [&[u8]; 2]) {
    let [first, second] = sources.map(|source| source.chunks_exact(8 * S::LANES));
    for (target, (first, second)) in target.chunks_exact_mut(8 * S::LANES).zip(first.zip(second)) {
        let sum = simd.xor3(
            simd.map_bytes(&maps[0], simd.load_bytes(target)),
            simd.map_bytes(&maps[1], simd.load_bytes(first)),
            simd.map_bytes(&maps[2], simd.load_bytes(second)),
        );
        simd.store_bytes(target, sum);
    }
}
