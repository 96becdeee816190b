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
        on_field!(self.field(), ops => {
            let words = self.words(ops);
            for index in 0..self.len() {
                let scalar = ops.get(words, index);
                text.extend((index > 0).then_some(','));
                match ops.small_number(&scalar) {
                    Some(digit @ ..10) => text.push(char::from(b'0' + digit as u8)),
                    Some(number) => text.push_str(digits.format(number)),
                    None => write!(text, "{}", Element(ops.number(&scalar)))?,
                }
                if text.len() >= BATCH_BYTES {
                    out.write_str(&text)?;
                    text.clear();
                }
            }
        });
        out.write_str(&text)
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "[{self}] over {}", self.field())
    }
}
