//! The spare equations of a linear recurrence.

use crate::Field;
use dashu_int::UBig;

/// A rule is beyond chance once its evidence is this many bits.
pub const CONFIRMING_BITS: u32 = 20;

/// Any n terms fit some recurrence of order about n/2. Only the n - 2L *spare* terms are evidence for one of order L.
///
/// ```
/// # use lincomp_core as lincomp;
/// let evidence = lincomp::Evidence::new(&lincomp::Field::binary(), 30, 7);
/// assert!(evidence.is_unique() && !evidence.is_confirmed());
/// assert_eq!((evidence.spare_terms(), evidence.terms_to_confirm()), (16, 4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evidence {
    spare: i64,
    /// The spare equations that could have failed, or a negative number if the recurrence is not unique. For one sequence
    /// that is all of them. Several may repeat each other's equations.
    tested: i64,
    needed: i64,
}

/// How many spare equations confirm, in a ring of this size, or in Q.
pub fn equations_needed(size: Option<UBig>) -> i64 {
    size.map_or(2, |size| {
        let confirms = |&spare: &u32| size.pow(spare as usize) >= (1u32 << CONFIRMING_BITS).into();
        (1..CONFIRMING_BITS).find(confirms).unwrap_or(CONFIRMING_BITS).into()
    })
}

impl Evidence {
    /// For `terms` terms of this linear complexity.
    pub fn new(field: &Field, terms: usize, complexity: usize) -> Self {
        Self::in_ring(field.size(), terms, complexity)
    }

    pub(crate) fn in_ring(size: Option<UBig>, terms: usize, complexity: usize) -> Self {
        let spare = (terms as i64).saturating_sub((complexity as i64).saturating_mul(2));
        Self::of_equations(size, spare, spare)
    }

    pub(crate) fn of_equations(size: Option<UBig>, spare: i64, tested: i64) -> Self {
        Self { spare, tested: tested.min(spare), needed: equations_needed(size) }
    }

    /// For a recurrence that is given, and so needs none.
    pub fn certain() -> Self {
        Self { spare: 0, tested: 0, needed: 0 }
    }

    /// The spare equations that could have failed.
    pub fn tested(&self) -> i64 {
        self.tested
    }

    /// Whether the recurrence was given, and not found.
    pub(crate) fn is_certain(&self) -> bool {
        self.needed == 0
    }

    /// n - 2L. For several sequences it is the equations of the independent ones, less L.
    pub fn spare_terms(&self) -> i64 {
        self.spare
    }

    /// Whether only one recurrence of order L fits: for one sequence, 2L <= n. Modulo a number that is not prime, others
    /// may fit, but they all give the same terms.
    pub fn is_unique(&self) -> bool {
        self.tested >= 0
    }

    /// Whether the spare terms are real evidence: q^spare >= 2^20 in a ring of q elements, and at least two of them over Q.
    pub fn is_confirmed(&self) -> bool {
        self.tested >= self.needed
    }

    /// How many more terms would confirm the recurrence, if they all fit it.
    pub fn terms_to_confirm(&self) -> u64 {
        self.needed.saturating_sub(self.tested).max(0) as u64
    }
}
