//! The complexity of each bit position of a generator's words.

use super::{Ones, check_alpha};
use lincomp_core::field::planes;
use lincomp_core::{Result, Task, complexity, invalid, memory, parallel};

/// With fewer, not even a constant bit is clearly out of line.
pub(super) const LEAST_WORDS: usize = 32;

/// One bit position.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plane {
    /// 0 is the lowest.
    pub bit: u32,
    /// The linear complexity of that bit of every word.
    pub complexity: usize,
    /// The base-2 logarithm of the chance that random bits have at most that complexity.
    pub log2_p: f64,
    /// Whether that chance reaches the level divided by the number of planes.
    pub passed: bool,
}

/// The outcome of [`plane_test`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlaneTest {
    /// The number of words.
    pub words: usize,
    /// From bit 0 up.
    pub planes: Vec<Plane>,
    /// The level, for them all together.
    pub alpha: f64,
    pub(crate) ones: Ones,
    /// Whether they all pass.
    pub passed: bool,
}

/// Tests each of the lowest `width` bits of the words, in parallel, at level `alpha` for them all together.
///
/// ```
/// let counter: Vec<u64> = (0..100).collect();
/// let test = lincomp::stats::plane_test(&counter, 3, 0.01)?;
/// assert_eq!(test.planes.iter().map(|plane| plane.complexity).collect::<Vec<_>>(), [2, 3, 5]);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the terms are not bits or are too few, or the work is cancelled.
pub fn plane_test(words: &[u64], width: u32, alpha: f64) -> Result<PlaneTest> {
    check_alpha(alpha)?;
    if !(1..=64).contains(&width) {
        return Err(invalid!("a word has from 1 to 64 bits"));
    }
    if words.len() < LEAST_WORDS {
        return Err(invalid!(
            "too little data: the plane test needs {LEAST_WORDS} words, and there are {}",
            words.len()
        ));
    }
    memory::ensure(size_of_val(words), "the planes")?;
    let planes = planes::of_words(words, width);
    let ones = planes.iter().map(Ones::of).fold(Ones::default(), Ones::plus);
    let task = Task::begin(planes.len());
    let planes = parallel::map(words.len() > 1 << 12, planes.len(), |bit| {
        let complexity = complexity(&planes[bit])?;
        let log2_p = log2_at_most(complexity, words.len());
        task.advance(1).map(|()| Plane {
            bit: bit as u32,
            complexity,
            log2_p,
            passed: log2_p >= (alpha / f64::from(width)).log2(),
        })
    });
    let planes = planes.into_iter().collect::<Result<Vec<_>>>()?;
    Ok(PlaneTest { words: words.len(), alpha, ones, passed: planes.iter().all(|plane| plane.passed), planes })
}

/// Summing the counts of sequences, (2^(2L+1) + 1)/3 have complexity at most L <= n/2, and (4^(n-L) - 1)/3 have more
/// than L >= n/2.
pub(super) fn log2_at_most(complexity: usize, len: usize) -> f64 {
    let l = complexity as f64;
    let n = len as f64;
    if 2 * complexity <= len {
        return 2.0 * l + 1.0 - n + ((1.0 + (-2.0 * l - 1.0).exp2()) / 3.0).log2();
    }
    (((-n).exp2() - (n - 2.0 * l).exp2()) / 3.0).ln_1p() / std::f64::consts::LN_2
}
