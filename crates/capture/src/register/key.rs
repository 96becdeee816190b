//! A register at work on one run of bits, from where it starts.

use super::{Register, inverted_if};
use lincomp_core::recurrence::Continuation;
use lincomp_core::{Polynomial, Result, Sequence};

/// A key is cloned for each frame or packet, so this much of it is made beforehand.
const READY_BITS: usize = 1 << 12;
/// The bits that are passed over at once.
const SKIPPED_BITS: u64 = 1 << 20;

#[derive(Clone)]
pub struct Key {
    memory: Memory,
    inverted: bool,
}

#[derive(Clone)]
enum Memory {
    Keystream {
        output: Continuation,
        /// The next bits of the output, which are already made. They end at the end of a byte.
        ready: Sequence,
        turns_bytes: bool,
    },
    /// The polynomial, and as many of the latest input bits as its degree.
    History(Polynomial, Sequence),
}

impl Key {
    /// The register's output as a key. An unknown state is an error.
    pub fn additive(register: &Register) -> Result<Self> {
        let mut output = register.output()?;
        let ready = output.take(READY_BITS)?;
        Ok(Self { memory: Memory::Keystream { output, ready, turns_bytes: false }, inverted: register.inverted })
    }

    pub fn self_synchronising(register: &Register) -> Self {
        let history = Sequence::zeros(register.field(), register.connection.len() - 1);
        Self { memory: Memory::History(register.connection.clone(), history), inverted: register.inverted }
    }

    pub fn is_additive(&self) -> bool {
        matches!(self.memory, Memory::Keystream { .. })
    }

    /// Reverses each byte of a keystream that has not been used yet.
    pub fn turn_bytes(&mut self) {
        if let Memory::Keystream { ready, turns_bytes, .. } = &mut self.memory {
            *ready = ready.in_other_bit_order();
            *turns_bytes = true;
        }
    }

    /// The next bits, descrambled.
    pub fn remove(&mut self, bits: &Sequence) -> Result<Sequence> {
        let plain = match &mut self.memory {
            Memory::Keystream { output, ready, turns_bytes } => {
                let more = output.take(bits.len().saturating_sub(ready.len()).next_multiple_of(8))?;
                let more = if *turns_bytes { more.in_other_bit_order() } else { more };
                let key = if ready.is_empty() { more } else { ready.plus_multiple(&1.into(), &more, ready.len()) };
                *ready = key.slice(bits.len()..usize::MAX);
                key.part(0, bits.len()).plus_multiple(&1.into(), bits, 0)
            }
            Memory::History(connection, history) => {
                let joined = history.plus_multiple(&1.into(), bits, history.len());
                *history = joined.slice(bits.len()..usize::MAX);
                connection.segment(&joined, history.len(), bits.len())
            }
        };
        Ok(inverted_if(self.inverted, plain))
    }

    /// Passes over bits that are not in the capture.
    pub fn skip(&mut self, mut count: u64) -> Result<()> {
        while count > 0 {
            let len = count.min(SKIPPED_BITS);
            self.remove(&Sequence::zeros(&lincomp_core::Field::binary(), len as usize))?;
            count -= len;
        }
        Ok(())
    }
}
