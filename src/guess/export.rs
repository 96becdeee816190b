//! A rule as a program that defines the function a, from an index to its term.

use super::answer::Rule;
use super::equation::Equation;
use super::formula::{Writer, formula};
use super::problem::Problem;
use crate::error::{invalid, named_choices};
use crate::field::clear_denominators;
use crate::poly::text::Style;
use crate::{Result, Sequence};
use dashu_int::UBig;

const MOST_DECIMAL_DIGITS: usize = 4000;
/// A longer sum is written as a list, since each summand would take a level of the parser's stack.
const MOST_SUMMANDS: usize = 50;

named_choices! {
    /// A system to write a rule for. It parses from, and prints as, its name in lower case.
    Language, "emit" {
        /// PARI/GP.
        #[default]
        Pari = "pari",
        /// Python, with SymPy.
        Sympy = "sympy",
        /// The Wolfram Language.
        Mathematica = "mathematica",
        /// The equation alone, for mathematics mode.
        Latex = "latex",
    }
}

pub fn export(rule: &Rule, problem: &Problem, language: Language) -> Result<String> {
    let no_formula = || {
        invalid!("the Mersenne Twister has no short formula to `emit`").advise("its next outputs are the key values")
    };
    let field = problem.field();
    if language == Language::Latex {
        return formula(rule, Style::Latex, usize::MAX).map(|text| text + "\n").ok_or_else(no_formula);
    }
    if field.degree() > 1 {
        return Err(invalid!("only `emit=latex` is written for {field}"));
    }
    let program = Program { language, first_index: problem.first_index, modulus: field.order().map(|p| p.to_string()) };
    let constants = |connection: &Sequence| -> Vec<_> {
        let numbers: Vec<_> = connection.iter().map(|coefficient| coefficient.0).collect();
        clear_denominators(&numbers).0.into_iter().map(|integer| Sequence::of_rationals(vec![integer.into()])).collect()
    };
    let order = rule.order();
    let first_terms = |count: usize| rule.terms(0.into(), count);
    let text = match rule {
        Rule::Constant(recurrence) => {
            program.linear(&constants(recurrence.connection_polynomial().coefficients()), &first_terms(order)?)
        }
        Rule::Polynomial(operator) => {
            // The terms are listed as far as the rule leaves any of them open.
            let listed = operator.check()?.roots.last().map_or(operator.start, |root| root + 1);
            program.linear(&operator.coefficients, &first_terms(listed)?)
        }
        Rule::Algebraic(equation) => program.newton(equation)?,
        Rule::Modular(recurrence, _) => {
            let modulus = recurrence.modulus();
            let program = Program { modulus: Some(modulus.value().to_string()), ..program };
            program.linear(&constants(&modulus.signed(recurrence.connection())), &first_terms(order)?)
        }
        Rule::Xor(recurrence, _) => {
            let taps: Vec<_> = recurrence.coefficients().support().map(|index| program.earlier(index + 1)).collect();
            let next = match language {
                Language::Pari => format!("fold(bitxor, [{}])", taps.join(", ")),
                Language::Sympy => format!("reduce(xor, [{}])", taps.join(", ")),
                _ => format!("BitXor[{}]", taps.join(", ")),
            };
            let imports = if language == Language::Sympy {
                "from functools import reduce\nfrom operator import xor\n"
            } else {
                ""
            };
            format!("{imports}{}", program.recurrence(&next, &first_terms(order)?))
        }
        Rule::Mt19937(_) => return Err(no_formula()),
    };
    Ok(if language == Language::Sympy { with_long_numbers_in_hex(&text) } else { text })
}

/// Python refuses to read a very long integer in decimal.
fn with_long_numbers_in_hex(program: &str) -> String {
    let runs = program.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let written = |run: &[u8]| {
        let run = String::from_utf8_lossy(run).into_owned();
        match run.parse::<UBig>() {
            Ok(number) if run.len() > MOST_DECIMAL_DIGITS => format!("{number:#x}"),
            _ => run,
        }
    };
    runs.map(written).collect()
}

struct Program {
    language: Language,
    first_index: i64,
    modulus: Option<String>,
}

fn listed(terms: &Sequence) -> String {
    terms.to_string().replace(',', ", ")
}

/// `name` plus a number.
fn plus(name: &str, number: i128) -> String {
    match number {
        0 => name.into(),
        _ => format!("{name} {} {}", if number < 0 { '-' } else { '+' }, number.abs()),
    }
}

impl Program {
    /// The term so far back, in the list v of those before.
    fn earlier(&self, lag: usize) -> String {
        match self.language {
            Language::Pari => format!("v[{}]", plus("#v", 1 - lag as i128)),
            Language::Sympy => format!("v[-{lag}]"),
            _ => format!("v[[-{lag}]]"),
        }
    }

    /// The start of the definition, which gives no term before the first.
    fn opening(&self) -> String {
        let first = self.first_index;
        let refusal = format!("\"the first term is a({first})\"");
        match self.language {
            Language::Pari => format!("a(m) = if(m < {first}, error({refusal}));"),
            Language::Sympy => format!("def a(m):\n    if m < {first}:\n        raise ValueError({refusal})\n   "),
            _ => format!("a[m_ /; m >= {first}] :="),
        }
    }

    fn powers(&self, text: String) -> String {
        if self.language == Language::Sympy { text.replace('^', "**") } else { text }
    }

    fn linear(&self, polynomials: &[Sequence], first_terms: &Sequence) -> String {
        let writer = Writer { style: Style::Plain, variable: "n", most: usize::MAX };
        let part = |(number, polynomials): (usize, &[Sequence])| {
            let with_first = [&polynomials[..1], polynomials].concat();
            self.powers(writer.right_side(&with_first, |lag| self.earlier(number * MOST_SUMMANDS + lag)))
        };
        let parts: Vec<_> = polynomials[1..].chunks(MOST_SUMMANDS).enumerate().map(part).collect();
        let top = match (&parts[..], self.language) {
            ([], _) => "0".into(),
            ([only], _) => only.clone(),
            (_, Language::Pari) => format!("vecsum([{}])", parts.join(", ")),
            (_, Language::Sympy) => format!("sum([{}])", parts.join(", ")),
            _ => format!("Total[{{{}}}]", parts.join(", ")),
        };
        let bottom = self.powers(writer.polynomial(&polynomials[0]));
        let next = match (&self.modulus, self.language, bottom == "1") {
            (None, _, true) => top,
            (None, _, false) => format!("({top})/({bottom})"),
            (Some(m), Language::Pari | Language::Sympy, true) => format!("({top}) % {m}"),
            (Some(m), Language::Pari, false) => format!("lift(Mod({top}, {m})/({bottom}))"),
            (Some(m), Language::Sympy, false) => format!("({top})*pow({bottom}, -1, {m}) % {m}"),
            (Some(m), _, true) => format!("Mod[{top}, {m}]"),
            (Some(m), _, false) => format!("Mod[({top})*PowerMod[{bottom}, -1, {m}], {m}]"),
        };
        self.recurrence(&next, first_terms)
    }

    /// `next` gives term n from the list v.
    fn recurrence(&self, next: &str, first_terms: &Sequence) -> String {
        let first = i128::from(self.first_index);
        let start = first + first_terms.len() as i128;
        let terms = listed(first_terms);
        let opening = self.opening();
        let [from_zero, from_one] = [0, 1].map(|base| plus("m", base - first));
        match self.language {
            Language::Pari => {
                format!("{opening} my(v = List([{terms}])); for(n = {start}, m, listput(~v, {next})); v[{from_one}];\n")
            }
            Language::Sympy => format!(
                "from sympy import S\n\n\n{opening} v = S(\"[{terms}]\")\n    for n in range({start}, m + 1):\n        v.append({next})\n    return v[{from_zero}]\n"
            ),
            _ => format!(
                "{opening} Module[{{v = {{{terms}}}}}, Do[AppendTo[v, {next}], {{n, {start}, m}}]; v[[{from_one}]]]\n"
            ),
        }
    }

    /// Term k is minus coefficient k + v of P(x, A), with A cut off before it, over the first coefficient of the derivative.
    fn newton(&self, equation: &Equation) -> Result<String> {
        let v = equation.valuation()?.expect("the equation holds");
        let slope = equation.slope(v)?;
        let writer = Writer { style: Style::Plain, variable: "x", most: usize::MAX };
        let p = self.powers(writer.in_powers(&equation.coefficients, "A"));
        let start = writer.polynomial(&equation.terms.part(0, v + 1));
        let place = plus("m", -i128::from(self.first_index));
        let [at, precision] = [v, v + 1].map(|more| plus("k", more as i128));
        let first = v + 1;
        let opening = self.opening();
        Ok(match (self.language, &self.modulus) {
            (Language::Pari, modulus) => {
                let unit = modulus.as_ref().map_or("1".into(), |m| format!("Mod(1, {m})"));
                format!(
                    "P(A) = {p};\n{opening} my(A = {unit}*({start})); for(k = {first}, {place}, A -= {unit}*polcoef(P(A + O(x^({precision}))), {at}, x)/({slope})*x^k); lift(polcoef(A, {place}, x));\n"
                )
            }
            (Language::Sympy, modulus) => {
                let domain = modulus.as_ref().map_or("QQ".into(), |m| format!("GF({m}, symmetric=False)"));
                format!(
                    "from sympy import GF, QQ, S, ring\n\nK = {domain}\nR, x = ring(\"x\", K)\n\n\n{opening} A = R(S(\"{start}\"))\n    for k in range({first}, {place} + 1):\n        A -= ({p}).coeff(x**({at})) / K.from_sympy(S(\"{slope}\")) * x**k\n    return K.to_sympy(A.coeff(x**({place})))\n"
                )
            }
            (_, modulus) => {
                let term = format!("-Coefficient[{p}, x, {at}]");
                let term = modulus
                    .as_ref()
                    .map_or(format!("{term}/({slope})"), |m| format!("Mod[{term}*PowerMod[{slope}, -1, {m}], {m}]"));
                format!(
                    "{opening} Module[{{x, A}}, A = {start}; Do[A += ({term})*x^k, {{k, {first}, {place}}}]; Coefficient[A, x, {place}]]\n"
                )
            }
        })
    }
}
