//! The public field, which holds one of the implementations.

use super::{
    BigPrime, Binary, ByteField, Element, Extension, FieldOps, Rationals, RingOps, TableField, WideBinary, WordPrime,
};
use crate::arch::Isa;
use crate::error::{invalid, quoted};
use crate::syntax::Monomial;
use crate::{Error, Result};
use dashu_base::{BitTest, EstimatedLog2};
use dashu_int::UBig;
use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

/// Q, GF(p) or GF(p^m). Cloning one is cheap.
///
/// It parses from `Q`, a prime (`998244353`, `2^255-19`, `1e9+7`) or a prime power (`2^8`, `256`), with or without
/// `GF(...)`. A prime power of up to 2^16 gets its Conway polynomial, as in Sage and galois.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::Field;
/// let field: Field = "256".parse()?;
/// assert_eq!(field.to_string(), "GF(2^8)");
/// assert_ne!(field, Field::with_modulus("2^8", "0x11b")?);
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone)]
pub struct Field(Arc<FieldData>);

struct FieldData {
    kind: FieldKind,
    characteristic: UBig,
    /// Empty, unless the field is an extension.
    modulus: Vec<UBig>,
}

pub enum FieldKind {
    Binary(Binary),
    WordPrime(WordPrime),
    /// These two only save time. WebAssembly has no wide product for them to use, and is smaller without them.
    #[cfg(not(target_family = "wasm"))]
    Prime256(super::FlatPrime<4>),
    #[cfg(not(target_family = "wasm"))]
    Prime576(super::FlatPrime<9>),
    BigPrime(BigPrime),
    Byte(ByteField),
    WideBinary(WideBinary),
    Table(TableField),
    OverBinary(Extension<Binary>),
    OverWordPrime(Extension<WordPrime>),
    OverBigPrime(Extension<BigPrime>),
    Rationals(Rationals),
}

/// Evaluates `$body` with `$name` bound to the implementation of a [`Field`].
macro_rules! on_field {
    ($field:expr, $name:ident => $body:expr) => {
        $crate::field::on_field!(@ $field, $name, $body,
            Binary WordPrime BigPrime Byte WideBinary Table OverBinary OverWordPrime OverBigPrime Rationals
            #[cfg(not(target_family = "wasm"))] Prime256
            #[cfg(not(target_family = "wasm"))] Prime576)
    };
    (@ $field:expr, $name:ident, $body:expr, $($(#[$condition:meta])? $kind:ident)*) => {
        match $field.kind() {
            $($(#[$condition])? $crate::field::FieldKind::$kind($name) => $body,)*
        }
    };
}
pub(crate) use on_field;

/// Like [`on_field`], for work that only Q and GF(p) have, so that it is not compiled for the other fields.
macro_rules! on_prime_field {
    ($field:expr, $name:ident => $body:expr) => {
        match $field.kind() {
            $crate::field::FieldKind::Rationals($name) => $body,
            $crate::field::FieldKind::Binary($name) => $body,
            $crate::field::FieldKind::WordPrime($name) => $body,
            $crate::field::FieldKind::BigPrime($name) => $body,
            #[cfg(not(target_family = "wasm"))]
            $crate::field::FieldKind::Prime256($name) => $body,
            #[cfg(not(target_family = "wasm"))]
            $crate::field::FieldKind::Prime576($name) => $body,
            _ => unreachable!("the field is Q or GF(p)"),
        }
    };
}
pub(crate) use on_prime_field;

impl Field {
    pub(super) fn new(kind: FieldKind, characteristic: UBig, modulus: Vec<UBig>) -> Self {
        Self(Arc::new(FieldData { kind, characteristic, modulus }))
    }

    /// GF(2).
    pub fn binary() -> Self {
        static BINARY: LazyLock<Field> = LazyLock::new(|| Field::of_prime(2u8.into(), Isa::active()));
        BINARY.clone()
    }

    /// Q.
    pub fn rationals() -> Self {
        Self::new(FieldKind::Rationals(Rationals(Isa::active())), UBig::ZERO, Vec::new())
    }

    /// GF(p).
    ///
    /// # Errors
    /// If `p` is not prime.
    pub fn prime(p: impl Into<Element>) -> Result<Self> {
        let p = p.into();
        let field: Self = p.to_string().parse()?;
        if field.degree() == 1 { Ok(field) } else { Err(invalid!("{p} is not a prime, but the size of {field}")) }
    }

    /// GF(p^m), with its size as for parsing, and an irreducible `modulus` such as `x^8+x^4+x^3+x+1` or `0x11b`.
    pub fn with_modulus(size: &str, modulus: &str) -> Result<Self> {
        Self::choose(size, Some(modulus), Isa::active())
    }

    /// p, or 0 for Q.
    pub fn characteristic(&self) -> Element {
        Element(self.p().clone().into())
    }

    /// The m of GF(p^m): 1 for a prime field and for Q.
    pub fn degree(&self) -> usize {
        self.0.modulus.len().saturating_sub(1).max(1)
    }

    /// The number of elements, or `None` for Q.
    pub fn order(&self) -> Option<Element> {
        self.size().map(|size| Element(size.into()))
    }

    /// Whether this is GF(2).
    pub fn is_binary(&self) -> bool {
        matches!(self.kind(), FieldKind::Binary(_))
    }

    /// The least non-negative name of the element that `number` names.
    ///
    /// # Errors
    /// If it names none.
    pub fn element(&self, number: impl Into<Element>) -> Result<Element> {
        let number = number.into();
        on_field!(self, field => field.scalar(&number.0).map(|scalar| Element(field.number(&scalar))))
            .ok_or_else(|| self.no_such_element(&number))
    }

    pub(crate) fn no_such_element(&self, number: &Element) -> Error {
        let shown = quoted(&number.to_string());
        if self.degree() == 1 {
            return invalid!("{shown} has no value in {self}, where its denominator is zero");
        }
        invalid!("{shown} is not an element of {self}, whose elements are numbered from 0 to {} - 1", self.size_text())
            .advise("check `field`")
    }

    pub(crate) fn kind(&self) -> &FieldKind {
        &self.0.kind
    }

    pub fn p(&self) -> &UBig {
        &self.0.characteristic
    }

    pub(crate) fn modulus_digits(&self) -> &[UBig] {
        &self.0.modulus
    }

    pub fn is_rational(&self) -> bool {
        self.p().is_zero()
    }

    pub fn size(&self) -> Option<UBig> {
        (!self.is_rational()).then(|| self.p().pow(self.degree()))
    }

    /// About how many bits an element holds; for Q, a word's worth.
    pub fn bits(&self) -> usize {
        if self.is_rational() { 64 } else { (self.p() - UBig::ONE).bit_len() * self.degree() }
    }

    /// The base-2 logarithm of the number of elements of a finite field.
    pub fn log2_size(&self) -> f64 {
        let p = self.p();
        self.degree() as f64 * u64::try_from(p).map_or_else(|_| p.log2_est().into(), |p| (p as f64).log2())
    }

    fn size_text(&self) -> String {
        if self.degree() == 1 { self.p().to_string() } else { format!("{}^{}", self.p(), self.degree()) }
    }

    pub fn ensure_same(&self, other: &Self) -> Result<()> {
        if self == other {
            Ok(())
        } else {
            Err(invalid!("the operands are over different fields: {self:?} and {other:?}"))
        }
    }

    /// The coefficient of a parsed monomial, whose third variable is the generator `a`.
    pub(crate) fn coefficient(&self, monomial: &Monomial) -> Result<Element> {
        let power = u64::try_from(monomial.powers[2]).map_err(|_| invalid!("a power of a must not be negative"))?;
        let sign = Element::from(if monomial.negative { -1 } else { 1 });
        let start =
            if power > 0 { self.mul(&sign, &self.pow(&self.characteristic(), power)) } else { self.element(sign)? };
        monomial
            .factors
            .iter()
            .try_fold(start, |product, factor| Ok(self.mul(&product, &self.element(Element(factor.clone()))?)))
    }
}

/// Arithmetic on single elements, for work that is not a loop over terms. The operands must name elements.
macro_rules! element_operations {
    ($($name:ident($($operand:ident),*))*) => {
        impl Field {$(
            pub fn $name(&self, $($operand: &Element),*) -> Element {
                on_field!(self, field => Element(field.number(&field.$name($(&field.known_scalar(&$operand.0)),*))))
            }
        )*}
    };
}
element_operations!(add(a, b) mul(a, b) div(a, b) neg(a) inv(a));

/// Arithmetic on elements. An element does not know its field, so it has no operators. Each operand is first reduced as by
/// [`element`](Self::element).
///
/// ```
/// # use lincomp_core as lincomp;
/// let field: lincomp::Field = "7".parse()?;
/// assert_eq!(field.sum(5, 4)?, 2.into());
/// assert_eq!(field.quotient(field.difference(1, 3)?, field.product(2, 2)?)?, 3.into());
/// assert!(field.quotient(1, 7).is_err());
/// # Ok::<(), lincomp::Error>(())
/// ```
impl Field {
    /// a + b.
    pub fn sum(&self, a: impl Into<Element>, b: impl Into<Element>) -> Result<Element> {
        Ok(self.add(&self.element(a)?, &self.element(b)?))
    }

    /// a - b.
    pub fn difference(&self, a: impl Into<Element>, b: impl Into<Element>) -> Result<Element> {
        self.sum(a, self.neg(&self.element(b)?))
    }

    /// a times b.
    pub fn product(&self, a: impl Into<Element>, b: impl Into<Element>) -> Result<Element> {
        Ok(self.mul(&self.element(a)?, &self.element(b)?))
    }

    /// a / b.
    ///
    /// # Errors
    /// If b is zero.
    pub fn quotient(&self, a: impl Into<Element>, b: impl Into<Element>) -> Result<Element> {
        let divisor = Some(self.element(b)?).filter(|b| !b.is_zero());
        Ok(self.div(&self.element(a)?, &divisor.ok_or_else(|| invalid!("the divisor is zero in {self}"))?))
    }

    pub fn pow(&self, base: &Element, exponent: impl Into<UBig>) -> Element {
        let exponent = exponent.into();
        on_field!(self, field => Element(field.number(&field.pow(&field.known_scalar(&base.0), &exponent))))
    }
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::choose(text, None, Isa::active())
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.p() == other.p() && self.0.modulus == other.0.modulus)
    }
}

impl Eq for Field {}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_rational() { out.write_str("Q") } else { write!(out, "GF({})", self.size_text()) }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.degree() == 1 { write!(out, "{self}") } else { write!(out, "{self} modulo {:?}", self.0.modulus) }
    }
}
