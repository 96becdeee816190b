//! A sequence as a vector: sums, products by scalars, and rearrangements.

use super::{BitOrder, Element, Field, RingOps, Sequence, Vectors, Zeroable, on_field, on_prime_field};
use crate::Result;

impl Sequence {
    /// The sum of elements at the given indices, which are below `len`.
    pub fn sparse(field: &Field, len: usize, terms: &[(usize, Element)]) -> Result<Self> {
        let mut sequence = Self::zeros(field, 0);
        on_field!(field, ops => {
            let words = sequence.grow(ops, len)?;
            for (index, element) in terms {
                ops.set(words, *index, ops.add(&ops.get(words, *index), &ops.known_scalar(&element.0)));
            }
        });
        Ok(sequence)
    }

    /// Appends integers, whose sizes must each name an element.
    pub fn extend_small(&mut self, terms: &[i128]) -> Result<()> {
        let (field, start) = (self.field().clone(), self.len());
        on_field!(field, ops => {
            let words = self.grow(ops, terms.len())?;
            for (index, &term) in (start..).zip(terms) {
                let size = ops.small_scalar(term.unsigned_abs() as u64).expect("the size names an element");
                ops.set(words, index, if term < 0 { ops.neg(&size) } else { size });
            }
        });
        Ok(())
    }

    /// The indices of the terms that are not zero.
    pub fn support(&self) -> Box<dyn DoubleEndedIterator<Item = usize> + '_> {
        on_field!(self.field(), ops => {
            let words = self.words(ops);
            Box::new((0..self.len()).filter(move |&index| !Zeroable::is_zero(&ops.get(words, index))))
        })
    }

    /// The terms at `start`, `start + step`, and so on.
    pub fn decimated(&self, start: usize, step: usize) -> Self {
        let indices = (start..self.len()).step_by(step);
        let len = indices.len();
        on_field!(self.field(), ops => {
            let words = self.words(ops);
            Self::wrap(self.field(), ops, ops.pack(indices.map(|index| ops.get(words, index))), len)
        })
    }

    /// A term from each in turn, with zeros for those that are shorter than the longest.
    pub(crate) fn interleaved(rows: &[Self]) -> Self {
        let len = rows.len() * rows.iter().map(Self::len).max().expect("there is a row");
        on_field!(rows[0].field(), ops => {
            let mut words = ops.zeros(len);
            for (start, row) in rows.iter().enumerate() {
                let own = row.words(ops);
                (0..row.len()).for_each(|index| ops.set(&mut words, start + index * rows.len(), ops.get(own, index)));
            }
            Self::wrap(rows[0].field(), ops, words, len)
        })
    }

    pub fn reversed(&self) -> Self {
        on_field!(self.field(), ops => Self::wrap(self.field(), ops, ops.reversed(self.words(ops), self.len()), self.len()))
    }

    /// The bits of each whole byte, reversed.
    pub fn in_other_bit_order(&self) -> Self {
        Self::of_bits(self.bits().iter().map(|&word| BitOrder::Msb.arrange(word)).collect(), self.len() / 8 * 8)
    }

    pub fn first_nonzero(&self) -> Option<usize> {
        on_field!(self.field(), ops => ops.first_nonzero(self.words(ops)))
    }

    /// The length without trailing zeros.
    pub fn significant(&self) -> usize {
        on_field!(self.field(), ops => ops.significant(self.words(ops)))
    }

    /// `self + factor * other`, with `other` moved up by `shift`, as long as the longer of the two.
    pub fn plus_multiple(&self, factor: &Element, other: &Self, shift: usize) -> Self {
        debug_assert_eq!(self.field(), other.field());
        let len = self.len().max(other.len() + shift);
        on_field!(self.field(), ops => {
            let mut sum = ops.extract(self.words(ops), 0, len);
            ops.add_scaled(&mut sum, shift, other.words(ops), &ops.known_scalar(&factor.0));
            Self::wrap(self.field(), ops, sum, len)
        })
    }

    /// Each term from `lag` on, less the one that far before it.
    pub fn differences(&self, lag: usize) -> Self {
        let later = self.slice(lag..usize::MAX);
        later.plus_multiple(&(-1).into(), &self.part(0, later.len()), 0)
    }

    /// `shift` zeros, then `factor * self`.
    pub fn scaled(&self, factor: &Element, shift: usize) -> Self {
        self.part(0, 0).plus_multiple(factor, self, shift)
    }

    /// `len` consecutive integers from `first` on, in Q or a prime field.
    pub fn counting(field: &Field, first: i128, len: usize) -> Self {
        on_prime_field!(field, ops => {
            let mut next = ops.known_scalar(&first.into());
            let count = |_| {
                let following = ops.add(&next, &ops.one());
                std::mem::replace(&mut next, following)
            };
            Self::wrap(field, ops, ops.pack((0..len).map(count)), len)
        })
    }

    /// Each term times the one in the same place of `other`, in Q or a prime field.
    pub fn times_each(&self, other: &Self) -> Self {
        on_prime_field!(self.field(), ops => {
            let [own, others] = [self, other].map(|terms| terms.words(ops));
            let products = (0..self.len()).map(|index| ops.mul(&ops.get(own, index), &ops.get(others, index)));
            Self::wrap(self.field(), ops, ops.pack(products), self.len())
        })
    }

    /// The product of the terms before each place, and last that of them all, in Q or a prime field.
    pub fn running_products(&self) -> Self {
        on_prime_field!(self.field(), ops => {
            let words = self.words(ops);
            let mut product = ops.one();
            let multiply = |index| {
                let next = ops.mul(&product, &ops.get(words, index));
                std::mem::replace(&mut product, next)
            };
            Self::wrap(self.field(), ops, ops.pack((0..self.len() + 1).map(multiply)), self.len() + 1)
        })
    }

    /// The sum of `self[i] * other[offset + i]`.
    pub(crate) fn dot(&self, other: &Self, offset: usize) -> Element {
        debug_assert_eq!(self.field(), other.field());
        on_field!(self.field(), ops => Element(ops.number(&ops.dot(self.words(ops), other.words(ops), offset))))
    }
}
