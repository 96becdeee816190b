//! A polynomial's text, multiplied out. Like terms stay apart, since only a field can add their coefficients.

use super::{number, plain};
use crate::error::{invalid, past_limit, quoted};
use crate::number::{Rational, limbs, signed_limbs};
use crate::{Error, Result, limits};

#[derive(Clone, Default)]
pub struct Monomial {
    pub negative: bool,
    pub factors: Vec<Rational>,
    /// The exponent of each variable.
    pub powers: [i64; 3],
}

/// `variables` gives the letters that may stand for each variable.
pub fn monomials(text: &str, variables: [&str; 3]) -> Result<Vec<Monomial>> {
    let source = text.chars().map(plain).collect::<String>().replace("**", "^");
    let mut parser =
        MonomialParser { rest: &source, whole: text, variables, spelling: [None; 3], budget: limits::EXPANSION };
    let sum = parser.sum(0)?;
    if parser.peek().is_some() { Err(parser.unexpected()) } else { Ok(sum) }
}

struct MonomialParser<'a> {
    rest: &'a str,
    whole: &'a str,
    variables: [&'a str; 3],
    /// The letter first used for each variable, so that `x + y` is not taken for `2*x`.
    spelling: [Option<char>; 3],
    budget: usize,
}

impl MonomialParser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        if found {
            self.rest = &self.rest[wanted.len_utf8()..];
        }
        found
    }

    fn unexpected(&self) -> Error {
        match self.rest {
            "" => invalid!("{} ends too soon to be a polynomial", quoted(self.whole)),
            rest => invalid!("cannot read {} as a polynomial, from {} on", quoted(self.whole), quoted(rest)),
        }
    }

    fn sum(&mut self, depth: usize) -> Result<Vec<Monomial>> {
        if depth > limits::NESTING {
            return Err(past_limit!("brackets are nested past the limit of {}", limits::NESTING));
        }
        let mut sum = Vec::new();
        loop {
            let plus = self.eat('+');
            let negative = self.eat('-');
            if !plus && !negative && !sum.is_empty() {
                return Ok(sum);
            }
            let mut product = self.factor(depth)?;
            loop {
                let factor = match self.peek() {
                    Some('/') => self.reciprocal(depth)?,
                    Some(next) if self.eat('*') || next == '(' || next.is_ascii_alphabetic() => self.factor(depth)?,
                    _ => break,
                };
                product = self.multiply(&product, &factor)?;
            }
            sum.extend(product.into_iter().map(|term| Monomial { negative: term.negative ^ negative, ..term }));
        }
    }

    /// Of the factor after a slash.
    fn reciprocal(&mut self, depth: usize) -> Result<Vec<Monomial>> {
        self.eat('/');
        match &self.factor(depth)?[..] {
            [divisor] if !divisor.factors.iter().any(Rational::is_zero) => Ok(vec![Monomial {
                negative: divisor.negative,
                factors: divisor.factors.iter().map(|factor| &Rational::ONE / factor).collect(),
                powers: divisor.powers.map(|power| -power),
            }]),
            _ => Err(invalid!("{} divides by zero or by a sum", quoted(self.whole))),
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Vec<Monomial>> {
        let next = self.peek().ok_or_else(|| self.unexpected())?;
        let variable = self.variables.iter().position(|letters| letters.contains(next));
        if let Some(variable) = variable.filter(|&variable| *self.spelling[variable].get_or_insert(next) == next) {
            self.eat(next);
            let mut monomial = Monomial::default();
            monomial.powers[variable] = self.exponent()?;
            return Ok(vec![monomial]);
        }
        let base = if self.eat('(') {
            let sum = self.sum(depth + 1)?;
            if !self.eat(')') {
                return Err(self.unexpected());
            }
            sum
        } else if next.is_ascii_digit() {
            let end = self.rest.find(|c: char| !c.is_ascii_digit() && c != '/' && c != '.').unwrap_or(self.rest.len());
            let end = self.rest[..end].trim_end_matches('/').len();
            let value = number(&self.rest[..end])?.value;
            self.rest = &self.rest[end..];
            vec![Monomial { factors: vec![value], ..Monomial::default() }]
        } else {
            return Err(self.unexpected());
        };
        match self.exponent()? {
            1 => Ok(base),
            ..=-1 => Err(invalid!("in {}, only a variable may have a negative exponent", quoted(self.whole))),
            power => (0..power).try_fold(vec![Monomial::default()], |product, _| self.multiply(&product, &base)),
        }
    }

    fn exponent(&mut self) -> Result<i64> {
        if !self.eat('^') {
            return Ok(1);
        }
        let closing = [('(', ')'), ('{', '}')].into_iter().find(|pair| self.eat(pair.0));
        let negative = self.eat('-');
        let end = self.rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.rest.len());
        if end == 0 {
            return Err(self.unexpected());
        }
        let size = self.bounded(self.rest[..end].parse().unwrap_or(i64::MAX))?;
        self.rest = &self.rest[end..];
        if closing.is_some_and(|pair| !self.eat(pair.1)) {
            return Err(self.unexpected());
        }
        Ok(if negative { -size } else { size })
    }

    fn bounded(&self, power: i64) -> Result<i64> {
        if power.unsigned_abs() > limits::DEGREE {
            return Err(past_limit!("{} is past the limit of {} on a degree", quoted(self.whole), limits::DEGREE));
        }
        Ok(power)
    }

    fn multiply(&mut self, left: &[Monomial], right: &[Monomial]) -> Result<Vec<Monomial>> {
        let mut product = Vec::new();
        for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            // A plain term, such as 3*x, is no larger than its text, and is free.
            if left.len() > 1 || right.len() > 1 || a.factors.len() + b.factors.len() > 1 || a.powers != [0; 3] {
                let words =
                    |factor: &Rational| signed_limbs(factor.numerator()).1.len() + limbs(factor.denominator()).len();
                let cost = 1 + a.factors.iter().chain(&b.factors).map(words).sum::<usize>();
                self.budget = self.budget.checked_sub(cost).ok_or_else(|| {
                    past_limit!(
                        "multiplying out {} is past the limit of {} parts",
                        quoted(self.whole),
                        limits::EXPANSION
                    )
                })?;
            }
            let mut powers = a.powers;
            for (power, other) in powers.iter_mut().zip(b.powers) {
                *power = self.bounded(*power + other)?;
            }
            let factors = [&a.factors[..], &b.factors].concat();
            product.push(Monomial { negative: a.negative ^ b.negative, factors, powers });
        }
        Ok(product)
    }
}
