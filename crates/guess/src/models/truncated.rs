//! The top bits of a recurrence modulo an unknown integer m.
//!
//! Let d be the differences of the outputs, in a range R. A short vector c that annihilates the states' differences modulo m
//! makes c . d nearly 0 modulo R, in every window. Lattice reduction finds such vectors. With as many as a window is long,
//! rounding c . d / R gives exact equations for the differences as fractions, whose denominator is m. (J. Stern, *Secret linear
//! congruential generators are not cryptographically secure*, 1987; S. Contini and I. Shparlinski, 2005.)
//!
//! Adding a little to every state changes no output. So the states are known only up to an *offset*.

use super::known::range_of;
use crate::formula::modular_equation;
use crate::repairs::{clean_windows, few_enough};
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use dashu_base::{BitTest, RemEuclid, UnsignedAbs};
use lincomp_core::field::WIDEST;
use lincomp_core::number::lattice::{Lattice, dot, nearest};
use lincomp_core::number::{eliminate, gcd};
use lincomp_core::{
    Doubt, Element, Field, IBig, ModularRecurrence, Modulus, Polynomial, Rational, Result, Saving, Sequence, Shown,
    Style, Value, find_modulo, shortened,
};
use std::ops::Range;

/// The numbers of outputs that are tried in turn. A recurrence of order L needs about 4 L log m / log R.
const WINDOWS: [usize; 4] = [12, 20, 32, 44];
const FEWEST_OUTPUTS: usize = 8;
/// With fewer bits in each output, no window would do.
const FEWEST_BITS: u32 = 8;
/// A float's last bits may be off, where a generator adds several fractions.
const MOST_FLOAT_BITS: u32 = 50;
/// An offset may be a fraction with up to this denominator, where the differences all share a factor with m.
const MOST_PARTS: u32 = 64;
const CHOICE_BITS: f64 = 8.0;

pub struct Truncated {
    /// The states, less the offset.
    states: ModularRecurrence,
    /// The recurrence of the states' differences.
    coefficients: Sequence,
    offset: Rational,
    shown: Shown,
    /// How far an output may be off, as a fraction of the range.
    error: f64,
}

impl ModelRule for Truncated {
    fn about() -> ModelInfo {
        ModelInfo {
            model: Model::Truncated,
            is_costly: false,
            keys: &["mod", "recurrence", "multiplier", "range"],
            obstacle: Problem::unless_outputs,
            tried: "",
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        let is_open = !log.is_generator_named && !log.are_states_shown && log.settled_by.is_none();
        if is_open && problem.hints.generator.is_none() && !problem.is_half { search(problem, log) } else { Ok(None) }
    }

    fn order(&self) -> usize {
        self.coefficients.len()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        let modulus = self.states.modulus().value().0;
        let output = |state: &Rational| {
            let fraction = &(state + &self.offset) / &modulus;
            let (numerator, denominator) = fraction.into_parts();
            self.shown
                .rounded(&Rational::new(numerator.rem_euclid(IBig::from(denominator.clone())).into(), denominator))
        };
        let states = self.states.terms_from(Element(place.clone().into()), count)?;
        Ok(Sequence::of_rationals(states.rationals().iter().map(output).collect()))
    }

    fn error(&self, _: &IBig, _: usize) -> Result<f64> {
        let resolution = self.shown.resolution() as f64;
        Ok(match self.shown {
            _ if self.error == 0.0 => 0.0,
            Shown::Integer { .. } => (self.error * resolution).ceil(),
            _ => self.error + 1.0 / resolution,
        })
    }

    fn description(&self) -> String {
        let modulus = shortened(self.states.modulus().value().to_string());
        match self.order() {
            1 => format!("the top bits of a congruential generator modulo {modulus}"),
            order => format!("the top bits of a recurrence of order {order} modulo {modulus}"),
        }
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        let modulus = self.states.modulus();
        Some(modular_equation(
            ("d", 0.into()),
            &modulus.signed(&self.coefficients),
            &0.into(),
            &modulus.value(),
            style,
            most,
        ))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        Ok(Vec::from_iter(self.formula(Style::Plain, most).map(|formula| ("differences of states", formula))))
    }

    fn value(&self, key: &str) -> Result<Value> {
        Ok(match key {
            "mod" => self.states.modulus().value().into(),
            "recurrence" => self.coefficients.clone().into(),
            "multiplier" => (self.order() == 1).then(|| self.coefficients.at(0)).into(),
            "range" => range_of(self.shown).into(),
            _ => unreachable!("{key} is no key of this model"),
        })
    }

    fn program(&self, _: Program) -> Result<String> {
        Err(Program::none_for(&self.description()))
    }
}

fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
    let is_fine = |shown: &Shown| shown.resolution().ilog2() >= FEWEST_BITS;
    let Some(shown) = problem.shown.filter(|shown| problem.looks_random && is_fine(shown)) else { return Ok(None) };
    let range = if shown.is_integer() { shown.resolution() } else { shown.resolution().min(1 << MOST_FLOAT_BITS) };
    let mut last_size = FEWEST_OUTPUTS - 1;
    for size in WINDOWS {
        // Only the two shortest windows are also tried elsewhere, in case an output is wrong.
        let windows = clean_windows(problem.len(), &problem.gaps, size);
        let windows =
            windows.into_iter().filter(|window| window.len() > last_size).take(if size <= WINDOWS[1] { 3 } else { 1 });
        for window in windows.collect::<Vec<_>>() {
            log.truncated_bits = Some(window.len() * range.ilog2() as usize / 5);
            last_size = window.len();
            let scaled = |output: &Rational| (IBig::from(*shown.words(output, WIDEST).start()) * range) >> 64;
            let outputs: Vec<_> = match shown {
                Shown::Integer { .. } => {
                    problem.terms.rationals()[window.clone()].iter().map(|output| output.numerator().clone()).collect()
                }
                _ => problem.terms.rationals()[window.clone()].iter().map(scaled).collect(),
            };
            if let Some(differences) = differences(&outputs, range)?
                && let Some(rule) = rule_of(problem, shown, &differences, window)?
            {
                return Ok(Some(rule));
            }
        }
    }
    Ok(None)
}

/// The recurrence of the states' differences, if the first and last windows give differences that have a short one.
fn differences(outputs: &[IBig], range: u128) -> Result<Option<ModularRecurrence>> {
    let wrapped = |pair: &[IBig]| (&pair[1] - &pair[0]).rem_euclid(IBig::from(range)).into();
    let seen: Vec<IBig> = outputs.windows(2).map(wrapped).collect();
    let len = outputs.len() / 2;
    let windows = seen.len() + 1 - len;
    let mut basis = vec![vec![0; len + windows]; len + windows];
    for (row, vector) in basis.iter_mut().rev().enumerate() {
        vector[row] = if row < len { 1 } else { range as i128 };
        for (entry, difference) in vector[len..].iter_mut().zip(seen.iter().skip(row)).filter(|_| row < len) {
            *entry = i128::try_from(difference).expect("it is within the range");
        }
    }
    let Some(lattice) = Lattice::reduced(basis)? else { return Ok(None) };

    let range = IBig::from(range);
    let equation = |vector: &Vec<IBig>| {
        let right_side = |start: usize| nearest(&dot(&vector[..len], &seen[start..]), &range);
        [vector[..len].to_vec(), vec![right_side(0), right_side(windows - 1)]].concat()
    };
    let mut rows: Vec<_> = lattice.basis[..len].iter().map(equation).collect();
    let determinant = eliminate(&mut rows)?;
    let mut numerators: Vec<_> = rows.iter().map(|row| row[len].clone()).collect();
    numerators.extend(rows.iter().skip(len + 1 - windows).map(|row| row[len + 1].clone()));
    let common = numerators
        .iter()
        .fold((&determinant).unsigned_abs(), |common, numerator| gcd(&common, &numerator.unsigned_abs()));
    if determinant.is_zero() || (&determinant).unsigned_abs() == common {
        return Ok(None);
    }
    let divisor = IBig::from(common) * determinant.signum();
    let modulus = Modulus::new(Element((determinant / &divisor).into()))?;
    let differences =
        Sequence::of_rationals(numerators.into_iter().map(|numerator| (numerator / &divisor).into()).collect());
    let recurrence = find_modulo(&differences, &modulus)?;
    Ok(Some(recurrence).filter(|recurrence| (1..len).contains(&recurrence.complexity())))
}

/// The rule with these differences from the start of the window, if it is near nearly all of the outputs.
fn rule_of(
    problem: &Problem,
    shown: Shown,
    differences: &ModularRecurrence,
    window: Range<usize>,
) -> Result<Option<Rule>> {
    let modulus = differences.modulus();
    let m = modulus.value().0.numerator().clone();
    let order = differences.complexity();
    let is_given = |given: &Modulus| (given.value().0.numerator() % &m).is_zero();
    if !problem.bounds.allows_order(order) || !problem.hints.modulus.as_ref().is_none_or(is_given) {
        return Ok(None);
    }
    // Earlier differences exist only if the recurrence can be run backwards.
    let Ok(first) = differences.terms_from(-(window.start as i64), order) else { return Ok(None) };
    let mut sums = vec![Rational::from(0u8)];
    first.rationals().iter().for_each(|difference| sums.push(&sums[sums.len() - 1] + difference));
    let summing = Polynomial::new(Sequence::new(&Field::rationals(), [1, -1])?);
    let connection =
        Polynomial::new(differences.connection().clone()).times(&summing).coefficients().part(0, order + 2);
    let states = ModularRecurrence::known(modulus, &Sequence::of_rationals(sums), &connection)?;

    let Some(Offsets { low, high, wrong }) = offsets(problem, shown, &states, &window)? else { return Ok(None) };
    let unit = WIDEST as f64 / shown.resolution() as f64;
    let doubt = (high - low).unsigned_abs() as f64;
    let right = problem.len() - problem.gaps.len() - wrong.len();
    // Outputs that stray from the states hold fewer bits.
    let each = (WIDEST as f64 / if low > high { unit + 2.0 * doubt } else { unit }).log2();
    let spare = right as f64 * each - ((2 * order + 2) * (&m).unsigned_abs().bit_len()) as f64;
    let saving = Saving::of_outputs(spare - CHOICE_BITS, wrong.len(), problem.len(), false);

    let offset = |scaled: i128| Rational::new(&m * scaled, WIDEST);
    let exact = (low <= high).then(|| simple_fraction(&offset(low - 1), &offset(high + 1))).flatten();
    let error = if exact.is_some() { 0.0 } else { (doubt + 2.0) / WIDEST as f64 };
    let offset = exact.unwrap_or_else(|| offset(low.midpoint(high)));
    let truncated = Truncated { states, coefficients: differences.coefficients(), offset, shown, error };
    let places = [wrong, problem.gaps.clone()].concat();
    let right = truncated.terms(&IBig::ZERO, places.iter().max().map_or(0, |last| last + 1))?;
    let rule = Rule::new(problem, truncated, spare as i64, saving).map(|rule| rule.shown_as(shown));
    Ok(rule.map(|rule| rule.corrected_at(places, &right).doubted_if(error > 0.0, Doubt::Approximate)))
}

/// The offsets that fit, in units of 2^-64 of the modulus. If `low` is above `high`, each misses some output by a little.
struct Offsets {
    low: i128,
    high: i128,
    wrong: Vec<usize>,
}

fn offsets(
    problem: &Problem,
    shown: Shown,
    states: &ModularRecurrence,
    window: &Range<usize>,
) -> Result<Option<Offsets>> {
    let m = states.modulus().value().0.numerator().clone();
    let whole = WIDEST as i128;
    let states = states.terms_from(0, problem.len())?;
    let own = |place: usize| {
        let state = i128::try_from((states.rationals()[place].numerator() << 64) / &m).expect("a state is below m");
        let words = shown.words(&problem.terms.rationals()[place], WIDEST);
        (*words.start() as i128 - state, *words.end() as i128 - state)
    };
    // Offsets are modulo 1, so each is taken near the first in the window.
    let first = own(window.start).0;
    let near = |place: usize| {
        let (low, high) = own(place);
        let turns = (low - first + whole / 2).div_euclid(whole) * whole;
        (low - turns, high - turns)
    };
    let usual = window.clone().map(|place| (near(place).0 - first).abs()).max().expect("the window has outputs");
    let tolerance = 4 * (usual + whole / shown.resolution() as i128);
    let mut offsets = Offsets { low: -2 * whole, high: 2 * whole, wrong: Vec::new() };
    for place in (0..problem.len()).filter(|place| problem.gaps.binary_search(place).is_err()) {
        let (low, high) = near(place);
        if (low - first).abs() > tolerance {
            offsets.wrong.push(place);
        } else {
            (offsets.low, offsets.high) = (offsets.low.max(low), offsets.high.min(high));
        }
    }
    Ok(Some(offsets).filter(|offsets| few_enough(offsets.wrong.len(), problem.len() - problem.gaps.len())))
}

/// The fraction between these that has a small denominator, if the interval is too short to hold one by chance.
fn simple_fraction(low: &Rational, high: &Rational) -> Option<Rational> {
    let width = (high - low).to_f64();
    let is_rare = |&parts: &u32| f64::from(parts * parts) * width < 1.0 / 256.0;
    (1..=MOST_PARTS).take_while(is_rare).find_map(|parts| {
        let fraction = Rational::new(nearest(&(low.numerator() * parts), &low.denominator().clone().into()), parts);
        ((&fraction - low).sign() == (high - &fraction).sign()).then_some(fraction)
    })
}
