//! Bytes, words and numbers as bits, in either order.

use super::{Numbers, Reading, Route};
use crate::identify::bits::{ones, window};
use crate::identify::constants::{FEWEST_WORDS, SHORT_HEX_BITS};
use dashu_base::Sign;
use lincomp_core::{BitOrder, Element, Result, Sequence, invalid};
use lincomp_input::{Format, Input, Word};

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
    readings.iter_mut().for_each(|reading| reading.packets = input.packets.clone());
    if input.whole_bytes && width.is_none() && are_whole && input.unknown.is_none() && input.packets.is_empty() {
        readings.extend(narrowed(input));
        readings.extend(printed_words(input));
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

/// Hex may be words that are each printed highest digit first, and sent lowest bit first.
fn printed_words(input: &Input) -> Vec<Reading> {
    let len = input.terms.len();
    let is_printed = input.format == Format::Hex && input.bit_order == Some(BitOrder::Msb) && len <= SHORT_HEX_BITS;
    let fits =
        |word: &Word| len.is_multiple_of(word.bits() as usize) && input.options.skip.is_multiple_of(word.bits().into());
    let reading = |word: Word| {
        let width = Some(word.bits() as usize);
        let numbers = Some(Numbers::Narrowed(word));
        let route = Route { numbers, word_bits: width, width, order: Some(BitOrder::Lsb), ..Route::default() };
        Reading { overhead: 1.0, ..Reading::new(turned(&input.terms, word.bits() as usize), route) }
    };
    [Word::U16Be, Word::U32Be].into_iter().filter(|word| is_printed && fits(word)).map(reading).collect()
}

/// Integers are words of the least width that holds them, or of one bit more. Any numbers of both signs may be soft symbols.
pub fn of_numbers(numbers: &Sequence) -> Result<Vec<Reading>> {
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
