//! How `find` and `predict` say what the terms justify.

use super::prose::{counted, grouped};
use super::{Shared, Value};
use crate::recurrence::doubts;
use crate::{Doubt, Evidence, Recurrence, Result, Sequence};

/// Over Q, an unconfirmed recurrence of a higher order is not computed for the text.
const SHOWN_UNCONFIRMED_ORDER: usize = 8;

/// Whether the coefficients would mean nothing, and take far longer than the verdict.
pub fn is_not_worth_computing(terms: &Sequence, order: usize) -> bool {
    let is_confirmed = Evidence::new(terms.field(), terms.len(), order).is_confirmed();
    terms.field().is_rational() && !is_confirmed && order > SHOWN_UNCONFIRMED_ORDER
}

pub fn doubts_of(terms: &Sequence, order: usize, recurrence: &Shared<Recurrence>) -> Result<Vec<Doubt>> {
    doubts(std::slice::from_ref(terms), order, &Evidence::new(terms.field(), terms.len(), order), || Ok(recurrence.get()?.connection_polynomial()))
}

pub fn names(doubts: &[Doubt]) -> Value {
    doubts.iter().map(Doubt::to_string).collect()
}

pub fn reasons(doubts: &[Doubt]) -> String {
    let reason = |doubt: &Doubt| match doubt {
        Doubt::ConstantTail => "it says only that the terms end in a run of equal ones, as padding does",
        Doubt::Fractional => "its coefficients are fractions, which no endless sequence of integers has",
        Doubt::FewTerms => "the terms are small and few for its order, and such terms often fit by accident",
    };
    doubts.iter().map(reason).collect::<Vec<_>>().join("; and ")
}

pub fn warning(doubts: &[Doubt]) -> Option<String> {
    (!doubts.is_empty()).then(|| format!("Doubtful: a recurrence fits, but {}.", reasons(doubts)))
}

pub fn sentence(evidence: &Evidence, doubts: &[Doubt], order: usize, noun: &str) -> String {
    let spare = evidence.spare_terms().unsigned_abs();
    if evidence.is_confirmed() {
        let fit = match order {
            0 => format!("it fits all {}", counted(spare, noun)),
            _ => format!("{} determine it, and it predicts the other {}", counted(2 * order, noun), grouped(spare)),
        };
        return if doubts.is_empty() {
            format!("It is confirmed: {fit}.")
        } else {
            format!("More {noun}s would test it. So far {fit}.")
        };
    }
    let more = match evidence.terms_to_confirm() {
        1 => format!("1 more {noun} that fits would confirm it"),
        count => format!("{} more {noun}s that fit would confirm it", grouped(count)),
    };
    if evidence.is_unique() {
        let spare = if spare == 0 { "none".into() } else { format!("only {spare}") };
        return format!(
            "It is not confirmed. The {noun}s determine it, with {spare} to spare, but any {noun}s fit a recurrence of about half their number. {more}."
        );
    }
    format!(
        "It is not confirmed. The {noun}s are too few even to determine it: others of that order fit too. {} would determine one, and {more}.",
        counted(spare, &format!("more {noun}"))
    )
}
