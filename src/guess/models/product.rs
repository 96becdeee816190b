//! The series of the terms is c x^s times the product of (1 - x^k)^(-e(k)), where e has a rule.
//!
//! The logarithmic derivative turns the product into a sum. If the series is c x^s (1 + f(1) x + ...), then
//!
//! ```text
//! n f(n) = the sum of g(k) f(n-k), for k from 1 to n,      where g(n) = the sum of d e(d), over the divisors d of n.
//! ```

use super::{constant, divisors};
use crate::error::past_limit;
use crate::guess::model::Model;
use crate::guess::operator::before_the_first;
use crate::guess::problem::Problem;
use crate::guess::program::{Program, plus};
use crate::guess::rule::{About, Log, ModelRule, Rule};
use crate::number::Rational;
use crate::poly::text::{Style, sign};
use crate::runtime::Task;
use crate::value::Value;
use crate::{Doubt, Element, Polynomial, Result, Sequence};
use dashu_base::Sign;
use dashu_int::IBig;

/// The exponents of this many terms are worked out, and the rest are checked.
const SEARCHED_TERMS: usize = 200;
const MOST_TERMS: usize = 1 << 16;
/// Up to this many terms are made by the sum above. More are made in halves, with one product between them.
const DIRECT_TERMS: usize = 32;

pub struct Product {
    /// The rule of e, from e(1).
    exponents: Rule,
    /// The first term that is not zero, and its place.
    scale: Rational,
    shift: usize,
    first_index: i64,
}

impl ModelRule for Product {
    fn about() -> About {
        let tried = "a product of powers of 1 - x^k";
        About {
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
            None => divisors::rule_of(&Problem::new(&exponents, &[], 1, Default::default())?, 0, false)?,
            rule => rule,
        };
        let Some(exponents) = exponents.filter(|rule| problem.bounds.allows_order(rule.order())) else {
            return Ok(None);
        };
        let (spare, saving) = (exponents.spare, exponents.saving);
        let product = Self { exponents, scale: terms[0].clone(), shift, first_index: problem.first_index };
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
        let end = usize::try_from(place + count).ok().filter(|&end| end <= MOST_TERMS);
        let end =
            end.ok_or_else(|| past_limit!("that index is past the limit of 2^{} for this rule", MOST_TERMS.ilog2()))?;
        let len = end.saturating_sub(self.shift).max(1);
        let exponents = self.exponents.terms_from(1, len - 1)?;
        let weighted: Vec<_> =
            exponents.rationals().iter().zip(1..).map(|(exponent, k): (_, u64)| exponent * &k.into()).collect();
        let sums = [vec![Rational::ZERO], divisors::transformed(&weighted, false)].concat();
        let mut series = vec![Rational::ZERO; len];
        extend(&mut series, 0, &sums, &Task::begin(len))?;
        let terms = Sequence::of_rationals(series).scaled(&Element(self.scale.clone()), self.shift);
        Ok(terms.slice(end - count..end))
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
        let first = i128::from(self.first_index) + self.shift as i128;
        let n = plus("m", -first);
        let sums = program.sum_over_divisors("n", &format!("d*{}", program.call("e", "d")));
        let summand = format!("{}*{}", program.call("g", "m - k"), program.call("a", "k"));
        let next = format!("{}/({n})", program.sum(&first.to_string(), "m - 1", &summand));
        let cases = vec![
            (format!("m < {first}"), "0".into()),
            (format!("m == {first}"), program.exact(&self.scale)),
            (String::new(), next),
        ];
        let sums = program.by_cases("g", &["n"], vec![(String::new(), sums)]);
        Ok(program.of_part(&self.exponents, "e")? + &sums + &program.by_cases("a", &["m"], cases))
    }
}

impl Product {
    fn equation(&self, style: Style) -> String {
        let product = match style {
            Style::Plain => "Product_{n>=1} (1 - x^n)^(-e(n))",
            Style::Latex => "\\prod_{n \\ge 1} (1 - x^n)^{-e(n)}",
        };
        let power = style.monomial(&[("x", self.first_index.saturating_add(self.shift as i64))]);
        let factor = style.term(self.scale.abs().to_string(), power);
        format!("A(x) = {}{}", sign(true, self.scale.sign() == Sign::Negative), style.term(factor, product.into()))
    }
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
