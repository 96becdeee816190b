//! Division by a square matrix C of polynomials, whose constant term is triangular with ones on its diagonal.
//!
//! Let C S have no terms past the first few. Then the next block of the series S is the inverse of C, times minus what the
//! terms so far leave there. So only one block of that inverse is needed, and each block of S costs two products of a matrix
//! and a vector. The two matrices are transformed once.

use super::entries::{longest, slices};
use super::transform::Spectra;
use super::{Products, dense, piecewise};
use crate::field::{Vectors, on_field, trimmed};
use crate::runtime::{Task, parallel};
use crate::{Polynomial, Result, Sequence};
use std::ops::Range;

/// Blocks have at least this many terms, if so many are wanted.
const LEAST_BLOCK: usize = 256;

type SeriesMatrix<F> = Vec<Vec<<F as Vectors>::Word>>;

/// The `count` terms of S that follow its `latest` ones, of which there are as many as the degree of C. All are row by row.
pub fn continued(matrix: &[Sequence], latest: &[Sequence], count: usize) -> Result<Vec<Sequence>> {
    let field = matrix[0].field();
    on_field!(field, ops => with_room(matrix, count, || {
        let mut division = SeriesDivision::new(ops, matrix, count)?;
        let (rows, known) = (division.rows, latest[0].len().next_multiple_of(packing(ops)));
        let columns = latest.len() / rows;
        let mut next = vec![Sequence::zeros(field, 0); latest.len()];
        for column in 0..columns {
            let places = (column..latest.len()).step_by(columns);
            let aligned = |place: usize| latest[place].scaled(&1.into(), known - latest[place].len()).part(0, known);
            let start = places.clone().map(|place| aligned(place).words(ops).to_vec()).collect();
            for (place, words) in places.zip(division.extended(start, known + count)?) {
                next[place] = Sequence::wrap(field, ops, ops.extract(&words, known, count), count);
            }
        }
        Ok(next)
    }))
}

/// One column of the inverse of C for each of the `wanted`, each to `len` terms, and only in those rows.
pub fn inverse_corner(matrix: &[Sequence], wanted: Range<usize>, len: usize) -> Result<Vec<Vec<Sequence>>> {
    let field = matrix[0].field();
    on_field!(field, ops => with_room(matrix, len, || {
        let mut division = SeriesDivision::new(ops, matrix, len)?;
        let column = |column: usize| {
            let entries = division.inverse.iter().skip(column).step_by(division.rows);
            let start = entries.map(|entry| ops.extract(entry, 0, division.block)).collect();
            let entries = division.extended(start, len)?;
            Ok(entries[wanted.clone()].iter().map(|words| Sequence::wrap(field, ops, ops.extract(words, 0, len), len)).collect())
        };
        wanted.clone().map(column).collect()
    }))
}

fn packing<F: Vectors>(_: &F) -> usize {
    F::PACKING
}

/// The mean length of the rows, which is the block that costs least.
fn block_len(matrix: &[Sequence], wanted: usize) -> usize {
    let rows = matrix.len().isqrt();
    let total: usize = matrix.chunks(rows).filter_map(|row| row.iter().map(Sequence::len).max()).sum();
    total.div_ceil(rows).max(LEAST_BLOCK).min(wanted.max(1))
}

fn with_room<T: Send>(matrix: &[Sequence], wanted: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let (field, terms) = (matrix[0].field(), block_len(matrix, wanted).saturating_mul(matrix.len()));
    Polynomial::ensure_workspace(field, (terms / 2).saturating_add(wanted.saturating_mul(matrix.len().isqrt()) / 4))?;
    parallel::enter(Sequence::bytes_for(field, terms) >= parallel::LARGE_BYTES, work)
}

struct SeriesDivision<'a, F: Products> {
    field: &'a F,
    rows: usize,
    /// The terms in a block, which fill whole words.
    block: usize,
    matrix: SeriesMatrix<F>,
    /// The first block of the inverse.
    inverse: SeriesMatrix<F>,
    /// The spectra of the matrix, and of its inverse.
    spectra: [Spectra; 2],
}

impl<'a, F: Products> SeriesDivision<'a, F> {
    fn new(field: &'a F, matrix: &[Sequence], wanted: usize) -> Result<Self> {
        let (rows, block) = (matrix.len().isqrt(), block_len(matrix, wanted).next_multiple_of(F::PACKING));
        let matrix: Vec<_> = matrix.iter().map(|entry| trimmed(entry.words(field).to_vec())).collect();
        let inverse = inverse(field, &matrix, block)?;
        Ok(Self { field, rows, block, matrix, inverse, spectra: Default::default() })
    }

    /// Goes on with one column of S, which fills whole words, until it has at least `len` terms.
    fn extended(&mut self, mut column: SeriesMatrix<F>, len: usize) -> Result<SeriesMatrix<F>> {
        let (field, words) = (self.field, self.block / F::PACKING);
        let task = Task::begin(len);
        while column[0].len() < field.words_for(len) {
            let known = column[0].len();
            let left = times_column(field, &self.matrix, &column, known..known + words, &mut self.spectra[0]);
            let next = times_column(field, &self.inverse, &left, 0..words, &mut self.spectra[1]);
            for (entry, next) in column.iter_mut().zip(next) {
                entry.resize(known + words, F::Word::default());
                field.add_scaled(&mut entry[known..], 0, &next, &field.neg(&field.one()));
            }
            task.advance(self.block)?;
        }
        Ok(column)
    }
}

/// The words in `range` of the product.
fn times_column<F: Products>(
    field: &F,
    matrix: &SeriesMatrix<F>,
    column: &SeriesMatrix<F>,
    range: Range<usize>,
    cache: &mut Spectra,
) -> SeriesMatrix<F> {
    match field.dense_transform(column.len(), [longest(matrix), range.len()]) {
        Some(transform) => piecewise::middle_product(&*transform, &slices(matrix), &slices(column), range, cache),
        None => field.middle_product(&slices(matrix), &slices(column), range, cache),
    }
}

/// The inverse X modulo x^len, by Newton's iteration: X becomes X - (X C - I) X. Started from the identity, the same
/// iteration inverts the constant term.
fn inverse<F: Products>(field: &F, matrix: &SeriesMatrix<F>, len: usize) -> Result<SeriesMatrix<F>> {
    let (rows, minus_one) = (matrix.len().isqrt(), field.neg(&field.one()));
    let half = |&len: &usize| {
        (len > 1).then(|| len.div_ceil(2).next_multiple_of(if len > F::PACKING { F::PACKING } else { 1 }))
    };
    let precisions: Vec<_> = std::iter::successors(Some(len), half).collect();
    let doublings = precisions.windows(2).rev().map(|pair| pair[1]..pair[0]);
    let diagonal = |place: usize| if place.is_multiple_of(rows + 1) { field.monomial(0) } else { Vec::new() };
    let mut inverse: SeriesMatrix<F> = (0..matrix.len()).map(diagonal).collect();
    let task = Task::begin(0);
    for new in (0..rows.next_power_of_two().ilog2()).map(|_| 0..1).chain(doublings) {
        let words = new.start / F::PACKING..field.words_for(new.end);
        let product = dense::middle_product(field, &slices(&inverse), &slices(matrix), rows, words);
        let mut error: SeriesMatrix<F> =
            product.iter().map(|entry| field.extract(entry, new.start % F::PACKING, new.len())).collect();
        for entry in error.iter_mut().step_by(rows + 1).filter(|_| new.start == 0) {
            field.add_scaled(entry, 0, &field.monomial(0), &minus_one);
        }
        let error: SeriesMatrix<F> = error.into_iter().map(trimmed).collect();
        if longest(&error) > 0 {
            let corrections = dense::multiply(field, &slices(&error), &slices(&inverse), rows);
            for (entry, correction) in inverse.iter_mut().zip(corrections) {
                let mut longer = field.extract(entry, 0, new.end);
                field.add_scaled(&mut longer, new.start, &field.extract(&correction, 0, new.len()), &minus_one);
                *entry = trimmed(longer);
            }
        }
        task.advance(0)?;
    }
    Ok(inverse)
}
