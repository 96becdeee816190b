//! Lets terms such as `-1/2` and `-3,5` stand as arguments, where they would be taken for flags.

use clap::Command;
use std::ffi::OsString;

/// Takes the program's name and arguments, and gives them with a typographic minus at the start of each negative term. The reader takes either minus.
pub fn with_terms_protected(command: &Command, mut arguments: Vec<OsString>) -> Vec<OsString> {
    for place in 1..arguments.len() {
        if arguments[place] == "--" {
            break;
        }
        let is_value = arguments[place - 1].to_str().is_some_and(|previous| takes_value(command, previous));
        let size = arguments[place].to_str().and_then(|argument| argument.strip_prefix('-'));
        if let Some(size) = size.filter(|size| !is_value && size.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
        {
            arguments[place] = format!("\u{2212}{size}").into();
        }
    }
    arguments
}

/// Whether this is a flag, of any command, whose value is the next argument.
fn takes_value(command: &Command, argument: &str) -> bool {
    let is_named = |flag: &&clap::Arg| {
        flag.get_long().is_some_and(|long| argument == format!("--{long}"))
            || flag.get_short().is_some_and(|short| argument == format!("-{short}"))
    };
    command.get_arguments().filter(is_named).any(|flag| flag.get_action().takes_values())
        || command.get_subcommands().any(|command| takes_value(command, argument))
}
