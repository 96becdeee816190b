//! The terms to explain, and how far to search.

use crate::arch::{HALF_RESIDUE_BITS, Isa};
use crate::field::primality::transform_primes;
use crate::synthesis::modular::{primes, reduce};
use crate::{Field, Sequence};

/// Unless the bounds ask for more, an equation is sought among the first so many terms, and checked on the rest.
const SEARCHED_TERMS: usize = 1200;
/// Where only one bound is given, the other is taken to be at least this.
const USUAL_BOUND: usize = 32;
const FIRST_PREFIX: usize = 80;

#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub order: Option<usize>,
    pub degree: Option<usize>,
    /// Whether an equation may be one that only says that the coefficients are constant. It may if its model is the only one.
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
    pub fn new(terms: Sequence, gaps: Vec<usize>, first_index: i64, bounds: Bounds) -> Self {
        let image = if terms.field().is_rational() { image_of(&terms) } else { terms.clone() };
        Self { terms, image, gaps, first_index, bounds }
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
        self.len().min(SEARCHED_TERMS.max(unknowns.saturating_add(USUAL_BOUND)))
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

/// About how many bits of evidence each of these terms is, when a rule gets it right.
pub fn bits_per_term(terms: &Sequence) -> f64 {
    if !terms.field().is_rational() {
        return terms.field().log2_size();
    }
    terms.rationals().iter().map(|term| term.height_bits()).sum::<usize>() as f64 / terms.len().max(1) as f64
}
