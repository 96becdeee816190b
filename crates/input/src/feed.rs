//! Sends the input to the reader for its format.

use super::collector::FOR_POSITIVE_SAMPLES;
use super::content::{self, Content};
use super::detect::{self, TextShape};
use super::forms::VCD;
use super::source::{HEAD_BYTES, Patient, next_chunk, ready_chunk};
use super::text::Text;
use super::{Collector, Format, Unknowns, digits, list, npy, packed, packets, table, wav};
use crate::syntax::without_tex;
use lincomp_core::{Result, invalid, limits, past_limit};
use std::io::Read;

/// So many bytes tell gzip, or the encoding of text.
const SIGNATURE_BYTES: usize = 4;

pub fn feed(source: &mut dyn Read, collector: &mut Collector) -> Result<()> {
    feed_layer(&mut Patient(source), 0, collector)
}

/// `depth` is the number of archives around this input.
fn feed_layer(source: &mut dyn Read, depth: usize, collector: &mut Collector) -> Result<()> {
    let mut head = Vec::new();
    next_chunk(source, &mut head)?;
    let has_packets = collector.options().packets;
    match content::classify(&head, collector.options())? {
        Content::Text if has_packets => packets::read(Text::new(source, head), collector, feed_line),
        Content::Text => feed_text(Text::new(source, head), collector),
        Content::Raw(_) | Content::NumPy | Content::Wav | Content::Zip if has_packets && !head.is_empty() => {
            Err(invalid!("`packets` are lines of text, but this input is not text")
                .advise("leave out `packets`; for frames, give `frame` or `sync`"))
        }
        Content::Raw(format) => feed_raw(source, head, format, collector),
        Content::NumPy => npy::read(&mut head.as_slice().chain(source), collector),
        Content::Wav => wav::read(&mut head.as_slice().chain(source), collector),
        Content::Gzip | Content::Zip if depth == limits::ARCHIVES => {
            Err(past_limit!("archives are nested past the limit of {}", limits::ARCHIVES))
        }
        #[cfg(feature = "archives")]
        Content::Gzip => feed_gzip(&mut head.as_slice().chain(source), depth, collector),
        #[cfg(feature = "archives")]
        Content::Zip => super::archive::workbook::read(&mut head.as_slice().chain(source), collector),
        #[cfg(not(feature = "archives"))]
        Content::Gzip | Content::Zip => {
            Err(super::signature::refusal("an archive or a workbook, which this build cannot read", "unpack it first"))
        }
    }
}

#[cfg(feature = "archives")]
fn feed_gzip(source: &mut dyn Read, depth: usize, collector: &mut Collector) -> Result<()> {
    let mut unpacked = super::archive::gzip::Inflated::new(source, collector.holds_everything());
    let outcome = feed_layer(&mut unpacked, depth + 1, collector);
    if outcome.as_ref().err().is_none_or(|error| error.kind() == lincomp_core::ErrorKind::Invalid) {
        unpacked.verify()?;
    }
    collector.describe_more(" in a gzip file");
    collector.set_only_terms(false);
    outcome
}

/// Gives `read` the input as text, whose lines come as soon as the source has them. It may be in a gzip file.
pub fn with_text(source: &mut dyn Read, read: &mut dyn FnMut(Text) -> Result<()>) -> Result<()> {
    text_layer(&mut Patient(source), 0, read)
}

#[cfg_attr(not(feature = "archives"), allow(unused_variables))]
fn text_layer(source: &mut dyn Read, depth: usize, read: &mut dyn FnMut(Text) -> Result<()>) -> Result<()> {
    let mut head = Vec::new();
    ready_chunk(source, &mut head)?;
    // A signature or a byte-order mark may come in pieces, and holds no line end.
    if !head.contains(&b'\n') && head.len() < SIGNATURE_BYTES {
        source.take((SIGNATURE_BYTES - head.len()) as u64).read_to_end(&mut head)?;
    }
    match content::classify(&head, &Default::default())? {
        _ if head.is_empty() => Ok(()),
        Content::Text => read(Text::prompt(source, head)),
        #[cfg(feature = "archives")]
        Content::Gzip if depth < limits::ARCHIVES => {
            let mut packed = head.as_slice().chain(source);
            text_layer(&mut super::archive::gzip::Inflated::new(&mut packed, false), depth + 1, read)
        }
        _ => Err(invalid!("several sequences are read from lines of text, but this input is not text")
            .advise("save it as CSV; the columns of a workbook can be named with `column` and `together`")),
    }
}

fn feed_line(line: &str, collector: &mut Collector) -> Result<()> {
    let source = &mut line.as_bytes();
    let mut head = Vec::new();
    next_chunk(source, &mut head)?;
    feed_text(Text::new(source, head), collector)
}

fn feed_text(mut text: Text, collector: &mut Collector) -> Result<()> {
    if super::spelling::read(&mut text, collector)? {
        return Ok(());
    }
    let options = collector.options().clone();
    let whole = text.is_complete().then(|| text.string(text.rest().len()));
    // A VCD file opens with a dollar sign, as TeX does, and may end with one.
    let may_be_tex = |whole: &String| !matches!((VCD.start)(whole, &options), Ok(Some(_)));
    if let Some(plain) = whole.filter(may_be_tex).and_then(|whole| without_tex(&whole)) {
        return feed_line(&plain, collector);
    }
    let has_controls =
        text.rest().iter().take(1 << 10).any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    let shape = detect::shape(&mut text, collector)?;
    let (format, reading) = shape.describe(&options);
    collector.describe(format, reading.clone());
    collector.set_only_terms(matches!(shape, TextShape::Packed { framed: false, .. }) && text.at == 0);
    if matches!(shape, TextShape::List(_) | TextShape::Ragged(_)) {
        collector.used("decimal");
        collector.used("exact");
    }
    let may_be_packets = options.unknowns == Unknowns::Digits && matches!(shape, TextShape::Packed { .. });
    if may_be_packets && packed::look_like_packets(&text.string(text.rest().len())) {
        collector.set_only_terms(false);
        collector.note(
            "the lines were joined, but they look like packets; if the register starts afresh on each, give `packets`"
                .into(),
        );
    }
    let outcome = match shape {
        TextShape::Packed { digits, framed } => digits::read(&mut text, digits, framed, collector),
        TextShape::Form(form) => (form.read)(&mut text, collector),
        TextShape::List(style) => list::read(&mut text, style, collector),
        TextShape::Ragged(rows) => rows.read(&mut text, collector),
        TextShape::Functions => super::functions::read(&mut text, collector),
        TextShape::Table(layout) => table::read(text, &layout, collector),
    };
    outcome.map_err(|error| {
        // Only these can be a list that looked like something else. For the rest, no other format would fit.
        let may_be_mistaken =
            options.format == Format::Auto && matches!(format, Format::Bits | Format::Hex | Format::Bfile);
        if error.kind() != lincomp_core::ErrorKind::Invalid || error.remedy().is_some() {
            error
        } else if error.cause().mentions(char::REPLACEMENT_CHARACTER) {
            error.advise("this character is not UTF-8, so save the file as UTF-8")
        } else if has_controls {
            error.advise("if the input is raw bytes and no text, use `format=bytes`")
        } else if may_be_mistaken {
            error.advise(format!("the input was read as {reading}"))
        } else {
            error
        }
    })
}

fn feed_raw(source: &mut dyn Read, mut chunk: Vec<u8>, format: Format, collector: &mut Collector) -> Result<()> {
    collector.describe(format, if format == Format::Bytes { "raw bytes" } else { "a byte for each bit" }.into());
    collector.set_only_terms(true);
    let options = collector.options();
    let is_guessed = format == Format::Bytes && options.format == Format::Auto && options.word.is_none();
    if let Some((word, samples)) = is_guessed.then(|| content::float_samples(&chunk)).flatten() {
        if collector.wants_bits() {
            let cause = invalid!("this is a file of float samples, by the look of it");
            return Err(if samples.iter().any(|&sample| sample < 0.0) {
                cause.advise(format!("take their signs with `word={word}`"))
            } else if samples.iter().all(|&sample| sample == 0.0 || sample == 1.0) {
                cause.advise(format!("read them with `word={word}` and `bit=0`"))
            } else {
                cause.advise(format!("{FOR_POSITIVE_SAMPLES} and `word={word}`"))
            });
        }
        collector.note(format!("these bytes look like float samples, which `word={word}` reads"));
    }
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
                let cause = invalid!("the byte at offset {place} is {byte:#04x}, but unpacked input has only 0 and 1");
                return Err(cause.advise("for eight bits to a byte, use `format=bytes`"));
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
