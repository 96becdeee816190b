//! The terms to explain, and how far to search.

use crate::arch::{HALF_RESIDUE_BITS, Isa};
use crate::error::invalid;
use crate::field::primality::transform_primes;
use crate::synthesis::modular::{primes, reduce};
use crate::{Field, Result, Sequence};
use dashu_int::UBig;

/// Unless the bounds ask for more, an equation is sought among the first so many terms, and checked on the rest.
const SEARCHED_TERMS: usize = 10_000;
/// In a field of fewer elements than that the indices repeat, and the search is quadratic. It then takes at least this many.
const REPEATING_TERMS: usize = 1200;
/// Where only one bound is given, the other is taken to be at least this.
const USUAL_BOUND: usize = 32;
const FIRST_PREFIX: usize = 80;

#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub order: Option<usize>,
    pub degree: Option<usize>,
    /// Whether a model may give a rule that has constant coefficients. It leaves those to `constant`, unless it was asked for alone.
    pub allows_constant: bool,
}

impl Bounds {
    pub fn allows_order(&self, order: usize) -> bool {
        self.order.is_none_or(|most| order <= most)
    }

    pub fn allows_degree(&self, degree: usize) -> bool {
        self.degree.is_none_or(|most| degree <= most)
    }
}

pub struct Problem {
    /// A missing one is zero.
    pub terms: Sequence,
    /// Over Q, the terms modulo a prime. Otherwise the terms themselves.
    pub image: Sequence,
    /// The places of the missing terms, ascending.
    pub gaps: Vec<usize>,
    pub first_index: i64,
    pub bounds: Bounds,
}

impl Problem {
    pub fn new(terms: &Sequence, missing: &[usize], first_index: i64, bounds: Bounds) -> Result<Self> {
        let mut gaps = missing.to_vec();
        gaps.sort_unstable();
        gaps.dedup();
        if gaps.last().is_some_and(|&last| last >= terms.len()) {
            return Err(invalid!("a missing term lies past the last of the {}", terms.len()));
        }
        let stand_ins: Vec<_> = gaps.iter().map(|&gap| (gap, terms.at(gap))).collect();
        let terms = terms.plus_multiple(&(-1).into(), &Sequence::sparse(terms.field(), terms.len(), &stand_ins)?, 0);
        let image = if terms.field().is_rational() { image_of(&terms) } else { terms.clone() };
        Ok(Self { terms, image, gaps, first_index, bounds })
    }

    /// The obstacle to a model that needs every term, over Q or a prime field.
    pub fn unless_in_prime_field(&self) -> Option<&'static str> {
        match self.gaps.is_empty() {
            true => (self.field().degree() > 1).then_some("Q or a prime field"),
            false => Some("every term"),
        }
    }

    /// The obstacle to a model that needs every term to be an integer.
    pub fn unless_integers(&self) -> Option<&'static str> {
        match self.gaps.is_empty() {
            true => (!self.has_integers()).then_some("integers, read over Q"),
            false => Some("every term"),
        }
    }

    pub fn field(&self) -> &Field {
        self.terms.field()
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn has_integers(&self) -> bool {
        self.field().is_rational() && self.terms.rationals().iter().all(|term| term.is_int())
    }

    /// How many terms the search for an equation may use.
    pub fn searched(&self) -> usize {
        let [order, degree] = [self.bounds.order, self.bounds.degree].map(|bound| bound.unwrap_or(USUAL_BOUND));
        let unknowns = order.saturating_add(1).saturating_mul(degree.saturating_add(2));
        let p = usize::try_from(self.image.field().p()).unwrap_or(usize::MAX);
        // Over GF(2) there are no polynomials in the index to look for.
        let usual = if p == 2 { SEARCHED_TERMS } else { p.clamp(REPEATING_TERMS, SEARCHED_TERMS) };
        self.len().min(usual.max(unknowns.saturating_add(USUAL_BOUND)))
    }
}

/// A prime below 2^30 has the fastest kernels. The few largest are passed over, since terms may have been reduced by one.
fn image_of(terms: &Sequence) -> Sequence {
    let mut choices = transform_primes(HALF_RESIDUE_BITS, 14).skip(5).take(100).chain(primes());
    choices.find_map(|p| reduce(terms.rationals(), p, Isa::active())).expect("some prime divides no denominator")
}

/// Growing lengths that end with `longest`, so that a small rule is found at once.
pub fn prefixes(longest: usize) -> impl Iterator<Item = usize> {
    let shorter = std::iter::successors(Some(FIRST_PREFIX), |len| len.checked_mul(4));
    shorter.take_while(move |len| 2 * len <= longest).chain([longest])
}

/// Whether some numbers jump about in their range from start to end, as a generator's output does. Terms that grow are no
/// evidence of wrapping round.
pub fn look_scattered(numbers: &[UBig]) -> bool {
    let Some(largest) = numbers.iter().max() else { return false };
    let is_large = |number: &UBig| number * 4u8 > *largest;
    let descents = numbers.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let stretch = (numbers.len() / 4).max(8);
    8 * descents >= numbers.len() && numbers.chunks_exact(stretch).all(|stretch| stretch.iter().any(is_large))
}
