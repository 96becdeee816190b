//! What the searches for polynomial and algebraic equations share: the evidence that they need, and the way back to Q.
//!
//! A *relation* is p_0 ... p_r, one after the other, each from its highest power down.

use crate::{ModelRule, Problem};
use dashu_base::UnsignedAbs;
use lincomp_core::number::gcd;
use lincomp_core::synthesis::lifting::{lift, primes_for_system};
use lincomp_core::synthesis::modular::image_modulo;
use lincomp_core::synthesis::{Image, order_basis};
use lincomp_core::{Fit, IBig, Polynomial, Rational, Result, Sequence, Task, UBig, Value};

/// Over Q, this many of the next terms of a sequence of integers should be integers.
const INTEGERS_AHEAD: usize = 8;

/// The fewest spare equations with which a shape is worth solving exactly. With fewer, it could not have enough evidence.
pub fn least_spare(problem: &Problem) -> i64 {
    if problem.field().is_rational() {
        // That count leaves out the equation that a relation's scale makes spare.
        1 - i64::from(problem.bounds.is_lenient)
    } else {
        (choice_bits(problem.len()) / problem.field().log2_size()).floor() as i64 + 1
    }
}

/// The logarithm of the number of shapes that so many terms allow: of an order, a degree and a start.
pub fn choice_bits(len: usize) -> f64 {
    1.5 * (len as f64).log2()
}

/// The r + 1 polynomials of a relation, by ascending power, with no trailing zeros.
pub fn polynomials(relation: &Sequence, order: usize) -> Vec<Sequence> {
    let len = relation.len() / (order + 1);
    (0..=order).map(|i| Polynomial::new(relation.part(i * len, len).reversed()).coefficients().clone()).collect()
}

/// The reduced echelon form of some independent relations, which depends only on their span.
pub fn echelon(rows: &[Vec<Sequence>]) -> Result<Vec<Sequence>> {
    let pivot = |relation: &Sequence| relation.first_nonzero().expect("the relations are independent");
    let clear = |target: &Sequence, by: &Sequence| target.plus_multiple(&by.field().neg(&target.at(pivot(by))), by, 0);
    let mut relations = Vec::<Sequence>::new();
    for row in rows {
        let mut relation = row[0].part(0, 0);
        row.iter().try_for_each(|polynomial| relation.append(polynomial))?;
        let relation = relations.iter().fold(relation, |relation, other| clear(&relation, other));
        let relation = relation.scaled(&relation.field().inv(&relation.at(pivot(&relation))), 0);
        relations.iter_mut().for_each(|other| *other = clear(other, &relation));
        relations.push(relation);
    }
    relations.sort_by_key(pivot);
    Ok(relations)
}

/// The relation of least degree among some series modulo a prime, and how many of its equations have a summand that is not zero. There is none
/// if there are several: they would share a factor of lower order.
pub fn among_series(series: &[Sequence]) -> Result<Option<(Sequence, usize)>> {
    let (count, len) = (series.len(), series[0].len());
    let basis = order_basis(series, &vec![0; count], len, count)?;
    let degree = basis.least_degrees[len];
    let least = basis.rows.iter().zip(basis.degrees).filter(|row| row.1 == degree);
    let least: Vec<_> = least.map(|(row, _)| row.iter().map(Sequence::reversed).collect()).collect();
    let Ok([relation]) = <[_; 1]>::try_from(echelon(&least)?) else { return Ok(None) };
    let monomials: Vec<_> =
        relation.support().map(|place| (&series[place / (degree + 1)], degree - place % (degree + 1))).collect();
    let is_telling = |&k: &usize| monomials.iter().any(|&(power, shift)| k >= shift && power.at(k - shift) != 0.into());
    let telling = (0..len).filter(is_telling).count();
    Ok(Some((relation, telling)))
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
        let own = image_modulo(terms, p).map_or(Ok(None), |image| solve(&image))?;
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

/// A relation that predicts from `start` on, and has `tested` equations to spare that say something.
pub fn fit<'a>(terms: &'a Sequence, relation: &Sequence, start: usize, tested: i64) -> Fit<'a> {
    // Its first coefficient is only a scale.
    let scale = relation.first_nonzero().expect("a relation is not zero");
    let coefficients = Some(relation.slice(scale + 1..usize::MAX));
    Fit { coefficients, choice_bits: choice_bits(terms.len()), ..Fit::new(terms, start, tested) }
}

/// Whether the terms are integers, and one of the next would not be.
pub fn turns_fractional(problem: &Problem, rule: &dyn ModelRule) -> Result<bool> {
    Ok(problem.has_integers()
        && !rule.terms(&problem.len().into(), INTEGERS_AHEAD)?.iter().all(|term| term.is_integer()))
}

/// The keys `degree` and `coefficients`.
pub fn value(polynomials: &[Sequence], key: &str) -> Value {
    match key {
        "degree" => degree(polynomials).into(),
        "coefficients" => polynomials.iter().cloned().collect(),
        _ => unreachable!("{key} is no key of this model"),
    }
}

pub fn degree(polynomials: &[Sequence]) -> Option<usize> {
    polynomials.iter().map(|polynomial| polynomial.len().saturating_sub(1)).max()
}
