//! A WAV file that holds a demodulated signal.

use super::baseband::{Baseband, SHORTEST_PERIOD};
use super::{Collector, Format};
use crate::error::{invalid, quoted};
use crate::runtime::memory;
use crate::{Error, Result};
use hound::{SampleFormat, WavReader};
use std::io::{BufReader, Read};

const DEMODULATE: &str = "I/Q samples, tones and radio frequencies must be demodulated first";

pub fn read(source: &mut dyn Read, collector: &mut Collector) -> Result<()> {
    let mut reader = WavReader::new(BufReader::new(source)).map_err(unreadable)?;
    let channels = usize::from(reader.spec().channels);
    let rate = f64::from(reader.spec().sample_rate);
    let channel = chosen_channel(channels, collector)?;
    let samples: Box<dyn Iterator<Item = hound::Result<f64>>> = match reader.spec().sample_format {
        SampleFormat::Float => Box::new(reader.samples::<f32>().map(|sample| sample.map(f64::from))),
        SampleFormat::Int => Box::new(reader.samples::<i32>().map(|sample| sample.map(f64::from))),
    };
    let signal = one_channel(samples, channels, channel)?;

    let period = match collector.options().baud {
        Some(baud) if (SHORTEST_PERIOD..=rate).contains(&(rate / baud)) => rate / baud,
        Some(_) => return Err(invalid!("`baud` must be from 1 to half of the sample rate, which is {rate}")),
        None => signal.period()?.ok_or_else(|| {
            invalid!("no stretch of this WAV file keeps a clock")
                .advise(format!("give the bits in each second with `baud`; {DEMODULATE}"))
        })?,
    };
    collector.used("baud");
    collector.describe(Format::Bits, format!("a WAV file, sliced at {:.0} baud", rate / period));
    collector.push_bits(&signal.bits(period))
}

/// Counted from 0.
fn chosen_channel(channels: usize, collector: &mut Collector) -> Result<Option<usize>> {
    collector.used("column");
    let Some(name) = &collector.options().column else { return Ok(None) };
    match name.parse::<usize>() {
        Ok(number) if (1..=channels).contains(&number) => Ok(Some(number - 1)),
        _ => Err(invalid!("this WAV file has no channel {}", quoted(name))
            .advise(format!("give `column` a number from 1 to {channels}"))),
    }
}

/// Unless a `channel` is chosen, the others must be copies of the first, or silent.
fn one_channel(
    samples: impl Iterator<Item = hound::Result<f64>>,
    channels: usize,
    channel: Option<usize>,
) -> Result<Baseband> {
    let mut sums = vec![0.0];
    let mut kept = 0.0;
    for (place, sample) in samples.enumerate() {
        let sample = sample.map_err(unreadable)?;
        if !sample.is_finite() {
            return Err(invalid!("sample {} of this WAV file is not a number", place / channels + 1));
        }
        if place % channels == channel.unwrap_or(0) {
            kept = sample;
            memory::reserve(&mut sums, 1, size_of::<f64>(), "holding the samples")?;
            sums.push(sums[sums.len() - 1] + sample);
        } else if channel.is_none() && sample != kept && sample != 0.0 {
            return Err(invalid!("the {channels} channels of this WAV file differ")
                .advise(format!("choose one with `column=1`; {DEMODULATE}")));
        }
    }
    if sums.len() == 1 {
        return Err(invalid!("this WAV file is empty: it has no samples"));
    }
    Ok(Baseband::from_sums(sums))
}

fn unreadable(error: hound::Error) -> Error {
    match error {
        // The reader reports the end of its input as an error of its own making, which has no code from the system.
        hound::Error::IoError(error) if error.raw_os_error().is_some() => error.into(),
        hound::Error::IoError(_) => invalid!("this WAV file is cut short").advise("give all of it, or save it again"),
        hound::Error::Unsupported | hound::Error::TooWide => {
            invalid!("this WAV file is compressed, or has an unusual type of sample").advise("save it as 16-bit PCM")
        }
        error => invalid!("this WAV file is compressed or damaged ({error})").advise("save it as 16-bit PCM"),
    }
}
