//! Text as the parsers want it: UTF-8, with one kind of line end, and ASCII in place of typography.

use super::decoding::{Decoder, Encoding};
use super::source::{HEAD_BYTES, next_chunk};
use crate::error::{invalid, past_limit};
use crate::runtime::memory;
use crate::syntax::cell::{GROUP_SPACE, is_spreadsheet_error};
use crate::syntax::comment::COMMENTS;
use crate::syntax::plain;
use crate::{Error, Result, limits};
use std::io::Read;

/// Text that is held whole takes about this many times its size, once it is split into items.
const GROWTH: usize = 32;

pub struct Text<'a> {
    source: &'a mut dyn Read,
    decoder: Decoder,
    raw: Vec<u8>,
    decoded: String,
    ended: bool,
    /// The last character of the source so far.
    last: char,
    buffer: Vec<u8>,
    /// How much of the buffer is consumed.
    pub at: usize,
    /// The line and column of the buffer's start, from 0.
    origin: (u64, u64),
}

impl<'a> Text<'a> {
    pub fn new(source: &'a mut dyn Read, head: Vec<u8>, encoding: Encoding) -> Self {
        let decoder = Decoder::new(encoding, &head);
        let mut text = Self {
            source,
            decoder,
            raw: head,
            decoded: String::new(),
            ended: false,
            last: '\n',
            buffer: Vec::new(),
            at: 0,
            origin: (0, 0),
        };
        text.decode();
        text
    }

    fn decode(&mut self) {
        self.ended = self.raw.len() < HEAD_BYTES;
        self.decoded.clear();
        self.decoder.decode(&self.raw, self.ended, &mut self.decoded);
        if self.last != '\r'
            && self.decoded.bytes().fold(true, |simple, byte| simple & (byte < 128) & (byte != b'\r') & (byte != 0x1a))
        {
            self.buffer.extend(self.decoded.as_bytes());
            self.last = self.decoded.chars().next_back().unwrap_or(self.last);
        } else {
            for character in self.decoded.chars() {
                match (std::mem::replace(&mut self.last, character), character) {
                    ('\r', '\n') | (_, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{1a}') => {}
                    (_, '\r') => self.buffer.push(b'\n'),
                    (_, ..'\u{80}') => self.buffer.push(character as u8),
                    (_, '\u{2026}' | '\u{22ef}') => self.buffer.extend(b"..."),
                    ('0'..='9', '\u{a0}' | '\u{202f}' | '\u{2009}') => {
                        self.buffer.extend(GROUP_SPACE.encode_utf8(&mut [0; 4]).as_bytes())
                    }
                    _ => self.buffer.extend(plain(character).encode_utf8(&mut [0; 4]).as_bytes()),
                }
            }
        }
        if self.ended && self.buffer.last() != Some(&b'\n') {
            self.buffer.push(b'\n');
        }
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
        next_chunk(self.source, &mut self.raw)?;
        self.decode();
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
            next_chunk(self.source, &mut self.raw)?;
            self.decode();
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
