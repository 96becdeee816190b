//! Descriptions of bits that need no register, each with its length in bits.
//!
//! They serve twice. For the capture itself they are what a find must beat. For what is left once a register is removed, they
//! are the models of the data. Each is a prefix code, in which every parameter is paid for.

use super::bits::{ones, repeated, share_of_ones, window, xor};
use crate::field::set_bits;
use crate::register::inverted_if;
use crate::{BitOrder, Sequence};
use statrs::function::{factorial::ln_binomial, gamma::ln_gamma};
use std::collections::HashMap;
use std::f64::consts::LN_2;
use std::sync::LazyLock;

/// Every period up to this is tried. Longer ones must be given.
pub const SHORT_PERIOD: usize = 64;
/// Periods and the place of text are chosen on this many bits.
const SAMPLE_BITS: usize = 1 << 14;
/// Long periods are sought in this many.
const LAG_SAMPLE_BITS: usize = 1 << 18;
/// Fewer zero bytes than this do not end a burst.
const QUIET_BYTES: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    /// Independent bits, with fewer ones than zeros.
    Scattered,
    /// Zeros, and bursts of anything.
    Bursts,
    /// Each bit tends to be the one before it.
    Runs,
    /// Most bits are those this far before them.
    Repeats(usize),
    /// Most bits follow this pattern, over and over.
    Periodic(Sequence),
    /// Each place in a word or frame of this length has a bias of its own.
    Columns(usize),
    /// Each packet is much like the one before it.
    Packets,
    /// Some bytes are commoner than others.
    Bytes,
    /// The bytes, which start at this bit of every eight, are text.
    Text { order: BitOrder, phase: usize },
}

impl Pattern {
    /// Whether it is a short pattern that repeats, as a link sends when it has nothing to say.
    pub fn is_idle(&self) -> bool {
        matches!(self, Self::Repeats(_) | Self::Periodic(_)) && self.period() <= Some(SHORT_PERIOD)
    }

    pub fn period(&self) -> Option<usize> {
        match self {
            Self::Repeats(period) | Self::Columns(period) => Some(*period),
            Self::Periodic(pattern) => Some(pattern.len()),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Plain {
    pub bits: f64,
    pub pattern: Pattern,
}

/// What is known of the bits' surroundings.
#[derive(Clone, Default)]
pub struct Hints {
    /// Periods to try, beside the short ones.
    pub periods: Vec<usize>,
    /// The length of each packet.
    pub packets: Vec<usize>,
    /// The order of bits in a byte, if it is not free.
    pub order: Option<BitOrder>,
}

/// The description that is shortest.
pub fn shortest(descriptions: impl IntoIterator<Item = Plain>) -> Option<Plain> {
    descriptions.into_iter().min_by(|a, b| a.bits.total_cmp(&b.bits))
}

/// Every description that may be short. Those of sparse bits apply only if the ones are the fewer.
pub fn descriptions(bits: &Sequence, hints: &Hints) -> Vec<Plain> {
    let mut all = Vec::new();
    let mut offer = |bits, pattern| all.push(Plain { bits, pattern });
    let len = bits.len();
    let count = ones(bits);
    if 2 * count <= len {
        offer(scattered(len, count), Pattern::Scattered);
        offer(bursts(bits), Pattern::Bursts);
    }
    let changes = ones(&bits.differences(1));
    offer(
        2.0 + scattered(count, count.min(changes / 2)) + scattered(len - count, (len - count).min(changes / 2)),
        Pattern::Runs,
    );

    let sample = bits.slice(0..SAMPLE_BITS);
    let mut periods = hints.periods.clone();
    periods.extend(short_period(&sample).into_iter().chain([8, 16, 32]));
    periods.sort_unstable();
    periods.dedup();
    for period in periods.into_iter().filter(|&period| 1 < period && period < len) {
        let naming = count_bits(period);
        let changes = bits.differences(period);
        offer(naming + period as f64 + sparse(&changes), Pattern::Repeats(period));
        let start = bits.part(0, period);
        if ones(&changes) == 0 {
            offer(naming + period as f64, Pattern::Periodic(start));
        } else if has_columns(&bits.slice(0..SAMPLE_BITS.max(8 * period)), period) {
            let columns = column_counts(bits, period);
            let usual = Sequence::from_bits(columns.iter().map(|&(ones, rows)| 2 * ones > rows));
            offer(naming + period as f64 + sparse(&xor(bits, &repeated(&usual, len))), Pattern::Periodic(usual));
            offer(
                naming + columns.iter().map(|&(ones, rows)| biased(rows, ones)).sum::<f64>(),
                Pattern::Columns(period),
            );
        }
    }
    if hints.packets.len() > 1 && hints.packets.iter().sum::<usize>() == len {
        offer(hints.packets[0] as f64 + sparse(&packet_differences(bits, &hints.packets)), Pattern::Packets);
        if hints.packets.iter().all(|len| len.is_multiple_of(8)) {
            let order = hints.order.unwrap_or(BitOrder::Msb);
            let (places, counts) = new_bytes(bits, &hints.packets, order);
            offer(places + 8.0 * counts.iter().sum::<usize>() as f64, Pattern::Packets);
            offer(
                places + text_bits(&counts),
                if is_text(&counts) { Pattern::Text { order, phase: 0 } } else { Pattern::Packets },
            );
        }
    }

    let (order, phase) = text_alignment(&sample, hints.order);
    let counts = byte_counts(&bits.slice(phase..usize::MAX), order);
    let rest = 4.0 + (len - 8 * counts.iter().sum::<usize>()) as f64;
    if is_text(&counts) {
        offer(rest + text_bits(&counts), Pattern::Text { order, phase });
    } else {
        offer(rest + text_bits(&counts).min(adaptive(&counts, |_| 0.25)), Pattern::Bytes);
    }
    all
}

/// The descriptions that a find must beat. A bias is given for nothing, and ones may be the more common.
pub fn rivals(bits: &Sequence, hints: &Hints) -> Vec<Plain> {
    let count = ones(bits);
    let mut all = descriptions(bits, hints);
    all.push(Plain { bits: entropy([count, bits.len() - count]), pattern: Pattern::Scattered });
    if 2 * count > bits.len() {
        all.push(Plain { bits: bursts(&inverted_if(true, bits.clone())), pattern: Pattern::Bursts });
    }
    all
}

/// A code for all counts from 0: these lengths have weights 1 / ((k + 1)(k + 2)), which sum to 1.
pub fn count_bits(count: usize) -> f64 {
    ((count + 1) as f64 * (count + 2) as f64).log2()
}

pub fn log2_binomial(total: usize, chosen: usize) -> f64 {
    ln_binomial(total as u64, chosen as u64) / LN_2
}

/// Says how many of the places are chosen, by a code that suits a few or by one that suits any number, and then which.
pub fn scattered(places: usize, chosen: usize) -> f64 {
    (0.3 + count_bits(chosen)).min(2.5 + ((places + 1) as f64).log2()) + log2_binomial(places, chosen)
}

/// The least that symbols with these counts can take, with the best chances for them.
pub fn entropy(counts: impl IntoIterator<Item = usize> + Clone) -> f64 {
    let total: usize = counts.clone().into_iter().sum();
    counts.into_iter().filter(|&count| count > 0).map(|count| count as f64 * (total as f64 / count as f64).log2()).sum()
}

/// The code of Krichevsky and Trofimov, which learns a bias as it goes.
fn biased(len: usize, ones: usize) -> f64 {
    adaptive(&[ones, len - ones], |_| 0.5)
}

/// Each symbol is coded by how often it has come so far, plus its `weight`.
fn adaptive(counts: &[usize], weight: impl Fn(usize) -> f64) -> f64 {
    let rise =
        |weight: f64, count: usize| if count == 0 { 0.0 } else { ln_gamma(weight + count as f64) - ln_gamma(weight) };
    let each: f64 = counts.iter().enumerate().map(|(symbol, &count)| rise(weight(symbol), count)).sum();
    (rise((0..counts.len()).map(weight).sum(), counts.iter().sum()) - each) / LN_2
}

/// Says at which bytes the bursts start and end, and then gives them whole.
fn bursts(bits: &Sequence) -> f64 {
    let mut edges = 0;
    let mut inside = 0;
    let mut latest: Option<usize> = None;
    for (index, word) in bits.bits().iter().enumerate().filter(|entry| *entry.1 != 0) {
        // A burst that goes on through a word with no zero byte is the usual case in dense bits.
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
    1.0 + scattered(bits.len(), ones(bits)).min(bursts(bits))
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

/// The commonest distances at which 32 bits come again.
pub fn long_periods(bits: &Sequence) -> Vec<usize> {
    let len = bits.len().min(LAG_SAMPLE_BITS).saturating_sub(31);
    let words = bits.bits();
    let table_log = len.max(2).next_power_of_two().ilog2();
    let mut latest = vec![u32::MAX; 1 << table_log];
    let mut votes = HashMap::<usize, usize>::new();
    let mut streak = (0, 0);
    for place in 0..len {
        let own = window(words, place, 32);
        let slot = own.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - table_log);
        let earlier = std::mem::replace(&mut latest[slot as usize], place as u32) as usize;
        if earlier < place && place - earlier > SHORT_PERIOD && window(words, earlier, 32) == own {
            if streak.0 != place - earlier {
                *votes.entry(streak.0).or_default() += streak.1;
                streak = (place - earlier, 0);
            }
            streak.1 += 1;
        }
    }
    *votes.entry(streak.0).or_default() += streak.1;
    let mut votes: Vec<_> = votes.into_iter().filter(|vote| vote.1 >= 16).collect();
    votes.sort_unstable_by_key(|&(lag, count)| (std::cmp::Reverse(count), lag));
    votes.into_iter().take(2).map(|vote| vote.0).collect()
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

fn packet_differences(bits: &Sequence, lens: &[usize]) -> Sequence {
    let mut changes = bits.part(0, 0);
    let mut start = 0;
    for pair in lens.windows(2) {
        let earlier = bits.part(start, pair[0]).part(0, pair[1]);
        start += pair[0];
        changes.append(&xor(&earlier, &bits.part(start, pair[1]))).expect("the bits were held already");
    }
    changes
}

/// The bits that say which bytes differ from those at their places in the packet before, and the counts of those that do.
fn new_bytes(bits: &Sequence, lens: &[usize], order: BitOrder) -> (f64, [usize; 256]) {
    let bytes = bits.to_bytes(order).expect("they are bits");
    let mut counts = [0; 256];
    // By whether the byte before was new, and whether this one is.
    let mut steps = [[0; 2]; 2];
    let mut earlier: &[u8] = &[];
    let mut start = 0;
    for len in lens.iter().map(|len| len / 8) {
        let packet = &bytes[start..start + len];
        let mut was_new = false;
        for (place, &byte) in packet.iter().enumerate() {
            let is_new = byte != earlier.get(place).copied().unwrap_or(0);
            steps[usize::from(was_new)][usize::from(is_new)] += 1;
            counts[usize::from(byte)] += usize::from(is_new);
            was_new = is_new;
        }
        earlier = packet;
        start += len;
    }
    (steps.iter().map(|step| adaptive(step, |_| 0.5)).sum(), counts)
}

fn text_bits(counts: &[usize; 256]) -> f64 {
    adaptive(counts, |byte| 64.0 * TEXT_CHANCES[byte])
}

fn is_text(counts: &[usize; 256]) -> bool {
    let printable: usize = (0..=u8::MAX).filter(|&byte| is_printable(byte)).map(|byte| counts[usize::from(byte)]).sum();
    printable > 0 && 100 * printable >= 85 * counts.iter().sum::<usize>()
}

fn is_printable(byte: u8) -> bool {
    byte.is_ascii_graphic() || byte.is_ascii_whitespace()
}

/// A rough chance of each byte in ASCII text. They sum to less than 1.
pub static TEXT_CHANCES: LazyLock<[f64; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| match byte as u8 {
        b' ' => 0.12,
        b'a'..=b'z' => 0.02,
        b'0'..=b'9' | b'\n' | b'.' | b',' => 0.009,
        byte if is_printable(byte) => 0.0035,
        _ => 0.0001,
    })
});

/// Of the whole bytes.
pub fn byte_counts(bits: &Sequence, order: BitOrder) -> [usize; 256] {
    let mut counts = [0; 256];
    let bytes = bits.bits().iter().flat_map(|&word| order.arrange(word).to_le_bytes());
    bytes.take(bits.len() / 8).for_each(|byte| counts[usize::from(byte)] += 1);
    counts
}

/// The order, and the bit at which bytes start, that look most like text. Ties go to bit 0.
fn text_alignment(sample: &Sequence, order: Option<BitOrder>) -> (BitOrder, usize) {
    let orders = [BitOrder::Msb, BitOrder::Lsb].into_iter().filter(|&own| order.is_none_or(|order| order == own));
    let likeness = |&(order, phase): &(BitOrder, usize)| {
        let counts = byte_counts(&sample.slice(phase..usize::MAX), order);
        counts.iter().zip(*TEXT_CHANCES).map(|(&count, chance)| count as f64 * chance.sqrt()).sum::<f64>()
    };
    let choices = orders.flat_map(|order| (0..8).map(move |phase| (order, phase)));
    let scored = choices.map(|choice| (-likeness(&choice), choice));
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is an order").1
}
