//! Undoes a scrambler, a block at a time.

use super::Register;
use super::register::inverted_if;
use crate::error::invalid;
use crate::recurrence::Continuation;
use crate::{Field, Result, Sequence};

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
    Keystream(Continuation),
    /// As many of the latest input bits as the polynomial's degree.
    History(Sequence),
}

impl Descrambler {
    /// XORs the input with the register's output. It is an error if the state is not known.
    pub fn additive(register: &Register) -> Result<Self> {
        Self::new(register, Memory::Keystream(register.output()?))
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

    /// The next bits, descrambled.
    pub fn apply(&mut self, bits: &Sequence) -> Result<Sequence> {
        Field::binary().ensure_same(bits.field())?;
        let plain = match &mut self.memory {
            Memory::Keystream(output) => output.take(bits.len())?.plus_multiple(&1.into(), bits, 0),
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
