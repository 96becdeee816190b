//! A quadratic differential equation for the series y of the terms, or for their exponential series: a linear relation, with
//! polynomial coefficients, among the products of two of 1, y, y' and y''.
//!
//! Term k first shows in coefficient k + d of the equation, for one *delay* d, and once k is past the first few it shows
//! there linearly. So that coefficient, with 0 and with 1 in the term's place, gives the term.
//!
//! Source: B. Teguia Tabuguia, *Guessing with quadratic differential equations* (2022).

use crate::formula::FormulaWriter;
use crate::relations::{self, least_spare, polynomials};
use crate::transforms::chains::{self, SEARCHED_TERMS};
use crate::transforms::end_within;
use crate::transforms::exponential::Exponential;
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use lincomp_core::number::gcd;
use lincomp_core::synthesis::order_basis;
use lincomp_core::{IBig, Numbering, Polynomial, Rational, Result, Sequence, Style, Task, UBig, Value, plus};

/// The two factors of each product: a number of derivatives, or `None` for 1.
const PRODUCTS: [[Option<usize>; 2]; 10] = [
    [None, None],
    [None, Some(0)],
    [Some(0), Some(0)],
    [None, Some(1)],
    [Some(0), Some(1)],
    [Some(1), Some(1)],
    [None, Some(2)],
    [Some(0), Some(2)],
    [Some(1), Some(2)],
    [Some(2), Some(2)],
];
/// With fewer of them, an equation is algebraic.
const FEWEST_PRODUCTS: usize = 4;
/// Each term takes a sum over all those before it.
const MOST_TERMS: usize = 1 << 10;

pub struct Differential {
    /// One polynomial for each of the first products, by ascending power. They are integers.
    coefficients: Vec<Sequence>,
    /// The first coefficients of y.
    series: Sequence,
    delay: i64,
    exponential: Option<Exponential>,
    numbering: Numbering,
}

fn highest_derivative(count: usize) -> usize {
    PRODUCTS[count - 1][1].expect("only the first product has no derivative")
}

/// The first `count` products, as far as they are known.
fn products(series: &Sequence, count: usize) -> Vec<Sequence> {
    let (field, len) = (series.field(), series.len().saturating_sub(highest_derivative(count)));
    let derivative =
        |own: &Sequence| Some(own.times_each(&Sequence::counting(field, 0, own.len())).slice(1..usize::MAX));
    let derivatives: Vec<_> = std::iter::successors(Some(series.clone()), derivative).take(3).collect();
    let factor =
        |own: Option<usize>| own.map_or_else(|| Sequence::unit(field), |order| derivatives[order].clone()).part(0, len);
    PRODUCTS[..count].iter().map(|&[a, b]| Polynomial::new(factor(a)).segment(&factor(b), 0, len)).collect()
}

/// The coefficients of y as integers over one denominator, so that a sum of products needs no gcd.
struct Scaled {
    tops: Vec<IBig>,
    bottom: UBig,
}

impl Scaled {
    fn of(series: &Sequence) -> Self {
        let mut scaled = Self { tops: Vec::new(), bottom: UBig::ONE };
        series.rationals().iter().for_each(|number| scaled.push(number));
        scaled
    }

    fn push(&mut self, number: &Rational) {
        let lacking = number.denominator() / gcd(number.denominator(), &self.bottom);
        if !lacking.is_one() {
            self.tops.iter_mut().for_each(|top| *top *= &lacking);
            self.bottom *= lacking;
        }
        self.tops.push(number.numerator() * (&self.bottom / number.denominator()));
    }

    /// The coefficient of x^`power` in a factor, times the denominator.
    fn factor(&self, derivatives: Option<usize>, power: usize) -> Option<IBig> {
        let Some(order) = derivatives else { return (power == 0).then(|| self.bottom.clone().into()) };
        self.tops.get(power + order).map(|top| top * (power + 1..=power + order).product::<usize>())
    }

    /// The coefficient of x^`power` in the equation, times the square of the denominator.
    fn miss(&self, coefficients: &[Sequence], power: i64) -> IBig {
        let mut sum = IBig::ZERO;
        for (polynomial, [a, b]) in coefficients.iter().zip(PRODUCTS) {
            for shift in polynomial.support().filter(|&shift| shift as i64 <= power) {
                let rest = power as usize - shift;
                let pairs = (0..=rest).filter_map(|own| Some(self.factor(a, own)? * self.factor(b, rest - own)?));
                sum += polynomial.rationals()[shift].numerator() * pairs.sum::<IBig>();
            }
        }
        sum
    }

    /// That, with 0 for the next coefficient, and by how much 1 there would change it.
    fn miss_and_slope(&mut self, coefficients: &[Sequence], delay: i64) -> [IBig; 2] {
        let power = self.tops.len() as i64 + delay;
        let miss = self.miss(coefficients, power);
        self.tops.push(self.bottom.clone().into());
        let slope = self.miss(coefficients, power) - &miss;
        self.tops.pop();
        [miss, slope]
    }
}

impl Differential {
    /// The delay, if the equation holds as far as the series shows, and gives the next coefficient.
    fn delay(coefficients: &[Sequence], series: &Sequence) -> Option<i64> {
        let mut scaled = Scaled::of(series);
        let len = series.len() as i64;
        let delay = (-2..len - 4).find(|&delay| !scaled.miss_and_slope(coefficients, delay)[1].is_zero())?;
        (0..len + delay).all(|power| scaled.miss(coefficients, power).is_zero()).then_some(delay)
    }

    fn shift(&self) -> usize {
        self.exponential.as_ref().map_or(0, Exponential::shift)
    }

    fn definition(&self, style: Style) -> String {
        let first = self.numbering.index_text(1, "k", self.numbering.first_ordinal().into(), style).replace(' ', "");
        let index = self.exponential.as_ref().map_or(first, |own| own.index("k", style));
        let summand =
            style.term(format!("a({index})"), if self.exponential.is_some() { "x^k/k!" } else { "x^k" }.into());
        let lead = self.exponential.as_ref().and_then(Exponential::lead).filter(|lead| !lead.is_zero());
        let sum = crate::transforms::series::sum(style, "k", self.shift() as i128, &summand);
        format!("A(x) = {}{sum}", lead.map_or(String::new(), |lead| format!("{lead} + ")))
    }

    fn equation(&self, style: Style, most: usize) -> String {
        let name = |order: usize| format!("A{}(x)", "'".repeat(order));
        let product = |[a, b]: [Option<usize>; 2]| match (a.map(name), b.map(name)) {
            (Some(a), Some(b)) if a == b => style.monomial(&[(&a, 2)]),
            (Some(a), Some(b)) => style.term(a, b),
            (_, b) => b.unwrap_or_default(),
        };
        let last = self.coefficients.iter().rfind(|own| !own.is_empty()).expect("a relation is not zero");
        let sign = Polynomial::new(last.clone()).leading().0.numerator().signum();
        let summands = self.coefficients.iter().map(|own| own.scaled(&lincomp_core::Element(sign.clone().into()), 0));
        let writer = FormulaWriter { style, variable: "x", most, factors: false };
        format!("{} = 0", writer.combination(summands.zip(PRODUCTS.map(product)).rev()))
    }
}

impl ModelRule for Differential {
    fn about() -> ModelInfo {
        ModelInfo {
            model: Model::Differential,
            keys: &["degree", "coefficients", "exponential"],
            obstacle: Problem::unless_rational,
            tried: "a quadratic differential equation",
            is_costly: false,
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        if !chains::is_wanted(problem, log) {
            return Ok(None);
        }
        let labelled = Exponential::all(problem).into_iter().filter(|_| chains::may_be_labelled(problem)).map(Some);
        let mut rules = Vec::new();
        for exponential in labelled.chain([None]) {
            rules.extend(of_series(problem, exponential)?);
        }
        Ok(rules.into_iter().min_by_key(|rule| (!rule.is_sure(), rule.length())))
    }

    fn order(&self) -> usize {
        highest_derivative(self.coefficients.len())
    }

    fn degree(&self) -> Option<usize> {
        relations::degree(&self.coefficients)
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        let end = end_within(place, count, MOST_TERMS)?;
        let (mut series, mut scaled) = (self.series.clone(), Scaled::of(&self.series));
        let task = Task::begin(end);
        while series.len() < end + self.shift() {
            let [miss, slope] = scaled.miss_and_slope(&self.coefficients, self.delay);
            if slope.is_zero() {
                break;
            }
            let next = Rational::new(-miss, slope);
            scaled.push(&next);
            series.push(lincomp_core::Element(next))?;
            task.advance(1)?;
        }
        match &self.exponential {
            Some(exponential) => exponential.undone(&series.slice(0..end + self.shift()), end - count),
            None => Ok(series.slice(end - count..end)),
        }
    }

    fn description(&self) -> String {
        let kind = if self.exponential.is_some() { "exponential " } else { "" };
        format!("a quadratic differential equation for the {kind}generating function, of order {}", self.order())
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        Some(format!("{}{}{}", self.equation(style, most), style.with(), self.definition(style)))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![
            ("equation", self.equation(Style::Plain, most)),
            ("", format!("with {}", self.definition(Style::Plain))),
        ])
    }

    fn value(&self, key: &str) -> Result<Value> {
        Ok(if key == "exponential" {
            self.exponential.is_some().into()
        } else {
            relations::value(&self.coefficients, key)
        })
    }

    /// y(i, n, t) is coefficient i of the series, with t for coefficient n and nothing after it. F is the equation's.
    fn program(&self, program: Program) -> Result<String> {
        let y = |power: &str| program.call("y", &format!("{power}, n, t"));
        let factor = |order: usize, power: &str| match order {
            0 => y(power),
            1 => format!("({power} + 1)*{}", y(&format!("{power} + 1"))),
            _ => format!("({power} + 1)*({power} + 2)*{}", y(&format!("{power} + 2"))),
        };
        let mut summands = Vec::new();
        for (polynomial, [a, b]) in self.coefficients.iter().zip(PRODUCTS) {
            for shift in polynomial.support() {
                let power = plus("n", i128::from(self.delay) - shift as i128);
                let product = match (a, b) {
                    (Some(a), Some(b)) => {
                        program.sum("0", &power, &format!("{}*{}", factor(a, "k"), factor(b, &format!("{power} - k"))))
                    }
                    (_, Some(b)) => factor(b, &power),
                    // The first terms are listed as far as this one counts.
                    _ => continue,
                };
                summands.push(format!("({})*{product}", polynomial.at(shift)));
            }
        }
        let of_y = [("i < 0", "0".into()), ("i > n", "0".into()), ("i == n", "t".into()), ("", program.call("c", "i"))];
        let [without, with] = ["n, 0", "n, 1"].map(|arguments| program.call("F", arguments));
        let listed = (format!("n < {}", self.series.len()), program.listed_at(&self.series, "n"));
        let n = plus("m", self.shift() as i128 - i128::from(program.first_ordinal));
        let scale = if self.exponential.is_some() { format!("{}*", program.factorial(&n)) } else { String::new() };
        Ok([
            program.by_cases("y", &["i", "n", "t"], of_y.map(|(condition, value)| (condition.into(), value)).into()),
            program.by_cases("F", &["n", "t"], vec![(String::new(), summands.join(" + "))]),
            program.by_cases("c", &["n"], vec![listed, (String::new(), format!("{without}/({without} - {with})"))]),
            program.by_cases("entry", &["m"], vec![(String::new(), scale + &program.call("c", &n))]),
            program.in_order("entry"),
        ]
        .concat())
    }
}

/// The equation with the fewest products.
fn of_series(problem: &Problem, exponential: Option<Exponential>) -> Result<Option<Rule>> {
    let len = problem.len().min(SEARCHED_TERMS);
    let series_of =
        |terms: &Sequence| exponential.as_ref().map_or(terms.slice(0..len), |own| own.image(&terms.slice(0..len)));
    let image = series_of(&problem.image);
    let all = [FEWEST_PRODUCTS + 2, PRODUCTS.len()].map(|count| products(&image, count));
    for count in
        (FEWEST_PRODUCTS..=PRODUCTS.len()).filter(|&count| problem.bounds.allows_order(highest_derivative(count)))
    {
        let own = &all[highest_derivative(count) - 1][..count];
        let equations = own[0].len();
        if equations <= count {
            break;
        }
        let degree = order_basis(own, &vec![0; count], equations, 0)?.least_degrees[equations];
        let spare = equations as i64 - (count * (degree + 1)) as i64;
        if spare <= least_spare(problem) || !problem.bounds.allows_degree(degree) {
            continue;
        }
        // More products would only find the same equation again.
        let Some((sample, telling)) = relations::among_series(own)? else { break };
        let tested = spare.min(telling as i64 - sample.support().count() as i64);
        if tested <= least_spare(problem) {
            break;
        }
        let series = series_of(&problem.terms);
        let solve =
            |image: &Sequence| Ok(relations::among_series(&products(&series_of(image), count))?.map(|solved| solved.0));
        let delay = |relation: &Sequence| Differential::delay(&polynomials(relation, count - 1), &series);
        let holds_modulo_prime = |relation: &Sequence| {
            Ok(Sequence::new(sample.field(), relation)
                .is_ok_and(|own| own == sample.scaled(&own.at(own.first_nonzero().unwrap_or(0)), 0)))
        };
        let Some(relation) = relations::exact(problem, len, &sample, solve, holds_modulo_prime)? else { break };
        let Some(delay) = delay(&relation).filter(|&delay| tested - delay.max(0) > least_spare(problem)) else { break };
        let (tested, coefficients) = (tested - delay.max(0), polynomials(&relation, count - 1));
        let saving = relations::fit(&series, &relation, delay.max(0) as usize + 2, tested).saving();
        let rule = Differential { coefficients, series, delay, exponential, numbering: problem.numbering };
        return chains::judged(problem, rule, tested, saving);
    }
    Ok(None)
}
