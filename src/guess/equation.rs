//! An algebraic equation P(x, A) = p_0(x) + p_1(x) A + ... + p_r(x) A^r = 0, for the series A of the terms.
//!
//! Let the derivative of P by A start at x^v. Then term k first shows in coefficient k + v of P(x, A). So if v is below the
//! number of terms, the equation determines the rest, and Newton's iteration gives them: n terms become 2n - v.

use super::operator::before_the_first;
use crate::error::past_limit;
use crate::runtime::{Task, memory};
use crate::{Element, Polynomial, Result, Sequence};
use dashu_int::IBig;

/// Every term up to the one that is wanted must be computed, so their total size is limited.
const MOST_BITS: usize = 1 << 29;

pub struct Equation {
    /// p_0 to p_r, by ascending power. Over Q they are integers.
    pub coefficients: Vec<Sequence>,
    pub terms: Sequence,
}

/// The sum of the polynomials times powers of a series, modulo x^len.
fn evaluate(polynomials: &[Sequence], series: &Sequence, len: usize) -> Result<Sequence> {
    let task = Task::begin(polynomials.len());
    polynomials.iter().rev().try_fold(Sequence::zeros(series.field(), len), |value, polynomial| {
        task.advance(1)?;
        Ok(Polynomial::new(value).segment(series, 0, len).plus_multiple(&1.into(), &polynomial.slice(0..len), 0))
    })
}

impl Equation {
    /// The polynomials of the derivative by A.
    fn derivative(&self) -> Vec<Sequence> {
        let field = self.terms.field();
        let times = |(power, polynomial): (usize, &Sequence)| {
            polynomial.scaled(&field.mul(&1.into(), &Element::from(power)), 0)
        };
        self.coefficients.iter().enumerate().skip(1).map(times).collect()
    }

    /// The v above, if the terms show it.
    pub fn valuation(&self) -> Result<Option<usize>> {
        // It is nearly always small.
        for len in super::problem::prefixes(self.terms.len()) {
            if let Some(valuation) = evaluate(&self.derivative(), &self.terms.slice(0..len), len)?.first_nonzero() {
                return Ok(Some(valuation));
            }
        }
        Ok(None)
    }

    /// The first coefficient of the derivative, which is that of x^`valuation`.
    pub fn slope(&self, valuation: usize) -> Result<Element> {
        Ok(evaluate(&self.derivative(), &self.terms.slice(0..valuation + 1), valuation + 1)?.at(valuation))
    }

    /// Whether just one solution starts with all the terms.
    pub fn holds(&self) -> Result<bool> {
        let Some(valuation) = self.valuation()? else { return Ok(false) };
        Ok(evaluate(&self.coefficients, &self.terms, self.terms.len() + valuation)?.first_nonzero().is_none())
    }

    pub fn terms_from(&self, place: &IBig, count: usize) -> Result<Sequence> {
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        let end = self.ensure_size(place, count)?;
        let valuation = self.valuation()?.expect("the equation holds");
        let mut terms = self.terms.clone();
        while terms.len() < end {
            let known = terms.len();
            let more = (end - known).min(known - valuation);
            let miss = evaluate(&self.coefficients, &terms, known + valuation + more)?.part(known + valuation, more);
            let slope = evaluate(&self.derivative(), &terms, valuation + more)?.part(valuation, more);
            terms
                .append(&Polynomial::new(slope).series_inverse(more).segment(&miss, 0, more).scaled(&(-1).into(), 0))?;
        }
        Ok(terms.slice(end - count..end))
    }

    /// The number of terms up to the last that is wanted. Over Q, the size of a term grows in proportion to its index.
    fn ensure_size(&self, place: &IBig, count: usize) -> Result<usize> {
        let end = usize::try_from(place + count).unwrap_or(usize::MAX);
        let len = self.terms.len();
        let term_bits = match self.terms.field().is_rational() {
            true => {
                self.terms.rationals().iter().map(|term| term.height_bits()).sum::<usize>().saturating_mul(end / len)
                    / len
            }
            false => self.terms.field().bits(),
        };
        let bits = end.saturating_mul(term_bits.max(64));
        if end > 2 * len && bits > MOST_BITS {
            return Err(past_limit!("that term is too far ahead for an algebraic equation")
                .advise("with more terms, `model=polynomial` finds a recurrence, which reaches further"));
        }
        memory::ensure(bits, "the terms up to that one").map(|()| end)
    }
}
