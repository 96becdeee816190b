//! A formula in n for a recurrence over Q, from the factors of its minimal polynomial.
//!
//! A factor of multiplicity k gives polynomials in n of degree below k, times
//!
//! ```text
//! x - a                     a^n
//! a quadratic               the powers of its two roots, with a square root
//! the d-th cyclotomic one   a function of period d, written with floors
//! x                         nothing: it only delays the index from which the formula holds
//! ```
//!
//! The coefficients of those polynomials are the solution of one linear system. The text is read by both SymPy and PARI.

use super::formula::join;
use dashu_base::Sign;
use lincomp_core::field::clear_denominators;
use lincomp_core::number::eliminate;
use lincomp_core::poly::Factor;
use lincomp_core::poly::text::{self};
use lincomp_core::{Element, IBig, Numbering, Rational, Recurrence, Result, Sequence, Style, UBig, plus};

const HIGHEST_ORDER: usize = 48;
/// From an index further from 0, powers are counted from that index, which keeps the coefficients small.
const NEAR_ZERO: i128 = 16;
/// Squares of the numbers up to this are taken out of a square root.
const SQUARES_TRIED: u32 = 1000;

/// A formula for a(n) that needs no earlier term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedForm {
    /// As SymPy and PARI both read it.
    pub text: String,
    /// The same in LaTeX, if it is plain enough.
    pub latex: Option<String>,
    /// The first index at which the form holds.
    pub from: i128,
}

impl ClosedForm {
    /// In LaTeX, if it has that form.
    pub fn equation(&self) -> Option<String> {
        Some(format!("a(n) = {}, \\quad n \\ge {}", self.latex.as_ref()?, self.from))
    }
}

/// The solutions that one factor gives, apart from powers of n.
enum Family {
    Power(Rational),
    /// With the roots u + s sqrt(r) and its conjugate, their powers are X + Y sqrt(r) and its conjugate. The solutions are X and Y.
    Radical {
        u: Rational,
        s: Rational,
        r: IBig,
    },
    /// One period of each solution, from index 0.
    Periodic(Vec<Sequence>),
}

/// `None` if a factor has no such formula, or the order is too high.
pub fn closed_form(recurrence: &Recurrence, factors: &[Factor], numbering: Numbering) -> Result<Option<ClosedForm>> {
    let order = recurrence.connection_polynomial().len() - 1;
    let delay = recurrence.complexity() - order;
    let first = i128::from(numbering.first_ordinal()) + delay as i128;
    let origin = if first.abs() <= NEAR_ZERO { 0 } else { first };
    if order > HIGHEST_ORDER {
        return Ok(None);
    }
    let mut families = Vec::new();
    for factor in factors.iter().filter(|factor| !factor.polynomial.coefficients().at(0).is_zero()) {
        let Some(family) = Family::of(factor)? else { return Ok(None) };
        families.push((family, factor.multiplicity));
    }

    let equation = |(term, ordinal): (Element, i128)| {
        let n = numbering.index_of_ordinal(ordinal);
        let mut row = Vec::new();
        for (family, multiplicity) in &families {
            let values = family.values(ordinal, ordinal - origin);
            for power in (0..*multiplicity).rev() {
                row.extend(values.iter().map(|value| value * &IBig::from(n).pow(power).into()));
            }
        }
        row.push(term.0);
        clear_denominators(&row).0
    };
    let mut rows: Vec<_> = recurrence.terms_from(delay, order)?.iter().zip(first..).map(equation).collect();
    let determinant = eliminate(&mut rows)?;
    let mut solution = rows.iter().map(|row| Rational::new(row[order].clone(), determinant.clone()));

    let mut summands = Vec::new();
    let mut typeset = (origin == 0 && numbering.step == 1).then(Vec::new);
    for (family, multiplicity) in &families {
        let weights: Vec<_> = solution.by_ref().take(multiplicity * family.size()).collect();
        summands.extend(family.summands(&weights, numbering, numbering.index_of_ordinal(origin)));
        typeset = typeset.zip(family.typeset(&weights)).map(|(before, own)| [before, own].concat());
    }
    Ok(Some(ClosedForm { latex: typeset.map(join), text: join(summands), from: numbering.index(delay) }))
}

impl Family {
    /// The summands in LaTeX, if they are whole multiples of powers of n and of a natural number.
    fn typeset(&self, weights: &[Rational]) -> Option<Vec<(bool, String)>> {
        let Self::Power(root) = self else { return None };
        let summand = |(weight, power): (&Rational, usize)| {
            let factors = [
                Some(Style::Latex.monomial(&[("n", power as i64)])).filter(|_| power > 0),
                (!root.is_one()).then(|| format!("{root}^{{n}}")),
            ];
            let size = Some(weight.abs()).filter(|size| !size.is_one() || factors.iter().all(Option::is_none));
            let factors: Vec<_> =
                size.map(|size| size.to_string()).into_iter().chain(factors.into_iter().flatten()).collect();
            (weight.sign() == Sign::Negative, factors.join(" \\cdot "))
        };
        let is_plain = root.is_int() && root.sign() == Sign::Positive && weights.iter().all(Rational::is_int);
        is_plain.then(|| {
            weights.iter().zip((0..weights.len()).rev()).filter(|pair| !pair.0.is_zero()).map(summand).collect()
        })
    }

    fn of(factor: &Factor) -> Result<Option<Self>> {
        let polynomial = &factor.polynomial;
        Ok(match (polynomial.coefficients().rationals(), factor.period) {
            ([constant, _], _) => Some(Self::Power(-constant)),
            (_, Some(period)) => {
                let degree = polynomial.len() - 1;
                let solution = |place: usize| {
                    let state = Sequence::unit(polynomial.field()).scaled(&1.into(), place).part(0, degree);
                    Recurrence::known(&state, degree, polynomial.reciprocal(degree)).terms_from(0, period)
                };
                Some(Self::Periodic((0..degree).map(solution).collect::<Result<_>>()?))
            }
            ([constant, linear, _], None) => {
                let u = linear / &Rational::from(-2);
                let (numerator, denominator) = (&(&u * &u) - constant).into_parts();
                let mut r = numerator * &denominator;
                let mut outside = IBig::ONE;
                for root in (2..SQUARES_TRIED)
                    .map(IBig::from)
                    .chain((!denominator.is_one()).then(|| denominator.clone().into()))
                {
                    while (&r % root.sqr()).is_zero() {
                        r /= root.sqr();
                        outside *= &root;
                    }
                }
                Some(Self::Radical { u, s: Rational::new(outside, denominator), r })
            }
            _ => None,
        })
    }

    /// The number of its solutions.
    fn size(&self) -> usize {
        match self {
            Self::Power(_) => 1,
            Self::Radical { .. } => 2,
            Self::Periodic(periods) => periods.len(),
        }
    }

    /// Each solution at an ordinal, where powers have this small exponent.
    fn values(&self, ordinal: i128, exponent: i128) -> Vec<Rational> {
        match self {
            Self::Power(root) => vec![power(root, &Rational::ZERO, &Rational::ZERO, exponent)[0].clone()],
            Self::Radical { u, s, r } => power(u, s, &r.clone().into(), exponent).into(),
            Self::Periodic(periods) => {
                periods.iter().map(|period| period.at(ordinal.rem_euclid(period.len() as i128) as usize).0).collect()
            }
        }
    }

    /// The weights come by descending power of n, and within that by solution. Powers are 1 at the index `origin`.
    fn summands(&self, weights: &[Rational], numbering: Numbering, origin: i128) -> Vec<(bool, String)> {
        let exponent = numbering.steps_text(origin);
        let multiplicity = weights.len() / self.size();
        let n_to = |place: usize| Style::Plain.monomial(&[("n", (multiplicity - 1 - place) as i64)]);
        match self {
            Self::Power(root) if root.is_one() => Vec::from_iter(product(weights, n_to, "")),
            Self::Power(root) => {
                // At even n, 4^(n/2) is 2^n.
                let (root, exponent) = match exact_root(root, numbering.step) {
                    Some(base) => (base, Numbering::from(0).steps_text(origin)),
                    None => (root.clone(), exponent),
                };
                let is_plain = root.is_int() && root.sign() == Sign::Positive;
                let base = if is_plain { root.to_string() } else { format!("({root})") };
                Vec::from_iter(product(weights, n_to, &format!("{base}^{exponent}")))
            }
            Self::Radical { u, s, r } => {
                let radical = |place: usize| if place % 2 == 1 { format!("sqrt({r})") } else { String::new() };
                let summand = |sign: i32| {
                    // a X + b Y is (a/2 + b sqrt(r) / 2r) times the power of one root, plus the conjugate of that.
                    let scales = [Rational::new(IBig::ONE, 2), Rational::new(sign.into(), 2 * r)];
                    let own: Vec<_> =
                        weights.iter().zip(scales.iter().cycle()).map(|(weight, scale)| weight * scale).collect();
                    let root = join(product(&[u.clone(), s * &sign.into()], radical, ""));
                    product(&own, |place| times(&n_to(place / 2), &radical(place)), &format!("({root})^{exponent}"))
                };
                [1, -1].into_iter().filter_map(summand).collect()
            }
            Self::Periodic(periods) => {
                let summand = |(place, weights): (usize, &[Rational])| {
                    let weighted = |sum: Sequence, (weight, period): (&Rational, &Sequence)| {
                        sum.plus_multiple(&Element(weight.clone()), period, 0)
                    };
                    periodic(
                        weights.iter().zip(periods).fold(periods[0].part(0, 0), weighted).rationals(),
                        &n_to(place),
                        numbering,
                    )
                };
                weights.chunks(self.size()).enumerate().filter_map(summand).collect()
            }
        }
    }
}

/// The positive number whose power of this degree is `number`, if that is rational.
fn exact_root(number: &Rational, degree: i64) -> Option<Rational> {
    let degree = usize::try_from(degree).ok().filter(|&degree| degree <= number.height_bits())?;
    let root = |power: UBig| Some(power.nth_root(degree)).filter(|root| root.pow(degree) == power);
    let top = root(number.numerator().clone().try_into().ok()?)?;
    Some(Rational::new(top.into(), root(number.denominator().clone())?))
}

/// The X and Y of (u + s sqrt(r))^exponent = X + Y sqrt(r).
fn power(u: &Rational, s: &Rational, r: &Rational, exponent: i128) -> [Rational; 2] {
    let norm = &(u * u) - &(&(s * s) * r);
    let [u, s] = if exponent < 0 { [u / &norm, &-s / &norm] } else { [u.clone(), s.clone()] };
    let step = |[x, y]: [Rational; 2], _| [&(&x * &u) + &(&(&y * &s) * r), &(&x * &s) + &(&y * &u)];
    (0..exponent.abs()).fold([Rational::ONE, Rational::ZERO], step)
}

/// A function with these values at the ordinals 0, 1, ... d - 1, times `tail`. Each floor((n + k)/d) rises by 1 at one place in
/// the period.
fn periodic(values: &[Rational], tail: &str, numbering: Numbering) -> Option<(bool, String)> {
    let d = values.len();
    let rises = (0..d).map(|k| &values[(d - k) % d] - &values[d - 1 - k]);
    let period = numbering.span(d);
    let monomial = |place: usize| match place.checked_sub(1).map(|k| numbering.span(k) - i128::from(numbering.origin()))
    {
        None => String::new(),
        Some(0) => format!("floor(n/{period})"),
        Some(shift) => format!("floor(({})/{period})", plus("n", shift)),
    };
    product(&[values[0].clone()].into_iter().chain(rises).collect::<Vec<_>>(), monomial, tail)
}

fn times(a: &str, b: &str) -> String {
    if a.is_empty() || b.is_empty() { format!("{a}{b}") } else { format!("{a}*{b}") }
}

/// Whether it is negative, and the rest of: a weighted sum of monomials, times `tail`, over a common denominator.
fn product(weights: &[Rational], monomial: impl Fn(usize) -> String, tail: &str) -> Option<(bool, String)> {
    let (integers, denominator) = clear_denominators(weights);
    let count = integers.iter().filter(|integer| !integer.is_zero()).count();
    let first = integers.iter().position(|integer| !integer.is_zero())?;
    let is_bare = tail.is_empty() && denominator.is_one();
    let is_negative = integers[first].sign() == Sign::Negative;
    // A bare sum keeps the signs of its later terms.
    let signed = |(place, integer): (usize, &IBig)| match is_negative && (!is_bare || place == first) {
        true => Rational::from(-integer),
        false => integer.clone().into(),
    };
    let numerators = Sequence::of_rationals(integers.iter().enumerate().map(signed).collect());
    let sum = text::sum(&numerators, false, Style::Plain, usize::MAX, monomial);
    let numerator = match (count > 1 && !is_bare, sum == "1" && !tail.is_empty()) {
        (true, _) => times(&format!("({sum})"), tail),
        (false, true) => tail.into(),
        (false, false) => times(&sum, tail),
    };
    Some((is_negative, if denominator.is_one() { numerator } else { format!("{numerator}/{denominator}") }))
}
