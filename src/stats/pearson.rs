//! The true distribution of Pearson's statistic for N blocks, which is chi-square only in the limit.
//!
//! At 200 blocks the rarest bin expects two of them, and a p-value below 0.01 comes 1.3% of the time. That is harmless in
//! one stream, but a check over thousands of streams sees it.
//!
//! The counts are multinomial, which is to say independent Poisson counts given that they add up to N. So split the bins
//! into the common and the rare ones. For each total that the rare ones may have, list each half's possible counts with
//! their chance and their part of the statistic, and sort by that part. One pass over both lists then gives the chance
//! that the parts add up to at most x. Counts whose part alone is past x are never listed, so the cost is O(N^2 x^2).

use super::chi_square_tail;
use statrs::function::factorial::ln_factorial;

/// A smaller level would take too long, and be lost in rounding.
pub const LEAST_LEVEL: f64 = 1e-10;
/// The bins in the half of the common ones.
const COMMON_BINS: usize = 3;

/// One count of one bin, or counts of several.
#[derive(Clone, Copy)]
struct PearsonOutcome {
    /// The outcome's part of Pearson's statistic.
    part: f64,
    chance: f64,
}

/// For each level, the chance that `blocks` ideal blocks give a p-value below it.
///
/// It is exact up to `most_exact` blocks. Past that, the difference from the level is taken to shrink as 1/N.
pub fn chances_below(levels: &[f64], bins: &[f64], blocks: u64, most_exact: u64) -> Vec<f64> {
    let mut bins: Vec<_> = bins.iter().copied().filter(|&chance| chance > 0.0).collect();
    bins.sort_by(|a, b| b.total_cmp(a));
    let bounds: Vec<_> = levels.iter().map(|level| statistic_at(level.max(LEAST_LEVEL), bins.len() - 1)).collect();
    let exact = blocks.min(most_exact);
    let shrinkage = exact as f64 / blocks as f64;
    let chances = chances_at_most(&bounds, &bins, exact);
    let below = |(&level, at_most): (&f64, f64)| (level + (1.0 - at_most - level) * shrinkage).clamp(0.0, 1.0);
    levels.iter().zip(chances).map(below).collect()
}

/// The statistic whose p-value is `level`, by bisection.
fn statistic_at(level: f64, freedom: usize) -> f64 {
    let mut low = 0.0;
    let mut high = 128.0;
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        if chi_square_tail(middle, freedom) >= level { low = middle } else { high = middle }
    }
    low
}

fn chances_at_most(bounds: &[f64], bins: &[f64], blocks: u64) -> Vec<f64> {
    let limit = bounds.iter().copied().fold(0.0, f64::max);
    let poisson = |mean: f64, count: u64| (count as f64 * mean.ln() - mean - ln_factorial(count)).exp();
    let outcomes_of = |chance: &f64| -> Vec<PearsonOutcome> {
        let mean = chance * blocks as f64;
        let outcome =
            |count: u64| PearsonOutcome { part: (count as f64 - mean).powi(2) / mean, chance: poisson(mean, count) };
        (0..=blocks).map(outcome).collect()
    };
    let bins: Vec<_> = bins.iter().map(|chance| Bin::new(outcomes_of(chance), limit)).collect();
    let (common, rare) = bins.split_at(COMMON_BINS.min(bins.len() - 1));

    let mut chances = vec![0.0; bounds.len()];
    for rare_total in 0..=blocks as usize {
        let rare = sorted_outcomes(rare, rare_total, limit);
        let Some(least) = rare.first() else { continue };
        let common = sorted_outcomes(common, blocks as usize - rare_total, limit - least.part);
        for (chance, &bound) in chances.iter_mut().zip(bounds) {
            // As the rare half's part falls, more of the common half's outcomes fit under the bound.
            let mut fitting = common.iter().peekable();
            let mut fitting_chance = 0.0;
            for outcome in rare.iter().rev() {
                while let Some(other) = fitting.next_if(|other| other.part + outcome.part <= bound) {
                    fitting_chance += other.chance;
                }
                *chance += outcome.chance * fitting_chance;
            }
        }
    }
    let chance_of_total = poisson(blocks as f64, blocks);
    chances.into_iter().map(|chance| chance / chance_of_total).collect()
}

/// The outcomes of one bin by count, and the counts whose part is within the limit.
struct Bin {
    outcomes: Vec<PearsonOutcome>,
    counts: std::ops::Range<usize>,
}

impl Bin {
    fn new(outcomes: Vec<PearsonOutcome>, limit: f64) -> Self {
        let start = outcomes.iter().take_while(|outcome| outcome.part > limit).count();
        let len = outcomes[start..].iter().take_while(|outcome| outcome.part <= limit).count();
        Self { outcomes, counts: start..start + len }
    }
}

/// The ways in which these bins hold `total` blocks with a part of at most `limit`.
fn sorted_outcomes(bins: &[Bin], total: usize, limit: f64) -> Vec<PearsonOutcome> {
    fn extend(bins: &[Bin], total: usize, so_far: PearsonOutcome, limit: f64, found: &mut Vec<PearsonOutcome>) {
        let (bin, others) = bins.split_last().expect("each half has a bin");
        // The one bin that is left takes all that is left.
        let counts = if others.is_empty() { total..total + 1 } else { bin.counts.start..bin.counts.end.min(total + 1) };
        for count in counts {
            let outcome = bin.outcomes[count];
            let joined = PearsonOutcome { part: so_far.part + outcome.part, chance: so_far.chance * outcome.chance };
            match others {
                _ if joined.part > limit => {}
                [] => found.push(joined),
                _ => extend(others, total - count, joined, limit, found),
            }
        }
    }
    let mut found = Vec::new();
    let least_total: usize = bins.iter().map(|bin| bin.counts.start).sum();
    let past_total: usize = bins.iter().map(|bin| bin.counts.end).sum();
    if (least_total..past_total).contains(&total) {
        extend(bins, total, PearsonOutcome { part: 0.0, chance: 1.0 }, limit, &mut found);
    }
    found.sort_unstable_by(|a, b| a.part.total_cmp(&b.part));
    found
}
