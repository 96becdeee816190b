//! Each command's report.

use crate::errors::{as_keyword, raised, worded};
use crate::keywords::{Kind, Options, Search, flag, keyword, nist_options, parsed, prediction};
use crate::register::Register;
use crate::running::{run, run_on};
use crate::source::{may_block, open};
use crate::terms::Terms;
use crate::{numbers, values};
use lincomp::input::{self, Input, Line};
use lincomp::parse_count;
use lincomp::report::{self, GuessOptions, IdealOptions};
use lincomp::stats::{self, NistCounts, NistStream};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;

#[pyclass(frozen, module = "lincomp._native")]
pub struct Report {
    report: report::Report,
    threads: Option<usize>,
}

fn report(
    py: Python,
    threads: Option<usize>,
    work: impl FnOnce() -> lincomp::Result<report::Report> + Send,
) -> PyResult<Report> {
    run(py, threads, work).map(|report| Report { report, threads })
}

fn inputs(rows: &[PyRef<Terms>]) -> Vec<Input> {
    rows.iter().map(|row| row.input.clone()).collect()
}

fn labelled(terms: &Terms, (number, label): (u64, String)) -> Line {
    Line::new(number, Some(label), Ok(terms.input.clone()))
}

/// A report for each line.
fn each(
    source: &Bound<PyAny>,
    options: &Options,
    threads: Option<usize>,
    make: impl Fn(Input) -> lincomp::Result<report::Report> + Sync,
) -> PyResult<Vec<Report>> {
    let py = source.py();
    let source = open(source)?;
    let make = &make;
    run(py, threads, || {
        let mut reports = Vec::new();
        let work = |line| report::Report::of_line(line, make).map(|report| Report { report, threads });
        input::for_each_line(source, &options.0, work, |report| {
            reports.push(report);
            true
        })?;
        reports.into_iter().collect()
    })
}

#[pymethods]
impl Report {
    #[staticmethod]
    fn find(py: Python, rows: Vec<PyRef<Terms>>, kind: &Kind, threads: Option<usize>) -> PyResult<Self> {
        let inputs = inputs(&rows);
        let find = || report::Report::find_with(inputs, &kind.0, None);
        match &rows[..] {
            [only] => run_on(py, &only.input.terms, threads, find).map(|report| Self { report, threads }),
            _ => report(py, threads, find),
        }
    }

    #[staticmethod]
    fn find_each(source: &Bound<PyAny>, options: &Options, kind: &Kind, threads: Option<usize>) -> PyResult<Vec<Self>> {
        each(source, options, threads, |input| report::Report::find_with(vec![input], &kind.0, None))
    }

    /// As the report on one of several sequences, which has this number and label.
    #[staticmethod]
    fn find_labelled(
        py: Python,
        terms: &Terms,
        line: (u64, String),
        kind: &Kind,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let find = |input| report::Report::find_with(vec![input], &kind.0, None);
        report(py, threads, || report::Report::of_line(labelled(terms, line), find))
    }

    #[staticmethod]
    fn predict(
        py: Python,
        rows: Vec<PyRef<Terms>>,
        kind: &Kind,
        count: Option<&str>,
        at: Option<&Bound<PyAny>>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let wanted = prediction(count, at, 1)?;
        let inputs = inputs(&rows);
        report(py, threads, || report::Report::predict_with(inputs, &wanted, &kind.0))
    }

    #[staticmethod]
    fn guess(
        py: Python,
        terms: &Terms,
        line: Option<(u64, String)>,
        search: &Search,
        count: Option<&str>,
        at: Option<&Bound<PyAny>>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let wanted = prediction(count, at, GuessOptions::USUAL_COUNT)?;
        let guess = |input| report::Report::guess(input, &wanted, &search.0);
        report(py, threads, || match line {
            Some(line) => report::Report::of_line(labelled(terms, line), guess),
            None => guess(terms.input.clone()),
        })
    }

    #[staticmethod]
    fn guess_each(
        source: &Bound<PyAny>,
        options: &Options,
        search: &Search,
        count: Option<&str>,
        at: Option<&Bound<PyAny>>,
        threads: Option<usize>,
    ) -> PyResult<Vec<Self>> {
        let wanted = prediction(count, at, GuessOptions::USUAL_COUNT)?;
        each(source, options, threads, |input| report::Report::guess(input, &wanted, &search.0))
    }

    #[staticmethod]
    fn profile(py: Python, terms: &Terms, quotients: bool, threads: Option<usize>) -> PyResult<Self> {
        report(py, threads, || report::Report::profile(terms.input.clone(), quotients))
    }

    #[staticmethod]
    fn ideal(py: Python, terms: &Terms, keywords: &Bound<PyDict>, threads: Option<usize>) -> PyResult<Self> {
        let mut options = IdealOptions::default();
        let is_set = |name| flag(keywords, name).map(|flag| flag.unwrap_or(false));
        options.trace = is_set("trace")?;
        options.groebner = is_set("groebner")?;
        options.all = is_set("all")?;
        options.limit = parsed(keywords, "limit", parse_count)?.unwrap_or(options.limit);
        options.max_size = parsed(keywords, "max_size", parse_count)?.unwrap_or(options.max_size);
        if let Some(point) = keyword(keywords, "nonzero_at")? {
            let [x, z]: [Bound<PyAny>; 2] = point.extract()?;
            options.nonzero_at = Some((numbers::element(&x)?, numbers::element(&z)?));
        }
        report(py, threads, || report::Report::ideal(terms.input.clone(), &options))
    }

    #[staticmethod]
    fn emit(py: Python, terms: &Terms, system: &str, threads: Option<usize>) -> PyResult<String> {
        run(py, threads, || system.parse().and_then(|system| lincomp::ideal(&terms.input.terms)?.export(system)))
    }

    #[staticmethod]
    fn rueppel(py: Python, len: &str, pair: bool, trace: bool, threads: Option<usize>) -> PyResult<Self> {
        let len = parse_count(len).map_err(raised)?;
        report(py, threads, || match (trace, pair) {
            (true, _) => report::Report::rueppel_trace(len as usize),
            (_, true) => report::Report::rueppel_pair(len as usize),
            _ => report::Report::rueppel(len),
        })
    }

    /// With no register, the list of standards.
    #[staticmethod]
    fn describe(py: Python, register: Option<&Register>) -> PyResult<Self> {
        report(py, None, || {
            register.map_or_else(|| Ok(report::Report::standards()), |register| report::Report::describe(&register.0))
        })
    }

    #[staticmethod]
    fn generator(py: Python, name: &str) -> PyResult<Option<Self>> {
        report::Report::generator(name).map(|known| report(py, None, || Ok(known))).transpose()
    }

    #[staticmethod]
    fn identify(py: Python, terms: &Terms, threads: Option<usize>) -> PyResult<Self> {
        report(py, threads, || report::Report::identify(terms.input.clone()))
    }

    #[staticmethod]
    fn nist(py: Python, terms: &Terms, keywords: &Bound<PyDict>, threads: Option<usize>) -> PyResult<Self> {
        let settings = nist_options(keywords)?;
        report(py, threads, || {
            Ok(report::Report::nist(stats::nist_test(&terms.input.terms, &settings)?, Some(&terms.input)))
        })
    }

    /// In constant memory.
    #[staticmethod]
    fn nist_of_file(
        py: Python,
        path: &Bound<PyAny>,
        options: &Options,
        keywords: &Bound<PyDict>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let mut settings = nist_options(keywords)?;
        if settings.needs_length() && !may_block(&path.extract::<PathBuf>()?) {
            let source = open(path)?;
            settings = run(py, threads, || settings.measured(source, &options.0))?;
        }
        let source = open(path)?;
        report(py, threads, || report::Report::nist_of_source(source, &options.0, &settings))
    }

    #[staticmethod]
    fn nist_of_counts(py: Python, bins: [u64; 7], discarded: u64, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let settings = nist_options(keywords)?;
        report(py, None, || {
            Ok(report::Report::nist(NistCounts::new(settings.block, bins, discarded)?.test(&settings)?, None))
        })
    }

    /// The block length, the bins, and the bits left over.
    #[staticmethod]
    fn nist_counts(
        py: Python,
        terms: &Terms,
        keywords: &Bound<PyDict>,
        threads: Option<usize>,
    ) -> PyResult<(usize, [u64; 7], u64)> {
        let mut stream = NistStream::new(&nist_options(keywords)?).map_err(raised)?;
        let counts = run(py, threads, move || stream.push(&terms.input.terms).and_then(|()| stream.counts()))?;
        Ok((counts.block(), counts.bins(), counts.discarded()))
    }

    #[staticmethod]
    fn test(py: Python, terms: &Terms, alpha: f64, threads: Option<usize>) -> PyResult<Self> {
        report(py, threads, || report::Report::test(&terms.words, &terms.input, alpha))
    }

    #[staticmethod]
    fn jumps(py: Python, terms: &Terms, alpha: f64, threads: Option<usize>) -> PyResult<Self> {
        report(py, threads, || Ok(report::Report::jumps(stats::jump_test(&terms.input.terms, alpha)?, &terms.input)))
    }

    #[staticmethod]
    fn planes(py: Python, terms: &Terms, alpha: f64, threads: Option<usize>) -> PyResult<Self> {
        let width = terms.input.word_width().expect("words were read, so their width is known");
        report(py, threads, || Ok(report::Report::planes(stats::plane_test(&terms.words, width, alpha)?, &terms.input)))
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
