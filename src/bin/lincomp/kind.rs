//! The flags that say what kind of recurrence `find` and `predict` look for.

use crate::failure::Outcome;
use crate::source::Source;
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
}

impl KindArgs {
    pub fn options(&self, source: &Source) -> Outcome<RecurrenceOptions> {
        let mut options = RecurrenceOptions::default();
        options.modulo = source.field.modulus()?;
        options.together = self.together;
        options.planes = self.planes;
        Ok(options)
    }
}

pub fn reading(source: &Source, options: &RecurrenceOptions) -> Outcome<Options> {
    Ok(options.reading(&source.options_over(source.field.beside_modulus()?, options.together)?)?)
}

pub fn read(source: &Source, options: &RecurrenceOptions) -> Outcome<Vec<Input>> {
    let reading = reading(source, options)?;
    source.open(|bytes| match options.together {
        true => input::read_together(bytes, &reading, source.columns()),
        false => input::read(bytes, &reading).map(|input| vec![input]),
    })
}
