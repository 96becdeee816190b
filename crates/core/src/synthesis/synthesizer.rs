//! The online form of the construction.

use super::construction::{Construction, Step};
use super::engine;
use super::solution::{Solution, Want};
use crate::error::invalid;
use crate::field::{FieldOps, Vectors, on_field};
use crate::runtime::Task;
use crate::{Element, Field, Form, Polynomial, Result, Sequence};
use std::any::Any;
use std::fmt;

/// The number of new terms from which the fast engine wins.
const ENGINE_CUT_OFF: usize = 48;

/// The viable pair (f, g) of a sequence that is still arriving.
///
/// A [`push`](Self::push) costs time in proportion to the complexity. A long [`extend`](Self::extend) goes through the
/// quasi-linear engine, and gives the same pair. The terms are kept, since a later jump may reach back to any of them.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Synthesizer};
/// let mut synthesizer = Synthesizer::new(&Field::binary());
/// for bit in [1, 0, 0, 1, 1, 0, 1] {
///     synthesizer.push(bit)?;
/// }
/// assert_eq!(synthesizer.complexity(), 4);
/// assert_eq!(synthesizer.f().to_string(), "x^4 + x^3*z + x^2*z^2");
/// # Ok::<(), lincomp::Error>(())
/// ```
pub struct Synthesizer {
    terms: Sequence,
    /// The `Construction` over the field of the terms.
    state: Box<dyn Any + Send + Sync>,
    complexity: usize,
    /// Whether the pair came from outside, and so may differ from the construction's own.
    resumed: bool,
}

impl Synthesizer {
    /// With no terms yet, and the pair (1, z).
    pub fn new(field: &Field) -> Self {
        let one = Polynomial::power_of_x(field, 0);
        Self::at(Sequence::zeros(field, 0), &one, &one, false)
    }

    /// Goes on from any viable pair of `prefix`.
    ///
    /// # Errors
    /// If [`check_viable`] rejects the pair.
    pub fn resume(prefix: &Sequence, f: &Form, g: &Form) -> Result<Self> {
        check_viable(prefix, f, g).map(|()| Self::at(prefix.clone(), &f.dehomogenize(), &g.dehomogenize(), true))
    }

    fn at(terms: Sequence, f: &Polynomial, g: &Polynomial, resumed: bool) -> Self {
        fn state<F: Vectors + FieldOps>(
            field: &F,
            terms: &Sequence,
            f: &Polynomial,
            g: &Polynomial,
        ) -> Box<dyn Any + Send + Sync> {
            let [f, g] = [f, g].map(|form| form.coefficients().words(field).to_vec());
            Box::new(Construction::at(field, terms.words(field), f, g))
        }
        Self {
            state: on_field!(terms.field(), field => state(field, &terms, f, g)),
            complexity: f.len() - 1,
            terms,
            resumed,
        }
    }

    /// Takes in one term, and gives the numbers of that step.
    pub fn push(&mut self, term: impl Into<Element>) -> Result<Step> {
        self.terms.push(term)?;
        Ok(self.step(self.terms.len() - 1))
    }

    fn step(&mut self, k: usize) -> Step {
        fn step<F: Vectors + FieldOps>(field: &F, state: &mut dyn Any, terms: &Sequence, k: usize) -> (Step, usize) {
            let construction: &mut Construction<F> = state.downcast_mut().expect("the state is over the terms' field");
            (construction.step(field, terms.words(field), k), construction.complexity)
        }
        let (step, complexity) = on_field!(self.terms.field(), field => step(field, &mut *self.state, &self.terms, k));
        self.complexity = complexity;
        step
    }

    /// Takes in many terms. If it fails or is cancelled, [`terms`](Self::terms) shows how many it took.
    pub fn extend(&mut self, terms: &Sequence) -> Result<()> {
        let start = self.terms.len();
        let field = self.terms.field().clone();
        // The engine for Q starts afresh, so it pays only for a large share of new terms.
        if terms.len() < ENGINE_CUT_OFF || (field.is_rational() && (self.resumed || terms.len() < start / 8)) {
            field.ensure_same(terms.field())?;
            return self.extend_plainly(terms);
        }
        let (f, g) = self.polynomials();
        self.terms.append(terms)?;
        let outcome = if field.is_rational() {
            engine::solve(&self.terms, Want::Pair)
        } else {
            engine::resume(&self.terms, Some(&Solution::of_pair(start, &f, &g)), Want::Pair)
        };
        let (f, g) = outcome
            .inspect_err(|_| self.terms = self.terms.slice(0..start))?
            .polynomials()
            .expect("the pair was wanted");
        *self = Self::at(self.terms.clone(), &f, &g, self.resumed);
        Ok(())
    }

    /// A step for each term.
    pub(crate) fn extend_plainly(&mut self, terms: &Sequence) -> Result<()> {
        let task = Task::begin(terms.len());
        terms.iter().try_for_each(|term| task.advance(1).and_then(|()| self.push(term)).map(drop))
    }

    /// The terms so far.
    pub fn terms(&self) -> &Sequence {
        &self.terms
    }

    /// The linear complexity of the terms so far: the degree of f.
    pub fn complexity(&self) -> usize {
        self.complexity
    }

    /// The leading generator. With z = 1 it is a minimal polynomial, and with x = 1 the connection polynomial.
    pub fn f(&self) -> Form {
        Form::padded(self.polynomials().0, self.complexity)
    }

    /// The other generator, which z divides.
    pub fn g(&self) -> Form {
        Form::padded(self.polynomials().1, self.terms.len() + 1 - self.complexity)
    }

    /// f(x, 1) and g(x, 1).
    pub(super) fn polynomials(&self) -> (Polynomial, Polynomial) {
        fn polynomial<F: Vectors>(field: &F, this: &Synthesizer, leading: bool) -> Polynomial {
            let construction: &Construction<F> = this.state.downcast_ref().expect("the state is over the terms' field");
            let words = if leading { &construction.f } else { &construction.g };
            Polynomial::new(Sequence::wrap(this.terms.field(), field, words.to_vec(), field.significant(words)))
        }
        on_field!(self.terms.field(), field => (polynomial(field, self, true), polynomial(field, self, false)))
    }
}

impl Clone for Synthesizer {
    fn clone(&self) -> Self {
        let (f, g) = self.polynomials();
        Self::at(self.terms.clone(), &f, &g, self.resumed)
    }
}

impl fmt::Debug for Synthesizer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "Synthesizer over {}: {} terms, complexity {}",
            self.terms.field(),
            self.terms.len(),
            self.complexity
        )
    }
}

/// Checks that (f, g) is a viable ordered pair for `terms`, and names the first condition that fails.
///
/// That is: f is a leading form, g is monic and divisible by z, their degrees add up to one more than the number of
/// terms, and they generate the annihilator ideal.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Form, Sequence, check_viable};
/// let q = Field::rationals();
/// let terms = Sequence::new(&q, [2, 6])?;
/// assert!(check_viable(&terms, &Form::parse(&q, "x - 3*z")?, &Form::parse(&q, "z^2")?).is_ok());
/// assert!(check_viable(&terms, &Form::parse(&q, "x - 6*z")?, &Form::parse(&q, "z^2")?).is_err());
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn check_viable(terms: &Sequence, f: &Form, g: &Form) -> Result<()> {
    terms.field().ensure_same(f.field()).and(terms.field().ensure_same(g.field()))?;
    let require =
        |holds: bool, fault: &str| if holds { Ok(()) } else { Err(invalid!("the pair is not viable: {fault}")) };
    require(f.is_leading(), "f is not a leading form")?;
    require(g.is_monic() && !g.is_leading(), "g is not monic and divisible by z")?;
    require(
        f.degree() + g.degree() == terms.len() + 1,
        "the degrees do not add up to one more than the number of terms",
    )?;
    require(f.apply(terms).first_nonzero().is_none(), "f does not annihilate the terms")?;
    require(g.apply(terms).first_nonzero().is_none(), "g does not annihilate the terms")?;
    // Two annihilators of these degrees generate the ideal exactly when g fails at the next term, as the step needs.
    let fails_next = f.degree() == 0 || !g.dehomogenize().coefficients().dot(terms, f.degree() - 1).is_zero();
    require(fails_next, "f and g have a common factor")?;
    require(f.degree() > 0 || g.dehomogenize().len() == 1, "for zeros, g must be a power of z")
}
