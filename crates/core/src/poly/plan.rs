//! The block planner: how to cut two operands into pieces, and which size of transform to give them.
//!
//! Transforms come only in powers of two, so a product just past one would cost twice as much as a product just short of
//! it. Cutting the operands avoids that. If both are cut every `stride` words, then piece i of one times piece j of the
//! other lands at (i + j) * stride. All products on one *diagonal* i + j are summed as spectra, and share an inverse transform.
//!
//! ```text
//! a (300 words) times b (900 words), with transforms of 1024 and not of 2048:
//!
//!   a     [ 300 ]                     1 forward transform
//!   b     [   450   |   450   ]       2 forward transforms
//!   a b0  [      750      ]           diagonal 0: 1 inverse transform
//!   a b1            [      750      ] diagonal 1: 1 inverse transform, added from word 450
//! ```
//!
//! The invariant is that a piece of each operand together fit the capacity. A plan with r and s pieces takes r + s forward
//! transforms, r + s - 1 inverse ones and r s pointwise products; the planner counts these for each capacity and takes the
//! least. This is Stockham's overlap-add (*High-speed convolution and correlation*, 1966), on both operands.

use super::transform::Cut;
use std::ops::RangeInclusive;

/// The cost of a transform of n words is taken to be n (log n + this), for packing, plus a fixed part, for the call.
const PACKING_LEVELS: u32 = 4;
const CALL_COST: u64 = 400;
/// A pointwise product costs as much as this many levels.
const POINTWISE_LEVELS: u64 = 2;

#[derive(Clone, Copy)]
pub struct ProductPlan {
    pub capacity: usize,
    pub stride: usize,
    pub cuts: [Cut; 2],
}

/// What a plan would do.
pub struct Work {
    pub transforms: usize,
    pub pointwise_products: usize,
}

impl ProductPlan {
    /// For operands of these lengths, and capacities with these logarithms.
    pub fn cheapest(logs: RangeInclusive<u32>, lens: [usize; 2], work: impl Fn(&Self) -> Work) -> Self {
        let log_holding = |len: usize| len.next_power_of_two().ilog2().clamp(*logs.start(), *logs.end());
        let shorter = usize::from(lens[1] < lens[0]);
        let candidates = (log_holding(lens[shorter] / 2)..=log_holding(lens[0] + lens[1])).flat_map(|log| {
            let capacity = 1 << log;
            let one_whole = (lens[shorter] < capacity).then(|| Self::with_whole(capacity, lens, shorter));
            let both_cut = (2 * lens[shorter] > capacity).then(|| Self::in_halves(capacity, lens));
            one_whole.into_iter().chain(both_cut)
        });
        let cost = |plan: &Self| {
            let Work { transforms, pointwise_products } = work(plan);
            let capacity = plan.capacity as u64;
            let transform_cost = capacity * u64::from(plan.capacity.ilog2() + PACKING_LEVELS) + CALL_COST;
            let pointwise_cost = POINTWISE_LEVELS * capacity;
            (transforms as u64)
                .saturating_mul(transform_cost)
                .saturating_add((pointwise_products as u64).saturating_mul(pointwise_cost))
        };
        let plan = candidates.min_by_key(cost).expect("each capacity has a plan");
        debug_assert!(plan.cuts[0].len + plan.cuts[1].len <= plan.capacity);
        plan
    }

    /// Leaves operand number `whole` in one piece, which must be short of the capacity, and cuts the other evenly.
    pub fn with_whole(capacity: usize, lens: [usize; 2], whole: usize) -> Self {
        let other = lens[1 - whole];
        let stride = other.div_ceil(other.div_ceil(capacity - lens[whole]));
        let mut cuts = [Cut::at(other, stride); 2];
        cuts[whole] = Cut::whole(lens[whole]);
        Self { capacity, stride, cuts }
    }

    /// Gives the pieces of each operand half of the capacity.
    fn in_halves(capacity: usize, lens: [usize; 2]) -> Self {
        Self { capacity, stride: capacity / 2, cuts: lens.map(|len| Cut::at(len, capacity / 2)) }
    }

    pub fn diagonals(&self) -> usize {
        self.cuts[0].pieces + self.cuts[1].pieces - 1
    }
}
