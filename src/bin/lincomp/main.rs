//! The `lincomp` program: arguments in, reports and plots out.

mod arguments;
mod commands;
mod draft;
mod each;
mod failure;
mod files;
mod kind;
mod plot;
mod printing;
mod progress;
mod register;
mod source;
mod terms;

use clap::{CommandFactory, FromArgMatches, Parser};
use commands::Command;
use failure::{Failure, Outcome};
use std::io::Write;
use std::process::ExitCode;

const MOST_THREADS: u64 = 1024;

/// Finds the shortest linear recurrence (the shortest LFSR) that produces a sequence, and says how far the terms justify it
#[derive(Parser)]
#[command(
    name = "lincomp",
    max_term_width = 110,
    after_help = "\
Exit status: 0 done, 1 a negative verdict, 2 bad usage or input.
LINCOMP_BACKEND=portable|avx2|avx512|neon forces a back end.

Example:
  lincomp find 0 1 1 2 3 5 8 13"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = lincomp::parse_count, allow_negative_numbers = true, help_heading = "Running")]
    threads: Option<u64>,
}

fn main() -> ExitCode {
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
    let words = arguments::with_terms_protected(&command);
    let mut matches = command.get_matches_from(words);
    let arguments = Arguments::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit());
    if arguments.threads.is_some_and(|threads| threads == 0 || threads > MOST_THREADS) {
        return Err(Failure::Refusal(format!("--threads must be from 1 to {MOST_THREADS}")));
    }
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0) as usize).use_current_thread();
    pool.build_global()
        .map_err(|error| Failure::Refusal(format!("cannot start the threads ({error}); try --threads 1")))?;
    progress::shown(|| arguments.command.run())
}
