//! The cost of each byte in the adaptive description.
//!
//! Sixteen *experts* each give a chance to the next byte: that it is zero, or text, or equal to a recent byte, or a step
//! from one. The description mixes them, and moves its weights to those that have lately been right. So it follows
//! telemetry, text, counters and tables from field to field, and takes about 8 bits a byte in noise.
//!
//! Eight streams are described side by side, each in a lane of its own of a vector.

use crate::identify::constants::{AVERAGED_BYTES, NEAR_STEP, RECENT_BYTES, SPARSE_SHARE, WEIGHT_SHARES};
use std::array::from_fn;
use std::sync::LazyLock;
use wide::{f32x8, i32x8};

pub const STREAMS: usize = 8;
/// A number for each stream.
type ExpertLanes = f32x8;
const EXPERTS: usize = 16;

/// The weights at the start, in the order of [`Predictors::chances`]. They sum to 1.
const FIRST_WEIGHTS: [f32; EXPERTS] =
    [0.3, 0.15, 0.05, 0.06, 0.03, 0.06, 0.06, 0.08, 0.05, 0.04, 0.015, 0.025, 0.03, 0.03, 0.01, 0.01];

/// For each byte: its chances as sparse ones, as sparse zeros, and as text in each bit order; and its value in the other order.
static TABLE: LazyLock<[[f32; 5]; 256]> = LazyLock::new(|| {
    let biased = |ones: u32| SPARSE_SHARE.powi(ones as i32) * (1.0 - SPARSE_SHARE).powi(8 - ones as i32);
    from_fn(|byte| {
        let (byte, reversed) = (byte as u8, (byte as u8).reverse_bits());
        [
            biased(byte.count_ones()),
            biased(byte.count_zeros()),
            text_chance(byte),
            text_chance(reversed),
            reversed.into(),
        ]
    })
});

/// The chance of a step s between two bytes that are near is this over 1 + |s|.
const NEAR_SCALE: f32 = {
    let (mut total, mut step) = (1.0, 1);
    while step <= NEAR_STEP {
        total += 2.0 / (1 + step) as f32;
        step += 1;
    }
    1.0 / total
};

pub fn is_printable(byte: u8) -> bool {
    byte.is_ascii_graphic() || byte.is_ascii_whitespace()
}

/// A rough chance of each byte in ASCII text. They sum to less than 1.
pub fn text_chance(byte: u8) -> f32 {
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

/// The first bit of a byte is its lowest.
pub struct Predictors {
    average_weights: [ExpertLanes; EXPERTS],
    /// How likely each expert is to have given the last byte.
    last_weights: [ExpertLanes; EXPERTS],
    /// The last four bytes, newest first, as they are and reversed.
    latest: [[ExpertLanes; 4]; 2],
    recent: [[u8; STREAMS]; RECENT_BYTES],
    recent_counts: [[u8; 256]; STREAMS],
    seen: usize,
}

impl Default for Predictors {
    fn default() -> Self {
        let weights = FIRST_WEIGHTS.map(ExpertLanes::splat);
        Self {
            average_weights: weights,
            last_weights: weights,
            latest: Default::default(),
            recent: [[0; STREAMS]; RECENT_BYTES],
            recent_counts: [[0; 256]; STREAMS],
            seen: 0,
        }
    }
}

impl Predictors {
    /// The bits that the next byte of each stream takes. It is then learned from.
    pub fn costs(&mut self, bytes: [u8; STREAMS]) -> [f32; STREAMS] {
        let mut weighted = self.chances(bytes);
        let [last, average, first] = WEIGHT_SHARES;
        let mut chance = ExpertLanes::ZERO;
        for (expert, weighted) in weighted.iter_mut().enumerate() {
            let learned = self.last_weights[expert] * last + self.average_weights[expert] * average;
            *weighted *= learned + first * FIRST_WEIGHTS[expert];
            chance += *weighted;
        }
        let (rate, scale) = (1.0 / AVERAGED_BYTES.min(self.seen as f32 + 4.0), ExpertLanes::ONE / chance);
        for (expert, weighted) in weighted.into_iter().enumerate() {
            // The small constant keeps an idle expert's weight from becoming subnormal, which is slow.
            self.last_weights[expert] = weighted * scale + 1e-12;
            self.average_weights[expert] += (self.last_weights[expert] - self.average_weights[expert]) * rate;
        }
        let oldest = std::mem::replace(&mut self.recent[self.seen % RECENT_BYTES], bytes);
        for (stream, counts) in self.recent_counts.iter_mut().enumerate() {
            counts[usize::from(oldest[stream])] -= u8::from(self.seen >= RECENT_BYTES);
            counts[usize::from(bytes[stream])] += 1;
        }
        self.seen += 1;
        (-log2(chance)).to_array()
    }

    /// What each expert gives to these bytes, which then join the latest.
    #[inline]
    fn chances(&mut self, bytes: [u8; STREAMS]) -> [ExpertLanes; EXPERTS] {
        let table = &*TABLE;
        let column = |column: usize| ExpertLanes::new(from_fn(|stream| table[usize::from(bytes[stream])][column]));
        let numbers = [i32x8::new(bytes.map(i32::from)).round_float(), column(4)];
        let equal = |a: ExpertLanes, b: ExpertLanes| a.simd_eq(b) & ExpertLanes::ONE;
        let counts = i32x8::new(from_fn(|stream| self.recent_counts[stream][usize::from(bytes[stream])].into()));
        let mut chances = [ExpertLanes::splat(1.0 / 256.0); EXPERTS];
        chances[1] = equal(numbers[0], ExpertLanes::ZERO);
        chances[2] = equal(numbers[0], ExpertLanes::splat(255.0));
        chances[7] = counts.round_float() * (1.0 / self.seen.clamp(1, RECENT_BYTES) as f32);
        for place in 0..4 {
            chances[3 + place] = column(place);
            chances[8 + place] = equal(numbers[0], self.latest[0][place]);
        }
        // A number's bits may come in either order. It may be near the one before it, in words of 1, 2 or 4 bytes.
        // Or it may take the same step again, as a counter does.
        for (order, number) in numbers.into_iter().enumerate() {
            let [first, second, third, fourth] = self.latest[order];
            let near = |earlier: ExpertLanes| nearness(number - earlier);
            chances[12 + order] = (near(first) * 2.0 + near(second) + near(fourth)) * (NEAR_SCALE / 4.0);
            let change = (number - first * 2.0 + second).abs();
            chances[14 + order] = equal(change * (change - 256.0), ExpertLanes::ZERO);
            self.latest[order] = [number, first, second, third];
        }
        chances
    }
}

/// The weight of a difference of two bytes, taken modulo 256.
#[inline]
fn nearness(difference: ExpertLanes) -> ExpertLanes {
    let step = 128.0 - (128.0 - difference.abs()).abs();
    step.simd_le(ExpertLanes::splat(NEAR_STEP.into())) & (1.0 / (step + 1.0))
}

/// To four decimals, by the series for the inverse hyperbolic tangent. It is quick, and the same on every system.
#[inline]
fn log2(positive: ExpertLanes) -> ExpertLanes {
    let bits: i32x8 = bytemuck::cast(positive);
    let exponent: i32x8 = bits >> 23;
    let significand = bytemuck::cast::<_, ExpertLanes>(bits & i32x8::splat(0x7f_ffff)) | ExpertLanes::ONE;
    let t = (significand - 1.0) / (significand + 1.0);
    let square = t * t;
    let series = 1.0 + square * (1.0 / 3.0 + square * (1.0 / 5.0 + square * (1.0 / 7.0)));
    exponent.round_float() - 127.0 + 2.0 * std::f32::consts::LOG2_E * t * series
}
