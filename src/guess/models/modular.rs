//! A recurrence modulo an unknown integer, as a congruential or lagged Fibonacci generator has.
//!
//! If the order is L, every Hankel determinant of size L + 1 is a multiple of the modulus. So their gcd leads to it (J. Boyar,
//! *Inferring sequences produced by pseudo-random number generators*, J. ACM 36, 1989). For a high order that is too slow, and
//! only the powers of two and of ten above the terms are tried.

use crate::evidence::{Fit, has_constant_tail};
use crate::guess::formula::{lagged_sum, recurrence_row};
use crate::guess::model::Model;
use crate::guess::problem::{Problem, look_scattered};
use crate::guess::program::Program;
use crate::guess::rule::{About, Log, ModelRule, Rule};
use crate::message::grouped;
use crate::modular::{greatest_divisor, is_usual};
use crate::number::{eliminate, gcd};
use crate::poly::text::{self, Style, shortened};
use crate::value::Value;
use crate::{
    Doubt, Element, Evidence, Field, ModularRecurrence, Modulus, Result, Sequence, complexity, find_modulo, limits,
};
use dashu_base::{BitTest, EstimatedLog2, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Unless a bound says otherwise, determinants are taken up to this order.
const USUAL_ORDER: usize = 10;
const HIGHEST_ORDER: usize = 64;
const MOST_DETERMINANTS: usize = 12;
/// A modulus is chosen on this many terms beyond those that its order needs, and checked on the rest.
const EXTRA_TERMS: usize = 256;
const LEAST_SPARE: i64 = 2;
/// What it costs to choose among the orders and the divisors that are tried.
const CHOICE_BITS: f64 = 12.0;

pub struct Modular {
    recurrence: ModularRecurrence,
    /// The multiplier and the increment, if it is a congruential generator.
    congruential: Option<[Element; 2]>,
    first_index: i64,
}

impl ModelRule for Modular {
    fn about() -> About {
        About {
            model: Model::Modular,
            is_costly: false,
            keys: &["mod", "recurrence", "multiplier", "increment"],
            obstacle: Problem::unless_integers,
            tried: "a recurrence modulo an unknown number",
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        if log.settled_by.is_some() { Ok(None) } else { search(problem) }
    }

    fn order(&self) -> usize {
        self.recurrence.complexity()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        self.recurrence.terms_from(Element(place.clone().into()), count)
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
        let right = match &self.congruential {
            Some(numbers) => {
                let numbers = Sequence::of_rationals(numbers.iter().map(|number| number.0.clone()).collect());
                text::sum(&numbers, false, style, most, |place| ["a(n-1)", ""][place].into())
            }
            None => lagged_sum(&modulus.signed(&self.recurrence.coefficients()), "a", style, most),
        };
        Some(format!("a(n) = ({right}) {} {}", if style == Style::Latex { "\\bmod" } else { "mod" }, modulus.value()))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let start = if self.congruential.is_some() { 1 } else { self.order() };
        Ok(recurrence_row(self.formula(Style::Plain, most), i128::from(self.first_index) + start as i128))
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
        let program = Program { modulus: Some(modulus.value().to_string()), ..program };
        Ok(program
            .constant(&modulus.signed(self.recurrence.connection()), &self.recurrence.terms_from(0, self.order())?))
    }
}

fn search(problem: &Problem) -> Result<Option<Rule>> {
    let naturals = problem.terms.rationals().iter().map(|term| UBig::try_from(term.numerator().clone()).ok());
    let naturals = naturals.collect::<Option<Vec<_>>>().filter(|naturals| look_scattered(naturals));
    let largest = naturals.and_then(|naturals| naturals.into_iter().max());
    let Some(largest) = largest.filter(|largest| largest.bit_len() < limits::PRIME_BITS) else { return Ok(None) };

    let highest = problem.bounds.order.map_or(USUAL_ORDER, |order| order.min(HIGHEST_ORDER));
    for order in (1..=highest).take_while(|order| (2 * order + 1) as i64 + LEAST_SPARE <= problem.len() as i64) {
        let Some(multiple) = common_divisor(&problem.terms, order, &largest)? else { continue };
        let m = greatest_divisor(&multiple, &problem.terms.slice(0..2 * order + EXTRA_TERMS), order)?;
        if let Some(rule) = rule_of(problem, m, &largest, order)? {
            return Ok(Some(rule));
        }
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
        if let Some(rule) = rule_of(problem, m, &largest, least)? {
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

/// Modulo m, where the order is expected to be about `order`.
fn rule_of(problem: &Problem, m: UBig, largest: &UBig, order: usize) -> Result<Option<Rule>> {
    if m <= *largest || m.bit_len() > limits::PRIME_BITS {
        return Ok(None);
    }
    let terms = &problem.terms;
    let modulus = Modulus::new(Element(m.clone().into()))?;
    let early = find_modulo(&terms.slice(0..2 * order + EXTRA_TERMS), &modulus)?;
    let order = early.complexity();
    // The modulus is one more unknown.
    let spare = problem.len() as i64 - 2 * order as i64 - 1;
    if spare < LEAST_SPARE || !problem.bounds.allows_order(order) || early.terms_from(0, terms.len())? != *terms {
        return Ok(None);
    }
    let recurrence = ModularRecurrence::known(&modulus, terms, early.connection())?;
    // If the terms stay far below the modulus, a smaller one may fit as well.
    let unused_bits = problem.len() as f64 * f64::from(m.log2_est() - (largest + UBig::ONE).log2_est());
    let saving = Fit { choice_bits: CHOICE_BITS, ..Fit::new(terms, order, spare) }.saving();
    let has_rival = m > largest * 2u8 || unused_bits > CHOICE_BITS;
    let saving = if has_rival { saving.with_rival() } else { saving };
    let has_constant_tail = has_constant_tail(std::slice::from_ref(terms), order);
    let congruential = if order <= 2 { congruential(terms, &modulus)? } else { None };
    let rule =
        Rule::new(problem, Modular { recurrence, congruential, first_index: problem.first_index }, spare, saving);
    Ok(rule.map(|rule| rule.doubted_if(has_constant_tail, Doubt::ConstantTail)))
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
