//! Requests, and their reports.

use crate::errors::{as_keyword, raised, worded};
use crate::field::Field;
use crate::running::{run, run_on};
use crate::source::{File, open};
use crate::terms::{Reading, Terms};
use crate::{keywords, values};
use lincomp::command::{About, Command};
use lincomp::input::{self, Line};
use lincomp::report::{self, Value};
use lincomp::stats::{NistCounts, NistOptions, NistStream};
use lincomp_core::settings::{definitions, from_given};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;

#[pyclass(frozen, module = "lincomp._native")]
pub struct Request {
    name: &'static str,
    command: Box<dyn Command>,
    threads: Option<usize>,
}

impl Request {
    fn of_line(&self, line: Line) -> lincomp::Result<Report> {
        report::Report::of_line(line, |input| self.command.report(vec![input])).map(|report| self.wrapped(report))
    }

    fn wrapped(&self, report: report::Report) -> Report {
        Report { report, threads: self.threads }
    }
}

#[pymethods]
impl Request {
    #[new]
    fn new(name: &str, keywords: &Bound<PyDict>, field: Option<&Field>, threads: Option<usize>) -> PyResult<Self> {
        let about = About::named(name).map_err(raised)?;
        let given = keywords::given(|| about.all_definitions(), keywords, field)?;
        Ok(Self { name: about.name, command: about.request(given).map_err(raised)?, threads })
    }

    fn reading(&self) -> PyResult<Option<Reading>> {
        Ok(self.command.reading().map_err(raised)?.map(Reading))
    }

    fn report(&self, py: Python, rows: Vec<PyRef<Terms>>) -> PyResult<Report> {
        let inputs = rows.iter().map(|row| row.0.clone()).collect();
        let work = || self.command.report(inputs).map(|report| self.wrapped(report));
        match &rows[..] {
            [only] if self.name == "find" => run_on(py, &only.0.terms, self.threads, work),
            _ => run(py, self.threads, work),
        }
    }

    /// As the report on one of several sequences, which has this number and label.
    fn labelled(&self, py: Python, terms: &Terms, number: u64, label: String) -> PyResult<Report> {
        run(py, self.threads, || self.of_line(Line::new(number, Some(label), Ok(terms.0.clone()))))
    }

    /// A report for each line of some bytes, or of the file at a path.
    fn each(&self, source: &Bound<PyAny>, reading: &Reading) -> PyResult<Vec<Report>> {
        let bytes = open(source)?;
        run(source.py(), self.threads, || {
            let mut reports = Vec::new();
            input::for_each_line(
                bytes,
                &reading.0.options,
                |line| self.of_line(line),
                |report| {
                    reports.push(report);
                    true
                },
            )?;
            reports.into_iter().collect()
        })
    }

    /// The report on a file, which the command reads as it likes.
    fn run(&self, py: Python, path: PathBuf) -> PyResult<Report> {
        run(py, self.threads, || self.command.run(&File(path)).map(|report| self.wrapped(report)))
    }
}

fn nist_options(keywords: &Bound<PyDict>) -> PyResult<NistOptions> {
    from_given(&mut keywords::given(definitions::<NistOptions>, keywords, None)?).map_err(raised)
}

/// The block length, the bins of NIST's test, and the bits left over.
#[pyfunction]
pub fn nist_counts(
    py: Python,
    terms: &Terms,
    keywords: &Bound<PyDict>,
    threads: Option<usize>,
) -> PyResult<(usize, [u64; 7], u64)> {
    let mut stream = NistStream::new(&nist_options(keywords)?).map_err(raised)?;
    let counts = run(py, threads, move || stream.push(&terms.0.terms).and_then(|()| stream.counts()))?;
    Ok((counts.block(), counts.bins(), counts.discarded()))
}

#[pyfunction]
pub fn nist_report(py: Python, bins: [u64; 7], discarded: u64, keywords: &Bound<PyDict>) -> PyResult<Report> {
    let options = nist_options(keywords)?;
    let test = run(py, None, || NistCounts::new(options.block, bins, discarded)?.test(&options))?;
    Ok(Report { report: report::Report::nist(test, None), threads: None })
}

#[pyclass(frozen, module = "lincomp._native")]
pub struct Report {
    report: report::Report,
    threads: Option<usize>,
}

#[pymethods]
impl Report {
    /// For a command that makes terms: those or their packets, and the order in which they fill bytes.
    fn terms(&self) -> PyResult<(Vec<Terms>, String)> {
        let packets = match self.report.value("packets") {
            Ok(Value::List(packets)) => packets,
            _ => vec![self.report.value("values").map_err(raised)?],
        };
        let terms = |packet| if let Value::Terms(terms) = packet { Some(Terms::from(terms)) } else { None };
        Ok((packets.into_iter().filter_map(terms).collect(), self.report.bit_order().unwrap_or_default().to_string()))
    }

    fn terms_from<'py>(&self, index: &Bound<'py, PyAny>, count: usize) -> PyResult<Bound<'py, PyAny>> {
        let (py, index) = (index.py(), crate::numbers::element(index)?);
        values::value(py, &run(py, self.threads, || self.report.terms_from(&index, count))?)
    }

    fn keys(&self) -> Vec<&'static str> {
        self.report.keys()
    }

    fn value<'py>(&self, py: Python<'py>, key: &str) -> PyResult<Bound<'py, PyAny>> {
        values::value(py, &run(py, self.threads, || self.report.value(key))?)
    }

    fn text(&self, py: Python, full: bool) -> PyResult<String> {
        run(py, self.threads, || self.report.text_within(full, None, &as_keyword))
    }

    fn parts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        values::value(py, &run(py, self.threads, || self.report.parts(&as_keyword))?)
    }

    fn svg(&self, py: Python) -> PyResult<Option<String>> {
        run(py, self.threads, || self.report.svg("").transpose())
    }

    fn notes(&self) -> Vec<String> {
        worded(self.report.remarks())
    }
}
