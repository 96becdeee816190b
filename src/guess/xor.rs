//! Words that are added by XOR, as in a xorshift or WELL generator: one recurrence for all their bit planes.

use super::answer::{Answer, Rule};
use super::problem::{Problem, prefixes};
use super::residues::{GENERATOR_BITS, look_scattered};
use crate::field::{Words, planes};
use crate::recurrence::are_small;
use crate::{Doubt, JointRecurrence, Result, find_together};
use dashu_int::UBig;

/// Unless a bound asks for more, the search uses this many words. For 32 bits, that reaches past order 19,937.
const SEARCHED_WORDS: usize = 24_000;

/// The terms as words of the least of the usual widths that holds them.
fn as_words(problem: &Problem) -> Option<(Words, Vec<u64>)> {
    [8, 16, 32, 64].into_iter().find_map(|width| Words::of(&problem.terms, width).ok())
}

pub fn search(problem: &Problem) -> Result<Option<Answer>> {
    let Some((format, words)) = as_words(problem) else { return Ok(None) };
    if !look_scattered(&words.iter().copied().map(UBig::from).collect::<Vec<_>>()) {
        return Ok(None);
    }
    let all = planes::of_words(&words, format.width);
    let longest = problem.bounds.order.map_or(SEARCHED_WORDS, |order| order.saturating_add(order / 4 + 256));
    for len in prefixes(longest.min(words.len())) {
        let early = find_together(&planes::of_words(&words[..len], format.width))?;
        let order = early.complexity();
        let is_enough = early.evidence().is_confirmed() && early.evidence().spare_terms() as f64 >= GENERATOR_BITS;
        if !is_enough || !problem.bounds.allows_order(order) || early.terms_from(0, words.len())? != all {
            continue;
        }
        // Each later word is at least one more equation.
        let spare = early.evidence().spare_terms() + (words.len() - len) as i64;
        let mut doubts = early.doubts();
        doubts.extend((are_small(&problem.terms) && words.len() < 4 * order).then_some(Doubt::FewTerms));
        let recurrence = JointRecurrence::new(all, order, early.connection().clone(), early.evidence());
        return Ok(Some(Answer::new(Rule::Xor(recurrence, format), spare, doubts)));
    }
    Ok(None)
}
