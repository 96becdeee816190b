//! The report of `predict`.

use super::fitted::{Fitted, RecurrenceOptions, RowKind};
use super::listing::{LONGEST_TABLE, Notation, Predicted};
use super::matrices::Matrices;
use super::parts::{Part, Parts, TextTable};
use super::prose::{self, grouped};
use super::{Lazy, Prediction, Report, verdict};
use lincomp_core::synthesis::Want;
use lincomp_core::{Element, Field, Result, Sequence, ensure_room, message};
use lincomp_input::Input;
use std::sync::Arc;

impl Report {
    /// Predicted terms. Unless it is forced, an unconfirmed recurrence is a negative verdict, and one that is not even
    /// unique gives no values.
    pub fn predict(inputs: Vec<Input>, wanted: &Prediction, options: &RecurrenceOptions) -> Result<Self> {
        let force = options.force;
        if let Some(terms) = super::parameter::WithParameter::among(&inputs) {
            return terms.predict(wanted, options);
        }
        if let Some(stated) = super::stated::equation(options, &inputs)? {
            let Some(coefficients) = stated.as_constant() else {
                return super::stated::predict(&stated, inputs, wanted, options);
            };
            let recurrence = Some(lincomp_core::settings::Operand::Terms(coefficients));
            return Self::predict(inputs, wanted, &RecurrenceOptions { recurrence, ..options.clone() });
        }
        if let Some(matrices) = Matrices::among(&inputs, options)? {
            return matrices.predict(wanted, force);
        }
        let want = |field: &Field| if field.is_rational() && !force { Want::Complexity } else { Want::Leading };
        let found = Arc::new(Fitted::new(inputs, options, want)?);
        let evidence = found.evidence;
        let wanted = &wanted.as_asked_by(&found.input);
        let place = wanted.place(&found.input)?.map(|place| Element(place.into()));
        let nothing = vec![Sequence::zeros(found.field(), 0); found.rows.len()];
        let values = Lazy::new({
            let wanted = wanted.clone();
            let found = found.clone();
            let nothing = nothing.clone();
            move || match force || evidence.is_unique() {
                true => found.rule.get()?.terms(place.as_ref(), wanted.count()),
                false => Ok(nothing.clone()),
            }
        });
        // Values that mean nothing are left out of the text, and computed only if their key is read.
        let held = |rows: Vec<Sequence>| found.kind.as_given(rows).into_iter().map(Predicted::held).collect();
        let shown: Vec<_> = match force || evidence.is_unique() {
            _ if !force && verdict::is_not_worth_computing(&found) => held(nothing),
            true if found.kind == RowKind::One && wanted.count() > LONGEST_TABLE && !found.field().is_rational() => {
                vec![streamed(&found, wanted)?]
            }
            _ => held(values.get()?.clone()),
        };
        let doubts = if evidence.is_confirmed() { found.doubts()? } else { Vec::new() };

        let order = format!(
            "The recurrence {}has order {}.",
            if found.is_given { "was given, and " } else { "" },
            grouped(found.order)
        );
        let certainty = match found.is_given {
            true => Part::Certainty("The terms obey it.".into()),
            false => verdict::of_fitted(&found, &doubts, "term"),
        };
        let mut reasons = vec![certainty.after(&order)];
        reasons
            .extend((!force && !evidence.is_unique()).then(|| Part::paragraph("`force` predicts from one of them.")));
        reasons.extend(verdict::pointer_to_guess(&found));
        let [for_text, for_values, for_doubts] = [(); 3].map(|()| found.clone());
        let wanted = wanted.clone();
        let mut report = Self::new(move |_| Ok([answers(&for_text, &shown, &wanted)?, reasons.clone()].concat()));
        report.judge_prediction(&evidence, &doubts, force);
        if found.rows.iter().any(|row| row.len() < found.order) {
            report.note(message!(
                "a sequence of fewer than {} terms cannot be continued, and has no values",
                found.order
            ));
        }
        Ok(found
            .described(report)
            .with_lazy("values", move || Ok(for_values.value_of(values.get()?.clone())))
            .with("confirmed", evidence.is_confirmed())
            .with_lazy("doubts", move || Ok(verdict::names(&for_doubts.doubts()?)))
            .with("unique", evidence.is_unique())
            .with("complexity", found.order))
    }
}

/// The terms of one sequence, computed only as they are printed.
fn streamed(found: &Arc<Fitted>, wanted: &Prediction) -> Result<Predicted> {
    ensure_room(wanted.count(), 0)?;
    let (found, first) = (found.clone(), wanted.labels(&found.input, found.rows[0].len())?.place);
    let predicted = Predicted::computed(wanted.count(), found.order, move |range| {
        Ok(found.rule.get()?.terms(Some(&Element((&first + range.start).into())), range.len())?.swap_remove(0))
    });
    // An index that the recurrence cannot reach is an error before anything is printed.
    (predicted.terms)(0..1)?;
    Ok(predicted)
}

fn answers(found: &Fitted, values: &[Predicted], wanted: &Prediction) -> Result<Parts> {
    let labels = |row: usize| wanted.labels(&found.input, found.rows[row].len());
    let notation = Notation::of(&found.input);
    if found.kind != RowKind::Several || values.iter().all(|row| row.count == 0) {
        return Ok(vec![labels(0)?.answer(wanted.article(), &values[0], notation)?]);
    }
    let rows = values.iter().enumerate();
    if wanted.count() > LONGEST_TABLE {
        return rows
            .map(|(row, terms)| labels(row)?.answer(&format!("In sequence {}, the", row + 1), terms, notation.clone()))
            .collect();
    }
    let row = |(row, values): (usize, &Predicted)| {
        let terms = (values.terms)(0..values.count)?;
        let terms = match notation {
            Notation::Exact => prose::terms(&terms, true),
            _ => terms.iter().map(|term| notation.written(&term)).collect::<Vec<_>>().join(", "),
        };
        Ok([format!("sequence {},", row + 1), format!("from {}:", labels(row)?.at(0)), terms])
    };
    Ok(vec![Part::Table(TextTable::of(rows.map(row).collect::<Result<Vec<_>>>()?).under("The terms are:"))])
}
