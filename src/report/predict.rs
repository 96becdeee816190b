//! The report of `predict`.

use super::fitted::{Fitted, RecurrenceOptions, Rows};
use super::matrices::Matrices;
use super::prose::{self, counted, grouped, paragraph, table};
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

        let warning = verdict::warning(&doubts).map_or(String::new(), |warning| paragraph(&warning) + "\n");
        let reason = paragraph(&match found.is_given {
            true => format!("The recurrence was given. It has order {}, and the terms obey it.", grouped(found.order)),
            false => {
                let sentence = verdict::sentence(&found, &doubts, "term");
                format!("The shortest recurrence has order {}. {sentence}", grouped(found.order))
            }
        });
        let reason = reason + &verdict::pointer_to_guess(&found);
        let [for_text, for_values, for_doubts] = [(); 3].map(|()| found.clone());
        let wanted = wanted.clone();
        let mut report = Self::new(move |_| Ok(format!("{warning}{}\n{reason}", answers(&for_text, &shown, &wanted))));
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

fn answers(found: &Fitted, values: &[Sequence], wanted: &Prediction) -> String {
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
    format!("The terms are:\n{}", table(&values.iter().enumerate().map(row).collect::<Vec<_>>()))
}

/// `first` is the index of the first value.
pub(super) fn answer(
    values: &Sequence,
    first: &Element,
    wanted: &Prediction,
    written: &dyn Fn(&Element) -> String,
) -> String {
    let name = |offset: usize| format!("a({})", Element(&first.0 + &offset.into()));
    let the = if matches!(wanted, Prediction::Next(_)) { "The next" } else { "The" };
    match values.len() {
        0 => "There is no prediction.\n".into(),
        1 => format!("{} = {}\n", name(0), written(&values.at(0))),
        count if values.field().is_binary() => {
            format!("{the} {}, from {}, are {}\n", counted(count, "bit"), name(0), prose::terms(values, true))
        }
        count => {
            let rows: Vec<_> = values
                .iter()
                .enumerate()
                .map(|(offset, term)| [name(offset), format!("= {}", written(&term))])
                .collect();
            format!("{the} {} are:\n{}", counted(count, "term"), table(&rows))
        }
    }
}
