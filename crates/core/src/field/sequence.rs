//! A vector over a field chosen at run time.

use super::{Binary, BitOrder, Element, Field, FieldKind, RingOps, Vectors, clear_tail, on_field};
use crate::Result;
use crate::arch::{Isa, on_backend};
use crate::number::Rational;
use crate::runtime::memory;
use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

/// Finitely many elements of one field, stored compactly: a bit each over GF(2). Clones share their storage.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{BitOrder, Field, Sequence};
/// let terms = Sequence::new(&Field::prime(7)?, [1, -1, 9])?;
/// assert_eq!(terms.to_string(), "1,6,2");
/// assert_eq!(Sequence::from_bytes(&[0xc1], BitOrder::Msb).to_string(), "1,1,0,0,0,0,0,1");
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone)]
pub struct Sequence {
    field: Field,
    len: usize,
    /// A `Vec` of exactly enough of the field's words, zero past `len`.
    words: Arc<dyn Any + Send + Sync>,
}

impl Sequence {
    /// The elements that `terms` name in `field`.
    ///
    /// # Errors
    /// If one names none.
    pub fn new<T: Into<Element>>(field: &Field, terms: impl IntoIterator<Item = T>) -> Result<Self> {
        let mut sequence = Self::zeros(field, 0);
        sequence.push_all(&mut terms.into_iter().map(Into::into))?;
        Ok(sequence)
    }

    /// Bits, over GF(2).
    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Self {
        let mut words = Vec::new();
        let (last, len) = bits.into_iter().fold((0, 0usize), |(word, len), bit| {
            let word = word | u64::from(bit) << (len % 64);
            if len % 64 < 63 {
                return (word, len + 1);
            }
            words.push(word);
            (0, len + 1)
        });
        words.extend((!len.is_multiple_of(64)).then_some(last));
        Self::of_bits(words, len)
    }

    /// Eight bits from each byte, over GF(2).
    pub fn from_bytes(bytes: &[u8], order: BitOrder) -> Self {
        let (whole, rest) = bytes.as_chunks::<8>();
        let last = rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let mut words = vec![order.arrange(last); whole.len() + 1];
        // The compiler reverses the bits of a whole vector at once, given the back end's instructions.
        on_backend!(Isa::active(), _simd => for (word, &eight) in words.iter_mut().zip(whole) {
            *word = order.arrange(u64::from_le_bytes(eight));
        });
        Self::of_bits(words, 8 * bytes.len())
    }

    /// Four bits from each character, if all are hex digits. An odd one at the end is the upper half of a byte.
    pub fn from_hex(hex: &str, order: BitOrder) -> Option<Self> {
        let digits: Vec<_> = hex.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
        let bytes: Vec<_> = digits.chunks(2).map(|pair| (pair[0] << 4 | pair.get(1).unwrap_or(&0)) as u8).collect();
        Some(Self::from_bytes(&bytes, order).part(0, 4 * digits.len()))
    }

    /// The bits as bytes, the last one padded with zeros, or `None` outside GF(2).
    pub fn to_bytes(&self, order: BitOrder) -> Option<Vec<u8>> {
        self.field.is_binary().then(|| {
            let mut bytes =
                self.bits().iter().map(|&word| order.arrange(word).to_le_bytes()).collect::<Vec<_>>().into_flattened();
            bytes.truncate(self.len.div_ceil(8));
            bytes
        })
    }

    /// The field of the terms.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no terms.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The term at `index`, counted from 0.
    pub fn get(&self, index: usize) -> Option<Element> {
        (index < self.len).then(|| self.at(index))
    }

    /// The terms, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Element> + ExactSizeIterator + '_ {
        (0..self.len).map(|index| self.at(index))
    }

    /// The terms whose indices are in `range`; those past the end are left out.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let start = range.start.min(self.len);
        self.part(start, range.end.clamp(start, self.len) - start)
    }

    /// Appends a term.
    pub fn push(&mut self, term: impl Into<Element>) -> Result<()> {
        self.push_all(&mut std::iter::once(term.into()))
    }

    /// Appends the terms of another sequence over the same field.
    pub fn append(&mut self, other: &Self) -> Result<()> {
        self.field.ensure_same(&other.field)?;
        let start = self.len;
        on_field!(other.field, ops => ops.add_scaled(self.grow(ops, other.len)?, start, other.words(ops), &ops.one()));
        Ok(())
    }

    /// Takes words whose scalars past `len` are zero.
    pub(crate) fn wrap<F: Vectors>(field: &Field, ops: &F, mut words: Vec<F::Word>, len: usize) -> Self {
        debug_assert!(ops.significant(&words) <= len, "the words are zero past the length");
        words.resize(ops.words_for(len), F::Word::default());
        Self { field: field.clone(), len, words: Arc::new(words) }
    }

    /// With as many terms as the words hold.
    pub(crate) fn of_words<F: Vectors>(field: &Field, _ops: &F, words: Vec<F::Word>) -> Self {
        Self { field: field.clone(), len: words.len() * F::PACKING, words: Arc::new(words) }
    }

    pub fn of_bits(mut words: Vec<u64>, len: usize) -> Self {
        words.resize(len.div_ceil(64), 0);
        clear_tail(&mut words, len);
        Self::wrap(&Field::binary(), &Binary(Isa::active()), words, len)
    }

    pub fn of_rationals(numbers: Vec<Rational>) -> Self {
        Self { field: Field::rationals(), len: numbers.len(), words: Arc::new(numbers) }
    }

    /// The terms of a sequence over Q.
    pub fn rationals(&self) -> &[Rational] {
        let FieldKind::Rationals(ops) = self.field.kind() else { panic!("the sequence is over Q") };
        self.words(ops)
    }

    pub fn zeros(field: &Field, len: usize) -> Self {
        on_field!(field, ops => Self::wrap(field, ops, ops.zeros(len), len))
    }

    /// The single term 1.
    pub fn unit(field: &Field) -> Self {
        on_field!(field, ops => Self::wrap(field, ops, ops.monomial(0), 1))
    }

    pub(crate) fn words<F: Vectors>(&self, _ops: &F) -> &[F::Word] {
        self.words.downcast_ref::<Vec<F::Word>>().expect("the sequence is over this field")
    }

    /// The words of a sequence over GF(2).
    pub fn bits(&self) -> &[u64] {
        assert!(self.field.is_binary(), "the sequence is over GF(2)");
        self.words(&Binary(Isa::active()))
    }

    /// The terms of a sequence over a word-sized prime field.
    pub fn residues(&self) -> &[u64] {
        let FieldKind::WordPrime(ops) = self.field.kind() else {
            panic!("the sequence is over a word-sized prime field")
        };
        self.words(ops)
    }

    /// Appends `extra` zeros, and gives all the words for writing.
    pub(crate) fn grow<F: Vectors>(&mut self, ops: &F, extra: usize) -> Result<&mut [F::Word]> {
        if Arc::strong_count(&self.words) > 1 {
            self.words = Arc::new(self.words(ops).to_vec());
        }
        let words = Arc::get_mut(&mut self.words).and_then(|words| words.downcast_mut::<Vec<F::Word>>());
        let words = words.expect("the words are unshared, and of this field");
        let wanted = ops.words_for(self.len.saturating_add(extra));
        memory::reserve(words, wanted - words.len(), ops.word_bytes(), "holding the terms")?;
        words.resize(wanted, F::Word::default());
        self.len += extra;
        Ok(words)
    }

    fn push_all(&mut self, terms: &mut dyn Iterator<Item = Element>) -> Result<()> {
        let field = self.field.clone();
        on_field!(field, ops => for term in terms {
            let index = self.len;
            let scalar = ops.scalar(&term.0).ok_or_else(|| field.no_such_element(&term))?;
            ops.set(self.grow(ops, 1)?, index, scalar);
        });
        Ok(())
    }

    /// Zero past the end.
    pub fn at(&self, index: usize) -> Element {
        on_field!(self.field, ops => Element(ops.number(&ops.get(self.words(ops), index))))
    }

    /// `len` terms from `start` on, with zeros past the end.
    pub fn part(&self, start: usize, len: usize) -> Self {
        if (start, len) == (0, self.len) {
            return self.clone();
        }
        on_field!(self.field, ops => Self::wrap(&self.field, ops, ops.extract(self.words(ops), start, len), len))
    }

    /// About how many bytes `len` terms of `field` take.
    pub fn bytes_for(field: &Field, len: usize) -> usize {
        on_field!(field, ops => ops.words_for(len).saturating_mul(ops.word_bytes()))
    }
}

impl PartialEq for Sequence {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field
            && self.len == other.len
            && on_field!(self.field, ops => self.words(ops) == other.words(ops))
    }
}

impl Eq for Sequence {}
