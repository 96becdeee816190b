use crate::each;
use crate::failure::Outcome;
use crate::kind::{self, KindArgs};
use crate::printing::Printing;
use crate::source::{self, Source};
use lincomp::report::Report;

/// Find the shortest linear recurrence of a sequence
#[derive(clap::Args)]
#[command(
    mut_arg("mod", source::shown),
    after_help = "\
Keys: field, terms, complexity, first_index, unique, spare_terms, confirmed, doubts, minimal_polynomial,
connection_polynomial, recurrence, state, numerator; over GF(2), minimal_hex and connection_hex.
With --shape: shape, degrees and generator, in place of the polynomials.

Example:
  lincomp find 0 1 1 2 3 5 8 13"
)]
pub struct Find {
    #[command(flatten)]
    kind: KindArgs,
    /// Each line is a sequence of its own, with an optional label: print a report for each
    #[arg(long, conflicts_with_all = ["together", "column", "sheet"])]
    each: bool,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Find {
    pub fn run(&self) -> Outcome<bool> {
        let options = self.kind.options(&self.source)?;
        let keys = self.printing.keys();
        let find = |inputs| Report::find_with(inputs, &options, keys.as_deref());
        if self.each {
            let reading = kind::reading(&self.source, &options)?;
            return each::print(&self.source, &reading, &self.printing, |input| find(vec![input]));
        }
        self.printing.print(&find(kind::read(&self.source, &options)?)?)
    }
}
