//! The q of each step of the construction over Q, with no fractions on the way.
//!
//! The forms f and g are kept as integers with no common factor, so a step takes one gcd, and not one for each coefficient.

use crate::field::clear_denominators;
use crate::number::{Rational, gcd};
use crate::runtime::{Task, memory};
use crate::{Result, Sequence};
use dashu_base::{DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// With the first term that is not zero in place of its own q.
pub fn ratios(terms: &[Rational]) -> Result<Sequence> {
    let integers = clear_denominators(terms).0;
    // Each form is by ascending power of x. D' is the discrepancy of g.
    let (mut f, mut g, mut previous) = (vec![IBig::ONE], Vec::new(), IBig::ONE);
    let task = Task::begin(terms.len());
    let mut ratios = Vec::new();
    for k in 0..terms.len() {
        task.advance(1)?;
        let complexity = f.len() - 1;
        let discrepancy: IBig = f.iter().zip(&integers[k - complexity..]).map(|(own, term)| own * term).sum();
        let q = match g.last() {
            Some(leading) => Rational::new(&discrepancy * leading, &previous * &f[complexity]),
            None => terms[k].clone(),
        };
        memory::count(q.bytes(), "the quotients")?;
        ratios.push(q);
        if discrepancy.is_zero() {
            continue;
        }
        // f <- D' x^d f - D g if d is positive, and otherwise D' f - D x^(-d) g.
        let (up, down) = ((k + 1).saturating_sub(2 * complexity), (2 * complexity).saturating_sub(k + 1));
        let (miss, scale) = Rational::new(discrepancy.clone(), previous.clone()).into_parts();
        let mut next: Vec<_> = std::iter::repeat_n(IBig::ZERO, up).chain(f.iter().map(|own| own * &scale)).collect();
        next[down..].iter_mut().zip(&g).for_each(|(own, other)| *own -= &miss * other);
        let old = std::mem::replace(&mut f, primitive(&next));
        if up > 0 {
            (g, previous) = (old, discrepancy);
        }
    }
    Ok(Sequence::of_rationals(ratios))
}

/// The integers over their gcd. The last is not zero. That gcd shows after the first few, so most take one division.
fn primitive(integers: &[IBig]) -> Vec<IBig> {
    let mut content: UBig = integers.last().expect("a form is not zero").unsigned_abs();
    let mut quotients = Vec::<IBig>::new();
    for integer in integers {
        let (mut quotient, remainder) = integer.div_rem(&content);
        if !remainder.is_zero() {
            let smaller = gcd(&content, &remainder.unsigned_abs());
            let factor = &content / &smaller;
            quotients.iter_mut().for_each(|earlier| *earlier *= &factor);
            (quotient, content) = (integer / &smaller, smaller);
        }
        quotients.push(quotient);
    }
    quotients
}

#[test]
fn the_ratios_are_those_of_the_plain_construction() {
    let mut random = crate::testing::Random::new(1);
    for len in 1..60 {
        let terms = random.shaped(&crate::Field::rationals(), len);
        let mut plain = crate::Synthesizer::new(terms.field());
        let steps = terms.iter().map(|term| plain.push(term).unwrap());
        let wanted: Vec<_> =
            steps.map(|step| if step.previous.is_zero() { step.discrepancy } else { step.q }).collect();
        assert_eq!(Vec::from_iter(ratios(terms.rationals()).unwrap().iter()), wanted, "{terms}");
    }
}
