//! Runs the engine on the images of rational terms modulo word-sized primes.

use super::driver;
use super::solution::{Solution, Want};
use crate::arch::{HALF_RESIDUE_BITS, Isa, RESIDUE_BITS};
use crate::field::primality::transform_primes;
use crate::field::{Field, FieldKind, RingOps};
use crate::number::Rational;
use crate::runtime::parallel;
use crate::{Result, Sequence};
use dashu_int::UBig;
use std::sync::OnceLock;

/// Each prime is above 2 to this power.
pub const PRIME_BITS: usize = RESIDUE_BITS as usize - 1;
/// From this size on, it is wasteful to reduce a term modulo each prime in turn.
pub const LARGE_TERM_BITS: usize = 1 << 12;

/// What to keep of the solution modulo a prime.
pub type Keep<'a, T> = dyn Fn(u64, Solution) -> Result<T> + Sync + 'a;

pub fn primes() -> impl Iterator<Item = u64> {
    transform_primes(RESIDUE_BITS, 22)
}

/// The terms modulo p, unless p divides a denominator.
pub fn reduce(terms: &[Rational], p: u64, isa: Isa) -> Option<Sequence> {
    let field = Field::of_prime(p.into(), isa);
    let FieldKind::WordPrime(ops) = field.kind() else { unreachable!("an odd prime that fits a word") };
    let residues = terms.iter().map(|term| ops.scalar(term)).collect::<Option<_>>()?;
    Some(Sequence::wrap(&field, ops, residues, terms.len()))
}

/// Some sequences over Q, modulo the first prime that divides no denominator. Those over a finite field stay as they are.
pub fn finite_images(rows: &[Sequence]) -> Vec<Sequence> {
    if !rows[0].field().is_rational() {
        return rows.to_vec();
    }
    let modulo = |p| rows.iter().map(|row| reduce(row.rationals(), p, Isa::active())).collect();
    primes().find_map(modulo).expect("there are more primes than the denominators can hold")
}

/// The solution modulo p, unless p divides a denominator.
pub fn solve(terms: &[Rational], p: u64, isa: Isa, want: Want) -> Result<Option<Solution>> {
    let Some(residues) = reduce(terms, p, isa) else { return Ok(None) };
    let FieldKind::WordPrime(ops) = residues.field().kind() else { unreachable!("an odd prime that fits a word") };
    driver::run(ops, &residues, None, want).map(Some)
}

/// For each of the primes that divides no denominator, in order.
///
/// Large integers go down a remainder tree: each half of the primes gets them modulo its product.
pub fn solve_each<T: Send>(
    terms: &[Rational],
    primes: &[u64],
    isa: Isa,
    want: Want,
    keep: &Keep<'_, T>,
) -> Result<Vec<T>> {
    let is_large = |term: &Rational| term.is_int() && term.height_bits() >= LARGE_TERM_BITS;
    if primes.len() * PRIME_BITS < LARGE_TERM_BITS || !terms.iter().any(is_large) {
        let kept = parallel::map(terms.len().saturating_mul(primes.len()) > 1 << 11, primes.len(), |index| {
            solve(terms, primes[index], isa, want)?.map(|solution| keep(primes[index], solution)).transpose()
        });
        return kept.into_iter().filter_map(Result::transpose).collect();
    }
    let halves: [&[u64]; 2] = primes.split_at(primes.len() / 2).into();
    let kept = parallel::map(true, 2, |half| {
        let modulus = product(halves[half]);
        let reduce = |term: &Rational| if is_large(term) { (term.numerator() % &modulus).into() } else { term.clone() };
        solve_each(&terms.iter().map(reduce).collect::<Vec<_>>(), halves[half], isa, want, keep)
    });
    Ok(kept.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// In a balanced tree, so that the large products are few.
fn product(primes: &[u64]) -> UBig {
    match primes.split_at(primes.len() / 2) {
        ([], rest) => rest.iter().copied().map(UBig::from).product(),
        (first, second) => product(first) * product(second),
    }
}

/// Terms over Q, modulo a prime for quick trials.
///
/// A prime below 2^30 has the fastest kernels. The few largest are passed over, since terms may have been reduced by one.
pub fn image_of(terms: &Sequence) -> Sequence {
    let fastest = || transform_primes(HALF_RESIDUE_BITS, 14).skip(5);
    static FIRST: OnceLock<u64> = OnceLock::new();
    let first = *FIRST.get_or_init(|| fastest().next().expect("there are many"));
    let mut choices = [first].into_iter().chain(fastest().take(100)).chain(primes());
    choices.find_map(|p| reduce(terms.rationals(), p, Isa::active())).expect("some prime divides no denominator")
}

/// [`reduce`] on the back end that is in use.
pub fn image_modulo(terms: &[Rational], p: u64) -> Option<Sequence> {
    reduce(terms, p, Isa::active())
}
