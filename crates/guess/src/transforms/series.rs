//! What the transforms of a generating function share.

use crate::Program;
use lincomp_core::{Element, Numbering, Polynomial, Rational, Result, Sequence, Style, Task, plus};

/// Up to this many terms of an exponential are made one by one. More are made in halves, with one product between them.
const DIRECT_TERMS: usize = 32;

/// The terms' series is x^`shift` times one that starts with `first`, which is not zero.
pub struct Start {
    pub shift: usize,
    pub first: Element,
    pub numbering: Numbering,
}

impl Start {
    /// With the terms from the first that is not zero.
    pub fn of(terms: &Sequence, numbering: Numbering) -> Option<(Self, Sequence)> {
        let shift = terms.first_nonzero()?;
        Some((Self { shift, first: terms.at(shift), numbering }, terms.slice(shift..usize::MAX)))
    }

    /// The ordinal of that first term.
    pub fn ordinal(&self) -> i128 {
        i128::from(self.numbering.first_ordinal()) + self.shift as i128
    }

    /// The series of the terms from that one on, where it has this power of x.
    pub fn series(&self, name: &str, power: i128, style: Style) -> String {
        let index = self.numbering.index_text(1, "k", self.ordinal() - power, style).replace(' ', "");
        sum(style, "k", power, &style.term(format!("{name}({index})"), "x^k".into()))
    }

    /// A definition of the terms, where `next` gives each after the first. That has n for the count of steps from it.
    pub fn program(&self, program: &Program, next: impl FnOnce(&str) -> String) -> String {
        let first = self.ordinal();
        let cases = vec![
            (format!("m < {first}"), "0".into()),
            (format!("m == {first}"), program.exact(&self.first.0)),
            (String::new(), next(&plus("m", -first))),
        ];
        program.by_cases(program.name, &["m"], cases)
    }
}

/// Over an index from `first` up.
pub fn sum(style: Style, index: &str, first: i128, summand: &str) -> String {
    match style {
        Style::Plain => format!("Sum_{{{index}>={first}}} {summand}"),
        Style::Latex => format!("\\sum_{{{index} \\ge {first}}} {summand}"),
    }
}

/// Brackets that grow with what they hold.
pub fn bracketed(style: Style, inside: &str) -> String {
    if style == Style::Latex { format!("\\left({inside}\\right)") } else { format!("({inside})") }
}

/// Each number over the one at its place among `divisors`, which are not zero.
pub fn over_each(numbers: &Sequence, divisors: &Sequence) -> Sequence {
    let field = numbers.field();
    let quotients = numbers.iter().zip(divisors.iter()).map(|(number, divisor)| field.div(&number, &divisor));
    Sequence::new(field, quotients).expect("they are in the field")
}

/// The series f over Q with f(0) = 1 and x f'/f = `sums`, to their length. So n f(n) is the sum of sums(k) f(n-k).
pub fn of_sums(sums: &[Rational]) -> Result<Sequence> {
    let mut series = vec![Rational::ZERO; sums.len()];
    extend(&mut series, 0, sums, &Task::begin(sums.len()))?;
    Ok(Sequence::of_rationals(series))
}

/// Makes f(n) from n = `first` on. At the start, each entry holds the part of n f(n) that the terms before `first` give.
fn extend(series: &mut [Rational], first: usize, sums: &[Rational], task: &Task) -> Result<()> {
    if series.len() <= DIRECT_TERMS {
        for place in 0..series.len() {
            let total = (0..place)
                .fold(series[place].clone(), |total, earlier| &total + &(&sums[place - earlier] * &series[earlier]));
            series[place] = if first + place == 0 { Rational::ONE } else { &total / &(first + place).into() };
        }
        return task.advance(series.len());
    }
    let len = series.len();
    let (early, late) = series.split_at_mut(len / 2);
    extend(early, first, sums, task)?;
    let polynomial = |numbers: &[Rational]| Polynomial::new(Sequence::of_rationals(numbers.to_vec()));
    let product = polynomial(early).mul(&polynomial(&sums[..len]))?;
    let parts = product.coefficients().part(early.len(), late.len());
    late.iter_mut().zip(parts.rationals()).for_each(|(own, part)| *own = &*own + part);
    extend(late, first + early.len(), sums, task)
}
