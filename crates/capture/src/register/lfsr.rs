//! A linear feedback shift register.

use super::Standard;
use lincomp_core::recurrence::Continuation;
use lincomp_core::{
    BitOrder, Blocks, Field, Message, ModularRecurrence, Modulus, Polynomial, Recurrence, Result, Sequence, invalid,
    message, quoted,
};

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
    /// If it is not prime. The polynomial and the state are then over Q.
    pub(super) modulo: Option<Modulus>,
    pub(super) standard: Option<&'static Standard>,
}

impl Register {
    /// The constant term of `connection` must be 1, and any state must be at least as long as its degree.
    pub fn new(connection: Polynomial, state: Option<Sequence>) -> Result<Self> {
        if connection.coefficients().at(0) != 1.into() {
            let shown = quoted(&connection.text(lincomp_core::poly::text::Style::Plain, 6));
            let cause = invalid!("{shown} cannot be a connection polynomial, whose constant term is 1");
            // A Galois or Koopman mask is the polynomial without its constant term, moved down by one.
            let of_mask = Polynomial::new(Sequence::unit(connection.field()).plus_multiple(
                &1.into(),
                connection.coefficients(),
                1,
            ));
            return Err(cause.advise(match of_mask.to_hex().filter(|hex| hex.len() < 40) {
                Some(hex) => {
                    format!("if it is the mask of a Galois register that shifts right, use `galois_right`, or `connection={hex}`; if it is the other way round, use `minimal`")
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
        Ok(Self { connection, length, state, inverted: false, modulo: None, standard: None })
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

    /// The first L terms, before any inversion, if they are known.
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

    /// The bit order of the register's standard, or else most significant bit first.
    pub fn bit_order(&self) -> BitOrder {
        self.standard.map_or(BitOrder::Msb, |standard| standard.bit_order)
    }

    /// The first `len` terms, in constant memory.
    ///
    /// # Errors
    /// If the state is not known.
    pub fn generate(&self, len: u64) -> Result<Blocks> {
        if let Some(modulus) = &self.modulo {
            let connection = self.connection.coefficients().part(0, self.length + 1);
            return Ok(ModularRecurrence::known(modulus, &self.known_state()?, &connection)?.generate(len));
        }
        let mut output = self.output()?;
        let inverted = self.inverted;
        Ok(Blocks::new(self.field(), len, move |len| output.take(len).map(|block| inverted_if(inverted, block))))
    }

    /// Only generating works modulo an integer that is not prime.
    pub(super) fn ensure_field(&self) -> Result<()> {
        if self.modulo.is_some() { Err(invalid!("this needs a field, so `mod` does not apply")) } else { Ok(()) }
    }

    pub(super) fn output(&self) -> Result<Continuation> {
        Ok(Continuation::from_state(self.connection.coefficients(), self.known_state()?))
    }

    fn known_state(&self) -> Result<Sequence> {
        let state = self.state.clone().or((self.length == 0).then(|| Sequence::zeros(self.field(), 0)));
        state.ok_or_else(|| {
            invalid!("this register has no usual state: give `state`, its first {} output terms", self.length)
        })
    }
}

pub fn inverted_if(inverted: bool, bits: Sequence) -> Sequence {
    if inverted { Sequence::of_bits(bits.bits().iter().map(|word| !word).collect(), bits.len()) } else { bits }
}

impl From<&'static Standard> for Register {
    fn from(standard: &'static Standard) -> Self {
        let connection = standard.connection.clone();
        let state = standard.state.clone();
        Self {
            length: connection.len() - 1,
            connection,
            state,
            inverted: standard.inverted,
            modulo: None,
            standard: Some(standard),
        }
    }
}

impl From<&Recurrence> for Register {
    fn from(recurrence: &Recurrence) -> Self {
        Self {
            connection: recurrence.connection_polynomial(),
            length: recurrence.complexity(),
            state: Some(recurrence.state()),
            inverted: false,
            modulo: None,
            standard: None,
        }
    }
}
