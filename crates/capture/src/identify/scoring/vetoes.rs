//! The models that are refused, however short their descriptions.
//!
//! A short description shows that the bits have a polynomial's structure. Each veto names another cause of that structure.

use super::descriptions::Pattern;
use super::judge::Scored;
use crate::identify::bits::{is_in_powers_of, ones, share_of_ones, syndrome};
use crate::identify::constants::{CHECK_BIAS, CODE_PERIODS, FOUND_LOG2, RIVALRY_BITS, SAMPLE_BITS};
use crate::identify::layouts::CaptureLayout;
use crate::identify::model::{LISTED, Model};
use lincomp_core::{Result, Sequence};

/// A reason to refuse a model that needs only the model and its data.
#[derive(Clone, Copy, PartialEq)]
pub enum Veto {
    CopiesBias,
    CancelsData,
    IsAdditiveInstead,
    ChecksCode,
}

impl Veto {
    /// Whether the polynomial may still be a scrambler's, and is worth a mention.
    pub fn leaves_hint(self) -> bool {
        self != Self::ChecksCode
    }
}

pub fn alone(fit: &Scored) -> Result<Option<Veto>> {
    Ok(match () {
        () if checks_code(fit) || fits_one_lane(fit) => Some(Veto::ChecksCode),
        () if copies_bias(fit) => Some(Veto::CopiesBias),
        () if cancels_data(fit)? => Some(Veto::CancelsData),
        () if is_additive_instead(fit) => Some(Veto::IsAdditiveInstead),
        () => None,
    })
}

/// Whether it is refused, alone or in view of any other model.
pub fn among(fit: &Scored, all: &[Scored]) -> bool {
    let stands = |other: &Scored| other.reading == fit.reading && other.is_found() && other.veto.is_none();
    let refuses = |other: &Scored| {
        is_echo(fit, other) || (stands(other) && (takes_in_mask(fit, other) || overreaches(fit, other)))
    };
    fit.veto.is_some() || all.iter().any(refuses)
}

/// The register is hardly shorter to write down than the pattern that it repeats. A maximal-length register is exempt.
/// This needs no score, so it is asked first.
pub fn merely_repeats(model: &Model) -> Result<bool> {
    let is_short = model.period(2 * model.length() + RIVALRY_BITS as usize)?.is_some();
    let is_let_off =
        matches!(&model.layout, CaptureLayout::Stream(stream) if stream.range.start == 0 && stream.slips.is_empty());
    Ok(is_short && !LISTED.contains(&model.connection) && !(is_let_off && model.full_period()?.is_some()))
}

/// The bits are a register's output under a mask. A longer register could make some of the mask too, and be as brief.
fn takes_in_mask(fit: &Scored, other: &Scored) -> bool {
    let (own, masked) = (&fit.model.connection, &other.model.connection);
    other.is_under_mask && own != masked && own.is_multiple_of(masked)
}

/// A keystream runs on over ends at which it fails only if it reveals live data there.
fn overreaches(fit: &Scored, other: &Scored) -> bool {
    fit.narrower.contains(&other.model) && (fit.has_constant_data() || fit.pattern == Pattern::Scattered)
}

/// As a keystream, 1 + x^k only repeats its state, and so can mimic data that is biased at fixed places, as text is.
/// `merely_repeats` lets it through if a standard has that polynomial.
fn copies_bias(fit: &Scored) -> bool {
    fit.model.is_additive() && ones(fit.model.connection.coefficients()) == 2 && !fit.has_constant_data()
}

/// A polynomial's extra factor may be cancelling structure in the data. So a product is believed only under data that is
/// all of one kind: a keystream that is mostly bare, or text, or a bias.
fn cancels_data(fit: &Scored) -> Result<bool> {
    let model = &fit.model;
    let is_of_one_kind = match fit.pattern {
        // A polynomial in x^8 only adds whole bytes, and a sum of letters looks like a letter.
        _ if fit.text.is_some() => fit.covers_capture() && !is_in_powers_of(&model.connection, 8),
        // An even number of terms means the factor 1 + x, which turns runs into a bias.
        Pattern::Scattered if !model.is_additive() => {
            !fit.has_constant_data() && !ones(model.connection.coefficients()).is_multiple_of(2)
        }
        Pattern::Adaptive => model.is_additive() && fit.has_constant_data() && fit.covers_capture(),
        _ => {
            model.is_additive() && 2 * fit.residual.data.len() >= fit.residual.bits.len() && fit.residual.share() < 0.5
        }
    };
    let is_pattern = model.is_additive() && fit.pattern.is_idle() && fit.covers_capture();
    Ok(!is_of_one_kind && !is_pattern && model.is_product()?)
}

/// An additive scrambler over data d leaves C d in C y, which is biased as d is. Let C y have the bias b. If that is the data,
/// then C C y has the bias b^w, for w terms. If it is C d, then C C y is C(x^2) d, which is just as biased as C d.
fn is_additive_instead(fit: &Scored) -> bool {
    if fit.model.is_additive() || fit.pattern != Pattern::Scattered {
        return false;
    }
    let terms = ones(fit.model.connection.coefficients());
    let bias = 1.0 - 2.0 * fit.residual.share();
    let again = (1.0 - 2.0 * share_of_ones(&syndrome(&fit.model.connection, &fit.residual.data_bits()))).abs();
    // A few ones are too few to tell.
    fit.residual.ones >= 4 * terms && again > (bias + bias.powi(terms as i32)) / 2.0
}

/// A parity check of a convolutional code holds at one bit in every few, and leaves the others random. Under NRZI, or times
/// 1 + x, it is the changes that do so.
fn checks_code(fit: &Scored) -> bool {
    if fit.model.is_additive() || fit.text.is_some() {
        return false;
    }
    let data = fit.residual.data_bits().slice(0..SAMPLE_BITS);
    let holds_in_turn = |bits: &Sequence, period: usize| {
        let by_chance = 4.0 * (period as f64 / bits.len() as f64).sqrt();
        let bias = |bits: &Sequence| (1.0 - 2.0 * share_of_ones(bits)).abs();
        let is_random = |bits: &Sequence| {
            (1..=8).map(|lag| bias(&bits.differences(lag))).fold(bias(bits), f64::max) < by_chance.max(CHECK_BIAS / 4.0)
        };
        let lanes = (0..period).map(|place| bits.decimated(place, period));
        let (held, others): (Vec<_>, Vec<_>) = lanes.partition(|lane| bias(lane) > by_chance.max(CHECK_BIAS));
        held.len() == 1 && others.iter().all(is_random)
    };
    [data.differences(1), data].iter().any(|bits| CODE_PERIODS.into_iter().any(|period| holds_in_turn(bits, period)))
}

/// The lanes of a convolutional code are filters of one stream. So a register of length L that any 2L bits of one lane would
/// give fits the others too, and saves L bits in each. Where it breaks, it must have saved more than that.
fn fits_one_lane(fit: &Scored) -> bool {
    let model = &fit.model;
    let unearned = ((model.interleave - 1) * model.length()) as f64;
    let is_broken = fit.pattern != Pattern::Scattered && fit.residual.ones > 0;
    is_broken && unearned > 0.0 && !LISTED.contains(&model.connection) && fit.false_alarm_log2 + unearned > FOUND_LOG2
}

/// If a vetoed model with this polynomial is the shorter, a weaker echo of it through NRZI is no more true.
/// Nor is any multiple of a code's check, unless it gives text, whose top bits look like such a check.
fn is_echo(fit: &Scored, other: &Scored) -> bool {
    let (own, vetoed) = (&fit.model.connection, &other.model.connection);
    let is_related = (own == vetoed && other.bits < fit.bits)
        || (other.veto == Some(Veto::ChecksCode) && fit.text.is_none() && own.is_multiple_of(vetoed));
    !fit.model.is_additive() && !other.model.is_additive() && other.veto.is_some() && is_related
}
