//! What the bits leave open about a model that was found.

use super::descriptions::Pattern;
use super::judge::Scored;
use crate::identify::bits::{ones, share_of_ones};
use crate::identify::constants::{NOISY_SHARE, RIVALRY_BITS};
use crate::identify::layouts::CaptureLayout;
use crate::identify::model::LISTED;
use crate::identify::readings::Reading;
use lincomp_core::{Doubt, Result};
use std::ops::Range;

/// `other_kind` is the best account with the same polynomial in the other kind of scrambler, if there is one.
pub fn of(fit: &Scored, reading: &Reading, other_kind: Option<&Scored>) -> Result<Vec<Doubt>> {
    let doubts = [
        (Doubt::FewTerms, fit.has_few_packets),
        (Doubt::Kind, may_be_other_kind(fit, other_kind)),
        (Doubt::Framing, may_leave_data_scrambled(fit, other_kind) || fit.may_hide_data_in_header),
        (Doubt::Derived, may_be_derived(fit)?),
        (Doubt::Polarity, may_flip(fit, reading)),
    ];
    Ok(doubts.into_iter().filter(|doubt| doubt.1).map(|doubt| doubt.0).collect())
}

pub fn may_be_other_kind(fit: &Scored, other_kind: Option<&Scored>) -> bool {
    if fit.check.is_some() || fit.model.is_usual() {
        return false;
    }
    // An additive keystream whose framing was missed leaves C d in C y, which is idle wherever the data d is. Only text or an
    // even bias shows that C y is the data itself.
    let shows_data = fit.text.is_some() || (fit.pattern == Pattern::Scattered && !fit.has_constant_data());
    let is_unproven = !fit.model.is_additive() && !fit.model.has_standard(false) && !shows_data;
    // A stretch of keystream with no wrong bits is the same under both kinds, however its zeros are best described.
    let is_clean_stretch = fit.model.is_additive() && fit.residual.ones < 2 && !fit.covers_capture();
    is_unproven || other_kind.is_some_and(|other| is_clean_stretch || other.bits <= fit.bits + RIVALRY_BITS)
}

/// A self-synchronising descrambler finds idle data under the polynomial at any phase. So its bursts show what was missed.
fn may_leave_data_scrambled(fit: &Scored, other_kind: Option<&Scored>) -> bool {
    if !fit.model.is_additive() {
        return false;
    }
    let data = [fit.residual.data.clone()];
    let held = if fit.bursts.is_empty() { &data[..] } else { &fit.bursts };
    let is_missed = |burst: &Range<usize>| {
        let is_outside = held.iter().all(|own| own.end <= burst.start || burst.end <= own.start);
        let is_idle = fit.residual.data.contains(&burst.start)
            && share_of_ones(&fit.residual.bits.slice(burst.clone())) <= NOISY_SHARE;
        is_outside && !is_idle
    };
    let is_glimpsed =
        matches!(fit.model.layout, CaptureLayout::Stream(_)) && !fit.model.is_usual() && !fit.covers_capture();
    is_glimpsed || other_kind.is_some_and(|other| other.bursts.iter().any(is_missed))
}

/// Through NRZI a keystream is only shifted, and a flip of polarity is one wrong bit. A wrong level would be two in a row.
fn may_flip(fit: &Scored, reading: &Reading) -> bool {
    let is_bare = fit.model.is_additive() && fit.pattern == Pattern::Scattered && fit.has_constant_data();
    let runs = ones(&fit.residual.bits.differences(1)).div_ceil(2);
    reading.levels.is_some() && is_bare && 2 * runs > fit.residual.ones && fit.residual.ones > 0
}

/// A product is beyond doubt only as a bare keystream over the whole capture, with no standard among its factors.
fn may_be_derived(fit: &Scored) -> Result<bool> {
    let is_bare = fit.has_constant_data() && fit.pattern == Pattern::Scattered && fit.covers_capture();
    let holds_standard = LISTED.iter().any(|listed| fit.model.connection.is_multiple_of(listed));
    Ok((!is_bare || holds_standard) && fit.model.is_product()?)
}
