use crate::failure::Outcome;
use crate::printing::Printing;
use crate::source::Source;
use lincomp::report::{Prediction, Report};
use lincomp::{Element, parse_count};

/// Predict the next terms, or one far away
#[derive(clap::Args)]
#[command(
    after_help = "Keys: values, confirmed, doubts, unique, complexity.\n\nExample:\n  lincomp predict --terms 0,1,1,2,3,5,8 --at 100"
)]
pub struct Predict {
    /// Give this many terms after the last [default: 1]
    #[arg(short = 'n', value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    count: Option<u64>,
    /// Give the term with this index, which may be huge, or before the first
    #[arg(long, value_name = "K", conflicts_with = "count", allow_hyphen_values = true)]
    at: Option<Element>,
    /// Predict, and exit with 0, even if the recurrence is not confirmed or not unique
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Predict {
    pub fn run(&self) -> Outcome<bool> {
        let wanted = self.at.clone().map_or(Prediction::Next(self.count.unwrap_or(1) as usize), Prediction::At);
        self.printing.print(&Report::predict(self.source.read()?, &wanted, self.force)?)
    }
}
