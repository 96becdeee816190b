//! `-h`, which fits a screen. `--help` has every flag and key.

use clap::{Arg, Command};

/// The flags that `-h` shows, of those that a command has.
const USUAL_FLAGS: &str = "all alphabet at block complete connection each emit field frame groebner json list mod model only output packets \
    pair plot quotients range self-synchronising shape standard state to together trace";

fn is_usual(flag: &Arg) -> bool {
    flag.is_required_set()
        || flag.get_long().is_none_or(|long| USUAL_FLAGS.split_whitespace().any(|usual| usual == long))
}

/// The same command, with less to say.
pub fn of(command: Command) -> Command {
    // The example is the last paragraph of what follows the flags.
    let after = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let example = after.rsplit("\n\n").next().unwrap_or_default();
    let brief = |flag: Arg| {
        let is_hidden = flag.is_hide_set() || !is_usual(&flag);
        let help = flag.get_help().map(ToString::to_string).unwrap_or_default();
        let first_clause = help
            .split(';')
            .next()
            .and_then(|clause| clause.split("(default").next())
            .unwrap_or_default()
            .trim_end()
            .to_string();
        flag.help(first_clause).hide(is_hidden).help_heading(None)
    };
    let closing = format!("{example}\n\n--help says more.").trim_start().to_string();
    command.mut_args(brief).after_help(closing).mut_subcommands(of)
}
