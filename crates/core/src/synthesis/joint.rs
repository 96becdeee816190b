//! The shortest recurrence that several sequences share, by Schmidt and Sidorenko's form of Massey's algorithm.
//!
//! It is the paper's construction with one f, and a g for each sequence. The sequences are lined up at their ends, and at
//! each place each gives a term in turn:
//!
//! ```text
//! first    s0 s1 s2 s3 s4 s5
//! second         t0 t1 t2 t3        the order of the steps is s0 s1 s2 t0 s3 t1 s4 t2 s5 t3
//! ```
//!
//! The invariant is that f fits all the terms so far, and that each g does too, but misses the next term of its own
//! sequence. So a multiple of that g mends f. For w sequences of n terms the cost is O(w n L), which is less than an order
//! basis takes if they are short or many.
//!
//! Source: G. Schmidt and V. R. Sidorenko, *Multi-sequence linear shift-register synthesis: the varying length case* (2006).

use super::MatrixGenerator;
use crate::field::{FieldOps, Vectors, Zeroable, on_field};
use crate::runtime::Task;
use crate::{Result, Sequence};

/// One g. It is zero until its sequence raises the complexity.
struct Auxiliary<F: Vectors> {
    /// g divided by z^`shift`.
    words: Vec<F::Word>,
    shift: usize,
    degree: usize,
    /// Minus the inverse of its discrepancy.
    scale: F::Scalar,
}

/// For one or more sequences over one field.
pub fn solve(rows: &[Sequence]) -> Result<MatrixGenerator> {
    on_field!(rows[0].field(), field => synthesize(field, rows))
}

fn synthesize<F: Vectors + FieldOps>(field: &F, rows: &[Sequence]) -> Result<MatrixGenerator> {
    let longest = rows.iter().map(Sequence::len).max().expect("there is a sequence");
    let latest_first: Vec<_> = rows.iter().map(|row| field.reversed(row.words(field), row.len())).collect();
    let fresh = |_| Auxiliary::<F> { words: Vec::new(), shift: 0, degree: 1, scale: field.one() };
    let mut auxiliaries: Vec<_> = rows.iter().map(fresh).collect();
    let mut f = field.monomial(0);
    let mut complexity = 0;

    let task = Task::begin(longest.saturating_mul(longest) / 2);
    for remaining in (0..longest).rev() {
        for ((row, terms), g) in rows.iter().zip(&latest_first).zip(&mut auxiliaries) {
            let Some(index) = row.len().checked_sub(remaining + 1) else { continue };
            // The first L terms of a sequence are free.
            let discrepancy = if index < complexity { F::Scalar::default() } else { field.dot(&f, terms, remaining) };
            if !discrepancy.is_zero() {
                let old_f = (g.degree > complexity).then(|| f.clone());
                f.resize(field.words_for(complexity.max(g.degree) + 1), F::Word::default());
                field.add_scaled(&mut f, g.shift, &g.words, &field.mul(&discrepancy, &g.scale));
                if let Some(words) = old_f {
                    let degree = std::mem::replace(&mut complexity, g.degree);
                    *g = Auxiliary { words, shift: 0, degree, scale: field.neg(&field.inv(&discrepancy)) };
                }
            }
            g.shift += 1;
            g.degree += 1;
        }
        task.advance(longest - remaining)?;
    }

    // Each multiple of a g by a power of z, up to degree L, may be added to f. A sequence that is shorter than L accounts for
    // some that are zero.
    let multiples: usize = auxiliaries.iter().map(|g| (complexity + 1).saturating_sub(g.degree)).sum();
    let zeros: usize = rows.iter().map(|row| complexity.saturating_sub(row.len())).sum();
    let lead = |(g, row): (&Auxiliary<F>, &Sequence)| {
        (!g.words.is_empty() && row.len() >= complexity).then(|| g.degree as i64 - complexity as i64 - 1)
    };
    let mut leads: Vec<_> = auxiliaries.iter().zip(rows).filter_map(lead).collect();
    leads.sort_unstable();
    let connection = vec![Sequence::wrap(rows[0].field(), field, f, complexity + 1)];
    Ok(MatrixGenerator {
        degrees: vec![complexity],
        connection,
        is_unique: multiples == zeros,
        leads,
        has_full_rank: false,
    })
}
