//! A rule as a program that defines the function a, from an index to its term.

use super::formula::FormulaWriter;
use lincomp_core::field::clear_denominators;
use lincomp_core::{Error, Sequence, Style, UBig, invalid, named_choices, plus};

const MOST_DECIMAL_DIGITS: usize = 4000;
/// A longer sum is written as a list, since each summand would take a level of the parser's stack.
const MOST_SUMMANDS: usize = 50;

named_choices! {
    /// A system to write a rule for. It parses from, and prints as, its name in lower case.
    Language {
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

/// What a definition is written for.
pub struct Program {
    pub language: Language,
    /// The name of the function.
    pub name: &'static str,
    /// The function takes the ordinal of a term.
    pub first_ordinal: i64,
    /// The prime of the field, or `None` over Q.
    pub modulus: Option<String>,
}

impl Program {
    /// The error for a rule that has no short definition.
    pub fn none_for(description: &str) -> Error {
        invalid!("{description} has no short formula to `emit`").advise("leave out `emit`, and read the key values")
    }

    /// The text, once it is safe for its language to read.
    pub fn finished(language: Language, text: &str) -> String {
        if language != Language::Sympy {
            return text.into();
        }
        // Each part of a rule has its own imports, which go to the top, once.
        let (mut imports, code): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.starts_with("from "));
        imports.sort_by(Ord::cmp);
        imports.dedup();
        let code = code
            .join("\n")
            .split("\n\n")
            .map(|part| part.trim_matches('\n'))
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("\n\n\n");
        with_long_numbers_in_hex(&format!("{}\n\n\n{code}\n", imports.join("\n")))
    }

    /// For the recurrence with this connection polynomial.
    pub fn constant(&self, connection: &Sequence, first_terms: &Sequence) -> String {
        let numbers: Vec<_> = connection.iter().map(|coefficient| coefficient.0).collect();
        let integers = clear_denominators(&numbers).0.into_iter();
        self.linear(
            &integers.map(|integer| Sequence::of_rationals(vec![integer.into()])).collect::<Vec<_>>(),
            first_terms,
        )
    }

    /// The term so far back, in the list v of those before.
    pub fn earlier(&self, lag: usize) -> String {
        match self.language {
            Language::Pari => format!("v[{}]", plus("#v", 1 - lag as i128)),
            Language::Sympy => format!("v[-{lag}]"),
            _ => format!("v[[-{lag}]]"),
        }
    }

    /// The start of the definition, which gives no term before the first.
    pub fn opening(&self) -> String {
        let first = self.first_ordinal;
        let name = self.name;
        let refusal = format!("\"the first term is {name}({first})\"");
        match self.language {
            Language::Pari => format!("{name}(m) = if(m < {first}, error({refusal}));"),
            Language::Sympy => format!("def {name}(m):\n    if m < {first}:\n        raise ValueError({refusal})\n   "),
            _ => format!("{name}[m_ /; m >= {first}] :="),
        }
    }

    pub fn powers(&self, text: String) -> String {
        if self.language == Language::Sympy { text.replace('^', "**") } else { text }
    }

    pub fn linear(&self, polynomials: &[Sequence], first_terms: &Sequence) -> String {
        let writer = FormulaWriter { style: Style::Plain, variable: "n", most: usize::MAX, factors: false };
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
    pub fn recurrence(&self, next: &str, first_terms: &Sequence) -> String {
        self.recurrence_after(next, &Vec::from_iter(first_terms.iter().map(|term| term.to_string())))
    }

    /// The same, from the text of each first term.
    pub fn recurrence_after(&self, next: &str, first_terms: &[String]) -> String {
        let first = i128::from(self.first_ordinal);
        let start = first + first_terms.len() as i128;
        let terms = first_terms.join(", ");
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
}
