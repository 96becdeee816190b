//! What each number becomes: one term, one of its bits, its sign, or all of its bits.
//!
//! This is the only place where a number can lose bits, and each way of losing them needs a setting.

use super::{Collector, Goal};
use crate::word::{Float, WordKind, WordValue};
use crate::{Format, Options, Unknowns, Word};
use dashu_base::{BitTest, FloatEncoding, Sign};
use lincomp_core::{BitOrder, Element, Error, IBig, Rational, Result, Sequence, Shown, invalid, quoted};

/// The bits of numbers are passed on in batches of about this many.
const SPREAD_BITS: u64 = 1 << 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Conversion {
    /// The number is a term.
    Whole,
    /// This bit of it is.
    Bit(u32),
    /// A negative number is the bit 1, and any other is 0.
    Sign,
    /// Each number is this many bits, in two's complement.
    Bits(u32),
    /// Each number is a byte of the input.
    Byte,
}

impl Conversion {
    /// For the words of raw input.
    pub fn of_words(options: &Options, goal: Goal) -> Self {
        let wants_bits = goal == Goal::Bits || options.field.as_ref().is_some_and(|field| field.is_binary());
        // A test must see all the bits of an integer. Only a capture's integers are samples.
        let is_test = goal == Goal::Bits && options.unknowns == Unknowns::None;
        let has_sign = |word: Word| word.kind() == WordKind::Float || (word.kind() == WordKind::Signed && !is_test);
        let is_signed = options.word.is_some_and(has_sign);
        match (options.bit, options.width) {
            _ if goal == Goal::Words => Self::Whole,
            (Some(bit), _) => Self::Bit(bit),
            (None, Some(width)) => Self::Bits(width),
            (None, None) if is_signed && wants_bits => Self::Sign,
            (None, None) => Self::Whole,
        }
    }

    /// For listed numbers, to which a word of integers gives only its width.
    pub fn of_list(options: &Options, goal: Goal) -> Self {
        if matches!(options.format, Format::DecimalBytes | Format::Bytes) {
            return Self::Byte;
        }
        let may_be_bits = goal != Goal::Words && options.field.as_ref().is_none_or(|field| field.is_binary());
        match (Self::of_words(options, goal), options.word) {
            (Self::Whole | Self::Sign, Some(word)) if may_be_bits && word.kind() != WordKind::Float => {
                Self::Bits(word.bits())
            }
            (conversion, _) => conversion,
        }
    }
}

/// Whether it can be written in `width` bits, with or without a sign.
fn fits(integer: &IBig, width: u32) -> bool {
    match integer.sign() {
        Sign::Positive => integer.bit_len() <= width as usize,
        Sign::Negative => (!integer).bit_len() < width as usize,
    }
}

fn shown(number: &Element) -> String {
    quoted(&number.to_string())
}

impl Collector<'_> {
    /// One listed integer.
    #[inline(always)]
    pub fn push_integer(&mut self, integer: i128) -> Result<()> {
        self.listed = true;
        self.convert_integer(integer, self.list_conversion)
    }

    /// One listed number.
    pub fn push(&mut self, number: Element) -> Result<()> {
        self.listed = true;
        self.convert(number, self.list_conversion)
    }

    /// One listed float. One that may have been rounded is an error, unless the options take it as written.
    /// The significand of its type has `precision` bits.
    pub fn push_float(&mut self, value: f64, precision: u32) -> Result<()> {
        self.listed = true;
        self.convert_float(Float { value, precision }, self.list_conversion)
    }

    /// Listed numbers as an array holds them: whole words of this type.
    ///
    /// Where bits are wanted and no option says how, bytes that are not all 0 and 1 give their eight bits.
    pub fn push_array(&mut self, bytes: &[u8], word: Word) -> Result<()> {
        if !bytes.len().is_multiple_of(word.bytes()) {
            return Err(invalid!("the array ends inside a {word} word"));
        }
        let are_bits = word.bytes() == 1 && bytes.iter().fold(0, |all, byte| all | byte) <= 1;
        if word == Word::U8 && !are_bits && !self.listed && self.takes_only_bits() {
            self.list_conversion = Conversion::Byte;
        }
        if word == Word::U8 && self.list_conversion == Conversion::Byte {
            return self.push_bytes(bytes);
        }
        if are_bits {
            return self.push_listed_bits(bytes);
        }
        self.listed = true;
        self.push_samples(bytes, word, self.list_conversion)
    }

    /// Raw bytes, which become bits or words. A word may straddle two calls.
    pub fn push_bytes(&mut self, mut bytes: &[u8]) -> Result<()> {
        self.has_bytes = true;
        if self.may_keep_numbers && self.words_lose_bits() {
            self.keep_numbers()?;
        }
        let Some(word) = self.word_for_bytes()? else {
            let order = *self.input.bit_order.insert(self.options.bit_order);
            let mut chunks = bytes.chunks(crate::source::HEAD_BYTES);
            return chunks.try_for_each(|chunk| self.append_bits(&Sequence::from_bytes(chunk, order)));
        };
        self.options.word = Some(word);
        self.rule_out_chips();
        if !self.partial_word.is_empty() {
            let (missing, rest) = bytes.split_at(bytes.len().min(word.bytes() - self.partial_word.len()));
            let joined = [&std::mem::take(&mut self.partial_word), missing].concat();
            self.push_bytes(&joined)?;
            bytes = rest;
        }
        let (whole, rest) = bytes.split_at(bytes.len() - bytes.len() % word.bytes());
        self.partial_word.extend(rest);
        self.push_samples(whole, word, Conversion::of_words(&self.options, self.goal))
    }

    /// Whether the terms are bits, and no option says how a word becomes those.
    fn words_lose_bits(&self) -> bool {
        let is_whole = Conversion::of_words(&self.options, self.goal) == Conversion::Whole;
        let needs_choice = |word: Word| {
            word.kind() == WordKind::Unsigned || (word.kind() == WordKind::Signed && self.goal == Goal::Bits)
        };
        self.options.word.is_some_and(needs_choice)
            && is_whole
            && self.input.terms.field().is_binary()
            && self.goal != Goal::Words
    }

    /// How bytes are grouped into numbers, or `None` if each is eight bits.
    fn word_for_bytes(&self) -> Result<Option<Word>> {
        let field = self.input.terms.field();
        match (self.options.word, self.options.bit) {
            (Some(word), _) if self.words_lose_bits() => {
                let as_numbers = if self.goal == Goal::Terms { "; `field=Q` keeps each as a number" } else { "" };
                Err(invalid!("`word={word}` does not say how a word becomes terms").advise(format!(
                    "give `bit` to keep one bit of each, or `width={}` to keep them all{as_numbers}",
                    word.bits()
                )))
            }
            (None, Some(bit @ 8..)) => {
                Err(invalid!("`bit={bit}` is not in a byte").advise("give the size of a word with `word`"))
            }
            (None, _) if self.options.width.is_some_and(|width| width > 8) => {
                Err(invalid!("the input is bytes, which are narrower than the `width`")
                    .advise("say how they make words with `word`"))
            }
            (None, None) if self.options.width.is_none() && (field.degree() != 8 || field.bits() != 8) => Ok(None),
            (word, _) => Ok(Some(word.unwrap_or(Word::U8))),
        }
    }

    fn push_samples(&mut self, bytes: &[u8], word: Word, conversion: Conversion) -> Result<()> {
        let before = self.samples;
        self.samples += (bytes.len() / word.bytes()) as u64;
        for (index, bytes) in bytes.chunks_exact(word.bytes()).enumerate() {
            let outcome = match word.sample(bytes) {
                WordValue::Integer(integer) => self.convert_integer(integer, conversion),
                WordValue::Float(float) => self.convert_float(float, conversion),
            };
            outcome.map_err(|error| error.at(format_args!("term {}", before + index as u64 + 1)))?;
            if self.is_full() {
                break;
            }
        }
        Ok(())
    }

    /// The common cases, without big numbers.
    #[inline(always)]
    fn convert_integer(&mut self, integer: i128, conversion: Conversion) -> Result<()> {
        if !self.fitting.contains(&integer) {
            return self.convert_exactly(integer.into(), conversion);
        }
        match conversion {
            Conversion::Whole => self.push_term(integer),
            Conversion::Bit(bit) => self.push_term(integer >> bit.min(127) & 1),
            Conversion::Sign => self.push_sign(integer < 0, true),
            Conversion::Bits(width) => self.spread(width, |bit| integer >> bit.min(127) & 1 == 1),
            Conversion::Byte => self.convert_exactly(integer.into(), conversion),
        }
    }

    fn convert(&mut self, number: Element, conversion: Conversion) -> Result<()> {
        match number.to_i128() {
            Some(integer) => self.convert_integer(integer, conversion),
            None => self.convert_exactly(number, conversion),
        }
    }

    #[cold]
    fn convert_exactly(&mut self, number: Element, conversion: Conversion) -> Result<()> {
        if self.is_full() {
            return Ok(());
        }
        if conversion == Conversion::Byte {
            let byte = number.to_i128().filter(|byte| (-128..256).contains(byte));
            return self.push_bytes(&[byte.ok_or_else(|| invalid!("{} is not a byte", shown(&number)))? as u8]);
        }
        if let Some(range) = self.options.range.as_ref().filter(|range| !range.contains(&number.0)) {
            return Err(invalid!(
                "{} is not within `range={range}`",
                quoted(Shown::Decimals(0).written(&number).trim_end_matches('.'))
            ));
        }
        let integer = number.0.numerator();
        if let Some(width) = self.integer_width().filter(|&width| !number.is_integer() || !fits(integer, width)) {
            return Err(self.misfit(&number, width));
        }
        match conversion {
            Conversion::Sign => self.push_sign(integer.sign() == Sign::Negative, number.is_integer()),
            Conversion::Bit(bit) if number.is_integer() => self.push_term(integer.bit(bit as usize).into()),
            Conversion::Bit(_) => Err(invalid!("{} is not an integer, so `bit` does not apply to it", shown(&number))),
            Conversion::Bits(width) => self.spread(width, |bit| integer.bit(bit as usize)),
            _ if self.select() => {
                if self.unreduced.is_some() {
                    self.keep_unreduced(number.clone())?;
                }
                self.store(number)
            }
            _ => Ok(()),
        }
    }

    /// The bits in which every number must fit, if the options say.
    pub(super) fn integer_width(&self) -> Option<u32> {
        self.options.width.or(self.options.word.filter(|word| word.kind() != WordKind::Float).map(Word::bits))
    }

    fn misfit(&self, number: &Element, width: u32) -> Error {
        let setting = match self.options.word {
            Some(word) if self.options.width.is_none() => format!("`word={word}`"),
            _ => format!("`width={width}`"),
        };
        let error = invalid!("{} does not fit {setting}", shown(number));
        error.advise(if number.is_integer() { "give a larger one" } else { "only integers have bits" })
    }

    fn convert_float(&mut self, float: Float, conversion: Conversion) -> Result<()> {
        self.used("exact");
        if float.value.is_nan() && self.takes_gaps() {
            return self.push_gap();
        }
        if !float.value.is_finite() {
            return if self.select() { Err(invalid!("{} is not a number", float.value)) } else { Ok(()) };
        }
        if conversion == Conversion::Sign {
            return self.push_sign(float.value < 0.0, float.value.fract() == 0.0);
        }
        // The first outputs show how they were written, and the rest are wanted only for their top bits.
        if self.outputs_goal.is_some() && self.input.count >= Shown::JUDGED as u64 && conversion == Conversion::Whole {
            return self.convert(Element(Rational::of_float(float.value)), conversion);
        }
        // Past this size the type does not hold every integer.
        let has_neighbours = float.value.abs() < 2f64.powi(float.precision as i32);
        if has_neighbours && float.value.fract() == 0.0 {
            return self.convert_integer(float.value as i128, conversion);
        }
        let written = crate::syntax::number(&float.written())?;
        let is_exact = has_neighbours && !written.looks_rounded && written.value == Rational::of_float(float.value);
        let number = Element(if is_short_decimal(float) { written.value } else { Rational::of_float(float.value) });
        if is_exact || self.takes_rounded() {
            return self.convert(number, conversion);
        }
        let cause = invalid!(
            "the float {} may have been rounded, and one wrong digit changes the whole answer",
            float.written()
        );
        match self
            .excuse_rounding(&number, cause.advise("give integers or fractions, or take it as written with `exact`"))
        {
            Ok(()) => self.convert(number, conversion),
            Err(_) if conversion == Conversion::Whole && !self.select() => Ok(()),
            Err(error) => Err(error),
        }
    }

    fn push_sign(&mut self, is_negative: bool, is_integer: bool) -> Result<()> {
        self.any_fraction |= !is_integer;
        *self.any_negative.get_or_insert(false) |= is_negative;
        self.push_term(is_negative.into())
    }

    /// Takes in the `width` bits of one number. They wait for others, unless they may be the last that are wanted.
    fn spread(&mut self, width: u32, bit: impl Fn(u32) -> bool) -> Result<()> {
        match *self.input.bit_order.insert(self.options.bit_order) {
            BitOrder::Msb => self.spread_bits.extend((0..width).rev().map(bit)),
            BitOrder::Lsb => self.spread_bits.extend((0..width).map(bit)),
        }
        let enough = self.skipping.saturating_add(self.wanted).min(SPREAD_BITS);
        if self.spread_bits.len() as u64 >= enough { self.flush_spread_bits() } else { Ok(()) }
    }

    pub(super) fn flush_spread_bits(&mut self) -> Result<()> {
        if self.spread_bits.is_empty() {
            return Ok(());
        }
        let bits = Sequence::from_bits(self.spread_bits.drain(..));
        self.append_bits(&bits)
    }
}

/// Whether a float stands for the decimal that it prints as, like 0.1 and 1e23, and not for its own value, like 2^57.
///
/// The one with far fewer significant bits is meant. Where they are alike, an integer is itself and a fraction is its decimal.
fn is_short_decimal(float: Float) -> bool {
    const FAR_FEWER: f64 = 12.0;
    let digits = float.written().replace(['-', '.'], "").trim_matches('0').len();
    let significand = float.value.decode().expect("the float is finite").0.unsigned_abs();
    let bits = (significand >> significand.trailing_zeros().min(63)).bit_len();
    let saving = bits as f64 - digits as f64 * std::f64::consts::LOG2_10;
    saving >= if float.value.fract() == 0.0 { FAR_FEWER } else { -FAR_FEWER }
}
