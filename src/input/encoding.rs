//! Whether the input is text, and in which encoding.

use super::source::HEAD_BYTES;
use super::{Format, Options};
use crate::Result;
use crate::error::invalid;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub enum Content {
    Raw(Format),
    Text(&'static Encoding),
}

const DECOMPRESS: &str = "decompress it first, or pipe it in through the decompressor";
const EXPORT: &str = "export the sheet as CSV";

/// The start of a file, what it then is, and what to do with it.
const SIGNATURES: [(&[u8], &str, &str); 13] = [
    (b"\x1f\x8b\x08", "a gzip compressed file", DECOMPRESS),
    (b"BZh91AY&SY", "a bzip2 compressed file", DECOMPRESS),
    (b"\xfd7zXZ\0", "an xz compressed file", DECOMPRESS),
    (b"\x28\xb5\x2f\xfd", "a zstd compressed file", DECOMPRESS),
    (b"\x04\x22\x4d\x18", "an lz4 compressed file", DECOMPRESS),
    (b"7z\xbc\xaf\x27\x1c", "a 7z compressed archive", "extract it first"),
    (b"Rar!\x1a\x07", "a rar compressed archive", "extract it first"),
    (b"PK\x03\x04", "a zip archive or a workbook (xlsx, ods)", "extract it, or export the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "an Excel workbook (xls)", EXPORT),
    (
        b"\x93NUMPY",
        "a NumPy .npy file",
        "save the array with numpy.savetxt or tofile, or pass it to the Python package",
    ),
    (b"PAR1\x15", "a Parquet file", "export the column as CSV"),
    (b"%PDF-", "a PDF document", "copy the terms into a text file"),
    (b"MATLAB 5.0 MAT", "a MATLAB .mat file", "save the vector with writematrix"),
];

pub fn classify(head: &[u8], options: &Options) -> Result<Content> {
    if matches!(options.format, Format::Bytes | Format::Unpacked) {
        return Ok(Content::Raw(options.format));
    }
    // The fourth byte of a bzip2 file is its level.
    let signed = |signature: &[u8]| {
        head.starts_with(signature)
            || (signature.starts_with(b"BZh") && head.starts_with(b"BZh") && head.get(4..10) == signature.get(4..))
    };
    if let Some((_, what, remedy)) = SIGNATURES.iter().find(|entry| signed(entry.0)) {
        return Err(invalid!("this is {what}: {remedy}. To read the file's own bits, use `format=bytes`"));
    }
    let detecting = options.format == Format::Auto;
    if detecting && options.word.is_none() && head.iter().all(|&byte| byte <= 1) {
        return Ok(Content::Raw(Format::Unpacked));
    }
    if is_utf32(head) {
        return Err(invalid!("this is UTF-32 text: save it as UTF-8. To read the file's own bits, use `format=bytes`"));
    }
    match text_encoding(head) {
        Some(encoding) => Ok(Content::Text(encoding)),
        None if detecting && options.column.is_none() => Ok(Content::Raw(Format::Bytes)),
        None => Ok(Content::Text(UTF_8)),
    }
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

fn text_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let is_utf8 = std::str::from_utf8(head)
        .map_or_else(|error| error.error_len().is_none() && head.len() == HEAD_BYTES, |_| true);
    let controls = || head.iter().filter(|&&byte| byte < 128 && !is_printable(byte.into())).count();
    if is_utf8 && 10 * controls() < head.len().max(1) {
        return Some(UTF_8);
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
    let utf16 = [(UTF_16LE, u16::from_le_bytes as fn([u8; 2]) -> u16), (UTF_16BE, u16::from_be_bytes)];
    let shows = |unit: fn([u8; 2]) -> u16| pairs.iter().filter(|&&pair| is_printable(unit(pair).into())).count();
    let (encoding, unit) = utf16.into_iter().rev().max_by_key(|entry| shows(entry.1))?;
    // A typographic minus or space in a short list should not tip it over into raw bytes.
    let plain = |pair: &[u8; 2]| {
        char::from_u32(unit(*pair).into()).map_or(0, |character| crate::syntax::plain(character).into())
    };
    if shows(unit) > 0 && mostly_printable(pairs.iter().map(plain)) {
        return Some(encoding);
    }
    mostly_printable(head.iter().map(|&byte| if byte == 0xa0 { 32 } else { byte.into() })).then_some(WINDOWS_1252)
}
