//! Sums over divisors: a(n) is the sum of b(d) over the divisors d of n, or b(n) is that of a(d), where b has a rule.

use super::{SeriesTransform, Transformed};
use crate::models::constant;
use crate::problem::FEW_TERMS;
use crate::rule::ModelEntry;
use crate::{Log, Model, ModelInfo, Problem, Program, Rule};
use lincomp_core::holonomic::{before_the_first, too_far};
use lincomp_core::{
    Element, Fit, IBig, Modulus, Numbering, Rational, Result, Sequence, Style, Task, complexity, ensure_room, plus,
};
use std::sync::Arc;

/// An index is factored by trial division.
const FURTHEST: u64 = 1 << 48;

pub struct Divisors {
    /// Whether b is the sum, so that a is its Möbius transform.
    is_inverted: bool,
    /// A term for n = 0, if the terms start with one.
    first_terms: Sequence,
    numbering: Numbering,
}

pub const ENTRY: ModelEntry = ModelEntry { about, search };

fn about() -> ModelInfo {
    let tried = "a sum over divisors";
    ModelInfo {
        model: Model::Divisors,
        is_costly: false,
        keys: &["summand", "sum"],
        obstacle: Problem::unless_rational,
        tried,
    }
}

fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
    if log.is_settled_briefly || !(0..=1).contains(&problem.first_ordinal()) {
        return Ok(None);
    }
    // From the usual index 0, the first term is n = 1, or else n = 0.
    for (skipped, is_inverted) in [(0, false), (0, true), (1, false), (1, true)] {
        if skipped <= 1 - problem.first_ordinal() as usize
            && let Some(rule) = rule_of(problem, skipped, is_inverted)?
        {
            return Ok(Some(rule));
        }
    }
    Ok(None)
}

/// The image is b, from b(1).
impl SeriesTransform for Divisors {
    fn name(&self) -> &'static str {
        "divisors"
    }

    fn key(&self) -> &'static str {
        if self.is_inverted { "sum" } else { "summand" }
    }

    fn residues(&self, part: &Rule, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        modulus.reduce(&self.terms(&part.clone().modulo(modulus), place, count)?)
    }

    fn description(&self, _: String) -> String {
        if self.is_inverted { "a sequence whose sums over divisors have a rule" } else { "a sum over divisors" }.into()
    }

    fn row(&self, equation: String) -> (&'static str, String) {
        ("rule", format!("{equation} for n >= 1"))
    }

    fn program(&self, program: &Program, _: &str) -> String {
        let n = plus("m", self.shift());
        let summand =
            if self.is_inverted { format!("{}*", program.moebius(&program.quotient(&n, "d"))) } else { String::new() };
        let mut cases = Vec::from_iter(self.first_terms.get(0).map(|term| ("m == 0".to_string(), term.to_string())));
        cases.push((String::new(), program.sum_over_divisors(&n, &(summand + &program.call("b", "d")))));
        program.by_cases(program.name, &["m"], cases)
    }

    fn terms(&self, part: &Rule, place: &IBig, count: usize) -> Result<Sequence> {
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        ensure_room(count, count.saturating_mul(size_of::<Rational>()))?;
        let first = u64::try_from(place + 1u8 - self.first_terms.len()).ok().filter(|&first| first <= FURTHEST);
        let first = first.ok_or_else(|| too_far(FURTHEST.into()))?;
        // Near the start, all the terms of b are quicker to make at once.
        let near = part.terms_from(1, if first <= 16 * count as u64 { first as usize + count } else { 0 })?;
        let task = Task::begin(count);
        let mut terms = Vec::new();
        for n in first..first + count as u64 {
            let mut sum = if n == 0 { self.first_terms.at(0).0 } else { Rational::ZERO };
            for (divisor, moebius) in divisors(n).into_iter().filter(|divisor| !self.is_inverted || divisor.1 != 0) {
                let term = near.get(divisor as usize - 1).filter(|_| divisor <= near.len() as u64);
                let term = term.map_or_else(|| part.terms_from(divisor, 1).map(|terms| terms.at(0)), Ok)?.0;
                sum = if self.is_inverted && moebius < 0 { &sum - &term } else { &sum + &term };
            }
            terms.push(sum);
            task.advance(1)?;
        }
        Ok(Sequence::of_rationals(terms))
    }

    fn equation(&self, [name, _]: [&str; 2], style: Style) -> String {
        let (sum, moebius) = match style {
            Style::Plain => ("Sum_{d|n}", "mu(n/d)*"),
            Style::Latex => ("\\sum_{d \\mid n}", "\\mu(n/d) "),
        };
        format!(
            "{name}({}) = {sum} {}b(d)",
            self.numbering.index_text(1, "n", -self.shift(), style).replace(' ', ""),
            if self.is_inverted { moebius } else { "" }
        )
    }
}

impl Divisors {
    /// From an ordinal to its n.
    fn shift(&self) -> i128 {
        1 - i128::from(self.numbering.first_ordinal()) - self.first_terms.len() as i128
    }
}

/// Each divisor d of n, with the Möbius function of n / d. 0 has none.
fn divisors(mut n: u64) -> Vec<(u64, i8)> {
    let mut all = Vec::from_iter((n > 0).then_some((n, 1)));
    let mut prime = 2;
    while n > 1 {
        prime = (prime..=n.isqrt()).find(|&divisor| n.is_multiple_of(divisor)).unwrap_or(n);
        let mut latest = all.clone();
        let mut sign = -1;
        while n.is_multiple_of(prime) {
            n /= prime;
            latest.iter_mut().for_each(|(divisor, moebius)| (*divisor, *moebius) = (*divisor / prime, *moebius * sign));
            all.extend(&latest);
            sign = 0;
        }
    }
    all
}

/// The sums over divisors of terms from n = 1; or with `undoes`, the terms whose sums these are.
pub fn transformed(terms: &[Rational], undoes: bool) -> Vec<Rational> {
    let mut own = terms.to_vec();
    for divisor in 1..=terms.len() / 2 {
        let term = if undoes { -&own[divisor - 1] } else { terms[divisor - 1].clone() };
        for multiple in (2 * divisor..=terms.len()).step_by(divisor).filter(|_| !term.is_zero()) {
            own[multiple - 1] = &own[multiple - 1] + &term;
        }
    }
    own
}

pub fn rule_of(problem: &Problem, skipped: usize, is_inverted: bool) -> Result<Option<Rule>> {
    // Many large terms are costly to add up, so their residues are tried first.
    if problem.len() > FEW_TERMS {
        let residues: Vec<_> = problem.image.iter().skip(skipped).map(|residue| residue.0).collect();
        let part = Sequence::new(problem.image.field(), transformed(&residues, !is_inverted).into_iter().map(Element))?;
        if 2 * complexity(&part)? + 1 >= part.len() {
            return Ok(None);
        }
    }
    let part = transformed(&problem.terms.rationals()[skipped.min(problem.len())..], !is_inverted);
    let Some(part) = constant::of_part(&Sequence::of_rationals(part))? else { return Ok(None) };
    // The summand may look harder to guess than the terms do, so they are weighed too.
    let start = problem.len().saturating_sub(part.spare.max(0) as usize);
    let (spare, saving) = (part.spare, Fit::new(&problem.terms, start, part.spare).saving().weaker(part.saving));
    let divisors = Divisors { is_inverted, first_terms: problem.terms.part(0, skipped), numbering: problem.numbering };
    let rule = Rule::new(problem, Transformed { transform: Arc::new(divisors), image: part }, spare, saving);
    Ok(rule.map(|rule| rule.of_entry(&about())).filter(|rule| problem.bounds.allows_order(rule.order())))
}
