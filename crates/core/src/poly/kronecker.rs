//! Products over GF(p^m), by Kronecker's substitution: each coefficient takes a slot, in one long polynomial over GF(p),
//! that is wide enough for a product of two.

use super::entries::longest;
use super::ntt::PlaneNtt;
use super::transform::Transform;
use super::{Products, Spectra, piecewise, slices};
use crate::arch::on_backend;
use crate::field::{
    Binary, ByteField, Extension, TableField, Unpacked, Vectors, WideBinary, WordPrime, trimmed, word_at,
};
use std::ops::Range;

/// A shorter product fills too little of the least transform.
const SHORTEST_PLANES: usize = 8;

type BaseWord<F> = <<F as Substitution>::Base as Vectors>::Word;

pub trait Substitution: Unpacked {
    type Base: Products;

    fn with_base<R>(&self, work: impl FnOnce(&Self::Base) -> R) -> R;
    /// A transform that needs no substitution, if there is one for sums of `terms` products in `len` coefficients.
    fn own_transform(&self, _terms: usize, _len: usize) -> Option<Box<dyn Transform<Word = Self::Scalar> + '_>> {
        None
    }

    /// The number of base scalars in a slot.
    fn slot(&self) -> usize;
    fn spread(&self, scalars: &[Self::Scalar]) -> Vec<BaseWord<Self>>;
    /// Reduces `count` slots, from base scalar `start` on.
    fn gather(&self, words: &[BaseWord<Self>], start: usize, count: usize) -> Vec<Self::Scalar>;
}

fn spread_all<F: Substitution>(field: &F, entries: &[&[F::Scalar]]) -> Vec<Vec<BaseWord<F>>> {
    entries.iter().map(|entry| trimmed(field.spread(entry))).collect()
}

impl<F: Substitution> Products for F {
    fn multiply(
        &self,
        left: &[&[F::Scalar]],
        right: &[&[F::Scalar]],
        inner: usize,
        cache: Spectra,
    ) -> Vec<Vec<F::Scalar>> {
        let shorter = longest(left).min(longest(right));
        if let Some(transform) = self.own_transform(inner * shorter, 2 * shorter) {
            return piecewise::multiply(self, &*transform, left, right, inner, cache);
        }
        let left = spread_all(self, left);
        let right = spread_all(self, right);
        let entries = self.with_base(|base| base.multiply(&slices(&left), &slices(&right), inner, cache));
        let gather =
            |words: Vec<_>| trimmed(self.gather(&words, 0, (words.len() * F::Base::PACKING).div_ceil(self.slot())));
        entries.into_iter().map(gather).collect()
    }

    fn middle_product(
        &self,
        matrix: &[&[F::Scalar]],
        vector: &[&[F::Scalar]],
        range: Range<usize>,
        cache: &mut Spectra,
    ) -> Vec<Vec<F::Scalar>> {
        let taps = longest(matrix);
        if let Some(transform) = self.own_transform(vector.len() * taps, 2 * taps.min(range.len())) {
            return piecewise::middle_product(&*transform, matrix, vector, range, cache);
        }
        let skipped = range.start.saturating_sub(taps);
        let reached: Vec<_> =
            vector.iter().map(|entry| &entry[skipped.min(entry.len())..range.end.min(entry.len())]).collect();
        let matrix = spread_all(self, matrix);
        let vector = spread_all(self, &reached);
        let start = (range.start - skipped) * self.slot();
        let end = (range.end - skipped) * self.slot();
        let packing = F::Base::PACKING;
        let rows = self.with_base(|base| {
            base.middle_product(&slices(&matrix), &slices(&vector), start / packing..end.div_ceil(packing), cache)
        });
        rows.into_iter().map(|words| self.gather(&words, start % packing, range.len())).collect()
    }
}

impl Substitution for ByteField {
    type Base = Binary;

    fn with_base<R>(&self, work: impl FnOnce(&Binary) -> R) -> R {
        work(&Binary(self.isa))
    }

    fn slot(&self) -> usize {
        16
    }

    fn spread(&self, scalars: &[u8]) -> Vec<u64> {
        let word = |four: &[u8]| four.iter().rev().fold(0, |word, &byte| word << 16 | u64::from(byte));
        let (whole, rest) = scalars.as_chunks::<4>();
        whole.iter().map(|four| word(four)).chain([word(rest)]).collect()
    }

    fn gather(&self, words: &[u64], start: usize, count: usize) -> Vec<u8> {
        let mut scalars = self.reduce_slots(words);
        scalars.drain(..start / 16);
        scalars.resize(count, 0);
        scalars
    }
}

impl Substitution for WideBinary {
    type Base = Binary;

    fn with_base<R>(&self, work: impl FnOnce(&Binary) -> R) -> R {
        work(&Binary(self.isa))
    }

    fn slot(&self) -> usize {
        2 * self.degree
    }

    fn spread(&self, scalars: &[u128]) -> Vec<u64> {
        let mut words = vec![0; (scalars.len() * self.slot()).div_ceil(64)];
        for (index, &scalar) in scalars.iter().enumerate() {
            Binary(self.isa).add_scaled(
                &mut words,
                index * self.slot(),
                &[scalar as u64, (scalar >> 64) as u64],
                &true,
            );
        }
        words
    }

    fn gather(&self, words: &[u64], start: usize, count: usize) -> Vec<u128> {
        let bits = |start: usize, len: usize| {
            let all = u128::from(word_at(words, start)) | u128::from(word_at(words, start + 64)) << 64;
            all & u128::MAX.unbounded_shr(128 - len as u32)
        };
        let low = self.slot().min(128);
        let high = self.slot().saturating_sub(128);
        let mut scalars = vec![0; count];
        on_backend!(self.isa, simd => for (scalar, place) in scalars.iter_mut().zip((start..).step_by(self.slot())) {
            *scalar = self.reduce(simd, (bits(place, low), bits(place + 128, high)));
        });
        scalars
    }
}

impl Substitution for TableField {
    type Base = WordPrime;

    fn with_base<R>(&self, work: impl FnOnce(&WordPrime) -> R) -> R {
        work(&self.base)
    }

    fn own_transform(&self, terms: usize, len: usize) -> Option<Box<dyn Transform<Word = u16> + '_>> {
        Some(Box::new(PlaneNtt::new(self, terms, len).filter(|_| len >= SHORTEST_PLANES)?))
    }

    fn slot(&self) -> usize {
        2 * self.degree - 1
    }

    fn spread(&self, scalars: &[u16]) -> Vec<u64> {
        let mut words = vec![0; scalars.len() * self.slot()];
        // Multiplying by this, and dropping 32 bits, divides a 16-bit number by p.
        let reciprocal = (1 << 32) / self.base.p + 1;
        for (slot, &scalar) in words.chunks_exact_mut(self.slot()).zip(scalars) {
            let mut rest = u64::from(scalar);
            for digit in &mut slot[..self.degree] {
                let quotient = (rest * reciprocal) >> 32;
                *digit = rest - quotient * self.base.p;
                rest = quotient;
            }
        }
        words
    }

    fn gather(&self, words: &[u64], start: usize, count: usize) -> Vec<u16> {
        words[start..].chunks(self.slot()).take(count).map(|digits| self.reduce(digits)).collect()
    }
}

impl<B: Products> Substitution for Extension<B> {
    type Base = B;

    fn with_base<R>(&self, work: impl FnOnce(&B) -> R) -> R {
        work(&self.base)
    }

    fn slot(&self) -> usize {
        2 * self.degree - 1
    }

    fn spread(&self, scalars: &[Vec<B::Word>]) -> Vec<B::Word> {
        let mut words = self.base.zeros(scalars.len() * self.slot());
        for (index, scalar) in scalars.iter().enumerate() {
            self.base.add_scaled(&mut words, index * self.slot(), scalar, &self.base.one());
        }
        words
    }

    fn gather(&self, words: &[B::Word], start: usize, count: usize) -> Vec<Vec<B::Word>> {
        (0..count)
            .map(|index| self.reduce(self.base.extract(words, start + index * self.slot(), self.slot())))
            .collect()
    }
}
