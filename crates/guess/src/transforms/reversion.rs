//! The image is the series' inverse under composition, once that is moved to start at x.
//!
//! By Lagrange's formula, its coefficient of x^n is that of x^(n-1) in (x/A)^n, over n.

use super::series::{self, Start};
use super::{SeriesTransform, end_within};
use crate::{Program, Rule};
use lincomp_core::{IBig, Numbering, Polynomial, Result, Sequence, Style, Task};

const MOST_TERMS: usize = 1 << 9;

pub struct Reversion(Start);

/// Both series are given from their coefficients of x. Each power is a product of one of a few low ones and a power of the
/// next, so only about twice the square root of their number are multiplied out.
fn reverted(series: &Sequence) -> Result<Sequence> {
    let (field, len) = (series.field(), series.len());
    let base = Polynomial::new(series.clone()).series_inverse(len);
    let one = Sequence::unit(field).part(0, len);
    let low: Vec<_> =
        std::iter::successors(Some(one), |power| Some(base.segment(power, 0, len))).take(len.isqrt() + 2).collect();
    let (stride, mut high) = (low.len() - 1, Polynomial::new(low[0].clone()));
    let (task, mut terms) = (Task::begin(len), series.part(0, 0));
    for n in 1..=len {
        if n.is_multiple_of(stride) {
            high = Polynomial::new(high.segment(&low[stride], 0, len));
        }
        terms.push(field.div(&high.segment(&low[n % stride], n - 1, 1).at(0), &n.into()))?;
        task.advance(1)?;
    }
    Ok(terms)
}

impl Reversion {
    pub fn of(terms: &Sequence, numbering: Numbering) -> Result<Option<(Self, Sequence)>> {
        Start::of(terms, numbering).map(|(start, terms)| Ok((Self(start), reverted(&terms)?))).transpose()
    }
}

impl SeriesTransform for Reversion {
    fn name(&self) -> &'static str {
        "reversion"
    }

    fn terms(&self, image: &Rule, place: &IBig, count: usize) -> Result<Sequence> {
        let end = end_within(place, count, MOST_TERMS)?;
        let image = image.terms_from(1, end.saturating_sub(self.0.shift).max(1))?;
        Ok(reverted(&image)?.scaled(&1.into(), self.0.shift).slice(end - count..end))
    }

    fn equation(&self, [name, image]: [&str; 2], style: Style) -> String {
        let power = format!("{}^n", series::bracketed(style, &self.0.series(name, 1, style)));
        format!("x = {}", series::sum(style, "n", 1, &style.term(format!("{image}(n)"), power)))
    }

    /// w(n, j) is the coefficient of x^j in (x/B)^n, by the recurrence of J. C. P. Miller for a power.
    fn program(&self, program: &Program, image: &str) -> String {
        let first = program.call(image, "1");
        let summand = format!("((1 - n)*k - j)*{}*{}", program.call(image, "k + 1"), program.call("w", "n, j - k"));
        let cases = vec![
            ("j == 0".into(), format!("1/{first}^n")),
            (String::new(), format!("{}/(j*{first})", program.sum("1", "j", &summand))),
        ];
        let next = |n: &str| format!("{}/({n} + 1)", program.call("w", &format!("{n} + 1, {n}")));
        program.by_cases("w", &["n", "j"], cases) + &self.0.program(program, next)
    }

    fn description(&self, of_image: String) -> String {
        format!("the reversion of the series of {of_image}")
    }
}
