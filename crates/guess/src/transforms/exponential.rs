//! The image is a(n)/n!, so its series is the exponential generating function.

use super::series::over_each;
use super::{SeriesTransform, end_within};
use crate::{Problem, Program, Rule};
use lincomp_core::{Element, Field, IBig, Numbering, Result, Sequence, Style, memory, plus};

const MOST_TERMS: usize = 1 << 14;

#[derive(Clone)]
pub struct Exponential {
    /// A term for n = 0, if the terms start at n = 1.
    lead: Option<Element>,
    numbering: Numbering,
}

impl Exponential {
    /// Terms that start at n = 1 may lack a 0 or a 1 before them. They are also tried as if they started at 0.
    pub fn all(problem: &Problem) -> Vec<Self> {
        let leads = [0, 1].map(|lead| Some(lead.into())).into_iter().filter(|_| problem.first_ordinal() == 1);
        leads.chain([None]).map(|lead| Self { lead, numbering: problem.numbering }).collect()
    }

    /// By how many places the image is ahead of the terms.
    pub fn shift(&self) -> usize {
        self.lead.is_some().into()
    }

    pub fn image(&self, terms: &Sequence) -> Sequence {
        let all =
            Sequence::new(terms.field(), self.lead.iter().cloned().chain(terms.iter())).expect("they are in the field");
        over_each(&all, &factorials(terms.field(), all.len()))
    }

    /// The terms from a place up to another, from the image's up to that.
    pub fn undone(&self, image: &Sequence, place: usize) -> Result<Sequence> {
        memory::ensure(image.len().pow(2), "the factorials")?;
        let from = place + self.shift();
        Ok(image.slice(from..usize::MAX).times_each(&factorials(image.field(), image.len()).slice(from..usize::MAX)))
    }

    /// The index of the term that goes with n!.
    pub fn index(&self, letter: &str, style: Style) -> String {
        let ordinal = i128::from(self.numbering.first_ordinal()) - self.shift() as i128;
        self.numbering.index_text(1, letter, ordinal, style).replace(' ', "")
    }

    pub fn lead(&self) -> Option<&Element> {
        self.lead.as_ref()
    }
}

fn factorials(field: &Field, len: usize) -> Sequence {
    Sequence::counting(field, 1, len).running_products().slice(0..len)
}

impl SeriesTransform for Exponential {
    fn name(&self) -> &'static str {
        "exponential"
    }

    fn terms(&self, image: &Rule, place: &IBig, count: usize) -> Result<Sequence> {
        let end = end_within(place, count, MOST_TERMS)?;
        self.undone(&image.terms_from(0, end + self.shift())?, end - count)
    }

    fn equation(&self, [name, image]: [&str; 2], style: Style) -> String {
        format!("{name}({}) = {}", self.index("n", style), style.term("n!".into(), format!("{image}(n)")))
    }

    fn program(&self, program: &Program, image: &str) -> String {
        let n = plus("m", self.shift() as i128 - i128::from(program.first_ordinal));
        let term = format!("{}*{}", program.factorial(&n), program.call(image, &n));
        program.by_cases(program.name, &["m"], vec![(String::new(), term)])
    }

    fn description(&self, of_image: String) -> String {
        format!("n! times {of_image}")
    }
}
