//! What a run of the engine gives.

use crate::field::set_bits;
use crate::{Form, Polynomial};

/// How much of the pair to compute. Less is quicker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Complexity,
    /// f.
    Leading,
    Pair,
}

impl Want {
    /// How many rows of the matrix of the steps that needs.
    pub fn rows(self) -> usize {
        match self {
            Self::Complexity => 0,
            Self::Leading => 1,
            Self::Pair => 2,
        }
    }
}

/// Bit k is set when term k raises the complexity. It may end after the last such bit.
#[derive(Clone, Debug, Default)]
pub struct Jumps(pub Vec<u64>);

impl Jumps {
    /// Each length at which the complexity rises, and the complexity there.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let mut complexity = 0;
        set_bits(&self.0).map(move |index| {
            complexity = index + 1 - complexity;
            (index + 1, complexity)
        })
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

#[derive(Clone, Debug)]
pub struct Solution {
    pub terms: usize,
    pub complexity: usize,
    /// f(1, z), if it was wanted or cost nothing.
    pub connection: Option<Polynomial>,
    /// g(1, z) / z^idle, whose constant term is 1, if it was wanted.
    pub auxiliary: Option<Polynomial>,
    pub idle: usize,
    /// Over Q these are the jumps modulo one prime, so only [`exact_jumps`](super::exact_jumps) can be relied on.
    pub jumps: Jumps,
}

impl Solution {
    /// From f(x, 1) and g(x, 1).
    pub fn of_pair(terms: usize, f: &Polynomial, g: &Polynomial) -> Self {
        let complexity = f.len() - 1;
        let degree = g.len() - 1;
        let connection = Some(f.reciprocal(complexity));
        let auxiliary = Some(g.reciprocal(degree));
        Self {
            terms,
            complexity,
            connection,
            auxiliary,
            idle: terms + 1 - complexity - degree,
            jumps: Jumps::default(),
        }
    }

    /// f(x, 1) and g(x, 1), if the pair was wanted.
    pub fn polynomials(&self) -> Option<(Polynomial, Polynomial)> {
        let f = self.connection.as_ref()?.reciprocal(self.complexity);
        Some((f, self.auxiliary.as_ref()?.reciprocal(self.terms + 1 - self.complexity - self.idle)))
    }

    pub fn forms(&self) -> Option<(Form, Form)> {
        self.polynomials()
            .map(|(f, g)| (Form::padded(f, self.complexity), Form::padded(g, self.terms + 1 - self.complexity)))
    }
}
