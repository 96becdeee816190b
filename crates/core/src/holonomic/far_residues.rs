//! Far terms, modulo an integer, of a recurrence over Q with polynomial coefficients.
//!
//! Each step divides by p_0(n), which may share a factor with the modulus. So each prime power q = p^e is taken alone:
//!
//! ```text
//! p_0(n) is never a multiple of p     the recurrence runs modulo q, by giant steps if q is a large prime
//! the order is 1                      a term is a product, so its power of p is kept apart from the rest
//! otherwise                           the exact term is needed
//! ```

use super::{MOST_STEPS, Operator, too_far};
use crate::field::integer_factors::{EFFORT, factor_integer};
use crate::number::{Rational, inverse};
use crate::poly::factor;
use crate::runtime::Task;
use crate::{Element, Field, Modulus, Polynomial, Result, Sequence};
use dashu_base::RemEuclid;
use dashu_int::{IBig, UBig};
use std::ops::Range;

/// Up to this place the exact terms are quick.
const NEAR: usize = if cfg!(test) { 16 } else { 1 << 9 };
/// Modulo a prime above this, giant steps go from one root of the coefficients to the next.
const LARGE_PRIME: u64 = if cfg!(test) { 1 << 10 } else { 1 << 16 };
/// Each such jump costs about the square root of the prime. This bounds their sum.
const MOST_JUMPING: u128 = 1 << 26;

/// `count` residues from a place, or fewer if p_0 is zero on the way.
pub fn residues(operator: &Operator, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
    let start = usize::try_from(place).ok().filter(|&start| start + count > NEAR && start >= operator.terms.len());
    match start.map(|start| by_prime_powers(operator, start..start + count, &modulus.m)).transpose()?.flatten() {
        Some(residues) => modulus.reduce(&residues),
        None => modulus.reduce(&operator.terms_from(place, count)?),
    }
}

/// Integers that are congruent to the terms at these places, which follow the given ones.
fn by_prime_powers(operator: &Operator, places: Range<usize>, m: &UBig) -> Result<Option<Sequence>> {
    let mut primes = factor_integer(m.clone(), 1, &mut { EFFORT })?;
    if primes.iter().any(|(_, is_prime)| !is_prime) {
        return Ok(None);
    }
    primes.sort_unstable();
    let mut sum = Sequence::zeros(&Field::rationals(), 0);
    for equal in primes.chunk_by(|a, b| a == b) {
        let (p, q) = (&equal[0].0, equal[0].0.pow(equal.len()));
        let Some(residues) = modulo_power(operator, places.clone(), p, &q)? else { return Ok(None) };
        // This weight is 1 modulo q, and 0 modulo the other prime powers.
        let others = m / &q;
        let weight = inverse(&(&others % &q), &q).expect("the prime powers are coprime") * others;
        sum = sum.plus_multiple(&Element(weight.into()), &residues, 0);
    }
    Ok(Some(sum))
}

fn modulo_power(operator: &Operator, places: Range<usize>, p: &UBig, q: &UBig) -> Result<Option<Sequence>> {
    let field = (p == q && *p > LARGE_PRIME.into()).then(|| Field::prime(Element(p.clone().into()))).transpose()?;
    if let Some(reduced) = field.and_then(|field| reduced(operator, &field)) {
        let residues = reduced.terms_from(&places.start.into(), places.len())?;
        if residues.len() == places.len() {
            return Sequence::new(&Field::rationals(), residues).map(Some);
        }
        if operator.order() > 1 || reduced.coefficients.iter().any(|own| own.first_nonzero().is_none()) {
            return Ok(None);
        }
        let Ok(p) = u64::try_from(p) else { return Ok(None) };
        let Some(mut run) = PrimeRun::new(operator, p, p) else { return Ok(None) };
        return if run.jump_to(places.start, &reduced)? { run.terms(places) } else { Ok(None) };
    }
    let run = u64::try_from(p).ok().zip(u64::try_from(q).ok()).and_then(|(p, q)| PrimeRun::new(operator, p, q));
    run.map_or(Ok(None), |run| run.terms(places))
}

/// The same recurrence in GF(p), unless p divides the denominator of a term.
fn reduced(operator: &Operator, field: &Field) -> Option<Operator> {
    let in_field = |numbers: &Sequence| Sequence::new(field, numbers).ok();
    let coefficients = operator.coefficients.iter().map(in_field).collect::<Option<_>>()?;
    Some(Operator { coefficients, terms: in_field(&operator.terms)?, ..*operator })
}

/// The latest terms modulo q, each as p^`power` times its entry in `numerators`, over the `denominator`.
struct PrimeRun<'a> {
    operator: &'a Operator,
    /// The coefficients, if they are all small.
    small: Option<Vec<Vec<i64>>>,
    p: u64,
    q: u64,
    /// The place of the next term.
    next: usize,
    numerators: Vec<u64>,
    /// The denominator, which is no multiple of p.
    denominator: u64,
    power: i64,
}

/// A number that is not zero, as a power of p times the residue of the rest.
fn split(mut number: IBig, p: u64, q: u64) -> Option<(i64, u64)> {
    let mut power = 0;
    while !number.is_zero() && &number % p == 0 {
        number /= p;
        power += 1;
    }
    (!number.is_zero()).then(|| (power, residue(&number, q)))
}

fn residue(number: &IBig, q: u64) -> u64 {
    u64::try_from(number.rem_euclid(IBig::from(q))).expect("it is below q")
}

impl<'a> PrimeRun<'a> {
    fn new(operator: &'a Operator, p: u64, q: u64) -> Option<Self> {
        let small = |own: &Sequence| own.iter().map(|number| number.to_i128()?.try_into().ok()).collect();
        let next = operator.terms.len();
        let latest = operator.terms.part(next - operator.order(), operator.order());
        let (numerators, denominator) = crate::field::clear_denominators(latest.rationals());
        let (below, denominator) = split(denominator.into(), p, q)?;
        let (above, numerators) = match &numerators[..] {
            [only] => split(only.clone(), p, q).map(|(power, rest)| (power, vec![rest]))?,
            _ if below > 0 => return None,
            _ => (0, numerators.iter().map(|numerator| residue(numerator, q)).collect()),
        };
        let small = operator.coefficients.iter().map(small).collect();
        Some(Self { operator, small, p, q, next, numerators, denominator, power: above - below })
    }

    fn product(&self, a: u64, b: u64) -> u64 {
        a.checked_mul(b)
            .map_or_else(|| (u128::from(a) * u128::from(b) % u128::from(self.q)) as u64, |small| small % self.q)
    }

    /// The value of p_i for the next term, split as by [`split`].
    fn coefficient(&self, i: usize) -> Option<(i64, u64)> {
        let n = i128::from(self.operator.first_ordinal) + self.next as i128;
        let horner = |value: i64, &next: &i64| value.checked_mul(n.try_into().ok()?)?.checked_add(next);
        let Some(value) = self.small.as_ref().and_then(|small| small[i].iter().rev().try_fold(0, horner)) else {
            let numbers = self.operator.coefficients[i].rationals().iter().rev();
            return split(numbers.fold(IBig::ZERO, |value, next| value * n + next.numerator()), self.p, self.q);
        };
        let (mut size, mut power) = (value.unsigned_abs(), 0);
        while size != 0 && size.is_multiple_of(self.p) {
            size /= self.p;
            power += 1;
        }
        (size != 0).then(|| (power, if value < 0 { self.q - size % self.q } else { size % self.q }))
    }

    /// Takes one step, and says whether that could be done.
    fn step(&mut self) -> bool {
        let Some((below, divisor)) = self.coefficient(0) else { return false };
        let order = self.numerators.len();
        let mut sum = 0u128;
        for lag in 1..=order {
            let factor = match self.coefficient(lag) {
                None => 0,
                Some((above, rest)) if order == 1 => {
                    self.power += above - below;
                    rest
                }
                Some((above, rest)) => (0..above).fold(rest, |rest, _| self.product(rest, self.p)),
            };
            sum += u128::from(self.product(factor, self.numerators[order - lag]));
        }
        for place in 1..order {
            self.numerators[place - 1] = self.product(self.numerators[place], divisor);
        }
        let sum = u64::try_from(sum).map_or_else(|_| (sum % u128::from(self.q)) as u64, |sum| sum % self.q);
        self.numerators[order - 1] = (self.q - sum) % self.q;
        self.denominator = self.product(self.denominator, divisor);
        self.next += 1;
        order == 1 || below == 0
    }

    /// For order 1 and q = p: jumps from each place at which a coefficient is a multiple of p to the next.
    fn jump_to(&mut self, end: usize, reduced: &Operator) -> Result<bool> {
        let both =
            Polynomial::new(reduced.coefficients[0].clone()).times(&Polynomial::new(reduced.coefficients[1].clone()));
        let linear = factor(&both, &self.p.into())?.into_iter().filter(|(factor, _)| factor.len() == 2);
        let roots: Vec<_> = linear.filter_map(|(factor, _)| Some(-factor.coefficients().at(0).to_i128()?)).collect();
        let jumps = ((end - self.next) as u128 / u128::from(self.p) + 1) * roots.len() as u128;
        if jumps * u128::from(self.p.isqrt()) > MOST_JUMPING {
            return Err(too_far(MOST_JUMPING / u128::from(self.p.isqrt()) / roots.len() as u128 * u128::from(self.p)));
        }
        while self.next < end {
            let n = i128::from(self.operator.first_ordinal) + self.next as i128;
            let ahead = roots.iter().map(|root| (root - n).rem_euclid(self.p.into()));
            let clear = ahead.fold((end - self.next) as i128, i128::min) as usize;
            if clear > 0 {
                let first_ordinal = i64::try_from(n - 1).map_err(|_| too_far(i64::MAX as u128))?;
                let terms = Sequence::new(reduced.terms.field(), [self.numerators[0]])?;
                let from_here = Operator { coefficients: reduced.coefficients.clone(), terms, first_ordinal, start: 1 };
                let landed = from_here.terms_from(&clear.into(), 1)?.at(0);
                self.numerators[0] = landed.to_i128().expect("it is below p") as u64;
                self.next += clear;
            } else if !self.step() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn terms(mut self, places: Range<usize>) -> Result<Option<Sequence>> {
        if places.start - self.next > MOST_STEPS {
            return Err(too_far(MOST_STEPS as u128));
        }
        let task = Task::begin(places.end - self.next);
        let mut terms = Vec::new();
        while self.next < places.end {
            if !self.step() {
                return Ok(None);
            }
            if self.next > places.start {
                let latest = self.numerators[self.numerators.len() - 1];
                // A term with p in its denominator has no residue, as its exact value will show.
                let Ok(power) = u32::try_from(self.power.min(64)) else { return Ok(None) };
                let scale = inverse(&self.denominator.into(), &self.q.into()).expect("it is no multiple of p");
                crate::runtime::memory::count(4 * size_of::<Rational>(), "this many terms")?;
                terms.push((UBig::from(self.p).pow(power as usize) * latest * scale % self.q).into());
            }
            task.advance(1)?;
        }
        Ok(Some(Sequence::of_rationals(terms)))
    }
}
