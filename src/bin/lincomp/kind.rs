//! The flags that say what kind of recurrence `find` and `predict` look for.

use crate::failure::Outcome;
use crate::source::Source;
use lincomp::MatrixShape;
use lincomp::input::{self, Input, Options};
use lincomp::report::RecurrenceOptions;

#[derive(clap::Args)]
pub struct KindArgs {
    /// Find one recurrence for all the lines, or for each --column that is named
    #[arg(long)]
    together: bool,
    /// The terms are words of this many bits, added by XOR: find one recurrence for all their bits
    #[arg(long, value_name = "W", allow_negative_numbers = true)]
    planes: Option<u32>,
    /// Each A*B numbers, row by row, are a matrix: find the minimal generator of those
    #[arg(long, value_name = "AxB")]
    shape: Option<MatrixShape>,
}

impl KindArgs {
    pub fn options(&self, source: &Source) -> Outcome<RecurrenceOptions> {
        let mut options = RecurrenceOptions::default();
        options.modulo = source.field.modulus()?;
        options.together = self.together;
        options.planes = self.planes;
        options.shape = self.shape;
        Ok(options)
    }
}

fn has_several(source: &Source, options: &RecurrenceOptions) -> bool {
    options.together || (options.shape.is_some() && source.columns().len() > 1)
}

pub fn reading(source: &Source, options: &RecurrenceOptions) -> Outcome<Options> {
    Ok(options.reading(&source.options_over(source.field.beside_modulus()?, has_several(source, options))?)?)
}

pub fn read(source: &Source, options: &RecurrenceOptions) -> Outcome<Vec<Input>> {
    let reading = reading(source, options)?;
    source.open(|bytes| match has_several(source, options) {
        true => input::read_together(bytes, &reading, source.columns()),
        false => input::read(bytes, &reading).map(|input| vec![input]),
    })
}
