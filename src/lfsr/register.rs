//! A linear feedback shift register, and the ways to name one.

use super::Standard;
use crate::error::{invalid, quoted};
use crate::input::{self, Format};
use crate::message::message;
use crate::number::Rational;
use crate::recurrence::Continuation;
use crate::syntax::{Monomial, monomials};
use crate::{BitOrder, Blocks, Field, Message, Polynomial, Recurrence, Result, Sequence};
use dashu_int::UBig;

/// A register as the program's flags name one. Exactly one of the first three must be given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RegisterOptions {
    /// The name of a [`Standard`], which supplies whatever is not given here.
    pub standard: Option<String>,
    /// The connection polynomial. The register is as long as its state, which may be longer than the degree.
    pub connection: Option<String>,
    /// The minimal polynomial.
    pub minimal: Option<String>,
    /// The first L terms of output, before any inversion: bits over GF(2), and a list otherwise.
    pub state: Option<String>,
    /// Whether the output is inverted.
    pub invert: Option<bool>,
    /// The default is GF(2).
    pub field: Option<Field>,
}

/// A register of length L: its output obeys a recurrence from term L on, and its state is the L terms before that.
///
/// ```
/// use lincomp::lfsr::{Register, Standard};
/// let register = Register::from(Standard::named("ccsds")?);
/// let bits = register.generate(32)?.into_sequence()?;
/// assert_eq!(bits.to_bytes(lincomp::BitOrder::Msb), Some(vec![0xff, 0x48, 0x0e, 0xc0]));
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    pub(super) connection: Polynomial,
    pub(super) length: usize,
    pub(super) state: Option<Sequence>,
    pub(super) inverted: bool,
    pub(super) standard: Option<&'static Standard>,
}

impl Register {
    /// The constant term of `connection` must be 1, and any state must be at least as long as its degree.
    pub fn new(connection: Polynomial, state: Option<Sequence>) -> Result<Self> {
        if connection.coefficients().at(0) != 1.into() {
            let shown = quoted(&connection.text(crate::poly::text::Style::Plain, 6));
            let cause = invalid!("{shown} cannot be a connection polynomial, whose constant term is 1");
            // A Galois or Koopman mask is the polynomial without its constant term, moved down by one.
            let of_mask = Polynomial::new(Sequence::unit(connection.field()).plus_multiple(
                &1.into(),
                connection.coefficients(),
                1,
            ));
            return Err(cause.advise(match of_mask.to_hex().filter(|hex| hex.len() < 40) {
                Some(hex) => {
                    format!("if it is the mask of a Galois register that shifts right, use `connection={hex}`")
                }
                None => "if it is the other way round, use `minimal`".into(),
            }));
        }
        let degree = connection.len() - 1;
        let length = state.as_ref().map_or(connection.len() - 1, Sequence::len);
        state.iter().try_for_each(|state| state.field().ensure_same(connection.field()))?;
        if length < degree {
            return Err(invalid!(
                "the `state` has {length} terms, but a polynomial of degree {degree} needs at least {degree}"
            ));
        }
        Ok(Self { connection, length, state, inverted: false, standard: None })
    }

    /// From text, as the program reads it.
    pub fn from_options(options: &RegisterOptions) -> Result<Self> {
        let field = options.field.clone().unwrap_or_else(Field::binary);
        let state = options
            .state
            .as_deref()
            .map(|text| read_state(&field, text).map_err(|error| error.at("`state`")))
            .transpose()?;
        let mut register = match (&options.standard, &options.connection, &options.minimal) {
            (Some(_), None, None) if !field.is_binary() => {
                return Err(invalid!("the standards are over GF(2), so `field={field}` does not apply"));
            }
            (Some(name), None, None) => Self::from(Standard::named(name)?),
            (None, Some(text), None) => Self::new(read_polynomial(&field, text)?, state.clone())?,
            (None, None, Some(text)) => {
                let minimal = read_polynomial(&field, text)?;
                let length = minimal.degree().filter(|_| minimal.leading() == 1.into());
                let length = length.ok_or_else(|| {
                    invalid!("{} cannot be a minimal polynomial, whose leading coefficient is 1", quoted(text))
                })?;
                Self { length, ..Self::new(minimal.reciprocal(length), None)? }
            }
            _ => return Err(invalid!("name the register with exactly one of `standard`, `connection` and `minimal`")),
        };
        if let Some(state) = state.as_ref().filter(|state| state.len() != register.length) {
            return Err(invalid!(
                "the `state` has {} terms, but this register's length is {}: give its first {1} output terms",
                state.len(),
                register.length
            ));
        }
        register.state = state.or(register.state);
        let inverted = options.invert.unwrap_or(register.inverted);
        register.with_inversion(inverted)
    }

    /// With its output inverted, or not. Only bits can be.
    pub fn with_inversion(self, inverted: bool) -> Result<Self> {
        if inverted && !self.field().is_binary() {
            Err(invalid!("`invert` applies only over GF(2)"))
        } else {
            Ok(Self { inverted, ..self })
        }
    }

    /// What a user who named this register should know.
    pub fn remarks(&self) -> Vec<Message> {
        let degree = self.connection.len() - 1;
        if self.state.is_none() || self.length == degree {
            return Vec::new();
        }
        vec![message!(
            "the `state` has {} terms, but the connection polynomial has degree {degree}, so only the last {degree} of them feed back",
            self.length
        )]
    }

    /// The field of its terms.
    pub fn field(&self) -> &Field {
        self.connection.field()
    }

    /// L.
    pub fn length(&self) -> usize {
        self.length
    }

    /// 1 - r_1 x - ... - r_L x^L, where s(k) = r_1 s(k-1) + ... + r_L s(k-L).
    pub fn connection_polynomial(&self) -> Polynomial {
        self.connection.clone()
    }

    /// x^L - r_1 x^(L-1) - ... - r_L.
    pub fn minimal_polynomial(&self) -> Polynomial {
        self.connection.reciprocal(self.length)
    }

    /// Its first L terms, before any inversion, if they are known.
    pub fn state(&self) -> Option<&Sequence> {
        self.state.as_ref()
    }

    /// Whether its output is inverted.
    pub fn is_inverted(&self) -> bool {
        self.inverted
    }

    /// The standard that it was made from.
    pub fn standard(&self) -> Option<&'static Standard> {
        self.standard
    }

    /// That of its standard, or else most significant bit first.
    pub fn bit_order(&self) -> BitOrder {
        self.standard.map_or(BitOrder::Msb, |standard| standard.bit_order)
    }

    /// Its first `len` terms, in constant memory. It is an error if the state is not known.
    pub fn generate(&self, len: u64) -> Result<Blocks> {
        let mut output = self.output()?;
        let inverted = self.inverted;
        Ok(Blocks::new(self.field(), len, move |len| output.take(len).map(|block| inverted_if(inverted, block))))
    }

    pub(super) fn output(&self) -> Result<Continuation> {
        let state = self.state.clone().or((self.length == 0).then(|| Sequence::zeros(self.field(), 0)));
        let state = state.ok_or_else(|| {
            invalid!("this register has no usual state: give `state`, its first {} output terms", self.length)
        })?;
        Ok(Continuation::from_state(&self.connection, state))
    }
}

pub(super) fn inverted_if(inverted: bool, bits: Sequence) -> Sequence {
    if inverted { Sequence::of_bits(bits.bits().iter().map(|word| !word).collect(), bits.len()) } else { bits }
}

/// Refuses what would parse, but is far more likely a mask in decimal or a list of delays than what it says.
fn read_polynomial(field: &Field, text: &str) -> Result<Polynomial> {
    let digits = text.trim();
    if let Some(number) = digits.parse::<UBig>().ok().filter(|number| *number > UBig::ONE) {
        let mut masks = format!("{number:#x}");
        if digits.bytes().all(|digit| digit <= b'1') {
            masks = format!("0b{digits}, or as {masks} if it is decimal");
        }
        let remedy = if field.is_binary() && digits.len() < 80 {
            format!("write a mask as {masks}")
        } else {
            "write it in x".into()
        };
        return Err(invalid!("{} is a number, and not a polynomial", quoted(text)).advise(remedy));
    }
    let polynomial = Polynomial::parse(field, text)?;
    let is_no_bit = |factor: &Rational| !factor.is_zero() && !factor.is_one();
    let has_other_factor = |terms: Vec<Monomial>| terms.iter().any(|term| term.factors.iter().any(is_no_bit));
    if field.is_binary() && monomials(text, ["xXzytD", "", ""]).is_ok_and(has_other_factor) {
        return Err(invalid!("{} has a coefficient that is not in GF(2)", quoted(text))
            .advise("write each delay as an exponent, as in x^7+x^6+1, or name the `field`"));
    }
    Ok(polynomial)
}

fn read_state(field: &Field, text: &str) -> Result<Sequence> {
    if text.trim().is_empty() {
        return Ok(Sequence::zeros(field, 0));
    }
    if field.is_binary() && text.trim().starts_with("0x") {
        return Err(invalid!(
            "a state is the first output bits, in order, such as 1001011; a seed in hex means different things to different programs"
        ));
    }
    let options = input::Options {
        field: Some(field.clone()),
        format: if field.is_binary() { Format::Bits } else { Format::List },
        ..Default::default()
    };
    input::read(text.as_bytes(), &options).map(|input| input.terms)
}

impl From<&'static Standard> for Register {
    fn from(standard: &'static Standard) -> Self {
        let connection = standard.connection.clone();
        let state = standard.state.clone();
        Self { length: connection.len() - 1, connection, state, inverted: standard.inverted, standard: Some(standard) }
    }
}

impl From<&Recurrence> for Register {
    fn from(recurrence: &Recurrence) -> Self {
        Self {
            connection: recurrence.connection_polynomial(),
            length: recurrence.complexity(),
            state: Some(recurrence.state()),
            inverted: false,
            standard: None,
        }
    }
}
