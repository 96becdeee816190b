//! Sums of terms, as people and algebra systems write them.

use crate::{Element, Field, Sequence};
use dashu_base::{DivRemAssign, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// A sum that is cut short also cuts its numbers to about this many digits.
const SHOWN_DIGITS: usize = 80;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    Latex,
}

impl Style {
    fn times(self) -> &'static str {
        if self == Self::Plain { "*" } else { " " }
    }

    /// Empty for 1.
    pub fn monomial(self, powers: &[(&str, i64)]) -> String {
        let factors = powers.iter().filter(|power| power.1 != 0).map(|&(variable, power)| match (power, self) {
            (1, _) => variable.to_string(),
            (_, Self::Plain) => format!("{variable}^{power}"),
            (_, Self::Latex) => format!("{variable}^{{{power}}}"),
        });
        factors.collect::<Vec<_>>().join(self.times())
    }

    pub fn term(self, coefficient: String, monomial: String) -> String {
        match (coefficient.as_str(), monomial.as_str()) {
            (_, "") => coefficient,
            ("1", _) => monomial,
            _ => coefficient + self.times() + &monomial,
        }
    }

    /// Whether an integer's multiple of a monomial is subtracted, and the rest of it.
    pub fn summand(self, coefficient: &IBig, monomial: String) -> (bool, String) {
        (coefficient.sign() == Sign::Negative, self.term(coefficient.unsigned_abs().to_string(), monomial))
    }

    pub fn xor(self) -> &'static str {
        if self == Self::Plain { "XOR" } else { "\\oplus" }
    }

    /// Words between two formulas.
    pub fn words(self, words: &str) -> String {
        if self == Self::Plain { format!(" {words} ") } else { format!(" \\text{{ {words} }} ") }
    }

    /// What stands between a formula and the definition of a sequence in it.
    pub fn with(self) -> &'static str {
        if self == Self::Plain { ", with " } else { ", \\quad " }
    }

    /// Several equations.
    pub fn lines(self, equations: impl Iterator<Item = String>) -> String {
        match (self, equations.collect::<Vec<_>>()) {
            (Self::Latex, all) if all.len() > 1 => {
                format!("\\begin{{array}}{{l}} {} \\end{{array}}", all.join(" \\\\ "))
            }
            (_, all) => all.join("; "),
        }
    }

    /// Whether the element is written with a minus sign, and the rest of it.
    fn signed(self, field: &Field, element: &Element) -> (bool, String) {
        let mut size = element.0.numerator().unsigned_abs();
        let p = field.p();
        if field.is_rational() {
            let latex = self == Self::Latex && !element.is_integer();
            let text = if latex {
                format!("\\frac{{{size}}}{{{}}}", element.0.denominator())
            } else {
                Element(element.0.abs()).to_string()
            };
            return (element.0.sign() == Sign::Negative, text);
        }
        if field.degree() == 1 {
            let negative = looks_negative(&size, p);
            return (negative, if negative { p - size } else { size }.to_string());
        }
        let digits =
            (0..field.degree() as i64).map(|power| (power, size.div_rem_assign(p))).filter(|digit| !digit.1.is_zero());
        let mut terms: Vec<_> =
            digits.map(|(power, digit)| self.term(digit.to_string(), self.monomial(&[("a", power)]))).collect();
        terms.reverse();
        (false, if terms.len() > 1 { format!("({})", terms.join(" + ")) } else { terms.concat() })
    }
}

/// A residue just below a large modulus is nearly always meant as a small negative number.
pub fn looks_negative(residue: &UBig, modulus: &UBig) -> bool {
    *modulus > UBig::from(256u16) && (modulus - residue).sqr() < *modulus
}

/// The sum of each coefficient times `monomial` of its index. With more than `most` terms, the middle is left out.
pub fn sum(
    coefficients: &Sequence,
    descending: bool,
    style: Style,
    most: usize,
    monomial: impl Fn(usize) -> String,
) -> String {
    let mut support = if descending { Box::new(coefficients.support().rev()) } else { coefficients.support() };
    let mut indices: Vec<_> = support.by_ref().take(most - most / 3).map(Some).collect();
    let last: Vec<_> = support.by_ref().rev().take(most / 3).map(Some).collect();
    indices.extend(support.next().map(|_| None));
    indices.extend(last.into_iter().rev());
    let mut text = String::new();
    for index in indices {
        let Some(index) = index else {
            text += if style == Style::Plain { " + ..." } else { " + \\cdots" };
            continue;
        };
        let (negative, size) = style.signed(coefficients.field(), &coefficients.at(index));
        text += sign(text.is_empty(), negative);
        text += &style
            .term(if most == usize::MAX || style == Style::Latex { size } else { shortened(size) }, monomial(index));
    }
    if text.is_empty() { "0".into() } else { text }
}

/// What stands in front of a summand.
pub fn sign(is_first: bool, is_negative: bool) -> &'static str {
    [[" + ", " - "], ["", "-"]][usize::from(is_first)][usize::from(is_negative)]
}

/// By ascending power of x, from x^`shift`, with this `step` from one power to the next.
pub fn series(coefficients: &Sequence, shift: i64, step: i64, most: usize) -> String {
    let power = |place: usize| match i128::from(shift) + place as i128 * i128::from(step) {
        0 => String::new(),
        1 => "x".into(),
        power => format!("x^{power}"),
    };
    sum(coefficients, false, Style::Plain, most, power)
}

/// x^`shift` times a quotient of series in x^`step`.
pub fn fraction([numerator, denominator]: [&Sequence; 2], shift: i64, step: i64, most: usize) -> String {
    let numerator = series(numerator, shift, step, most);
    match series(denominator, 0, step, most) {
        denominator if denominator == "1" => numerator,
        denominator if numerator.contains([' ', '/']) => format!("({numerator})/({denominator})"),
        denominator => format!("{numerator}/({denominator})"),
    }
}

/// ASCII text, without its middle if it is long.
pub fn shortened(text: String) -> String {
    if text.len() <= SHOWN_DIGITS + 2 {
        text
    } else {
        format!("{}...{}", &text[..SHOWN_DIGITS / 4], &text[text.len() - SHOWN_DIGITS / 4..])
    }
}

/// The number with these words, lowest first, and none of them a leading zero.
pub fn hex(words: &[u64]) -> String {
    let (top, rest) = words.split_last().unwrap_or((&0, &[]));
    let mut text = format!("{top:#x}").into_bytes();
    text.reserve_exact(16 * rest.len());
    let digits = rest.iter().rev().map(|word| {
        std::array::from_fn::<_, 16, _>(|place| b"0123456789abcdef"[(word >> (60 - 4 * place)) as usize & 15])
    });
    digits.for_each(|digits| text.extend_from_slice(&digits));
    String::from_utf8(text).expect("hex is ASCII")
}
