//! The image is the logarithm of the series, once that is scaled to start with 1.

use super::series::{self, Start, bracketed, over_each};
use super::{SeriesTransform, end_within};
use crate::{Program, Rule};
use dashu_base::Sign;
use lincomp_core::poly::text::sign;
use lincomp_core::{IBig, Numbering, Polynomial, Result, Sequence, Style};

const MOST_TERMS: usize = 1 << 12;

pub struct Logarithm(Start);

impl Logarithm {
    /// The image starts with the coefficient of x.
    pub fn of(terms: &Sequence, numbering: Numbering) -> Option<(Self, Sequence)> {
        let (start, terms) = Start::of(terms, numbering)?;
        let (powers, len) = (Sequence::counting(terms.field(), 0, terms.len()), terms.len());
        let sums = Polynomial::new(terms.clone()).series_inverse(len).segment(&terms.times_each(&powers), 1, len - 1);
        Some((Self(start), over_each(&sums, &powers.slice(1..len))))
    }
}

impl SeriesTransform for Logarithm {
    fn name(&self) -> &'static str {
        "logarithm"
    }

    fn terms(&self, image: &Rule, place: &IBig, count: usize) -> Result<Sequence> {
        let (Start { shift, first, .. }, end) = (&self.0, end_within(place, count, MOST_TERMS)?);
        let logarithm = image.terms_from(1, end.saturating_sub(shift + 1))?.scaled(&1.into(), 1);
        let sums = logarithm.times_each(&Sequence::counting(logarithm.field(), 0, logarithm.len()));
        Ok(series::of_sums(sums.rationals())?.scaled(first, *shift).slice(end - count..end))
    }

    fn equation(&self, [name, image]: [&str; 2], style: Style) -> String {
        let exponent = series::sum(style, "n", 1, &style.term(format!("{image}(n)"), "x^n".into()));
        let power = format!("{}exp{}", if style == Style::Latex { "\\" } else { "" }, bracketed(style, &exponent));
        let (first, series) = (&self.0.first.0, self.0.series(name, 0, style));
        format!(
            "{series} = {}{}",
            sign(true, first.sign() == Sign::Negative),
            style.term(first.abs().to_string(), power)
        )
    }

    fn program(&self, program: &Program, image: &str) -> String {
        let summand = format!("k*{}*{}", program.call(image, "k"), program.call(program.name, "m - k"));
        self.0.program(program, |n| format!("{}/({n})", program.sum("1", n, &summand)))
    }

    fn description(&self, of_image: String) -> String {
        format!("the exponential of the series of {of_image}")
    }
}
