//! The image is 1 over the series, once any zeros at its start are dropped.

use super::series::{self, Start};
use super::{SeriesTransform, end_within};
use crate::{Program, Rule};
use lincomp_core::{IBig, Numbering, Polynomial, Result, Sequence, Style};

const MOST_TERMS: usize = 1 << 11;

pub struct Reciprocal(Start);

fn reciprocal(series: &Sequence) -> Sequence {
    Polynomial::new(series.clone()).series_inverse(series.len()).coefficients().part(0, series.len())
}

impl Reciprocal {
    pub fn of(terms: &Sequence, numbering: Numbering) -> Option<(Self, Sequence)> {
        Start::of(terms, numbering).map(|(start, terms)| (Self(start), reciprocal(&terms)))
    }
}

impl SeriesTransform for Reciprocal {
    fn name(&self) -> &'static str {
        "reciprocal"
    }

    fn terms(&self, image: &Rule, place: &IBig, count: usize) -> Result<Sequence> {
        let end = end_within(place, count, MOST_TERMS)?;
        let image = image.terms_from(0, end.saturating_sub(self.0.shift).max(1))?;
        Ok(reciprocal(&image).scaled(&1.into(), self.0.shift).slice(end - count..end))
    }

    fn equation(&self, [name, image]: [&str; 2], style: Style) -> String {
        let divisor = series::sum(style, "n", 0, &style.term(format!("{image}(n)"), "x^n".into()));
        format!("{} = 1/{}", self.0.series(name, 0, style), series::bracketed(style, &divisor))
    }

    fn program(&self, program: &Program, image: &str) -> String {
        let summand = format!("{}*{}", program.call(image, "k"), program.call(program.name, "m - k"));
        self.0.program(program, |n| format!("-{}/{}", program.sum("1", n, &summand), program.call(image, "0")))
    }

    fn description(&self, of_image: String) -> String {
        format!("the reciprocal of the series of {of_image}")
    }
}
