//! The image is a(n+1)/a(n), from the first term that is not zero. So the terms are products.

use super::series::{Start, over_each};
use super::{SeriesTransform, end_within};
use crate::{Program, Rule};
use lincomp_core::{IBig, Numbering, Rational, Result, Sequence, Style, Task, memory, past_limit};

const MOST_TERMS: usize = 1 << 16;
/// Of a term. They grow faster than any power, so the index says little of their size.
const MOST_BITS: usize = 1 << 24;

pub struct Ratio(Start);

impl Ratio {
    pub fn of(terms: &Sequence, numbering: Numbering) -> Option<(Self, Sequence)> {
        let (start, terms) = Start::of(terms, numbering).filter(|own| own.1.support().count() == own.1.len())?;
        Some((Self(start), over_each(&terms.slice(1..usize::MAX), &terms)))
    }
}

impl SeriesTransform for Ratio {
    fn name(&self) -> &'static str {
        "ratio"
    }

    fn terms(&self, image: &Rule, place: &IBig, count: usize) -> Result<Sequence> {
        let (Start { shift, first, .. }, end) = (&self.0, end_within(place, count, MOST_TERMS)?);
        let ratios = image.terms_from(0, end.saturating_sub(shift + 1))?;
        if ratios.rationals().iter().map(Rational::height_bits).sum::<usize>() > MOST_BITS {
            return Err(past_limit!("that term is too far ahead: it may have over 2^{} bits", MOST_BITS.ilog2()));
        }
        let (task, mut term) = (Task::begin(ratios.len()), first.0.clone());
        let mut terms = vec![Rational::ZERO; (*shift).clamp(end - count, end) - (end - count)];
        for (own, ratio) in (*shift..end).zip([&Rational::ONE].into_iter().chain(ratios.rationals())) {
            term = &term * ratio;
            if own >= end - count {
                memory::count(term.bytes(), "this many terms")?;
                terms.push(term.clone());
            }
            task.advance(1)?;
        }
        Ok(Sequence::of_rationals(terms))
    }

    fn equation(&self, [name, image]: [&str; 2], style: Style) -> String {
        let term = |later: i128| {
            format!("{name}({})", self.0.numbering.index_text(1, "n", self.0.ordinal() + later, style).replace(' ', ""))
        };
        format!("{} = {}", term(1), style.term(term(0), format!("{image}(n)")))
    }

    fn program(&self, program: &Program, image: &str) -> String {
        self.0.program(program, |n| {
            format!("{}*{}", program.call(program.name, "m - 1"), program.call(image, &format!("{n} - 1")))
        })
    }

    fn description(&self, of_image: String) -> String {
        format!("a sequence whose ratios are {of_image}")
    }
}
