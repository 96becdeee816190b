//! The parts of a rule's equation, in the style of the OEIS or in LaTeX.

use dashu_base::UnsignedAbs;
use lincomp_core::field::clear_denominators;
use lincomp_core::poly::factor_over_q;
use lincomp_core::poly::text::{self};
use lincomp_core::{Element, IBig, Numbering, Polynomial, Rational, Sequence, Style};

/// A polynomial with more coefficients is not factored.
const MOST_FACTORED: usize = 25;

/// The digits and letters of a formula, which measure its length. The name of a function counts once.
pub fn symbols(text: &str) -> usize {
    let words = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty()).count();
    words + text.chars().filter(|&c| c.is_ascii_digit() || c == '!').count()
}

/// A sum of multiples of monomials, over a divisor.
pub fn quotient(summands: impl Iterator<Item = (IBig, String)>, divisor: &IBig, style: Style) -> String {
    let summands = summands.filter(|summand| !summand.0.is_zero());
    let sum = join(summands.map(|(coefficient, monomial)| style.summand(&(coefficient * divisor.signum()), monomial)));
    match divisor.unsigned_abs() {
        divisor if divisor.is_one() => sum,
        divisor => format!("({sum})/{divisor}"),
    }
}

/// The summands of a sum times a name. With no name, they stay apart.
pub fn signed_product(sum: Vec<(bool, String)>, name: String, style: Style) -> Vec<(bool, String)> {
    match &sum[..] {
        _ if name.is_empty() => sum,
        [(is_negative, only)] => vec![(*is_negative, style.term(only.clone(), name))],
        _ => {
            let is_negative = sum.iter().all(|summand| summand.0);
            let inside = join(sum.into_iter().map(|(own, text)| (own != is_negative, text)));
            vec![(is_negative, style.term(format!("({inside})"), name))]
        }
    }
}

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
pub struct FormulaWriter<'a> {
    pub style: Style,
    pub variable: &'a str,
    /// The most terms of a polynomial.
    pub most: usize,
    /// Whether a polynomial over Q is factored, where that is shorter.
    pub factors: bool,
}

impl FormulaWriter<'_> {
    pub fn polynomial(self, coefficients: &Sequence) -> String {
        text::sum(coefficients, true, self.style, self.most, |power| {
            self.style.monomial(&[(self.variable, power as i64)])
        })
    }

    /// A polynomial with integer coefficients, up to its sign, as a product.
    fn factored(self, coefficients: &Sequence) -> Option<String> {
        let polynomial = Polynomial::new(coefficients.clone());
        let is_tried =
            self.factors && polynomial.field().is_rational() && (3..=MOST_FACTORED).contains(&polynomial.len());
        let factors = is_tried.then(|| factor_over_q(&polynomial.monic()).ok()?).flatten()?;
        let mut content = polynomial.leading().0.abs();
        let mut parts = Vec::new();
        for factor in factors {
            let (base, scale) = self.primitive(&factor.polynomial);
            content = (0..factor.multiplicity).fold(content, |content, _| &content / &scale);
            parts.push(self.style.monomial(&[(&base, factor.multiplicity as i64)]));
        }
        parts.sort_by_key(|part| part.starts_with('('));
        let product = parts.into_iter().reduce(|product, part| self.style.term(product, part))?;
        Some(self.style.term(content.to_string(), product))
    }

    /// A monic polynomial as a factor with integer coefficients, and what it was multiplied by for that.
    pub fn primitive(self, monic: &Polynomial) -> (String, Rational) {
        let (integers, scale) = clear_denominators(monic.coefficients().rationals());
        let text = self.polynomial(&Sequence::of_rationals(integers.into_iter().map(Rational::from).collect()));
        (if text == self.variable { text } else { format!("({text})") }, scale.into())
    }

    /// The sum of each polynomial times its `name`.
    pub fn combination(self, polynomials: impl Iterator<Item = (Sequence, String)>) -> String {
        let summand = |(polynomial, name): (Sequence, String)| {
            let is_negative = self.polynomial(&polynomial).starts_with('-');
            let size = self.polynomial(&if is_negative { negated(&polynomial) } else { polynomial.clone() });
            let needs_brackets = polynomial.support().count() > 1 && (is_negative || !name.is_empty());
            let expanded = if needs_brackets { format!("({size})") } else { size };
            let factored = self.factored(&polynomial).filter(|factored| symbols(factored) < symbols(&expanded));
            (is_negative, self.style.term(factored.unwrap_or(expanded), name))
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

/// r_1 a(n-1) + r_2 a(n-2) + ..., where `name` is the a. The lags are in steps of the index.
pub fn lagged_sum(coefficients: &Sequence, name: &str, numbering: Numbering, style: Style, most: usize) -> String {
    text::sum(coefficients, false, style, most, |place| format!("{name}(n-{})", numbering.span(place + 1)))
}

/// An equation in LaTeX, with the index from which it holds.
pub fn holding_from(latex: String, from: i128) -> String {
    format!("{latex}, \\quad n \\ge {from}")
}

/// The row of a report for a recurrence that holds from this index on.
pub fn recurrence_row(formula: Option<String>, from: i128) -> Vec<(&'static str, String)> {
    Vec::from_iter(formula.map(|formula| ("recurrence", format!("{formula} for n >= {from}"))))
}

/// name(n) = (r_1 name(n-1) + r_2 name(n-2) + ... + increment) mod m.
pub fn modular_equation(
    (name, numbering): (&str, Numbering),
    coefficients: &Sequence,
    increment: &Element,
    modulus: &Element,
    style: Style,
    most: usize,
) -> String {
    let mut numbers = coefficients.clone();
    numbers.push(increment.clone()).expect("the numbers are integers");
    let term = |index: usize| {
        if index < coefficients.len() { format!("{name}(n-{})", numbering.span(index + 1)) } else { String::new() }
    };
    let sum = text::sum(&numbers, false, style, most, term);
    format!("{name}(n) = ({sum}) {} {modulus}", if style == Style::Latex { "\\bmod" } else { "mod" })
}
