//! Keywords, read as the program reads its flags.

use crate::field::Field;
use crate::{errors, numbers};
use lincomp::input;
use lincomp::lfsr::{Framing, RegisterOptions};
use lincomp::report::{GuessOptions, Prediction, RecurrenceOptions};
use lincomp::stats::NistOptions;
use lincomp::{Modulus, parse_count};
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// A keyword that is given and is not `None`.
pub fn keyword<'py>(keywords: &Bound<'py, PyDict>, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
    Ok(keywords.get_item(name)?.filter(|value| !value.is_none()))
}

/// A keyword, through its text, as the program reads the flag.
pub fn parsed<T>(
    keywords: &Bound<PyDict>,
    name: &str,
    parse: impl Fn(&str) -> lincomp::Result<T>,
) -> PyResult<Option<T>> {
    keyword(keywords, name)?
        .map(|value| {
            parse(&value.str()?.to_cow()?)
                .map_err(|error| PyValueError::new_err(format!("{name}: {}", errors::text(&error))))
        })
        .transpose()
}

pub fn flag(keywords: &Bound<PyDict>, name: &str) -> PyResult<Option<bool>> {
    keyword(keywords, name)?.map(|value| value.is_truthy()).transpose()
}

fn text(keywords: &Bound<PyDict>, name: &str) -> PyResult<Option<String>> {
    parsed(keywords, name, |text| Ok(text.into()))
}

/// One that is too large becomes the largest, which the library refuses.
fn small_count(keywords: &Bound<PyDict>, name: &str) -> PyResult<Option<u32>> {
    Ok(parsed(keywords, name, parse_count)?.map(|count| count.try_into().unwrap_or(u32::MAX)))
}

#[pyclass(frozen, module = "lincomp._native")]
pub struct Options(pub input::Options);

#[pymethods]
impl Options {
    fn names_words(&self) -> bool {
        self.0.names_words()
    }

    #[new]
    fn new(field: Option<&Field>, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut options = input::Options::default();
        options.field = field.map(|field| field.0.clone());
        if keywords.is_empty() {
            return Ok(Self(options));
        }
        options.format = parsed(keywords, "format", str::parse)?.unwrap_or(options.format);
        options.bit_order = parsed(keywords, "bit_order", str::parse)?.unwrap_or(options.bit_order);
        options.word = parsed(keywords, "word", str::parse)?;
        options.width = small_count(keywords, "width")?;
        options.bit = small_count(keywords, "bit")?;
        options.column = text(keywords, "column")?;
        options.sheet = text(keywords, "sheet")?;
        options.baud = keyword(keywords, "baud")?.map(|baud| baud.extract()).transpose()?;
        options.decimal = parsed(keywords, "decimal", str::parse)?;
        options.range = parsed(keywords, "range", input::parse_range)?;
        options.exact = flag(keywords, "exact")?.unwrap_or(options.exact);
        options.packets = flag(keywords, "packets")?.unwrap_or(options.packets);
        options.skip = parsed(keywords, "skip", parse_count)?.unwrap_or(options.skip);
        options.step = parsed(keywords, "step", parse_count)?;
        options.take = parsed(keywords, "take", parse_count)?;
        let index = keyword(keywords, "first_index")?.map(|index| index.extract::<i64>()).transpose();
        options.first_index = index.map_err(|error| match error.is_instance_of::<PyOverflowError>(keywords.py()) {
            true => PyValueError::new_err("first_index is too large"),
            false => error,
        })?;
        Ok(Self(options))
    }
}

pub fn framing(keywords: &Bound<PyDict>) -> PyResult<Framing> {
    let mut framing = Framing::default();
    framing.oversampling = keyword(keywords, "oversampling")?.map(|samples| samples.extract()).transpose()?;
    framing.line_code = parsed(keywords, "line_code", str::parse)?;
    framing.sync = text(keywords, "sync")?;
    framing.frame = parsed(keywords, "frame", parse_count)?;
    framing.frame_start = parsed(keywords, "frame_start", parse_count)?;
    framing.header = parsed(keywords, "header", parse_count)?;
    framing.slips = text(keywords, "slips")?;
    framing.key_order = parsed(keywords, "key_order", str::parse)?;
    framing.sync_bits = text(keywords, "sync_bits")?;
    framing.sync_start = parsed(keywords, "sync_start", parse_count)?;
    framing.bursts = text(keywords, "bursts")?;
    framing.seeds = text(keywords, "seeds")?;
    Ok(framing)
}

pub fn register_options(field: Option<&Field>, keywords: &Bound<PyDict>) -> PyResult<RegisterOptions> {
    let mut options = RegisterOptions::default();
    options.standard = text(keywords, "standard")?;
    options.connection = text(keywords, "connection")?;
    options.minimal = text(keywords, "minimal")?;
    options.fibonacci = text(keywords, "fibonacci")?;
    options.galois_right = text(keywords, "galois_right")?;
    options.galois_left = text(keywords, "galois_left")?;
    options.koopman = text(keywords, "koopman")?;
    options.gnuradio = text(keywords, "gnuradio")?;
    options.seed = text(keywords, "seed")?;
    options.length = parsed(keywords, "length", parse_count)?;
    options.channel = parsed(keywords, "channel", parse_count)?;
    options.state = text(keywords, "state")?;
    options.invert = flag(keywords, "invert")?;
    options.field = field.map(|field| field.0.clone());
    options.modulo = modulus(keywords)?;
    Ok(options)
}

/// An integer is not read through its text, which Python limits in length.
fn modulus(keywords: &Bound<PyDict>) -> PyResult<Option<Modulus>> {
    let Some(value) = keyword(keywords, "mod")? else { return Ok(None) };
    let modulus = match value.extract::<String>() {
        Ok(text) => text.parse(),
        Err(_) => Modulus::new(numbers::element(&value)?),
    };
    modulus.map(Some).map_err(errors::raised)
}

/// What kind of recurrence to look for.
#[pyclass(frozen, module = "lincomp._native")]
pub struct Kind(pub RecurrenceOptions);

#[pymethods]
impl Kind {
    #[new]
    fn new(keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut options = RecurrenceOptions::default();
        options.modulo = modulus(keywords)?;
        options.together = flag(keywords, "together")?.unwrap_or(options.together);
        options.planes = small_count(keywords, "planes")?;
        options.shape = parsed(keywords, "shape", str::parse)?;
        options.recurrence = text(keywords, "recurrence")?;
        options.force = flag(keywords, "force")?.unwrap_or(options.force);
        Ok(Self(options))
    }

    fn reading(&self, options: &Options) -> PyResult<Options> {
        self.0.reading(&options.0).map(Options).map_err(errors::raised)
    }
}

/// Which rules to guess among.
#[pyclass(frozen, module = "lincomp._native")]
pub struct Search(pub GuessOptions);

#[pymethods]
impl Search {
    #[new]
    fn new(keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut options = GuessOptions::default();
        options.model = parsed(keywords, "model", str::parse)?;
        options.order = parsed(keywords, "order", parse_count)?.map(|order| order as usize);
        options.degree = parsed(keywords, "degree", parse_count)?.map(|degree| degree as usize);
        options.emit = parsed(keywords, "emit", str::parse)?;
        options.generator = text(keywords, "generator")?;
        options.modulo = modulus(keywords)?;
        Ok(Self(options))
    }

    fn reading(&self, options: &Options) -> Options {
        Options(self.0.reading(&options.0))
    }
}

pub fn prediction(count: Option<&str>, at: Option<&Bound<PyAny>>, usual: usize) -> PyResult<Prediction> {
    let count = count.map(parse_count).transpose().map_err(errors::raised)?;
    Ok(Prediction::new(at.map(numbers::element).transpose()?, count.map(|count| count as usize), usual))
}

pub fn nist_options(keywords: &Bound<PyDict>) -> PyResult<NistOptions> {
    let mut options = NistOptions::default();
    options.block = parsed(keywords, "block", parse_count)?.map_or(options.block, |block| block as usize);
    options.sts = flag(keywords, "sts")?.unwrap_or(options.sts);
    options.alpha = keyword(keywords, "alpha")?.map_or(Ok(options.alpha), |alpha| alpha.extract())?;
    options.stream_length = parsed(keywords, "stream_length", parse_count)?;
    options.streams = parsed(keywords, "streams", parse_count)?;
    Ok(options)
}
