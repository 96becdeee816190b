//! Terms, from whatever Python holds them in.

use crate::errors::{raised, worded};
use crate::field::Field;
use crate::numbers::{self, SIGNAL_STRIDE};
use crate::running::{run, run_on};
use crate::source::open;
use crate::{cells, keywords};
use lincomp::Sequence;
use lincomp::command::{self, Sequences};
use lincomp::input::{self, Collector, Input};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use std::num::NonZeroU64;

/// So many rows show which columns of a table are which.
const SAMPLED_ROWS: usize = 1 << 10;

/// What the terms are wanted as.
#[pyclass(frozen, eq, from_py_object, module = "lincomp._native")]
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Terms,
    Bits,
    Capture,
    Words,
}

const PURPOSES: [(Purpose, input::Purpose); 4] = [
    (Purpose::Terms, input::Purpose::Terms),
    (Purpose::Bits, input::Purpose::Bits),
    (Purpose::Capture, input::Purpose::Capture),
    (Purpose::Words, input::Purpose::Words),
];

#[pyclass(frozen, module = "lincomp._native")]
pub struct Reading(pub command::Reading);

#[pymethods]
impl Reading {
    #[new]
    fn new(keywords: &Bound<PyDict>, field: Option<&Field>) -> PyResult<Self> {
        let options = keywords::options(keywords, field)?;
        Ok(Self(command::Reading { options, purpose: input::Purpose::Terms, sequences: Sequences::One }))
    }

    fn purpose(&self) -> Purpose {
        PURPOSES.into_iter().find(|pair| pair.1 == self.0.purpose).expect("each is listed").0
    }

    fn for_purpose(&self, purpose: Purpose) -> Self {
        Self(command::Reading { purpose: PURPOSES[purpose as usize].1, ..self.0.clone() })
    }

    fn is_together(&self) -> bool {
        matches!(self.0.sequences, Sequences::Together(_))
    }
}

#[pyclass(frozen, module = "lincomp._native")]
pub struct Terms(pub Input);

impl From<Sequence> for Terms {
    fn from(terms: Sequence) -> Self {
        Self(terms.into())
    }
}

impl Terms {
    fn collect(reading: &Reading, fill: impl FnOnce(&mut Collector) -> PyResult<()>) -> PyResult<Self> {
        let mut collector = Collector::for_purpose(&reading.0.options, reading.0.purpose).map_err(raised)?;
        fill(&mut collector)?;
        collector.finish().map(Self).map_err(raised)
    }
}

#[pymethods]
impl Terms {
    /// The sequence in some bytes or in the file at a path, or if they are wanted together, the sequences.
    #[staticmethod]
    fn read(py: Python, source: &Bound<PyAny>, reading: &Reading) -> PyResult<Vec<Self>> {
        let is_short = source.cast::<PyBytes>().is_ok_and(|bytes| bytes.as_bytes().len() < 1 << 12);
        let source = open(source)?;
        let read = || Ok(reading.0.read(source)?.into_iter().map(Self).collect());
        if is_short { read().map_err(raised) } else { run(py, None, read) }
    }

    /// From a `_tables.Table`, whose rows may be endless if only some terms are taken.
    #[staticmethod]
    fn of_table(table: &Bound<PyAny>, reading: &Reading) -> PyResult<Self> {
        let selected = reading.0.options.take.unwrap_or(u64::MAX).saturating_mul(reading.0.options.step.unwrap_or(1));
        let most = selected.saturating_add(reading.0.options.skip).saturating_add(SAMPLED_ROWS as u64);
        let (table, fields) = cells::table(table, most.try_into().unwrap_or(usize::MAX))?;
        Self::collect(reading, |collector| {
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
    fn of_packets(packets: Vec<PyRef<Self>>, reading: &Reading) -> PyResult<Self> {
        Self::collect(reading, |collector| {
            (1..)
                .zip(&packets)
                .try_for_each(|(line, packet)| collector.push_packet(packet.0.clone(), line))
                .map_err(raised)
        })
    }

    /// The numbers are elements of `field`, if there is one.
    #[staticmethod]
    fn of_numbers(numbers: &Bound<PyAny>, field: Option<&Field>, reading: &Reading) -> PyResult<Self> {
        Self::collect(reading, |collector| {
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
    fn of_array(chunks: &Bound<PyAny>, word: &str, field: Option<&Field>, reading: &Reading) -> PyResult<Self> {
        let word = word.parse().map_err(raised)?;
        Self::collect(reading, |collector| {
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
    fn read_again(&self, py: Python, reading: &Reading) -> PyResult<Self> {
        let terms = &self.0.terms;
        Self::collect(reading, |collector| {
            collector.number_by(self.0.first_index, self.0.index_step);
            if reading.0.options.field.as_ref() == Some(terms.field()) {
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

    fn complexity(&self, py: Python, threads: Option<usize>) -> PyResult<usize> {
        run_on(py, &self.0.terms, threads, || lincomp::complexity(&self.0.terms))
    }

    fn field(&self) -> Field {
        Field(self.0.terms.field().clone())
    }

    /// The first index, the format, how it was read, and the notes.
    fn origin(&self) -> (i64, String, String, Vec<String>) {
        (self.0.first_index, self.0.format.to_string(), self.0.reading.clone(), worded(self.0.remarks()))
    }

    fn index_step(&self) -> i64 {
        self.0.index_step
    }

    /// The same terms, with an index that counts by a positive step.
    fn counted_by(&self, step: NonZeroU64) -> Self {
        let mut input = self.0.clone();
        input.index_step = step.get().try_into().unwrap_or(i64::MAX);
        Self(input)
    }

    /// The notes, for work that does not number its terms.
    fn unnumbered_notes(&self) -> Vec<String> {
        let mut input = self.0.clone();
        input.note_unused_index();
        worded(input.remarks())
    }

    fn __len__(&self) -> usize {
        self.0.terms.len()
    }

    fn get<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyAny>> {
        numbers::number(py, &self.0.terms.get(index).ok_or_else(|| PyIndexError::new_err("there is no such term"))?)
    }

    fn values<'py>(&self, py: Python<'py>, start: usize, stop: usize) -> PyResult<Bound<'py, PyAny>> {
        numbers::numbers(py, &self.0.terms.slice(start..stop))
    }

    /// The last byte is padded with zeros.
    fn to_bytes<'py>(&self, py: Python<'py>, order: &str) -> PyResult<Bound<'py, PyBytes>> {
        let bytes = self.0.terms.to_bytes(order.parse().map_err(raised)?);
        Ok(PyBytes::new(
            py,
            &bytes.ok_or_else(|| PyValueError::new_err(format!("terms over {} are not bits", self.0.terms.field())))?,
        ))
    }
}
