//! Where a command's input comes from, and where its output goes.
//!
//! The page runs the rest of this program too, with a host of its own that has these same functions: `web/src/host.rs`.

mod draft;
mod files;
mod progress;

pub use files::{is_same, write};
pub use progress::shown as with_progress;

use lincomp::report::Report;
use std::io::{self, IsTerminal, Read, Write};

/// A line for standard error.
pub fn tell(line: &str) {
    progress::between(|| drop(writeln!(io::stderr(), "{line}")));
}

pub fn with_standard_input<T>(read: impl FnOnce(&mut dyn Read) -> T) -> T {
    if !io::stdin().is_terminal() {
        return read(&mut io::stdin().lock());
    }
    tell("note: type or paste the terms, and end with Ctrl-D; or give a file or the terms as arguments");
    progress::typing(|| read(&mut io::stdin().lock()))
}

/// Is shown each report before it is printed. A terminal needs only what is printed.
pub fn observe(_report: &Report) -> lincomp::Result<()> {
    Ok(())
}
