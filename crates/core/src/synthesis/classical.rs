//! The two earlier algorithms to which the paper relates its own, written plainly. Both are quadratic.

use crate::runtime::Task;
use crate::{Element, Polynomial, Result, Sequence};

/// Massey's LFSR synthesis: the length of a shortest register, and its connection polynomial.
///
/// The length is always the linear complexity. The polynomial is that of [`find`](crate::find) when it is unique.
///
/// ```
/// # use lincomp_core as lincomp;
/// let (length, connection) = lincomp::massey(&lincomp::Sequence::new(&"2".parse()?, [1, 1, 0, 1, 0, 0, 0, 1])?)?;
/// assert_eq!((length, connection.to_string().as_str()), (4, "x^4 + x^2 + x + 1"));
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn massey(terms: &Sequence) -> Result<(usize, Polynomial)> {
    let field = terms.field();
    let backwards = terms.reversed();
    let task = Task::begin(terms.len());
    let mut connection = Sequence::unit(field);
    let mut before = connection.clone();
    let mut before_discrepancy = Element::from(1);
    let mut length = 0;
    let mut shift = 1;
    for n in 0..terms.len() {
        let discrepancy = connection.dot(&backwards, terms.len() - 1 - n);
        if !discrepancy.is_zero() {
            let corrected =
                connection.plus_multiple(&field.neg(&field.div(&discrepancy, &before_discrepancy)), &before, shift);
            if 2 * length <= n {
                length = n + 1 - length;
                before = connection;
                before_discrepancy = discrepancy;
                shift = 0;
            }
            connection = corrected;
        }
        shift += 1;
        task.advance(1)?;
    }
    Ok((length, Polynomial::new(connection)))
}

/// Dai's route: Euclid's algorithm on x^n and the sum of `terms[i]` x^(n-1-i), as far as the n terms determine it.
///
/// It gives the quotients q_j, and the last of c_j = q_j c_(j-1) + c_(j-2), from c_(-1) = 0 and c_0 = 1, made monic. That
/// is the minimal polynomial whenever the terms have only one.
///
/// ```
/// # use lincomp_core as lincomp;
/// let (quotients, minimal) = lincomp::dai_euclid(&lincomp::Sequence::new(&"2".parse()?, [1, 1, 0, 1, 0, 0])?)?;
/// assert_eq!(quotients.iter().map(|q| q.to_string()).collect::<Vec<_>>(), ["x + 1", "x", "x"]);
/// assert_eq!(minimal.to_string(), "x^3 + x^2 + 1");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn dai_euclid(terms: &Sequence) -> Result<(Vec<Polynomial>, Polynomial)> {
    let field = terms.field();
    let task = Task::begin(terms.len() / 2);
    let mut remainders = (Polynomial::power_of_x(field, terms.len()), Polynomial::new(terms.reversed()));
    let mut denominators = (Polynomial::zero(field), Polynomial::power_of_x(field, 0));
    let mut quotients = Vec::new();
    // The next denominator has degree n minus that of the divisor.
    while remainders.1.degree().is_some_and(|degree| 2 * degree >= terms.len()) {
        let (quotient, remainder) = remainders.0.divided(&remainders.1);
        remainders = (remainders.1, remainder);
        denominators = (denominators.1.clone(), quotient.times(&denominators.1).plus(&denominators.0));
        task.advance(quotient.len() - 1)?;
        quotients.push(quotient);
    }
    Ok((quotients, denominators.1.monic()))
}
