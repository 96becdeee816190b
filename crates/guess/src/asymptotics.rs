//! How the terms of a recurrence grow: a(n) ~ C (n!)^k g^n n^e.
//!
//! With polynomial coefficients, the Newton polygon gives k, the characteristic polynomial g, and the next order e (Wimp and
//! Zeilberger, J. Math. Anal. Appl. 111, 1985). C comes from far terms, by Richardson's extrapolation. There is no answer
//! where two roots tie in size, or the extrapolation does not settle.

use crate::growth::leading_root;
use lincomp_core::holonomic::Operator;
use lincomp_core::poly::{Factor, factor_over_q};
use lincomp_core::{IBig, Polynomial, Rational, Recurrence, Result, Sequence, Value};
use std::fmt;

/// The terms at 2 to each of these powers are extrapolated.
const FAR_POWERS: std::ops::RangeInclusive<u32> = 9..=14;
/// The last two estimates must be this near, as a share of their size.
const SETTLED: f64 = 1e-8;

/// a(n) ~ `constant` (n!)^`factorial` `growth`^n n^`exponent`, to about 9 digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Asymptotics {
    /// C.
    pub constant: f64,
    /// k.
    pub factorial: f64,
    /// g.
    pub growth: f64,
    /// e.
    pub exponent: f64,
}

fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse::<f64>().expect("a float reads back") + 0.0
}

fn floats(numbers: &Sequence) -> Vec<f64> {
    numbers.rationals().iter().map(Rational::to_f64).collect()
}

fn value_at(coefficients: &[f64], point: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * point + coefficient)
}

impl Asymptotics {
    fn new(constant: f64, factorial: i64, growth: f64, exponent: f64) -> Option<Self> {
        let exponent = if exponent.abs() < 1e-11 { 0.0 } else { rounded(exponent, 11) };
        let is_sound = constant.is_normal() && growth.is_normal() && exponent.is_finite();
        is_sound.then(|| Self {
            constant: rounded(constant, 10),
            factorial: factorial as f64,
            growth: rounded(growth, 15),
            exponent,
        })
    }

    /// From the pole of the generating function that is nearest 0. The first term has the index `first`.
    pub(crate) fn of_constant(recurrence: &Recurrence, factors: &[Factor], first: i64) -> Option<Self> {
        let (growth, multiplicity) = leading_root(factors)?;
        let mut derivative = floats(recurrence.connection_polynomial().coefficients());
        for _ in 0..multiplicity {
            derivative = (1..derivative.len()).map(|power| power as f64 * derivative[power]).collect();
        }
        let top = floats(recurrence.numerator().coefficients());
        let [value, size] = [top.clone(), top.iter().map(|own| own.abs()).collect()];
        let (value, size) = (value_at(&value, 1.0 / growth), value_at(&size, 1.0 / growth.abs()));
        let constant =
            (-growth).powi(multiplicity as i32) * multiplicity as f64 * value / value_at(&derivative, 1.0 / growth);
        // A sum that nearly cancels has lost its digits.
        Self::new(constant / growth.powf(first as f64), 0, growth, multiplicity as f64 - 1.0)
            .filter(|_| value.abs() > 1e-6 * size)
    }

    pub(crate) fn of_operator(operator: &Operator) -> Result<Option<Self>> {
        let all = &operator.coefficients;
        let lead = all[0].len() as i64 - 1;
        let slopes = (1..)
            .zip(&all[1..])
            .filter(|own| !own.1.is_empty())
            .map(|(lag, own)| (own.len() as i64 - 1 - lead) as f64 / f64::from(lag));
        let Some(k) = slopes.reduce(f64::max).filter(|k| k.fract() == 0.0).map(|k| k as i64) else { return Ok(None) };
        // The coefficients on the polygon's edge, and those just under it.
        let under = |depth: i64| {
            let own = |(lag, own): (i64, &Sequence)| {
                usize::try_from(lead + k * lag - depth).map_or(Rational::ZERO, |power| own.at(power).0)
            };
            Sequence::of_rationals((0..).zip(all).map(own).collect())
        };
        let characteristic = Polynomial::new(under(0).slice(0..under(0).significant()).reversed()).monic();
        let Some((growth, 1)) = factor_over_q(&characteristic)?.as_deref().and_then(leading_root) else {
            return Ok(None);
        };
        let (mut top, mut bottom) = (0.0, 0.0);
        for (lag, (edge, next)) in (0..).zip(floats(&under(0)).into_iter().zip(floats(&under(1)))) {
            top += (next + edge * k as f64 * f64::from(lag * (lag - 1) / 2)) / growth.powi(lag);
            bottom += f64::from(lag) * edge / growth.powi(lag);
        }
        let exponent = top / bottom;
        Ok(limit(operator, k, growth, exponent)?.and_then(|constant| Self::new(constant, k, growth, exponent)))
    }
}

/// That of a(n) / ((n!)^k g^n n^e). The quotients without n^e obey a recurrence too, which runs in floating point.
fn limit(operator: &Operator, k: i64, growth: f64, exponent: f64) -> Result<Option<f64>> {
    let (order, first) = (operator.order(), operator.first_ordinal);
    let len = operator.terms.len().min(operator.start + 40).max(order);
    if !(0..=64).contains(&(first + (len - order) as i64)) {
        return Ok(None);
    }
    let scaled = |(term, n): (&Rational, i64)| {
        (1..=n).fold(term.to_f64(), |own, factor| own / (growth * (factor as f64).powi(k as i32)))
    };
    let terms = operator.terms_from(&IBig::from(len - order), order)?;
    let mut latest: Vec<_> = terms.rationals().iter().zip(first + (len - order) as i64..).map(scaled).collect();
    let coefficients: Vec<_> = operator.coefficients.iter().map(floats).collect();
    let mut row = Vec::new();
    for n in first + len as i64..=1 << FAR_POWERS.end() {
        let (mut sum, mut scale) = (0.0, 1.0);
        for (lag, earlier) in latest.iter().rev().enumerate() {
            scale /= growth * ((n - lag as i64) as f64).powi(k as i32);
            sum -= value_at(&coefficients[lag + 1], n as f64) * scale * earlier;
        }
        latest.rotate_left(1);
        latest[order - 1] = sum / value_at(&coefficients[0], n as f64);
        row.extend(
            (n.count_ones() == 1 && n >= 1 << FAR_POWERS.start())
                .then(|| latest[order - 1] / (n as f64).powf(exponent)),
        );
    }
    for round in 1..row.len().saturating_sub(1) {
        row = row.windows(2).map(|pair| pair[1] + (pair[1] - pair[0]) / f64::from((1 << round) - 1)).collect();
    }
    let [rough, fine] = row[..] else { return Ok(None) };
    // A solution that is not the largest would be lost in the rounding errors, whose limit is tiny.
    let size = terms
        .rationals()
        .iter()
        .zip(first + (len - order) as i64..)
        .map(scaled)
        .fold(0.0, |most: f64, own| most.max(own.abs()));
    let is_seen = fine.abs() * ((first + len as i64).max(1) as f64).powf(exponent) > 1e-9 * size;
    Ok(((fine - rough).abs() <= SETTLED * fine.abs() && is_seen).then_some(fine))
}

impl fmt::Display for Asymptotics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = |own: f64| if own < 0.0 { format!("({})", rounded(own, 7)) } else { rounded(own, 7).to_string() };
        let power = |base: &str, own: f64| {
            (own != 0.0).then(|| if own == 1.0 { base.into() } else { format!("{base}^{}", number(own)) })
        };
        let factors = [
            (self.constant != 1.0).then(|| rounded(self.constant, 7).to_string()),
            power(if self.factorial == 1.0 { "n!" } else { "(n!)" }, self.factorial),
            (self.growth != 1.0).then(|| format!("{}^n", number(self.growth))),
            power("n", self.exponent),
        ];
        let factors: Vec<_> = factors.into_iter().flatten().collect();
        write!(out, "a(n) ~ {}", if factors.is_empty() { "1".into() } else { factors.join("*") })
    }
}

impl From<Asymptotics> for Value {
    fn from(Asymptotics { constant, factorial, growth, exponent }: Asymptotics) -> Self {
        let entries = [("constant", constant), ("factorial", factorial), ("growth", growth), ("exponent", exponent)];
        Self::Object(entries.map(|(key, number)| (key, number.into())).into())
    }
}
