//! The report of `find`.

use super::prose::{self, counted, details, grouped, paragraph};
use super::verdict::{self, doubts_of};
use super::{Report, Shared, Value};
use crate::input::Input;
use crate::poly::text::{self, Style};
use crate::recurrence::{Breakage, breakage};
use crate::synthesis::{Solution, Want, solve};
use crate::{Evidence, Polynomial, Recurrence, Result, Sequence, complexity};
use std::sync::Arc;

/// `identify` finds nothing in fewer bits.
const SHORTEST_CAPTURE: usize = 64;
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
        let terms = input.terms.clone();
        let field = input.terms.field().clone();
        let needs_polynomial =
            |keys: &[&str]| POLYNOMIAL_KEYS.iter().any(|key| key.0 != "state" && keys.contains(&key.0));
        let want = if only.map_or(!field.is_rational(), needs_polynomial) { Want::Leading } else { Want::Complexity };
        let solution = Arc::new(solve(&terms, want)?);
        let order = solution.complexity;
        let evidence = Evidence::new(&field, terms.len(), solution.complexity);
        let recurrence = Shared::new({
            let terms = terms.clone();
            let solution = solution.clone();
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
            .with("confirmed", evidence.is_confirmed())
            .with_lazy("doubts", {
                let terms = terms.clone();
                let recurrence = recurrence.clone();
                move || Ok(verdict::names(&doubts_of(&terms, order, &recurrence)?))
            });
        for (key, value) in POLYNOMIAL_KEYS.into_iter().filter(|key| field.is_binary() || !key.0.ends_with("hex")) {
            let recurrence = recurrence.clone();
            let terms = terms.clone();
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
        let terms = &self.input.terms;
        let order = self.solution.complexity;
        let evidence = Evidence::new(terms.field(), terms.len(), order);
        let noun = if terms.field().is_binary() { "bit" } else { "term" };
        let these =
            if terms.len() == 1 { format!("this {noun}") } else { format!("these {}", counted(terms.len(), noun)) };
        let doubts = if evidence.is_confirmed() { doubts_of(terms, order, &self.recurrence)? } else { Vec::new() };
        let mut text = verdict::warning(&doubts).map_or(String::new(), |warning| paragraph(&warning) + "\n");
        text += &paragraph(&match order {
            0 => format!("The linear complexity is 0: every {noun} is zero."),
            _ => format!(
                "The linear complexity is {0}: the shortest linear recurrence that gives {these} has order {0}.",
                grouped(order)
            ),
        });
        text += &paragraph(&verdict::sentence(&evidence, &doubts, order, noun));
        let error_hint = match self.bit_order_hint()? {
            Some(hint) => Some(hint),
            None => self.error_hint(&evidence)?,
        };
        text.extend(error_hint.map(|hint| format!("\n{}", paragraph(&hint))));
        if verdict::is_not_worth_computing(terms, order) && !full {
            return Ok(
                text + "\nIts coefficients were not computed, since they would mean nothing. --full or --json gives them.\n"
            );
        }
        Ok(text + &details(rows(self.recurrence.get()?, self.input.first_index, full)))
    }

    /// Names a term that may be wrong, or else points to the command that tolerates wrong bits.
    fn error_hint(&self, evidence: &Evidence) -> Result<Option<String>> {
        let terms = &self.input.terms;
        let may_be_capture = terms.field().is_binary() && terms.len() >= SHORTEST_CAPTURE;
        let Some(Breakage { len, order }) = breakage(terms, &self.solution)? else {
            let hint = "One wrong bit is enough to hide a short register. If these bits were captured, try `lincomp identify`.";
            return Ok((may_be_capture && !evidence.is_confirmed()).then(|| hint.into()));
        };
        let index = i128::from(self.input.first_index) + len as i128;
        let advice = if terms.field().is_binary() { ", and `lincomp identify` tolerates wrong bits" } else { "" };
        Ok(Some(format!(
            "A recurrence of order {} fits the first {} with some to spare, and then a({index}) = {} breaks it. If that is a mistake, --take {len} shows the recurrence{advice}.",
            grouped(order),
            counted(len, "term"),
            text::shortened(terms.at(len).to_string()),
        )))
    }

    fn bit_order_hint(&self) -> Result<Option<String>> {
        let Some(order) = self.input.bit_order.filter(|_| self.input.whole_bytes) else { return Ok(None) };
        let other = self.input.terms.slice(0..BIT_ORDER_SAMPLE).in_other_bit_order();
        let ours = complexity(&self.input.terms.part(0, other.len()))?;
        let theirs = complexity(&other)?;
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

fn rows(found: &Recurrence, first_index: i64, full: bool) -> Vec<(&'static str, String)> {
    let most = prose::most(full);
    let connection = found.connection_polynomial();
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
    let denominator = series(&connection, 0);
    let function = if denominator == "1" {
        numerator
    } else if numerator.contains([' ', '/']) {
        format!("({numerator})/({denominator})")
    } else {
        format!("{numerator}/({denominator})")
    };
    rows.push(("connection polynomial", denominator));
    rows.push(("generating function", function));
    rows
}

fn ascending(coefficients: &Sequence, shift: i64, most: usize) -> String {
    text::sum(coefficients, false, Style::Plain, most, |power| Style::Plain.monomial(&[("x", power as i64 + shift)]))
}
