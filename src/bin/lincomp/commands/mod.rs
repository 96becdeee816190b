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
    Test(test::Test),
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
