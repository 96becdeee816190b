//! What the searches for polynomial and algebraic equations share: the evidence that they need, and the way back to Q.
//!
//! A *relation* is p_0 ... p_r, one after the other, each from its highest power down.

use super::answer::Rule;
use super::problem::Problem;
use crate::arch::Isa;
use crate::field::{ResidueRing, Vectors};
use crate::modular::held;
use crate::number::{Rational, gcd};
use crate::recurrence::are_small;
use crate::runtime::Task;
use crate::synthesis::Image;
use crate::synthesis::lifting::{lift, primes_for_system};
use crate::synthesis::modular::reduce;
use crate::{Doubt, Field, Polynomial, Result, Sequence};
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

/// The least equations beyond the unknowns, for any answer.
const LEAST_SPARE: i64 = 1;
/// Over Q, with fewer there is a doubt.
const SURE_SPARE: i64 = 3;
/// Over a finite field, chance agreement must be this many bits unlikely, since many shapes are tried.
const NEEDED_BITS: f64 = 32.0;
/// Over Q, this many of the next terms of a sequence of integers must be integers.
const INTEGERS_AHEAD: usize = 8;

pub fn spare_needed(field: &Field) -> i64 {
    if field.is_rational() { LEAST_SPARE } else { (NEEDED_BITS / field.log2_size()).ceil() as i64 }
}

/// The ring that the search runs in, for terms over a prime field.
pub fn ring_of(image: &Sequence) -> ResidueRing {
    ResidueRing::new(image.field().p(), Isa::active())
}

/// The r + 1 polynomials of a relation, by ascending power, with no trailing zeros.
pub fn polynomials(relation: &Sequence, order: usize) -> Vec<Sequence> {
    let len = relation.len() / (order + 1);
    (0..=order).map(|i| Polynomial::new(relation.part(i * len, len).reversed()).coefficients().clone()).collect()
}

/// Scalars of the ring of `image`, over its field.
pub fn over_field<R: Vectors>(ring: &R, scalars: &[R::Scalar], image: &Sequence) -> Sequence {
    Sequence::new(image.field(), held(ring, scalars).iter()).expect("integers have residues")
}

/// The relation over the terms' own field, of which `sample` is the image.
///
/// `solve` gives the relation of the first `len` terms modulo a prime. Over Q the result is integers with no common factor, the
/// first of them positive, and `holds` has accepted it.
pub fn exact(
    problem: &Problem,
    len: usize,
    sample: &Sequence,
    solve: impl Fn(&Sequence) -> Result<Option<Sequence>>,
    holds: impl Fn(&Sequence) -> Result<bool>,
) -> Result<Option<Sequence>> {
    if !problem.field().is_rational() {
        return Ok(Some(sample.clone()));
    }
    let terms = &problem.terms.rationals()[..len];
    let task = Task::begin(0);
    let image = |&p: &u64| -> Result<Option<Image>> {
        task.advance(1)?;
        let own = reduce(terms, p, Isa::active()).map_or(Ok(None), |image| solve(&image))?;
        let is_alike = |own: &Sequence| own.len() == sample.len() && own.first_nonzero() == sample.first_nonzero();
        Ok(own.filter(is_alike).map(|own| Image::new(p, own.residues())))
    };
    let bits = terms.iter().map(Rational::height_bits).max().expect("there are terms");
    let images = |batch: &[u64]| batch.iter().map(image).filter_map(Result::transpose).collect();
    let most_primes = primes_for_system(sample.len(), bits + sample.len());
    let lifted = lift(sample.len(), most_primes, images, |candidate, _| holds(&primitive(candidate)))?;
    Ok(lifted.map(|integers| primitive(&integers)))
}

fn primitive(integers: &[IBig]) -> Sequence {
    let content = integers.iter().fold(UBig::ZERO, |content, integer| gcd(&content, &integer.unsigned_abs()));
    let first = integers.iter().find(|integer| !integer.is_zero()).expect("a relation is not zero");
    let divisor = IBig::from_parts(first.sign(), content);
    Sequence::of_rationals(integers.iter().map(|integer| (integer / &divisor).into()).collect())
}

/// The doubts about a rule with `unknowns` coefficients that are not zero, and `tested` equations beyond them that say something.
pub fn doubts(problem: &Problem, rule: &Rule, unknowns: usize, tested: i64) -> Result<Vec<Doubt>> {
    let mut doubts = Vec::new();
    if !problem.field().is_rational() {
        return Ok(doubts);
    }
    if problem.has_integers() && !rule.terms(problem.len().into(), INTEGERS_AHEAD)?.iter().all(|term| term.is_integer())
    {
        doubts.push(Doubt::Fractional);
    }
    if tested < SURE_SPARE || (are_small(&problem.terms) && tested < unknowns as i64) {
        doubts.push(Doubt::FewTerms);
    }
    Ok(doubts)
}
