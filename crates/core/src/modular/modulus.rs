//! The modulus, as users name it.

use crate::arch::Isa;
use crate::error::{invalid, past_limit, quoted};
use crate::field::primality::is_prime;
use crate::field::{ResidueRing, RingOps, Vectors, on_ring};
use crate::number::Rational;
use crate::poly::text::{looks_negative, shortened};
use crate::runtime::memory;
use crate::syntax::integer;
use crate::{Element, Error, Field, Result, Sequence, limits};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;
use std::fmt;
use std::str::FromStr;

/// An integer m from 2 up, which need not be prime. It prints as the name of its ring.
///
/// Residues are held in a [`Sequence`] over Q, as the integers from 0 to m - 1.
///
/// ```
/// # use lincomp_core as lincomp;
/// assert_eq!("2^8".parse::<lincomp::Modulus>()?.to_string(), "Z/256");
/// assert_eq!(lincomp::Modulus::new(7)?.to_string(), "GF(7)");
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modulus {
    pub m: UBig,
    /// Present if m is prime.
    pub field: Option<Field>,
}

impl Modulus {
    /// The modulus `m`, which must be an integer from 2 up, of at most 8,192 bits.
    pub fn new(m: impl Into<Element>) -> Result<Self> {
        let m: Element = m.into();
        let size = UBig::try_from(m.0.numerator().clone()).ok().filter(|size| m.is_integer() && size.bit_len() > 1);
        let m = size.ok_or_else(|| not_a_modulus(&m.to_string()))?;
        if m.bit_len() > limits::PRIME_BITS {
            return Err(past_limit!("`mod` is past the limit of {} bits", limits::PRIME_BITS));
        }
        Ok(Self { field: is_prime(&m).then(|| Field::of_prime(m.clone(), Isa::active())), m })
    }

    /// m.
    pub fn value(&self) -> Element {
        Element(self.m.clone().into())
    }

    pub(crate) fn ring(&self) -> ResidueRing {
        ResidueRing::new(&self.m, Isa::active())
    }

    /// The residues of numbers. A fraction has one if its denominator is a unit.
    pub fn reduce(&self, numbers: &Sequence) -> Result<Sequence> {
        let field = numbers.field();
        if !field.is_rational() && (field.degree() > 1 || !(field.is_binary() || (field.p() % &self.m).is_zero())) {
            return Err(invalid!("terms over {field} have no values modulo {}", shortened(self.m.to_string())));
        }
        self.ensure_room(numbers.len())?;
        let no_value = |number: &Element| {
            invalid!(
                "{} has no value modulo {}, which shares a factor with its denominator",
                quoted(&number.to_string()),
                shortened(self.m.to_string())
            )
        };
        on_ring!(&self.ring(), ring => {
            let residues = numbers.iter().map(|number| ring.scalar(&number.0).ok_or_else(|| no_value(&number)));
            Ok(held(ring, &residues.collect::<Result<Vec<_>>>()?))
        })
    }

    /// Residues as people would write them: -1 in place of m - 1, if m is large.
    pub fn signed(&self, residues: &Sequence) -> Sequence {
        let signed = |residue: &Rational| match looks_negative(&residue.numerator().unsigned_abs(), &self.m) {
            true => residue - &self.value().0,
            false => residue.clone(),
        };
        Sequence::of_rationals(residues.rationals().iter().map(signed).collect())
    }

    /// Checks that there is room to work on this many residues.
    pub(crate) fn ensure_room(&self, count: usize) -> Result<()> {
        memory::ensure(count.saturating_mul(self.residue_bytes()), "this many terms")
    }

    pub(crate) fn residue_bytes(&self) -> usize {
        size_of::<Rational>() + self.m.bit_len() / 4
    }
}

/// The scalars of numbers that have residues in the ring.
pub fn scalars<R: RingOps>(ring: &R, numbers: &Sequence) -> Vec<R::Scalar> {
    numbers.iter().map(|number| ring.known_scalar(&number.0)).collect()
}

/// Scalars as their least residues, over Q.
pub fn held<R: Vectors>(ring: &R, scalars: &[R::Scalar]) -> Sequence {
    Sequence::of_rationals(scalars.iter().map(|scalar| ring.number(scalar)).collect())
}

fn not_a_modulus(text: &str) -> Error {
    invalid!("{} is no modulus: `mod` takes an integer from 2 up, such as 1000 or 2^32", quoted(text))
}

impl FromStr for Modulus {
    type Err = Error;

    /// Reads an integer or an expression, such as `2^32` or `1e9`, with or without `Z/` in front.
    fn from_str(text: &str) -> Result<Self> {
        match integer(text.trim().strip_prefix("Z/").unwrap_or(text.trim())) {
            Ok(m) => Self::new(Element(m.into())),
            Err(error) if error.kind() == crate::ErrorKind::Limit => Err(error),
            Err(_) => Err(not_a_modulus(text)),
        }
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.field {
            Some(field) => write!(out, "{field}"),
            None => write!(out, "Z/{}", self.m),
        }
    }
}
