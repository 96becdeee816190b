//! The state of a congruential generator, from its words modulo n.
//!
//! Write n = 2^v m, with m odd. A word leaves out the lowest bits of the state:
//!
//! ```text
//! state   |  upper part = m q + r  |  v bits, seen  |  hidden bits  |
//! ```
//!
//! The bits below the upper part depend on no others. So each value of the hidden ones is tried, and the v bits sieve those.
//! For each that is left, the quotients q are small values of an affine function of one unknown. That is a closest vector in a
//! lattice which is the same for all of them. Modulo a prime, the whole state is the upper part.

use super::affine::{self, AffineMap, MOST_RANGES};
use super::{Effort, MOST_STATES, Revealed, Solved};
use lincomp_core::number::inverse;
use lincomp_core::number::lattice::Enumeration;
use lincomp_core::{Result, Task, UBig, parallel};

/// The lattice takes quotients until they hold this many bits beyond the unknown. A ball about a cube loses some of each.
const SPARE_BITS: f64 = 8.0;
const LOST_BITS: f64 = 0.3;
/// The most steps of all the enumerations together.
const MOST_STEPS: f64 = 2e8;
const JOB_GUESSES: usize = 1 << 11;

/// Each first state whose values have these remainders.
pub fn solve(modulus: u128, seen: &[Revealed], lines: &[AffineMap], _: Effort) -> Result<Solved<u128>> {
    let (modulus, period) = (modulus as u64, seen[0].period as u64);
    let reduced = |number: u64, by: u64| if by.is_power_of_two() { number & (by - 1) } else { number % by };
    let value = |place: usize, state: u64| {
        reduced((lines[place].slope as u64).wrapping_mul(state).wrapping_add(lines[place].constant as u64), modulus)
    };
    let hidden = (seen[0].values.end() - seen[0].values.start() + 1) as u64;
    let least = |place: usize| *seen[place].values.start() as u64;
    let fits = |state: u64, period: u64| {
        (0..seen.len())
            .all(|place| reduced(value(place, state), period).wrapping_sub(reduced(least(place), period)) < hidden)
    };

    let low = if modulus.is_power_of_two() { 1 << period.trailing_zeros() } else { 1 };
    let guesses: Vec<_> = (0..hidden).map(|bits| least(0) % low + bits).filter(|&guess| fits(guess, low)).collect();
    let (odd, upper) = (period / low, modulus / low);
    if odd == 1 || guesses.is_empty() {
        return Ok(Solved::Found(guesses.into_iter().take(MOST_STATES).map(u128::from).collect()));
    }

    let wanted = ((upper as f64).log2() + SPARE_BITS) / ((odd as f64).log2() - LOST_BITS);
    let count = (wanted.ceil() as usize).min(seen.len()).min(MOST_RANGES);
    let slopes: Vec<_> =
        lines[..count].iter().map(|line| AffineMap { slope: line.slope % u128::from(upper), ..*line }).collect();
    let Some(lattice) = affine::lattice(upper.into(), &slopes, &vec![1; count])? else { return Ok(Solved::TooLong) };
    let firsts: Vec<_> = lattice.basis.iter().map(|vector| i64::try_from(&vector[0]).expect("it is short")).collect();
    let enumeration = Enumeration::of(&lattice);
    let side = upper.div_ceil(odd) as f64;
    let squared = affine::squared_radius(side, count);
    if enumeration.expected_steps(squared) * guesses.len() as f64 > MOST_STEPS {
        return Ok(Solved::TooLong);
    }

    let over_odd =
        inverse(&UBig::from(odd), &upper.into()).and_then(|own| u64::try_from(own).ok()).expect("they are coprime");
    let jobs: Vec<_> = guesses.chunks(JOB_GUESSES).collect();
    let task = Task::begin(jobs.len());
    let job = |number: usize| -> Result<Vec<u128>> {
        let (mut enumeration, mut target, mut found) = (enumeration.clone(), vec![0.0; count], Vec::new());
        for &guess in jobs[number] {
            for (place, target) in target.iter_mut().enumerate() {
                let known = (value(place, guess) >> low.ilog2()) + upper - (least(place) >> low.ilog2());
                *target = (side - 1.0) / 2.0 - reduced(reduced(known, upper) * over_odd, upper) as f64;
            }
            enumeration.near(&target, squared, MOST_STEPS as u64, &mut |times| {
                let unknown: i64 = times.iter().zip(&firsts).map(|(times, first)| times * first).sum();
                let state = guess + low * reduced(unknown.rem_euclid(upper as i64) as u64 * odd, upper);
                found.extend(Some(u128::from(state)).filter(|own| fits(state, period) && !found.contains(own)));
                found.len() >= MOST_STATES
            });
        }
        task.advance(1).map(|()| found)
    };
    let found = parallel::map(true, jobs.len(), job).into_iter().collect::<Result<Vec<_>>>()?;
    Ok(Solved::Found(found.into_iter().flatten().take(MOST_STATES).collect()))
}
