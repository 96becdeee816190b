//! The end of the input, and the account of how it was read.

use super::{Collector, Signs};
use crate::error::invalid;
use crate::input::{Input, Word};
use crate::{BitOrder, Result};

impl Collector<'_> {
    /// The terms. It is an error if the bytes ended inside a word.
    pub fn finish(self) -> Result<Input> {
        self.finish_words().map(|outcome| outcome.1)
    }

    /// The words that a collector made by [`of_words`](Self::of_words) has kept, and how they were read.
    pub fn finish_words(mut self) -> Result<(Vec<u64>, Input)> {
        if let Some(word) = self.options.word.filter(|_| !self.partial_word.is_empty() && !self.is_full()) {
            let extra = self.partial_word.len();
            return Err(invalid!(
                "the input ends {extra} byte(s) into a {word} word; check `word`, or leave the end out with `take={}`",
                self.input.count
            ));
        }
        self.flush()?;
        self.stream()?;
        let (options, field) = (&self.options, self.input.terms.field().clone());
        let from_file = self
            .file_index
            .filter(|_| options.step.unwrap_or(1) == 1)
            .map(|index| index.saturating_add_unsigned(options.skip));
        self.input.first_index = options.first_index.or(from_file).unwrap_or(0);
        self.input.whole_bytes = self.input.bit_order.is_some()
            && field.is_binary()
            && options.skip % 8 == 0
            && options.step.unwrap_or(1) == 1;

        let details = [
            self.input.bit_order.map(|order| {
                format!("{} significant bit first", if order == BitOrder::Msb { "most" } else { "least" })
            }),
            options
                .word
                .filter(|_| !self.listed)
                .map(|word| if word == Word::U8 { "a byte at a time".into() } else { format!("in {word} words") }),
            options.bit.map(|bit| format!("keeping bit {bit} of each")),
            (self.signs == Signs::Certain).then(|| "of chips (+1 is 0, and -1 is 1)".into()),
            (options.skip > 0).then(|| format!("skipping {}", options.skip)),
            options.step.filter(|&step| step > 1).map(|step| format!("taking one in {step}")),
        ];
        self.input.reading.extend(details.into_iter().flatten().map(|detail| format!(", {detail}")));
        let guessed_bits = self.listed
            && options.field.is_none()
            && options.bit.is_none()
            && field.is_binary()
            && self.words.is_none();
        let notes = [
            guessed_bits
                .then(|| "every term is 0 or 1, so they are read over GF(2); for the integers, use `field=Q`".into()),
            self.reduced.then(|| format!("some terms were reduced modulo {}", field.p())),
            (self.input.bit_order.is_some() && !field.is_binary())
                .then(|| "each bit is one term; for a term in each byte or word, use `word`".into()),
            options
                .take
                .filter(|_| !self.is_full())
                .map(|take| format!("`take` asks for {take} terms, but there are only {}", self.input.count)),
        ];
        notes.into_iter().flatten().for_each(|note| self.note(note));
        Ok((self.words.unwrap_or_default(), self.input))
    }
}
