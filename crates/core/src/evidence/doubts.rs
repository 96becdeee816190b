//! Reasons to distrust a rule that fits.

use super::counting::Evidence;
use super::saving::Fit;
use crate::{Result, Sequence};
use dashu_int::UBig;
use std::fmt;

/// A reason to distrust a recurrence, however many terms it fits. It prints as its name in the key `doubts`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// The recurrence says only that the terms end in a run of equal ones.
    ConstantTail,
    /// The terms are integers and the coefficients are not. By Fatou's lemma, later terms would be fractions.
    Fractional,
    /// The rule saves too few bits, against writing the terms with no rule, to be beyond chance.
    FewTerms,
    /// A term had to be changed or filled in.
    Corrected,
    /// The coefficient of the latest term is zero at some index past the first few, so the rule says nothing there.
    Singular,
    /// The bits do not tell an additive scrambler from a self-synchronising one.
    Kind,
    /// A scrambler's polynomial is sure, but removing it as it was found may leave some data scrambled.
    Framing,
    /// The register is long or composite, and a short one under some structure would give the same bits.
    Derived,
    /// A generator's outputs leave the next ones uncertain, by as much as [`Rule::error`](crate::Rule::error) says.
    Approximate,
    /// A keystream was read through NRZI, but a line whose polarity flips would give the same bits.
    Polarity,
    /// The packets do not show just where a check, or what it covers, begins or ends.
    Place,
}

impl Doubt {
    /// Why the answer may be wrong, as a clause for people.
    pub fn reason(self) -> &'static str {
        match self {
            Self::ConstantTail => "it says only that the terms end in a run of equal ones, as padding does",
            Self::Fractional => "it would go on with fractions, though the terms are integers",
            Self::FewTerms => "the terms are few for a rule of its size, and so few often fit by accident",
            Self::Corrected => "it holds only once some terms are changed or filled in",
            Self::Singular => {
                "it says nothing at some n, where the coefficient of a(n) is zero, and that can hide an exception"
            }
            Self::Approximate => "the outputs do not fix the generator's state exactly, so its next ones may be off",
            Self::Polarity => {
                "the line may have no NRZI and no wrong bits: the register's own output, with a flip of polarity at each of those bits, is the same"
            }
            Self::Place => "the packets do not show just where the check, or what it covers, begins or ends",
            Self::Kind => "these bits do not tell an additive scrambler from a self-synchronising one",
            Self::Framing => "it was not followed through the whole capture, so some data may stay scrambled",
            Self::Derived => {
                "its polynomial is a product, which a shorter register under some structure would also give"
            }
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::ConstantTail => "constant-tail",
            Self::Fractional => "fractional",
            Self::FewTerms => "few-terms",
            Self::Corrected => "corrected",
            Self::Singular => "singular",
            Self::Kind => "kind",
            Self::Framing => "framing",
            Self::Derived => "derived",
            Self::Polarity => "polarity",
            Self::Place => "place",
            Self::Approximate => "approximate",
        })
    }
}

/// The doubts about a recurrence that some sequences share, in a ring of this `size` or in Q.
///
/// `coefficients` is called only over Q. A recurrence that is not even unique is no answer, and has no doubts.
pub fn of_recurrence(
    rows: &[Sequence],
    size: Option<UBig>,
    order: usize,
    evidence: &Evidence,
    coefficients: impl FnOnce() -> Result<Sequence>,
) -> Result<Vec<Doubt>> {
    if !evidence.is_unique() || evidence.is_certain() {
        return Ok(Vec::new());
    }
    let mut doubts = Vec::from_iter(has_constant_tail(rows, order).then_some(Doubt::ConstantTail));
    let coefficients = size.is_none().then(coefficients).transpose()?;
    let are_integers = |terms: &Sequence| terms.iter().all(|term| term.is_integer());
    if coefficients.as_ref().is_some_and(|coefficients| !are_integers(coefficients) && rows.iter().all(are_integers)) {
        doubts.push(Doubt::Fractional);
    }
    let coefficients = coefficients.map(|all| all.part(0, all.significant()));
    let is_sure = |terms: &Sequence| {
        let fit = Fit::new(terms, order, evidence.tested());
        Fit { size: size.clone(), coefficients: coefficients.clone(), ..fit }.saving().is_sure()
    };
    // In a finite ring, a recurrence that is not confirmed has said as much already.
    if (size.is_none() || evidence.is_confirmed()) && !rows.iter().any(is_sure) {
        doubts.push(Doubt::FewTerms);
    }
    Ok(doubts)
}

/// The rule is s(k) = 0 or s(k) = s(k-1) just when it holds from term L on, since no other of that order fits.
pub fn has_constant_tail(rows: &[Sequence], order: usize) -> bool {
    let tail = |terms: &Sequence| terms.slice(order..usize::MAX);
    rows.iter().all(|terms| tail(terms).first_nonzero().is_none())
        || rows.iter().all(|terms| tail(terms) == terms.part(order - 1, tail(terms).len()))
}
