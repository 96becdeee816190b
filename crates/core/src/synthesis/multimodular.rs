//! The engine over Q: the last recurrence that the terms determine, and from there the plain construction.

use super::construction::Construction;
use super::rational_problem::RationalProblem;
use super::solution::{Solution, Want};
use crate::field::FieldKind;
use crate::poly::integers::largest_bits;
use crate::runtime::Task;
use crate::{Polynomial, Result, Sequence};

/// If only the complexity is wanted, coefficients of more bits than this are not worth reducing to lowest terms.
const CHEAP_BITS: usize = 1 << 10;

pub fn solve(terms: &Sequence, want: Want) -> Result<Solution> {
    let problem = RationalProblem::new(terms);
    let field = terms.field();
    let len = terms.len();
    let sample = problem.sample()?;
    let bare = |complexity| Solution {
        terms: len,
        complexity,
        connection: None,
        auxiliary: None,
        idle: 0,
        jumps: sample.jumps.clone(),
    };
    // The largest Hankel minor is not zero, and that alone fixes the complexity.
    if want == Want::Complexity && sample.complexity == len.div_ceil(2) {
        return Ok(bare(sample.complexity));
    }
    let last = problem.last_determined(len, &sample.jumps)?;
    let order = last.order();
    match (last.miss, want) {
        (Some(miss), Want::Complexity) => return Ok(bare(miss + 1 - order)),
        (None, Want::Complexity) if largest_bits(&last.connection) > CHEAP_BITS => return Ok(bare(order)),
        (None, Want::Complexity | Want::Leading) => {
            return Ok(Solution { connection: Some(last.minimal(field)?.reciprocal(order)), ..bare(order) });
        }
        _ => {}
    }
    // Up to the miss, g is a power of z times the recurrence before this one. After it, the terms determine nothing, so
    // only the construction itself can say which pair it reaches.
    let before = if order == 0 {
        Polynomial::power_of_x(field, 0)
    } else {
        problem.last_determined(2 * order - 1, &sample.jumps)?.minimal(field)?
    };
    let reached = last.miss.unwrap_or(len);
    let FieldKind::Rationals(rationals) = field.kind() else { unreachable!("the terms are over Q") };
    let words = terms.words(rationals);
    let [f, g] = [last.minimal(field)?, before].map(|form| form.coefficients().words(rationals).to_vec());
    let mut construction = Construction::at(rationals, words, f, g);
    let task = Task::begin(len - reached);
    for k in reached..len {
        task.advance(1)?;
        construction.step(rationals, words, k);
    }
    let [f, g] = [construction.f, construction.g].map(|words| Polynomial::from_words(field, rationals, words));
    Ok(Solution { jumps: sample.jumps, ..Solution::of_pair(len, &f, &g) })
}
