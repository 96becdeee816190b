//! The ways in which the input may be bits.
//!
//! Each reading can be turned back into the input, given its `overhead`. So descriptions of different readings can be compared.

use super::bits::{ones, window};
use super::plain::{self, Hints};
use crate::error::invalid;
use crate::field::set_bits;
use crate::input::{Input, Word, bit_period};
use crate::register::{LineCode, Receiver};
use crate::{BitOrder, Element, Result, Sequence};
use dashu_base::Sign;
use std::collections::HashMap;

/// Runs are measured in this many samples.
const CLOCK_SAMPLES: usize = 1 << 20;
/// Fewer words than this may all have a top bit of 0 by chance.
const FEWEST_WORDS: usize = 8;

/// How the input became the bits of a reading.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Route {
    pub numbers: Option<Numbers>,
    /// The bits that each of those numbers gave, unless that was only its sign.
    pub word_bits: Option<usize>,
    /// The bits in each word of the reading, if it is words.
    pub width: Option<usize>,
    pub order: Option<BitOrder>,
    pub oversampling: Option<f64>,
    pub line_code: Option<LineCode>,
}

/// A way of taking numbers that no option gave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numbers {
    Signs,
    /// Listed numbers, as words.
    Listed,
    /// Bytes, which are words of this type, of which only the lower bits are in use.
    Narrowed(Word),
}

#[derive(Clone)]
pub struct Reading {
    pub bits: Sequence,
    /// Which of them say nothing.
    pub unknown: Option<Sequence>,
    pub route: Route,
    pub overhead: f64,
    pub hints: Hints,
}

impl Reading {
    fn new(bits: Sequence, route: Route) -> Self {
        let is_packed = route.oversampling.is_none() && route.line_code.is_none_or(|code| code == LineCode::Nrzi);
        let periods = plain::long_periods(&bits).into_iter().chain(route.width).collect();
        let hints = Hints { periods, packets: Vec::new(), order: route.order.filter(|_| is_packed) };
        Self { bits, unknown: None, route, overhead: 0.0, hints }
    }

    /// Whether the bits are the input's bytes, so that a header or a frame is likely to be whole ones.
    pub fn is_bytes(&self) -> bool {
        self.hints.order.is_some() && self.route.width.is_none_or(|width| width == 8)
    }

    pub fn packet_starts(&self) -> Vec<usize> {
        self.hints.packets.iter().scan(0, |end, len| Some(std::mem::replace(end, *end + len))).collect()
    }

    /// The length of the input's description, if these bits are given as they are.
    pub fn size(&self) -> f64 {
        self.overhead + self.bits.len() as f64
    }

    /// The value of each of the first words of this width.
    pub fn words(&self, width: usize, most: usize) -> Vec<u64> {
        let words = self.bits.bits();
        let value = |index: usize| match (self.route.order, window(words, index * width, width)) {
            (Some(BitOrder::Lsb), word) => word,
            (_, word) => word.reverse_bits() >> (64 - width),
        };
        (0..most.min(self.bits.len() / width)).map(value).collect()
    }
}

pub fn all(input: &Input) -> Result<Vec<Reading>> {
    let mut readings = if input.terms.field().is_binary() { of_bits(input) } else { of_numbers(&input.terms)? };
    if input.unknown.is_some() || !input.packets.is_empty() {
        return Ok(readings);
    }
    for index in 0..readings.len() {
        readings.extend(clocked(&readings[index])?);
    }
    for index in 0..readings.len() {
        readings.extend(manchester(&readings[index])?);
    }
    Ok(readings)
}

/// The bits as they were read, and with each byte or word in the other order.
pub fn of_bits(input: &Input) -> Vec<Reading> {
    let options = &input.options;
    let width = options.number_width().filter(|_| input.bit_order.is_some()).map(|width| width as usize);
    let unit = width.unwrap_or(8);
    let is_consecutive = options.step.unwrap_or(1) == 1 && options.skip.is_multiple_of(unit as u64);
    let are_whole = input.packets.iter().chain([&input.terms.len()]).all(|len| len.is_multiple_of(unit));
    // A row's bits are in the order in which they were sent, but its key may fill each byte from the other end.
    let order = input.bit_order.or(input.is_row.then_some(BitOrder::Msb));
    let may_turn = is_consecutive && (input.whole_bytes || width.is_some() || input.is_row);
    let may_turn = may_turn && (are_whole || (input.is_row && input.packets.is_empty()));

    let route = Route { width: width.filter(|&width| is_consecutive && width <= 64), order, ..Route::default() };
    let mut readings = vec![Reading { unknown: input.unknown.clone(), ..Reading::new(input.terms.clone(), route) }];
    if let Some(order) = order.filter(|_| may_turn) {
        let unknown = input.unknown.as_ref().map(|unknown| turned(unknown, unit));
        let route = Route { order: Some(order.other()), ..route };
        readings.push(Reading { unknown, ..Reading::new(turned(&input.terms, unit), route) });
    }
    readings.iter_mut().for_each(|reading| reading.hints.packets = input.packets.clone());
    if input.whole_bytes && width.is_none() && are_whole && input.unknown.is_none() && input.packets.is_empty() {
        readings.extend(narrowed(input));
    }
    readings
}

/// Each whole word, reversed.
fn turned(bits: &Sequence, width: usize) -> Sequence {
    if width == 8 {
        return bits.in_other_bit_order();
    }
    let words = bits.bits();
    let mirrored = |place: usize| place / width * width + (width - 1 - place % width);
    Sequence::from_bits((0..bits.len()).map(|place| window(words, mirrored(place), 1) == 1))
}

fn of_words(words: &[u64], width: usize, numbers: Numbers) -> [Reading; 2] {
    let lowest_first =
        Sequence::from_bits(words.iter().flat_map(|word| (0..width).map(move |bit| word >> bit & 1 == 1)));
    [(BitOrder::Msb, turned(&lowest_first, width)), (BitOrder::Lsb, lowest_first)].map(|(order, bits)| {
        Reading::new(
            bits,
            Route {
                numbers: Some(numbers),
                word_bits: Some(width),
                width: Some(width),
                order: Some(order),
                ..Route::default()
            },
        )
    })
}

/// A converter's words are often stored in wider ones, whose top bits are then always 0.
fn narrowed(input: &Input) -> Vec<Reading> {
    let order = input.bit_order.expect("the terms are bytes");
    let bytes = input.terms.to_bytes(order).expect("the terms are bits");
    for (word, is_big) in
        [(Word::U8, false), (Word::U16Le, false), (Word::U16Be, true), (Word::U32Le, false), (Word::U32Be, true)]
    {
        let size = word.bits() as usize / 8;
        let value = |bytes: &[u8]| match is_big {
            true => bytes.iter().fold(0, |value, &byte| value << 8 | u64::from(byte)),
            false => bytes.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte)),
        };
        let words = bytes.chunks(size).map(value);
        let is_whole = bytes.len().is_multiple_of(size) && input.options.skip.is_multiple_of(word.bits().into());
        if is_whole && words.len() >= FEWEST_WORDS && words.clone().all(|value| value >> (word.bits() - 1) == 0) {
            let words: Vec<_> = words.collect();
            let width = words.iter().fold(1, |all, word| all | word).ilog2() as usize + 1;
            return if width > 1 { of_words(&words, width, Numbers::Narrowed(word)).into() } else { Vec::new() };
        }
    }
    Vec::new()
}

/// Integers are words of the least width that holds them, or of one bit more. Any numbers of both signs may be soft symbols.
fn of_numbers(numbers: &Sequence) -> Result<Vec<Reading>> {
    if !numbers.field().is_rational() {
        return Err(invalid!("identify works on bits, but the terms are over {}", numbers.field()));
    }
    let signs = Sequence::from_bits(numbers.iter().map(|number| number.0.sign() == Sign::Negative));
    let has_negatives = ones(&signs) > 0;
    let integers: Option<Vec<_>> = numbers.iter().map(|number: Element| number.to_i128()).collect();
    let needed = |integer: &i128| 128 - integer.max(&!integer).leading_zeros() as usize + usize::from(has_negatives);
    let width = integers.as_ref().and_then(|integers| integers.iter().map(needed).max()).filter(|&width| width <= 64);

    let mut readings = Vec::new();
    if let Some((integers, least)) = integers.zip(width) {
        let words: Vec<_> = integers.into_iter().map(|integer| integer as u64).collect();
        // With few words, the top bit may be 0 in them all.
        let most = if words.len() < 4 * FEWEST_WORDS { least + 1 } else { least };
        (least.max(1)..=most.min(64)).for_each(|width| readings.extend(of_words(&words, width, Numbers::Listed)));
    }
    if has_negatives {
        let overhead = width.map_or(0, |width| (width - 1) * numbers.len()) as f64;
        readings.push(Reading {
            overhead,
            ..Reading::new(signs, Route { numbers: Some(Numbers::Signs), ..Route::default() })
        });
    }
    if readings.is_empty() {
        return Err(invalid!("these numbers are neither words of up to 64 bits, nor soft symbols of both signs")
            .advise("give `width` for wider words; for levels, subtract the threshold between 0 and 1 first"));
    }
    Ok(readings)
}

/// With a clock, if the runs keep one. The overhead is how far each run is from a whole number of bits.
fn clocked(samples: &Reading) -> Result<Option<Reading>> {
    let sample = samples.bits.slice(0..CLOCK_SAMPLES);
    let changes = sample.differences(1);
    if samples.route.width.is_some_and(|width| width != 8) || 5 * ones(&changes) > 2 * sample.len() {
        return Ok(None);
    }
    let edges: Vec<_> = set_bits(changes.bits()).collect();
    let runs: Vec<_> = edges.windows(2).map(|pair| (pair[1] - pair[0]) as f64).collect();
    let Some(period) = bit_period(&runs, 2.0) else { return Ok(None) };
    // It is rounded as it will be printed, so that descrambling gets just these bits.
    let period =
        if (period / period.round() - 1.0).abs() < 1e-3 { period.round() } else { (period * 1e3).round() / 1e3 };

    let mut misses = HashMap::<i64, usize>::new();
    let mut glitches = 0;
    for run in &runs {
        let bits = (run / period).round();
        glitches += usize::from(bits == 0.0);
        *misses.entry((run - (bits * period).round()) as i64).or_default() += 1;
    }
    let mut misses: Vec<_> = misses.into_values().collect();
    misses.sort_unstable();
    let timing = plain::entropy(misses) + plain::scattered(sample.len(), glitches);
    let overhead = samples.overhead + 16.0 + timing * samples.bits.len() as f64 / sample.len() as f64;
    let bits = Receiver::new(Some(period), None).push(&samples.bits, true)?;
    Ok(Some(Reading {
        overhead,
        ..Reading::new(bits, Route { oversampling: Some(period), width: None, ..samples.route })
    }))
}

/// If the level changes inside nearly every pair of chips. The overhead is the pairs in which it does not.
fn manchester(chips: &Reading) -> Result<Option<Reading>> {
    let changes = chips.bits.differences(1);
    let changed = |mask: u64| changes.bits().iter().map(|word| (word & mask).count_ones() as usize).sum::<usize>();
    let pairs = chips.bits.len() / 2;
    let faults = pairs.saturating_sub(changed(0x5555_5555_5555_5555).max(changed(0xaaaa_aaaa_aaaa_aaaa)));
    if pairs < 16 || 8 * faults > pairs {
        return Ok(None);
    }
    let bits = Receiver::new(None, Some(LineCode::Manchester)).push(&chips.bits, true)?;
    let route = Route { line_code: Some(LineCode::Manchester), width: None, ..chips.route };
    Ok(Some(Reading { overhead: chips.overhead + 4.0 + plain::scattered(pairs, faults), ..Reading::new(bits, route) }))
}

/// Any bits may be NRZI, unless they have another line code. The first says nothing, since the level before it is not known.
pub fn nrzi(levels: &Reading) -> Result<Option<Reading>> {
    let is_stream = levels.unknown.is_none() && levels.hints.packets.is_empty() && levels.route.width.is_none();
    if !is_stream || levels.route.line_code.is_some() || levels.bits.is_empty() {
        return Ok(None);
    }
    let bits = Receiver::new(None, Some(LineCode::Nrzi)).push(&levels.bits, true)?;
    let unknown = Some(Sequence::from_bits([true]).part(0, bits.len()));
    let route = Route { line_code: Some(LineCode::Nrzi), ..levels.route };
    Ok(Some(Reading { bits, unknown, route, overhead: levels.overhead + 2.0, hints: levels.hints.clone() }))
}
