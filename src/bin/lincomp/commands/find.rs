use crate::failure::Outcome;
use crate::printing::Printing;
use crate::source::Source;
use lincomp::report::Report;

/// Find the shortest linear recurrence of a sequence
#[derive(clap::Args)]
#[command(after_help = "\
Keys: field, terms, complexity, first_index, unique, spare_terms, confirmed, doubts, minimal_polynomial,
connection_polynomial, recurrence, state, numerator; over GF(2), minimal_hex and connection_hex.

Example:
  lincomp find 0 1 1 2 3 5 8 13")]
pub struct Find {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Find {
    pub fn run(&self) -> Outcome<bool> {
        self.printing.print(&Report::find(self.source.read()?, self.printing.keys().as_deref())?)
    }
}
