//! Every test that suits some bits, under one level.

use super::ones::Ones;
use super::planes::LEAST_WORDS;
use super::{JumpTest, NistOptions, NistTest, PlaneTest, check_alpha, jump_test, nist_test, plane_test};
use lincomp_core::{Result, Sequence};

pub struct Battery {
    pub ones: Ones,
    pub jumps: JumpTest,
    /// Unless the bits are too few for a block.
    pub nist: Option<NistTest>,
    /// If the bits are enough words.
    pub planes: Option<PlaneTest>,
    /// Each test's share of the level.
    pub level: f64,
}

impl Battery {
    /// `words` are the same bits as words, with their width, if they were given so.
    pub fn run(bits: &Sequence, words: Option<(&[u64], u32)>, alpha: f64) -> Result<Self> {
        check_alpha(alpha)?;
        let words = words.filter(|(words, _)| words.len() >= LEAST_WORDS);
        let has_block = bits.len() >= NistOptions::default().block;
        let level = alpha / f64::from(2 + u8::from(has_block) + u8::from(words.is_some()));
        let jumps = jump_test(bits, level)?;
        let nist = has_block.then(|| nist_test(bits, &NistOptions { alpha: level, ..NistOptions::default() }));
        let planes = words.map(|(words, width)| plane_test(words, width, level));
        Ok(Self { ones: Ones::of(bits), jumps, nist: nist.transpose()?, planes: planes.transpose()?, level })
    }
}
