//! The network of butterflies that the additive FFT and the NTT share.
//!
//! Block numbers have 64 bits on every target, since the Frobenius FFT works in a block whose number is near 2^63.
//! Block b splits into blocks 2b and 2b + 1, by one twiddle that depends on b alone. Two levels are done in each pass,
//! depth first, so that all but the top levels run in the first cache.

use crate::arch::{Simd, vectorized};
use crate::runtime::parallel;

/// Blocks of up to this many words are finished level by level.
pub const CACHED_WORDS: usize = 1 << 11;

pub trait Butterflies<S: Simd>: Copy + Sync {
    type Twiddle: Copy;
    /// Blocks of this many words are left to [`Butterflies::bottom`].
    const BOTTOM_WORDS: usize;
    /// Whether a butterfly mostly waits for its own results, so that a pass gains by starting the next ones early.
    const OVERLAPPED: bool;

    fn twiddle(self, simd: S, block: u64) -> Self::Twiddle;
    /// A pass takes four values through four butterflies. One reduction of the first value is enough to keep all four in
    /// range, so the other three butterflies are `LAZY`: they may skip theirs.
    fn butterfly<const FORWARD: bool, const LAZY: bool>(
        self,
        simd: S,
        a: S::Vector,
        b: S::Vector,
        twiddle: Self::Twiddle,
    ) -> (S::Vector, S::Vector);
    /// The butterfly of block 0, whose twiddle needs no product.
    fn first_butterfly<const FORWARD: bool>(self, simd: S, a: S::Vector, b: S::Vector) -> (S::Vector, S::Vector);
    /// The lowest levels of consecutive blocks, from block `first` on. It may leave a spectrum in any order.
    fn bottom<const FORWARD: bool>(self, simd: S, data: &mut [u64], first: u64);
}

/// Transforms `data` as block number `block`, or undoes that.
pub fn transform<S: Simd, B: Butterflies<S>, const FORWARD: bool>(simd: S, kind: B, data: &mut [u64], block: u64) {
    if data.len() <= CACHED_WORDS {
        return vectorized!(simd, level_by_level::<S, B, FORWARD>(simd, kind, data, block));
    }
    if FORWARD {
        top_levels::<S, B, FORWARD>(simd, kind, data, block);
    }
    parallel::for_chunks(data, data.len() / 4, |index, quarter| {
        transform::<S, B, FORWARD>(simd, kind, quarter, 4 * block + index as u64);
    });
    if !FORWARD {
        top_levels::<S, B, FORWARD>(simd, kind, data, block);
    }
}

/// The top two levels of one long block. Threads share it by taking the same strip of each quarter.
fn top_levels<S: Simd, B: Butterflies<S>, const FORWARD: bool>(simd: S, kind: B, data: &mut [u64], block: u64) {
    if !parallel::is_split(data.len()) {
        return two_levels::<S, B, FORWARD>(simd, kind, data, data.len(), block);
    }
    let mut quarters = quarters(data).map(|quarter| quarter.chunks_mut(CACHED_WORDS / 4));
    let mut strips = Vec::new();
    while let [Some(a), Some(b), Some(c), Some(d)] = quarters.each_mut().map(Iterator::next) {
        strips.push([a, b, c, d]);
    }
    parallel::for_each(true, &mut strips, |_, [a, b, c, d]| {
        vectorized!(simd, Pass::new(simd, kind, block).run::<FORWARD>([a, b, c, d]));
    });
}

#[inline(always)]
fn quarters(data: &mut [u64]) -> [&mut [u64]; 4] {
    let quarter = data.len() / 4;
    let (low, high) = data.split_at_mut(2 * quarter);
    let (first, second) = low.split_at_mut(quarter);
    let (third, fourth) = high.split_at_mut(quarter);
    [first, second, third, fourth]
}

/// The forward transform of data that is zero after its first `filled` words, a power of two. The levels that would
/// only add zeros are copies.
pub fn forward_padded<S: Simd, B: Butterflies<S>>(simd: S, kind: B, data: &mut [u64], filled: usize) {
    let (first, rest) = data.split_at_mut(filled);
    for (index, copy) in rest.chunks_exact_mut(filled).enumerate() {
        copy.copy_from_slice(first);
        transform::<S, B, true>(simd, kind, copy, index as u64 + 1);
    }
    transform::<S, B, true>(simd, kind, first, 0);
}

#[inline(always)]
fn level_by_level<S: Simd, B: Butterflies<S>, const FORWARD: bool>(simd: S, kind: B, data: &mut [u64], block: u64) {
    let levels = (data.len() / B::BOTTOM_WORDS).ilog2();
    let odd = levels % 2;
    let passes = levels / 2;
    if FORWARD && odd == 1 {
        one_level::<S, B, FORWARD>(simd, kind, data, block);
    }
    if !FORWARD {
        kind.bottom::<FORWARD>(simd, data, block << levels);
    }
    for pass in 0..passes {
        let depth = odd + 2 * if FORWARD { pass } else { passes - 1 - pass };
        two_levels::<S, B, FORWARD>(simd, kind, data, data.len() >> depth, block << depth);
    }
    if FORWARD {
        kind.bottom::<FORWARD>(simd, data, block << levels);
    }
    if !FORWARD && odd == 1 {
        one_level::<S, B, FORWARD>(simd, kind, data, block);
    }
}

#[inline(always)]
fn one_level<S: Simd, B: Butterflies<S>, const FORWARD: bool>(simd: S, kind: B, data: &mut [u64], block: u64) {
    let twiddle = kind.twiddle(simd, block);
    let (low, high) = data.split_at_mut(data.len() / 2);
    for (low, high) in low.chunks_exact_mut(S::LANES).zip(high.chunks_exact_mut(S::LANES)) {
        let (a, b) =
            either::<S, B, FORWARD, false>(simd, kind, simd.load(low), simd.load(high), (block > 0).then_some(twiddle));
        simd.store(low, a);
        simd.store(high, b);
    }
}

/// Block 0 has no twiddle.
#[inline(always)]
fn either<S: Simd, B: Butterflies<S>, const FORWARD: bool, const LAZY: bool>(
    simd: S,
    kind: B,
    a: S::Vector,
    b: S::Vector,
    twiddle: Option<B::Twiddle>,
) -> (S::Vector, S::Vector) {
    match twiddle {
        Some(twiddle) => kind.butterfly::<FORWARD, LAZY>(simd, a, b, twiddle),
        None => kind.first_butterfly::<FORWARD>(simd, a, b),
    }
}

/// The top two levels of each block of `len` words, from block `first` on.
fn two_levels<S: Simd, B: Butterflies<S>, const FORWARD: bool>(
    simd: S,
    kind: B,
    data: &mut [u64],
    len: usize,
    first: u64,
) {
    vectorized!(simd, {
        let (origin, rest) = data.split_at_mut(if first == 0 { len } else { 0 });
        Pass::new(simd, kind, 0).run::<FORWARD>(quarters(origin));
        for (block, data) in (first.max(1)..).zip(rest.chunks_exact_mut(len)) {
            Pass::twiddled(simd, kind, block).run::<FORWARD>(quarters(data));
        }
    })
}

/// Two levels of one block, with the twiddles of the block and of its halves.
struct Pass<S: Simd, B: Butterflies<S>> {
    simd: S,
    kind: B,
    outer: Option<B::Twiddle>,
    left: Option<B::Twiddle>,
    right: B::Twiddle,
}

impl<S: Simd, B: Butterflies<S>> Pass<S, B> {
    #[inline(always)]
    fn new(simd: S, kind: B, block: u64) -> Self {
        if block == 0 {
            Self { simd, kind, outer: None, left: None, right: kind.twiddle(simd, 1) }
        } else {
            Self::twiddled(simd, kind, block)
        }
    }

    /// For any block but 0.
    #[inline(always)]
    fn twiddled(simd: S, kind: B, block: u64) -> Self {
        let outer = Some(kind.twiddle(simd, block));
        let left = Some(kind.twiddle(simd, 2 * block));
        Self { simd, kind, outer, left, right: kind.twiddle(simd, 2 * block + 1) }
    }

    #[inline(always)]
    fn run<const FORWARD: bool>(&self, [q0, q1, q2, q3]: [&mut [u64]; 4]) {
        let low = q0.chunks_exact_mut(S::LANES).zip(q1.chunks_exact_mut(S::LANES));
        let mut fours = low.zip(q2.chunks_exact_mut(S::LANES).zip(q3.chunks_exact_mut(S::LANES)));
        if !B::OVERLAPPED {
            for places in fours {
                self.finish::<FORWARD>(self.start::<FORWARD>(&places), places);
            }
            return;
        }
        // Each turn starts four vectors and finishes the four before, since a CPU cannot see that far ahead.
        let Some(mut places) = fours.next() else { return };
        let mut started = self.start::<FORWARD>(&places);
        for next in fours {
            let following = self.start::<FORWARD>(&next);
            self.finish::<FORWARD>(started, places);
            started = following;
            places = next;
        }
        self.finish::<FORWARD>(started, places);
    }

    #[inline(always)]
    fn start<const FORWARD: bool>(&self, ((a, b), (c, d)): &Places) -> [S::Vector; 4] {
        let four = [self.simd.load(a), self.simd.load(b), self.simd.load(c), self.simd.load(d)];
        if FORWARD { self.outer::<FORWARD>(four) } else { self.inner::<FORWARD>(four) }
    }

    #[inline(always)]
    fn finish<const FORWARD: bool>(&self, four: [S::Vector; 4], ((a, b), (c, d)): Places) {
        let four = if FORWARD { self.inner::<FORWARD>(four) } else { self.outer::<FORWARD>(four) };
        self.simd.store(a, four[0]);
        self.simd.store(b, four[1]);
        self.simd.store(c, four[2]);
        self.simd.store(d, four[3]);
    }

    #[inline(always)]
    fn outer<const FORWARD: bool>(&self, [a, b, c, d]: [S::Vector; 4]) -> [S::Vector; 4] {
        let (b, d) = either::<S, B, FORWARD, true>(self.simd, self.kind, b, d, self.outer);
        let (a, c) = either::<S, B, FORWARD, false>(self.simd, self.kind, a, c, self.outer);
        [a, b, c, d]
    }

    #[inline(always)]
    fn inner<const FORWARD: bool>(&self, [a, b, c, d]: [S::Vector; 4]) -> [S::Vector; 4] {
        let (a, b) = either::<S, B, FORWARD, true>(self.simd, self.kind, a, b, self.left);
        let (c, d) = self.kind.butterfly::<FORWARD, true>(self.simd, c, d, self.right);
        [a, b, c, d]
    }
}

/// A vector's place in each quarter of a block.
type Places<'a> = ((&'a mut [u64], &'a mut [u64]), (&'a mut [u64], &'a mut [u64]));
