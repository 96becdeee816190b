//! Products of small matrices of polynomials. A matrix is a slice of its entries, row by row.

use super::transform::{Doubling, Spectra, Transform};
use crate::field::{Vectors, trimmed};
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

    /// The transform for a product of large matrices, whose entries have these lengths, if the field has one that pays.
    fn dense_transform(&self, _inner: usize, _lens: [usize; 2]) -> Option<Box<dyn Transform<Word = Self::Word> + '_>> {
        None
    }

    fn product(&self, a: &[Self::Word], b: &[Self::Word]) -> Vec<Self::Word> {
        self.multiply(&[a], &[b], 1, Spectra::default()).swap_remove(0)
    }

    /// `len` scalars from `start` on, of `factor` times `signal`.
    fn segment(&self, factor: &[Self::Word], signal: &[Self::Word], start: usize, len: usize) -> Vec<Self::Word> {
        self.segments(&[factor], signal, start, len, &mut Spectra::default()).swap_remove(0)
    }

    /// The inverse modulo z^len of a series whose constant term has the inverse `first`, by Newton's iteration.
    fn series_inverse(&self, series: &[Self::Word], first: &Self::Scalar, len: usize) -> Vec<Self::Word> {
        if len <= 1 {
            return self.pack([first.clone()].into_iter());
        }
        let known = len.div_ceil(2);
        let inverse = trimmed(self.series_inverse(series, first, known));
        let error = self.segment(&inverse, series, known, len - known);
        let mut longer = self.extract(&inverse, 0, len);
        self.add_scaled(&mut longer, known, &self.segment(&inverse, &error, 0, len - known), &self.neg(&self.one()));
        longer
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
