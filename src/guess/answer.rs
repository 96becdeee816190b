//! A rule, the evidence for it, and what it predicts.

use super::equation::Equation;
use super::operator::Operator;
use super::twister::Twister;
use crate::error::named_choices;
use crate::field::Words;
use crate::recurrence::integer_index;
use crate::{Doubt, Element, JointRecurrence, ModularRecurrence, Recurrence, Result, Sequence};

named_choices! {
    /// A kind of rule. It parses from, and prints as, its name in lower case.
    Model, "model" {
        /// A linear recurrence with constant coefficients.
        #[default]
        Constant = "constant",
        /// A linear recurrence whose coefficients are polynomials in the index.
        Polynomial = "polynomial",
        /// An algebraic equation for the generating function.
        Algebraic = "algebraic",
        /// A linear recurrence modulo an unknown integer.
        Modular = "modular",
        /// A linear recurrence of words that are added by XOR.
        Xor = "xor",
        /// The Mersenne Twister, of 32 or 64 bits.
        Mt19937 = "mt19937",
    }
}

pub enum Rule {
    /// With the terms as they were corrected.
    Constant(Recurrence),
    Polynomial(Operator),
    Algebraic(Equation),
    /// With the multiplier and the increment, if it is a congruential generator.
    Modular(ModularRecurrence, Option<[Element; 2]>),
    Xor(JointRecurrence, Words),
    Mt19937(Twister),
}

pub struct Answer {
    pub rule: Rule,
    /// The equations beyond the unknowns.
    pub spare: i64,
    pub doubts: Vec<Doubt>,
    /// The place of each wrong or missing term, and its right value.
    pub corrections: Vec<(usize, Element)>,
}

impl Answer {
    pub fn new(rule: Rule, spare: i64, doubts: Vec<Doubt>) -> Self {
        Self { rule, spare, doubts, corrections: Vec::new() }
    }

    pub fn is_sure(&self) -> bool {
        self.doubts.is_empty()
    }
}

impl Rule {
    pub fn model(&self) -> Model {
        match self {
            Self::Constant(_) => Model::Constant,
            Self::Polynomial(_) => Model::Polynomial,
            Self::Algebraic(_) => Model::Algebraic,
            Self::Modular(..) => Model::Modular,
            Self::Xor(..) => Model::Xor,
            Self::Mt19937(_) => Model::Mt19937,
        }
    }

    pub fn order(&self) -> usize {
        match self {
            Self::Constant(recurrence) => recurrence.complexity(),
            Self::Polynomial(operator) => operator.coefficients.len() - 1,
            Self::Algebraic(equation) => equation.coefficients.len() - 1,
            Self::Modular(recurrence, _) => recurrence.complexity(),
            Self::Xor(recurrence, _) => recurrence.complexity(),
            Self::Mt19937(_) => Twister::ORDER,
        }
    }

    /// The polynomials p_i, for the two models that have them.
    pub fn polynomials(&self) -> Option<&[Sequence]> {
        match self {
            Self::Polynomial(operator) => Some(&operator.coefficients),
            Self::Algebraic(equation) => Some(&equation.coefficients),
            _ => None,
        }
    }

    pub fn degree(&self) -> Option<usize> {
        self.polynomials()?.iter().map(|polynomial| polynomial.len().saturating_sub(1)).max()
    }

    /// `count` terms from `place`, which is 0 at the first term. There are fewer if the rule does not determine them all.
    pub fn terms(&self, place: Element, count: usize) -> Result<Sequence> {
        match self {
            Self::Constant(recurrence) => recurrence.terms_from(place, count),
            Self::Polynomial(operator) => operator.terms_from(&integer_index(place)?, count),
            Self::Algebraic(equation) => equation.terms_from(&integer_index(place)?, count),
            Self::Modular(recurrence, _) => recurrence.terms_from(place, count),
            Self::Xor(recurrence, words) => Ok(words.join(&recurrence.terms_from(place, count)?)),
            Self::Mt19937(twister) => twister.terms_from(&integer_index(place)?, count),
        }
    }
}
