//! Text as the parsers want it: UTF-8, with one kind of line end, and ASCII in place of typography.

use super::source::{HEAD_BYTES, next_chunk, ready_chunk};
use crate::syntax;
use crate::syntax::cell::{GROUP_SPACE, is_spreadsheet_error};
use crate::syntax::comment::COMMENTS;
use lincomp_core::{Error, Result, invalid, limits, memory, past_limit};
use std::io::Read;

/// Text that is held whole takes about this many times its size, once it is split into items.
const GROWTH: usize = 32;
const ESCAPE: char = '\u{1b}';

/// Decodes bytes a chunk at a time, by their byte-order mark or else as UTF-8, and makes the characters plain.
pub struct Normaliser {
    decoder: encoding_rs::Decoder,
    decoded: String,
    /// The last character so far.
    last: char,
    /// Whether that is inside a terminal's escape sequence, such as a change of colour.
    is_in_escape: bool,
}

impl Normaliser {
    pub fn new() -> Self {
        Self { decoder: encoding_rs::UTF_8.new_decoder(), decoded: String::new(), last: '\n', is_in_escape: false }
    }

    /// Adds the text of these bytes to `plain`. Whatever is malformed becomes the replacement character.
    pub fn push(&mut self, bytes: &[u8], is_last: bool, plain: &mut Vec<u8>) {
        self.decoded.clear();
        self.decoded.reserve(self.decoder.max_utf8_buffer_length(bytes.len()).expect("a chunk is small"));
        let _ = self.decoder.decode_to_string(bytes, &mut self.decoded, is_last);
        let is_simple = |byte: u8| (b' '..128).contains(&byte) | (byte == b'\n') | (byte == b'\t');
        let has_no_state = !self.is_in_escape && !['\r', ESCAPE].contains(&self.last);
        if has_no_state && self.decoded.bytes().fold(true, |simple, byte| simple & is_simple(byte)) {
            plain.extend(self.decoded.as_bytes());
            self.last = self.decoded.chars().next_back().unwrap_or(self.last);
            return;
        }
        // The zeros of UTF-16 that has no byte-order mark are dropped, which leaves its ASCII.
        for character in self.decoded.chars().filter(|&character| character != '\0') {
            match (std::mem::replace(&mut self.last, character), character) {
                (ESCAPE, '[') => self.is_in_escape = true,
                (_, ' '..='?') if self.is_in_escape => {}
                (_, '@'..='~') if self.is_in_escape => self.is_in_escape = false,
                ('\r', '\n') | (_, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{1a}' | ESCAPE) => {}
                (_, '\r') => plain.push(b'\n'),
                (_, ..'\u{80}') => plain.push(character as u8),
                (_, '\u{2026}' | '\u{22ef}') => plain.extend(b"..."),
                ('0'..='9', '\u{a0}' | '\u{202f}' | '\u{2009}') => {
                    plain.extend(GROUP_SPACE.encode_utf8(&mut [0; 4]).as_bytes())
                }
                _ => plain.extend(syntax::plain(character).encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
    }
}

pub struct Text<'a> {
    source: &'a mut dyn Read,
    normaliser: Normaliser,
    raw: Vec<u8>,
    /// Whether each read takes only what the source has ready, and does not wait for a whole chunk.
    is_prompt: bool,
    ended: bool,
    buffer: Vec<u8>,
    /// How much of the buffer is consumed.
    pub at: usize,
    /// The line and column of the buffer's start, from 0.
    origin: (u64, u64),
}

impl<'a> Text<'a> {
    /// `head` is the first chunk of the source.
    pub fn new(source: &'a mut dyn Read, head: Vec<u8>) -> Self {
        Self::starting(source, head, false)
    }

    /// For lines that are each wanted as soon as they come. `head` is whatever the source had ready.
    pub fn prompt(source: &'a mut dyn Read, head: Vec<u8>) -> Self {
        Self::starting(source, head, true)
    }

    fn starting(source: &'a mut dyn Read, raw: Vec<u8>, is_prompt: bool) -> Self {
        let normaliser = Normaliser::new();
        let mut text =
            Self { source, normaliser, raw, is_prompt, ended: false, buffer: Vec::new(), at: 0, origin: (0, 0) };
        text.decode();
        text
    }

    fn read_chunk(&mut self) -> Result<()> {
        (if self.is_prompt { ready_chunk } else { next_chunk })(self.source, &mut self.raw)?;
        self.decode();
        Ok(())
    }

    fn decode(&mut self) {
        self.ended = self.raw.len() < if self.is_prompt { 1 } else { HEAD_BYTES };
        self.normaliser.push(&self.raw, self.ended, &mut self.buffer);
        let ends_line = self.buffer.last().map_or(self.is_prompt, |&last| last == b'\n');
        if self.ended && !ends_line {
            self.buffer.push(b'\n');
        }
    }

    /// Whether the next line may have to be waited for.
    pub fn may_pause(&self) -> bool {
        self.raw.len() < HEAD_BYTES && !self.rest().contains(&b'\n')
    }

    /// What is read and not consumed. The whole text ends with a line end.
    #[inline(always)]
    pub fn rest(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    /// Whether the rest is all that there is.
    pub fn is_complete(&self) -> bool {
        self.ended
    }

    /// Reads on, and says whether there was any more.
    pub fn more(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        if self.rest().len() > limits::DIGITS + HEAD_BYTES {
            return Err(self.located(past_limit!(
                "this is past the limit of {} digits in a term, or characters in a row",
                limits::DIGITS
            )));
        }
        self.origin = self.position();
        self.buffer.drain(..std::mem::take(&mut self.at));
        self.read_chunk()?;
        Ok(true)
    }

    #[inline]
    pub fn peek(&mut self, offset: usize) -> Result<Option<u8>> {
        while offset >= self.rest().len() && self.more()? {}
        Ok(self.rest().get(offset).copied())
    }

    pub fn starts_with(&mut self, prefix: &str) -> Result<bool> {
        self.peek(prefix.len() - 1)?;
        Ok(self.rest().starts_with(prefix.as_bytes()))
    }

    /// The offset of the first byte, from `start` on, that `stops`, or of the end.
    pub fn find(&mut self, mut start: usize, stops: impl Fn(u8) -> bool) -> Result<usize> {
        while self.peek(start)?.is_some() {
            match self.rest()[start..].iter().position(|&byte| stops(byte)) {
                Some(offset) => return Ok(start + offset),
                None => start = self.rest().len(),
            }
        }
        Ok(self.rest().len())
    }

    /// The next `len` bytes, which have been read.
    pub fn string(&self, len: usize) -> String {
        String::from_utf8_lossy(&self.rest()[..len]).into_owned()
    }

    /// Up to `len` bytes from here, which are not consumed.
    pub fn ahead(&mut self, len: usize) -> Result<String> {
        self.peek(len)?;
        Ok(self.string(len.min(self.rest().len())))
    }

    /// Consumes a line, and gives it without its end.
    pub fn next_line(&mut self) -> Result<Option<String>> {
        if self.peek(0)?.is_none() {
            return Ok(None);
        }
        let end = self.find(0, |byte| byte == b'\n')?;
        let line = self.string(end);
        self.at += (end + 1).min(self.rest().len());
        Ok(Some(line))
    }

    /// Consumes a run of characters other than white space, and the white space before it.
    pub fn next_word(&mut self) -> Result<Option<String>> {
        self.at += self.find(0, |byte| !byte.is_ascii_whitespace())?;
        let len = self.find(0, |byte| byte.is_ascii_whitespace())?;
        let word = self.string(len);
        self.at += len;
        Ok((len > 0).then_some(word))
    }

    /// All that is left, which is not consumed.
    pub fn all(&mut self) -> Result<String> {
        while !self.ended {
            memory::count(GROWTH * HEAD_BYTES, "holding the input")?;
            self.read_chunk()?;
        }
        Ok(self.string(self.rest().len()))
    }

    /// Consumes a comment, if one starts here, but not the line end after it.
    pub fn skip_comment(&mut self) -> Result<bool> {
        if self.peek(0)? == Some(b'#') && is_spreadsheet_error(&self.ahead(32)?) {
            return Ok(false);
        }
        for (opening, closing) in COMMENTS {
            if self.starts_with(opening)? {
                self.at += opening.len();
                while !self.starts_with(closing)? {
                    self.at += self
                        .peek(0)?
                        .map(|_| 1)
                        .ok_or_else(|| invalid!("a comment that opens with {opening} is never closed"))?;
                }
                self.at += closing.trim_end().len();
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The line and column of the next byte, from 0.
    fn position(&self) -> (u64, u64) {
        let consumed = &self.buffer[..self.at];
        let count = |bytes: &[u8], counts: fn(u8) -> bool| -> u64 {
            bytes
                .chunks(255)
                .map(|chunk| u64::from(chunk.iter().fold(0u8, |sum, &byte| sum + u8::from(counts(byte)))))
                .sum()
        };
        let lines = count(consumed, |byte| byte == b'\n');
        let start =
            if lines == 0 { 0 } else { consumed.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1) };
        (
            self.origin.0 + lines,
            if lines == 0 { self.origin.1 } else { 0 } + count(&consumed[start..], |byte| byte & 0xc0 != 0x80),
        )
    }

    /// The line of the next byte, from 1.
    pub fn line(&self) -> u64 {
        self.position().0 + 1
    }

    /// Puts the place of the next byte in front of an error.
    pub fn located(&self, error: Error) -> Error {
        let (line, column) = self.position();
        error.placed(line + 1, column + 1)
    }
}
