//! Runs a recurrence over any ring: on from its latest terms, or from any index.
//!
//! Running on is a division of series. The last L terms leave a remainder of degree below L, and the next block is that
//! times the inverse of the connection polynomial.
//!
//! For a far index k, let x^k = r_0 + r_1 x + ... modulo the minimal polynomial. Then s(k + j) = r_0 s(j) + r_1 s(j + 1) + ...
//! for every j. So the L terms from index k cost log k squarings, and one middle product.
//!
//! Source: C. M. Fiduccia, *An efficient formula for linear recurrences* (SIAM J. Comput. 14, 1985).

use crate::error::invalid;
use crate::number::Rational;
use crate::runtime::{Task, memory};
use crate::{Error, Polynomial, Result, Sequence};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Terms, or the coefficients of a polynomial: a [`Sequence`] over a field, or residues modulo any integer.
pub trait Series: Clone {
    fn len(&self) -> usize;
    /// `len` terms from `start` on, with zeros past the end.
    fn part(&self, start: usize, len: usize) -> Self;
    fn reversed(&self) -> Self;
    fn append(&mut self, other: &Self) -> Result<()>;
    fn minus(&self, other: &Self) -> Self;
    /// `len` coefficients from `start` on, of this polynomial times `signal`.
    fn segment(&self, signal: &Self, start: usize, len: usize) -> Self;
    /// The inverse modulo x^len, unless the constant term has none.
    fn inverse(&self, len: usize) -> Result<Option<Self>>;
    /// Terms are made in blocks of up to this many, or as many as the order.
    fn block_len(&self) -> usize;

    /// The next `count` terms by plain steps, if those are better than a division of series.
    fn stepped(&self, _latest: &Self, _count: usize) -> Option<Result<Self>> {
        None
    }
}

impl Series for Sequence {
    fn len(&self) -> usize {
        Sequence::len(self)
    }

    fn part(&self, start: usize, len: usize) -> Self {
        Sequence::part(self, start, len)
    }

    fn reversed(&self) -> Self {
        Sequence::reversed(self)
    }

    fn append(&mut self, other: &Self) -> Result<()> {
        Sequence::append(self, other)
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(&(-1).into(), other, 0)
    }

    fn segment(&self, signal: &Self, start: usize, len: usize) -> Self {
        Polynomial::new(self.clone()).segment(signal, start, len)
    }

    fn inverse(&self, len: usize) -> Result<Option<Self>> {
        Polynomial::ensure_workspace(self.field(), 2 * len)?;
        Ok((!self.at(0).is_zero()).then(|| Polynomial::new(self.clone()).series_inverse(len).coefficients().clone()))
    }

    fn block_len(&self) -> usize {
        match self.field() {
            field if field.is_binary() => 1 << 16,
            field if field.is_rational() => 1 << 6,
            _ => 1 << 12,
        }
    }

    /// Over Q, the inverse series has far larger fractions than the terms may.
    fn stepped(&self, latest: &Self, count: usize) -> Option<Result<Self>> {
        let taps = self.field().is_rational().then(|| self.rationals().iter().enumerate().skip(1))?;
        let taps: Vec<_> = taps.filter(|tap| !tap.1.is_zero()).collect();
        let mut terms = latest.rationals().to_vec();
        let outcome = (0..count).try_for_each(|_| {
            let term = taps.iter().fold(Rational::ZERO, |sum, &(lag, tap)| &sum + &(tap * &terms[terms.len() - lag]));
            terms.push(-&term);
            memory::count(term.bytes(), "this many terms")
        });
        Some(outcome.map(|()| Sequence::of_rationals(terms)))
    }
}

pub fn cannot_run_backwards(reason: &str) -> Error {
    invalid!("the recurrence cannot run backwards, since its last coefficient {reason}: no term comes before the first")
}

#[derive(Clone)]
pub struct Continuation<S = Sequence> {
    /// The connection polynomial, whose constant term is 1.
    connection: S,
    /// Minus the inverse of the connection polynomial, to `precision` terms.
    inverse: S,
    precision: usize,
    /// The latest terms: at least as many as the polynomial's degree.
    latest: S,
    /// How many of them are still to be given.
    owed: usize,
}

impl<S: Series> Continuation<S> {
    /// Gives the state first.
    pub fn from_state(connection: &S, state: S) -> Self {
        Self { owed: state.len(), ..Self::after(connection, state) }
    }

    pub fn after(connection: &S, latest: S) -> Self {
        debug_assert!(latest.len() + 1 >= connection.len(), "there are as many terms as the degree");
        Self { connection: connection.clone(), inverse: connection.part(0, 0), precision: 0, latest, owed: 0 }
    }

    /// From the term at `index`, where `state` is the L terms from index 0, and `connection` has L + 1 coefficients.
    pub fn from_index(connection: &S, state: S, index: &IBig) -> Result<Self> {
        let distance = index.unsigned_abs();
        if *index >= IBig::ZERO {
            return Ok(Self::from_state(connection, state_at(connection, state, &distance)?));
        }
        // The terms in reverse order obey the reversed polynomial.
        let reversed = connection.reversed();
        let scale = reversed.inverse(1)?.ok_or_else(|| cannot_run_backwards("has no inverse"))?;
        let earlier = state_at(&scale.segment(&reversed, 0, reversed.len()), state.reversed(), &distance)?;
        Ok(Self::from_state(connection, earlier.reversed()))
    }

    pub fn take(&mut self, count: usize) -> Result<S> {
        let mut terms = self.latest.part(0, 0);
        let task = Task::begin(count);
        while terms.len() < count {
            if self.owed == 0 {
                self.advance(count - terms.len())?;
            }
            let len = self.owed.min(count - terms.len());
            terms.append(&self.latest.part(self.latest.len() - self.owed, len))?;
            self.owed -= len;
            task.advance(len)?;
        }
        Ok(terms)
    }

    fn advance(&mut self, wanted: usize) -> Result<()> {
        let degree = self.connection.len() - 1;
        let window = self.latest.part(self.latest.len() - degree, degree);
        let longest = degree.max(self.connection.block_len());
        if let Some(terms) = self.connection.stepped(&window, wanted.min(longest)) {
            self.owed = wanted.min(longest);
            self.latest = terms?;
            return Ok(());
        }
        self.owed = wanted.clamp(degree, longest);
        if self.precision < self.owed {
            let inverse = self.connection.inverse(self.owed)?.expect("the constant term is 1");
            self.inverse = inverse.part(0, 0).minus(&inverse);
            self.precision = self.owed;
        }
        self.latest = self.connection.segment(&window, degree, degree).segment(&self.inverse, 0, self.owed);
        Ok(())
    }
}

fn state_at<S: Series>(connection: &S, state: S, index: &UBig) -> Result<S> {
    let order = state.len();
    if order == 0 || index.is_zero() {
        return Ok(state);
    }
    let terms = Continuation::from_state(connection, state).take(2 * order - 1)?;
    Ok(power_of_x(connection, index)?.part(0, order).reversed().segment(&terms, order - 1, order))
}

/// Modulo the minimal polynomial.
fn power_of_x<S: Series>(connection: &S, exponent: &UBig) -> Result<S> {
    let order = connection.len() - 1;
    let minimal = connection.reversed();
    let inverse = connection.inverse(order)?.expect("the constant term is 1");
    let task = Task::begin(exponent.bit_len());
    let mut power = connection.part(0, 1);
    for bit in (0..exponent.bit_len()).rev() {
        let mut square = power.part(power.len(), exponent.bit(bit).into());
        square.append(&power.segment(&power, 0, 2 * power.len() - 1))?;
        power = square.part(0, square.len().min(order));
        if square.len() > order {
            // Read from the top, a quotient is a product of series.
            let quotient = inverse.segment(&square.part(order, order).reversed(), 0, order).reversed();
            power = power.minus(&quotient.segment(&minimal, 0, order));
        }
        task.advance(1)?;
    }
    Ok(power)
}
