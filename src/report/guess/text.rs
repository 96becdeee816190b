//! A guess, for people.

use super::Guess;
use crate::guess::{RuledOut, Unexplained};
use crate::poly::text::{Style, shortened};
use crate::report::predict::answer as predicted;
use crate::report::prose::{self, counted, details, grouped, paragraph, table};
use crate::report::verdict;
use crate::{Element, Model, Result, Rule};

const SHOWN_CORRECTIONS: usize = 8;
/// The text lists what is ruled out for this many orders of each model.
const LISTED_ORDERS: usize = 4;

pub fn summary(guess: &Guess, full: bool) -> String {
    let Some(best) = guess.best() else { return "no rule found".into() };
    let rule = best.inner.formula(Style::Plain, prose::most(full)).unwrap_or_else(|| best.inner.description());
    let evidence = verdict::in_brief(best.doubts(), &format!("{} spare", grouped(best.spare)));
    let values = shortened(guess.values.iter().map(|term| guess.written(&term)).collect::<Vec<_>>().join(", "));
    format!("{}, {evidence}: {rule}; then {values}", best.model())
}

pub fn whole(guess: &Guess, full: bool) -> Result<String> {
    let Some(best) = guess.best() else { return Ok(nothing(guess)) };
    let mut text = verdict::warning(best.doubts()).map_or(String::new(), |warning| paragraph(&warning) + "\n");
    text += &paragraph(&format!(
        "Found: {}. It fits with {} to spare, which is evidence and no proof.",
        best.inner.description(),
        counted(
            best.spare,
            if best.model() == Model::Truncated || !best.generators().is_empty() { "bit" } else { "equation" }
        )
    ));
    text += &corrections(guess, best, full);
    let rows = best.inner.rows(prose::most(full))?;
    if !rows.is_empty() {
        text += &details(rows);
    }
    let start = guess.wanted.start(guess.search.first_index, guess.terms.len());
    text += &format!("\n{}", predicted(&guess.values, &start, &guess.wanted, &|term| guess.written(term)));
    match guess.error {
        Some(0.0) => text += "These are exact, but later ones may not be.\n",
        Some(error) if guess.has_fractions() => text += &format!("Each may be off by up to {error:.1e}.\n"),
        Some(error) => text += &format!("Each may be off by up to {error}.\n"),
        None => {}
    }
    for other in &guess.findings.rules[1..] {
        let doubts = if other.is_sure() { "" } else { ", with doubts" };
        let sentence = format!("Also fits{doubts}: {}. --model {} shows it.", other.inner.description(), other.model());
        text += &format!("\n{}", paragraph(&sentence));
    }
    Ok(text)
}

fn corrections(guess: &Guess, best: &Rule, full: bool) -> String {
    let place = |index: i128| (index - i128::from(guess.search.first_index)) as usize;
    let is_gap = |index: i128| guess.search.missing.binary_search(&place(index)).is_ok();
    let Some(&(last, _)) = best.corrections().last() else { return String::new() };
    let row = |&(index, ref value): &(i128, Element)| {
        let given = format!("not {}", shortened(guess.written(&guess.terms.at(place(index)))));
        [
            format!("a({index})"),
            format!("= {},", shortened(guess.written(value))),
            if is_gap(index) { "missing".into() } else { given },
        ]
    };
    let shown = if full { usize::MAX } else { SHOWN_CORRECTIONS };
    let mut text =
        format!("\nBy this rule:\n{}", table(&best.corrections().iter().take(shown).map(row).collect::<Vec<_>>()));
    if best.corrections().len() > shown {
        text += &format!("  (and {} more, which --full prints)\n", grouped(best.corrections().len() - shown));
    }
    if !is_gap(last) && !best.model().is_generator() && place(last) <= 2 * best.order() {
        let sentence = format!(
            "An exception so early may be meant. As they stand, the terms from a({}) on obey the rule.",
            last + 1
        );
        text += &format!("\n{}", paragraph(&sentence));
    }
    text
}

fn nothing(guess: &Guess) -> String {
    let len = guess.terms.len();
    let all = &guess.findings.ruled_out;
    let row = |entry: &RuledOut| {
        let (name, size, reached, bound) = match (entry.model, entry.degree) {
            (Model::Polynomial, Some(degree)) => {
                (format!("polynomial coefficients, order {}", entry.order), "degree", degree, guess.search.degree)
            }
            (_, Some(degree)) => {
                (format!("algebraic equation, order {}", entry.order), "degree", degree, guess.search.degree)
            }
            (_, None) => ("constant coefficients".into(), "order", entry.order, guess.search.order),
        };
        let more = entry.next_needs.saturating_sub(len - guess.search.missing.len());
        let next = match bound {
            Some(bound) if bound <= reached => format!("a higher --{size}"),
            _ if more == 0 && entry.degree.is_some() => format!("a higher --{size}"),
            _ if more == 0 => "more terms".into(),
            _ => counted(more, "more term"),
        };
        [name, format!("up to {size} {}", grouped(reached)), next]
    };
    let mut text = paragraph(&format!(
        "No rule was found for {} from a({}). Most sequences have none of these kinds, and a larger rule needs more terms.",
        counted(len, "term"),
        guess.search.first_index
    ));
    if !all.is_empty() {
        let listed = all.chunk_by(|a, b| a.model == b.model).flat_map(|entries| entries.iter().take(LISTED_ORDERS));
        let header = ["", "ruled out", "the next needs"].map(String::from);
        text += &table(&[header].into_iter().chain(listed.map(row)).collect::<Vec<_>>());
    }
    if !guess.search.missing.is_empty() {
        text += "\nWith a missing term, only constant coefficients and generators are tried.\n";
    }
    if !guess.findings.tried.is_empty() && !guess.search.are_rounded && guess.search.generator.is_none() {
        text += &format!("\n{}", paragraph(&format!("Also tried: {}.", guess.findings.tried.join("; "))));
    }
    text + &guess.findings.outputs.as_ref().map_or(String::new(), |outputs| as_outputs(guess, outputs))
}

/// What was tried on terms that look like a generator's outputs.
fn as_outputs(guess: &Guess, outputs: &Unexplained) -> String {
    let (excluded, open): (Vec<(&str, usize)>, Vec<_>) = outputs.needs.iter().copied().partition(|need| need.1 == 0);
    let names: Vec<_> = excluded.iter().map(|need| need.0).collect();
    let mut rows = Vec::from_iter((!names.is_empty()).then(|| ("not found", names.join(", "))));
    rows.extend(open.iter().map(|&(name, more)| (name, format!("needs about {}", counted(more, "more output")))));
    if guess.search.generator.is_none() {
        rows.push(match outputs.truncated_bits {
            Some(bits) => ("unknown, truncated", format!("not found with a state of up to about {bits} bits")),
            None => ("unknown, truncated", "needs 12 outputs in a row, of at least 8 bits each".into()),
        });
    }
    let linear = outputs.linear_bits.iter().map(|(bit, order)| format!("bit {bit}, of order {}", grouped(*order)));
    rows.extend((!outputs.linear_bits.is_empty()).then(|| ("linear, from the lowest", prose::listed(linear, false))));
    let scaling = "If they were scaled to a range that is no power of two, give --range.\n";
    let needs_range = guess.search.range.is_none() && guess.terms.iter().all(|term| term.is_integer());
    format!("\nAs a generator's outputs:{}{}", details(rows), if needs_range { scaling } else { "" })
}
