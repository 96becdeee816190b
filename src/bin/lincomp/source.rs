//! Where the terms are: in a file, in the arguments, or on standard input.

use crate::host;
use clap::ArgMatches;
use lincomp::Result;
use lincomp::command::Source;
use lincomp_core::invalid;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

pub enum Origin {
    /// With the name that errors give it.
    Text(String, &'static str),
    File(PathBuf),
    StandardInput,
    /// The command reads nothing.
    Nowhere,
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

impl Origin {
    pub fn of(matches: &ArgMatches, is_read: bool, are_packets: bool) -> Result<Self> {
        let paths: Vec<&PathBuf> = matches.try_get_many("file").ok().flatten().into_iter().flatten().collect();
        let words: Vec<_> = paths.iter().map(|word| word.to_string_lossy()).collect();
        let arguments = |text: String| Self::Text(text, "the arguments");
        Ok(match (matches.try_get_one::<String>("terms").ok().flatten(), &paths[..]) {
            (None, []) if !is_read => Self::Nowhere,
            _ if !is_read => return Err(invalid!("`form` cannot be used with a file or terms")),
            (Some(terms), _) => Self::Text(terms.clone(), "`terms`"),
            (None, []) => Self::StandardInput,
            (None, [path]) if *path == Path::new("-") => Self::StandardInput,
            (None, [path]) if !path.exists() && is_bits(&words[0]) => arguments(words[0].to_string()),
            (None, [path]) if path.exists() || !words[0].contains(',') => Self::File(path.into()),
            (None, paths) if are_packets && !paths.iter().any(|path| path.is_file()) => arguments(words.join("\n")),
            (None, _) if words.iter().all(|word| is_number(word)) => arguments(words.join(", ")),
            (None, paths) if paths.iter().any(|path| path.is_file() && path.extension().is_some()) => {
                return Err(
                    invalid!("several arguments are terms, but these name a file").advise("give one file at a time")
                );
            }
            (None, _) => arguments(words.join(" ")),
        })
    }

    /// Whether a file written at `output` would take the place of the input.
    pub fn is_replaced_by(&self, output: &Path) -> bool {
        match self {
            Self::File(path) => host::is_same(Some(path), output),
            Self::StandardInput => host::is_same(None, output),
            _ => false,
        }
    }

    /// Refuses an `output` of this `setting` that would take the place of the input.
    pub fn ensure_kept(&self, output: &Path, setting: &str) -> Result<()> {
        match self.is_replaced_by(output) {
            true => {
                Err(invalid!("{setting} would replace the input, {}", host::shown(output)).advise("name another file"))
            }
            false => Ok(()),
        }
    }

    /// For the title of a plot.
    pub fn name(&self) -> String {
        let Self::File(path) = self else { return String::new() };
        path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
    }
}

impl Source for Origin {
    /// The origin stands in front of any error.
    fn open(&self, read: &mut dyn FnMut(&mut dyn Read) -> Result<()>) -> Result<()> {
        match self {
            Self::Text(terms, name) => read(&mut terms.as_bytes()).map_err(|error| error.at(name)),
            Self::File(path) => {
                let name = host::shown(path);
                let looks_like_terms = name.chars().all(|c| c.is_ascii_hexdigit() || "/-\u{2212} ".contains(c));
                let hint = if looks_like_terms { "; to give the terms themselves, use `terms`" } else { "" };
                let mut file = File::open(path).map_err(|error| invalid!("cannot open {name}: {error}{hint}"))?;
                read(&mut file).map_err(|error| error.at(name))
            }
            Self::StandardInput => host::with_standard_input(read).map_err(|error| error.at("standard input")),
            Self::Nowhere => read(&mut std::io::empty()),
        }
    }

    fn can_reopen(&self) -> bool {
        match self {
            Self::File(path) => path.is_file() || !path.exists(),
            other => !matches!(other, Self::StandardInput),
        }
    }
}
