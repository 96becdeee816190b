//! The one measure of evidence: the bits that a rule saves, against writing the terms with no rule.
//!
//! A rule can be written in two ways, and the shorter counts:
//!
//! ```text
//! by its coefficients            it saves every term that it predicts, less the cost of those
//! by the terms that fix it       it saves the spare terms
//! ```
//!
//! From either, it pays for the choices that its search made, and for the place and the value of each correction.

use super::counting::{CONFIRMING_BITS, equations_needed};
use super::null_model::{coefficient_bits, plain_bits, term_bits};
use crate::{Element, Sequence};
use dashu_base::{Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// In a finite ring any terms nearly fit some rule, so one is given only if it saves this many bits.
const FINITE_RING_BITS: f64 = 8.0;
/// Over Q, a short rule is given on any evidence. One with more first terms than this must save so much for each.
const FREE_FIRST_TERMS: usize = 3;
const LEAST_BITS_FOR_EACH_FIRST_TERM: f64 = 0.75;
/// A wrong term is rare, so a correction costs this much beyond its place and value.
const CORRECTION_BITS: f64 = 6.0;
/// Integers below 2^16 are small. They follow a rule for a while by accident, and for longer the more first terms it has.
const SMALL_BITS: usize = 16;
const BITS_FOR_EACH_FIRST_TERM: f64 = 3.0;
/// Terms that stay this many bits below the size of their ring never wrap round, so they are judged as the integers that they are.
const UNUSED_BITS: usize = 8;
/// The cost of many terms is estimated from the last so many, unless some are corrected.
const SAMPLED_TERMS: usize = 256;

/// A rule, as far as its evidence goes.
pub struct Fit<'a> {
    /// As they were given. A missing one has the value that the rule gives it.
    pub terms: &'a Sequence,
    /// The number of elements of the ring that they lie in, or `None` for Q.
    pub size: Option<UBig>,
    /// The place of the first term that the rule predicts.
    pub start: usize,
    /// The equations that could have failed, beyond the unknowns.
    pub spare: i64,
    /// Without them, the rule is written by the terms that fix it.
    pub coefficients: Option<Sequence>,
    /// What its search chose: the logarithm of the number of shapes that were tried.
    pub choice_bits: f64,
    /// The places of the terms that it calls wrong.
    pub wrong: &'a [usize],
    /// How many terms are missing.
    pub missing: usize,
}

/// The evidence for a rule.
#[derive(Clone, Copy, Debug)]
pub struct Saving {
    pub bits: f64,
    /// With no more than this, the rule is not given.
    least: f64,
    /// With less than this, it has the doubt `few-terms`.
    sure: f64,
}

impl<'a> Fit<'a> {
    /// For a rule that holds exactly, in the field of the terms, and that no search chose among others.
    pub fn new(terms: &'a Sequence, start: usize, spare: i64) -> Self {
        let size = terms.field().size();
        Self { terms, size, start, spare, coefficients: None, choice_bits: 0.0, wrong: &[], missing: 0 }
    }

    /// The mean cost of the last `count` terms, with no rule.
    fn mean_bits(&self, count: usize) -> f64 {
        let count = if self.wrong.is_empty() { count.min(SAMPLED_TERMS) } else { count };
        let context = self.terms.slice(self.terms.len().saturating_sub(count + SAMPLED_TERMS)..usize::MAX);
        let predicted = self.start.saturating_sub(self.terms.len() - context.len()).min(context.len());
        term_bits(&context, predicted, context.len() - count, self.size.as_ref()) / count.max(1) as f64
    }

    pub fn saving(&self) -> Saving {
        match self.as_integers() {
            Some(integers) => {
                let fit = Fit { terms: &integers, size: None, coefficients: self.coefficients.clone(), ..*self };
                fit.saving_with(self.size.as_ref())
            }
            None => self.saving_with(self.size.as_ref()),
        }
    }

    /// The terms as integers of either sign, if they are all small for their ring.
    fn as_integers(&self) -> Option<Sequence> {
        let size = self.size.as_ref().filter(|_| self.terms.field().degree() == 1)?;
        let bound = size >> UNUSED_BITS;
        let integer = |Element(residue): Element| {
            let own = residue.numerator().unsigned_abs();
            let (sign, least) = if own < bound { (Sign::Positive, own) } else { (Sign::Negative, size - own % size) };
            (least < bound).then(|| IBig::from_parts(sign, least).into())
        };
        self.terms.iter().map(integer).collect::<Option<_>>().map(Sequence::of_rationals)
    }

    /// `ring_size` is that of the ring of the coefficients.
    fn saving_with(&self, ring_size: Option<&UBig>) -> Saving {
        let len = self.terms.len();
        let size = self.size.as_ref();
        let predicted = len.saturating_sub(self.start);
        let spare = self.spare.max(0) as usize;
        let by_terms = spare as f64 * self.mean_bits(spare.min(predicted));
        let by_coefficients = self.coefficients.as_ref().filter(|_| spare > 0).map_or(0.0, |coefficients| {
            predicted.saturating_sub(self.missing) as f64 * self.mean_bits(predicted)
                - coefficient_bits(coefficients, ring_size)
        });
        let correction =
            |&place: &usize| (len as f64).log2() + plain_bits(&self.terms.at(place).0, size) + CORRECTION_BITS;
        let are_small = size.is_none() && self.terms.iter().all(|term| term.0.height_bits() <= SMALL_BITS);
        let caution = if are_small { BITS_FOR_EACH_FIRST_TERM * self.start as f64 } else { 0.0 };
        let least = match size {
            Some(_) => FINITE_RING_BITS,
            None if self.wrong.is_empty() => {
                LEAST_BITS_FOR_EACH_FIRST_TERM * self.start.saturating_sub(FREE_FIRST_TERMS) as f64
            }
            None => caution,
        };
        let saving = Saving {
            bits: by_terms.max(by_coefficients) - self.choice_bits - self.wrong.iter().map(correction).sum::<f64>(),
            least,
            sure: f64::from(CONFIRMING_BITS) + caution,
        };
        // Over Q one equation may hold for a reason of its own, such as a symmetry, however large its terms are.
        if size.is_none() && self.spare < equations_needed(None) { saving.with_rival() } else { saving }
    }
}

impl Saving {
    /// For a rule whose evidence is equations on single bits.
    pub fn of_bits(spare: i64) -> Self {
        Self { bits: spare as f64, least: FINITE_RING_BITS, sure: CONFIRMING_BITS.into() }
    }

    /// For a generator, whose outputs hold this many bits beyond its parameters and state. `wrong` of the `len` are wrong.
    ///
    /// Many generators and forms are tried on any numbers, so one is given only if it is sure, or was named.
    pub fn of_outputs(bits: f64, wrong: usize, len: usize, is_named: bool) -> Self {
        let bits = bits - wrong as f64 * ((len as f64).log2() + CORRECTION_BITS);
        let (least, sure) = if is_named { (-1.0, FINITE_RING_BITS) } else { (CONFIRMING_BITS.into(), 0.0) };
        Self { bits, least, sure }
    }

    /// The one of two that is further from being sure. It is enough only if both are.
    pub fn weaker(self, other: Self) -> Self {
        let weaker = if self.bits - self.sure <= other.bits - other.sure { self } else { other };
        let is_enough = self.is_enough() && other.is_enough();
        Self { least: if is_enough { weaker.least } else { f64::INFINITY }, ..weaker }
    }

    /// For a rule that has a rival which fits as well, and so cannot be sure.
    pub fn with_rival(self) -> Self {
        Self { sure: f64::INFINITY, ..self }
    }

    pub fn is_enough(self) -> bool {
        self.bits > self.least
    }

    pub fn is_sure(self) -> bool {
        // The logarithms are estimates, and the bar may be met exactly.
        self.bits >= self.sure - 0.01
    }
}
