//! What products ask of a fast transform, and the spectra that it leaves.
//!
//! A *spectrum* is the values of a polynomial at the transform's points. The *capacity* of a transform is the length, in
//! words, of the longest product that it can recover.

use crate::arch::Buffer;
use crate::field::Zeroable;
use crate::runtime::parallel;
use std::ops::RangeInclusive;

/// Transforms of this many 64-bit words are worth handing to another thread.
const PARALLEL_WORDS: usize = if cfg!(test) { 1 << 9 } else { 1 << 11 };

/// A middle product is the transpose of a product (Bostan, Lecerf and Schost, *Tellegen's principle into practice*, 2003),
/// so its long operand and its result may take the transposed transform.
#[derive(Clone, Copy, PartialEq)]
pub enum Transformed {
    /// A factor of either kind of product, or the result of a whole one.
    Factor,
    /// The long operand of a middle product, or its result. For a factor of n words, the result starts at word n.
    Signal,
}

/// Two matrices of spectra, row by row, to be multiplied at each point. `None` stands for zero.
pub struct PointProduct<'a> {
    pub left: Vec<Option<&'a Buffer>>,
    pub right: Vec<Option<&'a Buffer>>,
    pub inner: usize,
}

impl PointProduct<'_> {
    pub fn rows(&self) -> usize {
        self.left.len() / self.inner
    }

    pub fn columns(&self) -> usize {
        self.right.len() / self.inner
    }

    /// The spectra whose products sum to one entry of the result.
    fn pairs(&self, entry: usize) -> Vec<(&Buffer, &Buffer)> {
        let (row, column) = (entry / self.columns(), entry % self.columns());
        (0..self.inner)
            .filter_map(|k| self.left[row * self.inner + k].zip(self.right[k * self.columns() + column]))
            .collect()
    }
}

pub trait Transform: Sync {
    type Word: Zeroable;

    /// The capacities on offer, in words, as powers of two.
    fn logs(&self) -> RangeInclusive<u32>;
    /// The size of a spectrum, in 64-bit words for each word of capacity.
    fn weight(&self) -> usize;
    /// Tells apart the transforms that one field may use.
    fn key(&self) -> u64;
    /// The spectrum of `words`, placed after `offset` zeros.
    fn forward(&self, words: &[Self::Word], offset: usize, capacity: usize, operand: Transformed) -> Buffer;
    /// Fills `out` with the words, from `start` on, of the sum of the products of the pairs.
    fn inverse(
        &self,
        pairs: &[(&Buffer, &Buffer)],
        capacity: usize,
        operand: Transformed,
        start: usize,
        out: &mut [Self::Word],
    );

    /// Like [`inverse`](Self::inverse), for each entry of a product of matrices of spectra.
    fn inverse_of_product(
        &self,
        product: &PointProduct,
        capacity: usize,
        operand: Transformed,
        start: usize,
        outs: &mut [&mut [Self::Word]],
    ) {
        parallel::for_each(true, outs, |entry, out| {
            let pairs = product.pairs(entry);
            if !pairs.is_empty() {
                self.inverse(&pairs, capacity, operand, start, out);
            }
        })
    }

    fn is_parallel(&self, capacity: usize) -> bool {
        capacity * self.weight() >= PARALLEL_WORDS
    }
}

/// A transform whose points at one capacity are the first half of its points at twice that, and whose spectra multiply to
/// the spectrum of the product. A product can then be used again without going back to its coefficients (FFT doubling).
pub trait Doubling: Transform {
    /// The spectrum of the sum of the products of the pairs.
    fn product(&self, pairs: &[(&Buffer, &Buffer)], capacity: usize) -> Buffer;
    /// The spectrum at twice the capacity.
    fn doubled(&self, spectrum: Buffer, capacity: usize) -> Buffer;
    /// Fills `out` with the words of a polynomial that fits `capacity`, from its spectrum at that capacity or more.
    fn recover(&self, spectrum: &Buffer, capacity: usize, out: &mut [Self::Word]);
}

/// How each entry of an operand is cut.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Cut {
    pub pieces: usize,
    /// The length of a piece.
    pub len: usize,
}

impl Cut {
    pub fn whole(len: usize) -> Self {
        Self { pieces: 1, len }
    }

    pub fn at(len: usize, stride: usize) -> Self {
        if len <= stride { Self::whole(len) } else { Self { pieces: len.div_ceil(stride), len: stride } }
    }
}

/// What spectra were made with. They can be reused only by a plan that would make the same.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Identity {
    pub transform: u64,
    pub capacity: usize,
    pub cut: Cut,
}

impl Identity {
    pub fn of<T: Transform + ?Sized>(transform: &T, capacity: usize, cut: Cut) -> Self {
        Self { transform: transform.key(), capacity, cut }
    }
}

/// The transforms of the pieces of a matrix's entries, kept for its next product.
#[derive(Default)]
pub struct Spectra {
    pub(super) identity: Identity,
    /// `None` stands for a piece that is empty.
    pub(super) pieces: Vec<Option<Buffer>>,
}

impl Spectra {
    /// Of entries that are not cut, and have at most `len` words.
    pub(super) fn whole<T: Transform + ?Sized>(
        transform: &T,
        capacity: usize,
        len: usize,
        pieces: Vec<Option<Buffer>>,
    ) -> Self {
        Self { identity: Identity::of(transform, capacity, Cut::whole(len)), pieces }
    }

    pub(super) fn is_whole<T: Transform + ?Sized>(&self, transform: &T, capacity: usize, len: usize) -> bool {
        self.identity == Identity::of(transform, capacity, Cut::whole(len))
    }

    pub(super) fn piece_len(&self) -> usize {
        self.identity.cut.len
    }

    /// Notes that whole entries have turned out to have at most `len` words.
    pub(super) fn shorten(&mut self, len: usize) {
        self.identity.cut.len = len;
    }
}
