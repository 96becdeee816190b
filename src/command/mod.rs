//! Every command, as a typed request. The program, the Python package and the page each build one, and lay out its
//! [`Report`].
//!
//! ```
//! use lincomp::command::{Command, Guess};
//! let request = Guess { at: Some(20.into()), ..Guess::default() };
//! let report = request.run(&"1 1 2 5 14 42 132 429 1430 4862".as_bytes())?;
//! assert!(report.text(false)?.contains("a(20) = 6564120420"));
//! # Ok::<(), lincomp::Error>(())
//! ```

mod algebra;
mod generating;
mod randomness;
mod registers;
mod rules;
mod writing;

pub use algebra::{Ideal, Profile, Rueppel};
pub use generating::Amount;
pub use generating::{GenerateLfsr, GeneratePerfect, GenerateRueppel};
pub use lincomp_core::settings::{Definition, Domain, Given, Operand};
pub use randomness::{Test, TestJumps, TestNist, TestPlanes};
pub use registers::{Checksum, Descramble, Describe, Identify};
pub use rules::{Find, Guess, Predict};
pub use writing::{Encoding, Plan, Sink, Writer};

use crate::report::Report;
use lincomp_core::settings::{Settings, definitions, from_given};
use lincomp_core::{Message, Result, invalid, quoted};
use lincomp_input::{Input, Options, Purpose, read_for, read_together};
use std::io::Read;

/// Every command, in the order of the program's help.
pub const COMMANDS: [About; 17] = [
    Find::ABOUT,
    Predict::ABOUT,
    Guess::ABOUT,
    Profile::ABOUT,
    Ideal::ABOUT,
    Rueppel::ABOUT,
    GenerateRueppel::ABOUT,
    GeneratePerfect::ABOUT,
    GenerateLfsr::ABOUT,
    Describe::ABOUT,
    Identify::ABOUT,
    Descramble::ABOUT,
    Checksum::ABOUT,
    Test::ABOUT,
    TestNist::ABOUT,
    TestJumps::ABOUT,
    TestPlanes::ABOUT,
];

/// What a front end needs to know of a command before it has a request.
#[derive(Clone, Copy)]
pub struct About {
    /// Such as `find` or `test nist`.
    pub name: &'static str,
    /// What it does, in one line.
    pub summary: &'static str,
    /// The rest of its help. The last paragraph is an example.
    pub details: &'static str,
    /// What it gives.
    pub gives: Output,
    /// Each is a setting, and those that exclude it. They include the program's settings for input and output.
    pub conflicts: &'static [(&'static str, &'static [&'static str])],
    /// The settings of its groups that do not apply to it.
    without: &'static [&'static str],
    define: fn() -> Vec<Definition>,
    build: fn(&mut Given) -> Result<Box<dyn Command>>,
}

/// What a command gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// A report.
    Report,
    /// A report that has a plot.
    Plot,
    /// Terms, which [`Command::producer`] streams.
    Terms,
}

impl About {
    const fn of<C: Command + Settings + Default + 'static>(
        name: &'static str,
        summary: &'static str,
        details: &'static str,
    ) -> Self {
        let build = |given: &mut Given| Ok(Box::new(from_given::<C>(given)?) as Box<dyn Command>);
        Self {
            name,
            summary,
            details,
            gives: Output::Report,
            conflicts: &[],
            without: &["range", "alphabet", "radix", "packets"],
            define: definitions::<C>,
            build,
        }
    }

    /// The command with this name.
    ///
    /// # Errors
    /// If there is none.
    pub fn named(name: &str) -> Result<Self> {
        COMMANDS
            .into_iter()
            .find(|about| about.name == name)
            .ok_or_else(|| invalid!("there is no command {}", quoted(name)))
    }

    /// The command's settings.
    pub fn definitions(&self) -> Vec<Definition> {
        (self.define)().into_iter().filter(|definition| !self.without.contains(&definition.name)).collect()
    }

    /// Those, and the settings of its groups that do not apply to it. Giving one of these is harmless, or a clear error.
    pub fn all_definitions(&self) -> Vec<Definition> {
        (self.define)()
    }

    /// The request with these values.
    ///
    /// # Errors
    /// If a value is of the wrong type, or two exclude each other.
    pub fn request(&self, mut given: Given) -> Result<Box<dyn Command>> {
        given.ensure_no_conflict(self.conflicts)?;
        if given.has("mod") && self.definitions().iter().all(|definition| definition.name != "mod") {
            ensure_no_modulus(&given)?;
        }
        (self.build)(&mut given)
    }
}

/// For work that needs a field.
///
/// # Errors
/// If the setting `mod` is given.
pub fn ensure_no_modulus(given: &Given) -> Result<()> {
    match given.has("mod") {
        true => Err(invalid!("this needs a field, so `mod` does not apply, as it does to find, predict and guess")
            .advise("give a prime as `field`")),
        false => Ok(()),
    }
}

/// Where a command's bytes come from.
pub trait Source {
    /// Gives `read` the bytes, from their start.
    ///
    /// # Errors
    /// If they cannot be had, or `read` fails.
    fn open(&self, read: &mut dyn FnMut(&mut dyn Read) -> Result<()>) -> Result<()>;

    /// Whether [`open`](Self::open) may be called again, as it may not for a pipe.
    fn can_reopen(&self) -> bool {
        true
    }
}

impl Source for &[u8] {
    fn open(&self, read: &mut dyn FnMut(&mut dyn Read) -> Result<()>) -> Result<()> {
        read(&mut &self[..])
    }
}

/// [`Source::open`], with a result.
fn with_bytes<T>(source: &dyn Source, mut read: impl FnMut(&mut dyn Read) -> Result<T>) -> Result<T> {
    let mut result = None;
    source.open(&mut |bytes| read(bytes).map(|own| result = Some(own)))?;
    Ok(result.expect("a source that opens is read"))
}

/// How a request wants its input read.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The options for the reader.
    pub options: Options,
    /// What the terms are wanted as.
    pub purpose: Purpose,
    /// How many sequences there are.
    pub sequences: Sequences,
}

/// How many sequences a request takes.
#[derive(Clone, Debug, PartialEq)]
pub enum Sequences {
    /// One.
    One,
    /// Several for one report: these columns, or with none, the lines.
    Together(Vec<String>),
    /// One on each line, with a report for each.
    Each,
}

impl Reading {
    fn of(options: Options, purpose: Purpose) -> Result<Option<Self>> {
        Ok(Some(Self { options, purpose, sequences: Sequences::One }))
    }

    /// The sequences in these bytes. [`Sequences::Each`] needs [`for_each_line`](crate::input::for_each_line) instead.
    ///
    /// # Errors
    /// If the input is malformed or ambiguous.
    pub fn read(&self, bytes: impl Read) -> Result<Vec<Input>> {
        match &self.sequences {
            Sequences::Together(columns) => read_together(bytes, &self.options, columns),
            _ => Ok(vec![read_for(bytes, &self.options, self.purpose)?]),
        }
    }
}

/// A request for one command.
pub trait Command: Send + Sync {
    /// How its input is to be read, if it has any.
    ///
    /// # Errors
    /// If its settings contradict each other.
    fn reading(&self) -> Result<Option<Reading>> {
        Ok(None)
    }

    /// The report on input that was read so.
    ///
    /// # Errors
    /// If the input does not suit the command, or the work is past a limit or is cancelled.
    fn report(&self, inputs: Vec<Input>) -> Result<Report>;

    /// Reads the input, and reports on it.
    ///
    /// # Errors
    /// Those of [`reading`](Self::reading), [`Reading::read`] and [`report`](Self::report).
    fn run(&self, source: &dyn Source) -> Result<Report> {
        let inputs = self.reading()?.map(|reading| with_bytes(source, |bytes| reading.read(bytes)));
        self.report(inputs.transpose()?.unwrap_or_default())
    }

    /// Says that only these keys of the report will be read, which may save work.
    fn want_only(&mut self, _keys: &[&str]) {}

    /// For a command that gives terms, the way to get them in constant memory.
    fn producer(&self) -> Option<&dyn Producer> {
        None
    }
}

/// A request whose result is terms.
pub trait Producer {
    /// What is known of them before any is made.
    ///
    /// # Errors
    /// If the settings name no sequence.
    fn plan(&self) -> Result<Plan>;

    /// Gives them to `sink`, a block at a time. `packs_bits` says that they will fill bytes.
    ///
    /// # Errors
    /// If the input cannot be read, or `sink` fails.
    fn produce(&self, source: &dyn Source, packs_bits: bool, sink: Sink) -> Result<Produced>;
}

/// What is known once all the terms are made.
#[derive(Debug, Default)]
pub struct Produced {
    /// What a user should know.
    pub remarks: Vec<Message>,
    /// The format of the input, if there was one and the terms hold all of it.
    pub whole_input: Option<lincomp_input::Format>,
}

/// The one sequence that most commands take.
fn only(mut inputs: Vec<Input>) -> Result<Input> {
    inputs.pop().filter(|_| inputs.is_empty()).ok_or_else(|| invalid!("this takes one sequence"))
}
