//! A guess, for people.

use super::Guessed;
use crate::report::listing::Predicted;
use crate::report::parts::{Part, Parts, TextTable, details};
use crate::report::prose::{self, counted, grouped};
use crate::report::verdict;
use lincomp_core::{Element, Result, Shown, Style, shortened};
use lincomp_guess::{Model, Rule, RuledOut};

const LONGEST_SERIES: usize = 200;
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
    if best.model() != Model::Constant {
        let series =
            guess.of_any_rule(Rule::generating_function)?.filter(|series| full || series.len() <= LONGEST_SERIES);
        rows.extend(series.map(|series| ("generating function", series)));
        rows.extend(best.asymptotics()?.map(|growth| ("for large n", growth.to_string())));
    }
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
        parts.push(guess.labels.answer(guess.wanted.article(), &values, guess.notation.clone())?.in_passing());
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
        0.0 if guess.values.is_empty() => Part::paragraph("More outputs would tell the states apart."),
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
    let Some(Shown::Integer { range, is_signed: false }) = best.shown.filter(|_| !guess.has_range()) else {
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
    if let Some(outputs) = guess.findings.outputs.as_ref().filter(|_| guess.has_range()) {
        let answer = Part::Answer(format!("No known generator was found for {}.", counted(len, "output")));
        return [vec![answer], super::outputs::parts(guess, outputs)].concat();
    }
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
    let index = "The exponential series depends on the index. If the first term is a(1), say so with `first_index=1`.";
    parts.extend(guess.findings.may_need_index.then(|| Part::paragraph(index)));
    parts.extend(guess.findings.outputs.iter().flat_map(|outputs| super::outputs::parts(guess, outputs)));
    parts.extend(guess.findings.likely_range.as_ref().map(|range| {
        Part::paragraph(format!(
            "If these are random draws, give the range that they were drawn from, such as `range={range}`."
        ))
    }));
    parts
}
