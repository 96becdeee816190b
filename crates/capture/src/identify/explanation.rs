//! What `identify` finds.

use super::bits::{repeated, shares, xor};
use super::constants::{COVERING_SHARE, LAGS, NOISY_SHARE};
use super::layouts::{Frames, Outline};
use super::model::Model;
use super::offset::steps_between;
use super::readings::{Reading, Route};
use super::scoring::checks::{self, DataCheck};
use super::scoring::descriptions::Pattern;
use super::scoring::judge::Scored;
use super::seen::Seen;
use crate::register::{Code, Register, Slip, Standard};
use lincomp_core::{BitOrder, Doubt, Polynomial, Result, Sequence, set_bits};
use std::ops::Range;

/// A register whose output the bits are, but for some errors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The base-2 logarithm of a bound on the chance that bits from a null model fit some register as well.
    pub false_alarm_log2: f64,
    /// The connection polynomial of one register. Its degree is the register's length L.
    pub connection: Polynomial,
    /// k, when the bits are k interleaved outputs of that register; else 1.
    pub interleave: usize,
    /// The first k L bits, with errors corrected and inversion undone.
    pub state: Sequence,
    /// How bytes become the bits, or `None` if the input was bits.
    pub bit_order: Option<BitOrder>,
    /// Whether the bits are the inverse of the output.
    pub inverted: bool,
    /// The wrong bits, counted from 0 in that order.
    pub error_positions: Vec<usize>,
    /// The standards with this polynomial, whatever their polarity.
    pub standards: Vec<&'static Standard>,
    /// The steps to this state from the usual one of the first of them.
    pub offset: Option<u64>,
    pub shape: Box<Shape>,
}

/// The rest of what is known of a capture.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub route: Route,
    pub model: Model,
    /// The bits of the reading.
    pub len: usize,
    pub outline: Outline,
    /// The stretches that hold the link, if the rest is noise.
    pub bursts: Vec<Range<usize>>,
    pub doubts: Vec<Doubt>,
    pub check: Option<DataCheck>,
    pub data: Data,
    pub pieces: super::Pieces,
    /// Whether the wrong bits are bunched, as a payload among zeros is.
    pub has_payloads: bool,
    /// For each standard, the steps from its usual state.
    pub offsets: Vec<Option<u64>>,
    pub code: Option<Code>,
    /// Along the capture, the share of bits that are wrong; or under live data, that are 1.
    pub shares: Vec<f64>,
}

/// What lies under the scrambler.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Constant,
    /// With its pattern, from the capture's start, if that keeps its place throughout.
    Periodic(usize, Option<Sequence>),
    /// With its share of ones.
    Biased(f64),
    /// Text, whose bytes start at this bit of every eight, counted from where the descrambled data does.
    Text {
        order: BitOrder,
        phase: usize,
    },
}

impl Explanation {
    /// The frames, if there are any. Only [`identify_capture`](super::identify_capture) looks for them.
    pub fn frames(&self) -> Option<Frames> {
        self.shape.outline.frames
    }

    /// The places at which the capture gained or lost bits, likewise.
    pub fn slips(&self) -> &[Slip] {
        &self.shape.outline.slips
    }

    /// The stretches of a noisy capture that hold the link. There are none if the link fills the capture.
    pub fn bursts(&self) -> &[Range<usize>] {
        &self.shape.bursts
    }

    /// What the bits leave open: [`Doubt::Kind`], [`Doubt::Framing`] or [`Doubt::Derived`].
    pub fn doubts(&self) -> &[Doubt] {
        &self.shape.doubts
    }

    pub(super) fn new(fit: &Scored, reading: &Reading, doubts: Vec<Doubt>) -> Result<Self> {
        let model = &fit.model;
        let residual = &fit.residual;
        let len = residual.bits.len();
        let is_additive = model.is_additive();
        let outline = model.layout.outline(reading);
        let share = residual.share();
        let data = match fit.pattern {
            _ if fit.has_constant_data() => Data::Constant,
            Pattern::Periodic(ref pattern) => {
                Data::Periodic(pattern.len(), (residual.data.start == 0).then(|| pattern.clone()))
            }
            Pattern::Repeats(period) => Data::Periodic(period, None),
            _ => fit.text.map_or(Data::Biased(share), |(order, phase)| Data::Text { order, phase }),
        };
        let wrong = match &data {
            Data::Periodic(_, Some(pattern)) if residual.data.end == len => {
                Some(xor(&residual.bits, &repeated(pattern, len)))
            }
            Data::Constant => Some(residual.bits.clone()),
            Data::Biased(share) if *share <= NOISY_SHARE && fit.pattern == Pattern::Scattered => {
                Some(residual.bits.clone())
            }
            _ => None,
        };
        let wrong = wrong.filter(|_| is_additive);
        let positions = wrong.iter().flat_map(|wrong| set_bits(wrong.bits()));

        let standards = Standard::with_connection(&model.connection);
        let is_one_key = is_additive && model.interleave == 1;
        let offset = |standard: &&Standard| {
            let usual = standard.state.as_ref().filter(|_| is_one_key)?;
            steps_between(model.connection.coefficients().bits()[0], usual.bits()[0], model.state.bits()[0])
        };
        let offsets: Vec<_> = standards.iter().map(offset).collect();
        let code = if is_one_key { Code::of(&model.connection, &model.state)? } else { None };
        let bursts = bursts(fit, &outline);
        Ok(Self {
            false_alarm_log2: fit.false_alarm_log2,
            connection: model.connection.clone(),
            interleave: model.interleave,
            state: model.state.clone(),
            bit_order: reading.route.order,
            inverted: model.inverted,
            error_positions: positions
                .filter(|&position| outline.frames.is_none() || !outline.is_header(position))
                .collect(),
            standards,
            offset: offsets.first().copied().flatten(),
            shape: Box::new(Shape {
                route: reading.route,
                model: model.clone(),
                len,
                pieces: super::pieces::of(fit, reading, &outline, &bursts, &data),
                bursts,
                doubts,
                check: fit
                    .check
                    .filter(|check| matches!(check, DataCheck::Crc(..)))
                    .or_else(|| checks::in_packets(&residual.bits, &outline.restarts))
                    .or(fit.check),
                outline,
                data,
                has_payloads: fit.pattern != Pattern::Scattered,
                offsets,
                code,
                shares: shares(wrong.as_ref().unwrap_or(&residual.bits)),
            }),
        })
    }

    /// The one register that gives the bits without their errors, interleaved and inverted as they are.
    pub fn register(&self) -> Result<Register> {
        let (connection, state) = (self.connection.clone(), self.state.clone());
        Model { connection, state, interleave: self.interleave, inverted: self.inverted, ..self.shape.model.clone() }
            .register()
    }
}

/// Where the keystream starts afresh at listed places, each starts a burst, which ends where the data last looks simple.
fn bursts(fit: &Scored, outline: &Outline) -> Vec<Range<usize>> {
    let len = fit.residual.bits.len();
    if !outline.lists_restarts {
        let is_in_noise = outline.restarts.is_empty() && !fit.has_constant_data() && fit.pattern == Pattern::Adaptive;
        let held: usize = fit.bursts.iter().map(Range::len).sum();
        return if is_in_noise && (held as f64) < COVERING_SHARE * len as f64 {
            fit.bursts.clone()
        } else {
            Vec::new()
        };
    }
    let nexts = outline.restarts[1..].iter().chain([&len]);
    let burst = |(&start, &next): (&usize, &usize)| {
        let last = fit.bursts.iter().rfind(|burst| burst.start < next && burst.end > start + 8 * LAGS);
        start..last.map_or(next, |last| last.end.min(next))
    };
    outline.restarts.iter().zip(nexts).map(burst).collect()
}

/// What [`identify`](super::identify()) finds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Identification {
    /// The simplest explanation, if any has a false alarm chance of 2^-32 or less: the one with the fewest bits of
    /// polynomial, state, layout and data.
    pub best: Option<Explanation>,
    /// A few others that also reach that level.
    pub alternatives: Vec<Explanation>,
    /// The false alarm bound of the best explanation; with none, the nearest that any came, which is at most 0.
    pub false_alarm_log2: f64,
    pub seen: Seen,
}
