//! Reads all that `identify` can use: bits, of which some may be unknown, or numbers that it turns into bits itself.

use super::source::Recorder;
use super::{Input, Options, read, read_bits, with_unknowns};
use crate::{ErrorKind, Field, Result};
use std::io::Read;

/// Like [`read_bits`], for [`Report::identify`](crate::report::Report::identify).
///
/// A `?` among bits or hex digits is an unknown one. Numbers that no option turns into bits are kept, over Q.
pub fn read_capture(mut source: impl Read, options: &Options) -> Result<Input> {
    let mut recorder = Recorder { source: &mut source as &mut dyn Read, record: Vec::new() };
    let options = Options { unknown_as: Some(false), ..options.clone() };
    match with_unknowns(&mut recorder, &options, |source, options| read_bits(source, options)) {
        Err(error) if error.kind() == ErrorKind::Invalid => {
            let Some(as_numbers) = options.for_numbers() else { return Err(error) };
            match read(recorder.record.as_slice().chain(recorder.source), &as_numbers) {
                Ok(input) if input.bit_order.is_none() && !input.is_row => Ok(input),
                Err(stop) if stop.kind() != ErrorKind::Invalid => Err(stop),
                _ => Err(error),
            }
        }
        outcome => outcome,
    }
}

impl Options {
    /// The options with which to read a capture as numbers, after it has been refused as bits. There are none if these
    /// already say how numbers become bits.
    pub fn for_numbers(&self) -> Option<Self> {
        let is_open = self.field.is_none() && self.width.is_none() && self.bit.is_none();
        let as_numbers = Self { field: Some(Field::rationals()), keeps_samples: true, ..self.clone() };
        (is_open && self.step.is_none() && !self.packets).then_some(as_numbers)
    }
}
