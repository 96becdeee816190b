//! Runs a recurrence on, by series division: the last L terms leave a remainder of degree below L, and the next block is
//! that times the inverse of the connection polynomial.

use crate::runtime::{Task, memory};
use crate::{Polynomial, Result, Sequence};

#[derive(Clone)]
pub struct Continuation {
    connection: Polynomial,
    /// Minus the inverse of the connection polynomial, to `precision` terms.
    inverse: Polynomial,
    precision: usize,
    /// The latest terms: at least as many as the polynomial's degree.
    latest: Sequence,
    /// How many of them are still to be given.
    owed: usize,
}

impl Continuation {
    /// Gives the state first.
    pub fn from_state(connection: &Polynomial, state: Sequence) -> Self {
        Self { owed: state.len(), ..Self::after(connection, state) }
    }

    pub fn after(connection: &Polynomial, latest: Sequence) -> Self {
        Self {
            connection: connection.clone(),
            inverse: Polynomial::zero(connection.field()),
            precision: 0,
            latest,
            owed: 0,
        }
    }

    pub fn take(&mut self, count: usize) -> Result<Sequence> {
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
        let field = self.connection.field().clone();
        let degree = self.connection.len() - 1;
        let mut window = self.latest.slice(self.latest.len() - degree..usize::MAX);
        if field.is_rational() {
            // The inverse series has far larger fractions than the terms may.
            let taps = self.connection.coefficients().reversed();
            self.owed = wanted.min(64.max(degree));
            for index in 0..self.owed {
                let term = field.neg(&taps.dot(&window, index));
                memory::count(term.0.bytes(), "this many terms")?;
                window.push(term)?;
            }
        } else {
            self.owed = wanted.max(degree).min(degree.max(if field.is_binary() { 1 << 16 } else { 1 << 12 }));
            if self.precision < self.owed {
                Polynomial::ensure_workspace(&field, 2 * self.owed)?;
                self.inverse = self.connection.series_inverse(self.owed).scaled(&(-1).into(), 0);
                self.precision = self.owed;
            }
            let remainder = Polynomial::new(self.connection.segment(&window, degree, degree));
            window = remainder.segment(self.inverse.coefficients(), 0, self.owed);
        }
        self.latest = window;
        Ok(())
    }
}
