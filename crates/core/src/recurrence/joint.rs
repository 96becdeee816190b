//! One recurrence for several sequences, and how far they justify it.

use super::Recurrence;
use super::linear::linear_recurrence;
use super::shared::SharedRule;
use crate::error::invalid;
use crate::{Doubt, Element, Evidence, Polynomial, Result, Sequence, evidence};

/// Finds the shortest linear recurrence that produces every one of some sequences over one field. They may differ in length.
///
/// For w independent sequences, about L + L/w terms of each determine a recurrence of order L. The time is quasi-linear in
/// their length.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Sequence};
/// let rows = [[1, 2, 4, 8, 16], [1, 3, 9, 27, 81]].map(|row| Sequence::new(&Field::rationals(), row).unwrap());
/// let recurrence = lincomp::find_together(&rows)?;
/// assert_eq!(recurrence.coefficients().to_string(), "5,-6");
/// assert_eq!(recurrence.next_terms(1)?[1].to_string(), "243");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn find_together(sequences: &[Sequence]) -> Result<JointRecurrence> {
    let field = sequences.first().ok_or_else(|| invalid!("there are no sequences"))?.field();
    sequences.iter().try_for_each(|other| field.ensure_same(other.field()))?;
    let SharedRule { degrees, mut connection, evidence } = SharedRule::find(sequences, 1)?;
    Ok(JointRecurrence::new(sequences.to_vec(), degrees[0], Polynomial::new(connection.swap_remove(0)), evidence))
}

/// The shortest recurrence s(k) = r_1 s(k-1) + ... + r_L s(k-L) that several sequences share, with those sequences.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JointRecurrence {
    sequences: Vec<Sequence>,
    order: usize,
    connection: Polynomial,
    evidence: Evidence,
}

impl JointRecurrence {
    /// A recurrence that is already known.
    pub fn new(sequences: Vec<Sequence>, order: usize, connection: Polynomial, evidence: Evidence) -> Self {
        Self { sequences, order, connection, evidence }
    }

    /// The joint linear complexity L: the order of the recurrence.
    pub fn complexity(&self) -> usize {
        self.order
    }

    /// How far the sequences justify it. Those that follow from the others, or from their shifts, count for nothing.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }

    /// The reasons to distrust it, even if it is confirmed.
    pub fn doubts(&self) -> Vec<Doubt> {
        let size = self.connection.field().size();
        evidence::of_recurrence(&self.sequences, size, self.order, &self.evidence, || Ok(self.coefficients()))
            .expect("the polynomial is at hand")
    }

    /// r_1 to r_L.
    pub fn coefficients(&self) -> Sequence {
        self.connection.coefficients().part(1, self.order).scaled(&(-1).into(), 0)
    }

    /// The next `count` terms of each sequence. One of fewer than L terms cannot be continued, and gets none.
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn next_terms(&self, count: usize) -> Result<Vec<Sequence>> {
        self.for_each(|recurrence| recurrence.next_terms(count))
    }

    /// Likewise, from the term at `index`, which is as for [`Recurrence::term`].
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn terms_from(&self, index: impl Into<Element>, count: usize) -> Result<Vec<Sequence>> {
        let index = index.into();
        self.for_each(|recurrence| recurrence.terms_from(&index, count))
    }

    pub fn connection(&self) -> &Polynomial {
        &self.connection
    }

    fn for_each(&self, terms_of: impl Fn(Recurrence) -> Result<Sequence>) -> Result<Vec<Sequence>> {
        let own = |terms: &Sequence| match terms.len() < self.order {
            true => Ok(terms.part(0, 0)),
            false => terms_of(Recurrence::known(terms, self.order, self.connection.clone())),
        };
        self.sequences.iter().map(own).collect()
    }
}

linear_recurrence!(JointRecurrence, Vec<Sequence>);
