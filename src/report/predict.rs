//! The report of `predict`.

use super::prose::{self, counted, grouped, paragraph, table};
use super::verdict::{self, doubts_of};
use super::{Report, Shared};
use crate::input::Input;
use crate::message::message;
use crate::synthesis::{Want, solve};
use crate::{Element, Evidence, Recurrence, Result, Sequence};

/// Which terms to predict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Prediction {
    /// This many after the last one given.
    Next(usize),
    /// The one with this index, counted as the input's first index says.
    At(Element),
}

impl Report {
    /// Predicted terms. Unless it is forced, an unconfirmed recurrence is a negative verdict, and one that is not even
    /// unique gives no values.
    pub fn predict(input: Input, wanted: &Prediction, force: bool) -> Result<Self> {
        let terms = input.terms.clone();
        let field = input.terms.field();
        let solution = solve(&terms, if field.is_rational() && !force { Want::Complexity } else { Want::Leading })?;
        let order = solution.complexity;
        let evidence = Evidence::new(field, terms.len(), order);
        let recurrence = Shared::new({
            let terms = terms.clone();
            move || Recurrence::from_solution(&terms, &solution)
        });
        let origin = Element::from(input.first_index).0;
        let first = match wanted {
            Prediction::Next(_) => &origin + &terms.len().into(),
            Prediction::At(index) => index.0.clone(),
        };
        let values = Shared::new({
            let field = field.clone();
            let wanted = wanted.clone();
            let recurrence = recurrence.clone();
            move || match &wanted {
                _ if !force && !evidence.is_unique() => Ok(Sequence::zeros(&field, 0)),
                Prediction::Next(count) => recurrence.get()?.next_terms(*count),
                Prediction::At(index) => Sequence::new(&field, [recurrence.get()?.term(Element(&index.0 - &origin))?]),
            }
        });
        // Values that mean nothing are left out of the text, and computed only if their key is read.
        let is_withheld = !force && verdict::is_not_worth_computing(&terms, order);
        let shown = if is_withheld { Sequence::zeros(field, 0) } else { values.get()?.clone() };
        let doubts = if evidence.is_confirmed() { doubts_of(&terms, order, &recurrence)? } else { Vec::new() };

        let warning = verdict::warning(&doubts).map_or(String::new(), |warning| paragraph(&warning) + "\n");
        let sentence = verdict::sentence(&evidence, &doubts, order, "term");
        let reason = paragraph(&format!("The shortest recurrence has order {}. {sentence}", grouped(order)));
        let mut report =
            Self::new(move |_| Ok(format!("{warning}{}\n{reason}", answer(&shown, &Element(first.clone())))));
        report.positive = force || evidence.is_confirmed();
        if !report.positive {
            let what = match evidence.is_unique() {
                true => "is not confirmed, so any values may be wrong",
                false => "is not even unique, so there are no values",
            };
            report.note(message!("the recurrence {what}; give more terms, or use `force`"));
        }
        if !doubts.is_empty() {
            report.note(message!("the values are doubtful: a recurrence fits, but {}", verdict::reasons(&doubts)));
        }
        Ok(report
            .with_input(&input)
            .with_lazy("values", move || Ok(values.get()?.clone().into()))
            .with("confirmed", evidence.is_confirmed())
            .with_lazy("doubts", move || Ok(verdict::names(&doubts_of(&terms, order, &recurrence)?)))
            .with("unique", evidence.is_unique())
            .with("complexity", order))
    }
}

/// `first` is the index of the first value.
fn answer(values: &Sequence, first: &Element) -> String {
    let name = |offset: usize| format!("a({})", Element(&first.0 + &offset.into()));
    match values.len() {
        0 => "There is no prediction.\n".into(),
        1 => format!("{} = {}\n", name(0), values.at(0)),
        count if values.field().is_binary() => {
            format!("The next {}, from {}, are {}\n", counted(count, "bit"), name(0), prose::terms(values, true))
        }
        count => {
            let rows: Vec<_> =
                values.iter().enumerate().map(|(offset, term)| [name(offset), format!("= {term}")]).collect();
            format!("The next {} are:\n{}", counted(count, "term"), table(&rows))
        }
    }
}
