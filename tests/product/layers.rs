//! The shape of the source: imports point down the layers, never in a circle, and only the top layers name flags.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up, as in `docs/architecture.md`. A module may import only from those before it.
const LAYERS: [&str; 26] = [
    "sorting",
    "limits",
    "message",
    "error",
    "arch",
    "runtime",
    "number",
    "syntax",
    "field",
    "poly",
    "numbering",
    "synthesis",
    "evidence",
    "recurrence",
    "modular",
    "profile",
    "value",
    "guess",
    "ideal",
    "input",
    "rueppel",
    "stats",
    "register",
    "capture",
    "lfsr",
    "report",
];

fn sources(folder: &Path, found: &mut BTreeMap<PathBuf, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if ["tests", "tests.rs", "testing.rs"].iter().any(|name| path.ends_with(name)) {
            continue;
        }
        if path.is_dir() {
            sources(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.insert(path.clone(), fs::read_to_string(path).unwrap());
        }
    }
}

/// Each path in a tree such as `a::{b, c::{self, d}}`, which starts `text`. It gives the rest of the text.
fn expand<'a>(text: &'a str, prefix: &[String], paths: &mut Vec<Vec<String>>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = expand(rest, prefix, paths).trim_start().trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    let path = [prefix, &[name.into()]].concat();
    match rest.strip_prefix("::").filter(|rest| !rest.starts_with('<')) {
        Some(rest) => expand(rest, &path, paths),
        None => {
            paths.push(path);
            rest
        }
    }
}

/// The paths that follow each `marker` in the code.
fn paths_after(marker: &str, text: &str, keeps_marker: bool) -> Vec<Vec<String>> {
    let code: String =
        text.lines().filter(|line| !line.trim_start().starts_with("//")).flat_map(|line| [line, "\n"]).collect();
    let mut paths = Vec::new();
    for (at, _) in code.match_indices(marker).filter(|&(at, _)| !code[..at].ends_with("::")) {
        expand(&code[at + if keeps_marker { 0 } else { marker.len() }..], &[], &mut paths);
    }
    paths
}

/// One crate's files, by module path.
struct Tree(BTreeMap<Vec<String>, String>);

impl Tree {
    fn read(folder: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        let mut files = BTreeMap::new();
        sources(&root, &mut files);
        let module = |path: &Path| {
            let path = path.strip_prefix(&root).unwrap().with_extension("");
            let names = path.iter().map(|name| name.to_str().unwrap().to_string());
            names.filter(|name| !["mod", "lib", "main"].contains(&name.as_str())).collect::<Vec<_>>()
        };
        Self(
            files
                .into_iter()
                .map(|(path, text)| (module(&path), text))
                .filter(|(module, _)| !module.starts_with(&["bin".into()]))
                .collect(),
        )
    }

    /// The module that defines what `path` names, from inside `module`. It follows re-exports.
    fn resolve(&self, module: &[String], path: &[String]) -> Vec<String> {
        let Some((name, rest)) = path.split_first() else { return module.to_vec() };
        let child = [module, &path[..1]].concat();
        match name.as_str() {
            "crate" => self.resolve(&[], rest),
            "super" => self.resolve(&module[..module.len() - 1], rest),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest),
            _ => {
                let exports = ["pub use ", "pub(crate) use "]
                    .into_iter()
                    .flat_map(|marker| paths_after(marker, &self.0[module], false));
                let mut sources = exports.filter(|export| export.len() > 1 && export.last() == Some(name));
                sources.next().map_or(module.to_vec(), |export| self.resolve(module, &export))
            }
        }
    }

    fn imports(&self, module: &[String]) -> BTreeSet<Vec<String>> {
        let paths = ["crate::", "super::"].into_iter().flat_map(|marker| paths_after(marker, &self.0[module], true));
        paths.map(|path| self.resolve(module, &path)).filter(|other| other != module).collect()
    }
}

#[test]
fn imports_point_down_the_layers() {
    let tree = Tree::read("src");
    let layer = |module: &[String]| {
        LAYERS.iter().position(|name| *name == module[0]).unwrap_or_else(|| panic!("{module:?} has no layer"))
    };
    for module in tree.0.keys().filter(|module| !module.is_empty()) {
        for other in tree.imports(module) {
            assert!(layer(&other) <= layer(module), "{module:?} imports {other:?}");
        }
    }
    assert!(tree.imports(&["synthesis".into(), "driver".into()]).contains(&vec!["poly".into(), "polynomial".into()]));
}

/// A module's files may use what its root defines, though the root names them.
#[test]
fn no_files_import_each_other_in_a_circle() {
    for folder in ["src", "src/bin/lincomp", "python/src"] {
        let tree = Tree::read(folder);
        let imports = |module: &Vec<String>| {
            tree.imports(module).into_iter().filter(|other| !module.starts_with(other)).collect()
        };
        let mut left: BTreeMap<_, BTreeSet<_>> =
            tree.0.keys().map(|module| (module.clone(), imports(module))).collect();
        // What remains after peeling off both ends, again and again, is the circles.
        loop {
            let before = left.clone();
            let is_imported = |module: &Vec<String>| before.values().any(|imports| imports.contains(module));
            left.retain(|module, imports| {
                is_imported(module) && imports.iter().any(|other| before.contains_key(other))
            });
            if left.len() == before.len() {
                break;
            }
        }
        assert!(left.is_empty(), "{folder}: {:?}", left.keys().map(|module| module.join("/")).collect::<Vec<_>>());
    }
}

#[test]
fn no_text_below_the_reports_names_a_flag() {
    for (module, text) in Tree::read("src").0.iter().filter(|(module, _)| !module.starts_with(&["report".into()])) {
        let is_flag = |&(at, _): &(usize, &str)| {
            text[at + 2..].starts_with(|c: char| c.is_ascii_lowercase()) && text[..at].ends_with([' ', '`', '"', '('])
        };
        assert_eq!(text.match_indices("--").find(is_flag).map(|(at, _)| text[at..].lines().next()), None, "{module:?}");
    }
}
