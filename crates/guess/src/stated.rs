//! A linear recurrence that the user states as an equation: it is checked on the terms, and then continued.

use lincomp_core::field::clear_denominators;
use lincomp_core::holonomic::{self, Operator};
use lincomp_core::poly::RationalFunction;
use lincomp_core::syntax::expression::equation;
use lincomp_core::{
    Element, Field, IBig, Modulus, Numbering, Polynomial, Rational, Result, Sequence, invalid, shortened,
};

/// p_0(n) a(n) + ... + p_r(n) a(n-r) + `free`(n) = 0, where n is the ordinal. All are polynomials with integer coefficients.
pub struct Stated {
    coefficients: Vec<Polynomial>,
    free: Polynomial,
    /// The least ordinal n at which it is said to hold.
    from: Option<i128>,
    numbering: Numbering,
}

/// p(a n + b).
fn substituted(p: &Polynomial, a: i64, b: i128) -> Polynomial {
    let constant = |number: Element| Polynomial::new(Sequence::of_rationals(vec![number.0]));
    let line = Polynomial::new(Sequence::of_rationals(vec![b.into(), a.into()]));
    p.coefficients().iter().rev().fold(Polynomial::zero(p.field()), |sum, own| sum.times(&line).plus(&constant(own)))
}

impl Stated {
    /// # Errors
    /// If the text is no linear equation, or its lags do not suit the index.
    pub fn parse(text: &str, numbering: Numbering) -> Result<Self> {
        let (mut form, from) = equation(text)?;
        while let Some(bottom) =
            form.values().find(|own| !own.is_polynomial()).map(|own| own.bottom().coefficients().rationals().to_vec())
        {
            let factor = RationalFunction::from(bottom);
            form = form.into_iter().map(|(shift, own)| Ok((shift, own.times(&factor)?))).collect::<Result<_>>()?;
        }
        let shifts: Vec<_> = form.keys().copied().flatten().collect();
        let (Some(&lowest), Some(&highest)) = (shifts.first(), shifts.last()) else {
            return Err(invalid!("the terms of this equation cancel"));
        };
        if shifts.iter().any(|shift| (highest - shift) % numbering.step != 0) {
            return Err(invalid!("the index counts by {0}, so the lags must be multiples of {0}", numbering.step));
        }
        let numbers: Vec<_> = form.values().flat_map(|own| own.top().coefficients().rationals()).cloned().collect();
        let scale = Element(Rational::from(clear_denominators(&numbers).1));
        let at = |shift: Option<i64>| {
            let own = form.get(&shift).map_or(Polynomial::zero(&Field::rationals()), |own| own.top().scaled(&scale, 0));
            substituted(&own, numbering.step, i128::from(numbering.origin()) - i128::from(highest))
        };
        let coefficients =
            (lowest..=highest).rev().step_by(numbering.step as usize).map(|shift| at(Some(shift))).collect();
        let index = |from: i64| i128::from(from) + i128::from(highest) - i128::from(numbering.origin());
        let from = from.map(|from| -(-index(from)).div_euclid(numbering.step.into()));
        Ok(Self { coefficients, free: at(None), from, numbering })
    }

    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The r_i of a(n) = r_1 a(n-1) + ... + r_L a(n-L), if it is no more than that.
    pub fn as_constant(&self) -> Option<Sequence> {
        let is_plain = self.free.is_zero() && self.from.is_none() && self.coefficients.iter().all(|own| own.len() <= 1);
        let lead = -&self.coefficients[0].leading().0;
        is_plain.then(|| {
            Sequence::of_rationals(
                self.coefficients[1..].iter().map(|own| &own.coefficients().at(0).0 / &lead).collect(),
            )
        })
    }

    /// The recurrence that goes on from these terms, over Q or a prime field.
    ///
    /// # Errors
    /// If a term breaks it, or they are too few to start it.
    pub fn after(&self, terms: &Sequence) -> Result<Continued> {
        let (field, first, order) = (terms.field(), i128::from(self.numbering.first_ordinal()), self.order());
        let start = self.from.map_or(order, |from| (from - first).clamp(order as i128, 1 << 40) as usize);
        if terms.len() < start {
            return Err(invalid!("this `recurrence` starts from {start} terms, but there are only {}", terms.len()));
        }
        // Differences of the equation take its free part away. Each needs one more term to start from.
        let (mut all, rounds) = (terms.clone(), self.free.len());
        for place in start..terms.len().max(start + rounds) {
            let value = |own: &Polynomial| field.element(own.evaluate(first + place as i128)?);
            let mut rest = value(&self.free)?;
            for (lag, own) in self.coefficients.iter().enumerate().skip(1) {
                rest = field.add(&rest, &field.mul(&value(own)?, &all.at(place - lag)));
            }
            let (lead, index) = (value(&self.coefficients[0])?, self.numbering.index(place));
            let right = (!lead.is_zero()).then(|| field.div(&field.neg(&rest), &lead));
            match (terms.get(place), right) {
                (None, Some(right)) => all.push(right)?,
                (Some(own), Some(right)) if own != right => {
                    let [own, right] = [own, right].map(|own| shortened(own.to_string()));
                    return Err(invalid!("a({index}) = {own} breaks the `recurrence`, which gives {right} there"));
                }
                (Some(_), None) if !rest.is_zero() => {
                    return Err(invalid!("the `recurrence` fails at a({index}), whatever that is"));
                }
                (None, None) => {
                    return Err(invalid!("the `recurrence` does not give a({index}), where its coefficient is zero"));
                }
                _ => {}
            }
        }
        let mut coefficients = self.coefficients.clone();
        for _ in 0..rounds {
            let earlier: Vec<_> = coefficients.iter().map(|own| substituted(own, 1, -1)).collect();
            coefficients.push(Polynomial::zero(&Field::rationals()));
            coefficients[1..].iter_mut().zip(earlier).for_each(|(own, earlier)| *own = own.minus(&earlier));
        }
        // The engine steps from at least one earlier term.
        coefficients.resize(coefficients.len().max(2), Polynomial::zero(&Field::rationals()));
        let in_field =
            |own: &Polynomial| Ok(Polynomial::new(Sequence::new(field, own.coefficients())?).coefficients().clone());
        let coefficients: Vec<_> = coefficients.iter().map(in_field).collect::<Result<_>>()?;
        if coefficients[0].is_empty() {
            return Err(invalid!("the coefficient of the latest term is zero in {field}"));
        }
        Ok(Continued(Operator { coefficients, start: all.len(), terms: all, first_ordinal: first as i64 }))
    }
}

pub struct Continued(Operator);

impl Continued {
    /// `count` terms from a place, or their residues. There are fewer if the coefficient of a(n) is zero on the way.
    ///
    /// # Errors
    /// If they are past a limit, or the work is cancelled.
    pub fn terms(&self, place: &IBig, count: usize, modulus: Option<&Modulus>) -> Result<Sequence> {
        modulus.map_or_else(
            || self.0.terms_from(place, count),
            |modulus| holonomic::residues(&self.0, place, count, modulus),
        )
    }
}
