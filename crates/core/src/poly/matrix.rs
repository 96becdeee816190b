//! A matrix of two columns, on its way up a tree of products.
//!
//! Where a transform allows it, a product is left as its spectra. They are the first half of the spectra that the level
//! above needs, so its coefficients may never be computed.

use super::entries::{longest, slices, summands};
use super::piecewise;
use super::products::Products;
use super::transform::{Doubling, Spectra, Transformed};
use crate::field::{Zeroable, trimmed};
use crate::runtime::parallel;
use std::ops::Range;

pub struct Matrix<W> {
    /// Row by row. With none, the matrix is known only by its spectra.
    entries: Vec<Vec<W>>,
    spectra: Spectra,
}

impl<W: Zeroable> Matrix<W> {
    /// The cache was filled from the same entries, or not at all.
    pub fn new(entries: Vec<Vec<W>>, cache: Spectra) -> Self {
        Self { entries, spectra: cache }
    }

    pub fn into_entries<F: Products<Word = W>>(mut self, field: &F) -> Vec<Vec<W>> {
        self.recover(field);
        self.entries
    }

    /// [`Products::middle_product`], for a vector of two entries.
    pub fn middle_product<F: Products<Word = W>>(
        &mut self,
        field: &F,
        vector: &[&[W]],
        range: Range<usize>,
    ) -> Vec<Vec<W>> {
        if self.entries.is_empty() {
            let capacity = (2 * self.len()).next_power_of_two();
            if let Some(transform) = field.doubling(capacity).filter(|_| 2 * range.len() > self.len()) {
                self.transform(field, &*transform, capacity);
                return piecewise::middle_product_by_spectra(&*transform, &self.spectra, vector, range);
            }
            self.recover(field);
        }
        field.middle_product(&slices(&self.entries), vector, range, &mut self.spectra)
    }

    /// The first `rows` rows, times `right`.
    pub fn times<F: Products<Word = W>>(mut self, field: &F, rows: usize, mut right: Self) -> Self {
        self.entries.truncate(2 * rows);
        self.spectra.pieces.truncate(2 * rows);
        let len = self.len() + right.len();
        let shorter = self.len().min(right.len());
        let capacity = len.next_power_of_two();
        // One transform suits a product that fills over 5/8 of it, unless an operand is short. Otherwise pieces are cheaper.
        let is_snug = 8 * len > 5 * capacity && 8 * shorter > capacity;
        let Some(transform) = field.doubling(capacity).filter(|_| is_snug) else {
            right.recover(field);
            let entries = field.multiply(&slices(&self.into_entries(field)), &slices(&right.entries), 2, right.spectra);
            return Self::new(entries, Spectra::default());
        };
        self.transform(field, &*transform, capacity);
        right.transform(field, &*transform, capacity);
        let left = &self.spectra.pieces;
        let right = &right.spectra.pieces;
        let sums: Vec<_> = summands(left.len(), right.len(), 2).collect();
        let pieces = parallel::map(transform.is_parallel(capacity), sums.len(), |entry| {
            let pairs: Vec<_> =
                sums[entry].clone().filter_map(|(i, j)| left[i].as_ref().zip(right[j].as_ref())).collect();
            (!pairs.is_empty()).then(|| transform.product(&pairs, capacity))
        });
        Self::new(Vec::new(), Spectra::whole(&*transform, capacity, len, pieces))
    }

    /// A bound on the length of the entries.
    fn len(&self) -> usize {
        if self.entries.is_empty() { self.spectra.piece_len() } else { longest(&self.entries) }
    }

    /// Gives each entry one spectrum of this capacity.
    fn transform<F: Products<Word = W>>(&mut self, field: &F, transform: &dyn Doubling<Word = W>, capacity: usize) {
        let len = self.len();
        let threaded = transform.is_parallel(capacity);
        if self.spectra.is_whole(transform, capacity, len) {
            return;
        }
        let pieces = if self.entries.is_empty() && self.spectra.is_whole(transform, capacity / 2, len) {
            let mut pieces = std::mem::take(&mut self.spectra.pieces);
            parallel::for_each(threaded, &mut pieces, |_, piece| {
                *piece = piece.take().map(|half| transform.doubled(half, capacity / 2))
            });
            pieces
        } else {
            self.recover(field);
            self.spectra = Spectra::default();
            parallel::map(threaded, self.entries.len(), |entry| {
                let entry = &self.entries[entry];
                (!entry.is_empty()).then(|| transform.forward(entry, 0, capacity, Transformed::Factor))
            })
        };
        self.spectra = Spectra::whole(transform, capacity, self.len(), pieces);
    }

    fn recover<F: Products<Word = W>>(&mut self, field: &F) {
        let len = self.len();
        let capacity = self.len().next_power_of_two();
        if !self.entries.is_empty() {
            return;
        }
        let transform = field.doubling(capacity).expect("a transform that made spectra can undo them");
        self.entries = parallel::map(transform.is_parallel(capacity), self.spectra.pieces.len(), |entry| {
            let Some(spectrum) = &self.spectra.pieces[entry] else { return Vec::new() };
            let mut words = vec![W::default(); len];
            transform.recover(spectrum, capacity, &mut words);
            trimmed(words)
        });
        self.spectra.shorten(self.len());
    }
}
