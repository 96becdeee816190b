//! The report of `predict`.

use super::Report;
use super::prose::{counted, grouped, paragraph, table};
use crate::input::Input;
use crate::message::message;
use crate::{Element, Evidence, Result, Sequence, complexity, find};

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
        let (terms, field) = (&input.terms, input.terms.field());
        // Over Q, the coefficients of a recurrence that means nothing can take far longer than the verdict.
        let recurrence = if field.is_rational() && !force && 2 * complexity(terms)? > terms.len() {
            None
        } else {
            Some(find(terms)?)
        };
        let order = recurrence.as_ref().map_or_else(|| complexity(terms), |recurrence| Ok(recurrence.complexity()))?;
        let evidence = Evidence::new(field, terms.len(), order);
        let origin = Element::from(input.first_index).0;
        let (first, values) = match (wanted, recurrence.filter(|_| force || evidence.is_unique())) {
            (_, None) => (origin, Sequence::zeros(field, 0)),
            (Prediction::Next(count), Some(recurrence)) => {
                (origin + Element::from(terms.len()).0, recurrence.next_terms(*count)?)
            }
            (Prediction::At(index), Some(recurrence)) => {
                (index.0.clone(), Sequence::new(field, [recurrence.term(Element(&index.0 - origin))?])?)
            }
        };
        let verdict = super::find::verdict(&evidence, order, "term");
        let (shown, reason) = (values.clone(), verdict.clone());
        let mut report = Self::new(move |_| {
            let name = |offset: usize| format!("a({})", Element(&first + Element::from(offset).0));
            let answer = match shown.len() {
                0 => "There is no prediction.\n".into(),
                1 => format!("{} = {}\n", name(0), shown.at(0)),
                count if shown.field().is_binary() => format!(
                    "The next {}, from {}, are {}\n",
                    counted(count, "bit"),
                    name(0),
                    super::prose::terms(&shown, true)
                ),
                count => format!(
                    "The next {} are:{}",
                    counted(count, "term"),
                    table(
                        &shown
                            .iter()
                            .enumerate()
                            .map(|(offset, term)| [name(offset), format!("= {term}")])
                            .collect::<Vec<_>>()
                    )
                ),
            };
            Ok(answer + "\n" + &paragraph(&format!("The shortest recurrence has order {}. {reason}", grouped(order))))
        });
        report.positive = force || evidence.is_confirmed();
        if !report.positive {
            let what = if evidence.is_unique() {
                "is not confirmed, so the values may be wrong"
            } else {
                "is not even unique, so there are no values"
            };
            report.note(message!("the recurrence {what}; give more terms, or use `force`"));
        }
        Ok(report
            .with_input(&input)
            .with("values", values)
            .with("confirmed", evidence.is_confirmed())
            .with("unique", evidence.is_unique())
            .with("complexity", order))
    }
}
