//! The statistics of the linear complexity test of NIST SP 800-22, section 2.10.

use super::pearson::{LEAST_LEVEL, chances_below};
use super::{DEFAULT_ALPHA, Ones, check_alpha, chi_square, chi_square_tail};
use lincomp_core::{Result, invalid};
use statrs::function::beta::beta_reg;

/// The constants in NIST's program. The first should be 1/96.
const STS_CHANCES: [f64; 7] = [0.01047, 0.03125, 0.125, 0.5, 0.25, 0.0625, 0.020833];
const UNIFORMITY_STREAMS: usize = 55;
const UNIFORMITY_LEVEL: f64 = 0.0001;
/// The true distribution of the statistic is always worked out up to this many blocks, and at most up to this many.
const EXACT_BLOCKS: u64 = 300;
const MOST_EXACT_BLOCKS: u64 = 4000;

lincomp_core::settings! {
    /// The settings of the test.
    pub struct NistOptions {
        /// The bits in a block (default: 500).
        pub block: usize ["M"] = 500,
        /// Use the constants and the checks of NIST's program, to match its p-values.
        pub sts: bool,
        /// The level: the share of random inputs that may fail (default: 0.01).
        pub alpha: f64 ["A"] = DEFAULT_ALPHA,
        /// Cut the input into streams of this many bits, and test each.
        pub stream_length: Option<u64> ["N"],
        /// Take this many streams; alone, it splits a file evenly.
        pub streams: Option<u64> ["m"],
    }
}

/// How many blocks fell in each of the seven bins. The counts of the shards of an input add up to those of the whole.
///
/// ```
/// use lincomp::stats::{NistCounts, NistOptions};
/// let shard = NistCounts::new(1000, [5, 16, 58, 250, 129, 29, 13], 0)?;
/// let total = shard.add(&NistCounts::new(1000, [6, 15, 58, 251, 129, 28, 13], 0)?)?;
/// assert!((total.test(&NistOptions::default())?.p_value - 0.844738).abs() < 1e-6);
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NistCounts {
    pub(super) block: usize,
    pub(super) bins: [u64; 7],
    pub(super) discarded: u64,
}

/// The bin of a complexity.
#[inline]
pub(super) fn bin(block: usize, complexity: usize) -> usize {
    let excess = complexity as i64 - block.div_ceil(2) as i64;
    (if block.is_multiple_of(2) { excess } else { -excess }.clamp(-3, 3) + 3) as usize
}

impl NistCounts {
    /// From the counts for T <= -3, -2, -1, 0, 1, 2 and >= 3, and the number of bits left over.
    pub fn new(block: usize, bins: [u64; 7], discarded: u64) -> Result<Self> {
        if block == 0 || block as u64 > lincomp_core::limits::TERMS {
            return Err(invalid!("`block` must be from 1 to the limit of 2^{}", lincomp_core::limits::TERMS.ilog2()));
        }
        bins.iter()
            .try_fold(0u64, |sum, &count| sum.checked_add(count))
            .ok_or_else(|| invalid!("the counts overflow"))?;
        Ok(Self { block, bins, discarded })
    }

    /// The bits in a block.
    pub fn block(&self) -> usize {
        self.block
    }

    /// The seven counts.
    pub fn bins(&self) -> [u64; 7] {
        self.bins
    }

    /// The bits that were in no block.
    pub fn discarded(&self) -> u64 {
        self.discarded
    }

    /// The number of blocks.
    pub fn blocks(&self) -> u64 {
        self.bins.iter().sum()
    }

    /// The counts of both.
    ///
    /// # Errors
    /// If their blocks differ in length.
    pub fn add(&self, other: &Self) -> Result<Self> {
        if self.block != other.block {
            return Err(invalid!("counts for blocks of {} and {} bits cannot be added", self.block, other.block));
        }
        self.blocks().checked_add(other.blocks()).ok_or_else(|| invalid!("the counts overflow"))?;
        Self::new(
            self.block,
            std::array::from_fn(|bin| self.bins[bin] + other.bins[bin]),
            self.discarded.saturating_add(other.discarded),
        )
    }

    /// The test of these counts, by the `sts` and `alpha` of the options.
    ///
    /// # Errors
    /// If there are no blocks.
    pub fn test(&self, options: &NistOptions) -> Result<NistTest> {
        let test = self.in_the_limit(options)?;
        let passed =
            test.passed || (!options.sts && reaches_level(test.p_value, self.blocks(), self.block, options.alpha));
        Ok(NistTest { passed, ..test })
    }

    /// With the verdict of the p-value alone.
    pub(super) fn in_the_limit(&self, options: &NistOptions) -> Result<NistTest> {
        check_alpha(options.alpha)?;
        if self.blocks() == 0 {
            let block = self.block;
            let advised = 200 * self.block;
            return Err(invalid!(
                "too little data: one block needs {block} bits, and there are {}; NIST advises at least {advised}",
                self.discarded
            ));
        }
        let expected =
            if options.sts { STS_CHANCES } else { chances(self.block) }.map(|chance| chance * self.blocks() as f64);
        let chi_square = chi_square(&self.bins, &expected);
        let p_value = chi_square_tail(chi_square, expected.iter().filter(|&&count| count > 0.0).count() - 1);
        Ok(NistTest {
            counts: *self,
            expected,
            chi_square,
            p_value,
            streams: None,
            ones: None,
            alpha: options.alpha,
            passed: p_value >= options.alpha,
        })
    }
}

/// Of 2^M blocks, one has complexity 0, and 2^min(2L - 1, 2M - 2L) have complexity L.
pub(super) fn chances(block: usize) -> [f64; 7] {
    let mut chances = [0.0; 7];
    for complexity in (block / 2).saturating_sub(40)..=block.min(block / 2 + 40) {
        let l = complexity as i64;
        let m = block as i64;
        chances[bin(block, complexity)] +=
            2f64.powi((if l == 0 { 0 } else { (2 * l - 1).min(2 * m - 2 * l) } - m) as i32);
    }
    chances
}

/// The outcome of the test.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NistTest {
    /// The counts, over all streams.
    pub counts: NistCounts,
    /// What random bits give on average.
    pub expected: [f64; 7],
    /// Pearson's statistic for the counts.
    pub chi_square: f64,
    /// The chance that random bits give a larger one, in the limit of many blocks.
    pub p_value: f64,
    /// The checks over several streams, if they were asked for.
    pub streams: Option<Streams>,
    /// Unless only the counts are known.
    pub(crate) ones: Option<Ones>,
    /// The level.
    pub alpha: f64,
    /// Whether the p-value, or the true chance, reaches the level; with streams, whether both of their checks pass.
    pub passed: bool,
}

/// NIST's two checks on the p-values of several streams.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Streams {
    /// One for each stream.
    pub p_values: Vec<f64>,
    /// The share of them that reach the level.
    pub proportion: f64,
    /// Whether that share is one that chance allows.
    pub proportion_passed: bool,
    /// The p-value of their spread over ten bins, from 55 streams on; with `sts`, from 10.
    pub uniformity_p_value: Option<f64>,
    /// Whether that reaches 0.0001, or is absent.
    pub uniformity_passed: bool,
}

impl Streams {
    /// Each stream has this many `blocks`.
    pub(super) fn new(p_values: Vec<f64>, blocks: u64, options: &NistOptions) -> Self {
        let passes = p_values.iter().filter(|&&p| p >= options.alpha).count();
        let mut tenths = [0; 10];
        p_values.iter().for_each(|p| tenths[((p * 10.0) as usize).min(9)] += 1);
        let (proportion_passed, uniformity_p_value) = match p_values[..] {
            _ if options.sts => sts_checks(p_values.len(), passes, &tenths, options.alpha),
            [only] => (reaches_level(only, blocks, options.block, options.alpha), None),
            _ => exact_checks(p_values.len(), passes, &tenths, blocks, options),
        };
        Self {
            proportion: passes as f64 / p_values.len() as f64,
            p_values,
            proportion_passed,
            uniformity_p_value,
            uniformity_passed: uniformity_p_value.is_none_or(|p| p >= UNIFORMITY_LEVEL),
        }
    }
}

/// Whether the proportion passes, and the p-value of the spread, as NIST's program has them: rounded down.
fn sts_checks(streams: usize, passes: usize, tenths: &[u64; 10], alpha: f64) -> (bool, Option<f64>) {
    let count = streams as f64;
    let margin = 3.0 * (alpha * (1.0 - alpha) / count).sqrt();
    let allowed = ((1.0 - alpha - margin) * count).floor()..=((1.0 - alpha + margin) * count).floor();
    let expected = [(streams / 10) as f64; 10];
    (allowed.contains(&(passes as f64)), (streams >= 10).then(|| chi_square_tail(chi_square(tenths, &expected), 9)))
}

/// The same, against the p-values that ideal bits truly give in streams of this many blocks.
fn exact_checks(
    streams: usize,
    passes: usize,
    tenths: &[u64; 10],
    blocks: u64,
    options: &NistOptions,
) -> (bool, Option<f64>) {
    // The checks can see an error of about 1/sqrt(streams) in a chance, and the limit is off by about 1/blocks.
    let most_exact = (10 * streams.isqrt() as u64).clamp(EXACT_BLOCKS, MOST_EXACT_BLOCKS);
    let levels: Vec<_> = (1..10).map(|tenth| f64::from(tenth) / 10.0).chain([options.alpha]).collect();
    let mut below = chances_below(&levels, &chances(options.block), blocks, most_exact);
    let failure_rate = below.pop().expect("the last level is alpha");

    // The incomplete beta function gives the chance of at least this many failures.
    let failures = (streams - passes) as f64;
    let proportion_passed = passes == streams || beta_reg(failures, passes as f64 + 1.0, failure_rate) >= options.alpha;

    let edges = [&[0.0], &below[..], &[1.0]].concat();
    let expected: Vec<_> = edges.windows(2).map(|pair| (pair[1] - pair[0]) * streams as f64).collect();
    // With very few blocks, some tenths hold no p-value that can occur.
    let expected: Vec<_> = expected.into_iter().map(|count| if count < 1e-6 { 0.0 } else { count }).collect();
    let freedom = expected.iter().filter(|&&count| count > 0.0).count() - 1;
    (
        proportion_passed,
        (streams >= UNIFORMITY_STREAMS).then(|| chi_square_tail(chi_square(tenths, &expected), freedom)),
    )
}

/// The p-value is that of the limit, and runs low for few blocks. So one that falls just short is checked exactly.
fn reaches_level(p_value: f64, blocks: u64, block: usize, alpha: f64) -> bool {
    // A little more than the p-value, so that the chance takes in these very counts.
    let true_chance = || chances_below(&[p_value * (1.0 + 1e-9)], &chances(block), blocks, EXACT_BLOCKS)[0];
    p_value >= alpha || (p_value > LEAST_LEVEL && true_chance() >= alpha)
}
