//! A recurrence with polynomial coefficients: p_0(n) a(n) + p_1(n) a(n-1) + ... + p_r(n) a(n-r) = 0.
//!
//! Each step multiplies the latest r terms by a matrix of integers, and divides them by p_0(n). For a far term over Q, those
//! matrices are multiplied in a balanced tree, and there is one division at the end. This *binary splitting* takes
//! quasi-linear time in the size of the answer (Chudnovsky and Chudnovsky, 1988). Modulo a prime, `giant_steps` multiplies them.

mod factored;
mod far_residues;
mod giant_steps;

pub use far_residues::residues;

use crate::arch::Isa;
use crate::error::{invalid, past_limit};
use crate::field::{FieldOps, Rationals, RingOps, Vectors, Zeroable, clear_denominators, on_prime_field};
use crate::number::Rational;
use crate::recurrence::ensure_room;
use crate::runtime::{Task, memory};
use crate::{Element, Error, Result, Sequence};
use dashu_base::{BitTest, DivRem};
use dashu_int::{IBig, UBig};
use std::ops::Range;

/// Over Q, a term this many times the order ahead is reached by splitting, and a nearer one by steps.
const SPLITTING_DISTANCE: usize = 64;
/// Of an entry of the product of the matrices.
const MOST_BITS: usize = 1 << 28;
/// Of single steps.
pub const MOST_STEPS: usize = 1 << 30;
/// Up to this order, an equation over Q is checked with no gcd.
const CROSS_MULTIPLIED_ORDER: usize = 6;
/// From this degree on, polynomials over a finite field share the powers of n.
const SHARED_POWERS: usize = 8;

pub struct Operator {
    /// p_0 to p_r, by ascending power of the ordinal. Over Q they are integers.
    pub coefficients: Vec<Sequence>,
    pub terms: Sequence,
    pub first_ordinal: i64,
    /// The place of the first term at which it holds, as it does at all the later ones.
    pub start: usize,
}

/// What an operator's equations say of its terms.
pub struct Verification {
    pub holds: bool,
    /// How many have a summand that is not zero.
    pub telling: usize,
    /// The places at which p_0 is zero.
    pub roots: Vec<usize>,
}

pub fn before_the_first() -> Error {
    invalid!("this rule gives no term before the first")
}

/// The error for a term that is more than so many places on.
pub fn too_far(reach: u128) -> Error {
    past_limit!("that index is past the limit of 2^{} for this rule", reach.max(1).ilog2())
}

fn scalars<F: Vectors>(field: &F, sequence: &Sequence) -> Vec<F::Scalar> {
    (0..sequence.len()).map(|index| field.get(sequence.words(field), index)).collect()
}

/// The polynomials, ready to be evaluated in one field.
struct Evaluator<'a, F: Vectors> {
    field: &'a F,
    polynomials: Vec<&'a [F::Word]>,
    /// How many powers of n to compute, if they are shared.
    powers: Option<usize>,
    first_ordinal: i64,
}

impl<'a, F: Vectors> Evaluator<'a, F> {
    fn new(field: &'a F, operator: &'a Operator) -> Self {
        let polynomials = operator.coefficients.iter().map(|polynomial| polynomial.words(field)).collect();
        let longest = operator.coefficients.iter().map(Sequence::len).max();
        let powers = longest.filter(|&len| len > SHARED_POWERS && !operator.terms.field().is_rational());
        Self { field, polynomials, powers, first_ordinal: operator.first_ordinal }
    }

    /// Each one's value, for the term at this place.
    fn at(&self, place: usize) -> impl Iterator<Item = F::Scalar> {
        let field = self.field;
        let n = field.known_scalar(&(i128::from(self.first_ordinal) + place as i128).into());
        let powers = self.powers.map(|len| {
            let mut power = field.one();
            field.pack((0..len).map(|_| {
                let next = field.mul(&power, &n);
                std::mem::replace(&mut power, next)
            }))
        });
        self.polynomials.iter().map(move |words| match &powers {
            Some(powers) => field.dot(words, powers, 0),
            None => {
                let coefficients = (0..field.significant(words)).rev().map(|power| field.get(words, power));
                coefficients.fold(F::Scalar::default(), |value, next| field.mul_add(value, &n, &next))
            }
        })
    }
}

impl Operator {
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Stops at the first equation that fails.
    pub fn check(&self) -> Result<Verification> {
        let task = Task::begin(self.terms.len());
        let mut check = Verification { holds: true, telling: 0, roots: Vec::new() };
        if self.terms.field().is_rational() && self.order() <= CROSS_MULTIPLIED_ORDER {
            return self.check_over_q(&task, check);
        }
        on_prime_field!(self.terms.field(), field => {
            let evaluator = Evaluator::new(field, self);
            let words = self.terms.words(field);
            for place in self.start..self.terms.len() {
                let values: Vec<_> = evaluator.at(place).collect();
                let summands: Vec<_> = values.iter().enumerate().map(|(i, value)| field.mul(value, &field.get(words, place - i))).collect();
                check.telling += usize::from(!summands.iter().all(Zeroable::is_zero));
                check.roots.extend(Zeroable::is_zero(&values[0]).then_some(place));
                if !Zeroable::is_zero(&summands.iter().fold(Default::default(), |sum, summand| field.add(&sum, summand))) {
                    return Ok(Verification { holds: false, ..check });
                }
                task.advance(1)?;
            }
        });
        Ok(check)
    }

    /// Sums each equation over the product of its denominators, since a gcd would take far longer.
    fn check_over_q(&self, task: &Task, mut check: Verification) -> Result<Verification> {
        let rationals = Rationals(Isa::active());
        let (evaluator, terms) = (Evaluator::new(&rationals, self), self.terms.rationals());
        for place in self.start..terms.len() {
            let (mut sum, mut common, mut is_telling) = (IBig::ZERO, UBig::ONE, false);
            for (lag, value) in evaluator.at(place).enumerate() {
                let term = &terms[place - lag];
                let denominator = term.denominator() * value.denominator();
                sum = sum * &denominator + term.numerator() * (value.numerator() * &common);
                common *= denominator;
                is_telling |= !term.is_zero() && !value.is_zero();
                check.roots.extend((lag == 0 && value.is_zero()).then_some(place));
            }
            check.telling += usize::from(is_telling);
            if !sum.is_zero() {
                return Ok(Verification { holds: false, ..check });
            }
            task.advance(1)?;
        }
        Ok(check)
    }

    /// The first of these places at which p_0 is zero.
    pub fn first_root(&self, mut places: Range<usize>) -> Option<usize> {
        on_prime_field!(self.terms.field(), field => {
            let evaluator = Evaluator::new(field, self);
            places.find(|&place| evaluator.at(place).take(1).all(|value| Zeroable::is_zero(&value)))
        })
    }

    /// `count` terms from a place, or fewer if p_0 has a root on the way.
    pub fn terms_from(&self, place: &IBig, count: usize) -> Result<Sequence> {
        let field = self.terms.field();
        let len = self.terms.len();
        ensure_room(count, Sequence::bytes_for(field, count))?;
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        let far = &giant_steps::Coefficients { coefficients: &self.coefficients, first_ordinal: self.first_ordinal };
        let reach = giant_steps::reach(far).max(MOST_STEPS);
        let start = usize::try_from(place).ok().filter(|&start| start <= reach);
        let start = start.ok_or_else(|| too_far(reach as u128))?;
        let mut terms = self.terms.slice(start..start + count);
        let wanted = start.max(len)..start + count;
        let mut latest = self.terms.slice(len - self.order()..len);
        let mut next = len;
        if field.is_rational() && !wanted.is_empty() {
            self.ensure_size(wanted.end)?;
            if wanted.start > len + SPLITTING_DISTANCE * self.order() {
                let far = match factored::ratio(self, len..wanted.start)? {
                    Some(ratio) => Some(Sequence::of_rationals(vec![&latest.rationals()[0] * &ratio])),
                    None => self.jump(latest.rationals(), len..wanted.start)?,
                };
                let Some(far) = far else { return Ok(terms) };
                latest = far;
                next = wanted.start;
            }
        }
        while giant_steps::pay(far, wanted.start.saturating_sub(next)) {
            let Some(landed) = giant_steps::jump(far, &latest, next..wanted.start)? else { return Ok(terms) };
            (latest, next) = landed;
        }
        terms.append(&on_prime_field!(field, ops => self.step(ops, scalars(ops, &latest), next, wanted))?)?;
        Ok(terms)
    }

    /// From the r terms before place `next`.
    fn step<F: Vectors + FieldOps>(
        &self,
        field: &F,
        mut latest: Vec<F::Scalar>,
        next: usize,
        wanted: Range<usize>,
    ) -> Result<Sequence> {
        let evaluator = Evaluator::new(field, self);
        let task = Task::begin(wanted.end.saturating_sub(next));
        let mut terms = Sequence::zeros(self.terms.field(), 0);
        for place in next..wanted.end {
            let mut values = evaluator.at(place);
            let Some(scale) = values.next().and_then(|leading| field.inverse(&leading)) else { break };
            let summands = values.zip(latest.iter().rev()).map(|(value, term)| field.mul(&value, term));
            let sum = summands.fold(F::Scalar::default(), |sum, summand| field.sub(&sum, &summand));
            let term = field.mul(&sum, &scale);
            if wanted.contains(&place) {
                let number = field.number(&term);
                memory::count(number.bytes(), "this many terms")?;
                terms.push(Element(number))?;
            }
            latest.remove(0);
            latest.push(term);
            task.advance(1)?;
        }
        Ok(terms)
    }

    fn ensure_size(&self, end: usize) -> Result<()> {
        let index_bits = (end as u64 + self.first_ordinal.unsigned_abs()).bit_len();
        let bits_at = |(power, coefficient): (usize, &Rational)| coefficient.height_bits() + power * index_bits;
        let step_bits = self.coefficients.iter().flat_map(|p| p.rationals().iter().enumerate().map(bits_at)).max();
        let bits = (end - self.terms.len()).saturating_mul(step_bits.expect("p_0 is not zero"));
        if bits > MOST_BITS {
            return Err(past_limit!(
                "that term is too far ahead: the numbers on the way would pass 2^{} bits",
                MOST_BITS.ilog2()
            ));
        }
        memory::ensure((bits / 2).saturating_mul(self.order().pow(2)), "that term")
    }

    /// The r terms before the end of these places, from those before their start. `None` if p_0 has a root among them.
    fn jump(&self, latest: &[Rational], places: Range<usize>) -> Result<Option<Sequence>> {
        let rationals = Rationals(Isa::active());
        let evaluator = Evaluator::new(&rationals, self);
        let Some(product) = Steps::over(&evaluator, places.clone(), &Task::begin(places.len()))? else {
            return Ok(None);
        };
        let (integers, common) = clear_denominators(latest);
        let denominator = product.denominator * common;
        let term = |row: &Vec<IBig>| {
            let numerator: IBig = row.iter().zip(&integers).map(|(entry, term)| entry * term).sum();
            // A division is far quicker than a gcd, and most often it is exact.
            let (quotient, rest) = (&numerator).div_rem(&denominator);
            if rest.is_zero() { quotient.into() } else { Rational::new(numerator, denominator.clone()) }
        };
        Ok(Some(Sequence::of_rationals(product.matrix.iter().map(term).collect())))
    }
}

/// What some steps do to the latest r terms, oldest first.
struct Steps {
    matrix: Vec<Vec<IBig>>,
    denominator: IBig,
}

impl Steps {
    /// `None` if p_0 has a root at one of the places.
    fn over(evaluator: &Evaluator<Rationals>, places: Range<usize>, task: &Task) -> Result<Option<Self>> {
        let order = evaluator.polynomials.len() - 1;
        if places.len() == 1 {
            task.advance(1)?;
            let values: Vec<_> = evaluator.at(places.start).map(|value| value.into_parts().0).collect();
            let mut matrix = vec![vec![IBig::ZERO; order]; order - 1];
            matrix.iter_mut().enumerate().for_each(|(row, entries)| entries[row + 1] = values[0].clone());
            matrix.push(values[1..].iter().rev().map(|value| -value).collect());
            return Ok((!values[0].is_zero()).then(|| Self { matrix, denominator: values[0].clone() }));
        }
        let middle = places.start + places.len() / 2;
        let Some(early) = Self::over(evaluator, places.start..middle, task)? else { return Ok(None) };
        let Some(late) = Self::over(evaluator, middle..places.end, task)? else { return Ok(None) };
        let entry =
            |row: &[IBig], column: usize| row.iter().zip(&early.matrix).map(|(a, other)| a * &other[column]).sum();
        let rows = late
            .matrix
            .iter()
            .map(|row| task.advance(0).map(|()| (0..order).map(|column| entry(row, column)).collect()));
        Ok(Some(Self { matrix: rows.collect::<Result<_>>()?, denominator: early.denominator * late.denominator }))
    }
}
