//! The series of the terms is c x^s times the product of (1 - x^k)^(-e(k)), where e has a rule.
//!
//! The logarithmic derivative turns the product into a sum. If the series is c x^s (1 + f(1) x + ...), then
//!
//! ```text
//! n f(n) = the sum of g(k) f(n-k), for k from 1 to n,      where g(n) = the sum of d e(d), over the divisors d of n.
//! ```

use super::{constant, divisors};
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use dashu_base::Sign;
use lincomp_core::holonomic::{before_the_first, too_far};
use lincomp_core::poly::text::sign;
use lincomp_core::{
    Doubt, Element, Field, IBig, Modulus, Numbering, Polynomial, Rational, Recurrence, Result, Sequence, Style, Task,
    Value, plus,
};

/// The exponents of this many terms are worked out, and the rest are checked.
const SEARCHED_TERMS: usize = 200;
const MOST_TERMS: usize = 1 << 16;
const MOST_RESIDUES: usize = 1 << 24;
/// A finite product runs as a recurrence, up to this order.
const HIGHEST_RECURRENCE: u128 = 256;
/// Up to this many terms are made by the sum above. More are made in halves, with one product between them.
const DIRECT_TERMS: usize = 32;

pub struct Product {
    /// The rule of e, from e(1).
    exponents: Rule,
    /// The first term that is not zero, and its place.
    scale: Rational,
    shift: usize,
    numbering: Numbering,
    /// The same sequence as a recurrence with constant coefficients, if the product is finite and short.
    recurrence: Option<Recurrence>,
}

impl ModelRule for Product {
    fn about() -> ModelInfo {
        let tried = "a product of powers of 1 - x^k";
        ModelInfo {
            model: Model::Product,
            is_costly: false,
            keys: &["exponents"],
            obstacle: Problem::unless_rational,
            tried,
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        let is_sought = !log.is_settled_briefly && problem.len() <= MOST_TERMS;
        let Some(shift) = problem.terms.first_nonzero().filter(|_| is_sought) else { return Ok(None) };
        let terms = &problem.terms.rationals()[shift..problem.len().min(shift + SEARCHED_TERMS)];
        let Some(exponents) = exponents(terms).map(Sequence::of_rationals) else { return Ok(None) };
        let exponents = match constant::of_part(&exponents)? {
            // An eta quotient's exponents are sums over divisors of a few numbers.
            None => divisors::rule_of(&Problem::new(&exponents, &[], 1.into(), Default::default())?, 0, false)?,
            rule => rule,
        };
        let Some(exponents) = exponents.filter(|rule| problem.bounds.allows_order(rule.order())) else {
            return Ok(None);
        };
        let (spare, saving) = (exponents.spare, exponents.saving);
        let mut product =
            Self { exponents, scale: terms[0].clone(), shift, numbering: problem.numbering, recurrence: None };
        product.recurrence = product.as_recurrence()?;
        let holds = shift + terms.len() == problem.len() || product.terms(&IBig::ZERO, problem.len())? == problem.terms;
        Ok(Rule::new(problem, product, spare, saving)
            .filter(|_| holds)
            .map(|rule| rule.doubted_if(problem.has_constant_tail(), Doubt::ConstantTail)))
    }

    fn order(&self) -> usize {
        self.exponents.order()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        if let Some(recurrence) = &self.recurrence {
            return recurrence.terms_from(Element(place.clone().into()), count);
        }
        let end = usize::try_from(place + count).ok().filter(|&end| end <= MOST_TERMS);
        let end = end.ok_or_else(|| too_far(MOST_TERMS as u128))?;
        let len = end.saturating_sub(self.shift).max(1);
        let sums = weighted_sums(&self.exponents, len)?;
        let mut series = vec![Rational::ZERO; len];
        extend(&mut series, 0, &sums, &Task::begin(len))?;
        let terms = Sequence::of_rationals(series).scaled(&Element(self.scale.clone()), self.shift);
        Ok(terms.slice(end - count..end))
    }

    fn residues(&self, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        if let Some(recurrence) = self.recurrence.as_ref().filter(|_| *place >= IBig::ZERO) {
            return constant::residues(recurrence, place, count, modulus);
        }
        // Each term is a sum over n, so the prime must be above every n.
        let field = modulus.field.as_ref().filter(|_| *place >= IBig::ZERO && place + count < modulus.m.clone().into());
        let Some(field) = field else { return modulus.reduce(&self.terms(place, count)?) };
        let end = usize::try_from(place + count).ok().filter(|&end| end <= MOST_RESIDUES);
        let end = end.ok_or_else(|| too_far(MOST_RESIDUES as u128))?;
        let sums = weighted_sums(&self.exponents.clone().modulo(modulus), end.saturating_sub(self.shift).max(1))?;
        let series = of_logarithmic_derivative(&Sequence::new(field, sums.into_iter().map(Element))?)?;
        let terms = series.scaled(&field.element(Element(self.scale.clone()))?, self.shift);
        Sequence::new(&Field::rationals(), terms.slice(end - count..end))
    }

    fn is_rational_function(&self) -> bool {
        self.recurrence.is_some()
    }

    fn description(&self) -> String {
        "a product of powers of 1 - x^k, whose exponents have a rule".into()
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        Some(format!("{}{}{}", self.equation(style), style.with(), self.exponents.inner.as_part("e", style, most)?))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let exponents = self.exponents.inner.as_part("e", Style::Plain, most).map(|part| ("", format!("with {part}")));
        Ok([("generating function", self.equation(Style::Plain))].into_iter().chain(exponents).collect())
    }

    fn value(&self, _: &str) -> Result<Value> {
        self.exponents.as_value()
    }

    fn program(&self, program: Program) -> Result<String> {
        let first = i128::from(program.first_ordinal) + self.shift as i128;
        let n = plus("m", -first);
        let sums = program.sum_over_divisors("n", &format!("d*{}", program.call("e", "d")));
        let summand = format!("{}*{}", program.call("g", "m - k"), program.call(program.name, "k"));
        let next = format!("{}/({n})", program.sum(&first.to_string(), "m - 1", &summand));
        let cases = vec![
            (format!("m < {first}"), "0".into()),
            (format!("m == {first}"), program.exact(&self.scale)),
            (String::new(), next),
        ];
        let sums = program.by_cases("g", &["n"], vec![(String::new(), sums)]);
        Ok(program.of_part(&self.exponents, "e")? + &sums + &program.by_cases(program.name, &["m"], cases))
    }
}

impl Product {
    fn equation(&self, style: Style) -> String {
        let exponent = style.term(self.numbering.step.to_string(), "n".into());
        let product = match style {
            Style::Plain if exponent == "n" => "Product_{n>=1} (1 - x^n)^(-e(n))".into(),
            Style::Plain => format!("Product_{{n>=1}} (1 - x^({exponent}))^(-e(n))"),
            Style::Latex if exponent == "n" => "\\prod_{n \\ge 1} (1 - x^n)^{-e(n)}".into(),
            Style::Latex => format!("\\prod_{{n \\ge 1}} (1 - x^{{{exponent}}})^{{-e(n)}}"),
        };
        let power = style.monomial(&[("x", self.numbering.index(self.shift).try_into().unwrap_or(i64::MAX))]);
        let factor = style.term(self.scale.abs().to_string(), power);
        format!("A(x) = {}{}", sign(true, self.scale.sign() == Sign::Negative), style.term(factor, product))
    }

    /// The denominator of a finite product is a connection polynomial.
    fn as_recurrence(&self) -> Result<Option<Recurrence>> {
        let is_finite = self.exponents.model() == Model::Constant
            && self.exponents.terms_from(self.exponents.order() + 1, self.exponents.order())?.first_nonzero().is_none();
        if !is_finite {
            return Ok(None);
        }
        let mut degrees = [0, 0];
        let mut connection = Polynomial::power_of_x(&Field::rationals(), 0);
        for (exponent, k) in self.exponents.terms_from(1, self.exponents.order())?.iter().zip(1..) {
            let exponent = exponent.to_i128().unwrap_or(i128::MAX);
            let degree = &mut degrees[usize::from(exponent > 0)];
            *degree = exponent.unsigned_abs().saturating_mul(k as u128).saturating_add(*degree);
            if *degree > HIGHEST_RECURRENCE {
                return Ok(None);
            }
            connection = (0..exponent).fold(connection, |product, _| product.minus(&product.scaled(&1.into(), k)));
        }
        let order = (self.shift + degrees[0] as usize + 1).max(degrees[1] as usize);
        Ok(Some(Recurrence::known(&self.terms(&IBig::ZERO, order)?, order, connection)))
    }
}

/// The g(n) above, for n from 0 up to `len`.
fn weighted_sums(exponents: &Rule, len: usize) -> Result<Vec<Rational>> {
    let exponents = exponents.terms_from(1, len - 1)?;
    let weighted: Vec<_> =
        exponents.rationals().iter().zip(1..).map(|(exponent, k): (_, u64)| exponent * &k.into()).collect();
    Ok([vec![Rational::ZERO], divisors::transformed(&weighted, false)].concat())
}

/// The series f with f(0) = 1 and x f'/f = g, to the length of g, in a field whose prime is above that length.
///
/// Newton's iteration doubles the terms: f becomes f (1 + the integral of (g - x f'/f)/x).
fn of_logarithmic_derivative(g: &Sequence) -> Result<Sequence> {
    let field = g.field();
    Polynomial::ensure_workspace(field, 2 * g.len())?;
    let numbers = Sequence::counting(field, 1, g.len() - 1);
    let factorials = numbers.running_products();
    let inverses = numbers.reversed().running_products().reversed().scaled(&field.inv(&factorials.at(g.len() - 1)), 0);
    let reciprocals = inverses.times_each(&factorials.scaled(&1.into(), 1));
    let task = Task::begin(2 * g.len());
    let mut f = Sequence::unit(field);
    while f.len() < g.len() {
        let len = g.len().min(2 * f.len());
        let series = Polynomial::new(f.clone());
        let own = series.series_inverse(len).segment(&f.times_each(&Sequence::counting(field, 0, f.len())), 0, len);
        let miss = g.part(0, len).plus_multiple(&(-1).into(), &own, 0).times_each(&reciprocals);
        f = series.segment(&miss, 0, len).plus_multiple(&1.into(), &f, 0);
        task.advance(len)?;
    }
    Ok(f)
}

/// e(1), e(2) and so on, if they are integers. The first term is not zero.
fn exponents(terms: &[Rational]) -> Option<Vec<Rational>> {
    let integer = |term: &Rational| Some(term / &terms[0]).filter(Rational::is_int).map(|ratio| ratio.into_parts().0);
    let series: Vec<_> = terms.iter().map(integer).collect::<Option<_>>()?;
    let mut sums = Vec::<IBig>::new();
    for n in 1..series.len() {
        let known: IBig = sums.iter().zip(series[1..n].iter().rev()).map(|(sum, term)| sum * term).sum();
        sums.push(&series[n] * n - known);
    }
    let weighted = divisors::transformed(&Vec::from_iter(sums.into_iter().map(Rational::from)), true);
    Some(weighted.into_iter().zip(1u64..).map(|(weighted, k)| (weighted.into_parts().0 / k).into()).collect())
}

/// Makes f(n) from n = `first` on. At the start, each entry holds the part of n f(n) that the terms before `first` give.
fn extend(series: &mut [Rational], first: usize, sums: &[Rational], task: &Task) -> Result<()> {
    if series.len() <= DIRECT_TERMS {
        for place in 0..series.len() {
            let total = (0..place)
                .fold(series[place].clone(), |total, earlier| &total + &(&sums[place - earlier] * &series[earlier]));
            series[place] = if first + place == 0 { Rational::ONE } else { &total / &(first + place).into() };
        }
        return task.advance(series.len());
    }
    let len = series.len();
    let (early, late) = series.split_at_mut(len / 2);
    extend(early, first, sums, task)?;
    let polynomial = |numbers: &[Rational]| Polynomial::new(Sequence::of_rationals(numbers.to_vec()));
    let product = polynomial(early).mul(&polynomial(&sums[..len]))?;
    let parts = product.coefficients().part(early.len(), late.len());
    late.iter_mut().zip(parts.rationals()).for_each(|(own, part)| *own = &*own + part);
    extend(late, first + early.len(), sums, task)
}
