//! The continued fraction of a sequence's series, read from the steps of the engine.

use crate::runtime::memory;
use crate::synthesis::ratios;
use crate::{Element, Polynomial, Result, Sequence};

/// The partial quotients of the sum of `terms[i]` x^(-i-1), as far as the terms determine them.
///
/// Their degrees are the jumps of the profile. Over a finite field this takes quasi-linear time.
///
/// ```
/// # use lincomp_core as lincomp;
/// let quotients = lincomp::partial_quotients(&lincomp::Sequence::new(&"2".parse()?, [1, 1, 0, 1, 0, 0])?)?;
/// assert_eq!(quotients.iter().map(|q| q.to_string()).collect::<Vec<_>>(), ["x + 1", "x", "x"]);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn partial_quotients(terms: &Sequence) -> Result<Vec<Polynomial>> {
    let field = terms.field();
    let ratios = ratios(terms)?;
    let mut quotients = Vec::new();
    let mut complexity = 0;
    // The leading coefficient of the last quotient.
    let mut leading = Element::from(-1);
    // A jump by d, and the d steps after it, multiply f by a monic polynomial whose coefficients are minus their q.
    for index in ratios.support() {
        let Some(degree) = (index + 1).checked_sub(2 * complexity).filter(|&degree| degree > 0) else { continue };
        complexity += degree;
        if 2 * complexity > terms.len() {
            break;
        }
        let monic = Sequence::unit(field).plus_multiple(&(-1).into(), &ratios.part(index + 1, degree), 1).reversed();
        leading = field.neg(&field.inv(&field.mul(&leading, &ratios.at(index))));
        memory::reserve(&mut quotients, 1, 256, "the quotients")?;
        quotients.push(Polynomial::new(monic).scaled(&leading, 0));
    }
    Ok(quotients)
}
