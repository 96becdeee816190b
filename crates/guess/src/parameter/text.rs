//! A rule over Q(x), as an equation and as a program.

use super::ParameterRule;
use crate::formula::{join, signed_product};
use crate::{Language, Program};
use lincomp_core::poly::RationalFunction;
use lincomp_core::{Result, Style, invalid};

impl ParameterRule {
    /// The names of the sequence and of its index, neither of which is the parameter.
    pub fn names(&self) -> [&'static str; 2] {
        [if self.letter == 'a' { "s" } else { "a" }, if self.letter == 'n' { "k" } else { "n" }]
    }

    /// The summands of p_i, or of its negative.
    fn summands(&self, lag: usize, style: Style, most: usize) -> Vec<(bool, String)> {
        let summand = |(power, own): (usize, &RationalFunction)| {
            let own = if lag > 0 { own.negated() } else { own.clone() };
            let is_negative = own.top().leading().0.numerator().signum() < 0.into();
            let size = if is_negative { own.negated() } else { own.clone() }.text(self.letter, style, most);
            let is_alone = self.coefficients[lag].iter().filter(|own| !own.is_zero()).count() == 1 && power == 0;
            let is_sum = own.is_polynomial() && own.top().coefficients().support().count() > 1;
            let size = if is_sum && (is_alone || is_negative || power > 0) { format!("({size})") } else { size };
            (is_negative, style.term(size, style.monomial(&[(self.names()[1], power as i64)])))
        };
        let own = self.coefficients[lag].iter().enumerate().rev().filter(|own| !own.1.is_zero());
        own.map(summand).collect()
    }

    fn right_side(&self, style: Style, most: usize, earlier: impl Fn(usize) -> String) -> String {
        let lags = (1..=self.order()).map(|lag| (lag, self.summands(lag, style, most))).filter(|own| !own.1.is_empty());
        join(lags.flat_map(|(lag, summands)| signed_product(summands, earlier(lag), style)))
    }

    pub fn formula(&self, style: Style, most: usize) -> String {
        let [name, index] = self.names();
        let left = join(signed_product(self.summands(0, style, most), format!("{name}({index})"), style));
        format!(
            "{left} = {}",
            self.right_side(style, most, |lag| format!("{name}({index}-{})", self.numbering.span(lag)))
        )
    }

    /// The first index that it gives.
    pub fn valid_from(&self) -> i128 {
        self.numbering.index(self.start)
    }

    /// A program that defines the function a, or LaTeX.
    pub fn emitted(&self, language: Language) -> Result<String> {
        if language == Language::Latex {
            return Ok(self.formula(Style::Latex, usize::MAX) + "\n");
        }
        if "amnvS".contains(self.letter) || self.numbering.step != 1 {
            return Err(invalid!(
                "no program is written for the parameter {}, or for an index with a step",
                self.letter
            )
            .advise("use `emit=latex`, or another letter"));
        }
        let program = Program { language, name: "a", first_ordinal: self.numbering.first, modulus: None };
        let top = self.right_side(Style::Plain, usize::MAX, |lag| program.earlier(lag));
        let next = format!("({top})/({})", join(self.summands(0, Style::Plain, usize::MAX)));
        let (import, next) = match language {
            Language::Pari => (String::new(), next),
            // Python would divide integers as floats.
            Language::Sympy => {
                let text = self.right_side(Style::Plain, usize::MAX, |lag| format!("t{lag}"));
                let next = format!(
                    "S(\"({text})/({})\", locals={{\"n\": n, **{{f\"t{{i}}\": v[-i] for i in range(1, {})}}}})",
                    join(self.summands(0, Style::Plain, usize::MAX)),
                    self.order() + 1
                );
                ("from sympy import cancel\n".into(), format!("cancel({next})"))
            }
            _ => (String::new(), format!("Together[{next}]")),
        };
        let first: Vec<_> =
            self.terms[..self.start].iter().map(|term| term.text(self.letter, Style::Plain, usize::MAX)).collect();
        Ok(Program::finished(language, &(import + &program.recurrence_after(&next, &first))))
    }
}
