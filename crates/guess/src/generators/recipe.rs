//! How a program makes a word from an engine's values.

use super::Reduction;
use lincomp_core::{Rational, Shown};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq)]
pub enum Recipe {
    /// The value itself.
    Whole,
    /// The value, as a float that is its product with the reciprocal of the engine's size.
    Reciprocal,
    /// This many of its top bits.
    Top(u32),
    /// Those, over the largest that they can be, as in `rand() / (double) RAND_MAX`.
    OverLargest(u32),
    /// The top bits of one value, and then below them those of the next.
    Joined(u32, u32),
    /// The same, where the second is added as a signed number.
    Added(u32, u32),
    /// The top bits of one value, and then above them those of the next. Fewer of those are taken for a smaller range.
    LowFirst(u32, u32),
    /// Two values that are never 0, each less 1, as the low and the high digit of a word: C++'s `generate_canonical`.
    Canonical,
}

impl Recipe {
    pub fn steps(self) -> usize {
        if matches!(self, Self::Joined(..) | Self::Added(..) | Self::LowFirst(..) | Self::Canonical) { 2 } else { 1 }
    }

    /// The bound on the recipe's words, where the engine's values are below `size`.
    pub fn size(self, size: u128) -> u128 {
        match self {
            Self::Whole | Self::Reciprocal => size,
            Self::Top(bits) => 1 << bits,
            Self::Canonical => (size - 1).pow(2),
            Self::OverLargest(bits) => (1 << bits) - 1,
            Self::Joined(first, second) | Self::Added(first, second) | Self::LowFirst(first, second) => {
                1 << (first + second)
            }
        }
    }

    /// The recipe for outputs that are shown so, if it makes such outputs.
    pub fn fitted(self, shown: Shown, reduction: Reduction) -> Option<Self> {
        match (self, shown) {
            (Self::LowFirst(low, most), Shown::Integer { range, .. })
                if range.is_power_of_two() || reduction == Reduction::TopBits =>
            {
                let bits = range.ilog2() + u32::from(reduction == Reduction::TopBits);
                (low < bits && bits <= low + most).then(|| Self::LowFirst(low, bits - low))
            }
            (Self::Added(..), _) => (shown.resolution() == self.size(0)).then_some(self),
            (Self::Reciprocal | Self::OverLargest(_) | Self::Canonical, Shown::Integer { .. }) => None,
            _ => Some(self),
        }
    }

    /// From the values of its steps.
    pub fn word(self, values: &[u128], size: u128) -> u128 {
        let top = |step: usize, bits: u32| values[step] / (size >> bits);
        match self {
            Self::Whole | Self::Reciprocal => values[0],
            Self::Top(bits) | Self::OverLargest(bits) => top(0, bits),
            Self::Joined(high, low) => top(0, high) << low | top(1, low),
            Self::Added(high, low) => {
                let borrowed = top(0, high).wrapping_sub(top(1, low) >> (low - 1)) % (1 << high);
                borrowed << low | top(1, low)
            }
            Self::LowFirst(low, high) => top(1, high) << low | top(0, low),
            Self::Canonical => values[1].saturating_sub(1) * (size - 1) + values[0].saturating_sub(1),
        }
    }

    /// The fraction that a word stands for.
    pub fn fraction(self, word: u128, size: u128) -> Rational {
        match self {
            Self::Reciprocal => {
                let product = word as f64 * (size as f64).recip();
                Rational::new(((product * 2f64.powi(100)) as u128).into(), 1u128 << 100)
            }
            Self::Canonical => {
                let [high, low, base] = [word / (size - 1), word % (size - 1), size - 1].map(|digit| digit as f64);
                Rational::of_float((low + high * base) / (base * base))
            }
            _ => Rational::new(word.into(), self.size(size)),
        }
    }

    /// For each of its steps, the values that could give one of these words.
    pub fn values(self, words: &RangeInclusive<u128>, size: u128) -> Vec<RangeInclusive<u128>> {
        let (first, last) = (*words.start(), *words.end());
        let below = |first: u128, last: u128, bits: u32| first * (size >> bits)..=(last + 1) * (size >> bits) - 1;
        let upper = |high: u32, low: u32| below(first >> low, last >> low, high);
        let lower = |low: u32| match first >> low == last >> low {
            true => below(first % (1 << low), last % (1 << low), low),
            false => 0..=size - 1,
        };
        match self {
            Self::Whole | Self::Reciprocal => vec![first..=last],
            Self::Top(bits) | Self::OverLargest(bits) => vec![below(first, last, bits)],
            Self::Joined(high, low) => vec![upper(high, low), lower(low)],
            Self::Added(high, low) => {
                let top = ((first >> low) + (first >> (low - 1) & 1)) % (1 << high);
                vec![below(top, top, high), lower(low)]
            }
            Self::LowFirst(low, high) => vec![lower(low), upper(high, low)],
            Self::Canonical => {
                let [low, high] = [|word, base| word % base, |word, base| word / base]
                    .map(|digit: fn(u128, u128) -> u128| digit(first, size - 1) + 1..=digit(last, size - 1) + 1);
                vec![if high.start() == high.end() { low } else { 0..=size - 1 }, high]
            }
        }
    }
}
