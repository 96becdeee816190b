//! Order bases: the recursion of the engine, with m rows in place of two.
//!
//! Let F be an m by n matrix of series. The rows p of polynomials for which p F vanishes modulo x^k form a module. An *order
//! basis* P is m rows that generate it, with the least degrees that any basis has. A row's degree counts from a *shift* for
//! each entry. The paper's pair is the case of F = (S, -1), with m = 2 and n = 1.
//!
//! ```text
//! P1 = the basis for the first h conditions
//! R  = P1 F / x^h                              the residual: a middle product
//! P2 = the basis for R, shifted by the degrees of P1
//! P  = P2 P1
//! ```
//!
//! With d = k n / m, the usual degree of a row, it takes O(log d) rounds of m^2 transforms and m^3 products at each point.
//! Few callers want every column of P, so the last factors are applied to just the columns that are wanted.
//!
//! Sources: B. Beckermann and G. Labahn (SIAM J. Matrix Anal. Appl. 15, 1994); P. Giorgi, C.-P. Jeannerod and G. Villard,
//! *On the complexity of polynomial matrix computations* (ISSAC 2003).

mod column_leaf;
pub mod dual;
mod leaf;

use crate::field::{FieldOps, on_field};
use crate::poly::{Products, dense, slices};
use crate::runtime::{Task, memory, parallel};
use crate::{Result, Sequence};
use leaf::Degrees;

/// Work on fewer bytes of input keeps to one thread. Moving it between their caches would cost more than a second one saves.
const THREADED_BYTES: usize = 1 << 18;
/// The memory that the work takes, as a multiple of that of the basis.
const WORKSPACE: usize = 5;

/// The first columns of an order basis.
pub struct OrderBasis {
    /// Each row's entries, by ascending power. Each has as many coefficients as a row of that degree may.
    pub rows: Vec<Vec<Sequence>>,
    pub degrees: Vec<usize>,
    /// For each k from 0 to the order, the least degree of a solution modulo x^k.
    pub least_degrees: Vec<usize>,
}

/// `series` is F, row by row, with a row for each shift. Only the first `kept` columns of the basis are computed.
pub fn order_basis(series: &[Sequence], shifts: &[usize], order: usize, kept: usize) -> Result<OrderBasis> {
    let field = series[0].field();
    let rows = shifts.len();
    debug_assert!(series.len().is_multiple_of(rows) && kept <= rows);
    let bytes = Sequence::bytes_for(field, order).saturating_mul(series.len());
    memory::ensure(bytes.saturating_add(32 * rows * rows).saturating_mul(WORKSPACE), "this many rows")?;
    let mut degrees = Degrees::new(shifts);
    let mut solve = || {
        on_field!(field, ops => {
            let residual: Vec<_> = series.iter().map(|entry| entry.words(ops)).collect();
            let entries = Recursion::new(ops, rows, &residual, order, &mut degrees).columns(&residual, order, kept)?;
            Ok::<Vec<_>, crate::Error>(entries.into_iter().map(|words| Sequence::of_words(field, ops, words)).collect())
        })
    };
    let entries =
        parallel::alone_if(bytes < THREADED_BYTES, || parallel::enter(bytes >= parallel::LARGE_BYTES, &mut solve))?;
    let row = |(row, degree): (usize, &usize)| {
        (0..kept)
            .map(|column| entries[row * kept + column].part(0, (degree + 1).saturating_sub(shifts[column])))
            .collect()
    };
    let rows = degrees.of_rows.iter().enumerate().map(row).collect();
    Ok(OrderBasis { rows, degrees: degrees.of_rows, least_degrees: degrees.least })
}

type BasisMatrix<W> = Vec<Vec<W>>;

struct Recursion<'a, F> {
    field: &'a F,
    rows: usize,
    /// The order of a leaf.
    unit: usize,
    degrees: &'a mut Degrees,
    task: Task,
}

impl<'a, F: Products + FieldOps> Recursion<'a, F> {
    fn new(field: &'a F, rows: usize, series: &[&[F::Word]], order: usize, degrees: &'a mut Degrees) -> Self {
        let unit = leaf::order(rows, series.len() / rows, F::PACKING);
        Self { field, rows, unit, degrees, task: Task::begin(order) }
    }

    /// A leaf's order times a power of two, so that the entries just fit a transform. It is from a third to two thirds of the order.
    fn first_part(&self, order: usize) -> usize {
        self.unit << (2 * order / (3 * self.unit)).max(1).ilog2()
    }

    /// The first `kept` columns of the basis.
    fn columns(&mut self, series: &[&[F::Word]], mut order: usize, kept: usize) -> Result<BasisMatrix<F::Word>> {
        let mut residual: Option<BasisMatrix<F::Word>> = None;
        let mut columns: Option<BasisMatrix<F::Word>> = None;
        loop {
            let current = residual.as_deref().map_or_else(|| series.to_vec(), slices);
            let is_last = order <= self.unit + self.unit / 2;
            let part = if is_last { order } else { self.first_part(order) };
            let factor = match is_last {
                true => leaf::basis(self.field, &current, order, self.degrees, kept > 0, &self.task)?,
                false => self.basis(&current, part)?,
            };
            residual = (!is_last).then(|| self.residual(&factor, &current, part, order));
            order -= part;
            columns = Some(match columns {
                Some(earlier) if kept > 0 => {
                    dense::multiply(self.field, &slices(&factor), &slices(&earlier), self.rows)
                }
                _ => factor
                    .into_iter()
                    .enumerate()
                    .filter(|entry| entry.0 % self.rows < kept)
                    .map(|entry| entry.1)
                    .collect(),
            });
            if is_last {
                return Ok(columns.expect("a factor has been applied"));
            }
        }
    }

    fn basis(&mut self, series: &[&[F::Word]], order: usize) -> Result<BasisMatrix<F::Word>> {
        let bytes = series.len() * self.field.words_for(order) * size_of::<F::Word>();
        if bytes < THREADED_BYTES && parallel::is_shared() {
            return parallel::alone_if(true, || self.basis(series, order));
        }
        if order <= self.unit {
            return leaf::basis(self.field, series, order, self.degrees, true, &self.task);
        }
        let half = order / 2;
        let first = self.basis(series, half)?;
        let residual = self.residual(&first, series, half, order);
        let second = self.basis(&slices(&residual), order - half)?;
        drop(residual);
        Ok(dense::multiply(self.field, &slices(&second), &slices(&first), self.rows))
    }

    /// By how much the basis for the first conditions misses those from `done` to `order`.
    fn residual(
        &self,
        basis: &BasisMatrix<F::Word>,
        series: &[&[F::Word]],
        done: usize,
        order: usize,
    ) -> BasisMatrix<F::Word> {
        debug_assert!(done.is_multiple_of(F::PACKING));
        dense::middle_product(
            self.field,
            &slices(basis),
            series,
            self.rows,
            done / F::PACKING..self.field.words_for(order),
        )
    }
}
