//! Weighs an explanation against chance, by the length of its description.
//!
//! An explanation lets the bits be written down as a polynomial, a state and a list of errors. If that is t bits shorter
//! than any bias could make them, then the chance that independent bits have such an explanation is at most 2^-t.

use super::Standard;
use super::candidates::ones;
use super::explanation::Explanation;
use crate::Sequence;

/// The numbers of interleaved streams that are tried.
pub const INTERLEAVES: [usize; 10] = [1, 2, 3, 4, 5, 6, 7, 8, 16, 32];
/// A find needs a false alarm chance of at most 2 to this power.
pub const FOUND_LOG2: f64 = -32.0;

/// `readings` is the number of bit orders that were tried.
pub fn false_alarm_log2(explanation: &Explanation, bits: &Sequence, readings: usize) -> f64 {
    (description_bits(explanation, bits.len(), readings) - chance_bits(bits, explanation.error_positions.len()))
        .min(0.0)
}

/// The bits of polynomial, state and errors, by which explanations of `len` bits are ranked.
pub fn cost(explanation: &Explanation, len: usize) -> f64 {
    let length = explanation.connection.len() - 1;
    ((explanation.interleave + 1) * length) as f64 + log2_binomial(len, explanation.error_positions.len())
}

/// The length of an explanation in a prefix code for everything that could have been tried. By Kraft's inequality, the
/// chance that random bits have one shorter than themselves by t bits is at most 2^-t.
fn description_bits(explanation: &Explanation, len: usize, readings: usize) -> f64 {
    let length = explanation.connection.len() - 1;
    let errors = explanation.error_positions.len();
    // Lengths have weights 1/L, which sum to less than 1 + ln n. The top and bottom coefficients are always 1.
    let unknown = (length - 1) as f64 + (length as f64 * (1.0 + (len as f64).ln())).log2();
    let polynomial = 1.0
        + if explanation.standards.is_empty() { unknown } else { unknown.min((Standard::all().len() as f64).log2()) };
    let interleave = 1.0 + if explanation.interleave == 1 { 0.0 } else { ((INTERLEAVES.len() - 1) as f64).log2() };
    let mistakes = ((errors + 1) as f64 * (errors + 2) as f64).log2() + log2_binomial(len, errors);
    // The last bit is for inversion.
    polynomial + explanation.state.len() as f64 + interleave + mistakes + (readings as f64).log2() + 1.0
}

fn log2_binomial(total: usize, chosen: usize) -> f64 {
    statrs::function::factorial::ln_binomial(total as u64, chosen as u64) / std::f64::consts::LN_2
}

/// Minus the logarithm of the most that any bias can make the chance of these bits. A loose fit must also beat a bias of
/// its own for each bit of a byte, or text would pass for a register of period 8.
fn chance_bits(bits: &Sequence, errors: usize) -> f64 {
    let entropy = |ones: usize, total: usize| -> f64 {
        [ones, total - ones]
            .iter()
            .filter(|&&count| count > 0)
            .map(|&count| count as f64 * (total as f64 / count as f64).log2())
            .sum()
    };
    if 16 * errors <= bits.len() {
        return entropy(ones(bits), bits.len());
    }
    let ones_at =
        |bit: usize| bits.bits().iter().map(|word| (word >> bit & 0x0101_0101_0101_0101).count_ones() as usize).sum();
    (0..8).map(|bit| entropy(ones_at(bit), (bits.len() + 7 - bit) / 8)).sum()
}
