use crate::arguments::as_size;
use crate::failure::Outcome;
use crate::kind::{self, KindArgs};
use crate::printing::Printing;
use crate::source::{self, Source};
use lincomp::report::{Prediction, Report};
use lincomp::{Element, parse_count};

/// Predict the next terms, or one far away
#[derive(clap::Args)]
#[command(
    mut_arg("mod", source::shown),
    after_help = "Keys: values, confirmed, doubts, unique, complexity.\n\nExample:\n  lincomp predict --terms 0,1,1,2,3,5,8 --at 100"
)]
pub struct Predict {
    /// Give this many terms after the last, or from --at [default: 1]
    #[arg(short = 'n', value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    count: Option<u64>,
    /// Give the term with this index, which may be huge, or before the first
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    at: Option<Element>,
    /// Predict, and exit with 0, even if the recurrence is not confirmed or not unique
    #[arg(long)]
    force: bool,
    /// The recurrence is known: a(n) = R1*a(n-1) + R2*a(n-2) + ... The terms are its first ones
    #[arg(long, value_name = "R1,R2,...", allow_hyphen_values = true)]
    recurrence: Option<String>,
    #[command(flatten)]
    kind: KindArgs,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Predict {
    pub fn run(&self) -> Outcome<bool> {
        let wanted = Prediction::new(self.at.clone(), self.count.map(as_size), 1);
        let mut options = self.kind.options(&self.source)?;
        options.recurrence = self.recurrence.clone();
        options.force = self.force;
        self.printing.print(&Report::predict_with(kind::read(&self.source, &options)?, &wanted, &options)?)
    }
}
