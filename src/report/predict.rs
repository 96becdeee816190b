//! The report of `predict`.

use super::fitted::{Fitted, RecurrenceOptions, Rows};
use super::matrices::Matrices;
use super::parts::{Part, Table};
use super::prose::{self, counted, grouped};
use super::{Prediction, Report, Shared, verdict};
use crate::input::Input;
use crate::message::message;
use crate::synthesis::Want;
use crate::{Element, Field, Result, Sequence};
use std::sync::Arc;

impl Report {
    /// Predicted terms. Unless it is forced, an unconfirmed recurrence is a negative verdict, and one that is not even
    /// unique gives no values.
    pub fn predict(input: Input, wanted: &Prediction, force: bool) -> Result<Self> {
        Self::predict_with(vec![input], wanted, &RecurrenceOptions { force, ..RecurrenceOptions::default() })
    }

    /// Like [`predict`](Self::predict), modulo an integer, for several sequences, for words, or by a known recurrence.
    pub fn predict_with(inputs: Vec<Input>, wanted: &Prediction, options: &RecurrenceOptions) -> Result<Self> {
        let force = options.force;
        if let Some(matrices) = Matrices::among(&inputs, options)? {
            return matrices.predict(wanted, force);
        }
        let want = |field: &Field| if field.is_rational() && !force { Want::Complexity } else { Want::Leading };
        let found = Arc::new(Fitted::new(inputs, options, want)?);
        let evidence = found.evidence;
        let nothing = vec![Sequence::zeros(found.field(), 0); found.rows.len()];
        let values = Shared::new({
            let wanted = wanted.clone();
            let found = found.clone();
            let nothing = nothing.clone();
            move || match force || evidence.is_unique() {
                true => found.rule.get()?.terms(wanted.offset(found.input.first_index).as_ref(), wanted.count()),
                false => Ok(nothing.clone()),
            }
        });
        // Values that mean nothing are left out of the text, and computed only if their key is read.
        let shown = if !force && verdict::is_not_worth_computing(&found) { nothing } else { values.get()?.clone() };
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
        let mut report = Self::new(move |_| Ok([vec![answers(&for_text, &shown, &wanted)], reasons.clone()].concat()));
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

fn answers(found: &Fitted, values: &[Sequence], wanted: &Prediction) -> Part {
    let start = |row: usize| wanted.start(found.input.first_index, found.rows[row].len());
    if found.kind != Rows::Several {
        return answer(&found.kind.as_given(values.to_vec())[0], &start(0), wanted, &Element::to_string);
    }
    if values.iter().all(Sequence::is_empty) {
        return answer(&values[0], &start(0), wanted, &Element::to_string);
    }
    let row = |(row, values): (usize, &Sequence)| {
        [format!("sequence {},", row + 1), format!("from a({}):", start(row)), prose::terms(values, true)]
    };
    Part::Table(Table::of(values.iter().enumerate().map(row)).under("The terms are:"))
}

/// `first` is the index of the first value.
pub(super) fn answer(
    values: &Sequence,
    first: &Element,
    wanted: &Prediction,
    written: &dyn Fn(&Element) -> String,
) -> Part {
    let name = |offset: usize| format!("a({})", Element(&first.0 + &offset.into()));
    let the = if matches!(wanted, Prediction::Next(_)) { "The next" } else { "The" };
    match values.len() {
        0 => Part::Answer("There is no prediction.".into()),
        1 => Part::Formula(vec![format!("{} = {}", name(0), written(&values.at(0)))], None),
        count if values.field().is_binary() => Part::Answer(format!(
            "{the} {}, from {}, are {}",
            counted(count, "bit"),
            name(0),
            prose::terms(values, true)
        )),
        count => {
            let rows = values.iter().enumerate().map(|(offset, term)| [name(offset), format!("= {}", written(&term))]);
            Part::Table(Table::of(rows).under(format!("{the} {} are:", counted(count, "term"))))
        }
    }
}
