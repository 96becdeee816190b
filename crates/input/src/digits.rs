//! Formats in which each digit stands alone: bits, hex, and a run of decimal digits.

use super::packed::Packed;
use super::text::Text;
use super::{Collector, margins};
use crate::syntax::cell::GROUP_SPACE;
use crate::syntax::frame;
use lincomp_core::field::lowest_bits;
use lincomp_core::{BitOrder, Error, Result, Sequence, invalid, quoted};

/// If it is `framed`, it ends with the bracket that closes its first.
pub fn read(text: &mut Text, digits: Packed, framed: bool, collector: &mut Collector) -> Result<()> {
    let brackets = &mut Brackets { framed, depth: 0, has_closed: false, has_comment: false };
    match digits {
        Packed::Bits => read_bits(text, brackets, collector)?,
        Packed::Digits => read_digits(text, brackets, collector)?,
        Packed::Hex { bytewise } => read_hex(text, bytewise, brackets, collector)?,
    }
    if framed && !brackets.has_closed && !collector.is_full() {
        return Err(frame::cut_short());
    }
    if brackets.has_comment {
        collector.set_only_terms(false);
    }
    margins::read_trailer(text, collector)
}

struct Brackets {
    framed: bool,
    depth: usize,
    has_closed: bool,
    has_comment: bool,
}

impl Brackets {
    fn see(&mut self, byte: u8) {
        match byte {
            b'(' | b'[' | b'{' if self.framed => self.depth += 1,
            b')' | b']' | b'}' if self.framed => {
                self.depth -= 1;
                self.has_closed = self.depth == 0;
            }
            _ => {}
        }
    }

    /// The next byte, unless the terms have ended or no more are wanted.
    fn next(&self, text: &mut Text, collector: &Collector) -> Result<Option<u8>> {
        if self.has_closed || collector.is_full() { Ok(None) } else { text.peek(0) }
    }
}

/// Consumes one thing that may stand between digits, and says whether there was one.
fn skip_filler(text: &mut Text, brackets: &mut Brackets) -> Result<bool> {
    if text.skip_comment()? {
        brackets.has_comment = true;
        return Ok(true);
    }
    if text.starts_with("...")? {
        return match text.find(3, |byte| !b" \t\n.)]};\"'".contains(&byte))? {
            end if end == text.rest().len() => {
                text.at += end;
                brackets.has_closed = true;
                Ok(true)
            }
            _ => Err(text.located(invalid!("\"...\" marks a gap, but the terms must be consecutive"))),
        };
    }
    let len = if text.starts_with(GROUP_SPACE.encode_utf8(&mut [0; 4]))? {
        GROUP_SPACE.len_utf8()
    } else {
        text.peek(0)?.is_some_and(|byte| byte.is_ascii_whitespace() || b",;:_[](){}\"'".contains(&byte)).into()
    };
    if len == 1 {
        brackets.see(text.rest()[0]);
    }
    text.at += len;
    Ok(len > 0)
}

fn unexpected(text: &Text, wanted: &str) -> Error {
    let character: String = text.string(text.rest().len().min(4)).chars().take(1).collect();
    text.located(invalid!("{} is not {wanted}", quoted(&character)))
}

fn read_bits(text: &mut Text, brackets: &mut Brackets, collector: &mut Collector) -> Result<()> {
    let mut in_token = false;
    while brackets.next(text, collector)?.is_some() {
        text.peek(2)?;
        if !in_token && text.starts_with("0b")? {
            text.at += 2;
        }
        // The last byte waits, unless it ends the text: it may be the start of a prefix.
        let rest = text.rest();
        let (bits, used) = leading_bits(rest, rest.len() - usize::from(!text.is_complete() && rest.len() > 1));
        in_token = used > 0 && !rest[used - 1].is_ascii_whitespace();
        text.at += used;
        collector.push_bits(&bits)?;
        if used == 0 && text.rest()[0] == b'?' && collector.takes_unknown_digits() {
            collector.push_unknown_bit()?;
            text.at += 1;
        } else if used == 0 && !skip_filler(text, brackets)? {
            return Err(unexpected(text, "a bit"));
        }
    }
    Ok(())
}

/// The bits in the run of bits and white space at the start of the first `len` bytes, and the length of that run.
fn leading_bits(text: &[u8], len: usize) -> (Sequence, usize) {
    const ZEROS: u64 = 0x3030_3030_3030_3030;
    let mut words = Vec::new();
    let mut word = 0u64;
    let mut count = 0;
    let mut at = 0;
    while at < len {
        // Up to eight bits at once. A zero that begins a prefix is left for the caller.
        let eight = text[at..len].first_chunk().copied().unwrap_or([text[at], 0, 0, 0, 0, 0, 0, 0]);
        let run = ((u64::from_le_bytes(eight) ^ ZEROS) & !0x0101_0101_0101_0101).trailing_zeros() as usize / 8;
        if (run == 0 && !text[at].is_ascii_whitespace()) || (run == 1 && at > 0 && text[at..].starts_with(b"0b")) {
            break;
        }
        let bits = u64::from(lowest_bits(eight)) & ((1 << run) - 1);
        word |= bits << (count % 64);
        if count % 64 + run >= 64 {
            words.push(std::mem::replace(&mut word, bits >> (64 - count % 64)));
        }
        count += run;
        at += run + usize::from(at + run < len && text[at + run].is_ascii_whitespace());
    }
    words.push(word);
    (Sequence::of_bits(words, count), at)
}

fn read_digits(text: &mut Text, brackets: &mut Brackets, collector: &mut Collector) -> Result<()> {
    let size = collector.options().field.as_ref().and_then(|field| field.order()?.to_i128()).unwrap_or(10);
    while let Some(byte) = brackets.next(text, collector)? {
        if byte.is_ascii_digit() && i128::from(byte - b'0') < size {
            collector.push_integer((byte - b'0').into())?;
            text.at += 1;
        } else if !skip_filler(text, brackets)? {
            return Err(unexpected(text, &format!("a digit below {size}")));
        }
    }
    Ok(())
}

fn read_hex(text: &mut Text, bytewise: bool, brackets: &mut Brackets, collector: &mut Collector) -> Result<()> {
    let mut hex = Hex { bytes: Vec::new(), passed: 0, half: None };
    let outcome = hex.read(text, bytewise, brackets, collector);
    // What comes after the last term taken is not ours to judge.
    collector.push_bytes(&hex.bytes)?;
    if collector.is_full() {
        return Ok(());
    }
    outcome?;
    let Some(digit) = hex.half else { return Ok(()) };
    if collector.options().bit_order == BitOrder::Lsb
        || collector.options().field.as_ref().is_some_and(|field| !field.is_binary())
    {
        return Err(invalid!("the number of hex digits is odd, so they do not make whole bytes"));
    }
    hex.push(digit << 4, collector)?;
    collector.push_bits(&Sequence::from_bytes(&[(digit << 4) as u8], BitOrder::Msb).part(0, 4))
}

/// A digit or a byte has its value in its lower eight bits, and a mask of its unknown bits in the upper eight.
const UNKNOWN_DIGIT: u16 = 0x0f00;

struct Hex {
    bytes: Vec<u8>,
    /// How many bytes came before those.
    passed: u64,
    /// A digit that waits for its partner.
    half: Option<u16>,
}

impl Hex {
    #[inline]
    fn push(&mut self, byte: u16, collector: &mut Collector) -> Result<()> {
        let [value, mask] = byte.to_le_bytes();
        if mask != 0 {
            collector.mark_unknown(self.passed + self.bytes.len() as u64, mask)?;
        }
        self.bytes.push(value);
        Ok(())
    }

    fn read(
        &mut self,
        text: &mut Text,
        bytewise: bool,
        brackets: &mut Brackets,
        collector: &mut Collector,
    ) -> Result<()> {
        while let Some(byte) = brackets.next(text, collector)? {
            let prefixed = matches!(byte, b'0' | b'\\') && matches!(text.peek(1)?, Some(b'x' | b'X'));
            if byte == b' ' || byte == b'\n' {
                text.at += 1;
            } else if !prefixed && !byte.is_ascii_hexdigit() && (byte != b'?' || !collector.takes_unknown_digits()) {
                if !skip_filler(text, brackets)? {
                    return Err(unexpected(text, "a hex digit"));
                }
            } else if self.half.is_some() {
                return Err(text.located(invalid!(
                    "the group before this one has an odd number of hex digits, so it is not whole bytes"
                )));
            } else {
                text.at += 2 * usize::from(prefixed);
                let digits = self.token(text, collector)?;
                if digits == 0 || (bytewise && (!prefixed || digits > 2)) {
                    return Err(text
                        .located(invalid!("the number before this is not one byte in hex, as the earlier ones are")));
                }
                if let Some(digit) = self.half.take_if(|_| prefixed && digits == 1) {
                    self.push(digit, collector)?;
                }
                text.at += usize::from(prefixed && matches!(text.peek(0)?, Some(b'u' | b'U')));
                let is_dashed =
                    text.peek(0)? == Some(b'-') && text.peek(1)?.is_some_and(|next| next.is_ascii_hexdigit());
                text.at += usize::from(is_dashed && digits == 2 && !prefixed);
            }
        }
        Ok(())
    }

    /// Consumes a run of digits, and counts them.
    fn token(&mut self, text: &mut Text, collector: &mut Collector) -> Result<usize> {
        let mut digits = 0;
        loop {
            let mut run = 0;
            let unknown = collector.takes_unknown_digits().then_some(UNKNOWN_DIGIT);
            let digit = |&byte: &u8| match byte {
                b'?' => unknown,
                _ => char::from(byte).to_digit(16).map(|digit| digit as u16),
            };
            for digit in text.rest().iter().map_while(digit) {
                match self.half.take() {
                    Some(high) => self.push(high << 4 | digit, collector)?,
                    None => self.half = Some(digit),
                }
                run += 1;
            }
            text.at += run;
            digits += run;
            if self.bytes.len() >= 1 << 12 {
                self.passed += self.bytes.len() as u64;
                collector.push_bytes(&std::mem::take(&mut self.bytes))?;
            }
            if !text.rest().is_empty() || collector.is_full() || !text.more()? {
                return Ok(digits);
            }
        }
    }
}
