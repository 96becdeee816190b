//! The order of the rules that fit, and which of them gives the terms that are wanted.

use super::models::MODELS;
use crate::{Model, Rule};
use lincomp_core::{Doubt, ErrorKind, IBig, Result, Sequence};

/// Two rules are taken for the same if they agree on this many more terms.
const COMPARED_TERMS: usize = 64;

/// Rules with no doubt come first, in the order of their models. The others follow by their evidence.
pub fn rank(rules: &mut [Rule]) {
    share_evidence(rules);
    let rank = |rule: &Rule| if rule.is_sure() { f64::NEG_INFINITY } else { -rule.saving.bits };
    rules.sort_by(|a, b| rank(a).total_cmp(&rank(b)).then(model_rank(a).cmp(&model_rank(b))));
    put_shortest_first(rules);
    // A longer rule of a later model may take a mistake in, and hold exactly. The one that names the mistake goes first.
    let names_mistake = |rule: &Rule| {
        rule.doubts() == [Doubt::Corrected]
            && model_rank(rule) < model_rank(&rules[0])
            && rule.saving.bits > rules[0].saving.bits
            && agree(rule, &rules[0])
    };
    if let Some(place) = rules.iter().position(names_mistake) {
        rules[..=place].rotate_right(1);
    }
}

fn model_rank(rule: &Rule) -> Option<usize> {
    MODELS.iter().position(|entry| (entry.about)().model == rule.model())
}

fn agree(a: &Rule, b: &Rule) -> bool {
    matches!((a.next_terms(COMPARED_TERMS), b.next_terms(COMPARED_TERMS)), (Ok(a), Ok(b)) if a == b)
}

/// A product of finitely many factors is a recurrence with constant coefficients, and so is evidence for it.
fn share_evidence(rules: &mut [Rule]) {
    let is_product = |rule: &&Rule| rule.is_sure() && rule.inner.is_rational_function();
    let Some(product) = rules.iter().find(is_product).cloned() else { return };
    let is_same = |rule: &&mut Rule| {
        rule.model() == Model::Constant && rule.doubts() == [Doubt::FewTerms] && agree(rule, &product)
    };
    rules.iter_mut().filter(is_same).for_each(|rule| rule.take_evidence(&product));
}

/// A sure rule goes first if it takes under half as much to write as the one that the order of the models put there.
fn put_shortest_first(rules: &mut [Rule]) {
    let sure = rules.iter().take_while(|rule| rule.is_sure() && !rule.model().is_generator()).count();
    if sure > 1 {
        let lengths: Vec<_> = rules[..sure].iter().map(Rule::length).collect();
        let shortest = (0..sure).filter(|&place| 2 * lengths[place] < lengths[0]).min_by_key(|&place| lengths[place]);
        rules[..=shortest.unwrap_or(0)].rotate_right(1);
    }
}

/// Joins the rules of some integers and those of their residues, each in order. The side with the better rule goes first.
///
/// With `prefers_residues`, one rule that both sides found is stated for the residues, on the evidence of the integers.
pub fn joined(of_integers: Vec<Rule>, mut of_residues: Vec<Rule>, prefers_residues: bool) -> Vec<Rule> {
    let residues_lead = match (of_integers.first(), of_residues.first_mut()) {
        (Some(integer), Some(residue)) if integer.has_shape_of(residue) => {
            if integer.is_sure() {
                residue.take_evidence(integer);
            }
            prefers_residues || (residue.is_sure() && !integer.is_sure())
        }
        (Some(integer), Some(residue)) => {
            (residue.is_sure(), residue.saving.bits) > (integer.is_sure(), integer.saving.bits)
        }
        (integer, _) => integer.is_none(),
    };
    if residues_lead { [of_residues, of_integers] } else { [of_integers, of_residues] }.concat()
}

/// `count` terms from a place, by the best rule. If that cannot reach them all, any other rule serves that agrees with it and
/// has no more doubts.
pub fn terms(rules: &[Rule], place: &IBig, count: usize) -> Result<Sequence> {
    let best = &rules[0];
    let own = best.terms_at(place, count);
    let reaches = |terms: &Result<Sequence>| match terms {
        Ok(terms) => terms.len() == count,
        Err(error) => error.kind() != ErrorKind::Limit,
    };
    if reaches(&own) {
        return own;
    }
    let next = best.next_terms(COMPARED_TERMS)?;
    let may_serve = |rule: &&Rule| {
        let is_same = |own: Sequence| own.iter().zip(next.iter()).all(|(own, other)| own == other);
        rule.doubts().iter().all(|doubt| best.doubts().contains(doubt))
            && rule.next_terms(next.len()).is_ok_and(is_same)
    };
    let mut others = rules[1..].iter().filter(may_serve).map(|rule| rule.terms_at(place, count));
    others.find(reaches).unwrap_or(own)
}
