//! Bytes as programs print them: Python's `b"\xedT"`, and the `{12}ed5` of rtl_433.

use super::form::KnownForm;
use crate::syntax::lead_in::{after_comments, label_len};
use crate::text::Text;
use crate::{Collector, Format, Options, margins};
use lincomp_core::{BitOrder, Result, Sequence, invalid, quoted};

pub const BYTES: KnownForm =
    KnownForm { name: "Python bytes", format: Format::Hex, start: bytes_start, read: read_bytes };
pub const ROW: KnownForm =
    KnownForm { name: "a row of rtl_433", format: Format::Hex, start: row_start, read: read_row };

/// The literal may come after a name, or inside a call.
fn bytes_start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    let content = after_comments(head);
    let before = content.find(['"', '\'']).and_then(|quote| content[..quote].strip_suffix('b')).map(str::trim);
    let is_lead_in = |before: &str| before.ends_with(['=', '(', ':']) && !before.contains(['\n', ',']);
    Ok(before.filter(|before| before.is_empty() || is_lead_in(before)).map(|_| content))
}

/// Literals that follow each other are joined, as Python joins them.
fn read_bytes(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let start = text.find(0, |byte| byte == b'"' || byte == b'\'')? - 1;
    margins::note_passed_over(&text.string(start), collector);
    text.at += start;
    while text.starts_with("b\"")? || text.starts_with("b'")? {
        let quote = text.rest()[1];
        text.at += 2;
        let mut bytes = Vec::new();
        while let Some(byte) = next_byte(text, quote)? {
            bytes.push(byte);
            if bytes.len() == 1 << 12 {
                collector.push_bytes(&std::mem::take(&mut bytes))?;
                if collector.is_full() {
                    return Ok(());
                }
            }
        }
        collector.push_bytes(&bytes)?;
        text.at += text.find(0, |byte| !byte.is_ascii_whitespace())?;
    }
    let trailer = text.ahead(64)?;
    if trailer.contains(['"', '\'']) && !collector.is_full() {
        return Err(text.located(invalid!("the bytes have ended, but {} follows", quoted(trailer.trim()))));
    }
    margins::read_trailer(text, collector)
}

/// Consumes one character or escape. At the closing quote it gives `None`.
fn next_byte(text: &mut Text, quote: u8) -> Result<Option<u8>> {
    text.peek(3)?;
    let digit = |byte: u8, radix| char::from(byte).to_digit(radix).map(|digit| digit as u8);
    let parsed = match *text.rest() {
        [byte, ..] if byte == quote => Some((None, 1)),
        [b'\\', b'x', high, low, ..] => {
            digit(high, 16).zip(digit(low, 16)).map(|(high, low)| (Some(high << 4 | low), 4))
        }
        [b'\\', b'n', ..] => Some((Some(b'\n'), 2)),
        [b'\\', b'r', ..] => Some((Some(b'\r'), 2)),
        [b'\\', b't', ..] => Some((Some(b'\t'), 2)),
        [b'\\', byte @ (b'\\' | b'"' | b'\''), ..] => Some((Some(byte), 2)),
        [b'\\', b'0', next, ..] if digit(next, 8).is_none() => Some((Some(0), 2)),
        [] | [b'\n', ..] => {
            return Err(
                text.located(invalid!("the bytes end without their closing quote, so they may have been cut short"))
            );
        }
        [b'\\', ..] => None,
        [byte, ..] => byte.is_ascii().then_some((Some(byte), 1)),
    };
    let (byte, len) = parsed
        .ok_or_else(|| text.located(invalid!("this is not a character or escape that Python prints in bytes")))?;
    text.at += len;
    Ok(byte)
}

/// The count of bits and the hex of a row of rtl_433. Its analyser writes `[00] { 8} d5 : 11010101`.
fn row(line: &str) -> Option<(usize, &str)> {
    let (number, rest) = line.trim().split_once('{')?;
    let is_number = |text: &str| text.trim().bytes().all(|byte| byte.is_ascii_digit());
    let (count, hex) = rest.split_once('}').filter(|_| is_number(number.trim_matches(['[', ']', ' '])))?;
    let hex = hex.split(" :").next()?.trim();
    let is_row = is_number(count) && hex.starts_with(|c: char| c.is_ascii_hexdigit());
    Some((count.trim().parse().ok().filter(|_| is_row)?, hex))
}

fn row_start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    let rest = after_comments(&head[label_len(head)..]);
    Ok(rest.lines().next().and_then(row).map(|_| rest))
}

/// The bits come most significant first, and the last digits are padded.
fn read_row(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let line = text.next_line()?.expect("a row was seen here");
    let (count, hex) = row(&line).expect("a row was seen here");
    let several = || {
        invalid!("there are several rows, and each is a packet of its own")
            .advise("give one at a time; to take them all, give `packets`")
    };
    if hex.contains('{') {
        return Err(several());
    }
    let hex = hex.strip_prefix("0x").unwrap_or(hex);
    let bits = Sequence::from_hex(&hex.replace(' ', ""), BitOrder::Msb);
    let bits = bits.ok_or_else(|| invalid!("{} is not hex", quoted(hex)))?;
    if count > bits.len() || count + 8 <= bits.len() {
        return Err(
            invalid!("the row should have {count} bits, but its hex has {}", bits.len()).advise("copy the whole row")
        );
    }
    collector.push_row(&bits.slice(0..count))?;
    if text.ahead(1 << 12)?.contains('{') {
        return Err(several());
    }
    margins::read_trailer(text, collector)
}
