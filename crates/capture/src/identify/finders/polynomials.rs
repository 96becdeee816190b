//! Connection polynomials worth fitting to noisy bits: those of clean windows, and standards whose checks mostly hold.

use crate::identify::bits::{binomial, ones, syndrome};
use crate::identify::constants::{CHECKED_BITS, DEVIATIONS, LONGER_SHARE, LONGEST_WINDOW, SHORTEST_WINDOW, SPARE_BITS};
use crate::identify::model::LISTED;
use lincomp_core::synthesis::{Want, solve};
use lincomp_core::{Polynomial, Result, Sequence, Task};
use std::ops::RangeInclusive;

/// Inversion may turn every check round, so a bias either way counts.
pub fn is_correlated(connection: &Polynomial, bits: &Sequence) -> bool {
    let len = bits.len().min(CHECKED_BITS + connection.len());
    let starts = [0, (bits.len() - len) / 2];
    starts[..if len < bits.len() { 2 } else { 1 }].iter().any(|&start| {
        let checks = syndrome(connection, &bits.part(start, len));
        (2.0 * ones(&checks) as f64 - checks.len() as f64).abs() > DEVIATIONS * (checks.len() as f64).sqrt()
    })
}

pub fn from_standards(bits: &Sequence) -> impl Iterator<Item = Polynomial> {
    LISTED.iter().filter(|connection| is_correlated(connection, bits)).cloned()
}

/// The polynomials, and each that has the factor 1 + x without it, shortest first. That factor may be an inversion.
pub fn with_quotients(mut connections: Vec<Polynomial>) -> Vec<Polynomial> {
    let divisions = connections.iter().map(|connection| connection.divided(&binomial(1)));
    let quotients: Vec<_> = divisions.filter(|division| division.1.is_zero()).map(|division| division.0).collect();
    connections.extend(quotients);
    connections.sort_by_key(Polynomial::len);
    let is_first = |&index: &usize| connections[index].len() > 1 && !connections[..index].contains(&connections[index]);
    (0..connections.len()).filter(is_first).map(|index| connections[index].clone()).collect()
}

/// From windows of each size in turn, about `effort` bits of each, until a size gives something that holds elsewhere.
pub fn from_windows(bits: &Sequence, effort: usize, sizes: RangeInclusive<usize>) -> Result<Vec<Polynomial>> {
    let mut found = Vec::<Polynomial>::new();
    if bits.is_empty() {
        return Ok(found);
    }
    let task = Task::begin(0);
    let mut size = *sizes.start();
    loop {
        let len = size.min(bits.len());
        let effort = if size == SHORTEST_WINDOW { effort } else { effort / LONGER_SHARE };
        let count = (effort / len).min(16 * (bits.len() - len) / len + 1).max(1);
        // A window may also start near the end, and be cut short, so that a short input is tried past its header.
        let late_starts = (bits.len() - len..bits.len()).step_by(8).skip(1).filter(|_| size == SHORTEST_WINDOW);
        let mut repeats = 0;
        // The bit-reversed order spreads the first few windows over the whole input.
        let spread =
            |window: usize| window.reverse_bits() as f64 / 2f64.powi(usize::BITS as i32) * (bits.len() - len) as f64;
        for place in (0..count).map(|window| spread(window) as usize).chain(late_starts) {
            match suggestion(&bits.slice(place..place + len))? {
                Some(connection) if found.contains(&connection) => repeats += 1,
                Some(connection) if is_correlated(&connection, bits) => found.push(connection),
                _ => {}
            }
            task.advance(1)?;
            if repeats >= 3 || found.len() >= 8 {
                break;
            }
        }
        if len == bits.len() || size >= LONGEST_WINDOW.min(*sizes.end()) || found.iter().any(|own| fits_well(own, bits))
        {
            return Ok(found);
        }
        size *= 4;
    }
}

/// Whether all but a sixteenth of the polynomial's checks hold.
pub fn fits_well(connection: &Polynomial, bits: &Sequence) -> bool {
    16 * ones(&syndrome(connection, &bits.slice(0..LONGEST_WINDOW))) < bits.len().min(LONGEST_WINDOW)
}

/// The recurrence that holds for the most spare bits in some prefix of the window, if those are enough.
fn suggestion(window: &Sequence) -> Result<Option<Polynomial>> {
    let mut best = (0, 0);
    let mut complexity = 0;
    let jumps = solve(window, Want::Complexity)?.jumps;
    for (len, next) in jumps.iter().chain([(window.len() + 1, 0)]) {
        let spare = if complexity == 0 { 0 } else { (len - 1).saturating_sub(2 * complexity) };
        best = best.max((spare, len - 1));
        complexity = next;
    }
    // A longer window has more jumps, and so longer runs by chance.
    if best.0 < SPARE_BITS + (window.len() / SHORTEST_WINDOW + 1).ilog2() as usize {
        return Ok(None);
    }
    let connection = solve(&window.part(0, best.1), Want::Leading)?.connection;
    Ok(connection.filter(|connection| connection.len() > 1))
}
