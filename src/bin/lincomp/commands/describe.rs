use crate::failure::Outcome;
use crate::printing::Printing;
use crate::register::RegisterArgs;
use crate::source::FieldArgs;
use lincomp::report::Report;

/// Give a register's factors and period, and show it in each usual notation
#[derive(clap::Args)]
#[command(after_help = "\
Keys: complexity, minimal_polynomial, connection_polynomial, irreducible, primitive, factors, period,
standards, notations.

Example:
  lincomp describe --standard prbs7")]
pub struct Describe {
    /// List the known standards
    #[arg(long, conflicts_with_all = ["standard", "connection", "minimal", "state"])]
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
        self.printing.print(&if self.list {
            Report::standards()
        } else {
            Report::describe(&self.register.get(self.field.get()?)?)?
        })
    }
}
