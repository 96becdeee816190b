//! A recurrence modulo an unknown integer, as a congruential or lagged Fibonacci generator has.
//!
//! If the order is L, every Hankel determinant of size L + 1 is a multiple of the modulus. So their gcd leads to it (J. Boyar,
//! *Inferring sequences produced by pseudo-random number generators*, J. ACM 36, 1989). For a high order that is too slow, and
//! only the powers of two and of ten above the terms are tried.

use super::answer::{Answer, Rule};
use super::problem::Problem;
use crate::modular::{greatest_divisor, is_usual};
use crate::number::{eliminate, gcd};
use crate::recurrence::are_small;
use crate::{
    Doubt, Element, Evidence, Field, ModularRecurrence, Modulus, Result, Sequence, complexity, find_modulo, limits,
};
use dashu_base::{BitTest, EstimatedLog2, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Unless a bound says otherwise, determinants are taken up to this order.
const USUAL_ORDER: usize = 10;
const HIGHEST_ORDER: usize = 64;
const MOST_DETERMINANTS: usize = 12;
/// A modulus is chosen on this many terms beyond those that its order needs, and checked on the rest.
const EXTRA_TERMS: usize = 256;
const LEAST_SPARE: i64 = 2;
/// The spare terms must hold this many bits.
pub const GENERATOR_BITS: f64 = 40.0;
/// With fewer spare terms, a small factor too many in the modulus could pass unseen.
const SURE_SPARE: i64 = 6;
/// It is a doubt if chance would hardly keep every term so far below the modulus: less often than 2 to this power.
const UNLIKELY_LOG2: f64 = -10.0;

/// Whether some numbers jump about in their range from start to end, as a generator's output does. Terms that grow are no
/// evidence of wrapping round.
pub fn look_scattered(numbers: &[UBig]) -> bool {
    let Some(largest) = numbers.iter().max() else { return false };
    let is_large = |number: &UBig| number * 4u8 > *largest;
    let descents = numbers.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let stretch = (numbers.len() / 4).max(8);
    8 * descents >= numbers.len() && numbers.chunks_exact(stretch).all(|stretch| stretch.iter().any(is_large))
}

pub fn search(problem: &Problem) -> Result<Option<Answer>> {
    let naturals = problem.terms.rationals().iter().map(|term| UBig::try_from(term.numerator().clone()).ok());
    let naturals = naturals.collect::<Option<Vec<_>>>().filter(|naturals| look_scattered(naturals));
    let largest = naturals.and_then(|naturals| naturals.into_iter().max());
    let Some(largest) = largest.filter(|largest| largest.bit_len() < limits::PRIME_BITS) else { return Ok(None) };

    let highest = problem.bounds.order.map_or(USUAL_ORDER, |order| order.min(HIGHEST_ORDER));
    for order in (1..=highest).take_while(|order| (2 * order + 1) as i64 + LEAST_SPARE <= problem.len() as i64) {
        let Some(multiple) = common_divisor(&problem.terms, order, &largest)? else { continue };
        let m = greatest_divisor(&multiple, &problem.terms.slice(0..2 * order + EXTRA_TERMS), order)?;
        if let Some(answer) = answer(problem, m, &largest, order)? {
            return Ok(Some(answer));
        }
    }

    // The complexity modulo 2 is a lower bound modulo any even number.
    let least = complexity(&Sequence::new(&Field::binary(), problem.terms.iter())?)?;
    let evidence = Evidence::new(&Field::binary(), problem.len(), least);
    if evidence.spare_terms() <= LEAST_SPARE || !(evidence.is_confirmed() || problem.len() <= EXTRA_TERMS) {
        return Ok(None);
    }
    for base in [2u8, 10] {
        let mut powers = std::iter::successors(Some(UBig::from(base)), |power| Some(power * base));
        let m = powers.find(|power| *power > largest).expect("powers grow");
        if least > EXTRA_TERMS && !is_usual(&m, &problem.terms.slice(0..2 * least + EXTRA_TERMS))? {
            continue;
        }
        if let Some(answer) = answer(problem, m, &largest, least)? {
            return Ok(Some(answer));
        }
    }
    Ok(None)
}

/// The gcd of some determinants for this order, if it could be a multiple of the modulus.
fn common_divisor(terms: &Sequence, order: usize, largest: &UBig) -> Result<Option<UBig>> {
    let mut common = UBig::ZERO;
    for window in terms.rationals().windows(2 * order + 1).take(MOST_DETERMINANTS) {
        let integers: Vec<IBig> = window.iter().map(|term| term.numerator().clone()).collect();
        let mut rows: Vec<_> = integers.windows(order + 1).map(<[IBig]>::to_vec).collect();
        common = gcd(&common, &eliminate(&mut rows)?.unsigned_abs());
        if !common.is_zero() && common <= *largest {
            break;
        }
    }
    Ok((common > *largest && common.bit_len() <= 2 * limits::PRIME_BITS).then_some(common))
}

/// Modulo m, where the order is expected to be about `order`.
fn answer(problem: &Problem, m: UBig, largest: &UBig, order: usize) -> Result<Option<Answer>> {
    if m <= *largest || m.bit_len() > limits::PRIME_BITS {
        return Ok(None);
    }
    let terms = &problem.terms;
    let modulus = Modulus::new(Element(m.clone().into()))?;
    let early = find_modulo(&terms.slice(0..2 * order + EXTRA_TERMS), &modulus)?;
    let order = early.complexity();
    // The modulus is one more unknown.
    let spare = problem.len() as i64 - 2 * order as i64 - 1;
    let bits = f64::from(m.log2_est());
    let is_enough = spare >= LEAST_SPARE && spare as f64 * f64::from(largest.log2_est()) >= GENERATOR_BITS;
    if !is_enough || !problem.bounds.allows_order(order) || early.terms_from(0, terms.len())? != *terms {
        return Ok(None);
    }
    let recurrence = ModularRecurrence::known(&modulus, terms, early.connection())?;
    let mut doubts = recurrence.doubts();
    let is_loose = problem.len() as f64 * (f64::from((largest + UBig::ONE).log2_est()) - bits) < UNLIKELY_LOG2;
    let is_thin = spare < SURE_SPARE || (are_small(terms) && spare < 2 * order as i64);
    doubts.extend(((is_loose || is_thin) && !doubts.contains(&Doubt::FewTerms)).then_some(Doubt::FewTerms));
    let congruential = if order <= 2 { congruential(terms, &modulus)? } else { None };
    Ok(Some(Answer::new(Rule::Modular(recurrence, congruential), spare, doubts)))
}

/// The a and c of s(k) = a s(k-1) + c, if the terms have that form. Their differences are then multiplied by a.
fn congruential(terms: &Sequence, modulus: &Modulus) -> Result<Option<[Element; 2]>> {
    let terms = terms.slice(0..EXTRA_TERMS);
    let mut of_order_one = None;
    for candidate in [terms.clone(), terms.differences(1)] {
        of_order_one = of_order_one.or(Some(find_modulo(&candidate, modulus)?).filter(|found| found.complexity() == 1));
    }
    let Some(multiplier) = of_order_one.map(|found| found.coefficients().at(0)) else { return Ok(None) };
    let increment = terms.part(1, 1).plus_multiple(&Element(-&multiplier.0), &terms.part(0, 1), 0);
    Ok(Some([multiplier, modulus.reduce(&increment)?.at(0)]))
}
