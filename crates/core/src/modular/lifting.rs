//! The usual case modulo q^e, in quasi-linear time: solve modulo q with the engine, and lift by Newton's method.
//!
//! Let the complexity modulo q be L, with 2L <= n. It is a lower bound for q^e. The L by L Hankel matrix H = (s(i + j)) is
//! invertible, so just one monic c of degree L fits the first 2L terms modulo q^e. If it fits the rest, it is the answer.
//!
//! The engine's pair gives two solutions modulo q, and with them all of the inverse of H:
//!
//! ```text
//! c = f(x, 1)          sum of c_i s(i + k) = 0                     for each k < L
//! u = g(x, 1) / D'     sum of u_i s(i + k) = 1 if k = L - 1, or 0  for each k < L
//!
//! H v = r  is solved by  v = u [c R] - c [u R],   where R = sum of r_k x^(-k-1), and [ ] drops the negative powers
//! ```
//!
//! A round works out by how much c and u miss, and corrects both by that formula. The invariant is that both are right
//! modulo q^k, and a round doubles k. The cost is O(M(L) log e), after the engine.
//!
//! Source: the formula is Lander's, that the inverse of a Hankel matrix is a Bezoutian (Heinig and Rost, *Algebraic Methods
//! for Toeplitz-like Matrices and Operators*, 1984).

use super::modulus::scalars;
use super::parts::{ModulusPart, PartOutcome};
use crate::arch::Isa;
use crate::field::primality::is_prime;
use crate::field::{BigResidues, FieldOps, Unpacked, Vectors};
use crate::number::gcd;
use crate::poly::{Products, Spectra, fixed};
use crate::runtime::{Task, parallel};
use crate::synthesis::{Solution, Want, solve as solve_in_field, solve_as_if_prime};
use crate::{Element, Field, Polynomial, Result, Sequence};
use dashu_int::UBig;

/// The connection polynomial, with L + 1 coefficients, or `None` if this is not the usual case.
pub fn solve<R>(ring: &R, part: &ModulusPart, terms: &[R::Scalar]) -> Result<Option<PartOutcome<Vec<R::Scalar>>>>
where
    R: Unpacked + FieldOps + Products + Vectors<Word = <R as crate::field::RingOps>::Scalar>,
{
    let numbers = terms.iter().map(|term| Element(ring.number(term)));
    let solution = match modulo_base(&part.q, numbers)? {
        Ok(solution) => solution,
        Err(factor) => return Ok(Some(Err(factor))),
    };
    let order = solution.complexity;
    let (f, g) = solution.polynomials().expect("the pair was wanted");
    let mut c = scalars(ring, f.coefficients());
    if part.e > 1 {
        if 2 * order > terms.len() {
            return Ok(None);
        }
        Polynomial::ensure_workspace(&Field::as_if_prime(part.value(), Isa::active()), terms.len())?;
        let fits = parallel::enter(size_of_val(terms) >= parallel::LARGE_BYTES, || {
            if order > 0 {
                lift(ring, &terms[..2 * order], &mut c, scalars(ring, g.coefficients()), part.e, false)?;
            }
            Result::Ok(ring.first_nonzero(&misses(ring, &c, terms, terms.len() - order)).is_none())
        })?;
        if !fits {
            return Ok(None);
        }
    }
    c.reverse();
    Ok(Some(Ok(c)))
}

fn modulo_base(q: &UBig, numbers: impl Iterator<Item = Element>) -> Result<PartOutcome<Solution>> {
    let isa = Isa::active();
    if is_prime(q) {
        return solve_in_field(&Sequence::new(&Field::of_prime(q.clone(), isa), numbers)?, Want::Pair).map(Ok);
    }
    let ring = BigResidues::new(q.clone(), isa);
    let terms = Sequence::new(&Field::as_if_prime(q.clone(), isa), numbers)?;
    // The first term that is not zero is a pivot too, and no leaf may meet it.
    terms.first_nonzero().inspect(|&first| drop(ring.inv(&terms.words(&ring)[first])));
    let solution = solve_as_if_prime(&ring, &terms)?;
    Ok(ring.zero_divisor().map_or(Ok(solution), |divisor| Err(gcd(divisor, q))))
}

/// The sum of p_i s(i + k), for each k below `count`.
fn misses<R: Unpacked + Products>(ring: &R, p: &[R::Word], terms: &[R::Word], count: usize) -> Vec<R::Word> {
    ring.segment(&ring.reversed(p, p.len()), terms, p.len() - 1, count)
}

/// The problem that is left after the last normal length: the greatest 2k at which the complexity modulo q is k.
///
/// The pair (c, u) lifts there, and is a basis modulo q^e too. Every recurrence for all the terms is a c + b u, where the
/// residuals of the two cancel. So b/a is the quotient of those residuals, and a is a recurrence for the terms of that.
pub struct Remainder<S> {
    /// The connection polynomials of c and u, of the degrees k and k + 1.
    pair: [Vec<S>; 2],
    pub terms: Vec<S>,
}

impl<S: Clone + Default> Remainder<S> {
    /// There is none if no length is normal, or q is not prime and has shown a factor.
    pub fn of<R>(ring: &R, part: &ModulusPart, terms: &[S]) -> Result<Option<Self>>
    where
        R: Unpacked<Scalar = S> + FieldOps + Products + Vectors<Word = S>,
    {
        let solve = |len: usize| modulo_base(&part.q, terms[..len].iter().map(|term| Element(ring.number(term))));
        let Ok(whole) = solve(terms.len())? else { return Ok(None) };
        let normal = whole.jumps.iter().map(|jump| jump.1).filter(|&order| 2 * order <= terms.len()).last();
        let Some(order) = normal else { return Ok(None) };
        let Ok(start) = solve(2 * order)? else { return Ok(None) };
        let (f, g) = start.polynomials().expect("the pair was wanted");
        let mut c = scalars(ring, f.coefficients());
        let u = lift(ring, &terms[..2 * order], &mut c, scalars(ring, g.coefficients()), part.e, true)?;

        let left = terms.len() - 2 * order;
        let of_c = misses(ring, &c, &terms[order..], left);
        let of_u = misses(ring, &u, &terms[order - 1..], left.max(1));
        let quotient = ring.segment(&of_c, &ring.series_inverse(&of_u, &ring.one(), left.max(1)), 0, left);
        let pair = [ring.reversed(&c, order + 1), ring.reversed(&ring.extract(&u, 0, order + 2), order + 2)];
        Ok(Some(Self { pair, terms: quotient }))
    }

    /// The connection polynomial of all the terms, from that of the remainder.
    pub fn joined<R>(&self, ring: &R, connection: &[S]) -> Vec<S>
    where
        R: Unpacked<Scalar = S> + FieldOps + Products + Vectors<Word = S>,
    {
        let [c, u] = &self.pair;
        let numerator = ring.segment(connection, &self.terms, 0, connection.len() - 1);
        let len = c.len() + connection.len() - 1;
        let mut whole = ring.segment(connection, c, 0, len);
        ring.add_scaled(&mut whole, 0, &ring.segment(&numerator, u, 0, len), &ring.neg(&ring.one()));
        whole
    }
}

/// Makes c right modulo q^e, on exactly 2L terms. It gives u, which is right too if that `is_wanted`.
fn lift<R>(
    ring: &R,
    terms: &[R::Word],
    c: &mut [R::Word],
    g: Vec<R::Word>,
    e: usize,
    is_wanted: bool,
) -> Result<Vec<R::Word>>
where
    R: Unpacked + FieldOps + Products,
{
    let order = terms.len() / 2;
    let minus_one = ring.neg(&ring.one());
    let scale = ring.inverse(&ring.dot(&g, terms, order - 1)).expect("the last pivot is a unit");
    let mut u = ring.extract(&ring.scaled(&g, 0, &scale), 0, order);
    let rounds = e.next_power_of_two().ilog2() as usize;
    let task = Task::begin(rounds);
    for _ in 0..rounds {
        let of_c = misses(ring, c, terms, order);
        if !is_wanted && ring.first_nonzero(&of_c).is_none() {
            break;
        }
        let mut of_u = misses(ring, &u, terms, order);
        ring.add_scaled(&mut of_u, order - 1, &ring.monomial(0), &minus_one);
        let minus_c = ring.scaled(c, 0, &minus_one);
        let [for_c, for_u] = [of_c, of_u].map(|r| {
            // x^L R is r in reverse order.
            let whole_parts = ring.segments(&[c, &u], &ring.reversed(&r, order), order, order, &mut Spectra::default());
            let [v] = fixed(ring.multiply(&[&u, &minus_c], &[&whole_parts[0], &whole_parts[1]], 2, Spectra::default()));
            v
        });
        debug_assert!(for_c.len() <= order && for_u.len() <= order, "a correction has degree below L");
        ring.add_scaled(c, 0, &for_c, &minus_one);
        ring.add_scaled(&mut u, 0, &for_u, &minus_one);
        task.advance(1)?;
    }
    Ok(u)
}
