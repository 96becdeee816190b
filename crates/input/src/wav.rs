//! A WAV file that holds a demodulated signal.

use super::baseband::{Baseband, SHORTEST_PERIOD};
use super::source::whole;
use super::{Collector, Format};
use audioadapter_sample::sample::{self, BytesSample, RawSample};
use lincomp_core::{Result, invalid, memory, quoted};
use std::io::{Cursor, Read};
use std::slice::ChunksExact;
use waveadapter::header::read_wav_header;
use waveadapter::{FmtChunk, SampleFormat, WavParams};

const DEMODULATE: &str = "I/Q samples, tones and radio frequencies must be demodulated first";
/// A program that writes to a pipe cannot know the length of its samples. It gives 0, or at least this many bytes.
const UNKNOWN_LENGTH: u64 = 0x7fff_0000;
/// The format code of samples that are integers.
const PCM: u16 = 1;

pub fn read(source: &mut dyn Read, collector: &mut Collector) -> Result<()> {
    let file = whole(source)?;
    let header = read_wav_header(Cursor::new(&file)).map_err(|_| {
        invalid!("this WAV file is damaged or cut short: its header cannot be read").advise("save it again")
    })?;
    let rate = header.sample_rate() as f64;
    let channel = chosen_channel(header.channels(), collector)?;
    let decode = decoder(&header.fmt)?;
    let frames = samples(&file, &header)?.chunks_exact(header.frame_bytes());
    let signal = one_channel(frames, decode, header.channels(), channel)?;
    drop(file);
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

/// The bytes of the samples.
fn samples<'a>(file: &'a [u8], header: &WavParams) -> Result<&'a [u8]> {
    let rest = &file[header.data_offset as usize..];
    let is_unknown = header.data_length == 0 || header.data_length >= UNKNOWN_LENGTH;
    match usize::try_from(header.data_length).ok().filter(|&len| len > 0).and_then(|len| rest.get(..len)) {
        Some(samples) => Ok(samples),
        None if is_unknown => Ok(rest),
        None => Err(invalid!("this WAV file is cut short").advise("give all of it, or save it again")),
    }
}

/// The function that gives the value of one sample's bytes.
fn decoder(format: &FmtChunk) -> Result<fn(&[u8]) -> f64> {
    fn value<S: BytesSample + RawSample>(bytes: &[u8]) -> f64 {
        S::from_slice(bytes).to_scaled_float()
    }
    // An integer of 12 or 20 bits stands at the top of its bytes, so it reads as one that fills them.
    let code = format.sub_format().map_or(format.format_code, |guid| u16::from_le_bytes([guid[0], guid[1]]));
    let filled = FmtChunk {
        format_code: PCM,
        bits_per_sample: (format.block_align / format.channels).saturating_mul(8),
        ..format.clone()
    };
    Ok(match if code == PCM { &filled } else { format }.sample_format() {
        Some(SampleFormat::U8) => value::<sample::U8>,
        Some(SampleFormat::I16) => value::<sample::I16_LE>,
        Some(SampleFormat::I24_3) => value::<sample::I24_LE>,
        Some(SampleFormat::I32) => value::<sample::I32_LE>,
        Some(SampleFormat::F32) => value::<sample::F32_LE>,
        Some(SampleFormat::F64) => value::<sample::F64_LE>,
        Some(SampleFormat::ALAW) => value::<sample::ALAW>,
        Some(SampleFormat::MULAW) => value::<sample::MULAW>,
        _ => {
            let cause = invalid!("this WAV file is compressed, or has an unusual type of sample");
            return Err(cause.advise("save it as 16-bit PCM"));
        }
    })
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
    frames: ChunksExact<u8>,
    decode: fn(&[u8]) -> f64,
    channels: usize,
    channel: Option<usize>,
) -> Result<Baseband> {
    let (mut sums, mut sum) = (vec![0.0], 0.0);
    memory::reserve(&mut sums, frames.len(), size_of::<f64>(), "holding the samples")?;
    let size = frames.clone().next().map_or(1, |frame| frame.len() / channels);
    for frame in frames {
        let sample = |channel: usize| decode(&frame[channel * size..][..size]);
        let kept = sample(channel.unwrap_or(0));
        if !kept.is_finite() {
            return Err(invalid!("sample {} of this WAV file is not a number", sums.len()));
        }
        if channel.is_none() && (1..channels).map(sample).any(|other| other != kept && other != 0.0) {
            return Err(invalid!("the {channels} channels of this WAV file differ")
                .advise(format!("choose one with `column=1`; {DEMODULATE}")));
        }
        sum += kept;
        sums.push(sum);
    }
    if sums.len() == 1 {
        return Err(invalid!("this WAV file is empty: it has no samples"));
    }
    Ok(Baseband::from_sums(sums))
}
