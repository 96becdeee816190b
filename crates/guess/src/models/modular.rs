//! A recurrence modulo an unknown integer, as a congruential or lagged Fibonacci generator has.
//!
//! If the order is L, every Hankel determinant of size L + 1 is a multiple of the modulus. So their gcd leads to it (J. Boyar,
//! *Inferring sequences produced by pseudo-random number generators*, J. ACM 36, 1989). For a high order that is too slow. Then
//! sums of three terms are tried, as in a lagged generator, and the powers of two and of ten above the terms.

use crate::formula::{modular_equation, recurrence_row};
use crate::problem::look_scattered;
use crate::repairs::{clean_windows, few_enough};
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use dashu_base::{BitTest, EstimatedLog2, UnsignedAbs};
use lincomp_core::evidence::has_constant_tail;
use lincomp_core::modular::{greatest_divisor, is_usual};
use lincomp_core::number::{eliminate, gcd};
use lincomp_core::{
    Doubt, Element, Evidence, Field, Fit, IBig, ModularRecurrence, Modulus, Numbering, Rational, Result, Sequence,
    Style, UBig, Value, complexity, find_modulo, grouped, limits, shortened,
};
use std::ops::Range;

/// Unless a bound says otherwise, determinants are taken up to this order.
const USUAL_ORDER: usize = 10;
const HIGHEST_ORDER: usize = 64;
const MOST_DETERMINANTS: usize = 12;
/// A modulus is chosen on this many terms beyond those that its order needs, and checked on the rest.
const EXTRA_TERMS: usize = 256;
const LEAST_SPARE: i64 = 2;
/// The longest lag that is tried, and the sums that must agree on the modulus.
const LONGEST_LAG: usize = 1279;
const LAGGED_CHECKS: usize = 6;
/// Wrong terms are sought only among numbers this large, since small ones fit a few by chance.
const REPAIRED_BITS: usize = 12;
/// What it costs to choose among the orders and the divisors that are tried.
const CHOICE_BITS: f64 = 12.0;

pub struct Modular {
    recurrence: ModularRecurrence,
    /// The multiplier and the increment, if it is a congruential generator.
    congruential: Option<[Element; 2]>,
    /// Whether the upper half of the residues is shown as negative.
    is_signed: bool,
    numbering: Numbering,
}

impl ModelRule for Modular {
    fn about() -> ModelInfo {
        ModelInfo {
            model: Model::Modular,
            is_costly: false,
            keys: &["mod", "recurrence", "multiplier", "increment"],
            obstacle: Problem::unless_integers,
            tried: "a recurrence modulo an unknown number",
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        if log.settled_by.is_some() || problem.hints.generator.is_some() { Ok(None) } else { search(problem) }
    }

    fn order(&self) -> usize {
        self.recurrence.complexity()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        let residues = self.recurrence.terms_from(Element(place.clone().into()), count)?;
        let m = self.recurrence.modulus().value().0;
        let is_negative = |residue: &Rational| self.is_signed && residue.numerator() * 2u8 >= *m.numerator();
        let shown = |residue: &Rational| if is_negative(residue) { residue - &m } else { residue.clone() };
        Ok(Sequence::of_rationals(residues.rationals().iter().map(shown).collect()))
    }

    fn description(&self) -> String {
        let modulus = shortened(self.recurrence.modulus().value().to_string());
        match self.congruential {
            Some(_) => format!("a congruential generator modulo {modulus}"),
            None => format!("a recurrence of order {} modulo {modulus}", grouped(self.order())),
        }
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        let modulus = self.recurrence.modulus();
        let (coefficients, increment) = match &self.congruential {
            Some([multiplier, increment]) => (Sequence::of_rationals(vec![multiplier.0.clone()]), increment.clone()),
            None => (modulus.signed(&self.recurrence.coefficients()), 0.into()),
        };
        Some(modular_equation(("a", self.numbering), &coefficients, &increment, &modulus.value(), style, most))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let start = if self.congruential.is_some() { 1 } else { self.order() };
        let mut rows = recurrence_row(self.formula(Style::Plain, most), self.numbering.index(start));
        rows.extend(self.is_signed.then(|| ("signed", "the upper half of the residues is shown as negative".into())));
        Ok(rows)
    }

    fn value(&self, key: &str) -> Result<Value> {
        let number = |place: usize| self.congruential.as_ref().map(|numbers| numbers[place].clone()).into();
        Ok(match key {
            "mod" => self.recurrence.modulus().value().into(),
            "recurrence" => self.recurrence.coefficients().into(),
            "multiplier" => number(0),
            "increment" => number(1),
            _ => unreachable!("{key} is no key of this model"),
        })
    }

    fn program(&self, program: Program) -> Result<String> {
        let modulus = self.recurrence.modulus();
        if self.is_signed {
            return Err(Program::none_for("a generator's signed outputs"));
        }
        let program = Program { modulus: Some(modulus.value().to_string()), ..program };
        Ok(program
            .constant(&modulus.signed(self.recurrence.connection()), &self.recurrence.terms_from(0, self.order())?))
    }
}

fn search(problem: &Problem) -> Result<Option<Rule>> {
    let numbers = || problem.terms.rationals().iter().map(Rational::numerator);
    let is_signed = numbers().any(|number| *number < IBig::ZERO);
    // The modulus is above this. A signed term is within half of it.
    let sizes: Vec<_> = numbers()
        .map(|number| if is_signed { (number * 2u8 + 1u8).unsigned_abs() } else { number.unsigned_abs() })
        .collect();
    let largest = sizes.iter().max().cloned().unwrap_or_default();
    let whole = 0..problem.len();
    if let Some(modulus) = &problem.hints.modulus {
        let m = modulus.value().0.numerator().unsigned_abs();
        if m <= largest {
            return Ok(None);
        }
        let windows = clean_windows(problem.len(), &problem.gaps, problem.len());
        let windows =
            windows.into_iter().chain(clean_windows(problem.len(), &problem.gaps, problem.len().div_ceil(3).max(6)));
        let rules = windows.map(|window| rule_of(problem, m.clone(), &largest, problem.len(), window));
        return rules.filter_map(Result::transpose).next().transpose();
    }
    if !look_scattered(&sizes) || largest.bit_len() >= limits::PRIME_BITS || (is_signed && !problem.looks_random) {
        return Ok(None);
    }

    let highest = problem.bounds.order.map_or(USUAL_ORDER, |order| order.min(HIGHEST_ORDER));
    let may_repair = largest.bit_len() >= REPAIRED_BITS;
    let first_run = clean_windows(problem.len(), &problem.gaps, problem.len()).swap_remove(0);
    for is_repair in [false, true].into_iter().filter(|&is_repair| may_repair || !is_repair) {
        for order in 1..=highest {
            let windows = if is_repair {
                clean_windows(problem.len(), &problem.gaps, 2 * order + 4)
            } else {
                vec![first_run.clone()]
            };
            for window in windows.into_iter().filter(|window| window.len() as i64 >= 2 * order as i64 + 1 + LEAST_SPARE)
            {
                let terms = problem.terms.slice(window.start..window.end.min(window.start + 2 * order + EXTRA_TERMS));
                let Some(multiple) = common_divisor(&terms, order, &largest)? else { continue };
                if let Some(rule) =
                    rule_of(problem, greatest_divisor(&multiple, &terms, order)?, &largest, order, window)?
                {
                    return Ok(Some(rule));
                }
            }
        }
    }
    for (m, connection) in lagged(&problem.terms.slice(first_run.clone()), &largest) {
        let terms = problem.terms.slice(first_run.start..first_run.start + connection.len() - 1);
        let recurrence = ModularRecurrence::known(&Modulus::new(m)?, &terms, &connection)?;
        if let Some(rule) = judged(problem, recurrence, &largest, first_run.start, 1)? {
            return Ok(Some(rule));
        }
    }
    if !problem.gaps.is_empty() {
        return Ok(None);
    }

    // The complexity modulo 2 is a lower bound modulo any even number.
    let least = complexity(&Sequence::new(&Field::binary(), problem.terms.iter())?)?;
    let evidence = Evidence::new(&Field::binary(), problem.len(), least);
    if evidence.spare_terms() <= LEAST_SPARE || !(evidence.is_confirmed() || problem.len() <= EXTRA_TERMS) {
        return Ok(None);
    }
    for base in [2u8, 10] {
        let mut powers = std::iter::successors(Some(UBig::from(base)), |power| Some(power * base));
        let m = powers.find(|power| *power > largest).expect("powers grow");
        if least > EXTRA_TERMS && !is_usual(&m, &problem.terms.slice(0..2 * least + EXTRA_TERMS))? {
            continue;
        }
        if let Some(rule) = rule_of(problem, m, &largest, least, whole.clone())? {
            return Ok(Some(rule));
        }
    }
    Ok(None)
}

/// The gcd of some determinants for this order, if it could be a multiple of the modulus.
fn common_divisor(terms: &Sequence, order: usize, largest: &UBig) -> Result<Option<UBig>> {
    let mut common = UBig::ZERO;
    for window in terms.rationals().windows(2 * order + 1).take(MOST_DETERMINANTS) {
        let integers: Vec<IBig> = window.iter().map(|term| term.numerator().clone()).collect();
        let mut rows: Vec<_> = integers.windows(order + 1).map(<[IBig]>::to_vec).collect();
        common = gcd(&common, &eliminate(&mut rows)?.unsigned_abs());
        if !common.is_zero() && common <= *largest {
            break;
        }
    }
    Ok((common > *largest && common.bit_len() <= 2 * limits::PRIME_BITS).then_some(common))
}

/// Each modulus and connection polynomial for which a(n) ± a(n-r) ± a(n-s) is 0 or ± that modulus, at the first few n.
fn lagged(terms: &Sequence, largest: &UBig) -> Vec<(i128, Sequence)> {
    let Ok(largest) = u64::try_from(largest).map(i128::from) else { return Vec::new() };
    let terms: Vec<_> = terms.iter().map(|term| term.to_i128().expect("it is no larger than the largest")).collect();
    let mut found = Vec::new();
    for long in USUAL_ORDER..=LONGEST_LAG.min(terms.len().saturating_sub(LAGGED_CHECKS)) {
        for (short, signs) in
            [[-1, -1], [-1, 1], [1, -1], [1, 1]].into_iter().flat_map(|signs| likely_lags(&terms, long, signs))
        {
            let mut modulus = None;
            let holds = |n: usize| {
                let size = (terms[n] + signs[0] * terms[n - short] + signs[1] * terms[n - long]).abs();
                size == 0
                    || (size > largest && [1, 2].map(|times| times * *modulus.get_or_insert(size)).contains(&size))
            };
            let is_lagged = (long..terms.len()).take(EXTRA_TERMS.min(long)).all(holds);
            if let Some(modulus) = modulus.filter(|_| is_lagged && found.len() < MOST_DETERMINANTS) {
                let taps = [(0, 1.into()), (short, signs[0].into()), (long, signs[1].into())];
                found.push((modulus, Sequence::sparse(&Field::rationals(), long + 1, &taps).expect("it is short")));
            }
        }
    }
    found
}

/// The short lags at which the first two such sums could be multiples of one modulus.
fn likely_lags(terms: &[i128], long: usize, signs: [i128; 2]) -> Vec<(usize, [i128; 2])> {
    let [first, second] = [0, 1].map(|n| signs[0] * (terms[long + n] + signs[1] * terms[n]));
    let is_likely = |pair: &[i128]| {
        // The lowest 64 bits are enough to tell.
        let (first, second) = ((first + pair[0]) as i64, (second + pair[1]) as i64);
        let (first, second) = (first.unsigned_abs(), second.unsigned_abs());
        (first == 0) | (second == 0) | (second == first) | (second == (first.wrapping_mul(2) as i64).unsigned_abs())
    };
    (1..long).filter(|short| is_likely(&terms[long - short..][..2])).map(|short| (short, signs)).collect()
}

/// Modulo m, from the terms in a window, where the order is expected to be about `order`.
fn rule_of(problem: &Problem, m: UBig, largest: &UBig, order: usize, window: Range<usize>) -> Result<Option<Rule>> {
    if m <= *largest || m.bit_len() > limits::PRIME_BITS {
        return Ok(None);
    }
    let terms = problem.terms.slice(window.start..window.end.min(window.start + 2 * order + EXTRA_TERMS));
    let early = find_modulo(&terms, &Modulus::new(Element(m.into()))?)?;
    let unknowns = early.complexity();
    judged(problem, early, largest, window.start, unknowns)
}

/// The rule of a recurrence whose first term is at `start`, if it gives nearly all of the terms. Finding its coefficients took
/// up this many terms.
fn judged(
    problem: &Problem,
    early: ModularRecurrence,
    largest: &UBig,
    start: usize,
    unknowns: usize,
) -> Result<Option<Rule>> {
    let modulus = early.modulus();
    let m = modulus.value().0.numerator().unsigned_abs();
    let order = early.complexity();
    // Unless it was given, the modulus is one more unknown.
    let is_given = problem.hints.modulus.is_some();
    let spare = (problem.len() - problem.gaps.len()) as i64 - (order + unknowns + usize::from(!is_given)) as i64;
    if spare < LEAST_SPARE - i64::from(is_given) || !problem.bounds.allows_order(order) {
        return Ok(None);
    }
    // Earlier terms exist only if the recurrence can be run backwards.
    let Ok(residues) = early.terms_from(-(start as i64), problem.len()) else { return Ok(None) };
    let congruential = if order <= 2 { congruential(&residues, modulus)? } else { None };
    let recurrence = ModularRecurrence::known(modulus, &residues, early.connection())?;
    let is_signed = problem.terms.rationals().iter().any(|term| *term.numerator() < IBig::ZERO);
    let modular = Modular { recurrence, congruential, is_signed, numbering: problem.numbering };

    let right = modular.terms(&IBig::ZERO, problem.len())?;
    let errors = right.plus_multiple(&(-1).into(), &problem.terms, 0);
    let wrong: Vec<_> = errors.support().filter(|place| problem.gaps.binary_search(place).is_err()).collect();
    let may_repair = is_given || largest.bit_len() >= REPAIRED_BITS;
    let is_repaired = may_repair && few_enough(wrong.len(), problem.len()) && spare > 2 * wrong.len() as i64;
    if !wrong.is_empty() && !is_repaired {
        return Ok(None);
    }
    // If the terms stay far below the modulus, a smaller one may fit as well.
    let unused_bits = problem.len() as f64 * f64::from(m.log2_est() - (largest + UBig::ONE).log2_est());
    let fit = Fit::new(&right, order, spare - wrong.len() as i64);
    let saving = Fit { choice_bits: if is_given { 0.0 } else { CHOICE_BITS }, wrong: &wrong, ..fit }.saving();
    let has_rival = !is_given && (m > largest * 2u8 || unused_bits > CHOICE_BITS);
    let saving = if has_rival { saving.with_rival() } else { saving };
    let has_constant_tail = has_constant_tail(std::slice::from_ref(&right), order);
    let rule =
        Rule::new(problem, modular, spare, saving).map(|rule| rule.doubted_if(has_constant_tail, Doubt::ConstantTail));
    Ok(rule.map(|rule| rule.corrected_at([wrong, problem.gaps.clone()].concat(), &right)))
}

/// The a and c of s(k) = a s(k-1) + c, if the terms have that form. Their differences are then multiplied by a.
fn congruential(terms: &Sequence, modulus: &Modulus) -> Result<Option<[Element; 2]>> {
    let terms = terms.slice(0..EXTRA_TERMS);
    let mut of_order_one = None;
    for candidate in [terms.clone(), terms.differences(1)] {
        of_order_one = of_order_one.or(Some(find_modulo(&candidate, modulus)?).filter(|found| found.complexity() == 1));
    }
    let Some(multiplier) = of_order_one.map(|found| found.coefficients().at(0)) else { return Ok(None) };
    let increment = terms.part(1, 1).plus_multiple(&Element(-&multiplier.0), &terms.part(0, 1), 0);
    Ok(Some([multiplier, modulus.reduce(&increment)?.at(0)]))
}
