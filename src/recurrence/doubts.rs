//! Reasons to distrust a recurrence that fits.

use super::Evidence;
use crate::{Polynomial, Result, Sequence};
use std::fmt;

/// Integers below 2^16 are small: counts of that size follow a short recurrence for a while by accident.
const SMALL_BITS: usize = 16;

/// A reason to distrust a recurrence, however many terms it fits. It prints as its name in the key `doubts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// The recurrence says only that the terms end in a run of equal ones.
    ConstantTail,
    /// The terms are integers and the coefficients are not. By Fatou's lemma, later terms would be fractions.
    Fractional,
    /// Over Q, the terms are small, and fewer than 2L of them are spare.
    FewTerms,
    /// A term had to be changed or filled in.
    Corrected,
    /// The coefficient of the latest term is zero at some index past the first few, so the rule says nothing there.
    Singular,
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::ConstantTail => "constant-tail",
            Self::Fractional => "fractional",
            Self::FewTerms => "few-terms",
            Self::Corrected => "corrected",
            Self::Singular => "singular",
        })
    }
}

/// For sequences that share a recurrence of this order. `connection` is called only if the coefficients matter. A
/// recurrence that is not even unique is no answer, and has no doubts.
pub fn doubts(
    rows: &[Sequence],
    order: usize,
    evidence: &Evidence,
    connection: impl FnOnce() -> Result<Polynomial>,
) -> Result<Vec<Doubt>> {
    let mut doubts = Vec::new();
    if !evidence.is_unique() {
        return Ok(doubts);
    }
    doubts.extend(has_constant_tail(rows, order).then_some(Doubt::ConstantTail));
    if !rows[0].field().is_rational() {
        return Ok(doubts);
    }
    let are_integers = |terms: &Sequence| terms.iter().all(|term| term.is_integer());
    if rows.iter().all(are_integers) && !are_integers(connection()?.coefficients()) {
        doubts.push(Doubt::Fractional);
    }
    if rows.iter().all(are_small) && evidence.spare_terms() < 2 * order as i64 {
        doubts.push(Doubt::FewTerms);
    }
    Ok(doubts)
}

pub fn are_small(terms: &Sequence) -> bool {
    terms.iter().all(|term| term.0.height_bits() <= SMALL_BITS)
}

/// The rule is s(k) = 0 or s(k) = s(k-1) just when it holds from term L on, since no other of that order fits.
pub fn has_constant_tail(rows: &[Sequence], order: usize) -> bool {
    let tail = |terms: &Sequence| terms.slice(order..usize::MAX);
    rows.iter().all(|terms| tail(terms).first_nonzero().is_none())
        || rows.iter().all(|terms| tail(terms) == terms.part(order - 1, tail(terms).len()))
}
