//! A rule as an equation, in the style of the OEIS or in LaTeX.

use super::answer::Rule;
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

/// With no more than about `most` terms in any sum. The Mersenne Twister has none.
pub fn formula(rule: &Rule, style: Style, most: usize) -> Option<String> {
    let is_latex = style == Style::Latex;
    let earlier = |name: &'static str| move |index: usize| format!("{name}(n-{})", index + 1);
    let sum = |coefficients: &Sequence, name| text::sum(coefficients, false, style, most, earlier(name));
    Some(match rule {
        Rule::Constant(recurrence) => {
            // Over GF(p^m), the letter a is the generator.
            let name = if recurrence.field().degree() > 1 { "s" } else { "a" };
            format!("{name}(n) = {}", sum(&recurrence.coefficients(), name))
        }
        Rule::Polynomial(operator) => {
            let writer = Writer { style, variable: "n", most };
            let left = writer.combination([(operator.coefficients[0].clone(), "a(n)".into())].into_iter());
            format!("{left} = {}", writer.right_side(&operator.coefficients, |i| format!("a(n-{i})")))
        }
        Rule::Algebraic(equation) => {
            format!("{} = 0", Writer { style, variable: "x", most }.in_powers(&equation.coefficients, "A(x)"))
        }
        Rule::Modular(recurrence, congruential) => {
            let modulus = recurrence.modulus();
            let right = match congruential {
                Some(numbers) => {
                    let numbers =
                        Sequence::of_rationals(numbers.iter().map(|number: &Element| number.0.clone()).collect());
                    text::sum(&numbers, false, style, most, |place| ["a(n-1)", ""][place].into())
                }
                None => sum(&modulus.signed(&recurrence.coefficients()), "a"),
            };
            format!("a(n) = ({right}) {} {}", if is_latex { "\\bmod" } else { "mod" }, modulus.value())
        }
        Rule::Xor(recurrence, _) => {
            format!(
                "a(n) = {}",
                sum(&recurrence.coefficients(), "a").replace('+', if is_latex { "\\oplus" } else { "XOR" })
            )
        }
        Rule::Mt19937(_) => return None,
    })
}
