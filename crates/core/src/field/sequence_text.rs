//! A sequence as text.

use super::{Element, RingOps, Sequence, Vectors, on_field};
use std::fmt;

/// The terms, with commas between them.
impl fmt::Display for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        use fmt::Write;
        const BATCH_BYTES: usize = 1 << 15;
        let mut text = String::new();
        let mut digits = itoa::Buffer::new();
        let mut put = |index: usize, small: Option<u64>, number: &dyn Fn() -> Element| {
            if index > 0 {
                text.push(',');
            }
            match small {
                Some(digit @ ..10) => text.push(char::from(b'0' + digit as u8)),
                Some(number) => text.push_str(digits.format(number)),
                None => write!(text, "{}", number())?,
            }
            if text.len() >= BATCH_BYTES {
                out.write_str(&text)?;
                text.clear();
            }
            Ok(())
        };
        if self.field().is_rational() {
            for (index, term) in self.rationals().iter().enumerate() {
                put(index, u64::try_from(term.numerator()).ok().filter(|_| term.is_int()), &|| Element(term.clone()))?;
            }
        } else {
            on_field!(self.field(), ops => for index in 0..self.len() {
                let scalar = ops.get(self.words(ops), index);
                put(index, ops.small_number(&scalar), &|| Element(ops.number(&scalar)))?;
            });
        }
        out.write_str(&text)
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "[{self}] over {}", self.field())
    }
}
