use crate::failure::Outcome;
use crate::printing::{self, Printing};
use crate::source::Source;
use crate::{host, plot};
use lincomp::report::{Report, Value};
use std::path::PathBuf;

/// Show the linear complexity of every prefix
#[derive(clap::Args)]
#[command(
    after_help = "Keys: terms, complexity, perfect, first_imperfection, jumps, quotients.\n\nExample:\n  lincomp profile --terms 1101000100000001 --quotients"
)]
pub struct Profile {
    /// Add the partial quotients of the continued fraction that the terms determine
    #[arg(long)]
    quotients: bool,
    /// Print length,complexity for every prefix, in place of the report
    #[arg(long, conflicts_with_all = ["json", "only", "quotients"])]
    csv: bool,
    /// Draw the profile
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Profile {
    pub fn run(&self) -> Outcome<bool> {
        let report = Report::profile(self.source.read()?, self.quotients)?;
        plot::write(&report, self.plot.as_deref(), &self.source)?;
        let (true, Value::Jumps(profile)) = (self.csv, report.value("jumps")?) else {
            return self.printing.print(&report);
        };
        printing::notes(report.remarks());
        host::write(None, |out| {
            writeln!(out, "length,complexity")?;
            (1usize..)
                .zip(profile.complexities())
                .try_for_each(|(len, complexity)| writeln!(out, "{len},{complexity}"))?;
            Ok(true)
        })
    }
}
