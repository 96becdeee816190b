//! Terms, from whatever Python holds them in.

use crate::cells;
use crate::errors::{raised, worded};
use crate::field::Field;
use crate::keywords::Options;
use crate::numbers::{self, SIGNAL_STRIDE};
use crate::running::{run, run_on};
use crate::source::open;
use lincomp::input::{self, Collector, Input};
use lincomp::{InverseForm, Sequence, parse_count};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::num::NonZeroU64;

/// So many rows show which columns of a table are which.
const SAMPLED_ROWS: usize = 1 << 10;

/// What the terms are wanted as.
#[pyclass(frozen, eq, from_py_object, module = "lincomp._native")]
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Terms,
    Bits,
    /// Bits, with what else `identify` can use.
    Capture,
    Words,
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
    fn collect(options: &Options, goal: Goal, fill: impl FnOnce(&mut Collector) -> PyResult<()>) -> PyResult<Self> {
        let collector = match goal {
            Goal::Terms => Collector::new(&options.0),
            Goal::Bits => Collector::of_bits(&options.0),
            Goal::Capture => Collector::of_capture(&options.0),
            Goal::Words => Collector::of_words(&options.0),
        };
        let mut collector = collector.map_err(raised)?;
        fill(&mut collector)?;
        collector.finish_words().map(|(words, input)| Self { input, words }).map_err(raised)
    }
}

#[pymethods]
impl Terms {
    #[staticmethod]
    fn read(py: Python, source: &Bound<PyAny>, options: &Options, goal: Goal) -> PyResult<Self> {
        let is_short = source.cast::<PyBytes>().is_ok_and(|bytes| bytes.as_bytes().len() < 1 << 12);
        let source = open(source)?;
        let read = || match goal {
            Goal::Terms => Ok((Vec::new(), input::read(source, &options.0)?)),
            Goal::Bits => Ok((Vec::new(), input::read_bits(source, &options.0)?)),
            Goal::Capture => Ok((Vec::new(), input::read_capture(source, &options.0)?)),
            Goal::Words => input::read_words(source, &options.0),
        };
        if is_short { read().map_err(raised) } else { run(py, None, read) }.map(|(words, input)| Self { input, words })
    }

    #[staticmethod]
    fn read_together(
        py: Python,
        source: &Bound<PyAny>,
        options: &Options,
        columns: Vec<String>,
    ) -> PyResult<Vec<Self>> {
        let source = open(source)?;
        let inputs = run(py, None, || input::read_together(source, &options.0, &columns))?;
        Ok(inputs.into_iter().map(|input| Self { input, words: Vec::new() }).collect())
    }

    /// From a `_tables.Table`, whose rows may be endless if only some terms are taken.
    #[staticmethod]
    fn of_table(table: &Bound<PyAny>, options: &Options, goal: Goal) -> PyResult<Self> {
        let selected = options.0.take.unwrap_or(u64::MAX).saturating_mul(options.0.step.unwrap_or(1));
        let most = selected.saturating_add(options.0.skip).saturating_add(SAMPLED_ROWS as u64);
        let (table, fields) = cells::table(table, most.try_into().unwrap_or(usize::MAX))?;
        Self::collect(options, goal, |collector| {
            let adopted = fields.iter().try_for_each(|field| collector.adopt_field(field));
            adopted.and_then(|()| collector.push_table(&table)).map_err(raised)
        })
    }

    /// The numbers, from 1, of the columns of a `_tables.Table` that could be the terms.
    #[staticmethod]
    fn data_columns(table: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        cells::table(table, SAMPLED_ROWS)?.0.data_columns().map_err(raised)
    }

    #[staticmethod]
    fn of_packets(packets: Vec<PyRef<Self>>, options: &Options, goal: Goal) -> PyResult<Self> {
        Self::collect(options, goal, |collector| {
            packets.iter().try_for_each(|packet| collector.push_packet(packet.input.clone())).map_err(raised)
        })
    }

    /// The numbers are elements of `field`, if there is one.
    #[staticmethod]
    fn of_numbers(numbers: &Bound<PyAny>, field: Option<&Field>, options: &Options, goal: Goal) -> PyResult<Self> {
        Self::collect(options, goal, |collector| {
            field.iter().try_for_each(|field| collector.adopt_field(&field.0)).map_err(raised)?;
            let mut items = numbers.try_iter()?.enumerate();
            while let Some((index, item)) = (!collector.is_full()).then(|| items.next()).flatten() {
                cells::push_term(collector, &item?)?;
                if index % SIGNAL_STRIDE == SIGNAL_STRIDE - 1 {
                    numbers.py().check_signals()?;
                }
            }
            Ok(())
        })
    }

    /// Each chunk is the bytes of words of this type. They are elements of `field`, if there is one.
    #[staticmethod]
    fn of_array(
        chunks: &Bound<PyAny>,
        word: &str,
        field: Option<&Field>,
        options: &Options,
        goal: Goal,
    ) -> PyResult<Self> {
        let word = word.parse().map_err(raised)?;
        Self::collect(options, goal, |collector| {
            if let Some(field) = field {
                collector.adopt_field(&field.0).map_err(raised)?;
            }
            let mut items = chunks.try_iter()?;
            while let Some(chunk) = (!collector.is_full()).then(|| items.next()).flatten() {
                collector.push_array(chunk?.cast::<PyBytes>()?.as_bytes(), word).map_err(raised)?;
                chunks.py().check_signals()?;
            }
            Ok(())
        })
    }

    /// These terms, as a list that the options apply to.
    fn read_again(&self, py: Python, options: &Options, goal: Goal) -> PyResult<Self> {
        let terms = &self.input.terms;
        Self::collect(options, goal, |collector| {
            collector.number_by(self.input.first_index, self.input.index_step);
            if options.0.field.as_ref() == Some(terms.field()) {
                collector.adopt_field(terms.field()).map_err(raised)?;
            }
            for start in (0..terms.len()).step_by(SIGNAL_STRIDE) {
                let block = terms.slice(start..start + SIGNAL_STRIDE);
                let pushed = match block.to_bytes(lincomp::BitOrder::Lsb) {
                    Some(bytes) => {
                        let bits: Vec<_> = bytes
                            .iter()
                            .flat_map(|byte| std::array::from_fn::<_, 8, _>(|bit| byte >> bit & 1))
                            .collect();
                        collector.push_listed_bits(&bits[..block.len()])
                    }
                    None => block.iter().try_for_each(|term| collector.push(term)),
                };
                pushed.map_err(raised)?;
                py.check_signals()?;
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
        run_on(py, &self.input.terms, threads, || lincomp::complexity(&self.input.terms))
    }

    fn field(&self) -> Field {
        Field(self.input.terms.field().clone())
    }

    /// The first index, the format, how it was read, and the notes.
    fn origin(&self) -> (i64, String, String, Vec<String>) {
        (
            self.input.first_index,
            self.input.format.to_string(),
            self.input.reading.clone(),
            worded(self.input.remarks()),
        )
    }

    fn index_step(&self) -> i64 {
        self.input.index_step
    }

    /// The same terms, with an index that counts by a positive step.
    fn counted_by(&self, step: NonZeroU64) -> Self {
        let mut input = self.input.clone();
        input.index_step = step.get().try_into().unwrap_or(i64::MAX);
        Self { input, words: Vec::new() }
    }

    /// The notes, for work that does not number its terms.
    fn unnumbered_notes(&self) -> Vec<String> {
        let mut input = self.input.clone();
        input.note_unused_index();
        worded(input.remarks())
    }

    fn __len__(&self) -> usize {
        self.input.terms.len()
    }

    fn get<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyAny>> {
        numbers::number(py, &self.input.terms.get(index).ok_or_else(|| PyIndexError::new_err("there is no such term"))?)
    }

    fn values<'py>(&self, py: Python<'py>, start: usize, stop: usize) -> PyResult<Bound<'py, PyAny>> {
        numbers::numbers(py, &self.input.terms.slice(start..stop))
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
