//! The eight statements about Rueppel's sequence. Each is computed by its own route, and compared with what the general
//! engine makes of the terms.

use super::Pair;
use lincomp_core::{
    Field, Form, InverseForm, Polynomial, Result, Sequence, Synthesizer, Task, dai_euclid, find, ideal, invalid,
    massey, profile,
};

/// Where the checks that visit every length stop, and where the others do.
const QUADRATIC_REACH: usize = 1 << 12;
const DOUBLING_REACH: usize = 1 << 22;

/// The outcome of checking one statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// Such as `perfect_profile`.
    pub name: &'static str,
    /// The statement, in a line.
    pub statement: &'static str,
    /// The number of terms that it was checked to.
    pub up_to: usize,
    /// Whether it held.
    pub holds: bool,
}

type Reach = fn(usize) -> usize;
type Method = fn(&Sequence) -> Result<bool>;

/// The name, the statement, the reach for a given number of terms, and the check.
const STATEMENTS: [(&str, &str, Reach, Method); 8] = [
    ("perfect_profile", "the profile is perfect", |len| len, |terms| Ok(profile(terms)?.is_perfect())),
    (
        "discrepancies",
        "the discrepancy after term k is k mod 2, so shifts and sums give the pair",
        |len| len.min(QUADRATIC_REACH),
        discrepancies,
    ),
    (
        "minimal_forms",
        "f and g are 1 at (0, 1); f, and f + g for even k, are the only minimal forms",
        |len| len.min(QUADRATIC_REACH),
        minimal_forms,
    ),
    (
        "matrix_recurrence",
        "the pair is (x + z, z^2) times a power of P = U E",
        |len| len.min(DOUBLING_REACH),
        matrix_recurrence,
    ),
    (
        "massey",
        "c(k) = x c(k-1) + c(k-2) is the minimal polynomial of 2k terms, as Massey's algorithm finds",
        |len| len.min(QUADRATIC_REACH) & !1,
        three_terms,
    ),
    ("closed_form", "x c(k) = (1 + rho) rho^k + (1 + 1/rho) rho^-k", |len| len.min(DOUBLING_REACH) & !1, closed_form),
    (
        "dai_euclid",
        "Euclid's quotients are x + 1, x, ..., x, and give the same c(k)",
        |len| len.min(QUADRATIC_REACH) & !1,
        euclid,
    ),
    (
        "powers_of_two",
        "for 2l terms, l a power of two, f = x^l + the sum of x^(l - 2^j) z^(2^j)",
        |len| 1 << len.min(DOUBLING_REACH).ilog2(),
        powers_of_two,
    ),
];

/// Checks what the paper proves of Rueppel's sequence, on `terms`: two or more bits, which are normally that sequence.
///
/// The profile is checked over all of them. The other checks stop at 2^12 or 2^22 terms, and say so.
///
/// ```
/// let checks = lincomp::rueppel::check(&lincomp::rueppel::sequence(128)?)?;
/// assert!(checks.len() == 8 && checks.iter().all(|check| check.holds && check.up_to == 128));
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn check(terms: &Sequence) -> Result<Vec<Statement>> {
    if terms.len() < 2 || !terms.field().is_binary() {
        return Err(invalid!("the checks need at least 2 terms, over GF(2)"));
    }
    let checks = STATEMENTS.iter().map(|&(name, statement, reach, route)| {
        let up_to = reach(terms.len());
        Ok(Statement { name, statement, up_to, holds: route(&terms.part(0, up_to))? })
    });
    checks.collect()
}

fn polynomial(bits: u64) -> Polynomial {
    Polynomial::new(Sequence::of_bits(vec![bits], 64))
}

/// Every length up to 64, then doubling, then the last two.
fn lengths(len: usize) -> impl Iterator<Item = usize> {
    (2..64)
        .chain((6..usize::BITS).map(|power| 1 << power))
        .take_while(move |&short| short + 1 < len)
        .chain((len - 1).max(2)..=len)
}

fn all(lengths: impl Iterator<Item = usize>, mut holds: impl FnMut(usize) -> Result<bool>) -> Result<bool> {
    let task = Task::begin(0);
    for len in lengths {
        if !task.advance(1).and_then(|()| holds(len))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn discrepancies(terms: &Sequence) -> Result<bool> {
    let mut pair = Pair::first();
    let mut general = Synthesizer::new(&Field::binary());
    general.push(terms.at(0))?;
    all(2..=terms.len(), |len| {
        let discrepancy = InverseForm::new(terms.part(0, len)).discrepancy(&pair.forms().0)?;
        let expected = (pair.k % 2).into();
        pair.step();
        general.push(terms.at(len - 1))?;
        Ok(discrepancy == expected && pair.forms() == (general.f(), general.g()))
    })
}

fn minimal_forms(terms: &Sequence) -> Result<bool> {
    let mut pair = Pair::first();
    all(2..=terms.len(), |len| {
        pair.step();
        let mut expected = vec![Form::homogenize(&pair.f)];
        expected.extend(pair.k.is_multiple_of(2).then(|| Form::homogenize(&pair.f.plus(&pair.g))));
        let constants = [&pair.f, &pair.g].iter().all(|form| !form.coefficients().at(0).is_zero());
        Ok(constants && ideal(&terms.part(0, len))?.minimal_forms()?.take(3).eq(expected))
    })
}

fn power<T: Clone>(one: T, base: &T, exponent: usize, times: impl Fn(&T, &T) -> T) -> T {
    (0..usize::BITS - exponent.leading_zeros()).rev().fold(one, |power, bit| {
        let square = times(&power, &power);
        if exponent >> bit & 1 == 1 { times(&square, base) } else { square }
    })
}

/// With x = 1, so that the matrices are polynomials in z.
fn matrix_recurrence(terms: &Sequence) -> Result<bool> {
    let [start, u, e, identity] =
        [[0b11, 0b100, 0, 0], [1, 0b10, 1, 0], [1, 0, 0, 0b10], [1, 0, 0, 1]].map(|matrix| matrix.map(polynomial));
    let p = Polynomial::matrix_product(&u, &e);
    all(lengths(terms.len()), |len| {
        let row =
            Polynomial::matrix_product(&start, &power(identity.clone(), &p, len / 2 - 1, Polynomial::matrix_product));
        let row = if len % 2 == 1 { Polynomial::matrix_product(&row, &u) } else { row };
        let ideal = ideal(&terms.part(0, len))?;
        Ok([ideal.f(), ideal.g()].map(|form| Polynomial::new(form.coefficients().reversed())) == row[..2])
    })
}

fn is_only_minimal_polynomial(candidate: &Polynomial, terms: &Sequence) -> Result<bool> {
    find(terms).map(|found| found.evidence().is_unique() && found.minimal_polynomial() == *candidate)
}

fn three_terms(terms: &Sequence) -> Result<bool> {
    let sampled: Vec<_> = lengths(terms.len()).collect();
    let mut last_two = (polynomial(1), polynomial(0b11));
    all((2..=terms.len()).step_by(2), |len| {
        let prefix = terms.part(0, len);
        let c = last_two.1.clone();
        last_two = (c.clone(), c.scaled(&1.into(), 1).plus(&last_two.0));
        Ok(is_only_minimal_polynomial(&c, &prefix)?
            && (!sampled.contains(&len) || massey(&prefix)? == (len / 2, c.reciprocal(len / 2))))
    })
}

/// In `GF(2)[x][Y]` modulo Y^2 + x Y + 1, where (a, b) stands for a + b Y.
fn closed_form(terms: &Sequence) -> Result<bool> {
    let times = |(a, b): &(Polynomial, Polynomial), (c, d): &(Polynomial, Polynomial)| {
        let top = b.times(d);
        (a.times(c).plus(&top), a.times(d).plus(&b.times(c)).plus(&top.scaled(&1.into(), 1)))
    };
    all(lengths(terms.len()).filter(|len| len % 2 == 0), |len| {
        let [first, second] = [0, 0b10].map(|constant| {
            let root = (polynomial(constant), polynomial(1));
            times(
                &(polynomial(constant ^ 1), polynomial(1)),
                &power((polynomial(1), polynomial(0)), &root, len / 2, times),
            )
        });
        let (c, rest) = first.0.plus(&second.0).divided(&polynomial(0b10));
        Ok(first.1 == second.1 && rest.is_zero() && is_only_minimal_polynomial(&c, &terms.part(0, len))?)
    })
}

fn euclid(terms: &Sequence) -> Result<bool> {
    all(lengths(terms.len()).filter(|len| len % 2 == 0), |len| {
        let (quotients, c) = dai_euclid(&terms.part(0, len))?;
        let expected = (0..len / 2).map(|index| polynomial(if index == 0 { 0b11 } else { 0b10 }));
        Ok(quotients.into_iter().eq(expected) && is_only_minimal_polynomial(&c, &terms.part(0, len))?)
    })
}

fn powers_of_two(terms: &Sequence) -> Result<bool> {
    all((0..terms.len().ilog2()).map(|power| 1 << power), |l| {
        let powers: Vec<_> = (0..=l.ilog2()).map(|j| l - (1 << j)).chain([l]).map(|power| (power, 1.into())).collect();
        is_only_minimal_polynomial(
            &Polynomial::new(Sequence::sparse(terms.field(), l + 1, &powers)?),
            &terms.part(0, 2 * l),
        )
    })
}
