//! From a field's name to the implementation that suits it.

use super::conway::conway;
use super::primality::{is_prime, may_be_power, prime_divisors, small_divisor};
use super::{
    BigPrime, Binary, ByteField, Element, Extension, Field, FieldKind, FieldOps, Rationals, TableField, Vectors,
    WideBinary, WordPrime,
};
use crate::arch::Isa;
use crate::error::{invalid, past_limit, quoted};
use crate::syntax::{integer, monomials};
use crate::{ErrorKind, Result, limits};
use dashu_base::{BitTest, DivRemAssign, UnsignedAbs};
use dashu_int::UBig;

impl Field {
    /// The field that a user's settings name, if they name one. A modulus alone is an error.
    pub fn from_settings(field: Option<&str>, modulus: Option<&str>) -> Result<Option<Self>> {
        match (field, modulus) {
            (Some(size), Some(modulus)) => Self::with_modulus(size, modulus).map(Some),
            (Some(size), None) => size.parse().map(Some),
            (None, Some(modulus)) => {
                let remedy = match size(modulus).ok().filter(|_| !modulus.trim().starts_with("0x")) {
                    Some(number) if is_prime(&number) => format!("to work modulo {number}, use `field={number}`"),
                    Some(number) => {
                        format!("to work modulo {number}, use `mod={number}`; for a field, give its size as `field`")
                    }
                    None => "give its size as `field`".into(),
                };
                Err(invalid!("the `modulus` {} is taken for the polynomial of a field GF(p^m)", quoted(modulus))
                    .advise(remedy))
            }
            (None, None) => Ok(None),
        }
    }

    pub(crate) fn choose(name: &str, modulus: Option<&str>, isa: Isa) -> Result<Self> {
        let (p, degree) = match name.trim().to_ascii_uppercase().as_str() {
            "Q" | "QQ" => (UBig::ZERO, 1),
            _ => prime_power(&size(name)?, name)?,
        };
        let base = if p.is_zero() {
            Self::new(FieldKind::Rationals(Rationals(isa)), UBig::ZERO, Vec::new())
        } else {
            Self::of_prime(p.clone(), isa)
        };
        if degree == 1 {
            return if modulus.is_none() {
                Ok(base)
            } else {
                Err(invalid!("{base} takes no `modulus`")
                    .advise("that is the polynomial of GF(p^m), as in `field=2^8`"))
            };
        }
        let most = if base.is_binary() { limits::BINARY_EXTENSION_DEGREE } else { limits::ODD_EXTENSION_DEGREE };
        if degree > most || p.pow(degree).bit_len() > limits::EXTENSION_BITS {
            let bits = limits::EXTENSION_BITS;
            return Err(past_limit!(
                "{} is past the limit on GF(p^m): m up to {most}, and up to 2^{bits} elements",
                quoted(name)
            ));
        }
        let small = u64::try_from(&p).ok().filter(|_| p.pow(degree) <= UBig::from(limits::CONWAY_ORDER));
        let digits = match (modulus, small) {
            (Some(text), _) => parse_modulus(text, &base, degree)?,
            (None, Some(p)) => conway(p, degree),
            (None, None) => {
                let cause = invalid!(
                    "GF({p}^{degree}) has no default polynomial, since it has over 2^16 elements. It is a field, and not \
                     the integers modulo {p}^{degree}"
                );
                return Err(cause.advise(format!("for those, use `mod={p}^{degree}`; for the field, give `modulus`, irreducible and of degree {degree}")));
            }
        };
        let kind = extension(&p, &digits, isa).ok_or_else(|| {
            invalid!(
                "the `modulus` {} is reducible over {base}, so it defines no field",
                quoted(modulus.expect("a Conway polynomial is irreducible"))
            )
        })?;
        Ok(Self::new(kind, p, digits))
    }

    /// Holds residues for the engine, while it works modulo a number that may not be prime. No user ever sees it.
    pub(crate) fn as_if_prime(q: UBig, isa: Isa) -> Self {
        Self::new(FieldKind::BigPrime(BigPrime::new(q.clone(), isa)), q, Vec::new())
    }

    pub(crate) fn of_prime(p: UBig, isa: Isa) -> Self {
        let kind = match u64::try_from(&p) {
            Ok(2) => FieldKind::Binary(Binary(isa)),
            Ok(p) => FieldKind::WordPrime(WordPrime::new(p, isa)),
            #[cfg(not(target_family = "wasm"))]
            Err(_) if p.bit_len() <= 256 => FieldKind::Prime256(super::FlatPrime::new(p.clone(), isa)),
            #[cfg(not(target_family = "wasm"))]
            Err(_) if p.bit_len() <= 576 => FieldKind::Prime576(super::FlatPrime::new(p.clone(), isa)),
            Err(_) => FieldKind::BigPrime(BigPrime::new(p.clone(), isa)),
        };
        Self::new(kind, p, Vec::new())
    }
}

/// The field with this modulus, if it is irreducible.
fn extension(p: &UBig, modulus: &[UBig], isa: Isa) -> Option<FieldKind> {
    fn checked<B: Vectors + FieldOps>(base: B, p: &UBig, modulus: &[UBig]) -> Option<Extension<B>> {
        Some(Extension::new(base, p.clone(), modulus)).filter(Extension::is_field)
    }
    let degree = modulus.len() - 1;
    match u64::try_from(p) {
        Ok(2) => checked(Binary(isa), p, modulus).map(|ring| match degree {
            ..=8 => FieldKind::Byte(ByteField::new(&WideBinary::new(modulus, isa))),
            9..=128 => FieldKind::WideBinary(WideBinary::new(modulus, isa)),
            _ => FieldKind::OverBinary(ring),
        }),
        Ok(word) => checked(WordPrime::new(word, isa), p, modulus).map(|ring| {
            if p.pow(degree).bit_len() <= 16 {
                FieldKind::Table(TableField::new(&ring))
            } else {
                FieldKind::OverWordPrime(ring)
            }
        }),
        Err(_) => checked(BigPrime::new(p.clone(), isa), p, modulus).map(FieldKind::OverBigPrime),
    }
}

fn size(name: &str) -> Result<UBig> {
    let name = name.trim();
    let wrapped = ["GF(", "gf(", "F("].iter().find_map(|opening| name.strip_prefix(opening)?.strip_suffix(')'));
    let bare = wrapped.or(name.strip_prefix("GF")).or(name.strip_prefix("gf")).unwrap_or(name);
    let too_large =
        || past_limit!("{} is past the limit of {} bits on the size of a field", quoted(name), limits::PRIME_BITS);
    match integer(bare).map(UBig::try_from) {
        Ok(Ok(size)) if size.bit_len() > limits::PRIME_BITS => Err(too_large()),
        Ok(Ok(size)) if size.bit_len() > 1 => Ok(size),
        Err(error) if error.kind() == ErrorKind::Limit => Err(too_large()),
        _ => {
            Err(invalid!("{} is not a field: `field` takes Q, a prime (2, 1e9+7) or a prime power (2^8)", quoted(name)))
        }
    }
}

fn prime_power(size: &UBig, name: &str) -> Result<(UBig, usize)> {
    let mut root = size.clone();
    let mut degree = 1;
    let divisor = small_divisor(size);
    if let Some(divisor) = divisor {
        while &root % divisor == 0 && root != UBig::from(divisor) {
            root /= divisor;
            degree += 1;
        }
    } else {
        // With no divisor below 2^8, a root has at least 8 bits.
        for exponent in
            (2..=size.bit_len() / 8).filter(|&exponent| prime_divisors(exponent as u64) == [exponent as u64])
        {
            while may_be_power(&root, exponent as u64) && root.nth_root(exponent).pow(exponent) == root {
                root = root.nth_root(exponent);
                degree *= exponent;
            }
        }
    }
    if divisor.map_or_else(|| is_prime(&root), |divisor| root == UBig::from(divisor)) {
        return Ok((root, degree));
    }
    let reason = divisor.map_or("it fails the Baillie-PSW test".into(), |divisor| format!("{divisor} divides it"));
    Err(invalid!("{} is neither a prime ({reason}) nor a power of one, so no field has that size", quoted(name))
        .advise("give `field` a prime or a power of one; for the integers modulo this number, use `mod`"))
}

/// The coefficients of the modulus, made monic. A bare number gives them as its base-p digits.
fn parse_modulus(text: &str, base: &Field, degree: usize) -> Result<Vec<UBig>> {
    let wrong_degree = || invalid!("the `modulus` {} must have degree {degree}, to match the field", quoted(text));
    let mut coefficients = vec![Element::default(); degree + 1];
    if let Ok(Ok(mut rest)) = integer(text).map(UBig::try_from) {
        coefficients.fill_with(|| Element(rest.div_rem_assign(base.p()).into()));
        if !rest.is_zero() {
            return Err(wrong_degree());
        }
    } else {
        for monomial in monomials(text, ["xXazyt", "", ""])? {
            let slot = usize::try_from(monomial.powers[0]).ok().and_then(|power| coefficients.get_mut(power));
            let slot = slot.ok_or_else(wrong_degree)?;
            *slot = base.add(slot, &base.coefficient(&monomial)?);
        }
    }
    if coefficients[degree].is_zero() {
        return Err(wrong_degree());
    }
    let scale = base.inv(&coefficients[degree]);
    Ok(coefficients.iter().map(|coefficient| base.mul(coefficient, &scale).0.into_parts().0.unsigned_abs()).collect())
}
