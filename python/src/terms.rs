//! Fields, options and terms.

use crate::convert::{self, SIGNAL_STRIDE, flag, keyword, parsed};
use crate::running::{raised, run};
use lincomp::input::{self, Collector, Input};
use lincomp::{Form, InverseForm, Polynomial, Sequence, parse_count};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt};
use std::io::Read;
use std::path::PathBuf;

#[pyclass(frozen, module = "lincomp._native")]
pub struct Field(pub lincomp::Field);

#[pymethods]
impl Field {
    #[new]
    fn new(size: &str, modulus: Option<&str>) -> PyResult<Self> {
        modulus
            .map_or_else(|| size.parse(), |modulus| lincomp::Field::with_modulus(size, modulus))
            .map(Self)
            .map_err(raised)
    }

    pub fn name(&self) -> String {
        self.0.to_string()
    }

    pub fn modulus(&self) -> Option<String> {
        self.0.modulus().map(|modulus| modulus.to_string())
    }

    fn characteristic<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        convert::number(py, &self.0.characteristic())
    }

    fn degree(&self) -> usize {
        self.0.degree()
    }

    fn write(&self, coefficients: Vec<Bound<PyAny>>, as_form: bool, latex: bool) -> PyResult<String> {
        let coefficients =
            Sequence::new(&self.0, coefficients.iter().map(convert::element).collect::<PyResult<Vec<_>>>()?)
                .map_err(raised)?;
        if as_form {
            return Form::new(coefficients)
                .map(|form| if latex { form.to_latex() } else { form.to_string() })
                .map_err(raised);
        }
        let polynomial = Polynomial::new(coefficients);
        Ok(if latex { polynomial.to_latex() } else { polynomial.to_string() })
    }
}

#[pyclass(frozen, module = "lincomp._native")]
pub struct Options(pub input::Options);

#[pymethods]
impl Options {
    #[new]
    fn new(field: Option<&Field>, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut options = input::Options::default();
        options.field = field.map(|field| field.0.clone());
        if keywords.is_empty() {
            return Ok(Self(options));
        }
        options.format = parsed(keywords, "format", str::parse)?.unwrap_or_default();
        options.bit_order = parsed(keywords, "bit_order", str::parse)?.unwrap_or_default();
        (options.word, options.decimal) =
            (parsed(keywords, "word", str::parse)?, parsed(keywords, "decimal", str::parse)?);
        options.bit = parsed(keywords, "bit", parse_count)?.map(|bit| bit.try_into().unwrap_or(u32::MAX));
        (options.column, options.exact) =
            (parsed(keywords, "column", |name| Ok(name.into()))?, flag(keywords, "exact")?.unwrap_or(false));
        options.skip = parsed(keywords, "skip", parse_count)?.unwrap_or(0);
        (options.step, options.take) = (parsed(keywords, "step", parse_count)?, parsed(keywords, "take", parse_count)?);
        let index = keyword(keywords, "first_index")?.map(|index| {
            index.cast::<PyInt>()?.extract().map_err(|_| PyValueError::new_err("first_index is too large"))
        });
        options.first_index = index.transpose()?;
        Ok(Self(options))
    }
}

/// Bytes in memory, or the path of a file.
pub fn open<'a>(source: &'a Bound<PyAny>) -> PyResult<Box<dyn Read + Send + 'a>> {
    if let Ok(bytes) = source.cast::<PyBytes>() {
        return Ok(Box::new(bytes.as_bytes()));
    }
    let path: PathBuf = source.extract()?;
    let named =
        |error: std::io::Error| std::io::Error::new(error.kind(), format!("cannot open {}: {error}", path.display()));
    Ok(Box::new(std::fs::File::open(&path).map_err(named)?))
}

/// Terms, or with `words` the whole words for the plane test.
#[pyclass(frozen, module = "lincomp._native")]
pub struct Terms {
    pub input: Input,
    pub words: Vec<u64>,
}

impl From<Sequence> for Terms {
    fn from(terms: Sequence) -> Self {
        Self { input: terms.into(), words: Vec::new() }
    }
}

impl Terms {
    fn collect(options: &Options, as_words: bool, fill: impl FnOnce(&mut Collector) -> PyResult<()>) -> PyResult<Self> {
        let mut collector =
            if as_words { Collector::of_words(&options.0) } else { Collector::new(&options.0) }.map_err(raised)?;
        fill(&mut collector)?;
        collector.finish_words().map(|(words, input)| Self { input, words }).map_err(raised)
    }
}

#[pymethods]
impl Terms {
    #[staticmethod]
    fn read(py: Python, source: &Bound<PyAny>, options: &Options, as_words: bool) -> PyResult<Self> {
        let is_short = source.cast::<PyBytes>().is_ok_and(|bytes| bytes.as_bytes().len() < 1 << 12);
        let source = open(source)?;
        let read = || {
            if as_words {
                input::read_words(source, &options.0)
            } else {
                input::read(source, &options.0).map(|input| (Vec::new(), input))
            }
        };
        if is_short { read().map_err(raised) } else { run(py, None, read) }.map(|(words, input)| Self { input, words })
    }

    #[staticmethod]
    fn of_numbers(numbers: &Bound<PyAny>, options: &Options, as_words: bool) -> PyResult<Self> {
        Self::collect(options, as_words, |collector| {
            let mut items = numbers.try_iter()?.enumerate();
            while let Some((index, item)) = (!collector.is_full()).then(|| items.next()).flatten() {
                let item = item?;
                let pushed = match item.cast::<PyInt>().ok().and_then(|integer| integer.extract::<i64>().ok()) {
                    Some(small) => collector.push_integer(small.into()),
                    None => collector.push(convert::element(&item)?),
                };
                pushed.map_err(raised)?;
                if index % SIGNAL_STRIDE == SIGNAL_STRIDE - 1 {
                    numbers.py().check_signals()?;
                }
            }
            Ok(())
        })
    }

    /// Each chunk is the bytes of little-endian integers of `size` bytes.
    #[staticmethod]
    fn of_array(chunks: &Bound<PyAny>, size: usize, signed: bool, options: &Options, as_words: bool) -> PyResult<Self> {
        if !(1..=8).contains(&size) {
            return Err(PyValueError::new_err("an integer has 1 to 8 bytes"));
        }
        Self::collect(options, as_words, |collector| {
            let mut items = chunks.try_iter()?;
            while let Some(chunk) = (!collector.is_full()).then(|| items.next()).flatten() {
                let chunk = chunk?;
                let bytes = chunk.cast::<PyBytes>()?.as_bytes();
                let value = |bytes: &[u8]| {
                    let word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | i128::from(byte));
                    if signed { word << (128 - 8 * size) >> (128 - 8 * size) } else { word }
                };
                if size == 1 && bytes.iter().fold(0, |all, byte| all | byte) <= 1 {
                    collector.push_listed_bits(bytes)
                } else {
                    bytes.chunks_exact(size).try_for_each(|bytes| collector.push_integer(value(bytes)))
                }
                .map_err(raised)?;
                chunks.py().check_signals()?;
            }
            Ok(())
        })
    }

    #[staticmethod]
    fn of_form(field: &Field, text: &str) -> PyResult<Self> {
        InverseForm::parse(&field.0, text).map(|form| form.terms().clone().into()).map_err(raised)
    }

    #[staticmethod]
    fn rueppel(py: Python, len: &str) -> PyResult<Self> {
        run(py, None, || lincomp::rueppel::sequence(parse_count(len)?)).map(Self::from)
    }

    #[staticmethod]
    fn perfect(py: Python, field: &Field, len: &str, seed: &str) -> PyResult<Self> {
        run(py, None, || lincomp::generate_perfect(&field.0, parse_count(len)?, parse_count(seed)?)?.into_sequence())
            .map(Self::from)
    }

    fn complexity(&self, py: Python, threads: Option<usize>) -> PyResult<usize> {
        crate::running::run_on(py, &self.input.terms, threads, || lincomp::complexity(&self.input.terms))
    }

    fn field(&self) -> Field {
        Field(self.input.terms.field().clone())
    }

    /// The first index, the format, how it was read, and the notes.
    fn origin(&self) -> (i64, String, String, Vec<String>) {
        (self.input.first_index, self.input.format.to_string(), self.input.reading.clone(), self.input.notes.clone())
    }

    fn __len__(&self) -> usize {
        self.input.terms.len()
    }

    fn get<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyAny>> {
        convert::number(py, &self.input.terms.get(index).ok_or_else(|| PyIndexError::new_err("there is no such term"))?)
    }

    fn values<'py>(&self, py: Python<'py>, start: usize, stop: usize) -> PyResult<Bound<'py, PyAny>> {
        convert::numbers(py, &self.input.terms.slice(start..stop))
    }

    /// The last byte is padded with zeros.
    fn to_bytes<'py>(&self, py: Python<'py>, order: &str) -> PyResult<Bound<'py, PyBytes>> {
        let bytes = self.input.terms.to_bytes(order.parse().map_err(raised)?);
        Ok(PyBytes::new(
            py,
            &bytes.ok_or_else(|| {
                PyValueError::new_err(format!("terms over {} are not bits", self.input.terms.field()))
            })?,
        ))
    }
}
