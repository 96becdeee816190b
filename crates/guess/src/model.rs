//! The names of the models, and what a search can say of one when it finds no rule.

use lincomp_core::named_choices;

named_choices! {
    /// A kind of rule. It parses from, and prints as, its name in lower case.
    Model {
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
        /// The top bits of a recurrence modulo an integer.
        Truncated = "truncated",
        /// A generating function that is a product of powers of 1 - x^k.
        Product = "product",
        /// A sum over the divisors of the index, or the inverse of one.
        Divisors = "divisors",
        /// A rule on the digits of the index.
        Regular = "regular",
        /// The rows of a triangle.
        Triangle = "triangle",
        /// A recurrence for the ratios of the terms, or for a transform of their series.
        Transformed = "transformed",
        /// A quadratic differential equation for the generating function.
        Differential = "differential",
    }
}

impl Model {
    /// Whether its rules are random generators.
    pub fn is_generator(self) -> bool {
        matches!(self, Self::Modular | Self::Xor | Self::Mt19937 | Self::Truncated)
    }
}

/// No rule of this model within these bounds fits the terms: its equations were solved, and have no solution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RuledOut {
    pub model: Model,
    pub order: usize,
    /// The degree, if the model has one.
    pub degree: Option<usize>,
    /// How many terms would test the next degree, or with no degree, the next order.
    pub next_needs: usize,
}
