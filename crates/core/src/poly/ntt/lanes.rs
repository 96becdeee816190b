//! Modular arithmetic on vectors, with one residue in a lane or with two. [`Simd`] defines narrow and wide.

use crate::arch::{LaneModulus, ShoupFactor, Simd};

pub trait Lanes: Copy + Sync {
    /// In a lane.
    const RESIDUES: usize;

    /// If `LAZY`, it is skipped where the format has room.
    fn narrow<S: Simd, const LAZY: bool>(self, simd: S, wide: S::Vector) -> S::Vector;
    fn add<S: Simd>(self, simd: S, a: S::Vector, b: S::Vector) -> S::Vector;
    fn sub<S: Simd>(self, simd: S, a: S::Vector, b: S::Vector) -> S::Vector;
    fn mul<S: Simd>(self, simd: S, wide: S::Vector, factor: ShoupFactor<S::Vector>) -> S::Vector;
    /// a0 b0 + a1 b1, divided by a power of two. Operands and result are narrow.
    fn dot<S: Simd>(self, simd: S, a: [S::Vector; 2], b: [S::Vector; 2]) -> S::Vector;

    /// A narrow vector, in the form that [`accumulate`](Self::accumulate) takes.
    fn summand<S: Simd>(self, simd: S, narrow: S::Vector) -> S::Vector;
    /// Adds a0 b0 + a1 b1 to a long sum, which starts as zeros. It must be relaxed after every four calls.
    fn accumulate<S: Simd>(self, simd: S, sum: Sum<S>, a: [S::Vector; 2], b: [S::Vector; 2]) -> Sum<S>;
    fn relax<S: Simd>(self, simd: S, sum: Sum<S>) -> Sum<S>;
    /// A relaxed sum, as [`dot`](Self::dot) would give it.
    fn total<S: Simd>(self, simd: S, sum: Sum<S>) -> S::Vector;
}

/// A vector for each residue in a lane.
pub type Sum<S> = [<S as Simd>::Vector; 2];

/// One residue in a lane, in the back end's own format.
#[derive(Clone, Copy)]
pub struct WordLanes(pub LaneModulus);

impl Lanes for WordLanes {
    const RESIDUES: usize = 1;

    #[inline(always)]
    fn narrow<S: Simd, const LAZY: bool>(self, simd: S, wide: S::Vector) -> S::Vector {
        if LAZY && S::FLOATING { wide } else { simd.narrow(&self.0, wide) }
    }

    #[inline(always)]
    fn add<S: Simd>(self, simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.add_residues(a, b)
    }

    #[inline(always)]
    fn sub<S: Simd>(self, simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.sub_residues(&self.0, a, b)
    }

    #[inline(always)]
    fn mul<S: Simd>(self, simd: S, wide: S::Vector, factor: ShoupFactor<S::Vector>) -> S::Vector {
        simd.mul_factor(&self.0, wide, factor)
    }

    #[inline(always)]
    fn dot<S: Simd>(self, simd: S, a: [S::Vector; 2], b: [S::Vector; 2]) -> S::Vector {
        simd.dot_residues(&self.0, a, b)
    }

    #[inline(always)]
    fn summand<S: Simd>(self, _simd: S, narrow: S::Vector) -> S::Vector {
        narrow
    }

    #[inline(always)]
    fn accumulate<S: Simd>(self, simd: S, sum: Sum<S>, a: [S::Vector; 2], b: [S::Vector; 2]) -> Sum<S> {
        [simd.narrow(&self.0, simd.add_residues(sum[0], self.dot(simd, a, b))), sum[1]]
    }

    #[inline(always)]
    fn relax<S: Simd>(self, _simd: S, sum: Sum<S>) -> Sum<S> {
        sum
    }

    #[inline(always)]
    fn total<S: Simd>(self, _simd: S, sum: Sum<S>) -> S::Vector {
        sum[0]
    }
}

/// Two integers in a lane, modulo a prime below 2^30.
#[derive(Clone, Copy)]
pub struct HalfWords(pub LaneModulus);

impl HalfWords {
    /// The constant for each half, with Shoup's quotient floor(w 2^32 / p).
    pub fn factor(self, values: [u64; 2]) -> ShoupFactor<u64> {
        let [low, high] = values.map(|value| (value << 32) / self.0.value);
        ShoupFactor { value: values[0] | values[1] << 32, quotient: low | high << 32 }
    }

    /// A multiple of p, in every half.
    #[inline(always)]
    pub fn multiple<S: Simd>(self, simd: S, times: u64) -> S::Vector {
        simd.splat(times * self.0.value * (1 << 32 | 1))
    }
}

/// The whole products of the lower halves, and of the upper halves.
#[inline(always)]
fn products<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> [S::Vector; 2] {
    [simd.mul_lower(a, b), simd.mul_lower(simd.shift_right(a, 32), simd.shift_right(b, 32))]
}

impl Lanes for HalfWords {
    const RESIDUES: usize = 2;

    #[inline(always)]
    fn narrow<S: Simd, const LAZY: bool>(self, simd: S, wide: S::Vector) -> S::Vector {
        simd.reduce_halves(wide, self.multiple(simd, 2))
    }

    #[inline(always)]
    fn add<S: Simd>(self, simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.add(a, b)
    }

    #[inline(always)]
    fn sub<S: Simd>(self, simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.sub_halves(simd.add(a, self.multiple(simd, 2)), b)
    }

    #[inline(always)]
    fn mul<S: Simd>(self, simd: S, wide: S::Vector, factor: ShoupFactor<S::Vector>) -> S::Vector {
        let quotient = simd.mul_high_halves(wide, factor.quotient);
        simd.sub_halves(simd.mul_halves(wide, factor.value), simd.mul_halves(quotient, self.multiple(simd, 1)))
    }

    #[inline(always)]
    fn dot<S: Simd>(self, simd: S, a: [S::Vector; 2], b: [S::Vector; 2]) -> S::Vector {
        self.total(simd, self.accumulate(simd, [simd.zero(); 2], a, b))
    }

    /// Below p, so that eight products are below 8p^2, as two of narrow ones are.
    #[inline(always)]
    fn summand<S: Simd>(self, simd: S, narrow: S::Vector) -> S::Vector {
        simd.reduce_halves(narrow, self.multiple(simd, 1))
    }

    #[inline(always)]
    fn accumulate<S: Simd>(self, simd: S, sum: Sum<S>, a: [S::Vector; 2], b: [S::Vector; 2]) -> Sum<S> {
        let first = products(simd, a[0], b[0]);
        let second = products(simd, a[1], b[1]);
        [simd.add(sum[0], simd.add(first[0], second[0])), simd.add(sum[1], simd.add(first[1], second[1]))]
    }

    #[inline(always)]
    fn relax<S: Simd>(self, simd: S, sum: Sum<S>) -> Sum<S> {
        let bound = 8 * self.0.value * self.0.value;
        [simd.reduce_once(sum[0], bound), simd.reduce_once(sum[1], bound)]
    }

    /// The sums are below 8p^2, so their upper halves are below 2p.
    #[inline(always)]
    fn total<S: Simd>(self, simd: S, sum: Sum<S>) -> S::Vector {
        let lower = simd.reduce_to_upper(&self.0, sum[0]);
        let upper = simd.reduce_to_upper(&self.0, sum[1]);
        self.narrow::<S, false>(simd, simd.swap_corners(lower, upper, 32).1)
    }
}
