//! What kind of file the input is, from its first bytes.

use super::signature::{refusal, refusal_of};
use super::text::Normaliser;
use super::{Format, Options, Word};
use lincomp_core::Result;

pub enum Content {
    /// Bytes, or a byte for each bit.
    Raw(Format),
    Text,
    NumPy,
    Wav,
    Gzip,
    Zip,
}

/// Fewer words than this could pass for floats by chance.
const FEWEST_FLOATS: usize = 16;
/// Whether a file is text is judged on this many bytes.
const JUDGED_BYTES: usize = 1 << 12;

pub fn classify(head: &[u8], options: &Options) -> Result<Content> {
    match head {
        _ if options.format == Format::Bytes => return Ok(Content::Raw(Format::Bytes)),
        [0x1f, 0x8b, 8, ..] => return Ok(Content::Gzip),
        [b'P', b'K', 3, 4, ..] => return Ok(Content::Zip),
        _ if head.starts_with(b"\x93NUMPY") => return Ok(Content::NumPy),
        _ if options.format == Format::Unpacked => return Ok(Content::Raw(Format::Unpacked)),
        [b'R', b'I', b'F', b'F', rest @ ..] | [b'R' | b'B', b'F' | b'W', b'6', b'4', rest @ ..]
            if rest.get(4..8) == Some(b"WAVE") =>
        {
            return Ok(Content::Wav);
        }
        _ => {}
    }
    let is_detecting = options.format == Format::Auto;
    if is_detecting && options.word.is_none() && head.iter().all(|&byte| byte <= 1) {
        // Zeros are descrambled in order to see the key, whose bytes are wanted.
        let are_zeros = options.is_for_descrambling && !head.is_empty() && !head.contains(&1);
        return Ok(Content::Raw(if are_zeros { Format::Bytes } else { Format::Unpacked }));
    }
    let is_text = is_text(&head[..head.len().min(JUDGED_BYTES)]);
    if is_text && head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff\0\0\0") {
        return Err(refusal("UTF-32 text", "save it as UTF-8"));
    }
    match refusal_of(head, is_text) {
        Some(refusal) => Err(refusal),
        None if !is_text && is_detecting && options.column.is_none() => Ok(Content::Raw(Format::Bytes)),
        None => Ok(Content::Text),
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

/// Whether the bytes are text and no capture.
///
/// A byte-order mark alone proves nothing, since real keystreams begin `ff fe`. Such a one decodes as letters of all
/// scripts, with next to no ASCII.
fn is_text(bytes: &[u8]) -> bool {
    let mut decoded = Vec::new();
    Normaliser::new().push(bytes, false, &mut decoded);
    let text = String::from_utf8_lossy(&decoded);
    let count = |counts: fn(char) -> bool| text.chars().filter(|&character| counts(character)).count();
    let all = count(|_| true);
    let ascii = count(|character| character.is_ascii_graphic() || character.is_ascii_whitespace());
    let faulty = count(|character| {
        character == char::REPLACEMENT_CHARACTER || (character.is_control() && !character.is_whitespace())
    });
    // The normaliser drops zeros. Text has few, unless it is UTF-16, where they are one byte in two.
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    if encoding_rs::Encoding::for_bom(bytes).is_some_and(|(encoding, _)| encoding != encoding_rs::UTF_8) {
        return 10 * faulty < all && 4 * ascii > all && (all > 1 || bytes.len() <= 4);
    }
    let is_wide = (2 * bytes.len() / 5..=bytes.len() / 2).contains(&zeros);
    let (all, faulty) = if is_wide { (all, faulty) } else { (all + zeros, faulty + zeros) };
    let is_utf8 = !text.contains(char::REPLACEMENT_CHARACTER);
    // A header in an older encoding may be much of a short file.
    let is_ascii_line = |line: &str| {
        line.chars().all(|character| character.is_ascii_graphic() || character == ' ' || character == '\t')
    };
    let plain_end: usize = text.lines().rev().take_while(|line| is_ascii_line(line)).map(|line| line.len() + 1).sum();
    (is_utf8 && 10 * faulty < all.max(1)) || 4 * ascii >= 3 * all.max(1) || (zeros == 0 && 4 * plain_end >= all.max(64))
}
