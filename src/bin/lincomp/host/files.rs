//! Output that replaces a file only once it is complete.

use super::{draft, progress};
use lincomp::Result;
use lincomp_core::invalid;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

/// To standard output, if there is no path or it is `-`.
pub fn write<T>(path: Option<&Path>, content: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        if io::stdout().is_terminal() {
            progress::hide();
        }
        return buffered(standard_output()?, content);
    };
    let named = |error: io::Error| {
        let cause = if error.kind() == io::ErrorKind::NotFound {
            "its folder does not exist".into()
        } else {
            error.kind().to_string()
        };
        invalid!("cannot write {}: {cause}", super::shown(path))
    };
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return buffered(File::options().write(true).open(path).map_err(named)?, content);
    }
    // A link stays a link to the new file.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft = draft::create(folder).map_err(named)?;
    existing
        .into_iter()
        .try_for_each(|existing| draft.as_file().set_permissions(existing.permissions()))
        .map_err(named)?;
    let result = buffered(draft.as_file_mut(), content)?;
    draft.persist(&target).map_err(|failure| named(failure.error))?;
    Ok(result)
}

fn buffered<T>(sink: impl Write, content: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut sink = BufWriter::with_capacity(1 << 16, sink);
    let result = content(&mut sink)?;
    sink.flush()?;
    Ok(result)
}

/// Without the standard library's line buffer, which would search every block for a line end.
#[cfg(unix)]
fn standard_output() -> io::Result<impl Write> {
    use std::os::fd::AsFd;
    // A larger pipe lets its reader work while we do. It does not matter if this is no pipe, or the system refuses.
    #[cfg(target_os = "linux")]
    rustix::pipe::fcntl_setpipe_size(io::stdout(), 1 << 20).ok();
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(not(unix))]
fn standard_output() -> io::Result<impl Write> {
    Ok(io::stdout().lock())
}

/// Whether writing to `output` would replace the file at `input`, or with none, the file on standard input.
#[cfg(unix)]
pub fn is_same(input: Option<&Path>, output: &Path) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let input = match input {
        Some(path) => fs::metadata(path),
        None => io::stdin().as_fd().try_clone_to_owned().and_then(|input| File::from(input).metadata()),
    };
    let (Ok(input), Ok(output)) = (input, fs::metadata(output)) else { return false };
    input.is_file() && (input.dev(), input.ino()) == (output.dev(), output.ino())
}

#[cfg(not(unix))]
pub fn is_same(input: Option<&Path>, output: &Path) -> bool {
    input
        .and_then(|input| fs::canonicalize(input).ok())
        .is_some_and(|input| fs::canonicalize(output).is_ok_and(|output| input == output))
}
