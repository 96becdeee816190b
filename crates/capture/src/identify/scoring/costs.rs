//! The bits that name a model: everything in its description but the data.

use crate::identify::bits::{count_bits, is_in_powers_of, log2_binomial, ones};
use crate::identify::constants::{INTERLEAVES, LIKELY, LOOK_ALIKE_BITS, TIE, UNUSUAL};
use crate::identify::layouts::CaptureLayout;
use crate::identify::model::{LISTED, Model};
use crate::identify::readings::Reading;
use crate::register::Standard;
use lincomp_core::Polynomial;

/// In a capture of `len` bits.
pub fn model_bits(model: &Model, len: usize) -> f64 {
    let layout = model.layout.placement().map_or(UNUSUAL, |placement| placement.cost(len));
    let state = match model.states {
        Some(states) => UNUSUAL + (states.length as f64).log2() + states.length as f64,
        None if !model.is_additive() => 0.0,
        None if model.is_usual() => 3.0 + (Standard::with_connection(&model.connection).len() as f64).log2(),
        None if model.seeds.is_empty() => LIKELY + model.state.len() as f64,
        None => UNUSUAL + count_bits(model.seeds.len()) + (model.seeds.len() * model.state.len()) as f64,
    };
    let interleave = if model.interleave == 1 { 1.0 } else { UNUSUAL };
    let inversion = 1.0 + if model.inverted { TIE } else { 0.0 };
    polynomial_bits(&model.connection, len, model.is_additive()) + layout + state + interleave + inversion
}

/// What a model loses in the ranking to those that look the same over idle data.
///
/// The two kinds of scrambler do, so a standard is judged in its own kind first, and any other register is first taken to
/// be additive. And through NRZI a keystream is only shifted, which looks like another header, unless it then starts from
/// a standard's usual state.
pub fn look_alike_bits(model: &Model, reading: &Reading) -> f64 {
    let kind = match (model.has_standard(model.is_additive()), model.has_standard(!model.is_additive())) {
        (false, true) => LOOK_ALIKE_BITS,
        (false, false) if !model.is_additive() => UNUSUAL,
        _ => 0.0,
    };
    let is_restarted = model.is_additive() && model.layout != CaptureLayout::whole(reading.bits.len());
    let is_shifted = is_restarted && reading.levels.is_some() && !model.is_usual();
    kind + if is_shifted { LOOK_ALIKE_BITS } else { 0.0 }
}

/// By its name, by its coefficients, or by the places of its taps.
fn polynomial_bits(connection: &Polynomial, len: usize, is_additive: bool) -> f64 {
    if LISTED.contains(connection) {
        return 1.0 + (LISTED.len() as f64).log2();
    }
    let length = connection.len() - 1;
    // The top and bottom coefficients are always 1.
    let taps = ones(connection.coefficients()) - 2;
    let dense = (length - 1) as f64;
    // A keystream with a polynomial in x^k is better called k interleaved ones.
    let is_spread = is_additive && INTERLEAVES.iter().any(|&step| is_in_powers_of(connection, step));
    let inner = if is_spread { dense + UNUSUAL } else { dense.min(count_bits(taps) + log2_binomial(length - 1, taps)) };
    // An even number of terms means a factor 1 + x, which is more likely an inversion or NRZI.
    let parity = if taps.is_multiple_of(2) { UNUSUAL } else { 0.0 };
    // Lengths have weights 1/L, which sum to less than 1 + ln n.
    2.0 + (length as f64 * (1.0 + (len as f64).ln())).log2() + inner + parity
}
