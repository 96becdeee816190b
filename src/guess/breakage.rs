//! Finds the term that breaks a recurrence, in case that term is wrong.

use crate::recurrence::{CONFIRMING_BITS, Evidence};
use crate::synthesis::{Solution, Want, solve};
use crate::{Result, Sequence, complexity};

/// The first `len` terms confirm a recurrence of this order, and the next one breaks it.
#[derive(Clone, Copy)]
pub struct Breakage {
    pub len: usize,
    pub order: usize,
}

impl Breakage {
    fn spare(self) -> usize {
        self.len - 2 * self.order
    }
}

/// The longest stretch of spare terms that ends in a jump, if neither chance nor the rule of all the terms explains it.
pub fn breakage(terms: &Sequence, solution: &Solution) -> Result<Option<Breakage>> {
    let field = terms.field();
    let mut best: Option<Breakage> = None;
    let mut order = 0;
    for (earlier_jumps, (len, next_order)) in solution.jumps.iter().enumerate() {
        let stretch = Breakage { len: len - 1, order };
        // Each earlier jump was another chance for such a stretch.
        let surprise = stretch.spare() as f64 * field.log2_size() - (earlier_jumps as f64).log2();
        let is_surprising = if field.is_rational() { stretch.spare() >= 2 } else { surprise >= CONFIRMING_BITS.into() };
        if order > 0 && is_surprising && best.is_none_or(|best| stretch.spare() > best.spare()) {
            best = Some(stretch);
        }
        order = next_order;
    }
    let Some(Breakage { len, order }) = best else { return Ok(None) };
    // Over Q the jumps are those modulo one prime.
    if field.is_rational()
        && (complexity(&terms.part(0, len))? != order || complexity(&terms.part(0, len + 1))? == order)
    {
        return Ok(None);
    }
    // After a wrong term the old rule resumes. If another is confirmed, the old one held only by accident.
    if Evidence::new(field, terms.len(), solution.complexity).is_confirmed() {
        let early = solve(&terms.part(0, len), Want::Leading)?.connection;
        let late = if solution.connection.is_some() {
            solution.connection.clone()
        } else {
            solve(terms, Want::Leading)?.connection
        };
        let is_run = early.as_ref().is_some_and(|rule| rule.len() < 2 || order < 2 && terms.at(0) == terms.at(1));
        if early != late || is_run {
            return Ok(None);
        }
    }
    Ok(best)
}
