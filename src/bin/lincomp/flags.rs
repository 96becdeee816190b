//! The program's commands and flags, from the library's definitions.

use crate::printing::Printing;
use crate::{host, terms};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use lincomp::command::{About, COMMANDS, Definition, Domain, Given, Output};
use lincomp::report::Value;
use lincomp::{Message, Result};
use lincomp_core::settings::definitions;
use std::path::PathBuf;

pub fn program() -> Command {
    let threads =
        valued("threads", "N").global(true).help("Threads to use (default: all cores)").help_heading("Running");
    let generate = Command::new("generate")
        .about("Write Rueppel's sequence, a random perfect one, or the output of a register")
        .after_help("Example:\n  lincomp generate lfsr --standard prbs7 -n 127")
        .subcommand_required(true)
        .arg_required_else_help(true);
    let completions = Command::new("completions")
        .about("Print a script that completes commands and flags in a shell")
        .after_help("Example:\n  lincomp completions bash")
        .arg(Arg::new("shell").help("The shell").required(true).value_parser(value_parser!(clap_complete::Shell)));
    let mut program = Command::new("lincomp")
        .about("Finds the rule behind a sequence, and says how far the terms justify it")
        .after_help(
            "Exit status: 0 done, 1 a negative verdict, 2 bad usage or input.\n\
             LINCOMP_BACKEND=portable|avx2|avx512|neon forces a back end.\n\n\
             Example:\n  lincomp find 0 1 1 2 3 5 8 13",
        )
        .max_term_width(110)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .arg(threads)
        .subcommand(generate.display_order(COMMANDS.iter().take_while(|about| about.gives != Output::Terms).count()));
    for (place, about) in COMMANDS.iter().enumerate() {
        let own = subcommand(about).display_order(place);
        program = match about.name.split_once(' ') {
            Some((outer, _)) => {
                program.mut_subcommand(outer, |outer| outer.args_conflicts_with_subcommands(true).subcommand(own))
            }
            None => program.subcommand(own),
        };
    }
    program.subcommand(completions.display_order(COMMANDS.len()))
}

/// The command's settings, and those for its output.
fn all_definitions(about: &About) -> Vec<Definition> {
    let for_terms = definitions::<terms::Destination>().into_iter().filter(|_| about.gives == Output::Terms);
    let for_output = for_terms.chain(definitions::<Printing>()).map(|own| Definition { heading: "Output", ..own });
    about.definitions().into_iter().chain(for_output).collect()
}

fn valued(name: &'static str, placeholder: &'static str) -> Arg {
    let flag = Arg::new(name).value_name(placeholder).allow_hyphen_values(true);
    if name == "n" { flag.short('n') } else { flag.long(name.replace('_', "-")) }
}

fn switch(name: &'static str) -> Arg {
    let flag = Arg::new(name).long(name.replace('_', "-")).action(ArgAction::SetTrue);
    if name.ends_with("ising") { flag.alias(name.replace('_', "-").replace("ising", "izing")) } else { flag }
}

/// The flag of a setting, and for a switch with three states, the flag that turns it off.
fn flags_of(&Definition { name, placeholder, help, heading, domain }: &Definition) -> Vec<Arg> {
    let help = Message::new(help.trim().trim_end_matches('.')).to_string();
    let flags = match domain {
        Domain::Switch if placeholder.is_empty() => vec![switch(name).help(help)],
        Domain::Switch => {
            let opposite = format!("The opposite of --{}", name.replace('_', "-"));
            vec![switch(name).help(help).overrides_with(placeholder), switch(placeholder).help(opposite)]
        }
        Domain::Choice(choices) => {
            vec![valued(name, placeholder).help(format!("{help}; one of {}", choices.join(", ")))]
        }
        Domain::Repeated => vec![valued(name, placeholder).help(help).action(ArgAction::Append)],
        _ if name == "name" => vec![Arg::new(name).value_name(placeholder).help(help)],
        _ => vec![valued(name, placeholder).help(help)],
    };
    flags.into_iter().map(|flag| if heading.is_empty() { flag } else { flag.help_heading(heading) }).collect()
}

fn subcommand(about: &About) -> Command {
    let definitions = all_definitions(about);
    let has = |name| definitions.iter().any(|definition| definition.name == name);
    let path =
        |name, placeholder| valued(name, placeholder).value_parser(value_parser!(PathBuf)).help_heading("Output");
    let mut flags = Vec::new();
    if has("format") {
        let file = Arg::new("file").value_name("FILE | TERMS").num_args(1..).value_parser(value_parser!(PathBuf));
        flags.push(
            file.action(ArgAction::Append).help("A file, or the terms themselves; standard input if it is - or absent"),
        );
        let terms = valued("terms", "TEXT").conflicts_with("file").help_heading("Input");
        flags.push(terms.help("The terms themselves, in place of a file"));
    }
    flags.extend(definitions.iter().flat_map(flags_of));
    // A command that needs a field knows `--mod` in order to say so.
    flags.extend((has("field") && !has("mod")).then(|| valued("mod", "M").hide(true)));
    flags.extend(match about.gives {
        Output::Report => None,
        Output::Plot => Some(path("plot", "FILE.svg").help("Draw the result")),
        Output::Terms => {
            Some(path("output", "FILE").short('o').help("Write to this file, which is replaced only once complete"))
        }
    });
    let name = about.name.rsplit(' ').next().expect("a name has a word");
    let mut headings = vec![None];
    headings.extend(definitions.iter().map(|definition| Some(definition.heading)));
    flags.sort_by_key(|flag| headings.iter().position(|&heading| heading == flag.get_help_heading()));
    Command::new(name).about(about.summary).after_help(about.details).args(flags)
}

/// The whole name of the command that was chosen, and its flags.
pub fn chosen(mut matches: &ArgMatches) -> (String, &ArgMatches) {
    let mut words = Vec::new();
    while let Some((word, inner)) = matches.subcommand() {
        words.push(word);
        matches = inner;
    }
    (words.join(" "), matches)
}

/// The settings that advice may name for this command.
pub fn names(about: &About) -> Vec<String> {
    let command = subcommand(about);
    let shown = command.get_arguments().filter(|flag| !flag.is_hide_set());
    shown.map(|flag| flag.get_id().to_string()).chain(["threads".into()]).collect()
}

pub fn given(about: &About, matches: &ArgMatches) -> Given {
    let text = |name| matches.try_get_one::<String>(name).ok().flatten().map(|text| Value::from(text.clone()));
    let value = |&Definition { name, placeholder, domain, .. }: &Definition| match domain {
        Domain::Switch if matches.get_flag(name) => Some(true.into()),
        Domain::Switch => (!placeholder.is_empty() && matches.get_flag(placeholder)).then(|| false.into()),
        Domain::Repeated => matches.get_many::<String>(name).map(|texts| texts.cloned().collect()),
        _ => text(name),
    };
    let mut values: Vec<_> = all_definitions(about).iter().filter_map(|own| Some((own.name, value(own)?))).collect();
    values.extend(["mod", "terms"].into_iter().filter_map(|name| Some((name, text(name)?))));
    Given { values, field: None }
}

pub fn write_completions(matches: &ArgMatches) -> Result<bool> {
    let shell = *matches.get_one::<clap_complete::Shell>("shell").expect("it is required");
    // The generator panics if its output fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program(), "lincomp", &mut script);
    host::write(None, |out| Ok(out.write_all(&script).map(|()| true)?))
}
