//! Tests of the library and the program from outside, in one binary so that they link once.
#![cfg(all(unix, feature = "cli"))]

mod advice;
mod captures;
mod defaults;
mod docs;
mod flags;
mod generators;
mod ordinary;
mod paper;
mod program;
mod released;
mod scramblers;
mod several;

use std::path::Path;
use std::process::Command;

struct Ran {
    status: i32,
    out: String,
    err: String,
}

/// Runs a line of shell in `folder`, with the program on the path. If it is refused, the advice must be good.
fn shell_in(folder: &Path, line: &str) -> Ran {
    let ran = run_in(folder, line);
    advice::follow(folder, line, &ran);
    ran
}

fn run_in(folder: &Path, line: &str) -> Ran {
    let programs = Path::new(env!("CARGO_BIN_EXE_lincomp")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh").args(["-c", line]).env("PATH", path).current_dir(folder).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ran { status: output.status.code().unwrap_or(-1), out, err }
}

fn shell(line: &str) -> Ran {
    shell_in(tempfile::tempdir().unwrap().path(), line)
}
