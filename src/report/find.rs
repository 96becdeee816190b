//! The report of `find`.

use super::fitted::{Fitted, RecurrenceOptions, RowKind};
use super::matrices::Matrices;
use super::parts::{Part, Parts, details};
use super::prose::{self, counted, grouped};
use super::{Report, Value, verdict};
use lincomp_core::poly::factor_over_q;
use lincomp_core::poly::text::{self};
use lincomp_core::synthesis::{Solution, Want};
use lincomp_core::{Evidence, Field, Polynomial, Recurrence, Result, Sequence, Style, complexity, invalid};
use lincomp_guess::{Stretch, broken_stretch, closed_form, lagged_sum};
use lincomp_input::Input;
use std::sync::Arc;

/// `identify` finds nothing in fewer bits.
const SHORTEST_CAPTURE: usize = 64;
const BIT_ORDER_SAMPLE: usize = 4096;
/// The text has a closed form up to this order, for numbers of up to this many bits.
const CLOSED_FORM_ORDER: usize = 12;
const CLOSED_FORM_BITS: usize = 48;

type PolynomialKey = (&'static str, fn(&Fitted) -> Result<Value>);

const POLYNOMIAL_KEYS: [PolynomialKey; 7] = [
    ("minimal_polynomial", |found| Ok(Value::Polynomial(found.rule.get()?.connection().reversed()))),
    ("connection_polynomial", |found| Ok(Value::Polynomial(found.rule.get()?.connection()))),
    ("recurrence", |found| Ok(found.rule.get()?.coefficients().into())),
    ("state", |found| Ok(found.value_of(found.states()))),
    ("numerator", |found| {
        let mut numerators = found.numerators()?.into_iter().map(Value::Polynomial);
        Ok(if found.kind == RowKind::One { numerators.next().into() } else { numerators.collect() })
    }),
    ("minimal_hex", |found| Ok(Polynomial::new(found.rule.get()?.connection().reversed()).to_hex().into())),
    ("connection_hex", |found| Ok(Polynomial::new(found.rule.get()?.connection()).to_hex().into())),
];

impl Report {
    /// The shortest recurrence. If `only` names the keys that will be asked for, it does just the work that they need.
    pub fn find(inputs: Vec<Input>, options: &RecurrenceOptions, only: Option<&[String]>) -> Result<Self> {
        if options.recurrence.is_some() || options.force {
            return Err(invalid!("`recurrence` and `force` apply only to predicting"));
        }
        if let Some(terms) = super::parameter::WithParameter::among(&inputs) {
            return terms.find(options);
        }
        if let Some(matrices) = Matrices::among(&inputs, options)? {
            return Ok(matrices.generator());
        }
        let needs_polynomial =
            |keys: &[String]| POLYNOMIAL_KEYS.iter().any(|key| key.0 != "state" && keys.iter().any(|own| own == key.0));
        let want = |field: &Field| {
            if only.map_or(!field.is_rational(), needs_polynomial) { Want::Leading } else { Want::Complexity }
        };
        let found = Arc::new(Fitted::new(inputs, options, want)?);
        let [for_text, for_summary, for_doubts] = [(); 3].map(|()| found.clone());
        let mut report = found
            .described(Self::new(move |full| text(&for_text, full)))
            .with("complexity", found.order)
            .with("first_index", found.input.first_index)
            .with("index_step", found.input.index_step)
            .with("unique", found.evidence.is_unique())
            .with("spare_terms", found.evidence.spare_terms())
            .with("confirmed", found.evidence.is_confirmed())
            .with_lazy("doubts", move || Ok(verdict::names(&for_doubts.doubts()?)));
        report.summary = Some(Box::new(move |full| summary(&for_summary, full)));
        for (key, value) in
            POLYNOMIAL_KEYS.into_iter().filter(|key| found.field().is_binary() || !key.0.ends_with("hex"))
        {
            let found = found.clone();
            report = report.with_lazy(key, move || value(&found));
        }
        Ok(report)
    }
}

fn summary(found: &Fitted, full: bool) -> Result<String> {
    let ring = found.ring.as_ref().map_or(found.field().to_string(), |ring| ring.to_string());
    let complexity = format!("complexity {} over {}", grouped(found.order), text::shortened(ring));
    if !found.evidence.is_confirmed() {
        return Ok(format!("{complexity}, not confirmed"));
    }
    Ok(format!(
        "{complexity}, {}: {}",
        verdict::in_brief(&found.doubts()?, "confirmed"),
        holding(found, prose::most(full))?
    ))
}

fn text(found: &Fitted, full: bool) -> Result<Parts> {
    let noun = if found.field().is_binary() && found.kind == RowKind::One { "bit" } else { "term" };
    let scope = match found.kind {
        _ if found.order == 0 => format!(": every {noun} is zero"),
        RowKind::One => String::new(),
        RowKind::Several => format!(", for the {} together", counted(found.rows.len(), "sequence")),
        RowKind::Planes(_) => ", for all the bits of the words together".into(),
    };
    let is_shown = full || !verdict::is_not_worth_computing(found);
    let mut parts = vec![Part::Answer(format!("The linear complexity is {}{scope}.", grouped(found.order)))];
    if is_shown {
        let most = prose::most(full);
        let latex = lincomp_guess::holding_from(
            formula(found, Style::Latex, most)?,
            found.input.numbering().index(found.order),
        );
        parts.push(Part::Formula(vec![holding(found, most)?], Some(latex)));
    }
    let doubts = if found.evidence.is_confirmed() { found.doubts()? } else { Vec::new() };
    parts.push(verdict::of_fitted(found, &doubts, noun));
    parts.extend(if is_shown { details(rows(found, full)?) } else { vec![verdict::not_computed()] });
    if let Some(solution) = &found.solution {
        parts
            .extend(bit_order_hint(&found.input)?.map_or_else(|| error_hints(found, solution), |hint| Ok(vec![hint]))?);
    }
    parts.extend(verdict::pointer_to_guess(found));
    Ok(parts)
}

/// Names a term that may be wrong, and points to the command that tolerates wrong bits.
fn error_hints(found: &Fitted, solution: &Solution) -> Result<Parts> {
    let terms = &found.rows[0];
    let broken = broken_stretch(terms, solution)?.map(|Stretch { len, order }| {
        Part::paragraph(format!(
            "A recurrence of order {} fits the first {} with some to spare, and then a({}) = {} breaks it. If that is a mistake, `take={len}` shows the recurrence.",
            grouped(order),
            counted(len, "term"),
            found.input.numbering().index(len),
            text::shortened(terms.at(len).to_string()),
        ))
    });
    let may_be_capture = broken.is_some() || (terms.len() >= SHORTEST_CAPTURE && !found.evidence.is_confirmed());
    let hint = "One wrong bit is enough to hide a short register. If these bits were captured, try `lincomp identify`.";
    Ok(broken.into_iter().chain((terms.field().is_binary() && may_be_capture).then(|| Part::referral(hint))).collect())
}

fn bit_order_hint(input: &Input) -> Result<Option<Part>> {
    let Some(order) = input.bit_order.filter(|_| input.whole_bytes) else { return Ok(None) };
    let other = input.terms.slice(0..BIT_ORDER_SAMPLE).in_other_bit_order();
    let ours = complexity(&input.terms.part(0, other.len()))?;
    let theirs = complexity(&other)?;
    let is_far_lower = 4 * theirs <= 3 * ours && Evidence::new(other.field(), other.len(), theirs).is_confirmed();
    Ok(is_far_lower.then(|| {
        Part::paragraph(format!(
            "In the other bit order the first {} have complexity {theirs}, and not {ours}: try `bit_order={}`.",
            counted(other.len(), "bit"),
            order.other()
        ))
    }))
}

/// Coefficients as people would write them.
fn signed(found: &Fitted, coefficients: Sequence) -> Sequence {
    found.ring.as_ref().map_or(coefficients.clone(), |ring| ring.signed(&coefficients))
}

fn formula(found: &Fitted, style: Style, most: usize) -> Result<String> {
    // Over GF(p^m), the letter a is the generator.
    let name = if found.field().degree() > 1 { "s" } else { "a" };
    let coefficients = signed(found, found.rule.get()?.coefficients());
    let right = lagged_sum(&coefficients, name, found.input.numbering(), style, most);
    let right = if matches!(found.kind, RowKind::Planes(_)) { right.replace('+', style.xor()) } else { right };
    Ok(format!("{name}(n) = {right}"))
}

/// The recurrence, and where it holds from.
fn holding(found: &Fitted, most: usize) -> Result<String> {
    let start = found.input.numbering().index(found.order);
    Ok(format!("{} for n >= {start}", formula(found, Style::Plain, most)?))
}

fn quick_closed_form(found: &Fitted) -> Result<Option<String>> {
    let is_short = (1..=CLOSED_FORM_ORDER).contains(&found.order) && found.evidence.is_confirmed();
    if !is_short || found.solution.is_none() || !found.field().is_rational() {
        return Ok(None);
    }
    let state = found.rows[0].part(0, found.order);
    let connection = found.rule.get()?.connection();
    if state.iter().chain(connection.iter()).any(|number| number.0.height_bits() > CLOSED_FORM_BITS) {
        return Ok(None);
    }
    let recurrence = Recurrence::known(&state, found.order, Polynomial::new(connection));
    let Some(factors) = factor_over_q(&recurrence.minimal_polynomial())? else { return Ok(None) };
    let form = closed_form(&recurrence, &factors, found.input.numbering())?;
    Ok(form.map(|form| format!("a(n) = {} for n >= {}", form.text, form.from)))
}

fn rows(found: &Fitted, full: bool) -> Result<Vec<(&'static str, String)>> {
    let most = prose::most(full);
    let connection = signed(found, found.rule.get()?.connection());
    let mut rows = Vec::new();
    if found.order > 0 && found.kind != RowKind::Several {
        rows.push(("first terms", prose::terms(&found.kind.as_given(found.states())[0], full)));
    }
    rows.extend(quick_closed_form(found)?.map(|form| ("closed form", form)));
    rows.push(("minimal polynomial", prose::polynomial(&Polynomial::new(connection.reversed()), full)));
    if found.field().is_binary() {
        rows.push(("connection polynomial", prose::polynomial(&Polynomial::new(connection), full)));
        return Ok(rows);
    }
    rows.push(("connection polynomial", text::series(&connection, 0, 1, most)));
    if found.kind == RowKind::One {
        let numerator = signed(found, found.numerators()?.swap_remove(0));
        let Input { first_index, index_step, .. } = found.input;
        rows.push(("generating function", text::fraction([&numerator, &connection], first_index, index_step, most)));
    }
    Ok(rows)
}
