use super::Arguments;
use crate::failure::Outcome;
use crate::host;
use clap::CommandFactory;

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lincomp completions bash")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(&self) -> Outcome<bool> {
        // The generator panics if its output fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "lincomp", &mut script);
        host::write(None, |out| Ok(out.write_all(&script).map(|()| true)?))
    }
}
