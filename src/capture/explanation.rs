//! What `identify` finds.

use super::bits::{repeated, share_of_ones, xor};
use super::doubts;
use super::model::{Layout, Model};
use super::offset::steps_between;
use super::plain::{Pattern, SHORT_PERIOD};
use super::readings::{Reading, Route};
use super::scoring::{FOUND_LOG2, Fit, Judge};
use crate::field::set_bits;
use crate::register::{Code, Register, Slip, Standard};
use crate::{BitOrder, Polynomial, Result, Sequence};

/// A capture is drawn as at most this many stretches, each of at least so many bits.
const BINS: usize = 400;
const LEAST_BIN_BITS: usize = 8;
/// Bits look random unless a plain description is shorter than this share of them.
const RANDOM_SHARE: f64 = 0.98;

/// A register whose output the bits are, but for some errors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The base-2 logarithm of a bound on the chance that bits with no register behind them fit some register as well.
    pub false_alarm_log2: f64,
    /// That of one register. Its degree is the register's length L.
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
    pub(crate) shape: Box<Shape>,
}

/// The rest of what is known of a capture.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub route: Route,
    pub model: Model,
    /// The bits of the reading.
    pub len: usize,
    pub packet_starts: Vec<usize>,
    pub data: Data,
    /// Whether the wrong bits are bunched, as a payload among zeros is.
    pub has_bursts: bool,
    pub may_be_reseeded: bool,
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
    /// Its bytes start at this bit of every eight, counted from where the descrambled data does.
    Text {
        order: BitOrder,
        phase: usize,
    },
}

/// How a capture is cut into frames, in each of which the register starts afresh. All are counts of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frames {
    /// The length of each.
    pub len: usize,
    /// The start of each that is not scrambled.
    pub header: usize,
    /// Where the first whole one starts.
    pub first: usize,
}

impl Explanation {
    /// The frames, if there are any. Only [`identify_capture`](super::identify_capture) looks for them.
    pub fn frames(&self) -> Option<Frames> {
        let Layout::Frames { len, header, first } = self.shape.model.layout else { return None };
        Some(Frames { len, header, first })
    }

    /// The places at which the capture gained or lost bits, likewise.
    pub fn slips(&self) -> &[Slip] {
        if let Layout::Stream { slips, .. } = &self.shape.model.layout { slips } else { &[] }
    }

    pub(super) fn new(fit: &Fit, reading: &Reading) -> Result<Self> {
        let model = &fit.model;
        let residual = &fit.residual;
        let len = residual.bits.len();
        let is_additive = model.layout != Layout::SelfSynchronising;
        let share = residual.share();
        let data = match fit.pattern {
            _ if fit.has_constant_data() => Data::Constant,
            Pattern::Periodic(ref pattern) => {
                Data::Periodic(pattern.len(), (residual.data.start == 0).then(|| pattern.clone()))
            }
            Pattern::Repeats(period) => Data::Periodic(period, None),
            Pattern::Text { order, phase } => Data::Text { order, phase: (residual.data.start + phase) % 8 },
            _ => Data::Biased(share),
        };
        let wrong = match &data {
            Data::Periodic(_, Some(pattern)) if residual.data.end == len => {
                Some(xor(&residual.bits, &repeated(pattern, len)))
            }
            Data::Constant => Some(residual.bits.clone()),
            Data::Biased(share) if *share <= 0.25 => Some(residual.bits.clone()),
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
        Ok(Self {
            false_alarm_log2: fit.false_alarm_log2,
            connection: model.connection.clone(),
            interleave: model.interleave,
            state: model.state.clone(),
            bit_order: reading.route.order,
            inverted: model.inverted,
            error_positions: positions.filter(|&position| !model.layout.is_header(position)).collect(),
            standards,
            offset: offsets.first().copied().flatten(),
            shape: Box::new(Shape {
                route: reading.route,
                model: model.clone(),
                len,
                packet_starts: reading.packet_starts(),
                data,
                has_bursts: fit.pattern == Pattern::Bursts,
                may_be_reseeded: doubts::may_be_reseeded(model, residual),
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

/// The share of ones in each of equal stretches.
fn shares(bits: &Sequence) -> Vec<f64> {
    let count = (bits.len() / LEAST_BIN_BITS).clamp(1, BINS);
    let edge = |bin: usize| (bin as f64 / count as f64 * bits.len() as f64) as usize;
    (0..count).map(|bin| share_of_ones(&bits.slice(edge(bin)..edge(bin + 1)))).collect()
}

/// The best account of a capture that has no register in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Seen {
    pub route: Route,
    pub len: usize,
    pub look: Look,
    /// The polynomial that came nearest, if one came near, and its false alarm chance.
    pub near_miss: Option<(Polynomial, f64)>,
    /// The share of ones, along the capture.
    pub shares: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Look {
    Random,
    /// With its share of ones.
    Biased(f64),
    Runs,
    Repeats(usize),
    AlikePackets,
    Text,
    /// Some bytes, or some places in a word, are more often one thing than another.
    Structured,
}

impl Seen {
    pub(super) fn of(judge: &Judge, near_miss: Option<(Polynomial, f64)>) -> Self {
        // A pattern is named only if it stands out as a register would have to.
        let cost = |(_, plain): &&(usize, super::plain::Plain)| {
            plain.bits - if plain.pattern == Pattern::Scattered { 0.0 } else { FOUND_LOG2 / 2.0 }
        };
        let (number, plain) =
            judge.rivals.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).expect("any bits have a description");
        let reading = &judge.readings[*number];
        let look = match plain.pattern {
            _ if plain.bits > RANDOM_SHARE * reading.size() + FOUND_LOG2 / 2.0 => Look::Random,
            Pattern::Scattered | Pattern::Bursts => Look::Biased(share_of_ones(&reading.bits)),
            Pattern::Runs => Look::Runs,
            Pattern::Repeats(period) => Look::Repeats(period),
            Pattern::Periodic(ref pattern) => Look::Repeats(pattern.len()),
            Pattern::Columns(period) if period > SHORT_PERIOD => Look::Repeats(period),
            Pattern::Packets => Look::AlikePackets,
            Pattern::Text { .. } => Look::Text,
            Pattern::Columns(_) | Pattern::Bytes => Look::Structured,
        };
        // Bits that look random say nothing of NRZI, and the changes in biased ones are only the bias again.
        let is_nrzi = reading.route.line_code == Some(crate::register::LineCode::Nrzi);
        let look = if is_nrzi && matches!(look, Look::Biased(_)) { Look::Runs } else { look };
        let route = Route { line_code: reading.route.line_code.filter(|_| !is_nrzi), ..reading.route };
        Self { route, len: reading.bits.len(), look, near_miss, shares: shares(&reading.bits) }
    }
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
    /// That of the best explanation; with none, the nearest that any came, which is at most 0.
    pub false_alarm_log2: f64,
    pub(crate) seen: Seen,
}
