//! Rational functions of one letter, and linear equations in a(n), a(n-1), ... that have those for coefficients.
//!
//! ```text
//! sum      = product, joined by + or -
//! product  = power, joined by * or / or by nothing
//! power    = a number, the letter, a term such as a(n-1), or a sum in brackets; then perhaps ^ and an integer
//! ```

use super::{number, plain};
use crate::poly::RationalFunction;
use crate::{Error, Rational, Result, Task, invalid, limits, past_limit, quoted};
use std::collections::BTreeMap;

/// Of one function: its coefficients, and those times the bits of the largest.
const MOST_COEFFICIENTS: usize = 1 << 14;
const MOST_BITS: usize = 1 << 26;
const LONGEST_SHIFT: i128 = 1 << 12;

/// The coefficient of each a(n + k) under `Some(k)`, and the rest under `None`. None of them is zero.
pub type LinearForm = BTreeMap<Option<i64>, RationalFunction>;

/// A function of `letter`, which is set by the first letter that is met. An error comes with its place in bytes.
pub fn function(text: &str, letter: &mut Option<char>) -> std::result::Result<RationalFunction, (usize, Error)> {
    let mut parser = Parser { rest: text, letter: *letter, name: None };
    let sum = parser.sum(0).and_then(|sum| parser.end().map(|()| sum));
    *letter = parser.letter;
    sum.map(free_part).map_err(|error| (text.len() - parser.rest.len(), error))
}

/// The left side less the right, and the index after any `for n >=` that follows them.
///
/// # Errors
/// If it cannot be read, or is not linear. The error says where.
pub fn equation(text: &str) -> Result<(LinearForm, Option<i64>)> {
    let text: String = text.replace('≥', ">=").chars().map(plain).collect();
    let (name, letter) =
        sequence_and_index(&text).ok_or_else(|| invalid!("{} has no term such as a(n)", quoted(&text)))?;
    let mut parser = Parser { rest: &text, letter: Some(letter), name: Some(name) };
    parser
        .whole_equation()
        .map_err(|error| error.placed(1, text[..text.len() - parser.rest.len()].chars().count() as u64 + 1))
}

/// The first name with a bracket or a subscript that has another letter in it, and that letter.
fn sequence_and_index(text: &str) -> Option<(&str, char)> {
    text.match_indices(['(', '[', '_']).find_map(|(place, _)| {
        let before = text[..place].trim_end();
        let name = &before[before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len()..];
        let letter = text[place..].chars().take_while(|c| !")]}".contains(*c)).find(char::is_ascii_alphabetic)?;
        // In `na(n)`, the n is a factor.
        let name = name.strip_prefix(letter).filter(|rest| rest.len() <= 1).unwrap_or(name);
        (!name.is_empty()).then_some((name, letter))
    })
}

fn of_function(function: RationalFunction) -> LinearForm {
    LinearForm::from_iter((!function.is_zero()).then_some((None, function)))
}

fn free_part(mut form: LinearForm) -> RationalFunction {
    form.remove(&None).unwrap_or_else(|| RationalFunction::constant(0))
}

fn is_free(form: &LinearForm) -> bool {
    form.keys().all(Option::is_none)
}

fn ensure_size([len, bits]: [usize; 2]) -> Result<()> {
    match len > MOST_COEFFICIENTS || len.saturating_mul(bits) > MOST_BITS {
        true => Err(past_limit!("this is past the limit of {MOST_COEFFICIENTS} on a degree, or of 2^26 bits in all")),
        false => Task::begin(0).advance(0),
    }
}

fn add(sum: &mut LinearForm, other: LinearForm, is_negative: bool) -> Result<()> {
    for (shift, own) in other {
        let own = if is_negative { own.negated() } else { own };
        let total = sum.remove(&shift).map_or(Ok(own.clone()), |earlier| earlier.plus(&own))?;
        ensure_size(total.size())?;
        sum.extend((!total.is_zero()).then_some((shift, total)));
    }
    Ok(())
}

fn product(a: LinearForm, b: LinearForm) -> Result<LinearForm> {
    let (factor, form) = match (is_free(&a), is_free(&b)) {
        (true, _) => (free_part(a), b),
        (_, true) => (free_part(b), a),
        _ => return Err(invalid!("terms are multiplied together here, so the equation is not linear")),
    };
    let times = |(shift, own): (Option<i64>, RationalFunction)| {
        ensure_size([0, 1].map(|which| own.size()[which] + factor.size()[which]))?;
        Ok((shift, own.times(&factor)?))
    };
    form.into_iter().filter(|_| !factor.is_zero()).map(times).collect()
}

fn inverse(form: LinearForm) -> Result<LinearForm> {
    let inverse = is_free(&form).then(|| free_part(form).inverse()).flatten();
    inverse.map(of_function).ok_or_else(|| invalid!("this divides by zero, or by a term of the sequence"))
}

#[derive(Clone)]
struct Parser<'a> {
    rest: &'a str,
    letter: Option<char>,
    /// That of the sequence, in an equation.
    name: Option<&'a str>,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, wanted: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    fn unexpected(&self) -> Error {
        if self.rest.is_empty() {
            invalid!("this ends too soon")
        } else {
            invalid!("cannot read on from {}", quoted(self.rest))
        }
    }

    fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn end(&mut self) -> Result<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.unexpected()) }
    }

    fn whole_equation(&mut self) -> Result<(LinearForm, Option<i64>)> {
        let mut form = self.sum(0)?;
        if self.eat("==") || self.eat("=") || self.eat(":=") {
            add(&mut form, self.sum(0)?, true)?;
        }
        let mut from = None;
        if self.eat(",") | self.eat("for") {
            self.letter()?;
            let is_strict = !self.eat(">=") && self.expect(">").map(|()| true)?;
            from = Some(self.integer(0, i128::from(i64::MAX - 1))? + i64::from(is_strict));
        }
        _ = self.eat(".") || self.eat(";");
        self.end().map(|()| (form, from))
    }

    fn sum(&mut self, depth: usize) -> Result<LinearForm> {
        if depth > limits::NESTING {
            return Err(past_limit!("brackets are nested past the limit of {}", limits::NESTING));
        }
        let (mut sum, mut plain, mut is_first) = (LinearForm::new(), Vec::<Rational>::new(), true);
        loop {
            let (is_positive, is_negative) = (self.eat("+"), self.eat("-"));
            if !is_positive && !is_negative && !is_first {
                return add(&mut sum, of_function(plain.into()), false).map(|()| sum);
            }
            is_first = false;
            match self.monomial() {
                Some((coefficient, power)) => {
                    plain.resize(plain.len().max(power + 1), Rational::ZERO);
                    plain[power] =
                        if is_negative { &plain[power] - &coefficient } else { &plain[power] + &coefficient };
                }
                None => add(&mut sum, self.product(depth)?, is_negative)?,
            }
        }
    }

    /// The quick path, for a whole summand such as `3*x^2`.
    fn monomial(&mut self) -> Option<(Rational, usize)> {
        let mut ahead = self.clone();
        let has_number = ahead.peek()?.is_ascii_digit();
        let coefficient = if has_number { ahead.number().ok()? } else { Rational::ONE };
        let mut power = 0;
        if !has_number || ahead.eat("*") {
            ahead.rest = ahead.rest.trim_start().strip_prefix(self.letter?)?;
            power = if ahead.eat("^") || ahead.eat("**") { ahead.digits().parse().ok()? } else { 1 };
        }
        let is_whole = matches!(ahead.peek(), None | Some('+' | '-' | ')')) && power < MOST_COEFFICIENTS;
        is_whole.then(|| self.rest = ahead.rest).map(|()| (coefficient, power))
    }

    fn product(&mut self, depth: usize) -> Result<LinearForm> {
        let mut value = self.power(depth)?;
        loop {
            let factor = match self.peek() {
                _ if self.eat("/") => inverse(self.power(depth)?)?,
                _ if self.eat("*") => self.power(depth)?,
                Some(next) if (next == '(' || next.is_ascii_alphabetic()) && !self.rest.starts_with("for ") => {
                    self.power(depth)?
                }
                _ => return Ok(value),
            };
            value = product(value, factor)?;
        }
    }

    fn power(&mut self, depth: usize) -> Result<LinearForm> {
        let base = self.base(depth)?;
        if !self.eat("^") && !self.eat("**") {
            return Ok(base);
        }
        let exponent = self.integer(depth, MOST_COEFFICIENTS as i128)?;
        let base = if exponent < 0 { inverse(base)? } else { base };
        let (size, one) = (exponent.unsigned_abs(), of_function(RationalFunction::constant(1)));
        (0..u64::BITS - size.leading_zeros()).rev().try_fold(one, |power, bit| {
            let square = product(power.clone(), power)?;
            if size >> bit & 1 == 1 { product(square, base.clone()) } else { Ok(square) }
        })
    }

    /// With any sign, and perhaps in brackets.
    fn integer(&mut self, depth: usize, most: i128) -> Result<i64> {
        let (is_negative, start) = (self.eat("-"), self.rest);
        let form = Some(self.base(depth)?).filter(is_free);
        let value =
            form.and_then(|form| free_part(form).as_number()).and_then(|number| crate::Element(number).to_i128());
        let value = value.filter(|value| value.abs() <= most).ok_or_else(|| {
            self.rest = start;
            invalid!("an integer of at most {most} must stand here")
        })?;
        Ok(if is_negative { -value } else { value } as i64)
    }

    fn base(&mut self, depth: usize) -> Result<LinearForm> {
        if let Some(closer) = [["(", ")"], ["{", "}"]].into_iter().find(|pair| self.eat(pair[0])).map(|pair| pair[1]) {
            let sum = self.sum(depth + 1)?;
            return self.expect(closer).map(|()| sum);
        }
        if self.peek().is_some_and(|next| next.is_ascii_digit()) {
            return Ok(of_function(RationalFunction::constant(self.number()?)));
        }
        if self.name.is_some_and(|name| self.eat(name)) {
            return self.term(depth);
        }
        self.letter().map(|()| of_function(vec![Rational::ZERO, Rational::ONE].into()))
    }

    /// What follows the sequence's name.
    fn term(&mut self, depth: usize) -> Result<LinearForm> {
        let start = self.rest;
        let index = match () {
            () if self.eat("[") => self.sum(depth + 1).and_then(|index| self.expect("]").map(|()| index))?,
            () if self.eat("_") || self.peek() == Some('(') => self.base(depth + 1)?,
            () => return Err(self.unexpected()),
        };
        let index = Some(index).filter(is_free).map(free_part).filter(RationalFunction::is_polynomial);
        let coefficients =
            index.map(|index| index.top().coefficients().clone()).filter(|own| own.len() == 2 && own.at(1) == 1.into());
        let shift = coefficients.and_then(|own| own.at(0).to_i128()).filter(|shift| shift.abs() <= LONGEST_SHIFT);
        let shift = shift.ok_or_else(|| {
            self.rest = start;
            invalid!(
                "an index must be {0}, or {0} plus or minus an integer of up to {LONGEST_SHIFT}",
                self.letter.unwrap_or('n')
            )
        })?;
        Ok([(Some(shift as i64), RationalFunction::constant(1))].into())
    }

    fn letter(&mut self) -> Result<()> {
        let next = self.peek().filter(char::is_ascii_alphabetic).ok_or_else(|| self.unexpected())?;
        match *self.letter.get_or_insert(next) {
            first if first != next => {
                Err(invalid!("{next} is a second letter beside {first}, and there may be only one"))
            }
            _ => self.expect(next.encode_utf8(&mut [0; 4])),
        }
    }

    fn digits(&mut self) -> &'a str {
        self.peek();
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        digits
    }

    fn number(&mut self) -> Result<Rational> {
        let start = self.rest;
        self.digits();
        if let Some(rest) = self.rest.strip_prefix('.').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
            self.rest = rest;
            self.digits();
        }
        Ok(number(&start[..start.len() - self.rest.len()])?.value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Style;
    use crate::testing::{Random, trials};

    fn read(text: &str) -> String {
        function(text, &mut Some('x'))
            .map_or_else(|(place, _)| format!("at {place}"), |own| own.text('x', Style::Plain, 99))
    }

    #[test]
    fn each_way_of_writing_a_function_gives_it_in_lowest_terms() {
        for text in [
            "x^2 - 1",
            "(x-1)(x+1)",
            "-1 + x**2",
            "(x^4 - 1)/(1 + x^{2})",
            "x x - 2/2",
            "(1/(x^2-1))^-1",
            "0.5(2x^2 - 2)",
        ] {
            assert_eq!(read(text), "x^2 - 1", "{text}");
        }
        assert_eq!([read("1/2*x"), read("3/(2x+2)")], ["1/2*x", "(3/2)/(x + 1)"]);
        assert_eq!(["x + y", "x +", "1/(x-x)", "x^x", "x^99999"].map(read), ["at 4", "at 3", "at 7", "at 2", "at 2"]);
    }

    #[test]
    fn each_way_of_writing_an_equation_gives_one_form() {
        let wanted = equation("n*a(n) = 2*a(n-1) + 1").unwrap();
        for text in
            ["na(n) - 2a(n - 1) = 1", "k u[k] == 1 + 2 u[k-1]", "n a_n = 2 a_{n-1} + 1", "n*fib(n) - 2*fib(n-1) - 1"]
        {
            assert_eq!(equation(text).unwrap(), wanted, "{text}");
        }
        assert_eq!(equation("a(n) = a(n-1) for n > 2.").unwrap().1, Some(3));
        assert!(
            ["a(n) = a(n-1)^2", "a(2n) = 1", "a(n) = x*a(n-1)", "a(n) = 2^n"]
                .iter()
                .all(|text| equation(text).is_err())
        );
    }

    #[test]
    fn no_text_makes_it_panic() {
        let mut random = Random::new(1);
        let pieces: Vec<_> =
            "a n x ( ) [ ] { } _ ^ ** * / + - = 0 1 2 9999 . , for >= é a(n) a(n-1)".split(' ').chain([" "]).collect();
        for _ in 0..trials(20_000, 400_000) {
            let text: String = (0..random.below(12)).map(|_| pieces[random.below(pieces.len())]).collect();
            _ = equation(&text);
            assert!(function(&text, &mut None).err().is_none_or(|(place, _)| text.is_char_boundary(place)));
        }
    }
}
