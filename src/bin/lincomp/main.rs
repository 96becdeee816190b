//! The `lincomp` program: arguments in, reports and plots out.

mod arguments;
mod brief_help;
mod each;
mod flags;
mod host;
mod notes;
mod printing;
mod source;
mod terms;

use clap::ArgMatches;
use lincomp::command::{About, Given, Output, Sequences};
use lincomp::{ErrorKind, Result};
use lincomp_core::invalid;
use lincomp_core::settings::from_given;
use printing::Printing;
use source::Origin;
use std::path::PathBuf;
use std::process::ExitCode;

const MOST_THREADS: usize = 1024;

fn main() -> ExitCode {
    host::remove_on_panic();
    lincomp::allow_allocator_tuning();
    match run() {
        Ok(is_positive) => ExitCode::from(u8::from(!is_positive)),
        Err(error) if error.kind() == ErrorKind::Closed => ExitCode::SUCCESS,
        Err(error) => {
            notes::error(error);
            ExitCode::from(2)
        }
    }
}

/// Says whether the verdict is positive.
fn run() -> Result<bool> {
    let version = format!("{} (back end: {})", env!("CARGO_PKG_VERSION"), lincomp::Backend::active()?);
    let words: Vec<_> = std::env::args_os().collect();
    let program = flags::program().version(version);
    let program = if words.iter().any(|word| word == "-h") { brief_help::of(program) } else { program };
    let words = arguments::with_terms_protected(&program, words);
    let all = program.get_matches_from(words);
    let (name, matches) = flags::chosen(&all);
    if name == "completions" {
        return flags::write_completions(matches);
    }
    let about = About::named(&name)?;
    notes::offer(flags::names(&about));
    start_threads(matches.get_one::<String>("threads"))?;
    host::with_progress(|| run_command(&about, matches))
}

fn start_threads(given: Option<&String>) -> Result<()> {
    let threads = given.map(|text| lincomp::parse_count(text).map_err(|error| error.at("`threads`"))).transpose()?;
    if threads.is_some_and(|threads| threads == 0 || threads > MOST_THREADS as u64) {
        return Err(invalid!("`threads` must be from 1 to {MOST_THREADS}"));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0) as usize).use_current_thread();
    pool.build_global().map_err(|error| invalid!("cannot start the threads ({error})").advise("try `threads=1`"))
}

fn run_command(about: &About, matches: &ArgMatches) -> Result<bool> {
    let path = |name| matches.try_get_one::<PathBuf>(name).ok().flatten().map(PathBuf::as_path);
    let mut given: Given = flags::given(about, matches);
    given.ensure_no_conflict(&[("to", &["json", "only"]), ("emit", &["each", "n", "at"])])?;
    let printing: Printing = from_given(&mut given)?;
    let encoding = from_given::<terms::Destination>(&mut given)?.to;
    let mut command = about.request(given)?;
    if let Some(keys) = printing.keys() {
        command.want_only(&keys);
    }
    let reading = command.reading()?;
    let origin = Origin::of(matches, reading.is_some(), reading.as_ref().is_some_and(|own| own.options.packets))?;

    if let Some(output) = path("output").filter(|_| about.gives == Output::Terms && !printing.is_text()) {
        origin.ensure_kept(output, "`output`")?;
    }
    if let Some(producer) = command.producer().filter(|_| printing.is_text()) {
        return terms::write(producer, &origin, encoding, path("output"));
    }
    if let Some(reading) = reading.filter(|reading| reading.sequences == Sequences::Each) {
        return each::print(&origin, &reading.options, &printing, |input| command.report(vec![input]));
    }
    let report = command.run(&origin)?;
    path("plot").map_or(Ok(()), |path| printing::plot(&report, path, &origin))?;
    printing.print(path("output"), &report)
}
