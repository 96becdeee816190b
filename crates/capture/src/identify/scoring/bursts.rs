//! Compares descrambled bits with raw ones place by place, so that noise between bursts is no evidence either way.

use super::{adaptive, repeats};
use crate::identify::constants::{BURST_BITS, RIVALRY_BITS, STAYING_BITS, WHITE_SHARE};
use crate::identify::layouts::Outline;
use crate::identify::model::Residual;
use crate::identify::readings::Reading;
use std::ops::Range;

/// The adaptive null model of one reading, for each of its whole bytes.
pub struct Raw {
    /// The savings, which are never negative: bits can always be given as they are.
    savings: Vec<f32>,
    is_repeat: Vec<bool>,
    /// The savings that models are ranked against.
    baseline: Vec<f32>,
    len: usize,
}

/// The adaptive description of what a model leaves, from the first whole byte of its data.
pub struct Descrambled {
    first: usize,
    savings: Vec<f32>,
}

impl Descrambled {
    /// `None` if the description saves too little anywhere to be worth comparing.
    pub fn of(residual: &Residual) -> Option<Self> {
        let first = residual.data.start.div_ceil(8);
        let savings = adaptive::sieved_savings(&residual.bits.slice(8 * first..residual.data.end));
        let gains: Vec<_> = savings.iter().map(|saving| saving - STAYING_BITS).collect();
        (!best_stretches(&gains, RIVALRY_BITS).is_empty()).then_some(Self { first, savings })
    }
}

/// What a model gains over that null model, in the stretches where it does.
pub struct Gain {
    /// The bits by which the description is shorter.
    pub saving: f64,
    /// The same, with what is sent again counted once.
    pub evidence: f64,
    pub bursts: Vec<Range<usize>>,
}

impl Raw {
    /// Under NRZI, the levels are a null model too. Their length serves for both readings, so that the two rank alike.
    pub fn of(reading: &Reading) -> Self {
        let own = adaptive::savings(&reading.bits);
        let of_levels = reading.levels.as_ref().map_or_else(|| own.clone(), adaptive::savings);
        let distances = repeats::distances(&reading.bits, &reading.packets);
        Self {
            savings: own.iter().zip(&of_levels).map(|(own, other)| own.max(*other).max(0.0)).collect(),
            is_repeat: distances.into_iter().map(|distance| distance > 0).collect(),
            baseline: of_levels,
            len: reading.bits.len(),
        }
    }

    pub fn length(&self) -> f64 {
        self.length_outside(0..0)
    }

    pub fn length_outside(&self, range: Range<usize>) -> f64 {
        let after = range.end.div_ceil(8).min(self.baseline.len());
        let saved = sum(&self.baseline[..range.start / 8]) + sum(&self.baseline[after..]);
        (self.len - range.len()) as f64 - saved.max(0.0)
    }

    /// The description's length if whatever is sent again were free.
    pub fn length_without_repeats(&self) -> f64 {
        let repeats = self.savings.iter().zip(&self.is_repeat).filter(|byte| *byte.1);
        self.length() - repeats.map(|(&saving, _)| 8.0 - f64::from(saving)).sum::<f64>()
    }

    /// A header gains nothing. The model has paid for the places in `starts`, so a burst may start there for nothing.
    pub fn gain(&self, data: &Descrambled, outline: &Outline, starts: &[usize]) -> Gain {
        let (first, own) = (data.first, &data.savings);
        let raw = &self.savings[first..first + own.len()];
        let mut gains: Vec<_> = own.iter().zip(raw).map(|(own, raw)| own - raw - STAYING_BITS).collect();
        for restart in outline.restarts.iter().filter(|_| outline.header > Some(0)) {
            let header = restart - outline.header.unwrap_or(0)..*restart;
            gains.iter_mut().take(header.end.div_ceil(8)).skip(header.start / 8).for_each(|gain| *gain = 0.0);
        }
        let naming = ((gains.len() + 1) as f64).log2();
        for start in starts {
            if let Some(gain) = gains.get_mut((start / 8).saturating_sub(first)) {
                *gain += naming as f32;
            }
        }

        let mut gain = Gain { saving: 0.0, evidence: 0.0, bursts: Vec::new() };
        for stretch in best_stretches(&gains, naming) {
            // A scrambler's output looks random. Where the raw bits do not, the model only rearranges their structure.
            if sum(&raw[stretch.clone()]) > (1.0 - WHITE_SHARE) * (8 * stretch.len()) as f64 + RIVALRY_BITS {
                continue;
            }
            let saving = sum(&gains[stretch.clone()]) - naming;
            let new = stretch.clone().filter(|byte| !self.is_repeat[first + byte]);
            gain.saving += saving;
            gain.evidence += (new.map(|byte| f64::from(gains[byte])).sum::<f64>() - naming).max(0.0);
            gain.bursts.extend((saving >= BURST_BITS).then(|| 8 * (first + stretch.start)..8 * (first + stretch.end)));
        }
        gain
    }
}

fn sum(values: &[f32]) -> f64 {
    values.iter().copied().map(f64::from).sum()
}

/// The stretches whose gains have the greatest sum, when each costs `naming`.
fn best_stretches(gains: &[f32], naming: f64) -> Vec<Range<usize>> {
    let mut stretches = Vec::new();
    // The open stretch starts where the running sum was least, and ends where it has since been greatest.
    let mut sum = 0.0;
    let mut least = (0.0, 0);
    let mut greatest = (0.0, 0);
    for (gain, end) in gains.iter().map(|&gain| f64::from(gain)).chain([f64::NEG_INFINITY]).zip(1..) {
        sum += gain;
        let repays = greatest.0 - least.0 > naming;
        if sum > greatest.0 {
            greatest = (sum, end);
        } else if sum <= least.0 || (repays && greatest.0 - sum > naming) {
            stretches.extend(repays.then_some(least.1..greatest.1));
            least = (sum, end);
            greatest = least;
        }
    }
    stretches
}
