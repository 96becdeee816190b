//! A generator's outputs: fractions from 0 to 1, or integers in a range. They are held as numbers until all have come, since
//! only then is it known how many bits each has.

use super::{Collector, Goal, Signs, WORD_SIZED};
use crate::word::WordKind;
use crate::{Options, Unknowns};
use dashu_base::Sign;
use lincomp_core::field::WIDEST;
use lincomp_core::{Element, Error, Field, Result, Sequence, Shown, invalid};

/// Whether bits or words are wanted of numbers that only outputs could be.
pub(super) fn are_expected(options: &Options, goal: Goal) -> Result<bool> {
    if (options.alphabet.is_some() || options.radix.is_some())
        && (options.unknowns != Unknowns::Terms || options.field.is_some())
    {
        return Err(invalid!("`alphabet` and `radix` are only for `lincomp guess`, with no `field`"));
    }
    if options.range.is_some()
        && (options.width.is_some()
            || options.bit.is_some()
            || options.field.as_ref().is_some_and(|field| !field.is_rational()))
    {
        return Err(invalid!("`range` says how the numbers become bits, so `width`, `bit` and `field` do not apply"));
    }
    let has_no_width = options.width.is_none() && options.word.is_none_or(|word| word.kind() == WordKind::Float);
    Ok(goal != Goal::Terms && (options.range.is_some() || (goal == Goal::Words && has_no_width)))
}

fn unknown_width() -> Error {
    invalid!("the size of the generator's output is not known")
        .advise("give `word` (u8, u16le, u32le, u64le or a be form), or `width` for listed numbers")
}

fn is_fraction(number: &Element) -> bool {
    number.0.sign() == Sign::Positive && *number.0.numerator() <= number.0.denominator().clone().into()
}

impl Collector<'_> {
    pub(super) fn of_outputs(options: &Options, goal: Goal) -> Result<Self> {
        let as_numbers = Options { field: Some(Field::rationals()), keeps_samples: true, ..options.clone() };
        let mut collector = Self::with_goal(&as_numbers, Goal::Terms)?;
        collector.input.options = options.clone();
        Ok(Self { outputs_goal: Some(goal), ..collector })
    }

    /// Where a test wants bits, a list that starts with a fraction is taken for outputs.
    pub(super) fn notice_fraction(&mut self, number: &Element) {
        let is_test = self.takes_only_bits() && self.options.unknowns == Unknowns::None;
        if is_test && self.input.count == 1 && is_fraction(number) {
            self.outputs_goal = Some(std::mem::replace(&mut self.goal, Goal::Terms));
            self.options = Options { field: Some(Field::rationals()), keeps_samples: true, ..self.options.clone() };
            self.input.terms = Sequence::zeros(&Field::rationals(), 0);
            self.unchecked = WORD_SIZED;
            self.signs = Signs::No;
        }
    }

    /// Takes a number that looks rounded, if it may be one of a generator's fractions. If not, it gives back the error.
    pub(crate) fn excuse_rounding(&mut self, number: &Element, error: Error) -> Result<()> {
        let is_for_guess =
            self.options.unknowns == Unknowns::Terms && self.options.field.as_ref().is_none_or(Field::is_rational);
        if !is_for_guess || !is_fraction(number) {
            return Err(error);
        }
        self.rounding.get_or_insert(error);
        Ok(())
    }

    /// Raw bytes with no word have no numbers to hold.
    pub(super) fn ensure_numbers(&self) -> Result<()> {
        if self.outputs_goal.is_some() { Err(unknown_width()) } else { Ok(()) }
    }

    /// Makes the bits or words that were wanted.
    pub(super) fn finish_outputs(&mut self) -> Result<()> {
        if let Some(error) = self.rounding.take() {
            let numbers = self.input.terms.rationals();
            let known: Vec<_> = numbers.iter().filter(|number| !number.is_zero()).cloned().collect();
            if !Shown::of(&known, Some(1)).is_some_and(|shown| shown.look_random(&known)) {
                return Err(error);
            }
            self.input.are_rounded = true;
        }
        let Some(goal) = self.outputs_goal.take().filter(|_| self.input.count > 0) else { return Ok(()) };
        let numbers = std::mem::replace(&mut self.input.terms, Sequence::from_bits([]));
        let integers = self.options.range.as_ref().and_then(|range| range.integers());
        let (numbers, range) = match (&self.options.range, integers) {
            (None, _) => (numbers, None),
            (_, Some((low, size))) if numbers.iter().all(|number| number.is_integer()) => {
                let size = u128::try_from(size).ok().filter(|&size| size <= WIDEST);
                let shifted = numbers.rationals().iter().map(|number| number - &low.into()).collect();
                (
                    Sequence::of_rationals(shifted),
                    Some(size.ok_or_else(|| invalid!("`range` must have from 1 to 2^64 integers"))?),
                )
            }
            _ => (numbers, Some(1)),
        };
        let shown = Shown::of(numbers.rationals(), range).filter(|shown| range.is_some() || !shown.is_integer());
        let shown = shown.ok_or_else(|| match (range, goal) {
            (Some(1), _) => invalid!("these numbers are not all decimals from 0 to 1"),
            (Some(range), _) => invalid!("these numbers are not all integers within `range={range}`"),
            (None, Goal::Words) if numbers.iter().all(|number| number.is_integer()) => unknown_width(),
            (None, Goal::Words) => invalid!("these floats are not all from 0 to 1, as a generator's are"),
            (None, _) => super::storing::not_bits(&numbers, self.input.count),
        })?;
        let (width, words) = shown.fair_words(numbers.rationals());
        self.input.output_bits = Some(width);
        self.goal = goal;
        if goal == Goal::Words {
            self.input.words = words;
        } else {
            let bits = words.into_iter().flat_map(|word| (0..width).rev().map(move |bit| word >> bit & 1 == 1));
            self.input.terms = Sequence::from_bits(bits);
            self.input.count = self.input.terms.len() as u64;
        }
        Ok(())
    }
}
