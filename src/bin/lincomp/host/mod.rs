//! Where a command's input comes from, and where its output goes.

mod draft;
mod files;
mod progress;

pub use draft::remove_on_panic;
pub use files::{is_same, write};
pub use progress::shown as with_progress;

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

/// A path, as a message may hold it.
pub fn shown(path: &std::path::Path) -> String {
    path.display().to_string().replace('`', "'")
}

/// The width of the terminal which the output goes to, or else what `COLUMNS` says.
pub fn terminal_width() -> Option<usize> {
    let measured = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    measured.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok())
}
