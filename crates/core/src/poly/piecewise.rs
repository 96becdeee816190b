//! Matrix products by any [`Transform`], in the pieces that a [`ProductPlan`] chooses.
//!
//! Each piece of each entry is transformed once, however many products it is in, and sums are taken between spectra.

use super::entries::{clipped, longest, summands};
use super::plan::{ProductPlan, Work};
use super::transform::{Cut, Identity, Spectra, Transform, Transformed};
use crate::arch::Buffer;
use crate::field::{Vectors, Zeroable, trimmed};
use crate::runtime::parallel;
use std::ops::Range;

/// The spectrum of one piece. The pieces are numbered entry by entry.
pub(super) fn piece_spectrum<T: Transform + ?Sized>(
    transform: &T,
    capacity: usize,
    entries: &[&[T::Word]],
    cut: Cut,
    number: usize,
) -> Option<Buffer> {
    let end = (number % cut.pieces + 1) * cut.len;
    let (_, piece) = clipped(entries[number / cut.pieces], end, cut.len);
    (!piece.is_empty()).then(|| transform.forward(piece, 0, capacity, Transformed::Factor))
}

/// [`Products::multiply`](super::Products::multiply), for matrices that each have an entry that is not empty.
pub fn multiply<F: Vectors, T: Transform<Word = F::Word> + ?Sized>(
    field: &F,
    transform: &T,
    left: &[&[F::Word]],
    right: &[&[F::Word]],
    inner: usize,
    cache: Spectra,
) -> Vec<Vec<F::Word>> {
    let sums: Vec<_> = summands(left.len(), right.len(), inner).collect();
    let is_cached = |plan: &ProductPlan| cache.identity == Identity::of(transform, plan.capacity, plan.cuts[1]);
    let plan = ProductPlan::cheapest(transform.logs(), [longest(left), longest(right)], |plan| {
        let [left_pieces, right_pieces] = plan.cuts.map(|cut| cut.pieces);
        let right_transforms = if is_cached(plan) { 0 } else { right_pieces * right.len() };
        Work {
            transforms: left_pieces * left.len() + right_transforms + sums.len() * plan.diagonals(),
            pointwise_products: (sums.len() * inner * left_pieces).saturating_mul(right_pieces),
        }
    });
    let [left_cut, right_cut] = plan.cuts;
    let threaded = transform.is_parallel(plan.capacity);

    // The spectra of the left pieces, and then of the right ones. A cache that is of no use is freed before they are made.
    let is_reused = is_cached(&plan);
    let mut reused = cache.pieces;
    if !is_reused {
        reused.clear();
    }
    let left_count = left.len() * left_cut.pieces;
    let missing = left_count + right.len() * right_cut.pieces - reused.len();
    let mut spectra = parallel::map(threaded, missing, |number| match number.checked_sub(left_count) {
        None => piece_spectrum(transform, plan.capacity, left, left_cut, number),
        Some(number) => piece_spectrum(transform, plan.capacity, right, right_cut, number),
    });
    spectra.extend(reused);
    let (left_spectra, right_spectra) = spectra.split_at(left_count);

    // A block for each diagonal of each entry of the result.
    let block_len = left_cut.len + right_cut.len;
    let blocks = parallel::map(threaded, sums.len() * plan.diagonals(), |number| {
        let diagonal = number % plan.diagonals();
        let mut pairs = Vec::new();
        for (i, j) in sums[number / plan.diagonals()].clone() {
            for piece in (diagonal + 1).saturating_sub(right_cut.pieces)..left_cut.pieces.min(diagonal + 1) {
                let left = left_spectra[i * left_cut.pieces + piece].as_ref();
                pairs.extend(left.zip(right_spectra[j * right_cut.pieces + diagonal - piece].as_ref()));
            }
        }
        if pairs.is_empty() {
            return Vec::new();
        }
        let mut block = vec![F::Word::default(); block_len];
        transform.inverse(&pairs, plan.capacity, Transformed::Factor, 0, &mut block);
        block
    });
    drop(spectra);

    let mut blocks = blocks.into_iter();
    let overlap_and_add = |_| {
        let mut entry = blocks.next().expect("each entry has a diagonal");
        entry.resize((plan.diagonals() - 1) * plan.stride + block_len, F::Word::default());
        for (diagonal, block) in (1..plan.diagonals()).zip(&mut blocks) {
            field.add_scaled(&mut entry, diagonal * plan.stride * F::PACKING, &block, &field.one());
        }
        trimmed(entry)
    };
    (0..sums.len()).map(overlap_and_add).collect()
}

/// [`Products::middle_product`](super::Products::middle_product), for a range and a matrix that are not empty.
///
/// This is the transpose of a product, so the plan's second operand is the result, and its diagonals are stretches of the vector.
pub fn middle_product<T: Transform + ?Sized>(
    transform: &T,
    matrix: &[&[T::Word]],
    vector: &[&[T::Word]],
    range: Range<usize>,
    cache: &mut Spectra,
) -> Vec<Vec<T::Word>> {
    let rows = matrix.len() / vector.len();
    let identity = |plan: &ProductPlan| Identity::of(transform, plan.capacity, plan.cuts[0]);
    let plan = ProductPlan::cheapest(transform.logs(), [longest(matrix), range.len()], |plan| {
        let [matrix_pieces, result_pieces] = plan.cuts.map(|cut| cut.pieces);
        let matrix_transforms = if cache.identity == identity(plan) { 0 } else { matrix_pieces * matrix.len() };
        Work {
            transforms: matrix_transforms + result_pieces * rows + vector.len() * plan.diagonals(),
            pointwise_products: (matrix.len() * matrix_pieces).saturating_mul(result_pieces),
        }
    });
    if cache.identity != identity(&plan) {
        *cache = Spectra { identity: identity(&plan), pieces: Vec::new() };
        cache.pieces =
            parallel::map(transform.is_parallel(plan.capacity), matrix.len() * plan.cuts[0].pieces, |number| {
                piece_spectrum(transform, plan.capacity, matrix, plan.cuts[0], number)
            });
    }
    planned_middle_product(transform, plan, cache, vector, range)
}

/// The same, for a matrix given by the spectra of its whole entries.
pub fn middle_product_by_spectra<W: Zeroable>(
    transform: &dyn Transform<Word = W>,
    matrix: &Spectra,
    vector: &[&[W]],
    range: Range<usize>,
) -> Vec<Vec<W>> {
    let plan = ProductPlan::with_whole(matrix.identity.capacity, [matrix.piece_len(), range.len()], 0);
    planned_middle_product(transform, plan, matrix, vector, range)
}

fn planned_middle_product<W: Zeroable>(
    transform: &(impl Transform<Word = W> + ?Sized),
    plan: ProductPlan,
    matrix: &Spectra,
    vector: &[&[W]],
    range: Range<usize>,
) -> Vec<Vec<W>> {
    let [cut, result_cut] = plan.cuts;
    let threaded = transform.is_parallel(plan.capacity);
    let rows = matrix.pieces.len() / (cut.pieces * vector.len());
    debug_assert_eq!(matrix.pieces.len(), rows * vector.len() * cut.pieces);

    // Result piece k needs, for matrix piece i, the stretch of the vector that is numbered k + (pieces - 1 - i). Each
    // stretch is placed at the top of its transform, since the top of a result costs the least to recover.
    let stretch_len = cut.len + result_cut.len;
    let slack = plan.capacity - stretch_len;
    let stretches = parallel::map(threaded, vector.len() * plan.diagonals(), |number| {
        let end = range.start + result_cut.len + number % plan.diagonals() * plan.stride;
        let end = end.checked_sub((cut.pieces - 1) * plan.stride)?;
        let (missing, stretch) = clipped(vector[number / plan.diagonals()], end, stretch_len);
        (!stretch.is_empty()).then(|| transform.forward(stretch, slack + missing, plan.capacity, Transformed::Signal))
    });

    let mut result: Vec<_> = (0..rows).map(|_| vec![W::default(); range.len()]).collect();
    let mut result_pieces: Vec<_> = result.iter_mut().flat_map(|row| row.chunks_mut(result_cut.len)).collect();
    parallel::for_each(threaded, &mut result_pieces, |number, out| {
        let row = number / result_cut.pieces;
        let last_stretch = number % result_cut.pieces + cut.pieces - 1;
        let mut pairs = Vec::new();
        for column in 0..vector.len() {
            for piece in 0..cut.pieces {
                let factor = matrix.pieces[(row * vector.len() + column) * cut.pieces + piece].as_ref();
                pairs.extend(factor.zip(stretches[column * plan.diagonals() + last_stretch - piece].as_ref()));
            }
        }
        if !pairs.is_empty() {
            transform.inverse(&pairs, plan.capacity, Transformed::Signal, slack + cut.len, out);
        }
    });
    result
}
