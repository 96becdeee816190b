//! Words that are added by XOR, as in a xorshift or WELL generator: one recurrence for all their bit planes.

use crate::formula::{lagged_sum, recurrence_row};
use crate::problem::{look_scattered, prefixes};
use crate::{Language, Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use lincomp_core::field::{Words, planes};
use lincomp_core::{
    Doubt, Element, Fit, IBig, JointRecurrence, Numbering, Result, Saving, Sequence, Shown, Style, UBig, Value,
    find_together, grouped,
};

/// Unless a bound asks for more, the search uses this many words. For 32 bits, that reaches past order 19,937.
const SEARCHED_WORDS: usize = 24_000;

pub struct Xor {
    recurrence: JointRecurrence,
    width: u32,
    shown: Shown,
    numbering: Numbering,
}

impl ModelRule for Xor {
    fn about() -> ModelInfo {
        ModelInfo {
            model: Model::Xor,
            is_costly: false,
            keys: &["width", "connection_hex"],
            obstacle: Problem::unless_outputs,
            tried: "words added by XOR",
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        let is_open =
            !log.are_states_shown && !log.is_generator_named && log.settled_by.is_none() && problem.gaps.is_empty();
        if is_open && problem.hints.generator.is_none() && problem.hints.modulus.is_none() {
            search(problem)
        } else {
            Ok(None)
        }
    }

    fn order(&self) -> usize {
        self.recurrence.complexity()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        let words = planes::to_words(&self.recurrence.terms_from(Element(place.clone().into()), count)?);
        Ok(self.shown.of_words(words.into_iter().map(u128::from), 1 << self.width))
    }

    fn description(&self) -> String {
        format!("a recurrence of order {} on words of {} bits, added by XOR", grouped(self.order()), self.width)
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        let sum = lagged_sum(&self.recurrence.coefficients(), "a", self.numbering, style, most);
        Some(format!("a(n) = {}", sum.replace('+', style.xor())))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        Ok(recurrence_row(self.formula(Style::Plain, most), self.numbering.index(self.order())))
    }

    fn value(&self, key: &str) -> Result<Value> {
        Ok(match key {
            "width" => u64::from(self.width).into(),
            "connection_hex" => self.recurrence.connection().to_hex().into(),
            _ => unreachable!("{key} is no key of this model"),
        })
    }

    fn program(&self, program: Program) -> Result<String> {
        if !self.shown.is_integer() {
            return Err(Program::none_for("a generator's fractions"));
        }
        let taps: Vec<_> = self.recurrence.coefficients().support().map(|index| program.earlier(index + 1)).collect();
        let taps = taps.join(", ");
        let (imports, next) = match program.language {
            Language::Pari => ("", format!("fold(bitxor, [{taps}])")),
            Language::Sympy => {
                ("from functools import reduce\nfrom operator import xor\n", format!("reduce(xor, [{taps}])"))
            }
            _ => ("", format!("BitXor[{taps}]")),
        };
        Ok(format!("{imports}{}", program.recurrence(&next, &self.terms(&IBig::ZERO, self.order())?)))
    }
}

/// The terms as words, with their width. Integers have the least of the usual widths that holds them.
fn as_words(problem: &Problem) -> Option<(Shown, u32, Vec<u64>)> {
    let shown = problem.shown?;
    if !shown.is_integer() {
        return shown.whole_words(problem.terms.rationals()).map(|(width, words)| (shown, width, words));
    }
    let (Words { width, are_signed }, words) =
        [8, 16, 32, 64].into_iter().find_map(|width| Words::of(&problem.terms, width).ok())?;
    Some((Shown::Integer { range: 1 << width, is_signed: are_signed }, width, words))
}

fn search(problem: &Problem) -> Result<Option<Rule>> {
    let Some((shown, width, words)) = as_words(problem) else { return Ok(None) };
    if !look_scattered(&words.iter().copied().map(UBig::from).collect::<Vec<_>>()) {
        return Ok(None);
    }
    let all = planes::of_words(&words, width);
    let longest = problem.bounds.order.map_or(SEARCHED_WORDS, |order| order.saturating_add(order / 4 + 256));
    for len in prefixes(longest.min(words.len())) {
        let early = find_together(&planes::of_words(&words[..len], width))?;
        let order = early.complexity();
        let is_enough = early.evidence().is_confirmed();
        if !is_enough || !problem.bounds.allows_order(order) || early.terms_from(0, words.len())? != all {
            continue;
        }
        // Each later word is at least one more equation.
        let spare = early.evidence().spare_terms() + (words.len() - len) as i64;
        // The evidence is no more than the equations on bits, nor than what the words would cost.
        let of_words = Fit::new(&problem.terms, order, (words.len() - order) as i64).saving();
        let saving = of_words.weaker(Saving::of_bits(spare - order.max(1).ilog2() as i64));
        let recurrence = JointRecurrence::new(all, order, early.connection().clone(), early.evidence());
        let rule = Rule::new(problem, Xor { recurrence, width, shown, numbering: problem.numbering }, spare, saving);
        let has_constant_tail = early.doubts().contains(&Doubt::ConstantTail);
        return Ok(rule.map(|rule| rule.shown_as(shown).doubted_if(has_constant_tail, Doubt::ConstantTail)));
    }
    Ok(None)
}
