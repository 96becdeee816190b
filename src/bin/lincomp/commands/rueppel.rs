use crate::arguments::as_size;
use crate::failure::Outcome;
use crate::printing::Printing;
use lincomp::report::Report;

/// Check Rueppel's conjecture, and the paper's other statements about his sequence
#[derive(clap::Args)]
#[command(
    after_help = "Keys: terms, holds, checks; with --pair, f and g; with --trace, steps too.\n\nExample:\n  lincomp rueppel -n 2^16"
)]
pub struct Rueppel {
    /// The number of terms
    #[arg(short = 'n', value_name = "N", value_parser = lincomp::parse_count, allow_hyphen_values = true)]
    count: u64,
    /// Print the pair (f, g) by the multiplication-free algorithm, which is quadratic, in place of the checks
    #[arg(long)]
    pair: bool,
    /// Print that pair after each term, as Example 4.3 of the paper does
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    printing: Printing,
}

impl Rueppel {
    pub fn run(&self) -> Outcome<bool> {
        self.printing.print(&if self.trace {
            Report::rueppel_trace(as_size(self.count))
        } else if self.pair {
            Report::rueppel_pair(as_size(self.count))
        } else {
            Report::rueppel(self.count)
        }?)
    }
}
