//! How a program draws one output: a recipe for a word, and a way from that word to a range.

use super::recipe::Recipe;
use super::seeding::Seeding;
use std::ops::RangeInclusive;

/// One way of drawing, with each call that does so.
pub struct Call {
    pub recipe: Recipe,
    pub reduction: Reduction,
    pub seeding: Option<Seeding>,
    /// In each text, `{n}` is the size of the range and `{m}` is one less. `{a}` and `{b}` are its ends, and `{c}` is
    /// b + 1. `{+}` adds a unless it is 0, and `{k}` and `{j}` are the bits and the bytes of an output.
    pub texts: &'static [(Takes, &'static str)],
}

/// The outputs for which a call is written in some way.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    /// From 0 to 1.
    Unit,
    /// Between any other two numbers.
    Fractions,
    /// The recipe's own words.
    Words,
    /// Any other range of integers; or only those whose size is a power of two, or is not.
    Integers,
    PowersOfTwo,
    OtherSizes,
    /// Two words, such as true and false.
    Coins,
    /// Tokens of several words of 32 bits: the first is the lowest, or the bytes of each come lowest first.
    LongIntegers,
    Bytes,
}

/// From a word W below some size, to one of n integers.
#[derive(Clone, Copy, PartialEq)]
pub enum Reduction {
    /// n W / size, rounded down; or the fraction W / size.
    Scaled,
    /// The same, but again if the low half of n W is below size mod n (D. Lemire, ACM Trans. Model. Comput. Simul. 29, 2019).
    EvenlyScaled,
    /// (n - 1) W / size, rounded to the nearest.
    Rounded,
    /// W mod n.
    Remainder,
    /// The same, but again if W is in the last, partial run of n.
    EvenRemainder,
    /// The fewest low bits that can hold n - 1, again if that is n or more.
    Masked,
    /// As many top bits as n has, again if that is n or more.
    TopBits,
    /// (W - 1) / q for the largest q that leaves n results, again if that is n or more. The word is never 0.
    Quotient,
}

/// The words that are dropped, so that another is drawn.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Rejection {
    #[default]
    Never,
    /// Those whose bits under the mask are at least the limit.
    From { mask: u64, limit: u64 },
    /// Those whose product with n has its low bits, under the mask, below the limit.
    LowProduct { n: u64, mask: u64, limit: u64 },
}

impl Rejection {
    #[inline]
    pub fn drops(self, word: u64) -> bool {
        match self {
            Self::Never => false,
            Self::From { mask, limit } => word & mask >= limit,
            Self::LowProduct { n, mask, limit } => word.wrapping_mul(n) & mask < limit,
        }
    }

    /// The share of the words below `size` that it drops.
    pub fn share(self, size: u128) -> f64 {
        match self {
            Self::Never => 0.0,
            Self::From { mask, limit } => 1.0 - limit as f64 / (u128::from(mask) + 1).min(size) as f64,
            Self::LowProduct { limit, .. } => limit as f64 / size as f64,
        }
    }
}

/// An output that is ((W mod `period`) `factor` - `base`) / `width`.
#[derive(Clone, Copy, PartialEq)]
pub struct Division {
    pub period: u128,
    factor: i128,
    base: i128,
    width: i128,
}

impl Division {
    pub fn output(self, word: u128) -> u128 {
        (((word % self.period) as i128 * self.factor - self.base).max(0) / self.width) as u128
    }

    /// Modulo the period.
    pub fn words(self, output: u128) -> RangeInclusive<u128> {
        let first =
            |output: u128| ((self.base + output as i128 * self.width).max(0) as u128).div_ceil(self.factor as u128);
        first(output)..=first(output + 1).min(self.period) - 1
    }
}

impl Reduction {
    /// For n integers from words below `size`, if it can draw those. There is no division where the word is only scaled.
    pub fn for_range(self, n: u128, size: u128) -> Option<(Option<Division>, Rejection)> {
        let low_bits = |period: u128| Some(Division { period, factor: 1, base: 0, width: 1 });
        let top_bits = |base: i128, width: u128| Some(Division { period: size, factor: 1, base, width: width as i128 });
        let from = |mask: u128, limit: u128| match limit > mask.min(size - 1) {
            true => Rejection::Never,
            false => Rejection::From { mask: mask as u64, limit: limit as u64 },
        };
        let all = u128::from(u64::MAX);
        Some(match self {
            Self::Scaled => (None, Rejection::Never),
            _ if n >= size => return None,
            Self::EvenlyScaled if size.is_multiple_of(n) => (None, Rejection::Never),
            Self::EvenlyScaled => {
                (None, Rejection::LowProduct { n: n as u64, mask: (size - 1) as u64, limit: (size % n) as u64 })
            }
            // A coin is the same as when it is scaled, and no program rounds to a wider range than this.
            Self::Rounded if !(3..=1 << 32).contains(&n) => return None,
            Self::Rounded => {
                let (factor, whole) = (2 * (n as i128 - 1), size as i128);
                (Some(Division { period: size, factor, base: -whole, width: 2 * whole }), Rejection::Never)
            }
            Self::Remainder => (low_bits(n), Rejection::Never),
            Self::EvenRemainder => (low_bits(n), from(all, size - size % n)),
            Self::Masked => (low_bits(n.next_power_of_two()), from(n.next_power_of_two() - 1, n)),
            Self::TopBits => {
                let width = size >> (n.ilog2() + 1);
                (top_bits(0, width), from(all, n * width))
            }
            Self::Quotient => {
                let width = Some((size - 2) / n).filter(|&width| width > 0)?;
                (top_bits(1, width), from(all, 1 + n * width))
            }
        })
    }
}
