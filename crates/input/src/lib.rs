//! From bytes to terms: the one reader behind every command. `docs/input.md` gives its rules.
//!
//! Invariants:
//! - Where two readings are plausible, the input is refused, and the error names the setting for each.
//! - Every format, and every Python object, feeds one [`Collector`], which applies the options and settles the field.
//! - No input makes a reader panic, hang, or take memory without a check.
//!
//! ```
//! use lincomp::input::{Options, read};
//! let input = read("n,value\n1,3\n2,-1\n3,8\n".as_bytes(), &Options::default())?;
//! assert_eq!((input.terms.to_string().as_str(), input.first_index), ("3,-1,8", 1));
//! # Ok::<(), lincomp::Error>(())
//! ```

#[cfg(feature = "archives")]
mod archive;
mod baseband;
mod clock;
mod collector;
mod content;
mod detect;
mod digits;
mod feed;
mod forms;
mod functions;
mod held;
mod layout;
mod lines;
mod list;
mod log_line;
mod margins;
mod marks;
mod npy;
mod options;
mod packed;
mod packets;
mod ragged;
mod rows;
mod sample;
mod signature;
mod source;
mod spelling;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod transitions;
mod wav;
mod word;

pub use clock::{Sampler, bit_period};
pub use collector::Collector;
pub use functions::Functions;
pub use held::Table;
pub use lines::{Line, for_each_line, read_together};
pub use options::Unknowns;
pub use options::{Decimal, Format, Options, Purpose};
pub use spelling::Spelling;
pub use table::Cell;
pub use word::Word;

use feed::feed;
use lincomp_core::{BitOrder, Field, MatrixShape, Message, Numbering, Result, Sequence, UBig, invalid, message};
use std::io::Read;

const BITS_BY_GUESS: &str = "every term is 0 or 1, so they are read over GF(2); for the integers, use `field=Q`";

/// Terms, and how they were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The selected terms. It is empty if they were streamed, or read as words.
    pub terms: Sequence,
    /// The selected words, if they were read for [`Purpose::Words`].
    pub words: Vec<u64>,
    /// The number of selected terms.
    pub count: u64,
    /// The index of the first of them.
    pub first_index: i64,
    /// The step from one index to the next, which is at least 1.
    pub index_step: i64,
    /// The format that was given or detected. It is never [`Format::Auto`].
    pub format: Format,
    /// How bytes became bits, if they did.
    pub bit_order: Option<BitOrder>,
    /// How the input was read, as a phrase: `raw bytes, most significant bit first`.
    pub reading: String,
    /// The length of what follows the bit order in that phrase.
    after_bit_order: usize,
    /// What a user should know about the guesses that were made.
    remarks: Vec<Message>,
    /// Whether the terms are the bits of consecutive bytes, from the start of one.
    pub whole_bytes: bool,
    /// Whether the terms are over GF(2) only because they are listed numbers that are all 0 or 1.
    pub are_bits_by_guess: bool,
    /// The numbers as they were listed, if the terms are their residues or bits, and a rule is to be guessed.
    pub unreduced: Option<Sequence>,
    /// Whether the terms are in the order of an index that counts down the file.
    pub is_reversed: bool,
    /// How many terms a `?` at the end asks for.
    pub asked: usize,
    /// The most decimals that a term was written with, and its decimal mark.
    pub decimals: Option<(usize, Decimal)>,
    /// Whether the source held these digits or bytes, and nothing more but their layout.
    pub has_only_terms: bool,
    /// Whether the terms are a row of rtl_433, whose bytes have their most significant bit first.
    pub is_row: bool,
    /// The length of each packet among the terms, if the lines are packets.
    pub packets: Vec<usize>,
    /// The line of each, from 1.
    pub packet_lines: Vec<u64>,
    /// How many digits or terms were `?`, and a mask of the terms that this leaves unknown.
    pub unknown_digits: u64,
    pub unknown: Option<Sequence>,
    /// The shape of the matrices that the terms are the entries of, if the input says so.
    pub shape: Option<MatrixShape>,
    /// Whether the terms are a generator's fractions, some of which look rounded.
    pub are_rounded: bool,
    /// The bits that each of a generator's outputs gave, if the terms were made from those.
    pub output_bits: Option<u32>,
    /// How the terms were written, if that was as symbols or in hex, and a rule is to be guessed. Where they are the bits of
    /// long words in hex, it is that of the words.
    pub spelling: Option<Spelling>,
    /// The terms, if they have a parameter. Then `terms` is empty.
    pub functions: Option<Functions>,
    /// The length of each row, if the terms were written as a table whose rows grow.
    pub rows: Vec<usize>,
    /// The options that the input was read with.
    pub options: Options,
}

impl From<Sequence> for Input {
    fn from(terms: Sequence) -> Self {
        let count = terms.len() as u64;
        let reading = "a list".into();
        Self {
            terms,
            count,
            first_index: 0,
            index_step: 1,
            unreduced: None,
            is_reversed: false,
            asked: 0,
            decimals: None,
            has_only_terms: false,
            format: Format::List,
            bit_order: None,
            reading,
            words: Vec::new(),
            after_bit_order: 0,
            remarks: Vec::new(),
            whole_bytes: false,
            are_bits_by_guess: false,
            is_row: false,
            packets: Vec::new(),
            packet_lines: Vec::new(),
            functions: None,
            rows: Vec::new(),
            unknown_digits: 0,
            unknown: None,
            shape: None,
            are_rounded: false,
            output_bits: None,
            spelling: None,
            options: Options::default(),
        }
    }
}

impl Input {
    /// The bits of each packet.
    pub fn each_packet(&self) -> Vec<Sequence> {
        let ranges = self.packets.iter().scan(0, |end, len| Some(std::mem::replace(end, *end + len)..*end));
        ranges.map(|range| self.terms.slice(range)).collect()
    }

    /// What a user should know about the guesses that were made in reading.
    pub fn remarks(&self) -> &[Message] {
        &self.remarks
    }

    pub fn numbering(&self) -> Numbering {
        Numbering { first: self.first_index, step: self.index_step }
    }

    /// Says in [`reading`](Self::reading) that the bytes were taken in this order, if it names one.
    pub fn restate_bit_order(&mut self, order: BitOrder) {
        let end = self.reading.len() - self.after_bit_order;
        if let Some(stated) = self.bit_order {
            self.reading.replace_range(end - stated.phrase().len()..end, order.phrase());
        }
    }

    /// The width of the words that [`read_words`] gave.
    pub fn word_width(&self) -> Option<u32> {
        self.output_bits.or(self.options.number_width())
    }

    /// Notes that `first_index` has no effect, if it was given. This is for work that does not number its terms.
    pub fn note_unused_index(&mut self) {
        if self.options.first_index.take().is_some() {
            self.note(message!(
                "`first_index` has no effect here: only `lincomp find`, `lincomp predict` and `lincomp guess` number the terms"
            ));
        }
    }

    /// Takes a list of 0 and 1 as integers, if nothing said that they are bits.
    pub fn prefer_integers(&mut self) -> Result<()> {
        if std::mem::take(&mut self.are_bits_by_guess) {
            self.terms = Sequence::new(&Field::rationals(), self.terms.iter())?;
            self.unreduced = None;
            self.remarks.retain(|remark| *remark != Message::new(BITS_BY_GUESS));
        }
        Ok(())
    }

    /// If the terms are the bits of long words in hex, the same input with a term for each word.
    pub fn in_words(&self) -> Option<Self> {
        let Some(Spelling::Digits { count, is_number: true, .. }) =
            self.spelling.as_ref().filter(|_| self.format == Format::Hex)
        else {
            return None;
        };
        let bytes = self
            .terms
            .to_bytes(self.bit_order?)
            .filter(|_| self.has_only_terms && self.terms.len().is_multiple_of(4 * count))?;
        let terms =
            Sequence::of_rationals(bytes.chunks(count / 2).map(|word| UBig::from_be_bytes(word).into()).collect());
        Some(Self {
            reading: "a list in hex".into(),
            spelling: self.spelling.clone(),
            options: self.options.clone(),
            ..terms.into()
        })
    }

    /// An account of how several sequences were read. Its terms are those of the first.
    pub fn of_several(inputs: &[Self]) -> Self {
        let mut whole = inputs[0].clone();
        for input in &inputs[1..] {
            whole.count += input.count;
            if !whole.reading.contains(&input.reading) {
                whole.reading += &format!(" and {}", input.reading);
            }
            for remark in &input.remarks {
                if !whole.remarks.contains(remark) {
                    whole.note(remark.clone());
                }
            }
        }
        whole
    }

    pub fn note(&mut self, remark: Message) {
        self.remarks.push(remark);
    }
}

/// Reads the terms in `source`, and stops at the last one selected. Input with no terms is an error.
///
/// # Errors
/// If the input is malformed or ambiguous, has no terms, or does not fit in memory.
pub fn read(source: impl Read, options: &Options) -> Result<Input> {
    collect(source, Collector::new(options)?)
}

fn collect(mut source: impl Read, mut collector: Collector) -> Result<Input> {
    feed(&mut source, &mut collector)?;
    collector.finish().and_then(not_empty)
}

/// Like [`read`], for work on bits: a number is never cut to its parity, unless the options ask for that.
///
/// ```
/// let mut options = lincomp::input::Options::default();
/// assert!(lincomp::input::read_bits("5, 2".as_bytes(), &options).is_err());
/// options.width = Some(3);
/// assert_eq!(lincomp::input::read_bits("5, 2".as_bytes(), &options)?.terms.to_string(), "1,0,1,0,1,0");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the input is malformed or ambiguous, has no terms, or does not fit in memory.
pub fn read_bits(source: impl Read, options: &Options) -> Result<Input> {
    collect(source, Collector::for_purpose(options, Purpose::Bits)?)
}

/// Like [`read_bits`], for [`Report::identify`](lincomp::report::Report::identify).
///
/// A `?` among bits or hex digits is an unknown one. Numbers that no option turns into bits are kept, over Q.
///
/// # Errors
/// If the input is malformed or ambiguous, has no terms, or does not fit in memory.
pub fn read_capture(source: impl Read, options: &Options) -> Result<Input> {
    collect(source, Collector::for_purpose(options, Purpose::Capture)?)
}

/// Like [`read_bits`], in constant memory: `sink` gets the bits, a block at a time.
///
/// ```
/// let mut count = 0;
/// lincomp::input::stream("0110 1001".as_bytes(), &Default::default(), |block| {
///     count += block.len();
///     Ok(())
/// })?;
/// assert_eq!(count, 8);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the input is malformed or ambiguous, has no terms, or does not fit in memory.
pub fn stream(source: impl Read, options: &Options, mut sink: impl FnMut(Sequence) -> Result<()>) -> Result<Input> {
    stream_described(source, options, |block, _| sink(block))
}

/// Like [`stream`], and with each block `sink` gets what is known so far of how the input is read.
///
/// # Errors
/// If the input is malformed or ambiguous, has no terms, or does not fit in memory.
pub fn stream_described(
    source: impl Read,
    options: &Options,
    mut sink: impl FnMut(Sequence, &Input) -> Result<()>,
) -> Result<Input> {
    collect(source, Collector::streaming(options, &mut sink)?)
}

/// Like [`read`], but it keeps each word whole, for [`plane_test`](lincomp::stats::plane_test).
///
/// ```
/// let mut options = lincomp::input::Options::default();
/// options.word = Some("u16be".parse()?);
/// assert_eq!(lincomp::input::read_words(&[0x80, 1, 0, 2][..], &options)?.0, [0x8001, 2]);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the input is malformed or ambiguous, has no terms, or does not fit in memory.
pub fn read_words(source: impl Read, options: &Options) -> Result<(Vec<u64>, Input)> {
    read_for(source, options, Purpose::Words).map(|mut input| (std::mem::take(&mut input.words), input))
}

/// Whichever of those suits the purpose.
///
/// # Errors
/// If the input is malformed or ambiguous, has no terms, or does not fit in memory.
pub fn read_for(source: impl Read, options: &Options, purpose: Purpose) -> Result<Input> {
    collect(source, Collector::for_purpose(options, purpose)?)
}

fn not_empty(input: Input) -> Result<Input> {
    if input.count == 0 {
        Err(invalid!("no terms were read: the input has none, or `skip` and `take` select none"))
    } else {
        Ok(input)
    }
}
