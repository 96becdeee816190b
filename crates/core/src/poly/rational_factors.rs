//! Factors over Q, for polynomials of modest size.
//!
//! The cyclotomic factors come out first, since they split the most modulo a prime. The rest is factored modulo one prime
//! that is too large for any coefficient of a factor to wrap round (Mignotte's bound). Products of those factors are then
//! tried as divisors, fewest first. This is the method of Berlekamp and Zassenhaus, with no lifting.

use super::integers::largest_bits;
use super::{Polynomial, factor};
use crate::arch::Isa;
use crate::field::clear_denominators;
use crate::number::Rational;
use crate::runtime::Task;
use crate::{Element, Field, Result, Sequence};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

const LARGEST_DEGREE: usize = 256;
/// Of the degree, without the cyclotomic factors, times the bits of the prime.
const LARGEST_SIZE: usize = 1 << 13;
const MOST_TRIALS: usize = 1 << 14;
/// Each (k, c) gives a prime 2^k - c.
const PRIMES: [(usize, u8); 6] = [(61, 1), (127, 1), (255, 19), (521, 1), (1279, 1), (3217, 1)];

/// A monic irreducible factor.
#[derive(Clone, Debug)]
pub struct Factor {
    pub polynomial: Polynomial,
    pub multiplicity: usize,
    /// The d for which it is the d-th cyclotomic polynomial, if there is one.
    pub period: Option<usize>,
}

/// The factors of a monic polynomial, by degree, or `None` if that would take too long.
pub fn factor_over_q(polynomial: &Polynomial) -> Result<Option<Vec<Factor>>> {
    let mut found = Factoring { rest: polynomial.clone(), factors: Vec::new() };
    if polynomial.len() > LARGEST_DEGREE + 1 {
        return Ok(None);
    }
    found.remove(Polynomial::power_of_x(polynomial.field(), 1), None);
    if !(found.remove_cyclotomic()? && found.remove_others()?) {
        return Ok(None);
    }
    found.factors.sort_by_key(|factor| factor.polynomial.len());
    Ok(Some(found.factors))
}

struct Factoring {
    rest: Polynomial,
    factors: Vec<Factor>,
}

fn prime_field((power, less): (usize, u8)) -> Field {
    Field::of_prime((UBig::ONE << power) - less, Isa::active())
}

/// The integer of least size that a residue stands for.
fn centred(residue: Element, p: &UBig) -> IBig {
    let value = residue.0.into_parts().0;
    if value.bit_len() < p.bit_len() { value } else { value - p }
}

fn lifted(image: &Polynomial) -> Polynomial {
    let coefficients = image.coefficients().iter().map(|residue| Rational::from(centred(residue, image.field().p())));
    Polynomial::new(Sequence::of_rationals(coefficients.collect())).monic()
}

impl Factoring {
    /// Divides by an irreducible polynomial as often as it can, and says whether it could at all.
    fn remove(&mut self, polynomial: Polynomial, period: Option<usize>) -> bool {
        let mut multiplicity = 0;
        while let Some((quotient, _)) = Some(self.rest.divided(&polynomial)).filter(|division| division.1.is_zero()) {
            self.rest = quotient;
            multiplicity += 1;
        }
        self.factors.extend((multiplicity > 0).then_some(Factor { polynomial, multiplicity, period }));
        multiplicity > 0
    }

    /// `None` if the prime divides a denominator.
    fn image(&self, field: &Field) -> Option<Polynomial> {
        Sequence::new(field, self.rest.coefficients().iter()).ok().map(Polynomial::new)
    }

    /// Once those of lower periods are gone, the gcd with x^d - 1 is the d-th. It says whether it could finish.
    fn remove_cyclotomic(&mut self) -> Result<bool> {
        let field = prime_field(PRIMES[0]);
        let one = Polynomial::power_of_x(&field, 0);
        let task = Task::begin(0);
        let mut image = self.image(&field);
        // The degree of the d-th is above d / 6, for any d that can matter here.
        for period in 1.. {
            let Some(known) = image.as_ref().filter(|_| period < 6 * (self.rest.len() - 1)) else { break };
            let common = Polynomial::power_of_x(&field, period).minus(&one).gcd(known);
            if common.len() > 1 {
                image = self.remove(lifted(&common), Some(period)).then(|| self.image(&field)).flatten();
            }
            task.advance(1)?;
        }
        Ok(image.is_some())
    }

    /// Removes the remaining factors, and says whether that could be finished.
    fn remove_others(&mut self) -> Result<bool> {
        let degree = self.rest.len() - 1;
        let (integers, leading) = clear_denominators(self.rest.coefficients().rationals());
        if degree > 1 {
            let bits = degree + degree.bit_len() + largest_bits(&integers) + leading.bit_len() + 2;
            let prime =
                PRIMES.into_iter().find(|prime| prime.0 > bits).filter(|prime| prime.0 * degree <= LARGEST_SIZE);
            let Some(field) = prime.map(prime_field) else { return Ok(false) };
            let image = self.image(&field).expect("the prime is above every denominator");
            let pieces = factor(&image, field.p())?.into_iter().flat_map(|(piece, times)| vec![piece; times]);
            if !self.recombine(pieces.collect(), &(&integers[0] * &leading), &Element(leading.into()))? {
                return Ok(false);
            }
        }
        if self.rest.len() > 1 {
            self.remove(self.rest.clone(), None);
        }
        Ok(true)
    }

    /// Leaves an irreducible rest, unless it gives up. A factor times `leading` has a constant term that divides `constant`.
    fn recombine(&mut self, mut pieces: Vec<Polynomial>, constant: &IBig, leading: &Element) -> Result<bool> {
        let field = pieces[0].field().clone();
        let task = Task::begin(0);
        let mut chosen = vec![0];
        for _ in 0..MOST_TRIALS {
            if 2 * chosen.len() > pieces.len() {
                return Ok(true);
            }
            task.advance(1)?;
            let last = chosen
                .iter()
                .fold(leading.clone(), |last, &place| field.mul(&last, &pieces[place].coefficients().at(0)));
            let start = Polynomial::power_of_x(&field, 0).scaled(leading, 0);
            let product = || chosen.iter().fold(start, |product, &place| product.times(&pieces[place]));
            if (constant % centred(last, field.p())).is_zero() && self.remove(lifted(&product()), None) {
                let used: Vec<_> = chosen.iter().map(|&place| pieces[place].clone()).collect();
                for piece in used.iter().cycle().take(used.len() * self.factors[self.factors.len() - 1].multiplicity) {
                    pieces
                        .remove(pieces.iter().position(|other| other == piece).expect("the factor divides that often"));
                }
                chosen = (0..chosen.len()).collect();
            } else {
                next_subset(&mut chosen, pieces.len());
            }
        }
        Ok(false)
    }
}

/// Subsets of the numbers below `count` come by size, and then in dictionary order.
fn next_subset(chosen: &mut Vec<usize>, count: usize) {
    let size = chosen.len();
    *chosen = match (0..size).rfind(|&place| chosen[place] + size < count + place) {
        Some(place) => chosen[..place].iter().copied().chain(chosen[place] + 1..).take(size).collect(),
        None => (0..=size).collect(),
    };
}
