//! A vector over a field chosen at run time.

use super::{Binary, Element, Field, Scalars, Value, Vectors, clear_tail, on_field};
use crate::arch::{Isa, on_backend};
use crate::error::invalid;
use crate::runtime::memory;
use crate::{Error, Result};
use std::any::Any;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

/// Which bit of a byte comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(clippy::exhaustive_enums, reason = "a byte has two ends")]
pub enum BitOrder {
    /// The most significant.
    #[default]
    Msb,
    /// The least significant.
    Lsb,
}

impl BitOrder {
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Self::Msb => "most significant bit first",
            Self::Lsb => "least significant bit first",
        }
    }

    /// The opposite order.
    pub fn other(self) -> Self {
        if self == Self::Msb { Self::Lsb } else { Self::Msb }
    }

    /// Turns eight little-endian bytes into 64 terms, lowest first, or back.
    #[inline(always)]
    pub(crate) fn arrange(self, word: u64) -> u64 {
        if self == Self::Lsb { word } else { word.reverse_bits().swap_bytes() }
    }
}

impl FromStr for BitOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let order = [Self::Msb, Self::Lsb].into_iter().find(|order| text.eq_ignore_ascii_case(&order.to_string()));
        order.ok_or_else(|| invalid!("the bit order must be msb or lsb"))
    }
}

impl fmt::Display for BitOrder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Self::Msb { "msb" } else { "lsb" })
    }
}

/// Finitely many elements of one field, stored compactly: a bit each over GF(2). Clones share their storage.
///
/// ```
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
    /// The elements that `terms` name in `field`. It is an error if one names none.
    pub fn new<T: Into<Element>>(field: &Field, terms: impl IntoIterator<Item = T>) -> Result<Self> {
        let mut sequence = Self::zeros(field, 0);
        sequence.push_all(&mut terms.into_iter().map(Into::into))?;
        Ok(sequence)
    }

    /// Bits, over GF(2).
    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Self {
        let mut words = Vec::new();
        let mut len = 0;
        for bit in bits {
            words.resize(len / 64 + 1, 0);
            words[len / 64] |= u64::from(bit) << (len % 64);
            len += 1;
        }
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
        on_field!(other.field, field => field.add_scaled(self.grow(field, other.len)?, start, other.words(field), &field.one()));
        Ok(())
    }

    /// Takes words whose scalars past `len` are zero.
    pub(crate) fn wrap<F: Vectors>(field: &Field, kind: &F, mut words: Vec<F::Word>, len: usize) -> Self {
        words.resize(kind.words_for(len), F::Word::default());
        Self { field: field.clone(), len, words: Arc::new(words) }
    }

    pub(crate) fn of_bits(mut words: Vec<u64>, len: usize) -> Self {
        words.resize(len.div_ceil(64), 0);
        clear_tail(&mut words, len);
        Self::wrap(&Field::binary(), &Binary(Isa::active()), words, len)
    }

    pub(crate) fn zeros(field: &Field, len: usize) -> Self {
        on_field!(field, kind => Self::wrap(field, kind, kind.zeros(len), len))
    }

    /// The single term 1.
    pub(crate) fn unit(field: &Field) -> Self {
        on_field!(field, kind => Self::wrap(field, kind, kind.pack([kind.one()].into_iter()), 1))
    }

    /// The sum of elements at the given indices, which are below `len`.
    pub(crate) fn sparse(field: &Field, len: usize, terms: &[(usize, Element)]) -> Result<Self> {
        let mut sequence = Self::zeros(field, 0);
        on_field!(field, kind => {
            let words = sequence.grow(kind, len)?;
            for (index, element) in terms {
                kind.set(words, *index, kind.add(&kind.get(words, *index), &kind.scalar(&element.0).unwrap_or_default()));
            }
        });
        Ok(sequence)
    }

    /// The indices of the terms that are not zero.
    pub(crate) fn support(&self) -> Box<dyn DoubleEndedIterator<Item = usize> + '_> {
        on_field!(self.field, field => {
            let words = self.words(field);
            Box::new((0..self.len).filter(move |&index| !Value::is_zero(&field.get(words, index))))
        })
    }

    pub(crate) fn words<F: Vectors>(&self, _kind: &F) -> &[F::Word] {
        self.words.downcast_ref::<Vec<F::Word>>().map_or(&[], Vec::as_slice)
    }

    /// The words of a sequence over GF(2).
    pub(crate) fn bits(&self) -> &[u64] {
        self.words.downcast_ref::<Vec<u64>>().map_or(&[], Vec::as_slice)
    }

    /// Appends `extra` zeros, and gives all the words for writing.
    pub(crate) fn grow<F: Vectors>(&mut self, kind: &F, extra: usize) -> Result<&mut [F::Word]> {
        if Arc::strong_count(&self.words) > 1 {
            self.words = Arc::new(self.words(kind).to_vec());
        }
        let words = Arc::get_mut(&mut self.words).and_then(|words| words.downcast_mut::<Vec<F::Word>>());
        let words = words.ok_or_else(|| invalid!("the terms are over another field"))?;
        let wanted = kind.words_for(self.len.saturating_add(extra));
        memory::reserve(words, wanted - words.len(), kind.word_bytes(), "holding the terms")?;
        words.resize(wanted, F::Word::default());
        self.len += extra;
        Ok(words)
    }

    fn push_all(&mut self, terms: &mut dyn Iterator<Item = Element>) -> Result<()> {
        let field = self.field.clone();
        on_field!(field, kind => for term in terms {
            let index = self.len;
            let scalar = kind.scalar(&term.0).ok_or_else(|| field.no_such_element(&term))?;
            kind.set(self.grow(kind, 1)?, index, scalar);
        });
        Ok(())
    }

    /// Zero past the end.
    pub(crate) fn at(&self, index: usize) -> Element {
        on_field!(self.field, field => Element(field.number(&field.get(self.words(field), index))))
    }

    /// `len` terms from `start` on, with zeros past the end.
    pub(crate) fn part(&self, start: usize, len: usize) -> Self {
        if (start, len) == (0, self.len) {
            return self.clone();
        }
        on_field!(self.field, field => Self::wrap(&self.field, field, field.extract(self.words(field), start, len), len))
    }

    /// The terms at `start`, `start + step`, and so on.
    pub(crate) fn decimated(&self, start: usize, step: usize) -> Self {
        let indices = (start..self.len).step_by(step);
        let len = indices.len();
        on_field!(self.field, field => {
            let words = self.words(field);
            Self::wrap(&self.field, field, field.pack(indices.map(|index| field.get(words, index))), len)
        })
    }

    pub(crate) fn reversed(&self) -> Self {
        on_field!(self.field, field => Self::wrap(&self.field, field, field.reversed(self.words(field), self.len), self.len))
    }

    /// The bits of each whole byte, reversed.
    pub(crate) fn in_other_bit_order(&self) -> Self {
        Self::of_bits(self.bits().iter().map(|&word| BitOrder::Msb.arrange(word)).collect(), self.len / 8 * 8)
    }

    pub(crate) fn first_nonzero(&self) -> Option<usize> {
        on_field!(self.field, field => field.first_nonzero(self.words(field)))
    }

    /// The length without trailing zeros.
    pub(crate) fn significant(&self) -> usize {
        on_field!(self.field, field => field.significant(self.words(field)))
    }

    /// `self + factor * other`, with `other` moved up by `shift`, as long as the longer of the two.
    pub(crate) fn plus_multiple(&self, factor: &Element, other: &Self, shift: usize) -> Self {
        let len = self.len.max(other.len + shift);
        on_field!(self.field, field => {
            let mut sum = field.extract(self.words(field), 0, len);
            field.add_scaled(&mut sum, shift, other.words(field), &field.scalar(&factor.0).unwrap_or_default());
            Self::wrap(&self.field, field, sum, len)
        })
    }

    /// `shift` zeros, then `factor * self`.
    pub(crate) fn scaled(&self, factor: &Element, shift: usize) -> Self {
        self.part(0, 0).plus_multiple(factor, self, shift)
    }

    /// The sum of `self[i] * other[offset + i]`.
    pub(crate) fn dot(&self, other: &Self, offset: usize) -> Element {
        on_field!(self.field, field => Element(field.number(&field.dot(self.words(field), other.words(field), offset))))
    }

    /// About how many bytes `len` terms of `field` take.
    pub(crate) fn bytes_for(field: &Field, len: usize) -> usize {
        on_field!(field, kind => kind.words_for(len).saturating_mul(kind.word_bytes()))
    }
}

impl PartialEq for Sequence {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field
            && self.len == other.len
            && on_field!(self.field, field => self.words(field) == other.words(field))
    }
}

impl Eq for Sequence {}

/// The terms, with commas between them.
impl fmt::Display for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        use fmt::Write;
        const BATCH_BYTES: usize = 1 << 15;
        let mut text = String::new();
        let mut digits = itoa::Buffer::new();
        on_field!(self.field, field => {
            let words = self.words(field);
            for index in 0..self.len {
                let scalar = field.get(words, index);
                text.extend((index > 0).then_some(','));
                match field.small_number(&scalar) {
                    Some(digit @ ..10) => text.push(char::from(b'0' + digit as u8)),
                    Some(number) => text.push_str(digits.format(number)),
                    None => write!(text, "{}", Element(field.number(&scalar)))?,
                }
                if text.len() >= BATCH_BYTES {
                    out.write_str(&text)?;
                    text.clear();
                }
            }
        });
        out.write_str(&text)
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "[{self}] over {}", self.field)
    }
}
