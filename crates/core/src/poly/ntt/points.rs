//! The product of two matrices of spectra: a dense matrix product at each point, with a point in each lane.
//!
//! One entry at a time, each spectrum would be fetched from memory once for every sum that it is in. So a *tile* of a few
//! vectors is first gathered from every spectrum. It stays in the cache while all its sums are made, two rows by two columns
//! at a time, each with one reduction at its end.

use super::lanes::Lanes;
use crate::arch::{Buffer, Isa, MAX_LANES, Simd, on_backend};
use crate::poly::transform::PointProduct;
use crate::runtime::parallel;
use std::ops::Range;

/// The words that a tile takes from each spectrum.
const TILE: usize = 2 * MAX_LANES;
/// Sums are relaxed after this many pairs of products.
const PAIRS: usize = 4;

/// Fills the words in `range` of each product, as `sum_products` would. The range is whole tiles.
pub fn multiply<L: Lanes>(isa: Isa, lanes: L, product: &PointProduct, range: Range<usize>, products: &mut [Buffer]) {
    let share = range.len().div_ceil(parallel::threads()).next_multiple_of(TILE);
    let mut shares: Vec<Vec<&mut [u64]>> =
        range.clone().step_by(share).map(|_| Vec::with_capacity(products.len())).collect();
    for spectrum in products {
        shares.iter_mut().zip(spectrum[range.clone()].chunks_mut(share)).for_each(|(outs, words)| outs.push(words));
    }
    parallel::for_each(
        true,
        &mut shares,
        |number, outs| on_backend!(isa, simd => by_tiles(simd, lanes, product, range.start + number * share, outs)),
    );
}

#[inline(always)]
fn by_tiles<S: Simd, L: Lanes>(simd: S, lanes: L, product: &PointProduct, start: usize, outs: &mut [&mut [u64]]) {
    let (rows, columns) = (product.rows(), product.columns());
    // A line is two rows of the left matrix, or two columns of the right, with their entries interleaved. Zeros pad it.
    let line = 2 * product.inner.next_multiple_of(2) * S::LANES;
    let lines = rows.div_ceil(2) + columns.div_ceil(2);
    let mut tile = Buffer::stale(TILE / S::LANES * lines * line);
    tile.fill(0);
    let mut spectra = Vec::with_capacity(product.left.len() + product.right.len());
    for k in 0..product.inner {
        let place = |side: usize, first_line: usize| (first_line + side / 2) * line + (2 * k + side % 2) * S::LANES;
        spectra.extend((0..rows).filter_map(|row| Some((place(row, 0), &product.left[row * product.inner + k]?[..]))));
        let column_place = |column: usize| place(column, rows.div_ceil(2));
        spectra.extend(
            (0..columns).filter_map(|column| Some((column_place(column), &product.right[k * columns + column]?[..]))),
        );
    }

    for offset in (0..outs[0].len()).step_by(TILE) {
        for &(place, spectrum) in &spectra {
            for (vector, words) in spectrum[start + offset..][..TILE].chunks_exact(S::LANES).enumerate() {
                simd.store(&mut tile[vector * lines * line + place..], lanes.summand(simd, simd.load(words)));
            }
        }
        for (vector, tile) in tile.chunks_exact(lines * line).enumerate() {
            let (left, right) = tile.split_at(rows.div_ceil(2) * line);
            for (row, left) in (0..).step_by(2).zip(left.chunks_exact(line)) {
                for (column, right) in (0..).step_by(2).zip(right.chunks_exact(line)) {
                    for (corner, sum) in four_sums(simd, lanes, left, right).into_iter().enumerate() {
                        let (row, column) = (row + corner / 2, column + corner % 2);
                        if row < rows && column < columns {
                            simd.store(&mut outs[row * columns + column][offset + vector * S::LANES..], sum);
                        }
                    }
                }
            }
        }
    }
}

/// Of two rows and two columns.
#[inline(always)]
fn four_sums<S: Simd, L: Lanes>(simd: S, lanes: L, left: &[u64], right: &[u64]) -> [S::Vector; 4] {
    let pair = 4 * S::LANES;
    let mut sums = [[simd.zero(); 2]; 4];
    for (left, right) in left.chunks(PAIRS * pair).zip(right.chunks(PAIRS * pair)) {
        for (left, right) in left.chunks_exact(pair).zip(right.chunks_exact(pair)) {
            for (corner, sum) in sums.iter_mut().enumerate() {
                let (row, column) = (corner / 2 * S::LANES, corner % 2 * S::LANES);
                let a = [simd.load(&left[row..]), simd.load(&left[row + 2 * S::LANES..])];
                let b = [simd.load(&right[column..]), simd.load(&right[column + 2 * S::LANES..])];
                *sum = lanes.accumulate(simd, *sum, a, b);
            }
        }
        for sum in &mut sums {
            *sum = lanes.relax(simd, *sum);
        }
    }
    let [a, b, c, d] = sums;
    [lanes.total(simd, a), lanes.total(simd, b), lanes.total(simd, c), lanes.total(simd, d)]
}
