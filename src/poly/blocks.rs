//! Matrix products by any transform whose sizes are powers of two.
//!
//! Each entry is transformed once, and sums are taken between the transforms. Entries are cut into pieces when several
//! small transforms cost less than one large one, so the cost grows smoothly with the length.

use super::products::{clipped, longest, summands};
use crate::arch::Buffer;
use crate::field::{Value, Vectors, trimmed};
use crate::runtime::parallel;
use std::ops::{Range, RangeInclusive};

/// Transforms of this many 64-bit words are worth handing to another thread.
const PARALLEL_WORDS: usize = 1 << 9;

/// What a transform is of.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A factor, or the whole product of two.
    Factor,
    /// A signal, or its product with a factor of n words, whose first n words are then meaningless.
    Signal,
}

pub trait Transform: Sync {
    type Word: Value;

    /// The capacities on offer, in words, as powers of two.
    fn logs(&self) -> RangeInclusive<u32>;
    /// The size of a spectrum, in 64-bit words for each word of capacity.
    fn weight(&self) -> usize;
    /// Tells apart the transforms that one field may use.
    fn key(&self) -> u64;
    /// The spectrum of `words`, placed after `offset` zeros.
    fn forward(&self, words: &[Self::Word], offset: usize, capacity: usize, role: Role) -> Buffer;
    /// Fills `out` with the words, from `start` on, of the sum of the products of the pairs.
    fn inverse(&self, pairs: &[(&Buffer, &Buffer)], capacity: usize, role: Role, start: usize, out: &mut [Self::Word]);

    fn is_parallel(&self, capacity: usize) -> bool {
        capacity * self.weight() >= PARALLEL_WORDS
    }
}

/// How each entry of an operand is cut.
#[derive(Clone, Copy, Default, PartialEq)]
struct Cut {
    pieces: usize,
    /// The length of a piece.
    len: usize,
}

impl Cut {
    fn whole(len: usize) -> Self {
        Self { pieces: 1, len }
    }

    fn at(len: usize, stride: usize) -> Self {
        if len <= stride { Self::whole(len) } else { Self { pieces: len.div_ceil(stride), len: stride } }
    }
}

/// The transforms of the pieces of a matrix's entries, kept for its next product.
#[derive(Default)]
pub struct Spectra {
    identity: (u64, u32, Cut),
    /// `None` stands for a piece that is empty.
    pub(super) pieces: Vec<Option<Buffer>>,
}

impl Spectra {
    /// Of entries that are not cut, and have at most `len` words.
    pub(super) fn whole<T: Transform + ?Sized>(
        transform: &T,
        capacity: usize,
        len: usize,
        pieces: Vec<Option<Buffer>>,
    ) -> Self {
        Self { identity: (transform.key(), capacity.ilog2(), Cut::whole(len)), pieces }
    }

    pub(super) fn is_whole<T: Transform + ?Sized>(&self, transform: &T, capacity: usize, len: usize) -> bool {
        self.identity == (transform.key(), capacity.ilog2(), Cut::whole(len))
    }

    pub(super) fn piece_len(&self) -> usize {
        self.identity.2.len
    }

    /// Notes that whole entries have turned out to have at most `len` words.
    pub(super) fn shorten(&mut self, len: usize) {
        self.identity.2.len = len;
    }
}

/// Two operands, cut so that piece i of one and piece j of the other meet at `(i + j) * stride`.
#[derive(Clone, Copy)]
struct Plan {
    log: u32,
    stride: usize,
    cuts: [Cut; 2],
}

impl Plan {
    /// The plan for which `count` gives the least work, in transforms and in pointwise products.
    fn cheapest(logs: RangeInclusive<u32>, lens: [usize; 2], count: impl Fn(&Self) -> (usize, usize)) -> Self {
        let ceiling = |len: usize| len.next_power_of_two().ilog2().clamp(*logs.start(), *logs.end());
        let least = ceiling(lens[0].min(lens[1]) / 2);
        let most = ceiling(lens[0] + lens[1]);
        let plan = |log, stride| Self { log, stride, cuts: lens.map(|len| Cut::at(len, stride)) };
        let mut best = (usize::MAX, plan(most, 1 << (most - 1)));
        for log in least..=most {
            let capacity = 1 << log;
            let shorter = usize::from(lens[1] < lens[0]);
            let one_whole = (lens[shorter] < capacity).then(|| Self::with_whole(log, lens, shorter));
            for plan in one_whole.into_iter().chain((2 * lens[shorter] > capacity).then(|| plan(log, capacity / 2))) {
                let (transforms, products) = count(&plan);
                let cost = transforms
                    .saturating_mul(capacity * (log as usize + 4) + 400)
                    .saturating_add(products.saturating_mul(2 * capacity));
                if cost < best.0 {
                    best = (cost, plan);
                }
            }
        }
        best.1
    }

    /// Leaves one operand whole, which must be short of the capacity, and cuts the other evenly.
    fn with_whole(log: u32, lens: [usize; 2], whole: usize) -> Self {
        let other = lens[1 - whole];
        let stride = other.div_ceil(other.div_ceil((1 << log) - lens[whole]));
        let mut cuts = [Cut::at(other, stride); 2];
        cuts[whole] = Cut::whole(lens[whole]);
        Self { log, stride, cuts }
    }

    fn capacity(&self) -> usize {
        1 << self.log
    }

    fn diagonals(&self) -> usize {
        self.cuts[0].pieces + self.cuts[1].pieces - 1
    }

    fn factor_piece<T: Transform>(
        &self,
        transform: &T,
        entries: &[&[T::Word]],
        cut: Cut,
        index: usize,
    ) -> Option<Buffer> {
        let (_, piece) = clipped(entries[index / cut.pieces], (index % cut.pieces + 1) * cut.len, cut.len);
        (!piece.is_empty()).then(|| transform.forward(piece, 0, self.capacity(), Role::Factor))
    }
}

/// [`Products::multiply`](super::Products::multiply), for matrices that each have an entry that is not empty.
pub fn multiply<F: Vectors, T: Transform<Word = F::Word>>(
    field: &F,
    transform: &T,
    left: &[&[F::Word]],
    right: &[&[F::Word]],
    inner: usize,
    cache: Spectra,
) -> Vec<Vec<F::Word>> {
    let entries = left.len() * right.len() / (inner * inner);
    let is_cached = |plan: &Plan| cache.identity == (transform.key(), plan.log, plan.cuts[1]);
    let plan = Plan::cheapest(transform.logs(), [longest(left), longest(right)], |plan| {
        let [a, b] = plan.cuts.map(|cut| cut.pieces);
        (
            a * left.len() + if is_cached(plan) { 0 } else { b * right.len() } + entries * plan.diagonals(),
            entries * inner * a * b,
        )
    });
    let [left_cut, right_cut] = plan.cuts;
    let threaded = transform.is_parallel(plan.capacity());
    let reused = if is_cached(&plan) {
        cache.pieces
    } else {
        drop(cache);
        Vec::new()
    };
    let left_count = left.len() * left_cut.pieces;
    let right_count = right.len() * right_cut.pieces;
    let mut spectra =
        parallel::map(threaded, left_count + right_count - reused.len(), |index| match index.checked_sub(left_count) {
            None => plan.factor_piece(transform, left, left_cut, index),
            Some(index) => plan.factor_piece(transform, right, right_cut, index),
        });
    spectra.extend(reused);

    let sums: Vec<_> = summands(left.len(), right.len(), inner).collect();
    let blocks = parallel::map(threaded, entries * plan.diagonals(), |index| {
        let sum = &sums[index / plan.diagonals()];
        let diagonal = index % plan.diagonals();
        let meetings = (diagonal + 1).saturating_sub(right_cut.pieces)..left_cut.pieces.min(diagonal + 1);
        let pairs = sum.clone().flat_map(|(i, j)| {
            meetings.clone().map(move |k| (i * left_cut.pieces + k, left_count + j * right_cut.pieces + diagonal - k))
        });
        let pairs: Vec<_> = pairs.filter_map(|(a, b)| spectra[a].as_ref().zip(spectra[b].as_ref())).collect();
        if pairs.is_empty() {
            return Vec::new();
        }
        let mut block = vec![F::Word::default(); left_cut.len + right_cut.len];
        transform.inverse(&pairs, plan.capacity(), Role::Factor, 0, &mut block);
        block
    });
    drop(spectra);

    let mut blocks = blocks.into_iter();
    let overlap_and_add = |_| {
        let mut entry = blocks.next().unwrap_or_default();
        entry.resize((plan.diagonals() - 1) * plan.stride + left_cut.len + right_cut.len, F::Word::default());
        for (diagonal, block) in (1..plan.diagonals()).zip(&mut blocks) {
            field.add_scaled(&mut entry, diagonal * plan.stride * F::PACKING, &block, &field.one());
        }
        trimmed(entry)
    };
    (0..entries).map(overlap_and_add).collect()
}

/// [`Products::window`](super::Products::window), for a range and a matrix that are not empty.
pub fn window<T: Transform>(
    transform: &T,
    matrix: &[&[T::Word]],
    vector: &[&[T::Word]],
    range: Range<usize>,
    cache: &mut Spectra,
) -> Vec<Vec<T::Word>> {
    let rows = matrix.len() / vector.len();
    // The second operand of the plan is the output: this is the transpose of a product.
    let is_cached = |plan: &Plan| cache.identity == (transform.key(), plan.log, plan.cuts[0]);
    let plan = Plan::cheapest(transform.logs(), [longest(matrix), range.len()], |plan| {
        let [a, b] = plan.cuts.map(|cut| cut.pieces);
        (
            if is_cached(plan) { 0 } else { a * matrix.len() } + b * rows + vector.len() * plan.diagonals(),
            matrix.len() * a * b,
        )
    });
    if !is_cached(&plan) {
        *cache = Spectra { identity: (transform.key(), plan.log, plan.cuts[0]), pieces: Vec::new() };
        cache.pieces =
            parallel::map(transform.is_parallel(plan.capacity()), matrix.len() * plan.cuts[0].pieces, |index| {
                plan.factor_piece(transform, matrix, plan.cuts[0], index)
            });
    }
    planned_window(transform, plan, cache, vector, range)
}

/// The same, for a matrix given by the spectra of its whole entries.
pub fn window_by_spectra<W: Value>(
    transform: &dyn Transform<Word = W>,
    matrix: &Spectra,
    vector: &[&[W]],
    range: Range<usize>,
) -> Vec<Vec<W>> {
    let plan = Plan::with_whole(matrix.identity.1, [matrix.piece_len(), range.len()], 0);
    planned_window(transform, plan, matrix, vector, range)
}

fn planned_window<W: Value>(
    transform: &dyn Transform<Word = W>,
    plan: Plan,
    matrix: &Spectra,
    vector: &[&[W]],
    range: Range<usize>,
) -> Vec<Vec<W>> {
    let [cut, out_cut] = plan.cuts;
    let threaded = transform.is_parallel(plan.capacity());
    let rows = matrix.pieces.len() / (cut.pieces * vector.len());
    // The signal ends where the transform does, since the top of a result costs the least to recover.
    let slack = plan.capacity() - cut.len - out_cut.len;
    let segments = parallel::map(threaded, vector.len() * plan.diagonals(), |index| {
        let end = (range.start + out_cut.len + index % plan.diagonals() * plan.stride)
            .checked_sub((cut.pieces - 1) * plan.stride)?;
        let (offset, segment) = clipped(vector[index / plan.diagonals()], end, cut.len + out_cut.len);
        (!segment.is_empty()).then(|| transform.forward(segment, slack + offset, plan.capacity(), Role::Signal))
    });

    let mut result: Vec<_> = (0..rows).map(|_| vec![W::default(); range.len()]).collect();
    let mut blocks: Vec<_> = result.iter_mut().flat_map(|row| row.chunks_mut(out_cut.len)).collect();
    parallel::for_each(threaded, &mut blocks, |index, out| {
        let row = index / out_cut.pieces;
        let block = index % out_cut.pieces;
        let pairs = (0..vector.len()).flat_map(|column| (0..cut.pieces).map(move |piece| (column, piece))).filter_map(
            |(column, piece)| {
                let factor = matrix.pieces[(row * vector.len() + column) * cut.pieces + piece].as_ref();
                factor.zip(segments[column * plan.diagonals() + block + cut.pieces - 1 - piece].as_ref())
            },
        );
        let pairs: Vec<_> = pairs.collect();
        if !pairs.is_empty() {
            transform.inverse(&pairs, plan.capacity(), Role::Signal, slack + cut.len, out);
        }
    });
    result
}
