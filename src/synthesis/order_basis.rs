//! Order bases: the polynomials p_1 ... p_m of least degree for which p_1 v_1 + ... + p_m v_m vanishes.
//!
//! Each v_i is a vector of n scalars: either the start of a series, or the values of a function at some nodes. The solutions
//! of the first k conditions form a module. The invariant is that the m rows are a basis of it, and that no basis has lower
//! degrees. Each row keeps its *residual*, by how much it misses each later condition. One step is
//!
//! ```text
//! the pivot is the row of least degree that misses condition k
//! every other row that misses it    <-  that row, less a multiple of the pivot
//! the pivot                         <-  x times the pivot, or (x - node k) times it
//! ```
//!
//! The paper's construction is the case of two rows, for the series S and 1. The cost is O(m n^2).
//!
//! Source: B. Beckermann and G. Labahn, *A uniform approach for the fast computation of matrix-type Pade approximants* (SIAM J.
//! Matrix Anal. Appl. 15, 1994).

use crate::Result;
use crate::field::{FieldOps, Unpacked, Vectors, Zeroable};
use crate::runtime::{Task, memory};

pub struct Problem<'a, S> {
    /// Each vector, with the degree that its row starts at. They have one length.
    pub vectors: Vec<(Vec<S>, usize)>,
    /// Without them, the vectors are series.
    pub nodes: Option<&'a [S]>,
}

struct Row<S> {
    /// Condition k is at k - `shift`. Multiplying a series by x only raises that.
    residual: Vec<S>,
    shift: usize,
    degree: usize,
    /// Coefficient j of p_i is at j m + i. It is empty if the polynomials are not wanted.
    entries: Vec<S>,
}

impl<S: Zeroable> Problem<'_, S> {
    /// For each k from 0 to n, the least degree of a solution of the first k conditions.
    pub fn least_degrees<F: Unpacked<Scalar = S> + FieldOps>(self, field: &F) -> Result<Vec<usize>> {
        Ok(self.run(field, false)?.1)
    }

    /// A basis of the solutions of least degree, for rows that all start at degree 0. Each is p_1 ... p_m, one after the
    /// other, each from its highest power down. The basis is in reduced echelon form, so it depends only on the problem.
    pub fn least_solutions<F: Unpacked<Scalar = S> + FieldOps>(self, field: &F) -> Result<Vec<Vec<S>>> {
        let count = self.vectors.len();
        let (rows, degrees) = self.run(field, true)?;
        let degree = degrees[degrees.len() - 1];
        let mut solutions = Vec::<Vec<S>>::new();
        for row in rows.iter().filter(|row| row.degree == degree) {
            let places = (0..count).flat_map(|i| (0..=degree).rev().map(move |j| j * count + i));
            let mut solution: Vec<_> = places.map(|place| field.get(&row.entries, place)).collect();
            solutions.iter().for_each(|other| clear_pivot(field, &mut solution, other));
            let pivot = field.first_nonzero(&solution).expect("the rows are independent");
            let solution = field.extract(&field.scaled(&solution, 0, &field.inv(&solution[pivot])), 0, solution.len());
            solutions.iter_mut().for_each(|other| clear_pivot(field, other, &solution));
            solutions.push(solution);
        }
        solutions.sort_by_key(|solution| field.first_nonzero(solution));
        Ok(solutions)
    }

    fn run<F: Unpacked<Scalar = S> + FieldOps>(
        self,
        field: &F,
        keeps_entries: bool,
    ) -> Result<(Vec<Row<S>>, Vec<usize>)> {
        let count = self.vectors.len();
        let len = self.vectors[0].0.len();
        memory::ensure(count.saturating_mul(len + count).saturating_mul(field.word_bytes()), "this search")?;
        let row = |(place, (residual, degree))| {
            let entries = if keeps_entries { field.monomial(place) } else { Vec::new() };
            Row { residual, shift: 0, degree, entries }
        };
        let mut rows: Vec<_> = self.vectors.into_iter().enumerate().map(row).collect();
        let least = |rows: &[Row<S>]| rows.iter().map(|row| row.degree).min().expect("there is a row");
        let mut degrees = vec![least(&rows)];
        let task = Task::begin(len);
        for k in 0..len {
            let missing = (0..count).filter(|&place| !rows[place].residual[k - rows[place].shift].is_zero());
            if let Some(place) = missing.min_by_key(|&place| rows[place].degree) {
                let mut pivot = rows.remove(place);
                let rest = &pivot.residual[k - pivot.shift..len - pivot.shift];
                let scale = field.neg(&field.inv(&rest[0]));
                for row in &mut rows {
                    let factor = field.mul(&row.residual[k - row.shift], &scale);
                    field.add_scaled(&mut row.residual, k - row.shift, rest, &factor);
                    row.entries.resize(row.entries.len().max(pivot.entries.len()), S::default());
                    field.add_scaled(&mut row.entries, 0, &pivot.entries, &factor);
                }
                raise(field, &mut pivot, count, self.nodes, k);
                rows.insert(place, pivot);
            }
            degrees.push(least(&rows));
            task.advance(1)?;
        }
        Ok((rows, degrees))
    }
}

/// Multiplies a row by x, or by x less node k, so that it meets condition k.
fn raise<F: Unpacked>(field: &F, row: &mut Row<F::Scalar>, count: usize, nodes: Option<&[F::Scalar]>, k: usize) {
    row.degree += 1;
    let mut times_x =
        if row.entries.is_empty() { Vec::new() } else { [&field.zeros(count), &row.entries[..]].concat() };
    if let Some(nodes) = nodes {
        let minus_node = field.neg(&nodes[k]);
        field.add_scaled(&mut times_x, 0, &row.entries, &minus_node);
        for (value, node) in row.residual[k..].iter_mut().zip(&nodes[k..]) {
            *value = field.mul(value, &field.add(node, &minus_node));
        }
    } else {
        row.shift += 1;
    }
    row.entries = times_x;
}

/// Makes `target` zero where `row` has its first entry that is not zero, which is 1.
fn clear_pivot<F: Unpacked>(field: &F, target: &mut [F::Scalar], row: &[F::Scalar]) {
    let factor = field.neg(&target[field.first_nonzero(row).expect("a solution is not zero")]);
    field.add_scaled(target, 0, row, &factor);
}
