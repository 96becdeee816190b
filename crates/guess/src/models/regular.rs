//! A rule on the digits of the index: for each j, a(k n + j) is linear in terms near a(n), in the terms just before it, and in
//! powers of n. These include many of the k-regular sequences of Allouche and Shallit (Theoret. Comput. Sci. 98, 1992).

use crate::fitting::{Evaluation, Fitter};
use crate::formula::quotient;
use crate::relations::turns_fractional;
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use dashu_base::{BitTest, DivRemEuclid, UnsignedAbs};
use lincomp_core::holonomic::before_the_first;
use lincomp_core::{
    Doubt, Fit, IBig, Numbering, Rational, Result, Sequence, Style, Task, Value, ensure_room, memory, past_limit, plus,
};
use std::collections::HashMap;

const BASES: [usize; 5] = [2, 3, 4, 5, 10];
/// The equations of this many first terms are solved, and the rest are checked.
const SEARCHED_TERMS: usize = 400;
/// The equations start this far past the first index, so that a few first terms may be exceptions.
const FIRST_FEW: i64 = 2;
/// The equations to spare: for each j, and in all.
const LEAST_SPARE: [i64; 2] = [2, 10];
const SHORT_RELATION: usize = 6;
const SIGNS_AHEAD: usize = 32;
const CHOICE_BITS: f64 = 4.0;
/// The most terms that are worked out on the way to a far one.
const MOST_STEPS: usize = 1 << 22;

#[derive(Clone, Copy)]
enum Summand {
    /// a(n + shift).
    Near(i64),
    /// The term so far before a(k n + j).
    Earlier(i64),
    Power(u32),
}

/// The simplest first. The first is a(k n + j) itself.
const SUMMANDS: [Summand; 13] = {
    use Summand::{Earlier, Near, Power};
    [
        Earlier(0),
        Near(0),
        Power(0),
        Earlier(1),
        Near(1),
        Near(-1),
        Power(1),
        Earlier(2),
        Near(2),
        Power(2),
        Near(-2),
        Earlier(3),
        Earlier(4),
    ]
};

/// Bits are taken for the integers 0 and 1.
pub struct Regular {
    /// For each j, the coefficients of the summands in a sum that is zero.
    relations: Vec<Vec<IBig>>,
    /// The terms that the rule does not give.
    first_terms: Sequence,
    numbering: Numbering,
}

impl ModelRule for Regular {
    fn about() -> ModelInfo {
        let tried = "a rule on the digits of the index";
        ModelInfo {
            model: Model::Regular,
            is_costly: false,
            keys: &["base", "valid_from"],
            obstacle: |problem| {
                problem.unless_in_prime_field().or(problem.unless_rational().filter(|_| !problem.field().is_binary()))
            },
            tried,
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        if log.is_settled_briefly || !(0..=FIRST_FEW).contains(&problem.first_ordinal()) {
            return Ok(None);
        }
        let terms: Vec<_> = problem.terms.iter().take(SEARCHED_TERMS).map(|term| term.0).collect();
        let fitter = Fitter::new(&terms);
        let mut best: Option<Rule> = None;
        for base in BASES {
            best = best
                .into_iter()
                .chain(of_base(problem, &fitter, base)?)
                .max_by(|a, b| a.saved_bits().total_cmp(&b.saved_bits()));
        }
        Ok(best)
    }

    fn order(&self) -> usize {
        self.relations
            .iter()
            .map(|relation| relation.iter().filter(|own| !own.is_zero()).count() - 1)
            .max()
            .unwrap_or(0)
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        ensure_room(count, count.saturating_mul(4 * size_of::<Rational>()))?;
        let mut known: HashMap<_, _> = (self.numbering.first_ordinal()..)
            .map(IBig::from)
            .zip(self.first_terms.iter().map(|term| term.0))
            .collect();
        let task = Task::begin(0);
        let mut terms = Vec::new();
        for wanted in (0..count).map(|offset| place + offset + self.numbering.first_ordinal()) {
            let mut waiting = vec![wanted.clone()];
            while let Some(index) = waiting.pop() {
                if known.len() + waiting.len() > MOST_STEPS + count {
                    return Err(past_limit!(
                        "that index is past the limit of 2^{} steps for this rule",
                        MOST_STEPS.ilog2()
                    ));
                }
                match self.term(&index, &|index| known.get(index).cloned()) {
                    _ if known.contains_key(&index) => {}
                    Ok(term) => {
                        memory::count(term.bytes() + 4 * size_of::<Rational>(), "the terms on the way")?;
                        known.insert(index, term);
                    }
                    Err(needed) => waiting.extend([index, needed]),
                }
                task.advance(0)?;
            }
            terms.push(known[&wanted].clone());
        }
        Ok(match self.are_bits() {
            true => Sequence::from_bits(terms.iter().map(|term| term.numerator().bit(0))),
            false => Sequence::of_rationals(terms),
        })
    }

    fn description(&self) -> String {
        format!("a rule on the digits of the index in base {}", self.relations.len())
    }

    fn formula(&self, style: Style, _: usize) -> Option<String> {
        Some(style.lines((0..self.relations.len()).map(|j| self.equation(j, style))))
    }

    fn rows(&self, _: usize) -> Result<Vec<(&'static str, String)>> {
        let equations =
            (0..self.relations.len()).map(|j| (if j == 0 { "rule" } else { "" }, self.equation(j, Style::Plain)));
        Ok(equations.chain([("holds", format!("from a({}) on", self.valid_from()))]).collect())
    }

    fn value(&self, key: &str) -> Result<Value> {
        Ok(if key == "base" { self.relations.len().into() } else { Value::Integer(self.valid_from()) })
    }

    fn program(&self, program: Program) -> Result<String> {
        let base = self.relations.len();
        let n = program.quotient("m", base);
        let own = if self.goes_deep() { "r" } else { program.name };
        let name = |summand: Summand| match summand {
            Summand::Near(shift) => program.call(own, &plus(&n, shift.into())),
            Summand::Earlier(lag) => program.call(own, &plus("m", (-lag).into())),
            Summand::Power(power) => Style::Plain.monomial(&[(&format!("({n})"), power.into())]),
        };
        let listed = (
            format!("m < {}", program.first_ordinal + self.first_terms.len() as i64),
            program.listed_at(&self.first_terms, &plus("m", (-self.numbering.first_ordinal()).into())),
        );
        let case = |j: usize| {
            let value = program.as_fraction(self.right_side(j, Style::Plain, &name));
            let value = if self.are_bits() { program.remainder(&format!("({value})"), 2) } else { value };
            (format!("{} == {j}", program.remainder("m", base)), value)
        };
        let definition = program.by_cases(own, &["m"], [listed].into_iter().chain((0..base).map(case)).collect());
        Ok(if own == program.name { definition } else { definition + &program.in_order(own) })
    }
}

impl Regular {
    fn are_bits(&self) -> bool {
        self.first_terms.field().is_binary()
    }

    fn valid_from(&self) -> i128 {
        self.numbering.index(self.first_terms.len())
    }

    /// Whether a term may need those before it, one after another, all the way back to the first.
    fn goes_deep(&self) -> bool {
        let base = self.relations.len();
        let needs_earlier = |j: usize, among: &[bool]| {
            let is_needed = |(coefficient, summand): (&IBig, Summand)| match summand {
                Summand::Earlier(lag @ 1..) => {
                    !coefficient.is_zero() && among[(j as i64 - lag).rem_euclid(base as i64) as usize]
                }
                _ => false,
            };
            self.relations[j].iter().zip(SUMMANDS).any(is_needed)
        };
        (0..base).fold(vec![true; base], |deep, _| (0..base).map(|j| needs_earlier(j, &deep)).collect()).contains(&true)
    }

    /// The term at an index, or else the index of a term that it needs and that is not known.
    fn term(&self, index: &IBig, known: &dyn Fn(&IBig) -> Option<Rational>) -> std::result::Result<Rational, IBig> {
        let (n, j) = index.div_rem_euclid(IBig::from(self.relations.len()));
        let relation = &self.relations[usize::try_from(j).expect("it is below the base")];
        let mut sum = Rational::ZERO;
        for (coefficient, summand) in relation.iter().zip(SUMMANDS).skip(1).filter(|own| !own.0.is_zero()) {
            let at = |index: IBig| known(&index).ok_or(index);
            let value = match summand {
                Summand::Near(shift) => at(&n + shift)?,
                Summand::Earlier(lag) => at(index - lag)?,
                Summand::Power(power) => n.pow(power as usize).into(),
            };
            sum = &sum - &(&value * &coefficient.clone().into());
        }
        Ok(&sum / &relation[0].clone().into())
    }

    fn right_side(&self, j: usize, style: Style, name: &dyn Fn(Summand) -> String) -> String {
        let relation = &self.relations[j];
        // The terms are written before the powers of n, and those from the highest down.
        let mut order: Vec<_> = (1..relation.len()).collect();
        order.sort_by_key(|&place| if let Summand::Power(power) = SUMMANDS[place] { 3 - power } else { 0 });
        quotient(order.into_iter().map(|place| (-&relation[place], name(SUMMANDS[place]))), &relation[0], style)
    }

    fn equation(&self, j: usize, style: Style) -> String {
        let term = |multiple: usize, shift: i128| {
            format!(
                "a({})",
                self.numbering.index_text(multiple as i64, "n", shift, style).replace(" + ", "+").replace(" - ", "-")
            )
        };
        let name = |summand: Summand| match summand {
            Summand::Near(shift) => term(1, shift.into()),
            Summand::Earlier(lag) => term(self.relations.len(), j as i128 - i128::from(lag)),
            Summand::Power(power) => style.monomial(&[("n", power.into())]),
        };
        format!("{} = {}", name(SUMMANDS[0]), self.right_side(j, style, &name))
    }
}

fn of_base(problem: &Problem, fitter: &Fitter, base: usize) -> Result<Option<Rule>> {
    let first = problem.first_ordinal();
    let end = first + problem.len().min(SEARCHED_TERMS) as i64;
    let mut relations = Vec::new();
    let mut spare = 0;
    for j in 0..base as i64 {
        let index = |n: i64| base as i64 * n + j;
        // Every summand must be a term before this one.
        let all: Vec<_> =
            (first + FIRST_FEW..).skip_while(|&n| index(n) <= n + 2).take_while(|&n| index(n) < end).collect();
        let entry = |row: usize, column: usize| {
            let term = |index: i64| Evaluation { factor: 1, place: Some((index - first) as usize) };
            match SUMMANDS[column] {
                Summand::Near(shift) => term(all[row] + shift),
                Summand::Earlier(lag) => term(index(all[row]) - lag),
                Summand::Power(power) => Evaluation { factor: all[row].pow(power), place: None },
            }
        };
        let columns = SUMMANDS.len().min((all.len() + 1).saturating_sub(LEAST_SPARE[0] as usize));
        let Some(relation) = fitter.relation([all.len(), columns], &entry, &|column| column == 0)? else {
            return Ok(None);
        };
        // Terms that take few values give the same equation many times, and any long relation then fits.
        if relation.spare < LEAST_SPARE[0] && relation.coefficients.len() > SHORT_RELATION {
            return Ok(None);
        }
        spare += all.len() as i64 + 1 - relation.coefficients.len() as i64;
        relations.push(relation.coefficients);
    }

    let mut regular = Regular { relations, first_terms: problem.terms.clone(), numbering: problem.numbering };
    let terms = &problem.terms;
    if regular.are_bits() && regular.relations.iter().any(|relation| !(&relation[0]).unsigned_abs().is_one()) {
        return Ok(None);
    }
    let holds = |&place: &usize| {
        let earlier = |index: &IBig| usize::try_from(index - first).ok().filter(|&other| other < place);
        let term = regular.term(&(IBig::from(place) + first), &|index| earlier(index).map(|other| terms.at(other).0));
        term.is_ok_and(|term| term == terms.at(place).0)
    };
    let start = (0..terms.len()).rfind(|place| !holds(place)).map_or(0, |last| last + 1);
    regular.first_terms = problem.terms.part(0, start);
    if spare < LEAST_SPARE[1] || start > base * (first + FIRST_FEW + 1) as usize || turns_fractional(problem, &regular)?
    {
        return Ok(None);
    }
    // Many terms that are never negative do not turn so.
    let is_negative = |term: lincomp_core::Element| term.0.abs() != term.0;
    let ahead = regular.terms(&problem.len().into(), problem.len().min(SIGNS_AHEAD))?;
    if !problem.terms.iter().any(is_negative) && ahead.iter().any(is_negative) {
        return Ok(None);
    }
    let coefficients = regular.relations.iter().flatten().map(|number| number.clone().into()).collect();
    let fit = Fit {
        coefficients: Some(Sequence::of_rationals(coefficients)),
        choice_bits: CHOICE_BITS,
        ..Fit::new(&problem.terms, start, spare)
    };
    Ok(Rule::new(problem, regular, spare, fit.saving())
        .map(|rule| rule.doubted_if(problem.has_constant_tail(), Doubt::ConstantTail)))
}
