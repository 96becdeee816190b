use crate::failure::Outcome;
use crate::printing::{self, Printing};
use crate::register::RegisterArgs;
use crate::source::FieldArgs;
use lincomp::lfsr::Register;
use lincomp::report::Report;

/// Give a register's factors and period, and show it in each usual notation
#[derive(clap::Args)]
#[command(after_help = "\
Keys: complexity, minimal_polynomial, connection_polynomial, irreducible, primitive, factors, period,
standards, inverted, notations.

Example:
  lincomp describe prbs7")]
pub struct Describe {
    /// A known standard, or a known random generator
    #[arg(conflicts_with_all = ["standard", "connection", "minimal", "list"])]
    name: Option<String>,
    /// List the known standards
    #[arg(long, conflicts_with_all = [
        "standard", "connection", "minimal", "state", "fibonacci", "galois_right", "galois_left", "koopman", "gnuradio", "seed",
        "length", "channel",
    ])]
    list: bool,
    #[command(flatten)]
    register: RegisterArgs,
    #[command(flatten)]
    field: FieldArgs,
    #[command(flatten)]
    printing: Printing,
}

impl Describe {
    pub fn run(&self) -> Outcome<bool> {
        let mut options = self.register.options(self.field.get()?);
        if self.list {
            if options.invert.is_some() || self.field.is_given() {
                printing::note("--invert, --no-invert, --field and --modulus have no effect on --list");
            }
            return self.printing.print(&Report::standards());
        }
        if let Some(report) = self.name.as_deref().and_then(Report::generator) {
            return self.printing.print(&report);
        }
        options.standard = options.standard.or(self.name.clone());
        self.printing.print(&Report::describe(&Register::from_options(&options)?)?)
    }
}
