//! Compares descrambled bits with raw ones place by place, so that noise between bursts is no evidence either way.

use super::{adaptive, repeats};
use crate::capture::constants::{BURST_BITS, RIVALRY_BITS, STAYING_BITS, WHITE_SHARE};
use crate::capture::model::Residual;
use crate::capture::readings::Reading;
use std::ops::Range;

/// The adaptive null model of one reading, for each of its whole bytes.
pub struct Raw {
    savings: Vec<f32>,
    is_repeat: Vec<bool>,
    len: usize,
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
    pub fn of(reading: &Reading) -> Self {
        let is_repeat = repeats::distances(&reading.bits, &reading.packets).into_iter().map(|distance| distance > 0);
        Self { savings: adaptive::savings(&reading.bits), is_repeat: is_repeat.collect(), len: reading.bits.len() }
    }

    pub fn length(&self) -> f64 {
        self.len as f64 - self.savings.iter().copied().map(f64::from).sum::<f64>()
    }

    /// Its length if whatever is sent again were free.
    pub fn length_without_repeats(&self) -> f64 {
        let repeats = self.savings.iter().zip(&self.is_repeat).filter(|byte| *byte.1);
        self.length() - repeats.map(|(&saving, _)| 8.0 - f64::from(saving)).sum::<f64>()
    }

    pub fn gain(&self, residual: &Residual) -> Gain {
        let first = residual.data.start.div_ceil(8).min(self.savings.len());
        let own = adaptive::savings(&residual.bits.slice(8 * first..residual.data.end));
        let raw: Vec<_> = self.savings[first..first + own.len()].iter().map(|saving| saving.max(0.0)).collect();
        let gains: Vec<_> = own.iter().zip(&raw).map(|(own, raw)| own - raw - STAYING_BITS).collect();
        let naming = ((gains.len() + 1) as f64).log2();
        let sum = |values: &[f32]| values.iter().copied().map(f64::from).sum::<f64>();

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
