//! The adaptive description of data, which is applied to descrambled bits and to raw bits alike.
//!
//! Sixteen *experts* each give a chance to the next byte: that it is zero, or text, or equal to a recent byte, or a step
//! from one. The description mixes them, and moves its weights to those that have lately been right. So it follows
//! telemetry, text, counters and tables from field to field, and takes about 8 bits a byte in noise.
//!
//! Bytes may start at any bit, and that may change. So all eight alignments are described, and the cheapest path through them
//! and through bits that are given as they are is found, as in Viterbi's algorithm.

use crate::identify::bits::{byte_at, equal_bytes, many_equal_bytes};
use crate::identify::constants::{
    AVERAGED_BYTES, BLOCK_BITS, NEAR_STEP, PERIOD_SAMPLE_BITS, RECENT_BYTES, SAMPLE_BITS, SPARSE_SHARE, SWITCH_BITS,
    TEXT_SHARE, WEIGHT_SHARES,
};
use lincomp_core::{BitOrder, Sequence, parallel};
use std::sync::LazyLock;

/// A number for each expert: first those of [`FIXED_CHANCES`], and then those of [`Predictor::chances`].
type Experts = [f32; 16];

/// The weights at the start. They sum to 1.
const FIRST_WEIGHTS: Experts =
    [0.3, 0.15, 0.05, 0.06, 0.03, 0.06, 0.06, 0.08, 0.05, 0.04, 0.015, 0.025, 0.03, 0.03, 0.01, 0.01];

/// For each byte, its chance by the experts that have no memory.
static FIXED_CHANCES: LazyLock<[Experts; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| {
        let byte = byte as u8;
        let biased = |ones: u32| SPARSE_SHARE.powi(ones as i32) * (1.0 - SPARSE_SHARE).powi(8 - ones as i32);
        let fixed = [
            1.0 / 256.0,
            f32::from(byte == 0),
            f32::from(byte == u8::MAX),
            biased(byte.count_ones()),
            biased(byte.count_zeros()),
            text_chance(byte),
            text_chance(byte.reverse_bits()),
        ];
        std::array::from_fn(|expert| fixed.get(expert).copied().unwrap_or(0.0))
    })
});

/// For each difference between two bytes, its chance if they are near. Small ones are the likelier.
static NEAR_CHANCES: LazyLock<[f32; 256]> = LazyLock::new(|| {
    let weight =
        |step: i8| if (-NEAR_STEP..=NEAR_STEP).contains(&step) { 1.0 / f32::from(1 + step.abs()) } else { 0.0 };
    let total: f32 = (-NEAR_STEP..=NEAR_STEP).map(weight).sum();
    std::array::from_fn(|step| weight(step as i8) / total)
});

fn is_printable(byte: u8) -> bool {
    byte.is_ascii_graphic() || byte.is_ascii_whitespace()
}

/// A rough chance of each byte in ASCII text. They sum to less than 1.
fn text_chance(byte: u8) -> f32 {
    match byte {
        b' ' => 0.12,
        b'e' | b't' | b'a' | b'o' | b'i' | b'n' | b's' | b'r' => 0.041,
        b'j' | b'q' | b'x' | b'z' => 0.003,
        b'a'..=b'z' => 0.013,
        b'0'..=b'9' | b'\n' | b'.' | b',' => 0.009,
        byte if is_printable(byte) => 0.0035,
        _ => 0.0001,
    }
}

/// Describes bytes at one alignment. The first bit of a byte is its lowest.
pub struct Predictor {
    average_weights: Experts,
    /// How likely each expert is to have given the last byte.
    last_weights: Experts,
    /// The last four bytes, newest first, as they are and reversed.
    latest: [[u8; 4]; 2],
    recent: [u8; RECENT_BYTES],
    recent_counts: [u8; 256],
    seen: usize,
}

impl Default for Predictor {
    fn default() -> Self {
        Self::new()
    }
}

impl Predictor {
    pub fn new() -> Self {
        Self {
            average_weights: FIRST_WEIGHTS,
            last_weights: FIRST_WEIGHTS,
            latest: [[0; 4]; 2],
            recent: [0; RECENT_BYTES],
            recent_counts: [0; 256],
            seen: 0,
        }
    }

    /// The bits that this byte takes. It is then learned from.
    #[inline]
    pub fn cost(&mut self, byte: u8) -> f32 {
        let chances = self.chances(byte);
        let [last, average, first] = WEIGHT_SHARES;
        let weighted: Experts = std::array::from_fn(|expert| {
            let learned = last * self.last_weights[expert] + average * self.average_weights[expert];
            (learned + first * FIRST_WEIGHTS[expert]) * chances[expert]
        });
        let quarters: [f32; 4] = std::array::from_fn(|lane| (0..4).map(|row| weighted[4 * row + lane]).sum());
        let chance: f32 = quarters.iter().sum();

        let rate = 1.0 / AVERAGED_BYTES.min(self.seen as f32 + 4.0);
        for (expert, weighted) in weighted.into_iter().enumerate() {
            // The small constant keeps an idle expert's weight from becoming subnormal, which is slow.
            self.last_weights[expert] = weighted * chance.recip() + 1e-12;
            self.average_weights[expert] += rate * (self.last_weights[expert] - self.average_weights[expert]);
        }
        self.remember(byte);
        -log2(chance)
    }

    #[inline]
    fn chances(&self, byte: u8) -> Experts {
        let mut chances = FIXED_CHANCES[usize::from(byte)];
        chances[7] = f32::from(self.recent_counts[usize::from(byte)]) / self.seen.clamp(1, RECENT_BYTES) as f32;
        for (lag, earlier) in self.latest[0].into_iter().enumerate() {
            chances[8 + lag] = f32::from(byte == earlier);
        }
        // A number's bits may come in either order. It may be near the one before it, in words of 1, 2 or 4 bytes.
        // Or it may take the same step again, as a counter does.
        let near = &*NEAR_CHANCES;
        for (order, number) in [byte, byte.reverse_bits()].into_iter().enumerate() {
            let [first, second, _, fourth] = self.latest[order];
            let nearness = |earlier: u8| near[usize::from(number.wrapping_sub(earlier))];
            chances[12 + order] = (2.0 * nearness(first) + nearness(second) + nearness(fourth)) / 4.0;
            chances[14 + order] = f32::from(number.wrapping_sub(first) == first.wrapping_sub(second));
        }
        chances
    }

    #[inline]
    fn remember(&mut self, byte: u8) {
        for (latest, number) in self.latest.iter_mut().zip([byte, byte.reverse_bits()]) {
            *latest = [number, latest[0], latest[1], latest[2]];
        }
        let oldest = std::mem::replace(&mut self.recent[self.seen % RECENT_BYTES], byte);
        self.recent_counts[usize::from(oldest)] -= u8::from(self.seen >= RECENT_BYTES);
        self.recent_counts[usize::from(byte)] += 1;
        self.seen += 1;
    }
}

/// To four decimals, by the series for the inverse hyperbolic tangent. It is quick, and the same on every system.
#[inline]
fn log2(positive: f32) -> f32 {
    let exponent = (positive.to_bits() >> 23) as f32 - 127.0;
    let significand = f32::from_bits(positive.to_bits() & 0x7f_ffff | 1f32.to_bits());
    let t = (significand - 1.0) / (significand + 1.0);
    let square = t * t;
    exponent + 2.0 * std::f32::consts::LOG2_E * t * (1.0 + square * (1.0 / 3.0 + square * (1.0 / 5.0 + square / 7.0)))
}

/// For each whole eight bits, how many bits fewer than eight the description takes there.
pub fn savings(bits: &Sequence) -> Vec<f32> {
    savings_where(bits, &|_| true)
}

/// The same, but in a long capture a block is passed over unless it has many equal bytes somewhere.
pub fn sieved_savings(bits: &Sequence) -> Vec<f32> {
    let least = many_equal_bytes(bits.len());
    savings_where(bits, &|block| {
        bits.len() <= SAMPLE_BITS || equal_bytes(block).into_iter().any(|count| count >= least)
    })
}

fn savings_where(bits: &Sequence, is_described: &(dyn Fn(&Sequence) -> bool + Sync)) -> Vec<f32> {
    let blocks = bits.len().div_ceil(BLOCK_BITS);
    let savings = |number: usize| {
        let block = bits.slice(number * BLOCK_BITS..(number + 1) * BLOCK_BITS);
        if is_described(&block) { block_savings(&block) } else { vec![0.0; block.len() / 8] }
    };
    parallel::map(blocks > 1, blocks, savings).concat()
}

fn block_savings(bits: &Sequence) -> Vec<f32> {
    let words = bits.bits();
    let starts = bits.len().saturating_sub(7);
    let mut predictors: [Predictor; 8] = std::array::from_fn(|_| Predictor::new());
    let gains: Vec<_> = (0..starts).map(|start| 8.0 - predictors[start % 8].cost(byte_at(words, start))).collect();

    // The most that is saved before each bit: by any path, and by one that has just ended a byte.
    let mut best = vec![0.0f32; bits.len() + 1];
    let mut after_byte = vec![f32::NEG_INFINITY; bits.len() + 8];
    // At the start, only the alignment must be named.
    let switch = |start: usize| if start < 8 { 3.0 } else { SWITCH_BITS };
    for place in 0..=bits.len() {
        best[place] = best[place.saturating_sub(1)].max(after_byte[place]);
        if place < starts {
            after_byte[place + 8] = after_byte[place].max(best[place] - switch(place)) + gains[place];
        }
    }

    let mut savings = vec![0.0; bits.len() / 8];
    let mut place = bits.len();
    let mut is_in_bytes = false;
    while place >= 8 {
        if !is_in_bytes && after_byte[place] < best[place] {
            place -= 1;
            continue;
        }
        place -= 8;
        is_in_bytes = after_byte[place] >= best[place] - switch(place);
        savings[place / 8] += gains[place] - if is_in_bytes { 0.0 } else { switch(place) };
    }
    savings
}

/// The length of the description. That of a long capture is estimated from a few blocks along it.
pub fn length(bits: &Sequence) -> f64 {
    let mut sample = bits.clone();
    if bits.len() > SAMPLE_BITS {
        let blocks = SAMPLE_BITS / BLOCK_BITS;
        sample = bits.part(0, 0);
        for start in (0..blocks).map(|number| (bits.len() - BLOCK_BITS) / (blocks - 1) * number) {
            sample.append(&bits.part(start, BLOCK_BITS)).expect("the sample is small");
        }
    }
    let saved: f64 = savings(&sample).into_iter().map(f64::from).sum();
    bits.len() as f64 * (1.0 - saved / sample.len().max(1) as f64)
}

/// If the bits are text, the order of each byte's bits, and the bit at which bytes start. The order may be known.
pub fn text_alignment(bits: &Sequence, known: Option<BitOrder>) -> Option<(BitOrder, usize)> {
    let bytes = |(order, phase): (BitOrder, usize)| {
        let sample = bits.slice(phase..PERIOD_SAMPLE_BITS);
        sample.part(0, sample.len() / 8 * 8).to_bytes(order).expect("they are bits")
    };
    let orders = [BitOrder::Msb, BitOrder::Lsb].into_iter().filter(|&own| known.is_none_or(|order| order == own));
    let choices = orders.flat_map(|order| (0..8).map(move |phase| (order, phase)));
    let unlikeness = |&choice: &_| -bytes(choice).into_iter().map(|byte| text_chance(byte).sqrt()).sum::<f32>();
    let choice = choices.min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b))).expect("there is an order");
    let bytes = bytes(choice);
    let printable = bytes.iter().filter(|&&byte| is_printable(byte)).count();
    (printable as f64 > TEXT_SHARE * bytes.len() as f64).then_some(choice)
}
