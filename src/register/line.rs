//! From what is on the line to bits: samples are clocked, and then a line code is undone.

use crate::error::named_choices;
use crate::field::set_bits;
use crate::input::Sampler;
use crate::{Result, Sequence};

/// Manchester's pairs are lined up by this many chips.
const ALIGNING_CHIPS: usize = 512;

named_choices! {
    /// A way of putting bits on a line. It parses from, and prints as, its name in lower case.
    LineCode, "line code" {
        /// A 1 is the chips 10, and a 0 is 01.
        #[default]
        Manchester = "manchester",
        /// A 1 is a change of level. The level before the first is taken to be 0.
        Nrzi = "nrzi",
        /// Manchester's code as IEEE 802.3 has it: a 1 is the chips 01.
        ManchesterIeee = "manchester-ieee",
        /// NRZI as HDLC, AX.25 and USB have it: a 0 is a change of level.
        Nrzs = "nrzs",
    }
}

/// Takes samples a block at a time. The bits do not depend on where the blocks end.
#[derive(Clone)]
pub struct Receiver {
    sampler: Option<Sampler>,
    line_code: Option<LineCode>,
    /// The chips that the next block needs.
    held: Sequence,
    is_aligned: bool,
}

impl Receiver {
    pub fn new(oversampling: Option<f64>, line_code: Option<LineCode>) -> Self {
        let held = Sequence::from_bits(matches!(line_code, Some(LineCode::Nrzi | LineCode::Nrzs)).then_some(false));
        Self { sampler: oversampling.map(Sampler::new), line_code, held, is_aligned: false }
    }

    /// The bits that these samples complete.
    pub fn push(&mut self, samples: &Sequence, is_last: bool) -> Result<Sequence> {
        let chips = self.sampler.as_mut().map_or_else(|| samples.clone(), |sampler| sampler.push(samples, is_last));
        let Some(line_code) = self.line_code else { return Ok(chips) };
        self.held.append(&chips)?;
        let (bits, used) = match line_code {
            LineCode::Nrzi | LineCode::Nrzs => (self.held.differences(1), self.held.len() - 1),
            LineCode::Manchester | LineCode::ManchesterIeee => self.pairs(is_last),
        };
        self.held = self.held.slice(used..usize::MAX);
        Ok(super::inverted_if(matches!(line_code, LineCode::Nrzs | LineCode::ManchesterIeee), bits))
    }

    /// The first chip of each whole pair, and how many chips that used.
    fn pairs(&mut self, is_last: bool) -> (Sequence, usize) {
        let mut first = 0;
        if !self.is_aligned {
            if self.held.len() < ALIGNING_CHIPS && !is_last {
                return (self.held.part(0, 0), 0);
            }
            // The level changes inside every pair, and only sometimes between two.
            let mut misses = [0, 0];
            let steady = super::inverted_if(true, self.held.slice(0..ALIGNING_CHIPS).differences(1));
            set_bits(steady.bits()).for_each(|place| misses[place % 2] += 1);
            first = usize::from(misses[1] < misses[0]);
            self.is_aligned = true;
        }
        let end = first + (self.held.len() - first) / 2 * 2;
        (self.held.slice(first..end).decimated(0, 2), end)
    }
}
