//! Sends the input to the reader for its format.

use super::detect::{self, Shape};
use super::source::{HEAD_BYTES, next_chunk};
use super::text::Text;
use super::{Collector, Format, digits, dump, encoding, list, literal, oeis, table};
use crate::Result;
use crate::error::invalid;
use std::io::Read;

pub fn feed(source: &mut dyn Read, collector: &mut Collector) -> Result<()> {
    let options = collector.options().clone();
    let mut head = Vec::new();
    next_chunk(source, &mut head)?;
    let encoding = match encoding::classify(&head, &options)? {
        encoding::Content::Text(encoding) => encoding,
        encoding::Content::Raw(format) => return feed_raw(source, head, format, collector),
    };
    let mut text = Text::new(source, head, encoding);
    let shape = detect::shape(&mut text, collector)?;
    let (format, reading) = shape.describe(&options);
    collector.describe(format, reading.clone());
    if matches!(shape, Shape::List(_) | Shape::Table(_)) {
        collector.used("decimal");
        collector.used("exact");
    }
    let outcome = match shape {
        Shape::Packed { digits, framed } => digits::read(&mut text, digits, framed, collector),
        Shape::Dump => dump::read(&mut text, collector),
        Shape::PythonBytes => literal::read_bytes(&mut text, collector),
        Shape::Row => literal::read_row(&mut text, collector),
        Shape::OeisEntry => oeis::read(&mut text, collector),
        Shape::List(style) => list::read(&mut text, style, collector),
        Shape::Table(layout) => table::read(text, &layout, collector),
    };
    outcome.map_err(|error| {
        // A list is what is left when no other format fits, so naming another would not help.
        let may_be_mistaken = options.format == Format::Auto && format != Format::List;
        if may_be_mistaken && error.kind() == crate::ErrorKind::Invalid && error.remedy().is_none() {
            error.advise(format!("the input was read as {reading}, which `format` can change"))
        } else {
            error
        }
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
