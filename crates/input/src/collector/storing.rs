//! Stores the selected terms, and settles their field.

use super::{Collector, Goal, WORD_SIZED};
use dashu_base::Sign;
use lincomp_core::{Element, Error, Field, Result, Sequence, invalid, memory, quoted};

const STREAMED_BITS: usize = 1 << 19;
/// So many numbers show what kind they are. Soft symbols have both signs among them.
pub const JUDGED_NUMBERS: u64 = 64;
pub const FOR_POSITIVE_SAMPLES: &str =
    "from levels, subtract the threshold between 0 and 1; for a generator's floats, give `range=1`";

/// Whether a list over GF(2) may be chips. While it may, each -1 is stored as 1 and each +1 as 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Signs {
    Possible {
        any_negative: bool,
    },
    /// Some have been streamed as chips.
    Certain,
    No,
}

impl Collector<'_> {
    /// A selected term that is not a small integer, or may not be in the field.
    #[cold]
    pub(super) fn store(&mut self, number: Element) -> Result<()> {
        self.notice_fraction(&number);
        self.flush()?;
        self.leave_bits()?;
        let field = self.input.terms.field();
        if field.is_binary() {
            // Any number of the same parity, that is neither a bit nor a chip, stands for it.
            self.pending.push(if field.element(number)?.is_zero() { 2 } else { 3 });
            return Ok(());
        }
        let sign = number.0.sign();
        let size = number.0.numerator();
        self.reduced |= field.degree() == 1
            && !field.is_rational()
            && (sign == Sign::Negative || !number.is_integer() || *size >= field.p().clone().into());
        memory::count(size_of_val(size.as_sign_words().1), "holding the terms")?;
        self.input.terms.push(number)
    }

    #[cold]
    pub(super) fn keep_unreduced(&mut self, number: Element) -> Result<()> {
        let Some(unreduced) = self.unreduced.as_mut().filter(|_| self.listed) else { return Ok(()) };
        memory::count(number.0.bytes() + 2 * size_of::<Element>(), "holding the terms")?;
        unreduced.push(number);
        Ok(())
    }

    /// Moves to Q, if the field was left to the terms.
    fn leave_bits(&mut self) -> Result<()> {
        if self.takes_only_bits() {
            return self.keep_numbers();
        }
        if self.options.field.is_none() && self.input.terms.field().is_binary() {
            self.input.terms = Sequence::new(&Field::rationals(), self.input.terms.iter())?;
        }
        Ok(())
    }

    /// Bits were wanted, but the input is other numbers. They are kept, if that may be. If not, a few more are read, so
    /// that the error can say what would make bits of them.
    pub(super) fn keep_numbers(&mut self) -> Result<()> {
        if self.signs == Signs::Certain {
            return Err(chips_end());
        }
        let are_chips = self.signs != Signs::No;
        let mut bits = self.input.terms.clone();
        if !self.may_keep_numbers {
            self.is_refusing = true;
            self.wanted = self.wanted.min(JUDGED_NUMBERS);
            self.sink = None;
            bits = bits.slice(bits.len().saturating_sub(JUDGED_NUMBERS as usize)..usize::MAX);
        }
        let number = |bit: Element| if are_chips { Element::from(if bit.is_zero() { 1 } else { -1 }) } else { bit };
        self.input.terms = Sequence::new(&Field::rationals(), bits.iter().map(number))?;
        self.options.field = Some(Field::rationals());
        self.options.keeps_samples = true;
        self.unchecked = WORD_SIZED;
        self.signs = Signs::No;
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        if self.goal == Goal::Words {
            memory::reserve(&mut self.input.words, self.pending.len(), 8, "holding the words")?;
            self.input.words.extend(self.pending.drain(..).map(|word| word as u64));
            return Ok(());
        }
        self.read_signs()?;
        let span = self.pending.iter().fold((0, 0), |span, &term| (span.0.min(term), span.1.max(term)));
        if span.0 < 0 || span.1 > 1 {
            self.leave_bits()?;
            let field = self.input.terms.field();
            self.reduced |=
                field.degree() == 1 && !field.is_rational() && (span.0 < 0 || *field.p() <= (span.1 as u64).into());
        }
        self.input.terms.extend_small(&self.pending)?;
        self.pending.clear();
        let is_ready = self.sink.is_some() && self.outputs_goal.is_none() && self.input.terms.len() >= STREAMED_BITS;
        if is_ready { self.stream() } else { Ok(()) }
    }

    /// Turns pending chips into bits, or finds that the list is not chips.
    fn read_signs(&mut self) -> Result<()> {
        if self.signs == Signs::No {
            return Ok(());
        }
        if self.pending.iter().all(|term| term.abs() == 1) {
            if let Signs::Possible { any_negative } = &mut self.signs {
                *any_negative |= self.pending.contains(&-1);
            }
            self.pending.iter_mut().for_each(|term| *term = (*term < 0).into());
            return Ok(());
        }
        self.abandon_signs()
    }

    /// For input that is no list.
    pub(super) fn rule_out_chips(&mut self) {
        self.signs = Signs::No;
    }

    /// Takes what was stored as chips for plain numbers. Both +1 and -1 are 1 modulo 2.
    pub(super) fn abandon_signs(&mut self) -> Result<()> {
        match self.signs {
            Signs::Certain => return Err(chips_end()),
            Signs::Possible { any_negative: true } if self.takes_only_bits() => return self.keep_numbers(),
            Signs::Possible { any_negative } => self.reduced |= any_negative,
            Signs::No => return Ok(()),
        }
        let len = self.input.terms.len();
        self.input.terms = Sequence::of_bits(vec![u64::MAX; len.div_ceil(64)], len);
        self.signs = Signs::No;
        Ok(())
    }

    /// Gives the stored bits to the sink, if there is one. That settles whether they are chips.
    pub(super) fn stream(&mut self) -> Result<()> {
        match self.signs {
            Signs::Possible { any_negative: true } => self.signs = Signs::Certain,
            Signs::Possible { any_negative: false } => self.abandon_signs()?,
            _ => {}
        }
        let Some(sink) = &mut self.sink else { return Ok(()) };
        let block = std::mem::replace(&mut self.input.terms, Sequence::of_bits(Vec::new(), 0));
        sink(block, &self.input)?;
        self.input.packets.clear();
        self.input.packet_lines.clear();
        Ok(())
    }
}

fn chips_end() -> Error {
    invalid!("the list began as chips of +1 and -1, but has other numbers later")
}

/// The error for numbers where only bits would do. They are the last of `count`.
pub fn not_bits(numbers: &Sequence, count: u64) -> Error {
    let is_negative = |number: Element| number.0.sign() == Sign::Negative;
    let Some(place) = numbers.iter().position(|number| number.to_i128().is_none_or(|small| small.abs() > 1)) else {
        return invalid!("the list has both -1 and 0, so it is neither bits nor chips")
            .advise("`word=f32le` takes the sign of each number, and `field=2` its parity");
    };
    let has_two_digits = |number: Element| number.to_i128().is_some_and(|small| (10..100).contains(&small));
    let of_integers = "give `width` for the bits in each number, or `bit` to keep one of them";
    let remedy = if numbers.iter().all(has_two_digits) {
        format!("{of_integers}; if they are bytes in hex, use `format=hex`")
    } else if numbers.iter().all(|number| number.is_integer()) {
        of_integers.into()
    } else if numbers.iter().any(is_negative) || count < JUDGED_NUMBERS {
        "`word=f32le` takes the sign of each sample".into()
    } else {
        FOR_POSITIVE_SAMPLES.into()
    };
    invalid!("this works on bits, and {} is not one", quoted(&numbers.at(place).to_string()))
        .at(format_args!("term {}", count - (numbers.len() - place) as u64 + 1))
        .advise(remedy)
}
