//! The reports of `find` and `predict` on a sequence of matrices.

use super::fitted::{RecurrenceOptions, into_one_field};
use super::listing::{Labels, Predicted};
use super::parts::{Part, Parts, TextTable};
use super::prose::{self, counted, grouped};
use super::{Lazy, Prediction, Report, Value, verdict};
use lincomp_core::recurrence::shared;
use lincomp_core::{
    Doubt, Element, Evidence, MatrixRecurrence, MatrixShape, Polynomial, Result, Sequence, Style, invalid,
};
use lincomp_input::Input;
use std::sync::Arc;

/// A generator with more rows than this is printed only with `--full`.
const SHOWN_ROWS: usize = 4;

#[derive(Clone)]
pub struct Matrices {
    /// The input, whose count is of matrices, and not numbers.
    input: Input,
    shape: MatrixShape,
    degrees: Vec<usize>,
    evidence: Evidence,
    rule: Arc<Lazy<MatrixRecurrence>>,
}

impl Matrices {
    /// `None` unless the options or the input give a shape. Several inputs are the entries, row by row.
    pub fn among(inputs: &[Input], options: &RecurrenceOptions) -> Result<Option<Self>> {
        let Some(shape) = options.shape.or(inputs.first().and_then(|input| input.shape)) else { return Ok(None) };
        options.check()?;
        let mut inputs = inputs.to_vec();
        into_one_field(&mut inputs, options)?;
        let entries = match &inputs[..] {
            [only] if only.options.column.is_none() => shape.entries(&only.terms)?,
            _ if inputs.len() != shape.size() => {
                return Err(invalid!(
                    "a {shape} matrix has {} entries, but there are {} columns",
                    shape.size(),
                    inputs.len()
                ));
            }
            _ => inputs.iter().map(|input| input.terms.clone()).collect(),
        };
        entries.iter().try_for_each(|entry| entry.field().ensure_same(entries[0].field()))?;
        if entries.iter().any(|entry| entry.len() != entries[0].len()) {
            return Err(invalid!("the columns differ in length").advise("cut them to one length with `take`"));
        }
        let mut input = Input::of_several(&inputs);
        input.count = entries[0].len() as u64;
        input.reading += &format!(", in {shape} matrices");
        let verdict = shared::SharedRule::verdict(&entries, shape.rows())?;
        let rule = Lazy::new(move || MatrixRecurrence::find(entries.clone(), shape));
        let (degrees, evidence) = match verdict {
            Some(verdict) => (verdict.degrees, verdict.evidence),
            None => rule.get().map(|rule| (rule.degrees().to_vec(), rule.evidence()))?,
        };
        Ok(Some(Self { input, shape, degrees, evidence, rule }))
    }

    /// The report of `find`.
    pub fn generator(self) -> Report {
        let [for_text, for_summary, for_key] = [(); 3].map(|()| self.clone());
        let row = |row: Vec<Polynomial>| Value::from_iter(row);
        let mut report = self
            .with_keys(Report::new(move |full| for_text.text(full)))
            .with("first_index", self.input.first_index)
            .with("index_step", self.input.index_step)
            .with("spare_terms", self.evidence.spare_terms())
            .with_lazy("generator", move || Ok(for_key.rule.get()?.generator().into_iter().map(row).collect()));
        report.summary = Some(Box::new(move |_| {
            let is_confirmed = for_summary.evidence.is_confirmed();
            let verdict = verdict::in_brief(
                &for_summary.shown_doubts()?,
                if is_confirmed { "confirmed" } else { "not confirmed" },
            );
            Ok(format!("complexity {}, {verdict}", grouped(for_summary.complexity())))
        }));
        report
    }

    /// The report of `predict`.
    pub fn predict(self, wanted: &Prediction, force: bool) -> Result<Report> {
        let nothing = self.input.terms.part(0, 0);
        let labels = Labels { name: "S", ..wanted.labels(&self.input, self.input.count as usize)? };
        let place = Element(labels.place.clone().into());
        let values = Lazy::new({
            let (found, wanted, nothing) = (self.clone(), wanted.clone(), nothing.clone());
            move || match force || found.evidence.is_unique() {
                true => found.rule.get()?.terms_from(&place, wanted.count()),
                false => Ok(nothing.clone()),
            }
        });
        // Values that mean nothing are left out of the text, and computed only if their key is read.
        let shown = if !force && self.means_nothing() { nothing } else { values.get()?.clone() };
        let doubts = self.shown_doubts()?;
        let shape = self.shape;
        let verdict = verdict::of_several(&self.evidence, &doubts).after(&self.headline());
        let mut report =
            self.with_keys(Report::new(move |_| Ok(vec![listed(&shown, shape, &labels)?, verdict.clone()])));
        report.judge_prediction(&self.evidence, &doubts, force);
        let matrix = move |numbers: Sequence| Value::from_iter(pieces(&numbers, shape.columns()));
        Ok(report.with_lazy("values", move || Ok(pieces(values.get()?, shape.size()).map(matrix).collect())))
    }

    fn complexity(&self) -> usize {
        self.degrees.iter().sum()
    }

    fn means_nothing(&self) -> bool {
        verdict::means_nothing(self.input.terms.field(), &self.evidence, self.complexity())
    }

    /// A generator that is not confirmed needs no further doubt in the text.
    fn shown_doubts(&self) -> Result<Vec<Doubt>> {
        if self.evidence.is_confirmed() { self.rule.get()?.doubts() } else { Ok(Vec::new()) }
    }

    fn with_keys(&self, report: Report) -> Report {
        let rule = self.rule.clone();
        let is_unique = self.evidence.is_unique();
        report
            .with_input_of("term", &self.input)
            .with("shape", Value::from_iter([self.shape.rows(), self.shape.columns()]))
            .with("degrees", Value::from_iter(self.degrees.clone()))
            .with("complexity", self.complexity())
            .with("unique", is_unique)
            .with("confirmed", self.evidence.is_confirmed())
            .with_lazy("doubts", move || {
                Ok(verdict::names(&if is_unique { rule.get()?.doubts()? } else { Vec::new() }))
            })
    }

    fn headline(&self) -> String {
        let degrees = prose::listed(self.degrees.iter().map(usize::to_string), false);
        format!(
            "The complexity is {}: the rows of the minimal generator have degrees {degrees}.",
            grouped(self.complexity())
        )
    }

    fn text(&self, full: bool) -> Result<Parts> {
        let row = |(number, row): (usize, Vec<Polynomial>)| {
            let entries: Vec<_> = row.iter().map(|entry| entry.text(Style::Plain, prose::most(full))).collect();
            [format!("row {}", number + 1), format!("[{}]", entries.join(", "))]
        };
        let generator = if !full && self.means_nothing() {
            verdict::not_computed()
        } else if !full && self.shape.rows() > SHOWN_ROWS {
            Part::referral(format!("`full` gives its {}.", counted(self.shape.rows(), "row")))
        } else {
            Part::Table(TextTable::of(self.rule.get()?.generator().into_iter().enumerate().map(row)))
        };
        Ok(vec![Part::Answer(self.headline()), verdict::of_several(&self.evidence, &self.shown_doubts()?), generator])
    }
}

fn pieces(numbers: &Sequence, len: usize) -> impl Iterator<Item = Sequence> {
    (0..numbers.len()).step_by(len).map(move |start| numbers.part(start, len))
}

fn listed(numbers: &Sequence, shape: MatrixShape, labels: &Labels) -> Result<Part> {
    if numbers.is_empty() {
        return Ok(Part::Answer("There is no prediction.".into()));
    }
    labels.listing(String::new(), (&Predicted::held(numbers.clone()), shape.size()), move |numbers, at| {
        let matrix = numbers.part(at, shape.size());
        let rows: Vec<_> =
            pieces(&matrix, shape.columns()).map(|row| format!("[{}]", row.to_string().replace(',', ", "))).collect();
        format!("[{}]", rows.join(", "))
    })
}
