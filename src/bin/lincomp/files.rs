//! Output that replaces a file only once it is complete.

use crate::failure::{Failure, Outcome};
use crate::progress;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

/// To standard output, if there is no path or it is `-`.
pub fn write<T>(path: Option<&Path>, content: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        if io::stdout().is_terminal() {
            progress::hide();
        }
        return buffered(standard_output()?, content);
    };
    let named = |error: io::Error| Failure::Refusal(format!("cannot write {}: {}", path.display(), error.kind()));
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return buffered(File::options().write(true).open(path).map_err(named)?, content);
    }
    // A link stays a link to the new file.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft =
        tempfile::Builder::new().prefix(".lincomp-").make_in(folder, |path| File::create_new(path)).map_err(named)?;
    existing
        .into_iter()
        .try_for_each(|existing| draft.as_file().set_permissions(existing.permissions()))
        .map_err(named)?;
    let result = buffered(draft.as_file_mut(), content)?;
    draft.persist(&target).map_err(|failure| named(failure.error))?;
    Ok(result)
}

fn buffered<T>(sink: impl Write, content: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
    let mut sink = BufWriter::with_capacity(1 << 16, sink);
    let result = content(&mut sink)?;
    sink.flush()?;
    Ok(result)
}

/// Without the standard library's line buffer, which would search every block for a line end.
#[cfg(unix)]
fn standard_output() -> io::Result<impl Write> {
    use std::os::fd::AsFd;
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(not(unix))]
fn standard_output() -> io::Result<impl Write> {
    Ok(io::stdout().lock())
}
