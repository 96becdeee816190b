//! The `lincomp` program: arguments in, reports and plots out.

mod arguments;
mod brief_help;
mod commands;
mod each;
mod failure;
mod host;
mod kind;
mod offered;
mod plot;
mod printing;
mod register;
mod source;
mod terms;

use clap::CommandFactory;
use commands::Arguments;
use failure::{Failure, Outcome};
use std::io::Write;
use std::process::ExitCode;

const MOST_THREADS: u64 = 1024;

fn main() -> ExitCode {
    host::remove_on_panic();
    lincomp::allow_allocator_tuning();
    match run() {
        Ok(true) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(Failure::Refusal(message)) => {
            let _ = writeln!(std::io::stderr(), "error: {}", failure::printable(&message));
            ExitCode::from(2)
        }
    }
}

fn run() -> Outcome<bool> {
    let version = format!("{} (back end: {})", env!("CARGO_PKG_VERSION"), lincomp::Backend::active()?);
    let command = Arguments::command().version(&*version.leak());
    let words: Vec<_> = std::env::args_os().collect();
    let command = if words.iter().any(|word| word == "-h") { brief_help::of(command) } else { command };
    let arguments = Arguments::of_words(command, words).unwrap_or_else(|error| error.exit());
    if arguments.threads.is_some_and(|threads| threads == 0 || threads > MOST_THREADS) {
        return Err(Failure::Refusal(format!("--threads must be from 1 to {MOST_THREADS}")));
    }
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0) as usize).use_current_thread();
    pool.build_global()
        .map_err(|error| Failure::Refusal(format!("cannot start the threads ({error}); try --threads 1")))?;
    host::with_progress(|| arguments.command.run())
}
