//! A guess, for people.

use super::Guessed;
use crate::report::listing::Predicted;
use crate::report::parts::{Part, Parts, TextTable, details};
use crate::report::prose::{self, counted, grouped};
use crate::report::verdict;
use lincomp_core::{Element, Result, Shown, Style, shortened};
use lincomp_guess::{Model, Need, Rule, RuledOut, Unexplained};

const SHOWN_CORRECTIONS: usize = 8;
/// The text lists what is ruled out for this many orders of each model.
const LISTED_ORDERS: usize = 4;
/// The range of outputs is in question if none is in its top part, which is one in this many.
const UNSEEN_SHARE: u128 = 256;

pub fn summary(guess: &Guessed, full: bool) -> String {
    let Some(best) = guess.best() else { return "no rule found".into() };
    let rule = best.inner.formula(Style::Plain, prose::most(full)).unwrap_or_else(|| best.inner.description());
    let evidence = verdict::in_brief(best.doubts(), &format!("{} spare", grouped(best.spare)));
    let values = shortened(guess.values.iter().map(|term| guess.written(&term)).collect::<Vec<_>>().join(", "));
    let values = if values.is_empty() { "no value".into() } else { values };
    format!("{}, {evidence}: {rule}; then {values}", best.model())
}

pub fn whole(guess: &Guessed, full: bool) -> Result<Parts> {
    let Some(best) = guess.best() else { return Ok(nothing(guess)) };
    let most = prose::most(full);
    let is_of_states = best.model() == Model::Truncated || !best.generators().is_empty();
    let mut rows = best.inner.rows(most)?;
    let kind = best.inner.description();
    let spare = counted(best.spare, if is_of_states { "bit" } else { "equation" });
    let mut parts = if is_of_states {
        vec![
            Part::Answer(format!("Found: {kind}.")),
            verdict::certainty(best.doubts(), format!("It fits with {spare} to spare.")),
        ]
    } else {
        let stated = 1 + rows.iter().skip(1).take_while(|row| row.0.is_empty()).count();
        let lines = rows.drain(..stated).map(|row| row.1).collect();
        let support = format!("This is {kind}, and fits with {spare} to spare.");
        vec![
            Part::Formula(lines, best.latex(best.inner.typeset(most)?)),
            verdict::certainty(best.doubts(), support + &ring(guess, best)),
        ]
    };
    parts.extend(corrections(guess, best, full));
    parts.extend(exceptions(guess, best));
    parts.extend(details(rows));
    if guess.shortfall.is_none() || !guess.values.is_empty() {
        let values = Predicted::held(guess.values.clone());
        parts.push(guess.labels.answer(guess.wanted.article(), &values, guess.notation)?.in_passing());
    }
    parts.extend(guess.shortfall.iter().map(|reason| {
        Part::paragraph(format!(
            "There is no {}value, as {}.",
            if guess.values.is_empty() { "" } else { "further " },
            reason.markup()
        ))
    }));
    parts.extend(assumed_range(guess, best));
    parts.extend(guess.error.map(|error| match error {
        0.0 => Part::paragraph("These are exact, but later ones may not be."),
        _ if guess.has_fractions() => Part::paragraph(format!("Each may be off by up to {error:.1e}.")),
        _ => Part::paragraph(format!("Each may be off by up to {error}.")),
    }));
    for other in guess.findings.distinct_rules().skip(1) {
        let doubts = if other.is_sure() { "" } else { ", with doubts" };
        parts.push(Part::Alternative(format!("Also fits{doubts}: {}.", other.inner.description()), other.model()));
    }
    Ok(parts)
}

/// Where the rule holds and where its values lie, if either is not the field of the input.
fn ring(guess: &Guessed, best: &Rule) -> String {
    let modulo = |modulus: &lincomp_core::Modulus| format!("modulo {}", shortened(modulus.value().to_string()));
    match (&best.modulus, guess.modulus()) {
        (Some(modulus), _) => format!(" It holds for the terms as given, and the values are {}.", modulo(modulus)),
        (None, Some(modulus)) => format!(" It holds {}.", modulo(modulus)),
        (None, None) => String::new(),
    }
}

/// Names the first terms that keep a shorter rule from holding throughout.
fn exceptions(guess: &Guessed, best: &Rule) -> Option<Part> {
    let change = |(index, value): &(i128, Element)| format!("a({index}) = {}", shortened(guess.written(value)));
    let changes: Vec<_> = best.exceptions.iter().map(change).collect();
    (!changes.is_empty())
        .then(|| Part::paragraph(format!("With {}, the rule would hold throughout.", changes.join(" and "))))
}

/// Outputs that stay well below the top of the range that was assumed for them may have been drawn from a smaller one.
fn assumed_range(guess: &Guessed, best: &Rule) -> Option<Part> {
    let Some(Shown::Integer { range, is_signed: false }) = best.shown.filter(|_| guess.search.range.is_none()) else {
        return None;
    };
    let highest = best.terms.iter().filter_map(|term| term.to_i128()).max()? as u128;
    (highest < range - range / UNSEEN_SHARE).then(|| {
        Part::paragraph(format!(
            "The outputs are taken to range from 0 to {}. If they were drawn from less, by passing over any that is too large, \
             pass over such values here too. If they were scaled to less, give `range`.",
            grouped(range - 1)
        ))
    })
}

fn corrections(guess: &Guessed, best: &Rule, full: bool) -> Parts {
    let place = |index: i128| best.place_of(index);
    let is_gap = |index: i128| best.gaps.binary_search(&place(index)).is_ok();
    let Some(&(last, _)) = best.corrections().last() else { return Vec::new() };
    let row = |&(index, ref value): &(i128, Element)| {
        let given = format!("not {}", shortened(guess.written(&best.terms.at(place(index)))));
        [
            format!("a({index})"),
            format!("= {},", shortened(guess.written(value))),
            if is_gap(index) { "missing".into() } else { given },
        ]
    };
    let shown = if full { usize::MAX } else { SHOWN_CORRECTIONS };
    let mut parts =
        vec![Part::Table(TextTable::of(best.corrections().iter().take(shown).map(row)).under("By this rule:"))];
    if best.corrections().len() > shown {
        parts.push(Part::paragraph(format!(
            "There are {} more, which `full` gives.",
            grouped(best.corrections().len() - shown)
        )));
    }
    if !is_gap(last) && !best.model().is_generator() && place(last) <= 2 * best.order() {
        parts.push(Part::paragraph(format!(
            "An exception so early may be meant. As they stand, the terms from a({}) on obey the rule.",
            last + best.numbering.span(1)
        )));
    }
    parts
}

fn nothing(guess: &Guessed) -> Parts {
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
            Some(bound) if bound <= reached => format!("a higher bound on the {size}"),
            _ if more == 0 && entry.degree.is_some() => format!("a higher bound on the {size}"),
            _ if more == 0 => "more terms".into(),
            _ => counted(more, "more term"),
        };
        [name, format!("up to {size} {}", grouped(reached)), next]
    };
    let mut parts = vec![Part::Answer(format!(
        "No rule was found for {} from a({}).",
        counted(len, "term"),
        guess.search.first_index
    ))];
    if !all.is_empty() {
        let listed = all.chunk_by(|a, b| a.model == b.model).flat_map(|entries| entries.iter().take(LISTED_ORDERS));
        parts.push(Part::Table(TextTable::of(listed.map(row)).headed(&["kind", "ruled out", "the next needs"])));
    }
    if !guess.search.missing.is_empty() {
        parts.push(Part::paragraph("With a missing term, only recurrences and generators are tried."));
    }
    if !guess.findings.tried.is_empty() && !guess.search.are_rounded && guess.search.generator.is_none() {
        parts.push(Part::paragraph(format!("Also tried: {}.", guess.findings.tried.join("; "))));
    }
    parts.extend(guess.findings.outputs.iter().flat_map(|outputs| as_outputs(guess, outputs)));
    parts
}

/// What was tried on terms that look like a generator's outputs.
fn as_outputs(guess: &Guessed, outputs: &Unexplained) -> Parts {
    let names: Vec<_> = outputs.needs.iter().filter(|need| need.1 == Need::Nothing).map(|need| need.0).collect();
    let mut rows = Vec::from_iter((!names.is_empty()).then(|| ("not found", names.join(", "))));
    rows.extend(outputs.needs.iter().filter_map(|&(name, need)| match need {
        Need::Nothing => None,
        Need::About(more) => Some((name, format!("needs about {}", counted(more, "more output")))),
        Need::More => Some((name, "needs more outputs".into())),
    }));
    if guess.search.generator.is_none() {
        rows.push(match outputs.truncated_bits {
            Some(bits) => ("unknown, truncated", format!("not found with a state of up to about {bits} bits")),
            None => ("unknown, truncated", "needs 12 outputs in a row, of at least 8 bits each".into()),
        });
    }
    let linear = outputs.linear_bits.iter().map(|(bit, order)| format!("bit {bit}, of order {}", grouped(*order)));
    rows.extend((!outputs.linear_bits.is_empty()).then(|| ("linear, from the lowest", prose::listed(linear, false))));
    let table =
        TextTable::of(rows.into_iter().map(|(name, value)| [name.into(), value])).under("As a generator's outputs:");
    let scaling = Part::paragraph("If they were scaled to a range that is no power of two, give `range`.");
    let needs_range = guess.search.range.is_none() && guess.terms.iter().all(|term| term.is_integer());
    [Part::Table(table)].into_iter().chain(needs_range.then_some(scaling)).collect()
}
