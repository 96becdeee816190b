//! The annihilator ideal of a sequence, and what its two generators give.

mod export;
mod inverse_form;
#[cfg(test)]
mod tests;

pub use export::System;
pub use inverse_form::InverseForm;

use crate::error::invalid;
use crate::runtime::Task;
use crate::synthesis::{Want, exact_jumps, solve};
use crate::{Element, Field, Form, Polynomial, Result, Sequence, Synthesizer};
use dashu_base::DivRemAssign;
use dashu_int::UBig;

/// The annihilator ideal of the inverse form of `terms`, at about the cost of [`find`](crate::find).
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Sequence};
/// let ideal = lincomp::ideal(&Sequence::new(&Field::binary(), [1, 0, 0, 1, 1, 0, 1])?)?;
/// assert_eq!(ideal.g().to_string(), "x^3*z + x^2*z^2 + x*z^3 + z^4");
/// assert_eq!(ideal.minimal_forms()?.count(), 2);
/// assert_eq!(ideal.nonzero_at(0, 1)?.to_string(), "x^4 + x*z^3 + z^4");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn ideal(terms: &Sequence) -> Result<Ideal> {
    let (f, g) = solve(terms, Want::Pair)?.forms().ok_or_else(|| invalid!("the engine gave no pair"))?;
    Ok(Ideal { terms: terms.clone(), f, g })
}

/// The homogeneous ideal of the polynomials in x and z that annihilate a sequence, with its viable ordered pair (f, g).
#[derive(Clone, Debug)]
pub struct Ideal {
    terms: Sequence,
    f: Form,
    g: Form,
}

impl Ideal {
    /// The field of the terms.
    pub fn field(&self) -> &Field {
        self.terms.field()
    }

    /// The leading generator. Its degree is the linear complexity.
    pub fn f(&self) -> &Form {
        &self.f
    }

    /// The other generator, which z divides.
    pub fn g(&self) -> &Form {
        &self.g
    }

    /// The dimension of the quotient by the ideal: the product of the two degrees.
    pub fn codimension(&self) -> u128 {
        self.f.degree() as u128 * self.g.degree() as u128
    }

    /// The dimension of the family of minimal leading forms: 2L - n, or 0.
    pub fn free_parameters(&self) -> usize {
        (self.f.degree() + 1).saturating_sub(self.g.degree())
    }

    /// Every leading form of least degree, f first, each made when it is asked for: f + p g for every form p of the right
    /// degree.
    ///
    /// # Errors
    /// If there are infinitely many.
    pub fn minimal_forms(&self) -> Result<impl Iterator<Item = Form> + '_> {
        let free = self.free_parameters();
        let size = self.field().size().or((free == 0).then_some(UBig::ONE));
        let size = size.ok_or_else(|| {
            invalid!("over Q there are infinitely many minimal forms: f + p*g, for every form p of degree {}", free - 1)
        })?;
        let ranks = std::iter::successors(Some(UBig::ZERO), |rank| Some(rank + UBig::ONE));
        Ok(ranks.map_while(move |mut rank| {
            let digits = std::iter::from_fn(|| (!rank.is_zero()).then(|| Element(rank.div_rem_assign(&size).into())))
                .take(free + 1);
            let multiplier = Sequence::new(self.field(), digits).expect("each digit names an element");
            let multiplier = Polynomial::new((multiplier.len() <= free).then_some(multiplier)?);
            Some(Form::padded(self.f.dehomogenize().plus(&multiplier.times(&self.g.dehomogenize())), self.f.degree()))
        }))
    }

    /// A leading form of least degree, among those in the ideal that are not zero at (x, z). At (0, 1) it is the shortest
    /// recurrence that can run backwards. The point (0, 0) is an error.
    pub fn nonzero_at(&self, x: impl Into<Element>, z: impl Into<Element>) -> Result<Form> {
        let x = self.field().element(x)?;
        let z = self.field().element(z)?;
        if x.is_zero() && z.is_zero() {
            return Err(invalid!("the point must not be (0, 0), where every form of positive degree is zero"));
        }
        if !self.f.evaluate(x, z)?.is_zero() {
            return Ok(self.f.clone());
        }
        let shift = self.g.degree().saturating_sub(self.f.degree());
        Ok(Form::padded(
            self.f.dehomogenize().scaled(&1.into(), shift).plus(&self.g.dehomogenize()),
            self.f.degree() + shift,
        ))
    }

    /// The reduced Groebner basis for grlex with x > z, by descending power of x in the leading term. It has a form for
    /// each jump of the profile and one more, so its size is quadratic.
    pub fn groebner_basis(&self) -> Result<Vec<Form>> {
        let mut basis = Vec::new();
        let mut synthesizer = Synthesizer::new(self.field());
        let jumps = exact_jumps(&self.terms)?;
        let task = Task::begin(self.terms.len());
        for (len, complexity) in jumps.iter() {
            let stretch = self.terms.slice(synthesizer.terms().len()..len - 1);
            synthesizer.extend(&stretch).and_then(|()| task.advance(stretch.len()))?;
            crate::runtime::memory::count(Sequence::bytes_for(self.field(), complexity), "the Groebner basis")?;
            basis.push(Form::padded(synthesizer.f().dehomogenize(), self.terms.len() + 1 - complexity));
        }
        // Only g, the last of those, can have a leading term that divides a term of another form, and only one of f.
        let f = self.f.dehomogenize();
        let g = self.g.dehomogenize();
        let quotient = f.truncated(g.len() - 1 + self.free_parameters()).divided(&g).0;
        basis.push(Form::padded(f.minus(&quotient.times(&g)), self.f.degree()));
        basis.reverse();
        Ok(basis)
    }
}
