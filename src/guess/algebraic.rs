//! The search for an algebraic equation. For each order r, one order basis of the series 1, A, ... A^r gives the least degree.

use super::answer::{Answer, Rule};
use super::equation::Equation;
use super::problem::{Problem, prefixes};
use super::relations::{self, over_field, polynomials, ring_of, spare_needed};
use crate::field::{RingOps, Zeroable, on_ring};
use crate::modular::scalars;
use crate::runtime::Task;
use crate::synthesis::order_basis;
use crate::{Polynomial, Result, Sequence};

/// Unless a bound says otherwise, this is the highest power of the series.
const USUAL_ORDER: usize = 12;

/// Among the first `longest` terms.
pub fn search(problem: &Problem, longest: usize) -> Result<Option<Answer>> {
    let highest = problem.bounds.order.unwrap_or(USUAL_ORDER);
    for len in prefixes(longest) {
        let image = problem.image.slice(0..len);
        let task = Task::begin(highest.min(len / 2));
        let mut powers = Vec::new();
        // Order 1 is a recurrence with constant coefficients.
        for order in if problem.bounds.allows_constant { 1 } else { 2 }..=highest.min(len / 2) {
            task.advance(1)?;
            extend_powers(&mut powers, &image, order);
            let degree = on_ring!(&ring_of(&image), ring => series(ring, &powers).least_degrees(ring)?)[len];
            let spare = len as i64 - ((order + 1) * (degree + 1)) as i64;
            if spare < spare_needed(problem.field()) || !problem.bounds.allows_degree(degree) {
                continue;
            }
            match answer(problem, len, order)? {
                Some(answer) => return Ok(Some(answer)),
                // Every higher order would find a multiple of the same equation.
                None => break,
            }
        }
    }
    Ok(None)
}

/// Goes on to the power `order` of the series of the terms.
fn extend_powers(powers: &mut Vec<Sequence>, image: &Sequence, order: usize) {
    while powers.len() <= order {
        let next = powers.last().map(|power| Polynomial::new(power.clone()).segment(image, 0, image.len()));
        powers.push(next.unwrap_or_else(|| Sequence::unit(image.field()).part(0, image.len())));
    }
}

fn series<R: RingOps>(ring: &R, powers: &[Sequence]) -> order_basis::Problem<'static, R::Scalar> {
    order_basis::Problem { vectors: powers.iter().map(|power| (scalars(ring, power), 0)).collect(), nodes: None }
}

/// The relation of least degree modulo a prime, and how many of its equations have a summand that is not zero. There is none
/// if there are several: they would share a factor of lower order.
fn solve(image: &Sequence, order: usize) -> Result<Option<(Sequence, usize)>> {
    let mut powers = Vec::new();
    extend_powers(&mut powers, image, order);
    on_ring!(&ring_of(image), ring => {
        let problem = series(ring, &powers);
        let series = problem.vectors.clone();
        let [solution] = &problem.least_solutions(ring)?[..] else { return Ok(None) };
        let relation = over_field(ring, solution, image);
        let size = relation.len() / (order + 1);
        let monomials: Vec<_> = relation.support().map(|place| (&series[place / size].0, size - 1 - place % size)).collect();
        let is_telling = |&k: &usize| monomials.iter().any(|&(power, shift)| k >= shift && !Zeroable::is_zero(&power[k - shift]));
        let telling = (0..image.len()).filter(is_telling).count();
        Ok(Some((relation, telling)))
    })
}

fn answer(problem: &Problem, len: usize, order: usize) -> Result<Option<Answer>> {
    let equation = |relation: &Sequence, terms: &Sequence| Equation {
        coefficients: polynomials(relation, order),
        terms: terms.clone(),
    };
    let Some((sample, telling)) = solve(&problem.image.slice(0..len), order)? else { return Ok(None) };
    let in_image = equation(&sample, &problem.image);
    let Some(valuation) = in_image.valuation()?.filter(|_| !in_image.coefficients[order].is_empty()) else {
        return Ok(None);
    };
    let unknowns = sample.support().count();
    let spare = problem.len() as i64 - sample.len() as i64;
    // The first v equations hold for any series that starts nearly right.
    let tested = spare.min((telling + problem.len() - len) as i64 - unknowns as i64) - valuation as i64;
    if tested < spare_needed(problem.field()) || !in_image.holds()? {
        return Ok(None);
    }

    let solve = |image: &Sequence| Ok(solve(image, order)?.map(|solved| solved.0));
    let holds = |relation: &Sequence| equation(relation, &problem.terms).holds();
    let Some(relation) = relations::exact(problem, len, &sample, solve, holds)? else { return Ok(None) };
    let rule = Rule::Algebraic(equation(&relation, &problem.terms));
    let doubts = relations::doubts(problem, &rule, unknowns, tested)?;
    Ok(Some(Answer::new(rule, spare, doubts)))
}
