//! Products of large matrices of polynomials.
//!
//! These are the plans of `piecewise`. But with m rows there are m^2 transforms and m^3 products at each point, so those
//! products are handed to the transform as one matrix product. Pieces then only make its matrices larger.

use super::entries::{clipped, longest, slices};
use super::piecewise::piece_spectrum;
use super::plan::{ProductPlan, Work};
use super::transform::{Cut, PointProduct, Transform, Transformed};
use super::{Products, Spectra};
use crate::Sequence;
use crate::arch::Buffer;
use crate::field::{Zeroable, on_field, trimmed};
use crate::runtime::parallel;
use std::ops::Range;

/// A product in a matrix kernel costs this share of a pointwise product in the planner's count.
const KERNEL_SHARE: usize = 4;
/// A product is made in bands of rows, so that the spectra of those at work, and of their results, take no more words than this.
const BAND_WORDS: usize = 1 << 22;

fn spectra<W: Zeroable>(
    transform: &dyn Transform<Word = W>,
    capacity: usize,
    entries: &[&[W]],
    cut: Cut,
) -> Vec<Option<Buffer>> {
    parallel::map_in_runs(entries.len() * cut.pieces, |number| {
        piece_spectrum(transform, capacity, entries, cut, number)
    })
}

/// The entries that `work` gives for each band of the left matrix. A band keeps to one thread, in whose cache its spectra stay.
fn by_bands<W: Zeroable>(
    left: &[&[W]],
    inner: usize,
    row_words: usize,
    work: impl Fn(&[&[W]]) -> Vec<Vec<W>> + Sync,
) -> Vec<Vec<W>> {
    let (rows, threads) = (left.len() / inner, parallel::threads());
    let band_rows = (BAND_WORDS / threads / row_words).min(rows.div_ceil(threads)).next_multiple_of(2).max(4);
    let bands: Vec<_> = left.chunks(band_rows * inner).collect();
    let are_enough = bands.len() >= threads;
    let own = |band: usize| parallel::alone_if(are_enough, || work(bands[band]));
    parallel::map(are_enough, bands.len(), own).into_iter().flatten().collect()
}

/// `left`, of `inner` columns, times `right`, of `inner` rows. The entries are trimmed.
pub fn multiply<F: Products>(field: &F, left: &[&[F::Word]], right: &[&[F::Word]], inner: usize) -> Vec<Vec<F::Word>> {
    let Some(transform) = field.dense_transform(inner, [longest(left), longest(right)]) else {
        let stride = longest(left) + longest(right);
        let entries = by_long_rows(field, left, right, inner, 0..stride, stride);
        return entries.into_iter().map(trimmed).collect();
    };
    let add = |sum: &mut [F::Word], block: &[F::Word]| field.add_scaled(sum, 0, block, &field.one());
    by_transform(&*transform, left, right, inner, &add)
}

/// [`multiply`], for entries that are sequences of coefficients. Those of the result may end in zeros.
pub fn product(left: &[Sequence], right: &[Sequence], inner: usize) -> Vec<Sequence> {
    let field = left[0].field();
    on_field!(field, ops => {
        let [left, right] = [left, right].map(|matrix| matrix.iter().map(|entry| entry.words(ops)).collect::<Vec<_>>());
        multiply(ops, &left, &right, inner).into_iter().map(|words| Sequence::of_words(field, ops, words)).collect()
    })
}

/// Adds the second words to the first.
type Add<'a, W> = &'a (dyn Fn(&mut [W], &[W]) + Sync);

fn by_transform<W: Zeroable>(
    transform: &dyn Transform<Word = W>,
    left: &[&[W]],
    right: &[&[W]],
    inner: usize,
    add: Add<W>,
) -> Vec<Vec<W>> {
    let columns = right.len() / inner;
    let sums = left.len() / inner * columns;
    let plan = ProductPlan::cheapest(transform.logs(), [longest(left), longest(right)], |plan| {
        let [left_pieces, right_pieces] = plan.cuts.map(|cut| cut.pieces);
        Work {
            transforms: left_pieces * left.len() + right_pieces * right.len() + sums * plan.diagonals(),
            pointwise_products: (sums * inner * left_pieces).saturating_mul(right_pieces) / KERNEL_SHARE,
        }
    });
    let [left_cut, right_cut] = plan.cuts;
    let block_len = left_cut.len + right_cut.len;
    let right_spectra = spectra(transform, plan.capacity, right, right_cut);
    by_bands(left, inner, (inner * left_cut.pieces + columns) * plan.capacity * transform.weight(), |band| {
        let left_spectra = spectra(transform, plan.capacity, band, left_cut);
        let zeros = |len: usize| (0..band.len() / inner * columns).map(|_| vec![W::default(); len]).collect::<Vec<_>>();
        let mut entries = zeros((plan.diagonals() - 1) * plan.stride + block_len);
        for diagonal in 0..plan.diagonals() {
            let pieces = (diagonal + 1).saturating_sub(right_cut.pieces)..left_cut.pieces.min(diagonal + 1);
            let summands = || (0..inner).flat_map(|k| pieces.clone().map(move |piece| (k, piece)));
            let left_at = |row: usize, (k, piece): ProductTerm| {
                left_spectra[(row * inner + k) * left_cut.pieces + piece].as_ref()
            };
            let right_at = |(k, piece): ProductTerm, column: usize| {
                right_spectra[(k * columns + column) * right_cut.pieces + diagonal - piece].as_ref()
            };
            let product =
                point_product([band.len() / inner, columns], &summands().collect::<Vec<_>>(), &left_at, &right_at);
            // The first diagonal is written in place, and each later one overlaps it.
            let mut blocks = if diagonal == 0 { Vec::new() } else { zeros(block_len) };
            let targets = if diagonal == 0 { &mut entries } else { &mut blocks };
            let mut outs: Vec<_> = targets.iter_mut().map(|words| &mut words[..block_len]).collect();
            transform.inverse_of_product(&product, plan.capacity, Transformed::Factor, 0, &mut outs);
            entries.iter_mut().zip(&blocks).for_each(|(entry, block)| add(&mut entry[diagonal * plan.stride..], block));
        }
        entries.into_iter().map(trimmed).collect()
    })
}

/// A column of the left matrix, and a piece of its entries.
type ProductTerm = (usize, usize);

fn point_product<'a>(
    [rows, columns]: [usize; 2],
    summands: &[ProductTerm],
    left: &dyn Fn(usize, ProductTerm) -> Option<&'a Buffer>,
    right: &dyn Fn(ProductTerm, usize) -> Option<&'a Buffer>,
) -> PointProduct<'a> {
    PointProduct {
        left: (0..rows).flat_map(|row| summands.iter().map(move |&summand| left(row, summand))).collect(),
        right: summands.iter().flat_map(|&summand| (0..columns).map(move |column| right(summand, column))).collect(),
        inner: summands.len(),
    }
}

/// The words in `range` of each entry of `left`, of `inner` columns, times `right`.
pub fn middle_product<F: Products>(
    field: &F,
    left: &[&[F::Word]],
    right: &[&[F::Word]],
    inner: usize,
    range: Range<usize>,
) -> Vec<Vec<F::Word>> {
    if let Some(transform) = field.dense_transform(inner, [longest(left), range.len()]) {
        return middle_by_transform(&*transform, left, right, inner, range);
    }
    let skipped = range.start.saturating_sub(longest(left));
    let needed: Vec<_> =
        right.iter().map(|entry| &entry[skipped.min(entry.len())..range.end.min(entry.len())]).collect();
    by_long_rows(field, left, &needed, inner, range.start - skipped..range.end - skipped, longest(left) + range.len())
}

/// With no transform, a product of two short entries is mostly overhead. So each row of `right` is joined into one
/// polynomial, with an entry every `stride` words, which keeps the words in `range` of each product clear of the others.
fn by_long_rows<F: Products>(
    field: &F,
    left: &[&[F::Word]],
    right: &[&[F::Word]],
    inner: usize,
    range: Range<usize>,
    stride: usize,
) -> Vec<Vec<F::Word>> {
    let columns = right.len() / inner;
    let joined = |row: &[&[F::Word]]| {
        let mut words = vec![F::Word::default(); columns * stride];
        (0..)
            .step_by(stride.max(1))
            .zip(row)
            .for_each(|(start, entry)| words[start..][..entry.len()].clone_from_slice(entry));
        trimmed(words)
    };
    let long_rows: Vec<_> = right.chunks(columns).map(joined).collect();
    let bands: Vec<_> = left.chunks((left.len() / inner).div_ceil(parallel::threads()) * inner).collect();
    let sums = parallel::map(true, bands.len(), |band| {
        field.multiply(bands[band], &slices(&long_rows), inner, Spectra::default())
    });
    let entry = |sum: &[F::Word], column: usize| {
        field.extract(sum, (column * stride + range.start) * F::PACKING, range.len() * F::PACKING)
    };
    sums.iter().flatten().flat_map(|sum| (0..columns).map(move |column| entry(sum, column))).collect()
}

/// The stretches are those of `piecewise`. Each piece of each column of the result is a column at the points.
fn middle_by_transform<W: Zeroable>(
    transform: &dyn Transform<Word = W>,
    left: &[&[W]],
    right: &[&[W]],
    inner: usize,
    range: Range<usize>,
) -> Vec<Vec<W>> {
    let columns = right.len() / inner;
    let sums = left.len() / inner * columns;
    let plan = ProductPlan::cheapest(transform.logs(), [longest(left), range.len()], |plan| {
        let [pieces, result_pieces] = plan.cuts.map(|cut| cut.pieces);
        Work {
            transforms: pieces * left.len() + result_pieces * sums + right.len() * plan.diagonals(),
            pointwise_products: (sums * inner * pieces).saturating_mul(result_pieces) / KERNEL_SHARE,
        }
    });
    let [cut, result_cut] = plan.cuts;
    let slack = plan.capacity - cut.len - result_cut.len;
    let stretches = parallel::map_in_runs(right.len() * plan.diagonals(), |number| {
        let end = range.start + result_cut.len + number % plan.diagonals() * plan.stride;
        let end = end.checked_sub((cut.pieces - 1) * plan.stride)?;
        let (missing, stretch) = clipped(right[number / plan.diagonals()], end, cut.len + result_cut.len);
        (!stretch.is_empty()).then(|| transform.forward(stretch, slack + missing, plan.capacity, Transformed::Signal))
    });
    let summands: Vec<_> = (0..inner).flat_map(|k| (0..cut.pieces).map(move |piece| (k, piece))).collect();
    let wide = columns * result_cut.pieces;
    by_bands(left, inner, (summands.len() + wide) * plan.capacity * transform.weight(), |band| {
        let left_spectra = spectra(transform, plan.capacity, band, cut);
        let left_at =
            |row: usize, (k, piece): ProductTerm| left_spectra[(row * inner + k) * cut.pieces + piece].as_ref();
        let right_at = |(k, piece): ProductTerm, place: usize| {
            let stretch = place % result_cut.pieces + cut.pieces - 1 - piece;
            stretches[(k * columns + place / result_cut.pieces) * plan.diagonals() + stretch].as_ref()
        };
        let product = point_product([band.len() / inner, wide], &summands, &left_at, &right_at);
        let mut entries: Vec<_> = (0..band.len() / inner * columns).map(|_| vec![W::default(); range.len()]).collect();
        let mut outs: Vec<_> = entries.iter_mut().flat_map(|entry| entry.chunks_mut(result_cut.len)).collect();
        transform.inverse_of_product(&product, plan.capacity, Transformed::Signal, slack + cut.len, &mut outs);
        entries
    })
}
