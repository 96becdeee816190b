//! What a run of the engine gives, and the choice of engine.

use super::{Synthesizer, driver, multimodular};
use crate::field::{on_field, set_bits};
use crate::{Form, Polynomial, Result, Sequence};

/// How much of the pair to compute. Less is quicker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Complexity = 0,
    Leading = 1,
    Pair = 2,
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
    /// Over Q these are the jumps modulo one prime, so only [`exact_jumps`] can be relied on.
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

pub fn solve(terms: &Sequence, want: Want) -> Result<Solution> {
    if terms.field().is_rational() { multimodular::solve(terms, want) } else { resume(terms, None, want) }
}

/// The recursion over the terms' own field, from the full solution of a prefix if there is one.
pub(super) fn resume(terms: &Sequence, prefix: Option<&Solution>, want: Want) -> Result<Solution> {
    on_field!(terms.field(), field => driver::run(field, terms, prefix, want, false)).map(|outcome| outcome.0)
}

pub fn exact_jumps(terms: &Sequence) -> Result<Jumps> {
    if terms.field().is_rational() { multimodular::jumps(terms) } else { Ok(solve(terms, Want::Complexity)?.jumps) }
}

/// The q of each step, with the first term that is not zero in place of its own.
pub fn ratios(terms: &Sequence) -> Result<Sequence> {
    if !terms.field().is_rational() {
        let (_, ratios) = on_field!(terms.field(), field => driver::run(field, terms, None, Want::Complexity, true))?;
        return Ok(ratios.unwrap_or_else(|| terms.clone()));
    }
    let mut synthesizer = Synthesizer::new(terms.field());
    let task = crate::runtime::Task::begin(terms.len());
    let steps = terms.iter().map(|term| task.advance(1).and_then(|()| synthesizer.push(term)));
    let ratios = steps.map(|step| step.map(|step| if step.previous.is_zero() { step.discrepancy } else { step.q }));
    Sequence::new(terms.field(), ratios.collect::<Result<Vec<_>>>()?)
}

/// The linear complexity of `terms`: the order of the shortest linear recurrence that produces them.
///
/// Over a finite field it takes O(M(n) log n) operations, where M(n) is the cost of a product, and less when the answer
/// is small. It is quicker than [`find`](crate::find), which also keeps the polynomial.
///
/// ```
/// use lincomp::{Field, Sequence};
/// let fibonacci = Sequence::new(&Field::rationals(), [0, 1, 1, 2, 3, 5, 8])?;
/// assert_eq!(lincomp::complexity(&fibonacci)?, 2);
/// # Ok::<(), lincomp::Error>(())
/// ```
pub fn complexity(terms: &Sequence) -> Result<usize> {
    solve(terms, Want::Complexity).map(|solution| solution.complexity)
}
