//! Words that are the successive contents of one register, as a program prints them.
//!
//! Each bit of such a word is an output of the register. So they are interleaved streams, whose states all follow from the first word.

use crate::identify::constants::SAMPLE_WORDS;
use crate::identify::layouts::CaptureLayout;
use crate::identify::model::{Model, States};
use crate::identify::readings::Reading;
use crate::register::Mask;
use lincomp_core::{BitOrder, Result, Sequence, find};

pub fn models(reading: &Reading) -> Result<Vec<Model>> {
    let widths = match reading.route.width {
        Some(width) => vec![width],
        None if reading.is_bytes() => vec![8, 16, 32, 64],
        None => Vec::new(),
    };
    let mut models = Vec::new();
    for width in widths.into_iter().filter(|&width| reading.bits.len() >= 4 * width) {
        let words = reading.words(width, SAMPLE_WORDS);
        let length = words.iter().fold(1, |all, word| all | word).ilog2() as usize + 1;
        for notation in [Mask::GaloisRight, Mask::GaloisLeft, Mask::Fibonacci, Mask::GnuRadio] {
            let Some(mask) = mask(notation, length, &words)? else { continue };
            let states = States { notation, length, mask, seed: words[0] };
            let agreeing = words.windows(2).filter(|pair| states.step(pair[0]) == pair[1]).count();
            if 5 * agreeing >= 4 * (words.len() - 1) {
                models.extend(states.model(width, reading));
            }
        }
    }
    Ok(models)
}

/// The mask with which a register in this notation would step through the first of these words.
fn mask(notation: Mask, length: usize, words: &[u64]) -> Result<Option<u64>> {
    let unmasked = States { notation, length, mask: 0, seed: 0 };
    let top = length - 1;
    if let Some(output_bit) = [(Mask::GaloisRight, 0), (Mask::GaloisLeft, top)].iter().find(|entry| entry.0 == notation)
    {
        let pair = words.windows(2).find(|pair| pair[0] >> output_bit.1 & 1 == 1);
        return Ok(pair.map(|pair| pair[1] ^ unmasked.step(pair[0])));
    }
    // The others shift their own output through the word, oldest bit first.
    let newest = if notation == Mask::Fibonacci { 0 } else { top };
    if words.windows(2).take(4).any(|pair| unmasked.step(pair[0]) != pair[1] & !(1 << newest)) {
        return Ok(None);
    }
    let seed = (0..top).map(|age| words[0] >> (top - newest).abs_diff(age) & 1 == 1);
    let recurrence = find(&Sequence::from_bits(seed.chain(words.iter().map(|word| word >> newest & 1 == 1))))?;
    let taps = recurrence.connection_polynomial().coefficients().part(1, length);
    let mask = if notation == Mask::Fibonacci { taps } else { taps.reversed() };
    Ok((recurrence.complexity() <= length).then(|| mask.bits()[0]))
}

impl States {
    fn step(&self, word: u64) -> u64 {
        let top = self.length - 1;
        let up = word << 1 & u64::MAX >> (63 - top);
        let feedback = u64::from((word & self.mask).count_ones() % 2);
        match self.notation {
            Mask::GaloisRight => word >> 1 ^ ((word & 1) * self.mask),
            Mask::GaloisLeft => up ^ ((word >> top) * self.mask),
            Mask::Fibonacci => up | feedback,
            Mask::GnuRadio => word >> 1 | feedback << top,
        }
    }

    fn model(self, width: usize, reading: &Reading) -> Option<Model> {
        let connection =
            self.notation.register(&Sequence::of_bits(vec![self.mask], self.length), None).connection_polynomial();
        let words = std::iter::successors(Some(self.seed), |&word| Some(self.step(word))).take(connection.len() - 1);
        let bit = |place: usize| if reading.route.order == Some(BitOrder::Lsb) { place } else { width - 1 - place };
        let state =
            Sequence::from_bits(words.flat_map(|word| (0..width).map(move |place| word >> bit(place) & 1 == 1)));
        let layout = CaptureLayout::whole(reading.bits.len());
        (connection.len() > 2).then(|| Model {
            interleave: width,
            states: Some(self),
            ..Model::new(&connection, state, layout)
        })
    }
}
