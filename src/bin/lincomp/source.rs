//! The flags that say where the terms are, and how to read them.

use crate::failure::{Failure, Outcome};
use crate::{printing, progress};
use lincomp::input::{self, Decimal, Format, Input, Options, Word};
use lincomp::{BitOrder, Field, parse_count};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct FieldArgs {
    /// Q, a prime (2, 1e9+7, 2^255-19) or a prime power (2^8) [default: GF(2) for bits, Q for other numbers]
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    field: Option<String>,
    /// The polynomial of GF(p^m), as x^8+x^4+x^3+x+1 or 0x11b [default: Conway's, up to 2^16 elements]
    #[arg(long, value_name = "POLY", requires = "field", allow_hyphen_values = true)]
    modulus: Option<String>,
}

impl FieldArgs {
    pub fn get(&self) -> Outcome<Option<Field>> {
        let field = self.field.as_ref().map(|size| {
            self.modulus.as_ref().map_or_else(|| size.parse(), |modulus| Field::with_modulus(size, modulus))
        });
        Ok(field.transpose()?)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Source {
    /// The terms; standard input if it is - or absent
    #[arg(help_heading = "Arguments")]
    pub file: Option<PathBuf>,
    /// The terms themselves, in place of a file
    #[arg(long, value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    terms: Option<String>,
    #[command(flatten)]
    pub field: FieldArgs,
    /// auto, bits, hex, bytes, unpacked, decimal-bytes, list, table, bfile or json
    #[arg(long, value_name = "F", default_value = "auto")]
    format: Format,
    /// How bytes and hex become bits: msb or lsb first [default: msb]
    #[arg(long, value_name = "ORDER")]
    pub bit_order: Option<BitOrder>,
    /// Read bytes as words, one term each: u8, u16le, u32le, u64le, a be form, or signed samples (i8, i16le, i32le, f32le, f64le)
    #[arg(long, value_name = "W")]
    pub word: Option<Word>,
    /// Each listed number gives this many bits, in the bit order
    #[arg(long, value_name = "W", allow_negative_numbers = true)]
    width: Option<u32>,
    /// Keep this bit (0 is lowest) of each word, byte or listed integer
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    bit: Option<u32>,
    /// A table's column, by name or by number from 1
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    column: Option<String>,
    /// A workbook's sheet, by name or by number from 1
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    sheet: Option<String>,
    /// The decimal mark, where it cannot be told: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// Take numbers that look rounded as they are written
    #[arg(long)]
    exact: bool,
    /// Drop this many terms first
    #[arg(long, value_name = "A", value_parser = parse_count, allow_hyphen_values = true)]
    skip: Option<u64>,
    /// Then keep one term in this many
    #[arg(long, value_name = "B", value_parser = parse_count, allow_hyphen_values = true)]
    step: Option<u64>,
    /// Then stop reading after this many; counts may be written 1e6 or 2^20
    #[arg(long, value_name = "C", value_parser = parse_count, allow_hyphen_values = true)]
    take: Option<u64>,
    /// The index of the first selected term [default: its index in the file, or 0]
    #[arg(long, value_name = "N", value_parser = parse_index, allow_hyphen_values = true)]
    first_index: Option<i64>,
}

fn parse_index(text: &str) -> Result<i64, String> {
    let index = text.parse::<lincomp::Element>().map_err(|error| error.to_string())?;
    index
        .to_i128()
        .and_then(|index| index.try_into().ok())
        .ok_or_else(|| "an index is an integer below 2^63 in size".into())
}

impl Source {
    pub fn options(&self) -> Outcome<Options> {
        let mut options = Options::default();
        (options.field, options.format, options.bit_order) =
            (self.field.get()?, self.format, self.bit_order.unwrap_or_default());
        (options.word, options.bit, options.column) = (self.word, self.bit, self.column.clone());
        (options.decimal, options.exact, options.first_index) = (self.decimal, self.exact, self.first_index);
        (options.skip, options.step, options.take) = (self.skip.unwrap_or(0), self.step, self.take);
        options.width = self.width;
        options.sheet = self.sheet.clone();
        Ok(options)
    }

    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// For the title of a plot.
    pub fn name(&self) -> String {
        self.path().and_then(Path::file_name).map_or(String::new(), |name| name.to_string_lossy().into())
    }

    pub fn can_be_read_twice(&self) -> bool {
        self.terms.is_some() || self.path().is_some_and(|path| path.is_file() || !path.exists())
    }

    /// Gives `read` the bytes, and puts their source in front of any error.
    pub fn open<T>(&self, read: impl FnOnce(&mut dyn Read) -> lincomp::Result<T>) -> Outcome<T> {
        let (place, outcome) = match (&self.terms, self.path()) {
            (Some(terms), _) => ("--terms".into(), read(&mut terms.as_bytes())),
            (None, Some(path)) => {
                let looks_like_terms =
                    path.to_str().is_some_and(|name| name.chars().all(|c| c.is_ascii_digit() || ",/- ".contains(c)));
                let hint = if looks_like_terms { "; to give the terms themselves, use --terms" } else { "" };
                let mut file = File::open(path)
                    .map_err(|error| Failure::Refusal(format!("cannot open {}: {error}{hint}", path.display())))?;
                (path.display().to_string(), read(&mut file))
            }
            (None, None) if io::stdin().is_terminal() => {
                printing::notes(&["type or paste the terms, and end with Ctrl-D; or give a FILE or --terms".into()]);
                ("standard input".into(), progress::typing(|| read(&mut io::stdin().lock())))
            }
            (None, None) => ("standard input".into(), read(&mut io::stdin().lock())),
        };
        outcome.map_err(|error| Failure::from(error).at(place))
    }

    pub fn read(&self) -> Outcome<Input> {
        let options = self.options()?;
        self.open(|bytes| input::read(bytes, &options))
    }

    pub fn read_bits(&self) -> Outcome<Input> {
        let options = self.options()?;
        self.open(|bytes| input::read_bits(bytes, &options))
    }

    /// Gives `sink` the bits a block at a time. Its own failures are not blamed on the input.
    pub fn stream(&self, options: &Options, mut sink: impl FnMut(lincomp::Sequence) -> Outcome) -> Outcome<Input> {
        let mut own_failure = None;
        let outcome = self.open(|bytes| {
            input::stream(bytes, options, |block| {
                sink(block)
                    .map_err(|failure| own_failure = Some(failure))
                    .map_err(|()| io::Error::other("stopped").into())
            })
        });
        own_failure.map_or(outcome, Err)
    }
}
