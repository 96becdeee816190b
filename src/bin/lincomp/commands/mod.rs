//! A file for each command. Each `run` says whether its verdict is positive.

mod completions;
mod descramble;
mod describe;
mod find;
mod generate;
mod guess;
mod ideal;
mod identify;
mod predict;
mod profile;
mod rueppel;
mod test;

use crate::failure::Outcome;
use crate::{arguments, offered};
use clap::FromArgMatches;
use std::ffi::OsString;

/// Finds the shortest linear recurrence (the shortest LFSR) that produces a sequence, and says how far the terms justify it
#[derive(clap::Parser)]
#[command(
    name = "lincomp",
    max_term_width = 110,
    after_help = "\
Exit status: 0 done, 1 a negative verdict, 2 bad usage or input.
LINCOMP_BACKEND=portable|avx2|avx512|neon forces a back end.

Example:
  lincomp find 0 1 1 2 3 5 8 13"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = lincomp::parse_count, allow_negative_numbers = true, help_heading = "Running")]
    pub threads: Option<u64>,
}

impl Arguments {
    /// The words start with the program's name.
    pub fn of_words(mut command: clap::Command, words: Vec<OsString>) -> Result<Self, clap::Error> {
        let words = arguments::with_terms_protected(&command, words);
        let mut matches = command.try_get_matches_from_mut(words)?;
        offered::record(&command, &matches);
        Self::from_arg_matches_mut(&mut matches)
    }
}

#[derive(clap::Subcommand)]
pub enum Command {
    Find(find::Find),
    Predict(predict::Predict),
    Guess(guess::Guess),
    Profile(profile::Profile),
    Ideal(ideal::Ideal),
    Rueppel(rueppel::Rueppel),
    Generate(generate::Generate),
    Describe(describe::Describe),
    Identify(identify::Identify),
    Descramble(descramble::Descramble),
    Test(Box<test::Test>),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(&self) -> Outcome<bool> {
        match self {
            Self::Find(command) => command.run(),
            Self::Predict(command) => command.run(),
            Self::Guess(command) => command.run(),
            Self::Profile(command) => command.run(),
            Self::Ideal(command) => command.run(),
            Self::Rueppel(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Describe(command) => command.run(),
            Self::Identify(command) => command.run(),
            Self::Descramble(command) => command.run(),
            Self::Test(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
