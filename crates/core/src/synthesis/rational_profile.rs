//! The exact profile over Q.
//!
//! One prime shows Hankel minors that are not zero, but may also make one vanish. So each minor that vanishes is tried
//! modulo enough primes to pass Hadamard's bound, which proves that it is zero.

use super::modular::primes;
use super::rational_problem::RationalProblem;
use super::solution::{Jumps, Solution, Want};
use crate::runtime::Task;
use crate::{Result, Sequence};
use std::collections::BTreeSet;

pub fn jumps(terms: &Sequence) -> Result<Jumps> {
    let problem = RationalProblem::new(terms);
    let len = terms.len();
    let sample = problem.sample()?;
    let mut orders: BTreeSet<_> = sample.jumps.iter().map(|jump| jump.1).filter(|order| 2 * order <= len + 1).collect();
    let mut beyond = None;
    if sample.complexity != len.div_ceil(2) {
        let last = problem.last_determined(len, &sample.jumps)?;
        orders.insert(last.order());
        beyond = last.miss.map(|miss| miss + 1 - last.order());
    }
    let doubted = (1..orders.last().copied().unwrap_or(0)).rev().find(|order| !orders.contains(order)).unwrap_or(0);
    if doubted > 0 {
        let mut wanted = problem.hadamard_primes(doubted)?;
        let task = Task::begin(wanted);
        let mut primes = primes();
        // Large terms are reduced modulo many primes at once.
        let batch_len = (wanted / doubted).max(64);
        while wanted > 0 {
            let batch: Vec<u64> = primes.by_ref().take(wanted.min(batch_len)).collect();
            let keep = |_, solution: Solution| task.advance(1).map(|()| solution.jumps);
            for jumps in problem.solve_modulo_each(2 * doubted, &batch, Want::Complexity, &keep)? {
                orders.extend(jumps.iter().map(|jump| jump.1).filter(|&order| order <= doubted));
                wanted -= 1;
            }
        }
    }
    let mut bits = vec![0; len / 64 + 1];
    let mut previous = 0;
    for order in orders.into_iter().filter(|&order| order > 0).chain(beyond) {
        let index = std::mem::replace(&mut previous, order) + order - 1;
        bits[index / 64] |= 1 << (index % 64);
    }
    Ok(Jumps(bits))
}
