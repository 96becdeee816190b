//! An algebraic equation P(x, A) = p_0(x) + p_1(x) A + ... + p_r(x) A^r = 0, for the series A of the terms.
//!
//! Let the derivative of P by A start at x^v. Then term k first shows in coefficient k + v of P(x, A). So if v is below the
//! number of terms, the equation determines the rest, and Newton's iteration gives them: n terms become 2n - v.
//!
//! The search takes each order r in turn. One order basis of the series 1, A, ... A^r gives the least degree.

use super::polynomial;
use crate::formula::FormulaWriter;
use crate::problem::{FEW_TERMS, prefixes};
use crate::relations::{self, least_spare, polynomials};
use crate::{Asymptotics, Language, Log, Model, ModelInfo, ModelRule, Problem, Program, Rule, RuledOut};
use lincomp_core::holonomic::before_the_first;
use lincomp_core::poly::text;
use lincomp_core::synthesis::order_basis;
use lincomp_core::{
    Doubt, Element, ErrorKind, Field, IBig, Modulus, Numbering, Polynomial, Result, Sequence, Style, Task, Value,
    memory, past_limit, plus,
};

/// Beside a recurrence that has no doubt, an equation is only an alternative, and gets no more terms than this.
const ALTERNATIVE_TERMS: usize = 80;
/// Unless a bound says otherwise, this is the highest power of the series.
const USUAL_ORDER: usize = 12;

/// Every term up to the one that is wanted must be computed, so their total size is limited.
const MOST_BITS: usize = 1 << 29;
/// A term that is further on than this comes sooner by a recurrence.
const NEAR_TERMS: usize = 400;
/// Past this order, that recurrence takes too long to find just for how the terms grow.
const GROWTH_ORDER: usize = 3;

pub struct Equation {
    /// p_0 to p_r, by ascending power. Over Q they are integers.
    coefficients: Vec<Sequence>,
    terms: Sequence,
    numbering: Numbering,
}

/// The terms of a recurrence, if it reached all of them, and otherwise those of Newton's iteration.
fn whole_or(
    far: Option<Result<Sequence>>,
    count: usize,
    newton: impl FnOnce() -> Result<Sequence>,
) -> Result<Sequence> {
    match far {
        Some(Ok(terms)) if terms.len() == count => Ok(terms),
        Some(Err(error)) if error.kind() != ErrorKind::Limit => Err(error),
        _ => newton(),
    }
}

/// The sum of the polynomials times powers of a series, modulo x^len.
fn evaluate(polynomials: &[Sequence], series: &Sequence, len: usize) -> Result<Sequence> {
    let task = Task::begin(polynomials.len());
    polynomials.iter().rev().try_fold(Sequence::zeros(series.field(), len), |value, polynomial| {
        task.advance(1)?;
        Ok(Polynomial::new(value).segment(series, 0, len).plus_multiple(&1.into(), &polynomial.slice(0..len), 0))
    })
}

impl Equation {
    /// The polynomials of the derivative by A.
    fn derivative(&self) -> Vec<Sequence> {
        let field = self.terms.field();
        let times = |(power, polynomial): (usize, &Sequence)| {
            polynomial.scaled(&field.mul(&1.into(), &Element::from(power)), 0)
        };
        self.coefficients.iter().enumerate().skip(1).map(times).collect()
    }

    /// The v above, if the terms show it.
    fn valuation(&self) -> Result<Option<usize>> {
        // It is nearly always small.
        for len in prefixes(self.terms.len()) {
            if let Some(valuation) = evaluate(&self.derivative(), &self.terms.slice(0..len), len)?.first_nonzero() {
                return Ok(Some(valuation));
            }
        }
        Ok(None)
    }

    /// The first coefficient of the derivative, which is that of x^`valuation`.
    fn slope(&self, valuation: usize) -> Result<Element> {
        Ok(evaluate(&self.derivative(), &self.terms.slice(0..valuation + 1), valuation + 1)?.at(valuation))
    }

    /// Whether just one solution starts with all the terms.
    fn holds(&self) -> Result<bool> {
        let Some(valuation) = self.valuation()? else { return Ok(false) };
        Ok(evaluate(&self.coefficients, &self.terms, self.terms.len() + valuation)?.first_nonzero().is_none())
    }

    fn terms_from(&self, place: &IBig, count: usize) -> Result<Sequence> {
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        let end = self.ensure_size(place, count)?;
        let valuation = self.valuation()?.expect("the equation holds");
        let mut terms = self.terms.clone();
        while terms.len() < end {
            let known = terms.len();
            let more = (end - known).min(known - valuation);
            let miss = evaluate(&self.coefficients, &terms, known + valuation + more)?.part(known + valuation, more);
            let slope = evaluate(&self.derivative(), &terms, valuation + more)?.part(valuation, more);
            terms
                .append(&Polynomial::new(slope).series_inverse(more).segment(&miss, 0, more).scaled(&(-1).into(), 0))?;
        }
        Ok(terms.slice(end - count..end))
    }

    /// For far terms, the recurrence with polynomial coefficients that every algebraic series has (Comtet, 1964).
    fn recurrence(&self, place: &IBig, count: usize) -> Result<Option<Rule>> {
        if place + count <= (self.terms.len() + NEAR_TERMS).into() {
            return Ok(None);
        }
        polynomial::of_holonomic(
            &|len| self.terms_from(&IBig::ZERO, len.max(self.terms.len())),
            self.numbering.first_ordinal().into(),
        )
    }

    /// The same equation in a prime field, unless a term has no value there.
    fn reduced(&self, field: &Field) -> Option<Self> {
        let in_field = |numbers: &Sequence| Sequence::new(field, numbers).ok();
        let coefficients = self.coefficients.iter().map(in_field).collect::<Option<_>>()?;
        Some(Self { coefficients, terms: in_field(&self.terms)?, numbering: self.numbering })
    }

    /// The number of terms up to the last that is wanted. Over Q, the size of a term grows in proportion to its index.
    fn ensure_size(&self, place: &IBig, count: usize) -> Result<usize> {
        let end = usize::try_from(place + count).unwrap_or(usize::MAX);
        let len = self.terms.len();
        let term_bits = match self.terms.field().is_rational() {
            true => {
                self.terms.rationals().iter().map(|term| term.height_bits()).sum::<usize>().saturating_mul(end / len)
                    / len
            }
            false => self.terms.field().bits(),
        };
        let bits = end.saturating_mul(term_bits.max(64));
        if end > 2 * len && bits > MOST_BITS {
            return Err(past_limit!("that term is too far ahead for this algebraic equation"));
        }
        memory::ensure(bits, "the terms up to that one").map(|()| end)
    }

    /// Term k is minus coefficient k + v of P(x, A), with A cut off before it, over the first coefficient of the derivative.
    fn newton(&self, program: Program) -> Result<String> {
        let v = self.valuation()?.expect("the equation holds");
        let slope = self.slope(v)?;
        let writer = FormulaWriter { style: Style::Plain, variable: "x", most: usize::MAX, factors: false };
        let p = program.powers(writer.in_powers(&self.coefficients, "A"));
        let start = writer.polynomial(&self.terms.part(0, v + 1));
        let place = plus("m", -i128::from(program.first_ordinal));
        let [at, precision] = [v, v + 1].map(|more| plus("k", more as i128));
        let first = v + 1;
        let opening = program.opening();
        Ok(match (program.language, &program.modulus) {
            (Language::Pari, modulus) => {
                let unit = modulus.as_ref().map_or("1".into(), |m| format!("Mod(1, {m})"));
                format!(
                    "P(A) = {p};\n{opening} my(A = {unit}*({start})); for(k = {first}, {place}, A -= {unit}*polcoef(P(A + O(x^({precision}))), {at}, x)/({slope})*x^k); lift(polcoef(A, {place}, x));\n"
                )
            }
            (Language::Sympy, modulus) => {
                let domain = modulus.as_ref().map_or("QQ".into(), |m| format!("GF({m}, symmetric=False)"));
                format!(
                    "from sympy import GF, QQ, S, ring\n\nK = {domain}\nR, x = ring(\"x\", K)\n\n\n{opening} A = R(S(\"{start}\"))\n    for k in range({first}, {place} + 1):\n        A -= ({p}).coeff(x**({at})) / K.from_sympy(S(\"{slope}\")) * x**k\n    return K.to_sympy(A.coeff(x**({place})))\n"
                )
            }
            (_, modulus) => {
                let term = format!("-Coefficient[{p}, x, {at}]");
                let term = modulus
                    .as_ref()
                    .map_or(format!("{term}/({slope})"), |m| format!("Mod[{term}*PowerMod[{slope}, -1, {m}], {m}]"));
                format!(
                    "{opening} Module[{{x, A}}, A = {start}; Do[A += ({term})*x^k, {{k, {first}, {place}}}]; Coefficient[A, x, {place}]]\n"
                )
            }
        })
    }
}

impl ModelRule for Equation {
    fn about() -> ModelInfo {
        ModelInfo {
            model: Model::Algebraic,
            keys: &["degree", "coefficients"],
            obstacle: Problem::unless_in_prime_field,
            tried: "",
            is_costly: true,
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        match log.settled_by {
            None => among(problem, problem.searched(), log),
            Some(Model::Polynomial) if problem.len() <= FEW_TERMS => {
                among(problem, problem.len().min(ALTERNATIVE_TERMS), log)
            }
            Some(_) => Ok(None),
        }
    }

    fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    fn degree(&self) -> Option<usize> {
        relations::degree(&self.coefficients)
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        let far = self.recurrence(place, count)?.map(|recurrence| recurrence.inner.terms(place, count));
        whole_or(far, count, || self.terms_from(place, count))
    }

    fn residues(&self, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        let far = self.recurrence(place, count)?.map(|recurrence| recurrence.inner.residues(place, count, modulus));
        whole_or(far, count, || match modulus.field.as_ref().and_then(|field| self.reduced(field)) {
            Some(reduced) if reduced.holds()? => Sequence::new(self.terms.field(), reduced.terms_from(place, count)?),
            _ => modulus.reduce(&self.terms_from(place, count)?),
        })
    }

    fn description(&self) -> String {
        let degree = self.degree().expect("there are coefficients");
        format!("an algebraic equation for the generating function, of order {} and degree {degree}", self.order())
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        Some(format!(
            "{} = 0",
            FormulaWriter { style, variable: "x", most, factors: false }.in_powers(&self.coefficients, "A(x)")
        ))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let series = format!(
            "A(x) = Sum_{{k>=0}} a({})*x^k",
            self.numbering.index_text(1, "k", self.numbering.first_ordinal().into(), Style::Plain)
        );
        Ok(self
            .formula(Style::Plain, most)
            .map(|formula| ("equation", formula))
            .into_iter()
            .chain([("series", series)])
            .collect())
    }

    /// The root of a quadratic. Its discriminant is the square of the derivative by A, which says how that root starts.
    fn generating_function(&self) -> Result<Option<String>> {
        let (Numbering { first, step }, field) = (self.numbering, self.terms.field());
        let ([p0, p1, p2], true) = (&self.coefficients[..], field.is_rational()) else { return Ok(None) };
        let valuation = self.valuation()?.expect("the equation holds");
        let slope = self.slope(valuation)?;
        let [p0, p1, p2] = [p0, p1, p2].map(|own| Polynomial::new(own.clone()));
        let discriminant = p1.times(&p1).minus(&p0.times(&p2).scaled(&4.into(), 0));
        let radicand = discriminant
            .coefficients()
            .slice(2 * valuation..usize::MAX)
            .scaled(&field.inv(&field.mul(&slope, &slope)), 0);
        let sign = Element(
            p2.coefficients().rationals()[p2.coefficients().first_nonzero().unwrap_or(0)].numerator().signum().into(),
        );
        let series = |own: &Sequence, factor: &Element, shift: i64| {
            text::series(&own.scaled(&field.mul(factor, &sign), 0), shift, step, usize::MAX)
        };
        let factor = series(&Sequence::unit(field).scaled(&slope, valuation), &1.into(), 0);
        let (is_negative, factor) = factor.strip_prefix('-').map_or((false, factor.as_str()), |size| (true, size));
        let root = Style::Plain.term(factor.into(), format!("sqrt({})", text::series(&radicand, 0, step, usize::MAX)));
        let rest = Some(series(p1.coefficients(), &(-1).into(), 0)).filter(|rest| rest != "0");
        let top = format!("{}{}{root}", rest.clone().unwrap_or_default(), text::sign(rest.is_none(), is_negative));
        let power = Some(format!("x^({first})*").replace("^(1)", "")).filter(|_| first != 0).unwrap_or_default();
        Ok(Some(format!("{power}({top})/({})", series(p2.coefficients(), &2.into(), 0))))
    }

    fn asymptotics(&self) -> Result<Option<Asymptotics>> {
        let applies = self.terms.field().is_rational() && self.numbering.step == 1 && self.order() <= GROWTH_ORDER;
        let recurrence = if applies { self.recurrence(&IBig::from(self.terms.len() + NEAR_TERMS), 1)? } else { None };
        recurrence.map_or(Ok(None), |rule| rule.asymptotics())
    }

    fn coefficients(&self) -> Option<Vec<Sequence>> {
        Some(self.coefficients.clone())
    }

    fn value(&self, key: &str) -> Result<Value> {
        Ok(relations::value(&self.coefficients, key))
    }

    fn program(&self, program: Program) -> Result<String> {
        self.newton(program)
    }
}

/// Among the first `longest` terms.
fn among(problem: &Problem, longest: usize, log: &mut Log) -> Result<Option<Rule>> {
    let highest = problem.bounds.order.unwrap_or(USUAL_ORDER);
    for len in prefixes(longest) {
        let image = problem.image.slice(0..len);
        let task = Task::begin(highest.min(len / 2));
        let mut powers = Vec::new();
        // Order 1 is a recurrence with constant coefficients.
        for order in if problem.bounds.allows_constant { 1 } else { 2 }..=highest.min(len / 2) {
            task.advance(1)?;
            extend_powers(&mut powers, &image, order);
            let degree = order_basis(&powers, &vec![0; order + 1], len, 0)?.least_degrees[len];
            let spare = len as i64 - ((order + 1) * (degree + 1)) as i64;
            let next_needs = ((order + 1) * (degree + 1)).max(len) + least_spare(problem) as usize;
            let ruled_out = |lower| RuledOut { model: Model::Algebraic, order, degree: Some(lower), next_needs };
            log.ruled_out.extend(degree.checked_sub(1).map(ruled_out));
            if spare < least_spare(problem) || !problem.bounds.allows_degree(degree) {
                continue;
            }
            match rule_of(problem, len, order)? {
                Some(rule) => return Ok(Some(rule)),
                // Every higher order would find a multiple of the same equation.
                None => break,
            }
        }
    }
    Ok(None)
}

/// Goes on to the power `order` of the series of the terms.
fn extend_powers(powers: &mut Vec<Sequence>, image: &Sequence, order: usize) {
    while powers.len() <= order {
        let next = powers.last().map(|power| Polynomial::new(power.clone()).segment(image, 0, image.len()));
        powers.push(next.unwrap_or_else(|| Sequence::unit(image.field()).part(0, image.len())));
    }
}

fn solve(image: &Sequence, order: usize) -> Result<Option<(Sequence, usize)>> {
    let mut powers = Vec::new();
    extend_powers(&mut powers, image, order);
    relations::among_series(&powers)
}

fn rule_of(problem: &Problem, len: usize, order: usize) -> Result<Option<Rule>> {
    let equation = |relation: &Sequence, terms: &Sequence| Equation {
        coefficients: polynomials(relation, order),
        terms: terms.clone(),
        numbering: problem.numbering,
    };
    let Some((sample, telling)) = solve(&problem.image.slice(0..len), order)? else { return Ok(None) };
    let in_image = equation(&sample, &problem.image);
    let Some(valuation) = in_image.valuation()?.filter(|_| !in_image.coefficients[order].is_empty()) else {
        return Ok(None);
    };
    let unknowns = sample.support().count();
    let spare = problem.len() as i64 - sample.len() as i64;
    // The first v equations hold for any series that starts nearly right.
    let tested = spare - valuation as i64;
    if tested < least_spare(problem) || telling + problem.len() - len <= unknowns + valuation || !in_image.holds()? {
        return Ok(None);
    }

    let solve = |image: &Sequence| Ok(solve(image, order)?.map(|solved| solved.0));
    let holds = |relation: &Sequence| equation(relation, &problem.terms).holds();
    let Some(relation) = relations::exact(problem, len, &sample, solve, holds)? else { return Ok(None) };
    let equation = equation(&relation, &problem.terms);
    let is_fractional = relations::turns_fractional(problem, &equation)?;
    let saving = relations::fit(&problem.terms, &relation, valuation + 1, tested).saving();
    let rule = Rule::new(problem, equation, spare, saving).filter(|_| !is_fractional || saving.is_sure());
    Ok(rule.map(|rule| rule.doubted_if(is_fractional, Doubt::Fractional)))
}
