//! The end of the input, and the account of how it was read.

use super::converting::Conversion;
use super::storing::{FOR_POSITIVE_SAMPLES, JUDGED_NUMBERS, not_bits};
use super::{Collector, Goal, Signs};
use crate::{BITS_BY_GUESS, Format, Input, Options, Word};
use lincomp_core::{Numbering, Result, Sequence, invalid, past_limit};

/// The options that apply to any input, or else are refused.
const ALWAYS_USED: [&str; 9] = ["field", "range", "word", "width", "bit", "skip", "step", "take", "first_index"];

const FOR_UNPACKED_SAMPLES: &str = "for samples that are 0 and 1, use `bit=0`";

impl Collector<'_> {
    /// The terms. It is an error if the bytes ended inside a word.
    pub fn finish(mut self) -> Result<Input> {
        self.flush_spread_bits()?;
        if let Some(word) = self.options.word.filter(|_| !self.partial_word.is_empty() && !self.is_full()) {
            return Err(invalid!(
                "the input ends inside a {word} word, after {} of its bytes",
                self.partial_word.len()
            )
            .advise(format!("check `word`, or leave the end out with `take={}`", self.input.count)));
        }
        self.flush()?;
        if self.is_refusing {
            return Err(not_bits(&self.input.terms, self.input.count));
        }
        self.finish_outputs()?;
        if self.any_negative == Some(false) && self.input.count >= JUDGED_NUMBERS {
            let remedy = if self.any_fraction { FOR_POSITIVE_SAMPLES } else { FOR_UNPACKED_SAMPLES };
            return Err(invalid!("no sample is negative, so their signs say nothing").advise(remedy));
        }
        self.stream()?;
        self.input.unknown = self.unknown_terms();
        self.input.are_bits_by_guess = self.listed && self.may_choose_field() && self.input.terms.field().is_binary();
        self.input.unreduced = self.unreduced_terms();
        self.take_last_gaps_as_requests();

        let options = &self.options;
        let is_consecutive = options.step.unwrap_or(1) == 1;
        let width = if let Conversion::Bits(width) = self.conversion() { Some(width) } else { None };
        let numbering = self.numbering(width.is_none() && !self.has_bytes)?;
        (self.input.first_index, self.input.index_step) = (numbering.first, numbering.step);
        let selects = options.skip > 0 || !is_consecutive || self.is_full();
        let converts = options.word.is_some() || options.width.is_some() || options.bit.is_some();
        self.input.rows.retain(|_| options.skip == 0 && is_consecutive && !converts);
        if let Some(functions) = &mut self.input.functions {
            let places = std::mem::replace(&mut self.input.terms, Sequence::of_rationals(Vec::new()));
            let selected = places.iter().filter_map(|place| functions.terms.get(place.to_i128()? as usize)).cloned();
            functions.terms = selected.collect();
        }
        self.input.has_only_terms &= !selects && !converts && self.input.unknown_digits == 0;
        self.input.whole_bytes = self.input.bit_order.is_some()
            && width.is_none_or(|width| width == 8)
            && self.input.terms.field().is_binary()
            && options.skip.is_multiple_of(8)
            && is_consecutive;

        // Each packet has given its own account.
        if !self.options.packets {
            let [before, after] =
                self.details().map(|details| details.iter().map(|detail| format!(", {detail}")).collect::<String>());
            let order = self.input.bit_order.map_or(String::new(), |order| format!(", {}", order.phrase()));
            self.input.reading += &format!("{before}{order}{after}");
            self.input.after_bit_order = after.len();
            for note in self.notes() {
                self.note(note);
            }
        } else if self.input.count > 0 && !self.used.contains(&"packets") {
            return Err(invalid!("`packets` are lines of text, but this input is not text"));
        }
        self.note_unused();
        Ok(self.input)
    }

    /// The numbering of the selected terms. The file's own index applies if each of its rows `is_one_term`.
    fn numbering(&self, is_one_term: bool) -> Result<Numbering> {
        let Options { first_index, skip, step, .. } = self.options;
        let Some(own) = self.file_index.filter(|_| is_one_term && first_index.is_none()) else {
            return Ok(first_index.unwrap_or(0).into());
        };
        let span = |places: u64| i64::try_from(places).ok()?.checked_mul(own.step);
        let first = span(skip).and_then(|skipped| skipped.checked_add(own.first));
        match first.zip(span(step.unwrap_or(1))) {
            Some((first, step)) => Ok(Numbering { first, step }),
            None if self.input.count <= 1 => Ok(first.unwrap_or(0).into()),
            None => {
                Err(past_limit!("an index is past the limit of 2^63").advise("number the terms with `first_index`"))
            }
        }
    }

    /// The listed numbers behind residues. Chips, and terms that name their field, are no integers.
    fn unreduced_terms(&mut self) -> Option<Sequence> {
        let numbers = self.unreduced.take().filter(|numbers| numbers.len() == self.input.terms.len())?;
        let are_bits = self.input.terms.field().is_binary() && !self.reduced;
        let numbers = numbers.into_iter().map(|number| number.0);
        (!are_bits && !self.terms_name_field).then(|| Sequence::of_rationals(numbers.collect()))
    }

    /// The conversion that the numbers went through.
    fn conversion(&self) -> Conversion {
        if self.has_bytes { Conversion::of_words(&self.options, self.goal) } else { self.list_conversion }
    }

    /// The rest of the phrase that says how the input was read: before the bit order, and after it.
    fn details(&self) -> [Vec<String>; 2] {
        let options = &self.options;
        let words = |word| if word == Word::U8 { "a byte at a time".into() } else { format!("in {word} words") };
        let before = [
            (self.has_bytes && self.input.format == Format::List).then(|| "of bytes".into()),
            options.word.filter(|_| self.has_bytes).map(words),
            match self.conversion() {
                Conversion::Bit(bit) => Some(format!("keeping bit {bit} of each")),
                Conversion::Sign => Some("keeping the sign of each (negative is 1)".into()),
                Conversion::Bits(width) => Some(format!("as {width}-bit numbers")),
                Conversion::Whole | Conversion::Byte => None,
            },
        ];
        let after = [
            (self.signs == Signs::Certain).then(|| "of chips (+1 is 0, and -1 is 1)".into()),
            self.input.output_bits.map(|bits| format!("as outputs of {bits} bits")),
            (options.skip > 0).then(|| format!("skipping {}", options.skip)),
            options.step.filter(|&step| step > 1).map(|step| format!("taking one in {step}")),
        ];
        [before.into_iter().flatten().collect(), after.into_iter().flatten().collect()]
    }

    fn notes(&self) -> Vec<String> {
        let field = self.input.terms.field();
        let lacking = self.options.take.filter(|_| !self.is_full());
        // Integers modulo a power of a prime are the usual source of a mistaken GF(p^m).
        let may_mean_ring = self.listed && !self.terms_name_field && field.degree() > 1;
        let notes = [
            self.input.are_bits_by_guess.then(|| BITS_BY_GUESS.into()),
            (self.reduced && self.input.unreduced.is_none()).then(|| format!("some terms were reduced modulo {}", field.p())),
            may_mean_ring.then(|| {
                format!(
                    "{field} is a field of polynomials, and not the integers modulo {0}^{1}; for those, use `mod={0}^{1}`",
                    field.p(),
                    field.degree()
                )
            }),
            (self.input.bit_order.is_some() && !field.is_binary())
                .then(|| "each bit is one term; for a term in each byte or word, use `word`".into()),
            (self.any_negative == Some(false))
                .then(|| format!("no sample is negative, so every bit is 0; {FOR_UNPACKED_SAMPLES}")),
            lacking.map(|take| format!("`take` asks for {take} terms, but there are only {}", self.input.count)),
        ];
        notes.into_iter().flatten().collect()
    }

    /// Names each option that was given and made no difference. An option is unused until a reader says otherwise, so
    /// none can be ignored in silence.
    fn note_unused(&mut self) {
        if self.input.bit_order.is_some() || self.options.is_for_descrambling {
            self.used("bit_order");
        }
        if self.has_bytes || self.options.format == Format::List {
            self.used("format");
        }
        for (name, _) in self.input.options.given() {
            if !ALWAYS_USED.contains(&name) && !self.used.contains(&name) {
                self.note(format!("`{name}` has no effect on input that is read as {}", self.input.reading));
            }
        }
        if self.goal != Goal::Terms {
            self.input.note_unused_index();
        }
    }
}
