//! The share of ones, which no test of linear complexity can see.

use lincomp_core::Sequence;

/// How many of some bits are ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ones {
    pub ones: u64,
    pub bits: u64,
}

impl Ones {
    pub fn of(bits: &Sequence) -> Self {
        Self { ones: bits.bits().iter().map(|word| u64::from(word.count_ones())).sum(), bits: bits.len() as u64 }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { ones: self.ones + other.ones, bits: self.bits + other.bits }
    }

    pub fn share(self) -> f64 {
        self.ones as f64 / self.bits as f64
    }

    /// The chance that random bits are at least as far from half, by the normal law with a correction for continuity.
    pub fn p_value(self) -> f64 {
        let excess = (2 * self.ones).abs_diff(self.bits).saturating_sub(1);
        statrs::function::erf::erfc(excess as f64 / (2.0 * self.bits as f64).sqrt())
    }
}
