//! How `find` and `predict` say what the terms justify.

use super::fitted::{Fitted, RowKind};
use super::prose::{counted, grouped};
use super::{Part, Value};
use lincomp_core::{Doubt, Evidence, Field};

/// Over Q, an unconfirmed recurrence of a higher order is not computed for the text.
const SHOWN_UNCONFIRMED_ORDER: usize = 8;

/// Whether the coefficients would mean nothing, and take far longer than the verdict.
pub fn is_not_worth_computing(fitted: &Fitted) -> bool {
    fitted.is_pending && means_nothing(fitted.field(), &fitted.evidence, fitted.order)
}

pub fn means_nothing(field: &Field, evidence: &Evidence, order: usize) -> bool {
    field.is_rational() && !evidence.is_confirmed() && order > SHOWN_UNCONFIRMED_ORDER
}

pub fn not_computed() -> Part {
    Part::referral("Its coefficients would mean nothing, so they are computed only with `full`.")
}

pub fn names(doubts: &[Doubt]) -> Value {
    doubts.iter().map(Doubt::to_string).collect()
}

/// The doubts by name, or with none, the `verdict`.
pub fn in_brief(doubts: &[Doubt], verdict: &str) -> String {
    let names: Vec<_> = doubts.iter().map(Doubt::to_string).collect();
    if names.is_empty() { verdict.into() } else { format!("doubtful ({})", names.join(", ")) }
}

pub fn reasons(doubts: &[Doubt]) -> String {
    doubts.iter().map(|doubt| doubt.reason()).collect::<Vec<_>>().join("; and ")
}

/// `support` is a sentence on what speaks for the answer.
pub fn certainty(doubts: &[Doubt], support: String) -> Part {
    match doubts {
        [] => Part::Certainty(support),
        _ => Part::Doubt(format!("Doubtful: {}. {support}", reasons(doubts))),
    }
}

/// Where to go when one sequence has no confirmed recurrence.
pub fn pointer_to_guess(fitted: &Fitted) -> Option<Part> {
    let may_help = !fitted.evidence.is_confirmed() && fitted.solution.is_some() && fitted.input.bit_order.is_none();
    may_help.then(|| Part::referral("For other kinds of rule, or if a term may be wrong, try `lincomp guess`."))
}

pub fn of_fitted(fitted: &Fitted, doubts: &[Doubt], noun: &str) -> Part {
    match fitted.kind {
        RowKind::One => of_one(&fitted.evidence, doubts, fitted.order, noun),
        RowKind::Several | RowKind::Planes(_) => of_several(&fitted.evidence, doubts),
    }
}

pub fn of_several(evidence: &Evidence, doubts: &[Doubt]) -> Part {
    if !evidence.is_unique() {
        return Part::Doubt(
            "It is not confirmed: the terms are too few to determine it, so others of that order fit too.".into(),
        );
    }
    if !evidence.is_confirmed() {
        return Part::Doubt("It is not confirmed: the terms determine it, but too few are left to test it. Rows that repeat others, shifted or not, add nothing.".into());
    }
    let spare = counted(evidence.spare_terms().unsigned_abs(), "equation");
    confirmed(doubts, format!("the terms determine it, with {spare} to spare"))
}

fn confirmed(doubts: &[Doubt], fit: String) -> Part {
    certainty(doubts, format!("{} {fit}.", if doubts.is_empty() { "It is confirmed:" } else { "So far" }))
}

pub fn of_one(evidence: &Evidence, doubts: &[Doubt], order: usize, noun: &str) -> Part {
    let spare = evidence.spare_terms().unsigned_abs();
    if evidence.is_confirmed() {
        let fit = match order {
            0 => format!("it fits all {}", counted(spare, noun)),
            _ => format!("{} determine it, and it predicts the other {}", counted(2 * order, noun), grouped(spare)),
        };
        return confirmed(doubts, fit);
    }
    let more = match evidence.terms_to_confirm() {
        1 => format!("1 more {noun} that fits would confirm it"),
        count => format!("{} more {noun}s that fit would confirm it", grouped(count)),
    };
    Part::Doubt(match evidence.is_unique() {
        true => format!("It is not confirmed: any {noun}s fit a recurrence of about half their number. {more}."),
        false => format!(
            "It is not confirmed: the {noun}s are too few to determine it, so others of that order fit too. {more}."
        ),
    })
}
