//! Signs that a model has the right polynomial, but not the right data.
//!
//! The score cannot see these. It shows that bits have some register's structure, and a model with the wrong kind of scrambler,
//! or whose key is right only in part, may still be the shortest that was tried.

use super::bits::{is_in_powers_of, ones, share_of_ones, syndrome};
use super::model::{LISTED, Layout, Model, Residual};
use super::plain::{Pattern, Plain};
use crate::field::set_bits;
use crate::poly::factor;
use crate::{Polynomial, Result, Sequence};
use dashu_int::UBig;

/// Data of no known kind must shrink to this share of its length.
const PLAINLY_STRUCTURED: f64 = 0.75;
/// Idle data with bursts is described in some share of its length. Past the first, the key is only glimpsed. Past the second,
/// too little is idle to trust.
const GLIMPSED: f64 = 0.5;
const MOSTLY_BURSTS: f64 = 0.8;
/// A longer polynomial is not factored, and is taken for a product.
const LONGEST_FACTORED: usize = 512;
/// Biased data is compared in this many parts. They are uneven if their chi-square passes the second number.
const PARTS: usize = 16;
const UNEVEN: f64 = 60.0;

/// `left` describes `data`, which `is_constant` or not, and is what the model covers of `len` bits.
pub fn is_doubtful(model: &Model, len: usize, data: &Sequence, left: &Plain, is_constant: bool) -> Result<bool> {
    let is_idle_pattern = left.pattern.is_idle();
    let is_idle = is_idle_pattern || left.pattern == Pattern::Bursts;
    let unexplained = left.bits / data.len() as f64;
    if is_idle && unexplained > MOSTLY_BURSTS {
        return Ok(true);
    }
    if model.layout != Layout::SelfSynchronising {
        let is_glimpsed = 2 * data.len() < len || (is_idle && unexplained > GLIMPSED);
        return Ok(match left.pattern {
            _ if is_glimpsed && is_product(&model.connection)? => true,
            _ if is_constant || is_idle_pattern => false,
            Pattern::Text { .. } => false,
            Pattern::Scattered => is_random_in_part(data),
            _ => unexplained > PLAINLY_STRUCTURED || is_product(&model.connection)?,
        });
    }
    // An additive scrambler leaves C d in C y, which has some of the structure of the data d.
    Ok(match left.pattern {
        // A polynomial in x^8 only adds whole bytes, and a sum of letters looks like a letter.
        Pattern::Text { .. } => is_in_powers_of(&model.connection, 8),
        Pattern::Scattered if !is_constant => {
            ones(model.connection.coefficients()).is_multiple_of(2) || is_additive_instead(model, data)
        }
        Pattern::Scattered => is_additive_instead(model, data) || is_product(&model.connection)?,
        _ => !is_idle || is_product(&model.connection)?,
    })
}

/// A scrambler's polynomial is irreducible, as a rule. Another factor may be cancelling data that repeats under an additive key.
fn is_product(connection: &Polynomial) -> Result<bool> {
    if LISTED.contains(connection) {
        return Ok(false);
    }
    Ok(connection.len() > LONGEST_FACTORED || !matches!(factor(connection, &UBig::from(2u8))?[..], [(_, 1)]))
}

/// Let C y have the bias b. If that is the data, then C C y has the bias b^w, for w terms. If it is C d, then C C y is C(x^2) d,
/// which is just as biased as C d.
fn is_additive_instead(model: &Model, data: &Sequence) -> bool {
    let terms = ones(model.connection.coefficients());
    let bias = 1.0 - 2.0 * share_of_ones(data);
    let again = (1.0 - 2.0 * share_of_ones(&syndrome(&model.connection, data))).abs();
    // A few ones are too few to tell.
    ones(data) >= 4 * terms && again > (bias + bias.powi(terms as i32)) / 2.0
}

/// Whether some part has no bias, though the rest has. The key is then wrong there.
fn is_random_in_part(data: &Sequence) -> bool {
    let len = data.len() / PARTS;
    let shares: Vec<_> = (0..PARTS).map(|part| share_of_ones(&data.part(part * len, len))).collect();
    let mean = share_of_ones(data);
    let deviation = 0.5 / (len as f64).sqrt();
    let chi_square: f64 = shares.iter().map(|share| ((share - mean) / deviation).powi(2)).sum();
    chi_square > UNEVEN && shares.iter().any(|&share| share > 0.5 - 3.0 * deviation)
}

/// Whether a self-synchronising scrambler's data is only bursts that are no longer than the register. An additive register
/// that is given a new state now and then leaves just that.
pub fn may_be_reseeded(model: &Model, residual: &Residual) -> bool {
    let mut burst_start = None;
    let mut latest = 0;
    for place in set_bits(residual.bits.bits()) {
        if burst_start.is_none() || place - latest > model.length() {
            burst_start = Some(place);
        }
        latest = place;
        if burst_start.is_some_and(|start| place - start >= model.length()) {
            return false;
        }
    }
    model.layout == Layout::SelfSynchronising && residual.ones > 1
}
