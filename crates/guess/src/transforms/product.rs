//! The series of the terms is c x^s times the product of (1 - x^k)^(-e(k)), where e has a rule.
//!
//! The logarithmic derivative turns the product into a sum. If the series is c x^s (1 + f(1) x + ...), then
//!
//! ```text
//! n f(n) = the sum of g(k) f(n-k), for k from 1 to n,      where g(n) = the sum of d e(d), over the divisors d of n.
//! ```

use super::{SeriesTransform, Transformed, divisors, end_within, series};
use crate::models::constant;
use crate::rule::ModelEntry;
use crate::{Log, Model, ModelInfo, Problem, Program, Rule};
use dashu_base::Sign;
use lincomp_core::holonomic::before_the_first;
use lincomp_core::poly::text::sign;
use lincomp_core::{
    Doubt, Element, Field, IBig, Modulus, Numbering, Polynomial, Rational, Recurrence, Result, Sequence, Style, Task,
    plus,
};
use std::sync::Arc;

/// The exponents of this many terms are worked out, and the rest are checked.
const SEARCHED_TERMS: usize = 200;
const MOST_TERMS: usize = 1 << 16;
const MOST_RESIDUES: usize = 1 << 24;
/// A finite product runs as a recurrence, up to this order.
const HIGHEST_RECURRENCE: u128 = 256;

pub struct Product {
    /// The first term that is not zero, and its place.
    scale: Rational,
    shift: usize,
    numbering: Numbering,
    /// The same sequence as a recurrence with constant coefficients, if the product is finite and short.
    recurrence: Option<Recurrence>,
}

pub const ENTRY: ModelEntry = ModelEntry { about, search };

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
    let mut product = Product { scale: terms[0].clone(), shift, numbering: problem.numbering, recurrence: None };
    product.recurrence = product.as_recurrence(&exponents)?;
    let holds =
        shift + terms.len() == problem.len() || product.terms(&exponents, &IBig::ZERO, problem.len())? == problem.terms;
    let rule = Rule::new(problem, Transformed { transform: Arc::new(product), image: exponents }, spare, saving)
        .filter(|_| holds);
    Ok(rule.map(|rule| rule.of_entry(&about()).doubted_if(problem.has_constant_tail(), Doubt::ConstantTail)))
}

/// The image is e, from e(1).
impl SeriesTransform for Product {
    fn name(&self) -> &'static str {
        "product"
    }

    fn image_name(&self, _: &str) -> &'static str {
        "e"
    }

    fn key(&self) -> &'static str {
        "exponents"
    }

    fn terms(&self, exponents: &Rule, place: &IBig, count: usize) -> Result<Sequence> {
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        if let Some(recurrence) = &self.recurrence {
            return recurrence.terms_from(Element(place.clone().into()), count);
        }
        let end = end_within(place, count, MOST_TERMS)?;
        let sums = weighted_sums(exponents, end.saturating_sub(self.shift).max(1))?;
        let terms = series::of_sums(&sums)?.scaled(&Element(self.scale.clone()), self.shift);
        Ok(terms.slice(end - count..end))
    }

    fn residues(&self, exponents: &Rule, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        if let Some(recurrence) = self.recurrence.as_ref().filter(|_| *place >= IBig::ZERO) {
            return constant::residues(recurrence, place, count, modulus);
        }
        // Each term is a sum over n, so the prime must be above every n.
        let field = modulus.field.as_ref().filter(|_| *place >= IBig::ZERO && place + count < modulus.m.clone().into());
        let Some(field) = field else { return modulus.reduce(&self.terms(exponents, place, count)?) };
        let end = end_within(place, count, MOST_RESIDUES)?;
        let sums = weighted_sums(&exponents.clone().modulo(modulus), end.saturating_sub(self.shift).max(1))?;
        let series = of_logarithmic_derivative(&Sequence::new(field, sums.into_iter().map(Element))?)?;
        let terms = series.scaled(&field.element(Element(self.scale.clone()))?, self.shift);
        Sequence::new(&Field::rationals(), terms.slice(end - count..end))
    }

    fn is_rational_function(&self) -> bool {
        self.recurrence.is_some()
    }

    fn description(&self, _: String) -> String {
        "a product of powers of 1 - x^k, whose exponents have a rule".into()
    }

    fn row(&self, equation: String) -> (&'static str, String) {
        ("generating function", equation)
    }

    fn program(&self, program: &Program, _: &str) -> String {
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
        sums + &program.by_cases(program.name, &["m"], cases)
    }

    fn equation(&self, _: [&str; 2], style: Style) -> String {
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
}

impl Product {
    /// The denominator of a finite product is a connection polynomial.
    fn as_recurrence(&self, exponents: &Rule) -> Result<Option<Recurrence>> {
        let is_finite = exponents.model() == Model::Constant
            && exponents.terms_from(exponents.order() + 1, exponents.order())?.first_nonzero().is_none();
        if !is_finite {
            return Ok(None);
        }
        let mut degrees = [0, 0];
        let mut connection = Polynomial::power_of_x(&Field::rationals(), 0);
        for (exponent, k) in exponents.terms_from(1, exponents.order())?.iter().zip(1..) {
            let exponent = exponent.to_i128().unwrap_or(i128::MAX);
            let degree = &mut degrees[usize::from(exponent > 0)];
            *degree = exponent.unsigned_abs().saturating_mul(k as u128).saturating_add(*degree);
            if *degree > HIGHEST_RECURRENCE {
                return Ok(None);
            }
            connection = (0..exponent).fold(connection, |product, _| product.minus(&product.scaled(&1.into(), k)));
        }
        let order = (self.shift + degrees[0] as usize + 1).max(degrees[1] as usize);
        Ok(Some(Recurrence::known(&self.terms(exponents, &IBig::ZERO, order)?, order, connection)))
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
