//! Wrong and missing terms under a recurrence with polynomial coefficients.
//!
//! A term that is not known spoils the r + 1 equations that hold it, so those are dropped, and the rest are solved together.
//!
//! A wrong term is found as an error in a linear code is. The equations of a window have *checks*: sums of them in which
//! every unknown cancels. The equations have a solution without some of their number just when the checks' entries for those
//! are dependent. So one elimination tries every term of the window as the wrong one.

use super::relations::{self, echelon, polynomials};
use super::repairs::few_enough;
use crate::Problem;
use lincomp_core::field::Echelon;
use lincomp_core::holonomic::Operator;
use lincomp_core::synthesis::interpolation;
use lincomp_core::{Element, Polynomial, Result, Sequence};
use std::ops::Range;

const HIGHEST_ORDER: usize = 6;
/// The most terms of a window.
const WINDOW: usize = 64;
/// The halves of so many terms are windows too, since one of them may hold only one wrong term of two.
const HALVED_TERMS: usize = 20;
const LEAST_SPARE: usize = 2;
/// So many of the first terms may be exceptions to a rule, and no mistakes.
const MOST_EXCEPTIONS: usize = 3;

/// A recurrence that gives nearly all of the terms.
pub struct OperatorRepair {
    /// With the terms as it gives them, but for the exceptions.
    pub operator: Operator,
    pub relation: Sequence,
    /// The places of the terms that it changes, apart from those that are missing.
    pub wrong: Vec<usize>,
    /// The first terms as the recurrence would have them, where they are exceptions.
    pub regular_start: Sequence,
}

/// The one of least order, if there is one.
pub fn best(problem: &Problem, highest_order: usize, highest_degree: usize) -> Result<Option<OperatorRepair>> {
    let Some(empty) = Echelon::over(problem.image.field()) else { return Ok(None) };
    let len = problem.len();
    let half = (len / 2).min(WINDOW);
    let mut windows = vec![0..len.min(WINDOW), 0..half, len - half..len];
    windows.truncate(if len < HALVED_TERMS { 1 } else { 3 });
    windows.dedup();
    for order in 1..=highest_order.min(HIGHEST_ORDER) {
        for window in &windows {
            let equations = Equations::new(problem, order, window.clone(), &problem.gaps);
            let Some((degree, suspects)) = suspects(&empty, problem, &equations, highest_degree) else { continue };
            // Constant coefficients are another model's, and every higher order would only repeat them.
            if degree == 0 && !problem.bounds.allows_constant {
                return Ok(None);
            }
            for suspect in suspects {
                let unknown = [&problem.gaps[..], suspect.as_slice()].concat();
                if let Some(repair) = repair(problem, &Equations::new(problem, order, window.clone(), &unknown))? {
                    return Ok(Some(repair));
                }
            }
        }
    }
    Ok(None)
}

/// The equations of one order that hold only known terms of a window.
struct Equations {
    order: usize,
    first_ordinal: i64,
    /// The place of each one's latest term, ascending.
    places: Vec<usize>,
}

impl Equations {
    fn new(problem: &Problem, order: usize, window: Range<usize>, unknown: &[usize]) -> Self {
        let is_known = |place: &usize| !unknown.iter().any(|other| (place - order..=*place).contains(other));
        let places = (window.start + order..window.end).filter(is_known).collect();
        Self { order, first_ordinal: problem.first_ordinal(), places }
    }

    fn nodes(&self, image: &Sequence) -> Result<Sequence> {
        Sequence::new(image.field(), self.places.iter().map(|&place| i128::from(self.first_ordinal) + place as i128))
    }

    /// The terms so far before the latest of each equation.
    fn terms(&self, image: &Sequence, lag: usize) -> Result<Sequence> {
        Sequence::new(image.field(), self.places.iter().map(|place| image.at(place - lag)))
    }

    /// The relation of least degree, modulo a prime.
    fn solve(&self, image: &Sequence) -> Result<Sequence> {
        let vectors = (0..=self.order).map(|lag| self.terms(image, lag)).collect::<Result<Vec<_>>>()?;
        Ok(echelon(&interpolation::stepwise(&vectors, &self.nodes(image)?, true)?.1.rows)?.swap_remove(0))
    }
}

/// The least degree at which the equations have a solution, as they are (`None`) or without each of some terms.
fn suspects(
    empty: &Echelon,
    problem: &Problem,
    equations: &Equations,
    highest_degree: usize,
) -> Option<(usize, Vec<Option<usize>>)> {
    let Equations { order, places, .. } = equations;
    let count = places.len();
    let nodes = equations.nodes(&problem.image).ok()?;
    let mut columns: Vec<_> =
        (0..=*order).map(|lag| equations.terms(&problem.image, lag).ok()).collect::<Option<_>>()?;
    let mut basis = empty.clone();
    // Entry e is what the columns so far leave of equation e's unit vector, which is that equation's entry in each check.
    let mut checks: Vec<_> = (0..count)
        .map(|equation| Sequence::unit(nodes.field()).scaled(&1.into(), equation).part(0, count).residues().to_vec())
        .collect();
    for degree in (0..=highest_degree).take_while(|degree| (order + 1) * (degree + 1) + LEAST_SPARE <= count) {
        let known = basis.rank();
        if !columns.iter().all(|column| basis.insert(column.residues().to_vec())) {
            return Some((degree, vec![None]));
        }
        checks.iter_mut().for_each(|check| basis.reduce(check, known));
        let is_suspect = |&term: &usize| {
            let spoiled =
                places.partition_point(|&place| place < term)..places.partition_point(|&place| place <= term + order);
            let mut entries = empty.clone();
            basis.rank() + spoiled.len() + LEAST_SPARE <= count
                && !checks[spoiled].iter().all(|entry| entries.insert(entry.clone()))
        };
        let found: Vec<_> =
            (places[0] - order..=places[count - 1]).filter(is_suspect).map(Some).take(order + 1).collect();
        if !found.is_empty() {
            return Some((degree, found));
        }
        columns.iter_mut().for_each(|column| *column = column.times_each(&nodes));
    }
    None
}

/// Solves these equations, and runs the solution over all the terms.
fn repair(problem: &Problem, equations: &Equations) -> Result<Option<OperatorRepair>> {
    let sample = equations.solve(&problem.image)?;
    if run(problem, equations, &sample, &problem.image)?.is_none() {
        return Ok(None);
    }
    let solve = |image: &Sequence| equations.solve(image).map(Some);
    let holds = |relation: &Sequence| Ok(run(problem, equations, relation, &problem.terms)?.is_some());
    let end = equations.places[equations.places.len() - 1] + 1;
    let Some(relation) = relations::exact(problem, end, &sample, solve, holds)? else { return Ok(None) };
    let repair = run(problem, equations, &relation, &problem.terms)?;
    Ok(repair.filter(|repair| !problem.has_integers() || repair.operator.terms.iter().all(|term| term.is_integer())))
}

/// Runs a relation both ways from the last of the equations. A term that it leaves open stays as it was given.
fn run(
    problem: &Problem,
    equations: &Equations,
    relation: &Sequence,
    given: &Sequence,
) -> Result<Option<OperatorRepair>> {
    let Equations { order, first_ordinal, .. } = *equations;
    let field = given.field();
    let coefficients = polynomials(relation, order);
    if coefficients[0].is_empty() {
        return Ok(None);
    }
    let is_gap = |place: usize| problem.gaps.binary_search(&place).is_ok();
    let seed = equations.places[equations.places.len() - 1];
    let mut terms: Vec<_> = given.iter().collect();
    let mut changed = Vec::new();
    // Each is the place of an equation, and the lag of the term that it gives.
    for (place, lag) in
        (seed + 1..terms.len()).map(|place| (place, 0)).chain((order..seed).rev().map(|place| (place, order)))
    {
        let value =
            |i: usize| Polynomial::new(coefficients[i].clone()).evaluate(i128::from(first_ordinal) + place as i128);
        let mut rest = Element::from(0);
        for i in (0..=order).filter(|&i| i != lag) {
            rest = field.add(&rest, &field.mul(&value(i)?, &terms[place - i]));
        }
        let divisor = value(lag)?;
        if divisor.is_zero() && is_gap(place - lag) {
            return Ok(None);
        }
        let term = (!divisor.is_zero()).then(|| field.div(&field.neg(&rest), &divisor));
        if let Some(term) = term.filter(|term| *term != terms[place - lag]) {
            changed.extend((!is_gap(place - lag)).then_some(place - lag));
            terms[place - lag] = term;
        }
        if !few_enough(changed.len().saturating_sub(MOST_EXCEPTIONS), terms.len()) {
            return Ok(None);
        }
    }
    changed.sort_unstable();
    let exceptions = (0..MOST_EXCEPTIONS).take_while(|&place| changed.get(place) == Some(&place)).count();
    let regular_start = Sequence::new(field, &terms[..exceptions])?;
    let terms = Sequence::new(field, given.iter().take(exceptions).chain(terms.drain(exceptions..)))?;
    let operator = Operator { coefficients, terms, first_ordinal, start: order + exceptions };
    let wrong = changed.split_off(exceptions);
    let is_repair = few_enough(wrong.len(), given.len() - problem.gaps.len()) && operator.start < given.len();
    Ok((is_repair && operator.check()?.holds).then(|| OperatorRepair {
        operator,
        relation: relation.clone(),
        wrong,
        regular_start,
    }))
}
