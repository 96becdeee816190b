//! The adaptive description of data, which is applied to descrambled bits and to raw bits alike.
//!
//! Bytes may start at any bit, and that may change. So all eight alignments are described, and the cheapest path through them
//! and through bits that are given as they are is found, as in Viterbi's algorithm.

use crate::identify::bits::{equal_bytes, many_equal_bytes, may_hold_data};
use crate::identify::constants::{BLOCK_BITS, PERIOD_SAMPLE_BITS, SAMPLE_BITS, SWITCH_BITS, TEXT_SHARE, UNSIEVED_BITS};
use lincomp_core::{BitOrder, Sequence, parallel, word_at};

use super::experts::{Predictors, is_printable, text_chance};

/// For each whole eight bits, how many bits fewer than eight the description takes there.
pub fn savings(bits: &Sequence) -> Vec<f32> {
    savings_where(bits, &|_| true)
}

/// The same, but a block is passed over unless it passes a sieve, which is stricter in a longer capture.
pub fn sieved_savings(bits: &Sequence) -> Vec<f32> {
    let least = many_equal_bytes(bits.len());
    savings_where(bits, &|block| match bits.len() {
        ..=UNSIEVED_BITS => true,
        len if len <= SAMPLE_BITS => may_hold_data(block),
        _ => equal_bytes(block).into_iter().any(|count| count >= least),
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
    let mut predictors = Predictors::default();
    let mut gains = Vec::with_capacity(starts + 8);
    for start in (0..starts).step_by(8) {
        let word = word_at(words, start);
        gains.extend(predictors.costs(std::array::from_fn(|bit| (word >> bit) as u8)).map(|cost| 8.0 - cost));
    }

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
