//! Cuts a stream into packets at a sync word, which may start at any bit.

use crate::field::word_at;
use crate::{Result, Sequence};

/// What a stream is cut into.
pub enum Piece {
    /// The next bits of a packet.
    Bits(Sequence),
    /// The end of that packet.
    End,
}

/// How far a packet runs from its sync word.
#[derive(Clone, Copy)]
pub enum Extent {
    Bits(u64),
    ToNextWord,
    ToEnd,
}

pub struct Splitter {
    word: Sequence,
    extent: Extent,
    /// Bits that may be the start of a sync word.
    held: Sequence,
    /// Inside a packet, how many bits it has had.
    passed: Option<u64>,
}

impl Splitter {
    pub fn new(word: Sequence, extent: Extent) -> Self {
        Self { held: word.part(0, 0), word, extent, passed: None }
    }

    /// After the last block, it is ready for another stream.
    pub fn push(&mut self, block: &Sequence, is_last: bool) -> Result<Vec<Piece>> {
        self.held.append(block)?;
        let bits = std::mem::replace(&mut self.held, block.part(0, 0));
        let mut pieces = Vec::new();
        let mut at = 0;
        while at < bits.len() {
            match (self.passed, self.extent) {
                (Some(_), Extent::ToEnd) => {
                    pieces.push(Piece::Bits(bits.slice(at..usize::MAX)));
                    break;
                }
                (Some(passed), Extent::Bits(len)) => {
                    let count = (len - passed).min((bits.len() - at) as u64);
                    pieces.push(Piece::Bits(bits.part(at, count as usize)));
                    at += count as usize;
                    self.passed = Some(passed + count).filter(|&passed| passed < len);
                    pieces.extend(self.passed.is_none().then_some(Piece::End));
                }
                _ => {
                    let found = self.find(&bits, at);
                    let undecided = if is_last { 0 } else { self.word.len() - 1 };
                    let end = found.unwrap_or(bits.len().saturating_sub(undecided).max(at));
                    if self.passed.is_some() {
                        pieces.push(Piece::Bits(bits.slice(at..end)));
                        pieces.extend(found.map(|_| Piece::End));
                    }
                    if found.is_none() {
                        self.held = bits.slice(end..usize::MAX);
                        break;
                    }
                    self.passed = Some(0);
                    at = end + self.word.len();
                }
            }
        }
        if is_last && self.passed.take().is_some() {
            pieces.push(Piece::End);
        }
        Ok(pieces)
    }

    fn find(&self, bits: &Sequence, from: usize) -> Option<usize> {
        let mask = u64::MAX >> 64usize.saturating_sub(self.word.len());
        let start = self.word.bits()[0];
        let words = bits.bits();
        let mut places = from..(bits.len() + 1).saturating_sub(self.word.len());
        places.find(|&place| word_at(words, place) & mask == start && bits.part(place, self.word.len()) == self.word)
    }
}
