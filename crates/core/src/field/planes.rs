//! Words as *bit planes*: plane k is bit k of every word.

use super::{Sequence, set_bits};
use crate::arch::transpose::transpose;
use crate::arch::{Isa, MAX_LANES, Simd, on_backend};

/// The lowest `width` planes, of at most 64.
pub fn of_words(words: &[u64], width: u32) -> Vec<Sequence> {
    let mut planes = vec![Vec::new(); width as usize];
    on_backend!(Isa::active(), simd => split(simd, words, &mut planes));
    planes.into_iter().map(|plane| Sequence::of_bits(plane, words.len())).collect()
}

/// The words of one or more planes of one length.
pub fn to_words(planes: &[Sequence]) -> Vec<u64> {
    let mut words = vec![0; planes[0].len()];
    for (bit, plane) in planes.iter().enumerate() {
        set_bits(plane.bits()).for_each(|index| words[index] |= 1 << bit);
    }
    words
}

#[inline(always)]
fn split<S: Simd>(simd: S, words: &[u64], planes: &mut [Vec<u64>]) {
    for words in words.chunks(64 * S::LANES) {
        let mut square = [0; 64 * MAX_LANES];
        words.iter().enumerate().for_each(|(index, &word)| square[index % 64 * S::LANES + index / 64] = word);
        transpose(simd, &mut square);
        planes.iter_mut().zip(square.chunks(S::LANES)).for_each(|(plane, row)| plane.extend(row));
    }
}
