//! The flags that name a register.

use lincomp::lfsr::RegisterOptions;
use lincomp::{Field, parse_count};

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
    /// The taps of a Fibonacci register: 7,6
    #[arg(long, value_name = "TAPS", allow_hyphen_values = true)]
    fibonacci: Option<String>,
    /// The mask of a Galois register that shifts right: 0x60
    #[arg(long, value_name = "MASK", allow_hyphen_values = true)]
    galois_right: Option<String>,
    /// The mask of a Galois register that shifts left, with --length: 0x3
    #[arg(long, value_name = "MASK", allow_hyphen_values = true)]
    galois_left: Option<String>,
    /// The polynomial in Koopman's notation: 0x60
    #[arg(long, value_name = "MASK", allow_hyphen_values = true)]
    koopman: Option<String>,
    /// The three numbers of GNU Radio's register: 0x3,0x7f,6
    #[arg(long, value_name = "MASK,SEED,LENGTH", allow_hyphen_values = true)]
    gnuradio: Option<String>,
    /// The contents of a register given by taps or a mask, or c_init for the standard lte
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    seed: Option<String>,
    /// The bits in such a register, where its mask does not show that
    #[arg(long, value_name = "L", value_parser = parse_count, allow_hyphen_values = true)]
    length: Option<u64>,
    /// The channel of the standard bluetooth, or the PRN of gps-ca
    #[arg(long, value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    channel: Option<u64>,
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
        options.fibonacci = self.fibonacci.clone();
        options.galois_right = self.galois_right.clone();
        options.galois_left = self.galois_left.clone();
        options.koopman = self.koopman.clone();
        options.gnuradio = self.gnuradio.clone();
        options.seed = self.seed.clone();
        options.length = self.length;
        options.channel = self.channel;
        options.state = self.state.clone();
        options.invert = (self.invert || self.no_invert).then_some(self.invert);
        options.field = field;
        options
    }
}
