//! Where a command's input comes from, and where its output goes.
//!
//! The page runs the rest of this program too, with a host of its own that has these same functions: `web/src/host.rs`.

mod draft;
mod files;
mod progress;

pub use draft::remove_on_panic;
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

/// As a flag.
pub fn word(setting: lincomp::Setting) -> String {
    setting.to_string()
}

/// Whether the output goes to one.
pub fn has_terminal() -> bool {
    io::stdout().is_terminal()
}

/// That of the terminal which the output goes to, or else what `COLUMNS` says.
pub fn terminal_width() -> Option<usize> {
    let measured = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    measured.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok())
}

/// Is shown each report before it is printed. A terminal needs only what is printed.
pub fn observe(_report: &Report) -> lincomp::Result<()> {
    Ok(())
}
