//! What every format feeds. A number is converted (`converting`), selected (here), and stored (`storing`).

mod converting;
mod finishing;
mod gaps;
mod outputs;
mod storing;

use super::source::HEAD_BYTES;
use super::{Decimal, Format, Input, Options, Spelling, Unknowns};
use crate::Purpose;
use converting::Conversion;
use lincomp_core::{
    BitOrder, Element, Error, Field, Message, Numbering, Result, Sequence, as_size, invalid, limits, memory, past_limit,
};
use std::ops::Range;
pub(super) use storing::FOR_POSITIVE_SAMPLES;
use storing::Signs;

const BATCH_TERMS: usize = 1 << 10;
const WORD_SIZED: Range<i128> = -(u64::MAX as i128)..1 << 64;

/// Gets each block of bits, and what is known so far of how they were read.
pub(super) type BitSink<'a> = &'a mut dyn FnMut(Sequence, &Input) -> Result<()>;

/// What the collector is making.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// Elements of the given field, or of the one that suits them.
    Terms,
    /// Bits. No other number becomes one unless an option says how.
    Bits,
    /// Whole words, for their bit planes.
    Words,
}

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
    goal: Goal,
    /// The result so far. Its count is of the terms selected, stored or not.
    input: Input,
    /// The options that apply only to some input, and have applied to this.
    used: Vec<&'static str>,
    /// The file's own index, if it has one.
    file_index: Option<Numbering>,

    // Converting.
    list_conversion: Conversion,
    /// Integers that are known to fit the width.
    fitting: Range<i128>,
    partial_word: Vec<u8>,
    spread_bits: Vec<bool>,
    /// How many words have come, of raw input or of an array.
    samples: u64,
    listed: bool,
    has_bytes: bool,
    terms_name_field: bool,
    /// Whether any sign was negative, once signs are taken.
    any_negative: Option<bool>,
    /// Whether a number whose sign was taken was no integer.
    any_fraction: bool,
    /// Whether numbers and words that are no bits become terms over Q, where they would otherwise be an error.
    may_keep_numbers: bool,

    // Selecting.
    /// Terms to pass over before the next one is selected.
    skipping: u64,
    /// How many more may be selected.
    wanted: u64,

    // Storing.
    /// Integers that are selected but not yet stored.
    pending: Vec<i128>,
    /// The integers that may join the pending ones with no check.
    unchecked: Range<i128>,
    /// The selected numbers before they are reduced, where a rule is sought in a prime field.
    unreduced: Option<Vec<Element>>,
    sink: Option<BitSink<'a>>,
    signs: Signs,
    reduced: bool,
    /// Whether only bits would do, and the terms are the first numbers that are none.
    is_refusing: bool,

    // A generator's outputs.
    /// What they are wanted as, while they are held as numbers.
    outputs_goal: Option<Goal>,
    /// The error for the first number that looks rounded. It waits, since a generator's fractions may.
    rounding: Option<Error>,

    // Gaps.
    /// The places of the selected terms that are unknown.
    gaps: Vec<u64>,
    /// The offset of each byte that has unknown bits, and a mask of those.
    unknown_bytes: Vec<(u64, u8)>,
}

fn check(options: &Options, goal: Goal) -> Result<()> {
    if options.step == Some(0) {
        return Err(invalid!("`step` must be at least 1"));
    }
    if options.take.is_some_and(|take| take > limits::TERMS) {
        return Err(past_limit!("`take` is past the limit of 2^{} terms", limits::TERMS.ilog2()));
    }
    let widest = if goal == Goal::Words { u64::BITS } else { limits::WIDTH };
    if options.width.is_some_and(|width| width == 0 || width > widest) {
        return Err(invalid!("`width` must be from 1 to {widest}"));
    }
    if let Some((bit, width)) = options.bit.zip(options.number_width()).filter(|(bit, width)| bit >= width) {
        return Err(invalid!("`bit={bit}` is not in a word whose bits are 0 to {}", width - 1));
    }
    if options.packets && goal != Goal::Bits {
        return Err(invalid!("`packets` applies only to identifying, descrambling and finding checks"));
    }
    let other_field = options.field.as_ref().filter(|field| !field.is_binary());
    match (goal, other_field) {
        (Goal::Terms, Some(field)) if options.width.is_some() => {
            Err(invalid!("`width` gives bits, so `field={field}` does not apply"))
        }
        (Goal::Bits, Some(field)) => Err(invalid!("this works on bits, so `field={field}` does not apply")
            .advise("leave out `field`; `width` takes all the bits of each number, and `bit` takes one")),
        (Goal::Words, _) if options.bit.is_some() || other_field.is_some() => {
            Err(invalid!("every bit of each word is taken over GF(2), so `bit` and `field` do not apply"))
        }
        _ => Ok(()),
    }
}

impl<'a> Collector<'a> {
    /// A collector of terms. Options that contradict each other are an error.
    pub fn new(options: &Options) -> Result<Self> {
        Self::with_goal(options, Goal::Terms)
    }

    /// Like [`new`](Self::new), for terms that are wanted as something else.
    pub fn for_purpose(options: &Options, purpose: Purpose) -> Result<Self> {
        match purpose {
            Purpose::Terms => Self::new(options),
            Purpose::Bits => Self::with_goal(options, Goal::Bits),
            Purpose::Words => Self::with_goal(options, Goal::Words),
            Purpose::Capture => {
                let options = Options { unknowns: Unknowns::Digits, ..options.clone() };
                Ok(Self { may_keep_numbers: options.for_numbers().is_some(), ..Self::with_goal(&options, Goal::Bits)? })
            }
        }
    }

    pub(super) fn streaming(options: &Options, sink: BitSink<'a>) -> Result<Self> {
        Ok(Self { sink: Some(sink), ..Self::with_goal(options, Goal::Bits)? })
    }

    fn with_goal(options: &Options, goal: Goal) -> Result<Self> {
        check(options, goal)?;
        if outputs::are_expected(options, goal)? {
            return Self::of_outputs(options, goal);
        }
        let are_draws = options.range.is_some() || options.alphabet.is_some() || options.radix.is_some();
        let field = options.field.clone().unwrap_or_else(if are_draws { Field::rationals } else { Field::binary });
        let list_conversion = Conversion::of_list(options, goal);
        let wants_bits = goal == Goal::Bits || (goal == Goal::Terms && options.field.is_some() && field.is_binary());
        let may_be_chips = wants_bits && list_conversion == Conversion::Whole;
        let is_prime = options.field.as_ref().is_some_and(|field| field.degree() == 1 && !field.is_rational());
        let keeps_unreduced = is_prime && options.unknowns == Unknowns::Terms && list_conversion == Conversion::Whole;
        let mut collector = Self {
            options: options.clone(),
            goal,
            input: Sequence::zeros(&field, 0).into(),
            used: Vec::new(),
            file_index: None,
            list_conversion,
            fitting: i128::MIN..i128::MAX,
            partial_word: Vec::new(),
            spread_bits: Vec::new(),
            samples: 0,
            listed: false,
            has_bytes: false,
            terms_name_field: false,
            any_negative: None,
            any_fraction: false,
            may_keep_numbers: options.unknowns == Unknowns::Terms && options.field.is_none(),
            skipping: options.skip.saturating_mul(options.numbers_in_term()),
            wanted: options.take.unwrap_or(u64::MAX).saturating_mul(options.numbers_in_term()),
            pending: Vec::new(),
            unchecked: WORD_SIZED,
            unreduced: keeps_unreduced.then(Vec::new),
            sink: None,
            signs: if may_be_chips { Signs::Possible { any_negative: false } } else { Signs::No },
            reduced: false,
            is_refusing: false,
            outputs_goal: None,
            rounding: None,
            gaps: Vec::new(),
            unknown_bytes: Vec::new(),
        };
        collector.input.options = options.clone();
        if let Some(width) = collector.integer_width().map(|width| width.min(126)) {
            collector.fitting = -(1 << (width - 1))..1 << width;
        }
        // Each output is checked against its range.
        if options.range.is_some() {
            collector.fitting = 0..0;
        }
        if collector.takes_only_bits() {
            collector.unchecked = -1..2;
        } else if field.degree() > 1 {
            let size = field.order().and_then(|size| size.to_i128());
            collector.unchecked = 0..size.map_or(1 << 64, |size| size.min(1 << 64));
        }
        Ok(collector)
    }

    /// Whether bits are wanted, and no option says how a larger number would become bits.
    pub(super) fn takes_only_bits(&self) -> bool {
        self.goal == Goal::Bits && self.options.field.is_none() && self.list_conversion == Conversion::Whole
    }

    /// Whether the field is still open to what the text says.
    pub(super) fn may_choose_field(&self) -> bool {
        self.goal == Goal::Terms && self.options.field.is_none() && self.list_conversion == Conversion::Whole
    }

    /// Says that the next term is an element of this field. That sets the field if it is still open, and must otherwise
    /// agree with it.
    pub fn adopt_field(&mut self, field: &Field) -> Result<()> {
        self.terms_name_field = true;
        let has_only_gaps = self.input.count > 0 && self.gaps.len() as u64 == self.input.count;
        if self.may_choose_field() && (!self.listed || has_only_gaps) {
            let fresh = Self::new(&Options { field: Some(field.clone()), ..self.options.clone() })?;
            self.options = fresh.options;
            self.input.terms = Sequence::zeros(field, self.gaps.len());
            self.pending.clear();
            self.unchecked = fresh.unchecked;
        }
        if self.input.terms.field() == field || self.list_conversion != Conversion::Whole {
            return Ok(());
        }
        Err(invalid!("these terms are written over {field}, but are being read over {}", self.input.terms.field())
            .advise(if self.input.options.field.is_some() { "check `field`" } else { "give terms of one field" }))
    }

    /// For PARI's `Mod(3, 7)`.
    pub(super) fn adopt_prime_field(&mut self, modulus: &str) -> Result<()> {
        let modulus: Element = modulus.parse()?;
        let prime = self.options.field.as_ref().filter(|field| field.degree() == 1).and_then(Field::order);
        if prime.or(self.options.modulo.clone()).as_ref() == Some(&modulus) {
            return Ok(());
        }
        let advice = format!(
            "for the integers modulo it, use `mod={}`",
            lincomp_core::poly::text::shortened(modulus.to_string())
        );
        self.adopt_field(&Field::prime(modulus).map_err(|error| error.advise(advice))?)
    }

    pub(super) fn wants_bits(&self) -> bool {
        self.goal == Goal::Bits
    }

    /// Whether a listed number that looks rounded will do: it was asked for, or only its sign matters, or it is no bit anyway.
    pub(super) fn takes_rounded(&self) -> bool {
        self.options.exact
            || self.options.keeps_samples
            || self.options.range.is_some()
            || self.list_conversion == Conversion::Sign
            || self.takes_only_bits()
    }

    /// Says that the first term to come has this index, as a file's index column does.
    pub fn number_from(&mut self, index: i64) {
        self.number_by(index, 1);
    }

    /// The same, for an index that counts by a positive `step`.
    pub fn number_by(&mut self, index: i64, step: i64) {
        self.file_index = Some(Numbering { first: index, step: step.max(1) });
    }

    /// Whether the work numbers its terms, so that their index matters.
    pub(super) fn numbers_terms(&self) -> bool {
        self.goal == Goal::Terms && self.outputs_goal.is_none()
    }

    /// Whether the rows are to be numbered afresh, whatever index they have.
    pub(super) fn renumbers(&self) -> bool {
        self.options.first_index.is_some()
    }

    /// Says that the terms come in the order of an index that counts down the file.
    pub(super) fn set_reversed(&mut self) {
        self.input.is_reversed = true;
    }

    /// Says whether the source holds its digits or bytes, and nothing more but their layout.
    pub(super) fn set_only_terms(&mut self, has_only_terms: bool) {
        self.input.has_only_terms = has_only_terms;
    }

    /// Says that a term was written with this many decimals.
    pub(super) fn saw_decimals(&mut self, count: usize, mark: Decimal) {
        self.input.decimals = Some((self.input.decimals.map_or(count, |(most, _)| most.max(count)), mark));
    }

    /// Whether bits or words are wanted, and no option says how numbers become them.
    pub(super) fn lacks_width(&self) -> bool {
        let options = &self.input.options;
        let is_open = options.number_width().is_none() && options.bit.is_none() && options.range.is_none();
        is_open && options.format == Format::Auto && options.field.is_none() && !self.numbers_terms()
    }

    /// Goes on as if the options had given this width. No term has come yet.
    pub(super) fn take_width(&mut self, width: u32) -> Result<()> {
        let options = Options { width: Some(width), ..self.input.options.clone() };
        *self = Self { sink: self.sink.take(), ..Self::with_goal(&options, self.outputs_goal.unwrap_or(self.goal))? };
        Ok(())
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
        self.skipping = self.options.step.map_or(0, |step| step - 1);
        self.wanted -= 1;
        self.input.count += 1;
        true
    }

    #[inline(always)]
    fn push_term(&mut self, integer: i128) -> Result<()> {
        if !self.select() {
            return Ok(());
        }
        if self.unreduced.is_some() {
            self.keep_unreduced(integer.into())?;
        }
        if !self.unchecked.contains(&integer) {
            return self.store(integer.into());
        }
        self.pending.push(integer);
        if self.pending.len() >= BATCH_TERMS { self.flush() } else { Ok(()) }
    }

    /// A quick [`push_integer`](Self::push_integer) of the lowest bit of each byte.
    pub fn push_listed_bits(&mut self, bits: &[u8]) -> Result<()> {
        self.listed = true;
        if self.list_conversion != Conversion::Whole
            || self.options.range.is_some()
            || (self.signs != Signs::No && !bits.contains(&0))
        {
            return bits.iter().try_for_each(|&bit| self.push_integer((bit & 1).into()));
        }
        self.flush()?;
        self.abandon_signs()?;
        self.push_unpacked(bits)
    }

    /// A byte for each bit.
    pub(super) fn push_unpacked(&mut self, bits: &[u8]) -> Result<()> {
        if self.list_conversion != Conversion::Whole || self.goal == Goal::Words {
            return bits.iter().try_for_each(|&bit| self.push_integer((bit & 1).into()));
        }
        bits.chunks(8 * HEAD_BYTES).try_for_each(|bits| {
            let mut bytes = vec![0; bits.len().div_ceil(8)];
            let (whole, rest) = bits.as_chunks::<8>();
            bytes.iter_mut().zip(whole).for_each(|(byte, &eight)| *byte = lincomp_core::field::lowest_bits(eight));
            rest.iter().enumerate().for_each(|(place, bit)| bytes[whole.len()] |= (bit & 1) << place);
            self.append_bits(&Sequence::from_bytes(&bytes, BitOrder::Lsb).part(0, bits.len()))
        })
    }

    /// Bits that are not those of whole bytes.
    pub(super) fn push_bits(&mut self, bits: &Sequence) -> Result<()> {
        if self.options.number_width().is_some() || self.options.bit.is_some() {
            let cause =
                invalid!("`word`, `width` and `bit` apply to bytes and to numbers, but this is read as single bits");
            return Err(cause.advise("if it is something else, name that with `format`"));
        }
        self.append_bits(bits)
    }

    fn append_bits(&mut self, bits: &Sequence) -> Result<()> {
        self.ensure_numbers()?;
        self.flush()?;
        self.rule_out_chips();
        let len = bits.len() as u64;
        let step = self.options.step.unwrap_or(1);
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
        self.wanted -= count;
        self.input.count += count;
        if self.input.terms.field().is_binary() {
            self.input.terms.append(&chosen)?;
        } else {
            self.pending
                .extend((0..chosen.len()).map(|index| i128::from(chosen.bits()[index / 64] >> (index % 64) & 1)));
        }
        self.flush()
    }

    /// The bits of a row of rtl_433.
    pub(super) fn push_row(&mut self, bits: &Sequence) -> Result<()> {
        self.input.is_row = true;
        self.push_bits(bits)
    }

    pub(super) fn options(&self) -> &Options {
        &self.options
    }

    /// Says that the terms were symbols.
    pub(super) fn spelled_as(&mut self, spelling: Spelling) {
        let reading = match &spelling {
            Spelling::Words([zero, one]) => format!("a list of {zero} for 0 and {one} for 1"),
            Spelling::Digits { count: 1, .. } => "letters, each by its place in the alphabet".into(),
            Spelling::Digits { count, .. } => format!("tokens of {count} characters"),
            Spelling::Fraction(radix) => format!("fractions in base {radix}"),
        };
        self.describe(Format::List, reading);
        ["alphabet", "radix"].into_iter().for_each(|option| self.used(option));
        self.input.spelling = Some(spelling);
    }

    /// Says how the terms were written, where they were read as plain numbers.
    pub(super) fn written_as(&mut self, spelling: Spelling) {
        self.input.spelling = Some(spelling);
    }

    /// Their places go through the options that select terms.
    pub(super) fn push_functions(&mut self, functions: crate::Functions) -> Result<()> {
        self.adopt_field(&Field::rationals())?;
        (0..functions.terms.len()).try_for_each(|place| self.push_integer(place as i128))?;
        self.input.functions = Some(functions);
        Ok(())
    }

    pub(super) fn rows_are(&mut self, lengths: Vec<usize>) {
        self.input.rows = lengths;
    }

    pub(super) fn take_shape(&mut self, shape: lincomp_core::MatrixShape) {
        self.input.shape = Some(shape);
    }

    pub(super) fn describe(&mut self, format: Format, reading: String) {
        self.used("format");
        self.input.format = format;
        self.input.reading = reading;
    }

    /// One packet of bits, which has been read with the same options, but for `packets`.
    pub fn push_packet(&mut self, packet: Input, line: u64) -> Result<()> {
        if self.used.is_empty() {
            self.used.extend(self.options.given().into_iter().map(|setting| setting.0));
            packet.remarks().iter().for_each(|remark| self.input.note(remark.clone()));
            self.describe(packet.format, format!("packets of {}", packet.reading));
            self.input.after_bit_order = packet.after_bit_order;
            self.input.bit_order = packet.bit_order;
            self.input.is_row = packet.is_row;
        }
        if (self.input.bit_order, self.input.is_row) != (packet.bit_order, packet.is_row) {
            return Err(invalid!("the packets are not all written in the same way"));
        }
        self.rule_out_chips();
        if let Some(unknown) = packet.unknown.filter(|_| self.sink.is_none()) {
            self.gaps.extend(unknown.support().map(|place| self.input.count + place as u64));
        }
        self.input.count += packet.count;
        self.input.unknown_digits += packet.unknown_digits;
        self.input.packets.push(packet.terms.len());
        self.input.packet_lines.push(line);
        self.input.terms.append(&packet.terms)?;
        self.stream()
    }

    pub(super) fn describe_more(&mut self, words: &str) {
        self.input.reading += words;
    }

    /// Whether every term that comes will be kept.
    #[cfg(feature = "archives")]
    pub(super) fn holds_everything(&self) -> bool {
        self.sink.is_none() && self.options.take.is_none()
    }

    pub(super) fn note(&mut self, note: String) {
        self.input.note(Message::new(note));
    }

    /// Records that this option applies to the input. One that is given and never used gets a note.
    pub(super) fn used(&mut self, option: &'static str) {
        if !self.used.contains(&option) {
            self.used.push(option);
        }
    }

    /// Refuses at once a run of bytes that could not be held.
    pub(super) fn expect_bytes(&self, count: u64) -> Result<()> {
        let terms = count
            .saturating_mul(8)
            .min(self.wanted.saturating_mul(self.options.step.unwrap_or(1)).saturating_add(self.skipping));
        if terms > limits::TERMS {
            return Err(past_limit!("the input is past the limit of 2^{} terms", limits::TERMS.ilog2()));
        }
        if self.sink.is_some() { Ok(()) } else { memory::ensure(as_size(terms / 8), "holding the terms") }
    }
}
