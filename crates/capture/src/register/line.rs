//! From what is on the line to bits: samples are clocked, a line code is undone, and sync bits are taken out.

use super::LineCode;
use super::line_codes::LineRule;
use lincomp_core::{Result, Sequence};
use lincomp_input::Sampler;

/// A code's cells are lined up by this many chips.
const ALIGNING_CHIPS: usize = 512;

/// `count` bits in every `period` are not scrambled, and the register does not step on them. The first is at `start`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SyncBits {
    pub count: usize,
    pub period: usize,
    pub start: usize,
}

impl SyncBits {
    /// The other bits, of a block that has `passed` bits of the capture before it.
    pub fn removed(self, bits: &Sequence, passed: usize) -> Result<Sequence> {
        let mut kept = bits.part(0, 0);
        let mut at = 0;
        while at < bits.len() {
            let column = ((passed + at) % self.period + self.period - self.start) % self.period;
            let end = at + self.period - column;
            kept.append(&bits.slice(at + self.count.saturating_sub(column)..end))?;
            at = end;
        }
        Ok(kept)
    }
}

/// Takes samples a block at a time. The bits do not depend on where the blocks end.
#[derive(Clone)]
pub struct Receiver {
    sampler: Option<Sampler>,
    rule: Option<LineRule>,
    /// The chips that the next block needs. The first is the one before the next cell.
    held: Sequence,
    is_aligned: bool,
    sync_bits: Option<SyncBits>,
    /// How many bits the line code has given.
    passed: usize,
}

impl Receiver {
    pub fn new(oversampling: Option<f64>, line_code: Option<LineCode>, sync_bits: Option<SyncBits>) -> Self {
        Self {
            sampler: oversampling.map(Sampler::new),
            rule: line_code.map(LineCode::rule),
            held: Sequence::from_bits([false]),
            is_aligned: false,
            sync_bits,
            passed: 0,
        }
    }

    /// The bits that these samples complete.
    pub fn push(&mut self, samples: &Sequence, is_last: bool) -> Result<Sequence> {
        let chips = self.sampler.as_mut().map_or_else(|| samples.clone(), |sampler| sampler.push(samples, is_last));
        let bits = match self.rule {
            Some(rule) => self.decoded(rule, &chips, is_last)?,
            None => chips,
        };
        let Some(sync_bits) = self.sync_bits else { return Ok(bits) };
        self.passed += bits.len();
        sync_bits.removed(&bits, self.passed - bits.len())
    }

    fn decoded(&mut self, rule: LineRule, chips: &Sequence, is_last: bool) -> Result<Sequence> {
        self.held.append(chips)?;
        if let Some(change) = rule.sure_change.filter(|_| !self.is_aligned) {
            if self.held.len() <= ALIGNING_CHIPS && !is_last {
                return Ok(chips.part(0, 0));
            }
            let misses = steady_places(&self.held.slice(1..ALIGNING_CHIPS + 1), rule.chips);
            let first = (0..rule.chips).min_by_key(|first| misses[(first + change) % rule.chips]);
            self.held = self.held.slice(first.expect("a cell has chips").min(self.held.len() - 1)..usize::MAX);
            self.is_aligned = true;
        }
        let cells = (self.held.len() - 1) / rule.chips;
        let chip = |&place: &usize| self.held.slice(place..usize::MAX).decimated(0, rule.chips).part(0, cells);
        let sum = rule.summed.iter().map(chip).reduce(|sum, chip| sum.plus_multiple(&1.into(), &chip, 0));
        self.held = self.held.slice(cells * rule.chips..usize::MAX);
        Ok(super::inverted_if(rule.is_inverted, sum.expect("a bit depends on some chip")))
    }
}

/// Entry k counts the chips that equal the one before, among those whose place is k modulo `cell`.
pub fn steady_places(chips: &Sequence, cell: usize) -> Vec<usize> {
    assert!(cell.is_power_of_two() && cell < 64, "a word holds whole cells");
    let steady = super::inverted_if(true, chips.differences(1));
    let every = u64::MAX / ((1 << cell) - 1);
    let count = |mask: u64| steady.bits().iter().map(|word| (word & mask).count_ones() as usize).sum();
    (0..cell).map(|place| count(every << ((place + cell - 1) % cell))).collect()
}
