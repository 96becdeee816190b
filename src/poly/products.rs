//! Products of small matrices of polynomials. A matrix is a slice of its entries, row by row.

use super::Spectra;
use super::matrix::Doubling;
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

    /// The words in `range` of each entry of `matrix` times the column `vector`: a middle product. It may leave the
    /// transforms of `matrix` in the cache.
    fn window(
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
        let mut segments = self.window(factors, &[signal], start / Self::PACKING..self.words_for(start + len), cache);
        if !(start | len).is_multiple_of(Self::PACKING) {
            segments.iter_mut().for_each(|words| *words = self.extract(words, start % Self::PACKING, len));
        }
        segments
    }
}

pub fn slices<W>(entries: &[Vec<W>]) -> Vec<&[W]> {
    entries.iter().map(Vec::as_slice).collect()
}

pub(super) fn longest<W>(entries: &[impl AsRef<[W]>]) -> usize {
    entries.iter().map(|entry| entry.as_ref().len()).max().unwrap_or(0)
}

/// For each entry of a matrix product, the indices of the pairs of entries whose products it sums.
pub(super) fn summands(
    left: usize,
    right: usize,
    inner: usize,
) -> impl Iterator<Item = impl Iterator<Item = (usize, usize)> + Clone> {
    let columns = right / inner;
    (0..left / inner * columns)
        .map(move |entry| (0..inner).map(move |k| (entry / columns * inner + k, k * columns + entry % columns)))
}

/// The words of `signal` from `end - len` to `end` that exist, and how many missing ones come before them.
pub(super) fn clipped<W>(signal: &[W], end: usize, len: usize) -> (usize, &[W]) {
    (len.saturating_sub(end), &signal[end.saturating_sub(len).min(signal.len())..end.min(signal.len())])
}
