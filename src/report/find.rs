//! The report of `find`.

use super::prose::{self, counted, details, grouped, paragraph};
use super::{Report, Shared, Value};
use crate::input::Input;
use crate::poly::text::{self, Style};
use crate::synthesis::{Solution, Want, solve};
use crate::{Evidence, Polynomial, Recurrence, Result, Sequence, complexity};
use std::sync::Arc;

/// Over Q, an unconfirmed recurrence of a higher order is not computed for the text.
const SHOWN_UNCONFIRMED_ORDER: usize = 8;
const BIT_ORDER_SAMPLE: usize = 4096;

type Key = (&'static str, fn(&Recurrence) -> Value);

const POLYNOMIAL_KEYS: [Key; 7] = [
    ("minimal_polynomial", |found| found.minimal_polynomial().into()),
    ("connection_polynomial", |found| {
        Value::Polynomial(found.connection_polynomial().coefficients().part(0, found.complexity() + 1))
    }),
    ("recurrence", |found| found.coefficients().into()),
    ("state", |found| found.state().into()),
    ("numerator", |found| Value::Polynomial(found.numerator().coefficients().part(0, found.complexity()))),
    ("minimal_hex", |found| found.minimal_polynomial().to_hex().into()),
    ("connection_hex", |found| found.connection_polynomial().to_hex().into()),
];

impl Report {
    /// The shortest recurrence. If `only` names the keys that will be asked for, it does just the work that they need.
    pub fn find(input: Input, only: Option<&[&str]>) -> Result<Self> {
        let (terms, field) = (input.terms.clone(), input.terms.field().clone());
        let needs_polynomial =
            |keys: &[&str]| POLYNOMIAL_KEYS.iter().any(|key| key.0 != "state" && keys.contains(&key.0));
        let want = if only.map_or(!field.is_rational(), needs_polynomial) { Want::Leading } else { Want::Complexity };
        let solution = Arc::new(solve(&terms, want)?);
        let (order, evidence) = (solution.complexity, Evidence::new(&field, terms.len(), solution.complexity));
        let recurrence = Shared::new({
            let (terms, solution) = (terms.clone(), solution.clone());
            move || Recurrence::from_solution(&terms, &solution)
        });
        let subject = Subject { input: input.clone(), solution, recurrence: recurrence.clone() };
        let mut report = Self::new(move |full| subject.text(full))
            .with_input(&input)
            .with("complexity", order)
            .with("first_index", input.first_index);
        report = report
            .with("unique", evidence.is_unique())
            .with("spare_terms", evidence.spare_terms())
            .with("confirmed", evidence.is_confirmed());
        for (key, value) in POLYNOMIAL_KEYS.into_iter().filter(|key| field.is_binary() || !key.0.ends_with("hex")) {
            let (recurrence, terms) = (recurrence.clone(), terms.clone());
            report = report.with_lazy(key, move || {
                if key == "state" { Ok(terms.part(0, order).into()) } else { recurrence.get().map(value) }
            });
        }
        Ok(report)
    }
}

struct Subject {
    input: Input,
    solution: Arc<Solution>,
    recurrence: Arc<Shared<Recurrence>>,
}

impl Subject {
    fn text(&self, full: bool) -> Result<String> {
        let (terms, order) = (&self.input.terms, self.solution.complexity);
        let evidence = Evidence::new(terms.field(), terms.len(), order);
        let noun = if terms.field().is_binary() { "bit" } else { "term" };
        let these =
            if terms.len() == 1 { format!("this {noun}") } else { format!("these {}", counted(terms.len(), noun)) };
        let mut text = paragraph(&match order {
            0 => format!("The linear complexity is 0: every {noun} is zero."),
            _ => format!(
                "The linear complexity is {0}: the shortest linear recurrence that gives {these} has order {0}.",
                grouped(order)
            ),
        });
        text += &paragraph(&verdict(&evidence, order, noun));
        for remark in [self.breakage()?, self.bit_order_hint()?].into_iter().flatten() {
            text += &format!("\n{}", paragraph(&remark));
        }
        if terms.field().is_rational() && !evidence.is_confirmed() && order > SHOWN_UNCONFIRMED_ORDER && !full {
            return Ok(
                text + "\nIts coefficients were not computed, since they would mean nothing. --full or --json gives them.\n"
            );
        }
        Ok(text + &details(rows(self.recurrence.get()?, self.input.first_index, full)))
    }

    /// The longest stretch of spare terms that ends in a jump, if chance does not explain it.
    fn breakage(&self) -> Result<Option<String>> {
        let (terms, field) = (&self.input.terms, self.input.terms.field());
        let (mut best, mut order) = (None, 0);
        for (number, (len, next)) in self.solution.jumps.iter().enumerate() {
            let spare = len - 1 - 2 * order;
            // Each earlier jump was another chance for such a stretch.
            let surprise = spare as f64 * field.log2_size() - (number as f64).log2();
            if order > 0
                && spare > best.map_or(0, |(spare, _, _)| spare)
                && (surprise >= 20.0 || (field.is_rational() && spare >= 2))
            {
                best = Some((spare, len - 1, order));
            }
            order = next;
        }
        let Some((spare, len, order)) = best else { return Ok(None) };
        let exact = |len| complexity(&terms.part(0, len));
        let outweighed = terms.len() >= 2 * self.solution.complexity + spare;
        if outweighed && order < 2 || field.is_rational() && (exact(len)? != order || exact(len + 1)? == order) {
            return Ok(None);
        }
        let index = i128::from(self.input.first_index) + len as i128;
        let advice = if field.is_binary() { ", and `lincomp identify` tolerates wrong bits" } else { "" };
        Ok(Some(format!(
            "A recurrence of order {} is confirmed by the first {}, and then a({index}) = {} breaks it. If that is a mistake, --take {len} shows the recurrence{advice}.",
            grouped(order),
            counted(len, "term"),
            text::shortened(terms.at(len).to_string()),
        )))
    }

    fn bit_order_hint(&self) -> Result<Option<String>> {
        let Some(order) = self.input.bit_order.filter(|_| self.input.whole_bytes) else { return Ok(None) };
        let other = self.input.terms.slice(0..BIT_ORDER_SAMPLE).in_other_bit_order();
        let (ours, theirs) = (complexity(&self.input.terms.part(0, other.len()))?, complexity(&other)?);
        let is_far_lower = 4 * theirs <= 3 * ours && Evidence::new(other.field(), other.len(), theirs).is_confirmed();
        Ok(is_far_lower.then(|| {
            format!(
                "In the other bit order the first {} have complexity {theirs}, and not {ours}: try --bit-order {}.",
                counted(other.len(), "bit"),
                order.other()
            )
        }))
    }
}

pub(super) fn verdict(evidence: &Evidence, order: usize, noun: &str) -> String {
    let (spare, more) = (evidence.spare_terms(), counted(evidence.terms_to_confirm(), &format!("more {noun}")));
    if evidence.is_confirmed() {
        return format!(
            "It is confirmed: {} determine it, and it predicts the other {}.",
            counted(2 * order, noun),
            grouped(spare)
        );
    }
    if evidence.is_unique() {
        let spare = if spare == 0 { "none".into() } else { format!("only {spare}") };
        return format!(
            "It is not confirmed. The {noun}s determine it, with {spare} to spare, but any {noun}s fit a recurrence of about half their number. {more} that fit would confirm it."
        );
    }
    let needed = counted(-spare, &format!("more {noun}"));
    format!(
        "It is not confirmed. The {noun}s are too few even to determine it: others of that order fit too. {needed} would determine one, and {more} that fit would confirm it."
    )
}

fn rows(found: &Recurrence, first_index: i64, full: bool) -> Vec<(&'static str, String)> {
    let (most, connection) = (prose::most(full), found.connection_polynomial());
    // Over GF(p^m), the letter a is the generator.
    let name = if found.field().degree() > 1 { "s" } else { "a" };
    let right = text::sum(&found.coefficients(), false, Style::Plain, most, |index| format!("{name}(n-{})", index + 1));
    let start = i128::from(first_index) + found.complexity() as i128;
    let mut rows = vec![("recurrence", format!("{name}(n) = {right} for n >= {start}"))];
    rows.extend((found.complexity() > 0).then(|| ("first terms", prose::terms(&found.state(), full))));
    rows.push(("minimal polynomial", prose::polynomial(&found.minimal_polynomial(), full)));
    if found.field().is_binary() {
        rows.push(("connection polynomial", prose::polynomial(&connection, full)));
        return rows;
    }
    let series = |polynomial: &Polynomial, shift: i64| ascending(polynomial.coefficients(), shift, most);
    let numerator = series(&found.numerator(), first_index.clamp(i64::MIN / 2, i64::MAX / 2));
    let numerator = if numerator.contains([' ', '/']) { format!("({numerator})") } else { numerator };
    rows.extend([
        ("connection polynomial", series(&connection, 0)),
        ("generating function", format!("{numerator}/({})", series(&connection, 0))),
    ]);
    rows
}

fn ascending(coefficients: &Sequence, shift: i64, most: usize) -> String {
    text::sum(coefficients, false, Style::Plain, most, |power| Style::Plain.monomial(&[("x", power as i64 + shift)]))
}
