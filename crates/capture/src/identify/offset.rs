//! How many steps lead from one state of a short binary register to another, by baby steps and giant steps.

use super::constants::LONGEST_COUNTED;
use std::collections::HashMap;

/// The least number of steps. States have their first bit lowest, and `connection` has full degree.
pub fn steps_between(connection: u64, from: u64, to: u64) -> Option<u64> {
    let length = connection.ilog2() as usize;
    if from == to || length > LONGEST_COUNTED {
        return (from == to).then_some(0);
    }
    let taps = connection.reverse_bits() >> (63 - length);
    let step = |state: u64| state >> 1 | u64::from((state & taps).count_ones() % 2) << (length - 1);
    let stride = 1u64 << length.div_ceil(2);
    // Where a state repeats, the later one stays, and gives the smaller answer.
    let babies: HashMap<u64, u64> =
        std::iter::successors(Some(to), |&state| Some(step(state))).zip(0..stride).collect();
    let apply = |matrix: &[u64], state: u64| {
        matrix.iter().enumerate().fold(0, |sum, (bit, column)| sum ^ (column * (state >> bit & 1)))
    };
    let mut giant: Vec<u64> = (0..length).map(|bit| step(1 << bit)).collect();
    (0..stride.ilog2()).for_each(|_| giant = giant.iter().map(|&column| apply(&giant, column)).collect());
    let giants = std::iter::successors(Some(from), |&state| Some(apply(&giant, state))).zip(0..=stride).skip(1);
    giants.filter_map(|(state, count)| Some(count * stride - babies.get(&state)?)).next()
}
