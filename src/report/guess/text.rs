//! A guess, for people.

use super::Guess;
use crate::Result;
use crate::guess::{self, Answer, Limit, Model, Rule};
use crate::poly::Factor;
use crate::poly::text::{self, Style, shortened};
use crate::report::predict::answer as predicted;
use crate::report::prose::{self, counted, details, grouped, paragraph, table};
use crate::report::verdict;

/// A longer closed form is left out, unless the text is full.
const SHOWN_CHARACTERS: usize = 400;
const SHOWN_CORRECTIONS: usize = 8;

pub fn summary(guess: &Guess, full: bool) -> String {
    let Some(best) = guess.answers.first() else { return "no rule found".into() };
    let rule = guess::formula(&best.rule, Style::Plain, prose::most(full)).unwrap_or_else(|| kind(&best.rule));
    let evidence = verdict::in_brief(&best.doubts, &format!("{} spare", grouped(best.spare)));
    format!("{}, {evidence}: {rule}", best.rule.model())
}

fn kind(rule: &Rule) -> String {
    let order = grouped(rule.order());
    let shape = rule.degree().map_or(format!("order {order}"), |degree| format!("order {order} and degree {degree}"));
    match rule {
        Rule::Constant(_) => format!("a recurrence with constant coefficients, of {shape}"),
        Rule::Polynomial(_) => format!("a recurrence with polynomial coefficients, of {shape}"),
        Rule::Algebraic(_) => format!("an algebraic equation for the generating function, of {shape}"),
        Rule::Modular(recurrence, congruential) => {
            let what = if congruential.is_some() {
                "a congruential generator".into()
            } else {
                format!("a recurrence of {shape}")
            };
            format!("{what} modulo {}", shortened(recurrence.modulus().value().to_string()))
        }
        Rule::Xor(_, words) => format!("a recurrence of {shape} on words of {} bits, added by XOR", words.width),
        Rule::Mt19937(twister) => format!("the Mersenne Twister of {} bits", twister.format.width),
    }
}

pub fn whole(guess: &Guess, full: bool) -> Result<String> {
    let Some(best) = guess.answers.first() else { return Ok(nothing(guess)) };
    let mut text = verdict::warning(&best.doubts).map_or(String::new(), |warning| paragraph(&warning) + "\n");
    text += &paragraph(&format!(
        "Found: {}. It fits with {} to spare, which is evidence and no proof.",
        kind(&best.rule),
        counted(best.spare, "equation")
    ));
    text += &corrections(guess, best, full);
    let rows = rows(guess, best, full)?;
    if !rows.is_empty() {
        text += &details(rows);
    }
    let start = guess.wanted.start(guess.problem.first_index, guess.problem.len());
    text += &format!("\n{}", predicted(&guess.values, &start, &guess.wanted));
    for other in &guess.answers[1..] {
        let doubts = if other.is_sure() { "" } else { ", with doubts" };
        text += &format!(
            "\n{}",
            paragraph(&format!("Also fits{doubts}: {}. --model {} shows it.", kind(&other.rule), other.rule.model()))
        );
    }
    Ok(text)
}

fn corrections(guess: &Guess, best: &Answer, full: bool) -> String {
    let is_gap = |place: &usize| guess.problem.gaps.binary_search(place).is_ok();
    let Some((last, _)) = best.corrections.last() else { return String::new() };
    let row = |(place, value): &(usize, crate::Element)| {
        let given = if is_gap(place) {
            "missing".into()
        } else {
            format!("not {}", shortened(guess.problem.terms.at(*place).to_string()))
        };
        [format!("a({})", guess.index(*place)), format!("= {},", shortened(value.to_string())), given]
    };
    let shown = if full { usize::MAX } else { SHOWN_CORRECTIONS };
    let mut text =
        format!("\nBy this rule:\n{}", table(&best.corrections.iter().take(shown).map(row).collect::<Vec<_>>()));
    if best.corrections.len() > shown {
        text += &format!("  (and {} more, which --full prints)\n", grouped(best.corrections.len() - shown));
    }
    if !is_gap(last) && *last <= 2 * best.rule.order() {
        let sentence = format!(
            "An exception so early may be meant. As they stand, the terms from a({}) on obey the rule.",
            guess.index(last + 1)
        );
        text += &format!("\n{}", paragraph(&sentence));
    }
    text
}

fn rows(guess: &Guess, best: &Answer, full: bool) -> Result<Vec<(&'static str, String)>> {
    let most = prose::most(full);
    let Some(formula) = guess::formula(&best.rule, Style::Plain, most) else { return Ok(Vec::new()) };
    let start = match &best.rule {
        Rule::Algebraic(_) => {
            let first = guess.problem.first_index;
            return Ok(vec![
                ("equation", formula),
                (
                    "where",
                    format!(
                        "A(x) = Sum_{{k>=0}} a({})*x^k",
                        if first == 0 { "k".into() } else { format!("k{first:+}") }
                    ),
                ),
            ]);
        }
        Rule::Polynomial(operator) => operator.start,
        Rule::Modular(_, Some(_)) => 1,
        rule => rule.order(),
    };
    let mut rows = vec![("recurrence", format!("{formula} for n >= {}", guess.index(start)))];
    let Rule::Constant(recurrence) = &best.rule else { return Ok(rows) };
    let form = guess.closed_form()?.filter(|form| full || form.text.len() <= SHOWN_CHARACTERS);
    rows.extend(form.map(|form| ("closed form", format!("a(n) = {} for n >= {}", form.text, form.from))));
    let [numerator, connection] = [recurrence.numerator(), recurrence.connection_polynomial()];
    rows.push((
        "generating function",
        text::fraction(numerator.coefficients(), connection.coefficients(), guess.problem.first_index, most),
    ));
    let factors = guess.factors.get()?.as_ref().filter(|factors| !factors.is_empty());
    rows.extend(factors.map(|factors| ("minimal polynomial", factored(factors, most))));
    rows.extend(
        guess
            .growth()?
            .filter(|&growth| growth != 1.0 && growth != 0.0)
            .map(|growth| ("growth", format!("about {growth}^n"))),
    );
    Ok(rows)
}

fn factored(factors: &[Factor], most: usize) -> String {
    let written = |factor: &Factor| {
        let text = factor.polynomial.text(Style::Plain, most);
        let is_alone = factors.len() == 1 && factor.multiplicity == 1;
        let base = if is_alone || text == "x" { text } else { format!("({text})") };
        Style::Plain.monomial(&[(&base, factor.multiplicity as i64)])
    };
    factors.iter().map(written).collect::<Vec<_>>().join("*")
}

fn nothing(guess: &Guess) -> String {
    let problem = &guess.problem;
    let limits = guess::limits(problem, guess.only);
    let row = |limit: &Limit| {
        let (name, size) = match (limit.model, limit.order) {
            (Model::Polynomial, Some(order)) => (format!("polynomial coefficients, order {order}"), "degree"),
            (_, Some(order)) => (format!("algebraic equation, order {order}"), "degree"),
            (_, None) => ("constant coefficients".into(), "order"),
        };
        let reached = limit.reached.map_or("nothing".into(), |reached| format!("up to {size} {}", grouped(reached)));
        let next = match limit.more_terms {
            0 => format!("a higher --{size}"),
            more => counted(more, "more term"),
        };
        [name, reached, next]
    };
    let mut text = paragraph(&format!(
        "No rule was found for {} from a({}). Most sequences have none of these kinds, and a larger rule needs more terms.",
        counted(problem.len(), "term"),
        problem.first_index
    ));
    if !limits.is_empty() {
        let header = ["", "ruled out", "the next needs"].map(String::from);
        text += &table(&[header].into_iter().chain(limits.iter().map(row)).collect::<Vec<_>>());
    }
    let others = match guess.only {
        _ if !problem.gaps.is_empty() => "With a missing term, only constant coefficients are tried.",
        None if problem.has_integers() => {
            "Higher orders were tried as far as the terms allow. So were generators: a recurrence modulo an unknown number, words added by XOR, and the Mersenne Twister, which needs 624 outputs."
        }
        Some(Model::Mt19937) => "The Mersenne Twister needs 624 whole outputs of 32 bits in a row, or 312 of 64 bits.",
        _ => return text,
    };
    format!("{text}\n{}", paragraph(others))
}
