//! Connection polynomials worth fitting to noisy bits: those of clean windows, and standards whose checks mostly hold.

use super::Standard;
use crate::runtime::Task;
use crate::synthesis::{Want, solve};
use crate::{Polynomial, Result, Sequence};

/// The longest window, which holds registers of up to half as many bits.
pub const LONGEST_WINDOW: usize = 1 << 18;
const SHORTEST_WINDOW: usize = 1 << 8;
/// A window suggests its recurrence when that holds for this many spare bits.
const SPARE_BITS: usize = 14;
/// The bits on which the checks of a polynomial are counted, beyond its own length.
const SAMPLE_BITS: usize = 1 << 15;
/// By how many standard deviations they must differ from chance.
const DEVIATIONS: f64 = 3.5;

pub fn ones(bits: &Sequence) -> usize {
    bits.bits().iter().map(|word| word.count_ones() as usize).sum()
}

/// A bit for each place where the recurrence can be checked, set where it fails.
pub fn syndrome(connection: &Polynomial, bits: &Sequence) -> Sequence {
    let degree = connection.len() - 1;
    connection.segment(bits, degree, bits.len().saturating_sub(degree))
}

/// Inversion may turn every check round, so a bias either way counts.
pub fn is_correlated(connection: &Polynomial, bits: &Sequence) -> bool {
    let len = bits.len().min(SAMPLE_BITS + connection.len());
    let starts = [0, (bits.len() - len) / 2];
    starts[..if len < bits.len() { 2 } else { 1 }].iter().any(|&start| {
        let checks = syndrome(connection, &bits.part(start, len));
        (2.0 * ones(&checks) as f64 - checks.len() as f64).abs() > DEVIATIONS * (checks.len() as f64).sqrt()
    })
}

pub fn from_standards(bits: &Sequence) -> impl Iterator<Item = Polynomial> {
    Standard::all()
        .iter()
        .map(|standard| standard.connection.clone())
        .filter(|connection| is_correlated(connection, bits))
}

/// From windows of each size in turn, about `effort` bits of each, until a size gives something that holds elsewhere.
pub fn from_windows(bits: &Sequence, effort: usize, longest: usize) -> Result<Vec<Polynomial>> {
    let mut found = Vec::<Polynomial>::new();
    let task = Task::begin(0);
    let mut size = SHORTEST_WINDOW;
    loop {
        let len = size.min(bits.len());
        let count = (effort / len).min(16 * (bits.len() - len) / len + 1).max(1);
        let mut repeats = 0;
        for window in 0..count {
            // The bit-reversed order spreads the first few windows over the whole input.
            let place =
                (window.reverse_bits() as f64 / 2f64.powi(usize::BITS as i32) * (bits.len() - len) as f64) as usize;
            match suggestion(&bits.part(place, len))? {
                Some(connection) if found.contains(&connection) => repeats += 1,
                Some(connection) if is_correlated(&connection, bits) => found.push(connection),
                _ => {}
            }
            task.advance(1)?;
            if repeats >= 3 || found.len() >= 8 {
                break;
            }
        }
        let fits_well = |connection: &Polynomial| {
            4 * ones(&syndrome(connection, &bits.slice(0..LONGEST_WINDOW))) < bits.len().min(LONGEST_WINDOW) / 4
        };
        if len == bits.len() || size >= longest.min(LONGEST_WINDOW) || found.iter().any(fits_well) {
            return Ok(found);
        }
        size *= 4;
    }
}

/// The recurrence that holds for the most spare bits in some prefix of the window, if that is enough.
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
    Ok(solve(&window.part(0, best.1), Want::Leading)?.connection.filter(|connection| connection.len() > 1))
}
