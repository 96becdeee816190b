//! How far terms justify their shortest recurrence.

use crate::Field;

/// Chance agreement must be this many bits unlikely, over a finite field.
pub const CONFIRMING_BITS: u32 = 20;

/// Any n terms fit some recurrence of order about n/2. Only the n - 2L *spare* terms are evidence for one of order L.
///
/// ```
/// let evidence = lincomp::Evidence::new(&lincomp::Field::binary(), 30, 7);
/// assert!(evidence.is_unique() && !evidence.is_confirmed());
/// assert_eq!((evidence.spare_terms(), evidence.terms_to_confirm()), (16, 4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evidence {
    spare: i64,
    needed: i64,
}

impl Evidence {
    /// For `terms` terms of this linear complexity.
    pub fn new(field: &Field, terms: usize, complexity: usize) -> Self {
        let needed = field.size().map_or(2, |size| {
            (1..CONFIRMING_BITS)
                .find(|&spare| size.pow(spare as usize) >= (1u32 << CONFIRMING_BITS).into())
                .unwrap_or(CONFIRMING_BITS)
        });
        Self { spare: (terms as i64).saturating_sub((complexity as i64).saturating_mul(2)), needed: needed.into() }
    }

    /// n - 2L.
    pub fn spare_terms(&self) -> i64 {
        self.spare
    }

    /// Whether only one recurrence of order L fits: 2L <= n.
    pub fn is_unique(&self) -> bool {
        self.spare >= 0
    }

    /// Whether the spare terms are real evidence: q^spare >= 2^20 over GF(q), and at least two of them over Q.
    pub fn is_confirmed(&self) -> bool {
        self.spare >= self.needed
    }

    /// How many more terms would confirm the recurrence, if they all fit it.
    pub fn terms_to_confirm(&self) -> u64 {
        self.needed.saturating_sub(self.spare).max(0) as u64
    }
}
