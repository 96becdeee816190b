//! The shortest recurrence of a sequence, how far the terms justify it, and what it predicts.

mod blocks;
mod continuation;
mod distant;
mod joint;
mod linear;
mod matrix;
pub mod shared;
#[cfg(test)]
mod tests;

pub use blocks::Blocks;
pub use continuation::Continuation;
pub(crate) use continuation::Series;
pub use joint::{JointRecurrence, find_together};
pub use linear::LinearRecurrence;
pub(crate) use linear::{linear_recurrence, sealed::Sealed};
pub use matrix::{MatrixRecurrence, MatrixShape, find_matrix};

use crate::error::{invalid, past_limit};
use crate::runtime::memory;
use crate::synthesis::{Solution, Want, solve};
use crate::{Doubt, Element, Evidence, Field, Polynomial, Result, Sequence, evidence, limits};
use dashu_int::{IBig, UBig};

/// Finds a shortest linear recurrence that produces `terms`.
///
/// No bound on its order L is assumed. If 2L is more than the number of terms there are several, and this is the one of
/// Norton's construction. Over a finite field it takes O(M(n) log n) operations, where M(n) is the cost of a product, and
/// about (n/L) M(L) when L is small. Over Q the cost also grows with the size of the answer.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Sequence};
/// let recurrence = lincomp::find(&Sequence::new(&Field::rationals(), [0, 1, 1, 2, 3, 5, 8])?)?;
/// assert_eq!(recurrence.minimal_polynomial().to_string(), "x^2 - x - 1");
/// assert!(recurrence.evidence().is_confirmed());
/// assert_eq!(recurrence.term(100)?.to_string(), "354224848179261915075");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn find(terms: &Sequence) -> Result<Recurrence> {
    Recurrence::from_solution(terms, &solve(terms, Want::Leading)?)
}

/// A shortest recurrence s(k) = r_1 s(k-1) + ... + r_L s(k-L), for k >= L, with the terms that it was found from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrence {
    terms: Sequence,
    complexity: usize,
    connection: Polynomial,
}

impl Recurrence {
    /// The recurrence of a solution. The engine runs again if that lacks f.
    pub fn from_solution(terms: &Sequence, solution: &Solution) -> Result<Self> {
        match solution.connection.clone() {
            Some(connection) => Ok(Self { terms: terms.clone(), complexity: solution.complexity, connection }),
            None => find(terms),
        }
    }

    /// A recurrence that is given, and not found. The terms must obey it.
    pub fn known(terms: &Sequence, order: usize, connection: Polynomial) -> Self {
        Self { terms: terms.clone(), complexity: order, connection }
    }

    pub fn terms(&self) -> &Sequence {
        &self.terms
    }

    /// The field of the terms.
    pub fn field(&self) -> &Field {
        self.terms.field()
    }

    /// The linear complexity L: the order of the recurrence.
    pub fn complexity(&self) -> usize {
        self.complexity
    }

    /// How far the terms justify the recurrence.
    pub fn evidence(&self) -> Evidence {
        Evidence::new(self.field(), self.terms.len(), self.complexity)
    }

    /// The reasons to distrust it, even if it is confirmed.
    pub fn doubts(&self) -> Vec<Doubt> {
        let rows = std::slice::from_ref(&self.terms);
        evidence::of_recurrence(
            rows,
            self.field().size(),
            self.complexity,
            &self.evidence(),
            || Ok(self.coefficients()),
        )
        .expect("the polynomial is at hand")
    }

    /// x^L - r_1 x^(L-1) - ... - r_L. Its degree is exactly L.
    pub fn minimal_polynomial(&self) -> Polynomial {
        self.connection.reciprocal(self.complexity)
    }

    /// 1 - r_1 x - ... - r_L x^L, the denominator of the generating function. Its degree may be below L.
    pub fn connection_polynomial(&self) -> Polynomial {
        self.connection.clone()
    }

    /// r_1 to r_L.
    pub fn coefficients(&self) -> Sequence {
        self.connection.coefficients().part(1, self.complexity).scaled(&(-1).into(), 0)
    }

    /// The first L terms.
    pub fn state(&self) -> Sequence {
        self.terms.part(0, self.complexity)
    }

    /// The numerator of the generating function. Its degree is below L.
    pub fn numerator(&self) -> Polynomial {
        Polynomial::new(self.connection.segment(&self.state(), 0, self.complexity))
    }

    /// The `count` terms after those that it was found from.
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn next_terms(&self, count: usize) -> Result<Sequence> {
        ensure_room(count, Sequence::bytes_for(self.field(), count))?;
        if self.field().is_rational() && count > 1 << 10 {
            let last = self.term(self.terms.len() + count - 1)?;
            memory::ensure((2 * last.0.bytes()).saturating_mul(count), "this many terms")?;
        }
        let last = self.terms.slice(self.terms.len() - self.complexity..usize::MAX);
        Continuation::after(self.connection.coefficients(), last).take(count)
    }

    /// The term at `index`, counted from 0, by Bostan and Mori's algorithm, in O(M(L) log index) operations.
    ///
    /// The index is an integer of any size. A negative one is an error unless the recurrence can run backwards, which it
    /// can when r_L is not zero. Over Q, a term of more than about ten million digits is refused.
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn term(&self, index: impl Into<Element>) -> Result<Element> {
        let index = integer_index(index.into())?;
        if let Some(known) = usize::try_from(&index).ok().and_then(|index| self.terms.get(index)) {
            return Ok(known);
        }
        if let Ok(index) = UBig::try_from(index.clone()) {
            return distant::coefficient(&self.numerator(), &self.connection, &index);
        }
        let backwards = self.backwards()?;
        let index = UBig::try_from(IBig::from(self.complexity) - 1 - index).expect("the index is negative");
        distant::coefficient(&backwards.numerator(), &backwards.connection, &index)
    }

    /// The recurrence of the first L terms in reverse, which goes on with those before the first.
    fn backwards(&self) -> Result<Self> {
        if self.connection.degree() != Some(self.complexity) {
            return Err(continuation::cannot_run_backwards("is zero"));
        }
        let connection = self.minimal_polynomial().scaled(&self.field().inv(&self.connection.leading()), 0);
        Ok(Self::known(&self.state().reversed(), self.complexity, connection))
    }

    /// `count` terms, from the one at `index`, which is as for [`term`](Self::term).
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn terms_from(&self, index: impl Into<Element>, count: usize) -> Result<Sequence> {
        let index = integer_index(index.into())?;
        let field = self.field();
        let order = self.complexity;
        ensure_room(count, Sequence::bytes_for(field, count))?;
        if count == 1 {
            return Sequence::new(field, [self.term(Element(index.into()))?]);
        }
        if let Some(start) = usize::try_from(&index).ok().filter(|&start| start <= self.terms.len() + NEAR * order) {
            let mut terms = self.terms.slice(start..start + count);
            let beyond = (start + count).saturating_sub(self.terms.len());
            terms.append(&self.next_terms(beyond)?.slice(start.saturating_sub(self.terms.len())..beyond))?;
            return Ok(terms);
        }
        if let Some(earlier) = usize::try_from(-&index).ok().filter(|&earlier| earlier <= count + NEAR * order) {
            let mut terms = self.backwards()?.next_terms(earlier)?.reversed().slice(0..count);
            terms.append(&self.terms_from(Element::from(0), count.saturating_sub(earlier))?)?;
            return Ok(terms);
        }
        if field.is_rational() {
            // Each of these is refused if it is too large.
            let first = (0..count.min(order)).map(|offset| self.term(Element((&index + offset).into())));
            let mut terms = Sequence::new(field, first.collect::<Result<Vec<_>>>()?)?;
            if count > order {
                terms.append(&Self::known(&terms, order, self.connection.clone()).next_terms(count - order)?)?;
            }
            return Ok(terms);
        }
        Polynomial::ensure_workspace(field, 2 * order)?;
        Continuation::from_index(&self.connection.coefficients().part(0, order + 1), self.state(), &index)?.take(count)
    }
}

linear_recurrence!(Recurrence, Sequence);

/// Up to this many times the order past the last term, running on is quicker than jumping.
const NEAR: usize = 16;

pub(crate) fn integer_index(index: Element) -> Result<IBig> {
    if index.is_integer() { Ok(index.0.into_parts().0) } else { Err(invalid!("an index must be an integer")) }
}

/// Checks that `count` terms, of so many `bytes` in all, can be made.
pub fn ensure_room(count: usize, bytes: usize) -> Result<()> {
    if count as u64 > limits::TERMS || count == usize::MAX {
        return Err(past_limit!("that is past the limit of 2^{} terms", limits::TERMS.ilog2()));
    }
    memory::ensure(bytes.saturating_mul(3), "this many terms")
}
