//! What kind of file the input is, from its first bytes, and if it is text, in which encoding.

use super::decoding::Encoding;
use super::source::HEAD_BYTES;
use super::{Format, Options, Word};
use crate::error::invalid;
use crate::{Error, Result};

pub enum Content {
    /// Bytes, or a byte for each bit.
    Raw(Format),
    Text(Encoding),
    NumPy,
    Wav,
    Gzip,
    Zip,
}

const DECOMPRESS: &str = "decompress it first, or pipe it in through the decompressor";
const EXTRACT: &str = "extract it first";
const SAMPLE: &str = "export one sample for each bit";

/// Where a file has its signature, the signature, what the file then is, and what to do with it.
const SIGNATURES: [(usize, &[u8], &str, &str); 12] = [
    (4, b"1AY&SY", "a bzip2 compressed file", DECOMPRESS),
    (0, b"\xfd7zXZ\0", "an xz compressed file", DECOMPRESS),
    (0, b"\x28\xb5\x2f\xfd", "a zstd compressed file", DECOMPRESS),
    (0, b"\x04\x22\x4d\x18", "an lz4 compressed file", DECOMPRESS),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z compressed archive", EXTRACT),
    (0, b"Rar!\x1a\x07", "a rar compressed archive", EXTRACT),
    (257, b"ustar", "a tar archive", EXTRACT),
    (0, b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "an old or encrypted Excel workbook (xls)", "save it as xlsx or CSV"),
    (0, b"PAR1\x15", "a Parquet file", "export the column as CSV"),
    (0, b"%PDF-", "a PDF document", "copy the terms into a text file"),
    (0, b"MATLAB 5.0 MAT", "a MATLAB .mat file", "save the vector with writematrix"),
    (0, b"<SALEAE>", "a Saleae capture", SAMPLE),
];

/// Fewer words than this could pass for floats by chance.
const FEWEST_FLOATS: usize = 16;

pub fn refusal(what: &str, remedy: &str) -> Error {
    invalid!("this is {what}").advise(format!("{remedy}, or read the file's own bits with `format=bytes`"))
}

pub fn classify(head: &[u8], options: &Options) -> Result<Content> {
    match head {
        _ if options.format == Format::Bytes => return Ok(Content::Raw(Format::Bytes)),
        [0x1f, 0x8b, 8, ..] => return Ok(Content::Gzip),
        [b'P', b'K', 3, 4, ..] => return Ok(Content::Zip),
        _ if head.starts_with(b"\x93NUMPY") => return Ok(Content::NumPy),
        _ if options.format == Format::Unpacked => return Ok(Content::Raw(Format::Unpacked)),
        _ => {}
    }
    let has = |place: usize, signature: &[u8]| head.get(place..).is_some_and(|rest| rest.starts_with(signature));
    if let Some((_, _, what, remedy)) = SIGNATURES.iter().find(|entry| has(entry.0, entry.1)) {
        return Err(refusal(what, remedy));
    }
    if has(0, b"RIFF") && has(8, b"WAVE") && options.word.is_none() {
        return Ok(Content::Wav);
    }
    let is_detecting = options.format == Format::Auto;
    if is_detecting && options.word.is_none() && head.iter().all(|&byte| byte <= 1) {
        return Ok(Content::Raw(Format::Unpacked));
    }
    if is_utf32(head) {
        return Err(refusal("UTF-32 text", "save it as UTF-8"));
    }
    match text_encoding(head) {
        Some(encoding) => Ok(Content::Text(encoding)),
        None if is_detecting && options.column.is_none() => Ok(Content::Raw(Format::Bytes)),
        None => Ok(Content::Text(Encoding::Utf8)),
    }
}

/// The type of float that raw bytes seem to hold: the words differ, and nearly all are zero or of a moderate size.
pub fn float_samples(head: &[u8]) -> Option<(Word, Vec<f64>)> {
    let head = &head[..head.len().min(1 << 12)];
    let are_plausible = |samples: &[f64]| {
        let moderate = samples.iter().filter(|sample| **sample == 0.0 || (1e-9..1e9).contains(&sample.abs())).count();
        samples.len() >= FEWEST_FLOATS
            && 100 * moderate >= 99 * samples.len()
            && samples.iter().any(|sample| *sample != samples[0])
    };
    let singles: Vec<f64> = head.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes).into()).collect();
    let doubles: Vec<f64> = head.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect();
    // The low half of a round double is zero.
    let may_be_doubles = singles.iter().step_by(2).all(|&sample| sample == 0.0);
    if are_plausible(&singles) && !may_be_doubles {
        return Some((Word::F32Le, singles));
    }
    are_plausible(&doubles).then_some((Word::F64Le, doubles))
}

fn is_printable(unit: u32) -> bool {
    matches!(unit, 9..=13 | 32..=126)
}

fn mostly_printable(units: impl ExactSizeIterator<Item = u32>) -> bool {
    let count = units.len();
    count > 0 && 4 * units.filter(|&unit| is_printable(unit) || unit == 0xfeff).count() >= 3 * count
}

fn is_utf32(head: &[u8]) -> bool {
    let units = head.as_chunks::<4>().0;
    [u32::from_le_bytes, u32::from_be_bytes].iter().any(|unit| {
        units.len() > 1 && unit(units[0]) == 0xfeff && mostly_printable(units.iter().map(|&bytes| unit(bytes)))
    })
}

fn text_encoding(head: &[u8]) -> Option<Encoding> {
    let is_utf8 = std::str::from_utf8(head)
        .map_or_else(|error| error.error_len().is_none() && head.len() == HEAD_BYTES, |_| true);
    let controls = || head.iter().filter(|&&byte| byte < 128 && !is_printable(byte.into())).count();
    if is_utf8 && 10 * controls() < head.len().max(1) {
        return Some(Encoding::Utf8);
    }
    // A quick refusal for long raw input: UTF-16 has many zeros, and Windows-1252 is mostly ASCII.
    let count = |counts: fn(u8) -> bool| {
        head.chunks(255)
            .map(|chunk| usize::from(chunk.iter().fold(0u8, |sum, &byte| sum + u8::from(counts(byte)))))
            .sum::<usize>()
    };
    if head.len() > 1 << 10
        && 4 * count(|byte| byte == 0) < head.len()
        && 2 * count(|byte| (9..127).contains(&byte) || byte == 0xa0) < head.len() + head.len() / 4
    {
        return None;
    }
    let pairs = head.as_chunks::<2>().0;
    let utf16 = [u16::from_le_bytes, u16::from_be_bytes];
    let shows = |unit: fn([u8; 2]) -> u16| pairs.iter().filter(|&&pair| is_printable(unit(pair).into())).count();
    let unit = utf16.into_iter().rev().max_by_key(|&unit| shows(unit))?;
    // A typographic minus or space in a short list should not tip it over into raw bytes.
    let plain = |pair: &[u8; 2]| {
        char::from_u32(unit(*pair).into()).map_or(0, |character| crate::syntax::plain(character).into())
    };
    if shows(unit) > 0 && mostly_printable(pairs.iter().map(plain)) {
        return Some(Encoding::Utf16(unit));
    }
    mostly_printable(head.iter().map(|&byte| if byte == 0xa0 { 32 } else { byte.into() }))
        .then_some(Encoding::Windows1252)
}
