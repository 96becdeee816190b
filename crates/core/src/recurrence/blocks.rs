//! Long output, a block at a time.

use crate::error::past_limit;
use crate::runtime::{Task, as_size, memory};
use crate::{Field, Result, Sequence, limits};
use std::fmt;

/// A generated sequence, as consecutive blocks, so that it need never be held whole. Over GF(2), every block but the last
/// is a whole number of bytes.
///
/// ```
/// # use lincomp_core as lincomp;
/// let blocks = lincomp::generate_perfect(&"2".parse()?, 10_000, 1)?;
/// assert_eq!(blocks.map(|block| block.map(|block| block.len())).sum::<Result<usize, _>>()?, 10_000);
/// # Ok::<(), lincomp::Error>(())
/// ```
pub struct Blocks {
    field: Field,
    remaining: u64,
    block_len: u64,
    next: Box<dyn FnMut(usize) -> Result<Sequence> + Send>,
}

impl Blocks {
    /// `next` gives as many more terms as it is asked for.
    pub fn new(field: &Field, len: u64, next: impl FnMut(usize) -> Result<Sequence> + Send + 'static) -> Self {
        let block_len = match field {
            field if field.is_binary() => 1 << 19,
            field if field.is_rational() => 1 << 8,
            _ => 1 << 14,
        };
        Self { field: field.clone(), remaining: len, block_len, next: Box::new(next) }
    }

    pub(crate) fn with_block_len(self, block_len: usize) -> Self {
        Self { block_len: block_len as u64, ..self }
    }

    /// The field of the terms.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// All the remaining terms.
    pub fn into_sequence(self) -> Result<Sequence> {
        if self.remaining > limits::TERMS {
            return Err(past_limit!("that is past the limit of 2^{} terms", limits::TERMS.ilog2()));
        }
        memory::ensure(Sequence::bytes_for(&self.field, as_size(self.remaining)), "this many terms")?;
        let mut terms = Sequence::zeros(&self.field, 0);
        let task = Task::begin(as_size(self.remaining));
        for block in self {
            let block = block?;
            terms.append(&block).and(task.advance(block.len()))?;
        }
        Ok(terms)
    }
}

impl Iterator for Blocks {
    type Item = Result<Sequence>;

    fn next(&mut self) -> Option<Result<Sequence>> {
        let len = self.remaining.min(self.block_len);
        self.remaining -= len;
        (len > 0).then(|| (self.next)(len as usize).inspect_err(|_| self.remaining = 0))
    }
}

impl fmt::Debug for Blocks {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Blocks of {} more terms over {}", self.remaining, self.field)
    }
}
