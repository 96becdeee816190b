//! Outputs of a generator that were lost, with no `?` in their place.
//!
//! A rule that fits one stretch of the outputs is run both ways, and the other outputs are looked for among its own.

use crate::{Problem, Rule};
use lincomp_core::{Doubt, IBig, Rational, Result, Sequence};

/// The most outputs that are lost in a row, and in all.
const LONGEST_RUN: usize = 16;
const MOST_LOST: usize = 64;

/// The terms with a zero for each lost output, and the places of all that are then missing. It gives none if none is lost.
///
/// The `rule` was found from the terms that start at the place `start`.
pub fn restored(problem: &Problem, rule: &Rule, start: usize) -> Result<Option<(Sequence, Vec<usize>)>> {
    let len = problem.len();
    let first = -IBig::from(start + MOST_LOST);
    // A generator that cannot run backwards gives no outputs before its first.
    let Ok(outputs) = rule.inner.terms(&first, len + 2 * MOST_LOST) else { return Ok(None) };
    let is_approximate = rule.doubts().contains(&Doubt::Approximate);
    let error = if is_approximate { rule.inner.error(&first, outputs.len())? } else { 0.0 };
    let is_near = |a: &Rational, b: &Rational| a == b || (error > 0.0 && (a - b).abs().to_f64() <= error);
    let given: Vec<_> = (0..len)
        .map(|place| problem.gaps.binary_search(&place).is_err().then(|| &problem.terms.rationals()[place]))
        .collect();
    let outputs: Vec<_> = outputs.rationals().iter().collect();
    let agrees = |place: usize| given[place].is_some_and(|term| is_near(term, outputs[place + MOST_LOST]));
    let Some(anchor) = (start..len - 1).find(|&place| agrees(place) && agrees(place + 1)) else { return Ok(None) };

    let later = lost_before_each(&given[anchor..], &outputs[anchor + MOST_LOST..], &is_near);
    let reversed = |end: usize| outputs[..=end + MOST_LOST].iter().rev().copied().collect::<Vec<_>>();
    let earlier =
        lost_before_each(&Vec::from_iter(given[..=anchor].iter().rev().copied()), &reversed(anchor), &is_near);
    let mut terms = Vec::new();
    let mut missing = Vec::new();
    for (place, term) in given.iter().enumerate() {
        let lost = match place {
            0 => 0,
            _ if place <= anchor => earlier[anchor + 1 - place],
            _ => later[place - anchor],
        };
        missing.extend(terms.len()..terms.len() + lost + usize::from(term.is_none()));
        terms.resize(terms.len() + lost, Rational::ZERO);
        terms.push(term.cloned().unwrap_or_default());
    }
    Ok((terms.len() > len).then(|| (Sequence::of_rationals(terms), missing)))
}

/// For each term, how many outputs come between it and the term before. The first term is the first output.
fn lost_before_each(
    terms: &[Option<&Rational>],
    outputs: &[&Rational],
    is_near: &dyn Fn(&Rational, &Rational) -> bool,
) -> Vec<usize> {
    let mut shift = 0;
    let lost = |place: usize| {
        let fits = |place: usize, shift: usize| match (terms.get(place), outputs.get(place + shift)) {
            (Some(Some(term)), output) => output.is_some_and(|output| is_near(term, output)),
            _ => true,
        };
        // One output may match by chance, so the next must match too.
        let resumes = |&lost: &usize| fits(place, shift + lost) && fits(place + 1, shift + lost);
        let lost = if fits(place, shift) { 0 } else { (1..=LONGEST_RUN).find(resumes).unwrap_or(0) };
        shift += lost;
        lost
    };
    (0..terms.len()).map(lost).collect()
}
