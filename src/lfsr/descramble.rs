//! Undoes a scrambler, a block at a time.

use super::register::inverted_if;
use super::{Register, RegisterOptions};
use crate::error::invalid;
use crate::input::{self, Input, Options};
use crate::recurrence::Continuation;
use crate::{BitOrder, Field, Result, Sequence};
use std::io::Read;

/// Removes a register's scrambling from bits as they arrive, in constant memory.
///
/// ```
/// use lincomp::lfsr::{Descrambler, Standard};
/// use lincomp::{BitOrder::Msb, Sequence};
/// let mut descrambler = Descrambler::additive(&Standard::named("ccsds")?.into())?;
/// let plain = descrambler.apply(&Sequence::from_bytes(&[0xb7, 0x21], Msb))?;
/// assert_eq!(plain.to_bytes(Msb).as_deref(), Some(&b"Hi"[..]));
/// # Ok::<(), lincomp::Error>(())
/// ```
pub struct Descrambler {
    register: Register,
    memory: Memory,
}

enum Memory {
    Keystream {
        output: Continuation,
        /// What is left of a byte of the key, when its bytes are turned round.
        spare: Sequence,
    },
    /// As many of the latest input bits as the polynomial's degree.
    History(Sequence),
}

impl Descrambler {
    /// For the register that the options name. Unless the kind is given, it is that of the standard, or else additive.
    pub fn from_options(options: &RegisterOptions, self_synchronising: Option<bool>) -> Result<Self> {
        let register = Register::from_options(options)?;
        let usual = register.standard().is_some_and(|standard| standard.self_synchronising);
        if !self_synchronising.unwrap_or(usual) {
            return Self::additive(&register);
        }
        if options.state.is_some() {
            return Err(invalid!("a self-synchronising descrambler has no `state`")
                .advise("to XOR with the register's output, use `additive`"));
        }
        Self::self_synchronising(&register)
    }

    /// XORs the input with the register's output. It is an error if the state is not known.
    pub fn additive(register: &Register) -> Result<Self> {
        Self::new(register, Memory::Keystream { output: register.output()?, spare: Sequence::from_bits([]) })
    }

    /// Multiplies the input by the connection polynomial, taking earlier bits as 0. The state is not used.
    pub fn self_synchronising(register: &Register) -> Result<Self> {
        Self::new(register, Memory::History(Sequence::zeros(register.field(), register.connection.len() - 1)))
    }

    fn new(register: &Register, memory: Memory) -> Result<Self> {
        if !register.field().is_binary() {
            return Err(invalid!("descrambling works on bits, so `field={}` does not apply", register.field()));
        }
        Ok(Self { register: register.clone(), memory })
    }

    /// The register that it removes.
    pub fn register(&self) -> &Register {
        &self.register
    }

    /// The options with which to read its input: bytes are in this `order`, or else in that of the register's standard.
    pub fn reading(&self, options: &Options, order: Option<BitOrder>) -> Options {
        Options { bit_order: order.unwrap_or(self.register.bit_order()), orders_output: true, ..options.clone() }
    }

    /// Descrambles all of `source`, in constant memory. `sink` gets each block, and the order in which it fills bytes.
    pub fn stream(
        &mut self,
        source: impl Read,
        options: &Options,
        mut sink: impl FnMut(Sequence, BitOrder) -> Result<()>,
    ) -> Result<Input> {
        input::stream_described(source, options, |block, input| {
            let (plain, order) = self.apply_as_read(&block, input)?;
            sink(plain, order)
        })
    }

    /// The terms of `input`, descrambled, and the order in which they fill bytes.
    pub fn apply_to_input(&mut self, input: &Input) -> Result<(Sequence, BitOrder)> {
        self.apply_as_read(&input.terms, input)
    }

    /// A row of rtl_433 keeps the order in which its bits were sent, so there the bit order is only that of the key's bytes.
    fn apply_as_read(&mut self, bits: &Sequence, input: &Input) -> Result<(Sequence, BitOrder)> {
        let order = if input.is_row { BitOrder::Msb } else { input.options.bit_order };
        Ok((self.remove(bits, order != input.options.bit_order)?, order))
    }

    /// The next bits, descrambled.
    pub fn apply(&mut self, bits: &Sequence) -> Result<Sequence> {
        self.remove(bits, false)
    }

    fn remove(&mut self, bits: &Sequence, turns_key_bytes: bool) -> Result<Sequence> {
        Field::binary().ensure_same(bits.field())?;
        let plain = match &mut self.memory {
            Memory::Keystream { output, spare } if turns_key_bytes => {
                let missing = bits.len().saturating_sub(spare.len());
                spare.append(&output.take(missing.next_multiple_of(8))?.in_other_bit_order())?;
                let key = spare.slice(0..bits.len());
                *spare = spare.slice(bits.len()..usize::MAX);
                key.plus_multiple(&1.into(), bits, 0)
            }
            Memory::Keystream { output, .. } => output.take(bits.len())?.plus_multiple(&1.into(), bits, 0),
            Memory::History(history) => {
                let joined = history.plus_multiple(&1.into(), bits, history.len());
                *history = joined.slice(bits.len()..usize::MAX);
                self.register.connection.segment(&joined, history.len(), bits.len())
            }
        };
        Ok(inverted_if(self.register.inverted, plain))
    }
}

impl std::fmt::Debug for Descrambler {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Descrambler").field(&self.register).finish()
    }
}
