//! What was tried on a generator's outputs, where no generator was found.

use super::Guessed;
use crate::report::parts::{Part, Parts, TextTable};
use crate::report::prose::{self, counted, grouped};
use lincomp_guess::{Need, Outcome, Unexplained};

pub fn parts(guess: &Guessed, outputs: &Unexplained) -> Parts {
    let (seeds, states): (Vec<_>, Vec<_>) = outputs.outcomes.iter().partition(|outcome| outcome.generator.is_empty());
    let mut rows = if guess.has_range() {
        by_call(&states)
    } else {
        by_generator(&states, guess.terms.iter().all(|term| term.is_integer()))
    };
    let range = guess.search.seeds.unwrap_or_default();
    let range = format!("the first outputs from a seed of {} to {}", grouped(range.first), grouped(range.last));
    rows.splice(0..0, seeds.iter().map(|outcome| [phrase(outcome.need), range.clone()]));
    if let [seeds, next, ..] = &mut rows[..]
        && seeds[0] == next[0]
        && guess.has_range()
    {
        next[0].clear();
    }
    if guess.search.generator.is_none() && !guess.has_range() {
        rows.push([
            "unknown, truncated".into(),
            match outputs.truncated_bits {
                Some(bits) => format!("not found with a state of up to about {bits} bits"),
                None => "needs 12 outputs in a row, of at least 8 bits each".into(),
            },
        ]);
    }
    let linear = outputs.linear_bits.iter().map(|(bit, order)| format!("bit {bit}, of order {}", grouped(*order)));
    rows.extend(
        (!outputs.linear_bits.is_empty()).then(|| ["linear, from the lowest".into(), prose::listed(linear, false)]),
    );
    let advice = match () {
        () if guess.has_range() && guess.search.seeds.is_none() => {
            Some("If it was seeded by the clock, give the dates as `seed_range`.")
        }
        () if guess.has_range() || guess.findings.likely_range.is_some() => None,
        () if guess.terms.iter().all(|term| term.is_integer()) => {
            Some("If they were drawn from a range, give it as `range`.")
        }
        () => Some("For a longer search, which also tries seeds, give `range=0..1`."),
    };
    let table = TextTable::of(rows).under(if guess.has_range() { "" } else { "As a generator's outputs:" });
    [Part::Table(table)].into_iter().chain(advice.map(Part::paragraph)).collect()
}

fn phrase(need: Need) -> String {
    match need {
        Need::Nothing => "ruled out".into(),
        Need::About(more) => format!("needs about {}", counted(more, "more output")),
        Need::AtLeast(more) => format!("needs at least {}", counted(more, "more output")),
        Need::More => "needs more outputs".into(),
        Need::TooLong => "too long a search".into(),
    }
}

/// A row for each call, under what it would take. A call that several generators or forms share has its worst outcome.
fn by_call(outcomes: &[&Outcome]) -> Vec<[String; 2]> {
    let name = |outcome: &Outcome| Some(format!("{} ({})", outcome.call.as_ref()?, outcome.generator));
    let mut all: Vec<_> = outcomes.iter().filter_map(|outcome| Some((name(outcome)?, outcome.need))).collect();
    all.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.cmp(&a.1)));
    all.dedup_by(|a, b| a.0 == b.0);
    all.sort_by_key(|own| own.1);
    let is_first = |place: usize| place == 0 || all[place - 1].1 != all[place].1;
    (0..all.len())
        .map(|place| [if is_first(place) { phrase(all[place].1) } else { String::new() }, all[place].0.clone()])
        .collect()
}

/// A row for each generator, with the least that any of its forms needs. Fractions may be from a form that needs more, though
/// another is ruled out.
fn by_generator(outcomes: &[&Outcome], are_integers: bool) -> Vec<[String; 2]> {
    let is_open = |need: &Need| !are_integers && !matches!(need, Need::Nothing | Need::TooLong);
    let least = |same: &[&Outcome]| {
        (
            same[0].generator,
            same.iter().map(|own| own.need).min_by_key(|need| (!is_open(need), *need)).expect("a chunk is not empty"),
        )
    };
    let needs: Vec<_> = outcomes.chunk_by(|a, b| a.generator == b.generator).map(least).collect();
    let names: Vec<_> = needs.iter().filter(|own| own.1 == Need::Nothing).map(|own| own.0).collect();
    let others = needs.iter().filter(|own| own.1 != Need::Nothing).map(|own| [own.0.into(), phrase(own.1)]);
    (!names.is_empty()).then(|| ["not found".into(), names.join(", ")]).into_iter().chain(others).collect()
}
