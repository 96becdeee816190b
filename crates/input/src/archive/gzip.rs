//! Unpacks gzip as it is read.

use crate::source::HEAD_BYTES;
use flate2::bufread::GzDecoder;
use lincomp_core::{Error, Result};
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

/// The whole size is estimated when this much is unpacked, and again at each doubling.
const FIRST_ESTIMATE_BYTES: u64 = 1 << 24;
/// Data that shrinks less than this is no surprise: the usual checks stop it about as soon as they would unpacked.
const SURPRISING_RATIO: u64 = 32;
/// The most packed bytes that an estimate looks ahead at, and the most unpacked ones that are read to reach a checksum.
const LOOK_AHEAD_BYTES: u64 = 1 << 27;

pub struct Inflated<'a> {
    decoder: GzDecoder<Compressed<'a>>,
    count: u64,
    /// The count at which to estimate the whole size next. There is none if the terms are not all to be held.
    next_estimate: Option<u64>,
}

/// The source, with a count of what is consumed and a way to see how much is left.
struct Compressed<'a> {
    source: Box<dyn Read + 'a>,
    ahead: VecDeque<u8>,
    consumed: u64,
}

impl Compressed<'_> {
    fn read_ahead(&mut self, len: u64) -> io::Result<()> {
        let missing = len.saturating_sub(self.ahead.len() as u64);
        // The decoder's errors mean damage. These do not, so they pass through it as our own.
        let copied = io::copy(&mut self.source.by_ref().take(missing), &mut self.ahead);
        copied.map(drop).map_err(|error| io::Error::other(Error::from(error)))
    }
}

impl BufRead for Compressed<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.ahead.is_empty() {
            self.read_ahead(HEAD_BYTES as u64)?;
        }
        self.ahead.fill_buf()
    }

    fn consume(&mut self, len: usize) {
        self.ahead.consume(len);
        self.consumed += len as u64;
    }
}

impl Read for Compressed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

impl<'a> Inflated<'a> {
    /// If all of it `is_held`, it must fit in memory.
    pub fn new(source: &'a mut dyn Read, is_held: bool) -> Self {
        let packed = Compressed { source: Box::new(source), ahead: VecDeque::new(), consumed: 0 };
        Self { decoder: GzDecoder::new(packed), count: 0, next_estimate: is_held.then_some(FIRST_ESTIMATE_BYTES) }
    }

    /// gzip does not record a large size, so this takes the rest to shrink as much as the start did.
    fn check_size(&mut self) -> Result<()> {
        let packed = self.decoder.get_mut();
        let ratio = self.count / packed.consumed.max(1);
        if ratio < SURPRISING_RATIO {
            return Ok(());
        }
        packed.read_ahead(LOOK_AHEAD_BYTES)?;
        super::ensure_room(ratio.saturating_mul(packed.ahead.len() as u64))
    }

    /// A file may have several members, and zeros after them that fill the last block of a tape or an archive.
    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let len = self.decoder.read(buffer)?;
            let packed = self.decoder.get_mut();
            while len == 0 && packed.fill_buf()?.first() == Some(&0) {
                packed.consume(1);
            }
            if len > 0 || buffer.is_empty() || packed.fill_buf()?.is_empty() {
                return Ok(len);
            }
            let rest = std::mem::replace(
                packed,
                Compressed { source: Box::new(io::empty()), ahead: VecDeque::new(), consumed: 0 },
            );
            self.decoder.reset(rest);
        }
    }

    /// Reads on to the checksum, if that is near. Damage can look like faulty terms, or like good ones.
    pub fn verify(&mut self) -> Result<()> {
        self.next_estimate = None;
        io::copy(&mut self.take(LOOK_AHEAD_BYTES), &mut io::sink())?;
        Ok(())
    }
}

impl Read for Inflated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.next_estimate.is_some_and(|count| self.count >= count) {
            self.next_estimate = Some(2 * self.count);
            self.check_size().map_err(io::Error::other)?;
        }
        let len = self.read_members(buffer).map_err(|error| {
            let own = error.downcast::<Error>();
            io::Error::other(own.unwrap_or_else(|fault| {
                Error::new(lincomp_core::ErrorKind::Io, format!("this gzip file is damaged or cut short ({fault})"))
                    .advise("get a fresh copy")
            }))
        })?;
        self.count += len as u64;
        Ok(len)
    }
}
