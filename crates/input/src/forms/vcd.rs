//! One wire of a value change dump (IEEE 1364).
//!
//! Simulators add types, scopes and commands of their own. All that the chosen wire does not need is passed over.

use super::form::KnownForm;
use crate::text::Text;
use crate::transitions::Transitions;
use crate::{Collector, Format, Options};
use lincomp_core::error::quoted_name;
use lincomp_core::{Result, invalid, memory, quoted};

pub const VCD: KnownForm = KnownForm { name: "a VCD file", format: Format::Table, start, read };

const OPENINGS: [&str; 6] = ["$date", "$version", "$timescale", "$comment", "$scope", "$var"];
/// The logic analysers that write VCD files give this name in the header.
const ANALYSER: &str = "sigrok";
/// The most wires that a message lists.
const LISTED_WIRES: usize = 8;

#[derive(Clone)]
struct Wire {
    /// With its scopes and its index: `tx.count[2]`.
    path: String,
    code: String,
    /// For a bit of a vector, its place from the right.
    bit: Option<usize>,
}

/// sigrok may write a line or two in front.
fn start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    let starts = [0].into_iter().chain(head.match_indices('\n').map(|found| found.0)).take(4);
    Ok(starts.map(|at| head[at..].trim_start()).find(|rest| OPENINGS.iter().any(|opening| rest.starts_with(opening))))
}

/// The words up to the next `$end`.
fn arguments(text: &mut Text) -> Result<Vec<String>> {
    let mut words = Vec::new();
    while let Some(word) = text.next_word()?.filter(|word| word != "$end") {
        memory::count(word.len() + size_of::<String>(), "holding a VCD command")?;
        words.push(word);
    }
    Ok(words)
}

fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let is_simulated = !text.string(text.rest().len()).contains(ANALYSER);
    let wire = choose(&wires(text, collector.options().column.as_deref())?, collector)?;
    let mut transitions = Transitions::new(is_simulated);
    let mut time = 0.0;
    while let Some(word) = text.next_word()?.filter(|_| !collector.is_full()) {
        let (kind, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        let (value, code) = match kind {
            "#" => {
                time = rest.parse().map_err(|_| text.located(invalid!("{} is not a time", quoted(&word))))?;
                transitions.advance(time)?;
                continue;
            }
            "$" if rest.starts_with("dump") || rest == "end" => continue,
            "$" => {
                arguments(text)?;
                continue;
            }
            "b" | "B" | "r" | "R" | "s" | "S" => (rest, text.next_word()?.unwrap_or_default()),
            _ => (kind, rest.into()),
        };
        if code == wire.code {
            // A short vector is filled on the left with 0, or with its first digit if that is unknown.
            let fill = if value.starts_with('1') { Some('0') } else { value.chars().next() };
            let level = match value.chars().rev().nth(wire.bit.unwrap_or(0)).or(fill) {
                Some('0' | 'L' | 'l') => Some(false),
                Some('1' | 'H' | 'h') => Some(true),
                _ => None,
            };
            transitions.push(time, level, collector).map_err(|error| text.located(error))?;
        }
    }
    transitions.finish(collector)
}

/// Reads the definitions. A bit of a vector is a wire only if it is `wanted`.
fn wires(text: &mut Text, wanted: Option<&str>) -> Result<Vec<Wire>> {
    let index = wanted.and_then(|name| name.strip_suffix(']')?.rsplit_once('[')?.1.parse::<i64>().ok());
    let mut scopes = Vec::new();
    let mut wires = Vec::new();
    while let Some(command) = text.next_word()? {
        match (command.as_str(), &arguments(text)?[..]) {
            ("$enddefinitions", _) => return Ok(wires),
            ("$scope", words) => scopes.push(words.get(1).map_or(String::new(), |name| format!("{name}."))),
            ("$upscope", _) => drop(scopes.pop()),
            ("$var", [kind, size, code, name @ ..]) if !["real", "string", "event"].contains(&kind.as_str()) => {
                let (path, code) = (scopes.concat() + &name.concat(), code.clone());
                memory::count(path.len() + size_of::<Wire>(), "holding the wires")?;
                if size == "1" {
                    wires.push(Wire { path, code, bit: None });
                } else if let Some((path, bit)) = index.and_then(|index| bit_of(&path, size, index)) {
                    wires.push(Wire { path, code, bit: Some(bit) });
                }
            }
            _ => {}
        }
    }
    Err(invalid!("this VCD file ends before its transitions begin").advise("give all of it"))
}

/// The path of one bit of a vector such as `count[7:0]`, and its place from the right.
fn bit_of(path: &str, size: &str, index: i64) -> Option<(String, usize)> {
    let ranged = path.strip_suffix(']').and_then(|path| path.rsplit_once('[')).filter(|parts| parts.1.contains(':'));
    let (name, range) = ranged.unwrap_or((path, ":0"));
    let (left, right) = range.split_once(':')?;
    let right: i64 = right.parse().ok()?;
    let is_rising = left.parse().is_ok_and(|left: i64| left < right);
    let place = usize::try_from(if is_rising { right.checked_sub(index) } else { index.checked_sub(right) }?).ok()?;
    (place < size.parse().ok()?).then(|| (format!("{name}[{index}]"), place))
}

/// Whether the wire at this place, with this path, is meant.
type WireChoice<'a> = &'a dyn Fn(usize, &str) -> bool;

/// By its whole path, or else an end of that, or else that without its index, or else its number.
fn choose(wires: &[Wire], collector: &mut Collector) -> Result<Wire> {
    let wanted = collector.options().column.clone();
    let name = wanted.as_deref().unwrap_or("").replace(' ', "");
    let ends_so = |path: &str| wanted.is_none() || format!(".{path}").ends_with(&format!(".{name}"));
    let rules: [WireChoice; 4] = [
        &|_, path| path == name,
        &|_, path| ends_so(path),
        &|_, path| path.rsplit_once('[').is_some_and(|(bare, _)| ends_so(bare)),
        &|place, _| name.parse() == Ok(place + 1),
    ];
    let matching = |rule: &WireChoice| -> Vec<_> {
        wires.iter().enumerate().filter(|(place, wire)| rule(*place, &wire.path)).map(|entry| entry.1).collect()
    };
    let found = rules.iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default();
    // One signal has a name in each scope that it passes through.
    if let Some(&wire) = found.first().filter(|first| found.iter().all(|other| other.code == first.code)) {
        collector.used("column");
        collector.describe(Format::Table, format!("the wire {} of a VCD file", quoted_name(&wire.path)));
        return Ok(wire.clone());
    }
    let (cause, choices) = match wanted {
        Some(name) if found.is_empty() => {
            (invalid!("this VCD file has no wire {}", quoted(&name)), wires.iter().collect())
        }
        Some(name) => (invalid!("{} wires are named {}", found.len(), quoted(&name)), found),
        None => (invalid!("this VCD file has the transitions of {} single wires", wires.len()), found),
    };
    let names = choices.iter().take(LISTED_WIRES).map(|wire| format!("{}, ", quoted_name(&wire.path)));
    Err(cause.advise(format!("give `column` one of {}or a bit of a vector, as in count[2]", names.collect::<String>())))
}
