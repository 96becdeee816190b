//! Unknown bits, unknown hex digits and missing terms. Each gets a stand-in, and the terms that it touches are recorded.

use super::converting::Conversion;
use super::storing::Signs;
use super::{Collector, Goal};
use crate::Unknowns;
use lincomp_core::{BitOrder, Error, Result, Sequence, as_size, invalid, memory};

fn missing_term() -> Error {
    invalid!("a term is missing").advise("fill it in; only `lincomp guess` works round a gap")
}

impl Collector<'_> {
    /// Whether a listed term may be missing. It may if the options are those of a search for a rule.
    pub fn takes_gaps(&self) -> bool {
        self.options.unknowns == Unknowns::Terms && self.list_conversion == Conversion::Whole
    }

    /// One listed term that is missing. It is an error unless the options are those of a search for a rule.
    pub fn push_gap(&mut self) -> Result<()> {
        if !self.takes_gaps() {
            return Err(missing_term());
        }
        // A 0 would end a list of chips, in which 1 stands for the bit 0.
        self.record_gap(|collector| match collector.options.range.clone() {
            Some(range) => collector.push(lincomp_core::Element(range.ends()[0].clone())),
            None => collector.push_integer((collector.signs != Signs::No).into()),
        })
    }

    /// Takes a `?` as a request for a term, where it cannot be a gap. It gives what is wrong if a term follows.
    pub(crate) fn take_request(&mut self, written: &str) -> Option<Error> {
        (written == "?" && self.numbers_terms() && !self.takes_gaps()).then(|| {
            self.input.asked += 1;
            missing_term()
        })
    }

    /// Missing terms at the end are no gaps: they ask for those terms.
    pub(super) fn take_last_gaps_as_requests(&mut self) {
        let input = &mut self.input;
        let Some(unknown) = input.unknown.as_ref().filter(|_| self.options.unknowns == Unknowns::Terms) else { return };
        let Some(last) = (0..unknown.len()).rfind(|&place| unknown.at(place).is_zero()) else { return };
        let known = last + 1;
        input.asked += unknown.len() - known;
        input.count = known as u64;
        input.unknown = Some(unknown.part(0, known));
        input.terms = input.terms.part(0, known);
        input.unreduced = input.unreduced.take().map(|unreduced| unreduced.part(0, known));
    }

    pub(crate) fn takes_unknown_digits(&self) -> bool {
        self.options.unknowns != Unknowns::None && self.goal != Goal::Words
    }

    pub(crate) fn push_unknown_bit(&mut self) -> Result<()> {
        self.record_gap(|collector| collector.push_bits(&Sequence::from_bits([false])))
    }

    fn record_gap(&mut self, push_zero: fn(&mut Self) -> Result<()>) -> Result<()> {
        let place = self.input.count;
        push_zero(self)?;
        self.input.unknown_digits += 1;
        if self.input.count > place && self.sink.is_none() {
            memory::reserve(&mut self.gaps, 1, size_of::<u64>(), "holding the gaps")?;
            self.gaps.push(place);
        }
        Ok(())
    }

    /// Says that the bits of `mask` are unknown in the byte at this offset of the input.
    pub(crate) fn mark_unknown(&mut self, offset: u64, mask: u8) -> Result<()> {
        self.input.unknown_digits += u64::from(mask.count_ones() / 4);
        if self.sink.is_none() {
            memory::reserve(&mut self.unknown_bytes, 1, size_of::<(u64, u8)>(), "holding the gaps")?;
            self.unknown_bytes.push((offset, mask));
        }
        Ok(())
    }

    /// The place, before any selection, of the term that one bit of a byte goes into.
    fn term_of(&self, offset: u64, bit: u32) -> Option<u64> {
        let (size, conversion) = match self.options.word {
            Some(word) => (word.bytes() as u64, Conversion::of_words(&self.options, self.goal)),
            None => (1, Conversion::Bits(8)),
        };
        let number = offset / size;
        let is_big_endian = self.options.word.is_some_and(|word| word.is_big_endian());
        let byte = if is_big_endian { size - 1 - offset % size } else { offset % size };
        let bit = 8 * byte as u32 + bit;
        match conversion {
            Conversion::Whole | Conversion::Byte => Some(number),
            Conversion::Bit(kept) => (bit == kept).then_some(number),
            Conversion::Sign => (bit == 8 * size as u32 - 1).then_some(number),
            Conversion::Bits(width) if bit >= width => None,
            Conversion::Bits(width) => {
                let place = if self.options.bit_order == BitOrder::Msb { width - 1 - bit } else { bit };
                Some(number * u64::from(width) + u64::from(place))
            }
        }
    }

    /// A bit for each selected term, which is 1 if it is unknown. There is none if nothing was.
    pub(super) fn unknown_terms(&self) -> Option<Sequence> {
        if self.input.unknown_digits == 0 || self.sink.is_some() {
            return None;
        }
        let step = self.options.step.unwrap_or(1);
        let bits = self.unknown_bytes.iter().flat_map(|&(offset, mask)| {
            (0..8).filter(move |bit| mask >> bit & 1 == 1).filter_map(move |bit| self.term_of(offset, bit))
        });
        let after_skip = bits.filter_map(|place| place.checked_sub(self.options.skip));
        let selected = after_skip.filter(|place| place % step == 0).map(|place| place / step);
        let len = self.input.terms.len();
        let mut words = vec![0; len.div_ceil(64)];
        for place in selected.chain(self.gaps.iter().copied()).map(as_size).filter(|&place| place < len) {
            words[place / 64] |= 1 << (place % 64);
        }
        Some(Sequence::of_bits(words, len))
    }
}
