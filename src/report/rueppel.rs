//! The reports of `rueppel`.

use super::parts::{Part, TextTable, details};
use super::prose::{self, counted, grouped};
use super::{Report, Value};
use crate::rueppel;
use lincomp_core::{Form, Result, Style, past_limit};

const MOST_TRACED: usize = 1024;

impl Report {
    /// The checks of [`rueppel::check`] on `len` terms of Rueppel's sequence.
    pub fn rueppel(len: u64) -> Result<Self> {
        let checks = rueppel::check(&rueppel::sequence(len)?)?;
        let holds = checks.iter().all(|check| check.holds);
        let summary = match holds {
            true => format!(
                "Rueppel's conjecture holds for the first {} of his sequence: their profile is perfect. So do the paper's other statements, as far as each was checked.",
                counted(len, "term")
            ),
            false => {
                "A statement FAILS. The paper proves them all, so this is a fault in the program or the machine.".into()
            }
        };
        let row = |check: &rueppel::Statement| {
            [
                check.name.into(),
                if check.holds { "holds" } else { "FAILS" }.into(),
                format!("to {}", grouped(check.up_to)),
                check.statement.into(),
            ]
        };
        let text = vec![Part::Answer(summary), Part::Table(TextTable::of(checks.iter().map(row)))];
        let value = |check: &rueppel::Statement| {
            Value::Object(vec![
                ("name", check.name.into()),
                ("up_to", check.up_to.into()),
                ("holds", check.holds.into()),
            ])
        };
        let report = Self { positive: holds, ..Self::new(move |_| Ok(text.clone())) };
        Ok(report.with("terms", len).with("holds", holds).with("checks", checks.iter().map(value).collect::<Value>()))
    }

    /// The pair of [`rueppel::pair`].
    pub fn rueppel_pair(len: usize) -> Result<Self> {
        let (f, g) = rueppel::pair(len)?;
        let shown = [("f", f.clone()), ("g", g.clone())];
        let report = Self::new(move |full| {
            let rows = shown.iter().map(|(name, form)| (*name, form.text(Style::Plain, prose::most(full))));
            let answer = format!("The pair for the first {} of Rueppel's sequence, over GF(2):", counted(len, "term"));
            Ok([vec![Part::Answer(answer)], details(rows.collect())].concat())
        });
        Ok(report.with("terms", len).with("f", f).with("g", g))
    }

    /// Like [`rueppel_pair`](Self::rueppel_pair), with the pair after each term under the key `steps`.
    pub fn rueppel_trace(len: usize) -> Result<Self> {
        if len > MOST_TRACED {
            return Err(past_limit!("a `trace` of Rueppel's pair is limited to {} terms", grouped(MOST_TRACED)));
        }
        let mut report = Self::rueppel_pair(len)?;
        let pairs = (1..=len).map(rueppel::pair).collect::<Result<Vec<_>>>()?;
        let step =
            |(k, (f, g)): (usize, (Form, Form))| Value::Object(vec![("k", k.into()), ("f", f.into()), ("g", g.into())]);
        let steps: Value = pairs.iter().cloned().enumerate().map(step).collect();
        let opening = report.text;
        report.text = Box::new(move |full| {
            let show = |form: &Form| form.text(Style::Plain, prose::most(full));
            let table = TextTable::of(pairs.iter().enumerate().map(|(k, (f, g))| [k.to_string(), show(f), show(g)]));
            let table = table.headed(&["k", "f", "g"]).under("The pair after the term with each index k:");
            Ok([opening(full)?, vec![Part::Table(table)]].concat())
        });
        Ok(report.with("steps", steps))
    }
}
