//! Bytes as programs print them: Python's `b"\xedT"`, and the `{12}ed5` of rtl_433.

use super::text::Text;
use super::{Collector, frame};
use crate::error::{invalid, quoted};
use crate::{BitOrder, Result, Sequence};

/// Where a Python bytes literal starts, if the text is one, perhaps after a name or inside a call.
pub fn bytes_start(head: &str) -> Option<usize> {
    let start = head.find(['"', '\''])?.checked_sub(1).filter(|&start| head.as_bytes()[start] == b'b')?;
    let before = head[..start].trim();
    let is_lead_in = before.ends_with(['=', '(', ':']) && !before.contains(['\n', ',']);
    (before.is_empty() || is_lead_in).then_some(start)
}

/// Literals that follow each other are joined, as Python joins them.
pub fn read_bytes(text: &mut Text, collector: &mut Collector) -> Result<()> {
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
    frame::read_trailer(text, collector)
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

/// The count of bits and the hex of a row of rtl_433.
fn row(line: &str) -> Option<(usize, &str)> {
    let (count, hex) = line.trim().strip_prefix('{')?.split_once('}')?;
    let hex = hex.trim_start();
    let is_row = count.bytes().all(|byte| byte.is_ascii_digit()) && hex.starts_with(|c: char| c.is_ascii_hexdigit());
    Some((count.parse().ok().filter(|_| is_row)?, hex))
}

pub fn is_row(text: &str) -> bool {
    text.lines().next().and_then(row).is_some()
}

/// The bits come most significant first, and the last digits are padded.
pub fn read_row(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let line = text.next_line()?.expect("a row was seen here");
    let (count, hex) = row(&line).expect("a row was seen here");
    let several = || {
        invalid!("there are several rows, and each is a packet of its own")
            .advise("give one at a time, or identify or descramble them with `packets`")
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
    frame::read_trailer(text, collector)
}
