//! A *transform* maps the terms to an image, and back. A rule for the image is then a rule for the terms.
//!
//! Each transform is a file here. `chains` searches those that go in front of a recurrence, two deep. `product` and `divisors`
//! are models of their own, whose images are simple enough to be judged on fewer terms.

pub mod chains;
pub mod divisors;
pub mod exponential;
mod logarithm;
pub mod product;
mod ratio;
mod reciprocal;
mod reversion;
pub mod series;

use crate::{Log, ModelInfo, ModelRule, Problem, Program, Rule};
use lincomp_core::holonomic::{before_the_first, too_far};
use lincomp_core::{IBig, Modulus, Result, Sequence, Style, Value};
use std::sync::Arc;

pub trait SeriesTransform: Send + Sync {
    fn name(&self) -> &'static str;

    /// `count` terms from a place, or fewer, where `image` is the rule of the image.
    fn terms(&self, image: &Rule, place: &IBig, count: usize) -> Result<Sequence>;

    /// Their residues.
    fn residues(&self, image: &Rule, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        modulus.reduce(&self.terms(image, place, count)?)
    }

    /// What the image is called, if the terms are called so.
    fn image_name(&self, name: &str) -> &'static str {
        if name == "b" { "c" } else { "b" }
    }

    /// The terms, from their image. Both are named.
    fn equation(&self, names: [&str; 2], style: Style) -> String;

    /// The same as a definition in a program.
    fn program(&self, program: &Program, image: &str) -> String;

    /// A phrase for the whole rule, from that for the image's.
    fn description(&self, of_image: String) -> String;

    /// The first row of the text report, from the equation.
    fn row(&self, equation: String) -> (&'static str, String) {
        ("rule", equation)
    }

    /// The key that holds the image's rule, if the transform is a model of its own.
    fn key(&self) -> &'static str {
        "inner"
    }

    /// Whether the terms have a recurrence with constant coefficients.
    fn is_rational_function(&self) -> bool {
        false
    }
}

pub struct Transformed {
    transform: Arc<dyn SeriesTransform>,
    image: Rule,
}

impl ModelRule for Transformed {
    fn about() -> ModelInfo {
        chains::about()
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        chains::search(problem, log)
    }

    fn order(&self) -> usize {
        self.image.order()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        self.transform.terms(&self.image, place, count)
    }

    fn residues(&self, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        self.transform.residues(&self.image, place, count, modulus)
    }

    fn is_rational_function(&self) -> bool {
        self.transform.is_rational_function()
    }

    fn description(&self) -> String {
        self.transform.description(self.image.inner.description())
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        self.as_part("a", style, most)
    }

    fn as_part(&self, name: &str, style: Style, most: usize) -> Option<String> {
        let image = self.transform.image_name(name);
        let part = self.image.inner.as_part(image, style, most)?;
        Some(format!("{}{}{part}", self.transform.equation([name, image], style), style.with()))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let image = self.transform.image_name("a");
        let part = self.image.inner.as_part(image, Style::Plain, most).map(|part| ("", format!("with {part}")));
        Ok([self.transform.row(self.transform.equation(["a", image], Style::Plain))].into_iter().chain(part).collect())
    }

    fn transformed(&self) -> Option<(&'static str, &Rule)> {
        Some((self.transform.name(), &self.image))
    }

    fn value(&self, key: &str) -> Result<Value> {
        let chain = std::iter::successors(self.transformed(), |(_, image)| image.inner.transformed());
        match key {
            "transforms" => Ok(chain.map(|link| link.0).collect()),
            "inner" => chain.last().expect("there is a transform").1.as_value(),
            _ if key == self.transform.key() => self.image.as_value(),
            _ => Ok(Value::Null),
        }
    }

    fn program(&self, program: Program) -> Result<String> {
        let image = self.transform.image_name(program.name);
        Ok(program.of_part(&self.image, image)? + &self.transform.program(&program, image))
    }
}

/// The place after the last of the wanted terms, for a rule that must make all those before them.
pub fn end_within(place: &IBig, count: usize, most: usize) -> Result<usize> {
    if *place < IBig::ZERO {
        return Err(before_the_first());
    }
    usize::try_from(place + count).ok().filter(|&end| end <= most).ok_or_else(|| too_far(most as u128))
}
