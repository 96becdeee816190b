//! What the user has said of a generator's outputs, and the forms in which a draw may have become one.

use lincomp_core::{IBig, Rational, Shown, Span, UBig};
use std::ops::RangeInclusive;

const WORD: u128 = 1 << 32;

/// What the terms stand for, where they were not written as numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbols {
    /// 0 and 1 are the sides of a coin, in either order.
    Coins,
    /// Each term is a token of `count` digits in a base. They may have been drawn one by one, or all at once.
    Tokens {
        /// The size of the alphabet.
        base: u32,
        /// The digits in a token.
        count: usize,
    },
    /// Each term is a fraction whose digits in another base were rounded.
    Digits,
    /// Each term is a word of `count` digits in hex, which may show its bytes lowest first.
    HexWords {
        /// The digits in a word: 8 or 16.
        count: usize,
    },
}

impl Symbols {
    /// Whether such terms are surely draws, so that a search may take seconds. Words in hex may be any numbers.
    pub(crate) fn are_draws(self) -> bool {
        !matches!(self, Self::HexWords { .. })
    }
}

/// From a draw, which is an integer from 0 or a fraction of 1, to the number that is shown.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Shifted(i128),
    /// 0 and 1 change places.
    Flipped,
    /// `low` plus `width` times the fraction, in floating point.
    Stretched {
        low: f64,
        width: f64,
    },
}

/// The order of the draws in a token.
#[derive(Clone, Copy, PartialEq)]
pub enum PartOrder {
    HighFirst,
    LowFirst,
    /// As the first, but the bytes of each word come lowest first.
    Bytes,
}

/// One way in which draws may have become the terms.
#[derive(Clone, Copy, PartialEq)]
pub struct DrawForm {
    /// How one draw is shown.
    pub shown: Shown,
    pub scale: Scale,
    /// The draws in each term.
    pub parts: usize,
    pub order: PartOrder,
}

impl From<Shown> for DrawForm {
    fn from(shown: Shown) -> Self {
        Self { shown, scale: Scale::Shifted(0), parts: 1, order: PartOrder::HighFirst }
    }
}

impl DrawForm {
    /// Every form that these terms may have. There are none if they are no outputs.
    pub fn all(known: &[Rational], range: Option<&Span>, symbols: Option<Symbols>) -> Vec<Self> {
        let unsigned = |range: u128| Self::from(Shown::Integer { range, is_signed: false });
        let Some(range) = range else {
            return match symbols {
                None => Vec::from_iter(Shown::of(known, None).map(Self::from)),
                Some(Symbols::HexWords { count }) => {
                    let of_bytes = Self::of_tokens(16, count).into_iter().filter(|form| form.order == PartOrder::Bytes);
                    Self::all(known, None, None).into_iter().chain(of_bytes).collect()
                }
                Some(Symbols::Coins) => vec![unsigned(2), Self { scale: Scale::Flipped, ..unsigned(2) }],
                Some(Symbols::Tokens { base, count }) => Self::of_tokens(base, count),
                Some(Symbols::Digits) => {
                    vec![Self {
                        scale: Scale::Stretched { low: 0.0, width: 1.0 },
                        ..Shown::Float(f64::MANTISSA_DIGITS).into()
                    }]
                }
            };
        };
        let Some((low, size)) = range.integers().filter(|_| known.iter().all(Rational::is_int)) else {
            let [low, high] = range.ends().map(Rational::to_f64);
            let scale =
                if [low, high] == [0.0, 1.0] { Scale::Shifted(0) } else { Scale::Stretched { low, width: high - low } };
            return Vec::from_iter(Shown::of_decimals(known).map(|shown| Self { scale, ..shown.into() }));
        };
        let Some(size) = u128::try_from(&size).ok().filter(|&size| size <= WORD * WORD) else {
            let bits = size.trailing_zeros().filter(|&bits| low == 0 && size == UBig::ONE << bits && bits % 4 == 0);
            return bits.map_or(Vec::new(), |bits| Self::of_tokens(16, bits / 4));
        };
        match range.may_be_signed() {
            true => Vec::from_iter(Shown::of(known, Some(size)).map(Self::from)),
            false if [WORD, WORD * WORD].contains(&size) && low == -(size as i128) / 2 => {
                vec![
                    Shown::Integer { range: size, is_signed: true }.into(),
                    Self { scale: Scale::Shifted(low), ..unsigned(size) },
                ]
            }
            false => vec![Self { scale: Scale::Shifted(low), ..unsigned(size) }],
        }
    }

    fn of_tokens(base: u32, count: usize) -> Vec<Self> {
        let packed = |range: u128, parts: usize, order: PartOrder| Self {
            parts,
            order,
            ..Shown::Integer { range, is_signed: false }.into()
        };
        let whole = u128::from(base).checked_pow(count as u32).filter(|&size| size <= WORD * WORD);
        let mut forms = Vec::from_iter(whole.map(|size| packed(size, 1, PartOrder::HighFirst)));
        if base == 16 && count.is_multiple_of(8) {
            let orders = [PartOrder::LowFirst, PartOrder::Bytes, PartOrder::HighFirst].into_iter();
            forms.extend(
                orders
                    .filter(|&order| count > 8 || order == PartOrder::Bytes)
                    .map(|order| packed(WORD, count / 8, order)),
            );
        }
        forms.extend(
            (base == 16 && count.is_multiple_of(2) && count > 2).then(|| packed(256, count / 2, PartOrder::HighFirst)),
        );
        forms.extend((count > 1).then(|| packed(base.into(), count, PartOrder::HighFirst)));
        forms
    }

    /// How the terms are shown, if each is just one draw as it was made.
    pub fn plain(self) -> Option<Shown> {
        (self == self.shown.into()).then_some(self.shown)
    }

    /// The draws in a term, in the order in which they were made. A stretched fraction stays as it is.
    pub fn draws(self, term: &Rational) -> Vec<Rational> {
        match self.scale {
            Scale::Shifted(0) if self.parts > 1 || self.order == PartOrder::Bytes => {}
            Scale::Shifted(low) => return vec![term - &low.into()],
            Scale::Flipped => return vec![&Rational::ONE - term],
            Scale::Stretched { .. } => return vec![term.clone()],
        }
        let (mut rest, base) = (term.numerator().clone(), IBig::from(self.shown.resolution()));
        let mut parts = Vec::new();
        for _ in 0..self.parts {
            parts.push(self.in_byte_order(&rest % &base).into());
            rest /= &base;
        }
        if self.order != PartOrder::LowFirst {
            parts.reverse();
        }
        parts
    }

    /// The inverse of [`draws`](Self::draws).
    pub fn term(self, mut draws: Vec<Rational>) -> Rational {
        match self.scale {
            Scale::Shifted(0) if self.parts > 1 || self.order == PartOrder::Bytes => {}
            Scale::Shifted(low) => return &draws[0] + &low.into(),
            Scale::Flipped => return &Rational::ONE - &draws[0],
            Scale::Stretched { .. } => return draws.swap_remove(0),
        }
        if self.order == PartOrder::LowFirst {
            draws.reverse();
        }
        let digits = draws.into_iter().map(|draw| self.in_byte_order(draw.into_parts().0));
        digits.fold(IBig::ZERO, |number, digit| number * self.shown.resolution() + digit).into()
    }

    fn in_byte_order(self, word: IBig) -> IBig {
        u32::try_from(&word)
            .ok()
            .filter(|_| self.order == PartOrder::Bytes)
            .map_or(word, |word| word.swap_bytes().into())
    }

    /// The draw that shows a fraction of 1.
    pub fn scaled(self, fraction: &Rational) -> Rational {
        let (low, width) = match self.scale {
            Scale::Stretched { low, width } => (low, width),
            _ if self.shown.is_integer() => return self.shown.rounded(fraction),
            _ => (0.0, 1.0),
        };
        let value = match self.shown {
            Shown::Float(f32::MANTISSA_DIGITS) => (low as f32 + width as f32 * fraction.to_f64() as f32).into(),
            _ => low + width * fraction.to_f64(),
        };
        self.shown.rounded(&Rational::of_float(value))
    }

    /// The words below `size` that may scale to this draw.
    pub fn words(self, draw: &Rational, size: u128) -> RangeInclusive<u128> {
        let Scale::Stretched { low, width } = self.scale else { return self.shown.words(draw, size) };
        // The product and the sum are each rounded.
        let precision =
            if self.shown == Shown::Float(f32::MANTISSA_DIGITS) { f32::EPSILON.into() } else { f64::EPSILON };
        let [low, slack, width] = [low, precision * width.max(low.abs()), width].map(Rational::of_float);
        let [least, most] = self.shown.interval(draw);
        Shown::words_between([&(&(&least - &slack) - &low) / &width, &(&(&most + &slack) - &low) / &width], size)
    }
}
