//! An unknown x, from ranges of a x + c modulo m for several known a and c.
//!
//! The multiples a x form a lattice, and the true ones are its vector in the box that the ranges make (Frieze, Håstad, Kannan,
//! Lagarias and Shamir, *Reconstructing truncated integer variables satisfying linear congruences*, 1988).

use super::{Effort, MOST_STATES, Revealed, Solved};
use lincomp_core::number::lattice::Lattice;
use lincomp_core::{IBig, Result};

/// Ranges are taken until they hold this many bits beyond the unknown, and half a bit more for each.
const SPARE_BITS: f64 = 16.0;
pub const MOST_RANGES: usize = 48;
/// A narrow range is scaled up to the widest, by no more than this.
const MOST_WEIGHT: u128 = 1 << 20;

/// The a and the c of one value.
#[derive(Clone, Copy)]
pub struct AffineMap {
    pub slope: u128,
    pub constant: u128,
}

/// The basis of the multiples of these slopes, of which the first is 1. Each column is times its weight.
pub fn lattice(modulus: u128, lines: &[AffineMap], weights: &[i128]) -> Result<Option<Lattice>> {
    let mut basis = vec![vec![0; lines.len()]; lines.len()];
    for (column, (line, weight)) in lines.iter().zip(weights).enumerate() {
        basis[column][column] = modulus as i128 * weight;
        basis[0][column] = line.slope as i128 * weight;
    }
    Lattice::reduced(basis)
}

/// A point in a cube of this side is seldom further from its middle than the root of this, though a corner is.
pub fn squared_radius(side: f64, dimension: usize) -> f64 {
    let count = dimension as f64;
    (side / 2.0).powi(2) * count.min(count / 3.0 + 1.5 * count.sqrt())
}

/// Each x whose values are in the first of these ranges. The first line is x itself.
pub fn solve(modulus: u128, seen: &[Revealed], lines: &[AffineMap], effort: Effort) -> Result<Solved<u128>> {
    let mut wanted = (modulus as f64).log2() + SPARE_BITS;
    let is_wanted = |own: &&Revealed| {
        wanted -= own.bits() - 0.5;
        wanted + own.bits() > 0.0
    };
    let count = seen.iter().take_while(is_wanted).take(MOST_RANGES).count();
    if count == MOST_RANGES
        && seen[..count].iter().map(Revealed::bits).sum::<f64>() < (modulus as f64).log2() + SPARE_BITS
    {
        return Ok(Solved::TooLong);
    }
    let (seen, lines) = (&seen[..count], &lines[..count]);
    let width = |own: &Revealed| own.values.end() - own.values.start() + 1;
    let Some(widest) = seen.iter().map(width).max() else { return Ok(Solved::TooFew) };
    // All is doubled, so that the middle of a range is whole.
    let weights: Vec<_> = seen.iter().map(|own| 2 * (widest / width(own)).min(MOST_WEIGHT) as i128).collect();
    let middle = |column: usize| {
        let doubled = (seen[column].values.start() + seen[column].values.end()) as i128;
        IBig::from((doubled - 2 * lines[column].constant as i128) * weights[column] / 2)
    };
    let target: Vec<_> = (0..count).map(middle).collect();
    let Some(lattice) = lattice(modulus, lines, &weights)? else { return Ok(Solved::TooLong) };

    let mut found = Vec::new();
    let most_steps = match effort {
        Effort::Quick => 1 << 16,
        Effort::Brief => 1 << 19,
        Effort::Thorough => 1 << 23,
    };
    let is_whole = lattice.offsets(&target, squared_radius(2.0 * widest as f64, count), most_steps, &mut |offset| {
        let is_inside = |column: usize| {
            let reach = (width(&seen[column]) - 1) as i128 * weights[column] / 2;
            i128::try_from(&offset[column]).is_ok_and(|offset| offset.abs() <= reach)
        };
        if (0..count).all(is_inside) {
            found.push(u128::try_from((&target[0] - &offset[0]) / weights[0]).expect("it is in its range"));
        }
        found.len() >= MOST_STATES
    });
    Ok(if is_whole || !found.is_empty() { Solved::Found(found) } else { Solved::TooLong })
}
