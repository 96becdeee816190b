//! Chooses the engine for a field: the driver for a finite one, and the multimodular method for Q.

use super::solution::{Jumps, Solution, Want};
use super::{driver, multimodular, rational_profile};
use crate::field::{BigResidues, on_field};
use crate::{Result, Sequence};

pub fn solve(terms: &Sequence, want: Want) -> Result<Solution> {
    if terms.field().is_rational() { multimodular::solve(terms, want) } else { resume(terms, None, want) }
}

/// The recursion over the terms' own field, from the full solution of a prefix if there is one.
pub fn resume(terms: &Sequence, prefix: Option<&Solution>, want: Want) -> Result<Solution> {
    on_field!(terms.field(), field => driver::run(field, terms, prefix, want))
}

/// The whole pair, modulo a number that may not be prime. It is void if the ring then has a zero divisor to show.
pub fn solve_as_if_prime(ring: &BigResidues, terms: &Sequence) -> Result<Solution> {
    driver::run(ring, terms, None, Want::Pair)
}

pub fn exact_jumps(terms: &Sequence) -> Result<Jumps> {
    if terms.field().is_rational() { rational_profile::jumps(terms) } else { Ok(solve(terms, Want::Complexity)?.jumps) }
}

/// The q of each step, with the first term that is not zero in place of its own.
pub fn ratios(terms: &Sequence) -> Result<Sequence> {
    if terms.field().is_rational() {
        return super::rational_ratios::ratios(terms.rationals());
    }
    on_field!(terms.field(), field => driver::ratios(field, terms))
}

/// The linear complexity of `terms`: the order of the shortest linear recurrence that produces them.
///
/// Over a finite field it takes O(M(n) log n) operations, where M(n) is the cost of a product, and less when the answer
/// is small. It is quicker than [`find`](crate::find), which also keeps the polynomial.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Sequence};
/// let fibonacci = Sequence::new(&Field::rationals(), [0, 1, 1, 2, 3, 5, 8])?;
/// assert_eq!(lincomp::complexity(&fibonacci)?, 2);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn complexity(terms: &Sequence) -> Result<usize> {
    solve(terms, Want::Complexity).map(|solution| solution.complexity)
}
