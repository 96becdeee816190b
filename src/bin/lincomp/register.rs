//! The flags that name a register.

use crate::failure::Outcome;
use lincomp::Field;
use lincomp::lfsr::{Register, RegisterOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "Register")]
pub struct RegisterArgs {
    /// A known standard; `lincomp describe --list` shows them
    #[arg(long, value_name = "NAME")]
    standard: Option<String>,
    /// The connection polynomial, whose exponents are the delays: x^7+x^6+1 or 0xc1
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    connection: Option<String>,
    /// The minimal (characteristic) polynomial, which is that one reversed
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    minimal: Option<String>,
    /// The first L terms of output, before any inversion
    #[arg(long, value_name = "TERMS", allow_hyphen_values = true)]
    pub state: Option<String>,
    /// Invert the output
    #[arg(long, overrides_with = "no_invert")]
    invert: bool,
    /// Do not, even if the standard does
    #[arg(long)]
    no_invert: bool,
}

impl RegisterArgs {
    pub fn get(&self, field: Option<Field>) -> Outcome<Register> {
        let mut options = RegisterOptions::default();
        (options.standard, options.connection, options.minimal) =
            (self.standard.clone(), self.connection.clone(), self.minimal.clone());
        (options.state, options.invert, options.field) =
            (self.state.clone(), (self.invert || self.no_invert).then_some(self.invert), field);
        Ok(Register::from_options(&options)?)
    }
}
