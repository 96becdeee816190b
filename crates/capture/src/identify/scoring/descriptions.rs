//! Descriptions of a whole stretch of bits that need no register, each with its length.
//!
//! They serve twice. For the capture itself they are the null models, which a find must beat. For what is left once a register
//! is removed, they describe idle data, in fewer bits than the adaptive description could. Each is a prefix code.

use super::adaptive;
use crate::identify::bits::{count_bits, entropy, ones, repeated, scattered, share_of_ones, xor};
use crate::identify::constants::{PERIOD_SAMPLE_BITS, QUIET_BYTES, SAMPLE_BITS, SHORT_PERIOD, UNUSUAL};
use crate::register::inverted_if;
use lincomp_core::{Sequence, set_bits};

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    /// Independent bits, with fewer ones than zeros.
    Scattered,
    /// Zeros, and payloads of anything.
    Payloads,
    /// Each bit tends to be the one before it.
    Runs,
    /// Most bits are those this far before them.
    Repeats(usize),
    /// Most bits follow this pattern, over and over.
    Periodic(Sequence),
    /// Whatever the adaptive description follows.
    Adaptive,
}

impl Pattern {
    /// Whether it is a short pattern that repeats, as a link sends when it has nothing to say.
    pub fn is_idle(&self) -> bool {
        self.period().is_some_and(|period| period <= SHORT_PERIOD)
    }

    pub fn period(&self) -> Option<usize> {
        match self {
            Self::Repeats(period) => Some(*period),
            Self::Periodic(pattern) => Some(pattern.len()),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct DataCost {
    pub bits: f64,
    pub pattern: Pattern,
}

/// The descriptions of idle data: zeros with wrong bits or payloads, or a pattern with a short period or one of these `periods`.
pub fn of_idle_data(bits: &Sequence, periods: &[usize]) -> Vec<DataCost> {
    let mut all = Vec::new();
    let mut offer = |bits, pattern| all.push(DataCost { bits, pattern });
    let len = bits.len();
    let count = ones(bits);
    if 2 * count <= len {
        offer(scattered(len, count), Pattern::Scattered);
        offer(payloads(bits), Pattern::Payloads);
    }
    let mut periods = periods.to_vec();
    periods.extend(short_period(&bits.slice(0..PERIOD_SAMPLE_BITS)).into_iter().chain([8, 16, 32]));
    periods.sort_unstable();
    periods.dedup();
    for period in periods.into_iter().filter(|&period| 1 < period && period < len) {
        let naming = count_bits(period) + period as f64;
        let changes = bits.differences(period);
        offer(naming + sparse(&changes), Pattern::Repeats(period));
        if ones(&changes) == 0 {
            offer(naming, Pattern::Periodic(bits.part(0, period)));
        } else if has_columns(&bits.slice(0..PERIOD_SAMPLE_BITS.max(8 * period)), period) {
            let sample = bits.slice(0..SAMPLE_BITS.max(64 * period));
            let usual =
                Sequence::from_bits(column_counts(&sample, period).into_iter().map(|(ones, rows)| 2 * ones > rows));
            offer(naming + sparse(&xor(bits, &repeated(&usual, len))), Pattern::Periodic(usual));
        }
    }
    all
}

/// The descriptions that a find must beat. A bias is given for nothing, and ones may be the more common.
pub fn null_models(bits: &Sequence, periods: &[usize]) -> Vec<DataCost> {
    let mut all = of_idle_data(bits, periods);
    let mut offer = |bits, pattern| all.push(DataCost { bits, pattern });
    let count = ones(bits);
    let runs = ones(&bits.differences(1)) / 2;
    offer(entropy([count, bits.len() - count]), Pattern::Scattered);
    offer(
        2.0 + [count, bits.len() - count].map(|len| scattered(len, len.min(runs))).iter().sum::<f64>(),
        Pattern::Runs,
    );
    offer(UNUSUAL + adaptive::length(bits), Pattern::Adaptive);
    if 2 * count > bits.len() {
        offer(payloads(&inverted_if(true, bits.clone())), Pattern::Payloads);
    }
    all
}

/// The null model of counters and smooth tables in words of any width: each word by how its step differs from the last step.
pub fn of_steps(words: &[u64], width: usize) -> DataCost {
    let change = |three: &[u64]| {
        let change = three[2].wrapping_sub(three[1]).wrapping_sub(three[1]).wrapping_add(three[0]);
        ((change << (64 - width)) as i64 >> (64 - width)).unsigned_abs() as f64
    };
    let each = words.windows(3).map(|three| 1.0 + 2.0 * (1.0 + 2.0 * change(three)).log2());
    DataCost { bits: UNUSUAL + (2 * width) as f64 + each.sum::<f64>(), pattern: Pattern::Adaptive }
}

/// Says at which bytes the payloads start and end, and then gives them whole.
fn payloads(bits: &Sequence) -> f64 {
    let mut edges = 0;
    let mut inside = 0;
    let mut latest: Option<usize> = None;
    for (index, word) in bits.bits().iter().enumerate().filter(|entry| *entry.1 != 0) {
        // A payload that goes on through a word with no zero byte is the usual case in dense bits.
        let has_zero_byte = word.wrapping_sub(0x0101_0101_0101_0101) & !word & 0x8080_8080_8080_8080 != 0;
        if !has_zero_byte && latest == (8 * index).checked_sub(1) && index > 0 {
            inside += 8;
            latest = Some(8 * index + 7);
            continue;
        }
        for (place, _) in (8 * index..).zip(word.to_le_bytes()).filter(|entry| entry.1 != 0) {
            match latest.replace(place).map(|latest| place - latest).filter(|&gap| gap <= QUIET_BYTES) {
                Some(gap) => inside += gap,
                None => (edges, inside) = (edges + 2, inside + 1),
            }
        }
    }
    scattered(bits.len().div_ceil(8) + 1, edges) + 8.0 * inside as f64
}

fn sparse(bits: &Sequence) -> f64 {
    1.0 + scattered(bits.len(), ones(bits)).min(payloads(bits))
}

/// The short period at which the bits repeat best.
fn short_period(bits: &Sequence) -> Option<usize> {
    let cost = |period: usize| {
        let changes = bits.differences(period);
        let count = ones(&changes).min(changes.len() / 2);
        period as f64 + entropy([count, changes.len() - count])
    };
    let costs = (2..=SHORT_PERIOD.min(bits.len() / 2)).map(|period| (cost(period), period));
    costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

/// For each place in the period, the ones, and the rows that reach it.
fn column_counts(bits: &Sequence, period: usize) -> Vec<(usize, usize)> {
    let mut columns: Vec<_> = (0..period).map(|column| (0, (bits.len() - column).div_ceil(period))).collect();
    let mut row_start = 0;
    for place in set_bits(bits.bits()) {
        while place >= row_start + period {
            row_start += period;
        }
        columns[place - row_start].0 += 1;
    }
    columns
}

/// Whether a bias for each place would repay counting them all.
fn has_columns(sample: &Sequence, period: usize) -> bool {
    let share = share_of_ones(sample);
    let surprise = |&(ones, rows): &(usize, usize)| (ones as f64 - share * rows as f64).powi(2) / rows as f64;
    let chi_square = column_counts(sample, period).iter().map(surprise).sum::<f64>() / (share * (1.0 - share));
    chi_square > 1.5 * period as f64 + 20.0
}
