//! A recurrence modulo m, and what it predicts.

use super::modulus::{Modulus, held, scalars};
use super::series::ResidueSeries;
use super::solving;
use crate::field::{RingOps, Vectors, on_ring};
use crate::number::{gcd, inverse};
use crate::poly::Products;
use crate::recurrence::{Continuation, ensure_room, integer_index, linear_recurrence};
use crate::{Blocks, Doubt, Element, Evidence, Field, Result, Sequence, evidence};
use dashu_base::UnsignedAbs;

/// Finds a shortest linear recurrence that produces `terms` modulo any integer. They are integers, or fractions whose
/// denominators are units.
///
/// The order is exact on every input. The time is quasi-linear for the usual output of a generator, and otherwise about
/// the number of terms times the order.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Sequence};
/// let terms = Sequence::new(&Field::rationals(), [89, 144, 233, 121, 98, 219, 61, 24])?;
/// let recurrence = lincomp::find_modulo(&terms, &"256".parse()?)?;
/// assert_eq!(recurrence.coefficients().to_string(), "1,1");
/// assert_eq!(recurrence.next_terms(2)?.to_string(), "85,109");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn find_modulo(terms: &Sequence, modulus: &Modulus) -> Result<ModularRecurrence> {
    let terms = modulus.reduce(terms)?;
    let solved = solving::solve_each(&modulus.m, &terms)?;
    let len = solved.iter().map(|(_, connection)| connection.len()).max().expect("a modulus has a part");
    let connection = on_ring!(&modulus.ring(), ring => {
        let mut sum = ring.zeros(len);
        for (part, connection) in &solved {
            // This weight is 1 modulo the part, and 0 modulo the others.
            let others = &modulus.m / part.value();
            let weight = inverse(&(&others % part.value()), &part.value()).expect("the parts are coprime") * others;
            ring.add_scaled(&mut sum, 0, &scalars(ring, connection), &ring.known_scalar(&weight.into()));
        }
        held(ring, &sum)
    });
    Ok(ModularRecurrence { modulus: modulus.clone(), terms, connection })
}

/// A shortest recurrence s(k) = r_1 s(k-1) + ... + r_L s(k-L) modulo m, with the terms that it was found from.
///
/// Its sequences are over Q, and hold the least residues. Other recurrences of order L may fit, but if
/// [`Evidence::is_unique`] holds, they all give the same terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModularRecurrence {
    modulus: Modulus,
    terms: Sequence,
    /// With L + 1 coefficients.
    connection: Sequence,
}

impl ModularRecurrence {
    /// A recurrence that is given, by the L + 1 coefficients of its connection polynomial, and at least L terms.
    pub fn known(modulus: &Modulus, terms: &Sequence, connection: &Sequence) -> Result<Self> {
        Ok(Self { modulus: modulus.clone(), terms: modulus.reduce(terms)?, connection: modulus.reduce(connection)? })
    }

    /// m.
    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    /// The linear complexity L: the order of the recurrence.
    pub fn complexity(&self) -> usize {
        self.connection.len() - 1
    }

    /// How far the terms justify the recurrence.
    pub fn evidence(&self) -> Evidence {
        Evidence::in_ring(Some(self.modulus.m.clone()), self.terms.len(), self.complexity())
    }

    /// The reasons to distrust it, even if it is confirmed.
    pub fn doubts(&self) -> Vec<Doubt> {
        let order = self.complexity();
        // Terms that share a factor with m lie in a smaller ring, where each says less.
        let m = &self.modulus.m;
        let spare = self.terms.rationals()[order..].iter();
        let shared = spare.fold(m.clone(), |shared, term| gcd(&shared, &term.numerator().unsigned_abs()));
        let rows = std::slice::from_ref(&self.terms);
        let size = if shared == *m { m.clone() } else { m / shared };
        evidence::of_recurrence(rows, Some(size), order, &self.evidence(), || Ok(self.coefficients()))
            .expect("the polynomial is at hand")
    }

    /// r_1 to r_L.
    pub fn coefficients(&self) -> Sequence {
        let negated = self.connection.part(1, self.complexity()).scaled(&(-1).into(), 0);
        self.modulus.reduce(&negated).expect("integers have residues")
    }

    /// The `count` terms after those that it was found from.
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn next_terms(&self, count: usize) -> Result<Sequence> {
        self.terms_from(self.terms.len(), count)
    }

    /// `count` terms, from the one at `index`, counted from 0. The index is an integer of any size. A negative one is an error
    /// unless r_L is a unit.
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn terms_from(&self, index: impl Into<Element>, count: usize) -> Result<Sequence> {
        let index = integer_index(index.into())?;
        let order = self.complexity();
        ensure_room(count, count.saturating_mul(self.modulus.residue_bytes()))?;
        on_ring!(&self.modulus.ring(), ring => {
            let residues = |numbers: &Sequence| ResidueSeries { ring, scalars: scalars(ring, numbers) };
            let connection = residues(&self.connection);
            let terms = match usize::try_from(&index).ok().filter(|&start| start <= self.terms.len()) {
                Some(start) => {
                    let state_start = start.min(self.terms.len() - order);
                    let mut run = Continuation::from_state(&connection, residues(&self.terms.part(state_start, order)));
                    run.take(start - state_start)?;
                    run.take(count)?
                }
                None => Continuation::from_index(&connection, residues(&self.terms.part(0, order)), &index)?.take(count)?,
            };
            Ok(held(ring, &terms.scalars))
        })
    }

    pub fn connection(&self) -> &Sequence {
        &self.connection
    }

    /// The L coefficients of the numerator of the generating function.
    pub fn numerator(&self) -> Sequence {
        let order = self.complexity();
        on_ring!(&self.modulus.ring(), ring => {
            held(ring, &ring.segment(&scalars(ring, &self.connection), &scalars(ring, &self.terms.part(0, order)), 0, order))
        })
    }

    /// The first `len` terms, in constant memory.
    pub fn generate(mut self, len: u64) -> Blocks {
        let order = self.complexity();
        let ring = self.modulus.ring();
        let next = move |count: usize| {
            on_ring!(&ring, ring => {
                let residues = |numbers: &Sequence| ResidueSeries { ring, scalars: scalars(ring, numbers) };
                let state = residues(&self.terms.part(0, order));
                let terms = Continuation::from_state(&residues(&self.connection), state).take(count + order)?.scalars;
                self.terms = held(ring, &terms[count..]);
                Ok(held(ring, &terms[..count]))
            })
        };
        // A block that is much longer than the register keeps the cost of a term low.
        Blocks::new(&Field::rationals(), len, next).with_block_len((8 * order).max(1 << 12))
    }
}

linear_recurrence!(ModularRecurrence, Sequence);
