//! The bits that name a model: everything in its description but the data.

use crate::Polynomial;
use crate::capture::bits::{count_bits, is_in_powers_of, log2_binomial, ones};
use crate::capture::constants::{INTERLEAVES, LIKELY, OTHER_KIND_BITS, TIE, UNUSUAL};
use crate::capture::model::{LISTED, Model};
use crate::register::Standard;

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

/// What a model loses in the ranking for its kind of scrambler. The two kinds look alike over idle data, and one slip looks
/// like one data bit. So a standard is judged in its own kind first, and any other register is first taken to be additive.
pub fn kind_bits(model: &Model) -> f64 {
    match (model.has_standard(model.is_additive()), model.has_standard(!model.is_additive())) {
        (false, true) => OTHER_KIND_BITS,
        (false, false) if !model.is_additive() => UNUSUAL,
        _ => 0.0,
    }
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
    let is_spread = is_additive && INTERLEAVES[1..].iter().any(|&step| is_in_powers_of(connection, step));
    let inner = if is_spread { dense + UNUSUAL } else { dense.min(count_bits(taps) + log2_binomial(length - 1, taps)) };
    // An even number of terms means a factor 1 + x, which is more likely an inversion or NRZI.
    let parity = if taps.is_multiple_of(2) { UNUSUAL } else { 0.0 };
    // Lengths have weights 1/L, which sum to less than 1 + ln n.
    2.0 + (length as f64 * (1.0 + (len as f64).ln())).log2() + inner + parity
}
