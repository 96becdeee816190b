//! From bytes to terms: the one reader behind every command. `docs/input.md` gives its rules.
//!
//! ```
//! use lincomp::input::{Options, read};
//! let input = read("n,value\n1,3\n2,-1\n3,8\n".as_bytes(), &Options::default())?;
//! assert_eq!((input.terms.to_string().as_str(), input.first_index), ("3,-1,8", 1));
//! # Ok::<(), lincomp::Error>(())
//! ```

mod cell;
mod collector;
mod detect;
mod digits;
mod dump;
mod encoding;
mod layout;
mod list;
mod options;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use collector::Collector;
pub use options::{Decimal, Format, Options, Word};

use crate::error::invalid;
use crate::{BitOrder, Message, Result, Sequence};
use detect::Shape;
use std::io::Read;
use text::Text;

/// The format is chosen from this many bytes, which is also how many are read at a time.
const HEAD_BYTES: usize = 1 << 16;

/// Terms, and how they were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The selected terms. It is empty if they were streamed, or read as words.
    pub terms: Sequence,
    /// The number of selected terms.
    pub count: u64,
    /// The index of the first of them.
    pub first_index: i64,
    /// The format that was given or detected. It is never [`Format::Auto`].
    pub format: Format,
    /// How bytes became bits, if they did.
    pub bit_order: Option<BitOrder>,
    /// How the input was read, as a phrase: `raw bytes, most significant bit first`.
    pub reading: String,
    /// What a user should know about the guesses that were made.
    pub notes: Vec<String>,
    /// The same notes, before their settings are worded.
    remarks: Vec<Message>,
    /// Whether the terms are the bits of consecutive bytes, from the start of one.
    pub(crate) whole_bytes: bool,
}

impl From<Sequence> for Input {
    fn from(terms: Sequence) -> Self {
        let (count, reading) = (terms.len() as u64, "a list".into());
        Self {
            terms,
            count,
            first_index: 0,
            format: Format::List,
            bit_order: None,
            reading,
            notes: Vec::new(),
            remarks: Vec::new(),
            whole_bytes: false,
        }
    }
}

impl Input {
    /// The [`notes`](Self::notes), for a front end that words settings in its own way.
    pub fn remarks(&self) -> &[Message] {
        &self.remarks
    }

    pub(crate) fn note(&mut self, remark: Message) {
        self.notes.push(remark.to_string());
        self.remarks.push(remark);
    }
}

/// Reads the terms in `source`, and stops at the last one selected. Input with no terms is an error.
pub fn read(mut source: impl Read, options: &Options) -> Result<Input> {
    let mut collector = Collector::new(options)?;
    feed(&mut source, &mut collector)?;
    collector.finish().and_then(not_empty)
}

/// Like [`read`], over GF(2) and in constant memory: `sink` gets the bits, a block at a time.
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
pub fn stream(mut source: impl Read, options: &Options, mut sink: impl FnMut(Sequence) -> Result<()>) -> Result<Input> {
    let mut collector = Collector::streaming(options, &mut sink)?;
    feed(&mut source, &mut collector)?;
    collector.finish().and_then(not_empty)
}

/// Like [`read`], but it keeps each word whole, for [`plane_test`](crate::stats::plane_test).
///
/// ```
/// let mut options = lincomp::input::Options::default();
/// options.word = Some("u16be".parse()?);
/// assert_eq!(lincomp::input::read_words(&[0x80, 1, 0, 2][..], &options)?.0, [0x8001, 2]);
/// # Ok::<(), lincomp::Error>(())
/// ```
pub fn read_words(mut source: impl Read, options: &Options) -> Result<(Vec<u64>, Input)> {
    let mut collector = Collector::of_words(options)?;
    feed(&mut source, &mut collector)?;
    let (words, input) = collector.finish_words()?;
    Ok((words, not_empty(input)?))
}

fn not_empty(input: Input) -> Result<Input> {
    if input.count == 0 {
        Err(invalid!("no terms were read: the input has none, or `skip` and `take` select none"))
    } else {
        Ok(input)
    }
}

fn next_chunk(source: &mut dyn Read, chunk: &mut Vec<u8>) -> Result<()> {
    crate::runtime::Task::begin(0).advance(0)?;
    // A buffer that was full needs no clearing. A new one grows, so that a few terms cost only a few bytes.
    let mut len = 0;
    while len < HEAD_BYTES {
        if len == chunk.len() {
            chunk.resize((16 * len).clamp(256, HEAD_BYTES), 0);
        }
        match source.read(&mut chunk[len..]) {
            Ok(0) => break,
            Ok(count) => len += count,
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
    chunk.truncate(len);
    if len == HEAD_BYTES {
        crate::arch::warm_allocator();
    }
    Ok(())
}

fn feed(source: &mut dyn Read, collector: &mut Collector) -> Result<()> {
    let options = collector.options().clone();
    let mut head = Vec::new();
    next_chunk(source, &mut head)?;
    let encoding = match encoding::classify(&head, &options)? {
        encoding::Content::Text(encoding) => encoding,
        encoding::Content::Raw(format) => return feed_raw(source, head, format, collector),
    };
    let mut text = Text::new(source, head, encoding);
    let shape = detect::shape(&mut text, &options)?;
    let (format, reading) = shape.describe(&options);
    collector.describe(format, reading);
    let outcome = match shape {
        Shape::Bits => digits::read_bits(&mut text, collector),
        Shape::Digits => digits::read_digits(&mut text, collector),
        Shape::Hex { bytewise } => digits::read_hex(&mut text, bytewise, collector),
        Shape::Dump => dump::read(&mut text, collector),
        Shape::List(style) => list::read(&mut text, style, collector),
        Shape::Table(layout) => table::read(text, &layout, collector),
    };
    outcome.map_err(|error| match error.kind() {
        crate::ErrorKind::Invalid if options.format == Format::Auto && error.remedy().is_none() => {
            error.advise(format!("the input was read as {format}"))
        }
        _ => error,
    })
}

fn feed_raw(source: &mut dyn Read, mut chunk: Vec<u8>, format: Format, collector: &mut Collector) -> Result<()> {
    collector.describe(format, if format == Format::Bytes { "raw bytes" } else { "a byte for each bit" }.into());
    let mut offset = 0;
    while !chunk.is_empty() {
        if format == Format::Bytes {
            collector.push_bytes(&chunk)?;
        } else {
            let clean = if chunk.iter().fold(0, |all, byte| all | byte) <= 1 {
                chunk.len()
            } else {
                chunk.iter().take_while(|&&byte| byte <= 1).count()
            };
            collector.push_unpacked(&chunk[..clean])?;
            if let Some(byte) = chunk.get(clean).filter(|_| !collector.is_full()) {
                let place = offset + clean as u64;
                return Err(invalid!(
                    "the byte at offset {place} is {byte:#04x}, but unpacked input has only 0 and 1; for eight bits to a byte, use `format=bytes`"
                ));
            }
        }
        if collector.is_full() || chunk.len() < HEAD_BYTES {
            break;
        }
        offset += chunk.len() as u64;
        next_chunk(source, &mut chunk)?;
    }
    Ok(())
}
