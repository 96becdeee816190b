//! Definitions by cases, and the expressions in them, in each language.

use crate::{Language, Program};
use lincomp_core::{Modulus, Numbering, Rational, Sequence, plus};
use std::fmt::Display;

impl Program {
    fn choose(&self, [pari, sympy, mathematica]: [String; 3]) -> String {
        match self.language {
            Language::Pari => pari,
            Language::Sympy => sympy,
            _ => mathematica,
        }
    }

    pub fn call(&self, name: &str, arguments: &str) -> String {
        if self.language == Language::Mathematica {
            format!("{name}[{arguments}]")
        } else {
            format!("{name}({arguments})")
        }
    }

    /// Rounded down.
    pub fn quotient(&self, top: &str, bottom: impl Display) -> String {
        let bracketed = if top.len() > 1 { format!("({top})") } else { top.into() };
        self.choose([
            format!("{bracketed}\\{bottom}"),
            format!("{bracketed}//{bottom}"),
            format!("Quotient[{top}, {bottom}]"),
        ])
    }

    pub fn remainder(&self, name: &str, modulus: usize) -> String {
        self.choose([format!("{name} % {modulus}"), format!("{name} % {modulus}"), format!("Mod[{name}, {modulus}]")])
    }

    pub fn factorial(&self, number: &str) -> String {
        if self.language == Language::Sympy { format!("factorial({number})") } else { format!("({number})!") }
    }

    pub fn moebius(&self, number: &str) -> String {
        self.call(&self.choose(["moebius", "mobius", "MoebiusMu"].map(String::from)), number)
    }

    pub fn exact(&self, number: &Rational) -> String {
        if self.language == Language::Sympy { format!("S(\"{number}\")") } else { number.to_string() }
    }

    /// An expression that may be a quotient of integers, which Python would make a float.
    pub fn as_fraction(&self, expression: String) -> String {
        match expression.strip_suffix("/(1)") {
            Some(whole) => whole.into(),
            None if self.language == Language::Sympy && expression.starts_with('(') => format!("S{expression}"),
            None => expression,
        }
    }

    /// Over k, from `first` to `last`.
    pub fn sum(&self, first: &str, last: &str, summand: &str) -> String {
        self.choose([
            format!("sum(k = {first}, {last}, {summand})"),
            format!("sum({summand} for k in range({first}, {last} + 1))"),
            format!("Sum[{summand}, {{k, {first}, {last}}}]"),
        ])
    }

    /// Over d.
    pub fn sum_over_divisors(&self, number: &str, summand: &str) -> String {
        self.choose([
            format!("sumdiv({number}, d, {summand})"),
            format!("sum({summand} for d in divisors({number}))"),
            format!("Sum[{summand}, {{d, Divisors[{number}]}}]"),
        ])
    }

    /// The term at a place, counted from 0.
    pub fn listed_at(&self, terms: &Sequence, place: &str) -> String {
        let terms = terms.to_string().replace(',', ", ");
        self.choose([
            format!("[{terms}][{place} + 1]"),
            format!("S(\"[{terms}]\")[{place}]"),
            format!("{{{terms}}}[[{place} + 1]]"),
        ])
    }

    /// The function of the rule, from one of the ordinal that remembers its values. That is called for each term in turn, so
    /// that it never goes deep.
    pub fn in_order(&self, name: &str) -> String {
        let (opening, first) = (self.opening(), self.first_ordinal);
        self.choose([
            format!("{opening} for(j = {first}, m - 1, {name}(j)); {name}(m);\n"),
            format!("\n\n{opening} for j in range({first}, m):\n        {name}(j)\n    return {name}(m)\n"),
            format!("{opening} Last[Table[{name}[j], {{j, {first}, m}}]]\n"),
        ])
    }

    /// The function a of the index, from this one of the ordinal. With a modulus, it gives the residues of the terms.
    pub fn of_index(&self, numbering: Numbering, modulus: Option<&Modulus>) -> String {
        let difference = plus("n", -i128::from(numbering.origin()));
        let ordinal = if numbering.step == 1 { "n".into() } else { self.quotient(&difference, numbering.step) };
        let term = self.call(self.name, &ordinal);
        let term = modulus.map_or(term.clone(), |modulus| {
            let m = modulus.value();
            self.choose([
                format!("lift(Mod({term}, {m}))"),
                format!("S({term}).p*pow(S({term}).q, -1, {m}) % {m}"),
                format!("Mod[Numerator[{term}]*PowerMod[Denominator[{term}], -1, {m}], {m}]"),
            ])
        });
        let off_step = self.remainder(&format!("({difference})"), numbering.step as usize);
        let refusal = format!("\"the index counts by {}\"", numbering.step);
        let guard = |guard: String| if numbering.step == 1 { String::new() } else { guard };
        self.choose([
            format!("a(n) = {}{term};\n", guard(format!("if({off_step}, error({refusal})); "))),
            format!(
                "\nfrom sympy import S\n\ndef a(n):\n{}    return {term}\n",
                guard(format!("    if {off_step}:\n        raise ValueError({refusal})\n"))
            ),
            format!("a[n_{}] := {term}\n", guard(format!(" /; {off_step} == 0"))),
        ])
    }

    /// A function that remembers its values. Each case is a condition and a value, and the last needs no condition.
    /// The function of the rule itself gives no term before the first.
    pub fn by_cases(&self, name: &str, parameters: &[&str], mut cases: Vec<(String, String)>) -> String {
        let listed = parameters.join(", ");
        let (_, last) = cases.pop().expect("there is a case");
        let last = self.powers(last);
        let each = |written: &dyn Fn(&str, &str) -> String| -> String {
            cases.iter().map(|(condition, value)| written(condition, &self.powers(value.clone()))).collect()
        };
        let in_a_row = each(&|condition, value| format!("{condition}, {value}, "));
        let opening = |other: String| if name == self.name { self.opening() } else { other };
        let patterns: Vec<_> = parameters.iter().map(|parameter| format!("{parameter}_")).collect();
        let value = if cases.is_empty() { last.clone() } else { format!("if({in_a_row}{last})") };
        self.choose([
            format!(
                "{name}_known = Map();\n{} my(v); if(!mapisdefined({name}_known, [{listed}], &v), v = {value}; mapput({name}_known, [{listed}], v)); v;\n",
                opening(format!("{name}({listed}) ="))
            ),
            format!(
                "from functools import cache\nfrom sympy import S\nfrom sympy import divisors, factorial, mobius\n\n\n@cache\n{}{} return S({last})\n",
                opening(format!("def {name}({listed}):\n   ")),
                each(&|condition, value| format!(" if {condition}:\n        return S({value})\n   "))
            ),
            format!("{} {name}[{listed}] = Which[{in_a_row}True, {last}]\n", opening(format!("{name}[{}] :=", patterns.join(", ")))),
        ])
    }
}
