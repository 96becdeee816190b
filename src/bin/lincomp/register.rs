//! The flags that name a register.

use lincomp::Field;
use lincomp::lfsr::RegisterOptions;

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
    state: Option<String>,
    /// Invert the output
    #[arg(long, overrides_with = "no_invert")]
    invert: bool,
    /// Do not, even if the standard does
    #[arg(long)]
    no_invert: bool,
}

impl RegisterArgs {
    pub fn options(&self, field: Option<Field>) -> RegisterOptions {
        let mut options = RegisterOptions::default();
        options.standard = self.standard.clone();
        options.connection = self.connection.clone();
        options.minimal = self.minimal.clone();
        options.state = self.state.clone();
        options.invert = (self.invert || self.no_invert).then_some(self.invert);
        options.field = field;
        options
    }
}
