//! What the three kinds of linear recurrence have in common.

use crate::{Doubt, Element, Evidence, Result, Sequence};

/// A shortest recurrence s(k) = r_1 s(k-1) + ... + r_L s(k-L): over a field, modulo an integer, or of several sequences.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, LinearRecurrence, Sequence};
///
/// fn sure_next<R: LinearRecurrence>(found: &R) -> Option<R::Terms> {
///     (found.evidence().is_confirmed() && found.doubts().is_empty()).then(|| found.next_terms(1).ok())?
/// }
///
/// let terms = Sequence::new(&Field::rationals(), [3, 21, 147, 1029, 7203, 50421, 352947])?;
/// assert_eq!(sure_next(&lincomp::find(&terms)?).unwrap().to_string(), "2470629");
/// assert_eq!(sure_next(&lincomp::find_modulo(&terms, &"1000".parse()?)?).unwrap().to_string(), "629");
/// # Ok::<(), lincomp::Error>(())
/// ```
pub trait LinearRecurrence: sealed::Sealed {
    /// A sequence, or one for each of several.
    type Terms;

    /// The order L.
    fn complexity(&self) -> usize;
    /// r_1 to r_L.
    fn coefficients(&self) -> Sequence;
    /// How far the terms justify it.
    fn evidence(&self) -> Evidence;
    /// The reasons to distrust it, even if it is confirmed.
    fn doubts(&self) -> Vec<Doubt>;
    /// The `count` terms after those that it was found from.
    fn next_terms(&self, count: usize) -> Result<Self::Terms>;
    /// `count` terms, from the one at `index`, counted from 0.
    fn terms_from(&self, index: impl Into<Element>, count: usize) -> Result<Self::Terms>;
}

/// No other crate implements the trait, so it can gain methods.
pub mod sealed {
    pub trait Sealed {}
}

/// Implements the trait by the type's own methods of the same names.
macro_rules! linear_recurrence {
    ($recurrence:ty, $terms:ty) => {
        impl $crate::recurrence::Sealed for $recurrence {}

        impl $crate::LinearRecurrence for $recurrence {
            type Terms = $terms;

            fn complexity(&self) -> usize {
                self.complexity()
            }

            fn coefficients(&self) -> Sequence {
                self.coefficients()
            }

            fn evidence(&self) -> Evidence {
                self.evidence()
            }

            fn doubts(&self) -> Vec<Doubt> {
                self.doubts()
            }

            fn next_terms(&self, count: usize) -> Result<$terms> {
                self.next_terms(count)
            }

            fn terms_from(&self, index: impl Into<Element>, count: usize) -> Result<$terms> {
                self.terms_from(index, count)
            }
        }
    };
}
pub(crate) use linear_recurrence;
