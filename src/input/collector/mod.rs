//! What every format feeds: it cuts words, keeps a bit, and selects terms.

mod finishing;
mod storing;

use super::{Format, Input, Options, Word};
use crate::error::{invalid, past_limit, quoted};
use crate::runtime::memory;
use crate::{BitOrder, Element, Field, Result, Sequence, limits};
use dashu_base::BitTest;
use std::ops::Range;
use storing::Signs;

const BATCH_TERMS: usize = 1 << 10;

type Sink<'a> = &'a mut dyn FnMut(Sequence) -> Result<()>;

/// Applies [`Options`] to terms that need no parsing, exactly as [`read`](super::read) does.
///
/// ```
/// use lincomp::input::{Collector, Options};
/// let mut options = Options::default();
/// options.bit = Some(1);
/// let mut collector = Collector::new(&options)?;
/// for word in [2, 5, 7] {
///     collector.push_integer(word)?;
/// }
/// assert_eq!(collector.finish()?.terms.to_string(), "1,0,1");
/// # Ok::<(), lincomp::Error>(())
/// ```
pub struct Collector<'a> {
    options: Options,
    /// The result so far. Its count is of the terms selected, stored or not.
    input: Input,
    /// Terms to pass over before the next one is selected, and how many more may be.
    skipping: u64,
    wanted: u64,
    /// Integers that are selected but not yet stored, and those that need no check before they are.
    pending: Vec<i128>,
    unchecked: Range<i128>,
    partial_word: Vec<u8>,
    words: Option<Vec<u64>>,
    sink: Option<Sink<'a>>,
    signs: Signs,
    listed: bool,
    reduced: bool,
    pub(super) file_index: Option<i64>,
}

impl<'a> Collector<'a> {
    /// It is an error if the options contradict each other.
    pub fn new(options: &Options) -> Result<Self> {
        if options.step == Some(0) {
            return Err(invalid!("`step` must be at least 1"));
        }
        if options.take.is_some_and(|take| take > limits::TERMS) {
            return Err(past_limit!("`take` is past the limit of 2^{} terms", limits::TERMS.ilog2()));
        }
        if let Some((word, bit)) = options.word.zip(options.bit).filter(|(word, bit)| *bit >= word.bits()) {
            return Err(invalid!("`bit={bit}` is not in a {word} word, whose bits are 0 to {}", word.bits() - 1));
        }
        let field = options.field.clone().unwrap_or_else(Field::binary);
        let order = field.order().filter(|_| field.degree() > 1).map(|order| order.to_i128().unwrap_or(i128::MAX));
        let chips = options.field.is_some() && field.is_binary() && options.bit.is_none();
        Ok(Self {
            options: options.clone(),
            input: Sequence::zeros(&field, 0).into(),
            skipping: options.skip,
            wanted: options.take.unwrap_or(u64::MAX),
            pending: Vec::new(),
            unchecked: order.map_or(-i128::from(u64::MAX)..1 << 64, |order| 0..order.min(1 << 64)),
            partial_word: Vec::new(),
            words: None,
            sink: None,
            signs: if chips { Signs::Possible { any_negative: false } } else { Signs::No },
            listed: false,
            reduced: false,
            file_index: None,
        })
    }

    pub(super) fn streaming(options: &Options, sink: Sink<'a>) -> Result<Self> {
        if let Some(field) = options.field.as_ref().filter(|field| !field.is_binary()) {
            return Err(invalid!(
                "this works on bits, so `field={field}` does not apply; `word` and `bit` take one bit of each word"
            ));
        }
        Ok(Self { sink: Some(sink), ..Self::new(&Options { field: Some(Field::binary()), ..options.clone() })? })
    }

    /// For [`finish_words`](Self::finish_words). The options must name a word.
    pub fn of_words(options: &Options) -> Result<Self> {
        let word = options.word.ok_or_else(|| {
            invalid!("give `word`, the size of the generator's output: u8, u16le, u32le, u64le or a be form")
        })?;
        if options.bit.is_some() || options.field.as_ref().is_some_and(|field| !field.is_binary()) {
            return Err(invalid!("every bit of each word is taken over GF(2), so `bit` and `field` do not apply"));
        }
        Ok(Self {
            words: Some(Vec::new()),
            unchecked: -(1 << (word.bits() - 1))..1 << word.bits(),
            signs: Signs::No,
            ..Self::new(options)?
        })
    }

    /// Whether the last term to be taken has been.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.wanted == 0
    }

    #[inline(always)]
    fn select(&mut self) -> bool {
        if self.skipping > 0 || self.wanted == 0 {
            self.skipping = self.skipping.saturating_sub(1);
            return false;
        }
        (self.skipping, self.wanted) = (self.options.step.map_or(0, |step| step - 1), self.wanted - 1);
        self.input.count += 1;
        true
    }

    /// One listed integer.
    #[inline(always)]
    pub fn push_integer(&mut self, integer: i128) -> Result<()> {
        self.listed = true;
        self.push_word(integer)
    }

    #[inline(always)]
    fn push_word(&mut self, integer: i128) -> Result<()> {
        if !self.select() {
            return Ok(());
        }
        let integer = self.options.bit.map_or(integer, |bit| integer >> bit.min(127) & 1);
        if !self.unchecked.contains(&integer) {
            return self.store(integer.into());
        }
        self.pending.push(integer);
        if self.pending.len() >= BATCH_TERMS { self.flush() } else { Ok(()) }
    }

    /// One listed number.
    pub fn push(&mut self, number: Element) -> Result<()> {
        match (number.to_i128(), self.options.bit) {
            (Some(integer), _) => self.push_integer(integer),
            (None, Some(bit)) if number.is_integer() => {
                self.push_integer(i128::from(number.0.numerator().bit(bit as usize)) << bit.min(127))
            }
            (None, Some(_)) => {
                Err(invalid!("{} is not an integer, so `bit` does not apply to it", quoted(&number.to_string())))
            }
            (None, None) if self.select() => self.store(number),
            (None, None) => Ok(()),
        }
    }

    /// Raw bytes, which become bits or words. A word may straddle two calls.
    pub fn push_bytes(&mut self, mut bytes: &[u8]) -> Result<()> {
        let Some(word) = self.word_for_bytes()? else {
            let order = *self.input.bit_order.insert(self.options.bit_order);
            return bytes
                .chunks(super::HEAD_BYTES)
                .try_for_each(|chunk| self.append_bits(&Sequence::from_bytes(chunk, order)));
        };
        (self.options.word, self.signs) = (Some(word), Signs::No);
        let size = word.bits() as usize / 8;
        if !self.partial_word.is_empty() {
            let missing;
            (missing, bytes) = bytes.split_at(bytes.len().min(size - self.partial_word.len()));
            let joined = [&std::mem::take(&mut self.partial_word), missing].concat();
            self.push_bytes(&joined)?;
        }
        let mut words = bytes.chunks_exact(size);
        words
            .try_for_each(|bytes| self.push_word(word.value(bytes).into()))
            .map_err(|error| error.at(format_args!("term {}", self.input.count)))?;
        self.partial_word.extend(words.remainder());
        Ok(())
    }

    fn word_for_bytes(&self) -> Result<Option<Word>> {
        let field = self.input.terms.field();
        match (self.options.word, self.options.bit) {
            (Some(word), None) if field.is_binary() && self.words.is_none() => Err(invalid!(
                "`word={word}` needs `bit` N, to keep one bit of each word, or a `field` other than GF(2)"
            )),
            (None, Some(bit @ 8..)) => {
                Err(invalid!("`bit={bit}` is not in a byte; give the size of a word with `word`"))
            }
            (None, None) if field.degree() != 8 || field.bits() != 8 => Ok(None),
            (word, _) => Ok(Some(word.unwrap_or(Word::U8))),
        }
    }

    /// A quick [`push_integer`](Self::push_integer) of the lowest bit of each byte.
    pub fn push_listed_bits(&mut self, bits: &[u8]) -> Result<()> {
        self.listed = true;
        if self.signs != Signs::No && !bits.contains(&0) {
            return bits.iter().try_for_each(|&bit| self.push_word((bit & 1).into()));
        }
        self.flush()?;
        if self.signs != Signs::No {
            self.abandon_signs();
        }
        self.push_unpacked(bits)
    }

    pub(super) fn push_unpacked(&mut self, bits: &[u8]) -> Result<()> {
        if self.options.bit.is_some() || self.words.is_some() {
            self.signs = Signs::No;
            return bits.iter().try_for_each(|&bit| self.push_word((bit & 1).into()));
        }
        bits.chunks(8 * super::HEAD_BYTES).try_for_each(|bits| {
            let mut bytes = vec![0; bits.len().div_ceil(8)];
            let (whole, rest) = bits.as_chunks::<8>();
            bytes.iter_mut().zip(whole).for_each(|(byte, &eight)| *byte = super::digits::lowest_bits(eight));
            rest.iter().enumerate().for_each(|(place, bit)| bytes[whole.len()] |= (bit & 1) << place);
            self.append_bits(&Sequence::from_bytes(&bytes, BitOrder::Lsb).part(0, bits.len()))
        })
    }

    /// Bits that are not those of whole bytes.
    pub(super) fn push_bits(&mut self, bits: &Sequence) -> Result<()> {
        if self.options.word.is_some() || self.options.bit.is_some() {
            return Err(invalid!(
                "`word` and `bit` apply to whole bytes and to listed integers, but this is read as single bits; see `format`"
            ));
        }
        self.append_bits(bits)
    }

    fn append_bits(&mut self, bits: &Sequence) -> Result<()> {
        self.flush()?;
        self.signs = Signs::No;
        let (len, step) = (bits.len() as u64, self.options.step.unwrap_or(1));
        if self.skipping >= len {
            self.skipping -= len;
            return Ok(());
        }
        let start = self.skipping as usize;
        let chosen =
            if step == 1 { bits.slice(start..usize::MAX) } else { bits.decimated(start, step.min(len) as usize) };
        let chosen = chosen.slice(0..self.wanted.min(len) as usize);
        let count = chosen.len() as u64;
        self.skipping = self.skipping.saturating_add(count.saturating_mul(step)).saturating_sub(len);
        (self.wanted, self.input.count) = (self.wanted - count, self.input.count + count);
        if self.input.terms.field().is_binary() {
            self.input.terms.append(&chosen)?;
        } else {
            self.pending
                .extend((0..chosen.len()).map(|index| i128::from(chosen.bits()[index / 64] >> (index % 64) & 1)));
        }
        self.flush()
    }

    pub(super) fn options(&self) -> &Options {
        &self.options
    }

    pub(super) fn describe(&mut self, format: Format, reading: String) {
        (self.input.format, self.input.reading) = (format, reading);
    }

    pub(super) fn note(&mut self, note: String) {
        self.input.note(crate::Message::new(note));
    }

    /// Refuses at once a run of bytes that could not be held.
    pub(super) fn expect_bytes(&self, count: u64) -> Result<()> {
        let terms = count
            .saturating_mul(8)
            .min(self.wanted.saturating_mul(self.options.step.unwrap_or(1)).saturating_add(self.skipping));
        if terms > limits::TERMS {
            return Err(past_limit!("the input is past the limit of 2^{} terms", limits::TERMS.ilog2()));
        }
        if self.sink.is_some() { Ok(()) } else { memory::ensure((terms / 8) as usize, "holding the terms") }
    }
}
