//! The algebra of a register.

use super::period::Orders;
use super::{Register, Standard, notations};
use dashu_base::Gcd;
use lincomp_core::poly::factor;
use lincomp_core::{Element, Polynomial, Result, UBig, invalid, limits, past_limit};

/// What [`Register::describe`] finds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// The monic irreducible factors of the minimal polynomial, with their multiplicities.
    pub factors: Vec<(Polynomial, usize)>,
    /// Whether there is just one.
    pub irreducible: bool,
    /// Whether the period is q^L - 1, or `None` if that is unknown.
    pub primitive: Option<bool>,
    /// The order of the minimal polynomial, once powers of x are removed: the longest period that any state gives. It is
    /// `None` if a number that it depends on could not be factored with a bounded effort.
    pub period: Option<Element>,
    /// The standards with this polynomial.
    pub standards: Vec<&'static Standard>,
    /// The name of each notation that applies, and the register in it. `docs/registers.md` defines them.
    pub notations: Vec<(&'static str, String)>,
}

impl Register {
    /// The size of the field.
    ///
    /// # Errors
    /// If the polynomial cannot be factored.
    pub fn size_to_factor_in(&self) -> Result<UBig> {
        self.ensure_field()?;
        let size = self.field().size().ok_or_else(|| invalid!("factors and periods need a finite `field`"))?;
        if self.length.saturating_mul(self.field().bits()) > limits::DESCRIBED_BITS {
            return Err(past_limit!(
                "this register is past the limit for factoring: {} bits of state",
                limits::DESCRIBED_BITS
            ));
        }
        Ok(size)
    }

    pub fn standards(&self) -> Vec<&'static Standard> {
        if self.length + 1 == self.connection.len() { Standard::with_connection(&self.connection) } else { Vec::new() }
    }

    /// The register's factors, period and notations, over a finite field. The time is about quadratic in its length.
    ///
    /// ```
    /// use lincomp::{Field, Polynomial, lfsr::Register};
    /// let description = Register::new(Polynomial::parse(&Field::binary(), "x^4 + x + 1")?, None)?.describe()?;
    /// assert_eq!((description.primitive, description.period), (Some(true), Some(15.into())));
    /// # Ok::<(), lincomp::Error>(())
    /// ```
    pub fn describe(&self) -> Result<Description> {
        let field = self.field();
        let size = self.size_to_factor_in()?;
        let mut factors = factor(&self.connection.reciprocal(self.connection.len() - 1), &size)?;
        let mut orders = Orders::new(&size);
        let mut period = Some(UBig::ONE);
        // The longest factor is the likeliest to leave the period unknown.
        for (factor, multiplicity) in factors.iter().rev() {
            let Some(known) = &period else { break };
            let repeats = std::iter::successors(Some(UBig::ONE), |power| Some(power * field.p()))
                .find(|power| *power >= (*multiplicity).into());
            period = orders
                .of(factor)?
                .zip(repeats)
                .map(|(order, repeats)| order * repeats)
                .map(|order| known / known.gcd(&order) * order);
        }
        let delay = self.length + 1 - self.connection.len();
        factors.splice(0..0, (delay > 0).then(|| (Polynomial::power_of_x(field, 1), delay)));
        let irreducible = matches!(factors[..], [(_, 1)]);
        let primitive = if irreducible && delay == 0 {
            period.as_ref().map(|period| period + UBig::ONE == size.pow(self.length))
        } else {
            Some(false)
        };
        Ok(Description {
            factors,
            irreducible,
            primitive,
            period: period.map(|period| Element(period.into())),
            standards: self.standards(),
            notations: notations::all(self),
        })
    }
}
