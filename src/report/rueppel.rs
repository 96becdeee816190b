//! The reports of `rueppel`.

use super::prose::{self, counted, details, grouped, paragraph, table};
use super::{Report, Value};
use crate::poly::text::Style;
use crate::{Result, rueppel};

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
        let row = |check: &rueppel::Check| {
            [
                check.name.into(),
                if check.holds { "holds" } else { "FAILS" }.into(),
                format!("to {}", grouped(check.up_to)),
                check.statement.into(),
            ]
        };
        let text = paragraph(&summary) + &table(&checks.iter().map(row).collect::<Vec<[String; 4]>>());
        let value = |check: &rueppel::Check| {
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
            Ok(format!(
                "The pair for the first {} of Rueppel's sequence, over GF(2):\n{}",
                counted(len, "term"),
                details(rows)
            ))
        });
        Ok(report.with("terms", len).with("f", f).with("g", g))
    }
}
