//! Solves modulo each part of a modulus, and splits a part when a zero divisor shows how.

use super::modulus::{held, scalars};
use super::parts::{self, ModulusPart, PartOutcome};
use super::{basis, lifting};
use crate::arch::Isa;
use crate::field::{ResidueRing, on_ring};
use crate::{Result, Sequence};
use dashu_int::UBig;

/// On up to this many terms, the general algorithm is as quick as any.
const SHORT_INPUT: usize = if cfg!(test) { 4 } else { 256 };

/// The connection polynomial modulo one part, with L + 1 coefficients, or else a proper factor of q.
fn solve(part: &ModulusPart, terms: &Sequence) -> Result<PartOutcome<Sequence>> {
    on_ring!(&ResidueRing::new(&part.value(), Isa::active()), ring => {
        let words = scalars(ring, terms);
        let outcome = match lifting::solve(ring, part, &words)? {
            Some(outcome) => outcome,
            None if terms.len() <= SHORT_INPUT => basis::solve(ring, part, &words)?,
            None => {
                let numbers = held(ring, &words);
                if numbers.rationals().iter().all(|term| (term.numerator() % &part.q).is_zero()) {
                    let divided = numbers.rationals().iter().map(|term| (term.numerator() / &part.q).into()).collect();
                    return solve(&ModulusPart { q: part.q.clone(), e: part.e - 1 }, &Sequence::of_rationals(divided));
                }
                match lifting::Remainder::of(ring, part, &words)? {
                    Some(left) => solve(part, &held(ring, &left.terms))?.map(|own| left.joined(ring, &scalars(ring, &own))),
                    None => basis::solve(ring, part, &words)?,
                }
            }
        };
        Ok(outcome.map(|connection| held(ring, &connection)))
    })
}

/// Coprime parts of m, each with its connection polynomial.
pub fn solve_each(m: &UBig, terms: &Sequence) -> Result<Vec<(ModulusPart, Sequence)>> {
    let mut waiting = parts::of(m);
    let mut solved = Vec::new();
    while let Some(part) = waiting.pop() {
        match solve(&part, terms)? {
            Ok(connection) => solved.push((part, connection)),
            Err(factor) => waiting.extend(part.split(factor)),
        }
    }
    Ok(solved)
}

/// The greatest divisor of `multiple` modulo which some integers have a recurrence of this order.
pub fn greatest_divisor(multiple: &UBig, terms: &Sequence, order: usize) -> Result<UBig> {
    let mut waiting = parts::of(multiple);
    let mut divisor = UBig::ONE;
    while let Some(part) = waiting.pop() {
        match greatest_exponent(&part, terms, order)? {
            Ok(e) => divisor *= ModulusPart { e, ..part }.value(),
            Err(factor) => waiting.extend(part.split(factor)),
        }
    }
    Ok(divisor)
}

/// The same for the powers of one q. A recurrence modulo one power holds modulo the lower ones, so this is a bisection.
fn greatest_exponent(part: &ModulusPart, terms: &Sequence, order: usize) -> Result<PartOutcome<usize>> {
    let (mut fitting, mut failing, mut e) = (0, part.e + 1, part.e);
    while fitting + 1 < failing {
        match solve(&ModulusPart { q: part.q.clone(), e }, terms)? {
            Ok(connection) if connection.len() <= order + 1 => fitting = e,
            Ok(_) => failing = e,
            Err(factor) => return Ok(Err(factor)),
        }
        e = fitting.midpoint(failing);
    }
    Ok(Ok(fitting))
}

/// Whether the terms are the usual case modulo every part of m, which is never slow.
pub fn is_usual(m: &UBig, terms: &Sequence) -> Result<bool> {
    for part in parts::of(m) {
        let ring = ResidueRing::new(&part.value(), Isa::active());
        if on_ring!(&ring, ring => lifting::solve(ring, &part, &scalars(ring, terms))?.is_none()) {
            return Ok(false);
        }
    }
    Ok(true)
}
