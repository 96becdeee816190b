//! Weighs a model against chance, by the length of its description.
//!
//! A model lets a reading be written down as a polynomial, a state, a layout, and the data that is left. All of these are
//! prefix codes. So by Kraft's inequality, if bits come from the source that a plain description stands for, the chance that
//! some model describes them t bits more briefly is at most 2^-t. A find must beat every plain description by 32 bits.

use super::bits::{is_in_powers_of, ones};
use super::doubts;
use super::model::{LISTED, Layout, Model, Residual};
use super::phase::Phase;
use super::plain::{self, Pattern, Plain, SHORT_PERIOD, count_bits, log2_binomial};
use super::readings::Reading;
use crate::register::{Mask, Standard};
use crate::{BitOrder, Polynomial, Result, Sequence};

/// The numbers of interleaved streams that are tried.
pub const INTERLEAVES: [usize; 10] = [1, 2, 3, 4, 5, 6, 7, 8, 16, 32];
/// A find needs a false alarm chance of at most 2 to this power.
pub const FOUND_LOG2: f64 = -32.0;
/// Data with no larger share of ones is taken for constant, with wrong bits.
pub const CONSTANT_SHARE: f64 = 0.15;
/// Scrambled data looks random, so its plain descriptions are at least this share of its length.
const WHITE_SHARE: f64 = 0.85;
/// A rare choice costs this many bits. That leaves room for eleven of them beside a choice of 1 bit, and for four beside the next.
const UNUSUAL: f64 = 4.5;
const LIKELY: f64 = 0.3;

/// A model, and how well it describes a reading.
pub struct Fit {
    pub model: Model,
    /// The reading's number.
    pub reading: usize,
    pub residual: Residual,
    /// Of the data.
    pub pattern: Pattern,
    /// The length of the whole description of the input.
    pub bits: f64,
    pub false_alarm_log2: f64,
    /// Whether its data is not to be trusted, however short it is.
    pub is_doubtful: bool,
}

impl Fit {
    /// Whether the data is taken to be zero, but for wrong bits and bursts.
    pub fn has_constant_data(&self) -> bool {
        is_constant(&self.pattern, &self.residual)
    }
}

fn is_constant(pattern: &Pattern, residual: &Residual) -> bool {
    match pattern {
        Pattern::Bursts => true,
        Pattern::Text { .. } => false,
        _ if pattern.is_idle() => false,
        _ => residual.share() <= CONSTANT_SHARE,
    }
}

pub struct Judge {
    pub readings: Vec<Reading>,
    /// The plain descriptions of the input, each through the reading with this number.
    pub rivals: Vec<(usize, Plain)>,
}

impl Judge {
    pub fn new(readings: Vec<Reading>) -> Self {
        let mut judge = Self { readings: Vec::new(), rivals: Vec::new() };
        readings.into_iter().for_each(|reading| judge.admit(reading));
        judge
    }

    pub fn admit(&mut self, reading: Reading) {
        for plain in plain::rivals(&reading.bits, &reading.hints) {
            self.rivals.push((self.readings.len(), Plain { bits: reading.overhead + plain.bits, ..plain }));
        }
        self.readings.push(reading);
    }

    /// Whether a reading has no plain structure of short range. If it has, no scrambler made it from live data.
    pub fn is_white(&self, number: usize) -> bool {
        let reading = &self.readings[number];
        let least = reading.overhead + WHITE_SHARE * reading.bits.len() as f64 + FOUND_LOG2;
        let is_local =
            |plain: &Plain| plain.pattern != Pattern::Packets && plain.pattern.period() <= Some(SHORT_PERIOD);
        self.rivals.iter().all(|(own, plain)| *own != number || !is_local(plain) || plain.bits >= least)
    }

    /// `None` if the model is not one that a scrambler would have.
    pub fn weigh(&self, number: usize, model: Model) -> Result<Option<Fit>> {
        let reading = &self.readings[number];
        let residual = model.residual(reading)?;
        let data = residual.bits.slice(residual.data.clone());
        let mut hints = reading.hints.clone();
        if let Layout::Frames { len, .. } = model.layout {
            hints.periods.push(len);
        }
        let named =
            |plain: Plain| Plain { bits: plain.bits + data_kind_bits(&plain.pattern, &residual, &model), ..plain };
        let left = plain::shortest(plain::descriptions(&data, &hints).into_iter().map(named))
            .expect("any bits have a description");

        let is_additive = model.layout != Layout::SelfSynchronising;
        let is_keystream = is_additive && is_constant(&left.pattern, &residual);
        let is_whole = model.layout == Layout::whole(reading.bits.len());
        // A short register of full period is a pattern that repeats, and yet is a register.
        let own_period = full_period(&model)?.filter(|_| is_keystream && is_whole && left.pattern != Pattern::Bursts);
        let is_hidden_keystream = !is_additive && [0, data.len()].contains(&residual.ones);
        if is_hidden_keystream
            || (!is_keystream && !self.is_white(number))
            || (own_period.is_none() && merely_repeats(&model)?)
        {
            return Ok(None);
        }

        // Ties go to the most significant bit first.
        let order = if reading.route.order == Some(BitOrder::Lsb) { 2e-3 } else { 0.0 };
        let own = (self.readings.len() as f64).log2()
            + order
            + model_bits(&model, reading.bits.len(), is_keystream)
            + left.bits;
        let bits = reading.overhead + residual.literal as f64 + own;
        let is_rival =
            |plain: &&Plain| plain.pattern.period().zip(own_period).is_none_or(|(period, own)| period % own != 0);
        let least = |plains: &mut dyn Iterator<Item = &Plain>| {
            plains.filter(is_rival).map(|plain| plain.bits).fold(f64::INFINITY, f64::min)
        };
        let mut saving = least(&mut self.rivals.iter().map(|rival| &rival.1)) - bits;
        match (&model.layout, model.states) {
            // What lies outside a stretch is no evidence either way.
            (Layout::Stream { range, .. }, _) if range.len() < reading.bits.len() => {
                let inside = bits - reading.overhead - (reading.bits.len() - range.len()) as f64;
                saving = least(&mut plain::rivals(&reading.bits.slice(range.clone()), &hints).iter()) - inside;
            }
            (Layout::Frames { .. }, _) => {
                saving = saving.min(reading.overhead + least(&mut plain::rivals(&reading.bits, &hints).iter()) - bits)
            }
            // Any bits can be shifted through a word, so each such state brings only one that is new.
            (_, Some(states)) if matches!(states.notation, Mask::Fibonacci | Mask::GnuRadio) => {
                saving = saving.min((states.length + reading.bits.len() / model.interleave) as f64 - own);
            }
            _ => {}
        }
        let unknown = reading.unknown.as_ref().map_or(0, |unknown| ones(&unknown.slice(residual.data.clone())));
        let false_alarm_log2 = (unknown as f64 - saving).min(0.0);
        let is_doubtful =
            doubts::is_doubtful(&model, reading.bits.len(), &data, &left, is_constant(&left.pattern, &residual))?;
        Ok(Some(Fit { model, reading: number, residual, pattern: left.pattern, bits, false_alarm_log2, is_doubtful }))
    }
}

/// Most kinds of data look the same inverted. The tie goes to fewer ones. For an idle pattern it goes to no inversion,
/// unless that would leave a single one, as a converter's sign bit does.
fn data_kind_bits(pattern: &Pattern, residual: &Residual, model: &Model) -> f64 {
    let loses_tie = match pattern {
        Pattern::Periodic(mask) if mask.len() > 8 && [1, mask.len() - 1].contains(&ones(mask)) => ones(mask) > 1,
        Pattern::Repeats(_) | Pattern::Periodic(_) => model.inverted,
        _ => residual.share() > 0.5,
    };
    (if *pattern == Pattern::Scattered { 1.0 } else { UNUSUAL }) + if loses_tie { 1e-2 } else { 0.0 }
}

/// Everything but the data.
fn model_bits(model: &Model, len: usize, is_keystream: bool) -> f64 {
    let position = (len as f64).log2();
    let standards = Standard::with_connection(&model.connection);
    let is_additive = model.layout != Layout::SelfSynchronising;
    let layout = match &model.layout {
        layout if *layout == Layout::whole(len) => LIKELY,
        Layout::Stream { range, slips } => {
            let ends = f64::from(u8::from(range.start > 0) + u8::from(range.end < len));
            let each = slips.iter().map(|slip| position + count_bits(slip.bits.unsigned_abs() - 1) + 1.0);
            UNUSUAL + ends * position + count_bits(slips.len()) + each.sum::<f64>()
        }
        &Layout::Frames { len, header, first } => {
            UNUSUAL + position + count_bits(header) + if first > 0 { 1.0 + (len as f64).log2() } else { 1.0 }
        }
        &Layout::Packets { header } => 1.0 + count_bits(header),
        Layout::SelfSynchronising => UNUSUAL,
    };
    // The two kinds can look just alike: over idle data, or with one slip for one data bit. Standards then settle it.
    let has_kind = |kind: bool| standards.iter().any(|standard| standard.self_synchronising == kind);
    let is_unlike_standards =
        if is_additive { !is_keystream && has_kind(true) && !has_kind(false) } else { !has_kind(true) };
    let kind = if is_unlike_standards { 6.0 } else { 0.0 };
    let is_usual = standards.iter().any(|standard| standard.state.as_ref() == Some(&model.state));
    let state = match model.states {
        Some(states) => UNUSUAL + (states.length as f64).log2() + states.length as f64,
        None if is_usual => 3.0 + (standards.len() as f64).log2(),
        None if !is_additive => 0.0,
        None => LIKELY + model.state.len() as f64,
    };
    let interleave = if model.interleave == 1 { 1.0 } else { UNUSUAL };
    let inversion = if model.inverted { 1.001 } else { 1.0 };
    polynomial_bits(&model.connection, len, is_additive) + layout + kind + state + interleave + inversion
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
    // A key with a polynomial in x^k is better called k interleaved ones.
    let is_spread = is_additive && INTERLEAVES[1..].iter().any(|&step| is_in_powers_of(connection, step));
    let inner = if is_spread { dense + UNUSUAL } else { dense.min(count_bits(taps) + log2_binomial(length - 1, taps)) };
    // An even number of terms means a factor 1 + x, which is more likely an inversion or NRZI.
    let parity = if taps.is_multiple_of(2) { UNUSUAL } else { 0.0 };
    // Lengths have weights 1/L, which sum to less than 1 + ln n.
    2.0 + (length as f64 * (1.0 + (len as f64).ln())).log2() + inner + parity
}

/// The period of the key, or of a self-synchronising scrambler's response to one bit, if it is at most `most`.
fn period(model: &Model, most: usize) -> Result<Option<usize>> {
    let state = if model.state.len() == model.length() {
        model.state.clone()
    } else {
        Sequence::from_bits([true]).part(0, model.length())
    };
    let phase = Phase { connection: model.connection.clone(), at: 0, state };
    Ok(phase.position_of(&phase.state, 1..most as isize + 1, 0)?.map(|period| period as usize))
}

/// 2^L - 1, if the register is short and has that period.
fn full_period(model: &Model) -> Result<Option<usize>> {
    if !(2..=18).contains(&model.length()) || model.interleave > 1 {
        return Ok(None);
    }
    let full = (1 << model.length()) - 1;
    Ok(period(model, full)?.filter(|&period| period == full))
}

/// Whether the register is hardly shorter to write down than the pattern that it repeats.
fn merely_repeats(model: &Model) -> Result<bool> {
    Ok(!LISTED.contains(&model.connection) && period(model, 2 * model.length() + 32)?.is_some())
}
