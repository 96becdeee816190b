//! Cuts a stream into packets: at a sync word, which may start at any bit, or at given places.

use lincomp_core::{Result, Sequence, word_at};
use std::collections::VecDeque;
use std::ops::Range;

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

/// Keeps the given stretches of a stream, each as a packet.
pub struct Cutter {
    /// The bursts that have not ended yet, in order.
    bursts: VecDeque<Range<u64>>,
    passed: u64,
}

impl Cutter {
    pub fn new(bursts: &[Range<u64>]) -> Self {
        Self { bursts: bursts.iter().cloned().collect(), passed: 0 }
    }

    /// Whether every stretch has been reached.
    pub fn is_done(&self) -> bool {
        self.bursts.is_empty()
    }

    pub fn push(&mut self, block: &Sequence, is_last: bool) -> Vec<Piece> {
        let start = self.passed;
        self.passed += block.len() as u64;
        let within = |position: u64| (position.clamp(start, self.passed) - start) as usize;
        let mut pieces = Vec::new();
        while let Some(burst) = self.bursts.front().filter(|burst| burst.start < self.passed) {
            pieces.push(Piece::Bits(block.slice(within(burst.start)..within(burst.end))));
            if burst.end > self.passed && !is_last {
                break;
            }
            pieces.push(Piece::End);
            self.bursts.pop_front();
        }
        pieces
    }
}
