//! Products of small matrices of polynomials. A matrix is a slice of its entries, row by row.

use super::transform::{Doubling, Spectra};
use crate::field::Vectors;
use std::ops::Range;

/// Results are right, whatever the cache holds, as long as it was filled from the same matrix or not at all.
pub trait Products: Vectors {
    /// `left`, of `inner` columns, times `right`, of `inner` rows. The entries are trimmed. The cache is for `right`.
    fn multiply(
        &self,
        left: &[&[Self::Word]],
        right: &[&[Self::Word]],
        inner: usize,
        cache: Spectra,
    ) -> Vec<Vec<Self::Word>>;

    /// The words in `range` of each entry of `matrix` times the column `vector`. It may leave the
    /// transforms of `matrix` in the cache.
    fn middle_product(
        &self,
        matrix: &[&[Self::Word]],
        vector: &[&[Self::Word]],
        range: Range<usize>,
        cache: &mut Spectra,
    ) -> Vec<Vec<Self::Word>>;

    /// The field's transform at this capacity, a power of two, if it is of the kind that can be doubled.
    fn doubling(&self, _capacity: usize) -> Option<Box<dyn Doubling<Word = Self::Word> + '_>> {
        None
    }

    fn product(&self, a: &[Self::Word], b: &[Self::Word]) -> Vec<Self::Word> {
        self.multiply(&[a], &[b], 1, Spectra::default()).swap_remove(0)
    }

    /// `len` scalars from `start` on, of each of `factors` times `signal`.
    fn segments(
        &self,
        factors: &[&[Self::Word]],
        signal: &[Self::Word],
        start: usize,
        len: usize,
        cache: &mut Spectra,
    ) -> Vec<Vec<Self::Word>> {
        let mut segments =
            self.middle_product(factors, &[signal], start / Self::PACKING..self.words_for(start + len), cache);
        if !(start | len).is_multiple_of(Self::PACKING) {
            segments.iter_mut().for_each(|words| *words = self.extract(words, start % Self::PACKING, len));
        }
        segments
    }
}
