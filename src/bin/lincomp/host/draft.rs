//! A hidden file that becomes the output once it is complete, and is removed if the program is stopped first.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use tempfile::NamedTempFile;

/// The latest draft. Once that has been renamed or dropped, removing it does nothing.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

pub fn create(folder: &Path) -> io::Result<NamedTempFile> {
    #[cfg(unix)]
    signals::watch()?;
    // A signal waits for the lock, so it cannot come between making the file and recording it.
    let mut latest = DRAFT.lock().unwrap_or_else(PoisonError::into_inner);
    let draft = tempfile::Builder::new().prefix(".lincomp-").make_in(folder, |path| File::create_new(path))?;
    *latest = Some(draft.path().into());
    Ok(draft)
}

/// From now on a panic removes the draft, and ends the program with Rust's usual status, though it does not unwind.
pub fn remove_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        if let Ok(draft) = DRAFT.try_lock() {
            let _ = draft.as_ref().map(std::fs::remove_file);
        }
        std::process::exit(101);
    }));
}

#[cfg(unix)]
mod signals {
    use super::DRAFT;
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use std::sync::PoisonError;
    use std::{fs, io, thread};

    pub fn watch() -> io::Result<()> {
        let mut signals = Signals::new([SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)))?;
        let watcher = thread::Builder::new().spawn(move || {
            for signal in signals.forever() {
                let draft = DRAFT.lock().unwrap_or_else(PoisonError::into_inner);
                // The program is ending, so there is nobody to tell of a failure.
                let _ = draft.as_ref().map(fs::remove_file);
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
        watcher.map(drop)
    }

    /// Whether whoever started the program, such as `nohup`, set it to ignore the signal. Only Linux says.
    fn is_ignored(signal: i32) -> bool {
        let Ok(status) = fs::read_to_string("/proc/self/status") else { return signal == SIGHUP };
        let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
        mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
    }
}
