//! Polynomials in n, and those whose coefficients repeat, from a table of differences.
//!
//! Their connection polynomial divides (1 - x^q)^a (1 - x)^b, for the period q. That leaves only the state unknown, so about
//! half as many terms will do.

use super::answer::{Answer, Rule};
use super::problem::{Problem, bits_per_term};
use crate::recurrence::{are_small, has_constant_tail};
use crate::{Doubt, Polynomial, Recurrence, Result, Sequence, find};

/// Longer input is left to the engine.
const MOST_TERMS: usize = 400;
const LONGEST_PERIOD: usize = 12;
/// Of the differences at a lag above 1, and of those at lag 1 that go with them.
const MOST_ROUNDS: usize = 6;
/// So many of the first terms may be exceptions.
const MOST_EXCEPTIONS: usize = 2;
const LEAST_SPARE: i64 = 2;
/// With a period or an exception there are more ways to fit by chance, so the spare terms must hold this many bits.
const LEAST_BITS: f64 = 20.0;

struct Shape {
    /// The lag of each round of differences.
    lags: Vec<usize>,
    exceptions: usize,
    spare: i64,
}

pub fn search(problem: &Problem) -> Result<Option<Answer>> {
    if !problem.field().is_rational() || problem.len() > MOST_TERMS {
        return Ok(None);
    }
    let mut shapes = Vec::from_iter(by_unit_lags(Vec::new(), problem.image.clone(), problem.len()));
    for period in 2..=LONGEST_PERIOD {
        let mut row = problem.image.clone();
        for rounds in 1..=MOST_ROUNDS {
            row = row.differences(period);
            shapes.extend(by_unit_lags(vec![period; rounds], row.clone(), MOST_ROUNDS));
        }
    }
    shapes.into_iter().min_by_key(|shape| -shape.spare).map_or(Ok(None), |shape| answer(problem, &shape))
}

/// Goes on from the row that these lags leave, until it is zero.
fn by_unit_lags(mut lags: Vec<usize>, mut row: Sequence, most_rounds: usize) -> Option<Shape> {
    let mut best: Option<Shape> = None;
    for _ in 0..=most_rounds.min(row.len()) {
        let exceptions = row.significant();
        // An exception costs two numbers, and a period one.
        let spare = row.len() as i64 - 2 * exceptions as i64 - i64::from(lags.iter().any(|&lag| lag > 1));
        if exceptions <= MOST_EXCEPTIONS && spare >= LEAST_SPARE && best.as_ref().is_none_or(|best| spare > best.spare)
        {
            best = Some(Shape { lags: lags.clone(), exceptions, spare });
        }
        row = row.differences(1);
        lags.push(1);
    }
    best
}

fn answer(problem: &Problem, shape: &Shape) -> Result<Option<Answer>> {
    let terms = &problem.terms;
    let Some((&last, earlier)) = shape.lags.split_last() else { return Ok(None) };
    let last_row = earlier.iter().fold(terms.clone(), |row, &lag| row.differences(lag));
    let is_plain = shape.exceptions == 0 && shape.lags[0] == 1;
    let bits = shape.spare as f64 * bits_per_term(&last_row);
    if last_row.differences(last).significant() > shape.exceptions || (!is_plain && bits < LEAST_BITS) {
        return Ok(None);
    }
    let one = Polynomial::power_of_x(terms.field(), 0);
    let connection = shape.lags.iter().fold(one, |product, &lag| product.minus(&product.scaled(&1.into(), lag)));
    let most = connection.len() - 1 + shape.exceptions;
    let recurrence = find(&Recurrence::known(terms, most, connection).terms_from(0, terms.len().max(2 * most))?)?;
    let order = recurrence.complexity();

    let mut doubts = Vec::new();
    doubts.extend(has_constant_tail(std::slice::from_ref(terms), order).then_some(Doubt::ConstantTail));
    // Sequences that are defined by digits or by rounding often look periodic for a while.
    let is_thin = !is_plain || shape.spare == LEAST_SPARE || (are_small(terms) && shape.spare < 2 * order as i64);
    doubts.extend(is_thin.then_some(Doubt::FewTerms));
    Ok(Some(Answer::new(Rule::Constant(recurrence), shape.spare, doubts)))
}
