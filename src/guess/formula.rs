//! The parts of a rule's equation, in the style of the OEIS or in LaTeX.

use crate::poly::text::{self, Style};
use crate::{Element, Sequence};

/// Summands, each with whether it is subtracted.
pub fn join(summands: impl IntoIterator<Item = (bool, String)>) -> String {
    let mut text = String::new();
    for (is_negative, summand) in summands {
        text += text::sign(text.is_empty(), is_negative);
        text += &summand;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// How sums of polynomials are written.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub style: Style,
    pub variable: &'a str,
    /// The most terms of a polynomial.
    pub most: usize,
}

impl Writer<'_> {
    pub fn polynomial(self, coefficients: &Sequence) -> String {
        text::sum(coefficients, true, self.style, self.most, |power| {
            self.style.monomial(&[(self.variable, power as i64)])
        })
    }

    /// The sum of each polynomial times its `name`.
    pub fn combination(self, polynomials: impl Iterator<Item = (Sequence, String)>) -> String {
        let summand = |(polynomial, name): (Sequence, String)| {
            let is_negative = self.polynomial(&polynomial).starts_with('-');
            let size = self.polynomial(&if is_negative { negated(&polynomial) } else { polynomial.clone() });
            let needs_brackets = polynomial.support().count() > 1 && (is_negative || !name.is_empty());
            (is_negative, self.style.term(if needs_brackets { format!("({size})") } else { size }, name))
        };
        join(polynomials.filter(|(polynomial, _)| polynomial.first_nonzero().is_some()).map(summand))
    }

    /// The sum of p_i A^i, from the highest power down.
    pub fn in_powers(self, polynomials: &[Sequence], series: &str) -> String {
        let power =
            |(i, polynomial): (usize, &Sequence)| (polynomial.clone(), self.style.monomial(&[(series, i as i64)]));
        self.combination(polynomials.iter().enumerate().rev().map(power))
    }

    /// What p_0(n) a(n) equals, where `earlier` names the term so far back.
    pub fn right_side(self, polynomials: &[Sequence], earlier: impl Fn(usize) -> String) -> String {
        self.combination(
            polynomials.iter().enumerate().skip(1).map(|(i, polynomial)| (negated(polynomial), earlier(i))),
        )
    }
}

fn negated(polynomial: &Sequence) -> Sequence {
    polynomial.scaled(&(-1).into(), 0)
}

/// r_1 a(n-1) + r_2 a(n-2) + ..., where `name` is the a.
pub fn lagged_sum(coefficients: &Sequence, name: &str, style: Style, most: usize) -> String {
    text::sum(coefficients, false, style, most, |index| format!("{name}(n-{})", index + 1))
}

/// The row of a report for a recurrence that holds from this index on.
pub fn recurrence_row(formula: Option<String>, from: i128) -> Vec<(&'static str, String)> {
    Vec::from_iter(formula.map(|formula| ("recurrence", format!("{formula} for n >= {from}"))))
}

/// name(n) = (r_1 name(n-1) + r_2 name(n-2) + ... + increment) mod m.
pub fn modular_equation(
    name: &str,
    coefficients: &Sequence,
    increment: &Element,
    modulus: &Element,
    style: Style,
    most: usize,
) -> String {
    let mut numbers = coefficients.clone();
    numbers.push(increment.clone()).expect("the numbers are integers");
    let term =
        |index: usize| if index < coefficients.len() { format!("{name}(n-{})", index + 1) } else { String::new() };
    let sum = text::sum(&numbers, false, style, most, term);
    format!("{name}(n) = ({sum}) {} {modulus}", if style == Style::Latex { "\\bmod" } else { "mod" })
}
