use crate::failure::Outcome;
use crate::printing::Printing;
use crate::source::Source;
use lincomp::report::Report;

/// Find the register behind captured bits, which may be reversed, inverted, interleaved or noisy
#[derive(clap::Args)]
#[command(after_help = "\
Keys: found, false_alarm_log2, complexity, connection_polynomial, connection_hex, interleave, state, bit_order,
inverted, errors, error_positions, standards, offset, alternatives, undo.

Example:
  lincomp identify --terms 'ff e1 1d 9a ed 85 33 24 ea 7a d2 39 70 97 57 0a'")]
pub struct Identify {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Identify {
    pub fn run(&self) -> Outcome<bool> {
        self.printing.print(&Report::identify(self.source.read_bits()?)?)
    }
}
