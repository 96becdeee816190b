//! The flags that say where the terms are, and how to read them.

use crate::failure::{Failure, Outcome};
use crate::host;
use lincomp::input::{self, Decimal, Format, Input, Options, Word};
use lincomp::{BitOrder, Field, Modulus, parse_count};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct FieldArgs {
    /// Q, a prime (2, 1e9+7, 2^255-19) or a prime power (2^8) [default: GF(2) for bits, Q for other numbers]
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    field: Option<String>,
    /// The polynomial of GF(p^m), as x^8+x^4+x^3+x+1 or 0x11b [default: Conway's, up to 2^16 elements]
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    modulus: Option<String>,
    /// Work modulo any integer from 2 up: 1000, 2^32, 1e9
    #[arg(long = "mod", id = "mod", value_name = "M", allow_hyphen_values = true, hide = true)]
    modulo: Option<String>,
}

/// For the commands that take `--mod`. The others know it only in order to refuse it.
pub fn shown(flag: clap::Arg) -> clap::Arg {
    flag.hide(false)
}

impl FieldArgs {
    pub fn is_given(&self) -> bool {
        self.field.is_some() || self.modulus.is_some() || self.modulo.is_some()
    }

    /// For a command that needs a field.
    pub fn get(&self) -> Outcome<Option<Field>> {
        if self.modulo.is_some() {
            return Err(Failure::Refusal(
                "this command needs a field, so --mod does not apply, as it does to find, predict, guess and generate lfsr; give a prime as --field".into(),
            ));
        }
        self.beside_modulus()
    }

    pub fn modulus(&self) -> Outcome<Option<Modulus>> {
        Ok(self.modulo.as_deref().map(str::parse).transpose()?)
    }

    /// For a command that also takes `--mod`.
    pub fn beside_modulus(&self) -> Outcome<Option<Field>> {
        Ok(Field::from_settings(self.field.as_deref(), self.modulus.as_deref())?)
    }
}

/// For the commands that take a generator's outputs.
#[derive(clap::Args)]
pub struct RangeArg {
    /// The numbers are a generator's outputs, scaled to the range from 0 up to R; 1 is for fractions
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    range: Option<String>,
}

impl RangeArg {
    pub fn applied(&self, mut options: Options) -> Outcome<Options> {
        options.range = self.range.as_deref().map(input::parse_range).transpose()?;
        Ok(options)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Source {
    /// A file, or the terms themselves; standard input if it is - or absent
    #[arg(value_name = "FILE | TERMS", help_heading = "Arguments")]
    file: Vec<PathBuf>,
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
    /// A table's column, by name or by number from 1; or a WAV file's channel
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    column: Vec<String>,
    /// A workbook's sheet, by name or by number from 1
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    sheet: Option<String>,
    /// The bits in each second of a WAV file [default: found]
    #[arg(long, value_name = "B", allow_negative_numbers = true)]
    baud: Option<f64>,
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

/// Where the terms are.
enum Origin<'a> {
    /// With the name that errors give it.
    Text(String, &'static str),
    File(&'a Path),
    StandardInput,
}

/// Whether an argument is a number in the usual form, or a missing one, and so neither a file nor a group of bits.
fn is_number(argument: &str) -> bool {
    if argument == "?" {
        return true;
    }
    let argument = argument.replace('\u{2212}', "-");
    let is_padded = argument.starts_with('0') && argument[1..].starts_with(|c: char| c.is_ascii_digit());
    !is_padded
        && argument.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        && argument.chars().all(|c| c.is_ascii_digit() || "-/.".contains(c))
}

fn is_bits(argument: &str) -> bool {
    !argument.is_empty() && argument.chars().all(|c| "01 ".contains(c))
}

impl Source {
    fn origin(&self) -> Outcome<Origin<'_>> {
        let words: Vec<_> = self.file.iter().map(|word| word.to_string_lossy()).collect();
        Ok(match (&self.terms, &self.file[..]) {
            (Some(terms), _) => Origin::Text(terms.clone(), "--terms"),
            (None, []) => Origin::StandardInput,
            (None, [path]) if path == Path::new("-") => Origin::StandardInput,
            (None, [path]) if !path.exists() && is_bits(&words[0]) => {
                Origin::Text(words[0].to_string(), "the arguments")
            }
            (None, [path]) if path.exists() || !words[0].contains(',') => Origin::File(path),
            (None, _) if words.iter().all(|word| is_number(word)) => Origin::Text(words.join(", "), "the arguments"),
            (None, paths) if paths.iter().any(|path| path.is_file() && path.extension().is_some()) => {
                return Err(Failure::Refusal(
                    "several arguments are terms, but these name a file; give one file at a time".into(),
                ));
            }
            (None, _) => Origin::Text(words.join(" "), "the arguments"),
        })
    }

    /// Whether a file written at `output` would take the place of the input.
    pub fn is_replaced_by(&self, output: &Path) -> bool {
        match self.origin() {
            Ok(Origin::File(path)) => host::is_same(Some(path), output),
            Ok(Origin::StandardInput) => host::is_same(None, output),
            _ => false,
        }
    }

    pub fn options(&self) -> Outcome<Options> {
        self.options_over(self.field.get()?, false)
    }

    /// With `has_columns`, the caller reads the [`columns`](Self::columns), and there may be several.
    pub fn options_over(&self, field: Option<Field>, has_columns: bool) -> Outcome<Options> {
        if self.column.len() > 1 && !has_columns {
            return Err(Failure::Refusal(
                "--column is given more than once; find and predict take several with --together or --shape".into(),
            ));
        }
        let mut options = Options::default();
        options.field = field;
        options.format = self.format;
        options.bit_order = self.bit_order.unwrap_or_default();
        options.word = self.word;
        options.bit = self.bit;
        options.column = self.column.first().filter(|_| !has_columns).cloned();
        options.baud = self.baud;
        options.decimal = self.decimal;
        options.exact = self.exact;
        options.first_index = self.first_index;
        options.skip = self.skip.unwrap_or(0);
        options.step = self.step;
        options.take = self.take;
        options.width = self.width;
        options.sheet = self.sheet.clone();
        Ok(options)
    }

    pub fn columns(&self) -> &[String] {
        &self.column
    }

    /// For the title of a plot.
    pub fn name(&self) -> String {
        match self.origin() {
            Ok(Origin::File(path)) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into(),
            _ => String::new(),
        }
    }

    pub fn can_be_read_twice(&self) -> bool {
        match self.origin() {
            Ok(Origin::File(path)) => path.is_file() || !path.exists(),
            Ok(Origin::StandardInput) => false,
            _ => true,
        }
    }

    /// Gives `read` the bytes, and puts their source in front of any error.
    pub fn open<T>(&self, read: impl FnOnce(&mut dyn Read) -> lincomp::Result<T>) -> Outcome<T> {
        let (place, outcome) = match self.origin()? {
            Origin::Text(terms, name) => (name.into(), read(&mut terms.as_bytes())),
            Origin::File(path) => {
                let looks_like_terms = path
                    .to_str()
                    .is_some_and(|name| name.chars().all(|c| c.is_ascii_hexdigit() || "/-\u{2212} ".contains(c)));
                let hint = if looks_like_terms { "; to give the terms themselves, use --terms" } else { "" };
                let mut file = File::open(path)
                    .map_err(|error| Failure::Refusal(format!("cannot open {}: {error}{hint}", path.display())))?;
                (path.display().to_string(), read(&mut file))
            }
            Origin::StandardInput => ("standard input".into(), host::with_standard_input(read)),
        };
        outcome.map_err(|error| Failure::from(error).at(place))
    }

    pub fn read(&self) -> Outcome<Input> {
        let options = self.options()?;
        self.open(|bytes| input::read(bytes, &options))
    }
}
