//! Rational interpolation: polynomials p_0 ... p_r of least degree for which p_0 v_0 + ... + p_r v_r vanishes at some nodes.
//!
//! For few nodes the basis is built a node at a time, in O(r n^2). Each row keeps its *residual* at the later nodes:
//!
//! ```text
//! the pivot is the row of least degree that misses node k
//! every other row that misses it    <-  that row, less a multiple of the pivot
//! the pivot                         <-  (x - node k) times the pivot
//! ```
//!
//! For many distinct nodes it becomes an order problem. Let F_i / M be the sum of v_i(n) / (x - n) over the nodes. The
//! combination vanishes just when that of the F_i is a multiple of M, and reversed, that is a problem of order n + degree.
//!
//! Source: B. Beckermann and G. Labahn, *A uniform approach for the fast computation of matrix-type Pade approximants* (SIAM J.
//! Matrix Anal. Appl. 15, 1994).

use super::order_basis;
use crate::field::{FieldOps, Vectors, Zeroable, on_prime_field};
use crate::poly::{dense, slices};
use crate::runtime::{Task, memory};
use crate::{Polynomial, Result, Sequence};

/// The fractions for this many nodes are summed directly.
const LEAF_NODES: usize = 32;

/// The rows of least degree in a basis. Each is p_0 ... p_r, each of those from the power `degree` down.
pub struct Least {
    pub degree: usize,
    pub rows: Vec<Vec<Sequence>>,
}

struct InterpolantRow<W> {
    residual: Vec<W>,
    degree: usize,
    /// Coefficient j of p_i is at j (r + 1) + i. It is empty if the polynomials are not wanted.
    entries: Vec<W>,
}

/// The least degree for each number of first nodes, from none to all, and if they are wanted, the last solutions.
pub fn stepwise(vectors: &[Sequence], nodes: &Sequence, is_wanted: bool) -> Result<(Vec<usize>, Least)> {
    let count = vectors.len();
    let field = nodes.field();
    memory::ensure(Sequence::bytes_for(field, count.saturating_mul(nodes.len() + count)), "this search")?;
    on_prime_field!(field, ops => {
        let row = |(place, vector): (usize, &Sequence)| {
            let entries = if is_wanted { ops.monomial(place) } else { Vec::new() };
            InterpolantRow { residual: vector.words(ops).to_vec(), degree: 0, entries }
        };
        let mut rows: Vec<_> = vectors.iter().enumerate().map(row).collect();
        let degrees = eliminate(ops, &mut rows, nodes)?;
        let degree = degrees[nodes.len()];
        let least = rows.into_iter().filter(|row| is_wanted && row.degree == degree);
        let least: Vec<_> = least.map(|row| Sequence::of_words(field, ops, row.entries)).collect();
        Ok((degrees, Least { degree, rows: least.iter().map(|row| apart(row, count, degree)).collect() }))
    })
}

fn apart(interleaved: &Sequence, count: usize, degree: usize) -> Vec<Sequence> {
    (0..count).map(|i| interleaved.decimated(i, count).part(0, degree + 1).reversed()).collect()
}

fn eliminate<F: Vectors + FieldOps>(
    field: &F,
    rows: &mut Vec<InterpolantRow<F::Word>>,
    nodes: &Sequence,
) -> Result<Vec<usize>> {
    let count = rows.len();
    let len = nodes.len();
    let nodes = nodes.words(field);
    let mut degrees = vec![0];
    let task = Task::begin(len);
    for k in 0..len {
        let missing = (0..count).filter(|&place| !field.get(&rows[place].residual, k).is_zero());
        if let Some(place) = missing.min_by_key(|&place| rows[place].degree) {
            let mut pivot = rows.remove(place);
            let scale = field.neg(&field.inv(&field.get(&pivot.residual, k)));
            let word = k / F::PACKING;
            for row in rows.iter_mut() {
                let factor = field.mul(&field.get(&row.residual, k), &scale);
                field.add_scaled(&mut row.residual[word..], 0, &pivot.residual[word..], &factor);
                row.entries.resize(row.entries.len().max(pivot.entries.len()), F::Word::default());
                field.add_scaled(&mut row.entries, 0, &pivot.entries, &factor);
            }
            let minus_node = field.neg(&field.get(nodes, k));
            for later in k..len {
                let value =
                    field.mul(&field.get(&pivot.residual, later), &field.add(&field.get(nodes, later), &minus_node));
                field.set(&mut pivot.residual, later, value);
            }
            if !pivot.entries.is_empty() {
                let mut product = field.scaled(&pivot.entries, count, &field.one());
                field.add_scaled(&mut product, 0, &pivot.entries, &minus_node);
                pivot.entries = product;
            }
            pivot.degree += 1;
            rows.insert(place, pivot);
        }
        degrees.push(rows.iter().map(|row| row.degree).min().expect("there is a row"));
        task.advance(1)?;
    }
    Ok(degrees)
}

/// The F_i and M for some vectors at distinct nodes, reversed.
pub struct Fractions {
    numerators: Vec<Sequence>,
    denominator: Sequence,
}

impl Fractions {
    /// The fractions, summed in a balanced tree.
    pub fn new(vectors: &[Sequence], nodes: &Sequence) -> Result<Self> {
        Polynomial::ensure_workspace(nodes.field(), vectors.len().saturating_mul(nodes.len()))?;
        Self::over(vectors, nodes, 0, nodes.len(), &Task::begin(nodes.len()))
    }

    fn over(vectors: &[Sequence], nodes: &Sequence, start: usize, len: usize, task: &Task) -> Result<Self> {
        if len <= LEAF_NODES {
            task.advance(len)?;
            return Ok(on_prime_field!(nodes.field(), ops => Self::directly(ops, vectors, nodes, start, len)));
        }
        let first = Self::over(vectors, nodes, start, len / 2, task)?;
        let second = Self::over(vectors, nodes, start + len / 2, len - len / 2, task)?;
        let pairs: Vec<_> = first.numerators.into_iter().zip(second.numerators).flat_map(<[_; 2]>::from).collect();
        let denominators = [second.denominator, first.denominator];
        let denominator = dense::product(&denominators[..1], &denominators[1..], 1)[0].part(0, len + 1);
        Ok(Self { numerators: dense::product(&pairs, &denominators, 2), denominator })
    }

    fn directly<F: Vectors>(ops: &F, vectors: &[Sequence], nodes: &Sequence, start: usize, len: usize) -> Self {
        let own = |terms: &Sequence| -> Vec<_> {
            let words = terms.words(ops);
            (start..start + len).map(|place| ops.get(words, place)).collect()
        };
        let mut denominator = ops.extract(&ops.monomial(0), 0, len + 1);
        for node in own(nodes) {
            let lower = denominator.clone();
            ops.add_scaled(&mut denominator, 1, &lower, &ops.neg(&node));
        }
        let cofactor = |node: F::Scalar| {
            let mut carry = F::Scalar::default();
            ops.pack((0..len).map(|power| {
                carry = ops.mul_add(carry.clone(), &node, &ops.get(&denominator, power));
                carry.clone()
            }))
        };
        let cofactors: Vec<_> = own(nodes).into_iter().map(cofactor).collect();
        let cofactors = slices(&cofactors);
        let numerator = |vector: &Sequence| {
            let mut sum = ops.zeros(len);
            ops.add_combination(&mut sum, &cofactors, &own(vector));
            Sequence::wrap(nodes.field(), ops, sum, len)
        };
        let numerators = vectors.iter().map(numerator).collect();
        Self { numerators, denominator: Sequence::wrap(nodes.field(), ops, denominator, len + 1) }
    }

    /// For the first `count` of the vectors. The rows are there if they are wanted.
    pub fn least(&self, count: usize, is_wanted: bool) -> Result<Least> {
        let nodes = self.denominator.len() - 1;
        let series = [&self.numerators[..count], std::slice::from_ref(&self.denominator)].concat();
        let shifts = [vec![0; count], vec![1]].concat();
        // Some solution has no higher degree than this, and up to it no product is cut off.
        let highest = nodes / count;
        let basis = order_basis(&series, &shifts, nodes + highest, if is_wanted { count } else { 0 })?;
        let degree = basis.least_degrees[nodes + highest];
        let rows =
            basis.rows.into_iter().zip(basis.degrees).filter(|row| is_wanted && row.1 == degree).map(|row| row.0);
        Ok(Least { degree, rows: rows.collect() })
    }
}
