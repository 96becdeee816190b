//! The flags of the command that is running. Advice that names any other is left out.

use clap::{ArgMatches, Command};
use lincomp::Setting;
use std::sync::{Mutex, PoisonError};

static FLAGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// A hidden flag is known only in order to be refused.
pub fn record(mut command: &Command, mut matches: &ArgMatches) {
    while let Some((name, inner)) = matches.subcommand() {
        command = command.find_subcommand(name).expect("this command was matched");
        matches = inner;
    }
    let shown = command.get_arguments().filter(|flag| !flag.is_hide_set());
    let flags = shown.filter_map(|flag| Some(flag.get_long()?.replace('-', "_")));
    *FLAGS.lock().unwrap_or_else(PoisonError::into_inner) = flags.collect();
}

pub fn offers(setting: Setting) -> bool {
    FLAGS.lock().unwrap_or_else(PoisonError::into_inner).iter().any(|flag| flag == setting.name)
}
