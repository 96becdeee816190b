//! Numbers as the outputs of a random generator.
//!
//! A generator makes a word W below some size N, and shows W / N: scaled to a range and rounded down, or as a rounded fraction.
//! So each output reveals a range of words. That is all that any solver or test needs to know of it.

use super::{Element, Sequence};
use crate::number::Rational;
use crate::syntax::number;
use dashu_base::{BitTest, DivEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::ops::RangeInclusive;

/// The largest range and size of word.
pub const WIDEST: u128 = 1 << 64;
/// Decimals with no more digits than this were rounded in printing. Longer ones are floats in full.
const PRINTED_DIGITS: usize = 15;

/// How a fraction from 0 up to 1 is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shown {
    /// Times the range, rounded down. If it is signed, the upper half of the range is negative.
    Integer {
        range: u128,
        is_signed: bool,
    },
    /// As the nearest float, whose significand has this many bits.
    Float(u32),
    /// Rounded to this many decimals, or to this many significant digits.
    Decimals(usize),
    Digits(usize),
}

fn power_of_ten(digits: usize) -> UBig {
    UBig::from(10u8).pow(digits)
}

/// How many decimals write it exactly, if any do.
fn decimals(fraction: &Rational) -> Option<usize> {
    let twos = fraction.denominator().trailing_zeros().expect("a denominator is not zero");
    let odd = fraction.denominator() >> twos;
    let fives = (odd.bit_len() as f64 / 5f64.log2()) as usize;
    (odd == UBig::from(5u8).pow(fives)).then_some(twos.max(fives))
}

/// The zeros between the point and the first digit; from 1 up, minus the digits before the point.
fn leading_zeros(number: &Rational) -> isize {
    if number.is_zero() { 0 } else { (-number.to_f64().abs().max(1e-60).log10()).ceil() as isize - 1 }
}

/// The decimals that this many significant digits take.
fn places_for(digits: usize, number: &Rational) -> usize {
    digits.saturating_add_signed(leading_zeros(number))
}

impl Shown {
    /// The way in which outputs are written, and whether they are spread evenly, is judged on this many.
    pub const JUDGED: usize = 256;

    /// How these numbers were most likely shown, if they can be outputs. The `range` is 1 for fractions.
    pub fn of(numbers: &[Rational], range: Option<u128>) -> Option<Self> {
        if range == Some(1) || (range.is_none() && !numbers.iter().all(Rational::is_int)) {
            return Self::of_fractions(numbers);
        }
        let integer = |number: &Rational| i128::try_from(number.numerator()).ok().filter(|_| number.is_int());
        let integers: Vec<_> = numbers.iter().map(integer).collect::<Option<_>>()?;
        let is_signed = integers.iter().any(|&integer| integer < 0);
        let least = (integers.iter().map(|&integer| integer.max(!integer) as u128).max()? + 1)
            .checked_mul(1 + u128::from(is_signed))?;
        let range = range.or(least.checked_next_power_of_two())?;
        (least..=WIDEST).contains(&range).then_some(Self::Integer { range, is_signed })
    }

    fn of_fractions(numbers: &[Rational]) -> Option<Self> {
        let is_fraction =
            |number: &Rational| (IBig::ZERO..=number.denominator().clone().into()).contains(number.numerator());
        Self::of_decimals(numbers).filter(|_| numbers.iter().all(is_fraction))
    }

    /// How these decimals, of any size, were most likely shown.
    pub fn of_decimals(numbers: &[Rational]) -> Option<Self> {
        let judged = numbers.get(..Self::JUDGED).unwrap_or(numbers);
        let places: Vec<_> = judged.iter().map(decimals).collect::<Option<_>>()?;
        let most_places = *places.iter().max()?;
        let digits = judged
            .iter()
            .zip(&places)
            .map(|(number, places)| places.saturating_add_signed(-leading_zeros(number)))
            .max()?;
        let all_are = |shown: Self| judged.iter().all(|number| shown.rounded(number) == *number);
        let is_single = |number: &Rational| f64::from(number.to_f64() as f32) == number.to_f64();
        Some(match digits {
            _ if most_places > PRINTED_DIGITS && judged.iter().all(is_single) => Self::Float(f32::MANTISSA_DIGITS),
            7..=9 if all_are(Self::Float(f32::MANTISSA_DIGITS)) => Self::Float(f32::MANTISSA_DIGITS),
            // With 16 or 17 fixed decimals, a small float has lost digits.
            _ if digits > PRINTED_DIGITS
                && (most_places > 17 || digits > most_places || all_are(Self::Float(f64::MANTISSA_DIGITS))) =>
            {
                Self::Float(f64::MANTISSA_DIGITS)
            }
            _ if judged.iter().zip(&places).filter(|own| *own.1 == most_places).count() < judged.len() / 2
                && digits > most_places =>
            {
                Self::Digits(digits)
            }
            _ if digits < most_places => Self::Digits(digits),
            // With no small number to tell, so many digits are meant to give each float in full.
            _ if digits > PRINTED_DIGITS && judged.iter().all(|number| leading_zeros(number) == 0) => {
                Self::Digits(digits)
            }
            _ => Self::Decimals(most_places),
        })
    }

    /// About how many different outputs there are.
    pub fn resolution(self) -> u128 {
        match self {
            Self::Integer { range, .. } => range,
            Self::Float(bits) => 1 << bits,
            Self::Decimals(digits) | Self::Digits(digits) => 10u128.pow(digits.min(PRINTED_DIGITS + 1) as u32),
        }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Integer { .. })
    }

    /// The output that shows a fraction. A float is the shortest decimal that reads back as it.
    pub fn rounded(self, fraction: &Rational) -> Rational {
        let to_places = |places: usize| {
            let doubled = fraction.numerator() * power_of_ten(places) * 2u8 / fraction.denominator();
            Rational::new((&doubled + doubled.signum()) / 2u8, power_of_ten(places))
        };
        let read = |text: String| number(&text).expect("a float prints as a number").value;
        match self {
            Self::Integer { range, is_signed } => {
                let scaled = fraction.numerator() * range / fraction.denominator();
                (if is_signed && &scaled * 2u8 >= range.into() { scaled - range } else { scaled }).into()
            }
            Self::Float(f32::MANTISSA_DIGITS) => read((fraction.to_f64() as f32).to_string()),
            Self::Float(_) => read(fraction.to_f64().to_string()),
            Self::Decimals(places) => to_places(places),
            Self::Digits(digits) => to_places(places_for(digits, fraction)),
        }
    }

    /// An output as text. A fraction has no exponent.
    pub fn written(self, output: &Element) -> String {
        let places = match (self, decimals(&output.0)) {
            (Self::Integer { .. }, _) | (_, None) => return output.to_string(),
            (Self::Decimals(fixed), Some(places)) => places.max(fixed),
            (_, Some(places)) => places.max(1),
        };
        let digits = output.0.numerator().unsigned_abs() * power_of_ten(places) / output.0.denominator();
        let digits = format!("{digits:0>width$}", width = places + 1);
        let (units, fraction) = digits.split_at(digits.len() - places);
        format!("{}{units}.{fraction}", if *output.0.numerator() < IBig::ZERO { "-" } else { "" })
    }

    /// The least and the greatest fraction that show as this one.
    pub fn interval(self, output: &Rational) -> [Rational; 2] {
        self.widened(output, 1.0)
    }

    /// The same, where a float may be off by so many halves of its last place.
    fn widened(self, output: &Rational, roundings: f64) -> [Rational; 2] {
        let rounding = |value: f64, bits: u32| {
            let exponent = (value.abs().max(1e-30).to_bits() >> 52) as i32 - 1023;
            Rational::of_float(roundings * 2f64.powi(exponent - bits as i32))
        };
        let (middle, half) = match self {
            Self::Integer { .. } => unreachable!("an integer is no fraction"),
            Self::Float(bits) => {
                let value =
                    if bits == f32::MANTISSA_DIGITS { f64::from(output.to_f64() as f32) } else { output.to_f64() };
                (Rational::of_float(value), rounding(value, bits))
            }
            Self::Decimals(digits) | Self::Digits(digits) => {
                let places = if self == Self::Decimals(digits) { digits } else { places_for(digits, output) };
                let half = Rational::new(IBig::ONE, power_of_ten(places) * 2u8);
                // So many digits also show the rounding of the float that was printed.
                let is_fine = digits > PRINTED_DIGITS;
                (output.clone(), if is_fine { &half + &rounding(output.to_f64(), f64::MANTISSA_DIGITS) } else { half })
            }
        };
        [&middle - &half, &middle + &half]
    }

    /// The words below `size` whose fractions of it are between these two.
    pub fn words_between([least, most]: [Rational; 2], size: u128) -> RangeInclusive<u128> {
        let scaled = |end: Rational| (end.numerator() * size).div_euclid(IBig::from(end.denominator().clone()));
        let low = u128::try_from(-scaled(-&least)).unwrap_or(0);
        u128::try_from(scaled(most)).map_or(RangeInclusive::new(1, 0), |high| low..=high.min(size - 1))
    }

    /// The words below `size` that may show as this output. It may be empty.
    pub fn words(self, output: &Rational, size: u128) -> RangeInclusive<u128> {
        let Self::Integer { range, .. } = self else {
            // A size that is no power of two may have been divided by in two steps, each of which rounds.
            return Self::words_between(self.widened(output, if size.is_power_of_two() { 1.0 } else { 3.0 }), size);
        };
        let unsigned = (output.numerator() + range) % IBig::from(range);
        let first = |output: IBig| u128::try_from((output * size + (range - 1)) / IBig::from(range)).unwrap_or(0);
        match (first(unsigned.clone()), first(unsigned + 1u8).checked_sub(1)) {
            (low, Some(high)) => low..=high.min(size - 1),
            (_, None) => RangeInclusive::new(1, 0),
        }
    }

    /// Whether the first outputs are spread as a generator's are. That fails for one generator's outputs in some thousands.
    pub fn look_random(self, outputs: &[Rational]) -> bool {
        let fraction = |output: &Rational| *self.words(output, WIDEST).start() as f64 / WIDEST as f64;
        let mut fractions: Vec<_> = outputs.iter().take(Self::JUDGED).map(fraction).collect();
        let count = fractions.len() as f64;
        let grain = 1.0 / self.resolution() as f64;
        // The number of rises has the variance count / 12.
        let rises = fractions.windows(2).filter(|pair| pair[0] < pair[1]).count() as f64;
        let rises_at_random = (rises - (count - 1.0) * (1.0 - grain) / 2.0).abs() <= 1.2 * (count + 1.0).sqrt();
        // So have the sum of the fractions, and their sum with weights from -1 to 1, but for a factor 3.
        let sum = |weight: &dyn Fn(f64) -> f64| {
            let centred =
                fractions.iter().zip(0..).map(|(fraction, place)| (fraction - (1.0 - grain) / 2.0, f64::from(place)));
            centred.map(|(fraction, place)| fraction * weight((2.0 * place + 1.0) / count - 1.0)).sum::<f64>().abs()
        };
        let is_level = sum(&|_| 1.0).max(sum(&|weight| weight) * 3f64.sqrt()) <= 1.2 * count.sqrt();
        // The test of Kolmogorov and Smirnov.
        fractions.sort_by(f64::total_cmp);
        let is_near = |(rank, fraction): (usize, &f64)| {
            (fraction - (rank as f64 + 0.5) / count).abs() + 0.5 / count <= grain + 2.2 / count.sqrt()
        };
        let repeats = fractions.windows(2).filter(|pair| pair[0] == pair[1]).count() as f64;
        let usual_repeats = count * count * grain / 2.0;
        let repeats_at_random = repeats <= usual_repeats + 4.0 * usual_repeats.sqrt() + 2.0;
        rises_at_random && is_level && repeats_at_random && fractions.iter().enumerate().all(is_near)
    }

    /// The outputs as the whole words that they are, with the width of those, if each is just one word of some width.
    pub fn whole_words(self, outputs: &[Rational]) -> Option<(u32, Vec<u64>)> {
        let word = |width: u32, output: &Rational| match (
            u64::try_from(output.numerator()),
            u64::try_from(output.denominator()),
        ) {
            (Ok(top), Ok(bottom))
                if !self.is_integer() && top < bottom && bottom.is_power_of_two() && bottom.ilog2() <= width =>
            {
                Some(top << (width - bottom.ilog2()))
            }
            _ => Some(self.words(output, 1 << width))
                .filter(|words| words.start() == words.end())
                .map(|words| *words.start() as u64),
        };
        let width = match self {
            Self::Integer { range, .. } => Some(range.ilog2()).filter(|_| range.is_power_of_two() && range > 1)?,
            Self::Float(bits) => outputs
                .iter()
                .try_fold(1, |least, output| (least..=bits).find(|&width| word(width, output).is_some()))?,
            Self::Decimals(_) | Self::Digits(_) => return None,
        };
        Some((width, outputs.iter().map(|output| word(width, output)).collect::<Option<_>>()?))
    }

    /// The whole words if there are any, and otherwise the top bits of each output that rounding leaves nearly even.
    pub fn fair_words(self, outputs: &[Rational]) -> (u32, Vec<u64>) {
        self.whole_words(outputs).unwrap_or_else(|| {
            let width = self.resolution().max(1).ilog2().saturating_sub(6).max(1);
            let top =
                |output: &Rational| (self.words(output, WIDEST).start().min(&(WIDEST - 1)) >> (64 - width)) as u64;
            (width, outputs.iter().map(top).collect())
        })
    }

    /// The outputs that show these words.
    pub fn of_words(self, words: impl IntoIterator<Item = u128>, size: u128) -> Sequence {
        Sequence::of_rationals(words.into_iter().map(|word| self.rounded(&Rational::new(word.into(), size))).collect())
    }
}
