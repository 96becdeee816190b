//! The paper's inductive construction, a term at a time. Every faster path is tested against it.
//!
//! A form is held by ascending power of x, and its degree is known from the number of terms, so multiplying by z changes
//! nothing that is stored.

use crate::Element;
use crate::field::{FieldOps, Vectors, Zeroable};

pub struct Construction<F: Vectors> {
    pub f: Vec<F::Word>,
    pub g: Vec<F::Word>,
    /// |f|. After k terms, |g| is k + 1 - |f|.
    pub complexity: usize,
    /// D', the discrepancy of g. While every term is zero, so is this; the first q is then zero too, and the step gives
    /// the paper's starting pair.
    pub previous: F::Scalar,
}

/// The numbers in one step of the construction, as they stood before it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The index of the term, from 0.
    pub k: usize,
    /// |g| - |f|. The complexity grows by this much, if it is positive and the discrepancy is not zero.
    pub d: i64,
    /// D', the discrepancy when the complexity last grew. It is 0 until then.
    pub previous: Element,
    /// D, by how much f misses the term.
    pub discrepancy: Element,
    /// D / D'. It is 0 at the first term that is not zero.
    pub q: Element,
}

impl<F: Vectors + FieldOps> Construction<F> {
    /// From f(x, 1) and g(x, 1), a viable pair of some prefix of the terms.
    pub fn at(field: &F, terms: &[F::Word], f: Vec<F::Word>, g: Vec<F::Word>) -> Self {
        let complexity = field.significant(&f) - 1;
        let previous = if complexity == 0 { F::Scalar::default() } else { field.dot(&g, terms, complexity - 1) };
        Self { f, g, complexity, previous }
    }

    /// Takes in term `k`.
    pub fn step(&mut self, field: &F, terms: &[F::Word], k: usize) -> Step {
        let d = (k + 1) as i64 - 2 * self.complexity as i64;
        let discrepancy = field.dot(&self.f, terms, k - self.complexity);
        let q = if discrepancy.is_zero() || self.complexity == 0 {
            F::Scalar::default()
        } else {
            field.div(&discrepancy, &self.previous)
        };
        let [previous, shown, ratio] = [&self.previous, &discrepancy, &q].map(|scalar| Element(field.number(scalar)));

        if d <= 0 {
            // (f, g) <- (f - q x^(-d) g, z g)
            field.add_scaled(&mut self.f, d.unsigned_abs() as usize, &self.g, &field.neg(&q));
        } else if !discrepancy.is_zero() {
            // (f, g) <- (x^d f - q g, z f)
            let mut next = field.scaled(&self.f, d as usize, &field.one());
            field.add_scaled(&mut next, 0, &self.g, &field.neg(&q));
            self.g = std::mem::replace(&mut self.f, next);
            self.complexity += d as usize;
            self.previous = discrepancy;
        }
        Step { k, d, previous, discrepancy: shown, q: ratio }
    }
}
