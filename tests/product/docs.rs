//! Runs every example in the docs and in the program's help.

use crate::{shell, shell_in};
use std::fs;
use std::path::Path;

/// A last line `...` stands for the rest of the output. A command with a negative verdict ends in `# exits with 1`.
#[test]
fn console_examples_print_what_the_docs_show() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    std::os::unix::fs::symlink(root.join("samples"), folder.path().join("samples")).unwrap();
    let pages =
        fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    let mut count = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        for block in text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            for (line, shown) in
                block.split("\n$ ").skip(1).map(|example| example.split_once('\n').unwrap_or((example, "")))
            {
                let ran = shell_in(folder.path(), &line.replace("cargo run --release --", "lincomp"));
                let agrees = shown
                    .trim_end()
                    .strip_suffix("\n...")
                    .map_or(ran.out.trim_end() == shown.trim_end(), |start| ran.out.starts_with(start));
                let status = i32::from(line.ends_with("# exits with 1"));
                assert!(ran.status == status && agrees, "{}: {line}\n{}{}", page.display(), ran.out, ran.err);
                count += 1;
            }
        }
    }
    assert!(count >= 12);
}

#[test]
fn commands_in_the_table_of_the_paper_run() {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/paper.md")).unwrap();
    let commands: Vec<_> = page
        .lines()
        .filter(|line| line.starts_with('|'))
        .flat_map(|line| line.split('`'))
        .filter(|code| code.starts_with("lincomp "))
        .collect();
    assert!(commands.len() > 15);
    for command in commands {
        assert_eq!(shell(&command.replace("\\|", "|")).status, 0, "{command}");
    }
}

#[test]
fn each_help_ends_with_an_example_that_runs() {
    let mut commands = vec!["lincomp".to_string()];
    let mut count = 0;
    while let Some(command) = commands.pop() {
        let help = shell(&format!("{command} --help")).out;
        let listed = help.split("Commands:\n").nth(1).unwrap_or("").lines().take_while(|line| !line.is_empty());
        let names = listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
        commands.extend(names.filter(|&name| name != "help").map(|name| format!("{command} {name}")));
        let example = help.split("Example:\n").nth(1).unwrap().trim();
        assert!(example.starts_with(&command) && shell(example).status == 0, "{example}");
        count += 1;
    }
    assert_eq!(count, 20);
}

#[test]
fn the_picture_is_what_the_program_draws() {
    let drawn = shell(
        "lincomp generate lfsr --connection x^41+x^3+1 --state 10110001110100100010111010011011110000101 -n 150 | lincomp profile --plot - --only terms",
    );
    let kept = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/profile.svg")).unwrap();
    assert!(drawn.out == kept + "150\n");
}
