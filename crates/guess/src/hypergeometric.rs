//! A formula in n for a recurrence of order 1, in which a(n) / a(n-1) is a rational function.
//!
//! A factor n + r of that function gives gamma(n + r + 1). Gammas whose arguments differ by an integer cancel to a rational
//! function. Gauss's formula joins the rest into factorials, since (k n)! is k^(k n) times the product of gamma(n + j/k), for j
//! from 1 to k, but for a constant. The factorials are then shifted, and grouped in binomials, for as long as the text gets shorter.

use super::formula::FormulaWriter;
use crate::ClosedForm;
use dashu_base::{DivEuclid, Sign};
use lincomp_core::field::clear_denominators;
use lincomp_core::holonomic::Operator;
use lincomp_core::poly::factor_over_q;
use lincomp_core::poly::text::sign;
use lincomp_core::{Element, Field, IBig, Numbering, Polynomial, Rational, Result, Sequence, Style};

/// With roots, shifts or indices past this, the formula would be long, and slow to find.
const FURTHEST: i64 = 200;
const HIGHEST_DEGREE: usize = 24;
/// A formula that starts one index later must be this many characters shorter.
const LATE_START: usize = 12;
/// People would write a binomial though it is this much longer than its factorials.
const BINOMIAL_WORTH: usize = 10;

/// (multiple n + shift)!, to the power 1 or -1.
#[derive(Clone, Copy, PartialEq)]
struct Factorial {
    multiple: i64,
    shift: i64,
    power: i64,
}

/// The formula, but for a constant factor.
#[derive(Clone)]
struct Term {
    /// The parts are in the ordinal, and the text is in this index.
    numbering: Numbering,
    base: Rational,
    /// Monic polynomials, with their powers.
    factors: Vec<(Polynomial, i64)>,
    factorials: Vec<Factorial>,
    /// Each r, from above 0 up to 1, with the power of gamma(n + r) / gamma(r).
    gammas: Vec<(Rational, i64)>,
}

fn add_power<T: PartialEq>(powers: &mut Vec<(T, i64)>, item: T, power: i64) {
    match powers.iter_mut().find(|entry| entry.0 == item) {
        Some(entry) => entry.1 += power,
        None => powers.push((item, power)),
    }
    powers.retain(|entry| entry.1 != 0);
}

fn power_of(base: &Rational, exponent: i64) -> Option<Rational> {
    let base = if exponent < 0 { base.inverse()? } else { base.clone() };
    Some((0..exponent.abs()).fold(Rational::ONE, |product, _| &product * &base))
}

/// n + constant.
fn linear(constant: Rational) -> Polynomial {
    Polynomial::new(Sequence::of_rationals(vec![constant, Rational::ONE]))
}

/// p(n + shift).
fn shifted(polynomial: &Polynomial, shift: i64) -> Polynomial {
    let constant = |number: Element| Polynomial::new(Sequence::of_rationals(vec![number.0]));
    let step = |sum: Polynomial, coefficient| sum.times(&linear(shift.into())).plus(&constant(coefficient));
    polynomial.coefficients().iter().rev().fold(Polynomial::zero(&Field::rationals()), step)
}

impl Term {
    /// The product of the ratio up to n, from the monic factors of the ratio.
    fn of_ratio(base: Rational, ratio: Vec<(Polynomial, i64)>, numbering: Numbering) -> Option<Self> {
        let mut term = Self { numbering, base, factors: Vec::new(), factorials: Vec::new(), gammas: Vec::new() };
        // Each factor is p(n + shift), where the mean of the roots of p is from 0 up to 1. Its product is that of p, times
        // the factors between the two.
        let mut classes = Vec::new();
        for (factor, power) in ratio {
            let degree = factor.len() - 1;
            let mean = &-&factor.coefficients().at(degree - 1).0 / &degree.into();
            let shift = -mean.numerator().div_euclid(IBig::from(mean.denominator().clone()));
            let shift = i64::try_from(shift).ok().filter(|shift| shift.abs() <= FURTHEST)?;
            let class = shifted(&factor, -shift);
            for between in shift.min(0) + 1..=shift.max(0) {
                add_power(&mut term.factors, shifted(&class, between), power * shift.signum());
            }
            add_power(&mut classes, class, power);
        }
        for (class, power) in classes {
            let [constant, _] = class.coefficients().rationals() else { return None };
            term.gammas.push((constant + &Rational::ONE, power));
        }
        term.join_gammas();
        Some(term)
    }

    /// From the largest denominator k down, wherever each gamma with that denominator has the same power.
    fn join_gammas(&mut self) {
        for k in (1..=2 * HIGHEST_DEGREE as i64).rev() {
            let all: Vec<_> = (1..=k).map(|j| Rational::new(j.into(), k)).collect();
            let power = |r: &Rational| self.gammas.iter().find(|gamma| gamma.0 == *r).map_or(0, |gamma| gamma.1);
            let own = power(&all[0]);
            if own != 0 && all.iter().filter(|r| r.denominator() == all[0].denominator()).all(|r| power(r) == own) {
                all.into_iter().for_each(|r| add_power(&mut self.gammas, r, -own));
                self.base = &self.base * &power_of(&k.into(), -k * own).expect("k is not zero");
                let factorial = Factorial { multiple: k, shift: 0, power: own.signum() };
                self.factorials.extend(std::iter::repeat_n(factorial, own.unsigned_abs() as usize));
            }
        }
    }

    /// The same formula, with one factorial's argument changed by `step`.
    fn with_shift(mut self, which: usize, step: i64) -> Self {
        let Factorial { multiple, shift, power } = self.factorials[which];
        for between in shift.min(shift + step) + 1..=shift.max(shift + step) {
            add_power(&mut self.factors, linear(Rational::new(between.into(), multiple)), -power * step.signum());
        }
        self.factorials[which].shift += step;
        self
    }

    /// `None` where it is not defined.
    fn at(&self, n: i64) -> Option<Rational> {
        let mut value = power_of(&self.base, n)?;
        for (factor, power) in &self.factors {
            value = &value * &power_of(&(&factor.evaluate(n).ok()?.0 * &WRITER.primitive(factor).1), *power)?;
        }
        for Factorial { multiple, shift, power } in &self.factorials {
            let argument = u64::try_from(multiple * n + shift).ok()?;
            value = &value * &power_of(&(1..=argument).map(IBig::from).product::<IBig>().into(), *power)?;
        }
        for (r, power) in &self.gammas {
            let rising =
                (0..u64::try_from(n).ok()?).fold(Rational::ONE, |product, step| &product * &(r + &step.into()));
            value = &value * &power_of(&rising, *power)?;
        }
        Some(value)
    }

    /// A polynomial in the ordinal, by ascending power, as text in the index.
    fn in_index(&self, coefficients: Vec<Rational>, style: Style) -> String {
        FormulaWriter { style, ..WRITER }.polynomial(&self.numbering.in_index(&Sequence::of_rationals(coefficients)))
    }

    /// Each binomial and each factorial that is left, with its power.
    fn factorials_and_binomials(&self, style: Style) -> Vec<(String, i64)> {
        let argument = |own: Factorial| self.in_index(vec![own.shift.into(), own.multiple.into()], style);
        let mut left = self.factorials.clone();
        let mut parts = Vec::new();
        while !left.is_empty() {
            let top = left.remove(0);
            let pairs = (0..left.len()).flat_map(|a| (a + 1..left.len()).map(move |b| (a, b)));
            let mut pairs = pairs.filter(|&(a, b)| {
                let sum = (left[a].multiple + left[b].multiple, left[a].shift + left[b].shift);
                left[a].power == -top.power && left[b].power == -top.power && sum == (top.multiple, top.shift)
            });
            let text = match pairs.next() {
                Some((a, b)) => {
                    let bottom = [left.remove(b), left.remove(a)].map(argument).into_iter().min_by_key(String::len);
                    let (top, bottom) = (argument(top), bottom.expect("there are two"));
                    if style == Style::Plain {
                        format!("binomial({top}, {bottom})")
                    } else {
                        format!("\\dbinom{{{top}}}{{{bottom}}}")
                    }
                }
                None if argument(top) == "n" => "n!".into(),
                None => format!("({})!", argument(top)),
            };
            add_power(&mut parts, text, top.power);
        }
        parts
    }

    fn text(&self, constant: &Rational, style: Style) -> String {
        let ordinal = self.numbering.steps_text(self.numbering.origin().into());
        let exponent = if style == Style::Latex && ordinal != "n" { format!("{{{ordinal}}}") } else { ordinal };
        let mut parts = Vec::new();
        if self.base.sign() == Sign::Negative {
            parts.push((format!("(-1)^{exponent}"), 1));
        }
        let bracketed = |(factor, power): &(Polynomial, i64)| {
            let integers = clear_denominators(factor.coefficients().rationals()).0;
            let text = self.in_index(integers.into_iter().map(Rational::from).collect(), style);
            (if text == "n" { text } else { format!("({text})") }, *power)
        };
        let mut factors: Vec<_> = self.factors.iter().map(bracketed).collect();
        factors.sort_by_key(|factor| (factor.0.len(), factor.0.clone()));
        parts.extend(factors);
        let (top, bottom) = self.base.abs().into_parts();
        parts.extend(
            [(top, 1), (bottom.into(), -1)]
                .into_iter()
                .filter(|own| !own.0.is_one())
                .map(|(base, power)| (format!("{base}^{exponent}"), power)),
        );
        parts.extend(self.factorials_and_binomials(style));
        for (r, power) in &self.gammas {
            let gamma = if style == Style::Plain { "gamma" } else { "\\Gamma" };
            let argument = self.in_index(vec![r.clone(), Rational::ONE], Style::Plain);
            parts.extend([(format!("{gamma}({argument})"), *power), (format!("{gamma}({r})"), -power)]);
        }
        let side = |number: String, sign: i64| {
            let written = |(text, power): &(String, i64)| match power.abs() {
                1 => text.clone(),
                power if text.ends_with('!') => style.monomial(&[(&format!("({text})"), power)]),
                power => style.monomial(&[(text, power)]),
            };
            let own = parts.iter().filter(|part| part.1.signum() == sign).map(written);
            Vec::from_iter(Some(number).filter(|number| number != "1").into_iter().chain(own))
        };
        let times = if style == Style::Plain { "*" } else { " \\cdot " };
        let top = side(constant.abs().numerator().to_string(), 1);
        let top = if top.is_empty() { "1".into() } else { top.join(times) };
        let fraction = match &side(constant.denominator().to_string(), -1)[..] {
            // A polynomial that stands alone needs no brackets, and nor does one that is alone under a typeset bar.
            [] if self.factors.len() == 1 && parts.len() == 1 && *constant == Rational::ONE && top.ends_with(')') => {
                top[1..top.len() - 1].into()
            }
            [] => top,
            [only] if style == Style::Latex && only.starts_with('(') && only.ends_with(')') => {
                format!("\\dfrac{{{top}}}{{{}}}", &only[1..only.len() - 1])
            }
            bottom if style == Style::Latex => format!("\\dfrac{{{top}}}{{{}}}", bottom.join(times)),
            [only] => format!("{top}/{only}"),
            several => format!("{top}/({})", several.join(times)),
        };
        format!("{}{fraction}", sign(true, constant.sign() == Sign::Negative))
    }

    /// The formula that has the last of these terms, which is not zero, and how far back it holds. They start at the ordinal `first`.
    fn fitted(&self, terms: &[Rational], first: i64) -> Option<ClosedForm> {
        let last = first + terms.len() as i64 - 1;
        let constant = terms.last()? * &self.at(last)?.inverse()?;
        let holds = |&n: &i64| self.at(n).is_some_and(|value| &value * &constant == terms[(n - first) as usize]);
        let from = (first..=last).rev().take_while(holds).last()?;
        Some(ClosedForm {
            text: self.text(&constant, Style::Plain),
            latex: Some(self.text(&constant, Style::Latex)),
            from: self.numbering.index_of_ordinal(from.into()),
        })
    }
}

const WRITER: FormulaWriter = FormulaWriter { style: Style::Plain, variable: "n", most: usize::MAX, factors: false };

/// `None` if the order is not 1, or the factors do not allow it.
pub fn closed_form(operator: &Operator, numbering: Numbering) -> Result<Option<ClosedForm>> {
    let [bottom, top] = &operator.coefficients[..] else { return Ok(None) };
    let first = operator.first_ordinal;
    let is_small = top.len().max(bottom.len()) <= HIGHEST_DEGREE + 1 && first.unsigned_abs() <= FURTHEST as u64;
    if !top.field().is_rational() || top.is_empty() || !is_small {
        return Ok(None);
    }
    let [top, bottom] = [top, bottom].map(|coefficients| Polynomial::new(coefficients.clone()));
    let mut ratio = Vec::new();
    for (polynomial, sign) in [(&top, 1), (&bottom, -1)] {
        let Some(factors) = factor_over_q(&polynomial.monic())? else { return Ok(None) };
        ratio.extend(factors.into_iter().map(|factor| (factor.polynomial, sign * factor.multiplicity as i64)));
    }
    // Past the last integer root, no term is zero or open.
    let root =
        |(factor, _): &(Polynomial, i64)| (factor.len() == 2).then(|| factor.coefficients().at(0).to_i128()).flatten();
    let last = ratio
        .iter()
        .filter_map(root)
        .map(|constant| -constant)
        .fold(i128::from(first) + operator.start as i128, i128::max)
        .max(0);
    let Some(mut term) = Term::of_ratio(&-&top.leading().0 / &bottom.leading().0, ratio, numbering) else {
        return Ok(None);
    };
    let terms = operator.terms_from(&IBig::ZERO, (last.min(FURTHEST.into()) + 2 - i128::from(first)) as usize)?;
    if terms.len() as i128 != last + 2 - i128::from(first) || terms.at(terms.len() - 1).is_zero() {
        return Ok(None);
    }

    let cost = |term: &Term| {
        let form = term.fitted(terms.rationals(), first)?;
        let worth = BINOMIAL_WORTH * form.text.matches("binomial").count();
        Some(form.text.len() + LATE_START * ((form.from - numbering.index(0)) / numbering.span(1)) as usize - worth)
    };
    let count = term.factorials.len();
    let Some(mut least) = cost(&term) else { return Ok(None) };
    loop {
        let singles = (0..count).flat_map(|which| [-3, -2, -1, 1, 2, 3].map(|step| [(which, step), (which, 0)]));
        let pairs = (0..count)
            .flat_map(|a| (a + 1..count).flat_map(move |b| [-2, -1, 1, 2].map(|step| [(a, step), (b, step)])));
        let moved = singles.chain(pairs).map(|[a, b]| term.clone().with_shift(a.0, a.1).with_shift(b.0, b.1));
        match moved.filter_map(|moved| Some((cost(&moved)?, moved))).min_by_key(|entry| entry.0) {
            Some(better) if better.0 < least => (least, term) = better,
            _ => break,
        }
    }
    Ok(term.fitted(terms.rationals(), first).filter(|form| form.from <= numbering.index(operator.start)))
}
